//! Puts a function into SSA form, by the method of Cytron and others.
//!
//! Instructions that have the same `Inst::variable` are assignments to one variable, and a use of
//! any of them means that variable's current value. Translating quadruples, copying blocks and
//! keeping memory in registers all work with such variables, where they are plainly right, and then
//! call [`rename`]. A variable must be assigned on every way from the entry block to a read.

use c0artifacts::quads::Type;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::{Block, Body, Cfg, Kind, Table, Value};

impl Body {
    /// A new variable. Using it as an argument reads it.
    pub fn add_variable(&mut self, ty: Type) -> Value {
        let variable = self.create(Block::ENTRY, Kind::Variable, ty, &[]);
        self[variable].variable = Some(variable);
        variable
    }

    /// Makes an assignment for `block`, without listing it there.
    pub fn create_assignment(&mut self, block: Block, variable: Value, value: Value) -> Value {
        let copy = self.create(block, Kind::Copy, self[variable].ty, &[value]);
        self[copy].variable = Some(variable);
        self[copy].name = self[variable].name;
        copy
    }

    /// Assigns to a variable at the end of `block`.
    pub fn assign(&mut self, block: Block, variable: Value, value: Value) {
        let copy = self.create_assignment(block, variable, value);
        self.place(block, copy);
    }
}

/// Restores SSA form. It may add parameters that nothing uses.
pub fn rename(body: &mut Body) {
    let cfg = Cfg::new(body);
    cfg.clear_unreachable(body);
    let added = add_parameters(body, &cfg);
    let mut renamer = Renamer { current: Table::filled(body.insts.len(), None), undo: Vec::new() };
    let mut open: Vec<(Block, usize)> = Vec::new();
    for block in cfg.preorder() {
        while let Some((_, mark)) = open.pop_if(|(outer, _)| !cfg.dominates(*outer, block)) {
            renamer.unwind(mark);
        }
        open.push((block, renamer.undo.len()));
        renamer.rename_block(body, block, &added);
    }
    body.insts.values_mut().for_each(|inst| inst.variable = None);
}

type Variables = SmallVec<[Value; 4]>;

/// Adds a parameter wherever two assignments meet, and gives their variables by block.
fn add_parameters(body: &mut Body, cfg: &Cfg) -> Table<Block, Variables> {
    let frontiers = dominance_frontiers(body, cfg);
    let mut added = Table::filled(body.blocks.len(), Variables::new());
    let mut pending = Vec::new();
    let final_reads = final_reads(body, cfg);
    for group in shared_assignments(body, cfg).chunk_by(|a, b| a.0 == b.0) {
        let variable = group[0].0;
        pending.extend(group.iter().map(|&(_, block)| block));
        // It has been assigned on every way to a read, so it is dead outside this block's dominance.
        let scope =
            pending.iter().fold(pending[0], |scope, &block| cfg.common_dominator(scope, block));
        while let Some(block) = pending.pop() {
            for &join in &frontiers[block] {
                let is_needed =
                    || !body[join].edges.is_empty() || final_reads.contains(&(variable, join));
                let is_in_scope = join != scope && cfg.dominates(scope, join);
                if is_in_scope && added[join].last() != Some(&variable) && is_needed() {
                    added[join].push(variable);
                    pending.push(join);
                }
            }
        }
    }
    for &block in cfg.order() {
        for &variable in &added[block] {
            let param = body.add_param(block, body[variable].ty);
            body[param].variable = Some(variable);
            body.inherit_name(param, variable);
        }
    }
    added
}

