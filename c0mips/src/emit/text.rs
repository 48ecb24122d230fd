//! A buffer for assembly text, which is always ASCII.

use crate::machine::{MACHINE_REGISTERS, MNEMONICS, NAMES, Opcode, Reg};

/// A comment shows no more of a source line than this.
const MAX_COMMENT: usize = 100;

/// A short word padded to a fixed size, which is copied without a call or a loop.
#[derive(Clone, Copy)]
struct Word {
    bytes: [u8; 15],
    length: u8,
}

impl Word {
    const fn join(parts: [&str; 3]) -> Word {
        let mut word = Word { bytes: [0; 15], length: 0 };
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
static REGISTERS: [Word; MACHINE_REGISTERS] = Word::table("", &NAMES, "");

#[derive(Default)]
pub struct Text(Vec<u8>);

impl Text {
    pub fn reserve(&mut self, bytes: usize) {
        self.0.reserve(bytes);
    }

    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }

    pub fn into_string(self) -> String {
        String::from_utf8(self.0).expect("assembly is ASCII")
    }

    #[inline]
    pub fn str(&mut self, text: &str) -> &mut Text {
        self.0.extend_from_slice(text.as_bytes());
        self
    }

    #[inline]
    fn word(&mut self, word: &Word) -> &mut Text {
        let end = self.0.len() + word.length as usize;
        self.0.extend_from_slice(&word.bytes);
        self.0.truncate(end);
        self
    }

    /// Starts an instruction that has operands.
    #[inline]
    pub fn opcode(&mut self, op: Opcode) -> &mut Text {
        self.word(&OPCODES[op as usize])
    }

    #[inline]
    pub fn register(&mut self, register: Reg) -> &mut Text {
        self.word(&REGISTERS[register.number()])
    }

    /// A register that another operand follows.
    #[inline]
    pub fn listed(&mut self, register: Reg) -> &mut Text {
        self.register(register).str(", ")
    }

    #[inline]
    pub fn number(&mut self, value: i32) -> &mut Text {
        match u8::try_from(value) {
            Ok(digit @ 0..10) => self.0.push(b'0' + digit),
            _ => drop(self.str(itoa::Buffer::new().format(value))),
        }
        self
    }

    /// Anyone's text, inside a comment. The simulators disagree on what ends a line and on
    /// encodings, so only printable ASCII is kept.
    pub fn commented(&mut self, text: &str) -> &mut Text {
        let is_printable = |byte: &u8| (b' '..=b'~').contains(byte);
        let text = text.trim_ascii();
        if text.len() <= MAX_COMMENT
            && text.bytes().fold(true, |all, byte| all & is_printable(&byte))
        {
            return self.str(text);
        }
        let mut characters = text.chars();
        self.0.extend(characters.by_ref().take(MAX_COMMENT).map(|character| {
            let fallback = if character.is_whitespace() { b' ' } else { b'?' };
            u8::try_from(character).ok().filter(is_printable).unwrap_or(fallback)
        }));
        self.str(if characters.next().is_some() { " ..." } else { "" })
    }
}
