//! Closure conversion: turns nested functions into plain ones.
//!
//! A function keeps the variables that its nested functions use in a record, the local array
//! `frame`. A nested function that needs it takes the address of its parent's record as a last
//! parameter, `link`, and reaches further out along the links stored in the records. A function
//! passed as an argument becomes two ints: its address and its link. Functions are only ever passed
//! down, so a record outlives every link to it.

mod plan;

use c0core::Span;
use plan::{LINK_OFFSET, Plan};

use crate::quads::{
    Element, Function, FunctionId, LocalId, Op, Operand, Program, Quad, Shape, Type,
};

const INT: Shape = Shape::Scalar(Type::Int);
const WORD: i32 = 4;

/// An equivalent program with no parents, `Outer` operands or `Closure` shapes. A call through an
/// address always passes a link, which a callee that needs none ignores.
pub fn flatten(mut program: Program) -> Program {
    if needs_flattening(&program) {
        let plans = Plan::all(&program);
        program.functions =
            program.function_ids().map(|id| Rewriter::new(&program, &plans, id).finish()).collect();
    }
    program
}

/// Whether [`flatten`] would change anything.
pub fn needs_flattening(program: &Program) -> bool {
    program.functions.iter().any(|function| {
        let takes_function =
            function.parameters().iter().any(|local| matches!(local.shape, Shape::Closure(_)));
        let passes_function =
            |quad: &Quad| quad.op == Op::Param && matches!(quad.a, Operand::Function(_));
        function.parent.is_some() || takes_function || function.quads.iter().any(passes_function)
    })
}

/// A place in a record.
#[derive(Clone, Copy)]
struct Slot {
    record: Operand,
    offset: i32,
}

struct Rewriter<'a> {
    program: &'a Program,
    plans: &'a [Plan],
    id: FunctionId,
    new: Function,
    /// The new number of each old local. A closure's link is the local after its address.
    renumbered: Vec<LocalId>,
    link: Operand,
    record: Operand,
    /// The arguments of the next call, kept back while the code that fetches them is written.
    arguments: Vec<Operand>,
    span: Span,
}

impl<'a> Rewriter<'a> {
    fn new(program: &'a Program, plans: &'a [Plan], id: FunctionId) -> Self {
        let (old, plan) = (&program[id], &plans[id.index()]);
        let mut new = Function { parent: None, locals: Vec::new(), quads: Vec::new(), ..*old };
        let mut renumbered = Vec::new();
        for parameter in old.parameters() {
            let is_closure = matches!(parameter.shape, Shape::Closure(_));
            renumbered.push(
                new.add_local(parameter.name, if is_closure { INT } else { parameter.shape }),
            );
            if is_closure {
                new.add_local(
                    parameter.name.map(|name| format!("{name}_link").as_str().into()),
                    INT,
                );
            }
        }
        let link = if plan.takes_link {
            Operand::Local(new.add_local(Some("link".into()), INT))
        } else {
            Operand::None
        };
        new.parameter_count = new.locals.len() as u32;
        renumbered.extend(
            old.locals[renumbered.len()..]
                .iter()
                .map(|local| new.add_local(local.name, local.shape)),
        );
        let record = plan.record.map_or(Operand::None, |shape| {
            Operand::Local(new.add_local(Some("frame".into()), shape))
        });
        Rewriter {
            program,
            plans,
            id,
            new,
            renumbered,
            link,
            record,
            arguments: Vec::new(),
            span: old.span,
        }
    }

    fn finish(mut self) -> Function {
        self.fill_record();
        for quad in &self.program[self.id].quads {
            self.span = quad.span;
            self.quad(quad);
        }
        self.new
    }

    fn fill_record(&mut self) {
        let (old, plan, record) =
            (&self.program[self.id], &self.plans[self.id.index()], self.record);
        if plan.stores_link {
            self.poke(self.link, Slot { record, offset: LINK_OFFSET });
        }
        for (&local, &offset) in &plan.offsets {
            let new = self.renumbered[local.index()];
            match old.locals[local.index()].shape {
                Shape::Scalar(_) if local.0 >= old.parameter_count => {}
                Shape::Scalar(_) => self.poke(Operand::Local(new), Slot { record, offset }),
                Shape::Array(..) | Shape::ArrayRef(_) => {
                    let address =
                        self.compute(Op::Address, Operand::Local(new), Operand::Int(0), Type::Int);
                    self.poke(address, Slot { record, offset });
                }
                Shape::Closure(_) => {
                    self.poke(Operand::Local(new), Slot { record, offset });
                    self.poke(
                        Operand::Local(LocalId(new.0 + 1)),
                        Slot { record, offset: offset + WORD },
                    );
                }
            }
        }
    }

    fn quad(&mut self, quad: &Quad) {
        let outer_elements = |operand| {
            self.shape(operand)
                .and_then(Shape::element)
                .filter(|_| matches!(operand, Operand::Outer(..)))
        };
        let outer_array = outer_elements(if quad.op.is_store() { quad.result } else { quad.a });
        if quad.op == Op::Param {
            return self.argument(quad.a);
        }
        let (op, a, b) = match (quad.op, outer_array) {
            (Op::Call, _) => self.call(quad.a),
            (Op::Load | Op::Store, Some(element)) => {
                (memory_op(quad.op, element), self.read(quad.a), self.byte_offset(quad.b, element))
            }
            (Op::Address, Some(_)) => (Op::Add, self.read(quad.a), self.read(quad.b)),
            (op, _) => (op, self.read(quad.a), self.read(quad.b)),
        };
        let written =
            self.program.type_of(&self.program[self.id], quad.result).filter(|_| !op.is_store());
        let slot = written.and_then(|_| self.slot(quad.result));
        let result = match (slot, written) {
            (Some(_), Some(ty)) if !matches!(op, Op::CopyIf | Op::CopyUnless) => self.temporary(ty),
            _ => self.read(quad.result),
        };
        if op == Op::Call {
            for argument in std::mem::take(&mut self.arguments) {
                self.emit(Op::Param, argument, Operand::None, Operand::None);
            }
        }
        self.emit(op, a, b, result);
        if let Some(slot) = slot {
            self.poke(result, slot);
        }
    }

