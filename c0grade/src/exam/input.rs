//! Lays out a program's input with one value a line, which is how MARS reads it.
//!
//! Blanks alone do not part the values: `+12` may be a number, a character and a number, or three
//! characters. Only the program knows, so it is run to see what it reads.

use c0artifacts::quads::{Op, Operand, Program, Quad};

use super::execute::{Budget, Code};

/// What the traced program writes before it reads each kind of value.
const CHARACTER: char = 'c';
const NUMBER: char = 'n';

/// Without the program, each word is taken for a value.
pub fn one_value_a_line(input: &str, program: Option<&Program>) -> String {
    let has = |program: &Program, op| {
        program.functions.iter().flat_map(|each| &each.quads).any(|quad| quad.op == op)
    };
    // A program that reads bytes can tell one layout from another.
    if program.is_some_and(|program| has(program, Op::ReadByte)) {
        return input.into();
    }
    let trace =
        program.filter(|program| has(program, Op::ReadChar)).map(|program| reads(program, input));
    let mut reads = trace.as_deref().unwrap_or_default().chars();
    let mut lines = String::new();
    for mut word in input.split_ascii_whitespace() {
        while !word.is_empty() {
            let length = if reads.next() == Some(CHARACTER) { 1 } else { word.len() };
            // The bytes of one wide character cannot stand on lines of their own.
            let Some((value, rest)) = word.split_at_checked(length) else { return input.into() };
            lines.extend([value, "\n"]);
            word = rest;
        }
    }
    lines
}

/// The kinds of the values that a program reads, in order.
fn reads(program: &Program, input: &str) -> String {
    let traced = |quad: &Quad| {
        let mark = |kind: char| {
            let code = Operand::Int(kind as i32);
            Quad::new(Op::WriteChar, code, Operand::None, Operand::None, quad.span)
        };
        match quad.op {
            Op::ReadChar => vec![mark(CHARACTER), *quad],
            Op::Read => vec![mark(NUMBER), *quad],
            Op::Write | Op::WriteChar => Vec::new(),
            _ => vec![*quad],
        }
    };
    let mut program = program.clone();
    for function in &mut program.functions {
        function.quads = function.quads.iter().flat_map(traced).collect();
    }
    Code::Quads(program).run(input, Budget::REFERENCE).output
}

#[cfg(test)]
mod tests {
    use c0core::{Lang, Source};

    use super::*;

    #[test]
    fn values_are_parted_as_the_program_reads_them() {
        let laid_out = |names: &str, input| {
            let text = format!("int n; char c; void main() {{ printf(\"c\"); scanf({names}); }}");
            let program = c0pipe::lower(&Source::new("", text), Lang::C0Ext.into(), 0).product;
            one_value_a_line(input, Some(&program.unwrap()))
        };
        assert_eq!(laid_out("n, n", " 1\t+12\n\n7 8"), "1\n+12\n7\n8\n");
        assert_eq!(laid_out("c, n, c", "+12 a"), "+\n12\na\n");
        assert_eq!(laid_out("c, c, c, n", "+12 34"), "+\n1\n2\n34\n");
        assert_eq!(laid_out("n, c", "1 é"), "1 é");
    }
}
