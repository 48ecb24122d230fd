//! `.eqv` and `.macro`, both of which replace tokens with tokens.

use c0core::{Diagnostic, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::mars_syntax::is_parameter;
use super::token::{Token, TokenKind};
use super::{Failed, defined_twice, fail, own_limit};
use crate::codes;
use crate::program::Mode;

/// Macros that use macros can double a program at every level.
const MAX_PRODUCED_TOKENS: usize = 4 << 20;
/// No instruction is this long, and the bound keeps a long line from taking quadratic time.
const MAX_SEARCHED_TOKENS: usize = 16;

type Line<'a> = Vec<Token<'a>>;

struct Equivalent<'a> {
    span: Span,
    tokens: Line<'a>,
}

pub struct Macro<'a> {
    pub name: Token<'a>,
    /// The position of each parameter.
    parameters: FxHashMap<&'a str, usize>,
    /// The labels that the body defines. Each use of the macro gets its own.
    labels: FxHashSet<&'a str>,
    body: Vec<Line<'a>>,
}

impl<'a> Macro<'a> {
    /// Starts a macro from its name and the rest of its first line.
    pub fn new(name: Token<'a>, rest: &[Token<'a>]) -> Self {
        let parameters = arguments(rest).map(|token| token.text).zip(0..).collect();
        Macro { name, parameters, labels: FxHashSet::default(), body: Vec::new() }
    }

    pub fn push_line(&mut self, line: &[Token<'a>]) {
        let labels = line.chunks_exact(2).take_while(|pair| pair[1].kind == TokenKind::Colon);
        self.labels.extend(labels.map(|pair| pair[0].text));
        self.body.push(line.to_vec());
    }

    /// MARS replaces a parameter or a label where its letters first appear on the line, even if
    /// that is inside another word.
    fn check_for_mars(&self) -> Result<(), Failed> {
        for line in &self.body {
            for (position, token) in line.iter().enumerate() {
                let is_known = self.parameters.contains_key(token.text);
                if is_parameter(token) && !is_known {
                    let message = format!("the macro has no parameter `{}`", token.text);
                    return Err(fail(codes::BAD_MACRO, token.span, message));
                }
                let hides = |earlier: &&Token| {
                    earlier.text.contains(token.text) && !(is_known && earlier.text == token.text)
                };
                if (is_known || self.labels.contains(token.text))
                    && let Some(earlier) =
                        line[..position].iter().take(MAX_SEARCHED_TOKENS).find(hides)
                {
                    let message = format!("it finds `{}` inside `{}`", token.text, earlier.text);
                    let error = Diagnostic::error(codes::BAD_MACRO, token.span, message);
                    return Err(error.help("choose a name that is no part of another word").into());
                }
            }
        }
        Ok(())
    }
}

/// Parentheses around parameters and arguments are optional.
fn arguments<'t, 'a>(tokens: &'t [Token<'a>]) -> impl Iterator<Item = &'t Token<'a>> {
    tokens.iter().filter(|token| !matches!(token.kind, TokenKind::Open | TokenKind::Close))
}

#[derive(Default)]
pub struct Macros<'a> {
    mode: Mode,
    equivalents: FxHashMap<&'a str, Equivalent<'a>>,
    /// Macros may share a name if they differ in the number of their parameters.
    macros: FxHashMap<&'a str, FxHashMap<usize, Macro<'a>>>,
    uses: u32,
    produced_tokens: usize,
}

impl<'a> Macros<'a> {
    pub fn new(mode: Mode) -> Self {
        Macros { mode, ..Macros::default() }
    }

    /// Each file has its own definitions.
    pub fn end_file(&mut self) {
        self.equivalents.clear();
        self.macros.clear();
    }

    pub fn define_equivalent(
        &mut self,
        name: &Token<'a>,
        tokens: &[Token<'a>],
    ) -> Result<(), Failed> {
        let tokens = self.substitute(tokens)?.unwrap_or_else(|| tokens.to_vec());
        let first = self.equivalents.entry(name.text);
        let first = first.or_insert_with(|| Equivalent { span: name.span, tokens: tokens.clone() });
        let same = first.tokens.iter().map(|old| old.text).eq(tokens.iter().map(|new| new.text));
        if same { Ok(()) } else { Err(defined_twice(name, first.span)) }
    }

    /// The line with its `.eqv` names replaced, if it has any.
    pub fn substitute(&mut self, line: &[Token<'a>]) -> Result<Option<Line<'a>>, Failed> {
        if !line.iter().any(|token| self.equivalents.contains_key(token.text)) {
            return Ok(None);
        }
        let mut replaced = Vec::new();
        for token in line {
            let Some(Equivalent { tokens, .. }) = self.equivalents.get(token.text) else {
                replaced.push(*token);
                continue;
            };
            charge(&mut self.produced_tokens, tokens.len() - 1, token.span)?;
            replaced.extend(tokens.iter().map(|&new| Token { span: token.span, ..new }));
        }
        Ok(Some(replaced))
    }

    /// Of two definitions the first holds, but in MARS the last.
    pub fn define(&mut self, definition: Macro<'a>) {
        let overloads = self.macros.entry(definition.name.text).or_default();
        let count = definition.parameters.len();
        if self.mode == Mode::Mars || !overloads.contains_key(&count) {
            overloads.insert(count, definition);
        }
    }

    pub fn has(&self, name: &str) -> bool {
        self.macros.contains_key(name)
    }

    /// The lines that `name` stands for, if it is a macro that takes so many arguments.
    pub fn expand(
        &mut self,
        name: &Token<'a>,
        rest: &[Token<'a>],
    ) -> Result<Option<Vec<Line<'a>>>, Failed> {
        let Some(overloads) = self.macros.get(name.text) else { return Ok(None) };
        let given: Vec<_> = match (self.mode, rest) {
            (Mode::Lenient, _) => arguments(rest).collect(),
            (Mode::Mars, [open, inner @ .., close])
                if (open.kind, close.kind) == (TokenKind::Open, TokenKind::Close) =>
            {
                inner.iter().collect()
            }
            (Mode::Mars, _) => rest.iter().collect(),
        };
        let Some(definition) = overloads.get(&given.len()) else { return Ok(None) };
        let size: usize = definition.body.iter().map(Vec::len).sum();
        charge(&mut self.produced_tokens, size, name.span)?;
        if self.mode == Mode::Mars {
            definition.check_for_mars()?;
        }
        self.uses += 1;
        let replace = |token: &Token<'a>| match definition.parameters.get(token.text) {
            Some(&position) if position < given.len() => *given[position],
            _ if definition.labels.contains(token.text) => Token { scope: self.uses, ..*token },
            _ => *token,
        };
        Ok(Some(definition.body.iter().map(|line| line.iter().map(replace).collect()).collect()))
    }
}

fn charge(produced: &mut usize, tokens: usize, span: Span) -> Result<(), Failed> {
    *produced += tokens;
    if *produced > MAX_PRODUCED_TOKENS {
        let message = format!("macros expand to more than {MAX_PRODUCED_TOKENS} tokens");
        return Err(own_limit(codes::TOO_LARGE, span, message));
    }
    Ok(())
}
