//! Runs quadruples and records their [`History`].

use c0core::history::{History, Line, Place, Role, Variable};
use c0core::input::Input;

use super::{Flow, Machine, Options, Value};
use crate::quads::evaluate::Number;
use crate::quads::listing::Listing;
use crate::quads::{Function, Op, Operand, Program, Quad, Shape, Type};

/// Of an array that is cleared, so many elements are recorded.
const MAX_CLEARED: u32 = 4096;

struct Recorder<'a, 'io> {
    machine: Machine<'a, 'io>,
    history: History,
    /// For each function, the line of its first quadruple.
    first_lines: Vec<usize>,
    /// For each call in progress, its frame in the history and the base of its places.
    calls: Vec<(usize, u64)>,
    /// The base that the next call will get.
    next_base: u64,
}

/// Stops after `options.max_steps`.
pub fn record(program: &Program, mut input: &[u8], options: Options) -> History {
    let mut output = Vec::new();
    let machine = Machine::new(program, Input::new(&mut input), &mut output, options);
    let mut recorder = Recorder {
        machine,
        history: History::default(),
        first_lines: Vec::new(),
        calls: Vec::new(),
        next_base: 0,
    };
    let ending = recorder.machine.start().and_then(|()| {
        recorder.list();
        recorder.enter();
        loop {
            if let Flow::Exit(status) = recorder.step()? {
                break Ok(status);
            }
        }
    });
    let ending = ending.map_or_else(
        |fault| format!("stopped: {fault}"),
        |status| format!("ended with status {status}"),
    );
    let history = std::mem::take(&mut recorder.history);
    drop(recorder);
    History { ending, output, ..history }
}

impl Recorder<'_, '_> {
    fn list(&mut self) {
        let (program, history) = (self.machine.program, &mut self.history);
        let listing = Listing::of(program);
        let elements = |shape: Shape| {
            Some((
                shape.element()?.size(),
                if let Shape::Array(_, length) = shape { length } else { 0 },
            ))
        };
        for (index, (global, listed)) in program.globals.iter().zip(&listing.globals).enumerate() {
            let (place, size) = match self.machine.globals[index] {
                Value::Array(array) => (Place::memory(array.address), array.element.size()),
                _ => (Place(index as u64), 0),
            };
            history.globals.push(Variable {
                elements: elements(global.shape),
                ..Variable::scalar(&*listed.name, place)
            });
            let values =
                global.values.iter().copied().filter_map(Number::of).map(Number::to_double);
            history
                .initial
                .extend((place.0..).step_by(size.max(1) as usize).map(Place).zip(values));
        }
        for (id, (function, listed)) in (0..).zip(program.functions.iter().zip(&listing.functions))
        {
            history.listing.push(Line {
                text: listed.to_string(),
                source_line: function.span.line,
                ..Line::default()
            });
            self.first_lines.push(history.listing.len());
            history.listing.extend((0..).zip(&listed.quads).map(|(position, quad)| Line {
                text: format!("{}{quad}", if quad.op == Op::Label { "" } else { "    " }),
                source_line: quad.span.line,
                is_code: quad.op != Op::Label,
                decides: quad.op.is_conditional_jump() || quad.op == Op::Table,
                quad: Some((id, position)),
            }));
            history.listing.push(Line {
                text: "    # the end, which returns".to_owned(),
                is_code: true,
                ..Line::default()
            });
            let names = listed.parameters.iter().chain(&listed.locals).map(|it| it.name);
            let local =
                |(index, (local, name)): (u64, (&crate::quads::Local, c0core::Name))| Variable {
                    name: name.to_string(),
                    place: Place(Place::LOCAL + index),
                    elements: elements(local.shape),
                    is_reference: local.shape.element().is_some(),
                    is_temporary: local.name.is_none(),
                };
            history.locals.push((0..).zip(function.locals.iter().zip(names)).map(local).collect());
        }
    }

    /// Notes the call that the machine has just begun.
    fn enter(&mut self) {
        let (id, function, base): (_, &Function, _) =
            (self.machine.frame.id, self.machine.frame.function, self.next_base);
        self.calls.push((self.history.enter(function.name.to_string(), Some((id.0, base))), base));
        self.next_base += function.locals.len() as u64;
        for (place, value) in (Place::LOCAL + base..)
            .zip(&self.machine.locals[self.machine.frame.base..])
            .skip(function.parameter_count as usize)
        {
            self.history.initial.extend(number_of(*value).map(|address| (Place(place), address)));
        }
    }

