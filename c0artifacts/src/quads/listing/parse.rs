//! Reads a listing from text. Each line is one of:
//!
//! ```text
//! level N
//! global VARIABLE [= CONSTANT, ...]
//! function TYPE NAME(VARIABLE, ...) [in PARENT]
//! var VARIABLE
//! temp VARIABLE
//! LABEL:
//! (OP, A, B, RESULT)
//! ```

use c0core::Span;
use c0core::artifact::ReadError;
use c0core::artifact::text::{Line, Reader};
use c0core::diagnostic::closest;

use super::{ListedFunction, ListedOperand, ListedQuad, ListedVariable, Listing, VariableKind};
use crate::quads::{Invalid, Op};
use crate::tree::Type;

/// A listing, with the lines that its functions and quadruples stood on.
#[derive(Default)]
pub struct Parsed<'a> {
    pub listing: Listing,
    /// For each function, its first line and then those of its quadruples.
    lines: Vec<Vec<Line<'a>>>,
}

pub fn read<'a>(text: &Reader<'a>) -> Result<Parsed<'a>, ReadError> {
    let mut parsed = Parsed::default();
    for line in text.lines() {
        parsed.line(line).map_err(|why| line.error(why))?;
    }
    Ok(parsed)
}

impl<'a> Parsed<'a> {
    pub fn line_of(&self, invalid: &Invalid) -> Option<Line<'a>> {
        Some(self.lines[invalid.function?.index()][invalid.quad.map_or(0, |position| position + 1)])
    }

    fn line(&mut self, line: Line<'a>) -> Result<(), String> {
        let text = split_outside_quotes(line.text, '#')[0];
        let span = Span::on_line(line.source_line);
        match text.split_once(char::is_whitespace).unwrap_or((text, "")) {
            ("level", level) => {
                self.listing.level =
                    level.trim().parse().map_err(|_| "the level must be 0, 1 or 2")?
            }
            ("global", rest) => self.listing.globals.push(global(rest)?),
            ("function", rest) => {
                self.listing.functions.push(function(rest, span)?);
                self.lines.push(vec![line]);
            }
            (word @ ("var" | "temp"), rest) => {
                let local = ListedVariable {
                    temporary: (word == "temp").then_some(true),
                    ..variable(rest)?
                };
                self.current_function()?.locals.push(local);
            }
            _ => {
                let quad = quad(text, span)?;
                self.current_function()?.quads.push(quad);
                self.lines[self.listing.functions.len() - 1].push(line);
            }
        }
        Ok(())
    }

    fn current_function(&mut self) -> Result<&mut ListedFunction, String> {
        self.listing
            .functions
            .last_mut()
            .ok_or_else(|| "this must follow a line such as `function void main()`".to_owned())
    }
}

fn global(text: &str) -> Result<ListedVariable, String> {
    let Some((declared, values)) = text.split_once('=') else { return variable(text) };
    let values =
        split_outside_quotes(values, ',').into_iter().map(str::parse).collect::<Result<_, _>>()?;
    Ok(ListedVariable { values: Some(values), ..variable(declared)? })
}

fn function(text: &str, span: Span) -> Result<ListedFunction, String> {
    const FORM: &str =
        "expected `function TYPE NAME(PARAMETERS)`, and then `in PARENT` if it is nested";
    let (head, rest) = text.split_once('(').ok_or(FORM)?;
    let (parameters, tail) = rest.rsplit_once(')').ok_or(FORM)?;
    let parent = match tail.split_whitespace().collect::<Vec<_>>()[..] {
        [] => None,
        ["in", parent] => Some(parent.into()),
        _ => return Err(FORM.to_owned()),
    };
    let ListedVariable { name, ty, .. } = variable(head)?;
    let parameters = parameters
        .split(',')
        .filter(|text| !text.trim().is_empty())
        .map(variable)
        .collect::<Result<_, _>>()?;
    Ok(ListedFunction { name, ty, parent, span, parameters, locals: Vec::new(), quads: Vec::new() })
}

/// `int x`, `char x[10]`, `int x[]` or `void x()`.
fn variable(text: &str) -> Result<ListedVariable, String> {
    let (keyword, declarator) =
        text.trim().split_once(char::is_whitespace).ok_or("expected a type and a name")?;
    let types = [Type::Void, Type::Char, Type::Int, Type::Float, Type::Double];
    let ty = types
        .into_iter()
        .find(|ty| ty.keyword() == keyword)
        .ok_or_else(|| format!("`{keyword}` is not a type"))?;
    let (name, brackets) =
        declarator.split_at(declarator.find(['[', '(']).unwrap_or(declarator.len()));
    let (kind, length) = match brackets {
        "" => (VariableKind::Scalar, None),
        "()" => (VariableKind::Function, None),
        "[]" => (VariableKind::Array, None),
        _ => {
            let length = brackets
                .strip_prefix('[')
                .and_then(|rest| rest.strip_suffix(']')?.trim().parse().ok());
            (VariableKind::Array, Some(length.ok_or("expected one length, as in `[10]`")?))
        }
    };
    Ok(ListedVariable { kind, name: name.trim().into(), ty, length, values: None, temporary: None })
}

fn quad(text: &str, span: Span) -> Result<ListedQuad, String> {
    if let Some(label) = text.strip_suffix(':').filter(|label| !label.contains(char::is_whitespace))
    {
        return Ok(ListedQuad {
            op: Op::Label,
            a: None,
            b: None,
            result: Some(ListedOperand::Name(label.into())),
            span,
        });
    }
    let inside = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let inside = inside.ok_or(
        "expected `(op, a, b, result)`, a label or a declaration; debug prints belong on stderr",
    )?;
    let [op, a, b, result] = split_outside_quotes(inside, ',')[..] else {
        return Err("a quadruple has four parts; write `_` for one that is unused".to_owned());
    };
    let op =
        Op::from_name(op).ok_or_else(|| match closest(op, Op::ALL.iter().map(|op| op.name())) {
            Some(near) => format!("there is no operation `{op}`; did you mean `{near}`?"),
            None => format!("there is no operation `{op}`; `c0ir --schema` lists them"),
        })?;
    let operand = |word: &str| (!matches!(word, "_" | "-" | "")).then(|| word.parse()).transpose();
    Ok(ListedQuad { op, a: operand(a)?, b: operand(b)?, result: operand(result)?, span })
}

/// The trimmed pieces of `text` between separators that stand outside quotes. There is at least one.
fn split_outside_quotes(text: &str, separator: char) -> Vec<&str> {
    let (mut open_quote, mut escaped) = (None, false);
    let is_separator = |character: char| {
        match (open_quote, character) {
            _ if std::mem::take(&mut escaped) => {}
            (Some(_), '\\') => escaped = true,
            (Some(quote), _) if quote == character => open_quote = None,
            (None, '"' | '\'') => open_quote = Some(character),
            _ => {}
        }
        open_quote.is_none() && character == separator
    };
    text.split(is_separator).map(str::trim).collect()
}
