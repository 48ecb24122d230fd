//! The languages, as data: a base, the features that are switched on or off, and new spellings.

mod built_in;
mod catalogue;
mod definition;
mod extension;
#[doc(hidden)]
pub mod hint;
mod lang;
mod relations;
mod spelling;
mod template;
mod vocabulary;

use std::fmt;
use std::str::FromStr;

pub use catalogue::Feature;
#[doc(hidden)]
pub use catalogue::{Features, Topic};
#[doc(hidden)]
pub use definition::Definition;
pub use extension::Extension;
pub use lang::{Family, Lang};
#[doc(hidden)]
pub use relations::PRINT_STATEMENTS;
use spelling::Spellings;

/// A language: a built-in one, with the changes that a course has made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Dialect {
    lang: Lang,
    /// What was switched on and off, without what made no difference.
    on: Features,
    off: Features,
    /// The outcome.
    features: Features,
    spellings: Spellings,
}

impl Dialect {
    pub fn new(lang: Lang) -> Self {
        let (on, off, spellings) = Default::default();
        Dialect { lang, on, off, features: lang.definition().in_effect(), spellings }
    }

    /// This dialect with more changes, or why that is no language. Of two changes to one thing,
    /// the later counts.
    pub fn with(mut self, extensions: &[Extension]) -> Result<Self, String> {
        if extensions.is_empty() {
            return Ok(self);
        }
        // What was switched on before gives way to a rival, as the base's own features do.
        let switched_on = extensions.iter().filter_map(|it| it.switch()).filter(|it| it.1);
        let rivals = switched_on.flat_map(|(feature, _)| feature.rivals());
        self.on = rivals.fold(self.on, |on, (rival, _)| on.without(&[rival]));
        for (feature, is_on) in extensions.iter().filter_map(|extension| extension.switch()) {
            let (set, other) =
                if is_on { (&mut self.on, &mut self.off) } else { (&mut self.off, &mut self.on) };
            (*set, *other) = (set.with(&[feature]), other.without(&[feature]));
        }
        self.features = self.adjusted()?.in_effect();
        self.on.iter().chain(self.off.iter()).for_each(|feature| self.forget_if_idle(feature));
        self.respell_by(extensions)
    }

    /// The base's features after the changes, even those that lack what they need.
    fn adjusted(self) -> Result<Features, String> {
        let bundled = self.on.iter().flat_map(|feature| self.lang.bundled_with(feature));
        let bundled = bundled.filter(|&&feature| !self.off.has(feature));
        let on = bundled.fold(self.on, |on, &feature| on.with(&[feature]));
        self.lang.definition().adjusted(on, self.off)
    }

    /// Forgets a change that makes no difference, so that equal languages are written alike.
    fn forget_if_idle(&mut self, feature: Feature) {
        let (on, off) = (self.on.without(&[feature]), self.off.without(&[feature]));
        let simpler = Dialect { on, off, ..*self };
        if simpler.adjusted() == self.adjusted() && simpler.tokens().eq(self.tokens()) {
            *self = simpler;
        }
    }

    pub fn lang(self) -> Lang {
        self.lang
    }

    pub fn family(self) -> Family {
        self.lang.family()
    }

    #[inline]
    pub fn has(self, feature: Feature) -> bool {
        self.features.has(feature)
    }

    #[doc(hidden)]
    pub fn features(self) -> Features {
        self.features
    }

    /// The usual spellings of its keywords and punctuators.
    #[doc(hidden)]
    pub fn tokens(self) -> impl Iterator<Item = &'static str> {
        self.features.tokens(self.off)
    }

    /// The changes to its base, in a fixed order.
    pub fn extensions(self) -> Vec<Extension> {
        let on = self.on.iter().map(|feature| Extension::switching(feature, true));
        let off = self.off.iter().map(|feature| Extension::switching(feature, false));
        let mut all: Vec<_> = on.chain(off).collect();
        let offered = self.lang.extensions();
        all.sort_by_key(|it| offered.iter().position(|own| own == it).unwrap_or(offered.len()));
        let spellings = self.spellings.iter();
        all.extend(spellings.map(|&(usual, new)| Extension::Spell(usual.into(), new.into())));
        all
    }

    /// The changes, as `--with` takes them.
    pub fn extension_list(self) -> String {
        let names: Vec<_> = self.extensions().into_iter().map(Extension::name).collect();
        names.join(",")
    }

    /// Whether format version 1 has it: it is one of [`Lang::ALL`], with only its own extensions.
    #[doc(hidden)]
    pub fn is_of_version_1(self) -> bool {
        Lang::ALL.contains(&self.lang)
            && self.extensions().iter().all(|it| self.lang.extensions().contains(it))
    }

    /// The flag that would add a missing `feature`, if the language can take it.
    pub fn flag_for(self, feature: Feature) -> Option<String> {
        let extension = Extension::switching(feature, true);
        self.with(&[extension]).ok().map(|_| format!("--with {extension}"))
    }

    /// The command-line flags that select this dialect. No shell needs quotes around them.
    pub fn flags(self) -> Vec<String> {
        let mut flags = vec!["--lang".to_owned(), self.lang.to_string()];
        if !self.extensions().is_empty() {
            flags.extend(["--with".to_owned(), self.extension_list()]);
        }
        flags
    }

    /// What to call it in a message.
    #[doc(hidden)]
    pub fn title(self) -> &'static str {
        let is_as_built = self.is_of_version_1() || self.extensions().is_empty();
        if is_as_built { self.lang.name() } else { "this language" }
    }
}

