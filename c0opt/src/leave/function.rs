//! Writes the quadruples of one function.

use c0artifacts::graph::moves::{self, Step};
use c0artifacts::quads::{Comparison, Element, Function, Label, Op, Operand, Quad, Shape, Type};
use c0core::{Span, rewrite};
use rustc_hash::FxHashMap;

use super::coalesce::Classes;
use super::{Directory, conditions, updates};
use crate::analysis::{Frequency, Loops};
use crate::ssa::{
    Access, Block, Body, Cfg, EdgeId, Exit, Heat, Id, Kind, ObjectId, Table, Test, Value,
};

const NONE: Operand = Operand::None;
/// The most copies that are made before a branch for the sake of one of its edges.
const MAX_EARLY_MOVES: usize = 12;

pub fn translate(mut body: Body, directory: &mut Directory) -> Function {
    Cfg::new(&body).clear_unreachable(&mut body);
    for block in body.blocks.ids() {
        body.retain_insts(block, |body, inst| !matches!(body[inst].kind, Kind::Assume(_)));
    }
    body.insts.ids().for_each(|inst| body.drop_reference(inst));
    updates::arrange(&mut body);
    conditions::shape(&mut body);
    let cfg = Cfg::new(&body);
    let loops = Loops::new(&body, &cfg);
    let frequency = Frequency::new(&body, &loops);
    let mut order = loops.order().to_vec();
    order[1..].sort_by_key(|&block| body[block].heat == Heat::Cold || body.is_dead_end(block));
    let Body { name, result, span, .. } = body;
    let parameter_count = body.parameters().len() as u32;
    let mut writer = Writer {
        body: &body,
        directory,
        classes: Classes::new(&body, &cfg, &order, &frequency),
        frequency,
        uses: body.use_counts(),
        function: Function {
            name,
            parent: None,
            result,
            parameter_count,
            locals: Vec::new(),
            quads: Vec::new(),
            span,
        },
        variables: Table::filled(body.insts.len(), NONE),
        arrays: FxHashMap::default(),
        label_count: body.blocks.len(),
        span,
    };
    for &param in body.parameters() {
        writer.operand(param);
    }
    for (position, &block) in order.iter().enumerate() {
        writer.block(block, order.get(position + 1).copied());
    }
    writer.finish()
}

/// Between the roots of two classes, or from a constant.
struct Move {
    to: Value,
    from: Value,
}

struct Writer<'a, 'world> {
    body: &'a Body,
    directory: &'a mut Directory<'world>,
    classes: Classes,
    frequency: Frequency,
    uses: Table<Value, u32>,
    function: Function,
    /// By the root of a class.
    variables: Table<Value, Operand>,
    /// The arrays in its frame.
    arrays: FxHashMap<ObjectId, Operand>,
    /// Each block's label has the block's number; others follow.
    label_count: usize,
    span: Span,
}

fn label_of(block: Block) -> Operand {
    Operand::Label(Label::new(block.index()))
}

impl Writer<'_, '_> {
    fn finish(mut self) -> Function {
        let mut used = vec![false; self.label_count];
        let jumps = self.function.quads.iter().filter(|quad| quad.op != Op::Label);
        jumps.filter_map(Quad::label).for_each(|label| used[label.index()] = true);
        self.function.quads.retain(|quad| quad.label().is_none_or(|label| used[label.index()]));
        self.function.renumber_labels();
        self.function
    }

    fn block(&mut self, block: Block, next: Option<Block>) {
        let body = self.body;
        let (exit, insts) = (body[block].exit, &body[block].insts);
        self.span = insts.first().map_or(body[block].span, |&inst| body[inst].span);
        self.emit(Op::Label, NONE, NONE, label_of(block));
        for &inst in insts.iter().filter(|&&inst| exit != Exit::Branch(inst)) {
            self.locate(body[inst].span);
            self.inst(inst);
        }
        self.locate(body[block].span);
        match exit {
            Exit::Jump => self.follow(EdgeId::new(block, 0), next),
            Exit::Branch(condition) => self.branch(block, condition, next),
            Exit::Table(index) => self.table(block, index),
            Exit::Return(value) => {
                let value = value.map_or(NONE, |value| self.operand(value));
                self.emit(Op::Return, value, NONE, NONE);
            }
            Exit::Stop(status) => self.emit(Op::Exit, Operand::Int(status), NONE, NONE),
            Exit::None => unreachable!("a reachable block has an exit"),
        }
    }

    /// Code that has no place in the source goes with the code before it.
    fn locate(&mut self, span: Span) {
        if span != Span::UNKNOWN {
            self.span = span;
        }
    }

