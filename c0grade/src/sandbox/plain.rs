//! The runner for systems other than Linux: a fresh folder, and the limits that can be had.

use std::io;
use std::time::{Duration, Instant};

use super::folder::Folder;
use super::view::View;
#[cfg(windows)]
use super::windows::Family;
use super::{Ending, Job, Run};
use crate::interrupt;

const TICK: Duration = Duration::from_millis(2);
/// A walk through the folder is followed by a pause that is so many times as long.
const PAUSE_PER_WALK: u32 = 10;

pub struct Sandbox {
    /// That of the last job, which the next one is likely to share.
    view: Option<View>,
}

/// What is not contained on this system.
#[cfg(not(target_os = "linux"))]
pub fn gaps(_confined: bool) -> Vec<&'static str> {
    vec![match cfg!(windows) {
        true => {
            "only Linux can confine a stage: here it can read the suite's answers, write anywhere and use the network"
        }
        false => {
            "only Linux can confine a stage: here it can read the suite's answers, write anywhere, use the network and any amount of memory, and leave processes behind"
        }
    }]
}

#[cfg(not(target_os = "linux"))]
pub fn was_refused_a_move(_run: &Run) -> bool {
    false
}

impl Sandbox {
    pub fn start(_confined: bool) -> io::Result<Self> {
        Ok(Sandbox { view: None })
    }

    pub fn run(&mut self, job: &Job) -> io::Result<Run> {
        let kept = self.view.take().filter(|view| view.access == job.access);
        let kept = kept.and_then(|mut view| view.restore().ok().map(|()| view));
        let view = self.view.insert(kept.map_or_else(|| View::new(&job.access), Ok)?);
        let folder = Folder::prepare(view, job)?;
        let started = Instant::now();
        let mut family = Family::start(folder.command()?, job.limits)?;
        let mut next_walk = started;
        let ending = loop {
            if let Some(ending) = family.ending()? {
                break ending;
            }
            let now = Instant::now();
            if now - started > job.limits.time || interrupt::is_raised() {
                break Ending::TimeLimit;
            } else if now >= next_walk {
                if folder.overflows() {
                    break Ending::OutputLimit;
                }
                next_walk = Instant::now() + now.elapsed() * PAUSE_PER_WALK;
            }
            std::thread::sleep(TICK);
        };
        let mut run = Run::new(ending, started.elapsed());
        run.peak_memory = family.finish()?;
        interrupt::check()?;
        folder.collect(run)
    }
}

/// Of a command's processes, only the first is known here.
#[cfg(not(windows))]
struct Family(std::process::Child);

#[cfg(not(windows))]
impl Family {
    fn start(mut command: std::process::Command, _: super::Limits) -> io::Result<Self> {
        command.spawn().map(Family)
    }

    fn ending(&mut self) -> io::Result<Option<Ending>> {
        Ok(self.0.try_wait()?.map(|it| it.code().map_or(Ending::Signalled(0), Ending::Exited)))
    }

    /// Its memory is not measured.
    fn finish(mut self) -> io::Result<u64> {
        self.0.kill()?;
        self.0.wait().map(|_| 0)
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;
    use crate::sandbox::{Access, Limits};

    fn run(command: &str, seconds: f64) -> Run {
        let home = tempfile::tempdir().unwrap();
        std::fs::write(home.path().join("stage.sh"), "tr a-z A-Z; echo oops >&2; exit 4").unwrap();
        let job = Job {
            command: command.to_owned(),
            access: Access { home: home.path().to_owned(), ..Access::default() },
            limits: Limits { time: Duration::from_secs_f64(seconds), memory: 0, output: 1 << 16 },
            variables: Vec::new(),
            files: Vec::new(),
            answer_file: None,
            stdin: b"int".to_vec(),
        };
        Sandbox::start(true).unwrap().run(&job).unwrap()
    }

    #[test]
    fn runs_a_file_of_the_home_folder_under_limits() {
        let ran = run("sh stage.sh", 60.0);
        assert_eq!(
            (ran.ending, &*ran.output, &*ran.stderr),
            (Ending::Exited(4), &b"INT"[..], "oops\n")
        );
        assert_eq!(run("exec sleep 100", 0.05).ending, Ending::TimeLimit);
        assert_eq!(run("exec yes", 60.0).ending, Ending::OutputLimit);
    }
}
