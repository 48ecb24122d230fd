//! Decides which functions need a link or a record. One that needs neither pays for neither.

use std::collections::BTreeMap;

use super::WORD;
use crate::quads::{Element, FunctionId, LocalId, Operand, Program, Shape, Type};

/// Where a record keeps its function's own link.
pub const LINK_OFFSET: i32 = 0;

#[derive(Clone, Default)]
pub struct Plan {
    /// Whether it takes the address of its parent's record.
    pub takes_link: bool,
    /// Whether a nested function reaches past it, and so must find that link in its record.
    pub stores_link: bool,
    /// The array that serves as its record.
    pub record: Option<Shape>,
    /// The locals that nested functions use, and where each lies in the record.
    pub offsets: BTreeMap<LocalId, i32>,
}

impl Plan {
    pub fn all(program: &Program) -> Vec<Plan> {
        let mut plans = vec![Plan::default(); program.functions.len()];
        // Pairs of a function and the enclosing one whose record it must reach.
        let mut needs = Vec::new();
        let mut users = vec![Vec::new(); plans.len()];
        for id in program.function_ids() {
            for operand in program[id].quads.iter().flat_map(|quad| quad.operands()) {
                match operand {
                    Operand::Outer(owner, local) => {
                        plans[owner.index()].offsets.insert(local, 0);
                        needs.push((id, owner));
                    }
                    Operand::Function(callee) => users[callee.index()].push(id),
                    _ => {}
                }
            }
        }
        while let Some((user, owner)) = needs.pop() {
            for id in
                std::iter::once(user).chain(program.ancestors(user)).take_while(|&id| id != owner)
            {
                let plan = &mut plans[id.index()];
                plan.stores_link |= id != user;
                if !std::mem::replace(&mut plan.takes_link, true) {
                    // Whoever calls or passes it must now supply the link.
                    let parent = program[id].parent.expect("the owner encloses it");
                    needs.extend(users[id.index()].iter().map(|&caller| (caller, parent)));
                }
            }
        }
        program.function_ids().for_each(|id| plans[id.index()].lay_out(program, id));
        plans
    }

    fn lay_out(&mut self, program: &Program, id: FunctionId) {
        let (mut size, mut element) =
            (if self.stores_link { WORD as u32 } else { 0 }, Element::Int);
        for (local, offset) in &mut self.offsets {
            let shape = program[id].locals[local.index()].shape;
            if shape == Shape::Scalar(Type::Double) {
                element = Element::Double;
                size = size.next_multiple_of(element.size());
            }
            *offset = size as i32;
            size += if let Shape::Array(..) = shape { WORD as u32 } else { shape.size() as u32 };
        }
        self.record = (size > 0).then(|| Shape::Array(element, size.div_ceil(element.size())));
    }
}
