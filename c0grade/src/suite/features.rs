//! A case for each feature that a language has, and a program to reject for each that it lacks.
//!
//! Both come from one sample. If the language has the feature, the sample is carried over into it.
//! If not, it is carried over into the neighbour that differs by that feature alone, and is kept if
//! the language itself refuses the outcome.

use c0core::dialect::Topic;
use c0core::{Dialect, Extension, Feature, Lang};
use c0gen::port::port;

use super::derived::{Draft, first_error};
use super::{Case, REJECT_PREFIX};

/// Its first paragraphs say how they are written.
const SAMPLES: &str = include_str!("features.txt");
const FOLDER: &str = "features";
/// The language that the samples are written in, but for what their headings add.
const NOTATION: &str = "c1+logic+repeated-signs+const-arrays+name-lists+string-initializers+remainder\
    +bitwise+increment+break+do+for+repeat+switch+bool+casts+static+prototypes+many-dimensions+rows\
    +constant-expressions+late-declarations+hex+exponents+nested-functions+const-parameters\
    +chained-comparisons+print";

pub struct Sample {
    condition: &'static str,
    /// The languages whose courses promise not to test it.
    open_in: &'static str,
    text: String,
    input: Option<&'static str>,
    output: Option<&'static str>,
}

pub fn samples() -> impl Iterator<Item = Sample> {
    SAMPLES.split("\n# ").skip(1).map(|paragraph| {
        let (heading, rest) = paragraph.split_once('\n').unwrap_or_default();
        let heading = heading.trim_end_matches('\r');
        let (condition, open_in) = heading.split_once(" / ").unwrap_or((heading, ""));
        let after = |mark| rest.lines().find_map(|line: &'static str| line.strip_prefix(mark));
        let code: String = rest.lines().filter(|line| !line.starts_with(['<', '='])).collect();
        let text =
            if code.contains(" main(") { code } else { format!("void main(void) {{ {code} }}") };
        Sample { condition, open_in, text, input: after("<= "), output: after("=> ") }
    })
}

pub fn cases(dialect: Dialect) -> Vec<Case> {
    let mut cases: Vec<Case> = Vec::new();
    for mut draft in samples().filter_map(|sample| sample.draft(dialect)).chain(free_words(dialect))
    {
        let twins = cases.iter().filter(|case| {
            case.name.trim_end_matches(char::is_numeric).trim_end_matches('-') == draft.name
        });
        if let number @ 2.. = twins.count() + 1 {
            draft.name += &format!("-{number}");
        }
        if cases.iter().all(|case| case.program.content != draft.text) {
            cases.extend(draft.into_case(dialect));
        }
    }
    cases
}

impl Sample {
    /// The feature that it is about, and whether it shows that feature on.
    pub fn subject(&self) -> (Feature, bool) {
        let term = self.condition.split(' ').next().unwrap_or_default();
        (Feature::named(term.trim_start_matches('!')).expect(term), !term.starts_with('!'))
    }

    fn draft(&self, dialect: Dialect) -> Option<Draft> {
        let (feature, is_on) = self.subject();
        let change = Extension::switching(feature, is_on);
        let home =
            if dialect.has(feature) == is_on { dialect } else { dialect.with(&[change]).ok()? };
        let text = self.text_in(home)?;
        let output = self.output.filter(|_| home == dialect);
        if output.is_none() {
            first_error(&text, dialect)?;
        }
        Some(Draft {
            name: format!("{FOLDER}/{}{change}", if output.is_some() { "" } else { REJECT_PREFIX }),
            text,
            input: output.and(self.input).map(|line| format!("{line}\n")),
            output: output.map(str::to_owned),
            is_pedantic: output.is_some()
                && self.open_in.split(' ').any(|it| it == dialect.lang().name()),
        })
    }

    /// `None` unless the dialect meets its condition.
    fn text_in(&self, dialect: Dialect) -> Option<String> {
        if !dialect.meets(self.condition) {
            return None;
        }
        let named =
            self.condition.split(' ').filter_map(|term| Feature::named(term.split('|').next()?));
        let is_notation = |feature: &Feature| {
            *feature == Feature::FunctionParameters
                || [Topic::Tokens, Topic::Transfer]
                    .iter()
                    .any(|topic| topic.features().any(|it| it == *feature))
        };
        // These the printer sees to.
        let is_style = |it: &Feature| {
            use Feature::*;
            matches!(it, Caseless | BlockComments | PrintfNewline | BareInput)
        };
        let added = named
            .filter(is_notation)
            .filter(|it| !is_style(it))
            .map(|it| Extension::switching(it, true));
        let notation =
            NOTATION.parse::<Dialect>().and_then(|it| it.with(&added.collect::<Vec<_>>()));
        let text =
            port(&self.text, notation.expect(self.condition), dialect, Some(self.subject().0));
        Some(text.expect(self.condition))
    }
}

/// A program whose names are the words that the base has, and this language has given up.
fn free_words(dialect: Dialect) -> Option<Draft> {
    const PLACE: &str = "placeholder";
    let is_free =
        |word: &&str| word.chars().all(char::is_alphabetic) && dialect.word_spelt(word).is_none();
    let words: Vec<_> = Dialect::new(dialect.lang()).words().filter(is_free).collect();
    let names = (1..=words.len()).map(|length| PLACE.to_owned() + &"x".repeat(length));
    let declarations: String = names.clone().map(|name| format!("int {name}; ")).collect();
    let statements: String =
        names.clone().map(|name| format!("{name} = 1; output({name}); ")).collect();
    let text = format!("void main(void) {{ {declarations}{statements}}}");
    let text = port(&text, Lang::C1.into(), dialect, None).filter(|_| !words.is_empty())?;
    Some(Draft {
        name: format!("{FOLDER}/free-words"),
        text: names
            .zip(&words)
            .collect::<Vec<_>>()
            .iter()
            .rfold(text, |text, (name, word)| text.replace(name, word)),
        output: Some("1".repeat(words.len())),
        ..Draft::default()
    })
}

#[cfg(test)]
mod tests {
    use c0gen::difftest::random_dialect;

    use super::*;

    #[test]
    fn every_feature_has_a_sample() {
        let mut missing = Feature::ALL.to_vec();
        missing.retain(|&feature| samples().all(|sample| sample.subject().0 != feature));
        assert_eq!(missing, []);
    }

    /// A draft that turns out wrong is dropped without a word, so nothing else would notice.
    #[test]
    fn a_sample_is_right_in_every_language_that_meets_its_condition() {
        let built_in = Lang::BUILT_IN.iter().copied().map(Dialect::new);
        let mut wrong = Vec::new();
        for dialect in built_in.chain((0..500).map(random_dialect)) {
            let fitting = samples()
                .filter(|sample| sample.output.is_some() && dialect.meets(sample.condition));
            for draft in
                fitting.map(|sample| sample.draft(dialect).unwrap()).chain(free_words(dialect))
            {
                let report = format!(
                    "{} in {dialect}: {:?}\n{}",
                    draft.name,
                    first_error(&draft.text, dialect),
                    draft.text
                );
                wrong.extend(draft.into_case(dialect).is_none().then_some(report));
            }
        }
        assert!(
            wrong.is_empty(),
            "{} are wrong:\n{}",
            wrong.len(),
            wrong[..wrong.len().min(12)].join("\n")
        );
    }
}
