//! Caches the results of a function that changes nothing and calls itself more than once.
//!
//! Callers get a copy of the function that looks in a table before it recurses. The table has a
//! fixed size, and a new entry replaces the old one in its slot. Each entry bears the *epoch* in
//! which it was made. If the result depends on more than the keys, each call from outside starts
//! a new epoch.
//!
//! Some recursions never repeat themselves. So misses use up a credit, which hits add to. Once it
//! is gone, a miss calls the original function.

use c0artifacts::quads::{Element, FunctionId, Operand, Shape, Type};
use c0core::{Name, rewrite};

use super::simplify;
use crate::analysis::calls::CallGraph;
use crate::analysis::{Loops, effects};
use crate::fold::Cursor;
use crate::ssa::{
    Access, Binary, Block, Body, Cfg, Edge, Effects, Exit, Heat, Kind, Module, Object, ObjectId,
    Storage, Table, Test, Value, World,
};

const MAX_SIZE: usize = 400;
const MAX_TABLES: usize = 3;
const TABLE_BYTES: i32 = 64 << 10;
/// The words of an entry: its epoch, its result, and then its keys.
const EPOCH: usize = 0;
const RESULT: usize = 1;
const FIRST_KEY: usize = 2;
const MAX_KEYS: usize = 6;
/// Near the number of slots over the golden ratio, which keeps runs of keys apart.
const SPREAD: i32 = 2531;
/// In misses.
const FIRST_CREDIT: i32 = 512;
const CREDIT_OF_HIT: i32 = 8;
/// With so many bytes of data, a table might be what no longer fits MARS.
const CROWDED: std::ops::Range<u64> = 3 << 20..4 << 20;

struct Plan {
    /// The positions of the parameters that change from call to call.
    keys: Vec<usize>,
    /// The table is asked here, so that base cases need not wait for it.
    lookup: Block,
    /// The blocks that return after that.
    returns: Vec<Block>,
}

struct Cache {
    table: ObjectId,
    credit: ObjectId,
    /// `None` if one epoch lasts for ever.
    epoch: Option<ObjectId>,
}

pub fn run(module: &mut Module) {
    let calls = CallGraph::of(module);
    let data: u64 = module.world.objects.values().map(|object| object.shape.size()).sum();
    let candidates = calls.groups.iter().filter_map(|group| match group[..] {
        [id] if calls.recursive[id] && id != module.world.main => Some(id),
        _ => None,
    });
    let plans: Vec<(FunctionId, Plan)> = candidates
        .filter_map(|id| Some((id, Plan::new(&module.bodies[id], &module.world)?)))
        .take(MAX_TABLES)
        .collect();
    if plans.is_empty() || CROWDED.contains(&data) {
        return;
    }
    // All copies are made first: a function that calls one of them no longer fits its plan.
    let copies: Vec<_> = plans.iter().map(|(id, plan)| add_copy(module, *id, plan)).collect();
    for ((original, _), (copy, cache)) in plans.iter().zip(&copies) {
        for body in module.bodies.values_mut().filter(|it| ![*original, *copy].contains(&it.id)) {
            cache.redirect_calls(body, *original, *copy);
        }
    }
    effects::summarise(module, &CallGraph::of(module));
    copies.iter().for_each(|&(copy, _)| simplify::run(&mut module.bodies[copy], &module.world));
}

