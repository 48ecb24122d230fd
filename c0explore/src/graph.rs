//! A function's control-flow graph, laid out from the top down: the layout's columns are its layers.

use c0artifacts::quads::{Function, basic_blocks};
use c0core::layout::{Arrow, Place, Size, Style, lay_out};
use serde::Serialize;

use crate::row::Row;

/// The page takes loops round by the left. Few sweeps, since every pass may give a new graph.
const STYLE: Style = Style { has_labels: false, routes_back_arrows: false, sweeps: 6 };
/// In pixels, as `graph.js` draws a block.
const CHARACTER_WIDTH: f64 = 7.25;
const PADDING: f64 = 6.0;
const MAX_CHARACTERS: usize = 34;

#[derive(Default, Serialize)]
pub struct Graph {
    blocks: Vec<Block>,
    edges: Vec<Edge>,
}

/// The start and the end of its quadruples, its layer, its middle and its width.
#[derive(Serialize)]
struct Block(usize, usize, usize, i32, f32);

/// Its two blocks, its kind, where it crosses each layer between, and whether it then joins another.
#[derive(Serialize)]
struct Edge(usize, usize, &'static str, Vec<i32>, bool);

impl Graph {
    /// `rows` has one for each quadruple.
    pub fn of(function: &Function, rows: &[&Row]) -> Graph {
        let blocks = basic_blocks(function);
        let (mut sizes, mut arrows, mut kinds) = (Vec::new(), Vec::new(), Vec::new());
        for (from, block) in blocks.iter().enumerate() {
            let lengths = rows[block.quads.clone()].iter().map(|row| row.text.chars().count());
            let characters = lengths.max().unwrap_or(0).min(MAX_CHARACTERS);
            let half = characters as f64 * CHARACTER_WIDTH / 2.0 + PADDING;
            sizes.push(Size { above: half, below: half, ..Size::default() });
            let jumps = block.jumps_to.iter().map(|&to| (to, "jumps"));
            for (to, kind) in block.falls_into.map(|to| (to, "falls")).into_iter().chain(jumps) {
                arrows.push(Arrow { from, to, label: Size::default() });
                kinds.push(kind);
            }
        }
        let layout = lay_out(&sizes, &arrows, &[], STYLE);
        let middle = |place: &Place| place.y.round() as i32;
        let blocks = blocks.iter().zip(&layout.nodes).zip(sizes).map(|((block, place), size)| {
            let width = (size.above + size.below) as f32;
            Block(block.quads.start, block.quads.end, place.column, middle(place), width)
        });
        let edges = arrows.iter().zip(kinds).zip(&layout.routes).map(|((arrow, kind), route)| {
            Edge(arrow.from, arrow.to, kind, route.places.iter().map(middle).collect(), route.joins)
        });
        Graph { blocks: blocks.collect(), edges: edges.collect() }
    }
}
