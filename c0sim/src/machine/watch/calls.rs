//! Calls and returns: where each must return to, and what it must leave as it was.

use super::Watcher;
use super::report::{Flaw, Harm};
use super::shadow::{Pointer, Shadow};
use crate::instruction::{Instruction, Op};
use crate::layout::{STACK_END, text_index};
use crate::machine::registers::Registers;
use crate::register::{DISCARD, F0, FP, RA, Register, S0, SP};

/// With more in progress, the program has run away, or uses `jal` as a plain jump.
const MAX_CALLS: usize = 1 << 19;
/// A return may skip so many calls that were really plain jumps.
const MAX_SKIPPED: usize = 1000;

/// `$s0` to `$s7`, `$fp`, and the even ones of `$f20` to `$f30`.
const SAVED: [Register; 15] = [
    S0,
    S0 + 1,
    S0 + 2,
    S0 + 3,
    S0 + 4,
    S0 + 5,
    S0 + 6,
    S0 + 7,
    FP,
    F0 + 20,
    F0 + 22,
    F0 + 24,
    F0 + 26,
    F0 + 28,
    F0 + 30,
];

#[derive(Default)]
pub struct Call {
    /// Its number among all calls, from 1.
    pub number: u32,
    /// The instruction that made it, and the one that it started at.
    pub site: usize,
    pub entry: usize,
    pub stack_pointer: u32,
    /// The highest word of the stack that it has loaded.
    pub highest_load: u32,
    /// The saved registers that had values, one bit each, and those values.
    were_set: u16,
    saved: [u32; SAVED.len()],
}

impl Call {
    pub fn first(entry: usize) -> Call {
        Call { number: 1, entry, stack_pointer: STACK_END, ..Call::default() }
    }
}

impl Watcher<'_> {
    #[inline(never)]
    pub(super) fn jump(
        &mut self,
        &Instruction { op, dest, left, immediate, .. }: &Instruction,
        pc: usize,
        values: &Registers,
    ) -> bool {
        let target =
            if op == Op::JumpRegister { text_index(values[left]) } else { immediate as usize };
        let is_return = op == Op::JumpRegister && dest == DISCARD;
        let is_on_its_way_back = is_return && left == RA && self.calls.len() > 1;
        if self.registers[usize::from(left)].flaw != 0 && !is_on_its_way_back {
            return self.refuse(left, pc);
        } else if is_return {
            return self.jump_back(left, target, pc, values);
        }
        if op == Op::Jump
            || op == Op::JumpRegister
            || (values[left].cast_signed() < 0) == (op == Op::Bltzal)
        {
            self.write(dest, Shadow { writer: pc as u32, ..Shadow::default() });
            self.call(pc, target, values);
        }
        true
    }

    fn call(&mut self, site: usize, entry: usize, values: &Registers) {
        if self.calls.len() == MAX_CALLS {
            return;
        }
        self.calls_made = self.calls_made.wrapping_add(1).max(2);
        let were_set = SAVED
            .iter()
            .rfold(0, |bits, &it| bits << 1 | u16::from(self.registers[usize::from(it)].flaw == 0));
        self.registers[usize::from(SP)].pointer = Pointer::to_frame(self.calls.len());
        let (number, stack_pointer, saved) =
            (self.calls_made, values[SP], SAVED.map(|it| values[it]));
        self.calls.push(Call {
            number,
            site,
            entry,
            stack_pointer,
            were_set,
            saved,
            ..Call::default()
        });
    }

    /// A jump through a register, which is a return if it leads back.
    fn jump_back(
        &mut self,
        register: Register,
        target: usize,
        pc: usize,
        values: &Registers,
    ) -> bool {
        let depth = self.calls.len() - 1;
        let leads_back = |call: &Call| call.site + 1 == target;
        if depth == 0 || self.calls.len() == MAX_CALLS {
            return true;
        } else if leads_back(&self.calls[depth]) {
            return self.leave(pc, values);
        }
        let skipped = self.calls[1..]
            .iter()
            .rev()
            .take(MAX_SKIPPED)
            .position(|it| leads_back(it) && it.stack_pointer == values[SP]);
        let shadow = self.registers[usize::from(register)];
        let before = self
            .program
            .code
            .get(target.wrapping_sub(1))
            .filter(|_| target < self.program.code.len());
        let is_a_label = before
            .is_some_and(|it| it.dest != RA || !matches!(it.op, Op::Jump | Op::JumpRegister))
            && shadow.flaw == 0;
        if let Some(skipped) = skipped {
            self.calls.truncate(self.calls.len() - skipped);
            return self.leave(pc, values);
        } else if register != RA
            || is_a_label
                && self.program.labels.binary_search_by_key(&target, |it| it.index).is_ok()
        {
            return true;
        }
        let writer = shadow.writer as usize;
        let call = &self.calls[depth];
        let stack_writer = Some(self.registers[usize::from(SP)].writer as usize)
            .filter(|_| values[SP] != call.stack_pointer);
        self.report(
            Harm::WrongReturn {
                writer,
                address: values[RA],
                stack_writer,
                slot: self.slot_of_link(call),
            },
            pc,
        )
    }

    /// The instruction with which the call has saved its return address, if that is still to be seen.
    fn slot_of_link(&self, call: &Call) -> Option<usize> {
        let stores_link =
            |pc: &usize| self.program.code[*pc].op == Op::Sw && self.program.code[*pc].right == RA;
        let own = (call.entry..self.program.code.len())
            .take_while(|&pc| self.program.code[pc].op != Op::JumpRegister);
        own.take(64).find(stores_link)
    }

    fn leave(&mut self, pc: usize, values: &Registers) -> bool {
        let call = &self.calls[self.calls.len() - 1];
        // In some conventions the callee pops its arguments.
        let has_popped_arguments =
            (call.stack_pointer..=call.highest_load.saturating_add(4)).contains(&values[SP]);
        if values[SP] != call.stack_pointer && !has_popped_arguments {
            let (writer, by) = (
                self.registers[usize::from(SP)].writer as usize,
                values[SP].wrapping_sub(call.stack_pointer) as i32,
            );
            return self.report(Harm::StackMoved { writer, by }, pc);
        }
        let changed = (0..SAVED.len())
            .fold(0_u16, |bits, at| bits | u16::from(values[SAVED[at]] != call.saved[at]) << at)
            & call.were_set;
        let (site, entry) = (call.site, call.entry);
        for register in (0..SAVED.len()).filter(|at| changed >> at & 1 != 0).map(|at| SAVED[at]) {
            self.mark_changed(register, site, entry);
        }
        self.calls.pop();
        self.registers[usize::from(SP)].pointer = Pointer::to_frame(self.calls.len() - 1);
        true
    }

    fn mark_changed(&mut self, register: Register, site: usize, entry: usize) {
        let shadow = &mut self.registers[usize::from(register)];
        if shadow.flaw == 0 && !self.shared.contains(&register) {
            let flaw = Flaw::Changed { register, writer: shadow.writer as usize, site, entry };
            let number = *self.flaws_of_returns.entry((site, register)).or_insert_with(|| {
                self.flaws.push(flaw);
                self.flaws.len() as u32
            });
            self.flaws[number as usize - 1] = flaw;
            (shadow.flaw, shadow.first_use) = (number, 0);
        }
    }
}
