//! What can be graded, and by which convention it reads and answers.

use c0core::artifact::Form;
use clap::ValueEnum;

/// The stages of the pipe, in order, and then the whole of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, ValueEnum)]
pub enum Stage {
    /// Source to tokens
    Lex,
    /// Tokens to an AST
    Parse,
    /// An AST to an annotated AST
    Sema,
    /// An annotated AST to quadruples
    Ir,
    /// Quadruples to better quadruples
    Opt,
    /// Quadruples to assembly
    Mips,
    /// A whole compiler: source to assembly
    All,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Convention {
    /// The reference's artifact in this form on the standard input; the answer on the standard output.
    Pipe(Form),
    /// The source in `testfile.txt`; the answer in another file, in the course's format.
    Course,
}

impl Stage {
    pub fn name(self) -> &'static str {
        ["lex", "parse", "sema", "ir", "opt", "mips", "all"][self as usize]
    }

    /// The reference stages that make its input.
    pub fn predecessors(self) -> &'static [c0pipe::Stage] {
        // A code generator gets unoptimised quadruples.
        let count = if self == Stage::All { 0 } else { self.min(Stage::Opt) as usize };
        &c0pipe::Stage::ALL[..count]
    }

    pub fn writes_assembly(self) -> bool {
        self >= Stage::Mips
    }

    pub fn writes_code(self) -> bool {
        self >= Stage::Ir
    }

    /// The file in which the course wants its answer.
    pub fn course_file(self) -> Option<&'static str> {
        match self {
            Stage::Lex | Stage::Parse => Some("output.txt"),
            Stage::Sema => Some("error.txt"),
            Stage::Ir | Stage::Opt => None,
            Stage::Mips | Stage::All => Some("mips.txt"),
        }
    }
}
