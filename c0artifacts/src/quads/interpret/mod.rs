//! The interpreter: the reference for what quadruples mean. It notices every fault.

mod calls;
mod fault;
mod memory;
mod record;
mod sprint;
mod step;

use std::io::{BufRead, Write};

use c0core::input::Input;
use c0core::{Diagnostic, Name, Span};
pub use fault::FaultKind;
use memory::Memory;
#[doc(hidden)]
pub use record::record;

use crate::quads::evaluate::Number;
use crate::quads::{Element, Function, FunctionId, Op, Operand, Program, Shape};

#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// The most quadruples to run, labels aside. Making a large frame or clearing a large array
    /// counts for more, so that this bounds the time.
    pub max_steps: u64,
    pub max_output_bytes: u64,
    /// Makes it a fault to load an element of a local array that was never stored. Compiled code
    /// would get whatever was there; otherwise the interpreter gives 0.
    pub forbid_unset_elements: bool,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            max_steps: 4_000_000_000,
            max_output_bytes: u64::MAX,
            forbid_unset_elements: false,
        }
    }
}

#[derive(Debug)]
pub struct Outcome {
    /// The exit status, or what stopped the program.
    pub ending: Result<u8, Fault>,
    /// How many quadruples ran, labels aside.
    pub steps: u64,
}

#[derive(Debug)]
pub struct Fault {
    pub kind: FaultKind,
    pub function: FunctionId,
    /// The position of the quadruple in its function.
    pub quad: usize,
    pub span: Span,
}

impl Fault {
    pub fn diagnostic(&self, program: &Program) -> Diagnostic {
        let diagnostic = Diagnostic::error(self.kind.code(), self.span, self.kind.to_string());
        let name = program[self.function].name;
        diagnostic.label(if self.span.line == 0 {
            format!("at quadruple {} of `{name}`", self.quad + 1)
        } else {
            format!("in `{name}`")
        })
    }
}

/// Runs a program that passes the checker.
pub fn run(
    program: &Program,
    input: &mut dyn BufRead,
    output: &mut dyn Write,
    options: Options,
) -> Outcome {
    run_with_calls(program, input, output, options).0
}

/// Like [`run`], and also gives the calls that were in progress at the end, innermost first: each
/// as the function that made it, and its place.
pub fn run_with_calls(
    program: &Program,
    input: &mut dyn BufRead,
    output: &mut dyn Write,
    options: Options,
) -> (Outcome, Vec<(FunctionId, Span)>) {
    let mut machine = Machine::new(program, Input::new(input), output, options);
    let ending = machine.run();
    let ending = machine.output.flush().map_err(FaultKind::Output).and(ending).map_err(|kind| {
        let (function, quad) = (machine.frame.id, machine.frame.next.saturating_sub(1));
        Fault { kind, function, quad, span: machine.frame.span() }
    });
    let calls = machine.callers.iter().rev().map(|caller| (caller.id, caller.span())).collect();
    (Outcome { ending, steps: machine.steps }, calls)
}

/// What a variable holds.
#[derive(Clone, Copy, Debug)]
enum Value {
    /// No value yet, and the name of the variable that it started in.
    Unset(Option<Name>),
    Number(Number),
    Array(Array),
    /// A function, and the frame of its parent.
    Closure(FunctionId, usize),
}

impl Value {
    /// The checker has ruled out a value of the wrong kind, so one that cannot be used is unset.
    #[cold]
    fn unusable(self) -> FaultKind {
        FaultKind::Unset(match self {
            Value::Unset(Some(name)) => format!("`{name}`"),
            _ => "a temporary".to_owned(),
        })
    }
}

#[derive(Clone, Copy, Debug)]
struct Array {
    element: Element,
    address: u32,
    length: u32,
}

impl Array {
    #[inline]
    fn address_of(self, index: i32) -> Result<u32, FaultKind> {
        let offset = step::in_range(index, self.length)?.wrapping_mul(self.element.size());
        Ok(self.address.wrapping_add(offset))
    }
}

/// One activation of a function.
#[derive(Clone, Copy)]
struct Frame<'a> {
    id: FunctionId,
    function: &'a Function,
    /// The position of the next quadruple.
    next: usize,
    /// Where its locals start in [`Machine::locals`].
    base: usize,
    /// Where its arrays start in memory.
    memory_mark: usize,
    /// The position in [`Machine::callers`] of its parent's frame, if it is nested.
    static_link: usize,
}

impl Frame<'_> {
    /// That of the quadruple that has been started.
    fn span(&self) -> Span {
        self.function
            .quads
            .get(self.next.saturating_sub(1))
            .map_or(self.function.span, |quad| quad.span)
    }
}

struct Machine<'a, 'io> {
    program: &'a Program,
    /// By function, then by label.
    label_positions: Vec<Vec<usize>>,
    globals: Vec<Value>,
    /// The locals of all frames.
    locals: Vec<Value>,
    memory: Memory,
    frame: Frame<'a>,
    callers: Vec<Frame<'a>>,
    /// The params of the coming call.
    arguments: Vec<Value>,
    input: Input<'io>,
    output: &'io mut dyn Write,
    written_bytes: u64,
    steps: u64,
    /// What large frames and arrays have cost, in steps.
    surcharge: u64,
    options: Options,
}

