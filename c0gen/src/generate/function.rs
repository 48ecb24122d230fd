//! Functions: plain, pure, recursive and nested.

use std::rc::Rc;

use c0artifacts::ast::{
    BinaryOp, Block, Declaration, DeclarationKind, Parameter, ParameterKind, Statement, Type,
};
use c0core::{Feature, Name};

use super::Generator;
use super::call::CALLBACK_COST;
use super::declare::Declared;
use super::range::Range;
use super::scope::{Access, Array, Callable, Formal, Frame, Recursion, Scalar, Signature};
use super::value::{Slot, Value};
use crate::build;

const MAX_FUNCTION_NESTING: usize = 4;
/// A recursive call may take this much from fuel that is only 1.
const LOWEST_FUEL: i32 = -1;

/// How a recursive function spreads.
#[derive(Clone, Copy)]
struct Fanout {
    /// The calls of itself that one activation may make.
    calls: u64,
    fuel: i32,
}

/// What is settled before a function's body is made.
struct Outline {
    signature: Rc<Signature>,
    fanout: Option<Fanout>,
    /// The steps that one activation may take.
    budget: u64,
    lines: usize,
}

impl Fanout {
    fn activations(self) -> u64 {
        (0..=self.fuel as u32).map(|level| self.calls.pow(level)).sum()
    }
}

impl Generator {
    /// Defines a function of about so many lines, and brings it into scope.
    pub(super) fn function(&mut self, lines: usize) -> Declaration {
        let outline = self.outline(lines);
        let formals = &outline.signature.formals;
        let takes_functions = formals.iter().any(|formal| matches!(formal, Formal::Function(_)));
        let mut function = Callable {
            name: self.fresh_name("f"),
            signature: outline.signature.clone(),
            cost: 0,
            is_pure: outline.signature.result.ty != Type::Void
                && !takes_functions
                && self.dice.percent(35),
            is_formal: false,
            reenters: None,
        };
        let frame = Frame {
            result: (!function.is_void()).then_some(outline.signature.result),
            is_pure: function.is_pure,
            is_reentrant: takes_functions || outline.fanout.is_some() || self.frame.level > 0,
            ..Frame::new(self.frame.level + 1, outline.budget)
        };
        let (outer_scope, outer_frame) =
            (self.scope.clone(), std::mem::replace(&mut self.frame, frame));
        let is_recursive = outline.fanout.is_some();
        let parameters: Vec<Parameter> = (formals.iter().enumerate())
            .map(|(position, formal)| self.parameter(formal, is_recursive && position == 0))
            .collect();
        let recursion = match outline.fanout {
            Some(fanout) => Some(Recursion {
                function: function.clone(),
                fuel: parameters[0].name,
                calls_left: fanout.calls,
            }),
            None => self.borrowed_recursion(&outer_frame),
        };
        let body = self.body(&outline, &parameters, recursion);

        let frame = std::mem::replace(&mut self.frame, outer_frame);
        self.scope = outer_scope;
        function.cost = (frame.spent + 5) * outline.fanout.map_or(1, Fanout::activations);
        let reentered = frame.recursion.filter(|it| !is_recursive && it.calls_left == 0);
        function.reenters = reentered.map(|parent| parent.function.name);
        let (name, ty) = (function.name, outline.signature.result.ty);
        self.scope.functions.push(function);
        self.frame.uncalled.push(name);
        build::declaration(name, ty, DeclarationKind::Function { parameters, body })
    }

    /// A nested function may call its recursive parent, once.
    fn borrowed_recursion(&mut self, outer: &Frame) -> Option<Recursion> {
        let parent = outer.recursion.clone()?;
        let may_call = parent.calls_left > 0 && (parent.function.is_pure || !self.frame.is_pure);
        (may_call && self.dice.percent(40)).then_some(Recursion { calls_left: 1, ..parent })
    }

    fn outline(&mut self, lines: usize) -> Outline {
        let passes_functions = self.has(Feature::FunctionParameters);
        let chance = if self.frame.level > 0 { 50 } else { 15 };
        if passes_functions && (self.scope.functions.is_empty() || self.dice.percent(chance)) {
            // A function that is cheap enough to pass, and of a kind that a parameter may want.
            let model = self.passable_signature().filter(|_| self.dice.percent(85));
            let signature = model.unwrap_or_else(|| self.signature(None));
            return Outline {
                signature,
                fanout: None,
                budget: CALLBACK_COST * 3 / 2,
                lines: lines.min(4),
            };
        }
        let limit = if self.frame.level > 0 { self.frame.budget / 2 } else { u64::MAX };
        let budget = self.dice.pick(&[100, 500, 2000, 2000, 6000]).min(limit);
        let fanout = (budget >= 500 && self.dice.percent(self.mix.recursion * 3 / 2)).then(|| {
            let (calls, fuel) = self.dice.pick(&[(1, 3), (1, 6), (1, 12), (2, 2), (2, 4), (3, 2)]);
            Fanout { calls, fuel }
        });
        let budget = fanout.map_or(budget, |fanout| 2 * budget / fanout.activations());
        // A short recursive function is what an optimiser turns into a loop.
        let lines = if fanout.is_some() && self.dice.percent(40) { 0 } else { lines };
        Outline { signature: self.signature(fanout), fanout, budget, lines }
    }

