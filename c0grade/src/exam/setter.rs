//! Turns a case into a question, from what the reference and the suite's keys say about it.

use c0artifacts::tokens::listing;
use c0core::Span;
use c0core::artifact::encode;
use c0core::diagnostic::render_buaa;
use c0gen::Rigor;
use c0pipe::{Stage, guarded};

use super::behaviour::{Behaviour, Yardstick};
use super::key::{self, Key};
use super::question::{Expected, Question, Rejection};
use super::reference::Reference;
use super::{
    Convention, Doubt, Handling, LeftOut, Rules, Stages, course, input, letters, meant_validity,
};
use crate::results::Verdict;
use crate::suite::{Case, KeyKind};

struct Setter<'a> {
    rules: &'a Rules,
    reference: &'a Reference<'a>,
    keys: Vec<Key<'a>>,
}

impl Question {
    pub fn prepare(rules: &Rules, case: &Case) -> Result<Question, LeftOut> {
        if rules.rigor == Rigor::Fair && case.is_pedantic {
            return Err(LeftOut::Pedantic);
        }
        guarded(|| Question::set(rules, case)).unwrap_or_else(|why| {
            Err(LeftOut::unusable(format!("the reference compiler has failed: {why}")))
        })
    }

    fn set(rules: &Rules, case: &Case) -> Result<Question, LeftOut> {
        let reference = &Reference::of(case);
        if meant_validity(case).is_some_and(|valid| valid != reference.owner.is_none()) {
            return Err(LeftOut::Changed);
        }
        let setter = Setter { rules, reference, keys: key::check(reference, rules.stage) };
        let (expected, doubt) = setter.answer()?;
        Ok(Question {
            case: case.clone(),
            source: reference.source.clone(),
            input: setter.input(),
            expected,
            is_valid: reference.owner.is_none(),
            has_later_error: reference.owner.is_some_and(|owner| owner > rules.stage.last()),
            is_control: false,
            doubt,
        })
    }
}

