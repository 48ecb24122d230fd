//! The flags of a grading run, and the plan that they make.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;

use c0core::artifact::Form;
use c0core::cli::{Failure, LanguageArgs, print_to_stderr};
use c0gen::Rigor;
use c0lex::Audience;
use c0pipe::Stage;

use crate::exam::{Convention, Rules, Stages};
use crate::journal::{Journal, digest};
use crate::report::Destinations;
use crate::results::Shard;
use crate::session::{self, Build, Plan, Submission};
use crate::suite::{self, Options, Suite};
use crate::{interrupt, random, sandbox};

#[derive(Debug, clap::Args)]
pub(super) struct GradeArgs {
    /// A folder of programs, its TOML file, or one program; the built-in suite if missing
    suite: Option<PathBuf>,
    /// The stage that the command stands in for. Repeat both flags to grade several
    #[arg(long, required = true)]
    stage: Vec<Stages>,
    /// The stage, as a line for the shell. It reads its standard input and writes its standard output
    #[arg(long = "cmd", required = true, value_name = "COMMAND")]
    commands: Vec<String>,
    #[command(flatten)]
    language: LanguageArgs,
    /// The form of the artifact that the stage gets
    #[arg(long, value_name = "FORM", default_value = "json")]
    input: Form,
    /// The stage reads testfile.txt, and writes output.txt, error.txt or mips.txt in the buaa formats.
    /// Assembly is run as MARS would run it
    #[arg(long, conflicts_with = "input")]
    course: bool,
    /// Only the cases whose names fit; * stands for any text
    #[arg(long, value_name = "NAME")]
    only: Vec<String>,
    /// Also test what courses leave open, such as the order of operands, or the letter for an error
    /// that the year's table lacks
    #[arg(long)]
    pedantic: bool,
    /// Grade on N random programs, and shrink the first that fails
    #[arg(long, value_name = "N", conflicts_with = "suite", value_parser = clap::value_parser!(u32).range(1..=100_000))]
    random: Option<u32>,
    /// The seed of the first random program
    #[arg(long, default_value_t = 1, requires = "random")]
    seed: u64,
    /// The time that shrinking may take
    #[arg(long, value_name = "SECONDS", default_value_t = 120, requires = "random")]
    shrink_time: u64,
    #[command(flatten, next_help_heading = "Limits and scoring (a suite may set these too)")]
    options: Options,
    #[command(flatten, next_help_heading = "For teachers")]
    teacher: TeacherArgs,
    #[command(flatten)]
    reports: Destinations,
}

#[derive(Debug, clap::Args)]
struct TeacherArgs {
    /// Grade each folder in FOLDER as one submission
    #[arg(long, value_name = "FOLDER")]
    class: Option<PathBuf>,
    /// The folder of the one submission [default: the current one]
    #[arg(long, value_name = "FOLDER", conflicts_with = "class")]
    submission: Option<PathBuf>,
    /// Run this first, in a copy of each submission
    #[arg(long, value_name = "COMMAND")]
    build: Option<String>,
    /// The time that a build may take
    #[arg(long, value_name = "SECONDS", default_value_t = 300, requires = "build")]
    build_timeout: u64,
    /// How many cases run at once [default: the number of processors]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Do only part I of N, from 1; `c0grade merge` joins the parts' JSON reports
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Where to note finished cases, so that an interrupted run resumes [default: for a class, a
    /// file in the current folder]
    #[arg(long, value_name = "FILE")]
    journal: Option<PathBuf>,
    /// Report hidden cases in full. Such reports are not for students
    #[arg(long)]
    reveal: bool,
    /// A further file or folder that stages must not read
    #[arg(long, value_name = "PATH")]
    deny: Vec<PathBuf>,
    /// Let stages read and write anything, and use the network. The limits stay
    #[arg(long, conflicts_with = "deny")]
    no_sandbox: bool,
}

pub(super) fn run(args: GradeArgs) -> Result<(), Failure> {
    args.reports.check()?;
    let mut plan = args.plan()?;
    let journal_path = args.teacher.journal.clone().or_else(|| default_journal(&plan));
    let open = |path: &PathBuf| {
        Journal::open(path).map_err(|error| {
            format!(
                "cannot keep a journal in {}: {error}; name another file with --journal",
                path.display()
            )
        })
    };
    let journal = journal_path.as_ref().map(open).transpose()?;
    plan.denied.extend(journal_path.clone());

    let advice = if journal.is_some() { "; run the same command again to resume" } else { "" };
    let farewell = format!("c0grade: interrupted, so there is no score{advice}\n");
    interrupt::listen().map_err(|error| format!("cannot listen for Ctrl-C: {error}"))?;
    interrupt::insist(farewell.clone());
    let results = session::grade(&plan, journal.as_ref());
    if interrupt::is_raised() {
        print_to_stderr(&farewell);
        return Err(Failure::Status(interrupt::STATUS));
    }
    let results = results.map_err(|error| error.to_string())?;
    args.reports.write(&results)?;
    if let Some(path) = journal_path {
        // The reports hold all of it now. One that stays behind does no harm.
        let _ = std::fs::remove_file(path);
    }
    super::status(&results)
}

/// Named after the run, so that the same command finds it again and other runs and shards do not.
fn default_journal(plan: &Plan) -> Option<PathBuf> {
    let identity = digest((
        plan.fingerprint(),
        plan.class.as_ref()?,
        plan.shard.map(|shard| shard.to_string()),
    ));
    Some(format!("{}{identity:016x}.journal", sandbox::SCRATCH_PREFIX).into())
}

impl GradeArgs {
    fn plan(&self) -> Result<Plan, Failure> {
        let (teacher, suite) = (&self.teacher, self.load_suite()?);
        let notes = sandbox::gaps(!teacher.no_sandbox)
            .into_iter()
            .map(str::to_owned)
            .chain(suite.doubt())
            .collect();
        let submissions = match &teacher.class {
            Some(class) => self.class_members(class, &suite)?,
            None => vec![Submission::single(teacher.submission.as_deref())?],
        };
        if let Some(missing) = teacher.deny.iter().find(|path| !path.exists()) {
            return Err(format!("--deny: there is no {}", missing.display()).into());
        }
        let checker_home = match suite.folder.clone().filter(|_| self.options.checker.is_none()) {
            Some(folder) => folder,
            None => std::env::current_dir()
                .map_err(|error| format!("cannot find the current folder: {error}"))?,
        };
        Ok(Plan {
            rules: self.rules(&suite)?,
            suite,
            submissions,
            class: teacher.class.clone(),
            build: teacher
                .build
                .clone()
                .map(|command| Build { command, time: Duration::from_secs(teacher.build_timeout) }),
            checker_home,
            shard: teacher.shard,
            jobs: teacher.jobs.or(std::thread::available_parallelism().ok()).map_or(1, usize::from),
            confined: !teacher.no_sandbox,
            denied: teacher
                .deny
                .iter()
                .cloned()
                .chain(self.reports.paths().map(Path::to_owned))
                .collect(),
            reveal: teacher.reveal,
            shrink_time: self.random.map(|_| Duration::from_secs(self.shrink_time)),
            notes,
        })
    }

