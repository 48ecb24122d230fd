//! Ways to change a function.

use c0artifacts::quads::{Operand, Type};
use c0core::Span;
use c0core::real::Real;
use rustc_hash::FxHashMap;

use super::{BasicBlock, Block, Body, Edge, EdgeId, Exit, Inst, Kind, Table, Value, Values};

impl Body {
    /// Makes an instruction for `block`, without listing it there.
    pub fn create(&mut self, block: Block, kind: Kind, ty: Type, args: &[Value]) -> Value {
        let args = Values::from_slice(args);
        let span = Span::UNKNOWN;
        self.insts.push(Inst { kind, args, ty, block, variable: None, span, name: None })
    }

    /// The one value of this function that stands for a constant.
    pub fn constant(&mut self, kind: Kind, ty: Type) -> Value {
        if let Some(&value) = self.constants.get(&(kind, ty)) {
            return value;
        }
        let value = self.create(Block::ENTRY, kind, ty, &[]);
        self.constants.insert((kind, ty), value);
        value
    }

    pub fn int(&mut self, number: i32) -> Value {
        self.constant(Kind::Int(number), Type::Int)
    }

    pub fn zero(&mut self, ty: Type) -> Value {
        if ty == Type::Int { self.int(0) } else { self.constant(Kind::Real(Real::default()), ty) }
    }

    /// The constant for an operand that is a number.
    pub fn number(&mut self, operand: Operand) -> Option<Value> {
        match operand {
            Operand::Int(number) => Some(self.int(number)),
            Operand::Float(real) => Some(self.constant(Kind::Real(real), Type::Float)),
            Operand::Double(real) => Some(self.constant(Kind::Real(real), Type::Double)),
            _ => None,
        }
    }

    /// The operand for a constant that is a number.
    pub fn as_number(&self, value: Value) -> Option<Operand> {
        match (self[value].kind, self[value].ty) {
            (Kind::Int(number), _) => Some(Operand::Int(number)),
            (Kind::Real(real), Type::Float) => Some(Operand::Float(real)),
            (Kind::Real(real), _) => Some(Operand::Double(real)),
            _ => None,
        }
    }

    /// Makes every use of `value` a use of `with`, by turning it into a copy.
    pub fn replace(&mut self, value: Value, with: Value) {
        self.inherit_name(with, value);
        self.rewrite(value, Kind::Copy, &[with]);
    }

    /// Makes an instruction use the originals of its arguments, where they are copies.
    pub fn resolve_args(&mut self, inst: Value) {
        for index in 0..self[inst].args.len() {
            let arg = self[inst].args[index];
            if let Kind::Copy = self[arg].kind {
                self[inst].args[index] = self.resolve(arg);
            }
        }
    }

    pub fn resolve_exit(&mut self, block: Block) {
        let insts = &self.insts;
        self.blocks[block].map_exit_uses(|mut value| {
            while let Kind::Copy = insts[value].kind {
                value = insts[value].args[0];
            }
            value
        });
    }

    pub fn inherit_name(&mut self, heir: Value, from: Value) {
        if self[heir].name.is_none() && !self.is_constant(heir) {
            self[heir].name = self[from].name;
        }
    }

    pub fn rewrite(&mut self, value: Value, kind: Kind, args: &[Value]) {
        self[value].kind = kind;
        self[value].args = Values::from_slice(args);
    }

    pub fn drop_reference(&mut self, inst: Value) {
        if self.reference(inst).is_some() {
            self[inst].args.pop();
        }
    }

    /// Lists `value` at the end of `block`.
    pub fn place(&mut self, block: Block, value: Value) {
        self[value].block = block;
        self[block].insts.push(value);
    }

    /// Keeps only those instructions of `block` for which `keep` holds.
    pub fn retain_insts(&mut self, block: Block, mut keep: impl FnMut(&Body, Value) -> bool) {
        let mut insts = std::mem::take(&mut self[block].insts);
        insts.retain(|&inst| keep(self, inst));
        self[block].insts = insts;
    }

    /// Drops the parameters for which `keep` fails, and their arguments. The entry keeps its own.
    pub fn retain_params(&mut self, keep: impl Fn(Value) -> bool) {
        let mut dropped: FxHashMap<Block, Values> = FxHashMap::default();
        for block in self.blocks.ids().skip(1) {
            if !self[block].params.iter().all(|&param| keep(param)) {
                dropped.insert(block, self[block].params.clone());
                self[block].params.retain(|param| keep(*param));
            }
        }
        if dropped.is_empty() {
            return;
        }
        for edge in self
            .blocks
            .values_mut()
            .flat_map(|block| &mut block.edges)
            .filter(|edge| !edge.args.is_empty())
        {
            if let Some(params) = dropped.get(&edge.target) {
                let mut params = params.iter();
                edge.args.retain(|_| params.next().is_some_and(|&param| keep(param)));
            }
        }
    }

    /// A new, unfinished block that takes its place in the source and its heat from `like`.
    pub fn add_block(&mut self, like: Block) -> Block {
        let BasicBlock { span, heat, .. } = self[like];
        self.blocks.push(BasicBlock { span, heat, ..BasicBlock::default() })
    }

    pub fn add_param(&mut self, block: Block, ty: Type) -> Value {
        let param = self.create(block, Kind::Parameter, ty, &[]);
        self[block].params.push(param);
        param
    }

