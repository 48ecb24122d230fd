//! The rules for characters and strings, and for what belongs to no token.

use super::{Meaning, Mistake, Rules, literally};
use crate::lookalikes::LOOKALIKES;
use crate::{Feature, LOGIC_SYMBOLS, TokenKind};

/// What may follow a backslash, by the feature that says so.
pub const ESCAPES: [(Feature, &str); 4] = [
    (Feature::Escapes, r#"([\\'"nrt]|x[0-9a-fA-F]{2})"#),
    (Feature::CEscapes, r#"[\\'"ntabfv0]"#),
    (Feature::ShortEscapes, r"[\\'nrt0]"),
    (Feature::NewlineEscape, "n"),
];

/// U+FF01 to U+FF5E.
const FULL_WIDTH: &str = r"\xef\xbc[\x81-\xbf]|\xef\xbd[\x80-\x9e]";

const CURLY_DOUBLE: &str = r"\xe2\x80[\x9c\x9d]";

const CURLY_SINGLE: &str = r"\xe2\x80[\x98\x99]";

impl Rules<'_> {
    /// `|\\...` if the language has escapes.
    fn or_escape(&self) -> String {
        let escapes = ESCAPES.iter().filter(|(feature, _)| self.has(*feature));
        escapes.map(|(_, letters)| format!(r"|\\{letters}")).collect()
    }

    pub(super) fn characters(&mut self) {
        let plain = match self.has(Feature::AnyCharacter) {
            true => format!(r"[{} -&(-\[\]-~]", self.only_with(Feature::Escapes, r"\t")),
            false => "[-+*/_A-Za-z0-9]".to_owned(),
        };
        let (is_known, kind) = (self.has(Feature::Char), TokenKind::Character);
        self.add_if(
            is_known,
            kind,
            format!("'({plain}{})'", self.or_escape()),
            Meaning::Token(kind),
        );
        // A long literal stops at punctuation, so that in `'a, b = 'c'` the second one is whole.
        let bad = r"'([^'\n,;()=]*|\\?.)'".to_owned();
        self.add_if(is_known, kind, bad, Meaning::Mistake(Mistake::BadCharacter));
        self.mistake(r"'[!-&*+\--:<-~]?", Mistake::OpenCharacter);
        self.mistake(
            format!("{CURLY_SINGLE}[ -~]({CURLY_SINGLE}|')|'[ -&(-~]{CURLY_SINGLE}"),
            Mistake::CurlyQuotes(kind),
        );
    }

    pub(super) fn strings(&mut self) {
        let escape = self.or_escape();
        let plain = match self.only_with(Feature::Escapes, r"\t") {
            _ if escape.is_empty() => "[ -!#-~]".to_owned(),
            _ if self.has(Feature::NarrowStrings) => {
                format!(r"[ -!(-\[\]-~]|%[{}]", self.lexicon.features.format_letters())
            }
            tab => format!(r"[{tab} -!#-\[\]-~]"),
        };
        let count = if self.has(Feature::EmptyString) { '*' } else { '+' };
        let any = if escape.contains('"') { r#"([^"\\\n]|\\.)*"# } else { r#"[^"\n]*"# };
        let (is_known, kind) = (self.has(Feature::Strings), TokenKind::String);
        self.add_if(
            is_known,
            kind,
            format!(r#"\"({plain}{escape}){count}\""#),
            Meaning::Token(kind),
        );
        self.add_if(is_known, kind, format!(r#"\"{any}\""#), Meaning::Mistake(Mistake::BadString));
        self.mistake(format!(r#"\"{any}"#), Mistake::OpenString);
        let no_quote = r#"[^"\n\xe2]|\xe2[^\x80]|\xe2\x80[^\x9c\x9d]"#;
        self.mistake(
            format!(r#"{CURLY_DOUBLE}({no_quote})*({CURLY_DOUBLE}|\")"#),
            Mistake::CurlyQuotes(kind),
        );
    }

    pub(super) fn strays(&mut self) {
        for (symbol, kind) in LOGIC_SYMBOLS {
            self.add_if(
                self.has(Feature::LogicSymbols),
                kind,
                literally(symbol),
                Meaning::Token(kind),
            );
        }
        let named = LOOKALIKES.map(|lookalike| literally(&lookalike.character.to_string()));
        self.mistake(format!("{FULL_WIDTH}|{}", named.join("|")), Mistake::Lookalike);
        self.mistake(r".[\x80-\xbf]*", Mistake::Stray);
    }
}
