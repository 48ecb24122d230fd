//! Compares output line by line. Blanks at the end of a line, and empty lines at the end, mean nothing.

use std::collections::HashMap;

#[derive(Debug, PartialEq)]
pub struct LineDifference<'a> {
    /// From 1.
    pub line: usize,
    /// `None` where the text has ended.
    pub expected: Option<&'a str>,
    pub found: Option<&'a str>,
    /// The lines that are right and in order, over those of the longer text.
    pub share_right: f64,
}

pub fn lines<'a>(expected: &'a str, found: &'a str) -> Option<LineDifference<'a>> {
    let split = |text: &'a str| text.trim_end().lines().map(str::trim_end).collect::<Vec<_>>();
    let (expected, found) = (split(expected), split(found));
    let longer = expected.len().max(found.len());
    let index = (0..longer).find(|&index| expected.get(index) != found.get(index))?;
    Some(LineDifference {
        line: index + 1,
        expected: expected.get(index).copied(),
        found: found.get(index).copied(),
        share_right: lines_in_order(&expected, &found) as f64 / longer as f64,
    })
}

/// Counts right lines in linear time: those in their places, or, if that gives more, the longest
/// rising run of matches when the n-th copy of a line is paired with its n-th copy.
fn lines_in_order(expected: &[&str], found: &[&str]) -> usize {
    let mut places: HashMap<&str, Vec<usize>> = HashMap::new();
    for (place, line) in expected.iter().enumerate().rev() {
        places.entry(line).or_default().push(place);
    }
    // `ends[n]` is the lowest place at which a rising run of length n + 1 can end.
    let mut ends: Vec<usize> = Vec::new();
    for place in found.iter().filter_map(|line| places.get_mut(line)?.pop()) {
        let length = ends.partition_point(|&end| end < place);
        match ends.get_mut(length) {
            Some(end) => *end = place,
            None => ends.push(place),
        }
    }
    ends.len().max(expected.iter().zip(found).filter(|(left, right)| left == right).count())
}

impl LineDifference<'_> {
    /// How many characters the two lines have in common at their start.
    pub fn column(&self) -> usize {
        let [expected, found] =
            [self.expected, self.found].map(|line| line.unwrap_or_default().chars());
        expected.zip(found).take_while(|(left, right)| left == right).count()
    }

    /// The expected line and the found one, for a message. Long lines are quoted from just before
    /// the place where they part.
    pub fn quoted(&self) -> [Option<String>; 2] {
        const CONTEXT: usize = 20;
        let common = self.column();
        let skipped = if common > 2 * CONTEXT { common - CONTEXT } else { 0 };
        let quote =
            |text: &str| match super::shorten(&text.chars().skip(skipped).collect::<String>()) {
                shown if shown.is_empty() => "an empty line".to_owned(),
                shown => format!("`{}{shown}`", if skipped > 0 { "..." } else { "" }),
            };
        [self.expected.map(quote), self.found.map(quote)]
    }

    /// Says what is wrong with `subject`, such as "the output".
    pub fn describe(&self, subject: &str) -> String {
        let (line, [expected, found]) = (self.line, self.quoted());
        match (expected, found) {
            (Some(expected), Some(found)) => {
                format!("line {line} of {subject} should be {expected}, but is {found}")
            }
            (Some(expected), None) => {
                format!("{subject} ends too soon: line {line} should be {expected}")
            }
            (None, found) => format!(
                "{subject} should end before line {line}, which is {}",
                found.unwrap_or_default()
            ),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn forgives_only_trailing_blanks() {
        assert_eq!(lines("a\nb\n", "a \r\nb\n\n"), None);
        let said = |expected, found| lines(expected, found).unwrap().describe("it");
        assert_eq!(said("a\nb", "a\n b"), "line 2 of it should be `b`, but is ` b`");
        assert_eq!(said("a\n\nb", "a\nb"), "line 2 of it should be an empty line, but is `b`");
        assert_eq!(said("a\nb", "a"), "it ends too soon: line 2 should be `b`");
        assert_eq!(said("", "a"), "it should end before line 1, which is `a`");
    }

    #[test]
    fn a_missing_line_spoils_only_itself_and_guessing_does_not_pay() {
        let share = |expected, found| lines(expected, found).unwrap().share_right;
        assert_eq!(share("a\nb\nc\nd", "b\nc\nd"), 0.75);
        assert_eq!(share("a\nb", "b\na"), 0.5);
        assert_eq!(share("b", "a\nb\nc\nd"), 0.25);
        assert_eq!(share("a", ""), 0.0);
    }
}
