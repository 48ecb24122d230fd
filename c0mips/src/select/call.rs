//! Calls, and the globals that travel in registers from one function to another.

use c0artifacts::quads::{Operand, Quad, Type};

use super::memory::Address;
use super::{Selector, integer};
use crate::convention::{Place, Places, result_register};
use crate::linkage::Interface;
use crate::machine::{Binding, Inst, Opcode, Reg, RegSet, Target, Transfer};

impl Selector<'_> {
    pub(super) fn name_carried_globals(&mut self) {
        let Interface { takes, changes, .. } = self.linkage.interface(Some(self.id));
        for &(id, register) in
            self.linkage.carried.iter().filter(|(_, register)| takes.contains(*register))
        {
            let value = self.code.new_register(self.type_of(Operand::Global(id)));
            self.carried.push(Binding::new(register, value));
            self.code.steady.extend((!changes.contains(register)).then_some(value));
        }
    }

    pub(super) fn initialise_carried_globals(&mut self) {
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
    pub(super) fn carried_in(&self, registers: RegSet) -> impl Iterator<Item = Binding> {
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
}
