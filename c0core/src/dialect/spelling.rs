//! New spellings for keywords, operators and predeclared names.

use std::sync::{Mutex, PoisonError};

use super::{Dialect, Extension, Feature};
use crate::Diagnostic;
use crate::diagnostic::closest;

/// Each usual spelling with its new one, in the order of the usual ones.
pub type Spellings = &'static [(&'static str, &'static str)];

const MAIN: &str = "main";
const MAX_SPELLING_BYTES: usize = 40;

impl Dialect {
    /// How it writes the keyword, punctuator or predeclared name that is usually written so.
    pub fn spelling(self, usual: &str) -> &str {
        self.spellings.iter().find(|pair| pair.0 == usual).map_or(usual, |pair| pair.1)
    }

    /// The same language with the usual spellings.
    #[doc(hidden)]
    pub fn unspelt(self) -> Dialect {
        Dialect { spellings: &[], ..self }
    }

    #[doc(hidden)]
    pub fn is_respelt(self) -> bool {
        !self.spellings.is_empty()
    }

    /// The usual names of the functions that it knows by name.
    #[doc(hidden)]
    pub fn known_names(self) -> impl Iterator<Item = &'static str> {
        self.features.functions().chain((!self.has(Feature::TopLevelStatements)).then_some(MAIN))
    }

    /// All that can be respelt, each once.
    #[doc(hidden)]
    pub fn words(self) -> impl Iterator<Item = &'static str> {
        let is_no_keyword = move |name: &&str| self.tokens().all(|token| token != *name);
        self.tokens().chain(self.known_names().filter(is_no_keyword))
    }

    /// The usual spelling of the word that it writes as `text`.
    #[doc(hidden)]
    pub fn word_spelt(self, text: &str) -> Option<&'static str> {
        self.words().find(|usual| self.is_same_word(self.spelling(usual), text))
    }

    #[doc(hidden)]
    pub fn is_same_word(self, left: &str, right: &str) -> bool {
        left == right || self.has(Feature::Caseless) && left.eq_ignore_ascii_case(right)
    }

    /// A message in which what stands between backquotes is in this language's spelling. Words
    /// that are names in the program at hand stay as they are.
    #[doc(hidden)]
    pub fn respell(self, message: &str, is_name: &dyn Fn(&str) -> bool) -> String {
        let respelt = |(position, part): (usize, &str)| match position % 2 {
            1 if !part.starts_with("--l") => self.respell_code(part, is_name),
            _ => part.to_owned(),
        };
        message.split('`').enumerate().map(respelt).collect::<Vec<_>>().join("`")
    }

    /// A stage words its messages in the usual spellings, and then calls this.
    #[doc(hidden)]
    pub fn respell_all(self, diagnostics: &mut [Diagnostic], is_name: &dyn Fn(&str) -> bool) {
        for Diagnostic { message, primary, related, help, .. } in diagnostics {
            let labels = related.iter_mut().chain([primary]).map(|label| &mut label.text);
            for text in labels.chain(help).chain([message]) {
                *text = self.respell(text, is_name);
            }
        }
    }

    fn respell_code(self, mut code: &str, is_name: &dyn Fn(&str) -> bool) -> String {
        let mut out = String::new();
        while let Some(first) = code.chars().next() {
            let length = match first {
                _ if is_word_part(first) => code.find(|it| !is_word_part(it)),
                '"' | '\'' => code[1..].find(first).map(|end| end + 2),
                _ => {
                    let signs = self.tokens().filter(|sign| code.starts_with(sign));
                    signs.map(str::len).max().or(Some(first.len_utf8()))
                }
            };
            let (piece, rest) = code.split_at(length.unwrap_or(code.len()));
            let spelt = if is_name(piece) { piece } else { self.spelling(piece) };
            if out.ends_with(is_word_part) && spelt.starts_with(is_word_part) {
                out.push(' ');
            }
            out.push_str(spelt);
            code = rest;
        }
        out
    }

    /// Takes the spellings among `extensions`, and checks them together with the earlier ones.
    pub(super) fn respell_by(self, extensions: &[Extension]) -> Result<Dialect, String> {
        // A word that has been switched off needs no spelling any more.
        let mut pairs = self.spellings.to_vec();
        pairs.retain(|pair| self.words().any(|word| word == pair.0));
        for extension in extensions {
            let Extension::Spell(usual, new) = extension else { continue };
            let (usual, new) = (usual.as_str(), new.as_str());
            self.check_spelling(usual, new)?;
            pairs.retain(|pair| pair.0 != usual);
            pairs.extend((usual != new).then_some((usual, new)));
        }
        pairs.sort();
        pairs.iter().try_for_each(|&(usual, new)| self.check_function_name(usual, new))?;
        let dialect = Dialect { spellings: keep(pairs), ..self };
        dialect.spellings.iter().try_for_each(|&(usual, new)| dialect.check_clash(usual, new))?;
        Ok(dialect)
    }

    fn check_spelling(self, usual: &str, new: &str) -> Result<(), String> {
        if self.words().all(|word| word != usual) {
            let advice = match (self.features.lacking_for(usual), closest(usual, self.words())) {
                (Some(needs), _) if !needs.is_empty() => format!("; it comes with `{}`", needs[0]),
                (_, Some(near)) => format!("; did you mean `{near}`?"),
                _ => String::new(),
            };
            return Err(format!("`{usual}` cannot be respelt, as the language has none{advice}"));
        }
        let is_name =
            new.starts_with(|first: char| !first.is_ascii_digit()) && new.chars().all(is_word_part);
        let why = match new {
            "" => "it is empty",
            _ if new.len() > MAX_SPELLING_BYTES => "it is too long",
            _ if self.known_names().any(|name| name == usual) && !(is_name && new.is_ascii()) => {
                "a function's name is ASCII letters, digits and `_`"
            }
            _ if is_name => return Ok(()),
            _ if !new.chars().all(is_sign) => {
                "a spelling is one word, or a run of signs other than quotes and `\\`"
            }
            _ if new.contains("//") || new.contains("/*") => "it would start a comment",
            _ => return Ok(()),
        };
        Err(format!("`{usual}` cannot be spelt `{}`: {why}", new.escape_debug()))
    }

    /// A predeclared function is no keyword, so the lexer must take it for a name.
    fn check_function_name(self, usual: &str, new: &str) -> Result<(), String> {
        let parts = [(Feature::Digits, "0123456789"), (Feature::Underscores, "_")];
        let is_lacking = |(feature, own): &(Feature, &str)| {
            !self.has(*feature) && new.contains(|it| own.contains(it))
        };
        match parts.into_iter().find(is_lacking).filter(|_| self.tokens().all(|it| it != usual)) {
            Some((feature, _)) if self.known_names().any(|name| name == usual) => Err(format!(
                "`{usual}` cannot be spelt `{new}`: a name has no {feature} in this language"
            )),
            _ => Ok(()),
        }
    }

    fn check_clash(self, usual: &str, new: &str) -> Result<(), String> {
        let is_twin =
            |other: &&str| *other != usual && self.is_same_word(self.spelling(other), new);
        match self.words().find(is_twin) {
            Some(other) => Err(format!("`{usual}` and `{other}` would both be spelt `{new}`")),
            None if self.has(Feature::LogicSymbols) && "∧∨¬".contains(new) => {
                Err(format!("`{usual}` cannot be spelt `{new}`, which `logic-symbols` has taken"))
            }
            None => Ok(()),
        }
    }
}

fn is_word_part(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn is_sign(character: char) -> bool {
    let is_visible = character.is_ascii_graphic() || character.escape_debug().len() == 1;
    is_visible
        && !is_word_part(character)
        && !character.is_whitespace()
        && !"\"'`\\".contains(character)
}

/// Keeps each table for the life of the process, like a name, so that a dialect is `Copy`.
fn keep(pairs: Vec<(&'static str, &'static str)>) -> Spellings {
    static KEPT: Mutex<Vec<Spellings>> = Mutex::new(Vec::new());
    let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    let known = kept.iter().copied().find(|&known| known == pairs);
    known.unwrap_or_else(|| *kept.push_mut(pairs.leak()))
}