    fn passable_signature(&mut self) -> Option<Rc<Signature>> {
        // Nothing converts the arguments of a call through a parameter.
        let is_one_floating_type = self.has(Feature::Float) != self.has(Feature::Double);
        let is_simple = |formal: &Formal| match formal {
            Formal::Scalar(slot) => {
                slot.ty == Type::Int || slot.ty.is_floating() && is_one_floating_type
            }
            Formal::Array { .. } => true,
            Formal::Function(_) => false,
        };
        let candidates = self.scope.functions.iter().filter(|function| {
            function.cost <= CALLBACK_COST
                && function.reenters.is_none()
                && function.signature.formals.iter().all(is_simple)
        });
        Some(self.dice.pick_recent(candidates)?.signature.clone())
    }

    fn signature(&mut self, fanout: Option<Fanout>) -> Rc<Signature> {
        let count =
            if self.wants_pressure() { self.dice.count(5, 16) } else { self.dice.count(0, 3) };
        let fuel =
            fanout.map(|fanout| Formal::Scalar(Slot::int(Range::new(LOWEST_FUEL, fanout.fuel))));
        let mut formals = Vec::from_iter(fuel);
        if fanout.is_some() && self.has(Feature::FunctionParameters) && self.dice.percent(60) {
            // Each activation can then hand a closure of its own to the next.
            formals.extend(self.passable_signature().map(Formal::Function));
        }
        let passes_arrays = self.has(Feature::ArrayParameters);
        for _ in 0..count {
            let formal = match self.dice.count(0, 9) {
                // A second array of the same kind may turn out to be the same array.
                0..=3 if let Some(last @ Formal::Array { .. }) = formals.last() => last.clone(),
                0..=3 if passes_arrays && let Some(array) = self.array(|_| true) => {
                    let mut dimensions = match self.has(Feature::Rows) {
                        true => array.dimensions[self.dice.count(0, array.dimensions.len() - 1)..]
                            .to_vec(),
                        false => vec![array.length()],
                    };
                    dimensions[0] = dimensions[0].min(24);
                    Formal::Array { slot: array.slot, dimensions }
                }
                4..=6
                    if self.has(Feature::FunctionParameters)
                        && let Some(model) = self.passable_signature() =>
                {
                    Formal::Function(model)
                }
                _ => Formal::Scalar(self.any_slot()),
            };
            formals.push(formal);
        }
        let result = if self.dice.percent(25) { Slot::any(Type::Void) } else { self.any_slot() };
        Rc::new(Signature { result, formals })
    }

    fn parameter(&mut self, formal: &Formal, is_fuel: bool) -> Parameter {
        let name = self.fresh_name(if is_fuel { "n" } else { "p" });
        match *formal {
            Formal::Scalar(slot) => {
                let is_fixed = is_fuel || self.dice.percent(20);
                let access = if is_fixed { Access::Fixed } else { Access::Writable };
                self.scope.add(Scalar { name, slot, access, level: self.frame.level });
                let is_const = is_fixed && self.has(Feature::ConstParameters);
                let kind = if is_const { ParameterKind::Const } else { ParameterKind::Variable };
                build::parameter(name, slot.ty, kind)
            }
            Formal::Array { slot, ref dimensions } => {
                self.scope.arrays.push(Array {
                    name,
                    slot,
                    dimensions: dimensions.clone(),
                    level: 0,
                });
                let sizes: Vec<_> = dimensions[1..].iter().map(|&size| build::int(size)).collect();
                let kind = if sizes.is_empty() {
                    ParameterKind::Array
                } else {
                    ParameterKind::Rows { sizes: sizes.into() }
                };
                build::parameter(name, slot.ty, kind)
            }
            Formal::Function(ref signature) => {
                self.scope.functions.push(Callable {
                    name,
                    signature: signature.clone(),
                    cost: CALLBACK_COST,
                    is_pure: false,
                    is_formal: true,
                    reenters: None,
                });
                self.frame.uncalled.push(name);
                build::parameter(name, signature.result.ty, ParameterKind::Function)
            }
        }
    }

