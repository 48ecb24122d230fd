//! Finds the clues in a program, from a few neighbouring tokens each, without parsing it.

use rustc_hash::FxHashSet;

use super::clue::{Clue, Clues};
use crate::tokens::TokenKind::{self, *};
use crate::tokens::{C1_FUNCTIONS, Tokens};

pub(super) fn of_tokens(tokens: &Tokens) -> Clues {
    let mut survey = Survey::new();
    for token in &tokens.tokens {
        match token.kind {
            Main => survey.clues.add(Clue::Printf),
            Ident if *token.text == *Main.name() => survey.clues.add(Clue::MainAsInC),
            _ => {}
        }
        survey.see(token.kind, token.text.as_str());
    }
    survey.finish()
}

/// The predeclared functions that give SysY away.
const SYSY_FUNCTIONS: [(&str, Clue); 7] = [
    ("getint", Clue::Getint),
    ("putint", Clue::Getint),
    ("putch", Clue::Getint),
    ("putarray", Clue::Getint),
    ("get_int", Clue::GetPut),
    ("put_int", Clue::GetPut),
    ("put_string", Clue::GetPut),
];

fn is_predeclared(name: &str) -> bool {
    C1_FUNCTIONS.contains(&name) || SYSY_FUNCTIONS.iter().any(|function| function.0 == name)
}

pub struct Survey<'a> {
    clues: Clues,
    /// The kinds of the last tokens, the latest last.
    recent: [TokenKind; 4],
    last_text: &'a str,
    /// Words that other languages reserve or predeclare, and that this program declares.
    declared: FxHashSet<&'a str>,
    braces: usize,
    parentheses: usize,
    /// The first token of the current statement or declaration.
    leader: TokenKind,
    /// Whether the statement has had a `=` outside parentheses.
    has_assigned: bool,
    /// Whether the statement has had a comparison.
    has_compared: bool,
}

impl Survey<'_> {
    pub(super) fn new() -> Self {
        Survey {
            clues: Clues::default(),
            recent: [Semicolon; 4],
            last_text: "",
            declared: FxHashSet::default(),
            braces: 0,
            parentheses: 0,
            leader: End,
            has_assigned: false,
            has_compared: false,
        }
    }
}

impl<'a> Survey<'a> {
    pub fn see_comment(&mut self) {
        self.clues.add(Clue::Comment);
    }

    pub fn see(&mut self, kind: TokenKind, text: &'a str) {
        let kind = self.as_used(kind, text);
        let [_, before_that, before, last] = self.recent;
        if matches!(last, Semicolon | LeftBrace | RightBrace) && self.parentheses == 0 {
            (self.leader, self.has_assigned, self.has_compared) = (kind, false, false);
        }
        let found = [self.in_token(kind, text), self.in_sequence(kind), self.in_statement(kind)];
        found.into_iter().flatten().for_each(|clue| self.clues.add(clue));
        match kind {
            LeftParen => self.parentheses += 1,
            RightParen => self.parentheses = self.parentheses.saturating_sub(1),
            LeftBrace => (self.braces, self.parentheses) = (self.braces + 1, 0),
            RightBrace => (self.braces, self.parentheses) = (self.braces.saturating_sub(1), 0),
            Assign => self.has_assigned |= self.parentheses == 0,
            If | While => (self.leader, self.has_compared, self.parentheses) = (kind, false, 0),
            _ => self.has_compared |= kind.is_comparison(),
        }
        (self.recent, self.last_text) = ([before_that, before, last, kind], text);
    }

    pub(super) fn finish(mut self) -> Clues {
        if self.recent.ends_with(&[RightBrace]) {
            self.clues.add(Clue::FinalBrace);
        }
        self.clues
    }

    /// A word that the program declares is a name, whatever it is in other languages.
    fn as_used(&mut self, kind: TokenKind, text: &'a str) -> TokenKind {
        let is_special = kind.is_keyword() && kind != Main || kind == Ident && is_predeclared(text);
        if !is_special {
            return kind;
        }
        let is_in_list = self.leader.is_type() || self.leader == Const;
        match self.recent {
            [.., Void | Char | Int | Float | Double] => drop(self.declared.insert(text)),
            [.., Comma] if is_in_list && self.parentheses == 0 => drop(self.declared.insert(text)),
            _ => {}
        }
        if self.declared.contains(text) { Ident } else { kind }
    }

