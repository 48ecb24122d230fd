//! The x86-64 instructions for floating point. Its registers are never pinned.

use dynasmrt::{DynasmApi, DynasmLabelApi};

use super::emitter::{Emitter, home};
use crate::instruction::FloatOp::{self, *};
use crate::instruction::Instruction;
use crate::register::Register;

impl Emitter {
    pub fn single(&mut self, op: FloatOp, Instruction { dest, left, right, .. }: Instruction) {
        asm!(self; movss xmm0, [file + home(left)]);
        match op {
            Add => asm!(self; addss xmm0, [file + home(right)]),
            Sub => asm!(self; subss xmm0, [file + home(right)]),
            Mul => asm!(self; mulss xmm0, [file + home(right)]),
            Div => asm!(self; divss xmm0, [file + home(right)]),
            Sqrt => asm!(self; sqrtss xmm0, xmm0),
            Convert => asm!(self; cvtss2sd xmm0, xmm0),
            Equal | Less | LessOrEqual => asm!(self; ucomiss xmm0, [file + home(right)]),
            ToWord | Trunc => asm!(self; cvttss2si eax, xmm0),
            Abs | Neg | Floor | Ceil | Round => return asm!(self; jmp ->interpreter),
        }
        self.write_result(op, dest, op == Convert);
    }

    pub fn double(&mut self, op: FloatOp, Instruction { dest, left, right, .. }: Instruction) {
        asm!(self; movsd xmm0, [file + home(left)]);
        match op {
            Add => asm!(self; addsd xmm0, [file + home(right)]),
            Sub => asm!(self; subsd xmm0, [file + home(right)]),
            Mul => asm!(self; mulsd xmm0, [file + home(right)]),
            Div => asm!(self; divsd xmm0, [file + home(right)]),
            Sqrt => asm!(self; sqrtsd xmm0, xmm0),
            Convert => asm!(self; cvtsd2ss xmm0, xmm0),
            Equal | Less | LessOrEqual => asm!(self; ucomisd xmm0, [file + home(right)]),
            ToWord | Trunc => asm!(self; cvttsd2si eax, xmm0),
            Abs | Neg | Floor | Ceil | Round => return asm!(self; jmp ->interpreter),
        }
        self.write_result(op, dest, op != Convert);
    }

    /// Takes what `op` has left in the flags, `eax` or `xmm0`.
    fn write_result(&mut self, op: FloatOp, dest: Register, is_double: bool) {
        match op {
            Equal => asm!(self; jp ->interpreter; sete al; movzx eax, al),
            Less => asm!(self; jp ->interpreter; setb al; movzx eax, al),
            LessOrEqual => asm!(self; jp ->interpreter; setbe al; movzx eax, al),
            // The host gives the least word for whatever does not fit.
            ToWord | Trunc => asm!(self; cmp eax, i32::MIN; je ->interpreter),
            _ if is_double => return self.write_double(dest),
            _ => return self.write_single(dest),
        }
        asm!(self; mov [file + home(dest)], eax);
    }

    /// A NaN is left to the interpreter, which gives it MARS's bits.
    pub fn write_single(&mut self, dest: Register) {
        asm!(self; ucomiss xmm0, xmm0; jp ->interpreter; movss [file + home(dest)], xmm0);
    }

    pub fn write_double(&mut self, dest: Register) {
        asm!(self; ucomisd xmm0, xmm0; jp ->interpreter; movsd [file + home(dest)], xmm0);
    }
}
