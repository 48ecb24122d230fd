//! The assembler, which reads what MARS 4.5 reads.
//!
//! It takes one pass over the lines. The size of an expansion never depends on the address of a
//! label, so it can leave holes for labels and fill them at the end. An error costs only its line.
//!
//! Left to itself it takes more than MARS does. In `Mode::Mars` the lines are split by `mars_token`
//! instead of `token`, and must also pass `mars_syntax`.

mod data;
mod directive;
mod macros;
mod mars_syntax;
mod mars_token;
mod operand;
mod rules;
mod symbols;
mod text;
mod token;

use c0core::diagnostic::{Severity, has_errors};
use c0core::limits::MAX_SOURCE_BYTES;
use c0core::{Code, Diagnostic, Source, Span};

use crate::layout::{MARS_INSTRUCTIONS, MAX_INSTRUCTIONS};
use crate::program::Mode;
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
/// The help that marks an error on which MARS might disagree.
const OWN_LIMIT: &str = "this is a limit of c0sim, which MARS may not share";

/// Why a line was given up: an error, or a warning that it is ignored.
type Failed = Box<Diagnostic>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Segment {
    Text,
    Data,
}

struct Assembler<'a> {
    mode: Mode,
    segment: Segment,
    text: Text,
    data: Data,
    /// What a line of bare values in the data segment holds more of.
    last_element: Element,
    ignoring_instructions: bool,
    extern_bytes: u32,
    symbols: Symbols<'a>,
    macros: Macros<'a>,
    /// The macro whose body is being read.
    open_macro: Option<Macro<'a>>,
}

/// Assembles a program, or gives all that is wrong with it, in the order of its lines.
pub fn assemble(source: &Source) -> Result<Program, Vec<Diagnostic>> {
    assemble_files(source, &[], Mode::Lenient)
}

/// Assembles files that have been joined into one text, in which the second and later ones start
/// at the lines `file_starts`.
pub fn assemble_files(
    source: &Source,
    file_starts: &[u32],
    mode: Mode,
) -> Result<Program, Vec<Diagnostic>> {
    let read = |mode| Assembler::new(mode).read(source, file_starts);
    read(mode).or_else(|mut diagnostics| match mode {
        Mode::Mars => {
            for error in diagnostics.iter_mut().filter(|error| is_mars_refusal(error)) {
                error.message.insert_str(0, "MARS would refuse this: ");
            }
            Err(diagnostics)
        }
        // MARS lets some mistakes pass, such as a string that never ends. Then they are warnings.
        Mode::Lenient => match read(Mode::Mars) {
            Ok(program) if program.instruction_count() > 0 => {
                for error in diagnostics.iter_mut().filter(|error| error.is_error()) {
                    error.severity = Severity::Warning;
                    error.help.push(
                        "MARS lets this pass, so the program is read as MARS reads it".to_owned(),
                    );
                }
                Ok(Program { mode, warnings: diagnostics, ..program })
            }
            _ => Err(diagnostics),
        },
    })
}

/// Whether something that was found in `Mode::Mars` is an error in MARS too.
pub fn is_mars_refusal(diagnostic: &Diagnostic) -> bool {
    diagnostic.is_error() && !diagnostic.help.iter().any(|help| help == OWN_LIMIT)
}

impl<'a> Assembler<'a> {
    fn new(mode: Mode) -> Self {
        Assembler {
            mode,
            segment: Segment::Text,
            text: Text::default(),
            data: Data::new(mode),
            last_element: Element::WORD,
            ignoring_instructions: false,
            extern_bytes: 0,
            symbols: Symbols::default(),
            macros: Macros::new(mode),
            open_macro: None,
        }
    }

    fn read(mut self, source: &'a Source, file_starts: &[u32]) -> Result<Program, Vec<Diagnostic>> {
        if source.text().len() > MAX_SOURCE_BYTES {
            let message = format!("the assembly is larger than {} MiB", MAX_SOURCE_BYTES >> 20);
            return Err(vec![*own_limit(codes::TOO_LARGE, Span::UNKNOWN, message)]);
        }
        let (mut diagnostics, mut tokens) = (Vec::new(), Vec::new());
        let mut start = 0;
        for (line, text) in (1..).zip(source.text().split('\n')) {
            if file_starts.binary_search(&line).is_ok() {
                diagnostics = self.end_file(diagnostics)?;
            }
            let place = Span { line, start, end: start + text.len() as u32 };
            start = place.end + 1;
            tokens.clear();
            let Err(failed) = self.read_line(text, place, &mut tokens) else { continue };
            let full = diagnostics.len() >= MAX_DIAGNOSTICS;
            let hopeless = failed.code == codes::TOO_LARGE || (full && failed.is_error());
            if hopeless || !full {
                diagnostics.push(*failed);
            }
            if hopeless {
                return Err(diagnostics);
            }
        }
        diagnostics = self.end_file(diagnostics)?;
        self.finish(diagnostics)
    }

    fn read_line(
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
        let replaced = self.macros.substitute(tokens)?;
        Ok(match self.mode {
            Mode::Lenient => replaced,
            Mode::Mars => {
                mars_token::join_signs(replaced.as_deref().unwrap_or(tokens)).or(replaced)
            }
        })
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

    /// Adds to the diagnostics, and fails with them if there is no point in going on.
    fn end_file(
        &mut self,
        mut diagnostics: Vec<Diagnostic>,
    ) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
        if let Some(open) = &self.open_macro {
            diagnostics.push(*fail(codes::BAD_MACRO, open.name.span, "this has no `.end_macro`"));
            return Err(diagnostics);
        }
        self.symbols.end_file(self.mode, &mut diagnostics);
        self.macros.end_file();
        self.data.end_file();
        (self.segment, self.last_element) = (Segment::Text, Element::WORD);
        Ok(diagnostics)
    }

    fn finish(mut self, mut diagnostics: Vec<Diagnostic>) -> Result<Program, Vec<Diagnostic>> {
        if self.mode == Mode::Lenient && self.text.code.is_empty() && !has_errors(&diagnostics) {
            let message = "the program has no instructions";
            diagnostics.push(*fail(codes::WRONG_SEGMENT, Span::UNKNOWN, message));
        }
        self.text.finish(self.mode, &self.symbols, &mut diagnostics);
        self.data.finish(&self.symbols);
        let references = self.text.references().chain(self.data.references());
        diagnostics.extend(self.symbols.undefined(references));
        diagnostics.sort_by_key(|diagnostic| diagnostic.span().start);
        if has_errors(&diagnostics) {
            return Err(diagnostics);
        }
        Ok(Program {
            mode: self.mode,
            entry: 0,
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

fn own_limit(code: Code, span: Span, message: impl Into<String>) -> Failed {
    Box::new(Diagnostic::error(code, span, message).help(OWN_LIMIT))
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
