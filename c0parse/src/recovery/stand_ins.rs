//! Declarations that stand in for unreadable ones, so that `c0sema` misses no name.

use c0artifacts::ast::{Declaration, ExprKind, Parameter};
use c0artifacts::tokens::TokenKind::*;
use c0core::Name;
use rustc_hash::FxHashSet;

use crate::parser::Parser;

impl Parser<'_> {
    /// Adds a stand-in for each name that the tokens from `start` to `end` may have declared.
    #[cold]
    pub fn add_stand_ins(&mut self, start: usize, end: usize, out: &mut Vec<Declaration>) {
        let names = (start..end).filter(|&position| matches!(self.kinds[position], Ident | Main));
        let names = names.map(|position| self.tokens[position]);
        // Predeclared functions are there already, and cannot be declared again.
        let is_predeclared = |name: Name| {
            self.dialect.features().functions().any(|usual| self.dialect.spelling(usual) == &*name)
        };
        let names = names.filter(|token| !is_predeclared(token.text));
        out.extend(names.map(|token| Declaration::unreadable(token.text, token.span)));
        self.recovery.has_stand_ins = true;
    }

    /// A stand-in is only a guess, so it must not clash with another declaration in its scope.
    /// Of two that would, the first stays.
    pub fn settle_stand_ins(&self, parameters: &[Parameter], declarations: &mut Vec<Declaration>) {
        if !self.recovery.has_stand_ins {
            return;
        }
        let mut real: FxHashSet<_> = parameters.iter().map(|parameter| parameter.name).collect();
        let mut guessed = FxHashSet::default();
        declarations.retain(|declaration| {
            let name = declaration.name;
            if is_stand_in(declaration) {
                return !real.contains(&name) && guessed.insert(name);
            }
            real.insert(name);
            !guessed.contains(&name)
        });
    }
}

pub fn is_stand_in(declaration: &Declaration) -> bool {
    declaration.span == declaration.name_span
        && declaration.value().is_some_and(|value| value.kind == ExprKind::Error)
}
