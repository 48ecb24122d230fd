//! Instruction selection: each quadruple becomes the cheapest instructions that do its work.
//!
//! Local `n` is virtual register `n`, and intermediate values get fresh ones. A sequence writes
//! its result only after it has read its operands, since they may be the same variable.

mod arithmetic;
mod bytes;
mod call;
mod compare;
mod entry;
mod floating;
mod memory;
mod system;

use c0artifacts::quads::{Function, FunctionId, Op, Operand, Quad, Shape, Type};

use crate::Context;
use crate::convention::passed_as;
use crate::linkage::Linkage;
use crate::machine::{Binding, Code, Inst, NO_QUAD, Opcode, Reg, Table, Transfer};
use crate::runtime::Routine;

pub fn select(context: &Context, linkage: &Linkage, id: FunctionId) -> Code {
    let function = &context.program[id];
    let mut types = Vec::with_capacity(function.locals.len() + function.quads.len());
    types.extend(function.locals.iter().map(|local| passed_as(local.shape)));
    let code = Code {
        insts: Vec::with_capacity(2 * function.quads.len()),
        types,
        label_count: function.quads.iter().filter(|quad| quad.op == Op::Label).count() as u32,
        weights: context.weights,
        ..Code::default()
    };
    let mut selector = Selector {
        context,
        linkage,
        carried: Vec::new(),
        return_address: Reg::RA,
        id,
        function,
        code,
        position: NO_QUAD,
        array_offsets: Vec::new(),
        computed_early: Vec::new(),
    };
    selector.enter();
    for (position, quad) in function.quads.iter().enumerate() {
        selector.position = position as u32;
        selector.quad(quad);
    }
    if function.quads.last().is_none_or(|quad| !quad.op.ends_flow()) {
        selector.position = NO_QUAD;
        selector.leave(Operand::None);
    }
    selector.code
}

struct Selector<'a> {
    context: &'a Context<'a>,
    linkage: &'a Linkage,
    /// The globals that this function keeps in registers, and how they are passed.
    carried: Vec<Binding>,
    return_address: Reg,
    id: FunctionId,
    function: &'a Function,
    code: Code,
    /// The position of the quadruple in hand.
    position: u32,
    /// The offset from `$sp` of each local that is an array.
    array_offsets: Vec<i32>,
    /// Later quadruples, by position, whose values have come out of an earlier instruction.
    computed_early: Vec<(u32, Reg)>,
}

