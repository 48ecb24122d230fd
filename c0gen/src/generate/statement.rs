//! Lists of statements, and the simple kinds.

use c0artifacts::ast::{BinaryOp, Declaration, ExprKind, Statement, StatementKind, Type};
use c0core::{Family, Feature};

use super::Generator;
use super::condition::COMPARISONS;
use super::range::Range;
use super::scope::Access;
use super::value::{Slot, Value};
use crate::build;
use crate::print::line_count;

/// Makes about so many lines, if the dialect and the position allow a statement of its kind.
type Production = fn(&mut Generator, usize) -> Option<Vec<Statement>>;

const MAX_NESTING: u32 = 5;
/// The fewest and the most lines that a compound statement is asked to fill.
const COMPOUND_LINES: (usize, usize) = (3, 30);

impl Generator {
    /// At least one statement, of about so many lines in all.
    pub(super) fn statements(&mut self, lines: usize) -> Vec<Statement> {
        let (mut statements, mut written) = (Vec::new(), 0);
        while written < lines.max(1) {
            let next = self.statement(lines.saturating_sub(written));
            written += line_count(&next);
            statements.extend(next);
        }
        statements
    }

    /// The statements of a branch or a loop.
    pub(super) fn inner_statements(&mut self, lines: usize) -> Vec<Statement> {
        self.frame.position.nesting += 1;
        let statements = self.statements(lines);
        self.frame.position.nesting -= 1;
        statements
    }

    /// A statement, with any that prepare for it.
    pub(super) fn statement(&mut self, room: usize) -> Vec<Statement> {
        let (fewest, most) = COMPOUND_LINES;
        let compound = u32::from(room >= fewest && self.frame.position.nesting < MAX_NESTING);
        let lines = self.dice.count(1, room.clamp(fewest, most) - 2);
        loop {
            let production = self.dice.weighted::<Production>(&[
                (25, |this, _| this.assignment()),
                (15, |this, _| this.update()),
                (12 * u32::from(self.has(Feature::Increment)), |this, _| {
                    this.compound_assignment()
                }),
                (2, |this, _| this.exchange()),
                (2, |this, _| this.selection()),
                (1, |this, _| this.oddity()),
                (self.mix.calls, |this, _| this.call_statement()),
                (u32::from(self.is_fair()) * self.mix.calls, |this, _| this.lone_effect()),
                (self.mix.prints, |this, _| this.any_print()),
                (self.mix.jumps, |this, _| this.jump()),
                (4, |this, _| this.read_statement()),
                (compound * self.mix.branches, Self::branch),
                (compound * self.mix.branches / 2, Self::guarded),
                (compound * self.mix.switches, Self::switch),
                (compound * self.mix.loops, Self::any_loop),
                (compound * self.mix.idioms, Self::any_idiom),
                (compound * 3, Self::scoped_block),
            ]);
            if let Some(statements) = production(self, lines) {
                return statements;
            }
        }
    }

    fn assignment(&mut self) -> Option<Vec<Statement>> {
        let (target, depth) = (self.target(|_| true)?, self.depth());
        let value = self.value_for(target.slot(), depth);
        Some(self.store(target, value))
    }

    /// `x = x + e`, which keeps what `x` knew, and makes sums and induction variables.
    fn update(&mut self) -> Option<Vec<Statement>> {
        let converts = self.converts_to_char();
        let target = self.quietly(|this| this.target(|slot| converts || slot.ty != Type::Char))?;
        let (old, depth) = (target.clone(), self.depth() - 1);
        let value = match self.dice.count(0, 5) {
            0 => old.offset(self.dice.pick(&[1, 1, -1, 2, 4, -3])),
            1 if target.ty.is_floating() => old.times(self.real(0.5)).plus(self.floating(depth)),
            _ if target.ty.is_floating() => old.plus(self.floating(depth)),
            1 => old.times(self.dice.pick(&[2, 3, 10, 31])).plus(self.integer(depth)),
            2 => self.integer(depth).minus(old),
            _ => old.plus(self.integer(depth + 1)),
        };
        let value = self.suited(value, target.slot());
        Some(self.store(target, value))
    }

