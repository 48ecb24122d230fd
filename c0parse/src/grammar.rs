//! A dialect's grammar, written out. `grammar.ebnf` has every rule with its optional parts, but for
//! those of the binary operators, which follow from their ranks.

use c0artifacts::ast::{BinaryOp, Rank};
use c0core::{Dialect, Feature};

const RULES: &str = include_str!("grammar.ebnf");
/// Longer rules have each alternative on a line of its own.
const MAX_COLUMNS: usize = 96;

/// The rules that a program of this dialect can use, in EBNF. The first is that of a whole program.
pub fn grammar(dialect: Dialect) -> String {
    let mut ranks: Vec<_> = BinaryOp::all().filter_map(|op| op.rank(dialect.features())).collect();
    let has_groups =
        !dialect.has(Feature::ComparisonValues) && !dialect.has(Feature::FlatConditions);
    ranks.extend((dialect.has(Feature::Logic) && has_groups).then_some(Rank::Not));
    ranks.sort();
    ranks.dedup();
    let from = |loosest: Rank| {
        ranks.iter().find(|&&rank| rank >= loosest).map_or("factor", |&rank| name(rank))
    };
    let operations: Vec<_> =
        ranks.iter().map(|&rank| operation(dialect, rank, from(rank.tighter()))).collect();
    let updaters = BinaryOp::all().filter(|op| op.rank(dialect.features()).is_some());
    let other_types = ["float", "double", "bool"].into_iter().filter(|&ty| dialect.meets(ty));
    let rules = (dialect.select(RULES))
        .replace("@operations", &operations.join("\n"))
        .replace(
            "@value",
            from(if dialect.has(Feature::ComparisonValues) { Rank::Or } else { Rank::BitOr }),
        )
        .replace("@test", from(Rank::Or))
        .replace("@updaters", &one_of(updaters.filter_map(|op| Some(op.update_token()?.name()))))
        .replace("@other-types", &one_of(other_types));
    let used = reachable(&rules);
    let is_used = |line: &&str| line.split_once(" = ").is_none_or(|(name, _)| used.contains(&name));
    let width = used.iter().map(|name| name.len()).max().unwrap_or(0);
    rules.lines().filter(is_used).map(|line| laid_out(line, width, dialect) + "\n").collect()
}

fn name(rank: Rank) -> &'static str {
    match rank {
        Rank::Or => "disjunction",
        Rank::And => "conjunction",
        Rank::Not => "negation",
        Rank::LowBitOr | Rank::BitOr => "bit-or",
        Rank::LowBitXor | Rank::BitXor => "bit-xor",
        Rank::LowBitAnd | Rank::BitAnd => "bit-and",
        Rank::Equality => "equality",
        Rank::Comparison => "comparison",
        Rank::Shift => "shift",
        Rank::Sum => "sum",
        _ => "term",
    }
}

/// The rule of one rank, whose operands are `next`.
fn operation(dialect: Dialect, rank: Rank, next: &str) -> String {
    let operators = BinaryOp::all().filter(|op| op.rank(dialect.features()) == Some(rank));
    let operators = one_of(operators.map(BinaryOp::symbol));
    let more = if operators.contains(" | ") {
        format!("({operators}) {next}")
    } else {
        format!("{operators} {next}")
    };
    let body = match rank {
        Rank::Not => {
            dialect.select(&format!(r#"{next} | "(" condition ")"«loose-not:  | "!" negation»"#))
        }
        Rank::Sum if dialect.has(Feature::LeadingSign) => {
            format!(r#"["+" | "-"] {next} {{{more}}}"#)
        }
        _ if rank.chains(dialect.features()) => format!("{next} {{{more}}}"),
        _ if dialect.has(Feature::BareCondition) => format!("{next} [{more}]"),
        _ => format!("{next} {more}"),
    };
    format!("{} = {}", name(rank), body.trim_end())
}

fn one_of(tokens: impl Iterator<Item = &'static str>) -> String {
    tokens.map(|token| format!("\"{token}\"")).collect::<Vec<_>>().join(" | ")
}

/// The names of the rules that the first one leads to.
fn reachable(rules: &str) -> Vec<&str> {
    let (mut names, mut done) = (vec!["program"], 0);
    while let Some(&name) = names.get(done) {
        let body = rules
            .lines()
            .find_map(|line| line.strip_prefix(name)?.strip_prefix(" = "))
            .expect(name);
        let words = body
            .split('"')
            .step_by(2)
            .flat_map(|it| it.split(|it: char| !it.is_ascii_lowercase() && it != '-'));
        for word in words.filter(|word| !word.is_empty()) {
            names.extend((!names.contains(&word)).then_some(word));
        }
        done += 1;
    }
    names
}

/// A rule in the dialect's spellings, with its `=` in the column after `width`.
fn laid_out(rule: &str, width: usize, dialect: Dialect) -> String {
    let Some((name, body)) = rule.split_once(" = ") else { return String::new() };
    let (mut text, mut depth) = (format!("{name:width$} = "), 0);
    for (position, part) in body.split('"').enumerate() {
        if position % 2 == 1 {
            text += &format!("\"{}\"", dialect.spelling(part));
            continue;
        }
        for character in part.chars() {
            depth += i32::from("([{".contains(character)) - i32::from(")]}".contains(character));
            if character == '|' && depth == 0 && width + body.len() > MAX_COLUMNS {
                text = format!("{}\n{:width$} ", text.trim_end(), "");
            }
            text.push(character);
        }
    }
    text
}
