//! Spares a run the full wait on every case for a stage that never finishes.
//!
//! A few time-outs alone prove nothing, since those cases may just be the hard ones. So the stage is
//! then tried on a one-line program, and given up only if it cannot finish that either.

use std::io;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use crate::exam::Question;
use crate::judge::Sitting;
use crate::results::{Judgement, Verdict};
use crate::sandbox::Sandbox;
use crate::suite;

const TIMEOUTS_BEFORE_DOUBT: usize = 3;

/// How one stage of one submission has done against the clock so far.
#[derive(Default)]
pub struct Patience {
    timeouts: AtomicUsize,
    has_finished: AtomicBool,
    /// The judgement on the one-line program, if that has run out of time too.
    hopeless: OnceLock<Option<Judgement>>,
}

impl Patience {
    pub fn judge(&self, sandbox: &mut Sandbox, sitting: &Sitting) -> io::Result<Judgement> {
        let in_doubt = self.timeouts.load(Ordering::Relaxed) >= TIMEOUTS_BEFORE_DOUBT
            && !self.has_finished.load(Ordering::Relaxed);
        if in_doubt
            && let Some(judgement) =
                self.hopeless.get_or_init(|| time_out_on_control(sandbox, sitting))
        {
            return Ok(judgement.clone());
        }
        let judgement = sitting.judge(sandbox)?;
        if has_timed_out(sitting, &judgement) {
            self.timeouts.fetch_add(1, Ordering::Relaxed);
        } else {
            self.has_finished.store(true, Ordering::Relaxed);
        }
        Ok(judgement)
    }
}

fn time_out_on_control(sandbox: &mut Sandbox, sitting: &Sitting) -> Option<Judgement> {
    let question =
        Question::prepare(sitting.rules, &suite::control(sitting.question.case.dialect, true))
            .ok()?;
    let judgement = Sitting { question: &question, ..*sitting }.judge(sandbox).ok();
    let mut judgement = judgement.filter(|judgement| has_timed_out(sitting, judgement))?;
    judgement.feedback.as_mut()?.message =
        "not run: the stage has finished no case in time, nor a one-line program".to_owned();
    Some(Judgement { usage: None, ..judgement })
}

/// Code that runs out of steps gets the same verdict, but keeps nobody waiting.
fn has_timed_out(sitting: &Sitting, judgement: &Judgement) -> bool {
    let limit = sitting.rules.limits().time.as_secs_f64();
    judgement.verdict == Verdict::TimeLimit
        && judgement.usage.is_some_and(|usage| usage.seconds >= limit)
}
