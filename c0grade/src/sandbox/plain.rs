//! The runner for systems other than Linux: a fresh folder, and limits on time and output.

use std::io;
use std::time::{Duration, Instant};

use super::folder::Folder;
use super::view::View;
use super::{Ending, Job, Run};
use crate::interrupt;

const TICK: Duration = Duration::from_millis(2);

pub struct Sandbox {
    /// That of the last job, which the next one is likely to share.
    view: Option<View>,
}

/// What is not contained on this system.
#[cfg(not(target_os = "linux"))]
pub fn gaps(_confined: bool) -> Vec<&'static str> {
    vec![
        "only Linux can confine a stage: here it can read the suite's answers, write anywhere, use the network and any amount of memory, and leave processes behind",
    ]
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
        let mut child = folder.command()?.spawn()?;
        let ending = loop {
            if let Some(status) = child.try_wait()? {
                break status.code().map_or(Ending::Signalled(0), Ending::Exited);
            }
            // `collect` tells an overflow from the end of the time.
            if started.elapsed() > job.limits.time || folder.overflows() || interrupt::is_raised() {
                child.kill()?;
                child.wait()?;
                break Ending::TimeLimit;
            }
            std::thread::sleep(TICK);
        };
        interrupt::check()?;
        folder.collect(Run::new(ending, started.elapsed()))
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
