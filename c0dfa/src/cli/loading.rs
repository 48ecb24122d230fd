//! Reads a specification from a file, and reports its problems.

use std::path::Path;

use c0core::cli::{Failure, InputFile, report};
use c0core::limits::MAX_SOURCE_BYTES;
use c0core::{Diagnostic, Source};

use crate::spec::{Encoder, utf8};
use crate::study::Lexer;
use crate::study::problems::{diagnostics, warnings};
use crate::{Problem, Spec, Tables};

/// What the patterns will be matched against.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Matching {
    /// Decoded text, however it was saved.
    Text,
    /// A file's own bytes. As in flex, a pattern then stands for the bytes that it was saved as.
    Bytes,
}

pub(super) struct Loaded {
    pub source: Source,
    pub lexer: Lexer,
}

impl Loaded {
    /// Reports errors, but leaves the warnings to the caller.
    pub fn read(path: &Path, matching: Matching) -> Result<Loaded, Failure> {
        let file = InputFile::read(Some(path), MAX_SOURCE_BYTES)?;
        let source = Source::decode(file.name(), &file.bytes);
        let is_gbk = str::from_utf8(&file.bytes).is_err() && !file.bytes.contains(&0);
        let encode: Encoder = if matching == Matching::Bytes && is_gbk { gbk } else { utf8 };
        let lexer =
            Lexer::read(source.text(), encode).map_err(|problems| reject(&source, &problems))?;
        Ok(Loaded { source, lexer })
    }

    pub fn with_warnings(path: &Path, matching: Matching) -> Result<Loaded, Failure> {
        let loaded = Loaded::read(path, matching)?;
        report(&diagnostics(&loaded.source, &warnings(&loaded.lexer)), &loaded.source)?;
        Ok(loaded)
    }

    pub fn tables(&self) -> Result<Tables, Failure> {
        self.lexer.tables().map_err(|problem| reject(&self.source, &[problem]))
    }
}

/// Reads a specification for another tool, with all that `c0dfa` would say about it.
pub fn load(source: &Source) -> (Option<Spec>, Vec<Diagnostic>) {
    match Spec::read(source.text())
        .and_then(|spec| Lexer::build(spec).map_err(|problem| vec![problem]))
    {
        Ok(lexer) => {
            let warnings = diagnostics(source, &warnings(&lexer));
            (lexer.construction.map(|construction| construction.spec), warnings)
        }
        Err(problems) => (None, diagnostics(source, &problems)),
    }
}

fn reject(source: &Source, errors: &[Problem]) -> Failure {
    report(&diagnostics(source, errors), source).err().unwrap_or(Failure::Rejected)
}

fn gbk(character: char) -> Vec<u8> {
    encoding_rs::GB18030.encode(&character.to_string()).0.into_owned()
}
