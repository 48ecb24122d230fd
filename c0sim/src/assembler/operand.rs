//! The operands of an instruction.

use c0core::diagnostic::closest;
use c0core::{Diagnostic, Span};
use smallvec::SmallVec;

use super::symbols::{Reference, Symbols};
use super::token::{Token, TokenKind, span_of};
use super::{Failed, fail, suggest};
use crate::codes;
use crate::forms::Kind;
use crate::register::{self, GENERAL_NAMES, Register};

#[derive(Clone, Copy, Debug)]
pub enum Operand {
    Register(Register),
    /// A register in parentheses. In `4($sp)` it is an operand of its own, after the number.
    Base(Register),
    Number(i32),
    Address(Reference),
    /// Sixteen bits of an address. Only an expansion makes one.
    PartOf(Reference, Part),
    /// The instruction this far after the present one. Only an expansion makes one.
    Ahead(u32),
}

pub type Operands = SmallVec<[Operand; 4]>;

/// The pieces into which an expansion cuts a value.
#[derive(Clone, Copy, Debug)]
pub enum Part {
    High,
    Low,
    /// The high half, plus one if `Offset` is negative.
    Page,
    /// The low half, taken as signed.
    Offset,
    /// What is left of a full turn after a rotation by this much.
    Rest,
}

impl Part {
    pub fn of(self, value: u32) -> i32 {
        match self {
            Part::High => (value >> 16).cast_signed(),
            Part::Low => (value as u16).into(),
            Part::Page => Part::High.of(value.wrapping_add(0x8000)),
            Part::Offset => (value as i16).into(),
            Part::Rest => (value.wrapping_neg() % 32).cast_signed(),
        }
    }
}

impl Operand {
    pub fn is(&self, kind: Kind) -> bool {
        match (*self, kind) {
            (Operand::Register(register), Kind::General)
            | (Operand::Base(register), Kind::Base) => register::is_general(register),
            (Operand::Register(register), Kind::Single | Kind::Double) => {
                !register::is_general(register) && (kind == Kind::Single || register % 2 == 0)
            }
            (Operand::Number(number), Kind::Flag) => (0..8).contains(&number),
            (Operand::Number(number), Kind::Shift) => (0..32).contains(&number),
            (Operand::Number(number), Kind::Signed16) => i16::try_from(number).is_ok(),
            (Operand::Number(number), Kind::Unsigned16) => u16::try_from(number).is_ok(),
            (Operand::Address(reference), Kind::Label) => reference.offset == 0,
            (Operand::Number(_), Kind::Word | Kind::Address)
            | (Operand::Address(_), Kind::Address)
            | (Operand::PartOf(..), Kind::Signed16 | Kind::Unsigned16)
            | (Operand::Ahead(_), Kind::Label) => true,
            _ => false,
        }
    }
}

/// Takes one operand off the front of `tokens`, which must not be empty, and gives its span too.
///
/// `operand = register | "(" register ")" | integer | name [["+" | "-"] integer]`
pub fn take<'a>(
    tokens: &mut &[Token<'a>],
    symbols: &mut Symbols<'a>,
) -> Result<(Operand, Span), Failed> {
    use TokenKind::{Close, Integer, Minus, Name, Open, Plus};
    let first = tokens[0];
    let kind = |index: usize| tokens.get(index).map(|token| token.kind);
    // In `label +4` and `label-4` the sign is part of the number's token.
    let is_added = |next: &Token| next.text.starts_with('+') || next.span.start == first.span.end;
    let mut address = |offset| Operand::Address(symbols.refer(&first, offset));
    let (operand, length) = match (first.kind, kind(1), kind(2)) {
        (TokenKind::Register(register), ..) => (Operand::Register(register), 1),
        (Open, Some(TokenKind::Register(register)), Some(Close)) => (Operand::Base(register), 3),
        (Integer(number), ..) => (Operand::Number(number), 1),
        (Name, Some(Plus), Some(Integer(offset))) => (address(offset), 3),
        (Name, Some(Minus), Some(Integer(offset))) => (address(offset.wrapping_neg()), 3),
        (Name, Some(Integer(offset)), _) if is_added(&tokens[1]) => (address(offset), 2),
        (Name, ..) => (address(0), 1),
        _ => return Err(not_an_operand(tokens)),
    };
    let span = span_of(&tokens[..length]);
    *tokens = &tokens[length..];
    Ok((operand, span))
}

fn not_an_operand(tokens: &[Token]) -> Failed {
    let message = match tokens[0].kind {
        TokenKind::Open => match tokens.get(1).and_then(misspelt_register) {
            Some(error) => return error,
            None => "expected a register and `)` after `(`".to_owned(),
        },
        TokenKind::Real(_) => format!("`{}` is not an integer of 32 bits", tokens[0].text),
        _ => format!("expected a register, a number or a label, found `{}`", tokens[0].text),
    };
    fail(codes::BAD_OPERANDS, tokens[0].span, message)
}

/// The error for a name that was surely meant as a register. A label may start with `$` too, so
/// this is asked only of operands that are already known to be wrong.
pub fn misspelt_register(token: &Token) -> Option<Failed> {
    let with_dollar = format!("${}", token.text);
    let suggestion = match token.kind {
        TokenKind::Name if token.text.starts_with('$') => closest(token.text, GENERAL_NAMES),
        TokenKind::Name if register::parse(&with_dollar).is_some() => Some(with_dollar.as_str()),
        _ => return None,
    };
    let message = format!("`{}` is not a register", token.text);
    Some(suggest(Diagnostic::error(codes::BAD_OPERANDS, token.span, message), suggestion).into())
}
