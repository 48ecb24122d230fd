//! Checks a suite's keys against the reference. Neither is believed over the other in silence.

use c0artifacts::tokens::listing;
use c0core::Feature;
use c0core::diagnostic::render_buaa;
use c0pipe::Stage;

use super::reference::Reference;
use super::{Convention, Rules, Stages, course};
use crate::compare;
use crate::suite::{KeyKind, Origin};

/// What the suite says about a program, beside what the reference says.
pub struct Key<'a> {
    pub kind: KeyKind,
    pub text: &'a str,
    /// The exit status, which the contest's keys give on their last line.
    pub status: Option<u8>,
    /// The position of its trial.
    pub trial: usize,
    /// How the two differ, if they do.
    pub dispute: Option<String>,
}

/// The keys of a case, each checked.
pub fn check<'a>(reference: &Reference<'a>, stage: Stages) -> Vec<Key<'a>> {
    let case = reference.case;
    let mut keys = Vec::new();
    for (trial, file) in case.trials.iter().enumerate() {
        let Some(file) = &file.output else { continue };
        // Running a program just to check our own suite would make every student wait.
        if stage.writes_code() || !matches!(file.origin, Origin::BuiltIn(_)) {
            keys.push(Key::checked(reference, stage, trial, &file.content));
        }
    }
    let listings = case.listings.iter().filter(|listing| !listing.content.trim().is_empty());
    keys.extend(listings.map(|listing| Key::checked(reference, stage, 0, &listing.content)));
    // A name can be a key too, though it does not say which error there is.
    if case.is_named_invalid() && reference.owner.is_none() && keys.iter().all(Key::is_agreed) {
        let dispute = "its name says that it is invalid, but the reference accepts it".to_owned();
        keys.push(Key {
            kind: KeyKind::Errors,
            text: "",
            status: None,
            trial: 0,
            dispute: Some(dispute),
        });
    }
    keys
}

impl<'a> Key<'a> {
    fn checked(reference: &Reference, stage: Stages, trial: usize, text: &'a str) -> Self {
        let compared = |mut key: Key<'a>| {
            key.dispute = key.compare(reference, stage);
            key
        };
        let taken_for = |kind| {
            let whole = compared(Key { kind, text, status: None, trial, dispute: None });
            let (text, last) = text.trim_end().rsplit_once('\n').unwrap_or(("", text));
            let has_status =
                kind == KeyKind::Output && reference.case.dialect.has(Feature::ExitStatus);
            match last.trim().parse() {
                Ok(status) if has_status && !whole.is_agreed() => {
                    compared(Key { text, status: Some(status), ..whole })
                }
                _ => whole,
            }
        };
        let key = taken_for(KeyKind::of(text));
        // A program may print what looks like a listing.
        let prints_the_like = || {
            reference.run(trial).is_some_and(|run| KeyKind::of(&run.execution.output) == key.kind)
        };
        if !key.is_agreed() && prints_the_like() { taken_for(KeyKind::Output) } else { key }
    }

    pub fn is_agreed(&self) -> bool {
        self.dispute.is_none()
    }

    /// Whether the right answer of this stage depends on who is right.
    pub fn bears_on(&self, rules: &Rules, reference: &Reference) -> bool {
        let (stage, is_course) = (rules.stage.last(), rules.convention == Convention::Course);
        let is_rejected_by = |last: Stage| reference.owner_up_to(last.min(stage)).is_some();
        match self.kind {
            KeyKind::Tokens | KeyKind::Pairs => stage == Stage::Lex || is_rejected_by(Stage::Lex),
            KeyKind::Components => stage == Stage::Parse || is_rejected_by(Stage::Parse),
            KeyKind::Symbols => stage == Stage::Sema || is_rejected_by(Stage::Sema),
            KeyKind::Errors
                if is_course
                    && (stage == Stage::Sema
                        || course::lists_errors_everywhere(reference.case.dialect)) =>
            {
                true
            }
            KeyKind::Errors => reference.owner.is_none() || rules.options.error_lines,
            // In the course it may also be a listing in a form that we do not know.
            KeyKind::Output => is_course || stage >= Stage::Ir || is_rejected_by(Stage::Sema),
        }
    }

    fn compare(&self, reference: &Reference, stage: Stages) -> Option<String> {
        let rejection = |last: Stage| {
            let error = reference.first_error(reference.owner_up_to(last)?);
            Some(format!(
                "it has a key, but the reference rejects line {}: {}",
                error.span().line,
                error.message
            ))
        };
        let (tokens, dialect) = (&reference.front.tokens, reference.case.dialect);
        match self.kind {
            KeyKind::Tokens => {
                rejection(Stage::Lex).or_else(|| self.against(&listing::buaa_in(dialect, tokens)))
            }
            KeyKind::Pairs => {
                rejection(Stage::Lex).or_else(|| self.against(&listing::pairs(tokens)))
            }
            KeyKind::Components => {
                rejection(Stage::Parse).or_else(|| self.against(&reference.components()))
            }
            KeyKind::Symbols => {
                rejection(Stage::Sema).or_else(|| self.against(&reference.symbols()))
            }
            // A key for an early assignment has only the errors that its stages find.
            KeyKind::Errors => {
                let early = self.against(&render_buaa(&reference.errors_up_to(stage.last())));
                early.and(self.against(&render_buaa(&reference.errors())))
            }
            // This may be an empty list of errors.
            KeyKind::Output if self.text.trim().is_empty() && !stage.writes_code() => {
                rejection(Stage::Sema)
            }
            KeyKind::Output => rejection(Stage::Sema).or_else(|| {
                let execution = &reference.run(self.trial)?.execution;
                match &execution.ending {
                    Ok(status) => self.against(&execution.output).or_else(|| {
                        let own = self.status.filter(|own| own != status)?;
                        Some(format!("the key has the status {own}, and the reference {status}"))
                    }),
                    Err(stop) => {
                        Some(format!("it has a key, but with the reference, {}", stop.message))
                    }
                }
            }),
        }
    }

    fn against(&self, answer: &str) -> Option<String> {
        let difference = compare::lines(answer, self.text)?;
        let [reference, key] = difference.quoted().map(|line| line.unwrap_or("nothing".to_owned()));
        Some(format!(
            "on line {} the key has {key}, and the reference {reference}",
            difference.line
        ))
    }
}
