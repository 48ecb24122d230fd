//! Lexical errors: what to tell the user, and which tokens to give the parser instead.

mod explain;
pub mod habits;
mod lookalike;

use c0artifacts::tokens::{Token, TokenKind, has_token};
use c0core::limits::{MAX_DIAGNOSTICS, MAX_TOKENS};
use c0core::{Code, Diagnostic, Dialect, Feature, Name, Source, Span};
pub use explain::shown;

use crate::rules::Mistake;

pub const STRAY: Code = Code("E0101");
const LOOKALIKE: Code = Code("E0102");
const LEADING_ZERO: Code = Code("E0103");
const TOO_LARGE: Code = Code("E0104");
const OPEN_COMMENT: Code = Code("E0105");
const OPEN_STRING: Code = Code("E0106");
pub const BAD_STRING: Code = Code("E0107");
const BAD_CHARACTER: Code = Code("E0108");
const FOREIGN: Code = Code("E0109");
/// An error rule of a user's specification has matched.
pub const USER_RULE: Code = Code("E0110");
const TOO_LONG: Code = Code("E0111");

/// The judge's letter for every lexical error.
pub const LETTER: char = 'a';

/// The error for a program that goes on, at `span`, past the limit on tokens.
pub fn too_long(span: Span) -> Diagnostic {
    Diagnostic::error(TOO_LONG, span, format!("the program has more than {MAX_TOKENS} tokens"))
}

impl Mistake {
    pub fn code(self) -> Code {
        match self {
            Mistake::Stray => STRAY,
            Mistake::Lookalike | Mistake::CurlyQuotes(_) => LOOKALIKE,
            Mistake::LeadingZero => LEADING_ZERO,
            Mistake::TooLarge => TOO_LARGE,
            Mistake::OpenComment => OPEN_COMMENT,
            Mistake::OpenString => OPEN_STRING,
            Mistake::BadString => BAD_STRING,
            Mistake::OpenCharacter | Mistake::BadCharacter => BAD_CHARACTER,
            Mistake::Foreign(_) | Mistake::ForeignComment => FOREIGN,
        }
    }

    /// The message, as far as it does not depend on the text that matched.
    pub fn title(self, dialect: Dialect) -> String {
        let lacks = |what: &str| format!("{} has no {what}", dialect.title());
        match self {
            Mistake::Stray => "unexpected character".into(),
            Mistake::Lookalike => "this character only looks like ASCII".into(),
            Mistake::CurlyQuotes(_) => "a literal needs straight quotes".into(),
            Mistake::LeadingZero if dialect.has(Feature::Octal) => {
                "an octal integer has no 8 or 9".into()
            }
            Mistake::LeadingZero => "an integer cannot start with 0".into(),
            Mistake::TooLarge => "this integer does not fit in 32 bits".into(),
            Mistake::OpenComment => "this comment is never closed".into(),
            Mistake::OpenString => "this string is not closed on its line".into(),
            Mistake::BadString => "invalid string".into(),
            Mistake::OpenCharacter => "this character literal is not closed".into(),
            Mistake::BadCharacter => "invalid character literal".into(),
            Mistake::ForeignComment => lacks("comments"),
            Mistake::Foreign(TokenKind::Ident) => lacks("underscores in names"),
            Mistake::Foreign(TokenKind::Floating) => lacks("floating-point literals"),
            Mistake::Foreign(TokenKind::Character) => lacks("character literals"),
            Mistake::Foreign(TokenKind::String) => lacks("strings"),
            Mistake::Foreign(TokenKind::LeftBracket | TokenKind::RightBracket) => lacks("arrays"),
            Mistake::Foreign(TokenKind::Colon) => lacks("`switch`, and so no `:`"),
            Mistake::Foreign(kind) if has_token(dialect, kind) => lacks("such symbol"),
            Mistake::Foreign(kind) => lacks(&format!("`{}`", kind.name())),
        }
    }
}

/// The lexical errors of one source.
pub struct Mistakes<'a> {
    source: &'a Source,
    dialect: Dialect,
    found: Vec<(Mistake, Span)>,
    /// Whether the last error stood for no token.
    in_run: bool,
}

impl<'a> Mistakes<'a> {
    pub fn new(source: &'a Source, dialect: Dialect) -> Self {
        Mistakes { source, dialect, found: Vec::new(), in_run: false }
    }

