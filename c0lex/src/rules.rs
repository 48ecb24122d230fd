//! The lexical rules of every language, as ordered regular definitions.
//!
//! The longest match wins, and among those the first rule. Errors are rules like any other, placed
//! after the tokens that they resemble: `[0-9]+` means "too large" because every literal that fits
//! has matched an earlier rule. So the rules alone say which programs are lexically right.
//!
//! The build script compiles this file too, so it uses nothing but `std` and the token kinds.

use crate::{LOGIC_SYMBOLS, TokenKind};

/// A list of patterns, and so one σ-DFA. Dialects that share a lexicon differ only in what some
/// matches mean: `else` may be a keyword or a name, and a comment may be skipped or refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lexicon {
    /// c0-ext and c0-2019.
    Extended,
    /// c0-ext with `caseless`.
    Caseless,
    Year2020,
    Basic,
    C1,
    Ql,
    /// The words of all languages at once, for guessing which one a program is in.
    Any,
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

/// A character that keyboards and slides put in the place of an ASCII one.
pub struct Lookalike {
    pub character: char,
    pub name: &'static str,
    /// `None` if it is invisible, and stands for nothing.
    pub twin: Option<char>,
}

/// All but the full-width forms of ASCII, which are a block of their own.
pub const LOOKALIKES: [Lookalike; 19] = {
    const fn like(character: char, name: &'static str, twin: Option<char>) -> Lookalike {
        Lookalike { character, name, twin }
    }
    [
        like('\u{a0}', "no-break space", Some(' ')),
        like('\u{2002}', "en space", Some(' ')),
        like('\u{2003}', "em space", Some(' ')),
        like('\u{202f}', "narrow no-break space", Some(' ')),
        like('\u{3000}', "full-width space", Some(' ')),
        like('\u{200b}', "zero-width space", None),
        like('\u{feff}', "byte-order mark", None),
        like('“', "curly left double quote", Some('"')),
        like('”', "curly right double quote", Some('"')),
        like('‘', "curly left single quote", Some('\'')),
        like('’', "curly right single quote", Some('\'')),
        like('【', "left lenticular bracket", Some('[')),
        like('】', "right lenticular bracket", Some(']')),
        like('、', "ideographic comma", Some(',')),
        like('。', "ideographic full stop", Some('.')),
        like('–', "en dash", Some('-')),
        like('−', "minus sign", Some('-')),
        like('×', "multiplication sign", Some('*')),
        like('\u{37e}', "Greek question mark", Some(';')),
    ]
};

/// From 1 to 2147483648: up to nine digits, or ten that first fall short of it at some place.
const POSITIVE: &str = "[1-9][0-9]{0,8}|1[0-9]{9}|20[0-9]{8}|21[0-3][0-9]{7}|214[0-6][0-9]{6}|\
    2147[0-3][0-9]{5}|21474[0-7][0-9]{4}|214748[0-2][0-9]{3}|2147483[0-5][0-9]{2}|\
    21474836[0-3][0-9]|214748364[0-8]";
const FRACTION: &str = r"[0-9]+\.[0-9]*|\.[0-9]+";
const EXPONENT: &str = "[eE][-+]?[0-9]+";
const ESCAPE: &str = r#"\\[\\'"nrt]|\\x[0-9a-fA-F]{2}"#;
/// U+FF01 to U+FF5E.
const FULL_WIDTH: &str = r"\xef\xbc[\x81-\xbf]|\xef\xbd[\x80-\x9e]";
const CURLY_DOUBLE: &str = r"\xe2\x80[\x9c\x9d]";
const CURLY_SINGLE: &str = r"\xe2\x80[\x98\x99]";

impl Lexicon {
    pub const ALL: [Lexicon; 7] = {
        use Lexicon::*;
        [Extended, Caseless, Year2020, Basic, C1, Ql, Any]
    };

    pub fn rules(self) -> Vec<Rule> {
        let mut rules = Rules(Vec::new());
        rules.layout();
        rules.words(self);
        rules.punctuators();
        rules.numbers(self);
        rules.characters(self);
        rules.strings(self);
        rules.strays(self);
        rules.0
    }

    /// The words that are reserved in at least one of its dialects.
    fn keywords(self) -> Vec<TokenKind> {
        use TokenKind::*;
        let own: &[TokenKind] = match self {
            Self::Extended | Self::Caseless | Self::Year2020 => {
                &[Const, Char, Main, Do, For, Switch, Case, Default, Scanf, Printf]
            }
            Self::Basic => &[
                Const, Char, Double, Struct, Do, For, Switch, Case, Default, Break, Continue, Scan,
                Print,
            ],
            Self::C1 => &[Char, Float, Double],
            Self::Ql => &[Float, Input, Print],
            Self::Any => return kinds(TokenKind::is_keyword).collect(),
        };
        [&[Int, Void, If, Else, While, Return], own].concat()
    }
}

fn kinds(wanted: fn(TokenKind) -> bool) -> impl Iterator<Item = TokenKind> {
    TokenKind::ALL.iter().copied().filter(move |&kind| wanted(kind))
}

struct Rules(Vec<Rule>);

impl Rules {
    fn add(&mut self, pattern: impl Into<String>, meaning: Meaning) {
        self.0.push(Rule { pattern: pattern.into(), meaning });
    }

    fn token(&mut self, pattern: impl Into<String>, kind: TokenKind) {
        self.add(pattern, Meaning::Token(kind));
    }

