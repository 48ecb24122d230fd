//! The text segment: turns statements into real instructions, and fills in labels at the end.

use c0core::diagnostic::closest;
use c0core::{Diagnostic, Span};
use smallvec::SmallVec;

use super::operand::{self, Operand, Operands, Part};
use super::rules::{self, Meaning, Rule};
use super::symbols::{Reference, Symbols};
use super::token::{Token, span_of};
use super::{Failed, fail, own_limit, suggest};
use crate::codes;
use crate::forms::{Form, Kind, Slot};
use crate::instruction::{Instruction, Op};
use crate::layout::{MARS_INSTRUCTIONS, text_address, text_index};
use crate::program::{Mode, Written};
use crate::register::{DISCARD, FLAG0, ZERO};

const EXCEPTION_INSTRUCTIONS: [&str; 3] = ["mfc0", "mtc0", "eret"];

/// A place in an instruction that waits for the address of a label.
struct Hole {
    index: usize,
    slot: Slot,
    reference: Reference,
    /// `None` for the target of a jump.
    part: Option<Part>,
}

#[derive(Default)]
pub struct Text {
    pub code: Vec<Instruction>,
    pub written: Vec<Written>,
    holes: Vec<Hole>,
    /// The line that is being assembled.
    pub line: u32,
}

impl Text {
    pub fn address(&self) -> u32 {
        text_address(self.code.len())
    }

    /// Leaves a gap up to `address`. It costs as much as instructions, so it must lie in MARS's text.
    pub fn skip_to(&mut self, address: u32, span: Span) -> Result<(), Failed> {
        let index = text_index(address);
        if !(self.code.len()..MARS_INSTRUCTIONS).contains(&index) {
            let (next, end) = (self.address(), text_address(MARS_INSTRUCTIONS));
            let message = format!("expected a multiple of 4 from {next:#010x} up to {end:#010x}");
            return Err(own_limit(codes::BAD_DIRECTIVE, span, message));
        }
        self.pad(index, self.line);
        Ok(())
    }

    fn pad(&mut self, length: usize, line: u32) {
        self.code.resize(length, Instruction::blank(Op::End));
        self.written.resize(length, Written { line, form: None });
    }

    /// Assembles an instruction, given as its name and the tokens of its operands.
    pub fn statement<'a>(
        &mut self,
        tokens: &[Token<'a>],
        symbols: &mut Symbols<'a>,
    ) -> Result<(), Failed> {
        let (name, mut rest) = (&tokens[0], &tokens[1..]);
        let rules = rules::named(name.text).ok_or_else(|| unknown_instruction(name))?;
        let (mut operands, mut spans) = (Operands::new(), SmallVec::<[Span; 4]>::new());
        while !rest.is_empty() {
            let (operand, span) = operand::take(&mut rest, symbols)?;
            operands.push(operand);
            spans.push(span);
        }
        let Some(rule) = rules.iter().find(|rule| rule.accepts(&operands)) else {
            let misspelt = tokens[1..].iter().find_map(operand::misspelt_register);
            return Err(misspelt.unwrap_or_else(|| mismatch(name, rules, &operands, &spans)));
        };
        self.apply(rule, &operands).ok_or_else(|| {
            let message = format!("`{}` also uses the next register, and there is none", name.text);
            fail(codes::BAD_OPERANDS, span_of(tokens), message)
        })
    }

    fn apply(&mut self, rule: &Rule, operands: &[Operand]) -> Option<()> {
        match rule.meaning {
            Meaning::Real(form) => self.emit(form, operands),
            Meaning::Pseudo { steps, star } => {
                for step in steps.split(';') {
                    let (name, operands) = rules::instantiate(step, star, operands)?;
                    let rule = rules::named(name)?.iter().find(|rule| rule.accepts(&operands))?;
                    self.apply(rule, &operands)?;
                }
            }
        }
        Some(())
    }

    fn emit(&mut self, form: Form, operands: &[Operand]) {
        let (index, family) = (self.code.len(), form.family());
        let mut instruction = Instruction::blank(form.op());
        if let Some((register, slot)) = family.implied {
            fill(&mut instruction, slot, register.into());
        }
        for (&(kind, slot), &operand) in family.fields.iter().zip(operands) {
            let mut wait_for = |reference, part| {
                self.holes.push(Hole { index, slot, reference, part });
                0
            };
            let value = match operand {
                Operand::Register(register) | Operand::Base(register) => register.into(),
                Operand::Number(flag) if kind == Kind::Flag => u32::from(FLAG0) + flag as u32,
                Operand::Number(number) => number.cast_unsigned(),
                Operand::Ahead(distance) => index as u32 + distance,
                Operand::Address(reference) => wait_for(reference, None),
                Operand::PartOf(reference, part) => wait_for(reference, Some(part)),
            };
            fill(&mut instruction, slot, value);
        }
        self.code.push(instruction);
        self.written.push(Written { line: self.line, form: Some(form) });
    }

    pub fn references(&self) -> impl Iterator<Item = Reference> {
        self.holes.iter().map(|hole| hole.reference)
    }

    pub fn item_uses(&self, symbols: &Symbols) -> Vec<(usize, u32)> {
        let label = |hole: &Hole| {
            Some(symbols.resolve(hole.reference)?.wrapping_sub(hole.reference.offset as u32))
        };
        self.holes
            .iter()
            .filter(|hole| hole.part.is_some())
            .filter_map(|hole| Some((hole.index, label(hole)?)))
            .collect()
    }

