//! The driver: the whole compiler in one command.

mod commands;
mod program;

use std::process::ExitCode;

use clap::{Parser, Subcommand};
use commands::{
    build, check, debug, explain, explore, generate, grammar, langs, manuals, reduce, run,
};

#[global_allocator]
static HEAP: c0core::Heap = c0core::Heap;

/// A teaching compiler for C0, C-Minus, QL and SysY whose every stage can be swapped, examined and graded
#[derive(Parser)]
#[command(
    name = "c0",
    version,
    after_help = "Example:\n  c0 run prog.c0\n\nThe same, a stage at a time:\n  \
    c0lex prog.c0 | c0parse | c0sema | c0ir | c0opt | c0mips > prog.s && c0sim prog.s"
)]
struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Args),
    Build(build::Args),
    Check(check::Args),
    Debug(debug::Args),
    Gen(generate::Args),
    Reduce(reduce::Args),
    Explore(explore::Args),
    Explain(explain::Args),
    Langs(langs::Args),
    Grammar(grammar::Args),
    Manuals(manuals::Args),
}

fn main() -> ExitCode {
    // No command has a dot in its name, and nearly every program has.
    if let Some(file) = std::env::args_os().nth(1).map(std::path::PathBuf::from)
        && file.extension().is_some()
        && file.is_file()
    {
        let advice = format!(
            "say what to do with it, as in `c0 run {}`; `c0 --help` lists the commands",
            file.display()
        );
        c0core::cli::print_to_stderr(&format!("c0: \x1b[1;91merror\x1b[0m: {advice}\n"));
        return ExitCode::from(2);
    }
    c0core::cli::main(|Args { command }| match command {
        Command::Run(args) => args.run(),
        Command::Build(args) => args.run(),
        Command::Check(args) => args.run(),
        Command::Debug(args) => args.run(),
        Command::Gen(args) => args.run(),
        Command::Reduce(args) => args.run(),
        Command::Explore(args) => args.run(),
        Command::Explain(args) => args.run(),
        Command::Langs(args) => args.run(),
        Command::Grammar(args) => args.run(),
        Command::Manuals(args) => args.run(),
    })
}
