//! A mixed pipe, in which commands of the user's own stand in for some stages.

#[cfg(feature = "cli")]
mod run;

use std::str::FromStr;

use c0core::artifact::Form;

use crate::Stage;

/// The flags that replace stages.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
pub struct SwapArgs {
    /// Replace a stage (lex, parse, sema, ir, opt or mips) with a shell command; may be repeated
    #[cfg_attr(feature = "cli", arg(long = "swap", value_name = "STAGE=COMMAND"))]
    pub swaps: Vec<Swap>,
    /// The form in which swapped stages get their input
    #[cfg_attr(feature = "cli", arg(long, value_name = "FORM", default_value = "json"))]
    pub feed: Form,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Swap {
    pub stage: Stage,
    pub command: String,
}

impl FromStr for Swap {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (stage, command) =
            (text.split_once('=').filter(|(_, command)| !command.trim().is_empty()))
                .ok_or("write the stage and its command, as in parse='python3 my_parser.py'")?;
        let name = stage.trim().trim_start_matches("c0");
        let stage = Stage::ALL
            .into_iter()
            .find(|it| it.name().eq_ignore_ascii_case(name))
            .ok_or_else(|| {
                format!(
                    "there is no stage `{stage}`; the stages are {}",
                    Stage::ALL.map(Stage::name).join(", ")
                )
            })?;
        Ok(Swap { stage, command: command.to_owned() })
    }
}

impl SwapArgs {
    /// The replacement for `stage`; if it is given twice, the later one.
    pub fn of(&self, stage: Stage) -> Option<&Swap> {
        self.swaps.iter().rfind(|swap| swap.stage == stage)
    }
}
