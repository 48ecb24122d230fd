//! Tokens as an artifact: their check, and the `json` form. The `bin` form is in `packed`.

use std::borrow::Cow;
use std::fmt;

use c0core::Dialect;
use c0core::artifact::{Kind, Payload, ReadError, json, text};
use c0core::limits::MAX_TOKENS;
use rustc_hash::FxHashSet;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::{EnumAccess, Error, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Token, TokenKind, Tokens, listing, literal};

/// The JSON form's fields.
#[derive(Serialize, Deserialize, JsonSchema)]
struct Fields<List> {
    tokens: List,
}

impl Token {
    /// Checks that the text is one that a token of this kind can have, in some dialect.
    pub fn check(&self) -> Result<(), String> {
        self.check_in(None)
    }

    /// Like [`Self::check`], but the dialect's own spellings fit too.
    pub fn check_in(&self, dialect: Option<Dialect>) -> Result<(), String> {
        let (kind, text) = (self.kind, self.text.as_str());
        let fits = match kind.spelling() {
            Some(usual) => {
                let is_own = |it: Dialect| it.is_same_word(it.spelling(usual), text);
                text == usual || kind.is_spelt(text) || dialect.is_some_and(is_own)
            }
            None if text.is_empty() => return Err(format!("`{}` needs its text", kind.name())),
            None => literal::is_well_spelt(dialect, kind, text),
        };
        if fits {
            return Ok(());
        }
        let advice = match kind {
            TokenKind::Integer => "; it is unsigned, and fits in 32 bits",
            TokenKind::Character | TokenKind::String => "; it is ASCII, and keeps its quotes",
            _ => "",
        };
        let shown: String = text.chars().take(40).collect();
        Err(format!("{shown:?} is not the text of a token of kind `{}`{advice}", kind.name()))
    }
}

impl Payload for Tokens {
    const KIND: Kind = Kind::Tokens;

    fn validate(&self) -> Result<(), String> {
        self.validate_in(None)
    }

    fn validate_in(&self, dialect: Option<Dialect>) -> Result<(), String> {
        if self.tokens.len() > MAX_TOKENS {
            return Err(too_many());
        }
        // A program repeats its words, so each is checked once.
        let mut checked = FxHashSet::default();
        for (index, token) in self.tokens.iter().enumerate() {
            let word = (token.kind as u8, token.text);
            if !checked.contains(&word) {
                token.check_in(dialect).map_err(|why| match token.span.line {
                    0 => format!("at tokens[{index}]: {why}"),
                    line => format!("at tokens[{index}], from line {line}: {why}"),
                })?;
                checked.insert(word);
            }
        }
        Ok(())
    }

    fn write_text(&self, out: &mut text::Writer) {
        listing::write_text(self, out);
    }

    fn read_text(text: &text::Reader) -> Result<Self, ReadError> {
        listing::read(text)
    }

    fn write_json(&self, out: &mut json::Writer) {
        out.fields(&Fields { tokens: &self.tokens });
    }

    fn read_json(object: &json::Node) -> Result<Self, String> {
        let Fields::<Vec<Token>> { mut tokens } = object.read()?;
        for token in tokens.iter_mut().filter(|token| token.text.is_empty()) {
            token.text = token.kind.spelling().unwrap_or_default().into();
        }
        Ok(Tokens { tokens })
    }

    fn schema(generator: &mut SchemaGenerator) -> Schema {
        Fields::<Vec<Token>>::json_schema(generator)
    }
}

pub(super) fn too_many() -> String {
    format!("there are more than {MAX_TOKENS} tokens")
}

fn kind_names() -> Vec<&'static str> {
    TokenKind::ALL.iter().map(|kind| kind.name()).collect()
}

impl Serialize for TokenKind {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

/// JSON's reader gives a field that is named `kind` only as an enum.
impl<'de> Deserialize<'de> for TokenKind {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_enum("TokenKind", &[], KindVisitor)
    }
}

struct KindVisitor;

impl<'de> Visitor<'de> for KindVisitor {
    type Value = TokenKind;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a kind of token")
    }

    fn visit_enum<A: EnumAccess<'de>>(self, access: A) -> Result<TokenKind, A::Error> {
        let (name, _): (String, _) = access.variant()?;
        listing::kind_named(&name).ok_or_else(|| {
            A::Error::custom(format_args!("{name:?} is not one of: {}", kind_names().join(" ")))
        })
    }
}

impl JsonSchema for TokenKind {
    fn schema_name() -> Cow<'static, str> {
        "TokenKind".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({ "enum": kind_names() })
    }
}
