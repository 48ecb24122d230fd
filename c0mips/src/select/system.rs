//! Input, output and stopping, by the system calls that all the simulators share.

use c0artifacts::quads::{Operand, Type};

use super::Selector;
use super::memory::Address;
use crate::convention::result_register;
use crate::machine::{Binding, Opcode, Reg, Target, Transfer};
use crate::runtime::Routine;
use crate::survey::{Literal, Piece, pieces};

/// The numbers of the system calls.
#[derive(Clone, Copy)]
pub(super) enum Service {
    WriteInt = 1,
    WriteText = 4,
    ReadInt = 5,
    ReadFloat = 6,
    ReadDouble = 7,
    ReadLine = 8,
    Exit = 10,
    WriteChar = 11,
    ExitWithStatus = 17,
}

impl Selector<'_> {
    pub(super) fn write(&mut self, operand: Operand) {
        match (operand, self.type_of(operand)) {
            (Operand::Text(text), _) => pieces(text).for_each(|piece| self.write_piece(piece)),
            (_, Type::Int) => self.syscall_with(Opcode::Syscall, Service::WriteInt, operand),
            (_, ty) => {
                let value = self.code.new_register(Type::Double);
                match ty {
                    Type::Float => self.convert(operand, value),
                    _ => self.value_into(value, operand),
                }
                let mut call = routine(Routine::WriteDouble);
                call.inputs.push(Binding::new(Reg::F12, value));
                self.push_transfer(Opcode::Call, Reg::ZERO, call);
            }
        }
    }

    fn write_piece(&mut self, piece: Piece) {
        match piece {
            Piece::Byte(byte) => self.write_char(Operand::Int(byte.into())),
            Piece::Text(text) => {
                let address = self.context.memory.literal(Literal::Text(text));
                let Address { base, offset } = Address::absolute(address);
                let mut call = service(Service::WriteText);
                call.inputs.push(Binding { register: Reg::A0, value: base, offset });
                self.push_transfer(Opcode::Syscall, Reg::ZERO, call);
            }
        }
    }

    pub(super) fn write_char(&mut self, operand: Operand) {
        self.syscall_with(Opcode::Syscall, Service::WriteChar, operand);
    }

    pub(super) fn read(&mut self, dst: Reg) {
        let ty = self.code.type_of(dst);
        let mut call =
            service([Service::ReadInt, Service::ReadFloat, Service::ReadDouble][ty as usize]);
        call.outputs.push(Binding::new(result_register(ty), dst));
        self.push_transfer(Opcode::Syscall, Reg::ZERO, call);
    }

    pub(super) fn read_by(&mut self, reader: Routine, dst: Reg) {
        let mut call = routine(reader);
        call.outputs.push(Binding::new(Reg::V0, dst));
        self.push_transfer(Opcode::Call, Reg::ZERO, call);
    }

    pub(super) fn exit(&mut self, status: Operand) {
        match status {
            Operand::Int(0) => self.push_transfer(Opcode::Halt, Reg::ZERO, service(Service::Exit)),
            _ => self.syscall_with(Opcode::Halt, Service::ExitWithStatus, status),
        }
    }

    pub(super) fn exit_with(&mut self, status: Operand) {
        self.syscall_with(Opcode::Syscall, Service::ExitWithStatus, status);
    }

    fn syscall_with(&mut self, op: Opcode, number: Service, argument: Operand) {
        let mut call = service(number);
        call.inputs.insert(0, self.bind(Reg::A0, argument));
        self.push_transfer(op, Reg::ZERO, call);
    }
}

pub(super) fn service(number: Service) -> Transfer {
    let mut call = Transfer::default();
    call.inputs.push(Binding::constant(Reg::V0, number as i32));
    call
}

fn routine(routine: Routine) -> Transfer {
    let target = Some(Target::Routine(routine));
    Transfer { target, clobbers: routine.clobbers(), ..Transfer::default() }
}
