//! The flags that only a teacher needs, and the submissions that they name.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use c0core::cli::Failure;

use crate::intake::{Intake, Submission};
use crate::results::Shard;
use crate::roster;

#[derive(Debug, clap::Args)]
pub(super) struct TeacherArgs {
    /// A folder or an archive of submissions, such as a download from Moodle or Canvas
    #[arg(long, value_name = "PATH")]
    pub class: Option<PathBuf>,
    /// The folder or the archive of the one submission [default: the current folder]
    #[arg(long, value_name = "PATH", conflicts_with = "class")]
    submission: Option<PathBuf>,
    /// The class's students, as CSV or xlsx. Each gets a row, with a submission or without
    #[arg(long, value_name = "FILE", requires = "class")]
    pub roster: Option<PathBuf>,
    /// Grade each submission in the language that its student's id draws from the choices in FILE
    #[arg(long, value_name = "FILE", conflicts_with_all = ["lang", "with", "without"])]
    pub choices: Option<PathBuf>,
    /// Grade nothing, but write the zip of a Gradescope autograder that grades in this way
    #[arg(long, value_name = "FILE", conflicts_with_all = ["class", "submission", "choices", "reveal"])]
    pub autograder: Option<PathBuf>,
    /// Run this first, in a copy of each submission
    #[arg(long, value_name = "COMMAND")]
    pub build: Option<String>,
    /// The time that a build may take
    #[arg(long, value_name = "SECONDS", default_value_t = 300)]
    pub build_timeout: u64,
    /// Start no case after this time. Those that are left get the verdict "time limit"
    #[arg(long, value_name = "SECONDS", conflicts_with = "class")]
    pub total_time: Option<u32>,
    /// How many cases run at once [default: the number of processors]
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// Do only part I of N, from 1; `c0grade merge` joins the parts' JSON reports
    #[arg(long, value_name = "I/N")]
    pub shard: Option<Shard>,
    /// Where to note finished cases, so that an interrupted run resumes [default: for a class, a
    /// file in the current folder]
    #[arg(long, value_name = "FILE")]
    pub journal: Option<PathBuf>,
    /// Report hidden cases in full. Such reports are not for students
    #[arg(long)]
    pub reveal: bool,
    /// Keep stages from running the reference tools, as is done anyway without --cmd
    #[arg(long)]
    pub close_tools: bool,
    /// A further file or folder that stages must not read
    #[arg(long, value_name = "PATH")]
    pub deny: Vec<PathBuf>,
    /// As root on Linux, run submissions as the user with this number, so that file modes bind them too
    #[arg(long, value_name = "UID", value_parser = clap::value_parser!(u32).range(1..i64::from(u32::MAX)))]
    pub user: Option<u32>,
    /// Let stages read and write anything, and use the network. The limits stay
    #[arg(long, conflicts_with_all = ["deny", "close_tools"])]
    pub no_sandbox: bool,
}

impl TeacherArgs {
    /// `others` are paths that are no submissions, should they lie in the class's folder.
    pub fn submissions<'a>(
        &'a self,
        intake: &mut Intake,
        others: impl Iterator<Item = &'a Path>,
    ) -> Result<Vec<Submission>, Failure> {
        if self.user.is_some() && !crate::sandbox::can_switch_users() {
            return Err("--user needs root, on Linux".to_owned().into());
        }
        let Some(class) = &self.class else {
            return Ok(vec![intake.single(self.submission.as_deref())?]);
        };
        let students = self.roster.as_deref().map(roster::load).transpose()?;
        let others: Vec<_> = others
            .chain(self.roster.as_deref())
            .filter_map(|path| path.canonicalize().ok())
            .collect();
        let mut submissions = intake
            .class(class, &|path| path.canonicalize().is_ok_and(|real| others.contains(&real)))?;
        if submissions.is_empty() {
            return Err(format!(
                "{} holds no submissions: each must be a folder or an archive in it",
                class.display()
            )
            .into());
        }
        intake.notes.extend(
            students.into_iter().flat_map(|students| roster::enrol(&students, &mut submissions)),
        );
        Ok(submissions)
    }
}
