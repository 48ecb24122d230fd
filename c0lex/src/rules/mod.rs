//! The lexical rules of every language, as ordered regular definitions.
//!
//! The longest match wins, and among those the first rule. Errors are rules like any other, placed
//! after the tokens that they resemble: `[0-9]+` means "too large" because every literal that fits
//! has matched an earlier rule. So the rules alone say which programs are lexically right.
//!
//! The build script compiles this file too, so it uses nothing but `std` and the token kinds.

pub mod quoted;

use crate::{Feature, Features, TokenKind};

/// What the rules of a language depend on.
pub struct Lexicon {
    pub features: Features,
    /// Its keywords and punctuators, as it spells them.
    pub words: Vec<(TokenKind, &'static str)>,
}

#[derive(Clone, Debug)]
pub struct Rule {
    /// In Lex's syntax, over the bytes of UTF-8.
    pub pattern: String,
    pub meaning: Meaning,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Blank,
    Comment,
    Token(TokenKind),
    Mistake(Mistake),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mistake {
    Stray,
    /// A character that only looks like ASCII.
    Lookalike,
    /// A literal of this kind in curly quotes.
    CurlyQuotes(TokenKind),
    LeadingZero,
    TooLarge,
    OpenComment,
    OpenString,
    BadString,
    OpenCharacter,
    BadCharacter,
    /// A token that only another dialect has.
    Foreign(TokenKind),
    ForeignComment,
}

/// From 1 to 2147483648: up to nine digits, or ten that first fall short of it at some place.
const POSITIVE: &str = "[1-9][0-9]{0,8}|1[0-9]{9}|20[0-9]{8}|21[0-3][0-9]{7}|214[0-6][0-9]{6}|\
    2147[0-3][0-9]{5}|21474[0-7][0-9]{4}|214748[0-2][0-9]{3}|2147483[0-5][0-9]{2}|\
    21474836[0-3][0-9]|214748364[0-8]";
const FRACTION: &str = r"[0-9]+\.[0-9]*|\.[0-9]+";
const EXPONENT: &str = "[eE][-+]?[0-9]+";
const HEX_FRACTION: &str = r"[0-9a-fA-F]+\.?[0-9a-fA-F]*|\.[0-9a-fA-F]+";
impl Lexicon {
    /// `tokens` are usual spellings, and `spell` gives the language's own for each.
    pub fn new(
        features: Features,
        tokens: impl Iterator<Item = &'static str>,
        spell: impl Fn(&'static str) -> &'static str,
    ) -> Lexicon {
        let kind = |usual| TokenKind::ALL.iter().find(|kind| kind.spelling() == Some(usual));
        let mut words: Vec<_> = tokens.filter_map(|it| Some((*kind(it)?, spell(it)))).collect();
        words.sort();
        Lexicon { features, words }
    }

    /// The words of most languages at once, for guessing which one a program is in.
    pub fn any() -> Lexicon {
        use Feature::*;
        let features = Features::NONE
            .with(&[Comments, Caseless, Underscores, Digits, LeadingZeros, Hex, Exponents, Double])
            .with(&[Char, AnyCharacter, Strings, EmptyString, LogicSymbols]);
        let first_kinds = TokenKind::ALL.iter().take_while(|&&kind| kind < TokenKind::Invalid);
        Lexicon::new(features, first_kinds.filter_map(|kind| kind.spelling()), |usual| usual)
    }

    pub fn rules(&self) -> Vec<Rule> {
        let mut rules = Rules { lexicon: self, list: Vec::new() };
        rules.layout();
        rules.words();
        rules.punctuators();
        rules.numbers();
        rules.characters();
        rules.strings();
        rules.strays();
        rules.list
    }
}

/// The rules as a specification. The scanner goes by a rule's number, so one name does for all.
pub fn patterns(rules: &[Rule]) -> String {
    rules.iter().fold("%%\n".to_owned(), |text, rule| text + &rule.pattern + " RULE\n")
}

/// A pattern for exactly this text.
fn literally(text: &str) -> String {
    match text.is_ascii() {
        true => format!("\"{text}\""),
        false => text.bytes().map(|byte| format!(r"\x{byte:02x}")).collect(),
    }
}

struct Rules<'a> {
    lexicon: &'a Lexicon,
    list: Vec<Rule>,
}

impl Rules<'_> {
    pub(super) fn has(&self, feature: Feature) -> bool {
        self.lexicon.features.has(feature)
    }

