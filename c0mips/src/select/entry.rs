//! Entering and leaving a function.

use c0artifacts::quads::{Operand, Shape, Type};

use super::Selector;
use crate::convention::{Place, Places, passed_as, result_register};
use crate::frame::Frame;
use crate::machine::{Binding, Inst, Opcode, Reg, Transfer};

impl Selector<'_> {
    pub(super) fn enter(&mut self) {
        let mut places = Places::new(self.context.optimised);
        let mut entry = Transfer::default();
        let mut reloads = Vec::new();
        for (index, parameter) in self.function.parameters().iter().enumerate() {
            let value = Reg::virtual_at(index);
            match places.next(passed_as(parameter.shape)) {
                Place::Register(register) => entry.outputs.push(Binding::new(register, value)),
                Place::Stack(depth) => {
                    reloads.push(Inst::immediate(Opcode::Reload, value, Reg::ZERO, depth));
                }
            }
        }
        self.name_carried_globals();
        let returns = self.context.returns(self.id);
        if returns && self.context.optimised {
            self.return_address = self.code.new_register(Type::Int);
            entry.outputs.push(Binding::new(Reg::RA, self.return_address));
            entry.outputs.extend(self.carried.iter().copied());
        }
        self.push_transfer(Opcode::Enter, Reg::ZERO, entry);
        self.code.insts.extend(reloads);
        if !returns {
            self.initialise_carried_globals();
        }

        let locals = &self.function.locals;
        let is_array = |&local: &usize| matches!(locals[local].shape, Shape::Array(..));
        let arrays: Vec<usize> = (0..locals.len()).filter(is_array).collect();
        let array_bytes = arrays.iter().map(|&local| locals[local].shape.size()).sum();
        self.code.frame = Frame::new(places.stack_bytes, array_bytes);
        self.place_arrays(arrays);
    }

    /// Returns `value`, or 0 if the function needs one and there is none.
    pub(super) fn leave(&mut self, value: Operand) {
        if !self.context.returns(self.id) {
            return self.exit(Operand::Int(0));
        }
        let mut exit = Transfer::default();
        if let Some(ty) = self.function.result {
            let register = result_register(ty);
            exit.inputs.push(match (value, ty) {
                (Operand::None, Type::Int) => Binding::constant(register, 0),
                (Operand::None, _) => {
                    let zero = self.code.new_register(ty);
                    self.convert(Operand::Int(0), zero);
                    Binding::new(register, zero)
                }
                _ => self.bind(register, value),
            });
        }
        exit.inputs.extend(self.carried_in(self.linkage.interface(Some(self.id)).gives));
        self.push_transfer(Opcode::Return, self.return_address, exit);
    }
}
