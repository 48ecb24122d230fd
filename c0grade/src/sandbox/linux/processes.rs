//! The processes of one command: finding, measuring and killing them.
//!
//! The warden is a subreaper and runs one command at a time, so the command's processes are exactly
//! the warden's descendants, and they are all gone exactly when it has no child left. Where
//! there are no subreapers, as under gVisor, orphans are found by their session instead.

use std::fs;
use std::time::{Duration, Instant};

use rustix::process::{self, Pid, Signal};

use crate::sandbox::Ending;

/// The pause while processes that are on their way out finish dying.
const PAUSE: Duration = Duration::from_micros(500);

/// A command's processes. Dropping it kills them all.
pub struct Family {
    head: Pid,
    ending: Option<Ending>,
    peak_memory: u64,
}

impl Family {
    pub fn new(head: Pid) -> Self {
        Family { head, ending: None, peak_memory: 0 }
    }

    pub fn head(&self) -> Pid {
        self.head
    }

    /// How the command itself has ended, if it has.
    pub fn ending(&mut self) -> Option<Ending> {
        self.reap();
        self.ending
    }

    pub fn members(&self) -> Vec<Pid> {
        let mut members = descendants();
        let orphans = self.lost_orphans().into_iter().filter(|orphan| !members.contains(orphan));
        members.extend(orphans.collect::<Vec<_>>());
        members
    }

    /// The memory that the members hold now.
    pub fn measure(&mut self, members: &[Pid]) -> u64 {
        let pages: u64 = members.iter().filter_map(|&member| own_pages(member)).sum();
        let bytes = pages * rustix::param::page_size() as u64;
        self.peak_memory = self.peak_memory.max(bytes);
        bytes
    }

    /// The names of the processes that are still there after `grace`.
    pub fn survivors_after(&mut self, grace: Duration) -> Vec<String> {
        let started = Instant::now();
        while self.is_alive() {
            if started.elapsed() > grace {
                let name = |member: Pid| read(member, "comm").unwrap_or_default().trim().to_owned();
                return self.members().into_iter().map(name).collect();
            }
            std::thread::sleep(PAUSE);
        }
        Vec::new()
    }

    /// Kills whatever is left, and gives the peak memory in bytes.
    pub fn finish(mut self) -> u64 {
        self.kill();
        self.peak_memory
    }

    fn kill(&mut self) {
        while self.is_alive() {
            // A signal fails only if its target has just died. One to a group is atomic, which
            // beats a process that forks faster than it can be found. The command has a session of
            // its own, so its groups hold nobody else.
            for member in self.members() {
                let _ = process::getpgid(Some(member))
                    .and_then(|group| process::kill_process_group(group, Signal::KILL));
                let _ = process::kill_process(member, Signal::KILL);
            }
            std::thread::sleep(PAUSE);
        }
    }

    fn is_alive(&mut self) -> bool {
        self.reap() || !self.lost_orphans().is_empty()
    }

    /// The living processes of the command's session, if some may not be our descendants.
    fn lost_orphans(&self) -> Vec<Pid> {
        let is_member = |status: &Status| status.session == Some(self.head) && !status.is_dead;
        if can_adopt_orphans() { Vec::new() } else { search(is_member) }
    }

    /// Collects the children that have ended, and says whether any is left.
    fn reap(&mut self) -> bool {
        const BYTES_PER_UNIT: u64 = 1024;
        loop {
            let mut status = 0;
            // SAFETY: `rusage` is plain numbers, and both pointers are to live locals.
            let (child, usage) = unsafe {
                let mut usage: libc::rusage = std::mem::zeroed();
                (libc::wait4(-1, &mut status, libc::WNOHANG | libc::__WALL, &mut usage), usage)
            };
            if child <= 0 {
                return child == 0;
            }
            self.peak_memory = self.peak_memory.max(usage.ru_maxrss as u64 * BYTES_PER_UNIT);
            if child == self.head.as_raw_pid() {
                self.ending = Some(match libc::WIFEXITED(status) {
                    true => Ending::Exited(libc::WEXITSTATUS(status)),
                    false => Ending::Signalled(libc::WTERMSIG(status)),
                });
            }
        }
    }
}

impl Drop for Family {
    fn drop(&mut self) {
        self.kill();
    }
}

pub fn can_adopt_orphans() -> bool {
    process::child_subreaper().is_ok()
}

/// Every process below this one.
fn descendants() -> Vec<Pid> {
    let children = match fs::exists("/proc/thread-self/children") {
        Ok(true) => listed_children,
        _ => searched_children,
    };
    let mut found = children(process::getpid());
    let mut visited = 0;
    while let Some(&parent) = found.get(visited) {
        found.extend(children(parent));
        visited += 1;
    }
    found
}

fn listed_children(parent: Pid) -> Vec<Pid> {
    let threads =
        fs::read_dir(format!("/proc/{}/task", parent.as_raw_pid())).into_iter().flatten().flatten();
    let lists: Vec<_> = threads
        .filter_map(|thread| fs::read_to_string(thread.path().join("children")).ok())
        .collect();
    lists.iter().flat_map(|list| list.split_whitespace()).filter_map(parse_pid).collect()
}

/// The slow way, for a kernel that was built without lists of children.
fn searched_children(parent: Pid) -> Vec<Pid> {
    search(|status| status.parent == Some(parent))
}

/// The start of a process's `stat` file.
struct Status {
    is_dead: bool,
    parent: Option<Pid>,
    session: Option<Pid>,
}

fn search(is_wanted: impl Fn(&Status) -> bool) -> Vec<Pid> {
    let status = |process: Pid| {
        let line = read(process, "stat")?;
        let fields: Vec<&str> = line.rsplit_once(')')?.1.split_whitespace().collect();
        let [state, parent, _group, session, ..] = fields[..] else { return None };
        let is_dead = matches!(state, "Z" | "X");
        Some(Status { is_dead, parent: parse_pid(parent), session: parse_pid(session) })
    };
    let everyone = fs::read_dir("/proc")
        .into_iter()
        .flatten()
        .flatten()
        .filter_map(|entry| parse_pid(entry.file_name().to_str()?));
    everyone.filter(|&process| status(process).is_some_and(|status| is_wanted(&status))).collect()
}

/// The resident pages that are not a file's: libraries would be counted once for each process.
fn own_pages(member: Pid) -> Option<u64> {
    let figures = read(member, "statm")?;
    let mut pages = figures.split_whitespace().skip(1).map(|figure| figure.parse::<u64>().ok());
    Some(pages.next()??.saturating_sub(pages.next()??))
}

fn read(member: Pid, file: &str) -> Option<String> {
    let bytes = fs::read(format!("/proc/{}/{file}", member.as_raw_pid())).ok()?;
    Some(String::from_utf8_lossy(&bytes).into_owned())
}

fn parse_pid(text: &str) -> Option<Pid> {
    // A process that is being torn down shows -1.
    Pid::from_raw(text.parse().ok().filter(|&number| number > 0)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_ways_find_a_child() {
        let mut child = std::process::Command::new("sleep").arg("100").spawn().unwrap();
        let found = [descendants(), searched_children(process::getpid())];
        child.kill().unwrap();
        child.wait().unwrap();
        assert!(found.iter().all(|children| children.contains(&Pid::from_child(&child))));
    }
}
