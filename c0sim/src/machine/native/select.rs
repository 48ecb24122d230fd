//! The x86-64 instructions for each MIPS instruction.

use super::emitter::{Access, Emitter};
use super::x86::{self, Arithmetic, Condition, Opcode, Reg, Shift, Unary, XMM0};
use crate::instruction::{FloatOp, Instruction, Op};
use crate::register::{HI, LO, Register, ZERO};

impl Emitter {
    pub fn select(&mut self, instruction: &Instruction) {
        let &Instruction { op, dest, left, right, immediate } = instruction;
        match op {
            Op::Add => self.trapping(Arithmetic::Add, instruction),
            Op::Sub => self.trapping(Arithmetic::Sub, instruction),
            Op::Addi => {
                self.load(Reg::Ax, left);
                self.x86.immediate(Arithmetic::Add, Reg::Ax, immediate.cast_signed());
                self.exit_if(Condition::Overflow);
                self.write(dest, Reg::Ax);
            }
            Op::Addu if left == ZERO => self.copy(dest, right),
            Op::Addu => self.binary(Arithmetic::Add, instruction),
            Op::Subu => self.binary(Arithmetic::Sub, instruction),
            Op::And => self.binary(Arithmetic::And, instruction),
            Op::Or => self.binary(Arithmetic::Or, instruction),
            Op::Xor => self.binary(Arithmetic::Xor, instruction),
            Op::Nor => {
                self.combine(Arithmetic::Or, Reg::Ax, instruction);
                self.x86.unary(Unary::Not, Reg::Ax);
                self.write(dest, Reg::Ax);
            }
            Op::Addiu | Op::Ori if left == ZERO => self.x86.constant(self.place(dest), immediate),
            Op::Addiu => {
                let host = self.host_or(dest, Reg::Ax);
                self.sum(host, left, immediate);
                self.write(dest, host);
            }
            Op::Andi => self.with_constant(Arithmetic::And, instruction),
            Op::Ori => self.with_constant(Arithmetic::Or, instruction),
            Op::Xori => self.with_constant(Arithmetic::Xor, instruction),
            Op::Slt | Op::Sltu | Op::Slti | Op::Sltiu => self.set_on_less(instruction),
            Op::Sll | Op::Sllv => self.shift(Shift::Left, instruction),
            Op::Srl | Op::Srlv => self.shift(Shift::Right, instruction),
            Op::Sra | Op::Srav => self.shift(Shift::RightSigned, instruction),
            Op::Move => self.copy(dest, left),
            Op::Movn => self.move_if(Condition::NotEqual, instruction),
            Op::Movz => self.move_if(Condition::Equal, instruction),
            Op::Mul | Op::Mult | Op::Madd | Op::Msub => self.multiply(x86::LOAD_I32, instruction),
            Op::Multu | Op::Maddu | Op::Msubu => self.multiply(x86::LOAD, instruction),
            Op::Div | Op::Divu => self.divide(instruction),

            Op::Lb => self.load_memory(x86::LOAD_I8, 0, instruction),
            Op::Lbu => self.load_memory(x86::LOAD_U8, 0, instruction),
            Op::Lh => self.load_memory(x86::LOAD_I16, 1, instruction),
            Op::Lhu => self.load_memory(x86::LOAD_U16, 1, instruction),
            Op::Lw => self.load_memory(x86::LOAD, 2, instruction),
            Op::Ldc1 => {
                self.access(access(x86::LOAD.wide(), 3, Reg::Cx, instruction));
                self.x86.op(x86::STORE.wide(), Reg::Cx, self.place(dest));
            }
            Op::Sb | Op::Sh => {
                let (opcode, scale) =
                    if op == Op::Sb { (x86::STORE_8, 0) } else { (x86::STORE_16, 1) };
                self.load(Reg::Cx, right);
                self.access(access(opcode, scale, Reg::Cx, instruction));
            }
            Op::Sw => {
                let value = self.read(right, Reg::Cx);
                self.access(access(x86::STORE, 2, value, instruction));
            }
            Op::Sdc1 => {
                self.x86.op(x86::LOAD.wide(), Reg::Cx, self.place(right));
                self.access(access(x86::STORE.wide(), 3, Reg::Cx, instruction));
            }

            Op::Beq => self.branch_unless(Condition::NotEqual, instruction),
            Op::Bne => self.branch_unless(Condition::Equal, instruction),
            Op::Blez => self.branch_unless(Condition::Greater, instruction),
            Op::Bgtz => self.branch_unless(Condition::LessOrEqual, instruction),
            Op::Bltz | Op::Bltzal => self.branch_unless(Condition::GreaterOrEqual, instruction),
            Op::Bgez | Op::Bgezal => self.branch_unless(Condition::Less, instruction),
            Op::Jump => self.jump(instruction, None),
            Op::JumpRegister => self.jump_to_register(instruction),

            Op::Single(op) => self.float(op, false, instruction),
            Op::Double(op) => self.float(op, true, instruction),
            Op::WordToSingle | Op::WordToDouble => {
                let double = op == Op::WordToDouble;
                self.fresh_real(x86::INTEGER_TO_REAL.scalar(double), left);
                self.write_real(dest, double);
            }
            Op::MoveDouble => {
                self.x86.op(x86::LOAD.wide(), Reg::Ax, self.place(left));
                self.x86.op(x86::STORE.wide(), Reg::Ax, self.place(dest));
            }
            _ => self.interpret(),
        }
    }

