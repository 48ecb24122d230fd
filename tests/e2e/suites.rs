//! The grader's built-in suites are right, and cover each language.
//!
//! Their expected outputs do not come from this compiler, so they test it as well.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use c0artifacts::quads::interpret::{self, Options};
use c0artifacts::tokens::TokenKind;
use c0core::{Diagnostic, Dialect, Lang, Source};

use crate::support::project_root;

/// A program of a suite, under one of the dialects that take its folder.
struct Case {
    path: PathBuf,
    dialect: Dialect,
    source: Source,
}

impl Case {
    fn has_prefix(&self, prefix: &str) -> bool {
        self.path.file_name().unwrap().to_string_lossy().starts_with(prefix)
    }

    fn beside(&self, ending: &str) -> String {
        fs::read_to_string(self.path.with_extension(ending)).unwrap_or_default()
    }

    fn is_listed_as_pedantic(&self) -> bool {
        let list = fs::read_to_string(self.path.with_file_name("pedantic")).unwrap_or_default();
        list.lines().any(|name| self.path.ends_with(name))
    }

    /// The annotated tree, or the errors of the first stage that has any.
    fn check(&self) -> Result<c0artifacts::tree::Program, Vec<Diagnostic>> {
        let tokens = passed(c0lex::lex(&self.source, self.dialect))?;
        let ast = passed(c0parse::parse(&tokens, self.dialect))?;
        passed(c0sema::analyze(&ast, self.dialect))
    }
}

fn passed<T>((artifact, mut diagnostics): (T, Vec<Diagnostic>)) -> Result<T, Vec<Diagnostic>> {
    diagnostics.retain(Diagnostic::is_error);
    if diagnostics.is_empty() { Ok(artifact) } else { Err(diagnostics) }
}

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}

fn all_cases() -> Vec<Case> {
    let mut cases = Vec::new();
    for folder in entries(&project_root().join("c0grade/suites")).filter(|path| path.is_dir()) {
        let also = fs::read_to_string(folder.join("also")).unwrap_or_default();
        let own = folder.file_name().unwrap().to_string_lossy().parse::<Dialect>().ok();
        let dialects: Vec<_> = also.lines().map(|name| name.parse().unwrap()).chain(own).collect();
        assert!(!dialects.is_empty(), "no dialect takes {}", folder.display());
        for dialect in dialects {
            let ending = dialect.lang().file_endings()[0];
            for path in entries(&folder).filter(|path| path.extension() == Some(ending.as_ref())) {
                let source = Source::decode(path.to_string_lossy(), &fs::read(&path).unwrap());
                cases.push(Case { path, dialect, source });
            }
        }
    }
    cases
}

#[test]
fn valid_programs_print_their_output() {
    for case in all_cases().iter().filter(|case| !case.has_prefix("reject-")) {
        let name = format!("{} as {}", case.path.display(), case.dialect);
        let tree = case.check().unwrap_or_else(|errors| panic!("{name}: {errors:#?}"));
        // A student's compiler need not put anything in particular into a local array.
        let options = Options { forbid_unset_elements: true, ..Options::default() };
        let (input, mut output) = (case.beside("in"), Vec::new());
        let outcome =
            interpret::run(&c0ir::lower(&tree), &mut input.as_bytes(), &mut output, options);
        let status = if case.has_prefix("fault-") { 3 } else { 0 };
        assert_eq!(outcome.ending.map_err(|fault| fault.kind.to_string()), Ok(status), "{name}");
        assert_eq!(String::from_utf8_lossy(&output), case.beside("out"), "{name}");
    }
}

