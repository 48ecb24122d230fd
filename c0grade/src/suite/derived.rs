//! The built-in suite of a language for which none was written: a course's own, C-Minus or SysY.
//!
//! It has the cases of its base as far as they still hold, those of c1 as far as they can be carried
//! over, and those of its [features](super::features). The reference checks each before it is kept.

use c0core::{Code, Dialect, Lang, Source};
use c0gen::port::port;
use c0gen::{fairness, reference};
use c0pipe::FrontEnd;

use super::{Case, Origin, Text, Trial, builtin, features};

/// No built-in case takes more.
const MAX_STEPS: u64 = 20_000_000;

/// What may become a case.
#[derive(Default)]
pub struct Draft {
    pub name: String,
    pub text: String,
    pub input: Option<String>,
    /// What a valid program must print, apart from white space, if that is known.
    pub output: Option<String>,
    pub is_pedantic: bool,
}

pub fn cases(dialect: Dialect) -> Vec<Case> {
    let respelt = |(case, from): (Case, Dialect)| {
        let text = c0lex::transcribe(&case.program.content, from, dialect);
        // A change such as `no-newline` may change the output, and then the reference alone says.
        Draft { output: None, ..Draft::after(&case, from, text, dialect)? }.into_case(dialect)
    };
    let base = if dialect.lang() == Lang::CMinus { Lang::C1.into() } else { dialect };
    let mut cases: Vec<Case> =
        builtin::written_cases(base).into_iter().filter_map(respelt).collect();
    let stem = |case: &Case| case.name.rsplit('/').next().map(str::to_owned);
    for (case, from) in builtin::written_cases(Lang::C1.into()) {
        if cases.iter().all(|own| stem(own) != stem(&case))
            && let Some(text) = port(&case.program.content, from, dialect, None)
            && let Some(draft) = Draft::after(&case, from, text, dialect)
        {
            cases.extend(
                Draft { name: case.name.replacen("c1", "general", 1), ..draft }.into_case(dialect),
            );
        }
    }
    cases.extend(features::cases(dialect));
    cases
}

/// The code of the first error, and how many there are.
pub fn first_error(text: &str, dialect: Dialect) -> Option<(Code, usize)> {
    let front = FrontEnd::run(&Source::new("", text), dialect);
    front.errors().next().map(|error| (error.code, front.errors().count()))
}

impl Draft {
    /// `text` in the place of a case that is in the dialect `from`, unless it has other errors.
    fn after(case: &Case, from: Dialect, text: String, dialect: Dialect) -> Option<Draft> {
        let content = |text: &Option<Text>| text.as_ref().map(|text| text.content.clone());
        (first_error(&text, dialect) == first_error(&case.program.content, from)).then(|| Draft {
            name: case.name.clone(),
            text,
            input: content(&case.trials[0].input),
            output: content(&case.trials[0].output),
            is_pedantic: case.is_pedantic,
        })
    }

    /// `None` if it is meant to be valid, and does not run as it should.
    pub fn into_case(self, dialect: Dialect) -> Option<Case> {
        let Draft { name, text, input, output, is_pedantic } = self;
        let file =
            |content, ending| Text { content, origin: Origin::BuiltIn(format!("{name}.{ending}")) };
        let trials = vec![Trial { input: input.map(|input| file(input, "in")), output: None }];
        let mut case =
            Case::new(&name, dialect, file(text, dialect.lang().file_endings()[0]), trials);
        case.is_pedantic = is_pedantic;
        if case.is_named_invalid() {
            return Some(case);
        }
        let (text, input) = (&case.program.content, case.trials[0].input_text().as_bytes());
        let ran =
            reference::run(&reference::compile(text, dialect).ok()?.quads, input, MAX_STEPS).0;
        let visible =
            |bytes: &[u8]| bytes.iter().copied().filter(|&byte| byte > b' ').collect::<Vec<_>>();
        let is_right = ran.ending.is_ok()
            && output.is_none_or(|it| visible(it.as_bytes()) == visible(&ran.output));
        case.is_pedantic |= is_right && !fairness::check(text, dialect, input).is_empty();
        is_right.then_some(case)
    }
}