    /// Notes an error, and adds the tokens that stand in for its text.
    #[cold]
    pub fn report(&mut self, mistake: Mistake, span: Span, tokens: &mut Vec<Token>) {
        let text = &self.source.text()[span.range()];
        let stand_in = self.stand_in(mistake, text);
        let just_warned = tokens.last().is_some_and(|last| last.kind == TokenKind::Invalid);
        if !stand_in.is_certain && !just_warned {
            tokens.push(Token { kind: TokenKind::Invalid, text: Name::default(), span });
        }
        if let Some(kind) = stand_in.kind {
            tokens.push(Token {
                kind,
                text: kind.spelling_in(self.dialect).unwrap_or(text).into(),
                span,
            });
        }
        match self.found.last_mut() {
            // A run of characters that stand for no token is one error.
            Some((last, run))
                if *last == mistake
                    && run.end == span.start
                    && self.in_run
                    && stand_in.kind.is_none() =>
            {
                run.end = span.end;
            }
            // So is a pair of brackets.
            Some((Mistake::Foreign(TokenKind::LeftBracket), _))
                if mistake == Mistake::Foreign(TokenKind::RightBracket) => {}
            _ => {
                self.found.push((mistake, span));
                self.found.truncate(MAX_DIAGNOSTICS);
            }
        }
        self.in_run = stand_in.kind.is_none();
    }

    pub fn finish(self) -> Vec<Diagnostic> {
        let explain = |&(mistake, span): &(Mistake, Span)| {
            let text = &self.source.text()[span.range()];
            let (dialect, rest) = (self.dialect, &self.source.text()[span.range().start..]);
            explain::Match { text, rest, span, dialect }.explain(mistake).course(LETTER)
        };
        self.found.iter().map(explain).collect()
    }

    fn stand_in(&self, mistake: Mistake, text: &str) -> StandIn {
        let certain =
            |kind| StandIn { kind: Some(kind), is_certain: has_token(self.dialect, kind) };
        let doubtful = |kind| StandIn { kind, is_certain: false };
        match mistake {
            Mistake::LeadingZero | Mistake::TooLarge => certain(TokenKind::Integer),
            Mistake::BadString => certain(TokenKind::String),
            Mistake::BadCharacter if text.chars().count() <= "'c'".len() => {
                certain(TokenKind::Character)
            }
            Mistake::CurlyQuotes(kind) | Mistake::Foreign(kind) => certain(kind),
            Mistake::OpenString => doubtful(Some(TokenKind::String)),
            Mistake::OpenCharacter | Mistake::BadCharacter => doubtful(Some(TokenKind::Character)),
            Mistake::ForeignComment if text.starts_with("//") || text.ends_with("*/") => {
                StandIn::NOTHING
            }
            Mistake::Stray if let Some(kind) = doubled(self.dialect, text) => certain(kind),
            Mistake::Stray | Mistake::OpenComment | Mistake::ForeignComment => doubtful(None),
            Mistake::Lookalike => match text.chars().next().and_then(lookalike::twin) {
                None | Some(' ') => StandIn::NOTHING,
                Some(twin) => match TokenKind::spelt_in(self.dialect, &twin.to_string()) {
                    // These may be one half of an operator.
                    Some(kind) if "<>=!/*".contains(twin) => doubtful(Some(kind)),
                    Some(kind) => certain(kind),
                    None => doubtful(None),
                },
            },
        }
    }
}

/// Whether the error is a lone `&` or `|`, which the parser then gets doubled.
pub fn is_half_an_operator(error: &Diagnostic) -> bool {
    error.code == STRAY
        && error.help.iter().any(|help| help.contains("`&&`?") || help.contains("`||`?"))
}

/// The `&&` or `||` that a lone `&` or `|` was likely meant as.
fn doubled(dialect: Dialect, text: &str) -> Option<TokenKind> {
    let kind = TokenKind::spelt_in(dialect, &text.repeat(2));
    kind.filter(|kind| matches!(kind, TokenKind::And | TokenKind::Or))
}

/// What the parser gets in the place of an error.
struct StandIn {
    kind: Option<TokenKind>,
    /// Whether the program's syntax is as it would be without the error.
    is_certain: bool,
}

impl StandIn {
    const NOTHING: StandIn = StandIn { kind: None, is_certain: true };
}
