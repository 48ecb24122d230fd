//! Mistakes in the headers of functions, and a `main` that is missing or in the wrong place.

use c0artifacts::ast::{Block, Declaration, Parameter, ParameterKind, Program, Type};
use c0artifacts::tokens::TokenKind::*;
use c0core::{Diagnostic, Feature, Name, Span};

use super::delimiters::LOOKAHEAD;
use super::stand_ins::is_stand_in;
use crate::codes::{BAD_MAIN, UNEXPECTED};
use crate::parser::Parser;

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
                    if self.has(Feature::TerminatedLists)
                        && self.kind_at(position - 1) != RightParen => {}
                Semicolon | RightBrace | If | While | For | Switch | Else | Do | Repeat | End => {
                    break;
                }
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
            let message = match self.has(Feature::Prototypes) {
                true => "this function cannot have a prototype".to_owned(),
                false => format!("{} has no prototypes", self.dialect.title()),
            };
            let error = Diagnostic::error(UNEXPECTED, self.span(), message)
                .label("expected the function's body")
                .help("define each function before its first use");
            self.derail(error.allowed_with(self.dialect, &[Feature::Prototypes]));
            self.position += usize::from(!self.has(Feature::Separators));
            return None;
        }
        self.open_brace()
    }

    /// The `;` after a parameter, with `terminated-lists`.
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

    pub fn check_parameter(&mut self, kind: ParameterKind, is_const: bool, span: Span) {
        let (what, feature) = match kind {
            ParameterKind::Array => ("array", Feature::ArrayParameters),
            ParameterKind::Function => ("function", Feature::FunctionParameters),
            _ => return,
        };
        if !self.has(feature) {
            self.derail(self.lack(span, &format!("{what} parameters"), &[feature]));
        } else if is_const {
            self.object(self.lack(span, &format!("`const` {what} parameters"), &[]));
        }
    }

    /// Whether a parameter's second pair of brackets, which stands here, is allowed.
    pub fn check_rows(&mut self) -> bool {
        if !self.has(Feature::Rows) {
            self.derail(self.lack(
                self.span(),
                "parameters of several dimensions",
                &[Feature::Rows],
            ));
        }
        self.has(Feature::Rows)
    }

    pub fn check_empty_parameters(&mut self) {
        if self.has(Feature::RequiredVoid) {
            let error = self.unexpected("`void` or a parameter");
            self.object(error.allowed_without(self.dialect, Feature::RequiredVoid));
        }
    }

    /// Whether all have names, as they must in a definition.
    pub fn check_named(&mut self, parameters: &[Parameter]) -> bool {
        let unnamed = parameters.iter().find(|parameter| parameter.name.is_empty());
        if let Some(parameter) = unnamed {
            self.object(Diagnostic::error(
                UNEXPECTED,
                parameter.span,
                "this parameter needs a name",
            ));
        }
        unnamed.is_none()
    }

    /// The program that was read, with a stand-in for a `main` that could not be.
    pub fn whole_program(&mut self, Block { mut declarations, statements, .. }: Block) -> Program {
        self.settle_stand_ins(&[], &mut declarations);
        if !self.has(Feature::TopLevelStatements) {
            self.check_main(&mut declarations);
        }
        if self.recovery.gave_up {
            return Program { declarations: vec![self.unreadable_main()], statements: Vec::new() };
        }
        Program { declarations, statements }
    }

    /// With `main-keyword` the grammar ends with `main`. Other languages leave that to `c0sema`, which is
    /// told not to miss a `main` that an error may have hidden.
    fn check_main(&mut self, declarations: &mut Vec<Declaration>) {
        let name = self.main_name();
        let main = declarations.iter().position(|declaration| declaration.name == name);
        match (main, self.has(Feature::MainKeyword)) {
            (Some(index), true) if index + 1 < declarations.len() => {
                let main = declarations.remove(index);
                // A variable that follows any function may have been reported already.
                let is_late = |later: &&Declaration| {
                    later.is_function() || self.has(Feature::LateGlobals) && !is_stand_in(later)
                };
                if let Some(later) =
                    declarations[index..].iter().filter(|it| it.name != name).find(is_late)
                {
                    let what = if later.is_function() { "a function" } else { "a variable" };
                    let error = Diagnostic::error(
                        BAD_MAIN,
                        later.name_span,
                        format!("{what} cannot follow `main`"),
                    );
                    let error = error.related(main.name_span, "this must be the last function");
                    self.record(error.allowed_without(self.dialect, Feature::MainKeyword));
                }
                declarations.push(main);
            }
            (Some(index), _) => {
                // `main` may have to be last, and a guess must not seem to follow it.
                let is_guess = is_stand_in(&declarations[index]);
                if is_guess || declarations[index + 1..].iter().all(is_stand_in) {
                    declarations[index..].rotate_left(1);
                }
            }
            (None, _) if self.may_have_skipped_main() => declarations.push(self.unreadable_main()),
            (None, true) => {
                self.missing_main(declarations);
                declarations.push(self.unreadable_main());
            }
            (None, _) if declarations.is_empty() && self.has(Feature::MainLast) => {
                self.expected("a declaration");
                declarations.push(self.unreadable_main());
            }
            (None, _) => {}
        }
    }

    #[cold]
    fn missing_main(&mut self, declarations: &[Declaration]) {
        let mut error = Diagnostic::error(BAD_MAIN, self.span(), "the program has no `main`")
            .label(format!("expected `{} {{ ... }}`", self.main_header()));
        let main = self.main_name().as_str();
        let is_near = |name: &str| c0core::diagnostic::closest(name, [main]).is_some();
        if let Some(near) = declarations.last().filter(|last| is_near(&last.name)) {
            error = error.related(near.name_span, "did you mean `main`?");
            if near.name.eq_ignore_ascii_case(main) {
                error = error.allowed_with(self.dialect, &[Feature::Caseless]);
            }
        }
        self.record(error);
    }

    fn unreadable_main(&self) -> Declaration {
        Declaration::unreadable(self.main_name(), self.span())
    }

    fn main_header(&self) -> std::string::String {
        let ty = if self.has(Feature::VoidMain) { "void" } else { "int" };
        format!("{ty} main({})", if self.has(Feature::RequiredVoid) { "void" } else { "" })
    }

    pub fn check_main_header(&mut self, start: Span, ty: Type, parameters: &[Parameter]) {
        let (wanted, result, other) = match self.has(Feature::VoidMain) {
            true => (Type::Void, "no result", Feature::IntMain),
            false => (Type::Int, "an `int` result", Feature::VoidMain),
        };
        if ty != wanted || !parameters.is_empty() {
            let message =
                format!("`main` of {} has {result} and no parameters", self.dialect.title());
            let error = Diagnostic::error(BAD_MAIN, self.span_from(start), message)
                .label(format!("write `{}`", self.main_header()));
            self.derail(error.allowed_with(self.dialect, &[other]));
        }
    }
}