    fn body(
        &mut self,
        outline: &Outline,
        parameters: &[Parameter],
        recursion: Option<Recursion>,
    ) -> Block {
        if !self.frame.is_reentrant && !self.frame.is_pure && self.dice.percent(40) {
            self.frame.idle.extend(self.global_counters.pop());
        }
        let names: Vec<Name> = parameters.iter().map(|parameter| parameter.name).collect();
        let is_crowded = outline.lines > 10 && self.wants_pressure();
        let count = if is_crowded {
            self.dice.count(10, 28)
        } else {
            self.dice.count(1, 1 + outline.lines / 6)
        };
        let mut locals = self.declare(count, &names);
        // It is made before the function may call itself, as it runs when the fuel is gone.
        let base_case = outline.fanout.map(|_| self.early_return());
        self.frame.recursion = recursion;
        let mut lines = outline.lines.saturating_sub(count).max(outline.lines.min(2));
        self.nested_functions(&mut locals.block.declarations, &mut lines);

        let mut statements = if lines > 0 { self.statements(lines) } else { Vec::new() };
        // What is done through a reference tests the optimiser's notion of which array is which.
        for array in parameters.iter().filter(|it| it.kind == ParameterKind::Array) {
            statements.extend(self.idiom(Some(array.name)).unwrap_or_default());
        }
        self.add_pending_calls(&mut statements);
        let visible = self.scope.scalars.iter().filter(|it| names.contains(&it.name));
        locals.scalars.extend(visible);
        statements.extend(self.ending(&locals));
        let mut block = locals.block;
        let fuel = || Slot::INT.named(names[0]);
        match base_case {
            Some(Some(leave)) => {
                let is_spent = fuel().test(BinaryOp::LessEqual, 0);
                block.statements.push(build::branch(is_spent.expr, leave, None));
            }
            Some(None) => {
                let has_fuel = fuel().test(BinaryOp::Greater, 0);
                statements = vec![build::branch(has_fuel.expr, build::sequence(statements), None)];
            }
            None => {}
        }
        block.statements.extend(statements);
        // Nested functions may read the spare variables.
        let is_data = |it: &Declaration| !it.is_function();
        let place = block.declarations.partition_point(is_data);
        block.declarations.splice(place..place, self.frame.spares.drain(..));
        block
    }

    /// Gives some of a function's lines to functions inside it.
    fn nested_functions(&mut self, declarations: &mut Vec<Declaration>, lines: &mut usize) {
        let mut chance = if self.has(Feature::NestedFunctions) { 60 } else { 0 };
        while self.frame.level < MAX_FUNCTION_NESTING && *lines >= 4 && self.dice.percent(chance) {
            let share = *lines / 2;
            declarations.push(self.function(share));
            *lines -= share;
            chance = 40;
        }
    }

    /// Calls the function's own nested functions and parameters, if nothing else has.
    fn add_pending_calls(&mut self, statements: &mut Vec<Statement>) {
        for name in std::mem::take(&mut self.frame.uncalled) {
            self.frame.budget = self.frame.budget.max(self.frame.spent + CALLBACK_COST);
            if let Some(call) = self.any_call(1, |function| function.name == name) {
                let statement = self.using(call);
                statements.push(statement);
            }
        }
    }

    /// Makes all of the function's variables count towards its result, or towards a global.
    fn ending(&mut self, locals: &Declared) -> Vec<Statement> {
        let total = locals.scalars[0].value();
        let mut statements = Vec::new();
        for array in &locals.arrays {
            statements.extend(self.add_elements(&total, array));
        }
        let sum = self.checksum(total.clone(), &locals.scalars);
        let Some(result) = self.frame.result else {
            statements.extend(self.publish(sum));
            statements.extend(self.recursive_call(1).map(|call| build::evaluate(call.expr)));
            return statements;
        };
        let value = if result == Slot::INT || result.ty.is_floating() {
            self.result_from(sum, result)
        } else {
            if !self.frame.is_pure {
                statements.extend(self.publish(sum));
            }
            let is_own = self
                .frame
                .recursion
                .as_ref()
                .is_some_and(|it| it.function.signature.result == result);
            is_own
                .then(|| self.recursive_call(1))
                .flatten()
                .unwrap_or_else(|| self.value_for(result, 1))
        };
        statements.push(build::give_back(Some(value.expr)));
        statements
    }

    /// Combines a sum with the recursive calls that are left: as a tail call, or with an operator
    /// that an accumulator can stand for, or with one that it cannot.
    fn result_from(&mut self, sum: Value, result: Slot) -> Value {
        let mut value = if result.ty.is_floating() {
            sum.over(self.real(4096.0)).plus(self.floating(1))
        } else {
            sum
        };
        let may_be_operand = |it: &Recursion| {
            !it.function.is_void() && (it.function.is_pure || self.may_rely_on_our_rules())
        };
        if !self.frame.recursion.as_ref().is_some_and(may_be_operand) {
            return value;
        }
        while let Some(call) = self.recursive_call(1) {
            let op = self.dice.pick(&[
                BinaryOp::Add,
                BinaryOp::Add,
                BinaryOp::Multiply,
                BinaryOp::Subtract,
            ]);
            value = match self.dice.count(0, 4) {
                0 => call,
                1 | 2 => call.apply(op, value),
                _ => value.apply(op, call),
            };
        }
        self.suited(value, result)
    }

    /// Prints an `int`, or adds it to a global, which is printed in the end.
    fn publish(&mut self, value: Value) -> Vec<Statement> {
        match self
            .scalar(|it| it.level == 0 && it.access == Access::Writable && it.slot == Slot::INT)
        {
            Some(global) if !self.may_print() || self.dice.percent(70) => {
                vec![build::assign(global.value().expr, global.value().times(3).plus(value).expr)]
            }
            _ => self.print(vec![value]),
        }
    }
}
