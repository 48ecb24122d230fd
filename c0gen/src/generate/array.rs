//! Subscripts that are in bounds, and loops over whole arrays.

use c0artifacts::ast::{BinaryOp, Expr, Statement, Type};
use c0core::{Family, Feature};

use super::Generator;
use super::loop_forms::{CountedLoop, Form};
use super::range::Range;
use super::scope::{Access, Array, Scalar};
use super::value::{Slot, Value};
use crate::{AsC, build};

/// How deep elements may nest in each other's subscripts.
const MAX_SUBSCRIPT_NESTING: u32 = 2;

impl Generator {
    pub(super) fn wants_element(&mut self) -> bool {
        let chance = if self.frame.position.walked.is_some() { 60 } else { self.mix.arrays };
        self.subscript_nesting < MAX_SUBSCRIPT_NESTING && self.dice.percent(chance)
    }

    pub(super) fn array(&mut self, wanted: impl Fn(&Array) -> bool + Copy) -> Option<Array> {
        let mut candidates = self.scope.arrays.iter().filter(|array| wanted(array));
        let any = self.dice.pick_recent(candidates.clone());
        let walked = self.frame.position.walked.filter(|_| self.dice.percent(60));
        candidates.find(|array| Some(array.name) == walked).or(any).cloned()
    }

    pub(super) fn element(&mut self, wanted: impl Fn(&Array) -> bool + Copy) -> Option<Value> {
        let array = self.array(wanted)?;
        Some(self.part_of(&array, array.dimensions.len()))
    }

    pub(super) fn table_element(&mut self, wanted: impl Fn(Type) -> bool + Copy) -> Option<Value> {
        let table = self
            .dice
            .pick_recent(self.scope.tables.iter().filter(|it| wanted(it.slot.ty)))?
            .clone();
        self.dice.percent(30).then(|| self.part_of(&table, table.dimensions.len()))
    }

    /// An element or a row, with so many subscripts.
    pub(super) fn part_of(&mut self, array: &Array, count: usize) -> Value {
        self.subscript_nesting += 1;
        let indices =
            array.dimensions[..count].iter().map(|&length| self.subscript(length)).collect();
        self.subscript_nesting -= 1;
        array.slot.read(build::element(array.name, indices))
    }

    fn subscript(&mut self, length: i32) -> Expr {
        self.frame.charge(2);
        let is_beyond_c = self.has(Feature::CheckedSubscripts) && self.options.as_c == AsC::Invalid;
        let bounds = Range::new(0, length - 1);
        let chance = if self.frame.position.walked.is_some() { 90 } else { 60 };
        let linear = self.dice.percent(chance).then(|| self.linear_subscript(bounds)).flatten();
        let index = linear.unwrap_or_else(|| {
            let depth = u32::from(self.dice.percent(20));
            self.integer_in(bounds, depth)
        });
        if is_beyond_c
            && index.range.width() > 0.0
            && self.dice.percent(self.mix.negative_subscripts)
        {
            // Only its lowest value is negative, which a loop may reach first, last or never.
            let excess = index.range.low as i32 + 1;
            return index.minus(excess).expr;
        }
        if (is_beyond_c || self.family() == Family::Ql)
            && self.dice.percent(3)
            && self.has_floating()
        {
            return index.plus(self.real(0.75)).expr;
        }
        index.expr
    }

    /// `i`, `i + 1`, `9 - i`, `i * 2` or `i * 3 + j`, from the counters of the enclosing loops.
    fn linear_subscript(&mut self, bounds: Range) -> Option<Value> {
        let counts = |Scalar { slot, access, .. }: &Scalar| {
            *access == Access::Fixed
                && slot.ty == Type::Int
                && (1.0..=bounds.width()).contains(&slot.range.width())
        };
        let counter = self.scalar(counts)?.value();
        let fancy = match self.dice.count(0, 9) {
            0 => Value::from(bounds.high as i32).minus(counter.clone()),
            1 => counter.clone().times(self.dice.between(2, 3)),
            2 => counter.clone().times(self.dice.between(1, 4)).plus(self.scalar(counts)?.value()),
            3 => counter.clone().minus(self.scalar(counts)?.value()),
            _ => counter.clone(),
        };
        let index = if fancy.range.width() <= bounds.width() { fancy } else { counter };
        let neighbor = index.clone().offset(self.dice.pick(&[0, 0, 1, -1, 1, -1, 2, -2]));
        Some(if neighbor.range.within(bounds) { neighbor } else { self.fitted(index, bounds) })
    }

    /// Loops that run the statement which `visit` makes for every element, in order.
    pub(super) fn for_each_element(
        &mut self,
        array: &Array,
        visit: impl FnOnce(&mut Self, Value) -> Statement,
    ) -> Vec<Statement> {
        let outside = self.frame.position;
        self.frame.position.repeats *= array.length() as u64;
        self.frame.position.is_quiet = true;
        let counters: Vec<Value> = (array.dimensions.iter())
            .map(|&length| self.hold(Slot::int(Range::new(0, length - 1))))
            .collect();
        let indices = counters.iter().map(|counter| counter.expr.clone()).collect();
        self.frame.charge(4);
        let mut body = vec![visit(self, array.slot.read(build::element(array.name, indices)))];
        for (counter, &length) in counters.into_iter().zip(&array.dimensions).rev() {
            self.release(&counter);
            let condition = counter.clone().test(BinaryOp::Less, length).expr;
            let counted = CountedLoop { counter, start: build::int(0), condition, step: 1, body };
            body = self.write_loop(counted, Form::For);
        }
        self.frame.position = outside;
        body
    }

    /// Sets every element of an array that is not yet in scope.
    pub(super) fn fill(&mut self, array: &Array) -> Vec<Statement> {
        self.for_each_element(array, |this, element| {
            let counter = this.scope.scalars.last().expect("the loop has a counter").value();
            let value = match array.slot.ty {
                Type::Char => this.value_for(array.slot, 1),
                _ if this.dice.percent(10) => this.value_for(array.slot, 0),
                _ => {
                    let spread = counter.times(this.int_constant());
                    let value = spread.plus(this.integer(0));
                    this.suited(value, array.slot)
                }
            };
            build::assign(element.expr, value.expr)
        })
    }
}