fn add_copy(module: &mut Module, original: FunctionId, plan: &Plan) -> (FunctionId, Cache) {
    let Module { bodies, world } = module;
    let mut body = bodies[original].clone();
    let is_timeless =
        world.effects[original].is_pure() && plan.keys.len() == body.parameters().len();
    let mut add = |role: &str, shape: Shape, values: Vec<Operand>| {
        let name = Name::new(&format!("{}_{role}", body.name));
        world.objects.push(Object { values, ..Object::new(Some(name), shape, Storage::Global) })
    };
    let scalar = Shape::Scalar(Type::Int);
    let cache = Cache {
        table: add("table", Shape::Array(Element::Int, TABLE_BYTES as u32 / 4), Vec::new()),
        credit: add("credit", scalar, vec![Operand::Int(FIRST_CREDIT)]),
        epoch: match is_timeless {
            true => rewrite!("for the whole run", None),
            false => rewrite!("for each outer call", Some(add("epoch", scalar, Vec::new()))),
        },
    };
    body.id = world.signatures.push(world.signatures[original].clone());
    body.name = Name::new(&format!("{}_cached", body.name));
    for call in calls_of(&body, original) {
        body[call].kind = Kind::Call(body.id);
    }
    cache.build_in(&mut body, plan, original);
    (bodies.push(body), cache)
}

fn calls_of(body: &Body, callee: FunctionId) -> Vec<Value> {
    body.all_insts().filter(|&inst| body[inst].kind == Kind::Call(callee)).collect()
}

/// The blocks that can run after `start` has.
fn blocks_after(body: &Body, start: Block) -> Table<Block, bool> {
    let mut seen = Table::filled(body.blocks.len(), false);
    let mut pending: Vec<Block> = body[start].successors().collect();
    while let Some(block) = pending.pop() {
        if !std::mem::replace(&mut seen[block], true) {
            pending.extend(body[block].successors());
        }
    }
    seen
}

impl Plan {
    fn new(body: &Body, world: &World) -> Option<Plan> {
        let only_reads = Effects { reads: Default::default(), ..world.effects[body.id] }.is_pure();
        if !only_reads || body.result != Some(Type::Int) || body.size() > MAX_SIZE {
            return None;
        }
        let (calls, params) = (calls_of(body, body.id), body.parameters());
        let is_followed = |&call: &Value| {
            let (block, later) = (body[call].block, blocks_after(body, body[call].block));
            calls.iter().any(|&it| later[body[it].block] || (it != call && body[it].block == block))
        };
        let changes = |&at: &usize| calls.iter().any(|&call| body[call].args[at] != params[at]);
        let keys: Vec<usize> = (0..params.len()).filter(changes).collect();
        if !calls.iter().any(is_followed)
            || !(1..=MAX_KEYS).contains(&keys.len())
            || keys.iter().any(|&at| body[params[at]].ty != Type::Int)
        {
            return None;
        }
        let cfg = Cfg::new(body);
        let loops = Loops::new(body, &cfg);
        let blocks = calls.iter().map(|&call| body[call].block);
        let mut lookup = blocks.reduce(|a, b| cfg.common_dominator(a, b))?;
        loop {
            let later = blocks_after(body, lookup);
            let returns = cfg.order().iter().copied().filter(|&block| {
                matches!(body[block].exit, Exit::Return(_)) && (later[block] || block == lookup)
            });
            let returns: Vec<Block> = returns.collect();
            if loops.depth(lookup) == 0 && returns.iter().all(|&it| cfg.dominates(lookup, it)) {
                return Some(Plan { keys, lookup, returns });
            }
            lookup = cfg.dominator(lookup);
        }
    }
}

/// A word of memory.
#[derive(Clone, Copy)]
struct Cell {
    address: Value,
    access: Access,
}

impl Cell {
    fn first_of(cursor: &mut Cursor, object: ObjectId) -> Cell {
        let address = cursor.body.constant(Kind::Address(object, 0), Type::Int);
        Cell { address, access: Access { object: Some(object), element: Element::Int, offset: 0 } }
    }

    fn word(self, index: usize) -> Cell {
        Cell { access: Access { offset: 4 * index as i32, ..self.access }, ..self }
    }

    fn load(self, cursor: &mut Cursor) -> Value {
        cursor.append(Kind::Load(self.access), Type::Int, &[self.address])
    }

    fn store(self, cursor: &mut Cursor, value: Value) {
        cursor.append(Kind::Store(self.access), Type::Int, &[self.address, value]);
    }
}

