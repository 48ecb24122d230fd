//! Input, and the output that shows whether a program has computed the right values.

use c0artifacts::ast::{Statement, Type};
use c0core::Feature;
use c0core::dialect::PRINT_STATEMENTS;

use super::Generator;
use super::declare::Declared;
use super::range::Range;
use super::scope::{Array, Scalar};
use super::value::{Slot, Value};
use crate::options::INPUT_VALUE;
use crate::{build, transfer};

/// Counted dearly, to keep the output short.
const PRINT_COST: u64 = 80;
/// The input's digit, when it is read as a character.
const INPUT_CHARACTER: i32 = b'0' as i32 + INPUT_VALUE;

impl Generator {
    pub(super) fn may_print(&self) -> bool {
        !self.frame.is_pure && !self.frame.position.is_quiet && self.frame.allowance() >= PRINT_COST
    }

    pub(super) fn any_print(&mut self) -> Option<Vec<Statement>> {
        if !self.may_print() {
            return None;
        }
        let count = match self.has(Feature::Print) || self.has(Feature::FormatPrintf) {
            true => self.dice.count(0, 4),
            false => usize::from(
                !self.has(Feature::Printf) || !self.has(Feature::Strings) || self.dice.percent(90),
            ),
        };
        let mut values = Vec::new();
        for _ in 0..count {
            let (slot, depth) = (self.any_slot(), self.depth());
            values.push(match slot.ty {
                Type::Char => self.character(slot, depth),
                Type::Int | Type::Bool => self.integer(depth),
                _ => self.floating(depth),
            });
        }
        Some(self.print(values))
    }

    /// Prints one value, or in the dialects that can, none or several.
    pub(super) fn print(&mut self, values: Vec<Value>) -> Vec<Statement> {
        self.frame.charge(PRINT_COST);
        let dialect = self.options.dialect;
        let legible = |value: Value| match value.ty {
            Type::Char if !value.range.within(Range::VISIBLE) => self.as_operand(value).plus(0),
            ty if !transfer::can_write(dialect, ty) => self.truncated(value),
            _ => value,
        };
        let values: Vec<_> = values.into_iter().map(legible).map(|it| (it.expr, it.ty)).collect();
        let takes_text = self.has(Feature::Strings)
            && !self.has(Feature::Putf)
            && dialect.features().has_any(PRINT_STATEMENTS);
        let needs_text =
            self.has(Feature::Printf) && (values.is_empty() || !self.has(Feature::PrintfNewline));
        let text = (takes_text && (needs_text || self.dice.percent(25))).then(|| self.string());
        transfer::write(dialect, text, values)
    }

    /// An `int` that changes if `start` or any one of the variables does.
    pub(super) fn checksum(&mut self, start: Value, scalars: &[Scalar]) -> Value {
        let mut sum = start;
        for (weight, scalar) in (3..).step_by(2).zip(scalars) {
            if scalar.value().expr != sum.expr {
                self.frame.charge(2);
                sum = sum.plus(self.whole(scalar.value()).times(weight));
            }
        }
        sum
    }

    fn whole(&mut self, value: Value) -> Value {
        if value.ty.is_floating() { self.truncated(value) } else { self.as_operand(value) }
    }

    /// Mixes every element into the variable `total`.
    pub(super) fn add_elements(&mut self, total: &Value, array: &Array) -> Vec<Statement> {
        self.for_each_element(array, |this, element| {
            let value = total.clone().times(31).plus(this.whole(element));
            build::assign(total.expr.clone(), value.expr)
        })
    }

    /// Prints all that a scope has declared.
    pub(super) fn print_all(&mut self, declared: &Declared) -> Vec<Statement> {
        let mut statements = Vec::new();
        for scalar in &declared.scalars {
            statements.extend(self.print(vec![scalar.value()]));
        }
        if !declared.arrays.is_empty() {
            let total = self.hold(Slot::INT);
            statements.push(build::assign(total.expr.clone(), build::int(0)));
            for array in &declared.arrays {
                statements.extend(self.add_elements(&total, array));
            }
            statements.extend(self.print(vec![total.clone()]));
            self.release(&total);
        }
        statements
    }

    /// The statements that start the program: they give [`Self::input`] its value.
    pub(super) fn first_read(&mut self) -> Vec<Statement> {
        let (input, ty) = (self.input.expr.clone(), self.any_slot().ty);
        if self.options.reads == 0 {
            return vec![build::assign(input, build::int(INPUT_VALUE))];
        }
        if ty == Type::Int || !transfer::can_read(self.options.dialect, ty) {
            return vec![self.read(vec![self.input.clone()])];
        }
        let held = self.hold(Slot::any(ty));
        let [digit, zero] = [held.clone(), Value::character('0')].map(|it| self.as_operand(it));
        let number = if ty == Type::Char { digit.minus(zero) } else { digit };
        let statements = vec![self.read(vec![held.clone()]), build::assign(input, number.expr)];
        self.release(&held);
        statements
    }

    /// Whether the current position may read one more value, which is then accounted for.
    fn take_read(&mut self) -> bool {
        let position = self.frame.position;
        let is_allowed =
            self.frame.runs_once && !position.is_quiet && position.repeats <= self.reads_left;
        self.reads_left -= if is_allowed { position.repeats } else { 0 };
        is_allowed
    }

    pub(super) fn read_statement(&mut self) -> Option<Vec<Statement>> {
        let dialect = self.options.dialect;
        let takes_input = |Slot { ty, range }| {
            transfer::can_read(dialect, ty)
                && range.has(if ty == Type::Char { INPUT_CHARACTER } else { INPUT_VALUE })
        };
        let count = if self.has(Feature::ScanfList) { self.dice.count(1, 3) } else { 1 };
        let mut targets = Vec::new();
        while targets.len() < count && self.take_read() {
            targets.push(match self.has(Feature::Scanf) || self.has(Feature::Scan) {
                false => self.target(takes_input)?,
                true => self.writable(takes_input)?.value(),
            });
        }
        (!targets.is_empty()).then(|| vec![self.read(targets)])
    }

    fn read(&self, targets: Vec<Value>) -> Statement {
        let ty = targets[0].ty;
        transfer::read(self.options.dialect, targets.into_iter().map(|it| it.expr).collect(), ty)
    }

    /// A call that reads, as an operand.
    pub(super) fn input_call(&mut self) -> Option<Value> {
        let call = transfer::reader(self.options.dialect, Type::Int)?;
        (!self.has(Feature::GetintStatement) && self.take_read())
            .then(|| self.input.slot().read(call))
    }
}
