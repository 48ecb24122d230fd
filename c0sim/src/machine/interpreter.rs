//! What each instruction does.

use super::float;
use super::memory::Memory;
use super::meter::Meter;
use super::registers::Registers;
use crate::instruction::{Instruction, Op};
use crate::layout::{text_address, text_index};
use crate::register::{HI, LO, SP};
use crate::{FaultKind, Limits, Program};

pub struct Machine<'a> {
    pub code: &'a [Instruction],
    /// The index of the next instruction. After a fault, it is that of the one at fault.
    pub pc: usize,
    pub registers: Registers,
    pub memory: Memory,
    pub meter: Meter,
}

/// Why the machine needs attention.
pub enum Pause {
    /// It stands in front of a `syscall`.
    SystemCall,
    End,
    OutOfFuel,
    /// It was asked for one instruction only, or the next was refused.
    Stepped,
}

/// Where control goes after an instruction.
enum Flow {
    Next,
    Jump(usize),
    SystemCall,
    End,
}

impl<'a> Machine<'a> {
    pub fn new(program: &'a Program, limits: Limits) -> Result<Self, FaultKind> {
        Ok(Machine {
            code: &program.code,
            pc: program.entry,
            registers: Registers::new(),
            memory: Memory::new(program, limits.stack_bytes)?,
            meter: Meter::new(program.code.len(), program.entry),
        })
    }

    /// Executes instructions until one needs attention, or only one if `ONCE`.
    pub fn interpret<const ONCE: bool>(&mut self) -> Result<Pause, FaultKind> {
        self.interpret_if::<ONCE>(|_, _, _| true)
    }

    /// The same, but it stops in front of an instruction that `allows` refuses.
    #[inline(always)]
    pub fn interpret_if<const ONCE: bool>(
        &mut self,
        mut allows: impl FnMut(&Instruction, usize, &Registers) -> bool,
    ) -> Result<Pause, FaultKind> {
        // Copies that the compiler can keep in the host's registers.
        let (code, mut pc) = (self.code, self.pc);
        let result = loop {
            if !allows(&code[pc], pc, &self.registers) {
                break Ok(Pause::Stepped);
            }
            match self.execute(&code[pc], pc) {
                Ok(Flow::Next) => pc += 1,
                Ok(Flow::Jump(target)) => {
                    if !self.meter.jump(std::mem::replace(&mut pc, target), target) {
                        break Ok(Pause::OutOfFuel);
                    }
                }
                Ok(Flow::SystemCall) => break Ok(Pause::SystemCall),
                Ok(Flow::End) => break Ok(Pause::End),
                Err(fault) => break Err(self.memory.blame_stack(fault, self.registers[SP])),
            }
            if ONCE {
                break Ok(Pause::Stepped);
            }
        };
        self.pc = pc;
        result
    }

