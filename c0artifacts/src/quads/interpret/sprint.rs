//! Speed alone: runs the commonest quadruples in a tight loop.
//!
//! It stops before anything that is rare or might be a fault, and leaves that to [`Machine::step`].

use super::memory::Memory;
use super::{Machine, Value};
use crate::quads::evaluate::{Number, binary};
use crate::quads::{Op, Operand, Quad};

/// The parts of the machine that it needs, borrowed once.
struct Sprint<'a> {
    locals: &'a mut [Value],
    globals: &'a mut [Value],
    memory: &'a mut Memory,
    arguments: &'a mut Vec<Value>,
    label_positions: &'a [usize],
}

impl Machine<'_, '_> {
    pub(super) fn sprint(&mut self) {
        let mut sprint = Sprint {
            locals: &mut self.locals[self.frame.base..],
            globals: &mut self.globals,
            memory: &mut self.memory,
            arguments: &mut self.arguments,
            label_positions: &self.label_positions[self.frame.id.index()],
        };
        let limit = self.options.max_steps.saturating_sub(self.surcharge);
        let (quads, mut next, mut steps) =
            (&self.frame.function.quads, self.frame.next, self.steps);
        while steps < limit
            && let Some(quad) = quads.get(next)
            && let Some(after) = sprint.step(quad, next + 1)
        {
            (next, steps) = (after, steps + u64::from(quad.op != Op::Label));
        }
        (self.frame.next, self.steps) = (next, steps);
    }
}

impl Sprint<'_> {
    /// The position of the quadruple to run next, or `None` if this one was left undone.
    #[inline(always)]
    fn step(&mut self, quad: &Quad, next: usize) -> Option<usize> {
        // Naming each operation gives it code of its own, in which `binary` has nothing to choose.
        macro_rules! each {
            ($($arithmetic:ident)*; $($jump:ident)*) => {
                match quad.op {
                    $(Op::$arithmetic => *self.place(&quad.result)? = Value::Number(self.apply(Op::$arithmetic, quad)?),)*
                    $(Op::$jump => if self.apply(Op::$jump, quad)? == Number::Int(1) {
                        return self.target(quad);
                    },)*
                    Op::Jump => return self.target(quad),
                    _ => self.transfer(quad)?,
                }
            };
        }
        each!(
            Add Subtract Multiply Divide Remainder;
            JumpLess JumpLessEqual JumpGreater JumpGreaterEqual JumpEqual JumpNotEqual
        );
        Some(next)
    }

    #[inline(always)]
    fn transfer(&mut self, quad: &Quad) -> Option<()> {
        match quad.op {
            Op::Label => {}
            Op::Copy => *self.place(&quad.result)? = Value::Number(self.number(&quad.a)?),
            Op::Param => self.arguments.push(Value::Number(self.number(&quad.a)?)),
            Op::Bound => (0..self.int(&quad.b)?).contains(&self.int(&quad.a)?).then_some(())?,
            Op::Load => {
                let (Value::Array(array), index) = (*self.place(&quad.a)?, self.int(&quad.b)?)
                else {
                    return None;
                };
                let number = self.memory.load(array.address_of(index).ok()?, array.element).ok()?;
                *self.place(&quad.result)? = Value::Number(number);
            }
            Op::Store => {
                let Value::Array(array) = *self.place(&quad.result)? else { return None };
                let address = array.address_of(self.int(&quad.b)?).ok()?;
                self.memory.store(address, array.element, self.number(&quad.a)?).ok()?;
            }
            _ => return None,
        }
        Some(())
    }

    #[inline(always)]
    fn apply(&self, op: Op, quad: &Quad) -> Option<Number> {
        binary(op, self.number(&quad.a)?, self.number(&quad.b)?)
    }

    fn target(&self, quad: &Quad) -> Option<usize> {
        let Operand::Label(label) = quad.result else { return None };
        Some(self.label_positions[label.index()] + 1)
    }

    #[inline(always)]
    fn place(&mut self, operand: &Operand) -> Option<&mut Value> {
        match operand {
            Operand::Local(id) => self.locals.get_mut(id.index()),
            Operand::Global(id) => self.globals.get_mut(id.index()),
            _ => None,
        }
    }

    #[inline(always)]
    fn number(&self, operand: &Operand) -> Option<Number> {
        let value = match operand {
            Operand::Local(id) => self.locals.get(id.index())?,
            Operand::Global(id) => self.globals.get(id.index())?,
            _ => return Number::of(*operand),
        };
        if let Value::Number(number) = value { Some(*number) } else { None }
    }

    #[inline(always)]
    fn int(&self, operand: &Operand) -> Option<i32> {
        if let Number::Int(value) = self.number(operand)? { Some(value) } else { None }
    }
}
