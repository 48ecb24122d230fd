//! Constants, variables and arrays, and the statements that give them their first values.

use c0artifacts::ast::{Block, DeclarationKind, ExprKind, Storage, Type};
use c0core::{Feature, Name};

use super::Generator;
use super::range::Range;
use super::scope::{Access, Array, Scalar};
use super::value::{Slot, Value};
use crate::{build, port};

/// More ints than the offset in a load instruction can reach.
const LONG_ARRAY: i32 = 9000;

/// What one scope declares.
#[derive(Default)]
pub struct Declared {
    /// The declarations, and the statements that must run before any other.
    pub block: Block,
    pub scalars: Vec<Scalar>,
    pub arrays: Vec<Array>,
}

impl Generator {
    pub(super) fn fresh_name(&mut self, prefix: &str) -> Name {
        self.names += 1;
        let joint = if self.has(Feature::Underscores) && self.dice.percent(5) { "_" } else { "" };
        port::legal_name(self.options.dialect, &format!("{prefix}{joint}{}", self.names))
    }

    pub(super) fn any_slot(&mut self) -> Slot {
        match self.floating_type() {
            Some(ty) if self.dice.percent(self.mix.floats) => Slot::any(ty),
            _ if self.has(Feature::Char) && self.dice.percent(self.mix.chars) => {
                let is_text = !self.converts_to_char() || self.dice.percent(40);
                Slot { ty: Type::Char, range: if is_text { Range::VISIBLE } else { Range::BYTE } }
            }
            _ if self.has(Feature::Bool) && self.dice.percent(10) => Slot::any(Type::Bool),
            _ if self.dice.percent(15) => {
                Slot::int(Range::new(0, self.dice.pick(&[1, 4, 7, 15, 999])))
            }
            _ => Slot::INT,
        }
    }

    /// Declares about `count` names, of which at least one is a plain `int`, and brings them into
    /// scope. They may hide outer variables, but not those in `kept`.
    pub(super) fn declare(&mut self, count: usize, kept: &[Name]) -> Declared {
        let mut declared = Declared::default();
        let mut names: Vec<Name> = Vec::new();
        for _ in 0..count {
            let hidden =
                self.scalar(|it| it.access == Access::Writable && !kept.contains(&it.name));
            let hidden = hidden.filter(|it| self.frame.level > 0 && !names.contains(&it.name));
            names.push(match hidden {
                Some(scalar) if self.dice.percent(6) => scalar.name,
                _ => self.fresh_name(if self.frame.level == 0 { "g" } else { "v" }),
            });
        }
        // A name that is about to be hidden must not be used by the statements made before that.
        self.scope.scalars.retain(|scalar| !names.contains(&scalar.name));
        while self.has(Feature::Const) && self.dice.percent(25) {
            self.declare_constant(&mut declared);
        }
        for (position, name) in names.into_iter().enumerate() {
            let slot = if position == 0 { Slot::INT } else { self.any_slot() };
            match self.may_be_static(slot) && position > 0 && self.dice.percent(15) {
                true => self.declare_static(name, slot, &mut declared),
                false => self.declare_variable(name, slot, &mut declared),
            }
        }
        let arrays = match self.frame.level {
            _ if !self.has(Feature::Arrays) => 0,
            0 => count.div_ceil(3),
            // Filling and summing an array would be all there is to a small scope.
            _ => usize::from(count > 2 && self.dice.percent(2 * self.mix.arrays)),
        };
        (0..arrays).for_each(|_| self.declare_array(&mut declared));
        declared
    }

    fn declare_constant(&mut self, declared: &mut Declared) {
        let (name, slot) = (self.fresh_name("K"), self.any_slot());
        // A constant that folds needs its exact range, or `if (K > 6)` would make 0 a divisor.
        let is_computed = self.computes_initializers() && !self.has(Feature::ConstantExpressions);
        let computed = is_computed.then(|| self.initializer(slot));
        let computed =
            computed.filter(|it| !(self.is_fair() && slot.ty == Type::Int && self.may_fold(it)));
        let (value, slot) = if let Some(value) = computed {
            (value, slot)
        } else {
            let literal = self.literal_for(slot);
            (literal.expr.clone(), literal.slot())
        };
        let value = match value.kind {
            ExprKind::Int { value } if self.has(Feature::ConstantExpressions) => {
                let folded = self.folding_to(value);
                self.scope.constants.push((name, value));
                folded
            }
            _ => value,
        };
        let constant =
            build::declaration(name, slot.ty, DeclarationKind::Const { value: Some(value) });
        declared.block.declarations.push(constant);
        self.scope.add(Scalar { name, slot, access: Access::Fixed, level: self.frame.level });
    }

    fn may_be_static(&self, slot: Slot) -> bool {
        let can_start = self.has(Feature::Initializers) || slot.range.has(0);
        self.has(Feature::Static)
            && can_start
            && !self.frame.declares_globals
            && !self.frame.is_pure
    }

