//! Cheaper ways to deal with the signs in a division. These work before the flow graph is built.

use c0ir::quads::Type;

use crate::machine::Opcode::*;
use crate::machine::{Code, Inst, Reg, fits_signed};

/// How many definitions back to look for a bound on a value.
const MAX_DEPTH: u32 = 4;

/// Drops what makes `div` right on SPIM for the lowest integer, where the dividend cannot be that.
pub fn drop_overflow_guards(code: &mut Code) {
    if !code.insts.iter().any(|inst| inst.op == Div) {
        return;
    }
    let definitions = code.sole_definitions(&code.insts);
    let mut is_safe = false;
    code.insts.reverse();
    code.insts.retain(|inst| {
        if inst.op == Div {
            is_safe = magnitude(inst.a, &definitions, MAX_DEPTH) < 1 << 31;
        }
        !(is_safe && matches!(inst.op, Mtlo | Mthi))
    });
    code.insts.reverse();
}

/// A bound on the absolute value.
fn magnitude(value: Reg, definitions: &[Option<Inst>], depth: u32) -> u64 {
    const ANY: u64 = 1 << 31;
    let definition =
        (depth > 0 && value.is_virtual()).then(|| definitions[value.index()]).flatten();
    let Some(Inst { op, a, b, imm, .. }) = definition else {
        return if value == Reg::ZERO { 0 } else { ANY };
    };
    let of = |operand| magnitude(operand, definitions, depth - 1);
    let constant = u64::from(imm.unsigned_abs());
    ANY.min(match op {
        Li | Andi => constant,
        Slt | Sltu | Slti | Sltiu | Lbu => u8::MAX.into(),
        Sra => ANY >> imm,
        Srl => u64::from(u32::MAX >> imm),
        Sll => of(a) << imm,
        Move | Addiu => of(a) + constant,
        Addu | Subu => of(a) + of(b),
        Mul => of(a) * of(b),
        _ => ANY,
    })
}

/// `sum = addend + bias` if `tested` is negative, and `sum = addend` if not.
struct Rounding {
    length: usize,
    tested: Reg,
    addend: Reg,
    bias: i32,
    sum: Reg,
}

/// Division by a constant rounds towards 0 by adding something to negative numbers. Without a
/// branch that takes two or three instructions; a branch takes a cycle and a half, and one more if
/// the number is negative.
pub fn round_by_branching(code: &mut Code) {
    let uses = code.use_counts(&code.insts);
    let insts = std::mem::take(&mut code.insts);
    let mut rest = &insts[..];
    while let Some(&first) = rest.first() {
        let length =
            rounding(rest, &uses).and_then(|rounding| branch(code, &rounding, rest, &uses));
        if length.is_none() {
            code.insts.push(first);
        }
        rest = &rest[length.unwrap_or(1)..];
    }
}

fn rounding(insts: &[Inst], uses: &[u32]) -> Option<Rounding> {
    let &Inst { op: shift @ (Sra | Srl), dst: mut sign, a: tested, imm: 31, .. } = insts.first()?
    else {
        return None;
    };
    let is_private = |value: Reg| value != tested && uses[value.index()] == 1;
    let (mut bias, mut length) = (if shift == Sra { -1 } else { 1 }, 2);
    if let Inst { op: Srl, dst, a, imm, .. } = *insts.get(1)?
        && (shift, a) == (Sra, sign)
        && is_private(sign)
    {
        (sign, bias, length) = (dst, (u32::MAX >> imm) as i32, 3);
    }
    let Inst { op, dst: sum, a, b, .. } = *insts.get(length - 1)?;
    let (addend, bias) = match op {
        Addu if a == sign => (b, bias),
        Addu if b == sign => (a, bias),
        Subu if b == sign => (a, -bias),
        _ => return None,
    };
    let is_fit = is_private(sign)
        && tested.is_virtual()
        && addend.is_virtual()
        && (sum != tested || sum == addend);
    is_fit.then_some(Rounding { length, tested, addend, bias, sum })
}

/// Writes a rounding with a branch if that is cheaper, and gives how many instructions it replaces.
fn branch(code: &mut Code, rounding: &Rounding, insts: &[Inst], uses: &[u32]) -> Option<usize> {
    let &Rounding { length, tested, addend, bias, sum } = rounding;
    let addend_dies = sum == addend || uses[addend.index()] == 1 + u32::from(addend == tested);
    // If the addend must be kept, a shift of the sum can do the work of copying it.
    let shift = insts.get(length).copied().filter(|next| {
        !addend_dies
            && (next.op, next.a) == (Sra, sum)
            && uses[sum.index()] == 1
            && ![tested, addend].contains(&next.dst)
    });
    if !addend_dies && shift.is_none() {
        return None;
    }
    let (done, start) = (code.new_label(), code.insts.len());
    let (tested, addend) = match shift {
        Some(shift) => {
            code.insts.push(Inst { a: addend, ..shift });
            (tested, addend)
        }
        None => {
            code.insts.push(Inst::unary(Move, sum, addend));
            (if tested == addend { sum } else { tested }, sum)
        }
    };
    code.insts.push(Inst::immediate(Bgez, Reg::ZERO, tested, done));
    if fits_signed(bias) {
        code.insts.push(Inst::offset(sum, addend, bias));
    } else {
        let constant = code.new_register(Type::Int);
        code.insts.extend([
            Inst::offset(constant, Reg::ZERO, bias),
            Inst::registers(Addu, sum, addend, constant),
        ]);
    }
    code.insts.extend(shift.into_iter().chain([Inst::bare(Label, done)]));
    code.insts[start..].iter_mut().for_each(|inst| inst.quad = insts[0].quad);
    Some(length + usize::from(shift.is_some()))
}