impl Cache {
    fn redirect_calls(&self, body: &mut Body, original: FunctionId, copy: FunctionId) {
        for call in calls_of(body, original) {
            body[call].kind = Kind::Call(copy);
            let Some(epoch) = self.epoch else { continue };
            // An epoch never comes again: the count stops once it is negative.
            Cursor::before(body, call, |cursor| {
                let cell = Cell::first_of(cursor, epoch);
                let (old, minus_one) = (cell.load(cursor), cursor.int(-1));
                let step = cursor.test(Test::Less, minus_one, old);
                let new = cursor.binary(Binary::Add, old, step);
                cell.store(cursor, new);
                new
            });
        }
    }

    fn current_epoch(&self, cursor: &mut Cursor) -> Value {
        match self.epoch {
            Some(epoch) => Cell::first_of(cursor, epoch).load(cursor),
            None => cursor.int(1),
        }
    }

    fn entry_for(&self, cursor: &mut Cursor, keys: &[Value]) -> Cell {
        let entry_bytes = 4 * (FIRST_KEY + keys.len()).next_power_of_two() as i32;
        let hash =
            keys[1..].iter().fold(keys[0], |sum, &key| cursor.add_multiple(key, sum, SPREAD));
        let slot = cursor.binary_by(Binary::And, hash, TABLE_BYTES / entry_bytes - 1);
        let table = Cell::first_of(cursor, self.table);
        Cell { address: cursor.add_multiple(table.address, slot, entry_bytes), ..table }
    }

    fn build_in(&self, body: &mut Body, plan: &Plan, original: FunctionId) {
        let (lookup, params) = (plan.lookup, body.parameters().to_vec());
        let keys: Vec<Value> = plan.keys.iter().map(|&at| params[at]).collect();
        let [miss, give_up, work] = [(); 3].map(|()| body.add_block(lookup));
        let own_work = std::mem::take(&mut body[lookup].insts);
        body.move_exit(lookup, work);

        let mut cursor = Cursor::at(body, lookup);
        let (entry, epoch) = (self.entry_for(&mut cursor, &keys), self.current_epoch(&mut cursor));
        let credit = Cell::first_of(&mut cursor, self.credit);
        let left = credit.load(&mut cursor);
        for (word, wanted) in (FIRST_KEY..).zip(keys.iter().copied()).chain([(EPOCH, epoch)]) {
            let (found, next) = (entry.word(word).load(&mut cursor), cursor.body.add_block(lookup));
            let agrees = cursor.test(Test::Equal, found, wanted);
            cursor.body[cursor.block].branch(agrees, Edge::to(next), Edge::to(miss));
            cursor.block = next;
        }
        let more = cursor.binary_by(Binary::Add, left, CREDIT_OF_HIT);
        credit.store(&mut cursor, more);
        cursor.body[cursor.block].exit = Exit::Return(Some(entry.word(RESULT).load(&mut cursor)));

        cursor.block = miss;
        let either = self.epoch.map_or(left, |_| cursor.binary(Binary::Or, left, epoch));
        let is_over = cursor.test_by(Test::Less, either, 0);
        cursor.body[miss].branch(is_over, Edge::to(give_up), Edge::to(work));

        cursor.block = give_up;
        let result = cursor.append(Kind::Call(original), Type::Int, &params);
        cursor.body[give_up].exit = Exit::Return(Some(result));
        cursor.body[give_up].heat = Heat::Cold;

        cursor.block = work;
        let less = cursor.binary_by(Binary::Subtract, left, 1);
        credit.store(&mut cursor, less);
        own_work.into_iter().for_each(|inst| cursor.body.place(work, inst));
        for &block in &plan.returns {
            cursor.block = if block == lookup { work } else { block };
            let result = cursor.body[cursor.block].exit.operand().expect("it returns an int");
            let epoch = self.current_epoch(&mut cursor);
            let words = [epoch, result].into_iter().chain(keys.iter().copied()).enumerate();
            words.for_each(|(word, value)| entry.word(word).store(&mut cursor, value));
        }
    }
}