    fn argument(&mut self, argument: Operand) {
        if let Some([address, link]) = self.closure(argument) {
            self.arguments.extend([address, link]);
        } else {
            let value = self.read(argument);
            self.arguments.push(value);
        }
    }

    /// The operation and the first two operands of a call, which gains a link if it needs one.
    fn call(&mut self, callee: Operand) -> (Op, Operand, Operand) {
        let (target, link) = match callee {
            Operand::Function(id) => (callee, self.link_for(id)),
            _ => match self.closure(callee) {
                Some([address, link]) => (address, Some(link)),
                None => (self.read(callee), None),
            },
        };
        self.arguments.extend(link);
        (Op::Call, target, Operand::Int(self.arguments.len() as i32))
    }

    /// The address and the link of a function, or of the one that a parameter holds.
    fn closure(&mut self, operand: Operand) -> Option<[Operand; 2]> {
        match (operand, self.shape(operand)) {
            (Operand::Function(id), _) => Some([
                self.compute(Op::Address, operand, Operand::Int(0), Type::Int),
                self.link_for(id).unwrap_or(Operand::Int(0)),
            ]),
            (Operand::Local(local), Some(Shape::Closure(_))) => {
                let address = self.renumbered[local.index()];
                Some([Operand::Local(address), Operand::Local(LocalId(address.0 + 1))])
            }
            (_, Some(Shape::Closure(_))) => {
                let Slot { record, offset } = self.slot(operand)?;
                Some(
                    [offset, offset + WORD]
                        .map(|offset| self.peek(Slot { record, offset }, Type::Int)),
                )
            }
            _ => None,
        }
    }

    fn link_for(&mut self, callee: FunctionId) -> Option<Operand> {
        let parent =
            self.program[callee].parent.filter(|_| self.plans[callee.index()].takes_link)?;
        Some(if parent == self.id {
            self.compute(Op::Address, self.record, Operand::Int(0), Type::Int)
        } else {
            self.record_of(parent)
        })
    }

    /// The address of an enclosing function's record.
    fn record_of(&mut self, owner: FunctionId) -> Operand {
        let between = self.program.ancestors(self.id).take_while(|&ancestor| ancestor != owner);
        between
            .fold(self.link, |record, _| self.peek(Slot { record, offset: LINK_OFFSET }, Type::Int))
    }

    /// Where a variable lives, if that is in a record. Its owner reaches an array directly.
    fn slot(&mut self, operand: Operand) -> Option<Slot> {
        match operand {
            Operand::Outer(owner, local) => Some(Slot {
                record: self.record_of(owner),
                offset: self.plans[owner.index()].offsets[&local],
            }),
            Operand::Local(local) if matches!(self.shape(operand)?, Shape::Scalar(_)) => {
                Some(Slot {
                    record: self.record,
                    offset: *self.plans[self.id.index()].offsets.get(&local)?,
                })
            }
            _ => None,
        }
    }

    /// The operand's value in the new function; for an enclosing function's array, its address.
    fn read(&mut self, operand: Operand) -> Operand {
        match (self.slot(operand), operand) {
            (Some(slot), _) => self.peek(
                slot,
                self.program.type_of(&self.program[self.id], operand).unwrap_or(Type::Int),
            ),
            (None, Operand::Local(local)) => Operand::Local(self.renumbered[local.index()]),
            (None, _) => operand,
        }
    }

    fn byte_offset(&mut self, index: Operand, element: Element) -> Operand {
        let shift = element.size().trailing_zeros();
        match self.read(index) {
            Operand::Int(index) => Operand::Int(index << shift),
            index if shift == 0 => index,
            index => self.compute(Op::ShiftLeft, index, Operand::Int(shift as i32), Type::Int),
        }
    }

    fn shape(&self, operand: Operand) -> Option<Shape> {
        self.program.shape_of(&self.program[self.id], operand)
    }

    fn peek(&mut self, slot: Slot, ty: Type) -> Operand {
        self.compute(Op::Peek, slot.record, Operand::Int(slot.offset), ty)
    }

    fn poke(&mut self, value: Operand, slot: Slot) {
        self.emit(Op::Poke, value, Operand::Int(slot.offset), slot.record);
    }

    fn compute(&mut self, op: Op, a: Operand, b: Operand, ty: Type) -> Operand {
        let result = self.temporary(ty);
        self.emit(op, a, b, result);
        result
    }

    fn temporary(&mut self, ty: Type) -> Operand {
        Operand::Local(self.new.add_local(None, Shape::Scalar(ty)))
    }

    fn emit(&mut self, op: Op, a: Operand, b: Operand, result: Operand) {
        self.new.quads.push(Quad::new(op, a, b, result, self.span));
    }
}

/// The counterpart of a load or a store that goes through an address.
fn memory_op(op: Op, element: Element) -> Op {
    match (op, element) {
        (Op::Load, Element::Char) => Op::PeekByte,
        (Op::Load, _) => Op::Peek,
        (_, Element::Char) => Op::PokeByte,
        _ => Op::Poke,
    }
}
