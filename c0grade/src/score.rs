//! Turns verdicts into points.
//!
//! Scores depend on nothing but the verdicts in the results, so the merged parts of a sharded run
//! score exactly as the whole would have.

use crate::results::{CaseResult, Results, StageResult, Verdict};
use crate::suite::{Credit, Group};

pub fn score(results: &mut Results) {
    for submission in &mut results.submissions {
        for stage in &mut submission.stages {
            withhold_unearned(stage);
            award_points(stage, &results.groups, results.max_score);
        }
        let total: f64 = submission.stages.iter().map(|stage| stage.score).sum();
        submission.score = tidy(total / submission.stages.len().max(1) as f64);
        let is_at_fault = |stage: &&StageResult| {
            stage.cases.iter().any(|case| case.judgement.verdict.blames_stage())
        };
        submission.first_stage_at_fault =
            submission.stages.iter().find(is_at_fault).map(|stage| stage.stage.clone());
    }
}

/// `false` rejects every invalid program, and `cat` is an optimiser that breaks nothing. Such
/// answers count only from a stage that shows, on other cases, that it does its job.
fn withhold_unearned(stage: &mut StageResult) {
    let count = |verdict| {
        stage
            .cases
            .iter()
            .filter(|case| !case.judgement.guessable && case.judgement.verdict == verdict)
            .count()
    };
    let needing_work = stage.cases.iter().filter(|case| !case.judgement.guessable).count();
    let reason = match stage.stage.as_str() {
        _ if 2 * count(Verdict::WronglyRejected) > needing_work => {
            Some("rejections earn nothing while the stage rejects most valid programs too")
        }
        _ if count(Verdict::Passed) > 0 => None,
        "opt" => Some("an optimiser earns nothing until it makes some program cheaper"),
        _ => Some(
            "rejections and empty answers earn nothing until the stage gets some other case right",
        ),
    };
    stage.unearned = None;
    for judgement in stage.cases.iter_mut().map(|case| &mut case.judgement) {
        if judgement.guessable && matches!(judgement.verdict, Verdict::Passed | Verdict::Unearned) {
            judgement.verdict = if reason.is_some() { Verdict::Unearned } else { Verdict::Passed };
            stage.unearned = reason.map(str::to_owned);
        }
    }
}

/// A group's weight is spread evenly over its cases, leaving out those where the grader is at fault.
fn award_points(stage: &mut StageResult, groups: &[Group], max_score: f64) {
    let mut members: Vec<Vec<&mut CaseResult>> = groups.iter().map(|_| Vec::new()).collect();
    for case in &mut stage.cases {
        (case.points, case.max_points) = (0.0, 0.0);
        if let Some(group) = case
            .group
            .and_then(|group| members.get_mut(group))
            .filter(|_| case.judgement.verdict != Verdict::GraderFault)
        {
            group.push(case);
        }
    }
    let weight = |group: &Group, size: usize| {
        if size == 0 { 0.0 } else { group.weight.unwrap_or(size as f64) }
    };
    let total_weight: f64 =
        groups.iter().zip(&members).map(|(group, cases)| weight(group, cases.len())).sum();
    for (group, cases) in groups.iter().zip(members).filter(|_| total_weight > 0.0) {
        let each = max_score * weight(group, cases.len()) / total_weight / cases.len() as f64;
        let all_passed = cases.iter().all(|case| case.passed());
        for case in cases {
            let right = match group.credit {
                Credit::All => f64::from(all_passed),
                Credit::Partial if case.judgement.verdict == Verdict::WrongAnswer => {
                    case.judgement.share_right
                }
                Credit::Cases | Credit::Partial => f64::from(case.passed()),
            };
            // A right rejection has no code to be slow.
            let speed = case
                .judgement
                .speed
                .map_or(f64::from(case.passed() && !case.judgement.is_unranked), |speed| {
                    speed.credit
                });
            (case.points, case.max_points) =
                (each * right * (1.0 - stage.speed_share * (1.0 - speed)), each);
        }
    }
    stage.score = tidy(stage.cases.iter().map(|case| case.points).sum());
}

/// Drops the error that adding fractions leaves, so that full marks are exactly full.
fn tidy(score: f64) -> f64 {
    (score * 1e6).round() / 1e6 + 0.0
}

#[cfg(test)]
mod tests {
    use Verdict::*;

    use super::*;
    use crate::results::{Judgement, Speed};

    fn score_of(groups: &[Group], speed_share: f64, cases: Vec<(usize, Judgement)>) -> f64 {
        let case = |(group, judgement)| CaseResult {
            number: 0,
            name: String::new(),
            group: Some(group),
            points: 0.0,
            max_points: 0.0,
            judgement,
        };
        let cases = cases.into_iter().map(case).collect();
        let mut stage = StageResult {
            stage: "ir".into(),
            command: String::new(),
            score: 0.0,
            speed_share,
            has_cost: true,
            unearned: None,
            cases,
        };
        withhold_unearned(&mut stage);
        award_points(&mut stage, groups, 100.0);
        stage.score
    }

    fn plain(verdicts: &[Verdict], right_rejections: usize) -> f64 {
        let rejections =
            vec![Judgement { guessable: true, ..Judgement::new(Passed) }; right_rejections];
        let cases = verdicts.iter().map(|&verdict| Judgement::new(verdict)).chain(rejections);
        score_of(&[Group::named("all")], 0.0, cases.map(|case| (0, case)).collect())
    }

    #[test]
    fn rejections_count_only_beside_real_work() {
        assert_eq!(plain(&[WronglyRejected, WronglyRejected], 2), 0.0);
        assert_eq!(plain(&[Crash, MalformedArtifact], 2), 0.0);
        assert_eq!(plain(&[Passed, WronglyRejected, WronglyRejected], 1), 25.0);
        assert_eq!(plain(&[Passed, WronglyRejected], 2), 75.0);
    }

    #[test]
    fn the_graders_fault_costs_nothing() {
        assert_eq!(plain(&[Passed, Passed, Passed, GraderFault], 4), 100.0);
        assert_eq!(plain(&[GraderFault], 0), 0.0);
    }

    #[test]
    fn groups_have_weights_and_kinds_of_credit() {
        let group = |weight, credit| Group { weight: Some(weight), credit, ..Group::default() };
        let groups = [
            group(2.0, Credit::All),
            group(4.0, Credit::Cases),
            group(4.0, Credit::Partial),
            group(90.0, Credit::Cases),
        ];
        let half_right = Judgement { share_right: 0.5, ..Judgement::new(WrongAnswer) };
        let cases =
            (0..3).flat_map(|group| [(group, Judgement::new(Passed)), (group, half_right.clone())]);
        assert_eq!(score_of(&groups, 0.0, cases.collect()), 0.0 + 20.0 + 30.0);
    }

    #[test]
    fn speed_has_its_share() {
        let slow =
            Judgement { speed: Some(Speed { ratio: 4.0, credit: 0.25 }), ..Judgement::new(Passed) };
        assert_eq!(score_of(&[Group::default()], 0.4, vec![(0, slow)]), 70.0);
    }
}
