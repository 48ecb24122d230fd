//! Loads and stores: which call owns each word of the stack, and which item a store is meant for.

use super::report::{Flaw, Harm};
use super::shadow::{Pointer, Shadow, WATCHED_STACK_START, Word};
use super::{REGISTERS, Watcher};
use crate::instruction::{Instruction, Op};
use crate::layout::STACK_END;

fn is_in_stack(address: u32) -> bool {
    (WATCHED_STACK_START..STACK_END).contains(&address)
}

impl Watcher<'_> {
    #[inline(always)]
    pub(super) fn load(&mut self, instruction: &Instruction, pc: usize, address: u32) -> bool {
        let word = self.words.get(address).copied().unwrap_or_default();
        let mut shadow = Shadow { writer: pc as u32, ..word.shadow };
        if is_in_stack(address) {
            let depth = self.calls.len() - 1;
            let call = &mut self.calls[depth];
            call.highest_load = call.highest_load.max(address);
            if word.owner != call.number || word.victim != 0 {
                self.check_foreign(
                    &word,
                    &mut shadow,
                    self.registers[usize::from(instruction.left)].pointer,
                    pc,
                );
            }
        }
        self.write(instruction.dest, shadow);
        if instruction.op == Op::Ldc1 {
            self.write(instruction.dest + 1, shadow);
        }
        true
    }

    /// For a word of the stack that the running call has not written itself.
    #[inline(never)]
    fn check_foreign(&mut self, word: &Word, shadow: &mut Shadow, base: Pointer, pc: usize) {
        let number_at = |depth: usize| self.calls.get(depth).map(|call| call.number);
        // A call that has just returned may have left its result below the caller's frame.
        let is_stale = word.is_local
            && number_at(word.owner_depth as usize) != Some(word.owner)
            && (word.owner_depth as usize != self.calls.len()
                || word.owner < self.calls[self.calls.len() - 1].number);
        let flaw = match base.depth().and_then(number_at) {
            Some(reader) if reader == word.victim => {
                Flaw::Overwritten { store: word.shadow.writer as usize, load: pc }
            }
            _ if word.owner == 0 || is_stale => Flaw::UnsetSlot { load: pc },
            _ => return,
        };
        self.flaws[REGISTERS + pc] = flaw;
        *shadow =
            Shadow { writer: pc as u32, flaw: (REGISTERS + pc) as u32 + 1, ..Shadow::default() };
    }

    #[inline(always)]
    pub(super) fn store(&mut self, instruction: &Instruction, pc: usize, address: u32) -> bool {
        let base = self.registers[usize::from(instruction.left)].pointer;
        let size = instruction.op.stores();
        if let Some(item) = base.item()
            && !self.program.items[item].bytes.contains(&address)
        {
            return self.report(Harm::Outside { item, address }, pc);
        }
        let shadow = Shadow { writer: pc as u32, ..self.registers[usize::from(instruction.right)] };
        self.set_word(address, shadow, base.depth());
        if size == 8 {
            self.set_word(address.wrapping_add(4), shadow, base.depth());
        }
        true
    }

    /// `depth` is that of the call through whose frame the address was found.
    #[inline(always)]
    pub(super) fn set_word(&mut self, address: u32, shadow: Shadow, depth: Option<usize>) {
        if !is_in_stack(address) {
            // Most data is plain numbers, which need no memory here.
            if shadow.flaw != 0
                || shadow.pointer != Pointer::NONE
                || self.words.get(address).is_some()
            {
                self.words.get_mut(address).shadow = shadow;
            }
            return;
        }
        let word = self.words.get_mut(address);
        let Some((depth, call)) =
            depth.and_then(|depth| Some((depth as u32, self.calls.get(depth)?)))
        else {
            *word = Word { shadow, owner: u32::MAX, ..Word::default() };
            return;
        };
        if word.owner != call.number {
            let is_callers = word.owner_depth < depth
                && self.calls[word.owner_depth as usize].number == word.owner;
            word.victim = if is_callers {
                word.owner
            } else if word.victim == call.number {
                0
            } else {
                word.victim
            };
            (word.owner, word.owner_depth, word.is_local) =
                (call.number, depth, address < call.stack_pointer);
        }
        word.shadow = shadow;
    }
}
