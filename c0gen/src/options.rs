//! What to generate. The same options always give the same program.

use c0core::Dialect;

/// The one value that a generated program expects, as often as it reads.
pub(crate) const INPUT_VALUE: i32 = 7;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    pub dialect: Dialect,
    pub seed: u64,
    /// Roughly how long the program is.
    pub lines: usize,
    /// Whether nearly all the lines go into the main function.
    pub one_function: bool,
    /// The most values that a run reads. No dialect can test for the end of its input, so only a
    /// program that reads once can run on every input that is not empty.
    pub reads: usize,
    /// Only the languages that are close to C heed this: c1, C-Minus and SysY.
    pub as_c: AsC,
}

/// What a program is worth as C, given definitions of the predeclared functions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum AsC {
    /// It compiles, but may print something else
    #[default]
    Valid,
    /// It prints the same, under gcc -fwrapv -funsigned-char -ffp-contract=off
    Same,
    /// It may have floating subscripts, and may stop at a negative one
    Invalid,
}

/// What a test program may depend on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rigor {
    /// Nothing that a course leaves open, so that every right compiler passes.
    #[default]
    Fair,
    /// Every rule that the reference follows.
    Pedantic,
}

impl Rigor {
    /// What the flag `--pedantic`, or its absence, asks for.
    pub fn from_flag(pedantic: bool) -> Rigor {
        if pedantic { Rigor::Pedantic } else { Rigor::Fair }
    }
}

impl Options {
    pub const DEFAULT_READS: usize = 1;

    pub fn new(dialect: Dialect, seed: u64, lines: usize) -> Self {
        let reads = Self::DEFAULT_READS;
        Options { dialect, seed, lines, one_function: false, reads, as_c: AsC::default() }
    }

    /// The text of a fair program.
    pub fn generate(&self) -> String {
        self.generate_with(Rigor::Fair)
    }

    pub fn generate_with(&self, rigor: Rigor) -> String {
        let program = crate::generate::program(*self, rigor);
        // In C, a literal of 2147483648 or more is no `int`.
        let literals = if self.as_c == AsC::Same { Rigor::Fair } else { rigor };
        crate::print::varied(&program, self.dialect, self.seed, literals)
    }

    /// Enough input for the program.
    pub fn input(&self) -> String {
        format!("{INPUT_VALUE}\n").repeat(self.reads)
    }

    /// The command that writes the same program as [`Self::generate`].
    pub fn command(&self) -> String {
        self.command_with(Rigor::Fair)
    }

    pub fn command_with(&self, rigor: Rigor) -> String {
        let Options { seed, lines, reads, .. } = self;
        let flags = self.dialect.flags().join(" ");
        let mut command = format!("c0 gen {flags} --seed {seed} --lines {lines}");
        if *reads != Self::DEFAULT_READS {
            command += &format!(" --reads {reads}");
        }
        if self.one_function {
            command += " --one-function";
        }
        if rigor == Rigor::Pedantic {
            command += " --pedantic";
        }
        command
            + match self.as_c {
                AsC::Valid => "",
                AsC::Same => " --as-c same",
                AsC::Invalid => " --as-c invalid",
            }
    }
}
