//! The labels of functions and data. A prefix keeps each from reading as an opcode or as another
//! kind of label, and a number tells apart those whose names come out the same.

use c0artifacts::quads::Program;
use c0core::Name;
use rustc_hash::FxHashSet;

use crate::memory::{Datum, Memory};
use crate::survey::Literal;

/// A label shows no more of a name than this.
const MAX_NAME: usize = 48;

pub struct Labels {
    pub functions: Vec<String>,
    /// In the order of [`Memory::placed`].
    pub data: Vec<String>,
}

impl Labels {
    pub fn new(program: &Program, memory: &Memory) -> Labels {
        let mut taken = FxHashSet::default();
        let mut unique = |prefix: char, index: usize, name: Name| {
            let is_plain =
                |character: &char| character.is_ascii_alphanumeric() || *character == '_';
            let name: String = name.chars().filter(is_plain).take(MAX_NAME).collect();
            let label = format!("{prefix}_{name}");
            if taken.insert(label.clone()) { label } else { format!("{prefix}{index}_{name}") }
        };
        let functions = program.functions.iter().enumerate();
        let functions =
            functions.map(|(index, function)| unique('f', index, function.name)).collect();
        let data = memory.placed.iter().enumerate().map(|(index, placed)| match placed.datum {
            Datum::Input => "rt_input".to_owned(),
            Datum::Line => "rt_line".to_owned(),
            Datum::Global(id) => unique('g', index, program.globals[id.index()].name),
            Datum::Literal(Literal::Text(_)) => format!("text_{index}"),
            Datum::Literal(_) => format!("real_{index}"),
        });
        Labels { data: data.collect(), functions }
    }
}
