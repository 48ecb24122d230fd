//! One case as one stage sees it: its input, and what the reference makes of that.

use c0core::artifact::{Payload, encode};
use c0core::diagnostic::has_errors;
use c0core::{Diagnostic, Source};
use c0gen::Rigor;
use c0ir::quads;
use c0lex::Tokens;
use c0parse::ast;
use c0sema::tree;

use super::execute::{BEST_LEVEL, Budget, Code, Execution};
use super::{Convention, LeftOut, Rules, Stage, meant_validity};
use crate::compare;
use crate::results::Verdict;
use crate::session::guarded;
use crate::suite::{Case, Trial, is_pedantic};

pub struct Question {
    pub case: Case,
    pub source: Source,
    /// What the stage gets on its standard input.
    pub input: Vec<u8>,
    pub expected: Expected,
    pub is_valid: bool,
    /// Whether the program is right as far as this stage can see, and no further.
    pub has_later_error: bool,
    /// Whether it was added only to tell a working stage from an idle one.
    pub is_control: bool,
}

pub enum Expected {
    /// The first error, and the lines on which it would be right to report it.
    Rejection {
        error: Diagnostic,
        lines: Vec<u32>,
    },
    Tokens(Tokens),
    Ast(ast::Program),
    Annotated(tree::Program),
    /// Text in one of the course's formats.
    Listing(String),
    /// The unoptimised quadruples, and what they do in each of the case's trials.
    Behaviour(quads::Program, Vec<Behaviour>),
    /// The suite or the reference is at fault, for this reason.
    Unknown(String),
}

/// What a program does on one input.
pub struct Behaviour {
    pub output: String,
    pub status: u8,
    /// What a student's code may spend on doing the same.
    pub budget: Budget,
    /// How many unoptimised quadruples run.
    pub quads_run: f64,
    pub cost_o0: f64,
    pub cost_o2: f64,
}

/// The reference's front end on one program. Each part is usable even after errors.
struct Front {
    tokens: Tokens,
    ast: ast::Program,
    tree: tree::Program,
    /// Of the lexer, the parser and the analyser.
    diagnostics: [Vec<Diagnostic>; 3],
}

impl Question {
    pub fn prepare(rules: &Rules, case: &Case) -> Result<Question, LeftOut> {
        if rules.rigor == Rigor::Fair && is_pedantic(case) {
            return Err(LeftOut::Pedantic);
        }
        let blank = |expected| Question {
            case: case.clone(),
            source: case.source(),
            input: Vec::new(),
            expected,
            is_valid: false,
            has_later_error: false,
            is_control: false,
        };
        let prepared = guarded(|| blank(Expected::Unknown(String::new())).completed(rules));
        prepared.unwrap_or_else(|why| {
            Ok(blank(Expected::Unknown(format!("the reference compiler has failed: {why}"))))
        })
    }

    /// Whether some right answer to it proves that the stage works.
    pub fn can_show_work(&self, stage: Stage) -> bool {
        match &self.expected {
            Expected::Rejection { .. } | Expected::Unknown(_) => false,
            Expected::Tokens(tokens) => !tokens.tokens.is_empty(),
            Expected::Listing(text) => !text.is_empty(),
            Expected::Ast(_) | Expected::Annotated(_) => true,
            Expected::Behaviour(_, runs) if stage == Stage::Opt => {
                runs.iter().map(|run| run.cost_o0 - run.cost_o2).sum::<f64>() > 0.0
            }
            Expected::Behaviour(_, runs) => runs.iter().any(|run| !run.output.trim().is_empty()),
        }
    }

    fn completed(mut self, rules: &Rules) -> Result<Question, LeftOut> {
        let front = Front::run(&self);
        let owner = front.owner_of_error();
        if meant_validity(&self.case).is_some_and(|valid| valid != owner.is_none()) {
            return Err(LeftOut::Changed);
        }
        self.is_valid = owner.is_none();
        self.has_later_error = owner.is_some_and(|owner| owner > rules.stage);
        let quads = (self.is_valid && rules.stage.writes_code()).then(|| c0ir::lower(&front.tree));
        if let Convention::Pipe(form) = rules.convention {
            self.input = match (rules.stage, &quads) {
                (Stage::Parse, _) => self.encode(&front.tokens, form),
                (Stage::Sema, _) => self.encode(&front.ast, form),
                (Stage::Ir, _) => self.encode(&front.tree, form),
                (Stage::Opt | Stage::Mips, Some(quads)) => self.encode(quads, form),
                _ => self.source.text().into(),
            };
        }
        let is_course = rules.convention == Convention::Course;
        self.expected = match (rules.stage, owner.filter(|&owner| owner <= rules.stage), quads) {
            (_, _, Some(quads)) => self.behaviour(rules.stage, quads)?,
            (Stage::Sema, _, _) if is_course => Expected::Listing(front.course_errors()?),
            (stage, Some(owner), _) if !is_course && (stage == owner || stage == Stage::All) => {
                front.rejection(owner, &self.source)
            }
            (_, Some(_), _) => return Err(LeftOut::OthersError),
            (Stage::Lex, _, _) if is_course => {
                Expected::Listing(c0lex::listing::buaa(&front.tokens))
            }
            (_, _, _) if is_course => {
                Expected::Listing(c0parse::buaa_listing(&front.tokens, self.case.dialect).0)
            }
            (Stage::Lex, _, _) => Expected::Tokens(front.tokens),
            (Stage::Parse, _, _) => Expected::Ast(front.ast),
            (_, _, _) => Expected::Annotated(front.tree),
        };
        Ok(self)
    }