    /// `x += e` and its kin, or `x++`.
    fn compound_assignment(&mut self) -> Option<Vec<Statement>> {
        let converts = self.converts_to_char();
        let target =
            self.target(|slot| slot == Slot::any(slot.ty) && (converts || slot.ty != Type::Char))?;
        let (depth, is_integer) = (self.depth() - 1, !target.ty.is_floating());
        let step = self.dice.pick(&[BinaryOp::Add, BinaryOp::Subtract]);
        let (op, value) = match self.dice.count(0, 7) {
            0 | 1 => {
                return Some(vec![build::evaluate(build::increment(
                    target.expr,
                    step,
                    self.dice.percent(60),
                ))]);
            }
            2 => (BinaryOp::Multiply, self.integer(depth)),
            3 => (BinaryOp::Divide, self.divisor(depth)),
            4 if is_integer && self.has(Feature::Remainder) => {
                (BinaryOp::Remainder, self.divisor(depth))
            }
            5 if is_integer && self.has(Feature::Bitwise) => self.bit_operand(depth),
            _ if is_integer => (step, self.integer(depth)),
            _ => (step, self.floating(depth)),
        };
        self.frame.charge(2);
        Some(vec![build::evaluate(build::update(target.expr, op, value.expr))])
    }

    /// Assigns, and often reins a floating variable in, lest all end up infinite.
    fn store(&mut self, target: Value, value: Value) -> Vec<Statement> {
        self.frame.charge(1);
        let mut statements = vec![build::assign(target.expr.clone(), value.expr)];
        let is_variable = matches!(target.expr.kind, ExprKind::Name { .. });
        if is_variable
            && value.range == Range::UNBOUNDED
            && target.ty.is_floating()
            && self.dice.percent(30)
        {
            let is_large =
                target.clone().times(target.clone()).test(BinaryOp::Greater, self.real(1e9));
            let reset = build::assign(target.expr, self.real_literal().expr);
            statements.push(build::branch(is_large.expr, reset, None));
        }
        statements
    }

    /// Swaps or rotates values, which in a loop makes copies that must happen at once.
    fn exchange(&mut self) -> Option<Vec<Statement>> {
        let slot = self.writable(|_| true)?.slot;
        let count = self.dice.count(2, 4);
        let places = (0..count).map(|_| self.quietly(|this| this.target(|other| other == slot)));
        let mut places = places.collect::<Option<Vec<_>>>()?;
        places.push(places[0].clone());
        self.frame.charge(count as u64);
        let copy = |pair: &[Value]| build::assign(pair[0].expr.clone(), pair[1].expr.clone());
        Some(places.windows(2).map(copy).collect())
    }

    /// `if (a < b) a = b;` and its kin, which can be done without a branch.
    fn selection(&mut self) -> Option<Vec<Statement>> {
        self.quietly(|this| {
            let target = this.target(|slot| slot == Slot::INT || slot.ty.is_floating())?;
            let other = this.value_for(target.slot(), 0);
            let op = this.dice.pick(&COMPARISONS);
            let (bound, value) = match this.dice.percent(25) {
                true => (0.into(), this.negated(target.clone())),
                false => (other.clone(), other),
            };
            let condition = target.clone().test(op, bound).expr;
            Some(vec![build::branch(condition, build::assign(target.expr, value.expr), None)])
        })
    }

    /// Statements that do nothing, or that would be a fault if they ran.
    fn oddity(&mut self) -> Option<Vec<Statement>> {
        Some(vec![match self.dice.count(0, 3) {
            0 if self.has(Feature::ExpressionStatements) => build::evaluate(self.integer(2).expr),
            1 if !self.has(Feature::Separators) => build::statement(StatementKind::Empty),
            2 if !self.has(Feature::Separators) => build::sequence(Vec::new()),
            _ if self.is_fair() => return None,
            _ if self.is_same_as_c()
                || self.family() == Family::C1 && self.options.as_c == crate::AsC::Valid =>
            {
                // Some C compilers refuse a constant divided by 0.
                return None;
            }
            _ => {
                let target = self.writable(|slot| slot == Slot::INT)?.value();
                let fault = build::assign(target.expr, self.integer(0).over(0).expr);
                let never = self.input.clone().test(BinaryOp::Less, 0);
                build::branch(never.expr, fault, None)
            }
        }])
    }

