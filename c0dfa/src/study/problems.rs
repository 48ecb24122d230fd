//! What is wrong with a specification, as diagnostics.

use c0core::diagnostic::Severity;
use c0core::{Code, Diagnostic, Source};

use super::Lexer;
use super::overlap::Overlaps;
use crate::Problem;

pub fn diagnostic(source: &Source, problem: &Problem) -> Diagnostic {
    let severity = if problem.fault.is_warning() { Severity::Warning } else { Severity::Error };
    let diagnostic = Diagnostic::new(
        severity,
        Code(problem.fault.code()),
        source.span(problem.range.clone()),
        &problem.message,
    );
    problem.help.iter().fold(diagnostic, Diagnostic::help)
}

pub fn diagnostics(source: &Source, problems: &[Problem]) -> Vec<Diagnostic> {
    problems.iter().map(|problem| diagnostic(source, problem)).collect()
}

pub fn warnings(lexer: &Lexer) -> Vec<Problem> {
    let Some(construction) = &lexer.construction else { return Vec::new() };
    let mut warnings = Overlaps::find(construction).useless_rules(construction);
    warnings.extend_from_slice(&construction.spec.warnings);
    warnings.sort_by_key(|warning| warning.range.start);
    warnings
}
