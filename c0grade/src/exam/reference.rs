//! What the reference compiler makes of one case.

use std::cell::OnceCell;

use c0artifacts::quads;
use c0core::{Diagnostic, Source};
use c0pipe::{FrontEnd, Stage};

use super::execute::{Budget, Code, Execution};
use crate::results::Verdict;
use crate::suite::{Case, KeyKind, Trial};

pub struct Reference<'a> {
    pub case: &'a Case,
    pub source: Source,
    pub front: FrontEnd,
    /// The first stage that rejects the program.
    pub owner: Option<Stage>,
    quads: OnceCell<Option<quads::Program>>,
    runs: OnceCell<Vec<Run>>,
}

/// The unoptimised quadruples in one trial.
pub struct Run {
    pub execution: Execution,
    /// Whether they had to store each element of a local array before they loaded it.
    pub strict: bool,
    /// What other runs of the reference's code may take.
    pub budget: Budget,
}

impl<'a> Reference<'a> {
    pub fn of(case: &'a Case) -> Self {
        let source = case.source();
        let front = FrontEnd::run(&source, case.dialect);
        let (quads, runs) = Default::default();
        Reference { case, source, owner: front.rejected_by(), front, quads, runs }
    }

    /// The stage that rejects the program, unless it comes after `last`.
    pub fn owner_up_to(&self, last: Stage) -> Option<Stage> {
        self.owner.filter(|&owner| owner <= last)
    }

    /// Stage by stage.
    pub fn errors(&self) -> Vec<Diagnostic> {
        self.front.errors().cloned().collect()
    }

    /// Those that the stages up to `last` find.
    pub fn errors_up_to(&self, last: Stage) -> Vec<Diagnostic> {
        let found = self.front.diagnostics.iter().take(last as usize + 1).flatten();
        found.filter(|each| each.is_error()).cloned().collect()
    }

    pub fn first_error(&self, owner: Stage) -> &Diagnostic {
        let errors = self.front.diagnostics[owner as usize].iter().filter(|each| each.is_error());
        errors.min_by_key(|error| error.span().line).expect("the owner has an error")
    }

    /// The lines on which it would be right to report the first error.
    pub fn lines_of_error(&self, owner: Stage) -> Vec<u32> {
        let error = self.first_error(owner);
        let span = error.span();
        let mut lines = vec![span.line, self.source.last_line(span)];
        lines.extend(error.course.map(|course| course.line));
        // Something missing after a token is only noticed at the next one, which may be on a later line.
        if owner == Stage::Parse {
            let next = self.front.tokens.tokens.iter().find(|token| token.span.start >= span.start);
            lines.extend(next.map(|token| token.span.line));
        }
        lines
    }

    pub fn components(&self) -> String {
        c0parse::buaa_listing(&self.front.tokens, self.case.dialect).0
    }

    pub fn symbols(&self) -> String {
        c0sema::buaa_listing(&self.front.ast, self.case.dialect)
    }

    /// The unoptimised quadruples of a valid program.
    pub fn quads(&self) -> Option<&quads::Program> {
        self.quads.get_or_init(|| self.front.lower()).as_ref()
    }

    /// The run of a valid program in the trial at `position`.
    pub fn run(&self, position: usize) -> Option<&Run> {
        let quads = self.quads()?;
        let runs = self
            .runs
            .get_or_init(|| self.case.trials.iter().map(|trial| Run::of(quads, trial)).collect());
        runs.get(position)
    }
}

impl Run {
    fn of(quads: &quads::Program, trial: &Trial) -> Run {
        let code = Code::Quads(quads.clone());
        let run = |strict| Run {
            execution: code.run(trial.input_text(), Budget { strict, ..Budget::REFERENCE }),
            strict,
            budget: Budget::REFERENCE,
        };
        // An output in the suite vouches that what the program loads too early does not matter.
        let is_vouched_for =
            trial.output.as_ref().is_some_and(|key| KeyKind::of(&key.content) == KeyKind::Output);
        match run(true) {
            // And that it ends. The contest's speed tests are too long for the interpreter.
            Run { execution: Execution { ending: Err(stop), .. }, .. }
                if stop.verdict == Verdict::TimeLimit && is_vouched_for =>
            {
                let execution = Code::compiled(Default::default(), quads.clone(), 0)
                    .run(trial.input_text(), Budget::LONG);
                Run { execution, strict: false, budget: Budget::LONG }
            }
            failed if failed.execution.ending.is_err() && is_vouched_for => run(false),
            strict => strict,
        }
    }
}
