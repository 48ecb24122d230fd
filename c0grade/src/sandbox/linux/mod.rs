//! On Linux, each worker thread has a *warden*: a second copy of this program that runs its jobs.
//!
//! A process of its own is what makes the promises hold. It adopts every orphan of the command, so
//! none gets away by `setsid`. It is small, so the peak memory that a child inherits from it is no
//! more than a shell's. And if the grader dies, even by SIGKILL, the warden sees its socket close
//! and kills what is left.

mod calls;
mod confine;
mod processes;
mod shared_memory;
mod warden;

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::Shutdown;
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

pub use confine::was_refused_a_move;
use serde::Serialize;
use serde::de::DeserializeOwned;
pub use warden::serve;

use super::{Job, Run};
use crate::interrupt;

/// How often a worker that waits for its warden looks whether the user has asked to stop.
const INTERRUPT_CHECK: Duration = Duration::from_millis(50);

/// What is not contained on this system.
pub fn gaps(confined: bool) -> Vec<&'static str> {
    let mut gaps = match confined {
        true => confine::gaps(),
        false => vec![
            "the sandbox is off: a stage can read the suite's answers, write anywhere and use the network",
        ],
    };
    if !processes::can_adopt_orphans() {
        gaps.push("this system does not let the grader adopt orphans: a process that calls `setsid` can escape the limits and outlive the run");
    }
    gaps
}

pub struct Sandbox {
    confined: bool,
    warden: Child,
    socket: BufReader<UnixStream>,
}

impl Sandbox {
    pub fn start(confined: bool) -> io::Result<Self> {
        let (ours, theirs) = UnixStream::pair()?;
        let start = |has_own_shm: bool| {
            let mut command = Command::new(std::env::current_exe()?);
            command.arg("warden").args(confined.then_some("--confined"));
            if has_own_shm {
                shared_memory::cover(command.arg("--own-shm"));
            }
            // In a group of its own, it outlives a signal to ours long enough to clean up.
            command
                .stdin(OwnedFd::from(theirs.try_clone()?))
                .stdout(Stdio::null())
                .process_group(0)
                .spawn()
        };
        let warden =
            start(confined && shared_memory::may_be_covered()).or_else(|_| start(false))?;
        Ok(Sandbox { confined, warden, socket: BufReader::new(ours) })
    }

    pub fn run(&mut self, job: &Job) -> io::Result<Run> {
        match self.exchange(job) {
            Ok(reply) => reply.map_err(io::Error::other),
            Err(error) => {
                interrupt::check()?;
                *self = Sandbox::start(self.confined)?;
                Err(io::Error::other(format!("the process that watched it was lost: {error}")))
            }
        }
    }

    fn exchange(&mut self, job: &Job) -> io::Result<Result<Run, String>> {
        send(self.socket.get_ref(), job, &job.stdin)?;
        self.socket.get_ref().set_read_timeout(Some(INTERRUPT_CHECK))?;
        while self.socket.fill_buf().is_err_and(|error| {
            matches!(error.kind(), io::ErrorKind::WouldBlock | io::ErrorKind::Interrupted)
        }) {
            interrupt::check()?;
        }
        self.socket.get_ref().set_read_timeout(None)?;
        let (reply, output): (Result<Run, String>, _) = receive(&mut self.socket)?;
        Ok(reply.map(|run| Run { output, ..run }))
    }
}

impl Drop for Sandbox {
    fn drop(&mut self) {
        // Either can fail only if the warden is gone already.
        let _ = self.socket.get_ref().shutdown(Shutdown::Both);
        let _ = self.warden.wait();
    }
}

/// A message is a line of JSON, which gives the length of the raw bytes that follow it.
fn send(mut socket: &UnixStream, header: &impl Serialize, bytes: &[u8]) -> io::Result<()> {
    let mut message = serde_json::to_vec(&(header, bytes.len()))?;
    message.push(b'\n');
    message.extend(bytes);
    socket.write_all(&message)
}

fn receive<T: DeserializeOwned>(socket: &mut BufReader<UnixStream>) -> io::Result<(T, Vec<u8>)> {
    let mut line = String::new();
    socket.read_line(&mut line)?;
    let (header, length) = serde_json::from_str(&line)?;
    let mut bytes = vec![0; length];
    socket.read_exact(&mut bytes)?;
    Ok((header, bytes))
}
