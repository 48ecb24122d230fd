//! Shows a character of several bytes, such as `∧`, as one move.
//!
//! The automata read bytes. A state that is only part of the way through such characters is left
//! out, and the others are numbered without it.

use super::State;

/// A state with moves on more bytes than this stands for a class of bytes, not for some characters.
const MAX_SPELT_BYTES: usize = 32;

/// For each state, its number among those that are shown.
pub(super) fn numbers(states: &[State]) -> Vec<Option<usize>> {
    let is_spelt = |on: crate::ByteSet| {
        on.count() <= MAX_SPELT_BYTES && on.bytes().all(|byte| !byte.is_ascii())
    };
    let looks_inner = |state: &State| {
        let continues = |byte: u8| byte & 0xc0 == 0x80;
        state.mark.is_none()
            && state.starts.is_empty()
            && state.empty_edges.is_empty()
            && !state.edges.is_empty()
            && state.edges.iter().all(|edge| is_spelt(edge.on) && edge.on.bytes().all(continues))
    };
    let mut is_inner: Vec<bool> = states.iter().map(looks_inner).collect();
    // A state stays if some way into it is no part of a whole character.
    loop {
        let mut kept = Vec::new();
        for state in states.iter().zip(&is_inner).filter(|it| !it.1).map(|it| it.0) {
            kept.extend(state.empty_edges.iter().filter(|&&to| is_inner[to]));
            let is_broken = |edge: &&crate::automata::Edge| {
                is_inner[edge.to]
                    && (!is_spelt(edge.on)
                        || spell(states, &|it| is_inner[it], edge, &[]).is_none())
            };
            kept.extend(state.edges.iter().filter(is_broken).map(|edge| edge.to));
        }
        if kept.is_empty() {
            break;
        }
        kept.into_iter().for_each(|state| is_inner[state] = false);
    }
    let mut next = 0..;
    is_inner.into_iter().map(|is_inner| if is_inner { None } else { next.next() }).collect()
}

/// The characters that start with `before` and go on over `edge`, each with the state that it leads to.
fn spell(
    states: &[State],
    is_inner: &dyn Fn(usize) -> bool,
    edge: &crate::automata::Edge,
    before: &[u8],
) -> Option<Vec<(char, usize)>> {
    let mut found = Vec::new();
    for bytes in edge.on.bytes().map(|byte| [before, &[byte]].concat()) {
        match (str::from_utf8(&bytes), is_inner(edge.to)) {
            (Ok(text), false) => found.push((text.chars().next()?, edge.to)),
            (Err(error), true) if error.error_len().is_none() => {
                for next in &states[edge.to].edges {
                    found.extend(spell(states, is_inner, next, &bytes)?);
                }
            }
            _ => return None,
        }
    }
    Some(found)
}

/// `origins` are the [`numbers`] of the step before. Names that are not numbers stay.
pub(super) fn joined(states: &[State], origins: &[Option<usize>], is_numbered: bool) -> Vec<State> {
    let numbers = numbers(states);
    let number = |state: usize| numbers[state].expect("it is shown");
    let shown = |(position, state): (usize, &State)| {
        let (wide, narrow): (Vec<_>, Vec<_>) =
            state.edges.iter().partition(|edge| numbers[edge.to].is_none());
        let characters = wide.into_iter().flat_map(|edge| {
            spell(states, &|it| numbers[it].is_none(), edge, &[]).unwrap_or_default()
        });
        State {
            name: if is_numbered { number(position).to_string() } else { state.name.clone() },
            mark: state.mark.clone(),
            starts: state.starts.clone(),
            origins: state.origins.iter().filter_map(|&it| origins[it]).collect(),
            edges: narrow
                .into_iter()
                .map(|edge| crate::automata::Edge { on: edge.on, to: number(edge.to) })
                .collect(),
            empty_edges: state.empty_edges.iter().map(|&to| number(to)).collect(),
            characters: characters.map(|(character, to)| (character, number(to))).collect(),
        }
    };
    states.iter().enumerate().filter(|it| numbers[it.0].is_some()).map(shown).collect()
}
