//! A function: its blocks, their edges, and ways to look at its values.

use std::ops::{Index, IndexMut};

use c0artifacts::quads::{FunctionId, Type};
use c0core::{Name, Span, Weights};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Binary, Block, Inst, Kind, ObjectId, Table, Test, Value, Values};

#[derive(Clone, Debug)]
pub struct Body {
    pub id: FunctionId,
    pub name: Name,
    pub span: Span,
    pub result: Option<Type>,
    /// What instructions cost, which is the same in every function.
    pub weights: Weights,
    /// Holds instructions that no block lists any longer, too.
    pub insts: Table<Value, Inst>,
    pub blocks: Table<Block, BasicBlock>,
    pub(super) constants: FxHashMap<(Kind, Type), Value>,
}

#[derive(Clone, Debug, Default)]
pub struct BasicBlock {
    pub params: Values,
    pub insts: Vec<Value>,
    pub exit: Exit,
    pub edges: SmallVec<[Edge; 2]>,
    /// The place of its exit in the source.
    pub span: Span,
    pub heat: Heat,
}

/// What an earlier pass has learnt about how much a block runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Heat {
    #[default]
    Unknown,
    /// It heads a loop with few iterations, such as those that an unrolled loop leaves over.
    Brief,
    /// It is the fallback for a guess that nearly always holds.
    Cold,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Exit {
    /// Takes its one edge.
    Jump,
    /// Takes the first edge if the value is not 0, else the second.
    Branch(Value),
    /// Takes the edge that the value numbers.
    Table(Value),
    Return(Option<Value>),
    /// Ends the program with this status.
    Stop(i32),
    /// The block is unfinished, or has been deleted.
    #[default]
    None,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edge {
    pub target: Block,
    pub args: Values,
}

/// Names an edge by the block that it leaves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct EdgeId {
    pub from: Block,
    pub slot: u32,
}

impl Exit {
    pub fn operand(self) -> Option<Value> {
        match self {
            Exit::Branch(value) | Exit::Table(value) | Exit::Return(Some(value)) => Some(value),
            _ => None,
        }
    }

    pub fn operand_mut(&mut self) -> Option<&mut Value> {
        match self {
            Exit::Branch(value) | Exit::Table(value) | Exit::Return(Some(value)) => Some(value),
            _ => None,
        }
    }
}

impl Edge {
    pub fn passing(target: Block, value: Value) -> Edge {
        Edge { target, args: Values::from_slice(&[value]) }
    }

    pub fn to(target: Block) -> Edge {
        Edge { target, args: Values::new() }
    }
}

impl EdgeId {
    pub fn new(from: Block, slot: usize) -> EdgeId {
        EdgeId { from, slot: slot as u32 }
    }

    /// The other edge of a branch.
    pub fn sibling(self) -> EdgeId {
        EdgeId { slot: 1 - self.slot, ..self }
    }
}

impl BasicBlock {
    pub fn successors(&self) -> impl DoubleEndedIterator<Item = Block> {
        self.edges.iter().map(|edge| edge.target)
    }

    /// The values that its exit and its edges use.
    pub fn exit_uses(&self) -> impl Iterator<Item = Value> {
        let passed = self.edges.iter().flat_map(|edge| edge.args.iter().copied());
        self.exit.operand().into_iter().chain(passed)
    }

    pub fn map_exit_uses(&mut self, mut map: impl FnMut(Value) -> Value) {
        if let Some(value) = self.exit.operand_mut() {
            *value = map(*value);
        }
        for edge in &mut self.edges {
            edge.args.iter_mut().for_each(|arg| *arg = map(*arg));
        }
    }

    pub fn jump(&mut self, edge: Edge) {
        self.exit = Exit::Jump;
        self.edges.clear();
        self.edges.push(edge);
    }

    pub fn branch(&mut self, condition: Value, yes: Edge, no: Edge) {
        self.exit = Exit::Branch(condition);
        self.edges = SmallVec::from_buf([yes, no]);
    }

    /// Makes it always take the edge in `slot`.
    pub fn keep_edge(&mut self, slot: usize) {
        let edge = self.edges.swap_remove(slot);
        self.jump(edge);
    }
}

