//! Calls and returns. Frames live on the heap, so a program's recursion is not the interpreter's.

use super::{Array, FaultKind, Flow, Frame, Machine, Value};
use crate::quads::evaluate::Number;
use crate::quads::{FunctionId, Operand, Quad, Shape};

/// The most locals and frames there may be at once; some hundreds of megabytes.
const MAX_LOCALS: usize = 1 << 24;
const MAX_FRAMES: usize = 1 << 22;

/// The address of the first function; the others follow, a word apart.
const FIRST_FUNCTION: u32 = 0x0040_0000;

pub(super) fn address_of(function: FunctionId) -> u32 {
    FIRST_FUNCTION + 4 * function.0
}

impl<'a> Machine<'a, '_> {
    pub(super) fn call(&mut self, quad: &Quad) -> Result<(), FaultKind> {
        let (id, static_link) = match self.value(quad.a) {
            Value::Closure(id, static_link) => (id, static_link),
            _ => (self.function_at(self.int(quad.a)? as u32)?, 0),
        };
        let callee = &self.program[id];
        let through = self.program.shape_of(self.frame.function, quad.a);
        let by_address = matches!(through, Some(Shape::Scalar(_)));
        if by_address && self.arguments.len() == callee.parameter_count as usize + 1 {
            // The link that `flatten` passes, which this callee does not need.
            self.arguments.pop();
        }
        let wanted = self.program.type_of(self.frame.function, quad.result);
        let mut fits = self.arguments.len() == callee.parameter_count as usize
            && (wanted.is_none() || wanted == callee.result);
        for (argument, parameter) in self.arguments.iter_mut().zip(callee.parameters()) {
            fits &= match (*argument, parameter.shape) {
                (Value::Number(number), Shape::Scalar(ty)) => number.ty() == ty,
                (Value::Array(array), Shape::ArrayRef(element)) => array.element == element,
                (Value::Closure(passed, _), Shape::Closure(result)) => {
                    self.program[passed].result == result
                }
                // An address in place of an array comes from a compiler, and never through a parameter.
                (Value::Number(Number::Int(address)), Shape::ArrayRef(element)) => {
                    *argument = Value::Array(Array {
                        element,
                        address: address as u32,
                        length: i32::MAX as u32,
                    });
                    !matches!(through, Some(Shape::Closure(_)))
                }
                (argument, _) => matches!(argument, Value::Unset(_)),
            };
        }
        if !fits {
            return Err(FaultKind::WrongArguments(callee.name));
        }
        let frame = self.new_frame(id, static_link)?;
        self.callers.push(std::mem::replace(&mut self.frame, frame));
        Ok(())
    }

    fn function_at(&self, address: u32) -> Result<FunctionId, FaultKind> {
        let id = FunctionId(address.wrapping_sub(FIRST_FUNCTION) / 4);
        let exists = self
            .program
            .functions
            .get(id.index())
            .is_some_and(|function| function.parent.is_none());
        if exists && address_of(id) == address {
            Ok(id)
        } else {
            Err(FaultKind::WildAddress(address))
        }
    }

    /// Makes room for a function's locals, and moves the arguments into its parameters.
    pub(super) fn new_frame(
        &mut self,
        id: FunctionId,
        static_link: usize,
    ) -> Result<Frame<'a>, FaultKind> {
        let function = &self.program[id];
        let frame = Frame {
            id,
            function,
            next: 0,
            base: self.locals.len(),
            memory_mark: self.memory.mark(),
            static_link,
        };
        if frame.base + function.locals.len() > MAX_LOCALS || self.callers.len() >= MAX_FRAMES {
            return Err(FaultKind::StackOverflow);
        }
        self.locals.append(&mut self.arguments);
        for local in &function.locals[function.parameter_count as usize..] {
            self.locals.push(match local.shape {
                Shape::Array(element, length) => {
                    Value::Array(self.memory.allocate(element, length)?)
                }
                _ => Value::Unset(local.name),
            });
        }
        self.charge(
            self.memory.mark() - frame.memory_mark + function.locals.len() * size_of::<Value>(),
        );
        Ok(frame)
    }

    pub(super) fn leave(&mut self, result: Operand) -> Result<Flow, FaultKind> {
        let value = self.value(result);
        let Some(caller) = self.callers.pop() else { return Ok(Flow::Exit(0)) };
        self.locals.truncate(self.frame.base);
        self.memory.resize(self.frame.memory_mark);
        self.frame = caller;
        self.set(caller.function.quads[caller.next - 1].result, value);
        Ok(Flow::Next)
    }
}
