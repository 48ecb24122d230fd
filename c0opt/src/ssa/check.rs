//! Checks the rules of the SSA form. It runs after every pass in builds with debug assertions.

use c0artifacts::quads::Type;

use super::{Block, Body, Cfg, Exit, Kind, Table, Value, World, provenance};

pub fn check(body: &Body, world: &World) -> Result<(), String> {
    let cfg = Cfg::new(body);
    if !cfg.incoming(Block::ENTRY).is_empty() {
        return Err("an edge leads to the entry".to_owned());
    }
    let mut defined = Table::filled(body.insts.len(), false);
    for &block in cfg.order() {
        let check_use = |defined: &Table<Value, bool>, value: Value| {
            let reaches = defined[value] && cfg.dominates(body[value].block, block);
            if reaches || body.is_constant(value) {
                return Ok(());
            }
            Err(format!("{block:?} uses {value:?}, which does not reach it: {:?}", body[value]))
        };
        for &value in body[block].params.iter().chain(&body[block].insts) {
            let inst = &body[value];
            inst.args.iter().try_for_each(|&arg| check_use(&defined, arg))?;
            let misplaced = inst.block != block || std::mem::replace(&mut defined[value], true);
            if misplaced || inst.variable.is_some() || !is_well_typed(body, value) {
                return Err(format!("{value:?} in {block:?} is malformed: {inst:?}"));
            }
        }
        body[block].exit_uses().try_for_each(|value| check_use(&defined, value))?;
        if !has_sound_exit(body, block) {
            return Err(format!("{block:?} ends badly: {:?}", body[block]));
        }
    }
    provenance::check(body, world, &cfg)
}

fn is_well_typed(body: &Body, value: Value) -> bool {
    let ty = body[value].ty;
    let mut args: Vec<Type> = body[value].args.iter().map(|&arg| body[arg].ty).collect();
    if body.reference(value).is_some() && args.pop() != Some(Type::Int) {
        return false;
    }
    match body[value].kind {
        Kind::Copy | Kind::Negate => args == [ty],
        Kind::Binary(_) => args == [ty, ty],
        Kind::Compare(_) => ty == Type::Int && matches!(args[..], [a, b] if a == b),
        Kind::Convert => matches!(args[..], [from] if from != ty),
        Kind::Select => args == [Type::Int, ty, ty],
        Kind::Load(access) => args == [Type::Int] && ty == access.element.value_type(),
        Kind::Store(access) => args == [Type::Int, access.element.value_type()],
        Kind::Assume(_) | Kind::WriteChar | Kind::ExitWith => args == [Type::Int],
        kind => kind != Kind::Variable && !kind.is_constant(),
    }
}

fn has_sound_exit(body: &Body, block: Block) -> bool {
    let edges = &body[block].edges;
    let types = |values: &[Value]| values.iter().map(|&value| body[value].ty).collect::<Vec<_>>();
    let fits = match body[block].exit {
        Exit::Jump => edges.len() == 1,
        Exit::Branch(condition) => edges.len() == 2 && body[condition].ty == Type::Int,
        Exit::Table(index) => !edges.is_empty() && body[index].ty == Type::Int,
        Exit::Return(value) => edges.is_empty() && value.map(|value| body[value].ty) == body.result,
        Exit::Stop(_) => edges.is_empty(),
        Exit::None => false,
    };
    fits && edges.iter().all(|edge| types(&edge.args) == types(&body[edge.target].params))
}
