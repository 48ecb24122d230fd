//! Scans with a user's own rules, in place of a dialect's.

use std::path::Path;

use c0artifacts::tokens::listing::token_named;
use c0artifacts::tokens::{Token, TokenKind, Tokens};
use c0core::cli::{self, Failure, InputFile};
use c0core::limits::{MAX_DIAGNOSTICS, MAX_TOKENS};
use c0core::{Diagnostic, Dialect, Source};
use c0dfa::{Outcome, Scanner, Spec, Tables};

use crate::mistake::{LETTER, STRAY, USER_RULE, shown, too_long};

pub struct CustomLexer {
    spec: Spec,
    tables: Tables,
}

impl CustomLexer {
    /// Reads a specification, and reports what is wrong with it.
    pub fn load(path: &Path) -> Result<Self, Failure> {
        let source = InputFile::read_source(Some(path))?;
        let (spec, mut diagnostics) = c0dfa::cli::load(&source);
        let lexer = spec.and_then(|spec| match Tables::build(&spec) {
            Ok(tables) => Some(CustomLexer { spec, tables }),
            Err(problem) => {
                diagnostics.push(c0dfa::cli::diagnostic(&source, &problem));
                None
            }
        });
        // Status 1 would say that the program is at fault.
        let reported = cli::report(&diagnostics, &source).ok();
        reported.and(lexer).ok_or_else(|| format!("cannot scan with {}", source.name()).into())
    }

    /// The tokens and the lexical errors. It fails if a rule makes something that is no token.
    pub fn lex(
        &self,
        source: &Source,
        dialect: Option<Dialect>,
    ) -> Result<(Tokens, Vec<Diagnostic>), Failure> {
        let (mut tokens, mut errors) = (Vec::new(), Vec::new());
        let text = source.text();
        let mut scanner = Scanner::new(&self.tables, text.as_bytes());
        for matched in &mut scanner {
            // Rules go by bytes. A character belongs to the match that has its first byte.
            let range =
                text.ceil_char_boundary(matched.start)..text.ceil_char_boundary(matched.end);
            let Some(first) = text[range.clone()].chars().next() else { continue };
            let (lexeme, span) = (&text[range.clone()], source.span(range));
            let error = |code, message| Diagnostic::error(code, span, message).course(LETTER);
            match matched.rule.map(|rule| &self.spec.rules[rule].outcome) {
                Some(Outcome::Skip) => {}
                Some(Outcome::Token(_)) if tokens.len() == MAX_TOKENS => {
                    return Ok((Tokens::default(), vec![too_long(span)]));
                }
                Some(Outcome::Token(name)) => {
                    let token = token_for(dialect, name, lexeme).map_err(|why| {
                        format!("{}: the rule for {name} matched, but {why}", source.locate(span))
                    })?;
                    tokens.push(Token { span, ..token });
                }
                Some(Outcome::Error(message)) => errors.push(error(USER_RULE, message.clone())),
                None => errors.push(error(STRAY, format!("no rule matches {}", shown(first)))),
            }
            if errors.len() >= MAX_DIAGNOSTICS {
                break;
            }
        }
        if let Some(Outcome::Error(message)) = &self.spec.conditions[scanner.condition()].at_end {
            let end = text.trim_end().len();
            errors
                .push(Diagnostic::error(USER_RULE, source.span(end..end), message).course(LETTER));
        }
        Ok((Tokens { tokens }, errors))
    }
}

/// A rule may have any name for a keyword or a punctuator, and any spelling for one that it names.
fn token_for(dialect: Option<Dialect>, name: &str, lexeme: &str) -> Result<Token, String> {
    let token_named = |name, text| token_named(dialect, name, text);
    token_named(name, lexeme).or_else(|_| match c0artifacts::tokens::listing::kind_named(name) {
        Some(kind) => token_named(name, kind.spelling().unwrap_or(lexeme)),
        None => match dialect
            .and_then(|it| TokenKind::spelt_in(it, lexeme))
            .or(TokenKind::spelt(lexeme))
        {
            Some(kind) => token_named(kind.name(), lexeme),
            None => Err("names and literals must be called ID, NUM, FLO, CHR or STR".to_owned()),
        },
    })
}
