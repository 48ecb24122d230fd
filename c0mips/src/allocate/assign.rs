//! Replaces values by machine registers, walking the blocks in order.
//!
//! Spilling has left no more live values than registers at any point, so this cannot fail. A value
//! goes to its home if that is free and to any free register if not, and moves mend what does not
//! match at transfers and where edges meet. Outside loops a parameter or a result stays where it
//! arrived until its register is wanted, so that an early return pays for no moves.

use super::liveness::{DEAD, Liveness, Mention, Step};
use super::shuffle::{Move, shuffle};
use crate::flow::Flow;
use crate::frame::Frame;
use crate::machine::{Inst, MACHINE_REGISTERS, Opcode, Reg, RegSet, Transfer};

pub fn assign(flow: &mut Flow, liveness: &Liveness, homes: &[Reg]) {
    let mut assigner = Assigner {
        flow,
        liveness,
        homes,
        frame: flow.code.frame.clone(),
        holders: [Reg::ZERO; MACHINE_REGISTERS],
        free: RegSet::ALL,
        locations: vec![Reg::ZERO; homes.len()],
        entries: vec![Reg::ZERO; liveness.live_in.items.len()],
        exits: Vec::new(),
        exit_starts: Vec::new(),
        moves: Vec::new(),
        out: Vec::new(),
    };
    let mut bodies: Vec<Vec<Inst>> =
        (0..flow.blocks.len()).map(|block| assigner.block(block)).collect();
    for join in (0..flow.blocks.len()).filter(|&block| flow.is_join(block)) {
        flow.predecessors(join)
            .for_each(|before| assigner.mend_edge(before, join, &mut bodies[before]));
    }
    flow.code.frame = assigner.frame;
    flow.blocks.iter_mut().zip(bodies).for_each(|(block, body)| block.insts = body);
}

/// Where a value may be at a join, from the best.
#[derive(Clone, Copy)]
enum Choice {
    Agreed,
    Home,
    Hottest,
    Any,
}

struct Assigner<'a> {
    flow: &'a Flow,
    liveness: &'a Liveness,
    homes: &'a [Reg],
    frame: Frame,
    /// The value in each register that is not free, and the register of each live value.
    holders: [Reg; MACHINE_REGISTERS],
    free: RegSet,
    locations: Vec<Reg>,
    /// The register of each entry of the live-in lists.
    entries: Vec<Reg>,
    /// For each block that leads to a join, where it leaves the join's live values.
    exits: Vec<Reg>,
    exit_starts: Vec<usize>,
    moves: Vec<Move>,
    out: Vec<Inst>,
}

