//! The assembler, which reads what MARS 4.5 reads.
//!
//! It takes one pass over the lines. The size of an expansion never depends on the address of a
//! label, so it can leave holes for labels and fill them at the end. An error costs only its line.
//!
//! Left to itself it takes more than MARS does. In `Mode::Mars` the lines are split by `mars_token`
//! instead of `token`, and must also pass `mars_syntax`.

mod data;
mod directive;
mod line;
mod macros;
mod mars_syntax;
mod mars_token;
pub mod needs;
mod operand;
mod rules;
mod symbols;
mod text;
mod token;

use c0core::diagnostic::{Severity, has_errors};
use c0core::limits::MAX_SOURCE_BYTES;
use c0core::{Code, Diagnostic, Source, Span};
use data::{Data, Element};
pub use directive::included_name;
use macros::{Macro, Macros};
use symbols::Symbols;
use text::Text;
use token::Token;

use crate::layout::text_index;
use crate::program::Mode;
use crate::{Program, codes, mars};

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

/// Assembles a program, or gives all that is wrong with it, in the order of its lines. A mistake
/// that MARS lets pass is only a warning. It reads no files, so `.include` is an error.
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
        Mode::Mars => Err(diagnostics.into_iter().map(mars::refused).collect()),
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
        let main = self.symbols.global("main").map(text_index);
        Ok(Program {
            mode: self.mode,
            entry: 0,
            items: self.symbols.items(self.data.end),
            item_uses: self.text.item_uses(&self.symbols),
            global_main: main.filter(|&index| index < self.text.code.len()),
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