    /// Ends the code, and fills in the labels that are defined.
    pub fn finish(&mut self, mode: Mode, symbols: &Symbols, diagnostics: &mut Vec<Diagnostic>) {
        let last_line = self.written.last().map_or(0, |written| written.line);
        self.pad(self.code.len() + 1, last_line);
        for hole in &self.holes {
            let Some(address) = symbols.resolve(hole.reference) else { continue };
            let value = match hole.part {
                Some(part) => Ok(part.of(address).cast_unsigned()),
                None => target(mode, hole, address, self.code.len()),
            };
            match value {
                Ok(value) => fill(&mut self.code[hole.index], hole.slot, value),
                Err(error) => diagnostics.push(*error),
            }
        }
    }
}

fn fill(instruction: &mut Instruction, slot: Slot, value: u32) {
    let register = value as u8;
    let dest = if register == ZERO { DISCARD } else { register };
    match slot {
        Slot::Dest => instruction.dest = dest,
        Slot::Left => instruction.left = register,
        Slot::Right => instruction.right = register,
        Slot::RightAndDest => (instruction.right, instruction.dest) = (register, dest),
        Slot::Upper => instruction.immediate = value << 16,
        Slot::Immediate | Slot::NearTarget | Slot::Target => instruction.immediate = value,
    }
}

/// The index of the instruction at `address`, if the jump with this hole can go there.
fn target(mode: Mode, hole: &Hole, address: u32, code_length: usize) -> Result<u32, Failed> {
    let (index, span) = (text_index(address), hole.reference.span);
    if index >= code_length {
        return Err(fail(codes::BAD_TARGET, span, "this labels data, not an instruction"));
    }
    let distance = index as i64 - (hole.index as i64 + 1);
    // MARS runs a branch from its operands, not from its bits, so there it reaches anywhere.
    if mode == Mode::Lenient && hole.slot == Slot::NearTarget && i16::try_from(distance).is_err() {
        let message = format!("a branch cannot reach {} instructions away", distance.abs());
        let error = Diagnostic::error(codes::BAD_TARGET, span, message);
        return Err(error.help("branch on the opposite condition, around a `j`").into());
    }
    Ok(index as u32)
}

fn unknown_instruction(name: &Token) -> Failed {
    let message = format!("there is no instruction `{}`", name.text);
    if EXCEPTION_INSTRUCTIONS.contains(&name.text) {
        let error = own_limit(codes::UNKNOWN_INSTRUCTION, name.span, message);
        return error.help("exception handlers and coprocessor 0 are not simulated").into();
    }
    let error = Diagnostic::error(codes::UNKNOWN_INSTRUCTION, name.span, message);
    suggest(error, closest(name.text, rules::names())).into()
}

/// Points at the first operand that no rule can take, and says what could stand there.
fn mismatch(name: &Token, rules: &[Rule], operands: &[Operand], spans: &[Span]) -> Failed {
    let good = rules.iter().map(|rule| rule.agreement(operands)).max().unwrap_or(0);
    let nearest = || rules.iter().filter(|rule| rule.agreement(operands) == good);
    let mut wanted: Vec<Kind> =
        nearest().filter_map(|rule| rule.kinds.get(good).copied()).collect();
    if wanted.iter().any(|kind| matches!(kind, Kind::Word | Kind::Address)) {
        wanted.retain(|kind| !matches!(kind, Kind::Signed16 | Kind::Unsigned16));
    }
    let wanted = distinct(wanted.into_iter().map(describe)).join(", or ");
    let (span, problem) = match spans.get(good) {
        Some(&span) if wanted.is_empty() => (span, "too many operands"),
        Some(&span) => (span, "wrong operand"),
        None => (spans.last().copied().unwrap_or(name.span), "too few operands"),
    };
    let examples = distinct(nearest().map(|rule| format!("`{}`", rule.example(name.text))));
    let error =
        Diagnostic::error(codes::BAD_OPERANDS, span, format!("{problem} for `{}`", name.text))
            .help(format!("write it like {}", examples.join(" or ")));
    Box::new(match (wanted.is_empty(), good < spans.len()) {
        (true, _) => error,
        (false, true) => error.label(format!("expected {wanted}")),
        (false, false) => error.label(format!("after this, expected {wanted}")),
    })
}

fn distinct<T: PartialEq>(items: impl Iterator<Item = T>) -> Vec<T> {
    items.fold(Vec::new(), |mut seen, item| {
        if !seen.contains(&item) {
            seen.push(item);
        }
        seen
    })
}

fn describe(kind: Kind) -> &'static str {
    match kind {
        Kind::General => "a register",
        Kind::Single => "a floating-point register",
        Kind::Double => "an even floating-point register",
        Kind::Base => "a register in parentheses",
        Kind::Flag => "a flag from 0 to 7",
        Kind::Shift => "a number from 0 to 31",
        Kind::Signed16 => "a number from -32768 to 32767",
        Kind::Unsigned16 => "a number from 0 to 65535",
        Kind::Word => "a number",
        Kind::Label => "a label",
        Kind::Address => "an address",
    }
}