    pub fn encode(&self, payload: &impl Payload, form: c0core::artifact::Form) -> Vec<u8> {
        encode(payload, Some(self.case.dialect), &self.source, form)
    }

    fn behaviour(&self, stage: Stage, quads: quads::Program) -> Result<Expected, LeftOut> {
        let meaning = Code::Quads(quads.clone());
        let plain =
            Code::compiled(quads.clone(), if stage.writes_assembly() { 0 } else { BEST_LEVEL });
        let optimised = Code::compiled(c0pipe::optimize(quads.clone(), BEST_LEVEL), BEST_LEVEL);
        let mut behaviours = Vec::new();
        for trial in &self.case.trials {
            let run = |code: &Code, strict| {
                code.run(trial.input_text(), Budget { strict, ..Budget::REFERENCE })
            };
            let mut truth = run(&meaning, true);
            // An output in the suite vouches that what the program loads too early does not matter.
            let strict = truth.ending.is_ok() || trial.output.is_none();
            if !strict {
                truth = run(&meaning, false);
            }
            if let Some(why) = objection(trial, &truth) {
                return Ok(Expected::Unknown(why));
            }
            let status = truth.ending.map_err(|_| LeftOut::Faulty)?;
            let cost_o0 = run(&plain, false).cost;
            let steps = if stage.writes_assembly() { cost_o0 } else { truth.cost };
            // An optimiser may load an element early and then ignore it.
            let budget = Budget::beside(steps, truth.output.len(), strict && stage == Stage::Ir);
            behaviours.push(Behaviour {
                output: truth.output,
                status,
                budget,
                quads_run: truth.cost,
                cost_o0,
                cost_o2: run(&optimised, false).cost,
            });
        }
        Ok(Expected::Behaviour(quads, behaviours))
    }
}

/// What is wrong with a trial. A wrong `.out` file must not fail a right compiler, nor pass unnoticed.
fn objection(trial: &Trial, truth: &Execution) -> Option<String> {
    match &truth.ending {
        Err(stop) if stop.verdict != Verdict::WrongAnswer => {
            Some(format!("with the reference compiler too, {}", stop.message))
        }
        Err(stop) => trial.output.as_ref().map(|_| {
            format!("the suite gives an output, but the program is faulty: {}", stop.message)
        }),
        Ok(_) => {
            let difference = compare::lines(&truth.output, &trial.output.as_ref()?.content)?;
            Some(format!(
                "the suite disagrees with the reference compiler: {}",
                difference.describe("the suite's output file")
            ))
        }
    }
}

impl Front {
    fn run(question: &Question) -> Front {
        let dialect = question.case.dialect;
        let (tokens, lexical) = c0lex::lex(&question.source, dialect);
        let (ast, syntactic) = c0parse::parse(&tokens, dialect);
        let (tree, semantic) = c0sema::analyze(&ast, dialect);
        Front { tokens, ast, tree, diagnostics: [lexical, syntactic, semantic] }
    }

    /// The first stage that rejects the program.
    fn owner_of_error(&self) -> Option<Stage> {
        [Stage::Lex, Stage::Parse, Stage::Sema]
            .into_iter()
            .find(|&stage| has_errors(&self.diagnostics[stage as usize]))
    }

    fn rejection(&self, owner: Stage, source: &Source) -> Expected {
        let errors =
            self.diagnostics[owner as usize].iter().filter(|diagnostic| diagnostic.is_error());
        let error =
            errors.min_by_key(|error| error.span().line).expect("the owner has an error").clone();
        let span = error.span();
        let mut lines = vec![span.line, source.last_line(span)];
        lines.extend(error.course.map(|course| course.line));
        // Something missing after a token is only noticed at the next one, which may be on a later line.
        if owner == Stage::Parse {
            lines.extend(
                self.tokens
                    .tokens
                    .iter()
                    .find(|token| token.span.start >= span.start)
                    .map(|token| token.span.line),
            );
        }
        Expected::Rejection { error, lines }
    }

    fn course_errors(&self) -> Result<String, LeftOut> {
        let errors: Vec<Diagnostic> = self
            .diagnostics
            .iter()
            .flatten()
            .filter(|diagnostic| diagnostic.is_error())
            .cloned()
            .collect();
        match errors.iter().all(|error| error.course.is_some()) {
            true => Ok(c0core::diagnostic::render_buaa(&errors)),
            false => Err(LeftOut::NotInCourse),
        }
    }
}
