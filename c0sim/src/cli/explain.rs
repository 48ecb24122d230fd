//! Says more of a failure than its last line can: the calls that led to it, and any earlier harm.

use c0core::{Diagnostic, Source};

use crate::{Ending, Fault, FaultKind, Limits, Program};

/// A fault is looked into only if it comes within so many steps, which take some seconds to watch.
const MAX_STEPS: u64 = 400_000_000;
/// Enough to be well inside an endless loop.
const STEPS_OF_A_LOOP: u64 = 20_000_000;

/// Repeats a run that has ended with `fault` under watch. `report` is what there is to say so far.
pub fn explained(
    mut report: Diagnostic,
    fault: &Fault,
    program: &Program,
    assembly: &Source,
    mut input: &[u8],
) -> Vec<Diagnostic> {
    let steps = if let FaultKind::StepLimit(limit) = fault.kind {
        limit.min(STEPS_OF_A_LOOP)
    } else {
        MAX_STEPS
    };
    let watched = crate::watch(
        program,
        assembly,
        &mut input,
        &mut std::io::sink(),
        Limits { steps, ..Limits::default() },
    );
    let Ending::Fault(again) = &watched.outcome.ending else { return vec![report] };
    if let Some(mut cause) = watched.finding(program, assembly) {
        // The advice was a guess, and now we know better.
        report.help.retain(|help| Some(&**help) != fault.kind.advice());
        cause.message = format!("the likely cause: {}", cause.message);
        return vec![report, cause];
    } else if again == fault || matches!(fault.kind, FaultKind::StepLimit(_)) {
        report.help.extend(watched.call_stack(program, assembly));
    } else {
        report.help.push("`--check` shows the calls that led here".to_owned());
    }
    vec![report]
}

/// What to say in place of the errors of a file that is no assembly at all.
pub fn mistaken_identity(text: &Source) -> Option<String> {
    let (name, lines) = (text.name(), || text.text().lines().map(str::trim_start));
    let starts =
        |marks: &[&str]| lines().any(|line| marks.iter().any(|mark| line.starts_with(mark)));
    if c0core::artifact::is_marked(text.text().as_bytes(), text.text()) || starts(&["function "]) {
        return Some(format!(
            "{name} is an artifact, not assembly: put `c0mips` between quadruples and c0sim, or run them with `c0 run`"
        ));
    }
    let has_source_ending = c0core::Lang::BUILT_IN
        .iter()
        .flat_map(|it| it.file_endings())
        .any(|it| name.ends_with(&format!(".{it}")));
    (has_source_ending || starts(&["void main", "int main"]))
        .then(|| format!("{name} is a source program, not assembly: run it with `c0 run`"))
}