impl Setter<'_> {
    fn input(&self) -> Vec<u8> {
        let Convention::Pipe(form) = self.rules.convention else { return Vec::new() };
        let Reference { case, source, front, .. } = self.reference;
        let dialect = Some(case.dialect);
        match self.rules.stage.first() {
            Stage::Lex => source.text().into(),
            Stage::Parse => encode(&front.tokens, dialect, source, form),
            Stage::Sema => encode(&front.ast, dialect, source, form),
            Stage::Ir => encode(&front.tree, dialect, source, form),
            Stage::Opt | Stage::Mips => {
                let quads = self.reference.quads().expect("only valid programs come so far");
                encode(quads, dialect, source, form)
            }
        }
    }

    fn answer(&self) -> Result<(Expected, Option<Doubt>), LeftOut> {
        let doubt = |key: &Key, handling| Doubt {
            why: key.dispute.clone().unwrap_or_default(),
            is_about_key: true,
            handling,
        };
        let mut disputed = self.keys.iter().filter(|key| !key.is_agreed());
        let Some(key) = disputed.clone().find(|key| key.bears_on(self.rules, self.reference))
        else {
            let doubt = disputed.next().map(|key| doubt(key, Handling::Unaffected));
            return match self.by_reference() {
                Ok(expected) => Ok((expected, doubt)),
                Err(reason) => Err(doubt.map_or(reason, |doubt| {
                    LeftOut::InDoubt(Doubt { handling: Handling::LeftOut, ..doubt })
                })),
            };
        };
        match self.by_key(key) {
            Some(expected) if self.rules.options.trust_keys => {
                Ok((expected, Some(doubt(key, Handling::ByKey))))
            }
            Some(_) => Err(LeftOut::InDoubt(doubt(key, Handling::LeftOutUnlessTrusted))),
            None => Err(LeftOut::InDoubt(doubt(key, Handling::LeftOut))),
        }
    }

    fn by_reference(&self) -> Result<Expected, LeftOut> {
        let (reference, stage) = (self.reference, self.rules.stage);
        let is_course = self.rules.convention == Convention::Course;
        let dialect = reference.case.dialect;
        let is_modern = course::lists_errors_everywhere(dialect);
        Ok(match (stage.last(), reference.owner_up_to(stage.last())) {
            (Stage::Sema, None) if is_course && is_modern => self.listing(reference.symbols()),
            (Stage::Sema, _) if is_course => self.course_errors()?,
            (_, Some(_)) if is_course && is_modern => self.course_errors()?,
            (_, Some(owner)) if !is_course && owner >= stage.first() => {
                let error = reference.first_error(owner);
                Expected::Rejection(Rejection {
                    message: error.message.clone(),
                    span: error.span(),
                    lines: reference.lines_of_error(owner),
                })
            }
            (_, Some(_)) => return Err(LeftOut::OthersError),
            (Stage::Lex, _) if is_course => {
                self.listing(listing::buaa_in(dialect, &reference.front.tokens))
            }
            (Stage::Parse, _) if is_course => self.listing(reference.components()),
            (Stage::Lex, _) => Expected::Tokens(reference.front.tokens.clone()),
            (Stage::Parse, _) => Expected::Ast(reference.front.ast.clone()),
            (Stage::Sema, _) => Expected::Annotated(reference.front.tree.clone()),
            (Stage::Ir | Stage::Opt | Stage::Mips, _) => self.behaviour()?,
        })
    }

    /// The answer if `key` is right, provided that it gives one and that the stage can have its input.
    fn by_key(&self, key: &Key) -> Option<Expected> {
        let (stage, is_course) = (self.rules.stage, self.rules.convention == Convention::Course);
        if !is_course && self.reference.owner.is_some_and(|owner| owner < stage.first()) {
            return None;
        }
        let listing = || Some(self.listing(key.text.to_owned()));
        let lists_errors = stage.last() == Stage::Sema
            || course::lists_errors_everywhere(self.reference.case.dialect);
        match (key.kind, stage.last(), is_course) {
            (KeyKind::Tokens, Stage::Lex, true) => listing(),
            (KeyKind::Components, Stage::Parse, true) => listing(),
            (KeyKind::Symbols, Stage::Sema, true) => listing(),
            (KeyKind::Errors, _, true) if lists_errors && !key.text.is_empty() => {
                Some(Expected::Listing { file: course::ERROR_FILE, text: key.text.to_owned() })
            }
            (KeyKind::Output, Stage::Sema, true) if key.text.trim().is_empty() => listing(),
            (KeyKind::Errors, last, false) if last == Stage::Sema || stage == Stages::All => {
                let line = key.text.split_whitespace().next().and_then(|word| word.parse().ok());
                (line.is_some() || !self.rules.options.error_lines).then(|| {
                    Expected::Rejection(Rejection {
                        message: "the suite says that it has an error".to_owned(),
                        span: line.map_or(Span::UNKNOWN, Span::on_line),
                        lines: Vec::from_iter(line),
                    })
                })
            }
            (KeyKind::Output, _, _) if stage.writes_code() => self.behaviour().ok(),
            _ => None,
        }
    }

    fn listing(&self, text: String) -> Expected {
        let file = course::listing_file(self.rules.stage, self.reference.case.dialect);
        Expected::Listing { file: file.expect("the stage writes a listing"), text }
    }

    fn course_errors(&self) -> Result<Expected, LeftOut> {
        let errors = self.reference.errors();
        let key = self.keys.iter().find(|key| key.kind == KeyKind::Errors);
        let is_lettered = match self.rules.rigor {
            Rigor::Fair => letters::are_settled(self.reference),
            _ => errors.iter().all(|error| error.course.is_some()),
        };
        // A compiler may have grown past this assignment, and would then list the later errors too.
        let is_own = self.reference.errors_up_to(self.rules.stage.last()).len() == errors.len();
        let text = match key {
            Some(key) if !is_own => key.text.to_owned(),
            None if !is_own => return Err(LeftOut::OthersError),
            None if !is_lettered => return Err(LeftOut::NotInCourse),
            _ => render_buaa(&errors),
        };
        let has_own_errors = text.trim()
            == render_buaa(&self.reference.errors_up_to(self.rules.stage.last())).trim();
        has_own_errors
            .then_some(Expected::Listing { file: course::ERROR_FILE, text })
            .ok_or(LeftOut::OthersError)
    }

    /// A trial's output is that of its key, if it has one.
    fn behaviour(&self) -> Result<Expected, LeftOut> {
        let (reference, stage) = (self.reference, self.rules.stage);
        let yardstick = reference.quads().map(|quads| {
            Yardstick::new(
                stage,
                self.rules.weights(reference.case.dialect),
                self.rules.options.speed_mark.as_ref(),
                quads,
            )
        });
        // With `word-input` the reference reads bytes, but a student's code may read whole lines.
        let reads_only_numbers = reference.case.dialect.meets("word-input !char");
        let mut behaviours = Vec::new();
        for (position, trial) in reference.case.trials.iter().enumerate() {
            let input = match stage.writes_assembly() {
                true => input::one_value_a_line(
                    trial.input_text(),
                    reference.quads().filter(|_| !reads_only_numbers),
                ),
                false => trial.input_text().to_owned(),
            };
            let overruling = (self.keys.iter())
                .find(|key| {
                    key.trial == position && key.kind == KeyKind::Output && !key.is_agreed()
                })
                .map(|key| (key.text, key.status));
            let unmeasured = |input, (output, status): (&str, Option<u8>)| Behaviour {
                status: status.unwrap_or(0),
                ..Behaviour::unmeasured(input, output)
            };
            let Some((run, yardstick)) = reference.run(position).zip(yardstick.as_ref()) else {
                behaviours.push(unmeasured(input, overruling.ok_or(LeftOut::OthersError)?));
                continue;
            };
            behaviours.push(match (&run.execution.ending, overruling) {
                (&Ok(status), _) => yardstick.measure(
                    input,
                    overruling.map_or(&run.execution.output, |key| key.0),
                    overruling.and_then(|key| key.1).unwrap_or(status),
                    run,
                ),
                (Err(_), Some(key)) => unmeasured(input, key),
                (Err(stop), None) if stop.verdict == Verdict::WrongAnswer => {
                    return Err(LeftOut::Faulty);
                }
                (Err(stop), None) => {
                    return Err(LeftOut::unusable(format!("with the reference, {}", stop.message)));
                }
            });
        }
        if self.rules.convention == Convention::Course
            && behaviours.iter().any(|behaviour| behaviour.outgrows_mars)
        {
            return Err(LeftOut::OutgrowsMars);
        }
        Ok(Expected::Behaviour(reference.quads().cloned(), behaviours))
    }
}
