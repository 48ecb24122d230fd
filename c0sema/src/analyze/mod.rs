//! The analysis: one walk over the AST that resolves names, checks types and builds the tree.
//!
//! A function that cannot build its node returns `None`, which always means that the reason has
//! been reported, here or by the parser. Its caller still visits its other children, and says
//! nothing about the one that failed. So every independent error is found, and no follow-on ones.

mod advice;
mod arrays;
mod builtins;
mod calls;
mod constants;
mod conversions;
mod declarations;
mod entry;
mod expressions;
mod flow;
mod formats;
mod functions;
mod initializers;
mod jumps;
mod mixing;
mod names;
mod output;
mod places;
mod prototypes;
mod scopes;
mod statements;
mod storage;
mod switch;

use std::borrow::Borrow;
use std::collections::BTreeSet;

use advice::Undeclared;
use c0artifacts::ast;
use c0artifacts::tree::{Program, Symbol, SymbolId};
use c0core::diagnostic::{Severity, has_errors};
use c0core::limits::MAX_DIAGNOSTICS;
use c0core::{Code, Diagnostic, Dialect, Feature, Span};
use constants::Constant;
use rustc_hash::{FxHashMap, FxHashSet};
use scopes::Scopes;

use crate::codes;
use crate::rules::Rules;

/// The globals may be borrowed or owned; see [`analyze_owned`](crate::analyze_owned).
pub fn program(
    globals: impl Iterator<Item = impl Borrow<ast::Declaration>>,
    statements: &[ast::Statement],
    dialect: Dialect,
) -> (Program, Vec<Diagnostic>) {
    let mut analyzer = Analyzer::new(dialect);
    let declarations: Vec<_> =
        globals.filter_map(|global| analyzer.declaration(global.borrow())).collect();
    let mut statements = analyzer.statements(statements);
    let main = analyzer.main(&declarations, &mut statements);
    analyzer.check_prototypes();
    analyzer.explain_undeclared_names();
    analyzer.respell();
    let Analyzer { symbols, mut diagnostics, lost_statement, .. } = analyzer;
    put_in_order(&mut diagnostics);
    match lost_statement || has_errors(&diagnostics) {
        true => (Program::default(), diagnostics),
        false => (Program { symbols, declarations, statements, main }, diagnostics),
    }
}

struct Analyzer {
    dialect: Dialect,
    rules: Rules,
    symbols: Vec<Symbol>,
    scopes: Scopes,
    context: Context,
    /// The constant arrays, and the values of constants as far as they are known.
    constants: FxHashMap<SymbolId, Constant>,
    /// The functions that have had a prototype, and no body yet.
    promised: BTreeSet<SymbolId>,
    diagnostics: Vec<Diagnostic>,
    undeclared: Vec<Undeclared>,
    /// Whether a statement is missing from the tree, and with it any declarations inside it.
    lost_statement: bool,
}

/// What is known of the function being analysed, or of the top level.
#[derive(Default)]
struct Context {
    function: Option<SymbolId>,
    /// Whether a `return` has been seen, be it right or wrong.
    has_return: bool,
    in_loop: bool,
    in_switch: bool,
    /// The memory that its variables take so far.
    data_bytes: u64,
}

impl Analyzer {
    fn new(dialect: Dialect) -> Self {
        let mut scopes = Scopes::new(dialect.has(Feature::Caseless));
        builtins::declare_all(&mut scopes, dialect);
        Analyzer {
            dialect,
            rules: Rules::of(dialect),
            constants: FxHashMap::default(),
            promised: BTreeSet::new(),
            symbols: Vec::new(),
            scopes,
            context: Context::default(),
            diagnostics: Vec::new(),
            undeclared: Vec::new(),
            lost_statement: false,
        }
    }

    fn has(&self, feature: Feature) -> bool {
        self.dialect.has(feature)
    }

    fn symbol(&self, id: SymbolId) -> &Symbol {
        &self.symbols[id.0 as usize]
    }

    #[cold]
    fn report(&mut self, mut diagnostic: Diagnostic) {
        // The judge knows no warnings.
        if !diagnostic.is_error() {
            diagnostic.course = None;
        }
        // Warnings get half the room, so that they never hide an error.
        let room = if diagnostic.is_error() { MAX_DIAGNOSTICS } else { MAX_DIAGNOSTICS / 2 };
        if self.diagnostics.len() < room {
            self.diagnostics.push(diagnostic);
        }
    }

    /// Whether there are so many errors that it is no use looking for more.
    fn has_seen_enough(&self) -> bool {
        self.diagnostics.len() >= MAX_DIAGNOSTICS
    }

    /// Reports an error, for a function that then has no node to give.
    #[cold]
    fn fail<T>(&mut self, diagnostic: Diagnostic) -> Option<T> {
        self.report(diagnostic);
        None
    }

    /// Reports a node that none of the grammars allows where it stands.
    #[cold]
    fn impossible<T>(&mut self, span: Span, message: &str) -> Option<T> {
        self.fail(
            Diagnostic::error(codes::IMPOSSIBLE_TREE, span, message)
                .help("no program has this AST: check the parser that made it"),
        )
    }

    /// A diagnostic whose severity depends on the dialect, with the way to soften it.
    fn sloppy(&self, severity: Severity, code: Code, span: Span, message: String) -> Diagnostic {
        let diagnostic = Diagnostic::new(severity, code, span, message);
        match diagnostic.is_error() {
            true => diagnostic.allowed_without(self.dialect, Feature::Strict),
            false => diagnostic,
        }
    }
}

/// Like collecting into an `Option`, but it goes on after a failure, to find the other errors.
fn collect_all<T>(items: impl ExactSizeIterator<Item = Option<T>>) -> Option<Vec<T>> {
    let count = items.len();
    let mut collected = Vec::with_capacity(count);
    collected.extend(items.flatten());
    (collected.len() == count).then_some(collected)
}

/// Sorts diagnostics by their place. The judge expects a letter only once on a line.
fn put_in_order(diagnostics: &mut [Diagnostic]) {
    diagnostics.sort_by_key(|diagnostic| (diagnostic.span().line, diagnostic.span().start));
    let mut seen = FxHashSet::default();
    for diagnostic in diagnostics {
        diagnostic.course = diagnostic.course.filter(|mark| seen.insert((mark.line, mark.letter)));
    }
}

/// "1 argument" or "2 arguments".
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
