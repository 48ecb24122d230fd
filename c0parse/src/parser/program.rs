//! A whole program.

use c0artifacts::ast::{Block, Declaration, Program};
use c0artifacts::tokens::TokenKind::*;
use c0core::{Diagnostic, Family, Feature};

use super::Parser;
use super::blocks::Scope;
use crate::codes::{BAD_MAIN, MISPLACED};
use crate::components::Component;
use crate::recovery::is_stand_in;

const MAIN: &str = "main";

impl Parser<'_> {
    /// program = {constants} {variables} {function} main       in extended C0
    /// program = {variables} {function}                        in basic C0
    /// program = declaration {declaration}                     in C1
    /// program = items                                         in QL
    pub fn program(&mut self) -> Program {
        let mut top = Block::default();
        match self.family {
            Family::Ql => self.items(&mut top, Scope::Program),
            _ => self.top_level(&mut top.declarations),
        }
        self.settle_stand_ins(&[], &mut top.declarations);
        if self.family != Family::Ql {
            self.check_main(&mut top.declarations);
        }
        self.mark(Component::Program);
        if self.gave_up() {
            return Program { declarations: vec![self.unreadable_main()], statements: Vec::new() };
        }
        Program { declarations: top.declarations, statements: top.statements }
    }

    fn top_level(&mut self, declarations: &mut Vec<Declaration>) {
        let mut first_function = None;
        while !self.at(End) {
            self.begin_clause();
            if self.starts_function() {
                first_function.get_or_insert(self.span());
                self.function(declarations);
            } else if self.starts_declaration() {
                if let Some(function) =
                    first_function.filter(|_| self.family != Family::C1 && self.plainly_declares())
                {
                    let message = "a global variable or constant cannot follow a function";
                    let error = Diagnostic::error(MISPLACED, self.span(), message);
                    self.object(error.related(function, "move it above this first function"));
                }
                self.declarations(declarations);
            } else {
                self.skip_to_declaration(declarations);
            }
        }
    }

    /// Extended C0's grammar ends with `main`. The other dialects leave that to `c0sema`, which is
    /// told not to miss a `main` that an error may have hidden.
    fn check_main(&mut self, declarations: &mut Vec<Declaration>) {
        let main = declarations.iter().position(|declaration| &*declaration.name == MAIN);
        match (main, self.family) {
            (Some(index), Family::Extended) if index + 1 < declarations.len() => {
                let main = declarations.remove(index);
                let is_function =
                    |later: &&Declaration| later.is_function() && &*later.name != MAIN;
                if let Some(later) = declarations[index..].iter().find(is_function) {
                    let error = Diagnostic::error(
                        BAD_MAIN,
                        later.name_span,
                        "a function cannot follow `main`",
                    );
                    self.record(error.related(main.name_span, "this must be the last function"));
                }
                declarations.push(main);
            }
            (Some(index), _) => {
                // C1's `main` is last, and a guess must not seem to follow it.
                let is_guess = is_stand_in(&declarations[index]);
                if is_guess || declarations[index + 1..].iter().all(is_stand_in) {
                    declarations[index..].rotate_left(1);
                }
            }
            (None, _) if self.may_have_skipped_main() => declarations.push(self.unreadable_main()),
            (None, Family::Extended) => {
                self.missing_main(declarations);
                declarations.push(self.unreadable_main());
            }
            (None, Family::C1) if declarations.is_empty() => {
                self.expected("a declaration");
                declarations.push(self.unreadable_main());
            }
            (None, _) => {}
        }
    }

    #[cold]
    fn missing_main(&mut self, declarations: &[Declaration]) {
        let mut error = Diagnostic::error(BAD_MAIN, self.span(), "the program has no `main`")
            .label("expected `void main() { ... }`");
        let is_near = |name: &str| c0core::diagnostic::closest(name, [MAIN]).is_some();
        if let Some(near) = declarations.last().filter(|last| is_near(&last.name)) {
            error = error.related(near.name_span, "did you mean `main`?");
            if near.name.eq_ignore_ascii_case(MAIN) {
                error = self.with_flag_for(Feature::Caseless, error);
            }
        }
        self.record(error);
    }

    fn unreadable_main(&self) -> Declaration {
        Declaration::unreadable(MAIN.into(), self.span())
    }
}
