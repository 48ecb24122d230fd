//! What can be graded, and by which convention it reads and answers.

use std::fmt;
use std::sync::LazyLock;

use c0core::artifact::Form;
use c0pipe::Stage;
use clap::ValueEnum;
use clap::builder::PossibleValue;

/// What a command stands in for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stages {
    One(Stage),
    All,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Convention {
    /// The reference's artifact in this form on the standard input; the answer on the standard output.
    Pipe(Form),
    /// The source in `testfile.txt`; the answer in another file, in the course's format.
    Course,
}

impl Stages {
    pub fn name(self) -> &'static str {
        if let Stages::One(stage) = self { stage.name() } else { "all" }
    }

    /// The stage whose input the command reads.
    pub fn first(self) -> Stage {
        if let Stages::One(stage) = self { stage } else { Stage::Lex }
    }

    /// The stage whose output the command writes.
    pub fn last(self) -> Stage {
        if let Stages::One(stage) = self { stage } else { Stage::Mips }
    }

    /// The reference stages that make its input. A code generator gets unoptimised quadruples.
    pub fn predecessors(self) -> &'static [Stage] {
        &Stage::ALL[..self.first().min(Stage::Opt) as usize]
    }

    pub fn writes_assembly(self) -> bool {
        self.last() == Stage::Mips
    }

    pub fn writes_code(self) -> bool {
        self.last() >= Stage::Ir
    }
}

impl ValueEnum for Stages {
    fn value_variants<'a>() -> &'a [Self] {
        static VARIANTS: LazyLock<Vec<Stages>> = LazyLock::new(|| {
            Stage::ALL.map(Stages::One).into_iter().chain([Stages::All]).collect()
        });
        &VARIANTS
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let Stages::One(stage) = self else {
            return Some(PossibleValue::new("all").help("A whole compiler: source to assembly"));
        };
        stage.to_possible_value()
    }
}

/// A plan's fingerprint digests this text, so saved journals and shards depend on it.
impl fmt::Debug for Stages {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Stages::One(stage) = self { stage.fmt(f) } else { f.write_str("All") }
    }
}
