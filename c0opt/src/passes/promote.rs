//! Keeps a place in memory in a variable for the length of a loop.
//!
//! Its address must not change in the loop, and no other access there may reach it. It is loaded
//! before the loop and, if the loop stores to it, stored on the way out. Around a call that may use
//! it, it goes back to memory; the pass weighs that against the accesses that it saves.

use c0artifacts::quads::{Element, Type};
use c0core::rewrite;
use rustc_hash::FxHashMap;

use crate::analysis::{Frequency, Linear, LoopShape, Loops};
use crate::fold::Cursor;
use crate::ssa::{Access, Binary, Block, Body, Cfg, EdgeId, Kind, Value, World, variables};

/// Loops that nest deeper are left to those within them, so that no block is scanned too often.
const MAX_HEIGHT: u32 = 5;
/// About as many as there are registers.
const MAX_CELLS: usize = 20;

/// The accesses of a loop to one address.
struct Cell {
    address: Linear,
    access: Access,
    insts: Vec<Value>,
    is_written: bool,
    /// How often they run.
    weight: f64,
}

/// A loop, and what is in it.
struct Region<'a> {
    world: &'a World,
    frequency: &'a Frequency,
    shape: LoopShape,
    calls: Vec<Value>,
    exits: Vec<EdgeId>,
}

pub fn run(body: &mut Body, world: &World) -> bool {
    let (cfg, loops) = Loops::prepare(body);
    let frequency = Frequency::new(body, &loops);
    let mut changed = false;
    for shape in loops.shapes(&cfg).rev().filter(|shape| loops[shape.id].height <= MAX_HEIGHT) {
        let insts = loops.insts(body, shape.id);
        let cells = cells(body, &frequency, &insts);
        let is_invariant = |cell: &&Cell| {
            cell.address.terms.iter().all(|term| loops.is_invariant(body, shape.id, term.value))
        };
        let mut candidates: Vec<&Cell> = cells.iter().filter(is_invariant).collect();
        if candidates.is_empty() {
            continue;
        }
        let calls = insts.into_iter().filter(|&inst| body[inst].kind.is_call()).collect();
        let mut exits = loops.exits(body, shape.id);
        exits.retain(|&edge| !body.is_dead_end(body[edge].target));
        let region = Region { world, frequency: &frequency, shape, calls, exits };
        let sure = loops.last_sure_block(body, world, &cfg, shape);
        candidates.sort_by(|a, b| b.weight.total_cmp(&a.weight));
        candidates.truncate(MAX_CELLS);
        candidates.retain(|cell| {
            is_valid_early(body, world, &cfg, cell, sure)
                && is_alone(world, cell, &cells)
                && region.pays(body, cell)
        });
        changed |= !candidates.is_empty();
        region.promote(body, &candidates);
    }
    if changed {
        variables::rename(body);
    }
    changed
}

/// Turns a load into a read of `variable`, or a store into an assignment to it.
pub fn use_variable(body: &mut Body, inst: Value, variable: Value) {
    match body[inst].kind {
        Kind::Store(access) => {
            let stored = body[inst].args[1];
            if access.element == Element::Char {
                let mask = body.int(0xff);
                body.rewrite(inst, Kind::Binary(Binary::And), &[stored, mask]);
            } else {
                body.rewrite(inst, Kind::Copy, &[stored]);
            }
            body[inst].ty = body[variable].ty;
            body[inst].variable = Some(variable);
            body.inherit_name(inst, variable);
        }
        _ => body.rewrite(inst, Kind::Copy, &[variable]),
    }
}

fn cells(body: &Body, frequency: &Frequency, insts: &[Value]) -> Vec<Cell> {
    let mut cells: Vec<Cell> = Vec::new();
    let mut positions = FxHashMap::default();
    for &inst in insts {
        let Some(access) = body[inst].kind.access() else { continue };
        let (address, access) = (Linear::address(body, inst), Access { offset: 0, ..access });
        let position = *positions.entry((address.clone(), access)).or_insert(cells.len());
        if position == cells.len() {
            cells.push(Cell { address, access, insts: Vec::new(), is_written: false, weight: 0.0 });
        }
        let cell = &mut cells[position];
        cell.insts.push(inst);
        cell.is_written |= matches!(body[inst].kind, Kind::Store(_));
        cell.weight += frequency.of(body[inst].block);
    }
    cells
}

