//! One line: takes its labels, and hands the rest to whatever kind of statement it is.

use c0core::{Diagnostic, Span};

use super::directive::Directive;
use super::token::{self, Token, TokenKind, span_of};
use super::{Assembler, Failed, Segment, fail, mars_syntax, mars_token, rules};
use crate::codes;
use crate::layout::{MARS_INSTRUCTIONS, MAX_INSTRUCTIONS};
use crate::program::Mode;

const MAX_MACRO_DEPTH: usize = 64;

impl<'a> Assembler<'a> {
    pub(super) fn read_line(
        &mut self,
        text: &'a str,
        place: Span,
        tokens: &mut Vec<Token<'a>>,
    ) -> Result<(), Failed> {
        self.text.line = place.line;
        let split = match self.mode {
            Mode::Lenient => token::tokenize(text, place, tokens),
            Mode::Mars => mars_token::tokenize(text, place, tokens),
        };
        if let Err(error) = split {
            // Its labels still count, or every use of them would be another error.
            if self.open_macro.is_none() {
                self.define_labels(tokens)?;
            }
            return Err(error);
        }
        self.line(tokens, 0)?;
        let limit = if self.mode == Mode::Mars { MARS_INSTRUCTIONS } else { MAX_INSTRUCTIONS };
        if self.text.code.len() > limit {
            let message = format!("the program has more than {limit} instructions");
            return Err(fail(codes::TOO_LARGE, place, message));
        }
        Ok(())
    }

    /// Assembles a line that lies `depth` macros deep.
    ///
    /// `line = {name ":"} [directive | macro | instruction | values]`
    fn line(&mut self, tokens: &[Token<'a>], depth: usize) -> Result<(), Failed> {
        if self.open_macro.is_some() {
            return self.continue_macro(tokens);
        }
        let replaced = self.replace_names(tokens)?;
        let tokens = self.define_labels(replaced.as_deref().unwrap_or(tokens))?;
        let [name, rest @ ..] = tokens else { return Ok(()) };
        if name.kind == TokenKind::Name && name.text.starts_with('.') {
            return self.directive(name, rest);
        }
        if let Some(lines) = self.macros.expand(name, rest)? {
            return self.use_macro(name, &lines, depth);
        }
        if self.macros.has(name.text) && rules::named(name.text).is_none() {
            let message = format!("the macro `{}` takes another number of arguments", name.text);
            return Err(fail(codes::BAD_MACRO, name.span, message));
        }
        match self.segment {
            Segment::Text => self.instruction(tokens),
            Segment::Data => self.bare_values(tokens),
        }
    }

    /// The line with its `.eqv` names replaced, if that may change it.
    fn replace_names(&mut self, tokens: &[Token<'a>]) -> Result<Option<Vec<Token<'a>>>, Failed> {
        if tokens.iter().any(|token| token.text.eq_ignore_ascii_case(".eqv")) {
            return Ok(None);
        }
        if self.mode == Mode::Lenient {
            return self.macros.substitute(tokens);
        }
        // MARS goes on replacing, so a name may stand for one that was defined later.
        let mut replaced = None;
        for _ in 0..MAX_MACRO_DEPTH {
            let line = replaced.as_deref().unwrap_or(tokens);
            match self.macros.substitute(line)? {
                None => return Ok(mars_token::join_signs(line).or(replaced)),
                again => replaced = again,
            }
        }
        Err(fail(codes::BAD_MACRO, span_of(tokens), "a name of `.eqv` here stands for itself"))
    }

    /// Defines the labels at the start of a line, and gives the rest of it. MARS takes only one.
    fn define_labels<'t>(
        &mut self,
        mut tokens: &'t [Token<'a>],
    ) -> Result<&'t [Token<'a>], Failed> {
        while let [name, colon, rest @ ..] = tokens
            && (name.kind, colon.kind) == (TokenKind::Name, TokenKind::Colon)
        {
            if self.mode == Mode::Mars {
                return if mars_syntax::can_be_label(name) {
                    self.label(name).and(Ok(rest))
                } else {
                    Ok(tokens)
                };
            }
            // `.data:` enters the segment, as in MARS, and may do so more than once.
            let is_segment =
                matches!(Directive::named(name.text), Some(Directive::Text | Directive::Data));
            if is_segment {
                self.directive(name, &[])?;
            }
            if !(is_segment && self.symbols.is_defined(name)) {
                self.label(name)?;
            }
            tokens = rest;
        }
        Ok(tokens)
    }

    fn label(&mut self, name: &Token<'a>) -> Result<(), Failed> {
        match self.segment {
            Segment::Text => self.symbols.define(name, self.text.address()).map(drop),
            Segment::Data => self.data.label(name, &mut self.symbols),
        }
    }

    fn instruction(&mut self, tokens: &[Token<'a>]) -> Result<(), Failed> {
        if self.mode == Mode::Mars {
            mars_syntax::statement(tokens)?;
            mars_syntax::instruction(&tokens[0], &tokens[1..])?;
        }
        self.text.statement(tokens, &mut self.symbols)
    }

    /// A line of the data segment without a directive.
    fn bare_values(&mut self, tokens: &[Token<'a>]) -> Result<(), Failed> {
        let first = &tokens[0];
        let is_instruction = rules::named(first.text).is_some();
        let is_skipped = match self.mode {
            Mode::Lenient => is_instruction && !self.symbols.is_defined(first),
            Mode::Mars => !mars_syntax::starts_values(first),
        };
        if !is_skipped {
            if self.mode == Mode::Mars {
                mars_syntax::statement(tokens)?;
                mars_syntax::values(self.last_element, tokens)?;
            }
            return self.data.values(self.last_element, tokens, &mut self.symbols);
        }
        let ignored = |message| Diagnostic::warning(codes::IGNORED, first.span, message);
        if !is_instruction {
            return Err(ignored("MARS ignores a line of data that starts like this").into());
        }
        // One missing `.text` gets one warning.
        if std::mem::replace(&mut self.ignoring_instructions, true) {
            return Ok(());
        }
        Err(ignored("instructions in the data segment are ignored")
            .help("put `.text` before them")
            .into())
    }

    fn continue_macro(&mut self, tokens: &[Token<'a>]) -> Result<(), Failed> {
        let is_end =
            |token: &Token| matches!(Directive::named(token.text), Some(Directive::EndMacro));
        let end = tokens.iter().position(is_end);
        let body = &tokens[..end.unwrap_or(tokens.len())];
        if let Some(open) = self.open_macro.as_mut().filter(|_| !body.is_empty()) {
            open.push_line(body);
        }
        if let Some(finished) = self.open_macro.take_if(|_| end.is_some()) {
            self.macros.define(finished);
        }
        if self.mode == Mode::Mars { mars_syntax::macro_line(tokens) } else { Ok(()) }
    }

    fn use_macro(
        &mut self,
        name: &Token<'a>,
        lines: &[Vec<Token<'a>>],
        depth: usize,
    ) -> Result<(), Failed> {
        if depth == MAX_MACRO_DEPTH {
            let message = format!("the macro `{}` uses itself, or lies too deep", name.text);
            return Err(fail(codes::BAD_MACRO, name.span, message));
        }
        let mut warning = None;
        for line in lines {
            match self.line(line, depth + 1) {
                Ok(()) => {}
                Err(failed) if !failed.is_error() => warning = Some(failed),
                Err(error) if depth > 0 => return Err(error),
                Err(error) => {
                    return Err(error.related(name.span, "in this use of a macro").into());
                }
            }
        }
        warning.map_or(Ok(()), Err)
    }
}