impl Assigner<'_> {
    fn block(&mut self, block: usize) -> Vec<Inst> {
        let (flow, liveness) = (self.flow, self.liveness);
        self.free = RegSet::ALL;
        if flow.is_join(block) {
            self.settle_join(block);
        } else {
            for at in liveness.live_in.range(block) {
                self.put(liveness.live_in.items[at], self.entries[at]);
            }
        }
        self.out.reserve(flow.blocks[block].insts.len());
        let in_loop = flow.loops.innermost(block as u32).is_some();
        for (&inst, step) in flow.blocks[block].insts.iter().zip(liveness.steps(block)) {
            let first = self.out.len();
            if inst.op.has_transfer() {
                self.transfer(inst, &step, in_loop);
            } else {
                self.ordinary(inst, &step);
            }
            self.release(step.defs);
            self.out[first..].iter_mut().for_each(|added| added.quad = inst.quad);
        }
        self.record_exit(block);
        std::mem::take(&mut self.out)
    }

    fn record_exit(&mut self, block: usize) {
        let (flow, liveness) = (self.flow, self.liveness);
        self.exit_starts.push(self.exits.len());
        for next in flow.successors(block) {
            let registers =
                liveness.live_in[next].iter().map(|value| self.locations[value.index()]);
            if flow.is_join(next) {
                self.exits.extend(registers);
            } else {
                for (at, register) in liveness.live_in.range(next).zip(registers) {
                    self.entries[at] = register;
                }
            }
        }
    }

    /// A value stays where all the predecessors have it. Otherwise, and at a loop, it goes home.
    fn settle_join(&mut self, join: usize) {
        let (flow, liveness) = (self.flow, self.liveness);
        let earlier = flow.predecessors(join).filter(|&before| before < join);
        let is_loop = earlier.clone().count() < flow.predecessors(join).len();
        let hottest = earlier.clone().max_by_key(|&before| flow.blocks[before].frequency.to_bits());
        let arrivals = self.exit_starts[hottest.expect("a block follows a predecessor")];
        let mut unsettled: Vec<(usize, Reg)> =
            liveness.live_in[join].iter().copied().enumerate().collect();
        for choice in [Choice::Agreed, Choice::Home, Choice::Hottest, Choice::Any] {
            unsettled.retain(|&(index, value)| {
                let arrival = self.exits[arrivals + index];
                let agrees =
                    |before: usize| self.exits[self.exit_starts[before] + index] == arrival;
                let register = match choice {
                    Choice::Agreed => (!is_loop && earlier.clone().all(agrees)).then_some(arrival),
                    Choice::Home => Some(self.homes[value.index()]),
                    Choice::Hottest => Some(arrival),
                    Choice::Any => Some(self.any(value, self.free)),
                };
                let register = register.filter(|&register| self.free.contains(register));
                register.inspect(|&register| self.put(value, register)).is_none()
            });
        }
        for at in liveness.live_in.range(join) {
            self.entries[at] = self.locations[liveness.live_in.items[at].index()];
        }
    }

    fn mend_edge(&mut self, before: usize, join: usize, out: &mut Vec<Inst>) {
        let live_in = &self.liveness.live_in;
        let moves =
            live_in.range(join).zip(&self.exits[self.exit_starts[before]..]).map(|(at, &from)| {
                Move { to: self.entries[at], from, ty: self.flow.code.type_of(live_in.items[at]) }
            });
        self.moves.extend(moves);
        shuffle(&mut self.moves, RegSet::ALL, &mut self.frame, out);
    }

    fn ordinary(&mut self, inst: Inst, step: &Step) {
        let Inst { op, dst, a, b, imm, .. } = inst;
        if dst.is_virtual() && !op.reads_destination() {
            self.vacate_home(dst, step);
        }
        let mut new =
            Inst { dst: self.location(dst), a: self.location(a), b: self.location(b), ..inst };
        self.release(step.uses);
        let is_copy = op.is_copy();
        if dst.is_virtual() {
            if !op.reads_destination() {
                let source = if is_copy { new.a } else { Reg::ZERO };
                let is_local = self.is_local(dst);
                let wishes =
                    [if is_local { source } else { Reg::ZERO }, self.homes[dst.index()], source];
                new.dst =
                    first_among(wishes, self.free).unwrap_or_else(|| self.any(dst, self.free));
            }
            self.put(dst, new.dst);
        }
        match op {
            Opcode::Reload => {
                let load = Opcode::load(self.flow.code.type_of(dst).element());
                self.out.push(Inst::immediate(load, new.dst, Reg::SLOTS, imm));
            }
            Opcode::Spill => {
                let store = Opcode::store(self.flow.code.type_of(b).element());
                self.out.push(Inst::store(store, new.b, Reg::SLOTS, imm));
            }
            _ if is_copy && new.dst == new.a => {}
            _ => self.out.push(new),
        }
    }

    /// Sends home a value that lingers in the home of `value`.
    fn vacate_home(&mut self, value: Reg, step: &Step) {
        let home = self.homes[value.index()];
        if home != Reg::ZERO && !self.free.contains(home) {
            let lodger = self.holders[home.number()];
            if !step.uses.iter().any(|mention| mention.value == lodger && mention.next == DEAD) {
                self.send_home(lodger);
            }
        }
    }

    fn send_home(&mut self, value: Reg) {
        let (from, home) = (self.locations[value.index()], self.homes[value.index()]);
        if self.free.contains(home) {
            self.out.push(Inst::unary(Opcode::copy(self.flow.code.type_of(value)), home, from));
            self.free.insert(from);
            self.put(value, home);
        }
    }

    fn transfer(&mut self, mut inst: Inst, step: &Step, in_loop: bool) {
        let transfer = &self.flow.code.transfers[inst.index()];
        for input in transfer.inputs.iter().filter(|input| input.value.is_virtual()) {
            self.add_move(input.value, input.register);
        }
        if inst.a.is_virtual() {
            // Only a return has such an operand, and it passes nothing else in `$ra`.
            let (address, here) = (inst.a, self.location(inst.a));
            inst.a = if transfer.disturbed().contains(here) { Reg::RA } else { here };
            self.add_move(address, inst.a);
        }
        self.release(step.uses);
        self.shelter(transfer);
        shuffle(&mut self.moves, self.free, &mut self.frame, &mut self.out);
        for input in transfer.inputs.iter().filter(|input| !input.value.is_virtual()) {
            self.out.push(Inst::offset(input.register, input.value, input.offset));
        }
        if inst.op != Opcode::Enter {
            self.out.push(inst);
        }
        transfer.outputs.iter().for_each(|output| self.put(output.value, output.register));
        for mention in step.defs {
            if in_loop && !self.is_local(mention.value) && mention.next != DEAD {
                self.send_home(mention.value);
            }
        }
    }

    /// Moves the values that outlive a transfer to registers that it leaves alone.
    fn shelter(&mut self, transfer: &Transfer) {
        let (disturbed, held) = (transfer.disturbed(), RegSet::ALL - self.free);
        let mut homeless = Vec::new();
        for bank in [RegSet::INTEGER, RegSet::FLOATING] {
            let is_crowded = (held & bank).size() > (bank - disturbed).size();
            for register in if is_crowded { held & bank } else { held & bank & disturbed } {
                let value = self.holders[register.number()];
                let kept = transfer.keeps(value);
                if !kept.contains(register) && (disturbed.contains(register) || !kept.is_empty()) {
                    homeless.push(value);
                    self.free.insert(register);
                }
            }
        }
        for value in homeless {
            let register = transfer.keeps(value).lowest().unwrap_or_else(|| {
                let safe = self.free - disturbed;
                let home = first_among([self.homes[value.index()]], safe);
                let register = home.unwrap_or_else(|| self.any(value, safe));
                self.add_move(value, register);
                register
            });
            self.put(value, register);
        }
    }

    /// Whether all the mentions of a value are in one block, starting with a definition.
    fn is_local(&self, value: Reg) -> bool {
        let positions = &self.liveness.mentions_of[value.index()];
        let [first, last] =
            [0, positions.len() - 1].map(|at| self.liveness.mentions[positions[at] as usize]);
        first.is_def && first.block == last.block && last.next == DEAD
    }

    fn add_move(&mut self, value: Reg, to: Reg) {
        self.moves.push(Move { to, from: self.location(value), ty: self.flow.code.type_of(value) });
    }

    fn location(&self, value: Reg) -> Reg {
        if value.is_virtual() { self.locations[value.index()] } else { value }
    }

    fn any(&self, value: Reg, among: RegSet) -> Reg {
        let suitable = among & RegSet::for_type(self.flow.code.type_of(value));
        suitable.preferred().expect("spilling leaves a register for every live value")
    }

    fn put(&mut self, value: Reg, register: Reg) {
        self.locations[value.index()] = register;
        self.holders[register.number()] = value;
        self.free.remove(register);
    }

    fn release(&mut self, mentions: &[Mention]) {
        for mention in mentions.iter().filter(|mention| mention.next == DEAD) {
            self.free.insert(self.locations[mention.value.index()]);
        }
    }
}

fn first_among<const N: usize>(wishes: [Reg; N], among: RegSet) -> Option<Reg> {
    wishes.into_iter().find(|&register| among.contains(register))
}