#[test]
fn the_unfair_programs_are_those_listed_as_pedantic() {
    let mut wrong = Vec::new();
    for case in all_cases() {
        let input = case.beside("in");
        let findings = c0gen::fairness::check(case.source.text(), case.dialect, input.as_bytes());
        if findings.is_empty() == case.is_listed_as_pedantic() {
            wrong.push(format!("{} as {}: {findings:?}", case.path.display(), case.dialect));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

/// With two errors, a stage that misses the one that a case is named for could still pass it.
#[test]
fn invalid_programs_have_one_error_each() {
    let mut wrong = Vec::new();
    for case in all_cases().iter().filter(|case| case.has_prefix("reject-")) {
        let errors = case.check().err().unwrap_or_default();
        let messages: Vec<_> = errors.iter().map(|error| &error.message).collect();
        if errors.len() != 1 {
            wrong.push(format!("{} as {}: {messages:?}", case.path.display(), case.dialect));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

/// The kinds of token that a dialect's lexer can give.
fn all_tokens(dialect: Dialect) -> Vec<TokenKind> {
    let spellings = TokenKind::ALL.iter().filter_map(|kind| kind.spelling());
    let samples = spellings.chain(["name", "1", "1.5", "'c'", "\"text\""]);
    let lexed = samples.filter_map(|text| passed(c0lex::lex(&Source::new("", text), dialect)).ok());
    lexed.flat_map(|tokens| tokens.tokens).map(|token| token.kind).collect()
}

#[test]
fn valid_programs_use_every_token() {
    let mut cases = all_cases();
    cases.retain(|case| !case.is_listed_as_pedantic());
    for lang in Lang::ALL {
        let valid =
            cases.iter().filter(|case| case.dialect.lang() == lang && !case.has_prefix("reject-"));
        let tokens = valid.flat_map(|case| c0lex::lex(&case.source, case.dialect).0.tokens);
        let used: Vec<_> = tokens.map(|token| token.kind).collect();
        let fullest = Dialect::new(lang).with(lang.extensions()).unwrap();
        let mut unused = all_tokens(fullest);
        unused.retain(|kind| !used.contains(kind));
        // Reserved, but in no rule of the grammar.
        let expected = if lang == Lang::C0Base { vec![TokenKind::Struct] } else { vec![] };
        assert_eq!(unused, expected, "{lang}");
    }
}

/// The codes that are never errors in a language, whatever its extensions.
fn beyond(lang: Lang) -> &'static str {
    match lang {
        Lang::C0Ext => "E0213 E0303 E0306 E0307 E0308 E0309 E0313 E0318 E0324 E0325",
        Lang::C02019 => {
            "E0105 E0211 E0213 E0303 E0306 E0307 E0308 E0309 E0313 E0314 E0318 E0323 E0324 E0325"
        }
        Lang::C02020 => "E0103 E0105 E0303 E0306 E0309 E0314 E0318 E0324 E0325",
        Lang::C0Base => {
            "E0207 E0208 E0212 E0213 E0304 E0305 E0307 E0308 E0312 E0313 E0314 E0318 E0319 E0322"
        }
        Lang::C1 => {
            "E0103 E0107 E0207 E0208 E0211 E0212 E0213 E0306 E0307 E0308 E0313 E0314 E0319 E0322 \
             E0323 E0324 E0325"
        }
        Lang::Ql => {
            "E0103 E0107 E0108 E0207 E0208 E0211 E0213 E0306 E0307 E0308 E0309 E0314 E0319 E0321 \
             E0322 E0323 E0324 E0325"
        }
        _ => unreachable!("the suites of later languages are derived"),
    }
}

#[test]
fn invalid_programs_raise_every_error() {
    // Only `c0lex --spec`, a program too long for a suite, and another parser's AST raise these.
    // The rest need features that these languages lack.
    const BEYOND_ALL: &str = "E0110 E0111 E0214 E0326 E0327 E0328 E0329 E0330 E0331";
    let read = |page| fs::read_to_string(project_root().join(format!("docs/errors/{page}.md")));
    let pages = ["lexical", "syntax", "semantic"].map(|page| read(page).unwrap()).concat();
    let titles = pages.lines().filter_map(|line| line.strip_prefix("## ")?.split_once(':'));
    let documented: BTreeSet<_> = titles.map(|(code, _)| code).collect();
    let cases = all_cases();
    for lang in Lang::ALL {
        let of_lang = cases.iter().filter(|case| case.dialect.lang() == lang);
        let errors = of_lang.filter_map(|case| case.check().err()).flatten();
        let raised: BTreeSet<_> = errors.map(|error| error.code.0).collect();
        let expected: BTreeSet<_> = BEYOND_ALL.split(' ').chain(beyond(lang).split(' ')).collect();
        assert_eq!(&documented - &raised, expected, "the codes that {lang}'s suites do not raise");
    }
}
