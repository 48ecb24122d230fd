//! The flags of a grading run, and the plan that they make.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use c0core::Dialect;
use c0core::artifact::Form;
use c0core::cli::{Choices, Failure, LanguageArgs, print_to_stderr};
use c0gen::Rigor;
use c0lex::Audience;
use c0pipe::Stage;

use super::teacher::TeacherArgs;
use crate::exam::course::Target;
use crate::exam::{Convention, Rules, Stages};
use crate::intake::Intake;
use crate::journal::{Journal, digest};
use crate::report::Destinations;
use crate::session::{self, Plan};
use crate::suite::{self, Options, Suite};
use crate::{autograder, interrupt, random, sandbox};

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
    /// [default: the suite's, or whatever builds and runs the submission's sources]
    #[arg(long = "cmd", value_name = "COMMAND")]
    commands: Vec<String>,
    #[command(flatten)]
    language: LanguageArgs,
    /// The form of the artifact that the stage gets
    #[arg(long, visible_alias = "feed", value_name = "FORM", default_value = "json")]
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

pub(super) fn run(mut args: GradeArgs) -> Result<(), Failure> {
    args.reports.check()?;
    let choices = args.teacher.choices.as_deref().map(Choices::load).transpose()?;
    args.language = choices.as_ref().map_or(args.language, |choices| flags_of(choices.common));
    if let Some(zip) = &args.teacher.autograder {
        return args.write_autograder(zip);
    }
    let (mut plan, _unpacked) = args.plan()?;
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

fn name_of(value: impl clap::ValueEnum) -> String {
    value.to_possible_value().map(|it| it.get_name().to_owned()).unwrap_or_default()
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
    /// The plan lasts only as long as the intake, which holds what was unpacked.
    fn plan(&self) -> Result<(Plan, Intake), Failure> {
        if self.stage.is_empty() && (self.commands.len() > 1 || self.teacher.class.is_some()) {
            return Err("a class, or a second --cmd, needs --stage".to_owned().into());
        }
        let deadline = self
            .teacher
            .total_time
            .map(|seconds| Instant::now() + Duration::from_secs(seconds.into()));
        let (teacher, suite) = (&self.teacher, self.load_suite(&self.language)?);
        let (rules, build) = (self.rules(&suite)?, self.build(&suite)?);
        let commands = rules.iter().flat_map(|rules| &rules.command).chain(&build);
        let mut intake = Intake::new(commands.map(|command| format!("{command}\n")).collect());
        let others =
            self.reports.paths().chain(self.suite.as_deref()).chain(suite.folder.as_deref());
        let submissions = teacher.submissions(&mut intake, others)?;
        let closes_tools = teacher.close_tools || self.commands.is_empty();
        let open_tools = (teacher.class.is_some() && !closes_tools).then(|| {
            "the submissions could run the reference tools; --close-tools forbids that".to_owned()
        });
        let gaps = sandbox::gaps(!teacher.no_sandbox).into_iter().map(str::to_owned);
        let notes = gaps
            .chain(suite.doubt())
            .chain(std::mem::take(&mut intake.notes))
            .chain(open_tools)
            .collect();
        if let Some(missing) = teacher.deny.iter().find(|path| !path.exists()) {
            return Err(format!("--deny: there is no {}", missing.display()).into());
        }
        let checker_home = match suite.folder.clone().filter(|_| self.options.checker.is_none()) {
            Some(folder) => folder,
            None => std::env::current_dir()
                .map_err(|error| format!("cannot find the current folder: {error}"))?,
        };
        let plan = Plan {
            rules,
            suite,
            submissions,
            class: teacher.class.clone(),
            build,
            build_time: Duration::from_secs(teacher.build_timeout),
            deadline,
            user: teacher.user,
            closes_tools,
            checker_home,
            shard: teacher.shard,
            jobs: teacher.jobs.or(std::thread::available_parallelism().ok()).map_or(1, usize::from),
            confined: !teacher.no_sandbox,
            denied: teacher
                .deny
                .iter()
                .chain(&teacher.roster)
                .cloned()
                .chain(self.reports.paths().map(Path::to_owned))
                .collect(),
            reveal: teacher.reveal,
            shrink_time: (self.random.is_some() || self.stage.is_empty())
                .then(|| Duration::from_secs(self.shrink_time)),
            target: self.target,
            is_whole_term: self.stage.is_empty(),
            notes,
        };
        Ok((plan, intake))
    }

    fn build(&self, suite: &Suite) -> Result<Option<String>, String> {
        let build = self.teacher.build.clone().or(suite
            .commands
            .build
            .clone()
            .filter(|_| self.commands.is_empty()));
        match self.rules(suite)?[0].command {
            None if build.is_some() => {
                Err("a build needs the command that runs what it makes: add --cmd".to_owned())
            }
            _ => Ok(build),
        }
    }

    /// The zip gets the flags that decide marks. A `c0.toml` around the suite is not in it, so its
    /// language becomes flags too.
    fn write_autograder(&self, zip: &Path) -> Result<(), Failure> {
        /// A build must leave time for the cases.
        const BUILD_SECONDS: u64 = 240;
        let suite = self.load_suite(&self.language)?;
        self.build(&suite)?;
        let mut flags = Vec::new();
        let mut add = |name: &str, value: Option<String>| {
            flags.extend(value.map(|it| format!("--{name}={it}")))
        };
        self.stage.iter().for_each(|stage| add("stage", Some(stage.name().to_owned())));
        self.commands.iter().for_each(|command| add("cmd", Some(command.clone())));
        self.only.iter().for_each(|name| add("only", Some(name.clone())));
        add("build", self.teacher.build.clone());
        add("build-timeout", Some(self.teacher.build_timeout.min(BUILD_SECONDS).to_string()));
        add("input", (!self.course).then(|| name_of(self.input)));
        add("target", self.target.map(name_of));
        add("random", self.random.map(|count| count.to_string()));
        add("seed", self.random.map(|_| self.seed.to_string()));
        add("shrink-time", Some(self.shrink_time.min(30).to_string()));
        let mut switches =
            vec![("course".to_owned(), self.course), ("pedantic".to_owned(), self.pedantic)];
        for (name, value) in toml::Table::try_from(&self.options).map_err(|why| why.to_string())? {
            match value {
                toml::Value::Boolean(is_on) => switches.push((name, is_on)),
                toml::Value::String(text) => add(&name, Some(text)),
                number => add(&name, Some(number.to_string())),
            }
        }
        flags.extend(switches.into_iter().filter(|it| it.1).map(|(name, _)| format!("--{name}")));
        let first = suite.cases[0].dialect;
        let shared =
            Some(first).filter(|&first| suite.cases.iter().all(|case| case.dialect == first));
        flags.extend(
            shared
                .or(self.language.settle(self.suite.as_deref())?.dialect()?)
                .into_iter()
                .flat_map(Dialect::flags),
        );
        autograder::write(zip, flags, self.suite.as_deref(), &suite)?;
        print_to_stderr(&format!(
            "c0grade: wrote {}, for {} cases of {}\n",
            zip.display(),
            suite.cases.len(),
            suite.title
        ));
        Ok(())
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
        if !self.commands.is_empty() && self.stage.len().max(1) != self.commands.len() {
            return Err("each --stage needs one --cmd".to_owned());
        }
        let options = self.options.clone().or(suite.options.clone());
        options.check()?;
        let convention =
            if self.course { Convention::Course } else { Convention::Pipe(self.input) };
        let rules = |(position, &stage): (usize, &Stages)| {
            let command = match self.commands.get(position).or(self.commands.first()) {
                Some(command) => Some(command.as_str()),
                None => suite.commands.for_stage(stage.name())?,
            };
            Ok(Rules {
                stage,
                command: command.map(str::to_owned),
                convention,
                options: options.clone(),
                rigor: self.rigor(&[stage]),
            })
        };
        let mut rules: Vec<Rules> =
            self.stages().iter().enumerate().map(rules).collect::<Result<_, String>>()?;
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
}