    /// Puts a new block on an edge.
    pub fn split_edge(&mut self, id: EdgeId) -> Block {
        let middle = self.add_block(id.from);
        let edge = std::mem::replace(&mut self[id], Edge::to(middle));
        self[middle].jump(edge);
        middle
    }

    /// Moves `inst` and all that follows it to a new block, and leaves its old one unfinished.
    pub fn split_before(&mut self, inst: Value) -> Block {
        let block = self[inst].block;
        let after = self.add_block(block);
        let position = self[block].insts.iter().position(|&other| other == inst);
        let rest = self[block].insts.split_off(position.expect("its block lists it"));
        rest.into_iter().for_each(|moved| self.place(after, moved));
        self.move_exit(block, after);
        self[block].span = self[inst].span;
        after
    }

    /// A block that runs just when an edge is taken: its source if that has no other.
    pub fn block_on(&mut self, edge: EdgeId) -> Block {
        if self[edge.from].exit == Exit::Jump { edge.from } else { self.split_edge(edge) }
    }

    /// Ends `block` with tests that lead on to `pass` if all of `conditions` hold, and else to `fail`.
    pub fn guard(&mut self, mut block: Block, conditions: &[Value], pass: Edge, fail: &Edge) {
        for &condition in conditions {
            let next = self.add_block(block);
            self[block].branch(condition, Edge::to(next), fail.clone());
            block = next;
        }
        self[block].jump(pass);
    }

    /// Makes the latch of a loop's copy go round to `copy` while `condition` holds. After that its
    /// old test chooses between the exit and the loop at `original`. `back` is its old back edge.
    pub fn go_round_first(&mut self, back: EdgeId, condition: Value, copy: Block, original: Block) {
        let again = Edge { target: copy, args: self[back].args.clone() };
        self[back].target = original;
        let after = self.add_block(back.from);
        self.move_exit(back.from, after);
        self[back.from].branch(condition, again, Edge::to(after));
    }

    /// Moves the exit and the edges of `from` to `to`.
    pub fn move_exit(&mut self, from: Block, to: Block) {
        self[to].exit = std::mem::take(&mut self[from].exit);
        self[to].edges = std::mem::take(&mut self[from].edges);
        self[to].span = self[from].span;
    }

    /// Sends `edges`, which all lead to `target`, through one new block.
    pub fn join_edges(&mut self, edges: &[EdgeId], target: Block) -> Block {
        if let [edge] = *edges {
            return self.split_edge(edge);
        }
        let join = self.add_block(target);
        let args = self.add_params_like(join, target);
        self[join].jump(Edge { target, args });
        edges.iter().for_each(|&edge| self[edge].target = join);
        join
    }

    /// Gives `block` parameters of the same types and names as those of `model`.
    pub fn add_params_like(&mut self, block: Block, model: Block) -> Values {
        let params = self[model].params.clone();
        let add = |param: Value| {
            let twin = self.add_param(block, self[param].ty);
            self.inherit_name(twin, param);
            twin
        };
        params.into_iter().map(add).collect()
    }

    /// Copies a region. Edges within it lead to the copies; those that leave it stay.
    ///
    /// Each copied instruction assigns the same variable as its original, and its arguments are
    /// left as they are, so the function is out of SSA form until `variables::rename` has run.
    pub fn clone_blocks(&mut self, region: &[Block]) -> FxHashMap<Block, Block> {
        let copies: FxHashMap<Block, Block> =
            region.iter().map(|&block| (block, self.clone_block(block))).collect();
        for block in region {
            for edge in &mut self[copies[block]].edges {
                edge.target = copies.get(&edge.target).copied().unwrap_or(edge.target);
            }
        }
        copies
    }

    /// Copies one block as `clone_blocks` does, but leaves all of its edges as they are.
    pub fn clone_block(&mut self, block: Block) -> Block {
        let mut data = self[block].clone();
        let copy = self.add_block(block);
        for value in data.params.iter_mut().chain(&mut data.insts) {
            self[*value].variable.get_or_insert(*value);
            *value = self.insts.push(Inst { block: copy, ..self[*value].clone() });
        }
        self[copy] = data;
        copy
    }

    /// Drops the instructions and blocks that are not in `order`, and numbers the rest afresh.
    pub fn compact(&mut self, order: &[Block]) {
        let old = self.take();
        self.import(&old, order);
    }

    /// Appends a copy of another function's blocks, in which definitions precede their uses.
    /// Gives the copy of the first; the others follow it in order.
    pub fn import(&mut self, source: &Body, order: &[Block]) -> Block {
        let mut blocks = Table::filled(source.blocks.len(), Block::ENTRY);
        for &block in order {
            blocks[block] = self.blocks.push(BasicBlock::default());
        }
        let mut values = Table::filled(source.insts.len(), None);
        let find = |body: &mut Body, values: &mut Table<Value, Option<Value>>, value: Value| {
            *values[value]
                .get_or_insert_with(|| body.constant(source[value].kind, source[value].ty))
        };
        for &block in order {
            let mut data = source[block].clone();
            for value in data.params.iter_mut().chain(&mut data.insts) {
                let mut inst = Inst { block: blocks[block], ..source[*value].clone() };
                inst.args.iter_mut().for_each(|arg| *arg = find(self, &mut values, *arg));
                *value = *values[*value].insert(self.insts.push(inst));
            }
            data.map_exit_uses(|value| find(self, &mut values, value));
            data.edges.iter_mut().for_each(|edge| edge.target = blocks[edge.target]);
            self[blocks[block]] = data;
        }
        blocks[order[0]]
    }
}
