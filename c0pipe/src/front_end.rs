//! The front end, for tools that look at more than its last product.

use c0artifacts::tokens::Tokens;
use c0artifacts::{ast, quads, tree};
use c0core::diagnostic::has_errors;
use c0core::{Diagnostic, Dialect, Source};

use crate::{Stage, letters};

/// Each product of the front end. After an error, they hold what the stages could recover.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FrontEnd {
    pub tokens: Tokens,
    pub ast: ast::Program,
    pub tree: tree::Program,
    /// Of the lexer, the parser and the analyser.
    pub diagnostics: [Vec<Diagnostic>; 3],
}

impl FrontEnd {
    /// Needs more memory than [`check`](crate::check), which frees each product once it is read.
    pub fn run(source: &Source, dialect: Dialect) -> Self {
        let (tokens, lexical) = c0lex::lex(source, dialect);
        let (ast, mut syntactic) = c0parse::parse(&tokens, dialect);
        c0parse::point_at_open_blocks(&mut syntactic, &tokens.tokens, source);
        let (tree, semantic) = c0sema::analyze(&ast, dialect);
        FrontEnd {
            tokens,
            ast,
            tree,
            diagnostics: letters::of_year(dialect, [lexical, syntactic, semantic]),
        }
    }

    /// The first stage that has found an error.
    pub fn rejected_by(&self) -> Option<Stage> {
        Some(Stage::ALL[self.diagnostics.iter().position(|found| has_errors(found))?])
    }

    /// Stage by stage.
    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().flatten().filter(|each| each.is_error())
    }

    /// The unoptimised quadruples of a valid program.
    pub fn lower(&self) -> Option<quads::Program> {
        self.rejected_by().is_none().then(|| c0ir::lower(&self.tree))
    }
}
