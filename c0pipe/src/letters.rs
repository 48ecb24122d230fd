//! The error letters of Beihang's SysY judges. The stages give those of its C0 judges, and this
//! exchanges them for the letters of the dialect's year.

use c0core::diagnostic::CourseError;
use c0core::{Diagnostic, Dialect, Family, Feature};
use c0sema::codes::*;

/// The diagnostics of the lexer, the parser and the analyser.
pub fn of_year(dialect: Dialect, mut by_stage: [Vec<Diagnostic>; 3]) -> [Vec<Diagnostic>; 3] {
    if dialect.family() != Family::SysY {
        return by_stage;
    }
    let tables: [fn(&Diagnostic, Dialect) -> Option<char>; 3] = [lexical, syntactic, semantic];
    for (diagnostics, letter) in by_stage.iter_mut().zip(tables) {
        for error in diagnostics.iter_mut().filter(|it| it.is_error()) {
            let line = error.course.map_or(error.span().line, |mark| mark.line);
            error.course = letter(error, dialect).map(|letter| CourseError { line, letter });
        }
    }
    // A line has one letter: that of the earliest stage, and `e` only if there is no other.
    let mut errors: Vec<_> =
        by_stage.iter_mut().flatten().filter(|it| it.course.is_some()).collect();
    errors.sort_by_key(|error| error.course.map(|mark| (mark.line, mark.letter == 'e')));
    let mut last_line = None;
    for error in errors {
        error.course = error.course.filter(|mark| last_line.replace(mark.line) != Some(mark.line));
    }
    by_stage
}

/// `a` is a bad format string until 2023, and then a lone `&` or `|`.
fn lexical(error: &Diagnostic, dialect: Dialect) -> Option<char> {
    let is_a = match dialect.lang().sysy_year() {
        Some(..2024) => error.code == c0lex::BAD_STRING,
        _ => c0lex::is_half_an_operator(error),
    };
    is_a.then_some('a')
}

/// A missing `;`, `)` or `]`.
fn syntactic(error: &Diagnostic, _: Dialect) -> Option<char> {
    let letter = error.course?.letter;
    [('k', 'i'), ('l', 'j'), ('m', 'k')]
        .into_iter()
        .find(|pair| pair.0 == letter)
        .map(|pair| pair.1)
}

fn semantic(error: &Diagnostic, dialect: Dialect) -> Option<char> {
    let is_strict = dialect.has(Feature::ExactTypes);
    Some(match (error.code, error.course.map(|mark| mark.letter)) {
        (_, Some(same @ ('b' | 'c' | 'd' | 'e' | 'l'))) => same,
        (UNWANTED_RESULT, _) => 'f',
        (MISSING_RETURN, _) => 'g',
        (NOT_ASSIGNABLE, Some(_)) => 'h',
        (STRAY_JUMP, _) => 'm',
        (DUPLICATE_CASE, _) => 'n',
        (NOT_A_VALUE | VOID_VALUE | NOT_AN_ARRAY | SUBSCRIPT_COUNT, _) if is_strict => 'e',
        (NOT_ASSIGNABLE | NOT_A_FUNCTION | MISSING_RESULT, _) if is_strict => 'e',
        _ => return None,
    })
}
