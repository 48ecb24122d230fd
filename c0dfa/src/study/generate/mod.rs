//! Writes a stand-alone scanner in C: a specification's tables, inside the program `scanner.c`.

use std::collections::HashMap;

use super::Lexer;
use crate::scan::{Cut, Effect, NONE};
use crate::spec::{FIRST_BYTE_KIND, Switch};
use crate::{Outcome, Tables};

const PROGRAM: &str = include_str!("scanner.c");
const TABLES_GO_HERE: &str = "/* TABLES */\n";

pub fn to_c(lexer: &Lexer, tables: &Tables) -> String {
    let no_match = Outcome::Error("no rule matches".into());
    let mut kinds = Kinds::default();
    let rules = lexer.marks.iter().zip(tables.effects.iter());
    let rules: Vec<_> =
        rules.map(|(mark, &effect)| action(&mark.outcome, effect, &mut kinds)).collect();
    let at_end = lexer
        .conditions
        .iter()
        .map(|condition| condition.at_end.as_ref().unwrap_or(&Outcome::Skip));
    let at_end: Vec<_> = at_end.map(|outcome| action(outcome, Effect::NONE, &mut kinds)).collect();
    let unmatched = action(&no_match, Effect::NONE, &mut kinds);

    let mut text = kinds.declarations();
    text += &format!(
        "\n/* For each rule, and last for a byte that no rule matches. */\n#define UNMATCHED {}\n",
        rules.len()
    );
    text += &array("struct action rules", &[rules, vec![unmatched]].concat(), 1);
    text += "\n/* For the end of the input, in each start condition. */\n";
    text += &array("struct action at_end", &at_end, 1);
    text += &automaton(tables);
    fill(PROGRAM, &text)
}

/// A checkout on Windows may have given the program CRLF line ends.
fn fill(program: &str, tables: &str) -> String {
    program.replace("\r\n", "\n").replacen(TABLES_GO_HERE, tables, 1)
}

fn automaton(tables: &Tables) -> String {
    const NUMBERS_PER_LINE: usize = 16;
    let numbers = |values: &[u32]| -> Vec<String> {
        values
            .iter()
            .map(|&value| if value == NONE { "NONE".into() } else { value.to_string() })
            .collect()
    };
    let is_small =
        tables.rows.len().max(tables.effects.len() + tables.starts.len()) < usize::from(u16::MAX);
    let bits = if is_small { 16 } else { 32 };
    [
        format!("\ntypedef uint{bits}_t entry;\n#define NONE UINT{bits}_MAX\n"),
        format!(
            "#define RESTART_ROWS {}u\n#define CHECKPOINT_SPACING {}u\n",
            tables.restart_rows,
            tables.checkpoint_spacing()
        ),
        "\n/* For each byte, its place in a row. */\n".into(),
        array("uint16_t column_of", &numbers(&tables.column_of.map(u32::from)), NUMBERS_PER_LINE),
        "\n/* A row is a state's rule, and then the row that each column leads to. */\n".into(),
        array("entry move", &numbers(&tables.rows), tables.row_length()),
        "\n/* For each start condition, the first row within a line and at its start. */\n".into(),
        array("entry starts", &numbers(&tables.starts), NUMBERS_PER_LINE),
    ]
    .concat()
}

/// The kinds of token, numbered from 1 in the order of their first rules.
#[derive(Default)]
struct Kinds<'a> {
    names: Vec<&'a str>,
    numbers: HashMap<&'a str, usize>,
}

impl<'a> Kinds<'a> {
    /// The C constant for a kind. One whose name would not do in C goes by its number.
    fn constant(&mut self, name: &'a str) -> String {
        let number = *self.numbers.entry(name).or_insert_with(|| {
            self.names.push(name);
            self.names.len()
        });
        constant(name, number)
    }

    fn declarations(&self) -> String {
        let constants: String = self
            .names
            .iter()
            .zip(1..)
            .map(|(name, number)| format!("    {},\n", constant(name, number)))
            .collect();
        let shown =
            |&name: &&str| if name == FIRST_BYTE_KIND { "NULL".into() } else { string(name) };
        let names: Vec<String> = [""].iter().chain(&self.names).map(shown).collect();
        format!(
            "enum {{\n    SKIPPED = -2,\n    SCANNER_ERROR,\n    SCANNER_END,\n{constants}}};\n\n\
             /* NULL where the kind is the token's first character. */\n{}",
            array("char *const kind_names", &names, 1).trim_start_matches("static ")
        )
    }
}

fn constant(name: &str, number: usize) -> String {
    let is_c_name = name.starts_with(|first: char| !first.is_ascii_digit())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    if is_c_name { format!("KIND_{name}") } else { format!("KIND_{number}") }
}

/// A `struct action`.
fn action<'a>(outcome: &'a Outcome, effect: Effect, kinds: &mut Kinds<'a>) -> String {
    let mut fields = match outcome {
        Outcome::Token(name) => format!(".kind = {}", kinds.constant(name)),
        Outcome::Skip => ".kind = SKIPPED".into(),
        Outcome::Error(message) => format!(".kind = SCANNER_ERROR, .message = {}", string(message)),
    };
    fields += &match effect.cut {
        Cut::Whole => String::new(),
        Cut::DropLast(length) => format!(", .cut = DROP_LAST, .amount = {length}"),
        Cut::KeepFirst(length) => format!(", .cut = KEEP_FIRST, .amount = {length}"),
        Cut::Search(start) => format!(", .cut = SEARCH, .amount = {start}"),
    };
    fields += &match effect.switch {
        Switch::Stay => String::new(),
        Switch::Begin(condition) => format!(", .change = BEGIN, .condition = {condition}"),
        Switch::Push(condition) => format!(", .change = PUSH, .condition = {condition}"),
        Switch::Pop => ", .change = POP".into(),
    };
    format!("{{{fields}}}")
}

fn array(declaration: &str, elements: &[String], per_line: usize) -> String {
    let lines: String =
        elements.chunks(per_line).map(|line| format!("    {},\n", line.join(", "))).collect();
    format!("static const {declaration}[] = {{\n{lines}}};\n")
}

/// A string literal. Octal escapes have a fixed length, and `?` could begin a trigraph.
fn string(text: &str) -> String {
    let shown = |byte: u8| match byte {
        b'"' | b'\\' | b'?' => format!("\\{}", char::from(byte)),
        b' '..=b'~' => char::from(byte).into(),
        _ => format!("\\{byte:03o}"),
    };
    format!("\"{}\"", text.bytes().map(shown).collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tables_go_in_whatever_the_line_ends() {
        let with_ends = |end| PROGRAM.lines().flat_map(|line| [line, end]).collect::<String>();
        let filled = fill(&with_ends("\r\n"), "int our_tables;\n");
        assert!(filled.contains("\nint our_tables;\n"));
        assert_eq!(filled, fill(&with_ends("\n"), "int our_tables;\n"));
    }
}
