//! Calls. A function calls only those before it, or itself with less fuel, so every call returns.

use std::rc::Rc;

use c0artifacts::ast::{Expr, Type};
use c0core::Feature;

use super::Generator;
use super::scope::{Array, Callable, Formal, Signature};
use super::value::{Slot, Value};
use crate::build;

/// The most steps that a function may take if it is to be passed as an argument.
pub const CALLBACK_COST: u64 = 120;

impl Generator {
    /// A call as an operand.
    pub(super) fn call_giving(&mut self, depth: u32, wanted: fn(Type) -> bool) -> Option<Value> {
        let may_have_effects = self.operands_may_have_effects();
        self.any_call(depth, |function| {
            !function.is_void()
                && wanted(function.signature.result.ty)
                && (function.is_pure || may_have_effects)
        })
    }

    /// A call of a function that the current one can afford.
    pub(super) fn any_call(
        &mut self,
        depth: u32,
        wanted: impl Fn(&Callable) -> bool,
    ) -> Option<Value> {
        let frame = &self.frame;
        if frame.position.is_quiet {
            return None;
        }
        let recursion =
            frame.recursion.as_ref().filter(|it| it.calls_left >= frame.position.repeats);
        let recursive = recursion.map(|recursion| &recursion.function);
        if recursive.is_some_and(&wanted) && self.dice.percent(30) {
            return self.recursive_call(depth);
        }
        let candidates = self.scope.functions.iter().filter(|function| {
            wanted(function)
                && function.cost <= frame.allowance()
                && (function.is_pure || !frame.is_pure)
                && function.reenters.is_none_or(|name| recursive.is_some_and(|it| it.name == name))
        });
        let function = self.dice.pick_recent(candidates)?.clone();
        Some(self.call(&function, depth))
    }

    pub(super) fn call(&mut self, function: &Callable, depth: u32) -> Value {
        self.frame.charge(function.cost);
        self.frame.uncalled.retain(|&name| name != function.name);
        if function.reenters.is_some() {
            self.spend_recursive_call();
        }
        let arguments = self.arguments(function, &function.signature.formals, depth, CALLBACK_COST);
        function.signature.result.read(build::call(function.name, arguments))
    }

    /// A call of the enclosing recursive function, if it has any left.
    pub(super) fn recursive_call(&mut self, depth: u32) -> Option<Value> {
        let repeats = self.frame.position.repeats;
        let recursion = self.frame.recursion.clone().filter(|it| it.calls_left >= repeats)?;
        self.spend_recursive_call();
        let (function, fuel) = (&recursion.function, Slot::INT.named(recursion.fuel));
        let less = match self.dice.count(0, 7) {
            0 => fuel.over(2),
            1 => fuel.minus(2),
            _ => fuel.minus(1),
        };
        // The higher limit admits a closure that calls the one before it, but not twice.
        let limit = 2 * CALLBACK_COST - 1;
        let mut arguments =
            self.arguments(function, &function.signature.formals[1..], depth, limit);
        arguments.insert(0, less.expr);
        Some(function.signature.result.read(build::call(function.name, arguments)))
    }

    fn spend_recursive_call(&mut self) {
        if let Some(recursion) = &mut self.frame.recursion {
            recursion.calls_left = recursion.calls_left.saturating_sub(self.frame.position.repeats);
        }
    }

    fn arguments(
        &mut self,
        function: &Callable,
        formals: &[Formal],
        depth: u32,
        callback_cost: u64,
    ) -> Vec<Expr> {
        let outside = self.frame.position;
        let depth = if formals.len() > 4 { depth.min(1) } else { depth };
        let argument = |formal: &Formal| match *formal {
            Formal::Scalar(slot) if function.is_formal => self.unconverted(slot, depth).expr,
            Formal::Scalar(slot) => self.value_for(slot, depth).expr,
            Formal::Array { slot, ref dimensions } => self.array_argument(slot, dimensions),
            Formal::Function(ref signature) => self.callback(signature, callback_cost),
        };
        let arguments = formals.iter().map(argument).collect();
        self.frame.position = outside;
        arguments
    }

    /// A value of exactly the slot's type, for a call through a parameter.
    fn unconverted(&mut self, slot: Slot, depth: u32) -> Value {
        if slot.ty.is_floating() {
            return self.floating(depth);
        }
        let value = self.integer_in(slot.range, depth);
        if value.ty == Type::Int { value } else { value.plus(0) }
    }

    /// An array, or with `rows` a row. Without `rows`, a parameter sees any array as flat.
    fn array_argument(&mut self, slot: Slot, dimensions: &[i32]) -> Expr {
        let has_rows = self.has(Feature::Rows);
        let subscripts = |array: &Array| match has_rows {
            _ if array.slot != slot => None,
            true => array.dimensions.len().checked_sub(dimensions.len()).filter(|&count| {
                array.dimensions[count] >= dimensions[0]
                    && array.dimensions[count + 1..] == dimensions[1..]
            }),
            false => (array.length() >= dimensions[0]).then_some(0),
        };
        let array = self.array(|array| subscripts(array).is_some());
        let array = array.expect("the array that the parameter was modelled on is in scope");
        // The next argument is now likely to be the same array.
        self.frame.position.walked = Some(array.name);
        match subscripts(&array).unwrap_or(0) {
            0 if !self.has(Feature::BracketArguments) => build::name(array.name),
            count => self.part_of(&array, count).expr,
        }
    }

    fn callback(&mut self, signature: &Rc<Signature>, cost: u64) -> Expr {
        let candidates = self.scope.functions.iter().filter(|function| {
            function.signature == *signature && function.cost <= cost && function.reenters.is_none()
        });
        let newest = candidates.clone().next_back().filter(|_| self.dice.percent(50));
        let function = newest.or_else(|| self.dice.pick_recent(candidates));
        let name =
            function.expect("the function that the parameter was modelled on is in scope").name;
        self.frame.uncalled.retain(|&other| other != name);
        build::call(name, Vec::new())
    }
}