    /// It outlives the call, so it counts as a global.
    fn declare_static(&mut self, name: Name, slot: Slot, declared: &mut Declared) {
        let starts_at_zero =
            !self.has(Feature::Initializers) || slot.range.has(0) && self.dice.percent(30);
        let value = (!starts_at_zero).then(|| self.constant_for(slot));
        let kind =
            DeclarationKind::Object { storage: Storage::Static, sizes: Box::default(), value };
        declared.block.declarations.push(build::declaration(name, slot.ty, kind));
        let scalar = Scalar { name, slot, access: Access::Writable, level: 0 };
        self.scope.add(scalar);
        declared.scalars.push(scalar);
    }

    fn declare_variable(&mut self, name: Name, slot: Slot, declared: &mut Declared) {
        let starts_at_zero = self.frame.level == 0 || self.may_rely_on_our_rules();
        let mut initializer = None;
        if !(starts_at_zero && slot.range.has(0) && self.dice.percent(15)) {
            if self.computes_initializers()
                || self.has(Feature::Initializers) && self.dice.percent(50)
            {
                initializer = Some(self.initializer(slot));
            } else {
                let value = self.value_for(slot, 1).expr;
                declared.block.statements.push(build::assign(build::name(name), value));
            }
        }
        declared.block.declarations.push(build::variable(name, slot.ty, initializer));
        let scalar = Scalar { name, slot, access: Access::Writable, level: self.frame.level };
        self.scope.add(scalar);
        declared.scalars.push(scalar);
    }

    fn declare_array(&mut self, declared: &mut Declared) {
        let (name, slot) = (self.fresh_name("a"), self.any_slot());
        let array = Array { name, slot, dimensions: self.dimensions(), level: self.frame.level };
        let starts_at_zero = self.frame.level == 0
            || self.has(Feature::ClearedArrays) && self.may_rely_on_our_rules();
        let (mut value, mut storage) = (None, Storage::Variable);
        if self.has(Feature::Initializers) && array.length() < 30 && self.dice.percent(50) {
            if self.has(Feature::ConstArrays)
                && self.dice.percent(40)
                && self.scope.arrays.len() > 1
            {
                storage = Storage::Const;
            }
            value = Some(self.list(slot, &array.dimensions, storage == Storage::Const));
        } else if !(starts_at_zero && slot.range.has(0) && self.dice.percent(25)) {
            declared.block.statements.extend(self.fill(&array));
        }
        let folds = self.has(Feature::ConstantExpressions);
        let kind = if folds || storage == Storage::Const {
            let size = |&size: &i32| if folds { self.folding_to(size) } else { build::int(size) };
            DeclarationKind::Object {
                storage,
                sizes: array.dimensions.iter().map(size).collect(),
                value,
            }
        } else {
            DeclarationKind::Variable { dimensions: array.dimensions.clone(), value }
        };
        declared.block.declarations.push(build::declaration(name, slot.ty, kind));
        let list =
            if storage == Storage::Const { &mut self.scope.tables } else { &mut self.scope.arrays };
        list.push(array.clone());
        declared.arrays.push(array);
    }

    fn dimensions(&mut self) -> Vec<i32> {
        let runs_once =
            self.frame.level == 0 || self.frame.runs_once && self.frame.position.repeats == 1;
        if runs_once && self.dice.percent(2) {
            return vec![LONG_ARRAY];
        }
        let longest =
            if runs_once { 40 } else { (self.frame.allowance() / 20).clamp(2, 20) as i32 };
        if longest < 12 || !self.has(Feature::Matrices) || self.dice.percent(60) {
            return vec![self.dice.between(1, longest).max(self.dice.between(1, longest))];
        }
        let rank = if self.has(Feature::ManyDimensions) { self.dice.count(2, 3) } else { 2 };
        (0..rank)
            .map(|_| self.dice.between(1, if rank == 2 && runs_once { 8 } else { 4 }))
            .collect()
    }

    /// Takes a spare variable, which only the caller assigns until it calls [`Self::release`].
    /// Meanwhile other statements may read it, and rely on its being in the slot's range.
    pub(super) fn hold(&mut self, slot: Slot) -> Value {
        let idle = self.frame.idle.iter().rposition(|scalar| scalar.slot.ty == slot.ty);
        let spare = idle.map(|position| self.frame.idle.remove(position)).unwrap_or_else(|| {
            let name = self.fresh_name(if slot.ty == Type::Int { "i" } else { "t" });
            self.frame.spares.push(build::variable(name, slot.ty, None));
            Scalar { name, slot, access: Access::Spare, level: self.frame.level }
        });
        self.scope.add(Scalar { slot, access: Access::Fixed, ..spare });
        slot.named(spare.name)
    }

    /// Gives a spare variable back. It stays readable, which shows what a loop has left in it.
    pub(super) fn release(&mut self, held: &Value) {
        let position =
            self.scope.scalars.iter().position(|scalar| held.expr == scalar.value().expr);
        let scalar = self.scope.scalars.remove(position.expect("a held variable is in scope"));
        let spare = Scalar { slot: Slot::any(held.ty), access: Access::Spare, ..scalar };
        self.frame.idle.push(spare);
        // The statement that used it may not have run.
        if self.may_rely_on_our_rules() {
            self.scope.add(spare);
        }
    }
}
