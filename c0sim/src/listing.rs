//! Shows the real instructions that each line of assembly became.

use std::fmt::Write;

use c0core::Source;

use crate::forms::{Field, Form, Kind, Slot};
use crate::instruction::Instruction;
use crate::layout::text_address;
use crate::{Program, register};

/// One line for each instruction: its address, the instruction, and the line that it came from.
pub fn listing(program: &Program, assembly: &Source) -> String {
    let mut text = String::new();
    let mut last_line = 0;
    for (index, (instruction, written)) in program.code.iter().zip(&program.written).enumerate() {
        let Some(form) = written.form else { continue };
        let (address, real) = (text_address(index), disassemble(instruction, form));
        let line = written.line;
        // Writing to a string cannot fail.
        let _ = match assembly.line(line).filter(|_| line != last_line) {
            Some(original) => {
                writeln!(text, "{address:#010x}  {real:<28} # {line}: {}", original.trim())
            }
            None => writeln!(text, "{address:#010x}  {real}"),
        };
        last_line = line;
    }
    text
}

fn disassemble(instruction: &Instruction, form: Form) -> String {
    let fields = form.family().fields.iter();
    spell(form.name(), fields.map(|&field| (field.0, operand(instruction, field))))
}

fn operand(instruction: &Instruction, (_, slot): Field) -> String {
    match slot {
        Slot::Dest => register::name(instruction.dest),
        Slot::Left => register::name(instruction.left),
        Slot::Right | Slot::RightAndDest => register::name(instruction.right),
        Slot::Immediate => instruction.immediate.cast_signed().to_string(),
        Slot::Upper => (instruction.immediate >> 16).to_string(),
        Slot::NearTarget | Slot::Target => {
            format!("{:#010x}", text_address(instruction.immediate as usize))
        }
    }
}

/// Puts the usual punctuation between a name and its operands.
pub(crate) fn spell(name: &str, operands: impl Iterator<Item = (Kind, String)>) -> String {
    let mut text = name.to_owned();
    let mut previous = None;
    for (kind, operand) in operands {
        text += match (previous, kind) {
            (None, _) => " ",
            (Some(Kind::Signed16 | Kind::Unsigned16 | Kind::Word | Kind::Address), Kind::Base) => {
                ""
            }
            _ => ", ",
        };
        text += &if kind == Kind::Base { format!("({operand})") } else { operand };
        previous = Some(kind);
    }
    text
}
