//! The `c0opt` command.

use std::process::ExitCode;

use c0artifacts::quads::{Program, to_dot};
use c0core::Weights;
use c0core::cli::{Emit, Failure, StageArgs, print_to_stderr};
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::{PASSES, Pass, passes_of, run_passes_for};

/// Optimises quadruples
#[derive(clap::Parser)]
#[command(
    name = "c0opt",
    version,
    after_help = "Example:\n  c0lex prog.c0 | c0parse | c0sema | c0ir | c0opt --passes inline,rotate --emit text"
)]
pub struct Args {
    #[command(flatten)]
    stage: StageArgs,
    /// The form to write
    #[arg(long, value_name = "FORM", value_parser = Emit::parser(&[Emit::DOT]))]
    emit: Option<Emit>,
    /// 1 keeps the code small, 2 makes it fastest, and 0 changes nothing
    #[arg(short = 'O', value_name = "LEVEL", default_value_t = 2, value_parser = clap::value_parser!(u8).range(0..=2))]
    level: u8,
    /// Run these passes, in this order, in place of the level's
    #[arg(long, value_name = "PASS,...", value_delimiter = ',', value_parser = pass_parser(), hide_possible_values = true)]
    passes: Vec<&'static Pass>,
    /// Save the cycles of Beihang's contest of that year [default: the language's year, or 2020]
    #[arg(long, value_name = "YEAR")]
    cost: Option<Weights>,
    /// Print the quadruples to stderr after each pass that changes them
    #[arg(long)]
    dump: bool,
    /// Describe every pass, give the order of the level's, and stop
    #[arg(long)]
    list_passes: bool,
}

fn pass_parser() -> impl TypedValueParser<Value = &'static Pass> {
    let find =
        |name: String| PASSES.iter().copied().find(|pass| pass.name == name).ok_or("no such pass");
    PossibleValuesParser::new(PASSES.iter().map(|pass| pass.name)).try_map(find)
}

pub fn main() -> ExitCode {
    c0core::cli::main(|args: Args| args.run())
}

impl Args {
    fn run(&self) -> Result<(), Failure> {
        if self.stage.schema {
            return self.stage.write_schema::<Program>();
        }
        if self.list_passes {
            return self.stage.write_bytes(self.listing().as_bytes());
        }
        let mut artifact = self.stage.read::<Program>("c0opt")?;
        let passes = if self.passes.is_empty() { passes_of(self.level) } else { &self.passes };
        if !passes.is_empty() {
            let mut shown = String::new();
            let mut dump = |pass: &Pass, program: &Program| {
                let text = c0artifacts::quads::to_text(program);
                if text != shown {
                    print_to_stderr(&format!("# after {}: {}\n{text}\n", pass.name, pass.summary));
                    shown = text;
                }
            };
            let weights = self.cost.or(artifact.dialect.map(Weights::of)).unwrap_or_default();
            artifact.payload = run_passes_for(
                weights,
                artifact.payload,
                self.level,
                passes,
                self.dump.then_some(&mut dump),
            );
        }
        self.stage.write_or_list(&artifact, self.emit, to_dot)
    }

    fn listing(&self) -> String {
        let lines: String =
            PASSES.iter().map(|pass| format!("{:16}{}\n", pass.name, pass.summary)).collect();
        let order: Vec<&str> = passes_of(self.level).iter().map(|pass| pass.name).collect();
        format!(
            "{lines}\n-O{} runs {}\n",
            self.level,
            if order.is_empty() { "none".to_owned() } else { order.join(",") }
        )
    }
}