    fn load_suite(&self) -> Result<Suite, Failure> {
        let audience = if self.course { Audience::Judge } else { Audience::Anyone };
        let mut suite = match self.random {
            Some(count) => random::suite(
                suite::settled_dialect(&self.language, audience)?,
                self.seed,
                count as usize,
                self.rigor(&self.stage),
            ),
            None => Suite::load(self.suite.as_deref(), &self.language, audience)?,
        };
        let fits = |case: &suite::Case, pattern: &str| {
            case.matches(pattern) || case.matches(&format!("*/{pattern}"))
        };
        if let Some(pattern) =
            self.only.iter().find(|pattern| !suite.cases.iter().any(|case| fits(case, pattern)))
        {
            return Err(format!("--only: no case of {} is named `{pattern}`", suite.title).into());
        }
        suite.cases.retain(|case| {
            self.only.is_empty() || self.only.iter().any(|pattern| fits(case, pattern))
        });
        Ok(suite)
    }

    /// An annotated tree and quadruples leave nothing open, so all is fair for stages that get them.
    fn rigor(&self, stages: &[Stages]) -> Rigor {
        let gets_meaning = |stage: &Stages| !self.course && stage.first() >= Stage::Ir;
        Rigor::from_flag(self.pedantic || stages.iter().all(gets_meaning))
    }

    fn rules(&self, suite: &Suite) -> Result<Vec<Rules>, String> {
        if self.stage.len() != self.commands.len() {
            return Err("each --stage needs one --cmd".to_owned());
        }
        let options = self.options.clone().or(suite.options.clone());
        options.check()?;
        let convention =
            if self.course { Convention::Course } else { Convention::Pipe(self.input) };
        let rules = |(&stage, command): (&Stages, &String)| Rules {
            stage,
            command: command.clone(),
            convention,
            options: options.clone(),
            rigor: self.rigor(&[stage]),
        };
        let mut rules: Vec<Rules> = self.stage.iter().zip(&self.commands).map(rules).collect();
        rules.sort_by_key(|rules| rules.stage);
        if let Some(twins) = rules.windows(2).find(|pair| pair[0].stage == pair[1].stage) {
            return Err(format!("the stage `{}` is given twice", twins[0].stage.name()));
        }
        rules.iter().try_for_each(|rules| rules.check(&suite.cases))?;
        Ok(rules)
    }

    fn class_members(&self, class: &Path, suite: &Suite) -> Result<Vec<Submission>, String> {
        let (mut submissions, files) = Submission::class(class)?;
        let outputs: Vec<PathBuf> =
            self.reports.paths().filter_map(|path| path.canonicalize().ok()).collect();
        submissions.retain(|submission| {
            Some(&submission.home) != suite.folder.as_ref() && !outputs.contains(&submission.home)
        });
        if submissions.is_empty() {
            return Err(format!(
                "{} holds no submissions: each must be a folder in it",
                class.display()
            ));
        }
        if !files.is_empty() {
            print_to_stderr(&format!(
                "c0grade: not graded, since a submission must be a folder: {}\n",
                files.join(", ")
            ));
        }
        Ok(submissions)
    }
}
