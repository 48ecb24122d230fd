//! An automaton as JSON, with a state on each line.

use serde::Serialize;
use serde_json::json;

use super::{Diagram, Stage, State};

#[derive(Serialize)]
struct JsonState<'a> {
    name: &'a str,
    mark: Option<&'a str>,
    starts: &'a [String],
    #[serde(skip_serializing_if = "Option::is_none")]
    subset: Option<&'a [usize]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    merges: Option<&'a [usize]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    epsilon: Option<&'a [usize]>,
    moves: Vec<JsonMove>,
}

#[derive(Serialize)]
struct JsonMove {
    on: String,
    /// The first and last byte of each run.
    bytes: Vec<[u8; 2]>,
    to: usize,
}

impl Diagram {
    pub fn to_json(&self) -> String {
        let line = |state| {
            serde_json::to_string(&self.json_state(state))
                .expect("a state holds only strings and numbers")
        };
        let states: Vec<String> = self.by_bytes.iter().map(line).collect();
        format!("{{\"stage\":{},\"states\":[\n  {}\n]}}\n", json!(self.stage), states.join(",\n  "))
    }

    fn json_state<'a>(&self, state: &'a State) -> JsonState<'a> {
        let origins = self.has_origins.then_some(&state.origins[..]);
        JsonState {
            name: &state.name,
            mark: state.mark.as_deref(),
            starts: &state.starts,
            subset: origins.filter(|_| self.stage == Stage::Dfa),
            merges: origins.filter(|_| self.stage == Stage::Minimal),
            epsilon: (self.stage == Stage::Nfa).then_some(&state.empty_edges),
            moves: state
                .edges
                .iter()
                .map(|edge| JsonMove {
                    on: edge.on.to_string(),
                    bytes: edge.on.runs(),
                    to: edge.to,
                })
                .collect(),
        }
    }
}