    /// `text` if the language has the feature, and otherwise nothing.
    pub(super) fn only_with(&self, feature: Feature, text: &'static str) -> &'static str {
        if self.has(feature) { text } else { "" }
    }

    fn add(&mut self, pattern: impl Into<String>, meaning: Meaning) {
        self.list.push(Rule { pattern: pattern.into(), meaning });
    }

    fn token(&mut self, pattern: impl Into<String>, kind: TokenKind) {
        self.add(pattern, Meaning::Token(kind));
    }

    pub(super) fn mistake(&mut self, pattern: impl Into<String>, mistake: Mistake) {
        self.add(pattern, Meaning::Mistake(mistake));
    }

    /// A rule for a token that the language may lack. It then means that.
    pub(super) fn add_if(
        &mut self,
        is_known: bool,
        kind: TokenKind,
        pattern: String,
        meaning: Meaning,
    ) {
        self.add(
            pattern,
            if is_known { meaning } else { Meaning::Mistake(Mistake::Foreign(kind)) },
        );
    }

    fn layout(&mut self) {
        const INSIDE: &str = r#""/*"([^*]|"*"+[^*/])*"#;
        let (closed, open) = match self.has(Feature::Comments) || self.has(Feature::BlockComments) {
            true => (Meaning::Comment, Mistake::OpenComment),
            false => (Meaning::Mistake(Mistake::ForeignComment), Mistake::ForeignComment),
        };
        self.add(r"[ \t\n\r\f\v]+", Meaning::Blank);
        if !self.has(Feature::BlockComments) {
            self.add(r#""//"[^\n\r]*"#, closed);
        }
        self.add(format!(r#"{INSIDE}"*"+"/""#), closed);
        self.mistake(format!(r#"{INSIDE}"*"*"#), open);
    }

    /// Keywords stand before names, and so win over them.
    fn words(&mut self) {
        let either_case =
            |it: char| format!("[{}{}]", it.to_ascii_lowercase(), it.to_ascii_uppercase());
        for &(kind, text) in self.lexicon.words.iter().filter(|word| is_name(word.1)) {
            match self.has(Feature::Caseless) {
                true => self.token(text.chars().map(either_case).collect::<String>(), kind),
                false => self.token(text, kind),
            }
        }
        let digits = self.only_with(Feature::Digits, "0-9");
        let with_underscores = format!("[A-Za-z_][A-Za-z_{digits}]*");
        if !self.has(Feature::Underscores) {
            self.token(format!("[A-Za-z][A-Za-z{digits}]*"), TokenKind::Ident);
        }
        let name = Meaning::Token(TokenKind::Ident);
        self.add_if(self.has(Feature::Underscores), TokenKind::Ident, with_underscores, name);
    }

    fn punctuators(&mut self) {
        use TokenKind::*;
        let words = &self.lexicon.words;
        let mut all: Vec<_> = words.iter().copied().filter(|word| !is_name(word.1)).collect();
        for kind in [And, Or, Not, Colon, LeftBracket, RightBracket] {
            // What can be read as the language's own tokens is no lexical error.
            if !words.iter().any(|&(own, text)| own == kind || kind.name().starts_with(text)) {
                all.push((kind, kind.name()));
            }
        }
        all.sort();
        for word @ (kind, text) in all {
            self.add_if(words.contains(&word), kind, literally(text), Meaning::Token(kind));
        }
    }

    fn numbers(&mut self) {
        if self.has(Feature::LeadingZeros) {
            self.token(format!("0*(0|{POSITIVE})"), TokenKind::Integer);
        } else {
            self.token(format!("0|{POSITIVE}"), TokenKind::Integer);
            if self.has(Feature::Octal) {
                self.token("0+[0-3]?[0-7]{0,10}", TokenKind::Integer);
                self.mistake("0[0-7]+", Mistake::TooLarge);
            }
            self.mistake("0[0-9]+", Mistake::LeadingZero);
        }
        self.mistake("[0-9]+", Mistake::TooLarge);
        if self.has(Feature::Hex) {
            self.token("0[xX]0*[0-9a-fA-F]{1,8}", TokenKind::Integer);
            self.mistake("0[xX][0-9a-fA-F]+", Mistake::TooLarge);
        }
        let mut floating = FRACTION.to_owned();
        if self.has(Feature::Exponents) {
            floating = format!("({FRACTION})({EXPONENT})?|[0-9]+{EXPONENT}");
        }
        if self.has(Feature::HexFloats) {
            floating += &format!("|0[xX]({HEX_FRACTION})[pP][-+]?[0-9]+");
        }
        let (is_known, kind) =
            (self.has(Feature::Float) || self.has(Feature::Double), TokenKind::Floating);
        self.add_if(is_known, kind, floating, Meaning::Token(kind));
    }
}

fn is_name(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}
