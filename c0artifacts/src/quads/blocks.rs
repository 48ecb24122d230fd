//! The control-flow graph of a function's quadruples, for people to look at.

use std::fmt::Write;
use std::ops::Range;

use c0core::escape;

use crate::quads::listing::Listing;
use crate::quads::{Function, Op, Program};

/// Quadruples that always run together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BasicBlock {
    /// Their positions in the function.
    pub quads: Range<usize>,
    /// The blocks that it may jump to.
    pub jumps_to: Vec<usize>,
    /// The next block, if control may run on into it.
    pub falls_into: Option<usize>,
}

pub fn basic_blocks(function: &Function) -> Vec<BasicBlock> {
    let quads = &function.quads;
    let starts_block = |&position: &usize| match (
        position.checked_sub(1).map(|before| quads[before].op),
        quads[position].op,
    ) {
        (None, _) => true,
        (Some(Op::Label), _) | (_, Op::Entry) => false,
        (Some(before), op) => op == Op::Label || before.ends_flow() || before.is_conditional_jump(),
    };
    let starts: Vec<_> = (0..quads.len()).filter(starts_block).collect();
    let labels = function.label_positions();
    let block_at = |position| starts.partition_point(|&start| start <= position) - 1;
    let block = |(index, &start): (usize, &usize)| {
        let end = starts.get(index + 1).copied().unwrap_or(quads.len());
        let targets = quads[start..end]
            .iter()
            .filter(|quad| quad.op != Op::Label)
            .filter_map(|quad| quad.label());
        let mut jumps_to: Vec<_> = targets.map(|label| block_at(labels[label.index()])).collect();
        jumps_to.sort_unstable();
        jumps_to.dedup();
        BasicBlock {
            quads: start..end,
            jumps_to,
            falls_into: (end < quads.len() && !quads[end - 1].op.ends_flow()).then_some(index + 1),
        }
    };
    starts.iter().enumerate().map(block).collect()
}

/// Every function's graph, for Graphviz. A jump is a solid edge, and running on a dashed one.
pub fn to_dot(program: &Program) -> String {
    let mut dot = String::new();
    write_dot(program, &mut dot).expect("a string accepts any text");
    dot
}

fn write_dot(program: &Program, dot: &mut String) -> std::fmt::Result {
    writeln!(dot, "digraph quadruples {{\n  node [shape=box, fontname=monospace];")?;
    for (id, (function, listed)) in
        program.functions.iter().zip(Listing::of(program).functions).enumerate()
    {
        writeln!(
            dot,
            "  subgraph cluster_{id} {{\n    label=\"{}\";",
            escape::dot(&listed.to_string())
        )?;
        for (index, block) in basic_blocks(function).into_iter().enumerate() {
            let text: String = listed.quads[block.quads]
                .iter()
                .map(|quad| escape::dot(&quad.to_string()) + "\\l")
                .collect();
            writeln!(dot, "    f{id}_b{index} [label=\"{text}\"];")?;
            for target in block.jumps_to {
                writeln!(dot, "    f{id}_b{index} -> f{id}_b{target};")?;
            }
            if let Some(next) = block.falls_into {
                writeln!(dot, "    f{id}_b{index} -> f{id}_b{next} [style=dashed];")?;
            }
        }
        writeln!(dot, "  }}")?;
    }
    writeln!(dot, "}}")
}
