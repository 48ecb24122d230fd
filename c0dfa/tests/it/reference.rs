//! The automata and the scanner against the plain definition of a longest match.

use std::collections::{BTreeSet, HashSet};

use c0dfa::automata::{determinize, minimize};
use c0dfa::pattern::Regex;
use c0dfa::spec::Switch;
use c0dfa::{Dfa, Match, Nfa, Scanner, Spec, Tables};
use fastrand::Rng;

/// Where matches of `regex` end if they begin at any of `starts`.
fn ends(regex: &Regex, input: &[u8], starts: BTreeSet<usize>) -> BTreeSet<usize> {
    match regex {
        Regex::Byte(set) => starts
            .iter()
            .filter(|&&at| input.get(at).is_some_and(|&byte| set.contains(byte)))
            .map(|at| at + 1)
            .collect(),
        Regex::Sequence(parts) => {
            parts.iter().fold(starts, |starts, part| ends(part, input, starts))
        }
        Regex::Choice(options) => {
            options.iter().flat_map(|option| ends(option, input, starts.clone())).collect()
        }
        Regex::Repeat { body, min, max } => {
            let mut latest = (0..*min).fold(starts, |starts, _| ends(body, input, starts));
            let mut all = latest.clone();
            for _ in *min..max.unwrap_or(usize::MAX) {
                latest = ends(body, input, latest);
                latest.retain(|&end| all.insert(end));
                if latest.is_empty() {
                    break;
                }
            }
            all
        }
    }
}

fn plain_scan(spec: &Spec, input: &[u8]) -> Vec<Match> {
    let (mut matches, mut start, mut condition) = (Vec::new(), 0, 0);
    while start < input.len() {
        let at_line_start = start == 0 || input[start - 1] == b'\n';
        let (mut longest, mut best) = (start, Match { rule: None, start, end: start + 1 });
        for (index, rule) in spec.rules.iter().enumerate() {
            if !rule.conditions.contains(&condition) || rule.pattern.anchored && !at_line_start {
                continue;
            }
            for end in ends(&rule.pattern.body, input, [start].into())
                .into_iter()
                .rev()
                .filter(|&end| end > start)
            {
                let whole = rule
                    .pattern
                    .context
                    .as_ref()
                    .map_or(Some(end), |context| ends(context, input, [end].into()).pop_last());
                if let Some(whole) = whole.filter(|&whole| whole > longest) {
                    (longest, best) = (whole, Match { rule: Some(index), start, end });
                }
            }
        }
        if let Some(Switch::Begin(next)) = best.rule.map(|rule| spec.rules[rule].switch) {
            condition = next;
        }
        matches.push(best);
        start = best.end;
    }
    matches
}

fn random_regex(random: &mut Rng, depth: usize) -> String {
    let form = if depth == 0 { 0 } else { random.usize(..8) };
    let mut part = || random_regex(random, depth - 1);
    match form {
        1..=3 => part() + &part(),
        4 => format!("({}|{})", part(), part()),
        5..=7 => format!("({}){}", part(), ["*", "*", "+", "?", "{2}", "{1,3}"][random.usize(..6)]),
        _ => ["a", "a", "b", "c", "[ab]", "[^a]", "\\n"][random.usize(..7)].into(),
    }
}

fn random_spec(random: &mut Rng) -> String {
    let mut spec = "%s S\n%%\n".to_owned();
    for number in 0..random.usize(1..6) {
        let prefix = if random.usize(..8) == 0 { ["^", "<S>"][random.usize(..2)] } else { "" };
        let context = if random.usize(..4) == 0 {
            format!("/{}", random_regex(random, 2))
        } else {
            String::new()
        };
        let switch =
            if random.usize(..8) == 0 { ["BEGIN(S)", "BEGIN(0)"][random.usize(..2)] } else { "" };
        spec += &format!("{prefix}{}{context} R{number} {switch}\n", random_regex(random, 3));
    }
    spec
}

#[test]
fn random_specifications_scan_as_defined() {
    for seed in 0..400 {
        let mut random = Rng::with_seed(seed);
        let text = random_spec(&mut random);
        let spec = Spec::read(&text).unwrap();
        // Long runs of one byte make the back-ups that pass checkpoints.
        let run =
            |_| vec![b"aabc\n"[random.usize(..5)]; if random.usize(..12) == 0 { 45 } else { 1 }];
        let input: Vec<u8> = (0..if seed % 20 == 0 { 250 } else { 40 }).flat_map(run).collect();
        let tables = Tables::build(&spec).unwrap();
        assert_eq!(
            Scanner::new(&tables, &input).collect::<Vec<_>>(),
            plain_scan(&spec, &input),
            "seed {seed}:\n{text}"
        );
    }
}

/// Moore's method: tell states apart by their marks and their successors, until nothing changes.
fn distinguishable_states(dfa: &Dfa) -> usize {
    let dead = dfa.state_count();
    let mut blocks: Vec<usize> =
        dfa.marks.iter().chain([&None]).map(|mark| mark.map_or(0, |rule| rule + 1)).collect();
    for _ in 0..dead {
        let signature = |state: usize| -> Vec<usize> {
            let successors = (0..dfa.alphabet.class_count())
                .map(|class| (state < dead).then(|| dfa.on_class(state, class)).flatten());
            successors.chain([Some(state)]).map(|next| blocks[next.unwrap_or(dead)]).collect()
        };
        let signatures: Vec<_> = (0..=dead).map(signature).collect();
        blocks = signatures
            .iter()
            .map(|one| signatures.iter().position(|other| one == other).unwrap())
            .collect();
    }
    let live =
        (0..dead).filter(|state| blocks[*state] != blocks[dead] || dfa.starts.contains(state));
    live.map(|state| blocks[state]).collect::<HashSet<_>>().len()
}

#[test]
fn minimal_automata_are_minimal() {
    for seed in 0..200 {
        let text = random_spec(&mut Rng::with_seed(seed));
        let dfa = determinize(&Nfa::join(&Spec::read(&text).unwrap()).unwrap()).unwrap().dfa;
        assert_eq!(minimize(&dfa).dfa.state_count(), distinguishable_states(&dfa), "{text}");
    }
}

/// A scanner that forgot its back-ups would take 10¹¹ steps on each of these.
#[test]
fn long_back_ups_finish() {
    const LENGTH: usize = 500_000;
    for (spec, last, rule) in [
        ("a A\na*b B", "c", 0),
        ("a A\n(aaa)*b B", "c", 0),
        ("x X\na/a*b A", "b", 1),
        ("x X\n(a|a*c)/a*b A", "b", 1),
    ] {
        let (tables, input) =
            (Tables::build(&Spec::read(spec).unwrap()).unwrap(), "a".repeat(LENGTH) + last);
        assert_eq!(
            Scanner::new(&tables, input.as_bytes())
                .filter(|found| found.rule == Some(rule))
                .count(),
            LENGTH,
            "{spec}"
        );
    }
}
