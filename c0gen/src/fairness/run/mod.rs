//! Runs the annotated tree, and watches for what another compiler could do in another way.
//!
//! The quadruples would not do for this: in them, every open point has been settled.

mod expressions;
mod library;
mod statements;

use std::io::BufRead;

use c0artifacts::quads::evaluate::Number;
use c0artifacts::tree::Program;
use c0core::input::Input;
use c0core::{Dialect, Family};

use super::memory::Memory;
use super::order::{History, Order};
use super::{Findings, OpenPoint};

/// How many statements and expressions may be under way at once. They fit on the deep stack.
const MAX_DEPTH: usize = 200_000;

/// `steps` is how many quadruples the reference runs, which no count of trips and calls exceeds.
pub fn watch(program: &Program, dialect: Dialect, input: &mut dyn BufRead, steps: u64) -> Findings {
    let mut run = Run {
        program,
        orders_arguments: dialect.family() != Family::SysY,
        input: Input::new(input),
        unread: None,
        memory: Memory::new(),
        order: Order::default(),
        input_history: History::default(),
        output_history: History::default(),
        steps_left: steps + 1,
        depth: 0,
        findings: Findings::new(),
    };
    // However it ends, what was found until then stands.
    let _ = run.whole_program();
    run.findings.extend(run.order.clash.map(|line| (OpenPoint::Order, line)));
    run.findings
}

struct Run<'a, 'input> {
    program: &'a Program,
    /// Whether its course says that arguments go from left to right.
    orders_arguments: bool,
    input: Input<'input>,
    /// The byte that ended a number.
    unread: Option<u8>,
    memory: Memory<'a>,
    order: Order,
    input_history: History,
    output_history: History,
    steps_left: u64,
    depth: usize,
    findings: Findings,
}

/// Why a statement or an expression does not reach its end.
enum Exit {
    Break,
    Continue,
    Return(Option<Number>),
    /// An `exit`, or c1's orderly stop at a negative subscript.
    Stop,
    /// The program is faulty, or cannot be followed.
    Fault,
}

type Step<T = ()> = Result<T, Exit>;

impl Run<'_, '_> {
    fn whole_program(&mut self) -> Step {
        self.contents(&self.program.declarations, &self.program.statements)?;
        self.program.main.map_or(Ok(()), |main| self.call(main, &[]).map(drop))
    }

    fn note(&mut self, point: OpenPoint, line: u32) {
        self.findings.entry(point).or_insert(line);
    }

    fn take_step(&mut self) -> Step {
        self.steps_left = self.steps_left.checked_sub(1).ok_or(Exit::Fault)?;
        Ok(())
    }

    fn deeper<T>(&mut self, line: u32, work: impl FnOnce(&mut Self) -> Step<T>) -> Step<T> {
        if self.depth == MAX_DEPTH {
            self.note(OpenPoint::DeepCalls, line);
            return Err(Exit::Fault);
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }
}
