//! The errors about names, with advice on what may have been meant.

use c0artifacts::tree::{Expr, Symbol, SymbolKind};
use c0core::diagnostic::closest;
use c0core::{Code, Diagnostic, Dialect, Feature, Lang, Name, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Analyzer;
use super::names::Role;
use super::scopes::{Binding, Meaning};
use crate::codes;

/// Only so many undeclared names get a "did you mean", each from so many of the nearest names.
/// Without the bounds, a file full of both would take quadratic time.
const MAX_SUGGESTIONS: usize = 100;
const MAX_CANDIDATES: usize = 1000;

/// A use of an undeclared name, kept until all declarations are known.
pub struct Undeclared {
    name: Name,
    /// Its position among the diagnostics.
    diagnostic: usize,
    /// How many symbols had been declared before it.
    symbols_before: usize,
}

impl Analyzer {
    #[cold]
    pub(super) fn declared_twice(&mut self, second: &Symbol, first: Binding) {
        if self.has_seen_enough() {
            return;
        }
        let message = format!("`{}` is declared twice in one scope", second.name);
        let mut error = Diagnostic::error(codes::DECLARED_TWICE, second.span, message)
            .label("declared again here")
            .course('b');
        let mut alike = false;
        match first.meaning {
            Meaning::Builtin(_) => {
                error = error.help("it is predeclared; only a local may hide it")
            }
            Meaning::Symbol(id) => {
                let first = self.symbol(id);
                alike = first.ty == second.ty && first.kind == second.kind;
                alike &= !second.kind.is_callable();
                error = error.related(first.span, "first declared here");
            }
        }
        if first.name != second.name {
            error = error.help(format!("names ignore case, so it is the same as `{}`", first.name));
        }
        // A later use could mean either of the two.
        if !alike {
            self.scopes.mark_broken(second.name);
        }
        self.report(error);
    }

    #[cold]
    pub(super) fn undeclared(&mut self, name: Name, span: Span, role: Role) {
        if self.has_seen_enough() {
            return;
        }
        let message = format!("`{name}` is not declared");
        let mut error = Diagnostic::error(codes::UNDECLARED, name_span(name, span), message)
            .label("not found in this scope")
            .course('c');
        let near = (self.undeclared.len() < MAX_SUGGESTIONS).then(|| self.near_miss(name, role));
        if let Some(near) = near.flatten() {
            error = error.help(format!("did you mean `{near}`?"));
            if near.eq_ignore_ascii_case(&name) {
                error = error.allowed_with(self.dialect, &[Feature::Caseless]);
            }
        }
        let error = self.as_foreign_word(error, name, role);
        let (diagnostic, symbols_before) = (self.diagnostics.len(), self.symbols.len());
        self.undeclared.push(Undeclared { name, diagnostic, symbols_before });
        self.report(error);
    }

    /// Adds advice if the name is a word of another language, or one that this language respells.
    fn as_foreign_word(&self, error: Diagnostic, name: Name, role: Role) -> Diagnostic {
        let (dialect, own) = (self.dialect, self.dialect.spelling(&name));
        let has_it = |lang: &&Lang| Dialect::new(**lang).words().any(|word| word == &*name);
        match Lang::BUILT_IN.iter().find(has_it) {
            _ if own != &*name => error.help(format!("this language writes `{own}` for `{name}`")),
            Some(&lang) if role == Role::Function && lang.family() != dialect.family() => {
                let error = error.allowed_in(dialect, lang.into());
                error.allowed_with_word(dialect, &name)
            }
            _ => error.allowed_with_word(dialect, &name),
        }
    }

    /// Puts the keywords and operators in messages into the language's own spelling.
    pub(super) fn respell(&mut self) {
        if self.dialect.is_respelt() && !self.diagnostics.is_empty() {
            let declared = self.symbols.iter().map(|symbol| symbol.name);
            let names = declared.chain(self.undeclared.iter().map(|used| used.name));
            let names: FxHashSet<_> = names.map(Name::as_str).collect();
            self.dialect.respell_all(&mut self.diagnostics, &|word| names.contains(word));
        }
    }

    /// The visible name that `name` is most likely a misspelling of.
    fn near_miss(&self, name: Name, role: Role) -> Option<&'static str> {
        let nearest = self.scopes.nearest_first().take(MAX_CANDIDATES);
        let fitting = nearest.filter(|binding| self.role(binding.meaning) == role);
        closest(&name, fitting.map(|binding| binding.name.as_str()))
    }

    pub(super) fn role(&self, meaning: Meaning) -> Role {
        match meaning {
            Meaning::Symbol(id) if !self.symbol(id).kind.is_callable() => Role::Data,
            _ => Role::Function,
        }
    }

    /// Points each use of an undeclared name at a declaration that it cannot see, if there is one.
    pub(super) fn explain_undeclared_names(&mut self) {
        if self.undeclared.is_empty() {
            return;
        }
        let mut declarations: FxHashMap<Name, Vec<usize>> = FxHashMap::default();
        for (position, symbol) in self.symbols.iter().enumerate() {
            declarations.entry(self.scopes.key(symbol.name)).or_default().push(position);
        }
        for used in &self.undeclared {
            let Some(positions) = declarations.get(&self.scopes.key(used.name)) else { continue };
            // Only the global scope is still open, so this finds a global that came too late.
            let global = self.scopes.find(used.name).map(|binding| binding.meaning);
            let earlier = positions.partition_point(|&position| position < used.symbols_before);
            let (position, text) = match (global, earlier.checked_sub(1)) {
                (Some(Meaning::Symbol(id)), _) => (id.0 as usize, "declared here, after its use"),
                (_, Some(last)) => (positions[last], "declared here, in a scope that has ended"),
                (_, None) => (positions[0], "declared here, later or in another scope"),
            };
            let label = c0core::diagnostic::Label {
                span: self.symbols[position].span,
                text: text.to_owned(),
            };
            self.diagnostics[used.diagnostic].related.push(label);
        }
    }

    /// An error that says that `name` is not what it is used as, such as "an array".
    #[cold]
    pub(super) fn misuse(&self, code: Code, name: Name, span: Span, wanted: &str) -> Diagnostic {
        let meaning = self.scopes.find(name).map(|binding| binding.meaning);
        let noun = meaning.map_or("undeclared", |meaning| self.noun(meaning));
        let mut error = Diagnostic::error(code, span, format!("`{name}` is {noun}, not {wanted}"));
        if let Some(Meaning::Symbol(id)) = meaning {
            error = error.related(self.symbol(id).span, "declared here");
        }
        match self.scopes.find_hidden(name).map(|hidden| self.noun(hidden.meaning)) {
            Some(hidden) if hidden == wanted => {
                error.help(format!("this `{name}` hides {hidden} of the same name"))
            }
            _ => error,
        }
    }

    fn noun(&self, meaning: Meaning) -> &'static str {
        let Meaning::Symbol(id) = meaning else { return "a function" };
        match self.symbol(id).kind {
            SymbolKind::Const => "a constant",
            SymbolKind::Variable => "a variable",
            SymbolKind::Array { .. } if self.constants.contains_key(&id) => "a constant array",
            SymbolKind::Array { .. }
            | SymbolKind::ArrayParameter
            | SymbolKind::RowsParameter { .. } => "an array",
            SymbolKind::Function { .. } | SymbolKind::FunctionParameter => "a function",
        }
    }

    #[cold]
    pub(super) fn not_a_value(&mut self, name: Name, meaning: Meaning, span: Span) -> Option<Expr> {
        let advice = match meaning {
            Meaning::Symbol(id) if self.symbol(id).kind.rank().is_some() => {
                format!("pick an element with a subscript: `{name}[...]`")
            }
            _ => format!("call it with parentheses: `{name}(...)`"),
        };
        let error = self.misuse(codes::NOT_A_VALUE, name, span, "a value").help(advice);
        self.fail(match self.role(meaning) {
            Role::Function => error.allowed_with(self.dialect, &[Feature::BareFunctions]),
            Role::Data => error,
        })
    }

    #[cold]
    pub(super) fn not_assignable(
        &mut self,
        name: Name,
        meaning: Meaning,
        span: Span,
    ) -> Option<Expr> {
        let error = self
            .misuse(codes::NOT_ASSIGNABLE, name, span, "a variable")
            .label("this cannot be stored into");
        let Meaning::Symbol(id) = meaning else { return self.fail(error) };
        self.fail(match &self.symbol(id).kind {
            SymbolKind::Const => error.course('j'),
            _ if self.constants.contains_key(&id) => error.course('j'),
            kind if kind.is_callable() => error,
            _ => error.help(format!("store into one element at a time: `{name}[...]`")),
        })
    }
}

/// The place of the name with which an expression such as `f(x)` starts.
fn name_span(name: Name, whole: Span) -> Span {
    Span { end: whole.end.min(whole.start.saturating_add(name.len() as u32)), ..whole }
}