/// The blocks that assign each variable that some block reads before assigning it, by variable.
fn shared_assignments(body: &Body, cfg: &Cfg) -> Vec<(Value, Block)> {
    let mut assigned_in = Table::filled(body.insts.len(), None);
    let mut shared = Table::filled(body.insts.len(), false);
    let mut assignments = Vec::new();
    for &block in cfg.order() {
        let mut read = |assigned_in: &Table<Value, Option<Block>>, value: Value| {
            if let Some(variable) = body[value].variable {
                shared[variable] |= assigned_in[variable] != Some(block);
            }
        };
        for &value in body[block].params.iter().chain(&body[block].insts) {
            body[value].args.iter().for_each(|&arg| read(&assigned_in, arg));
            if let Some(variable) = body[value].variable
                && assigned_in[variable].replace(block) != Some(block)
            {
                assignments.push((variable, block));
            }
        }
        body[block].exit_uses().for_each(|value| read(&assigned_in, value));
    }
    assignments.retain(|&(variable, _)| shared[variable]);
    assignments.sort_unstable();
    assignments
}

/// The variables that each join with no successor reads. Thousands of edges may lead to one, such
/// as the block that reports a negative subscript, so it gets no parameter that it does not need.
fn final_reads(body: &Body, cfg: &Cfg) -> FxHashSet<(Value, Block)> {
    let mut reads = FxHashSet::default();
    for &block in cfg.order() {
        if body[block].edges.is_empty() && cfg.incoming(block).len() > 1 {
            let args = body[block].insts.iter().flat_map(|&inst| body[inst].args.iter().copied());
            let variables =
                args.chain(body[block].exit_uses()).filter_map(|value| body[value].variable);
            reads.extend(variables.map(|variable| (variable, block)));
        }
    }
    reads
}

/// For each block, the joins at which its dominance ends.
fn dominance_frontiers(body: &Body, cfg: &Cfg) -> Table<Block, SmallVec<[Block; 4]>> {
    let mut frontiers: Table<Block, SmallVec<[Block; 4]>> =
        Table::filled(body.blocks.len(), SmallVec::new());
    for &join in cfg.order().iter().filter(|&&block| cfg.incoming(block).len() > 1) {
        for edge in cfg.incoming(join) {
            let mut block = edge.from;
            while block != cfg.dominator(join) && frontiers[block].last() != Some(&join) {
                frontiers[block].push(join);
                block = cfg.dominator(block);
            }
        }
    }
    frontiers
}

struct Renamer {
    /// By variable.
    current: Table<Value, Option<Value>>,
    /// Earlier entries of `current`, for when the walk leaves a subtree of the dominator tree.
    undo: Vec<(Value, Option<Value>)>,
}

impl Renamer {
    fn rename_block(&mut self, body: &mut Body, block: Block, added: &Table<Block, Variables>) {
        let mut data = std::mem::take(&mut body[block]);
        // A parameter that was there before overrides one that was added for the same variable.
        for &param in data.params.iter().rev() {
            self.define(body[param].variable, param);
        }
        data.insts.retain(|&inst| {
            for index in 0..body[inst].args.len() {
                body[inst].args[index] = self.read(body, body[inst].args[index]);
            }
            let is_assignment = body[inst].kind == Kind::Copy && body[inst].variable.is_some();
            let value = if is_assignment { body[inst].args[0] } else { inst };
            body.inherit_name(value, inst);
            self.define(body[inst].variable, value);
            !is_assignment
        });
        for edge in &mut data.edges {
            edge.args.extend_from_slice(&added[edge.target]);
        }
        data.map_exit_uses(|value| self.read(body, value));
        body[block] = data;
    }

    fn define(&mut self, variable: Option<Value>, value: Value) {
        if let Some(variable) = variable {
            self.undo.push((variable, self.current[variable].replace(value)));
        }
    }

    fn read(&self, body: &mut Body, value: Value) -> Value {
        let Some(variable) = body[value].variable else { return value };
        self.current[variable].unwrap_or_else(|| body.zero(body[variable].ty))
    }

    fn unwind(&mut self, mark: usize) {
        for (variable, earlier) in self.undo.drain(mark..).rev() {
            self.current[variable] = earlier;
        }
    }
}
