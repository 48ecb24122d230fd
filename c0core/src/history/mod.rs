//! A recorded run: what each step read and wrote. Assembly and quadruples are recorded alike.
//!
//! Nothing is ever undone. The state at any time is looked up in the record, so going backwards is
//! as easy as going forwards. Time `t` is the moment before step `t`.

mod slice;

use serde::Serialize;

/// A register, a variable of one call, or a cell of memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
pub struct Place(pub u64);

#[derive(Default, Serialize)]
pub struct History {
    /// The code. A step runs one of these lines.
    pub listing: Vec<Line>,
    pub steps: Vec<Step>,
    /// Those of all steps, in order.
    pub accesses: Vec<Access>,
    /// One for each call that was ever made. The run starts in the first.
    pub frames: Vec<Frame>,
    pub globals: Vec<Variable>,
    /// The variables of each function, whose places count from a frame's base.
    pub locals: Vec<Vec<Variable>>,
    /// What memory holds at the start, where that is not 0.
    pub initial: Vec<(Place, f64)>,
    pub output: Vec<u8>,
    /// How it ended, in words.
    pub ending: String,
}

#[derive(Clone, Default, Serialize)]
pub struct Line {
    pub text: String,
    /// 0 if it is not known.
    pub source_line: u32,
    pub is_code: bool,
    /// Whether it chooses between ways on.
    pub decides: bool,
    /// For quadruples, the function and the position in it.
    pub quad: Option<(u32, u32)>,
}

#[derive(Clone, Copy, Serialize)]
pub struct Step {
    /// A position in the listing, from 0.
    pub line: u32,
    pub frame: u32,
    /// How much had been printed before it.
    pub printed: u32,
    pub first_access: u32,
}

#[derive(Clone, Copy, Serialize)]
pub struct Access {
    pub place: Place,
    /// Every `int` fits in it exactly.
    pub value: f64,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub enum Role {
    Read,
    /// Read only to find a place in memory.
    Locate,
    Write,
}

#[derive(Clone, Default, Serialize)]
pub struct Frame {
    pub function: String,
    /// The step that made it. The first frame has none.
    pub call: Option<u32>,
    pub depth: u32,
    /// A position in [`History::locals`], and the base of those places.
    pub locals: Option<(u32, u64)>,
}

#[derive(Clone, Serialize)]
pub struct Variable {
    pub name: String,
    pub place: Place,
    /// For an array, the size of an element and their number, which is 0 if it is not known.
    pub elements: Option<(u32, u32)>,
    /// Whether the place holds only the address of the elements.
    pub is_reference: bool,
    pub is_temporary: bool,
}

impl Place {
    const MEMORY: u64 = 1 << 40;
    const BYTE: u64 = 2 << 40;
    pub const LOCAL: u64 = 3 << 40;

    pub fn memory(address: u32) -> Place {
        Place(Place::MEMORY | u64::from(address))
    }

    /// One byte of a word that is also recorded whole.
    pub fn byte(address: u32) -> Place {
        Place(Place::BYTE | u64::from(address))
    }

    pub fn address(self) -> Option<u32> {
        (Place::MEMORY..Place::LOCAL).contains(&self.0).then_some(self.0 as u32)
    }
}

impl Variable {
    pub fn scalar(name: impl Into<String>, place: Place) -> Variable {
        Variable {
            name: name.into(),
            place,
            elements: None,
            is_reference: false,
            is_temporary: false,
        }
    }
}

impl History {
    pub fn begin_step(&mut self, line: usize, frame: usize, printed: usize) {
        let first_access = self.accesses.len() as u32;
        self.steps.push(Step {
            line: line as u32,
            frame: frame as u32,
            printed: printed as u32,
            first_access,
        });
    }

    pub fn note(&mut self, role: Role, place: Place, value: f64) {
        self.accesses.push(Access { place, value, role });
    }

    /// Adds the frame that the last step has made, and gives its position.
    pub fn enter(&mut self, function: String, locals: Option<(u32, u64)>) -> usize {
        let depth = self.steps.last().map_or(0, |step| self.frames[step.frame as usize].depth + 1);
        let call = self.steps.len().checked_sub(1).map(|step| step as u32);
        self.frames.push(Frame { function, call, depth, locals });
        self.frames.len() - 1
    }

    pub fn accesses_of(&self, step: usize) -> &[Access] {
        &self.accesses[self.accesses_before(step)..self.accesses_before(step + 1)]
    }

    fn accesses_before(&self, time: usize) -> usize {
        self.steps.get(time).map_or(self.accesses.len(), |step| step.first_access as usize)
    }

    /// The step that is next at `time`, or the last one once the run is over.
    pub fn step_at(&self, time: usize) -> Step {
        self.steps[time.min(self.steps.len() - 1)]
    }

    pub fn frame_at(&self, time: usize) -> &Frame {
        &self.frames[self.step_at(time).frame as usize]
    }

