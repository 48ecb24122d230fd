//! The warden: takes jobs from its socket, and watches each until its last process is gone.

use std::io::{self, BufReader};
use std::os::fd::AsFd;
use std::os::unix::net::UnixStream;
use std::os::unix::process::CommandExt;
use std::process::Command;
use std::time::{Duration, Instant};

use landlock::RulesetCreated;
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::process::{self, Pid, PidfdFlags, Resource, Rlimit};

use super::processes::{self, Family};
use super::{confine, receive, send, shared_memory};
use crate::interrupt;
use crate::sandbox::folder::Folder;
use crate::sandbox::view::View;
use crate::sandbox::{Access, Ending, Job, MAX_PROCESSES, Run};

/// How often the limits are checked. A hog can take some 20 MB more in this time.
const TICK: Timespec = Timespec { tv_sec: 0, tv_nsec: 10_000_000 };

/// Its folder is measured only at every so many of them, since that takes longer.
const TICKS_PER_WALK: u32 = 5;

/// A stage and a checker take turns.
const KEPT_PLACES: usize = 2;

/// The time that a command's helpers get to finish after it, before they count as left behind.
const GRACE: Duration = Duration::from_millis(200);

struct Warden {
    socket: BufReader<UnixStream>,
    confined: bool,
    has_own_shm: bool,
    may_use_shm: bool,
    /// Those of the last jobs, the latest last. The next is likely to share one.
    places: Vec<Place>,
}

/// Where a command may write, and the rules that keep it there.
struct Place {
    view: View,
    rules: Option<RulesetCreated>,
}

/// Serves the grader on the standard input, until that closes.
pub fn serve(confined: bool, has_own_shm: bool) -> io::Result<()> {
    if processes::can_adopt_orphans() {
        process::set_child_subreaper(Some(process::getpid()))?;
    }
    if confined {
        confine::give_up_privileges()?;
    }
    let socket = BufReader::new(UnixStream::from(io::stdin().as_fd().try_clone_to_owned()?));
    let may_use_shm = has_own_shm || shared_memory::is_empty();
    let mut warden = Warden { socket, confined, has_own_shm, may_use_shm, places: Vec::new() };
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
        self.move_to(&job.access)?;
        let Place { view, rules } = self.places.last().expect("it has just been added");
        let folder = Folder::prepare(view, job)?;
        let mut command = folder.command()?;
        restrict(
            &mut command,
            job,
            self.confined,
            rules.as_ref().map(RulesetCreated::try_clone).transpose()?,
        );
        let started = Instant::now();
        let mut family = Family::new(Pid::from_child(&command.spawn()?));
        let ending = self.watch(&mut family, &folder, job, started)?;
        let mut run = Run::new(ending, started.elapsed());
        if matches!(ending, Ending::Exited(_)) {
            run.strays = family.survivors_after(GRACE);
        }
        (run.peak_memory, run.was_confined) = (family.finish(), self.confined);
        if run.peak_memory > job.limits.memory {
            run.ending = Ending::MemoryLimit;
        }
        folder.collect(run)
    }

    /// Makes the place for `access` the latest.
    fn move_to(&mut self, access: &Access) -> io::Result<()> {
        let place = match self.places.iter().position(|place| place.view.access == *access) {
            Some(known) => self.places.remove(known),
            None => {
                let view = View::new(access)?;
                let rules = (self.confined && !access.all_files)
                    .then(|| confine::rules(access, view.root(), self.may_use_shm));
                Place { rules: rules.transpose()?, view }
            }
        };
        self.places.push(place);
        self.places.drain(..self.places.len().saturating_sub(KEPT_PLACES));
        Ok(())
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
        let mut ticks = 0;
        loop {
            ticks += 1;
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
            } else if ticks % TICKS_PER_WALK == 0 && folder.overflows() {
                return Ok(Ending::OutputLimit);
            } else if started.elapsed() > job.limits.time {
                return Ok(Ending::TimeLimit);
            }
        }
    }

    /// Leaves nothing of one job for the next to find.
    fn clear(&mut self) -> io::Result<()> {
        if self.has_own_shm {
            shared_memory::clear();
        }
        if let Some(locked) = self.places.pop_if(|place| place.view.restore().is_err()) {
            // The command has locked its folders, or nested them deeper than we can follow.
            let script = r#"chmod -R u+rwx "$1"; rm -rf "$1""#;
            c0pipe::shell::command(script, Some(locked.view.root())).output()?;
        }
        Ok(())
    }
}

/// Makes the command start in a session of its own, away from the terminal, and under the rules.
fn restrict(command: &mut Command, job: &Job, confined: bool, mut rules: Option<RulesetCreated>) {
    let (output_limit, user) = (job.limits.output, job.access.user);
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
        match user {
            Some(user) => confine::become_user(user)?,
            None if confined => confine::keep_capabilities(confine::FOR_A_STAGE)?,
            None => {}
        }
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