    fn step(&mut self) -> Result<Flow, super::FaultKind> {
        let (frame, depth) = (self.machine.frame, self.machine.callers.len());
        let quad = frame.function.quads.get(frame.next).copied();
        if quad.is_some_and(|quad| quad.op == Op::Label) {
            return self.machine.advance();
        }
        let line = self.first_lines[frame.id.index()] + frame.next;
        self.history.begin_step(line, self.calls[depth].0, self.machine.written_bytes as usize);
        let stored = quad.and_then(|quad| self.note_reads(&quad));
        let passed = self.machine.arguments.len() as u64;
        let flow = self.machine.advance()?;
        match quad {
            _ if self.machine.callers.len() > depth => self.enter(),
            _ if self.machine.callers.len() < depth => {
                self.calls.pop();
                self.note(
                    Role::Write,
                    self.machine.frame.function.quads[self.machine.frame.next - 1].result,
                );
            }
            // The callee's parameter gets it at once, so that each argument can be followed alone.
            Some(Quad { op: Op::Param, a, .. }) => {
                self.note_value(Role::Write, Place(Place::LOCAL + self.next_base + passed), a)
            }
            Some(Quad { op: Op::Clear, result, .. }) => {
                if let Value::Array(array) = self.machine.value(result) {
                    let addresses = (0..array.length.min(MAX_CLEARED) as i32)
                        .flat_map(|index| array.address_of(index));
                    addresses.for_each(|address| {
                        self.history.note(Role::Write, Place::memory(address), 0.0)
                    });
                }
            }
            Some(quad) if quad.op.is_store() => self.note_memory(Role::Write, stored),
            Some(quad) => self.note(Role::Write, quad.result),
            None => {}
        }
        Ok(flow)
    }

    /// Gives the cell that it loads or stores, if there is one.
    fn note_reads(&mut self, quad: &Quad) -> Option<(u32, crate::quads::Element)> {
        let Quad { op, a, b, result, .. } = *quad;
        let is_load = matches!(op, Op::Load | Op::Peek | Op::PeekByte);
        let (base, moved) = if is_load { (a, result) } else { (result, a) };
        if !is_load && !op.is_store() {
            let kept =
                if matches!(op, Op::CopyIf | Op::CopyUnless) { result } else { Operand::None };
            [a, b, kept].into_iter().for_each(|operand| self.note(Role::Read, operand));
            return None;
        }
        self.note(Role::Locate, b);
        if let Value::Number(_) = self.machine.value(base) {
            self.note(Role::Locate, base);
        }
        let ty =
            self.machine.program.type_of(self.machine.frame.function, moved).unwrap_or(Type::Int);
        let cell = self.machine.locate(op, base, b, ty).ok();
        if is_load {
            self.note_memory(Role::Read, cell)
        } else {
            self.note(Role::Read, a)
        }
        cell
    }

    fn note(&mut self, role: Role, operand: Operand) {
        let place = match operand {
            Operand::Local(id) => {
                Place::LOCAL + self.calls[self.machine.callers.len()].1 + u64::from(id.0)
            }
            Operand::Outer(owner, id) => {
                Place::LOCAL + self.calls[self.machine.frame_of(owner)].1 + u64::from(id.0)
            }
            Operand::Global(id) => id.0.into(),
            _ => return,
        };
        self.note_value(role, Place(place), operand);
    }

    fn note_value(&mut self, role: Role, place: Place, operand: Operand) {
        if let Some(value) = number_of(self.machine.value(operand)) {
            self.history.note(role, place, value);
        }
    }

    fn note_memory(&mut self, role: Role, cell: Option<(u32, crate::quads::Element)>) {
        if let Some((address, element)) = cell
            && let Ok(number) = self.machine.memory.load(address, element)
        {
            self.history.note(role, Place::memory(address), number.to_double());
        }
    }
}

/// An array stands for its address.
fn number_of(value: Value) -> Option<f64> {
    match value {
        Value::Number(number) => Some(number.to_double()),
        Value::Array(array) => Some(array.address.into()),
        _ => None,
    }
}