/// Whether the address may be read before the loop, even if the loop would not have got to it.
fn is_valid_early(body: &Body, world: &World, cfg: &Cfg, cell: &Cell, sure: Option<Block>) -> bool {
    cell.address.is_always_valid(world, cell.access.element)
        || sure.is_some_and(|sure| {
            cell.insts.iter().any(|&inst| cfg.dominates(body[inst].block, sure))
        })
}

fn is_alone(world: &World, cell: &Cell, cells: &[Cell]) -> bool {
    cells.iter().all(|other| {
        std::ptr::eq(cell, other)
            || !(cell.is_written || other.is_written)
            || !world.may_share_object(cell.access, other.access)
            || cell.address.is_apart(cell.access.element, &other.address, other.access.element)
    })
}

impl Region<'_> {
    /// Whether the cell must be stored before a call, and whether it must be loaded after it.
    fn transfers(&self, body: &Body, cell: &Cell, call: Value) -> (bool, bool) {
        let (effects, places) =
            (self.world.effects_of(body[call].kind), self.world.places(cell.access));
        (cell.is_written && effects.touches(places), effects.writes.meets(places))
    }

    fn pays(&self, body: &Body, cell: &Cell) -> bool {
        let around_call = |&call: &Value| {
            let (store, load) = self.transfers(body, cell, call);
            self.frequency.of(body[call].block) * f64::from(u8::from(store) + u8::from(load))
        };
        let at_ends =
            self.frequency.of(self.shape.preheader()) * if cell.is_written { 2.0 } else { 1.0 };
        at_ends + self.calls.iter().map(around_call).sum::<f64>() < cell.weight
    }

    fn promote(&self, body: &mut Body, cells: &[&Cell]) {
        let promoted: Vec<Promoted> =
            cells.iter().map(|cell| self.load_early(body, cell)).collect();
        if cells.iter().any(|cell| cell.is_written) {
            for &edge in &self.exits {
                let block = body.split_edge(edge);
                let written = promoted.iter().filter(|each| each.cell.is_written);
                written.for_each(|each| each.store(&mut Cursor::at(body, block)));
            }
        }
        let mut blocks: Vec<Block> = self.calls.iter().map(|&call| body[call].block).collect();
        blocks.dedup();
        for block in blocks.into_iter().filter(|_| !cells.is_empty()) {
            let mut cursor = Cursor::at(body, block);
            for inst in cursor.reopen(block) {
                let touched = promoted.iter().filter(|_| cursor.body[inst].kind.is_call());
                let transfers: Vec<_> = touched
                    .map(|each| (each, self.transfers(cursor.body, each.cell, inst)))
                    .collect();
                cursor.span = cursor.body[inst].span;
                transfers
                    .iter()
                    .filter(|(_, (store, _))| *store)
                    .for_each(|(each, _)| rewrite!("store before a call", each.store(&mut cursor)));
                cursor.body.place(block, inst);
                transfers
                    .iter()
                    .filter(|(_, (_, load))| *load)
                    .for_each(|(each, _)| rewrite!("load after a call", each.load(&mut cursor)));
            }
        }
    }

    fn load_early<'a>(&self, body: &mut Body, cell: &'a Cell) -> Promoted<'a> {
        rewrite!("cell");
        let variable = body.add_variable(cell.access.element.value_type());
        body[variable].name = cell
            .access
            .object
            .filter(|_| cell.address.terms.is_empty())
            .and_then(|id| self.world.objects[id].name);
        cell.insts.iter().for_each(|&inst| use_variable(body, inst, variable));
        let mut cursor = Cursor::at(body, self.shape.preheader());
        cursor.span = cursor.body[cell.insts[0]].span;
        let promoted = Promoted { cell, variable, address: cursor.linear(&cell.address) };
        promoted.load(&mut cursor);
        promoted
    }
}

struct Promoted<'a> {
    cell: &'a Cell,
    variable: Value,
    address: Value,
}

impl Promoted<'_> {
    fn load(&self, cursor: &mut Cursor) {
        let value = cursor.append(
            Kind::Load(self.cell.access),
            cursor.body[self.variable].ty,
            &[self.address],
        );
        cursor.body.assign(cursor.block, self.variable, value);
    }

    fn store(&self, cursor: &mut Cursor) {
        cursor.append(Kind::Store(self.cell.access), Type::Int, &[self.address, self.variable]);
    }
}
