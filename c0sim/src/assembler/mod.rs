//! The assembler, which reads what MARS 4.5 reads.
//!
//! It takes one pass over the lines. The size of an expansion never depends on the address of a
//! label, so it can leave holes for labels and fill them at the end. An error costs only its line.

mod data;
mod directive;
mod macros;
mod operand;
mod rules;
mod symbols;
mod text;
mod token;

use c0core::diagnostic::has_errors;
use c0core::limits::MAX_SOURCE_BYTES;
use c0core::{Code, Diagnostic, Source, Span};

use crate::layout::MAX_INSTRUCTIONS;
use crate::{Program, codes};
use data::{Data, Element};
use directive::Directive;
use macros::{Macro, Macros};
use symbols::Symbols;
use text::Text;
use token::{Token, TokenKind};

const MAX_MACRO_DEPTH: usize = 64;
/// A file with more errors than this is not assembly.
const MAX_DIAGNOSTICS: usize = 1000;

/// Why a line was given up: an error, or a warning that it is ignored.
type Failed = Box<Diagnostic>;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Segment {
    #[default]
    Text,
    Data,
}

#[derive(Default)]
struct Assembler<'a> {
    segment: Segment,
    text: Text,
    data: Data,
    /// What a line of bare values in the data segment holds more of.
    last_element: Option<Element>,
    ignoring_instructions: bool,
    extern_bytes: u32,
    symbols: Symbols<'a>,
    macros: Macros<'a>,
    /// The macro whose body is being read.
    open_macro: Option<Macro<'a>>,
}

/// Assembles a program, or gives all that is wrong with it, in the order of its lines.
pub fn assemble(source: &Source) -> Result<Program, Vec<Diagnostic>> {
    if source.text().len() > MAX_SOURCE_BYTES {
        let message = format!("the assembly is larger than {} MiB", MAX_SOURCE_BYTES >> 20);
        return Err(vec![*fail(codes::TOO_LARGE, Span::UNKNOWN, message)]);
    }
    let mut assembler = Assembler::default();
    let (mut diagnostics, mut tokens) = (Vec::new(), Vec::new());
    let mut start = 0;
    for (line, text) in (1..).zip(source.text().split('\n')) {
        let place = Span { line, start, end: start + text.len() as u32 };
        start = place.end + 1;
        tokens.clear();
        let Err(failed) = assembler.read_line(text, place, &mut tokens) else { continue };
        let full = diagnostics.len() >= MAX_DIAGNOSTICS;
        let hopeless = failed.code == codes::TOO_LARGE || (full && failed.is_error());
        if hopeless || !full {
            diagnostics.push(*failed);
        }
        if hopeless {
            return Err(diagnostics);
        }
    }
    assembler.finish(diagnostics)
}

impl<'a> Assembler<'a> {
    fn read_line(
        &mut self,
        text: &'a str,
        place: Span,
        tokens: &mut Vec<Token<'a>>,
    ) -> Result<(), Failed> {
        self.text.line = place.line;
        if let Err(error) = token::tokenize(text, place, tokens) {
            // Its labels still count, or every use of them would be another error.
            if self.open_macro.is_none() {
                self.define_labels(tokens)?;
            }
            return Err(error);
        }
        self.line(tokens, 0)?;
        if self.text.code.len() > MAX_INSTRUCTIONS {
            let message = format!("the program has more than {MAX_INSTRUCTIONS} instructions");
            return Err(fail(codes::TOO_LARGE, place, message));
        }
        Ok(())
    }