    fn inst(&mut self, value: Value) {
        let inst = &self.body[value];
        let op = match inst.kind {
            Kind::Select => return self.select(value),
            Kind::Load(access) | Kind::Store(access) => return self.access(value, access),
            Kind::Call(_) | Kind::CallIndirect(_) => return self.call(value),
            Kind::WriteText(text) => return self.emit(Op::Write, Operand::Text(text), NONE, NONE),
            Kind::Binary(binary) => binary.op(),
            Kind::Compare(test) => test.comparison().map_or(Op::Below, Comparison::value_op),
            Kind::Negate => Op::Negate,
            Kind::Convert => Op::Convert,
            Kind::Read => Op::Read,
            Kind::ReadChar => Op::ReadChar,
            Kind::ReadByte => Op::ReadByte,
            Kind::ExitWith => Op::ExitWith,
            Kind::Write => Op::Write,
            Kind::WriteChar => Op::WriteChar,
            kind => unreachable!("no block lists {kind:?} by now"),
        };
        let [a, b] =
            [0, 1].map(|index| inst.args.get(index).map_or(NONE, |&arg| self.operand(arg)));
        let result = if matches!(op, Op::Write | Op::WriteChar | Op::ExitWith) {
            NONE
        } else {
            self.operand(value)
        };
        self.emit(op, a, b, result);
    }

    fn select(&mut self, value: Value) {
        let inst = &self.body[value];
        let [condition, yes, no] = [0, 1, 2].map(|index| self.operand(inst.args[index]));
        let target = self.operand(value);
        // A constant is best loaded straight into the target, but 0 is always at hand.
        let starts_with_yes =
            target == yes || (target != no && yes.is_number() && yes != Operand::Int(0));
        let (op, first, second) =
            if starts_with_yes { (Op::CopyUnless, yes, no) } else { (Op::CopyIf, no, yes) };
        let work =
            if target == condition && target != first { self.temporary(inst.ty) } else { target };
        self.copy(first, work);
        self.emit(op, second, condition, work);
        self.copy(work, target);
    }

    fn access(&mut self, value: Value, access: Access) {
        let inst = &self.body[value];
        let (base, offset) = match self.body.fixed_address(value) {
            Some((object, offset)) => (self.object(object), offset),
            None => (self.operand(inst.args[0]), access.offset),
        };
        let is_scalar = access
            .object
            .is_some_and(|id| matches!(self.directory.world.objects[id].shape, Shape::Scalar(_)));
        let is_byte = access.element == Element::Char;
        if let Some(stored) = self.body.stored(value) {
            let (op, stored) =
                (if is_byte { Op::PokeByte } else { Op::Poke }, self.operand(stored));
            if is_scalar {
                self.copy(stored, base)
            } else {
                self.emit(op, stored, Operand::Int(offset), base)
            }
        } else {
            let (op, result) = (if is_byte { Op::PeekByte } else { Op::Peek }, self.operand(value));
            if is_scalar {
                self.copy(base, result)
            } else {
                self.emit(op, base, Operand::Int(offset), result)
            }
        }
    }

    fn call(&mut self, value: Value) {
        let inst = &self.body[value];
        let mut arguments: Vec<Operand> = inst.args.iter().map(|&arg| self.operand(arg)).collect();
        let callee = match inst.kind {
            Kind::Call(callee) => Operand::Function(self.directory.functions[callee]),
            _ => self.held(arguments.remove(0)),
        };
        arguments.iter().for_each(|&argument| self.emit(Op::Param, argument, NONE, NONE));
        let result = if self.uses[value] > 0 { self.operand(value) } else { NONE };
        self.emit(Op::Call, callee, Operand::Int(arguments.len() as i32), result);
    }

    fn branch(&mut self, block: Block, condition: Value, next: Option<Block>) {
        let body = self.body;
        let mut edges = [0, 1].map(|slot| EdgeId::new(block, slot));
        let mut moves = edges.map(|edge| self.moves(edge));
        if let Some(slot) =
            (0..2).find(|&slot| self.is_better_early(edges[slot], &moves, condition))
        {
            rewrite!("copies before a branch");
            self.perform(&std::mem::take(&mut moves[slot]));
        }
        let Kind::Compare(test) = body[condition].kind else {
            unreachable!("conditions are shaped")
        };
        let [a, mut b] = [0, 1].map(|index| self.operand(body[condition].args[index]));
        let mut comparison = test.comparison();
        if test == Test::Less && b == Operand::Int(1) {
            (comparison, b) = (Some(Comparison::LessEqual), Operand::Int(0));
        }
        let mut op = comparison.map_or(Op::JumpBelow, Comparison::jump_op);
        let can_invert =
            body.as_int_test(condition).is_some() || matches!(test, Test::Equal | Test::NotEqual);
        let prefers_first = match moves.each_ref().map(Vec::is_empty) {
            [true, false] => true,
            [false, true] => false,
            _ => next != Some(body[edges[0]].target),
        };
        if can_invert && !prefers_first {
            op = comparison.map_or(Op::JumpNotBelow, |comparison| comparison.negated().jump_op());
            edges.swap(0, 1);
            moves.swap(0, 1);
        }
        let [taken, other] = edges.map(|edge| body[edge].target);
        let label = if moves[0].is_empty() { label_of(taken) } else { self.new_label() };
        self.emit(op, a, b, label);
        self.perform(&moves[1]);
        self.jump(other, next.filter(|_| moves[0].is_empty()));
        if !moves[0].is_empty() {
            self.emit(Op::Label, NONE, NONE, label);
            self.follow(edges[0], next);
        }
    }

