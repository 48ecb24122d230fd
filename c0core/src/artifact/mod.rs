//! Artifacts: what one stage writes and the next reads, in three forms.

pub(crate) mod binary;
pub mod json;
pub(crate) mod mentions;
pub mod text;

use std::fmt;

use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::{Dialect, Source, encoding};

/// The newest version of the formats. An artifact is written in the oldest that has its dialect.
pub const FORMAT_VERSION: u32 = 2;

#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema,
)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Tokens,
    Ast,
    Annotated,
    Quads,
}

impl Kind {
    /// In the order of the pipe.
    pub const ALL: [Kind; 4] = [Kind::Tokens, Kind::Ast, Kind::Annotated, Kind::Quads];

    /// Its name in an envelope.
    pub fn name(self) -> &'static str {
        ["tokens", "ast", "annotated", "quads"][self as usize]
    }

    /// Its name in a sentence.
    pub fn noun(self) -> &'static str {
        ["tokens", "an AST", "an annotated AST", "quadruples"][self as usize]
    }

    /// The tool that makes it.
    pub fn producer(self) -> &'static str {
        ["c0lex", "c0parse", "c0sema", "c0ir"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Form {
    /// Compact and fast; the default into a pipe or a file
    Bin,
    /// For stages written in other languages
    Json,
    /// For people; the default on a terminal
    Text,
}

/// The substance of one kind of artifact.
pub trait Payload: Serialize + DeserializeOwned {
    const KIND: Kind;

    /// Checks everything that the next stage relies on. An error says where the fault is.
    fn validate(&self) -> Result<(), String>;

    /// [`Self::validate`], for the kinds in which what is right depends on the dialect.
    fn validate_in(&self, _dialect: Option<Dialect>) -> Result<(), String> {
        self.validate()
    }

    fn write_text(&self, out: &mut text::Writer);

    /// Reads what `write_text` writes, for the kinds whose text can be read back.
    fn read_text(_text: &text::Reader) -> Result<Self, ReadError> {
        Err(ReadError::TextIsForPeople(Self::KIND))
    }

    /// Writes the payload's fields into the envelope's JSON object.
    fn write_json(&self, out: &mut json::Writer) {
        out.fields(self);
    }

    /// Reads the payload's fields from the envelope's JSON object.
    fn read_json(object: &json::Node) -> Result<Self, String> {
        object.read()
    }

    /// The schema of what `write_json` writes.
    fn schema(generator: &mut SchemaGenerator) -> Schema;
}

/// A payload in its envelope.
#[derive(Clone, Debug, PartialEq)]
pub struct Artifact<T> {
    /// Missing if a student's stage left it out and no flag supplied it.
    pub dialect: Option<Dialect>,
    pub source: Source,
    pub payload: T,
}

impl<T> Artifact<T> {
    /// The next stage's payload in the same envelope.
    pub fn replace<U>(self, payload: U) -> Artifact<U> {
        Artifact { dialect: self.dialect, source: self.source, payload }
    }
}

impl<T: Payload> Artifact<T> {
    /// Reads and validates an artifact in any form. A deep tree needs
    /// [`with_deep_stack`](crate::limits::with_deep_stack).
    pub fn read(bytes: &[u8]) -> Result<Self, ReadError> {
        Self::read_in(bytes, None)
    }

    /// Like [`Self::read`]; if the envelope names no dialect, words are spelt as in `dialect`.
    pub fn read_in(bytes: &[u8], dialect: Option<Dialect>) -> Result<Self, ReadError> {
        if binary::is_binary(bytes)? {
            return binary::read(&mut &bytes[binary::MAGIC.len()..]);
        }
        let artifact: Self = match encoding::decode(bytes) {
            text if text.trim().is_empty() => return Err(ReadError::Empty),
            text if json::is_json(&text) => json::read(&text)?,
            text => text::read(&text, dialect)?,
        };
        artifact.payload.validate_in(artifact.dialect.or(dialect)).map_err(ReadError::Malformed)?;
        Ok(artifact)
    }

    pub fn to_bytes(&self, form: Form) -> Vec<u8> {
        encode(&self.payload, self.dialect, &self.source, form)
    }
}

/// The bytes of an artifact whose parts are held separately.
pub fn encode<T: Payload>(
    payload: &T,
    dialect: Option<Dialect>,
    source: &Source,
    form: Form,
) -> Vec<u8> {
    match form {
        Form::Bin => {
            let mut bytes = Vec::new();
            binary::write(payload, dialect, source, &mut bytes).expect("a vector takes any bytes");
            bytes
        }
        Form::Json => json::write(payload, dialect, source).into_bytes(),
        Form::Text => text::write(payload, dialect, source).into_bytes(),
    }
}

/// Whether a file, given as bytes and as decoded text, is plainly an artifact: binary, a JSON
/// object, or text under a header.
pub fn is_marked(bytes: &[u8], text: &str) -> bool {
    let json_object =
        text.trim_start().strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'));
    let is_binary = bytes.starts_with(binary::MAGIC) || binary::is_reencoded(bytes);
    is_binary || json_object || text.starts_with(text::HEADER_MARK)
}

fn version_for(dialect: Option<Dialect>) -> u32 {
    if dialect.is_none_or(Dialect::is_of_version_1) { 1 } else { FORMAT_VERSION }
}

/// Comes before all else is read, since a newer format may differ in anything.
fn check_version(version: u32) -> Result<(), ReadError> {
    match version {
        0 => Err(ReadError::Malformed("there is no format version 0".to_owned())),
        1..=FORMAT_VERSION => Ok(()),
        _ => Err(ReadError::NewerVersion(version)),
    }
}

fn check_kind(wanted: Kind, found: Option<Kind>) -> Result<(), ReadError> {
    match found {
        Some(found) if found != wanted => Err(ReadError::WrongKind { wanted, found }),
        _ => Ok(()),
    }
}

/// Why bytes are not the artifact that was wanted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ReadError {
    Empty,
    WrongKind {
        wanted: Kind,
        found: Kind,
    },
    /// A program's text, where an artifact should be.
    SourceText {
        wanted: Kind,
    },
    NewerVersion(u32),
    TextIsForPeople(Kind),
    /// Cut, garbled or invalid; the text says where.
    Malformed(String),
}