    fn in_token(&self, kind: TokenKind, text: &str) -> Option<Clue> {
        Some(match kind {
            Ident if text.contains('_') => Clue::Underscore,
            Integer if text.contains(['x', 'X']) => Clue::Hexadecimal,
            Integer if text.len() > 1 && text.starts_with('0') => Clue::LeadingZero,
            And | Or | Not if !text.is_ascii() => Clue::LogicSymbol,
            And | Or => Clue::Logic,
            String if text == "\"\"" => Clue::EmptyString,
            String if self.is_format(text) => Clue::Getint,
            String => Clue::String,
            Character | Char => Clue::Char,
            Floating => Clue::Fraction,
            Double => Clue::Double,
            Float => Clue::Float,
            Const => Clue::Const,
            LeftBracket => Clue::Array,
            Else => Clue::Else,
            Do => Clue::Do,
            For => Clue::For,
            Switch => Clue::Switch,
            _ => return None,
        })
    }

    /// Whether a string is the format of a `printf` in a program that has `int main`.
    fn is_format(&self, text: &str) -> bool {
        self.recent.ends_with(&[Printf, LeftParen])
            && self.clues.has(Clue::MainAsInC)
            && (text.contains("%d") || text.ends_with("\\n\""))
    }

    /// The clue that ends with a token of this kind.
    fn in_sequence(&mut self, kind: TokenKind) -> Option<Clue> {
        let [first, second, third, last] = self.recent;
        let is_operand = matches!(last, Ident | RightParen | RightBracket) || last.is_literal();
        if last.is_keyword() && self.last_text != last.name() {
            self.clues.add(Clue::CapitalKeyword);
        }
        Some(match [first, second, third, last, kind] {
            [.., Printf, LeftParen] => Clue::Printf,
            [.., Scanf, LeftParen] => {
                self.clues.add(Clue::Printf);
                Clue::Scanf
            }
            [.., Ident | Getint, LeftParen] if let Some(clue) = self.sysy_function() => clue,
            [.., Scan, LeftParen] => Clue::Scan,
            [.., Print, LeftParen] => Clue::Print,
            [.., Print | Input, Ident | Integer | Floating | Minus] => Clue::BarePrint,
            [.., Ident | Input, LeftParen] if self.is_c1_function() => Clue::Output,
            [.., LeftParen, Void, RightParen] => Clue::VoidParameters,
            [.., Scanf, LeftParen, Ident, Comma] => Clue::ScanfList,
            [_, LeftParen, Int | Float, Ident, Semicolon] => Clue::SemicolonAfterFormal,
            [.., Comma, RightParen] => Clue::CommaAfterArgument,
            [.., RightBrace, Semicolon] if self.braces == 0 && third != Integer => {
                Clue::SemicolonAfterFunction
            }
            [.., LeftBracket, RightBracket] => Clue::OpenArray,
            [.., RightBracket, LeftBracket] => Clue::Matrix,
            [.., Int | Char | Float | Double, Main] => Clue::MainAsInC,
            [.., Main, LeftParen, _] if kind.is_type() && kind != Void => Clue::MainAsInC,
            [.., LeftParen | Comma, Const] => Clue::ConstParameter,
            [.., Return, _] if !matches!(kind, LeftParen | Semicolon) => Clue::BareReturn,
            [.., LeftBrace, _] if kind.is_type() && self.braces > 1 => Clue::BlockDeclaration,
            [.., Plus | Minus] if !is_operand => Clue::Sign,
            [.., RightBrace] if is_operand && self.leader == Ident => Clue::UnterminatedStatement,
            _ => return None,
        })
    }

    fn sysy_function(&self) -> Option<Clue> {
        let clue = SYSY_FUNCTIONS.iter().find(|(name, _)| *name == self.last_text)?.1;
        (!self.declared.contains(self.last_text)).then_some(clue)
    }

    fn is_c1_function(&self) -> bool {
        C1_FUNCTIONS.contains(&self.last_text) && !self.declared.contains(self.last_text)
    }

    /// The clue that this token is, given the statement that it stands in.
    fn in_statement(&self, kind: TokenKind) -> Option<Clue> {
        let leader = self.leader;
        Some(match (kind, self.parentheses) {
            (RightParen, 1) if matches!(leader, If | While) && !self.has_compared => {
                Clue::BareCondition
            }
            (_, 1..) => return None,
            (Comma, _) if leader.is_type() && self.recent[3] != Integer => Clue::NameList,
            (Assign, _) if leader.is_type() && self.ends_declarator() => Clue::Initializer,
            (Assign, _) if leader == Ident && self.has_assigned => Clue::ExpressionAsInC,
            _ if kind.is_comparison() => Clue::ExpressionAsInC,
            (Assign | LeftParen, _) if self.braces == 0 && self.starts_statement() => {
                Clue::TopLevelStatement
            }
            _ => return None,
        })
    }

    /// Whether the last tokens declare a name, and are not the next statement after a missing `;`.
    fn ends_declarator(&self) -> bool {
        let [.., before, last] = self.recent;
        last == RightBracket || before == Comma || before.is_type()
    }

    /// Whether the last token began a statement.
    fn starts_statement(&self) -> bool {
        matches!(self.recent, [.., Semicolon | RightBrace, Ident | Main | If | While | Print])
    }
}
