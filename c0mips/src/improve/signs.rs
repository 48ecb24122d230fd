//! Rounds quotients by a branch. This works before the flow graph is built.
//!
//! A division by a constant is a multiplication, and then 1 more if the dividend is negative.
//! Shifting out the sign and adding it takes two instructions. A branch over an increment may be
//! cheaper, since only the rarer negative numbers pay for both.

use c0core::rewrite;

use crate::machine::Opcode::{Addu, Bgez, Label, Move, Sra, Srl, Subu};
use crate::machine::{Code, Inst, Reg};

/// The share of dividends that are guessed to be negative.
const NEGATIVE_SHARE: f64 = 0.25;

/// `sum = addend + step` if `tested` is negative, and `sum = addend` if not.
struct Rounding {
    tested: Reg,
    addend: Reg,
    step: i32,
    sum: Reg,
}

pub fn round_by_branching(code: &mut Code) {
    if code.weights.jump + NEGATIVE_SHARE >= 2.0 {
        return;
    }
    let uses = code.use_counts(&code.insts);
    let mut insts = std::mem::take(&mut code.insts).into_iter().peekable();
    while let Some(inst) = insts.next() {
        let found = insts.peek().and_then(|next| rounding(&inst, next, &uses));
        let Some(Rounding { tested, addend, step, sum }) = found else {
            code.insts.push(inst);
            continue;
        };
        rewrite!("rounding");
        insts.next();
        let done = code.new_label();
        let branching = [
            Inst::unary(Move, sum, addend),
            Inst::immediate(Bgez, Reg::ZERO, if tested == addend { sum } else { tested }, done),
            Inst::offset(sum, sum, step),
            Inst::bare(Label, done),
        ];
        code.insts.extend(branching.map(|new| new.at(inst.quad)));
    }
}

fn rounding(shift: &Inst, addition: &Inst, uses: &[u32]) -> Option<Rounding> {
    let &Inst { op: Sra | Srl, dst: sign, a: tested, imm: 31, .. } = shift else { return None };
    let &Inst { dst: sum, a, b, .. } = addition;
    let if_negative = if shift.op == Sra { -1 } else { 1 };
    let (addend, step) = match addition.op {
        Addu if a == sign => (b, if_negative),
        Addu if b == sign => (a, if_negative),
        Subu if b == sign => (a, -if_negative),
        _ => return None,
    };
    let is_private = sign != tested && uses[sign.index()] == 1;
    // The move must be free, and must not overwrite what is tested.
    let is_last_use =
        addend.is_virtual() && uses[addend.index()] == 1 + u32::from(addend == tested);
    (is_private && (sum == addend || is_last_use && sum != tested)).then_some(Rounding {
        tested,
        addend,
        step,
        sum,
    })
}