    /// Assembles a line that lies `depth` macros deep.
    ///
    /// `line = {name ":"} [directive | macro | instruction | values]`
    fn line(&mut self, tokens: &[Token<'a>], depth: usize) -> Result<(), Failed> {
        if self.open_macro.is_some() {
            self.continue_macro(tokens);
            return Ok(());
        }
        let defines_name = tokens.iter().any(|token| token.text.eq_ignore_ascii_case(".eqv"));
        let replaced = if defines_name { None } else { self.macros.substitute(tokens)? };
        let tokens = self.define_labels(replaced.as_deref().unwrap_or(tokens))?;
        let [name, rest @ ..] = tokens else { return Ok(()) };
        if name.kind == TokenKind::Name && name.text.starts_with('.') {
            return self.directive(name, rest);
        }
        if let Some(lines) = self.macros.expand(name, rest)? {
            return self.use_macro(name, &lines, depth);
        }
        let is_instruction = || rules::named(name.text).is_some();
        if self.macros.has(name.text) && !is_instruction() {
            let message = format!("the macro `{}` takes another number of arguments", name.text);
            return Err(fail(codes::BAD_MACRO, name.span, message));
        }
        match (self.segment, self.last_element) {
            (Segment::Text, _) => self.text.statement(tokens, &mut self.symbols),
            (Segment::Data, _) if is_instruction() && !self.symbols.is_defined(name) => {
                // One missing `.text` gets one warning.
                if std::mem::replace(&mut self.ignoring_instructions, true) {
                    return Ok(());
                }
                let message = "instructions in the data segment are ignored";
                let warning = Diagnostic::warning(codes::IGNORED, name.span, message);
                Err(warning.help("put `.text` before them").into())
            }
            (Segment::Data, Some(element)) => self.data.values(element, tokens, &mut self.symbols),
            (Segment::Data, None) => {
                Err(fail(codes::BAD_DIRECTIVE, name.span, "expected a directive such as `.word`"))
            }
        }
    }

    /// Defines the labels at the start of a line, and gives the rest of it.
    fn define_labels<'t>(
        &mut self,
        mut tokens: &'t [Token<'a>],
    ) -> Result<&'t [Token<'a>], Failed> {
        while let [name, colon, rest @ ..] = tokens
            && (name.kind, colon.kind) == (TokenKind::Name, TokenKind::Colon)
        {
            match self.segment {
                Segment::Text => _ = self.symbols.define(name, self.text.address())?,
                Segment::Data => self.data.label(name, &mut self.symbols)?,
            }
            tokens = rest;
        }
        Ok(tokens)
    }

    fn continue_macro(&mut self, tokens: &[Token<'a>]) {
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

    fn finish(mut self, mut diagnostics: Vec<Diagnostic>) -> Result<Program, Vec<Diagnostic>> {
        if let Some(open) = &self.open_macro {
            diagnostics.push(*fail(codes::BAD_MACRO, open.name.span, "this has no `.end_macro`"));
            return Err(diagnostics);
        }
        if self.text.code.is_empty() && !has_errors(&diagnostics) {
            let message = "the program has no instructions";
            diagnostics.push(*fail(codes::WRONG_SEGMENT, Span::UNKNOWN, message));
        }
        self.text.finish(&self.symbols, &mut diagnostics);
        self.data.finish(&self.symbols);
        let references = self.text.references().chain(self.data.references());
        diagnostics.extend(self.symbols.undefined(references));
        diagnostics.sort_by_key(|diagnostic| diagnostic.span().start);
        if has_errors(&diagnostics) {
            return Err(diagnostics);
        }
        Ok(Program {
            code: self.text.code,
            written: self.text.written,
            data: self.data.chunks,
            data_end: self.data.end,
            labels: self.symbols.text_labels(),
            warnings: diagnostics,
        })
    }
}

fn fail(code: Code, span: Span, message: impl Into<String>) -> Failed {
    Box::new(Diagnostic::error(code, span, message))
}

fn defined_twice(name: &Token, first: Span) -> Failed {
    let error = fail(codes::DEFINED_TWICE, name.span, format!("`{}` is defined twice", name.text));
    Box::new(error.related(first, "first defined here"))
}

fn suggest(diagnostic: Diagnostic, similar: Option<&str>) -> Diagnostic {
    match similar {
        Some(similar) => diagnostic.help(format!("did you mean `{similar}`?")),
        None => diagnostic,
    }
}
