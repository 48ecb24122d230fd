//! The warden: takes jobs from its socket, and watches each until its last process is gone.

use std::io::{self, BufReader};
use std::os::fd::AsFd;
use std::os::unix::net::UnixStream;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use landlock::RulesetCreated;
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::process::{self, Pid, PidfdFlags, Resource, Rlimit};
use tempfile::TempDir;

use super::processes::{self, Family};
use super::{confine, receive, send};
use crate::interrupt;
use crate::sandbox::folder::{Folder, scratch_folder};
use crate::sandbox::{Access, Ending, Job, MAX_PROCESSES, Run};

/// How often the limits are checked. A hog can take some 20 MB more in this time.
const TICK: Timespec = Timespec { tv_sec: 0, tv_nsec: 10_000_000 };

/// The time that a command's helpers get to finish after it, before they count as left behind.
const GRACE: Duration = Duration::from_millis(200);

struct Warden {
    socket: BufReader<UnixStream>,
    confined: bool,
    /// The folder in which commands may write. It is emptied after each.
    root: TempDir,
    /// The rules of the last job, which the next one is likely to share.
    rules: Option<(Access, RulesetCreated)>,
}

/// Serves the grader on the standard input, until that closes.
pub fn serve(confined: bool) -> io::Result<()> {
    if processes::can_adopt_orphans() {
        process::set_child_subreaper(Some(process::getpid()))?;
    }
    if confined {
        confine::give_up_privileges()?;
    }
    let socket = BufReader::new(UnixStream::from(io::stdin().as_fd().try_clone_to_owned()?));
    let mut warden = Warden { socket, confined, root: scratch_folder()?, rules: None };
    while let Ok((job, stdin)) = receive(&mut warden.socket) {
        let reply = warden.run(&Job { stdin, ..job }).map_err(|error| error.to_string());
        let output = reply.as_ref().map_or(&[][..], |run| &run.output);
        let sent = send(warden.socket.get_ref(), &reply, output);
        warden.clear()?;
        if sent.is_err() {
            break;
        }
    }
    Ok(())
}

impl Warden {
    fn run(&mut self, job: &Job) -> io::Result<Run> {
        let rules = self.rules_for(&job.access)?;
        let folder = Folder::prepare(self.root.path(), job)?;
        let mut command = folder.command()?;
        restrict(&mut command, job.limits.output, rules);
        let started = Instant::now();
        let mut family = Family::new(Pid::from_child(&command.spawn()?));
        let ending = self.watch(&mut family, &folder, job, started)?;
        let mut run = Run::new(ending, started.elapsed());
        if matches!(ending, Ending::Exited(_)) {
            run.strays = family.survivors_after(GRACE);
        }
        run.peak_memory = family.finish();
        if run.peak_memory > job.limits.memory {
            run.ending = Ending::MemoryLimit;
        }
        folder.collect(run)
    }

    fn rules_for(&mut self, access: &Access) -> io::Result<Option<RulesetCreated>> {
        if !self.confined || access.all_files {
            return Ok(None);
        }
        if self.rules.as_ref().is_none_or(|(known, _)| known != access) {
            self.rules = Some((access.clone(), confine::rules(access, self.root.path())?));
        }
        self.rules.as_ref().map(|(_, rules)| rules.try_clone()).transpose()
    }

    /// Waits until the command ends or goes over a limit.
    fn watch(
        &self,
        family: &mut Family,
        folder: &Folder,
        job: &Job,
        started: Instant,
    ) -> io::Result<Ending> {
        // Without this handle, on an old kernel, the end is noticed at the next tick.
        let handle = process::pidfd_open(family.head(), PidfdFlags::empty()).ok();
        loop {
            let watched = std::iter::once(self.socket.get_ref().as_fd())
                .chain(handle.as_ref().map(AsFd::as_fd));
            let mut events: Vec<_> =
                watched.map(|fd| PollFd::from_borrowed_fd(fd, PollFlags::IN)).collect();
            if poll(&mut events, Some(&TICK)).is_ok() && !events[0].revents().is_empty() {
                return Err(io::Error::other("the grader has gone"));
            }
            interrupt::check()?;
            if let Some(ending) = family.ending() {
                return Ok(ending);
            }
            let members = family.members();
            if members.len() > MAX_PROCESSES {
                return Ok(Ending::ProcessLimit);
            } else if family.measure(&members) > job.limits.memory {
                return Ok(Ending::MemoryLimit);
            } else if folder.overflows() {
                return Ok(Ending::OutputLimit);
            } else if started.elapsed() > job.limits.time {
                return Ok(Ending::TimeLimit);
            }
        }
    }

    /// Leaves nothing of one job for the next to find.
    fn clear(&mut self) -> io::Result<()> {
        if empty(self.root.path()).is_err() {
            // The command has locked its folders, or nested them deeper than we can follow.
            let script = r#"chmod -R u+rwx "$1"; rm -rf "$1""#;
            c0pipe::shell::command(script, Some(self.root.path())).output()?;
            (self.root, self.rules) = (scratch_folder()?, None);
        }
        Ok(())
    }
}

fn empty(folder: &Path) -> io::Result<()> {
    for entry in std::fs::read_dir(folder)? {
        let entry = entry?;
        match entry.file_type()?.is_dir() {
            true => std::fs::remove_dir_all(entry.path())?,
            false => std::fs::remove_file(entry.path())?,
        }
    }
    Ok(())
}

/// Makes the command start in a session of its own, away from the terminal, and under the rules.
fn restrict(command: &mut Command, output_limit: u64, mut rules: Option<RulesetCreated>) {
    let exactly = |bytes| Rlimit { current: Some(bytes), maximum: Some(bytes) };
    let inherited = process::getrlimit(Resource::Fsize).maximum.unwrap_or(u64::MAX);
    let enter = move || {
        // SAFETY: it has no arguments. Rustix's would panic under gVisor, which answers 0.
        if unsafe { libc::setsid() } < 0 {
            return Err(io::Error::last_os_error());
        }
        // The one byte more shows that the limit was passed, and not just reached.
        process::setrlimit(
            Resource::Fsize,
            exactly(output_limit.saturating_add(1).min(inherited)),
        )?;
        process::setrlimit(Resource::Core, exactly(0))?;
        rules
            .take()
            .map(RulesetCreated::restrict_self)
            .transpose()
            .map(drop)
            .map_err(io::Error::other)
    };
    // SAFETY: the closure only makes system calls, and the warden's one other thread is asleep in a
    // join, so no lock is held at the fork.
    unsafe { command.pre_exec(enter) };
}
