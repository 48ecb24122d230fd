//! The test cases that Beihang publishes: how their files are named, and how they are scored.

use serde_json::Value;

use super::TrialFiles;
use crate::compare::LineDifference;

pub const CONFIG_FILE: &str = "config.json";
/// The program, in a folder that holds one case.
pub const PROGRAM_FILE: &str = "testfile.txt";
pub const LISTING_FILES: [&str; 3] = ["lexer.txt", "parser.txt", "symbol.txt"];

/// In percent: what the first error of a list earns if the case does not say, and what a false one costs.
const FIRST_ERROR: f64 = 60.0;
const FALSE_ERROR: f64 = 10.0;

/// All figures are in percent.
#[derive(Clone, Debug, PartialEq)]
pub enum ScoreRule {
    /// What each wrong line costs.
    Deduct(f64),
    /// What each expected line earns.
    Accumulate(Vec<f64>),
}

/// The `7` of `testfile7.txt`.
pub fn number(name: &str) -> Option<&str> {
    name.strip_prefix("testfile")?.strip_suffix(".txt").filter(|number| !number.is_empty())
}

/// Whether a folder with these sorted `names` is one case. A bare `testfile.txt` alone is what a
/// student tries things out in.
pub fn is_one_case(folder_name: &str, names: &[String]) -> bool {
    let has = |name: &str| names.iter().any(|it| it == name);
    has(PROGRAM_FILE) && (has("ans.txt") || folder_name.starts_with("testcase"))
}

/// Up to 2023, `testfile7.txt` comes with `input7.txt` and `output7.txt`, or `error7.txt`. Later, each
/// case has a folder, with `in.txt` and `ans.txt`.
pub(super) fn trial(file: &str, names: &[String]) -> Option<TrialFiles> {
    let number = if file == PROGRAM_FILE { "" } else { number(file)? };
    let first_of = |kinds: &[&str]| {
        kinds
            .iter()
            .map(|kind| format!("{kind}{number}.txt"))
            .find(|name| names.binary_search(name).is_ok())
    };
    // Beside a student's own `testfile.txt`, an `output.txt` is no key.
    let keys: &[&str] = if number.is_empty() { &["ans"] } else { &["output", "error"] };
    Some(TrialFiles { input: first_of(&["in", "input"]), output: first_of(keys) })
}

impl ScoreRule {
    /// The rule in a case's `config.json`, if it has one.
    pub fn parse(config: &str) -> Result<Option<ScoreRule>, String> {
        let config: Value = serde_json::from_str(config).map_err(|why| why.to_string())?;
        let percents = |key: &str| -> Result<Vec<f64>, String> {
            let text = config[key].as_str().map_or_else(|| config[key].to_string(), str::to_owned);
            let percent =
                |word: &str| word.trim().parse().ok().filter(|it| (0.0..=100.0).contains(it));
            let all: Option<_> = text.trim_matches(['[', ']']).split(',').map(percent).collect();
            all.ok_or_else(|| format!("`{key}` must be in percent, not {text}"))
        };
        Ok(Some(match config["score_rule"].as_str() {
            None => return Ok(None),
            Some("deduct_per_line") => ScoreRule::Deduct(percents("score_per_line")?[0]),
            Some("accumulate_per_line") if config["scores"].is_null() => {
                ScoreRule::Accumulate(Vec::new())
            }
            Some("accumulate_per_line") => ScoreRule::Accumulate(percents("scores")?),
            Some(other) => return Err(format!("there is no `score_rule` named `{other}`")),
        }))
    }

    /// The share, from 0 to 1, that an answer earns in spite of its `difference`.
    pub fn share(&self, expected: &str, found: &str, difference: &LineDifference) -> f64 {
        let [expected, found] = [expected, found]
            .map(|it| it.trim_end().lines().map(str::trim_end).collect::<Vec<_>>());
        let percent = match self {
            ScoreRule::Deduct(each) => {
                let lines = expected.len().max(found.len()) as f64;
                let wrong = (lines * (1.0 - difference.share_right)).round().max(1.0);
                // An answer with no right line has done no work, however short the key is.
                if wrong == lines { 0.0 } else { 100.0 - each * wrong }
            }
            ScoreRule::Accumulate(scores) => {
                let score = |position: usize| match (
                    scores.len() == expected.len(),
                    position,
                    expected.len(),
                ) {
                    (true, ..) => scores[position],
                    (_, _, 1) => 100.0,
                    (_, 0, _) => FIRST_ERROR,
                    (.., count) => (100.0 - FIRST_ERROR) / (count - 1) as f64,
                };
                let right =
                    (0..expected.len()).filter(|&position| found.contains(&expected[position]));
                let surplus = found.len() - right.clone().count().min(found.len());
                right.map(score).sum::<f64>() - FALSE_ERROR * surplus as f64
            }
        };
        (percent / 100.0).clamp(0.0, 1.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn share(config: &str, expected: &str, found: &str) -> f64 {
        let rule = ScoreRule::parse(config).unwrap().unwrap();
        rule.share(expected, found, &crate::compare::lines(expected, found).unwrap())
    }

    #[test]
    fn each_wrong_line_costs_its_share() {
        let rule = r#"{"type": "dump", "score_rule": "deduct_per_line", "score_per_line": "10"}"#;
        let shares =
            ["a\nx\nc\nd", "b\nc\nd", "a\nx\ny\nd\ne", ""].map(|it| share(rule, "a\nb\nc\nd", it));
        assert_eq!(shares, [0.9, 0.9, 0.7, 0.0]);
    }

    #[test]
    fn each_error_earns_its_share_and_a_false_one_costs() {
        let (key, rule) =
            ("1 a\n5 c\n9 i", r#"{"score_rule": "accumulate_per_line", "scores": "50,30,20"}"#);
        assert_eq!(
            ["1 a", "5 c\n9 i", "1 a\n4 c\n9 i", "2 a"].map(|it| share(rule, key, it)),
            [0.5, 0.5, 0.6, 0.0]
        );
        assert_eq!(share(r#"{"score_rule": "accumulate_per_line"}"#, key, "1 a\n9 i"), 0.8);
        assert!(
            ScoreRule::parse(r#"{"score_rule": "deduct_per_line", "score_per_line": "x"}"#)
                .is_err()
        );
    }
}
