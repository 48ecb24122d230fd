//! Comparisons, as values and as branches, and conditional copies.

use c0artifacts::quads::{Comparison, Op, Operand, Quad, Type};
use c0core::rewrite;

use super::{Selector, label};
use crate::machine::Opcode::{self, *};
use crate::machine::{Inst, Reg, fits_signed, fits_unsigned};

/// A comparison with its constant, if it has one, on the right.
#[derive(Clone, Copy)]
pub struct Test {
    pub comparison: Comparison,
    pub left: Operand,
    pub right: Operand,
    unsigned: bool,
}

impl Test {
    fn of(quad: &Quad) -> Test {
        let (comparison, unsigned) = match quad.op {
            Op::Below | Op::JumpBelow => (Comparison::Less, true),
            Op::JumpNotBelow => (Comparison::GreaterEqual, true),
            op => (op.jump_comparison().or(op.comparison()).expect("it compares"), false),
        };
        let test = Test { comparison, left: quad.a, right: quad.b, unsigned };
        if quad.a.is_number() { test.swapped() } else { test }
    }

    pub fn swapped(self) -> Test {
        Test { comparison: self.comparison.swapped(), left: self.right, right: self.left, ..self }
    }

    /// The branch that makes this test by the sign of `left` alone.
    fn sign_branch(self) -> Option<Opcode> {
        use Comparison::*;
        let (Operand::Int(bound), false) = (self.right, self.unsigned) else { return None };
        match (self.comparison, bound) {
            (Less, 0) | (LessEqual, -1) => Some(Bltz),
            (LessEqual, 0) | (Less, 1) => Some(Blez),
            (Greater, 0) | (GreaterEqual, 1) => Some(Bgtz),
            (GreaterEqual, 0) | (Greater, -1) => Some(Bgez),
            _ => None,
        }
    }

    /// The same test against the next constant up or down, with `<=` and `<` exchanged and with
    /// `>=` and `>` exchanged. There is none at the end of the range.
    fn nudged(self) -> Option<Test> {
        use Comparison::*;
        let Operand::Int(bound) = self.right else { return None };
        let (comparison, step) = match self.comparison {
            Less => (LessEqual, -1),
            LessEqual => (Less, 1),
            Greater => (GreaterEqual, 1),
            _ => (Greater, -1),
        };
        let bound = match self.unsigned {
            true => (bound as u32).checked_add_signed(step)? as i32,
            false => bound.checked_add(step)?,
        };
        Some(Test { comparison, right: Operand::Int(bound), ..self })
    }

    /// Whether `slti` can make this test or its opposite.
    fn suits_immediate(self) -> bool {
        matches!(self.comparison, Comparison::Less | Comparison::GreaterEqual)
            && matches!(self.right, Operand::Int(bound) if fits_signed(bound))
    }

    /// Whether the machine, which has only `<`, must make the opposite test.
    fn needs_negation(self) -> bool {
        matches!(self.comparison, Comparison::LessEqual | Comparison::GreaterEqual)
    }
}

impl Selector<'_> {
    pub(super) fn branch(&mut self, quad: &Quad) {
        let test = Test::of(quad);
        let (op, a, b) = if self.type_of(test.left) != Type::Int {
            (if self.set_flag(test) { Bc1t } else { Bc1f }, Reg::ZERO, Reg::ZERO)
        } else if let Comparison::Equal | Comparison::NotEqual = test.comparison {
            let op = if test.comparison == Comparison::Equal { Beq } else { Bne };
            (op, self.value(test.left), self.value(test.right))
        } else if let Some(op) = test.sign_branch() {
            rewrite!("branch on the sign");
            (op, self.value(test.left), Reg::ZERO)
        } else {
            let test = test.nudged().filter(|nudged| nudged.suits_immediate()).unwrap_or(test);
            let less = self.code.new_register(Type::Int);
            self.set_less(test, less);
            (if test.needs_negation() { Beq } else { Bne }, less, Reg::ZERO)
        };
        self.push(Inst::new(op, Reg::ZERO, a, b, label(quad)));
    }

    pub(super) fn compare(&mut self, quad: &Quad, dst: Reg) {
        let test = Test::of(quad);
        if self.type_of(test.left) != Type::Int {
            let clear = if self.set_flag(test) { Movf } else { Movt };
            self.push(Inst::offset(dst, Reg::ZERO, 1));
            return self.push(Inst::unary(clear, dst, Reg::ZERO));
        }
        if let Comparison::Equal | Comparison::NotEqual = test.comparison {
            let difference = self.difference(test);
            return self.push(match test.comparison {
                Comparison::Equal => Inst::immediate(Sltiu, dst, difference, 1),
                _ => Inst::registers(Sltu, dst, Reg::ZERO, difference),
            });
        }
        match if test.needs_negation() { test.nudged() } else { Some(test) } {
            Some(test) => self.set_less(test, dst),
            None => {
                rewrite!("opposite test");
                let opposite = self.code.new_register(Type::Int);
                self.set_less(test, opposite);
                self.push(Inst::immediate(Xori, dst, opposite, 1));
            }
        }
    }

    /// Sets `dst` to whether an ordering holds, or to the opposite if it needs negation.
    fn set_less(&mut self, test: Test, dst: Reg) {
        let (with_register, with_immediate) =
            if test.unsigned { (Sltu, Sltiu) } else { (Slt, Slti) };
        match (test.comparison, test.right) {
            (_, Operand::Int(bound)) if test.suits_immediate() => {
                self.binary_immediate(with_immediate, dst, test.left, bound);
            }
            (Comparison::Less | Comparison::GreaterEqual, _) => {
                self.binary(with_register, dst, test.left, test.right);
            }
            _ => self.binary(with_register, dst, test.right, test.left),
        }
    }

    /// A register that is 0 exactly if the two sides are equal.
    fn difference(&mut self, test: Test) -> Reg {
        let left = self.value(test.left);
        match test.right {
            Operand::Int(0) => left,
            Operand::Int(value) if fits_unsigned(value) => self.with_immediate(Xori, left, value),
            Operand::Int(value) if fits_signed(-i64::from(value)) => {
                self.with_immediate(Addiu, left, -value)
            }
            right => {
                let right = self.value(right);
                self.with_registers(Xor, left, right)
            }
        }
    }

    pub(super) fn copy_conditionally(&mut self, quad: &Quad, dst: Reg) {
        let (copy, skip) = if quad.op == Op::CopyIf { (Movn, Beq) } else { (Movz, Bne) };
        if self.code.type_of(dst) == Type::Int {
            return self.binary(copy, dst, quad.a, quad.b);
        }
        let done = self.code.new_label();
        self.binary_immediate(skip, Reg::ZERO, quad.b, done);
        self.value_into(dst, quad.a);
        self.push(Inst::bare(Label, done));
    }
}