impl From<Lang> for Dialect {
    fn from(lang: Lang) -> Self {
        Dialect::new(lang)
    }
}

/// Reads what `Display` writes: `c0-ext` or `c0-ext+else+no-switch`.
impl FromStr for Dialect {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut words = text.split('+');
        let lang: Lang = words.next().unwrap_or_default().parse()?;
        Dialect::new(lang).with(&words.map(str::parse).collect::<Result<Vec<_>, _>>()?)
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", self.lang)?;
        self.extensions().iter().try_for_each(|extension| write!(f, "+{extension}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn refusal(text: &str) -> String {
        text.parse::<Dialect>().unwrap_err()
    }

    #[test]
    fn a_dialect_is_written_with_the_changes_that_count() {
        let dialect: Dialect = "c0-ext+no-newline+else+else+while+no-do".parse().unwrap();
        assert!(dialect.has(Feature::Else) && !dialect.has(Feature::PrintfNewline));
        assert_eq!(dialect.to_string(), "c0-ext+else+no-newline");
        assert_eq!(dialect.flags(), ["--lang", "c0-ext", "--with", "else,no-newline"]);
        assert!(dialect.is_of_version_1());
        assert_eq!(dialect.flag_for(Feature::For).unwrap(), "--with for");
    }

    #[test]
    fn a_feature_brings_what_it_needs_and_replaces_its_rivals() {
        let dialect: Dialect = "c1+logic+rows".parse().unwrap();
        assert!(dialect.has(Feature::Matrices) && !dialect.has(Feature::AndOr));
        assert!(!"c0-base+switch+no-switch".parse::<Dialect>().unwrap().has(Feature::FallThrough));
    }

    #[test]
    fn every_feature_goes_on_every_base_or_is_refused_with_a_reason() {
        for (&lang, &feature) in
            Lang::BUILT_IN.iter().flat_map(|it| Feature::ALL.iter().map(move |f| (it, f)))
        {
            let is_on = !Dialect::new(lang).has(feature);
            match Dialect::new(lang).with(&[Extension::switching(feature, is_on)]) {
                Ok(dialect) => {
                    assert_eq!(dialect.has(feature), is_on, "{dialect}");
                    assert_eq!(dialect.to_string().parse(), Ok(dialect));
                    assert_eq!(
                        toml::from_str::<Definition>(&dialect.to_toml()).unwrap().dialect(),
                        Ok(Some(dialect))
                    );
                }
                Err(why) => {
                    assert!(why.contains("needs") || why.contains(": "), "{lang} {feature}: {why}")
                }
            }
        }
    }

    #[test]
    fn what_is_no_language_is_explained() {
        assert_eq!(
            refusal("c1+octal+leading-zeros"),
            "`leading-zeros` cannot go with `octal`: `010` would be both 10 and 8"
        );
        assert_eq!(
            refusal("c1+rows+no-arrays"),
            "`array-parameters` needs `arrays`, which is switched off"
        );
        assert!(refusal("c1+no-while").starts_with("no loop could"));
        assert!(refusal("c1+remaindr").contains("did you mean `remainder`?"));
        assert!(refusal("c0ext").contains("did you mean `c0-ext`?"));
    }

    #[test]
    fn spellings_may_swap_but_not_clash() {
        let swapped: Dialect = "c1+if=while+while=if".parse().unwrap();
        assert_eq!((swapped.spelling("if"), swapped.word_spelt("if")), ("while", Some("while")));
        assert_eq!(refusal("c1+if=while"), "`if` and `while` would both be spelt `while`");
        assert_eq!(
            refusal("c1+for=loop"),
            "`for` cannot be respelt, as the language has none; it comes with `for`"
        );
        assert!(refusal("c1+%2A=%2F%2F").ends_with("it would start a comment"));
        assert!(refusal("c-minus+input=read1").ends_with("a name has no digits in this language"));
    }
}
