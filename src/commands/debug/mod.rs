//! `c0 debug`

mod expression;
mod session;

use std::io::{self, BufRead, IsTerminal};

use c0artifacts::quads::interpret;
use c0core::Source;
use c0core::cli::{Failure, InputFile, report, write_output};
use c0core::history::History;
use c0pipe::Stage;
use session::Session;

use super::run::Via;
use crate::program::{CompileArgs, ProgramArgs, is_assembly};

/// Step through assembly or quadruples, forwards and backwards, with gdb's commands
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  c0 debug prog.s --input prog.in\n  c0 debug prog.c0 --via ir\n  \
    c0 debug prog.c0 --swap mips='python3 my_mips.py'\n\nType `help` in it for the commands."
)]
pub struct Args {
    #[command(flatten)]
    program: ProgramArgs,
    /// What to step through [default: what the file holds, or else assembly]
    #[arg(long)]
    via: Option<Via>,
    #[command(flatten)]
    compile: CompileArgs,
    /// How much of the run is recorded. Each step takes some 100 bytes
    #[arg(long, value_name = "N", default_value_t = 5_000_000, value_parser = clap::value_parser!(u64).range(1..=500_000_000))]
    max_steps: u64,
}

impl Args {
    pub fn run(mut self) -> Result<(), Failure> {
        if self.program.file.as_os_str() == "-" {
            return Err("the standard input is for the commands: name a file".to_owned().into());
        }
        let history = self.record()?;
        if history.steps.is_empty() {
            return Err(format!("the program takes no step: it has {}", history.ending).into());
        }
        let (mut session, is_typed) = (Session::new(&history), io::stdin().is_terminal());
        let say = |text: &str| write_output(None, text.as_bytes());
        say(&session.position())?;
        let mut lines = io::stdin().lock().lines();
        loop {
            say(if is_typed { "(c0) " } else { "" })?;
            match lines.next().and_then(Result::ok).and_then(|line| session.obey(&line)) {
                Some(answer) => say(&answer)?,
                None => return Ok(()),
            }
        }
    }

    fn record(&mut self) -> Result<History, Failure> {
        let input = self.compile.whole_input(&self.program)?;
        self.compile.prefer_plain();
        let mut assembly: Source = InputFile::read_source(Some(&self.program.file))?;
        if !is_assembly(&assembly) {
            let start = self.program.load_start()?;
            let is_of_quads = matches!(start, crate::program::Start::Quadruples(_))
                || self.compile.swap.of(Stage::Mips).is_none()
                    && [Stage::Ir, Stage::Opt].iter().any(|&it| self.compile.swap.of(it).is_some());
            let weights = start.weights();
            if self.via.map_or(is_of_quads, |via| via == Via::Ir) {
                let options = interpret::Options {
                    max_steps: self.max_steps,
                    max_output_bytes: 1 << 26,
                    ..Default::default()
                };
                return Ok(interpret::record(
                    &self.compile.quadruples(start, weights)?.0,
                    &input,
                    options,
                ));
            }
            assembly = self.compile.assembly(start, weights)?;
        }
        let program = c0sim::assemble(&assembly)
            .or_else(|errors| report(&errors, &assembly).and(Err(Failure::Rejected)))?;
        Ok(c0sim::record(
            &program,
            &assembly,
            &input,
            c0sim::Limits { steps: self.max_steps, output_bytes: 1 << 26, ..Default::default() },
        ))
    }
}
