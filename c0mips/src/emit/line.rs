//! The text of one instruction, written in place at the end of the file.
//!
//! Most of the time of a plain translation goes here. So a line gets its room in one step, and
//! words are copied at a fixed size, each overwriting the padding of the last.

use crate::machine::{MACHINE_REGISTERS, MNEMONICS, NAMES, Opcode, Reg};

const WORD_BYTES: usize = 15;
/// More than any instruction takes, with a word's padding after it.
pub const LINE_BYTES: usize = 64;

#[derive(Clone, Copy)]
struct Word {
    bytes: [u8; WORD_BYTES],
    length: u8,
}

impl Word {
    const fn join(parts: [&str; 3]) -> Word {
        let mut word = Word { bytes: [0; WORD_BYTES], length: 0 };
        let mut index = 0;
        while index < parts.len() {
            let part = parts[index].as_bytes();
            let rest = word.bytes.split_at_mut(word.length as usize).1;
            rest.split_at_mut(part.len()).0.copy_from_slice(part);
            word.length += part.len() as u8;
            index += 1;
        }
        word
    }

    const fn table<const N: usize>(before: &str, words: &[&str], after: &str) -> [Word; N] {
        let mut table = [Word::join([""; 3]); N];
        let mut index = 0;
        while index < N {
            table[index] = Word::join([before, words[index], after]);
            index += 1;
        }
        table
    }
}

static OPCODES: [Word; MNEMONICS.len()] = Word::table("\t", MNEMONICS, " ");
static REGISTERS: [Word; MACHINE_REGISTERS] = Word::table("", &NAMES, ", ");

pub struct Line<'a> {
    room: &'a mut [u8; LINE_BYTES],
    pub length: usize,
}

impl<'a> Line<'a> {
    pub fn new(room: &'a mut [u8; LINE_BYTES]) -> Self {
        Line { room, length: 0 }
    }

    fn padded<const N: usize>(self, bytes: &[u8; N], length: usize) -> Self {
        self.room[self.length..self.length + N].copy_from_slice(bytes);
        Line { length: self.length + length, ..self }
    }

    pub fn then<const N: usize>(self, bytes: &[u8; N]) -> Self {
        self.padded(bytes, N)
    }

    pub fn opcode(self, op: Opcode) -> Self {
        let word = &OPCODES[op as usize];
        self.padded(&word.bytes, word.length.into())
    }

    /// A register that another operand follows.
    pub fn listed(self, register: Reg) -> Self {
        let word = &REGISTERS[register.number()];
        self.padded(&word.bytes, word.length.into())
    }

    pub fn register(self, register: Reg) -> Self {
        let line = self.listed(register);
        Line { length: line.length - ", ".len(), ..line }
    }

    pub fn number(self, value: i32) -> Self {
        let line = self.padded(b"-", usize::from(value < 0));
        let mut rest = value.unsigned_abs();
        let end = line.length + 1 + rest.checked_ilog10().unwrap_or(0) as usize;
        for digit in line.room[line.length..end].iter_mut().rev() {
            *digit = b'0' + (rest % 10) as u8;
            rest /= 10;
        }
        Line { length: end, ..line }
    }

    /// `offset(base)`
    pub fn address(self, offset: i32, base: Reg) -> Self {
        self.number(offset).then(b"(").register(base).then(b")")
    }

    pub fn label(self, function: u32, label: i32) -> Self {
        self.then(b"L").number(function as i32).then(b"_").number(label)
    }
}
