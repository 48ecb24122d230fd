//! Reads the input a byte at a time.

use c0artifacts::quads::{Element, Operand};

use super::Selector;
use super::system::{Service, service};
use crate::machine::{Binding, Inst, Opcode, Reg};
use crate::memory::LINE_BYTES;

impl Selector<'_> {
    /// MARS has no call that reads a part of a line. So `cursor` goes through a buffer, which gets
    /// the next line when its closing NUL is reached. An empty line is the end of the input.
    pub(super) fn read_byte(&mut self, cursor: Operand, dst: Reg) {
        let (at, done) = (self.value(cursor), self.code.new_label());
        let (line, load) = (self.context.memory.line(), Opcode::load(Element::Char));
        let take =
            [Inst::immediate(load, dst, at, 0), Inst::immediate(Opcode::Bne, Reg::ZERO, dst, done)];
        take.into_iter().for_each(|inst| self.push(inst));
        let mut call = service(Service::ReadLine);
        call.inputs.push(Binding::constant(Reg::A0, line));
        call.inputs.push(Binding::constant(Reg::machine(Reg::A0.number() + 1), LINE_BYTES as i32));
        self.push_transfer(Opcode::Syscall, Reg::ZERO, call);
        self.value_into(at, Operand::Int(line));
        take.into_iter().for_each(|inst| self.push(inst));
        self.value_into(dst, Operand::Int(-1));
        self.push(Inst::offset(at, at, -1));
        self.push(Inst::bare(Opcode::Label, done));
        self.push(Inst::offset(at, at, 1));
        self.assign(cursor, at);
    }
}
