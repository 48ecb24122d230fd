//! Integers as sums of multiples of other values. Wrapping arithmetic is a ring, so such a sum may
//! be regrouped freely, overflow or not.

use c0artifacts::quads::{Element, Type};
use smallvec::SmallVec;

use crate::ssa::{Binary, Body, Cfg, Kind, ObjectId, Table, Value, World};

/// How many operations one value is taken apart into, at most.
const MAX_STEPS: u32 = 24;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Linear {
    /// An object whose address is added. A term may take it away again, so this does not tell
    /// where the sum points.
    pub base: Option<ObjectId>,
    /// In the order of their values; no factor is 0.
    pub terms: SmallVec<[Term; 3]>,
    pub constant: i32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Term {
    pub value: Value,
    pub factor: i32,
}

impl Linear {
    pub fn of(body: &Body, value: Value) -> Linear {
        Linear::opening(body, value, |_| true)
    }

    /// Takes apart only those sums and multiples for which `open` holds.
    pub fn opening(body: &Body, value: Value, open: impl Fn(Value) -> bool) -> Linear {
        let mut linear = Linear::default();
        linear.expand(body, Term { value, factor: 1 }, &open, &mut { MAX_STEPS });
        linear
    }

    /// The byte at which a load or a store starts.
    pub fn address(body: &Body, inst: Value) -> Linear {
        let mut linear = Linear::of(body, body[inst].args[0]);
        linear.shift(body[inst].kind.access().map_or(0, |access| access.offset));
        linear
    }

    /// Adds a multiple of a value, taken apart.
    pub fn add_expanded(&mut self, body: &Body, value: Value, factor: i32) {
        self.expand(body, Term { value, factor }, &|_| true, &mut { MAX_STEPS });
    }

    /// Adds a multiple of a value, as it is.
    pub fn add(&mut self, value: Value, factor: i32) {
        match self.terms.binary_search_by_key(&value, |term| term.value) {
            Ok(at) => {
                self.terms[at].factor = self.terms[at].factor.wrapping_add(factor);
                if self.terms[at].factor == 0 {
                    self.terms.remove(at);
                }
            }
            Err(at) if factor != 0 => self.terms.insert(at, Term { value, factor }),
            Err(_) => {}
        }
    }

    /// Adds a multiple of a sum that has no base.
    pub fn add_sum(&mut self, other: &Linear, factor: i32) {
        other.terms.iter().for_each(|term| self.add(term.value, term.factor.wrapping_mul(factor)));
        self.shift(other.constant.wrapping_mul(factor));
    }

    pub fn shift(&mut self, amount: i32) {
        self.constant = self.constant.wrapping_add(amount);
    }

    /// The sum without the terms for which `drop` holds.
    pub fn without(&self, drop: impl Fn(Value) -> bool) -> Linear {
        let terms = self.terms.iter().copied().filter(|term| !drop(term.value)).collect();
        Linear { terms, ..*self }
    }

    /// `self - other`, if that is a constant.
    pub fn distance(&self, other: &Linear) -> Option<i32> {
        (self.base == other.base && self.terms == other.terms)
            .then(|| self.constant.wrapping_sub(other.constant))
    }

    /// Whether `element` at this address surely shares no byte with `other_element` at `other`.
    pub fn is_apart(&self, element: Element, other: &Linear, other_element: Element) -> bool {
        self.distance(other).is_some_and(|distance| {
            distance >= other_element.size() as i32 || distance <= -(element.size() as i32)
        })
    }

    /// Whether it is a constant address inside an object, so that reading `element` cannot fault.
    pub fn is_always_valid(&self, world: &World, element: Element) -> bool {
        self.terms.is_empty()
            && self.base.is_some_and(|id| world.objects[id].holds(element, self.constant))
    }

    fn expand(&mut self, body: &Body, term: Term, open: &impl Fn(Value) -> bool, steps: &mut u32) {
        let Term { value, factor } = term;
        let args = &body[value].args;
        let part = |index: usize, times: i32| Term {
            value: args[index],
            factor: factor.wrapping_mul(times),
        };
        let (first, second) = match body[value].kind {
            Kind::Int(number) => return self.shift(number.wrapping_mul(factor)),
            Kind::Address(object, offset) if factor == 1 && self.base.is_none() => {
                self.base = Some(object);
                return self.shift(offset);
            }
            Kind::Binary(op) if *steps > 0 && open(value) => match (op, body.as_int(args[1])) {
                (Binary::Add, _) => (part(0, 1), Some(part(1, 1))),
                (Binary::Subtract, _) => (part(0, 1), Some(part(1, -1))),
                (Binary::Multiply, Some(times)) => (part(0, times), None),
                (Binary::ShiftLeft, Some(bits)) => (part(0, 1i32.wrapping_shl(bits as u32)), None),
                _ => return self.add(value, factor),
            },
            _ => return self.add(value, factor),
        };
        *steps -= 1;
        self.expand(body, first, open, steps);
        if let Some(second) = second {
            self.expand(body, second, open, steps);
        }
    }
}

impl Body {
    /// Whether `value` is an integer sum, difference, or multiple by a constant.
    pub fn is_linear(&self, value: Value) -> bool {
        let inst = &self[value];
        inst.ty == Type::Int
            && match inst.kind {
                Kind::Binary(Binary::Add | Binary::Subtract) => true,
                Kind::Binary(Binary::Multiply | Binary::ShiftLeft) => {
                    self.as_int(inst.args[1]).is_some()
                }
                _ => false,
            }
    }

    /// Whether each value is needed for more than the addresses of loads and stores.
    pub fn data_values(&self, cfg: &Cfg) -> Table<Value, bool> {
        let mut is_data = Table::filled(self.insts.len(), false);
        for &block in cfg.order().iter().rev() {
            self[block].exit_uses().for_each(|value| is_data[value] = true);
            for &inst in self[block].insts.iter().rev() {
                let data = match self[inst].kind {
                    Kind::Load(_) | Kind::Assume(_) => &[],
                    Kind::Store(_) => &self[inst].args[1..2],
                    _ if !is_data[inst] && self.is_linear(inst) => &[],
                    _ => &self[inst].args[..],
                };
                data.iter().for_each(|&arg| is_data[arg] = true);
            }
        }
        is_data
    }
}
