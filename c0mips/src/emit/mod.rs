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
use crate::{Context, Listing, Origin};

/// A guess at the size of the text, to save growing the buffer.
const BYTES_PER_QUAD: usize = 56;

pub struct Emitter<'a> {
    context: &'a Context<'a>,
    source: &'a Source,
    labels: &'a Labels,
    out: Text,
    /// Where each stretch of the text starts, and what it came from; kept only on request.
    stretches: Option<Vec<(usize, Option<Origin>)>>,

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
        let mut emitter = Emitter {
            context,
            source,
            labels,
            out: Text::default(),
            stretches: keep_origins.then(Vec::new),

            routines_used: Default::default(),
        };
        let quads: usize = program.functions.iter().map(|function| function.quads.len()).sum();
        emitter.out.reserve(BYTES_PER_QUAD * quads);
        data::write_data(&mut emitter.out, program, memory, labels);
        emitter.start_up();
        emitter
    }

    /// An emitter for later functions, whose text is then given to [`Emitter::append`].
    pub fn continuation(&self) -> Self {
        let stretches = self.stretches.as_ref().map(|_| Vec::new());
        Emitter { out: Text::default(), stretches, ..*self }
    }

    pub fn append(&mut self, part: Emitter) {
        let offset = self.out.as_bytes().len();
        if let (Some(stretches), Some(more)) = (&mut self.stretches, part.stretches) {
            stretches.extend(more.into_iter().map(|(start, origin)| (offset + start, origin)));
        }
        self.out.append(&part.out);
        self.routines_used
            .iter_mut()
            .zip(part.routines_used)
            .for_each(|(used, more)| *used |= more);
    }

    fn start_up(&mut self) {
        let Context { program, survey, .. } = self.context;
        let out = self.out.str("\t.text\n\t.globl main\n\n# function ");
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
        self.start_stretch(None);
        for routine in Routine::ALL {
            if self.routines_used[routine as usize] {
                self.out.str(routine.text());
            }
        }
        let origins = self.stretches.map(|stretches| line_origins(self.out.as_bytes(), &stretches));
        Listing { text: self.out.into_string(), origins: origins.unwrap_or_default() }
    }

    fn start_stretch(&mut self, origin: Option<Origin>) {
        if let Some(stretches) = &mut self.stretches {
            stretches.push((self.out.as_bytes().len(), origin));
        }
    }
}

fn line_origins(text: &[u8], stretches: &[(usize, Option<Origin>)]) -> Vec<Option<Origin>> {
    let mut stretches = stretches.iter().peekable();
    let (mut offset, mut origin) = (0, None);
    let lines = text.split_inclusive(|&byte| byte == b'\n').map(|line| {
        while let Some(&(_, next)) = stretches.next_if(|&&(start, _)| start <= offset) {
            origin = next;
        }
        offset += line.len();
        origin
    });
    lines.collect()
}
