//! The names that can be used at the point being generated, and what using them entails.

use std::rc::Rc;

use c0artifacts::ast::{Declaration, Type};
use c0core::Name;

use super::value::{Slot, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// Any statement may assign it.
    Writable,
    /// It keeps its value for now: a constant, or the counter of an enclosing loop.
    Fixed,
    /// A variable that one function sets aside for its counters. Others only read it.
    Spare,
}

#[derive(Clone, Copy, Debug)]
pub struct Scalar {
    pub name: Name,
    pub slot: Slot,
    pub access: Access,
    /// The level of the function that it belongs to; 0 for a global.
    pub level: usize,
}

#[derive(Clone, Debug)]
pub struct Array {
    pub name: Name,
    pub slot: Slot,
    /// For a parameter, the first is the least that an argument has.
    pub dimensions: Vec<i32>,
    /// As for a scalar, but 0 for a parameter, whose elements belong to a caller.
    pub level: usize,
}

/// What a parameter asks of its arguments.
#[derive(Clone, Debug, PartialEq)]
pub enum Formal {
    Scalar(Slot),
    /// The first size is the least that an argument has.
    Array {
        slot: Slot,
        dimensions: Vec<i32>,
    },
    Function(Rc<Signature>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Signature {
    pub result: Slot,
    pub formals: Vec<Formal>,
}

#[derive(Clone, Debug)]
pub struct Callable {
    pub name: Name,
    pub signature: Rc<Signature>,
    /// Roughly the most steps that a call takes.
    pub cost: u64,
    /// Whether it changes nothing that its caller can see.
    pub is_pure: bool,
    /// Whether it is a parameter, so that nothing converts its arguments.
    pub is_formal: bool,
    /// The enclosing recursive function, if it calls that.
    pub reenters: Option<Name>,
}

/// The innermost names come last.
#[derive(Clone, Default)]
pub struct Scope {
    pub scalars: Vec<Scalar>,
    pub arrays: Vec<Array>,
    /// Constant arrays, which are only ever read.
    pub tables: Vec<Array>,
    /// The `int` constants that a constant expression may use, with their values.
    pub constants: Vec<(Name, i32)>,
    pub functions: Vec<Callable>,
}

/// The right of a recursive function to call itself, with less fuel than it was given.
#[derive(Clone)]
pub struct Recursion {
    pub function: Callable,
    /// Its first parameter.
    pub fuel: Name,
    /// How many more such calls one activation may make.
    pub calls_left: u64,
}

/// The state of the function being generated.
#[derive(Default)]
pub struct Frame {
    /// How many functions enclose its statements; 0 among the globals.
    pub level: usize,
    /// `None` if it gives no value.
    pub result: Option<Slot>,
    pub is_pure: bool,
    /// Whether it runs once, to its end. Only such a function reads input.
    pub runs_once: bool,
    /// Whether what it declares just now is global, and so may come before any function.
    pub declares_globals: bool,
    /// Whether a second activation can start while one is running.
    pub is_reentrant: bool,
    pub recursion: Option<Recursion>,
    /// Its nested functions and function parameters that it has not used yet.
    pub uncalled: Vec<Name>,
    /// Declarations of spare variables, which are made as they are needed.
    pub spares: Vec<Declaration>,
    /// The spare variables that no statement is using.
    pub idle: Vec<Scalar>,
    /// The steps that it may take, and has taken so far, at worst.
    pub budget: u64,
    pub spent: u64,
    pub position: Position,
}

/// What surrounds the statement being generated.
#[derive(Clone, Copy, Default)]
pub struct Position {
    /// How often it can run in one activation.
    pub repeats: u64,
    /// How many statements enclose it.
    pub nesting: u32,
    pub may_break: bool,
    pub may_continue: bool,
    /// Whether to keep to plain computation: no call, no output, no assignment inside an expression.
    pub is_quiet: bool,
    /// The array that an enclosing loop walks over.
    pub walked: Option<Name>,
}

impl Scalar {
    pub fn value(&self) -> Value {
        self.slot.named(self.name)
    }
}

impl Array {
    pub fn length(&self) -> i32 {
        self.dimensions.iter().product()
    }
}

impl Callable {
    pub fn is_void(&self) -> bool {
        self.signature.result.ty == Type::Void
    }
}

impl Scope {
    /// Adds a scalar, which hides any other of its name.
    pub fn add(&mut self, scalar: Scalar) {
        self.scalars.retain(|other| other.name != scalar.name);
        self.scalars.push(scalar);
    }
}

impl Frame {
    pub fn new(level: usize, budget: u64) -> Frame {
        let position = Position { repeats: 1, ..Position::default() };
        Frame { level, declares_globals: level == 0, budget, position, ..Frame::default() }
    }

    pub fn charge(&mut self, steps: u64) {
        self.spent += steps * self.position.repeats;
    }

    /// The steps that the current statement may take each time it runs.
    pub fn allowance(&self) -> u64 {
        self.budget.saturating_sub(self.spent) / self.position.repeats
    }

    /// Whether it may assign a variable of this level.
    pub fn may_write(&self, level: usize) -> bool {
        !self.is_pure || level == self.level
    }
}
