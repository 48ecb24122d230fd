//! The command line of `c0grade`.

mod grade;
mod teacher;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use c0core::Source;
use c0core::cli::{Failure, LanguageArgs, write_output};

use crate::judge::{LLVM_RUNTIME, LLVM_RUNTIME_FILE};
use crate::report::{Destinations, Uploads};
use crate::results::{Results, Verdict};
use crate::suite::{self, Files, Origin, Suite};

const EXAMPLES: &str = "\
Examples:
  c0grade init --stage parse
  c0grade --stage parse --cmd 'python3 my_parser.py'
  c0grade --stage mips --cmd ./codegen --lang c1 --random 100
  c0grade --course --lang buaa-2025 --cmd 'java Compiler'
  c0grade --course --stage all --class submissions.zip --roster students.xlsx --csv grades.csv tests

Exit status: 0 if every case passes; 1 if one fails; 2 for bad usage, an unusable suite or a fault of the
grader; 130 if interrupted.";

/// Grades a replacement for a stage of the compiler, written in any language
#[derive(Debug, clap::Parser)]
#[command(name = "c0grade", version, after_help = EXAMPLES, args_conflicts_with_subcommands = true, subcommand_negates_reqs = true, arg_required_else_help = true)]
pub struct Args {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    grade: grade::GradeArgs,
}

#[derive(Debug, clap::Subcommand)]
enum Command {
    /// Write a starter for a stage, and print the command that grades it
    Init(crate::init::InitArgs),
    /// Join the JSON reports of all the shards of a run, and score the whole
    Merge {
        #[arg(required = true, value_name = "REPORT.json")]
        parts: Vec<PathBuf>,
        #[command(flatten)]
        reports: Destinations,
    },
    /// Join the JSON reports of several assignments into one sheet, with a row for each student
    Gradebook {
        #[arg(required = true, value_name = "REPORT.json")]
        reports: Vec<PathBuf>,
        /// The marks and their sum, for a spreadsheet [default: the standard output]
        #[arg(long, value_name = "FILE")]
        csv: Option<PathBuf>,
        #[command(flatten)]
        uploads: Uploads,
    },
    /// Print a file of a suite as a stage gets it, or list the files of the built-in suite
    Show {
        /// A name from the list, or a path
        file: Option<String>,
        /// Print this text instead; ~0a is the character with that code. It stands in for printf in cmd
        #[arg(long, conflicts_with = "file", hide = !cfg!(windows), value_parser = crate::sandbox::shell::spelling::read)]
        text: Option<String>,
        #[command(flatten)]
        language: LanguageArgs,
    },
    /// The helper process that watches a stage
    #[cfg(target_os = "linux")]
    #[command(hide = true)]
    Warden {
        #[arg(long)]
        confined: bool,
        #[arg(long)]
        own_shm: bool,
    },
}

pub fn main() -> ExitCode {
    c0core::cli::main(|args: Args| match args.command {
        None => grade::run(args.grade),
        Some(Command::Init(args)) => crate::init::run(&args),
        Some(Command::Merge { parts, reports }) => {
            reports.check()?;
            let results = crate::merge::merge(&parts)?;
            reports.write(&results).and_then(|()| status(&results))
        }
        Some(Command::Gradebook { reports, csv, uploads }) => {
            gradebook(&reports, csv.as_deref(), &uploads)
        }
        Some(Command::Show { text: Some(text), .. }) => write_output(None, text.as_bytes()),
        Some(Command::Show { file, language, .. }) => show(file.as_deref(), &language),
        #[cfg(target_os = "linux")]
        Some(Command::Warden { confined, own_shm }) => Ok(crate::interrupt::listen()
            .and_then(|()| crate::sandbox::serve(confined, own_shm))
            .map_err(|error| format!("the sandbox has failed: {error}"))?),
    })
}

fn gradebook(paths: &[PathBuf], sheet: Option<&Path>, uploads: &Uploads) -> Result<(), Failure> {
    let reports: Vec<Results> =
        paths.iter().map(|path| crate::merge::read(path)).collect::<Result<_, _>>()?;
    let mut titled = Vec::new();
    for (path, report) in paths.iter().zip(&reports) {
        if report.shard.is_some() {
            return Err(
                format!("{} is only a shard: `c0grade merge` them first", path.display()).into()
            );
        }
        let is_unique = reports.iter().filter(|other| other.suite == report.suite).count() == 1;
        titled.push((
            if is_unique {
                report.suite.clone()
            } else {
                path.with_extension("").display().to_string()
            },
            report,
        ));
    }
    uploads.write(&titled, sheet.or(uploads.is_empty().then_some("-".as_ref())))
}

fn show(file: Option<&str>, language: &LanguageArgs) -> Result<(), Failure> {
    let built_in = || -> Result<Vec<(String, String)>, Failure> {
        let cases = Suite::load(None, language, c0lex::Audience::Anyone)?.cases.into_iter();
        let texts = cases.flat_map(|case| {
            let others =
                case.trials.into_iter().flat_map(|trial| [trial.input, trial.output]).flatten();
            std::iter::once(case.program).chain(others)
        });
        Ok(texts
            .filter_map(|it| {
                if let Origin::BuiltIn(name) = it.origin { Some((name, it.content)) } else { None }
            })
            .collect())
    };
    let text = match file {
        None => built_in()?.into_iter().map(|(name, _)| name + "\n").collect(),
        Some(LLVM_RUNTIME_FILE) => LLVM_RUNTIME.to_owned(),
        Some(file) => match (
            built_in().unwrap_or_default().into_iter().find(|it| it.0 == file),
            suite::builtin_file(file),
        ) {
            (Some((_, text)), _) => text,
            (None, Some(bytes)) => Source::decode(file, bytes).text().to_owned(),
            (None, None) => Files::default().text(file.as_ref())?,
        },
    };
    write_output(None, text.as_bytes())
}

/// A shard has no say on passing: it has seen too little to tell what is earned.
fn status(results: &Results) -> Result<(), Failure> {
    const TROUBLE: u8 = 2;
    if results.cases().any(|case| case.judgement.verdict == Verdict::GraderFault) {
        Err(Failure::Status(TROUBLE))
    } else if results.shard.is_none() && results.cases().any(|case| !case.passed()) {
        Err(Failure::Rejected)
    } else {
        Ok(())
    }
}
