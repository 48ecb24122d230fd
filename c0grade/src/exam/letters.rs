//! Which lists of errors a student can work out from the course's table of letters.
//!
//! The reference gives most errors the nearest letter, as any compiler for the course must do
//! something. A student who does something else is right too, so such a program is no test.

use c0core::diagnostic::CourseError;
use c0core::{Diagnostic, Dialect, Family, Lang};

use super::reference::Reference;
use crate::suite::Case;

/// Whether the year's table leaves only one right `error.txt` for the program.
pub fn are_settled(reference: &Reference) -> bool {
    let (errors, case) = (reference.errors(), reference.case);
    let (text, lang) = (reference.source.text(), case.dialect.lang());
    let Some(marks) = sorted_marks(&errors) else { return false };
    // No table says which of two errors on one line comes first, or whether both count.
    if marks.windows(2).any(|pair| pair[0].line == pair[1].line) {
        return false;
    }
    let (gaps, others): (Vec<_>, Vec<_>) =
        errors.into_iter().partition(|error| missing_token(error, lang).is_some());
    if !others.iter().all(|error| is_in_table(error, text, lang)) {
        return false;
    }
    // A token is only "missing" if supplying it mends that error, and brings no other to light.
    gaps.is_empty() || {
        let mended =
            Case::generated("mended", case.dialect, filled(text, gaps, case.dialect), None);
        sorted_marks(&Reference::of(&mended).errors()) == sorted_marks(&others)
    }
}

/// `None` if some error has no letter.
fn sorted_marks(errors: &[Diagnostic]) -> Option<Vec<CourseError>> {
    let mut marks = errors.iter().map(|error| error.course).collect::<Option<Vec<_>>>()?;
    marks.sort();
    Some(marks)
}

/// The token that the error's letter says is missing.
fn missing_token(error: &Diagnostic, lang: Lang) -> Option<&'static str> {
    if lang.family() == Family::SysY {
        return [";", ")", "]"].get("ijk".find(error.course?.letter)?).copied();
    }
    match (error.course?.letter, error.code.0) {
        ('k', _) => Some(";"),
        ('l', _) => Some(")"),
        ('m', _) => Some("]"),
        ('n', "E0201") => Some("while"),
        _ => None,
    }
}

fn filled(text: &str, mut gaps: Vec<Diagnostic>, dialect: Dialect) -> String {
    let mut text = text.to_owned();
    gaps.sort_by_key(|gap| gap.span().start);
    for gap in gaps.iter().rev() {
        let token = dialect.spelling(missing_token(gap, dialect.lang()).unwrap_or_default());
        text.insert_str(gap.span().start as usize, &format!(" {token} "));
    }
    text
}

/// For an error that has a letter. c0-ext has no table of its own, and goes by that of 2019.
fn is_in_table(error: &Diagnostic, text: &str, lang: Lang) -> bool {
    let (before, place) = (&text[..error.span().start as usize], &text[error.span().range()]);
    match (error.code.0, lang) {
        // In SysY only what the table lists gets a letter at all.
        _ if lang.family() == Family::SysY => true,
        // 2020's `a` is only for a literal that is empty or holds a forbidden character.
        ("E0107", _) => true,
        ("E0108", Lang::C02020) => {
            let inside = place.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''));
            inside.is_some_and(|inside| inside.chars().count() <= 1)
        }
        (code, Lang::C02020) if code.starts_with("E01") => false,
        // 2019's is for any illegal symbol or malformed token. But its grammar puts no bound on an
        // integer, and cannot tell that a comment or a `case 1:` is one mistake and not many.
        ("E0104" | "E0105" | "E0109" | "E0111", _) => false,
        // `o` is for what follows a constant's `=` in 2019, and not for constants at all in 2020.
        ("E0208", _) => lang != Lang::C02020 && before.trim_end().ends_with('='),
        // `n` is for an initialiser that lacks a dimension, not for one with a dimension too many.
        ("E0213", _) => !place.starts_with('{'),
        _ => true,
    }
}

#[cfg(test)]
mod tests {
    use c0core::diagnostic::render_buaa;

    use super::*;

    /// The letter of the program's one error in 2019 and in 2020; `-` where the table has none.
    fn letters(declarations: &str, statements: &str) -> String {
        let program = format!(
            "{declarations}\nint a, b, v[2]; char c;\nint f(int p) {{ return (p); }}\n\
             void main() {{\n{statements}\n}}\n"
        );
        let letter = |lang: Lang| {
            let case = Case::generated("", lang.into(), program.clone(), None);
            let reference = Reference::of(&case);
            match render_buaa(&reference.errors()).split_once(' ') {
                Some((_, letter)) if are_settled(&reference) => letter.trim_end().to_owned(),
                _ => "-".to_owned(),
            }
        };
        [Lang::C02019, Lang::C02020].map(letter).concat()
    }

    #[test]
    fn errors_in_statements() {
        let statements = [
            ("c = '?';", "aa"),
            ("c = '';", "aa"),
            ("printf(\"tab\there\");", "aa"),
            ("printf(\"\");", "-a"),
            ("c = 'ab';", "a-"),
            ("a = 01;", "a-"),
            ("a = 7 % 2;", "a-"),
            ("a = 1；", "a-"),
            ("printf(\"open);", "a-"),
            ("// comment", "--"),
            ("/* comment */", "--"),
            ("a = 2147483649;", "--"),
            ("x = 1;", "cc"),
            ("f();", "dd"),
            ("f(c);", "ee"),
            ("if (c < 1) ;", "ff"),
            ("return (1);", "gg"),
            ("return ();", "gg"),
            ("v[c] = 1;", "ii"),
            ("a = 1", "kk"),
            ("a = 1 b = 2;", "kk"),
            ("for (a = 0 a < 1; a = a + 1) ;", "kk"),
            ("a = b = 1;", "--"),
            ("a = 1 2;", "--"),
            ("a = 1);", "--"),
            ("for (a = 0, b = 0; a < 1; a = a + 1) ;", "--"),
            ("f(1;", "ll"),
            ("f(1];", "--"),
            ("v[1 = 2;", "mm"),
            ("v[1) = 2;", "--"),
            ("do ; (a)", "n-"),
            ("do ; until (a)", "--"),
            ("switch (a) { case 'a': ; default: ; }", "-o"),
            ("switch (a) { case 1: ; }", "-p"),
            ("a = c;", "--"),
            ("x = f();", "--"),
            ("a = f(x;", "--"),
        ];
        let found = statements.map(|(statement, _)| (statement, letters("", statement)));
        assert_eq!(found, statements.map(|(statement, letters)| (statement, letters.to_owned())));
    }

    #[test]
    fn errors_in_declarations() {
        let declarations = [
            ("int x, x;", "bb"),
            ("int x", "kk"),
            ("int x y;", "--"),
            ("const char k = 97;", "o-"),
            ("const int k = z;", "o-"),
            ("const int k;", "--"),
            ("char x = 97;", "-o"),
            ("int x[2] = {1};", "-n"),
            ("int x[2][2] = {1, 2};", "-n"),
            ("int x = {1};", "--"),
            ("int x[1] = {{1}};", "--"),
        ];
        let found = declarations.map(|(text, _)| (text, letters(text, "")));
        assert_eq!(found, declarations.map(|(text, letters)| (text, letters.to_owned())));
        assert_eq!(letters("const int k = 1;", "k = 2;"), "jj");
    }
}
