//! Mistakes in the headers of functions, and a `main` that is missing or in the wrong place.

use c0artifacts::ast::{Block, Declaration, ParameterKind, Program};
use c0artifacts::tokens::TokenKind::*;
use c0core::{Diagnostic, Family, Feature, Name, Span};

use super::delimiters::LOOKAHEAD;
use super::stand_ins::is_stand_in;
use crate::codes::{BAD_MAIN, UNEXPECTED};
use crate::parser::Parser;

const MAIN: &str = "main";

impl Parser<'_> {
    /// Whether a function starts here, even one with a wrong header.
    pub fn starts_function(&self) -> bool {
        match [self.kind(), self.ahead(1), self.ahead(2)] {
            [first, ..] if !first.is_type() && !matches!(first, Ident | Main) => false,
            [_, Ident, Semicolon | Comma | Assign | LeftBracket] => false,
            [first, Ident | Main, LeftParen] if first.is_type() => {
                !self.starts_expression(self.position + 3) || self.header_ends_ahead()
            }
            [first, Ident | Main, LeftBrace] if first.is_type() => {
                !self.is_stray_brace(self.position + 2)
            }
            // A variable that lacks its `;`, before a function.
            [_, Ident, next] if next.is_type() && self.ahead(4) == LeftParen => false,
            _ => self.header_ends_ahead(),
        }
    }

    /// Whether a `{` follows what could be the rest of a header, with a parenthesis in it.
    #[cold]
    fn header_ends_ahead(&self) -> bool {
        let mut has_parenthesis = false;
        for position in self.position + 1..self.position + LOOKAHEAD {
            match self.kind_at(position) {
                LeftBrace => return has_parenthesis,
                LeftParen | RightParen => has_parenthesis = true,
                Semicolon
                    if self.family == Family::Ql && self.kind_at(position - 1) != RightParen => {}
                Semicolon | RightBrace | If | While | For | Switch | Else | Do | End => break,
                _ if self.starts_line(position) && !has_parenthesis => break,
                _ => {}
            }
        }
        false
    }

    /// Adds stand-ins for the names in the header at `start`.
    pub fn lost_function(&mut self, start: usize, out: &mut Vec<Declaration>) {
        let read = self.kinds[start..self.position].iter();
        let length = read.take_while(|kind| !matches!(kind, LeftParen | LeftBrace)).count();
        self.add_stand_ins(start, start + length, out);
    }

    /// Like `name`, but it steps over a word that stands in the name's place.
    pub fn function_name(&mut self) -> (Name, Span) {
        let name = self.name();
        if name.0.is_empty() {
            self.recovery.lost_name = true;
            self.position += usize::from(self.ahead(1) == LeftParen || self.at(Main));
        }
        name
    }

    /// The `{` of a function's body; `None` after a prototype.
    pub fn open_body(&mut self) -> Option<Span> {
        if self.at(Semicolon) && self.ahead(1) != LeftBrace && !self.lacks_opening_brace() {
            let message = format!("{} has no prototypes", self.dialect.lang());
            let error = Diagnostic::error(UNEXPECTED, self.span(), message)
                .label("expected the function's body")
                .help("define each function before its first use");
            self.derail(error);
            self.position += usize::from(self.family != Family::Ql);
            return None;
        }
        self.open_brace()
    }

    /// The `;` after one of QL's formals.
    pub fn end_formal(&mut self) {
        match self.kind() {
            Semicolon => {}
            RightParen => {
                return self.sloppy(self.after_last(), "the last formal lacks its `;`", "add `;`");
            }
            Comma => self.object(self.unexpected("`;`").help("each formal ends with `;`")),
            _ => return self.expected("`;`"),
        }
        self.bump();
    }

    pub fn check_parameter(&mut self, kind: ParameterKind, span: Span) {
        let (what, flag) = match (kind, self.family) {
            (ParameterKind::Array, Family::Extended | Family::Basic) => ("array", "--lang c1"),
            (ParameterKind::Function, family) if family != Family::Ql => ("function", "--lang ql"),
            _ => return,
        };
        self.derail(self.lack(span, &format!("{what} parameters"), Some(flag)));
    }

    /// The program that was read, with a stand-in for a `main` that could not be.
    pub fn whole_program(&mut self, Block { mut declarations, statements, .. }: Block) -> Program {
        self.settle_stand_ins(&[], &mut declarations);
        if self.family != Family::Ql {
            self.check_main(&mut declarations);
        }
        if self.recovery.gave_up {
            return Program { declarations: vec![self.unreadable_main()], statements: Vec::new() };
        }
        Program { declarations, statements }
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
                    let message = "a function cannot follow `main`";
                    let error = Diagnostic::error(BAD_MAIN, later.name_span, message);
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

    pub fn wrong_main(&mut self, start: Span) {
        let message = format!("`main` of {} has no result and no parameters", self.dialect.lang());
        let error = Diagnostic::error(BAD_MAIN, self.span_from(start), message);
        self.derail(error.label("write `void main()`"));
    }
}
