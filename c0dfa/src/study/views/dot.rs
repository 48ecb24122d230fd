//! An automaton in Graphviz's language.

use super::Diagram;

impl Diagram {
    pub fn to_dot(&self) -> String {
        let mut text = format!(
            "digraph automaton {{\n  rankdir=LR;\n  label={};\n  node [shape=circle];\n",
            string(&[self.title()])
        );
        for (number, state) in self.states.iter().enumerate() {
            let shape = if state.mark.is_some() { ", shape=doublecircle" } else { "" };
            text += &format!("  {number} [label={}{shape}];\n", string(&self.caption(state)));
            if !state.starts.is_empty() {
                let names = if self.has_many_starts { &state.starts[..] } else { &[] };
                text += &format!(
                    "  start{number} [label={}, shape=none];\n  start{number} -> {number};\n",
                    string(names)
                );
            }
            for (target, label) in state.arrows() {
                text += &format!("  {number} -> {target} [label={}];\n", string(&[label]));
            }
        }
        text + "}\n"
    }
}

/// Lines as one string of DOT.
fn string(lines: &[String]) -> String {
    let escaped: Vec<_> = lines.iter().map(|line| c0core::escape::dot(line)).collect();
    format!("\"{}\"", escaped.join("\\n"))
}
