//! Tokens as lines of text: our own form, Beihang's and the lecture's.

mod read;

use c0core::artifact::text::Writer;
use c0core::{Dialect, Family, Lang};
pub(crate) use read::read;
#[doc(hidden)]
pub use read::{kind_named, token_named};

use crate::tokens::{Token, TokenKind, Tokens};

/// The lecture's class of `+ - * /`.
const ARITHMETIC_CLASS: &str = "AOP";
/// The lecture's class of comparisons.
const COMPARISON_CLASS: &str = "ROP";
/// The judge's code for a character, in the one year in which it differs.
const CHARACTER_CODE_2024: &str = "CHRCON";
/// The value in a pair whose kind says it all.
const NO_VALUE: &str = "_";

/// Writes `LINE:COLUMN KIND TEXT` lines, under the source line that they come from.
pub(crate) fn write_text(tokens: &Tokens, out: &mut Writer) {
    let source = out.source();
    // Columns are counted on from the token before, or a long line would take quadratic time.
    let (mut line, mut offset, mut column) = (0, usize::MAX, 0);
    for token in &tokens.tokens {
        let (span, start) = (token.span, token.span.start as usize);
        if span.line != line {
            (line, offset) = (span.line, usize::MAX);
            out.quote_line(line);
        }
        if source.holds(span) && span.end > 0 {
            column = match source.text().get(offset..start) {
                Some(between) => column + between.chars().count() as u32,
                None => source.column(span),
            };
            offset = start;
            write!(out, "{line}:{column} ");
        } else if line != 0 {
            write!(out, "{line} ");
        }
        match token.kind.spelling() == Some(&token.text) {
            true => writeln!(out, "{}", token.text),
            false => writeln!(out, "{} {}", token.kind.name(), token.text),
        }
    }
}

/// The format of Beihang's judge: `IDENFR x`, one token a line.
pub fn buaa(tokens: &Tokens) -> String {
    let mut out = String::new();
    tokens.tokens.iter().for_each(|token| push_buaa_line(&mut out, token));
    out
}

/// [`buaa`], as the judge of this dialect's year writes it.
pub fn buaa_in(dialect: Dialect, tokens: &Tokens) -> String {
    let mut out = String::new();
    tokens.tokens.iter().for_each(|token| push_buaa_line_in(dialect, &mut out, token));
    out
}

/// SysY's judges keep the quotes of a literal.
#[doc(hidden)]
pub fn push_buaa_line_in(dialect: Dialect, out: &mut String, token: &Token) {
    let code = match (dialect.lang(), token.kind) {
        (Lang::Buaa2024, TokenKind::Character) => CHARACTER_CODE_2024,
        (lang, kind) if lang.family() == Family::SysY => kind.buaa_code(),
        _ => return push_buaa_line(out, token),
    };
    out.extend([code, " ", &token.text, "\n"]);
}

/// Adds one token's line of the judge's format, in which literals lose their quotes.
pub fn push_buaa_line(out: &mut String, token: &Token) {
    let text = match token.kind {
        TokenKind::Character | TokenKind::String => {
            token.text.get(1..token.text.len().saturating_sub(1)).unwrap_or_default()
        }
        _ => &token.text,
    };
    out.extend([token.kind.buaa_code(), " ", text, "\n"]);
}

/// The lecture's `(KIND,value)` pairs, one a line.
pub fn pairs(tokens: &Tokens) -> String {
    let mut out = String::new();
    for &Token { kind, text, .. } in &tokens.tokens {
        let (name, value) = match kind.spelling() {
            None => (kind.lecture_name(), text.as_str()),
            Some(_) if kind.is_arithmetic() => (ARITHMETIC_CLASS, text.as_str()),
            Some(_) if kind.is_comparison() => (COMPARISON_CLASS, text.as_str()),
            Some(_) => (kind.lecture_name(), NO_VALUE),
        };
        out.extend(["(", name, ",", value, ")\n"]);
    }
    out
}