    fn interpret(&mut self) {
        let exit = self.exit();
        self.x86.jump(exit);
    }

    fn copy(&mut self, dest: Register, source: Register) {
        let host = self.read(source, self.host_or(dest, Reg::Ax));
        self.write(dest, host);
    }

    fn combine(&mut self, op: Arithmetic, host: Reg, instruction: &Instruction) {
        self.load(host, instruction.left);
        self.x86.op(op.opcode(), host, self.place(instruction.right));
    }

    fn binary(&mut self, op: Arithmetic, instruction: &Instruction) {
        let &Instruction { dest, right, .. } = instruction;
        let host = if dest == right { Reg::Ax } else { self.host_or(dest, Reg::Ax) };
        self.combine(op, host, instruction);
        self.write(dest, host);
    }

    fn trapping(&mut self, op: Arithmetic, instruction: &Instruction) {
        self.combine(op, Reg::Ax, instruction);
        self.exit_if(Condition::Overflow);
        self.write(instruction.dest, Reg::Ax);
    }

    fn with_constant(&mut self, op: Arithmetic, instruction: &Instruction) {
        let host = self.load(self.host_or(instruction.dest, Reg::Ax), instruction.left);
        self.x86.immediate(op, host, instruction.immediate.cast_signed());
        self.write(instruction.dest, host);
    }

    fn shift(&mut self, shift: Shift, instruction: &Instruction) {
        let is_constant = matches!(instruction.op, Op::Sll | Op::Srl | Op::Sra);
        if !is_constant {
            self.load(Reg::Cx, instruction.right);
        }
        let host = self.load(self.host_or(instruction.dest, Reg::Ax), instruction.left);
        self.x86.shift(shift, host, is_constant.then_some(instruction.immediate as u8));
        self.write(instruction.dest, host);
    }

    /// Compares `left` with `right`, or with `constant` if `right` is `$zero`.
    fn compare(&mut self, left: Register, right: Register, constant: u32) {
        if right == ZERO {
            self.x86.immediate(Arithmetic::Compare, self.place(left), constant.cast_signed());
        } else {
            let host = self.read(left, Reg::Ax);
            self.x86.op(Arithmetic::Compare.opcode(), host, self.place(right));
        }
    }

    fn set_on_less(&mut self, instruction: &Instruction) {
        let signed = matches!(instruction.op, Op::Slt | Op::Slti);
        self.compare(instruction.left, instruction.right, instruction.immediate);
        self.x86.set_if(if signed { Condition::Less } else { Condition::Below }, Reg::Ax);
        self.write(instruction.dest, Reg::Ax);
    }

    fn branch_unless(&mut self, condition: Condition, instruction: &Instruction) {
        self.compare(instruction.left, instruction.right, 0);
        self.jump(instruction, Some(condition));
    }

    fn move_if(&mut self, condition: Condition, instruction: &Instruction) {
        let host = self.read(instruction.dest, Reg::Ax);
        self.compare(instruction.right, ZERO, 0);
        self.x86.load_if(condition, host, self.place(instruction.left));
        self.write(instruction.dest, host);
    }

    /// `extend` widens an operand to 64 bits. `hi` follows `lo`, so one store sets both.
    fn multiply(&mut self, extend: Opcode, instruction: &Instruction) {
        self.x86.op(extend, Reg::Ax, self.place(instruction.left));
        self.x86.op(extend, Reg::Cx, self.place(instruction.right));
        self.x86.op(x86::MULTIPLY.wide(), Reg::Ax, Reg::Cx);
        if matches!(instruction.op, Op::Msub | Op::Msubu) {
            self.x86.op(x86::LOAD.wide(), Reg::Cx, Reg::Ax);
            self.x86.op(x86::LOAD.wide(), Reg::Ax, self.place(LO));
            self.x86.op(Arithmetic::Sub.opcode().wide(), Reg::Ax, Reg::Cx);
        } else if matches!(instruction.op, Op::Madd | Op::Maddu) {
            self.x86.op(Arithmetic::Add.opcode().wide(), Reg::Ax, self.place(LO));
        }
        self.x86.op(x86::STORE.wide(), Reg::Ax, self.place(LO));
        self.write(instruction.dest, Reg::Ax);
    }