    /// An instruction that faults changes nothing.
    #[inline(always)] // Otherwise `interpret` pays for a call at every step.
    fn execute(&mut self, instruction: &Instruction, pc: usize) -> Result<Flow, FaultKind> {
        let &Instruction { op, dest, immediate, .. } = instruction;
        let (registers, memory) = (&mut self.registers, &mut self.memory);
        let (left, right) = (registers[instruction.left], registers[instruction.right]);
        let (signed_left, signed_right) = (left.cast_signed(), right.cast_signed());
        let address = left.wrapping_add(immediate);
        let signed_product = || (i64::from(signed_left) * i64::from(signed_right)).cast_unsigned();
        let product = || u64::from(left) * u64::from(right);
        let branch = |taken| Ok(if taken { Flow::Jump(immediate as usize) } else { Flow::Next });
        let trap = |holds| if holds { Err(FaultKind::Trap) } else { Ok(Flow::Next) };
        let bound = || right.wrapping_add(immediate);
        match op {
            Op::Add => registers[dest] = checked(signed_left.checked_add(signed_right))?,
            Op::Sub => registers[dest] = checked(signed_left.checked_sub(signed_right))?,
            Op::Addi => {
                registers[dest] = checked(signed_left.checked_add(immediate.cast_signed()))?
            }
            Op::Addu => registers[dest] = left.wrapping_add(right),
            Op::Subu => registers[dest] = left.wrapping_sub(right),
            Op::And => registers[dest] = left & right,
            Op::Or => registers[dest] = left | right,
            Op::Xor => registers[dest] = left ^ right,
            Op::Nor => registers[dest] = !(left | right),
            Op::Slt => registers[dest] = u32::from(signed_left < signed_right),
            Op::Sltu => registers[dest] = u32::from(left < right),
            Op::Sllv => registers[dest] = left.wrapping_shl(right),
            Op::Srlv => registers[dest] = left.wrapping_shr(right),
            Op::Srav => registers[dest] = signed_left.wrapping_shr(right).cast_unsigned(),
            Op::Addiu => registers[dest] = left.wrapping_add(immediate),
            Op::Andi => registers[dest] = left & immediate,
            Op::Ori => registers[dest] = left | immediate,
            Op::Xori => registers[dest] = left ^ immediate,
            Op::Slti => registers[dest] = u32::from(signed_left < immediate.cast_signed()),
            Op::Sltiu => registers[dest] = u32::from(left < immediate),
            Op::Sll => registers[dest] = left.wrapping_shl(immediate),
            Op::Srl => registers[dest] = left.wrapping_shr(immediate),
            Op::Sra => registers[dest] = signed_left.wrapping_shr(immediate).cast_unsigned(),
            Op::Move => registers[dest] = left,
            Op::Movn => registers[dest] = if right != 0 { left } else { registers[dest] },
            Op::Movz => registers[dest] = if right == 0 { left } else { registers[dest] },
            Op::Clo => registers[dest] = left.leading_ones(),
            Op::Clz => registers[dest] = left.leading_zeros(),

            Op::Mul => {
                registers.set_pair(LO, signed_product());
                registers[dest] = signed_product() as u32;
            }
            Op::Mult => registers.set_pair(LO, signed_product()),
            Op::Multu => registers.set_pair(LO, product()),
            Op::Madd => registers.accumulate(signed_product()),
            Op::Maddu => registers.accumulate(product()),
            Op::Msub => registers.accumulate(signed_product().wrapping_neg()),
            Op::Msubu => registers.accumulate(product().wrapping_neg()),
            // MIPS raises nothing on a zero divisor, and MARS leaves `hi` and `lo` as they were.
            Op::Div | Op::Divu if right == 0 => {}
            Op::Div => {
                registers[LO] = signed_left.wrapping_div(signed_right).cast_unsigned();
                registers[HI] = signed_left.wrapping_rem(signed_right).cast_unsigned();
            }
            Op::Divu => (registers[LO], registers[HI]) = (left / right, left % right),

            Op::Lb => registers[dest] = i8::from_le_bytes(*memory.at(address)?) as u32,
            Op::Lbu => registers[dest] = u8::from_le_bytes(*memory.at(address)?).into(),
            Op::Lh => registers[dest] = i16::from_le_bytes(*memory.at(address)?) as u32,
            Op::Lhu => registers[dest] = u16::from_le_bytes(*memory.at(address)?).into(),
            Op::Lw => registers[dest] = u32::from_le_bytes(*memory.at(address)?),
            Op::Ldc1 => registers.set_pair(dest, u64::from_le_bytes(*memory.at(address)?)),
            Op::Sb => *memory.at(address)? = (right as u8).to_le_bytes(),
            Op::Sh => *memory.at(address)? = (right as u16).to_le_bytes(),
            Op::Sw => *memory.at(address)? = right.to_le_bytes(),
            Op::Sdc1 => *memory.at(address)? = registers.pair(instruction.right).to_le_bytes(),
            Op::Sc => {
                *memory.at(address)? = right.to_le_bytes();
                registers[dest] = 1;
            }
            Op::Lwl | Op::Lwr | Op::Swl | Op::Swr => {
                registers[dest] = move_part_of_word(op, memory, address, right)?;
            }

            Op::Beq => return branch(left == right),
            Op::Bne => return branch(left != right),
            Op::Blez => return branch(signed_left <= 0),
            Op::Bgtz => return branch(signed_left > 0),
            Op::Bltz => return branch(signed_left < 0),
            Op::Bgez => return branch(signed_left >= 0),
            // MARS links only if it branches.
            Op::Bltzal if signed_left >= 0 => {}
            Op::Bgezal if signed_left < 0 => {}
            Op::Jump | Op::Bltzal | Op::Bgezal => {
                registers[dest] = text_address(pc + 1);
                return branch(true);
            }
            Op::JumpRegister => {
                let target = text_index(left);
                let jumps = self.meter.jumps.get_mut(target).ok_or(FaultKind::BadJump(left))?;
                jumps.landed += 1;
                registers[dest] = text_address(pc + 1);
                return Ok(Flow::Jump(target));
            }

            Op::Teq => return trap(left == bound()),
            Op::Tne => return trap(left != bound()),
            Op::Tge => return trap(signed_left >= bound().cast_signed()),
            Op::Tgeu => return trap(left >= bound()),
            Op::Tlt => return trap(signed_left < bound().cast_signed()),
            Op::Tltu => return trap(left < bound()),
            Op::Break => return Err(FaultKind::Break),
            Op::Syscall => return Ok(Flow::SystemCall),
            Op::End => return Ok(Flow::End),

            Op::Single(op) => float::single(op, instruction, registers),
            Op::Double(op) => float::double(op, instruction, registers),
            Op::WordToSingle => registers.set_single(dest, signed_left as f32),
            Op::WordToDouble => registers.set_double(dest, signed_left.into()),
            Op::MovnDouble if right == 0 => {}
            Op::MovzDouble if right != 0 => {}
            Op::MoveDouble | Op::MovnDouble | Op::MovzDouble => {
                registers.set_pair(dest, registers.pair(instruction.left));
            }
        }
        Ok(Flow::Next)
    }
}

fn checked(result: Option<i32>) -> Result<u32, FaultKind> {
    result.map(i32::cast_unsigned).ok_or(FaultKind::Overflow)
}

/// `lwl` and `swl` pair the bytes of a word up to `address` with the top of a register; `lwr` and
/// `swr` pair those from `address` on with its bottom. Gives the register's new value.
fn move_part_of_word(
    op: Op,
    memory: &mut Memory,
    address: u32,
    value: u32,
) -> Result<u32, FaultKind> {
    let word = memory.at::<4>(address & !3)?;
    let mut register = value.to_le_bytes();
    let offset = address as usize % 4;
    let (in_memory, in_register) = match op {
        Op::Lwl | Op::Swl => (&mut word[..=offset], &mut register[3 - offset..]),
        _ => (&mut word[offset..], &mut register[..4 - offset]),
    };
    match op {
        Op::Lwl | Op::Lwr => in_register.copy_from_slice(in_memory),
        _ => in_memory.copy_from_slice(in_register),
    }
    Ok(u32::from_le_bytes(register))
}