impl Body {
    /// A function with no blocks yet.
    pub fn new(
        id: FunctionId,
        name: Name,
        span: Span,
        result: Option<Type>,
        weights: Weights,
    ) -> Body {
        let (insts, blocks, constants) = Default::default();
        Body { id, name, span, result, weights, insts, blocks, constants }
    }

    /// Moves the function out, and leaves a deleted one in its place.
    pub fn take(&mut self) -> Body {
        std::mem::replace(self, Body::new(self.id, self.name, self.span, self.result, self.weights))
    }

    pub fn is_deleted(&self) -> bool {
        self.blocks.len() == 0
    }

    pub fn parameters(&self) -> &[Value] {
        &self[Block::ENTRY].params
    }

    /// The instructions of every block, reachable or not.
    pub fn all_insts(&self) -> impl Iterator<Item = Value> {
        self.blocks.values().flat_map(|block| block.insts.iter().copied())
    }

    pub fn edge_ids(&self, from: Block) -> impl Iterator<Item = EdgeId> + use<> {
        (0..self[from].edges.len()).map(move |slot| EdgeId::new(from, slot))
    }

    /// Roughly the number of machine instructions in a block.
    pub fn block_size(&self, block: Block) -> usize {
        let size = |&value: &Value| match self[value].kind {
            Kind::Assume(_) | Kind::Copy => 0,
            kind if kind.is_call() || kind.is_io() => 2 + self[value].args.len(),
            _ => 1,
        };
        self[block].insts.iter().map(size).sum::<usize>() + self[block].edges.len() / 2
    }

    pub fn size_of(&self, blocks: &[Block]) -> usize {
        blocks.iter().map(|&block| self.block_size(block)).sum()
    }

    pub fn size(&self) -> usize {
        self.blocks.ids().map(|block| self.block_size(block)).sum()
    }

    /// Calls `visit` with every use of a value in `block`.
    pub fn for_each_use(&self, block: Block, mut visit: impl FnMut(Value)) {
        for &inst in &self[block].insts {
            if !matches!(self[inst].kind, Kind::Assume(_)) {
                self[inst].args.iter().for_each(|&arg| visit(arg));
            }
        }
        self[block].exit_uses().for_each(visit);
    }

    pub fn for_all_uses(&self, mut visit: impl FnMut(Value)) {
        self.blocks.ids().for_each(|block| self.for_each_use(block, &mut visit));
    }

    /// How often each value is used, other than by assumptions.
    pub fn use_counts(&self) -> Table<Value, u32> {
        let mut counts = Table::filled(self.insts.len(), 0);
        self.for_all_uses(|value| counts[value] += 1);
        counts
    }

    /// The value that a chain of copies leads to.
    pub fn resolve(&self, mut value: Value) -> Value {
        while let Kind::Copy = self[value].kind {
            value = self[value].args[0];
        }
        value
    }

    pub fn is_constant(&self, value: Value) -> bool {
        self[value].kind.is_constant()
    }

    pub fn as_int(&self, value: Value) -> Option<i32> {
        if let Kind::Int(number) = self[value].kind { Some(number) } else { None }
    }

    /// The operands of `value`, if it is the integer operation `op`.
    pub fn as_binary(&self, value: Value, op: Binary) -> Option<(Value, Value)> {
        let inst = &self[value];
        (matches!(inst.kind, Kind::Binary(found) if found == op) && inst.ty == Type::Int)
            .then(|| (inst.args[0], inst.args[1]))
    }

    /// The operands of `value`, if it is the operation `op` with a constant on the right.
    #[inline]
    pub fn as_binary_by(&self, value: Value, op: Binary) -> Option<(Value, i32)> {
        let (left, right) = self.as_binary(value, op)?;
        Some((left, self.as_int(right)?))
    }

    /// `n`, if `value` is `1 << n`.
    pub fn as_shifted_one(&self, value: Value) -> Option<Value> {
        let (one, bits) = self.as_binary(value, Binary::ShiftLeft)?;
        (self.as_int(one) == Some(1)).then_some(bits)
    }

    /// `value` as another value plus a constant, which may be 0.
    pub fn split_offset(&self, value: Value) -> (Value, i32) {
        self.as_binary_by(value, Binary::Add).unwrap_or((value, 0))
    }