    fn mistake(&mut self, pattern: impl Into<String>, mistake: Mistake) {
        self.add(pattern, Meaning::Mistake(mistake));
    }

    fn layout(&mut self) {
        const INSIDE: &str = r#""/*"([^*]|"*"+[^*/])*"#;
        self.add(r"[ \t\n\r\f\v]+", Meaning::Blank);
        self.add(r#""//"[^\n\r]*"#, Meaning::Comment);
        self.add(format!(r#"{INSIDE}"*"+"/""#), Meaning::Comment);
        self.mistake(format!(r#"{INSIDE}"*"*"#), Mistake::OpenComment);
    }

    fn words(&mut self, lexicon: Lexicon) {
        const NAME: &str = "[A-Za-z_][A-Za-z_0-9]*";
        let either_case = |letter: char| ['[', letter, letter.to_ascii_uppercase(), ']'];
        for keyword in lexicon.keywords() {
            match lexicon {
                Lexicon::Caseless | Lexicon::Year2020 | Lexicon::Any => {
                    self.token(
                        String::from_iter(keyword.name().chars().flat_map(either_case)),
                        keyword,
                    );
                }
                _ => self.token(keyword.name(), keyword),
            }
        }
        if lexicon == Lexicon::Basic {
            self.token("[A-Za-z][A-Za-z0-9]*", TokenKind::Ident);
            self.mistake(NAME, Mistake::Foreign(TokenKind::Ident));
        } else {
            self.token(NAME, TokenKind::Ident);
        }
    }

    fn punctuators(&mut self) {
        for kind in kinds(|kind| kind.spelling().is_some() && !kind.is_keyword()) {
            self.token(format!("\"{}\"", kind.name()), kind);
        }
    }

    fn numbers(&mut self, lexicon: Lexicon) {
        if matches!(lexicon, Lexicon::Extended | Lexicon::Caseless | Lexicon::Basic) {
            self.token(format!("0|{POSITIVE}"), TokenKind::Integer);
            self.mistake("0[0-9]+", Mistake::LeadingZero);
        } else {
            self.token(format!("0*(0|{POSITIVE})"), TokenKind::Integer);
        }
        self.mistake("[0-9]+", Mistake::TooLarge);
        if matches!(lexicon, Lexicon::Basic | Lexicon::Any) {
            self.token("0[xX]0*[0-9a-fA-F]{1,8}", TokenKind::Integer);
            self.mistake("0[xX][0-9a-fA-F]+", Mistake::TooLarge);
            self.token(format!("({FRACTION})({EXPONENT})?|[0-9]+{EXPONENT}"), TokenKind::Floating);
        } else {
            self.token(FRACTION, TokenKind::Floating);
        }
    }

    fn characters(&mut self, lexicon: Lexicon) {
        let inside = match lexicon {
            Lexicon::Basic | Lexicon::Any => format!(r"([\t -&(-\[\]-~]|{ESCAPE})"),
            Lexicon::C1 | Lexicon::Ql => r"[ -&(-\[\]-~]".to_owned(),
            _ => "[-+*/_A-Za-z0-9]".to_owned(),
        };
        self.token(format!("'{inside}'"), TokenKind::Character);
        // A long literal stops at punctuation, so that in `'a, b = 'c'` the second one is whole.
        self.mistake(r"'([^'\n,;()=]*|\\?.)'", Mistake::BadCharacter);
        self.mistake(r"'[!-&*+\--:<-~]?", Mistake::OpenCharacter);
        self.mistake(
            format!("{CURLY_SINGLE}[ -~]({CURLY_SINGLE}|')|'[ -&(-~]{CURLY_SINGLE}"),
            Mistake::CurlyQuotes(TokenKind::Character),
        );
    }

    fn strings(&mut self, lexicon: Lexicon) {
        let (right, any) = match lexicon {
            Lexicon::Basic => (format!(r"([\t -!#-\[\]-~]|{ESCAPE})*"), r#"([^"\\\n]|\\.)*"#),
            Lexicon::Year2020 => ("[ -!#-~]+".to_owned(), r#"[^"\n]*"#),
            _ => ("[ -!#-~]*".to_owned(), r#"[^"\n]*"#),
        };
        self.token(format!(r#"\"{right}\""#), TokenKind::String);
        self.mistake(format!(r#"\"{any}\""#), Mistake::BadString);
        self.mistake(format!(r#"\"{any}"#), Mistake::OpenString);
        let no_quote = r#"[^"\n\xe2]|\xe2[^\x80]|\xe2\x80[^\x9c\x9d]"#;
        self.mistake(
            format!(r#"{CURLY_DOUBLE}({no_quote})*({CURLY_DOUBLE}|\")"#),
            Mistake::CurlyQuotes(TokenKind::String),
        );
    }

    fn strays(&mut self, lexicon: Lexicon) {
        let escaped =
            |text: &str| text.bytes().map(|byte| format!(r"\x{byte:02x}")).collect::<String>();
        for (symbol, kind) in LOGIC_SYMBOLS {
            match lexicon {
                Lexicon::Ql | Lexicon::Any => self.token(escaped(symbol), kind),
                _ => self.mistake(escaped(symbol), Mistake::Foreign(kind)),
            }
        }
        let named = LOOKALIKES.map(|lookalike| escaped(&lookalike.character.to_string()));
        self.mistake(format!("{FULL_WIDTH}|{}", named.join("|")), Mistake::Lookalike);
        self.mistake(r".[\x80-\xbf]*", Mistake::Stray);
    }
}
