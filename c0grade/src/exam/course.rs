//! What Beihang's judge asks of a compiler in each year: which files it writes, and what code.

use std::path::Path;

use c0core::{Dialect, Lang};
use c0pipe::Stage;
use serde::{Deserialize, Serialize};

use super::Stages;

pub const ERROR_FILE: &str = "error.txt";
/// From this year on each listing has a file of its own, and errors may come in any assignment.
const YEAR_OF_OWN_FILES: u16 = 2024;

/// The code that a whole compiler writes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
pub enum Target {
    /// mips.txt
    #[default]
    Mips,
    /// llvm_ir.txt, which the installed lli or clang runs
    Llvm,
    /// pcoderesult.txt: the compiler runs the program itself
    Pcode,
}

impl Target {
    pub fn file(self, dialect: Dialect) -> &'static str {
        match self {
            Target::Mips => "mips.txt",
            Target::Llvm => "llvm_ir.txt",
            Target::Pcode if interprets_apart(dialect) => "pcode.txt",
            Target::Pcode => "pcoderesult.txt",
        }
    }

    /// What the course's `config.json` in a submission's folder says.
    pub fn declared_in(folder: &Path) -> Option<Target> {
        let config = config_in(folder)?;
        let name =
            ["object code", "objectCode"].into_iter().find_map(|key| config[key].as_str())?;
        clap::ValueEnum::from_str(name, true).ok()
    }
}

/// The course's `config.json` in a submission's folder.
pub fn config_in(folder: &Path) -> Option<serde_json::Value> {
    let path = Some(folder.join("config.json")).filter(|path| path.is_file())?;
    serde_json::from_str(c0core::cli::InputFile::read_source(Some(&path)).ok()?.text()).ok()
}

/// Whether PCODE is run in two steps, `--compile` and `--interp`.
pub fn interprets_apart(dialect: Dialect) -> bool {
    dialect.lang() == Lang::Buaa2026
}

pub fn lists_errors_everywhere(dialect: Dialect) -> bool {
    dialect.lang().sysy_year().is_some_and(|year| year >= YEAR_OF_OWN_FILES)
}

/// The file for the listing of a valid program, if the stage has one.
pub fn listing_file(stage: Stages, dialect: Dialect) -> Option<&'static str> {
    let (early, late) = match stage.last() {
        Stage::Lex => ("output.txt", "lexer.txt"),
        Stage::Parse => ("output.txt", "parser.txt"),
        Stage::Sema => (ERROR_FILE, "symbol.txt"),
        _ => return None,
    };
    Some(if lists_errors_everywhere(dialect) { late } else { early })
}