impl ReadError {
    /// The message, in the mouth of the tool that was reading.
    pub fn explain(&self, reader: &str) -> String {
        let stages = |kinds: &[Kind]| {
            kinds.iter().map(|kind| kind.producer()).collect::<Vec<_>>().join(" | ")
        };
        match *self {
            Self::Empty => "the artifact is empty".to_owned(),
            Self::WrongKind { wanted, found } => {
                let advice = match found < wanted {
                    true => {
                        format!("add {}", stages(&Kind::ALL[found as usize + 1..=wanted as usize]))
                    }
                    false => format!("give it the output of {}", wanted.producer()),
                };
                format!("{reader} needs {} and got {}: {advice}", wanted.noun(), found.noun())
            }
            Self::SourceText { wanted } => {
                format!(
                    "{reader} needs {} and got source text: add {}",
                    wanted.noun(),
                    stages(&Kind::ALL[..=wanted as usize])
                )
            }
            Self::NewerVersion(version) => {
                format!(
                    "the artifact has format version {version}, and {reader} reads up to {FORMAT_VERSION}: upgrade c0"
                )
            }
            Self::TextIsForPeople(kind) => {
                format!(
                    "the text form of {} cannot be read back: use `{} --emit json`",
                    kind.noun(),
                    kind.producer()
                )
            }
            Self::Malformed(ref why) => format!("malformed artifact: {why}"),
        }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.explain("the reader"))
    }
}

impl std::error::Error for ReadError {}
