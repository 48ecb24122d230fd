//! The command line of `c0mips`.

use std::process::ExitCode;

use c0artifacts::quads::Program;
use c0core::Weights;
use c0core::cli::{self, Failure, StageArgs};

/// Translates quadruples to MIPS assembly for MARS, SPIM and c0sim
///
/// Quadruples straight from c0ir get a plain translation; those from c0opt get the fastest one.
#[derive(Debug, clap::Parser)]
#[command(
    name = "c0mips",
    version,
    after_help = "Example:\n  c0lex prog.c0 | c0parse | c0sema | c0ir | c0opt | c0mips > prog.s",
    mut_arg("schema", |schema| schema.help("Print the JSON Schema of the quadruples and stop"))
)]
pub struct Args {
    #[command(flatten)]
    stage: StageArgs,
    /// Save the cycles of Beihang's contest of that year [default: the language's year, or 2020]
    #[arg(long, value_name = "YEAR")]
    cost: Option<Weights>,
}

pub fn main() -> ExitCode {
    cli::main(run)
}

fn run(Args { stage, cost }: Args) -> Result<(), Failure> {
    if stage.schema {
        return stage.write_schema::<Program>();
    }
    let quads = stage.read::<Program>("c0mips")?;
    let weights = cost.or(quads.dialect.map(Weights::of)).unwrap_or_default();
    stage.write_bytes(crate::generate_for(weights, &quads.payload, &quads.source).as_bytes())
}