impl Selector<'_> {
    fn quad(&mut self, quad: &Quad) {
        match quad.op {
            Op::Label => self.push(Inst::bare(Opcode::Label, label(quad))),
            Op::Jump => self.push(Inst::bare(Opcode::Jump, label(quad))),
            Op::Table => self.table(quad),
            Op::Store | Op::Poke | Op::PokeByte => self.store(quad),
            Op::Clear => self.clear(quad.result),
            Op::Call => self.call(quad),
            Op::Return => self.leave(quad.a),
            Op::Exit => self.exit(quad.a),
            Op::ExitWith => self.exit_with(quad.a),
            Op::Write => self.write(quad.a),
            Op::WriteChar => self.write_char(quad.a),
            // Calls and tables look at their own params and entries.
            Op::Bound | Op::Param | Op::Entry => {}
            Op::Copy if self.register_of(quad.result).is_none() => {
                let value = self.value(quad.a);
                self.assign(quad.result, value);
            }
            _ if matches!(quad.result, Operand::Label(_)) => self.branch(quad),
            _ => {
                let dst = match quad.op {
                    Op::CopyIf | Op::CopyUnless => self.value(quad.result),
                    _ => self.destination(quad.result),
                };
                self.compute(quad, dst);
                self.assign(quad.result, dst);
            }
        }
    }

    /// Leaves in `dst` the value that `quad` gives.
    fn compute(&mut self, quad: &Quad, dst: Reg) {
        match quad.op {
            Op::Copy => self.value_into(dst, quad.a),
            Op::CopyIf | Op::CopyUnless => self.copy_conditionally(quad, dst),
            Op::Convert => self.convert(quad.a, dst),
            Op::Load | Op::Peek | Op::PeekByte => self.load(quad, dst),
            Op::Address => self.address(quad, dst),
            Op::Read => self.read(dst),
            Op::ReadChar => self.read_by(Routine::ReadChar, dst),
            Op::ReadByte => self.read_byte(quad.a, dst),
            Op::Less
            | Op::LessEqual
            | Op::Greater
            | Op::GreaterEqual
            | Op::Equal
            | Op::NotEqual
            | Op::Below => self.compare(quad, dst),
            _ => self.arithmetic(quad, dst),
        }
    }

    fn table(&mut self, quad: &Quad) {
        let entries = self.function.quads[self.position as usize + 1..].iter();
        let entries = entries.take_while(|entry| entry.op == Op::Entry);
        let table = self.code.tables.len() as i32;
        self.code.tables.push(Table { labels: entries.map(|entry| label(entry) as u32).collect() });
        let index = self.value(quad.a);
        let offset = self.with_immediate(Opcode::TableOffset, index, table);
        let base = self.with_immediate(Opcode::TableAddress, Reg::ZERO, table);
        let slot = self.with_registers(Opcode::Addu, base, offset);
        self.push(Inst::immediate(Opcode::JumpTable, Reg::ZERO, slot, table));
    }

    fn push(&mut self, inst: Inst) {
        self.code.insts.push(inst.at(self.position));
    }

    fn push_transfer(&mut self, op: Opcode, a: Reg, transfer: Transfer) {
        self.push(Inst::immediate(op, Reg::ZERO, a, self.code.transfers.len() as i32));
        self.code.transfers.push(transfer);
    }

    /// Computes an integer into a fresh register.
    fn with_registers(&mut self, op: Opcode, a: Reg, b: Reg) -> Reg {
        let dst = self.code.new_register(Type::Int);
        self.push(Inst::registers(op, dst, a, b));
        dst
    }

    /// Computes an integer into a fresh register.
    fn with_immediate(&mut self, op: Opcode, a: Reg, imm: i32) -> Reg {
        let dst = self.code.new_register(Type::Int);
        self.push(Inst::immediate(op, dst, a, imm));
        dst
    }

    fn constant(&mut self, value: i32) -> Reg {
        if value == 0 { Reg::ZERO } else { self.with_immediate(Opcode::Li, Reg::ZERO, value) }
    }

    fn shape_of(&self, operand: Operand) -> Shape {
        self.context.program.shape_of(self.function, operand).unwrap_or(Shape::Scalar(Type::Int))
    }

    fn type_of(&self, operand: Operand) -> Type {
        passed_as(self.shape_of(operand))
    }

    /// The register in which a scalar variable lives, if it does not live in memory.
    fn register_of(&self, operand: Operand) -> Option<Reg> {
        match operand {
            Operand::Local(id) => Some(Reg::virtual_at(id.index())),
            _ => {
                let register = self.linkage.carrier(operand)?;
                self.carried
                    .iter()
                    .find(|global| global.register == register)
                    .map(|global| global.value)
            }
        }
    }

    /// A register that holds a scalar operand.
    fn value(&mut self, operand: Operand) -> Reg {
        if let Operand::Int(value) = operand {
            return self.constant(value);
        }
        self.register_of(operand).unwrap_or_else(|| {
            let dst = self.code.new_register(self.type_of(operand));
            self.load_scalar(dst, operand);
            dst
        })
    }

    fn value_into(&mut self, dst: Reg, operand: Operand) {
        match (operand, self.register_of(operand)) {
            (Operand::Int(value), _) => self.push(Inst::offset(dst, Reg::ZERO, value)),
            (_, Some(source)) => self.copy(dst, source),
            (_, None) => self.load_scalar(dst, operand),
        }
    }

    /// A register in which to compute a new value for `variable`, before calling `assign`.
    fn destination(&mut self, variable: Operand) -> Reg {
        self.register_of(variable).unwrap_or_else(|| self.code.new_register(self.type_of(variable)))
    }

    fn assign(&mut self, variable: Operand, value: Reg) {
        match self.register_of(variable) {
            Some(dst) => self.copy(dst, value),
            None => self.store_scalar(variable, value),
        }
    }

    fn copy(&mut self, dst: Reg, source: Reg) {
        if source == Reg::ZERO {
            self.push(Inst::offset(dst, Reg::ZERO, 0));
        } else if dst != source {
            self.push(Inst::unary(Opcode::copy(self.code.type_of(dst)), dst, source));
        }
    }
}

fn label(quad: &Quad) -> i32 {
    quad.label().expect("valid quadruples jump to labels").0 as i32
}

/// The value of an operand that the checker requires to be an integer constant.
fn integer(operand: Operand) -> i32 {
    if let Operand::Int(value) = operand { value } else { 0 }
}
