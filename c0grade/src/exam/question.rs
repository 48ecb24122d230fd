//! One case as one stage sees it: its input, and the right answer.

use c0artifacts::tokens::Tokens;
use c0artifacts::{ast, quads, tree};
use c0core::artifact::{Form, Payload, encode};
use c0core::{Source, Span};
use c0pipe::Stage;

use super::Doubt;
use super::behaviour::{Behaviour, Costs};
use crate::suite::Case;

pub struct Question {
    pub case: Case,
    pub source: Source,
    /// What the stage gets on its standard input.
    pub input: Vec<u8>,
    pub expected: Expected,
    pub is_valid: bool,
    /// Whether the program is right as far as this stage can see, and no further.
    pub has_later_error: bool,
    /// Whether it was added only to tell a working stage from an idle one.
    pub is_control: bool,
    pub doubt: Option<Doubt>,
}

pub enum Expected {
    Rejection(Rejection),
    Tokens(Tokens),
    Ast(ast::Program),
    Annotated(tree::Program),
    /// A file in one of the course's formats.
    Listing {
        file: &'static str,
        text: String,
    },
    /// The unoptimised quadruples, if the reference has any, and what to do in each of the case's trials.
    Behaviour(Option<quads::Program>, Vec<Behaviour>),
}

/// The first error of a program.
pub struct Rejection {
    pub message: String,
    pub span: Span,
    /// The lines on which it would be right to report it.
    pub lines: Vec<u32>,
}

impl Question {
    /// Whether some right answer to it proves that the stage works.
    pub fn can_show_work(&self, stage: Stage) -> bool {
        match &self.expected {
            Expected::Rejection(_) => false,
            Expected::Tokens(tokens) => !tokens.tokens.is_empty(),
            Expected::Listing { text, .. } => !text.is_empty(),
            Expected::Ast(_) | Expected::Annotated(_) => true,
            Expected::Behaviour(_, runs) if stage == Stage::Opt => {
                Costs::total(runs).is_some_and(|costs| costs.o2 < costs.o0)
            }
            Expected::Behaviour(_, runs) => runs.iter().any(|run| !run.output.trim().is_empty()),
        }
    }

    pub fn encode(&self, payload: &impl Payload, form: Form) -> Vec<u8> {
        encode(payload, Some(self.case.dialect), &self.source, form)
    }
}