    /// Whether the copies of an edge can be made before the branch, and so spare it a jump at a gain.
    fn is_better_early(&self, edge: EdgeId, moves: &[Vec<Move>; 2], condition: Value) -> bool {
        let (own, others) = (&moves[edge.slot as usize], &moves[edge.sibling().slot as usize]);
        let chance = self.frequency.chance(self.body, edge);
        let is_free = |variable: Value| {
            let is_live = self.classes.may_be_live_into(variable, self.body[edge.sibling()].target);
            (!is_live || others.iter().any(|other| other.to == variable))
                && others.iter().all(|other| other.from != variable)
                && self.body[condition].args.iter().all(|&arg| self.classes.root(arg) != variable)
        };
        !own.is_empty()
            && own.len() as f64 * (1.0 - chance) < self.body.weights.jump * chance
            && own.iter().take(MAX_EARLY_MOVES).filter(|each| is_free(each.to)).count() == own.len()
    }

    fn table(&mut self, block: Block, index: Value) {
        let index = self.operand(index);
        self.emit(Op::Table, index, Operand::Int(self.body[block].edges.len() as i32), NONE);
        let mut detours = Vec::new();
        for edge in self.body.edge_ids(block) {
            let mut label = label_of(self.body[edge].target);
            if !self.moves(edge).is_empty() {
                label = self.new_label();
                detours.push((label, edge));
            }
            self.emit(Op::Entry, NONE, NONE, label);
        }
        for (label, edge) in detours {
            self.emit(Op::Label, NONE, NONE, label);
            self.follow(edge, None);
        }
    }

    fn follow(&mut self, edge: EdgeId, next: Option<Block>) {
        self.perform(&self.moves(edge));
        self.jump(self.body[edge].target, next);
    }

    fn jump(&mut self, target: Block, next: Option<Block>) {
        if next != Some(target) {
            self.emit(Op::Jump, NONE, NONE, label_of(target));
        }
    }

    fn moves(&self, edge: EdgeId) -> Vec<Move> {
        let pairs = self.body[self.body[edge].target].params.iter().zip(&self.body[edge].args);
        let moves = pairs
            .map(|(&to, &from)| Move { to: self.classes.root(to), from: self.classes.root(from) });
        moves.filter(|each| each.to != each.from).collect()
    }

    fn perform(&mut self, moves: &[Move]) {
        let mut aside = NONE;
        for (step, &Move { to, from }) in moves::sequence(moves, |each| (each.to, each.from)) {
            let (from, to) = match step {
                Step::Move => (self.operand(from), self.operand(to)),
                Step::Save => {
                    aside = self.temporary(self.body[from].ty);
                    (self.operand(from), aside)
                }
                Step::Restore => (aside, self.operand(to)),
            };
            self.copy(from, to);
        }
    }

    /// The operand for a value. An address is computed here, for the back end to share or hoist.
    fn operand(&mut self, value: Value) -> Operand {
        let inst = &self.body[value];
        let (place, offset) = match inst.kind {
            Kind::Address(object, offset) => (self.object(object), offset),
            Kind::Code(function) => (Operand::Function(self.directory.functions[function]), 0),
            _ => return self.body.as_number(value).unwrap_or_else(|| self.variable(value)),
        };
        let address = self.temporary(Type::Int);
        self.emit(Op::Address, place, Operand::Int(offset), address);
        address
    }

    fn variable(&mut self, value: Value) -> Operand {
        let (root, inst) = (self.classes.root(value), &self.body[value]);
        if self.variables[root] == NONE {
            self.variables[root] = self.temporary(inst.ty);
        }
        if let Operand::Local(local) = self.variables[root] {
            let name = &mut self.function.locals[local.index()].name;
            *name = name.or(inst.name);
        }
        self.variables[root]
    }

    fn object(&mut self, id: ObjectId) -> Operand {
        self.directory.global(id).unwrap_or_else(|| {
            let object = &self.directory.world.objects[id];
            let add = || Operand::Local(self.function.add_local(object.name, object.shape));
            *self.arrays.entry(id).or_insert_with(add)
        })
    }

    /// A variable that holds an int.
    fn held(&mut self, operand: Operand) -> Operand {
        let variable = if operand.is_variable() { operand } else { self.temporary(Type::Int) };
        self.copy(operand, variable);
        variable
    }

    fn temporary(&mut self, ty: Type) -> Operand {
        Operand::Local(self.function.add_local(None, Shape::Scalar(ty)))
    }

    fn new_label(&mut self) -> Operand {
        self.label_count += 1;
        Operand::Label(Label::new(self.label_count - 1))
    }

    fn copy(&mut self, from: Operand, to: Operand) {
        if from != to {
            self.emit(Op::Copy, from, NONE, to);
        }
    }

    fn emit(&mut self, op: Op, a: Operand, b: Operand, result: Operand) {
        self.function.quads.push(Quad::new(op, a, b, result, self.span));
    }
}
