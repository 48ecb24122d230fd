//! Linear scan: each value gets one register, or one stack slot, for the whole of its life.

use super::intervals::{Interval, intervals};
use crate::convention::Place;
use crate::machine::{Code, MACHINE_REGISTERS, Opcode, Reg, RegSet};

/// A value that lives no longer than this, in instructions, is the last to lose its register.
const SHORT_LIFE: u32 = 16;

pub struct Homes {
    /// For each virtual register. It is `$zero` for one that is never mentioned.
    pub places: Vec<Place>,
    pub used: RegSet,
}

pub fn assign_homes(code: &mut Code) -> Homes {
    let intervals = intervals(code);
    let mut homes =
        Homes { places: vec![Place::Register(Reg::ZERO); code.types.len()], used: RegSet::EMPTY };
    let mut file = RegisterFile {
        holders: [0; MACHINE_REGISTERS],
        ends: [0; MACHINE_REGISTERS],
        groups: [Group::EMPTY; 2],
    };
    let mut in_memory = Vec::new();
    for (position, interval) in intervals.iter().enumerate() {
        // An instruction reads before it writes, so its result may reuse an operand's register.
        let busy =
            file.busy_from(interval.start + u32::from(interval.is_temporary && interval.start > 0));
        let allowed = allowed(code, interval);
        let holder = |register: Reg| &intervals[file.holders[register.number()]];
        let register = choose(allowed - busy, interval).or_else(|| {
            let cheapest = allowed.min_by_key(|&register| worth(holder(register)))?;
            (worth(holder(cheapest)) < worth(interval)).then(|| {
                in_memory.push(holder(cheapest).value);
                cheapest
            })
        });
        let Some(register) = register else {
            in_memory.push(interval.value);
            continue;
        };
        file.take(register, position, interval);
        homes.used.insert(register);
        homes.places[interval.value.index()] = Place::Register(register);
    }
    assign_slots(code, &in_memory, &mut homes);
    homes
}

struct RegisterFile {
    /// For each busy register, the position of its interval, and where that ends.
    holders: [usize; MACHINE_REGISTERS],
    ends: [u32; MACHINE_REGISTERS],
    /// The busy registers with long lives and with short ones. The first are seldom looked at.
    groups: [Group; 2],
}

#[derive(Clone, Copy)]
struct Group {
    registers: RegSet,
    first_end: u32,
}

impl Group {
    const EMPTY: Group = Group { registers: RegSet::EMPTY, first_end: u32::MAX };

    fn add(&mut self, register: Reg, end: u32) {
        self.registers.insert(register);
        self.first_end = self.first_end.min(end);
    }
}

impl RegisterFile {
    /// Frees the registers whose intervals end before `start`, and gives the others.
    fn busy_from(&mut self, start: u32) -> RegSet {
        for group in self.groups.iter_mut().filter(|group| group.first_end < start) {
            for register in std::mem::replace(group, Group::EMPTY).registers {
                if self.ends[register.number()] >= start {
                    group.add(register, self.ends[register.number()]);
                }
            }
        }
        self.groups[0].registers | self.groups[1].registers
    }

    fn take(&mut self, register: Reg, position: usize, interval: &Interval) {
        (self.holders[register.number()], self.ends[register.number()]) = (position, interval.end);
        self.groups.iter_mut().for_each(|group| group.registers.remove(register));
        self.groups[usize::from(is_short(interval))].add(register, interval.end);
    }
}

fn allowed(code: &Code, interval: &Interval) -> RegSet {
    let temporary = if interval.crosses_call { RegSet::EMPTY } else { RegSet::TEMPORARY };
    (temporary | RegSet::SAVED) & RegSet::for_type(code.type_of(interval.value))
}

/// Short lives count up from `$t0` and long ones down from `$t9`, so a reader can tell them apart.
fn choose(free: RegSet, interval: &Interval) -> Option<Reg> {
    let temporary = free & RegSet::TEMPORARY;
    if is_short(interval) { temporary.lowest() } else { temporary.highest() }.or(free.lowest())
}

fn is_short(interval: &Interval) -> bool {
    interval.end - interval.start <= SHORT_LIFE
}

fn worth(interval: &Interval) -> (bool, u32) {
    (is_short(interval) && !interval.crosses_call, interval.weight)
}

/// A parameter that arrives on the stack can stay there.
fn assign_slots(code: &mut Code, values: &[Reg], homes: &mut Homes) {
    values.iter().for_each(|value| homes.places[value.index()] = Place::Stack(0));
    for reload in code.insts[1..].iter().take_while(|inst| inst.op == Opcode::Reload) {
        if let Place::Stack(depth) = &mut homes.places[reload.dst.index()] {
            *depth = reload.imm;
        }
    }
    for value in values {
        if homes.places[value.index()] == Place::Stack(0) {
            homes.places[value.index()] =
                Place::Stack(code.frame.add_slot(code.types[value.index()]));
        }
    }
}
