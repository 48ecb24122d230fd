//! Judges quadruples and assembly by running them.

use c0artifacts::quads;
use c0core::{Family, Feature, Span, Weights};
use c0pipe::Stage;

use super::{Failed, Sitting, failed, read_artifact};
use crate::compare::{self, LineDifference};
use crate::exam::course::Target;
use crate::exam::execute::{BEST_LEVEL, Budget, Code, Execution, Simulator, writer_of};
use crate::exam::{Behaviour, Convention, Costs};
use crate::results::{Cost, Judgement, Speed, Verdict};
use crate::sandbox::{Run, Sandbox};

impl Sitting<'_> {
    pub(super) fn judge_behaviour(
        &self,
        sandbox: &mut Sandbox,
        run: &Run,
        reference: Option<&quads::Program>,
        behaviours: &[Behaviour],
    ) -> Result<Judgement, Failed> {
        if !self.rules.stage.writes_assembly() {
            return self.judge_code(
                sandbox,
                Code::Quads(read_artifact(run, self.question.case.dialect)?),
                reference,
                behaviours,
            );
        }
        if self.target != Target::Mips {
            return self.judge_other_target(sandbox, run, reference, behaviours);
        }
        let mut judge_on = |simulator| {
            self.assemble(run, simulator, &behaviours[0])
                .and_then(|code| self.judge_code(sandbox, code, reference, behaviours))
                .unwrap_or_else(|failed| *failed)
        };
        if behaviours.iter().any(|behaviour| behaviour.outgrows_mars) {
            return Ok(judge_on(Simulator::Generous));
        }
        // MARS comes first, so that assembly which suits it is run only once.
        let on_mars = judge_on(Simulator::Mars);
        if on_mars.verdict == Verdict::Passed || self.rules.convention == Convention::Course {
            return Ok(on_mars);
        }
        let mut judgement = judge_on(Simulator::Generous);
        if judgement.verdict == Verdict::Passed {
            judgement.on_mars = on_mars.feedback.map(|feedback| feedback.message);
        }
        Ok(judgement)
    }

    fn judge_code(
        &self,
        sandbox: &mut Sandbox,
        code: Code,
        reference: Option<&quads::Program>,
        behaviours: &[Behaviour],
    ) -> Result<Judgement, Failed> {
        let run =
            |_: &mut Sandbox, expected: &Behaviour| Ok(code.run(&expected.input, expected.budget));
        let is_optimised = self.rules.stage.last() == Stage::Opt;
        let cause =
            |expected: &Behaviour| super::cause::explain(&code, reference, expected, is_optimised);
        let executions = self.judge_trials(sandbox, reference, behaviours, run, &cause)?;
        self.judge_cost(code, &executions, behaviours)
    }

    /// Runs each trial by `run`, and gives the executions if all are right.
    pub(super) fn judge_trials(
        &self,
        sandbox: &mut Sandbox,
        reference: Option<&quads::Program>,
        behaviours: &[Behaviour],
        mut run: impl FnMut(&mut Sandbox, &Behaviour) -> Result<Execution, Failed>,
        cause: &dyn Fn(&Behaviour) -> String,
    ) -> Result<Vec<Execution>, Failed> {
        let (mut executions, mut share_right, mut first_failure) = (Vec::new(), 0.0, None);
        for (trial, expected) in self.question.case.trials.iter().zip(behaviours) {
            let judgement = run(sandbox, expected).and_then(|execution| {
                self.judge_trial(sandbox, reference, expected, executions.push_mut(execution))
            });
            let mut judgement = judgement.unwrap_or_else(|failed| *failed);
            share_right += judgement.share_right / behaviours.len() as f64;
            if let Some(feedback) = judgement.feedback.as_mut().filter(|_| first_failure.is_none())
            {
                // A checker has its own idea of what is right. A failure of the search must not change the verdict.
                if self.rules.options.checker.is_none() {
                    feedback.details += &c0pipe::guarded(|| cause(expected)).unwrap_or_default();
                }
                self.add_reproduction(feedback, Some((trial, expected)));
                first_failure.get_or_insert(judgement);
            }
        }
        first_failure
            .map_or(Ok(executions), |failure| Err(Box::new(Judgement { share_right, ..failure })))
    }

    /// The judgement on code whose output is right.
    fn judge_cost(
        &self,
        code: Code,
        executions: &[Execution],
        behaviours: &[Behaviour],
    ) -> Result<Judgement, Failed> {
        let Some(reference) = Costs::total(behaviours) else {
            let guessable = self.rules.stage.last() == Stage::Opt;
            return Ok(Judgement { guessable, ..Judgement::new(Verdict::Passed) });
        };
        let weights = self.rules.weights(self.question.case.dialect);
        let as_written: f64 = executions.iter().map(|execution| execution.cost(weights)).sum();
        let yours = match code {
            Code::Assembly { .. } => as_written,
            Code::Quads(program) => compiled_cost(program, weights, executions, behaviours)?,
        };
        let cost = Cost {
            yours,
            reference_o0: reference.o0,
            reference_o2: reference.o2,
            mark: self.rules.options.speed_mark.is_some().then_some(reference.mark),
        };
        // Work that the back end would have done anyway saves no cycles, but it is still work.
        let has_gained = yours < cost.reference_o0 || as_written < reference.quads_run;
        Ok(Judgement {
            guessable: self.rules.stage.last() == Stage::Opt && !has_gained,
            speed: Some(speed(self.rules.stage.last(), cost)),
            cost: Some(cost),
            ..Judgement::new(Verdict::Passed)
        })
    }

    fn assemble(&self, run: &Run, simulator: Simulator, first: &Behaviour) -> Result<Code, Failed> {
        let text = c0sim::mars::decode("your assembly", &run.output);
        Code::assemble(text, simulator).map_err(|(message, place)| {
            let mut failure = failed(
                Verdict::MalformedArtifact,
                format!("the assembly is not valid: {message}"),
                place,
            );
            failure.feedback.iter_mut().for_each(|feedback| {
                self.add_reproduction(feedback, Some((&self.question.case.trials[0], first)))
            });
            failure
        })
    }

    fn judge_trial(
        &self,
        sandbox: &mut Sandbox,
        reference: Option<&quads::Program>,
        expected: &Behaviour,
        execution: &Execution,
    ) -> Result<Judgement, Failed> {
        let difference = compare::lines(&expected.output, &execution.output);
        let status = match &execution.ending {
            Ok(status) => *status,
            Err(stop) => {
                let details =
                    self.excerpt(stop.span) + &stop.place + &output_so_far(difference.as_ref());
                return Err(failed(
                    stop.verdict,
                    format!("your code fails when it runs: {}", stop.message),
                    details,
                ));
            }
        };
        if self.rules.options.checker.is_some() {
            return self.ask_checker(sandbox, &expected.input, &expected.output, &execution.output);
        }
        // Beihang's SysY judge looks at the output alone.
        let dialect = self.question.case.dialect;
        let ignores_status = dialect.family() == Family::SysY
            && !dialect.has(Feature::ExitStatus)
            && expected.status == 0;
        match difference {
            Some(difference) => {
                let place = self.excerpt(place_of(reference, expected, &difference));
                Ok(Judgement {
                    share_right: self.share(&expected.output, &execution.output, &difference),
                    ..Judgement::failed(
                        Verdict::WrongAnswer,
                        difference.describe("the program's output"),
                        place,
                    )
                })
            }
            None if status != expected.status && !ignores_status => Err(failed(
                Verdict::WrongAnswer,
                format!(
                    "the program's output is right, but it should end with status {}, not {status}",
                    expected.status
                ),
                "",
            )),
            None => Ok(Judgement::new(Verdict::Passed)),
        }
    }
}