/// What follows a quadruple.
enum Flow {
    Next,
    Exit(u8),
}

impl<'a, 'io> Machine<'a, 'io> {
    fn new(
        program: &'a Program,
        input: Input<'io>,
        output: &'io mut dyn Write,
        options: Options,
    ) -> Self {
        Machine {
            program,
            label_positions: program.functions.iter().map(Function::label_positions).collect(),
            globals: Vec::new(),
            locals: Vec::new(),
            memory: Memory::new(options.forbid_unset_elements),
            frame: Frame {
                id: program.main,
                function: &program[program.main],
                next: 0,
                base: 0,
                memory_mark: 0,
                static_link: 0,
            },
            callers: Vec::new(),
            arguments: Vec::new(),
            input,
            output,
            written_bytes: 0,
            steps: 0,
            surcharge: 0,
            options,
        }
    }

    fn run(&mut self) -> Result<u8, FaultKind> {
        self.start()?;
        loop {
            self.sprint();
            if let Flow::Exit(status) = self.advance()? {
                return Ok(status);
            }
        }
    }

    fn start(&mut self) -> Result<(), FaultKind> {
        self.create_globals()?;
        self.new_frame(self.program.main, 0).map(|frame| self.frame = frame)
    }

    /// Runs the next quadruple, or returns if there is none.
    fn advance(&mut self) -> Result<Flow, FaultKind> {
        let Some(quad) = self.frame.function.quads.get(self.frame.next) else {
            return self.leave(self.frame.function.result.map_or(Operand::None, Operand::zero));
        };
        self.frame.next += 1;
        self.steps += u64::from(quad.op != Op::Label);
        if self.steps + self.surcharge > self.options.max_steps {
            return Err(FaultKind::StepLimit(self.options.max_steps));
        }
        self.step(quad)
    }

    /// Counts the filling of memory against the step limit.
    fn charge(&mut self, bytes: usize) {
        const BYTES_PER_STEP: usize = 256;
        self.surcharge += (bytes / BYTES_PER_STEP) as u64;
    }

    fn create_globals(&mut self) -> Result<(), FaultKind> {
        for global in &self.program.globals {
            let mut values = global.values.iter().copied().filter_map(Number::of);
            self.globals.push(match global.shape {
                Shape::Array(element, length) => {
                    let array = self.memory.allocate(element, length)?;
                    self.memory.clear(array);
                    values.zip(0..).try_for_each(|(value, index)| {
                        self.memory.store(array.address + index * element.size(), element, value)
                    })?;
                    Value::Array(array)
                }
                Shape::Scalar(ty) => values
                    .next()
                    .or(Number::of(Operand::zero(ty)))
                    .map_or(Value::Unset(None), Value::Number),
                Shape::ArrayRef(_) | Shape::Closure(_) => Value::Unset(None),
            });
        }
        Ok(())
    }

    #[inline]
    fn value(&self, operand: Operand) -> Value {
        match operand {
            Operand::Local(id) => self.locals[self.frame.base + id.index()],
            Operand::Int(value) => Value::Number(Number::Int(value)),
            Operand::Global(id) => self.globals[id.index()],
            Operand::Outer(owner, id) => {
                self.locals[self.callers[self.frame_of(owner)].base + id.index()]
            }
            Operand::Function(id) => Value::Closure(
                id,
                self.program[id].parent.map_or(0, |parent| self.frame_of(parent)),
            ),
            _ => Number::of(operand).map_or(Value::Unset(None), Value::Number),
        }
    }

    fn number(&self, operand: Operand) -> Result<Number, FaultKind> {
        match self.value(operand) {
            Value::Number(number) => Ok(number),
            other => Err(other.unusable()),
        }
    }

    fn int(&self, operand: Operand) -> Result<i32, FaultKind> {
        match self.value(operand) {
            Value::Number(Number::Int(value)) => Ok(value),
            other => Err(other.unusable()),
        }
    }

    #[inline]
    fn set(&mut self, variable: Operand, value: Value) {
        match variable {
            Operand::Local(id) => self.locals[self.frame.base + id.index()] = value,
            Operand::Global(id) => self.globals[id.index()] = value,
            Operand::Outer(owner, id) => {
                let base = self.callers[self.frame_of(owner)].base;
                self.locals[base + id.index()] = value;
            }
            _ => {}
        }
    }

    /// Follows the static links to the frame of `owner`, which is or encloses the running function.
    /// The running frame counts as the next caller.
    fn frame_of(&self, owner: FunctionId) -> usize {
        let (mut position, mut frame) = (self.callers.len(), &self.frame);
        while frame.id != owner {
            position = frame.static_link;
            frame = &self.callers[position];
        }
        position
    }
}
