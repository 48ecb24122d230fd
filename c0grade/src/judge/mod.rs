//! Asks a stage one question, and judges what comes back.

mod behaviour;
mod cause;
mod checker;
mod ending;
mod excerpt;
mod rejection;
mod reproduce;
mod targets;

use std::io;
use std::path::Path;

use c0core::artifact::{Form, Payload};
use c0core::{Artifact, Dialect, Source, Span, encoding};
use c0pipe::{Stage, guarded, shell};
pub use ending::{abnormal_ending, with_stderr};
pub use targets::{LLVM_RUNTIME, LLVM_RUNTIME_FILE};

use crate::compare::{self, Difference};
use crate::exam::course::{self, Target};
use crate::exam::{Convention, Expected, Question, Rules};
use crate::results::{Judgement, Usage, Verdict};
use crate::sandbox::{Access, COURSE_FILES, Ending, Job, Run, Sandbox};
use crate::suite::KeyKind;

/// The details of a failure are cut to this length, whatever a student has put in them.
const MAX_DETAIL_CHARACTERS: usize = 8000;

/// One question put to one submission.
pub struct Sitting<'a> {
    pub rules: &'a Rules,
    pub question: &'a Question,
    pub command: &'a str,
    pub access: &'a Access,
    /// The folder that the user would have to enter to run the command, if not the current one.
    pub folder: Option<&'a Path>,
    pub build: Option<&'a str>,
    /// The folder whose files the checker names by relative paths.
    pub checker_home: &'a Path,
    /// The code that it writes, under the course's convention.
    pub target: Target,
}

/// A failing judgement, as the error of a step in judging.
type Failed = Box<Judgement>;

