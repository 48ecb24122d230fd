//! `c0 grammar`

use c0core::Dialect;
use c0core::cli::{Failure, LanguageArgs, write_output};

const HANDOUT: &str = include_str!("handout.md");
/// From here on, what stands between backquotes is code in the language.
const MEANING: &str = "## Meaning";

/// Print a language's handout, as Markdown: its tokens, its grammar and its rules
#[derive(clap::Args)]
#[command(after_help = "Example:\n  c0 grammar --lang c0-ext --with else,remainder > handout.md")]
pub struct Args {
    #[command(flatten)]
    language: LanguageArgs,
}

impl Args {
    pub fn run(self) -> Result<(), Failure> {
        write_output(None, handout(crate::program::named_dialect(&self.language)?).as_bytes())
    }
}

fn handout(dialect: Dialect) -> String {
    let list = |are_words: bool| {
        let spelt = dialect.tokens().map(|usual| dialect.spelling(usual));
        let is_word =
            |text: &str| text.starts_with(|first: char| first.is_alphabetic() || first == '_');
        let mut tokens: Vec<_> = spelt.filter(|text| is_word(text) == are_words).collect();
        if are_words {
            tokens.sort();
        }
        format!("`{}`", tokens.join("` `"))
    };
    let title = match dialect.extensions().is_empty() {
        true => format!("The language {dialect}"),
        false => format!("A variant of {}", dialect.lang()),
    };
    let text = dialect.select(HANDOUT);
    let (forms, meaning) = text.split_at(text.find(MEANING).expect("the handout has this heading"));
    let forms = forms
        .replace("@title", &title)
        .replace("@keywords", &list(true))
        .replace("@signs", &list(false));
    forms.replace("@grammar", &c0parse::grammar(dialect)) + &dialect.respell(meaning, &|_| false)
}
