//! The stages as values, and what passes between them.

use std::fmt;

use c0artifacts::tokens::Tokens;
use c0artifacts::{ast, quads, tree};
use c0core::artifact::{Form, Payload, ReadError, encode};
use c0core::{Artifact, Dialect, Source};

use crate::Compiled;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Stage {
    /// Source text to tokens
    Lex,
    /// Tokens to an AST
    Parse,
    /// An AST to an annotated AST
    Sema,
    /// An annotated AST to quadruples
    Ir,
    /// Quadruples to better quadruples
    Opt,
    /// Quadruples to assembly
    Mips,
}

/// The input or the output of a stage.
#[derive(Clone, Debug)]
pub enum Product {
    /// The source itself, which every stage has at hand.
    Source,
    Tokens(Tokens),
    Ast(ast::Program),
    Annotated(tree::Program),
    Quads(quads::Program),
    Assembly(String),
}

impl Stage {
    /// In the order of the pipe.
    pub const ALL: [Stage; 6] =
        [Stage::Lex, Stage::Parse, Stage::Sema, Stage::Ir, Stage::Opt, Stage::Mips];

    pub fn name(self) -> &'static str {
        ["lex", "parse", "sema", "ir", "opt", "mips"][self as usize]
    }

    /// The tool that is its reference.
    pub fn tool(self) -> String {
        format!("c0{self}")
    }

    /// Runs the reference. Only `opt` looks at `level`, and at 0 it changes nothing.
    ///
    /// # Panics
    /// If `input` is not what this stage reads.
    pub fn run(
        self,
        input: &Product,
        source: &Source,
        dialect: Dialect,
        level: u8,
    ) -> Compiled<Product> {
        let flawless = |product| Compiled::new((product, Vec::new()));
        match (self, input) {
            (Stage::Lex, Product::Source) => {
                Compiled::new(c0lex::lex(source, dialect)).map(Product::Tokens)
            }
            (Stage::Parse, Product::Tokens(tokens)) => {
                Compiled::new(c0parse::parse(tokens, dialect)).map(Product::Ast)
            }
            (Stage::Sema, Product::Ast(ast)) => {
                Compiled::new(c0sema::analyze(ast, dialect)).map(Product::Annotated)
            }
            (Stage::Ir, Product::Annotated(tree)) => flawless(Product::Quads(c0ir::lower(tree))),
            (Stage::Opt, Product::Quads(program)) => flawless(Product::Quads(c0opt::optimize_for(
                c0core::Weights::of(dialect),
                program.clone(),
                level,
            ))),
            (Stage::Mips, Product::Quads(program)) => flawless(Product::Assembly(
                c0mips::generate_for(c0core::Weights::of(dialect), program, source),
            )),
            _ => panic!("{} was given the wrong kind of input", self.tool()),
        }
    }

    /// Reads and validates what a replacement for this stage wrote. Assembly is only decoded.
    pub fn read_output(self, bytes: &[u8]) -> Result<Product, ReadError> {
        self.read_output_in(bytes, None)
    }

    #[doc(hidden)]
    pub fn read_output_in(
        self,
        bytes: &[u8],
        dialect: Option<Dialect>,
    ) -> Result<Product, ReadError> {
        fn payload<T: Payload>(bytes: &[u8]) -> Result<T, ReadError> {
            Artifact::read(bytes).map(|artifact| artifact.payload)
        }
        match self {
            Stage::Lex => Artifact::read_in(bytes, dialect).map(|it| Product::Tokens(it.payload)),
            Stage::Parse => payload(bytes).map(Product::Ast),
            Stage::Sema => payload(bytes).map(Product::Annotated),
            Stage::Ir | Stage::Opt => payload(bytes).map(Product::Quads),
            Stage::Mips => match c0core::encoding::decode(bytes) {
                text if text.trim().is_empty() => Err(ReadError::Empty),
                text => Ok(Product::Assembly(text.into_owned())),
            },
        }
    }
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}

impl Product {
    /// What a stage would write. Source and assembly are text in any form.
    pub fn to_bytes(&self, source: &Source, dialect: Dialect, form: Form) -> Vec<u8> {
        match self {
            Product::Source => source.text().into(),
            Product::Tokens(tokens) => encode(tokens, Some(dialect), source, form),
            Product::Ast(ast) => encode(ast, Some(dialect), source, form),
            Product::Annotated(tree) => encode(tree, Some(dialect), source, form),
            Product::Quads(program) => encode(program, Some(dialect), source, form),
            Product::Assembly(text) => text.as_str().into(),
        }
    }
}
