//! Judges rejections: those that a stage owes, and those that it should not have made.

use c0core::Span;

use super::{Failed, Sitting, failed};
use crate::exam::Rejection;
use crate::results::{Judgement, Verdict};
use crate::sandbox::Run;

impl Sitting<'_> {
    /// The failure of a stage that has rejected what it must accept, on the line that it names.
    pub(super) fn wrong_rejection(&self, run: &Run) -> Failed {
        let place = named_line(&run.stderr).map_or(Span::UNKNOWN, Span::on_line);
        failed(
            Verdict::WronglyRejected,
            "it exits with status 1, but there is nothing here for it to reject",
            self.excerpt(place),
        )
    }

    pub(super) fn judge_rejection(
        &self,
        rejected: bool,
        run: &Run,
        error: &Rejection,
    ) -> Result<Judgement, Failed> {
        let named = || {
            named_line(&run.stderr).or_else(|| named_line(&String::from_utf8_lossy(&run.output)))
        };
        let complaint = match rejected {
            false => "it accepts this program, but must reject it with status 1".to_owned(),
            true if !self.rules.options.error_lines => return Ok(Judgement::new(Verdict::Passed)),
            true => match named() {
                Some(line) if error.lines.contains(&line) => {
                    return Ok(Judgement::new(Verdict::Passed));
                }
                Some(line) => {
                    format!("it names line {line}, but the error is on line {}", error.span.line)
                }
                None => format!(
                    "it must name the line of the error, as in `line {}: ...`",
                    error.span.line
                ),
            },
        };
        Err(failed(
            Verdict::WrongAnswer,
            format!("{complaint}: {}", error.message),
            self.excerpt(error.span),
        ))
    }
}

/// The line that the first error in a stage's messages names: `FILE:7`, or else `7` at the start of
/// a message, or else `line 7`.
fn named_line(messages: &str) -> Option<u32> {
    let messages = messages.to_lowercase();
    // Warnings may come first.
    let start = messages
        .find("error")
        .filter(|&at| messages[..at].contains("warning"))
        .map_or(0, |at| messages[..at].rfind('\n').unwrap_or(0));
    let text = &messages[start..];
    let number_at = |offset: usize| {
        text[offset..].split(|character: char| !character.is_ascii_digit()).next()?.parse().ok()
    };
    let after_file = || {
        text.match_indices(':')
            .filter(|&(at, _)| is_file_name(&text[..at]))
            .find_map(|(at, _)| number_at(at + 1))
    };
    let at_start = || number_at(text.len() - text.trim_start().len());
    let after_word = || {
        ["line", "第", "行"].iter().flat_map(|word| text.match_indices(word)).find_map(
            |(at, word)| {
                number_at(
                    text.len()
                        - text[at + word.len()..].trim_start_matches([' ', ':', '=', '#']).len(),
                )
            },
        )
    };
    after_file().or_else(at_start).or_else(after_word)
}

/// Whether the text ends in a word that is more than a number, as `a.c0` is and the `7` of `7:12` is not.
fn is_file_name(before_colon: &str) -> bool {
    before_colon
        .trim_end_matches(|character: char| character.is_ascii_digit())
        .ends_with(|last: char| last.is_alphabetic() || last == '>')
}

#[cfg(test)]
mod tests {
    use super::named_line;

    #[test]
    fn finds_the_line_in_the_usual_styles() {
        let messages = [
            "error[E0302]: `a` was declared on line 2\n --> program.c0:7:5",
            "warning: mixed types\n --> <stdin>:3:1\nerror: no `x`\n --> <stdin>:7:1",
            "7:12: error: unexpected `2`",
            "Syntax error at Line 7:12",
            "第7行：缺少分号",
            "7 k",
        ];
        assert_eq!(messages.map(named_line), [Some(7); 6]);
        assert_eq!(named_line("error: 2 arguments"), None);
    }
}
