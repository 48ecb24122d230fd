//! Text with optional parts, for what is written once and must follow every language.
//!
//! `«else: text»` stays only if the language has the feature `else`. In a condition, `a b` needs
//! both, `a|b` either, and `!a` its absence. Parts may nest. A line that loses all its text goes.

use super::{Dialect, Feature};

impl Dialect {
    /// Whether a condition such as `char !mixing scanf|scan` holds.
    ///
    /// # Panics
    /// If it names no feature.
    #[doc(hidden)]
    pub fn meets(self, condition: &str) -> bool {
        let holds = |term: &str| {
            let name = term.trim_start_matches('!');
            self.has(Feature::named(name).expect(name)) == (name == term)
        };
        condition.split_whitespace().all(|choice| choice.split('|').any(holds))
    }

    /// The template, with the parts that are for this language.
    #[doc(hidden)]
    pub fn select(self, template: &str) -> String {
        let (mut text, mut open) = (String::new(), Vec::new());
        for line in template.lines() {
            let (start, was_hidden) = (text.len(), open.contains(&false));
            for (position, part) in line.split('«').enumerate() {
                let mut part = part;
                if position > 0 {
                    let (condition, rest) = part.split_once(':').expect(part);
                    open.push(self.meets(condition));
                    part = rest.strip_prefix(' ').unwrap_or(rest);
                }
                for (position, piece) in part.split('»').enumerate() {
                    open.truncate(open.len() - usize::from(position > 0));
                    text.push_str(if open.contains(&false) { "" } else { piece });
                }
            }
            text.truncate(start + text[start..].trim_end().len());
            if text.len() > start || line.is_empty() && !was_hidden {
                text.push('\n');
            }
        }
        text
    }
}

#[cfg(test)]
mod tests {
    use crate::{Dialect, Lang};

    #[test]
    fn parts_follow_the_features() {
        let template = "a «else: b«!char:  c» d»\n\n«for|while char:\ne\n\nf\n»\n  «do: g»\nh\n";
        assert_eq!(Dialect::new(Lang::Ql).select(template), "a b c d\n\nh\n");
        assert_eq!(Dialect::new(Lang::C0Ext).select(template), "a\n\ne\n\nf\nh\n");
    }
}
