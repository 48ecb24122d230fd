//! Writing the assembly file: the data, the start-up code, the functions and the runtime routines.

mod branches;
mod data;
mod function;
mod labels;
mod line;
mod tables;
mod text;

use c0artifacts::quads::FunctionId;
use c0core::Source;
use function::FunctionWriter;
pub use labels::Labels;
use text::Text;

use crate::convention::Place;
use crate::machine::{Code, Target};
use crate::memory::INPUT_CURSOR;
use crate::runtime::Routine;
use crate::{Context, Listing};

pub struct Emitter<'a> {
    context: &'a Context<'a>,
    source: &'a Source,
    labels: &'a Labels,
    out: Text,
    routines_used: [bool; Routine::ALL.len()],
}

impl<'a> Emitter<'a> {
    /// Writes all that comes before the first function, which must be `main`.
    pub fn new(
        context: &'a Context<'a>,
        source: &'a Source,
        labels: &'a Labels,
        keep_origins: bool,
    ) -> Self {
        let Context { program, memory, .. } = context;
        let out = Text::for_program(program, keep_origins);
        let mut emitter = Emitter { context, source, labels, out, routines_used: <_>::default() };
        data::write_data(&mut emitter.out, program, memory, labels);
        emitter.start_up();
        emitter
    }

    /// An emitter for later functions, whose text is then given to [`Emitter::append`].
    pub fn continuation(&self) -> Self {
        Emitter { out: self.out.continuation(), ..*self }
    }

    pub fn append(&mut self, part: Emitter) {
        self.out.append(part.out);
        for (used, more) in self.routines_used.iter_mut().zip(part.routines_used) {
            *used |= more;
        }
    }

    fn start_up(&mut self) {
        let Context { program, survey, .. } = self.context;
        let out = self.out.str("\t.text\n\t.globl main\n");
        // `c0sim --check` would take a global that a call hands back for a register that it has not saved.
        if self.context.optimised && program.functions.len() > 1 && !program.globals.is_empty() {
            out.str("# shared registers: ").str(&crate::linkage::CARRIERS.join(" ")).str("\n");
        }
        let out = out.str("\n# function ");
        out.commented(if survey.main_is_called { "start" } else { &program[program.main].name });
        out.str("\nmain:\n");
        if survey.reads_characters {
            out.str("\taddiu $v0, $gp, ").number(INPUT_CURSOR + 4).str("\n");
            out.str("\tmovz $v0, $zero, $a1\t# only SPIM passes arguments in $a1\n");
            out.str("\tsw $v0, ").number(INPUT_CURSOR).str("($gp)\n");
        }
        if survey.uses_floating {
            out.str("\tsrl $sp, $sp, 3\t# align the stack for doubles\n\tsll $sp, $sp, 3\n");
        }
        if survey.main_is_called {
            out.str("\tjal ").str(&self.labels.functions[program.main.index()]);
            out.str("\n\tli $v0, 10\n\tsyscall\n");
        }
    }

    /// Writes a function. `homes` says where its locals live, if each has a single place.
    pub fn function(&mut self, id: FunctionId, mut code: Code, homes: &[Place]) {
        tables::append(&mut code, self.context.program.level > 1);
        for transfer in &code.transfers {
            if let Some(Target::Routine(routine)) = transfer.target {
                self.routines_used[routine as usize] = true;
            }
        }
        FunctionWriter::new(self, id, &code).write(homes);
    }

    pub fn finish(mut self) -> Listing {
        self.out.start_stretch(None);
        for routine in Routine::ALL {
            if self.routines_used[routine as usize] {
                self.out.str(routine.text());
            }
        }
        self.out.into_listing()
    }
}
