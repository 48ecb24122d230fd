//! Entering, calling and leaving functions.

use c0artifacts::quads::{Operand, Quad, Shape, Type};

use super::memory::Address;
use super::{Selector, integer};
use crate::convention::{Place, Places, passed_as, result_register};
use crate::frame::Frame;
use crate::linkage::Interface;
use crate::machine::{Binding, Inst, Opcode, Reg, RegSet, Target, Transfer};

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

    fn name_carried_globals(&mut self) {
        let Interface { takes, changes, .. } = self.linkage.interface(Some(self.id));
        for &(id, register) in
            self.linkage.carried.iter().filter(|(_, register)| takes.contains(*register))
        {
            let value = self.code.new_register(self.type_of(Operand::Global(id)));
            self.carried.push(Binding::new(register, value));
            self.code.steady.extend((!changes.contains(register)).then_some(value));
        }
    }

    fn initialise_carried_globals(&mut self) {
        for &(id, _) in &self.linkage.carried {
            let Some(dst) = self.register_of(Operand::Global(id)) else { continue };
            match (self.code.type_of(dst), self.context.program.globals[id.index()].values.first())
            {
                (Type::Int, value) => {
                    self.value_into(dst, value.copied().unwrap_or(Operand::Int(0)))
                }
                _ => self.load_scalar(dst, Operand::Global(id)),
            }
        }
    }

    /// The bindings of the globals that travel in these registers.
    fn carried_in(&self, registers: RegSet) -> impl Iterator<Item = Binding> {
        self.carried.iter().copied().filter(move |global| registers.contains(global.register))
    }

    pub(super) fn call(&mut self, quad: &Quad) {
        let callee = if let Operand::Function(callee) = quad.a { Some(callee) } else { None };
        let Interface { takes, gives, clobbers, .. } = self.linkage.interface(callee);
        let mut call = Transfer {
            target: callee.map(Target::Function),
            is_recursive: callee == Some(self.id),
            clobbers,
            ..Transfer::default()
        };
        call.inputs.extend(self.carried_in(takes));
        call.outputs.extend(self.carried_in(gives));
        let position = self.position as usize;
        let mut places = Places::new(self.context.optimised);
        for param in &self.function.quads[position - integer(quad.b) as usize..position] {
            let ty = self.type_of(param.a);
            match places.next(ty) {
                Place::Register(register) => call.inputs.push(self.bind(register, param.a)),
                Place::Stack(depth) => self.pass_on_stack(param.a, ty, depth),
            }
        }
        let result = (quad.result != Operand::None).then(|| match quad.result {
            // The callee may give back the old value of a global at the same moment.
            Operand::Global(_) => self.code.new_register(self.type_of(quad.result)),
            local => self.destination(local),
        });
        call.outputs.extend(
            result.map(|value| Binding::new(result_register(self.code.type_of(value)), value)),
        );
        if callee.is_some() {
            self.push_transfer(Opcode::Call, Reg::ZERO, call);
        } else {
            call.inputs.push(self.bind(Reg::V1, quad.a));
            self.push_transfer(Opcode::CallIndirect, Reg::V1, call);
        }
        if let Some(value) = result {
            self.assign(quad.result, value);
        }
    }

    /// Asks for a scalar, or the address of an array, in `register`.
    pub(super) fn bind(&mut self, register: Reg, operand: Operand) -> Binding {
        let Address { base, offset } = self.past(operand, 0);
        Binding { register, value: base, offset }
    }

    fn pass_on_stack(&mut self, operand: Operand, ty: Type, depth: i32) {
        let Address { base: mut value, offset } = self.past(operand, 0);
        if offset != 0 {
            let base = std::mem::replace(&mut value, self.code.new_register(Type::Int));
            self.push(Inst::offset(value, base, offset));
        }
        self.push(Inst::store(Opcode::store(ty.element()), value, Reg::SP, -depth));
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
