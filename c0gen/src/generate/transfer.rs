//! Input, and the output that shows whether a program has computed the right values.

use c0artifacts::ast::{Expr, ExprKind, Statement, StatementKind, Type};
use c0core::{Family, Feature, Name};

use super::Generator;
use super::declare::Declared;
use super::range::Range;
use super::scope::{Array, Scalar};
use super::value::{Slot, Value};
use crate::build;
use crate::options::INPUT_VALUE;

/// Counted dearly, to keep the output short.
const PRINT_COST: u64 = 80;
/// The input's digit, when it is read as a character.
const INPUT_CHARACTER: i32 = b'0' as i32 + INPUT_VALUE;

/// The name of one of c1's predeclared functions.
fn predeclared(verb: &str, ty: Type) -> Name {
    let suffix = match ty {
        Type::Char => "Char",
        Type::Float => "Float",
        Type::Double => "Double",
        Type::Int | Type::Void => "",
    };
    Name::new(&format!("{verb}{suffix}"))
}

impl Generator {
    pub(super) fn may_print(&self) -> bool {
        !self.frame.is_pure && !self.frame.position.is_quiet && self.frame.allowance() >= PRINT_COST
    }

    pub(super) fn any_print(&mut self) -> Option<Vec<Statement>> {
        if !self.may_print() {
            return None;
        }
        let count = match self.family() {
            Family::Basic => self.dice.count(0, 4),
            Family::Extended => usize::from(self.dice.percent(90)),
            _ => 1,
        };
        let mut values = Vec::new();
        for _ in 0..count {
            let (slot, depth) = (self.any_slot(), self.depth());
            values.push(match slot.ty {
                Type::Char => self.character(slot, depth),
                Type::Int => self.integer(depth),
                _ => self.floating(depth),
            });
        }
        Some(vec![self.print(values)])
    }

    /// Prints one value, or in the dialects that can, none or several.
    pub(super) fn print(&mut self, values: Vec<Value>) -> Statement {
        self.frame.charge(PRINT_COST);
        let legible = |value: Value| match value.ty {
            Type::Char if !value.range.within(Range::VISIBLE) => value.plus(0),
            _ => value,
        };
        let values: Vec<Value> = values.into_iter().map(legible).collect();
        let has_string = match self.family() {
            Family::C1 => {
                let function = predeclared("output", values[0].ty);
                return build::evaluate(build::call(function, vec![values[0].expr.clone()]));
            }
            Family::Extended if values.is_empty() || !self.has(Feature::PrintfNewline) => true,
            _ => self.has(Feature::Char) && self.dice.percent(25),
        };
        let string = has_string.then(|| build::expr(ExprKind::String { value: self.string() }));
        let items = string.into_iter().chain(values.into_iter().map(|value| value.expr)).collect();
        build::statement(StatementKind::Print { items })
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
        if value.ty.is_floating() { self.truncated(value) } else { value }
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
            statements.push(self.print(vec![scalar.value()]));
        }
        if !declared.arrays.is_empty() {
            let total = self.hold(Slot::INT);
            statements.push(build::assign(total.expr.clone(), build::int(0)));
            for array in &declared.arrays {
                statements.extend(self.add_elements(&total, array));
            }
            statements.push(self.print(vec![total.clone()]));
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
        if ty == Type::Int {
            return vec![self.read(vec![self.input.clone()])];
        }
        let held = self.hold(Slot::any(ty));
        let number =
            if ty == Type::Char { held.clone().minus(Value::character('0')) } else { held.clone() };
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
        let takes_input = |Slot { ty, range }| {
            range.has(if ty == Type::Char { INPUT_CHARACTER } else { INPUT_VALUE })
        };
        let count = if self.has(Feature::ScanfList) { self.dice.count(1, 3) } else { 1 };
        let mut targets = Vec::new();
        while targets.len() < count && self.take_read() {
            targets.push(match self.family() {
                Family::C1 | Family::Ql => self.target(takes_input)?,
                _ => self.writable(takes_input)?.value(),
            });
        }
        (!targets.is_empty()).then(|| vec![self.read(targets)])
    }

    fn read(&self, targets: Vec<Value>) -> Statement {
        if self.family() == Family::C1 {
            let call = build::call(predeclared("input", targets[0].ty), Vec::new());
            return build::assign(targets[0].expr.clone(), call);
        }
        let targets: Vec<Expr> = targets.into_iter().map(|target| target.expr).collect();
        build::statement(StatementKind::Read { targets })
    }

    /// c1's `input()` as an operand.
    pub(super) fn input_call(&mut self) -> Option<Value> {
        let is_allowed = self.family() == Family::C1 && self.take_read();
        is_allowed.then(|| self.input.slot().read(build::call("input".into(), Vec::new())))
    }
}