    fn call_statement(&mut self) -> Option<Vec<Statement>> {
        let depth = self.depth();
        let call = self.any_call(depth - 1, |_| true)?;
        Some(vec![self.using(call)])
    }

    /// `x = i - f()`: an effect beside an operand that it cannot change, so that no order is wrong.
    fn lone_effect(&mut self) -> Option<Vec<Statement>> {
        if self.frame.position.is_quiet || self.is_same_as_c() {
            return None;
        }
        let target = self.writable(|slot| slot == Slot::INT)?.value();
        let effect = match self.dice.count(0, 3) {
            0 => self.assignment_operand(1, false),
            1 => self.input_call(),
            _ => self.any_call(1, |it| matches!(it.signature.result.ty, Type::Int | Type::Char)),
        }?;
        let fixed = self.scalar(|it| it.access == Access::Fixed && !it.slot.ty.is_floating());
        let other = fixed.map_or_else(|| self.int_constant().into(), |scalar| scalar.value());
        let [effect, other] = [effect, other].map(|it| self.as_operand(it));
        let value = if self.dice.percent(50) { other.minus(effect) } else { effect.plus(other) };
        Some(self.store(target, value))
    }

    /// A statement that makes a call, and mostly keeps its result.
    pub(super) fn using(&mut self, call: Value) -> Statement {
        let takes = |slot: Slot| slot.ty == call.ty && call.range.within(slot.range);
        match self.writable(takes).filter(|_| self.dice.percent(85)) {
            Some(target) => build::assign(target.value().expr, call.expr),
            None => build::evaluate(call.expr),
        }
    }

    /// A conditional `break`, `continue` or `return`.
    fn jump(&mut self) -> Option<Vec<Statement>> {
        let position = self.frame.position;
        let jump = match self.dice.count(0, 3) {
            0 | 1 if position.may_break => build::statement(StatementKind::Break),
            2 if position.may_continue => build::statement(StatementKind::Continue),
            // An early return from the top of a function would hide too much of it.
            _ if position.nesting > 0 && !self.frame.runs_once => self.early_return()?,
            _ => return None,
        };
        Some(vec![build::branch(self.condition(1).expr, jump, None)])
    }

    /// With `required-result` there is no way to leave a `void` function early.
    pub(super) fn early_return(&mut self) -> Option<Statement> {
        match self.frame.result {
            Some(slot) => Some(build::give_back(Some(self.value_for(slot, 1).expr))),
            None => (!self.has(Feature::RequiredResult)).then(|| build::give_back(None)),
        }
    }

    /// A block with variables of its own.
    fn scoped_block(&mut self, lines: usize) -> Option<Vec<Statement>> {
        if !self.has(Feature::BlockScopes) {
            return None;
        }
        let total = self.writable(|slot| slot == Slot::INT)?;
        let (outside, count) = (self.scope.clone(), self.dice.count(1, 3));
        let is_late = self.has(Feature::LateDeclarations) && self.dice.percent(50);
        let first = is_late.then(|| self.inner_statements(1));
        let mut locals = self.declare(count, &[total.name]);
        if let Some(first) = first {
            let declare = |it: Declaration| {
                build::statement(StatementKind::Declare { declaration: it.into() })
            };
            let declarations =
                std::mem::take(&mut locals.block.declarations).into_iter().map(declare);
            locals.block.statements.splice(..0, first.into_iter().chain(declarations));
        }
        locals.block.statements.extend(self.inner_statements(lines));
        let sum = self.checksum(total.value(), &locals.scalars);
        locals.block.statements.push(build::assign(total.value().expr, sum.expr));
        self.scope = outside;
        Some(vec![build::statement(StatementKind::Block(locals.block))])
    }
}