    /// `a - b`, if both are constants or one value plus constants.
    pub fn difference(&self, a: Value, b: Value) -> Option<i32> {
        let ((a_core, a_offset), (b_core, b_offset)) = (self.split_offset(a), self.split_offset(b));
        match (self.as_int(a), self.as_int(b)) {
            (Some(a), Some(b)) => Some(a.wrapping_sub(b)),
            _ => (a_core == b_core).then(|| a_offset.wrapping_sub(b_offset)),
        }
    }

    /// The parts of `value`, if it compares integers.
    #[inline]
    pub fn as_int_test(&self, value: Value) -> Option<(Test, Value, Value)> {
        let Inst { kind: Kind::Compare(test), args, .. } = &self[value] else { return None };
        (self[args[0]].ty == Type::Int).then(|| (*test, args[0], args[1]))
    }

    /// The comparison of integers on which `block` branches.
    pub fn branch_test(&self, block: Block) -> Option<(Test, Value, Value)> {
        let Exit::Branch(condition) = self[block].exit else { return None };
        self.as_int_test(condition)
    }

    /// The object and the byte that a load or a store reaches, if both are constant.
    pub fn fixed_address(&self, inst: Value) -> Option<(ObjectId, i32)> {
        let access = self[inst].kind.access()?;
        let Kind::Address(object, offset) = self[self[inst].args[0]].kind else { return None };
        (access.object == Some(object)).then(|| (object, offset.wrapping_add(access.offset)))
    }

    /// The value that `inst` writes to memory, if it is a store.
    pub fn stored(&self, inst: Value) -> Option<Value> {
        matches!(self[inst].kind, Kind::Store(_)).then(|| self[inst].args[1])
    }

    /// The reference through which a load or a store reaches an object that is not yet known.
    pub fn reference(&self, inst: Value) -> Option<Value> {
        match self[inst].kind {
            Kind::Load(_) => self[inst].args.get(1).copied(),
            Kind::Store(_) => self[inst].args.get(2).copied(),
            _ => None,
        }
    }

    /// Whether a block only writes a message and stops the program.
    pub fn is_dead_end(&self, block: Block) -> bool {
        matches!(self[block].exit, Exit::Stop(_))
            && self[block].insts.iter().all(|&inst| self[inst].kind.is_io())
    }

    /// The position of a parameter among those of its block.
    pub fn parameter_index(&self, value: Value) -> Option<usize> {
        if self[value].kind != Kind::Parameter {
            return None;
        }
        self[self[value].block].params.iter().position(|&param| param == value)
    }

    /// What stands for `value` before an edge: the argument if it is a parameter of the target, and
    /// nothing if the target computes it.
    pub fn before(&self, edge: EdgeId, value: Value) -> Option<Value> {
        if self[value].block != self[edge].target {
            return Some(value);
        }
        self.parameter_index(value).map(|index| self[edge].args[index])
    }

    /// Whether `value` may be computed where the program would not have: it cannot fault.
    pub fn is_speculable(&self, value: Value) -> bool {
        let inst = &self[value];
        match inst.kind {
            Kind::Binary(op) if op.divides() && inst.ty == Type::Int => {
                self.as_int(inst.args[1]).is_some_and(|divisor| !matches!(divisor, 0 | -1))
            }
            Kind::Convert => inst.ty != Type::Int,
            kind => kind.is_arithmetic(),
        }
    }
}

macro_rules! index {
    ($key:ty => $output:ty, |$body:ident, $id:ident| $place:expr) => {
        impl Index<$key> for Body {
            type Output = $output;

            fn index(&self, $id: $key) -> &$output {
                let $body = self;
                &$place
            }
        }

        impl IndexMut<$key> for Body {
            fn index_mut(&mut self, $id: $key) -> &mut $output {
                let $body = self;
                &mut $place
            }
        }
    };
}

index!(Value => Inst, |body, value| body.insts[value]);
index!(Block => BasicBlock, |body, block| body.blocks[block]);
index!(EdgeId => Edge, |body, edge| body.blocks[edge.from].edges[edge.slot as usize]);