impl Sitting<'_> {
    /// Fails only if the user interrupts.
    pub fn judge(&self, sandbox: &mut Sandbox) -> io::Result<Judgement> {
        let fault = |why: String| Judgement::failed(Verdict::GraderFault, why, "");
        let judgement = match sandbox.run(&self.job()) {
            Ok(run) => guarded(|| self.judge_run(sandbox, &run))
                .unwrap_or_else(|why| fault(format!("the grader has failed: {why}"))),
            Err(error) => fault(format!("the command could not be run: {error}")),
        };
        // Whatever was cut short is no verdict.
        crate::interrupt::check()?;
        Ok(judgement)
    }

    /// Whether the command writes the kind of answer that is asked for, be it right or wrong.
    pub fn is_attempted(&self, sandbox: &mut Sandbox) -> io::Result<bool> {
        let run = sandbox.run(&self.job())?;
        Ok(run.answered
            && match &self.question.expected {
                Expected::Listing { text, .. } => {
                    KeyKind::of(text) == KeyKind::of(&encoding::decode(&run.output))
                }
                _ => !run.output.is_empty(),
            })
    }

    /// The file in which the course wants the answer.
    fn answer_file(&self) -> &'static str {
        match self.question.expected {
            Expected::Listing { file, .. } => file,
            _ => self.target.file(self.question.case.dialect),
        }
    }

    /// The command, with what the course's judge adds to it.
    fn full_command(&self) -> String {
        let compiles_apart =
            self.target == Target::Pcode && course::interprets_apart(self.question.case.dialect);
        match compiles_apart && self.rules.stage.writes_code() {
            true => format!("{} --compile", self.command.trim_end()),
            false => self.command.to_owned(),
        }
    }

    fn job(&self) -> Job {
        let (dialect, is_course) =
            (self.question.case.dialect, self.rules.convention == Convention::Course);
        Job {
            command: self.full_command(),
            access: self.access.clone(),
            limits: self.rules.limits(),
            variables: shell::variables(dialect),
            files: Vec::from_iter(
                is_course
                    .then(|| (COURSE_FILES[0].to_owned(), self.question.source.text().to_owned())),
            ),
            answer_file: is_course.then(|| self.answer_file().to_owned()),
            stdin: match &self.question.expected {
                Expected::Behaviour(_, runs) if self.runs_while_compiling() => {
                    runs[0].input.clone().into()
                }
                _ => self.question.input.clone(),
            },
        }
    }

    fn judge_run(&self, sandbox: &mut Sandbox, run: &Run) -> Judgement {
        let mut judgement = self.verdict(sandbox, run).unwrap_or_else(|failed| *failed);
        // A program with one token a line may happen to be its own listing.
        let has_copied = judgement.verdict == Verdict::Passed && run.output == self.question.input;
        judgement.guessable |= has_copied || !self.question.can_show_work(self.rules.stage.last());
        judgement.usage =
            Some(Usage { seconds: run.time.as_secs_f64(), peak_memory: run.peak_memory });
        let cut =
            |text: &mut String| text.truncate(text.floor_char_boundary(MAX_DETAIL_CHARACTERS));
        judgement.on_mars.iter_mut().for_each(cut);
        if let Some(feedback) = &mut judgement.feedback {
            if feedback.reproduce.is_none() {
                self.add_reproduction(feedback, None);
            }
            [&mut feedback.message, &mut feedback.details].into_iter().for_each(cut);
            feedback.details = with_stderr(&feedback.details, run);
            let seems_for_course = run.stderr.contains(COURSE_FILES[0]) || run.wrote_course_file;
            if seems_for_course && self.rules.convention != Convention::Course {
                feedback.details += "if it reads testfile.txt and answers in a file, as in the course, add --course\n";
            }
        }
        judgement
    }

    fn verdict(&self, sandbox: &mut Sandbox, run: &Run) -> Result<Judgement, Failed> {
        let is_course = self.rules.convention == Convention::Course;
        // The course's judge looks at the file, and never at how its writer ended.
        let goes_by_file = is_course && run.answered && !run.ending.is_limit();
        let grief = abnormal_ending(run, self.rules.limits());
        match (grief, run.strays.first()) {
            (Some((verdict, message)), _) if !goes_by_file => Err(failed(verdict, message, "")),
            (_, Some(stray)) => Err(failed(
                Verdict::StrayProcess,
                format!("it ended, but left `{stray}` running"),
                "",
            )),
            (None, None) => self.judge_answer(sandbox, run),
            (Some((verdict, message)), None) => {
                let mut judgement =
                    self.judge_answer(sandbox, run).unwrap_or_else(|failed| *failed);
                // The crash is the best explanation of a file that earns nothing.
                if judgement.verdict.blames_stage() && judgement.share_right == 0.0 {
                    return Err(failed(verdict, message, ""));
                }
                if let Some(feedback) = &mut judgement.feedback {
                    feedback.details += &format!("also, {message}\n");
                }
                Ok(judgement)
            }
        }
    }

    fn judge_answer(&self, sandbox: &mut Sandbox, run: &Run) -> Result<Judgement, Failed> {
        match (run.ending, &self.question.expected) {
            _ if self.rules.convention == Convention::Course => self.check_answer_file(run)?,
            (Ending::Exited(status @ (0 | 1)), Expected::Rejection(error)) => {
                return self.judge_rejection(status == 1, run, error);
            }
            (Ending::Exited(1), _) => return Err(self.wrong_rejection(run)),
            (Ending::Exited(status @ (..0 | 2..)), _) => {
                return Err(failed(
                    Verdict::Crash,
                    format!(
                        "it exits with status {status}; a stage exits with 0, or with 1 to reject the program"
                    ),
                    "",
                ));
            }
            _ => {}
        }
        match &self.question.expected {
            Expected::Tokens(tokens) => self.judge_artifact(sandbox, run, tokens, compare::tokens),
            Expected::Ast(ast) => self.judge_artifact(sandbox, run, ast, compare::ast),
            Expected::Annotated(tree) => {
                self.judge_artifact(sandbox, run, tree, compare::annotated)
            }
            Expected::Listing { text, .. } => self.judge_listing(sandbox, run, text),
            Expected::Behaviour(quads, behaviours) => {
                self.judge_behaviour(sandbox, run, quads.as_ref(), behaviours)
            }
            Expected::Rejection(_) => unreachable!("this has been judged"),
        }
    }

    fn check_answer_file(&self, run: &Run) -> Result<(), Failed> {
        let file = self.answer_file();
        let nothing_to_say =
            matches!(&self.question.expected, Expected::Listing { text, .. } if text.is_empty());
        match run.ending {
            _ if run.answered || nothing_to_say => Ok(()),
            Ending::Exited(status) if status != 0 => Err(failed(
                Verdict::Crash,
                format!("it exits with status {status}, and has not written {file}"),
                "",
            )),
            _ => Err(failed(Verdict::MalformedArtifact, format!("it has not written {file}"), "")),
        }
    }

    fn judge_artifact<T: Payload>(
        &self,
        sandbox: &mut Sandbox,
        run: &Run,
        expected: &T,
        compare: fn(&Source, Dialect, &T, &T) -> Option<Difference>,
    ) -> Result<Judgement, Failed> {
        let (question, found) =
            (self.question, read_artifact::<T>(run, self.question.case.dialect)?);
        if self.rules.options.checker.is_some() {
            let json = |payload| {
                String::from_utf8_lossy(&question.encode(payload, Form::Json)).into_owned()
            };
            return self.ask_checker(sandbox, "", &json(expected), &json(&found));
        }
        match compare(&question.source, question.case.dialect, expected, &found) {
            Some(Difference { span, message }) => {
                Err(failed(Verdict::WrongAnswer, message, self.excerpt(span)))
            }
            None => Ok(Judgement::new(Verdict::Passed)),
        }
    }

    fn judge_listing(
        &self,
        sandbox: &mut Sandbox,
        run: &Run,
        expected: &str,
    ) -> Result<Judgement, Failed> {
        let found = if run.answered { encoding::decode(&run.output) } else { "".into() };
        if self.rules.options.checker.is_some() {
            return self.ask_checker(sandbox, "", expected, &found);
        }
        let Some(difference) = compare::lines(expected, &found) else {
            return Ok(Judgement::new(Verdict::Passed));
        };
        let message = difference.describe(self.answer_file());
        let judgement = Judgement::failed(
            Verdict::WrongAnswer,
            message,
            self.excerpt(self.place_in_listing(expected, &difference)),
        );
        Ok(Judgement { share_right: self.share(expected, &found, &difference), ..judgement })
    }

    /// How much of an answer is right, by the case's own rule if it has one.
    fn share(&self, expected: &str, found: &str, difference: &compare::LineDifference) -> f64 {
        let rule = self.question.case.rule.as_ref();
        rule.map_or(difference.share_right, |rule| rule.share(expected, found, difference))
    }

    /// A line of errors starts with its place; in the other listings, each line that is not a
    /// component's name is the next token.
    fn place_in_listing(&self, expected: &str, difference: &compare::LineDifference) -> Span {
        if self.answer_file() == course::ERROR_FILE {
            let numbers = [difference.expected, difference.found]
                .into_iter()
                .flatten()
                .filter_map(|line| line.split(' ').next()?.parse().ok());
            return numbers.min().map_or(Span::UNKNOWN, Span::on_line);
        }
        if self.rules.stage.last() == Stage::Sema {
            return Span::UNKNOWN;
        }
        let tokens_so_far =
            expected.lines().take(difference.line).filter(|line| !line.starts_with('<')).count();
        let (tokens, _) = c0lex::lex(&self.question.source, self.question.case.dialect);
        tokens.tokens.get(tokens_so_far.saturating_sub(1)).map_or(Span::UNKNOWN, |token| token.span)
    }

    fn excerpt(&self, span: Span) -> String {
        excerpt::excerpt(&self.question.case.file_name(), &self.question.source, span)
    }
}

fn failed(verdict: Verdict, message: impl Into<String>, details: impl Into<String>) -> Failed {
    Box::new(Judgement::failed(verdict, message, details))
}

fn read_artifact<T: Payload>(run: &Run, dialect: Dialect) -> Result<T, Failed> {
    use c0core::artifact::ReadError;
    let wanted = T::KIND.noun();
    Artifact::<T>::read_in(&run.output, Some(dialect)).map(|artifact| artifact.payload).map_err(
        |error| {
            let message = match error {
                ReadError::Empty => {
                    format!("it should write {wanted} to its standard output, but wrote nothing")
                }
                ReadError::WrongKind { found, .. } => {
                    format!("it should write {wanted}, but wrote {}", found.noun())
                }
                ReadError::SourceText { .. } => {
                    format!("it should write {wanted}, but wrote source text")
                }
                ReadError::TextIsForPeople(_) => {
                    format!("it should write {wanted} as JSON; the text form cannot be read back")
                }
                ReadError::Malformed(why) => format!("in its output: {why}"),
                ReadError::NewerVersion(_) => error.explain("c0grade"),
            };
            failed(Verdict::MalformedArtifact, message, "")
        },
    )
}
