//! Adds to a program the functions of `library.quads` that it calls.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use c0artifacts::quads::{FunctionId, GlobalId, Op, Operand, Program, Quad, from_text};
use c0core::Span;

use super::Lowering;

static LIBRARY: LazyLock<Program> =
    LazyLock::new(|| from_text(include_str!("library.quads")).expect("the library is valid"));

/// What the program calls the library's functions and globals that it has.
#[derive(Default)]
pub struct Linked {
    functions: BTreeMap<FunctionId, FunctionId>,
    globals: BTreeMap<GlobalId, GlobalId>,
}

impl Lowering<'_> {
    pub(super) fn call_library(
        &mut self,
        name: &str,
        arguments: &[Operand],
        result: Operand,
        span: Span,
    ) {
        let callee = self.link(Operand::Function(library_function(name)));
        self.emit_call(callee, arguments, result, span);
    }

    /// A program that reads bytes must read its numbers through the same buffer.
    pub(super) fn unify_input(&mut self) {
        let reads_bytes = !self.linked.functions.is_empty()
            && self.linked.functions.contains_key(&library_function("getch"));
        let is_read = |quad: &Quad| quad.op == Op::Read;
        if reads_bytes && self.functions.iter().flat_map(|it| &it.quads).any(is_read) {
            let reader = self.link(Operand::Function(library_function("getint_line")));
            for quad in
                self.functions.iter_mut().flat_map(|it| &mut it.quads).filter(|it| is_read(it))
            {
                *quad = Quad::new(Op::Call, reader, Operand::Int(0), quad.result, quad.span);
            }
        }
    }

    /// An operand of the library, as one of the program.
    fn link(&mut self, operand: Operand) -> Operand {
        match operand {
            Operand::Global(id) => {
                Operand::Global(*self.linked.globals.entry(id).or_insert_with(|| {
                    self.globals.push(LIBRARY.globals[id.index()].clone());
                    GlobalId::new(self.globals.len() - 1)
                }))
            }
            Operand::Function(id) if let Some(&own) = self.linked.functions.get(&id) => {
                Operand::Function(own)
            }
            // None of them is recursive.
            Operand::Function(id) => {
                let mut function = LIBRARY[id].clone();
                for operand in function.quads.iter_mut().flat_map(Quad::operands_mut) {
                    *operand = self.link(*operand);
                }
                self.linked.functions.insert(id, FunctionId::new(self.functions.len()));
                self.functions.push(function);
                self.link(operand)
            }
            _ => operand,
        }
    }
}

fn library_function(name: &str) -> FunctionId {
    LIBRARY.function_ids().find(|&id| *LIBRARY[id].name == *name).expect("the library has it")
}
