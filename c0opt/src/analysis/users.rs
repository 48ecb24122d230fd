//! The uses of every value, for the few passes that work forwards from a definition.

use c0artifacts::graph::Groups;

use crate::ssa::{Block, Body, EdgeId, Id, Kind, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum User {
    Inst(Value),
    /// The operand of a block's exit.
    Exit(Block),
    /// An argument of an edge, by its position.
    Edge(EdgeId, u32),
}

impl Default for User {
    fn default() -> Self {
        User::Exit(Block::ENTRY)
    }
}

/// A snapshot. Assumptions are not users.
pub struct Users(Groups<User>);

impl Users {
    pub fn new(body: &Body) -> Users {
        let mut uses = Vec::with_capacity(2 * body.insts.len());
        let mut note = |value: Value, user: User| uses.push((value.index(), user));
        for block in body.blocks.ids() {
            for &inst in body[block]
                .insts
                .iter()
                .filter(|&&inst| !matches!(body[inst].kind, Kind::Assume(_)))
            {
                body[inst].args.iter().for_each(|&arg| note(arg, User::Inst(inst)));
            }
            body[block].exit.operand().into_iter().for_each(|value| note(value, User::Exit(block)));
            for edge in body.edge_ids(block) {
                body[edge]
                    .args
                    .iter()
                    .zip(0..)
                    .for_each(|(&arg, index)| note(arg, User::Edge(edge, index)));
            }
        }
        Users(Groups::new(body.insts.len(), uses.iter().copied().rev()))
    }

    pub fn of(&self, value: Value) -> &[User] {
        &self.0[value.index()]
    }
}
