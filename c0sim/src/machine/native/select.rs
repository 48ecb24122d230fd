//! The x86-64 instructions for each MIPS instruction.
//!
//! A helper emits what a family of instructions shares, and a closure what differs. In a closure,
//! `e` is the emitter, `x` is the host register with the value, and `at` points to a region.

use dynasmrt::x64::Rq::{self, RAX, RCX};
use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};

use super::emitter::{Emitter, Transfer, home};
use crate::instruction::{Instruction, Op};
use crate::register::{HI, LO, Register, ZERO};

impl Emitter {
    pub fn select(&mut self, it: Instruction) {
        let Instruction { op, dest, left, right, immediate } = it;
        let constant = immediate.cast_signed();
        match op {
            Op::Add => self.trapping(it, |e| asm!(e; add eax, mips(right))),
            Op::Sub => self.trapping(it, |e| asm!(e; sub eax, mips(right))),
            Op::Addi => self.trapping(it, |e| asm!(e; add eax, constant)),
            Op::Addu if left == ZERO => self.copy(dest, right),
            Op::Addu => self.compute(it, |e, x| asm!(e; add Rd(x), mips(right))),
            Op::Subu => self.compute(it, |e, x| asm!(e; sub Rd(x), mips(right))),
            Op::And => self.compute(it, |e, x| asm!(e; and Rd(x), mips(right))),
            Op::Or => self.compute(it, |e, x| asm!(e; or Rd(x), mips(right))),
            Op::Xor => self.compute(it, |e, x| asm!(e; xor Rd(x), mips(right))),
            Op::Nor => self.compute(it, |e, x| asm!(e; or Rd(x), mips(right); not Rd(x))),
            Op::Addiu | Op::Ori if left == ZERO => asm!(self; mov mips(dest), constant),
            Op::Addiu => {
                let host = self.host(dest).unwrap_or(RAX);
                self.sum(host, left, immediate);
                self.write(dest, host);
            }
            Op::Andi => self.compute(it, |e, x| asm!(e; and Rd(x), constant)),
            Op::Ori => self.compute(it, |e, x| asm!(e; or Rd(x), constant)),
            Op::Xori => self.compute(it, |e, x| asm!(e; xor Rd(x), constant)),
            Op::Sll => self.compute(it, |e, x| asm!(e; shl Rd(x), constant as i8)),
            Op::Srl => self.compute(it, |e, x| asm!(e; shr Rd(x), constant as i8)),
            Op::Sra => self.compute(it, |e, x| asm!(e; sar Rd(x), constant as i8)),
            Op::Sllv => self.compute(it, |e, x| asm!(e; mov ecx, mips(right); shl Rd(x), cl)),
            Op::Srlv => self.compute(it, |e, x| asm!(e; mov ecx, mips(right); shr Rd(x), cl)),
            Op::Srav => self.compute(it, |e, x| asm!(e; mov ecx, mips(right); sar Rd(x), cl)),
            Op::Slt | Op::Slti => self.set_if(it, |e| asm!(e; setl al)),
            Op::Sltu | Op::Sltiu => self.set_if(it, |e| asm!(e; setb al)),
            Op::Move => self.copy(dest, left),
            Op::Movn => self.move_if(it, |e, x| asm!(e; cmovne Rd(x), mips(left))),
            Op::Movz => self.move_if(it, |e, x| asm!(e; cmove Rd(x), mips(left))),
            Op::Mul | Op::Mult | Op::Madd | Op::Msub => {
                asm!(self; movsxd rax, mips(left); movsxd rcx, mips(right));
                self.multiply(it);
            }
            Op::Multu | Op::Maddu | Op::Msubu => {
                asm!(self; mov eax, mips(left); mov ecx, mips(right));
                self.multiply(it);
            }
            Op::Div => self.divide(it, |e| asm!(e; cdq; idiv ecx)),
            Op::Divu => self.divide(it, |e| asm!(e; xor edx, edx; div ecx)),

            Op::Lb => self.fetch(it, 1, |e, x, at| asm!(e; movsx Rd(x), BYTE [Rq(at) + rax])),
            Op::Lbu => self.fetch(it, 1, |e, x, at| asm!(e; movzx Rd(x), BYTE [Rq(at) + rax])),
            Op::Lh => self.fetch(it, 2, |e, x, at| asm!(e; movsx Rd(x), WORD [Rq(at) + rax * 2])),
            Op::Lhu => self.fetch(it, 2, |e, x, at| asm!(e; movzx Rd(x), WORD [Rq(at) + rax * 2])),
            Op::Lw => self.fetch(it, 4, |e, x, at| asm!(e; mov Rd(x), [Rq(at) + rax * 4])),
            Op::Sb => self.store(it, 1, |e, x, at| asm!(e; mov [Rq(at) + rax], Rb(x))),
            Op::Sh => self.store(it, 2, |e, x, at| asm!(e; mov [Rq(at) + rax * 2], Rw(x))),
            Op::Sw => self.store(it, 4, |e, x, at| asm!(e; mov [Rq(at) + rax * 4], Rd(x))),
            Op::Ldc1 => {
                self.access(it, 8, RCX, |e, x, at| asm!(e; mov Rq(x), [Rq(at) + rax * 8]));
                asm!(self; mov [file + home(dest)], rcx);
            }
            Op::Sdc1 => {
                asm!(self; mov rcx, [file + home(right)]);
                self.access(it, 8, RCX, |e, x, at| asm!(e; mov [Rq(at) + rax * 8], Rq(x)));
            }

            Op::Beq => self.branch(it, |e, next| asm!(e; jne =>next)),
            Op::Bne => self.branch(it, |e, next| asm!(e; je =>next)),
            Op::Blez => self.branch(it, |e, next| asm!(e; jg =>next)),
            Op::Bgtz => self.branch(it, |e, next| asm!(e; jle =>next)),
            Op::Bltz | Op::Bltzal => self.branch(it, |e, next| asm!(e; jge =>next)),
            Op::Bgez | Op::Bgezal => self.branch(it, |e, next| asm!(e; jl =>next)),
            Op::Jump => self.jump(it),
            Op::JumpRegister => self.jump_to_register(it),

            Op::Single(op) => self.single(op, it),
            Op::Double(op) => self.double(op, it),
            // Clearing `xmm0` first spares the host from waiting for its old value.
            Op::WordToSingle => {
                asm!(self; xorps xmm0, xmm0; cvtsi2ss xmm0, mips(left));
                self.write_single(dest);
            }
            Op::WordToDouble => {
                asm!(self; xorps xmm0, xmm0; cvtsi2sd xmm0, mips(left));
                self.write_double(dest);
            }
            Op::MoveDouble => {
                asm!(self; mov rax, [file + home(left)]; mov [file + home(dest)], rax);
            }
            _ => asm!(self; jmp ->interpreter),
        }
    }

