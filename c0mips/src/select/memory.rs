//! Loads, stores and addresses. Whatever part of an address is constant goes into the offset.

use c0artifacts::quads::{Element, Op, Operand, Quad, Shape, Type};

use super::Selector;
use crate::machine::{Inst, Opcode, Reg, fits_signed, split};
use crate::memory::GLOBAL_POINTER;
use crate::survey::Literal;

/// The words that one turn of a clearing loop sets, in plain and in optimised code.
const CLEARED_PER_TURN: [i32; 2] = [4, 32];

/// A register plus a constant of any size.
#[derive(Clone, Copy)]
pub(super) struct Address {
    pub base: Reg,
    pub offset: i32,
}

impl Address {
    /// The cheapest way to name a place in the data segment.
    pub fn absolute(address: i32) -> Address {
        match address.wrapping_sub(GLOBAL_POINTER) {
            offset if fits_signed(offset) => Address { base: Reg::GP, offset },
            _ => Address { base: Reg::ZERO, offset: address },
        }
    }
}

impl Selector<'_> {
    /// Places the local arrays in the frame, the smallest nearest to `$sp`.
    pub(super) fn place_arrays(&mut self, mut arrays: Vec<usize>) {
        let size = |local: usize| self.function.locals[local].shape.size();
        self.array_offsets = vec![0; arrays.last().map_or(0, |last| last + 1)];
        arrays.sort_by_key(|&local| size(local));
        for local in arrays {
            self.array_offsets[local] = self.code.frame.add_array(size(local) as u32);
        }
    }

    /// The address `offset` bytes past the start of an array, or past the value of an integer.
    pub(super) fn past(&mut self, start: Operand, offset: i32) -> Address {
        match (start, self.shape_of(start)) {
            (Operand::Global(id), Shape::Array(..)) => {
                Address::absolute(self.context.memory.global(id).wrapping_add(offset))
            }
            (Operand::Local(id), Shape::Array(..)) => Address {
                base: Reg::SP,
                offset: self.array_offsets[id.index()].wrapping_add(offset),
            },
            (Operand::Int(value), _) => {
                Address { base: Reg::ZERO, offset: value.wrapping_add(offset) }
            }
            _ => Address { base: self.value(start), offset },
        }
    }

    /// The same address, with an offset that fits an instruction.
    fn reach(&mut self, address: Address) -> Address {
        if fits_signed(address.offset) {
            return address;
        }
        let (high, low) = split(address.offset);
        let base = self.code.new_register(Type::Int);
        self.address_into(base, Address { offset: high, ..address });
        Address { base, offset: low }
    }

    fn address_into(&mut self, dst: Reg, Address { base, offset }: Address) {
        if offset == 0 && base.is_virtual() {
            self.copy(dst, base);
        } else if fits_signed(offset) || base == Reg::ZERO || base == Reg::SP {
            self.push(Inst::offset(dst, base, offset));
        } else {
            let offset = self.constant(offset);
            self.push(Inst::registers(Opcode::Addu, dst, base, offset));
        }
    }

    /// The address of item `index` past `start`, where items take `size` bytes.
    fn item(&mut self, start: Operand, index: Operand, size: u32) -> Address {
        if let Operand::Int(index) = index {
            let address = self.past(start, index.wrapping_mul(size as i32));
            return self.reach(address);
        }
        let mut bytes = self.value(index);
        if size > 1 {
            bytes = self.with_immediate(Opcode::Sll, bytes, size.trailing_zeros() as i32);
        }
        let start = self.past(start, 0);
        let start = self.reach(start);
        Address { base: self.with_registers(Opcode::Addu, bytes, start.base), ..start }
    }

    /// What a load or a store of a value of type `ty` touches, and where.
    fn access(&mut self, quad: &Quad, start: Operand, ty: Type) -> (Element, Address) {
        let (element, size) = match (quad.op, self.shape_of(start).element()) {
            (Op::Load | Op::Store, Some(element)) => (element, element.size()),
            (Op::PeekByte | Op::PokeByte, _) => (Element::Char, 1),
            _ => (ty.element(), 1),
        };
        (element, self.item(start, quad.b, size))
    }

    pub(super) fn load(&mut self, quad: &Quad, dst: Reg) {
        let (element, address) = self.access(quad, quad.a, self.code.type_of(dst));
        self.push(Inst::immediate(Opcode::load(element), dst, address.base, address.offset));
    }

    pub(super) fn store(&mut self, quad: &Quad) {
        let value = self.value(quad.a);
        let (element, address) = self.access(quad, quad.result, self.code.type_of(value));
        self.push(Inst::store(Opcode::store(element), value, address.base, address.offset));
    }

    pub(super) fn address(&mut self, quad: &Quad, dst: Reg) {
        let address = match (quad.a, quad.b) {
            (Operand::Function(id), _) => {
                let op = Opcode::FunctionAddress;
                return self.push(Inst::immediate(op, dst, Reg::ZERO, id.0 as i32));
            }
            (array, Operand::Int(offset)) => self.past(array, offset),
            (array, Operand::None) => self.past(array, 0),
            (array, offset) => {
                let (offset, start) = (self.value(offset), self.past(array, 0));
                let base = self.code.new_register(Type::Int);
                self.address_into(base, start);
                return self.push(Inst::registers(Opcode::Addu, dst, base, offset));
            }
        };
        self.address_into(dst, address);
    }

    /// The address of a global scalar or a floating constant.
    fn scalar(&mut self, operand: Operand) -> Address {
        let memory = &self.context.memory;
        self.reach(Address::absolute(match operand {
            Operand::Global(id) => memory.global(id),
            Operand::Float(value) => memory.literal(Literal::Float(value)),
            Operand::Double(value) => memory.literal(Literal::Double(value)),
            _ => unreachable!("{operand:?} is not a scalar in memory"),
        }))
    }

    pub(super) fn load_scalar(&mut self, dst: Reg, operand: Operand) {
        let Address { base, offset } = self.scalar(operand);
        let op = match operand {
            Operand::Float(_) => Opcode::LoadFloat,
            Operand::Double(_) => Opcode::LoadDouble,
            _ => Opcode::load(self.code.type_of(dst).element()),
        };
        self.push(Inst::immediate(op, dst, base, offset));
    }

    pub(super) fn store_scalar(&mut self, variable: Operand, value: Reg) {
        let Address { base, offset } = self.scalar(variable);
        let op = Opcode::store(self.code.type_of(value).element());
        self.push(Inst::store(op, value, base, offset));
    }

    /// Clears whole turns of words in a loop, and the rest one by one.
    pub(super) fn clear(&mut self, array: Operand) {
        let bytes = self.shape_of(array).size().next_multiple_of(4) as i32;
        let turn = 4 * CLEARED_PER_TURN[usize::from(self.context.optimised)];
        let looped = if bytes < 2 * turn { 0 } else { bytes - bytes % turn };
        if looped > 0 {
            let [cursor, end] = [0, looped].map(|offset| {
                let (register, address) =
                    (self.code.new_register(Type::Int), self.past(array, offset));
                self.address_into(register, address);
                register
            });
            let again = self.code.new_label();
            self.push(Inst::bare(Opcode::Label, again));
            for offset in (0..turn).step_by(4) {
                self.push(Inst::store(Opcode::Sw, Reg::ZERO, cursor, offset));
            }
            self.push(Inst::offset(cursor, cursor, turn));
            self.push(Inst::new(Opcode::Bne, Reg::ZERO, cursor, end, again));
        }
        for offset in (looped..bytes).step_by(4) {
            let address = self.item(array, Operand::Int(offset), 1);
            self.push(Inst::store(Opcode::Sw, Reg::ZERO, address.base, address.offset));
        }
    }
}
