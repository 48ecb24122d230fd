//! The command line of `c0sim`.

mod explain;
mod files;
mod words;

use std::io::{self, BufRead, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use c0core::cli::{self, Failure, LanguageArgs};
use c0core::diagnostic::Severity;
use c0core::input::Replayable;
use c0core::{Diagnostic, Source, Span, Weights};
use clap::CommandFactory;
use files::Files;
use words::Words;

use crate::program::Mode;
use crate::{
    Counts, Ending, Engine, Fault, FaultKind, Limits, Outcome, Program, assembler, codes, mars,
};

const EXAMPLE: &str = "\
Examples:
  c0 build prog.c0 -o prog.s
  c0sim prog.s --stats < prog.in
  c0sim --mars nc me ae1 se1 prog.s < prog.in";

/// Assembles and runs MIPS assembly as MARS 4.5 does
#[derive(clap::Parser)]
#[command(name = "c0sim", version, after_help = EXAMPLE)]
struct CommandLine {
    #[command(flatten)]
    args: Args,
    /// More files, and MARS's own words: a, aeN, ic, me, nc, p, seN, sm, we, and a step limit
    #[arg(value_name = "FILE|WORD", allow_negative_numbers = true)]
    more: Vec<PathBuf>,
    /// Refuse what MARS refuses, have only its memory, and read one value a line
    #[arg(long)]
    mars: bool,
    /// Stop at the first sign of a wrong translation: a register or stack slot that was never set, a call
    /// that does not restore what it must, a store outside its array
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    cost: CostArgs,
}

const STATISTICS_FILE: &str = "InstructionStatistics.txt";

// How a command that runs assembly counts its cycles.
#[derive(clap::Args, Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct CostArgs {
    /// Count cycles as Beihang's contest of that year does [default: the language's year, or 2020]
    #[arg(long, value_name = "YEAR")]
    pub cost: Option<Weights>,
    /// Write InstructionStatistics.txt in the current folder, as the course's MARS does
    #[arg(long)]
    pub stats_file: bool,
}

/// Assembles and runs MIPS assembly as MARS 4.5 does
#[derive(clap::Parser, Debug)]
#[command(name = "c0sim", version)]
pub struct Args {
    /// The assembly; `-` or nothing reads it from the standard input, which leaves the program none
    #[arg(value_name = "PROG.s")]
    pub program: Option<PathBuf>,
    /// Print the real instructions that each line becomes, and run nothing
    #[arg(long, conflicts_with_all = ["stats", "profile"])]
    pub list: bool,
    #[command(flatten)]
    pub run: RunArgs,
}

// The flags of any command that runs assembly. Clap would take a doc comment for its description.
#[derive(clap::Args, Debug)]
pub struct RunArgs {
    /// Print the instructions executed by class, and their cycles, to stderr
    #[arg(long)]
    pub stats: bool,
    /// Print the cycles of each function and of the most costly lines to stderr
    #[arg(long)]
    pub profile: bool,
    /// Stop a program that executes more instructions than this
    #[arg(long, value_name = "N", default_value_t = Limits::default().steps)]
    pub max_steps: u64,
    /// Interpret every instruction, and translate none to the host's machine code
    #[arg(long)]
    pub interpret: bool,
}

/// The whole command line, of which [`Args`] is the part that has nothing to do with MARS's.
pub fn command() -> clap::Command {
    CommandLine::command()
}

pub fn main() -> ExitCode {
    cli::main(|CommandLine { args, more, mars, check, mut cost }| {
        let words = Words::parse(&args.program.into_iter().chain(more).collect::<Vec<_>>())?;
        if cost.cost.is_none() && (args.run.stats || args.run.profile || cost.stats_file) {
            let course = LanguageArgs::default().settle(Some(&words.files[0]))?;
            cost.cost = course.lang.map(|lang| Weights::of(lang.into()));
        }
        let mode = if mars { Mode::Mars } else { Mode::Lenient };
        let assembled = Files::read(&words.files, mode)
            .and_then(|files| Ok((assemble(&files, mode, &words)?, files)));
        let (program, files) = assembled.map_err(|failure| match failure {
            Failure::Rejected => words.assembly_error_status.map_or(failure, Failure::Status),
            failure => failure,
        })?;
        if args.list {
            return cli::write_output(None, crate::listing(&program, &files.joined).as_bytes());
        }
        if words.assemble_only {
            Ok(())
        } else {
            run(
                &program,
                &files,
                &args.run,
                cost,
                &words,
                check,
                &mut Replayable::new(&mut io::stdin().lock()),
            )
        }
    })
}

/// Assembles and runs a program on the standard streams, and reports what there is to report.
pub fn execute(assembly: &Source, args: &RunArgs) -> Result<(), Failure> {
    execute_at(
        CostArgs::default(),
        assembly,
        args,
        false,
        &mut Replayable::new(&mut io::stdin().lock()),
    )
}

/// `check` is as the flag.
pub fn execute_at(
    cost: CostArgs,
    assembly: &Source,
    args: &RunArgs,
    check: bool,
    input: &mut Replayable<&mut dyn BufRead>,
) -> Result<(), Failure> {
    let (files, words) = (Files::of(assembly.clone()), Words::default());
    run(&assemble(&files, Mode::Lenient, &words)?, &files, args, cost, &words, check, input)
}

