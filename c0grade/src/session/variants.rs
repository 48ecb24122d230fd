//! Grades a class in which each student has drawn a language of their own.

use std::io;

use c0core::Dialect;
use c0core::cli::Choices;

use super::{Plan, grade};
use crate::intake::Submission;
use crate::journal::{Journal, digest};
use crate::results::Results;
use crate::suite::Suite;

/// One session for each language that has been drawn, on the suite that `suite_for` gives.
pub fn grade_variants(
    plan: &Plan,
    choices: &Choices,
    suite_for: &dyn Fn(Dialect) -> io::Result<Suite>,
    journal: Option<&Journal>,
) -> io::Result<Results> {
    let draw = |submission: &Submission| {
        let id = submission.student.as_ref().map(|it| &it.id).filter(|id| !id.is_empty());
        choices.draw(id.unwrap_or(&submission.name)).map_err(io::Error::other)
    };
    let drawn: Vec<Dialect> = plan.submissions.iter().map(draw).collect::<io::Result<_>>()?;
    // A class is shared out here. A single submission is shared out by case, in its session.
    let (class_shard, shard) =
        if plan.class.is_some() { (plan.shard, None) } else { (None, plan.shard) };
    let mut whole: Option<Results> = None;
    for (first, &variant) in drawn.iter().enumerate().filter(|&(at, it)| !drawn[..at].contains(it))
    {
        let is_due =
            |&at: &usize| drawn[at] == variant && class_shard.is_none_or(|it| it.holds(at));
        let (members, others): (Vec<_>, Vec<_>) = (0..drawn.len()).partition(is_due);
        if members.is_empty() && first > 0 {
            continue;
        }
        let mut part = Plan { suite: suite_for(variant)?, shard, ..plan.clone() };
        part.submissions = members.into_iter().map(|at| plan.submissions[at].clone()).collect();
        part.denied.extend(others.into_iter().map(|at| plan.submissions[at].home.clone()));
        let in_variant = |why: &dyn std::fmt::Display| {
            io::Error::other(format!("for {}: {why}", plan.submissions[first].name))
        };
        part.rules
            .iter()
            .try_for_each(|rules| rules.check(&part.suite.cases))
            .map_err(|why| in_variant(&why))?;
        let mut results = grade(&part, journal).map_err(|why| in_variant(&why))?;
        results.submissions.iter_mut().for_each(|it| it.language = Some(variant.flags().join(" ")));
        match &mut whole {
            Some(whole) => {
                results.notes.retain(|note| !whole.notes.contains(note));
                whole.notes.extend(results.notes);
                whole.submissions.extend(results.submissions);
            }
            None => whole = Some(results),
        }
    }
    let mut whole = whole.expect("there is a submission");
    whole.submissions.sort_by(|left, right| left.name.cmp(&right.name));
    let fingerprint = format!("{:016x}", digest((plan.identity(), drawn)));
    Ok(Results { suite: plan.suite.title.clone(), fingerprint, shard: plan.shard, ..whole })
}