    fn copy(&mut self, dest: Register, source: Register) {
        let host = self.read(source, self.host(dest).unwrap_or(RAX));
        self.write(dest, host);
    }

    /// `operation` gets a host register that holds `left`, and leaves the result there.
    fn compute(&mut self, it: Instruction, operation: impl Fn(&mut Self, Rq)) {
        let host = self.host(it.dest).filter(|_| it.dest != it.right).unwrap_or(RAX);
        self.load(host, it.left);
        operation(self, host);
        self.write(it.dest, host);
    }

    /// Works in `eax`, so that an overflow changes nothing.
    fn trapping(&mut self, it: Instruction, operation: impl Fn(&mut Self)) {
        self.load(RAX, it.left);
        operation(self);
        asm!(self; jo ->interpreter);
        self.write(it.dest, RAX);
    }

    /// Compares `left` with `right`, or with `constant` if `right` is `$zero`.
    fn compare(&mut self, left: Register, right: Register, constant: u32) {
        if right == ZERO {
            asm!(self; cmp mips(left), constant.cast_signed());
        } else {
            let host = self.read(left, RAX);
            asm!(self; cmp Rd(host), mips(right));
        }
    }

    fn set_if(&mut self, it: Instruction, set: impl Fn(&mut Self)) {
        self.compare(it.left, it.right, it.immediate);
        set(self);
        asm!(self; movzx eax, al);
        self.write(it.dest, RAX);
    }

    fn move_if(&mut self, it: Instruction, conditional_move: impl Fn(&mut Self, Rq)) {
        let host = self.read(it.dest, RAX);
        asm!(self; cmp mips(it.right), 0);
        conditional_move(self, host);
        self.write(it.dest, host);
    }

    /// `skip` goes on to the next instruction if the branch is not taken.
    fn branch(&mut self, it: Instruction, skip: impl Fn(&mut Self, DynamicLabel)) {
        self.compare(it.left, it.right, 0);
        skip(self, self.next());
        self.jump(it);
    }

    /// Multiplies `rax` by `rcx`. `hi` follows `lo`, so one store sets both.
    fn multiply(&mut self, it: Instruction) {
        asm!(self; imul rax, rcx);
        match it.op {
            Op::Madd | Op::Maddu => asm!(self; add rax, [file + home(LO)]),
            Op::Msub | Op::Msubu => asm!(self; neg rax; add rax, [file + home(LO)]),
            _ => {}
        }
        asm!(self; mov [file + home(LO)], rax);
        self.write(it.dest, RAX);
    }

    fn divide(&mut self, it: Instruction, eax_by_ecx: impl Fn(&mut Self)) {
        // The host would trap on a divisor of 0, and might on -1.
        asm!(self; mov ecx, mips(it.right); lea eax, [rcx + 1]; cmp eax, 1; jbe ->interpreter);
        self.load(RAX, it.left);
        eax_by_ecx(self);
        asm!(self; mov [file + home(LO)], eax; mov [file + home(HI)], edx);
    }

    fn fetch(&mut self, it: Instruction, bytes: u32, transfer: Transfer) {
        let host = self.host(it.dest).unwrap_or(RCX);
        self.access(it, bytes, host, transfer);
        self.write(it.dest, host);
    }

    fn store(&mut self, it: Instruction, bytes: u32, transfer: Transfer) {
        let host = self.read(it.right, RCX);
        self.access(it, bytes, host, transfer);
    }
}
