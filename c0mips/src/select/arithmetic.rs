//! Integer arithmetic.

use c0artifacts::quads::{Op, Operand, Quad, Type};
use c0core::rewrite;

use super::Selector;
use crate::machine::Opcode::{self, *};
use crate::machine::{Inst, Reg, fits_signed, fits_unsigned};

/// How many quadruples ahead to look for a use of the other half of a product or a division.
const PARTNER_WINDOW: usize = 24;

impl Selector<'_> {
    pub(super) fn arithmetic(&mut self, quad: &Quad, dst: Reg) {
        let ty = self.code.type_of(dst);
        if ty != Type::Int {
            return self.floating_arithmetic(quad, dst, ty);
        }
        if let Some(early) = self.computed_early.iter().position(|&(at, _)| at == self.position) {
            let (_, value) = self.computed_early.swap_remove(early);
            return self.copy(dst, value);
        }
        let Quad { a, b, .. } = *quad;
        match quad.op {
            Op::Add => self.commutative(dst, a, b, (Addu, Addiu), fits_signed),
            Op::And => self.commutative(dst, a, b, (And, Andi), fits_unsigned),
            Op::Or => self.commutative(dst, a, b, (Or, Ori), fits_unsigned),
            Op::Xor => self.commutative(dst, a, b, (Xor, Xori), fits_unsigned),
            Op::ToChar => self.commutative(dst, a, Operand::Int(0xff), (And, Andi), fits_unsigned),
            Op::Subtract => match b {
                Operand::Int(value) if fits_signed(-i64::from(value)) => {
                    self.binary_immediate(Addiu, dst, a, -value);
                }
                _ => self.binary(Subu, dst, a, b),
            },
            Op::Negate => self.binary(Subu, dst, Operand::Int(0), a),
            Op::ShiftLeft => self.shift(dst, a, b, (Sllv, Sll)),
            Op::ShiftRight => self.shift(dst, a, b, (Srav, Sra)),
            Op::ShiftRightUnsigned => self.shift(dst, a, b, (Srlv, Srl)),
            Op::Multiply => self.multiply(quad, dst),
            _ => self.through_hi_and_lo(quad, dst),
        }
    }

    pub(super) fn binary(&mut self, op: Opcode, dst: Reg, a: Operand, b: Operand) {
        let (a, b) = (self.value(a), self.value(b));
        self.push(Inst::registers(op, dst, a, b));
    }

    pub(super) fn binary_immediate(&mut self, op: Opcode, dst: Reg, a: Operand, imm: i32) {
        let a = self.value(a);
        self.push(Inst::immediate(op, dst, a, imm));
    }

    fn commutative(
        &mut self,
        dst: Reg,
        a: Operand,
        b: Operand,
        (with_register, with_immediate): (Opcode, Opcode),
        fits: impl Fn(i32) -> bool,
    ) {
        match (a, b) {
            (other, Operand::Int(value)) | (Operand::Int(value), other) if fits(value) => {
                self.binary_immediate(with_immediate, dst, other, value);
            }
            _ => self.binary(with_register, dst, a, b),
        }
    }

    fn shift(&mut self, dst: Reg, a: Operand, b: Operand, (variable, fixed): (Opcode, Opcode)) {
        match b {
            Operand::Int(amount) => self.binary_immediate(fixed, dst, a, amount & 31),
            _ => self.binary(variable, dst, a, b),
        }
    }

    fn multiply(&mut self, quad: &Quad, dst: Reg) {
        match (quad.a, quad.b) {
            (other, Operand::Int(factor)) | (Operand::Int(factor), other)
                if factor.count_ones() == 1 =>
            {
                rewrite!("product by 2^n");
                self.binary_immediate(Sll, dst, other, factor.trailing_zeros() as i32);
            }
            _ if self.find_partner(quad, Op::MultiplyHigh).is_some() => {
                self.through_hi_and_lo(quad, dst);
            }
            (a, b) => self.binary(Mul, dst, a, b),
        }
    }

    /// One instruction gives both a quotient and a remainder, or both halves of a product.
    fn through_hi_and_lo(&mut self, quad: &Quad, dst: Reg) {
        let (op, wanted, partner_op) = match quad.op {
            Op::Divide => (Div, Mflo, Some(Op::Remainder)),
            Op::Remainder => (Div, Mfhi, Some(Op::Divide)),
            Op::PlainDivide => (Div, Mflo, Some(Op::PlainRemainder)),
            Op::PlainRemainder => (Div, Mfhi, Some(Op::PlainDivide)),
            Op::Multiply => (Mult, Mflo, Some(Op::MultiplyHigh)),
            Op::MultiplyHigh => (Mult, Mfhi, Some(Op::Multiply)),
            _ => (Multu, Mfhi, None),
        };
        let other = if wanted == Mflo { Mfhi } else { Mflo };
        let partner = partner_op.and_then(|partner_op| self.find_partner(quad, partner_op));
        let (a, b) = (self.value(quad.a), self.value(quad.b));
        if matches!(quad.op, Op::Divide | Op::Remainder) && may_overflow(quad) {
            // Asked for the lowest integer over -1, SPIM leaves hi and lo as they were.
            if wanted == Mflo || partner.is_some() {
                self.push(Inst::unary(Mtlo, Reg::ZERO, a));
            }
            if wanted == Mfhi || partner.is_some() {
                self.push(Inst::unary(Mthi, Reg::ZERO, Reg::ZERO));
            }
        }
        self.push(Inst::registers(op, Reg::ZERO, a, b));
        self.push(Inst::unary(wanted, dst, Reg::ZERO));
        if let Some(position) = partner {
            rewrite!("both halves at once");
            let value = self.with_registers(other, Reg::ZERO, Reg::ZERO);
            self.computed_early.push((position, value));
        }
    }

    /// The position of a quadruple soon after this one that applies `op` to the same values.
    fn find_partner(&self, quad: &Quad, op: Op) -> Option<u32> {
        let changes_operand = |other: &Quad| other.result == quad.a || other.result == quad.b;
        if !self.context.optimised || changes_operand(quad) {
            return None;
        }
        let later = self.function.quads[self.position as usize + 1..].iter();
        for (position, other) in (self.position + 1..).zip(later).take(PARTNER_WINDOW) {
            if (other.op, other.a, other.b) == (op, quad.a, quad.b) {
                let is_taken = self.computed_early.iter().any(|&(at, _)| at == position);
                return (!is_taken).then_some(position);
            }
            if changes_operand(other) || matches!(other.op, Op::Label | Op::Call) {
                break;
            }
        }
        None
    }
}

fn may_overflow(division: &Quad) -> bool {
    let may_be = |operand, value| !matches!(operand, Operand::Int(other) if other != value);
    may_be(division.a, i32::MIN) && may_be(division.b, -1)
}
