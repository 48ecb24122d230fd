//! Writing one function, with a comment wherever the source line changes.

use c0artifacts::quads::{Function, FunctionId, Shape};

use super::Emitter;
use super::branches::far_branches;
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
        self.emitter.out.start_stretch(None);
        if self.emitter.context.returns(self.id) {
            let Emitter { out, labels, .. } = self.emitter;
            out.str("\n# function ").commented(&self.function.name).str("\n");
            out.str(&labels.functions[self.id.index()]).str(":\n");
        }
        self.list_variables(homes);
        self.comment_on(self.function.span.line);
        let mut far =
            far_branches(self.code).into_iter().zip(self.code.label_count as i32..).peekable();
        for (position, inst) in self.code.insts.iter().enumerate() {
            if inst.quad != self.quad {
                self.move_to(inst);
            }
            match far.next_if(|&(far, _)| far == position) {
                Some((_, near)) => self.far_branch(inst, near),
                None => self.inst(inst),
            }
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
                Place::Register(register) => out.line(|line| line.register(register)),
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
        let origin = span.map(|span| Origin { function: self.id, quad: position, span });
        self.emitter.out.start_stretch(origin);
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

    fn far_branch(&mut self, branch: &Inst, near: i32) {
        let op = branch.op.inverted().expect("it is a conditional branch");
        for inst in [
            Inst { op, imm: near, ..*branch },
            Inst::bare(Opcode::Jump, branch.imm),
            Inst::bare(Opcode::Label, near),
        ] {
            self.inst(&inst);
        }
    }

    fn inst(&mut self, inst: &Inst) {
        let (Inst { op, dst, a, b, imm, .. }, function) = (*inst, self.id.0);
        self.emitter.out.line(|start| match op.format() {
            Format::Registers => start.opcode(op).listed(dst).listed(a).register(b),
            Format::Immediate => start.opcode(op).listed(dst).listed(a).number(imm),
            Format::Unary => start.opcode(op).listed(dst).register(a),
            Format::ToFloating => start.opcode(op).listed(a).register(dst),
            Format::Constant if imm != 0 && imm as u16 == 0 => {
                start.then(b"\tlui ").listed(dst).number((imm as u32 >> 16) as i32)
            }
            Format::Constant => start.opcode(op).listed(dst).number(imm),
            Format::Load => start.opcode(op).listed(dst).address(imm, a),
            Format::Store => start.opcode(op).listed(b).address(imm, a),
            Format::Pair => start.opcode(op).listed(a).register(b),
            Format::Destination => start.opcode(op).register(dst),
            Format::Source => start.opcode(op).register(a),
            Format::BranchPair => start.opcode(op).listed(a).listed(b).label(function, imm),
            Format::BranchSign => start.opcode(op).listed(a).label(function, imm),
            Format::Target => start.opcode(op).label(function, imm),
            Format::Special => match op {
                Opcode::Label => start.label(function, imm).then(b":"),
                Opcode::Syscall | Opcode::Halt => start.then(b"\tsyscall"),
                Opcode::Nop => start.then(b"\tnop"),
                Opcode::Call | Opcode::TailCall => start.opcode(op),
                Opcode::FunctionAddress => start.opcode(op).listed(dst),
                Opcode::TableAddress => start.opcode(op).listed(dst).label(function, imm),
                _ => unreachable!("{op:?} does not outlast allocation"),
            },
        });
        match op {
            Opcode::Call | Opcode::TailCall => self.name(self.code.transfers[inst.index()].target),
            Opcode::FunctionAddress => {
                self.name(Some(Target::Function(FunctionId::new(inst.index()))))
            }
            _ if a == Reg::GP => self.name_datum(imm),
            _ => {}
        }
        self.emitter.out.str("\n");
    }

    fn name(&mut self, target: Option<Target>) {
        self.emitter.out.str(match target.expect("a direct call has a target") {
            Target::Function(id) => &self.emitter.labels.functions[id.index()],
            Target::Routine(routine) => routine.label(),
        });
    }

    /// Says in a comment what lies at an offset from `$gp`.
    fn name_datum(&mut self, offset: i32) {
        let Emitter { context, out, labels, .. } = self.emitter;
        if let Some(position) = context.memory.find(GLOBAL_POINTER + offset).filter(|_| offset != 0)
        {
            out.str("\t# ").str(&labels.data[position]);
        }
    }
}