/// The cycles of quadruples. Counting them would not do: a shift and an add beat one division.
fn compiled_cost(
    program: quads::Program,
    weights: Weights,
    interpreted: &[Execution],
    behaviours: &[Behaviour],
) -> Result<f64, Failed> {
    let code = Code::compiled(weights, program, BEST_LEVEL);
    let cost = |(behaviour, interpreted): (&Behaviour, &Execution)| {
        let compiled = code.run(
            &behaviour.input,
            Budget {
                steps: Budget::REFERENCE.steps.max(behaviour.budget.steps),
                ..Budget::REFERENCE
            },
        );
        if compiled.ending.is_ok() && compiled.output == interpreted.output {
            return Ok(compiled.cost(weights));
        }
        let message = "the quadruples are right in the interpreter but not once compiled: is an array's element loaded before it is stored?";
        Err(failed(Verdict::WrongAnswer, message, ""))
    };
    behaviours.iter().zip(interpreted).map(cost).sum()
}

/// The first sign of a fault often comes before the code stops.
fn output_so_far(difference: Option<&LineDifference>) -> String {
    match difference {
        None => "all of its output was right\n".to_owned(),
        Some(LineDifference { found: None, line: 1, .. }) => String::new(),
        Some(LineDifference { found: None, line, .. }) => {
            format!("its output was right up to line {}\n", line - 1)
        }
        Some(difference) => difference.describe("its output") + "\n",
    }
}

/// The statement that should have written the first character that is wrong.
fn place_of(
    reference: Option<&quads::Program>,
    expected: &Behaviour,
    difference: &LineDifference,
) -> Span {
    let line_start: usize = expected
        .output
        .split_inclusive('\n')
        .take(difference.line - 1)
        .map(|line| line.chars().count())
        .sum();
    difference
        .expected
        .and_then(|_| writer_of(reference?, &expected.input, line_start + difference.column()))
        .unwrap_or_default()
}

/// An optimiser earns the share of the mark's gain that it achieves, so a copy earns nothing.
/// Other stages may well be slower than -O0, so they earn the mark's cost over their own.
fn speed(stage: Stage, cost: Cost) -> Speed {
    let (yours, plain, best) =
        (cost.yours.max(1.0), cost.reference_o0.max(1.0), cost.reference_o2.max(1.0));
    let mark = cost.mark.map_or(best, |mark| mark.max(1.0));
    let credit = match stage {
        _ if yours <= mark => 1.0,
        Stage::Opt if yours >= plain => 0.0,
        Stage::Opt => (plain - yours) / (plain - mark),
        _ => mark / yours,
    };
    Speed { ratio: yours / best, credit }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn speed_is_measured_against_both_levels() {
        let credit = |stage, yours| {
            speed(stage, Cost { yours, reference_o0: 100.0, reference_o2: 20.0, mark: None }).credit
        };
        assert_eq!(
            [200.0, 100.0, 80.0, 20.0, 10.0].map(|yours| credit(Stage::Opt, yours)),
            [0.0, 0.0, 0.25, 1.0, 1.0]
        );
        assert_eq!([200.0, 40.0, 10.0].map(|yours| credit(Stage::Mips, yours)), [0.1, 0.5, 1.0]);
    }
}
