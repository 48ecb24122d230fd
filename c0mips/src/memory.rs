//! The layout of the data segment.
//!
//! Every simulator starts `$gp` in the middle of the 64 KiB at `DATA_START`, so data placed there
//! costs one instruction to reach. Small things go first. Since every address is a known number,
//! the rest need one `lui`, which neighbours share.

use c0artifacts::quads::{Global, GlobalId, Op, Operand, Program, Shape, Type};
use rustc_hash::FxHashMap;

use crate::survey::{Literal, Survey};

pub const DATA_START: i32 = 0x1000_0000;
pub const GLOBAL_POINTER: i32 = 0x1000_8000;
/// The offset from `$gp` of the input cursor, which comes first if it is there at all.
pub const INPUT_CURSOR: i32 = DATA_START - GLOBAL_POINTER;
/// The cursor, and the line that `read_char.s` reads on SPIM.
const INPUT_BYTES: u32 = 4 + 1024;
/// The line from which `readbyte` takes its bytes.
pub const LINE_BYTES: u32 = 0x40000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Datum {
    Input,
    Line,
    Global(GlobalId),
    Literal(Literal),
}

pub struct Placed {
    pub datum: Datum,
    pub address: i32,
    pub bytes: u32,
}

pub struct Memory {
    /// In the order of their addresses.
    pub placed: Vec<Placed>,
    globals: Vec<i32>,
    line: i32,
    literals: FxHashMap<Literal, i32>,
}

impl Memory {
    pub fn lay_out(program: &Program, survey: &Survey) -> Memory {
        let globals = (0..program.globals.len()).map(|index| Datum::Global(GlobalId::new(index)));
        let literals = survey.literals.iter().map(|&literal| Datum::Literal(literal));
        let input = survey.reads_characters.then_some(Datum::Input);
        let line = survey.reads_bytes.then_some(Datum::Line);
        let mut data: Vec<Datum> =
            input.into_iter().chain(line).chain(globals).chain(literals).collect();
        data.sort_by_key(|&datum| rank(program, datum));

        let mut memory = Memory {
            placed: Vec::with_capacity(data.len()),
            globals: vec![0; program.globals.len()],
            line: 0,
            literals: FxHashMap::default(),
        };
        let mut end = DATA_START as u32;
        for datum in data {
            let (bytes, alignment) = extent(program, datum);
            let address = end.next_multiple_of(alignment);
            end = address + bytes;
            memory.place(Placed { datum, address: address as i32, bytes });
        }
        memory
    }

    fn place(&mut self, placed: Placed) {
        match placed.datum {
            Datum::Input => {}
            Datum::Line => self.line = placed.address,
            Datum::Global(id) => self.globals[id.index()] = placed.address,
            Datum::Literal(literal) => drop(self.literals.insert(literal, placed.address)),
        }
        self.placed.push(placed);
    }

    pub fn global(&self, id: GlobalId) -> i32 {
        self.globals[id.index()]
    }

    pub fn line(&self) -> i32 {
        self.line
    }

    pub fn literal(&self, literal: Literal) -> i32 {
        self.literals[&literal]
    }

    /// The position in `placed` of what lies at `address`.
    pub fn find(&self, address: i32) -> Option<usize> {
        self.placed.partition_point(|placed| placed.address <= address).checked_sub(1)
    }
}

/// Gives each `readbyte` a global as its operand: the cursor in the line. Like any other global,
/// that may then travel in a register.
pub fn add_line_cursor(program: &mut Program) {
    let cursor = GlobalId::new(program.globals.len());
    let shape = Shape::Scalar(Type::Int);
    program.globals.push(Global { name: "cursor".into(), shape, values: Vec::new() });
    let line = Memory::lay_out(program, &Survey::of(program)).line;
    program.globals[cursor.index()].values.push(Operand::Int(line));
    let quads = program.functions.iter_mut().flat_map(|function| &mut function.quads);
    quads.filter(|quad| quad.op == Op::ReadByte).for_each(|quad| quad.a = Operand::Global(cursor));
}

/// Numbers, then texts, then arrays from the smallest.
fn rank(program: &Program, datum: Datum) -> (u8, u64) {
    match datum {
        Datum::Input => (0, 0),
        Datum::Line => (3, LINE_BYTES.into()),
        Datum::Literal(Literal::Text(_)) => (2, 0),
        Datum::Literal(_) => (1, 0),
        Datum::Global(id) => match program.globals[id.index()].shape {
            Shape::Scalar(_) => (1, 0),
            array => (3, array.size()),
        },
    }
}

/// Its size and alignment. Arrays take whole words, so that they can be cleared by the word.
fn extent(program: &Program, datum: Datum) -> (u32, u32) {
    match datum {
        Datum::Input => (INPUT_BYTES, 4),
        Datum::Line => (LINE_BYTES, 4),
        Datum::Literal(Literal::Float(_)) => (4, 4),
        Datum::Literal(Literal::Double(_)) => (8, 8),
        Datum::Literal(Literal::Text(text)) => (text.chars().count() as u32 + 1, 1),
        Datum::Global(id) => {
            let shape = program.globals[id.index()].shape;
            let unit = shape.element().map_or(shape.size() as u32, |element| element.size().max(4));
            ((shape.size() as u32).next_multiple_of(unit), unit)
        }
    }
}
