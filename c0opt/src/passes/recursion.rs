//! Inlines a small recursive function into itself, so that most of its calls, and above all those
//! that only reach the base case, are not made.

use c0core::rewrite;

use super::inline::{Callee, expand_calls};
use super::simplify;
use crate::ssa::{Body, Kind, World};

const MAX_SIZE: usize = 260;
const MAX_LEVELS: usize = 4;

pub fn run(body: &mut Body, world: &World) -> bool {
    let own_calls = |body: &Body| {
        body.all_insts().filter(|&inst| body[inst].kind == Kind::Call(body.id)).count()
    };
    if own_calls(body) == 0 {
        return false;
    }
    let Some(callee) = Callee::of(body, world) else { return false };
    let original = body.clone();
    for _ in 0..MAX_LEVELS {
        if body.size() + own_calls(body) * callee.size <= MAX_SIZE {
            rewrite!("level");
            expand_calls(body, |_, id| (id == original.id).then_some((&original, &callee)));
            simplify::run(body, world);
        }
    }
    false
}
