//! The envelope of the `text` form.
//!
//! ```text
//! #c0 quads 1 c0-ext "sum.c0"
//! #3| s = s + 1;
//!     (add, s, 1, s)
//! ```
//!
//! Every line that starts with `#` is a comment to the payload. The first is the header, and those
//! like `#3|` quote the source, from which a reader puts the source together again.

use std::fmt::{self, Write};

use super::{Artifact, Kind, Payload, ReadError, check_kind, check_version, version_for};
use crate::limits::MAX_SOURCE_BYTES;
use crate::{Dialect, Source};

pub(super) const HEADER_MARK: &str = "#c0 ";

/// Where a payload writes its text.
pub struct Writer<'a> {
    text: String,
    source: &'a Source,
    dialect: Option<Dialect>,
    /// Which source lines have been quoted in full.
    quoted: Vec<bool>,
}

impl<'a> Writer<'a> {
    pub fn new(source: &'a Source, dialect: Option<Dialect>) -> Self {
        Writer {
            text: String::new(),
            source,
            dialect,
            quoted: vec![false; source.line_count() as usize + 1],
        }
    }

    pub fn source(&self) -> &'a Source {
        self.source
    }

    pub fn dialect(&self) -> Option<Dialect> {
        self.dialect
    }

    pub fn push(&mut self, text: &str) {
        self.text.push_str(text);
    }

    /// Lets `write!` and `writeln!` take a writer, with no result to handle.
    pub fn write_fmt(&mut self, arguments: fmt::Arguments) {
        self.text.write_fmt(arguments).expect("a string accepts any text");
    }

    /// Says that what follows comes from this source line, and quotes the line.
    pub fn quote_line(&mut self, line: u32) {
        // Repeating a huge line for each of its many pieces would make the text quadratic.
        const MAX_REPEATED_BYTES: usize = 200;
        let seen =
            self.quoted.get_mut(line as usize).is_some_and(|seen| std::mem::replace(seen, true));
        match self
            .source
            .line(line)
            .filter(|text| !text.is_empty() && (!seen || text.len() <= MAX_REPEATED_BYTES))
        {
            Some(text) => writeln!(self, "#{line}| {text}"),
            None => writeln!(self, "#{line}|"),
        }
    }

    pub fn finish(self) -> String {
        self.text
    }
}

pub(super) fn write<T: Payload>(payload: &T, dialect: Option<Dialect>, source: &Source) -> String {
    let mut out = Writer::new(source, dialect);
    let version = version_for(dialect);
    let dialect = dialect.map_or("-".to_owned(), |dialect| dialect.to_string());
    writeln!(
        out,
        "{HEADER_MARK}{} {version} {dialect} {}",
        T::KIND.name(),
        serde_json::Value::from(source.name())
    );
    payload.write_text(&mut out);
    out.finish()
}

/// A text artifact, with its envelope taken off.
pub struct Reader<'a> {
    text: &'a str,
    /// As the header gives it, or else the user.
    pub dialect: Option<Dialect>,
    /// The source, as far as the text quotes it.
    pub source: Source,
}

/// A line of a text artifact that is neither blank nor a comment.
#[derive(Clone, Copy, Debug)]
pub struct Line<'a> {
    /// Its number in the artifact.
    pub number: usize,
    /// Its text, without the indentation.
    pub text: &'a str,
    /// The source line that was last quoted above it, or 0.
    pub source_line: u32,
}

impl Line<'_> {
    /// An error that shows this line.
    pub fn error(&self, why: impl fmt::Display) -> ReadError {
        ReadError::Malformed(format!(
            "line {}, `{}`: {why}",
            self.number,
            self.text.chars().take(80).collect::<String>()
        ))
    }
}

impl<'a> Reader<'a> {
    pub fn lines(&self) -> impl Iterator<Item = Line<'a>> + use<'a> {
        let mut source_line = 0;
        self.text.lines().zip(1..).filter_map(move |(text, number)| {
            let text = text.trim_start();
            if let Some((line, _)) = parse_quote(text) {
                source_line = line;
            }
            (!text.is_empty() && !text.starts_with('#')).then_some(Line {
                number,
                text,
                source_line,
            })
        })
    }
}

pub(super) fn read<T: Payload>(
    text: &str,
    otherwise: Option<Dialect>,
) -> Result<Artifact<T>, ReadError> {
    let header = text.lines().zip(1..).find(|(line, _)| line.starts_with(HEADER_MARK));
    let (dialect, name) = match header {
        Some((text, number)) => parse_header(Line { number, text, source_line: 0 }, T::KIND)?,
        None => (None, String::new()),
    };
    let source = Source::new(name, quoted_source(text));
    let reader = Reader { text, dialect: dialect.or(otherwise), source };
    match T::read_text(&reader) {
        Ok(payload) => Ok(Artifact { dialect, source: reader.source, payload }),
        Err(_) if header.is_none() && looks_like_source(text) => {
            Err(ReadError::SourceText { wanted: T::KIND })
        }
        Err(ReadError::TextIsForPeople(_)) if header.is_none() => {
            let first = reader.lines().next().ok_or(ReadError::Empty)?;
            Err(first.error(format_args!(
                "expected {} as JSON or bin; debug prints belong on stderr",
                T::KIND.noun()
            )))
        }
        Err(error) => Err(error),
    }
}

fn parse_header(line: Line, wanted: Kind) -> Result<(Option<Dialect>, String), ReadError> {
    let mut words = line.text[HEADER_MARK.len()..].trim().splitn(4, ' ');
    let (kind, version, dialect, name) = (words.next(), words.next(), words.next(), words.next());
    if let Some(version) = version {
        check_version(version.parse().map_err(|_| line.error("the version is not a number"))?)?;
    }
    let kind = Kind::ALL.into_iter().find(|known| Some(known.name()) == kind);
    check_kind(wanted, Some(kind.ok_or_else(|| line.error("no artifact has this name"))?))?;
    let dialect = dialect
        .filter(|&word| word != "-")
        .map(str::parse)
        .transpose()
        .map_err(|why| line.error(why))?;
    let name = name.map(|name| serde_json::from_str(name).unwrap_or_else(|_| name.to_owned()));
    Ok((dialect, name.unwrap_or_default()))
}

/// The number and text of a line like `#3| s = s + 1;`.
fn parse_quote(line: &str) -> Option<(u32, &str)> {
    let (number, text) = line.strip_prefix('#')?.split_once('|')?;
    Some((number.parse().ok()?, text.strip_prefix(' ').unwrap_or(text)))
}

fn quoted_source(text: &str) -> String {
    let quotes = text.lines().filter_map(|line| parse_quote(line.trim_start()));
    let mut quotes: Vec<_> = quotes
        .filter(|&(line, text)| !text.is_empty() && line as usize <= MAX_SOURCE_BYTES)
        .collect();
    quotes.sort_by_key(|&(line, _)| line);
    let (mut source, mut next_line) = (String::new(), 1);
    for (line, text) in quotes {
        if line >= next_line {
            source.extend(std::iter::repeat_n('\n', (line - next_line) as usize));
            source.extend([text, "\n"]);
            next_line = line + 1;
        }
    }
    source
}

/// Every language starts with a type, a comment or a statement, and has semicolons or braces.
fn looks_like_source(text: &str) -> bool {
    const OPENINGS: [&str; 9] =
        ["int ", "void ", "char ", "const ", "float ", "double ", "print", "//", "/*"];
    OPENINGS.iter().any(|opening| text.trim_start().starts_with(opening))
        && text.contains([';', '{'])
}
