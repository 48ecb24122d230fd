//! A recursive-descent parser for all dialects. Each function has its grammar rule above it. A part
//! such as `«else: ...»` is there only in a language with that feature; `grammar.ebnf` has it all.
//!
//! No function fails: where the tokens do not fit, it reports that, and gives the best tree it can.
//! A construct that the dialect lacks is reported, and then parsed as if it were allowed.
//! That work is in `recovery`. On a first reading, pass over `begin_clause` and each call that starts
//! with `check_`, `missing_`, `wrong_`, `supply_` or `skip_`: for a right program they change nothing.

mod blocks;
mod calls;
mod control;
mod cursor;
mod declarations;
mod expressions;
mod for_loop;
mod functions;
mod height;
mod initializers;
mod jumps;
mod literals;
mod operands;
mod parameters;
mod program;
mod statements;
mod switch;

use std::borrow::Cow;

use c0artifacts::ast::{Expr, Program, Type};
use c0artifacts::tokens::{Token, TokenKind, Tokens};
use c0core::dialect::Features;
use c0core::{Diagnostic, Dialect, Feature};

pub use self::blocks::Scope;
use self::expressions::Operator;
use crate::recovery::Recovery;

/// Parses a program. Tokens that the lexer has recovered are welcome, and bring no further errors.
/// A deep program needs [`with_deep_stack`](c0core::limits::with_deep_stack).
pub fn parse(tokens: &Tokens, dialect: Dialect) -> (Program, Vec<Diagnostic>) {
    let mut parser = Parser::new(&tokens.tokens, dialect);
    let program = parser.program();
    (program, parser.finish())
}

pub(crate) struct Parser<'a> {
    pub tokens: Cow<'a, [Token]>,
    /// The kind of each token. Recovery may correct one, as from a name to the keyword it misspells.
    pub kinds: Vec<TokenKind>,
    pub position: usize,
    pub dialect: Dialect,
    features: Features,
    /// What each kind of token is as an operator between two operands.
    operators: [Operator; TokenKind::COUNT],
    pub recovery: Recovery,
    /// The number of nodes above the one being parsed.
    depth: usize,
    /// The height of the expression, or the highest in the list, that was parsed last.
    height: usize,
    /// The members of the lists that are open, so that each list is allocated once, at its size.
    members: Vec<Expr>,
    /// The result type of the function being parsed.
    pub result: Type,
    /// How many `switch` statements are open.
    pub switches: usize,
    /// Where the last comparison or logical operation ended.
    pub test_end: Option<usize>,
}

impl<'a> Parser<'a> {
    pub fn new(tokens: &'a [Token], dialect: Dialect) -> Self {
        let mut kinds: Vec<_> = tokens.iter().map(|token| token.kind).collect();
        let recovery = Recovery::new(&kinds);
        let mut tokens = Cow::Borrowed(tokens);
        if recovery.has_gaps() {
            kinds.retain(|&kind| kind != TokenKind::Invalid);
            tokens.to_mut().retain(|token| token.kind != TokenKind::Invalid);
        }
        Parser {
            tokens,
            kinds,
            position: 0,
            dialect,
            features: dialect.features(),
            operators: Operator::table(dialect),
            recovery,
            depth: 0,
            height: 0,
            members: Vec::new(),
            result: Type::Void,
            switches: 0,
            test_end: None,
        }
    }

    pub fn has(&self, feature: Feature) -> bool {
        self.features.has(feature)
    }
}