    fn divide(&mut self, instruction: &Instruction) {
        // The host would trap on a divisor of 0, and might on -1.
        self.load(Reg::Cx, instruction.right);
        self.x86.op(x86::LOAD_ADDRESS, Reg::Ax, x86::at(Reg::Cx, 1));
        self.x86.immediate(Arithmetic::Compare, Reg::Ax, 1);
        self.exit_if(Condition::BelowOrEqual);
        self.load(Reg::Ax, instruction.left);
        if instruction.op == Op::Div {
            self.x86.op(x86::LOAD, Reg::Dx, Reg::Ax);
            self.x86.shift(Shift::RightSigned, Reg::Dx, Some(31));
            self.x86.unary(Unary::Divide, Reg::Cx);
        } else {
            self.x86.constant(Reg::Dx, 0);
            self.x86.unary(Unary::DivideUnsigned, Reg::Cx);
        }
        self.write(LO, Reg::Ax);
        self.write(HI, Reg::Dx);
    }

    fn load_memory(&mut self, opcode: Opcode, scale: u8, instruction: &Instruction) {
        let host = self.host_or(instruction.dest, Reg::Cx);
        self.access(access(opcode, scale, host, instruction));
        self.write(instruction.dest, host);
    }

    fn float(&mut self, op: FloatOp, double: bool, instruction: &Instruction) {
        let &Instruction { dest, left, right, .. } = instruction;
        let mut arithmetic = |opcode: Opcode| {
            self.x86.op(x86::LOAD_REAL.scalar(double), XMM0, self.place(left));
            self.x86.op(opcode.scalar(double), XMM0, self.place(right));
            self.write_real(dest, double);
        };
        match op {
            FloatOp::Add => arithmetic(x86::ADD_REAL),
            FloatOp::Sub => arithmetic(x86::SUBTRACT_REAL),
            FloatOp::Mul => arithmetic(x86::MULTIPLY_REAL),
            FloatOp::Div => arithmetic(x86::DIVIDE_REAL),
            FloatOp::Sqrt => {
                self.fresh_real(x86::SQRT_REAL.scalar(double), left);
                self.write_real(dest, double);
            }
            FloatOp::Convert => {
                self.fresh_real(x86::CONVERT_REAL.scalar(double), left);
                self.write_real(dest, !double);
            }
            FloatOp::Equal => self.compare_reals(Condition::Equal, double, instruction),
            FloatOp::Less => self.compare_reals(Condition::Below, double, instruction),
            FloatOp::LessOrEqual => {
                self.compare_reals(Condition::BelowOrEqual, double, instruction)
            }
            FloatOp::ToWord | FloatOp::Trunc => {
                // The host gives the least word for whatever does not fit.
                self.x86.op(x86::TRUNCATE_REAL.scalar(double), Reg::Ax, self.place(left));
                self.x86.immediate(Arithmetic::Compare, Reg::Ax, i32::MIN);
                self.exit_if(Condition::Equal);
                self.write(dest, Reg::Ax);
            }
            FloatOp::Abs | FloatOp::Neg | FloatOp::Floor | FloatOp::Ceil | FloatOp::Round => {
                self.interpret();
            }
        }
    }

    /// Clearing the register first spares the host from waiting for its old value.
    fn fresh_real(&mut self, opcode: Opcode, source: Register) {
        self.x86.op(x86::XOR_VECTOR, XMM0, XMM0);
        self.x86.op(opcode, XMM0, self.place(source));
    }

    /// A NaN is left to the interpreter, which gives it MARS's bits.
    fn write_real(&mut self, dest: Register, double: bool) {
        self.x86.op(x86::compare_real(double), XMM0, XMM0);
        self.exit_if(Condition::Unordered);
        self.x86.op(x86::STORE_REAL.scalar(double), XMM0, self.place(dest));
    }

    fn compare_reals(&mut self, condition: Condition, double: bool, instruction: &Instruction) {
        self.x86.op(x86::LOAD_REAL.scalar(double), XMM0, self.place(instruction.left));
        self.x86.op(x86::compare_real(double), XMM0, self.place(instruction.right));
        self.exit_if(Condition::Unordered);
        self.x86.set_if(condition, Reg::Ax);
        self.write(instruction.dest, Reg::Ax);
    }
}

fn access(opcode: Opcode, scale: u8, value: Reg, instruction: &Instruction) -> Access {
    Access { opcode, scale, value, base: instruction.left, offset: instruction.immediate }
}