fn assemble(files: &Files, mode: Mode, words: &Words) -> Result<Program, Failure> {
    let mut program = match assembler::assemble_files(&files.joined, &files.starts, mode) {
        Ok(program) => program,
        Err(_) if let Some(advice) = explain::mistaken_identity(&files.joined) => {
            cli::print_to_stderr(&format!("c0sim: \x1b[1;91merror\x1b[0m: {advice}\n"));
            return Err(Failure::Rejected);
        }
        Err(errors) => return files.report(&errors).and(Err(Failure::Rejected)),
    };
    if words.warnings_are_errors {
        program.warnings.iter_mut().for_each(|warning| warning.severity = Severity::Error);
    }
    match program.global_main {
        _ if !words.start_at_main => {}
        Some(main) => program.entry = main,
        None if program.labels.iter().any(|label| label.name == "main" && label.index > 0) => {
            let message = "`sm` is ignored, as in MARS, because `main` is not global";
            let warning = Diagnostic::warning(codes::IGNORED, Span::UNKNOWN, message);
            program.warnings.push(warning.help("add `.globl main`"));
        }
        None => {}
    }
    files.report(&program.warnings).and(Ok(program))
}

fn run(
    program: &Program,
    files: &Files,
    args: &RunArgs,
    cost: CostArgs,
    words: &Words,
    check: bool,
    input: &mut Replayable<&mut dyn BufRead>,
) -> Result<(), Failure> {
    let weights = cost.cost.unwrap_or_default();
    if cost.stats_file && Counts::default().course_statistics(weights).is_none() {
        return Err(format!("the MARS of {weights} writes no {STATISTICS_FILE}").into());
    }
    let limits = Limits { steps: words.step_limit.unwrap_or(args.max_steps), ..Limits::default() };
    let engine = if args.interpret { Engine::Interpreter } else { Engine::Adaptive };
    let mut stdout = io::stdout().lock();
    let output: &mut dyn Write = match program.mode {
        Mode::Lenient => &mut stdout,
        Mode::Mars => &mut Characters(stdout),
    };
    let (outcome, finding, calls) = if check {
        let watched = crate::watch(program, &files.joined, input, output, limits);
        let (finding, calls) =
            (watched.finding(program, &files.joined), watched.call_stack(program, &files.joined));
        (watched.outcome, finding, Some(calls))
    } else {
        (crate::run_on(engine, program, input, output, limits), None, None)
    };
    let stats = args.stats.then(|| outcome.counts.table(weights));
    let profile =
        args.profile.then(|| crate::profile_by(weights, program, &files.joined, &outcome));
    if let Some(text) = outcome.counts.course_statistics(weights).filter(|_| cost.stats_file) {
        cli::write_output(Some(Path::new(STATISTICS_FILE)), text.as_bytes())?;
    }
    let last_words = last_words(&outcome, words);
    let result = match outcome.ending {
        Ending::Exit(0) => Ok(()),
        Ending::Exit(status) => Err(Failure::Status(status)),
        ending if reached_step_limit(&ending, words) => Ok(()),
        Ending::Fault(fault) => {
            let mut diagnostic = match program.mode {
                Mode::Lenient => fault.diagnostic(&files.joined),
                Mode::Mars => mars::diagnostic(&fault, &files.joined),
            };
            let failure = words.run_error_status.map_or(Failure::Fault, Failure::Status);
            let reports = match (finding, calls) {
                (Some(finding), _) => vec![finding],
                (None, Some(calls)) => {
                    diagnostic.help.extend(calls);
                    vec![diagnostic]
                }
                (None, None) => {
                    explain::explained(diagnostic, &fault, program, &files.joined, &input.kept)
                }
            };
            files.report(&reports).or(Err(failure))
        }
        Ending::OutputFailed(error) => return Err(Failure::writing_stdout(error)),
    };
    if words.any && !words.messages_to_stderr {
        cli::write_output(None, format!("{last_words}\n").as_bytes())?;
    } else if !last_words.is_empty() {
        cli::print_to_stderr(&format!("{last_words}\n"));
    }
    cli::print_to_stderr(&stats.into_iter().chain(profile).collect::<Vec<_>>().join("\n"));
    result
}

/// To reach a step limit that was given in MARS's way is no error.
fn reached_step_limit(ending: &Ending, words: &Words) -> bool {
    words.step_limit.is_some()
        && matches!(ending, Ending::Fault(Fault { kind: FaultKind::StepLimit(_), .. }))
}

/// What MARS prints after a run, but for the line end that it always adds. Scripts search for it.
fn last_words(outcome: &Outcome, words: &Words) -> String {
    let (mut text, limit) = (String::new(), words.step_limit.unwrap_or(u64::MAX));
    if reached_step_limit(&outcome.ending, words) {
        text += &format!("\nProgram terminated when maximum step limit {limit} reached.\n");
    }
    if words.count_instructions {
        text += &format!("\n{}\n", outcome.counts.instructions().min(limit));
    }
    text
}

/// MARS prints each byte as the character with that number, which above 127 takes two in UTF-8.
struct Characters<W>(W);

impl<W: Write> Write for Characters<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let text: String = bytes.iter().copied().map(char::from).collect();
        self.0.write_all(text.as_bytes()).and(Ok(bytes.len()))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
