//! An assembled program.

use c0core::Diagnostic;

use crate::forms::Form;
use crate::instruction::Instruction;

#[derive(Debug)]
pub struct Program {
    /// Its last instruction is `End`, and every target is an index into it.
    pub(crate) code: Vec<Instruction>,
    /// One for each instruction of `code`.
    pub(crate) written: Vec<Written>,
    /// Later chunks overwrite earlier ones. All lie below `data_end`.
    pub(crate) data: Vec<Chunk>,
    pub(crate) data_end: u32,
    /// The labels of instructions, in the order of the text.
    pub(crate) labels: Vec<TextLabel>,
    /// The labels of data, by address.
    pub(crate) items: Vec<Item>,
    /// Each instruction that names one, with the label's address.
    pub(crate) item_uses: Vec<(usize, u32)>,
    pub(crate) warnings: Vec<Diagnostic>,
    pub(crate) mode: Mode,
    /// The index of the instruction at which a run starts.
    pub(crate) entry: usize,
    /// The index of the instruction at `main`, if `.globl` names it.
    pub(crate) global_main: Option<usize>,
}

/// Whose rules a program is assembled and run by.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Mode {
    #[default]
    Lenient,
    Mars,
}

/// How an instruction stood in the assembly.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Written {
    /// For an instruction in a macro, this is the line that uses the macro.
    pub line: u32,
    /// `None` for `End`, which nobody wrote.
    pub form: Option<Form>,
}

/// Initialised data: `bytes`, `repeat` times over.
#[derive(Debug)]
pub(crate) struct Chunk {
    pub address: u32,
    pub bytes: Vec<u8>,
    pub repeat: u32,
}

#[derive(Debug)]
pub(crate) struct TextLabel {
    pub name: String,
    pub index: usize,
}

/// A label of data, and what follows it up to the next.
#[derive(Debug)]
pub(crate) struct Item {
    pub name: String,
    pub bytes: std::ops::Range<u32>,
}

impl Program {
    /// The label of the instruction with this index, or its line.
    pub(crate) fn name_at(&self, index: usize) -> String {
        let first = self.labels.get(self.labels.partition_point(|label| label.index < index));
        let name = first.filter(|label| label.index == index).map(|label| label.name.clone());
        name.unwrap_or_else(|| format!("the code at line {}", self.written[index].line))
    }

    /// The number of real instructions, after pseudo-instructions are expanded.
    pub fn instruction_count(&self) -> usize {
        self.written.iter().filter(|written| written.form.is_some()).count()
    }

    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}
