//! Writing one function, with a comment wherever the source line changes.

use c0ir::quads::{Function, FunctionId, Shape};

use super::Emitter;
use crate::Origin;
use crate::convention::Place;
use crate::machine::{Code, Format, Inst, NO_QUAD, Opcode, Reg, Target};
use crate::memory::GLOBAL_POINTER;

const VARIABLES_PER_LINE: usize = 8;

pub struct FunctionWriter<'a, 'b> {
    emitter: &'a mut Emitter<'b>,
    id: FunctionId,
    function: &'b Function,
    code: &'a Code,
    /// The quadruple and the source line of the last instruction.
    quad: u32,
    line: u32,
}

impl<'a, 'b> FunctionWriter<'a, 'b> {
    pub fn new(emitter: &'a mut Emitter<'b>, id: FunctionId, code: &'a Code) -> Self {
        let function = &emitter.context.program[id];
        FunctionWriter { emitter, id, function, code, quad: NO_QUAD, line: 0 }
    }

    pub fn write(mut self, homes: &[Place]) {
        self.emitter.start_stretch(None);
        if self.emitter.context.returns(self.id) {
            let Emitter { out, labels, .. } = self.emitter;
            out.str("\n# function ").commented(&self.function.name).str("\n");
            out.str(&labels.functions[self.id.index()]).str(":\n");
        }
        self.list_variables(homes);
        self.comment_on(self.function.span.line);
        for inst in &self.code.insts {
            if inst.quad != self.quad {
                self.move_to(inst);
            }
            self.inst(inst);
        }
    }

    fn list_variables(&mut self, homes: &[Place]) {
        let out = &mut self.emitter.out;
        let mut listed = 0;
        for (local, &home) in self.function.locals.iter().zip(homes) {
            let Some(name) = local.name else { continue };
            if home == Place::Register(Reg::ZERO) || matches!(local.shape, Shape::Array(..)) {
                continue;
            }
            out.str(match listed {
                0 => "\t# in ",
                _ if listed % VARIABLES_PER_LINE == 0 => "\n\t# in ",
                _ => ", ",
            });
            match home {
                Place::Register(register) => out.register(register),
                Place::Stack(depth) => out.number(self.code.frame.slot_offset(depth)).str("($sp)"),
            };
            out.str(": ").commented(&name);
            listed += 1;
        }
        out.str(if listed > 0 { "\n" } else { "" });
    }

    fn move_to(&mut self, inst: &Inst) {
        let position = inst.quad as usize;
        let span = self.function.quads.get(position).map(|quad| quad.span);
        self.emitter.start_stretch(span.map(|span| Origin {
            function: self.id,
            quad: position,
            span,
        }));
        self.quad = inst.quad;
        if let Some(span) = span.filter(|_| inst.op != Opcode::Label) {
            self.comment_on(span.line);
        }
    }

    fn comment_on(&mut self, line: u32) {
        if line != self.line && line != 0 {
            self.line = line;
            let out = self.emitter.out.str("# ").str(itoa::Buffer::new().format(line)).str(":");
            if let Some(text) = self.emitter.source.line(line).filter(|text| !text.is_empty()) {
                out.str(" ").commented(text);
            }
            out.str("\n");
        }
    }

    fn inst(&mut self, inst: &Inst) {
        let Inst { op, dst, a, b, imm, .. } = *inst;
        let label = (self.emitter.label_count as i32).wrapping_add(imm);
        let out = &mut self.emitter.out;
        match op.format() {
            Format::Registers => out.opcode(op).listed(dst).listed(a).register(b),
            Format::Immediate => out.opcode(op).listed(dst).listed(a).number(imm),
            Format::Unary => out.opcode(op).listed(dst).register(a),
            Format::ToFloating => out.opcode(op).listed(a).register(dst),
            Format::Constant if imm != 0 && imm as u16 == 0 => {
                out.str("\tlui ").listed(dst).number((imm as u32 >> 16) as i32)
            }
            Format::Constant => out.opcode(op).listed(dst).number(imm),
            Format::Load => out.opcode(op).listed(dst).number(imm).str("(").register(a).str(")"),
            Format::Store => out.opcode(op).listed(b).number(imm).str("(").register(a).str(")"),
            Format::Pair => out.opcode(op).listed(a).register(b),
            Format::Destination => out.opcode(op).register(dst),
            Format::Source => out.opcode(op).register(a),
            Format::BranchPair => out.opcode(op).listed(a).listed(b).str("L").number(label),
            Format::BranchSign => out.opcode(op).listed(a).str("L").number(label),
            Format::Target => out.opcode(op).str("L").number(label),
            Format::Special => return self.special(inst),
        };
        if a == Reg::GP {
            self.name_datum(imm);
        }
        self.emitter.out.str("\n");
    }

    /// Says in a comment what lies at an offset from `$gp`.
    fn name_datum(&mut self, offset: i32) {
        let Emitter { context, out, labels, .. } = self.emitter;
        if let Some(position) = context.memory.find(GLOBAL_POINTER + offset).filter(|_| offset != 0)
        {
            out.str("\t# ").str(&labels.data[position]);
        }
    }

    fn special(&mut self, inst: &Inst) {
        let Inst { op, dst, imm, .. } = *inst;

        let Emitter { out, labels, label_count, .. } = self.emitter;
        match op {
            Opcode::Label => out.str("L").number(*label_count as i32 + imm).str(":"),
            Opcode::Syscall | Opcode::Halt => out.str("\tsyscall"),
            Opcode::Call | Opcode::TailCall => {
                out.opcode(op).str(match self.code.transfers[inst.index()].target {
                    Some(Target::Function(id)) => &labels.functions[id.index()],
                    Some(Target::Routine(routine)) => routine.label(),
                    None => unreachable!("a direct call has a target"),
                })
            }
            Opcode::FunctionAddress => {
                out.opcode(op).listed(dst).str(&labels.functions[inst.index()])
            }
            Opcode::TableAddress => {
                out.opcode(op).listed(dst).str("L").number(*label_count as i32 + imm)
            }
            Opcode::Nop => out.str("\tnop"),
            _ => unreachable!("{op:?} does not outlast allocation"),
        }
        .str("\n");
    }
}
