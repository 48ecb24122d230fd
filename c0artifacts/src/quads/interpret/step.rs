//! What each quadruple does.

use c0core::real::format_like_c;

use super::{Array, FaultKind, Flow, Machine, Value, calls};
use crate::quads::evaluate::{Number, binary};
use crate::quads::{Element, Op, Operand, Quad, Type};

impl Machine<'_, '_> {
    pub(super) fn step(&mut self, quad: &Quad) -> Result<Flow, FaultKind> {
        let Quad { op, a, b, result, .. } = *quad;
        match op {
            Op::Label | Op::Entry => {}
            Op::Jump => self.jump(result),
            Op::Table => {
                let entry = self.frame.next + in_range(self.int(a)?, self.int(b)? as u32)? as usize;
                self.jump(self.frame.function.quads[entry].result);
            }
            // Moving a value about is harmless even if it is unset; only using it is a fault.
            Op::Copy => self.set(result, self.value(a)),
            Op::CopyIf | Op::CopyUnless => {
                if (self.int(b)? != 0) == (op == Op::CopyIf) {
                    self.set(result, self.value(a));
                }
            }
            Op::Param => self.arguments.push(self.value(a)),
            Op::Call => self.call(quad)?,
            Op::Return => return self.leave(a),
            Op::Exit | Op::ExitWith => return Ok(Flow::Exit(self.int(a)? as u8)),
            Op::Bound => _ = in_range(self.int(a)?, self.int(b)?.max(0) as u32)?,
            Op::Clear => {
                let array = self.array(result)?;
                self.memory.clear(array);
                self.charge(array.length as usize * array.element.size() as usize);
            }
            Op::Store | Op::Poke | Op::PokeByte => {
                let value = self.number(a)?;
                let (address, element) = self.locate(op, result, b, value.ty())?;
                self.memory.store(address, element, value)?;
            }
            Op::Write | Op::WriteChar => self.write(op, a)?,
            _ if op.is_conditional_jump() => {
                if binary(op, self.number(a)?, self.number(b)?) == Some(Number::Int(1)) {
                    self.jump(result);
                }
            }
            _ => {
                let number = self.compute(quad)?;
                self.set(result, Value::Number(number));
            }
        }
        Ok(Flow::Next)
    }

    fn compute(&mut self, quad: &Quad) -> Result<Number, FaultKind> {
        let Quad { op, a, b, result, .. } = *quad;
        let result_type = || self.program.type_of(self.frame.function, result).unwrap_or(Type::Int);
        match op {
            Op::Negate => Ok(self.number(a)?.negate()),
            Op::ToChar => Ok(Number::Int(self.int(a)? & 0xff)),
            Op::Convert => {
                let number = self.number(a)?;
                number
                    .convert(result_type())
                    .ok_or(FaultKind::ConversionOutOfRange(number.to_double()))
            }
            Op::Load | Op::Peek | Op::PeekByte => {
                let (address, element) = self.locate(op, a, b, result_type())?;
                self.memory.load(address, element)
            }
            Op::Address => Ok(Number::Int(match a {
                Operand::Function(id) => calls::address_of(id),
                _ => self.locate(op, a, b, Type::Int)?.0,
            } as i32)),
            Op::Read | Op::ReadChar | Op::ReadByte => self.read(op, result_type()),
            _ => binary(op, self.number(a)?, self.number(b)?).ok_or(FaultKind::DivisionByZero),
        }
    }

    fn jump(&mut self, label: Operand) {
        if let Operand::Label(label) = label {
            self.frame.next = self.label_positions[self.frame.id.index()][label.index()] + 1;
        }
    }

    fn array(&self, operand: Operand) -> Result<Array, FaultKind> {
        match self.value(operand) {
            Value::Array(array) => Ok(array),
            other => Err(other.unusable()),
        }
    }

    /// The address and the kind of what an access of a value of type `ty` touches.
    pub(super) fn locate(
        &self,
        op: Op,
        base: Operand,
        offset: Operand,
        ty: Type,
    ) -> Result<(u32, Element), FaultKind> {
        let offset = self.int(offset)?;
        if matches!(op, Op::Load | Op::Store) {
            let array = self.array(base)?;
            return Ok((array.address_of(offset)?, array.element));
        }
        let start = match self.value(base) {
            Value::Array(array) => array.address,
            _ => self.int(base)? as u32,
        };
        Ok((
            start.wrapping_add_signed(offset),
            if matches!(op, Op::PeekByte | Op::PokeByte) { Element::Char } else { ty.element() },
        ))
    }

    fn read(&mut self, op: Op, ty: Type) -> Result<Number, FaultKind> {
        if self.input.may_block() {
            self.output.flush().map_err(FaultKind::Output)?;
        }
        let number = match ty {
            Type::Int if op == Op::ReadByte => {
                self.input.byte_of_line().map(|byte| Number::Int(byte.map_or(-1, i32::from)))
            }
            Type::Int if op == Op::ReadChar => {
                self.input.char().map(|byte| Number::Int(byte.into()))
            }
            Type::Int => self.input.int().map(Number::Int),
            Type::Float => self.input.float().map(Number::Float),
            Type::Double => self.input.double().map(Number::Double),
        };
        number.map_err(FaultKind::Input)
    }

    fn write(&mut self, op: Op, operand: Operand) -> Result<(), FaultKind> {
        let bytes: Vec<u8> = match operand {
            Operand::Text(text) => text.chars().map(|character| character as u8).collect(),
            _ => match self.number(operand)? {
                Number::Int(code) if op == Op::WriteChar => vec![code as u8],
                Number::Int(value) => value.to_string().into(),
                floating => format_like_c(floating.to_double()).into(),
            },
        };
        self.written_bytes += bytes.len() as u64;
        if self.written_bytes > self.options.max_output_bytes {
            return Err(FaultKind::OutputLimit(self.options.max_output_bytes));
        }
        self.output.write_all(&bytes).map_err(FaultKind::Output)
    }
}

pub(super) fn in_range(index: i32, length: u32) -> Result<u32, FaultKind> {
    if (index as u32) < length {
        Ok(index as u32)
    } else {
        Err(FaultKind::IndexOutOfRange { index, length })
    }
}
