//! The flags of a grading run, and the plan that they make.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;

use c0core::Dialect;
use c0core::artifact::Form;
use c0core::cli::{Choices, Failure, LanguageArgs, print_to_stderr};
use c0gen::Rigor;
use c0lex::Audience;
use c0pipe::Stage;

use crate::exam::course::Target;
use crate::exam::{Convention, Rules, Stages};
use crate::journal::{Journal, digest};
use crate::report::Destinations;
use crate::results::Shard;
use crate::session::{self, Build, Plan, Submission};
use crate::suite::{self, Options, Suite};
use crate::{interrupt, random, sandbox};

/// The course's assignments, and how many random programs they get beside the built-in suite.
const TERM: [Stages; 4] =
    [Stages::One(Stage::Lex), Stages::One(Stage::Parse), Stages::One(Stage::Sema), Stages::All];
const TERM_PROGRAMS: usize = 20;

#[derive(Debug, clap::Args)]
pub(super) struct GradeArgs {
    /// A folder or a zip of programs, its TOML file, or one program; the built-in suite if missing
    suite: Option<PathBuf>,
    /// The stage that the command stands in for. Repeat both flags to grade several. With --course, leave it
    /// out to grade every assignment that the command answers
    #[arg(long, required_unless_present = "course")]
    stage: Vec<Stages>,
    /// The stage, as a line for the shell. It reads its standard input and writes its standard output
    #[arg(long = "cmd", required = true, value_name = "COMMAND")]
    commands: Vec<String>,
    #[command(flatten)]
    language: LanguageArgs,
    /// The form of the artifact that the stage gets
    #[arg(long, value_name = "FORM", default_value = "json")]
    input: Form,
    /// The stage reads testfile.txt, and answers in the files and formats of Beihang's judge of that year.
    /// Assembly is run as MARS would run it
    #[arg(long, conflicts_with = "input")]
    course: bool,
    /// The code that a SysY compiler writes [default: as its config.json says, or what it is seen to write]
    #[arg(long, requires = "course")]
    target: Option<Target>,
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
    #[arg(long, value_name = "SECONDS", default_value_t = 120)]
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
    /// Grade each submission in the language that its folder's name draws from the choices in FILE
    #[arg(long, value_name = "FILE", conflicts_with_all = ["lang", "with", "without"])]
    choices: Option<PathBuf>,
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

pub(super) fn run(mut args: GradeArgs) -> Result<(), Failure> {
    args.reports.check()?;
    let choices = args.teacher.choices.as_deref().map(Choices::load).transpose()?;
    args.language = choices.as_ref().map_or(args.language, |choices| flags_of(choices.common));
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
    let results = match &choices {
        Some(choices) => session::grade_variants(
            &plan,
            choices,
            &|it| args.suite_for(&plan.suite, it),
            journal.as_ref(),
        ),
        None => session::grade(&plan, journal.as_ref()),
    };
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

fn flags_of(dialect: Dialect) -> LanguageArgs {
    LanguageArgs { lang: Some(dialect.lang()), with: dialect.extensions() }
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
        if self.stage.is_empty() && (self.commands.len() > 1 || self.teacher.class.is_some()) {
            return Err("a class, or a second --cmd, needs --stage".to_owned().into());
        }
        let (teacher, suite) = (&self.teacher, self.load_suite(&self.language)?);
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
            shrink_time: (self.random.is_some() || self.stage.is_empty())
                .then(|| Duration::from_secs(self.shrink_time)),
            target: self.target,
            is_whole_term: self.stage.is_empty(),
            notes,
        })
    }

    /// The suite of one student's language. `common` is that of the language that all start from.
    fn suite_for(&self, common: &Suite, variant: Dialect) -> std::io::Result<Suite> {
        if self.suite.is_some() {
            return Ok(common.for_variant(variant));
        }
        self.load_suite(&flags_of(variant)).map_err(|failure| match failure {
            Failure::Trouble(why) => std::io::Error::other(why),
            _ => std::io::Error::other("there is no suite"),
        })
    }

    fn load_suite(&self, language: &LanguageArgs) -> Result<Suite, Failure> {
        let audience = if self.course { Audience::Judge } else { Audience::Anyone };
        let random = |count| -> Result<Suite, Failure> {
            Ok(random::suite(
                suite::settled_dialect(language, audience)?,
                self.seed,
                count,
                self.rigor(self.stages()),
            ))
        };
        let fixed = || Suite::load(self.suite.as_deref(), language, audience);
        let mut suite = match self.random.map(|count| count as usize) {
            count if self.stage.is_empty() && self.suite.is_none() => {
                random::added_to(fixed()?, random(count.unwrap_or(TERM_PROGRAMS))?)
            }
            Some(count) => random(count)?,
            None => fixed()?,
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

    fn stages(&self) -> &[Stages] {
        if self.stage.is_empty() { &TERM } else { &self.stage }
    }

    /// An annotated tree and quadruples leave nothing open, so all is fair for stages that get them.
    fn rigor(&self, stages: &[Stages]) -> Rigor {
        let gets_meaning = |stage: &Stages| !self.course && stage.first() >= Stage::Ir;
        Rigor::from_flag(self.pedantic || stages.iter().all(gets_meaning))
    }

    fn rules(&self, suite: &Suite) -> Result<Vec<Rules>, String> {
        if self.stage.len().max(1) != self.commands.len() {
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
        let mut rules: Vec<Rules> =
            self.stages().iter().zip(self.commands.iter().cycle()).map(rules).collect();
        rules.sort_by_key(|rules| rules.stage);
        if let Some(twins) = rules.windows(2).find(|pair| pair[0].stage == pair[1].stage) {
            return Err(format!("the stage `{}` is given twice", twins[0].stage.name()));
        }
        if self.stage.is_empty() {
            // A language that the course has no listings for still has its code.
            rules.retain(|rules| rules.stage == Stages::All || rules.check(&suite.cases).is_ok());
        }
        let has_no_choice = |case: &suite::Case| case.dialect.lang().sysy_year().is_none();
        if self.target.is_some_and(|it| it != Target::Mips) && suite.cases.iter().any(has_no_choice)
        {
            return Err("only buaa-2021 to buaa-2026 have other targets than mips".to_owned());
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
