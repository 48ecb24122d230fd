//! Reads a program's files, and those that they include, into the one text that the assembler
//! takes. A report on that text is shown against the file that the place came from.

use std::path::{Path, PathBuf};

use c0core::cli::{self, Failure, InputFile};
use c0core::limits::MAX_SOURCE_BYTES;
use c0core::{Diagnostic, Source, Span};
use rustc_hash::FxHashSet;

use crate::assembler::included_name;
use crate::program::Mode;
use crate::{codes, mars};

const MAX_INCLUDE_DEPTH: usize = 64;

pub struct Files {
    pub joined: Source,
    /// The lines of `joined` at which the second and later files start. Included ones do not count.
    pub starts: Vec<u32>,
    pieces: Vec<Piece>,
    sources: Vec<Source>,
}

/// A run of lines from one file, by the start of its first line in the joined text and in the file.
struct Piece {
    joined: Span,
    original: Span,
    source: usize,
}

impl Files {
    /// A text that is whole as it is.
    pub fn of(joined: Source) -> Files {
        Files { joined, starts: Vec::new(), pieces: Vec::new(), sources: Vec::new() }
    }

    pub fn read(paths: &[PathBuf], mode: Mode) -> Result<Files, Failure> {
        let mut joiner = Joiner { mode, ..Joiner::default() };
        let mut starts = Vec::new();
        for (index, path) in paths.iter().enumerate() {
            starts.extend((index > 0).then_some(joiner.lines + 1));
            joiner.included.clear();
            joiner.add(path, 0)?;
        }
        let Joiner { text, pieces, sources, .. } = joiner;
        let joined = Source::new(sources.first().map_or("", Source::name), text);
        Ok(Files { joined, starts, pieces, sources })
    }

    /// Prints diagnostics on the joined text, and fails if one of them is an error.
    pub fn report(&self, diagnostics: &[Diagnostic]) -> Result<(), Failure> {
        let source_of = |diagnostic: &Diagnostic| self.locate(diagnostic.span()).0;
        let mut result = Ok(());
        for group in diagnostics.chunk_by(|a, b| std::ptr::eq(source_of(a), source_of(b))) {
            let placed: Vec<_> = group.iter().cloned().map(|one| self.place(one)).collect();
            result = result.and(cli::report(&placed, source_of(&group[0])));
        }
        result
    }

    fn place(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        let source;
        (source, diagnostic.primary.span) = self.locate(diagnostic.span());
        for label in std::mem::take(&mut diagnostic.related) {
            diagnostic = match self.locate(label.span) {
                (same, span) if std::ptr::eq(same, source) => diagnostic.related(span, label.text),
                (other, span) => diagnostic.help(format!("{}: {}", label.text, other.locate(span))),
            };
        }
        diagnostic
    }

    fn locate(&self, span: Span) -> (&Source, Span) {
        let earlier = self.pieces.partition_point(|piece| piece.joined.line <= span.line);
        let Some(Piece { joined, original, source }) = self.pieces[..earlier].last() else {
            return (&self.joined, span);
        };
        let shift = |offset: u32| offset.saturating_sub(joined.start) + original.start;
        let line = span.line - joined.line + original.line;
        (&self.sources[*source], Span { line, start: shift(span.start), end: shift(span.end) })
    }
}

#[derive(Default)]
struct Joiner {
    mode: Mode,
    text: String,
    lines: u32,
    pieces: Vec<Piece>,
    sources: Vec<Source>,
    /// As in MARS, a file of the command line can include another only once.
    included: FxHashSet<PathBuf>,
}

impl Joiner {
    fn add(&mut self, path: &Path, depth: usize) -> Result<(), Failure> {
        let file = InputFile::read(Some(path), MAX_SOURCE_BYTES)?;
        let source = match self.mode {
            Mode::Lenient => Source::decode(file.name(), &file.bytes),
            Mode::Mars => mars::decode(file.name(), &file.bytes),
        };
        if self.text.len() + source.text().len() > MAX_SOURCE_BYTES {
            return Err(format!("the files hold more than {} MiB", MAX_SOURCE_BYTES >> 20).into());
        }
        let index = self.sources.len();
        self.sources.push(Source::default());
        let mut place = Span::UNKNOWN;
        let mut continues_piece = false;
        for text in source.text().split_inclusive('\n') {
            place =
                Span { line: place.line + 1, start: place.end, end: place.end + text.len() as u32 };
            let text = text.strip_suffix('\n').unwrap_or(text);
            if let Some((name, span)) = included_name(text, place) {
                let included = path.with_file_name("").join(name);
                if let Err(error) = self.admit(&included, span, depth) {
                    return cli::report(&[*error], &source);
                }
                self.add(&included, depth + 1)?;
                continues_piece = false;
                continue;
            }
            self.lines += 1;
            if !std::mem::replace(&mut continues_piece, true) {
                let joined = Span { line: self.lines, start: self.text.len() as u32, end: 0 };
                self.pieces.push(Piece { joined, original: place, source: index });
            }
            self.text.extend([text, "\n"]);
        }
        self.sources[index] = source;
        Ok(())
    }

    fn admit(&mut self, path: &Path, span: Span, depth: usize) -> Result<(), Box<Diagnostic>> {
        let name = path.display();
        let message = match path.canonicalize() {
            Err(error) => format!("cannot include {name}: {error}"),
            Ok(real) if !real.is_file() => format!("{name} is not an ordinary file"),
            Ok(real) if self.included.contains(&real) => format!("{name} is included twice"),
            Ok(_) if depth == MAX_INCLUDE_DEPTH => format!("{name} is included too deeply"),
            Ok(real) => {
                self.included.insert(real);
                return Ok(());
            }
        };
        let error = Diagnostic::error(codes::BAD_DIRECTIVE, span, message);
        Err(Box::new(if self.mode == Mode::Mars { mars::refused(error) } else { error }))
    }
}
