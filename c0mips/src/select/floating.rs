//! Floating arithmetic, conversions and comparisons.

use c0artifacts::quads::{Comparison, Op, Operand, Quad, Type};

use super::Selector;
use super::compare::Test;
use crate::machine::Opcode::*;
use crate::machine::{Inst, Reg};

impl Selector<'_> {
    pub(super) fn floating_arithmetic(&mut self, quad: &Quad, dst: Reg, ty: Type) {
        let (single, double) = match quad.op {
            Op::Add => (AddS, AddD),
            Op::Subtract => (SubS, SubD),
            Op::Multiply => (MulS, MulD),
            Op::Divide => (DivS, DivD),
            _ => (NegS, NegD),
        };
        let op = if ty == Type::Float { single } else { double };
        match quad.op {
            Op::Negate => self.binary_immediate(op, dst, quad.a, 0),
            _ => self.binary(op, dst, quad.a, quad.b),
        }
    }

    pub(super) fn convert(&mut self, operand: Operand, dst: Reg) {
        let (from, to) = (self.type_of(operand), self.code.type_of(dst));
        let source = self.value(operand);
        if from != Type::Int && to != Type::Int {
            let op = if to == Type::Float { CvtSD } else { CvtDS };
            return self.push(Inst::unary(op, dst, source));
        }
        // The integer passes through a floating register.
        let word = self.code.new_register(Type::Float);
        let (first, second) = match (from, to) {
            (Type::Int, Type::Float) => (Mtc1, CvtSW),
            (Type::Int, _) => (Mtc1, CvtDW),
            (Type::Float, _) => (TruncS, Mfc1),
            (Type::Double, _) => (TruncD, Mfc1),
        };
        self.push(Inst::unary(first, word, source));
        self.push(Inst::unary(second, dst, word));
    }

    /// Compares floating values, and gives the state of the flag that means that the test holds.
    pub(super) fn set_flag(&mut self, test: Test) -> bool {
        let test = match test.comparison {
            Comparison::Greater | Comparison::GreaterEqual => test.swapped(),
            _ => test,
        };
        let [equal, less, less_equal] = match self.type_of(test.left) {
            Type::Float => [CeqS, CltS, CleS],
            _ => [CeqD, CltD, CleD],
        };
        let (left, right) = (self.value(test.left), self.value(test.right));
        if let Comparison::Equal | Comparison::NotEqual = test.comparison {
            self.push(Inst::registers(equal, Reg::ZERO, left, right));
            return test.comparison == Comparison::Equal;
        }
        // SPIM traps when asked to order a NaN. Finding one leaves the flag false, which is right.
        let unordered = self.code.new_label();
        for (operand, register) in [(test.left, left), (test.right, right)] {
            if !matches!(operand, Operand::Float(value) | Operand::Double(value) if !value.get().is_nan())
            {
                self.push(Inst::registers(equal, Reg::ZERO, register, register));
                self.push(Inst::bare(Bc1f, unordered));
            }
        }
        let op = if test.comparison == Comparison::Less { less } else { less_equal };
        self.push(Inst::registers(op, Reg::ZERO, left, right));
        self.push(Inst::bare(Label, unordered));
        true
    }
}
