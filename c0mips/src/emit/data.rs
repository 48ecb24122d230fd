//! The data segment. Padding is spelt out, so that everything lands where the code expects it.

use c0artifacts::quads::{Element, Global, Operand, Program};

use super::labels::Labels;
use super::text::Text;
use crate::memory::{DATA_START, Datum, Memory};
use crate::survey::Literal;

const VALUES_PER_LINE: usize = 16;
const CHARACTERS_PER_LINE: usize = 100;

pub fn write_data(out: &mut Text, program: &Program, memory: &Memory, labels: &Labels) {
    if !memory.placed.is_empty() {
        out.str(&format!("\t.data {DATA_START:#x}\n"));
    }
    let mut end = DATA_START;
    for (placed, label) in memory.placed.iter().zip(&labels.data) {
        space(out, (placed.address - end) as u32);
        out.str(label).str(":");
        let written = match placed.datum {
            Datum::Input | Datum::Line => 0,
            Datum::Global(id) => global(out, &program.globals[id.index()]),
            Datum::Literal(Literal::Text(text)) => string(out, &text),
            Datum::Literal(Literal::Float(value)) => words(out, &[Operand::Float(value)]),
            Datum::Literal(Literal::Double(value)) => words(out, &[Operand::Double(value)]),
        };
        space(out, placed.bytes - written);
        end = placed.address + placed.bytes as i32;
    }
}

fn space(out: &mut Text, bytes: u32) {
    if bytes > 0 {
        out.str("\t.space ").number(bytes as i32).str("\n");
    }
}

/// Like the functions below, it gives the number of bytes that it has filled.
fn global(out: &mut Text, global: &Global) -> u32 {
    if global.shape.element() != Some(Element::Char) {
        return words(out, &global.values);
    }
    let byte = |value: &Operand| if let Operand::Int(value) = value { value & 0xff } else { 0 };
    list(out, "\t.byte ", &global.values.iter().map(byte).collect::<Vec<_>>());
    global.values.len() as u32
}

/// Floating values are given by their bits, which no assembler can round differently.
fn words(out: &mut Text, values: &[Operand]) -> u32 {
    let mut words = Vec::with_capacity(values.len());
    for value in values {
        match *value {
            Operand::Int(value) => words.push(value),
            Operand::Float(value) => words.push((value.get() as f32).to_bits() as i32),
            Operand::Double(value) => {
                let bits = value.get().to_bits();
                words.extend([bits as i32, (bits >> 32) as i32]);
            }
            _ => unreachable!("initial values are numbers"),
        }
    }
    if let [Operand::Float(value) | Operand::Double(value)] = values {
        out.str(&format!("\t# {value:?}\n"));
    }
    list(out, "\t.word ", &words);
    4 * words.len() as u32
}

fn list(out: &mut Text, directive: &str, values: &[i32]) {
    for line in values.chunks(VALUES_PER_LINE) {
        for (index, &value) in line.iter().enumerate() {
            out.str(if index == 0 { directive } else { ", " }).number(value);
        }
        out.str("\n");
    }
}

/// Only what every assembler reads alike goes between quotes; the other bytes go by number.
fn string(out: &mut Text, text: &str) -> u32 {
    let is_safe = |byte: u8| matches!(byte, b' '..=b'~' | b'\n') && !b"\\\"#".contains(&byte);
    let bytes: Vec<u8> = text.chars().map(|character| character as u8).collect();
    let runs = bytes.chunk_by(|&left, &right| is_safe(left) == is_safe(right));
    let mut lines = runs.flat_map(|run| run.chunks(CHARACTERS_PER_LINE)).peekable();
    while let Some(line) = lines.next() {
        let is_last = lines.peek().is_none();
        if is_safe(line[0]) {
            out.str(if is_last { "\t.asciiz \"" } else { "\t.ascii \"" });
            out.str(&String::from_utf8_lossy(line).replace('\n', "\\n")).str("\"\n");
        } else {
            let values = line.iter().map(|&byte| byte.into()).chain(is_last.then_some(0));
            list(out, "\t.byte ", &values.collect::<Vec<_>>());
        }
    }
    bytes.len() as u32 + 1
}