    pub fn line_at(&self, time: usize) -> &Line {
        &self.listing[self.step_at(time).line as usize]
    }

    pub fn output_at(&self, time: usize) -> &[u8] {
        &self.output[..self.steps.get(time).map_or(self.output.len(), |step| step.printed as usize)]
    }

    /// The step that prints the byte at `offset`, or else the last.
    pub fn printer_of(&self, offset: usize) -> usize {
        self.steps.partition_point(|step| step.printed as usize <= offset).saturating_sub(1)
    }

    /// `time`, and then the step of each call that is in progress at it, innermost first.
    pub fn calls_at(&self, time: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(time), |&time| {
            self.frame_at(time).call.map(|step| step as usize)
        })
    }

    /// The last step before `time` that wrote to `place`, with the value.
    pub fn last_write(&self, place: Place, time: usize) -> Option<(usize, f64)> {
        let is_it = |access: &Access| access.place == place && access.role == Role::Write;
        let position = self.accesses[..self.accesses_before(time)].iter().rposition(is_it)?;
        let step = self.steps.partition_point(|step| step.first_access as usize <= position) - 1;
        Some((step, self.accesses[position].value))
    }

    /// `None` for a variable that has no value yet.
    pub fn value(&self, place: Place, time: usize) -> Option<f64> {
        let initial = || self.initial.iter().rfind(|it| it.0 == place).map(|it| it.1);
        self.last_write(place, time)
            .map(|it| it.1)
            .or_else(initial)
            .or((place.0 < Place::LOCAL).then_some(0.0))
    }

    /// The variables of the call that runs at `time`.
    pub fn locals_at(&self, time: usize) -> impl Iterator<Item = Variable> {
        self.frame_at(time).locals.into_iter().flat_map(|(function, base)| {
            let placed =
                move |it: &Variable| Variable { place: Place(it.place.0 + base), ..it.clone() };
            self.locals[function as usize].iter().map(placed)
        })
    }

    /// The address of an array's first element.
    pub fn start_of(&self, array: &Variable, time: usize) -> Option<u32> {
        if array.is_reference {
            self.value(array.place, time).map(|it| it as i64 as u32)
        } else {
            array.place.address()
        }
    }

    /// The global in which a place lies, and how many bytes into it.
    pub fn global_of(&self, place: Place) -> Option<(&Variable, u32)> {
        self.globals.iter().find_map(|global| match (global.elements, place.address()) {
            (Some((size, length)), Some(address)) => {
                let offset = address.checked_sub(global.place.address()?)?;
                (offset < size * length).then_some((global, offset))
            }
            _ => (global.place == place).then_some((global, 0)),
        })
    }

    /// What to call a place that the step at `time` touches.
    pub fn name(&self, place: Place, time: usize) -> String {
        let local = || self.locals_at(time).find(|it| it.place == place).map(|it| it.name);
        match (self.global_of(place), place.address()) {
            (Some((Variable { name, elements: Some((size, 2..)), .. }, offset)), _) => {
                format!("{name}[{}]", offset / size)
            }
            (Some((global, _)), _) => global.name.clone(),
            (None, Some(address)) => format!("[{address:#x}]"),
            (None, None) => local().unwrap_or("passed".to_owned()),
        }
    }

    /// A step's line, and then what it read and wrote, as in `41  subu $t0, $t0, $t1  # 5, 8 -> -3`.
    pub fn describe(&self, step: usize) -> String {
        let (line, accesses) = (self.line_at(step), self.accesses_of(step));
        let part = |wanted: &dyn Fn(Role) -> bool| {
            let mut named: Vec<_> = accesses
                .iter()
                .filter(|it| wanted(it.role))
                .map(|it| (self.name(it.place, step), it.value))
                .collect();
            named.retain(|(name, _)| {
                !matches!(&**name, "$at" | "$sp" | "$fp" | "$gp" | "hi" | "lo")
                    || accesses.len() <= 2
            });
            named.dedup_by(|later, earlier| later.0 == earlier.0);
            named
                .iter()
                .take(3)
                .map(|(name, value)| format!("{name} = {}", shown(*value)))
                .collect::<Vec<_>>()
                .join(", ")
        };
        let (read, written) =
            (part(&|role| role != Role::Write), part(&|role| role == Role::Write));
        let arrow = if written.is_empty() {
            ""
        } else if read.is_empty() {
            "-> "
        } else {
            " -> "
        };
        let text = format!(
            "{:>5}  {:28}  {read}{arrow}{written}",
            self.step_at(step).line + 1,
            line.text.trim()
        );
        text.trim_end().to_owned()
    }
}

/// In hexadecimal if it looks like an address.
pub fn shown(value: f64) -> String {
    let is_address = |it: u32| matches!(it, 0x0040_0000..0x0041_0000 | 0x1000_0000..0x1040_0000 | 0x7ff0_0000..0x7fff_f000);
    if value.fract() == 0.0 && is_address(value as u32) {
        format!("{:#x}", value as u32)
    } else {
        value.to_string()
    }
}
