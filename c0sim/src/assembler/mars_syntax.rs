//! What MARS refuses in a statement that the rest of the assembler would take.

use c0core::{Code, Diagnostic};

use super::data::Element;
use super::directive::Directive;
use super::mars_token::is_identifier;
use super::token::{Token, TokenKind, span_of};
use super::{Failed, fail, rules};
use crate::codes;

fn refuse(code: Code, token: &Token, message: String, help: &str) -> Result<(), Failed> {
    Err(Diagnostic::error(code, token.span, message).help(help).into())
}

pub fn can_be_label(name: &Token) -> bool {
    !name.text.starts_with('%') && Directive::named(name.text).is_none()
}

/// Whether a line of the data segment that starts like this holds values. MARS skips any other.
pub fn starts_values(first: &Token) -> bool {
    use TokenKind::{Integer, Minus, Plus, Real, String};
    matches!(first.kind, Integer(_) | Real(_) | String | Plus | Minus) || is_identifier(first)
}

/// Checks what is left of a line after its label, if it is no directive and no use of a macro.
pub fn statement(tokens: &[Token]) -> Result<(), Failed> {
    if let Some(name) = tokens.iter().find(|token| token.text.starts_with('%')) {
        let message = format!("`{}` cannot be a label", name.text);
        return refuse(codes::BAD_TOKEN, name, message, "`%` starts only a parameter of a macro");
    }
    let [name, Token { kind: TokenKind::Colon, .. }, ..] = tokens else { return Ok(()) };
    match name.kind {
        TokenKind::Name => {
            let message = "a line can have only one label".to_owned();
            refuse(codes::BAD_TOKEN, name, message, "start a new line for this one")
        }
        TokenKind::Real(value) if !value.is_finite() => {
            let message = format!("`{}` cannot be a label", name.text);
            refuse(codes::BAD_TOKEN, name, message, "Java reads it as a number")
        }
        _ => Ok(()),
    }
}

/// A label takes an offset only after `+`, and only where an address belongs.
pub fn instruction(name: &Token, operands: &[Token]) -> Result<(), Failed> {
    let is_jump = name.text.starts_with(['b', 'B', 'j', 'J']);
    for (label, next) in operands.iter().zip(operands.iter().skip(1)) {
        let (message, help) = match next.kind {
            _ if label.kind != TokenKind::Name || !next.text.starts_with(['+', '-']) => continue,
            _ if is_jump => ("the target of a jump cannot have an offset", "name the label alone"),
            _ if next.text.starts_with('-') => {
                ("nothing can be subtracted from a label", "add a negative number: `label+-4`")
            }
            TokenKind::Integer(_) if !is_identifier(label) => {
                ("this label is named like an instruction", "put a space after the `+`")
            }
            _ => continue,
        };
        return refuse(codes::BAD_OPERANDS, next, message.to_owned(), help);
    }
    Ok(())
}

/// Checks the operands of a directive.
pub fn directive(directive: Directive, name: &Token, rest: &[Token]) -> Result<(), Failed> {
    match (directive, rest) {
        (Directive::Values(element), [value, colon, _])
            if colon.kind == TokenKind::Colon
                && matches!(value.kind, TokenKind::Integer(_) | TokenKind::Real(_)) =>
        {
            values(element, &rest[..1])
        }
        (Directive::Values(element), _) => values(element, rest),
        (Directive::Global, []) => {
            Err(fail(codes::BAD_DIRECTIVE, name.span, "`.globl` takes at least one label"))
        }
        (Directive::Global, _) => rest.iter().try_for_each(identifier),
        (Directive::Equivalent, [word, meaning @ ..]) if !meaning.is_empty() => {
            identifier(word)?;
            if meaning.iter().any(|token| token.text == word.text) {
                let message = format!("`{}` cannot stand for itself", word.text);
                return Err(fail(codes::BAD_DIRECTIVE, span_of(meaning), message));
            }
            Ok(())
        }
        (Directive::Macro, [word, parameters @ ..]) => {
            identifier(word)?;
            let is_bracket =
                |token: &Token| matches!(token.kind, TokenKind::Open | TokenKind::Close);
            match parameters.iter().find(|token| !is_bracket(token) && !is_parameter(token)) {
                Some(bad) => {
                    let message = format!("`{}` cannot be a parameter", bad.text);
                    refuse(codes::BAD_MACRO, bad, message, "start its name with `%`")
                }
                None => Ok(()),
            }
        }
        _ => Ok(()),
    }
}

/// Each value of a list is one token.
pub fn values(element: Element, tokens: &[Token]) -> Result<(), Failed> {
    tokens.iter().try_for_each(|token| {
        let bad = |message: String, help| refuse(codes::BAD_DIRECTIVE, token, message, help);
        match (token.kind, element) {
            (kind, Element::String { .. })
                if kind != TokenKind::String && tokens[0].text.contains(r#"\\""#) =>
            {
                let help = r#"to MARS, `\\"` does not end a string: end the line there"#;
                bad(format!("expected a string, found `{}`", token.text), help)
            }
            (TokenKind::Colon, _) => bad(
                "`:` can repeat only a single number".to_owned(),
                "give it a directive of its own: `.word 0:10`",
            ),
            (TokenKind::Plus | TokenKind::Minus, _) => bad(
                "this sign is not part of a number".to_owned(),
                "a sign must touch a digit, and cannot follow a label",
            ),
            (TokenKind::Name, Element::Integer { .. }) => identifier(token),
            (kind, Element::Float | Element::Double)
                if kind == TokenKind::Name || is_hexadecimal(token.text) =>
            {
                bad(format!("`{}` is not a real number", token.text), "write it in decimal")
            }
            (TokenKind::Real(value), Element::Float) if value.abs() > f32::MAX.into() => {
                bad(format!("`{}` is too large for a float", token.text), "use `.double`")
            }
            _ => Ok(()),
        }
    })
}

fn is_hexadecimal(number: &str) -> bool {
    matches!(number.trim_start_matches(['+', '-']).as_bytes(), [b'0', b'x' | b'X', ..])
}

fn identifier(token: &Token) -> Result<(), Failed> {
    let message = match token.kind {
        _ if is_identifier(token) => return Ok(()),
        TokenKind::Name if rules::named(token.text).is_some() => {
            format!("`{}` is the name of an instruction, so it cannot stand here", token.text)
        }
        _ => format!("expected a name, found `{}`", token.text),
    };
    Err(fail(codes::BAD_DIRECTIVE, token.span, message))
}

pub fn is_parameter(token: &Token) -> bool {
    token.kind == TokenKind::Name && token.text.starts_with(['%', '$'])
}

/// Checks a line between `.macro` and `.end_macro`, or the latter.
pub fn macro_line(tokens: &[Token]) -> Result<(), Failed> {
    for (position, token) in tokens.iter().enumerate() {
        let message = match Directive::named(token.text) {
            Some(Directive::Macro) if position == 0 => "a macro cannot be defined inside another",
            Some(Directive::EndMacro) if tokens.len() > 1 => "`.end_macro` needs a line of its own",
            _ => continue,
        };
        return Err(fail(codes::BAD_MACRO, token.span, message));
    }
    Ok(())
}
