//! The uses of every value, for the few passes that work forwards from a definition.

use crate::ssa::{Block, Body, EdgeId, Id, Kind, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum User {
    Inst(Value),
    /// The operand of a block's exit.
    Exit(Block),
    /// An argument of an edge, by its position.
    Edge(EdgeId, u32),
}

/// A snapshot. Assumptions are not users.
pub struct Users {
    starts: Vec<u32>,
    users: Vec<User>,
}

impl Users {
    pub fn new(body: &Body) -> Users {
        let mut total = 0;
        let counts = body.use_counts();
        let ends = counts.values().chain([&0]).map(|&count| {
            total += count;
            total
        });
        let mut starts: Vec<u32> = ends.collect();
        let mut users = vec![User::Exit(Block::ENTRY); total as usize];
        let mut note = |value: Value, user: User| {
            starts[value.index()] -= 1;
            users[starts[value.index()] as usize] = user;
        };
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
        Users { starts, users }
    }

    pub fn of(&self, value: Value) -> &[User] {
        &self.users[self.starts[value.index()] as usize..self.starts[value.index() + 1] as usize]
    }
}
