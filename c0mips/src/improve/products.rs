//! Adds up products in `lo`, where `madd` makes the addition free.
//!
//! If several products are terms of one sum, and nothing else looks at them or at the partial sums,
//! then the last can stand for all of them and the others for 0: integers wrap, so the order of
//! the additions does not matter.

use c0core::rewrite;

use crate::flow::Flow;
use crate::machine::{Code, Inst, Opcode, Reg};

/// Fetching the total takes back one addition saved.
const MIN_PRODUCTS: usize = 3;

/// How an instruction's result goes into a sum.
#[derive(Clone, Copy)]
struct Term {
    /// The position of the addition that reads it, and of the last addition of the whole sum.
    reader: usize,
    root: usize,
    is_negated: bool,
}

/// The latest definition of a value in the block in hand.
#[derive(Clone, Copy, Default)]
struct Latest {
    position: Option<usize>,
    reads: u32,
    reader: usize,
}

pub fn accumulate(flow: &mut Flow) {
    let use_counts = flow.use_counts();
    let mut latest = vec![Latest::default(); use_counts.len()];
    for block in &mut flow.blocks {
        if block.insts.iter().filter(|inst| inst.op == Opcode::Mul).count() >= MIN_PRODUCTS {
            let readers = sole_readers(&block.insts, &flow.code, &use_counts, &mut latest);
            let terms = terms(&block.insts, &readers);
            block.insts = rewrite(&block.insts, &terms);
        }
    }
}

/// For each instruction whose result is read once and for all, the position of its reader.
fn sole_readers(
    insts: &[Inst],
    code: &Code,
    use_counts: &[u32],
    latest: &mut [Latest],
) -> Vec<Option<usize>> {
    let mut readers = vec![None; insts.len()];
    let mut close = |entry: Latest| {
        if let (Some(position), 1) = (entry.position, entry.reads) {
            readers[position] = Some(entry.reader);
        }
    };
    for (position, inst) in insts.iter().enumerate() {
        code.for_each_use(inst, |value| {
            latest[value.index()].reads += 1;
            latest[value.index()].reader = position;
        });
        let fresh = Latest { position: Some(position), ..Latest::default() };
        code.for_each_def(inst, |value| {
            close(std::mem::replace(&mut latest[value.index()], fresh))
        });
    }
    for inst in insts {
        code.for_each_def(inst, |value| {
            let entry = std::mem::take(&mut latest[value.index()]);
            if use_counts[value.index()] == 1 {
                close(entry);
            }
        });
    }
    readers
}

fn terms(insts: &[Inst], readers: &[Option<usize>]) -> Vec<Option<Term>> {
    let mut terms: Vec<Option<Term>> = vec![None; insts.len()];
    for position in (0..insts.len()).rev() {
        let is_sum = |&reader: &usize| matches!(insts[reader].op, Opcode::Addu | Opcode::Subu);
        terms[position] = readers[position].filter(is_sum).map(|reader| {
            let is_negated =
                insts[reader].op == Opcode::Subu && insts[reader].b == insts[position].dst;
            let above = terms[reader].unwrap_or(Term { reader, root: reader, is_negated: false });
            Term { reader, root: above.root, is_negated: is_negated != above.is_negated }
        });
    }
    terms
}

fn uses_hi_or_lo(inst: &Inst) -> bool {
    use Opcode::*;
    matches!(inst.op, Mul | Mult | Multu | Div | Call | CallIndirect)
}

fn rewrite(insts: &[Inst], terms: &[Option<Term>]) -> Vec<Inst> {
    let mut insts = insts.to_vec();
    let term = |position: usize| terms[position].filter(|_| insts[position].op == Opcode::Mul);
    let users = (0..insts.len()).filter(|&position| uses_hi_or_lo(&insts[position]));
    let users: Vec<_> = users.map(|position| (position, term(position))).collect();
    let mut totals = vec![false; insts.len()];
    for run in users.chunk_by(|one, other| {
        one.1.zip(other.1).is_some_and(|(one, other)| one.root == other.root)
    }) {
        let run: Vec<(usize, Term)> =
            run.iter().filter_map(|&(position, term)| Some((position, term?))).collect();
        // The total takes the sign of the last product, and the first cannot be subtracted.
        let Some(&(last, Term { is_negated, .. })) = run.last() else { continue };
        let run = &run[run.iter().take_while(|(_, term)| term.is_negated != is_negated).count()..];
        if run.len() >= MIN_PRODUCTS {
            for &(position, term) in run {
                insts[position].op = match term.is_negated == is_negated {
                    true => rewrite!("madd", Opcode::Madd),
                    false => rewrite!("msub", Opcode::Msub),
                };
            }
            insts[run[0].0].op = Opcode::Mult;
            totals[last] = true;
        }
    }
    drop_zero_terms(insts, terms, &totals)
}

/// Fetches each total, and takes the other products out of their sums.
fn drop_zero_terms(mut insts: Vec<Inst>, terms: &[Option<Term>], totals: &[bool]) -> Vec<Inst> {
    let mut out = Vec::with_capacity(insts.len());
    for position in 0..insts.len() {
        let inst @ Inst { op, dst, a, b, quad, .. } = insts[position];
        let is_product =
            matches!(op, Opcode::Mult | Opcode::Madd | Opcode::Msub) && dst != Reg::ZERO;
        if is_product {
            out.push(Inst { dst: Reg::ZERO, ..inst });
        }
        match (op, a, b, terms[position]) {
            _ if totals[position] => out.push(Inst::unary(Opcode::Mflo, dst, Reg::ZERO).at(quad)),
            (Opcode::Addu | Opcode::Subu, Reg::ZERO, Reg::ZERO, Some(term)) => {
                zero_operand(&mut insts[term.reader], dst)
            }
            (.., Some(term)) if is_product => zero_operand(&mut insts[term.reader], dst),
            (Opcode::Addu | Opcode::Subu, other, Reg::ZERO, _)
            | (Opcode::Addu, Reg::ZERO, other, _) => {
                out.push(Inst::unary(Opcode::Move, dst, other).at(quad));
            }
            _ => out.push(inst),
        }
    }
    out
}

fn zero_operand(sum: &mut Inst, value: Reg) {
    *if sum.a == value { &mut sum.a } else { &mut sum.b } = Reg::ZERO;
}
