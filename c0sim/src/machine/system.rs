//! MARS's system calls. None of them reaches a file, and none waits except to read the input.

use std::time::SystemTime;

use rustc_hash::FxHashMap;

use super::Stop;
use super::console::Console;
use super::memory::Memory;
use super::reader::Reader;
use super::registers::Registers;
use crate::FaultKind;
use crate::java::{Random, format_real};
use crate::register::{A0, A1, A2, F0, F12, Register, V0};

const PRINT_INT: i32 = 1;
const PRINT_FLOAT: i32 = 2;
const PRINT_DOUBLE: i32 = 3;
const PRINT_STRING: i32 = 4;
const READ_INT: i32 = 5;
const READ_FLOAT: i32 = 6;
const READ_DOUBLE: i32 = 7;
const READ_STRING: i32 = 8;
const ALLOCATE: i32 = 9;
const EXIT: i32 = 10;
const PRINT_CHAR: i32 = 11;
const READ_CHAR: i32 = 12;
const OPEN: i32 = 13;
const READ: i32 = 14;
const WRITE: i32 = 15;
const CLOSE: i32 = 16;
const EXIT_WITH_STATUS: i32 = 17;
const TIME: i32 = 30;
const PLAY_NOTE: i32 = 31;
const SLEEP: i32 = 32;
const PLAY_NOTE_AND_WAIT: i32 = 33;
const PRINT_HEX: i32 = 34;
const PRINT_BINARY: i32 = 35;
const PRINT_UNSIGNED: i32 = 36;
const SET_SEED: i32 = 40;
const RANDOM_INT: i32 = 41;
const RANDOM_BELOW: i32 = 42;
const RANDOM_FLOAT: i32 = 43;
const RANDOM_DOUBLE: i32 = 44;

const STDIN: u32 = 0;
const STDOUT: u32 = 1;
const FAILED: u32 = u32::MAX;
const MAX_GENERATORS: usize = 1 << 16;

/// The registers that a call reads beside `$v0`, and those that it writes.
pub fn operands(call: i32) -> (&'static [Register], &'static [Register]) {
    const F1: Register = F0 + 1;
    match call {
        PRINT_INT | PRINT_STRING | PRINT_CHAR | EXIT_WITH_STATUS | PRINT_HEX..=PRINT_UNSIGNED => {
            (&[A0], &[])
        }
        PRINT_FLOAT | PRINT_DOUBLE => (&[F12], &[]),
        READ_INT | READ_CHAR => (&[], &[V0]),
        READ_FLOAT | RANDOM_FLOAT => (&[], &[F0]),
        READ_DOUBLE | RANDOM_DOUBLE => (&[], &[F0, F1]),
        READ_STRING => (&[A0, A1], &[]),
        ALLOCATE => (&[A0], &[V0]),
        OPEN | READ | WRITE => (&[A0, A1, A2], &[V0]),
        TIME => (&[], &[A0, A1]),
        RANDOM_INT | RANDOM_BELOW => (&[], &[A0]),
        _ => (&[], &[]),
    }
}

/// The addresses into which the call that is due may read.
pub fn buffer(registers: &Registers) -> std::ops::Range<u32> {
    let (start, length) = match registers[V0].cast_signed() {
        READ_STRING => (registers[A0], registers[A1]),
        READ => (registers[A1], registers[A2]),
        _ => (0, 0),
    };
    start..start.saturating_add(length.min(1 << 20))
}

pub struct System<'a> {
    pub console: Console<'a>,
    /// Random number generators, by the number that the program gives them.
    generators: FxHashMap<u32, Random>,
}

impl<'a> System<'a> {
    pub fn new(console: Console<'a>) -> Self {
        System { console, generators: FxHashMap::default() }
    }

    /// Carries out the call that `$v0` names.
    pub fn call(&mut self, registers: &mut Registers, memory: &mut Memory) -> Result<(), Stop> {
        let call = registers[V0].cast_signed();
        let (first, second, third) = (registers[A0], registers[A1], registers[A2]);
        let at_least = |least: i32, argument: u32| match argument.cast_signed() {
            value if value < least => Err(FaultKind::BadArgument { call, value }),
            _ => Ok(argument),
        };
        let console = &mut self.console;
        match call {
            PRINT_INT => console.print(itoa::Buffer::new().format(first as i32).as_bytes())?,
            PRINT_UNSIGNED => console.print(itoa::Buffer::new().format(first).as_bytes())?,
            PRINT_HEX => console.print(format!("{first:#010x}").as_bytes())?,
            PRINT_BINARY => console.print(format!("{first:032b}").as_bytes())?,
            PRINT_FLOAT => console.print(format_real(registers.single(F12)).as_bytes())?,
            PRINT_DOUBLE => console.print(format_real(registers.double(F12)).as_bytes())?,
            PRINT_STRING => console.print(memory.string(first)?)?,
            PRINT_CHAR => console.print(&[first as u8])?,

            READ_INT => registers[V0] = console.read(Reader::int)?.cast_unsigned(),
            READ_FLOAT => registers.set_single(F0, console.read(Reader::float)?),
            READ_DOUBLE => registers.set_double(F0, console.read(Reader::double)?),
            READ_CHAR => registers[V0] = console.read(Reader::char)?,
            READ_STRING => self.read_string(memory, first, second.cast_signed())?,

            READ if first == STDIN => {
                registers[V0] = self.read_bytes(memory.bytes(second, third as usize)?)?;
            }
            WRITE if first == STDOUT => {
                console.print(memory.bytes(second, third as usize)?)?;
                registers[V0] = third;
            }
            OPEN | READ | WRITE => registers[V0] = FAILED,
            CLOSE | SLEEP | PLAY_NOTE | PLAY_NOTE_AND_WAIT => {}

            ALLOCATE => registers[V0] = memory.allocate(at_least(0, first)?)?,
            EXIT => return Err(Stop::Exit(0)),
            EXIT_WITH_STATUS => return Err(Stop::Exit(first as u8)),
            // WebAssembly has no clock of its own.
            TIME if cfg!(target_family = "wasm") => registers.set_pair(A0, 0),
            TIME => {
                let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
                registers.set_pair(A0, now.as_millis() as u64);
            }

            SET_SEED => *self.generator(first)? = Random::new(second.cast_signed()),
            RANDOM_INT => registers[A0] = self.generator(first)?.bits(32),
            RANDOM_BELOW => registers[A0] = self.generator(first)?.below(at_least(1, second)?),
            RANDOM_FLOAT => registers.set_single(F0, self.generator(first)?.single()),
            RANDOM_DOUBLE => registers.set_double(F0, self.generator(first)?.double()),
            _ => return Err(FaultKind::UnknownSystemCall(call).into()),
        }
        Ok(())
    }

    /// Reads a line into a buffer of `size` bytes: as much as fits, with its line end, and a zero.
    fn read_string(&mut self, memory: &mut Memory, address: u32, size: i32) -> Result<(), Stop> {
        let room = (size.max(1) - 1) as usize;
        let line = self.console.read(|input| input.line(room))?;
        let mut text = line.map_or_else(Vec::new, |line| [&line[..], b"\n"].concat());
        text.truncate(room);
        if size > 0 {
            text.push(0);
            memory.bytes(address, text.len())?.copy_from_slice(&text);
        }
        Ok(())
    }

    /// Fills `buffer` up to the end of a line, as a terminal does, and gives the number of bytes.
    fn read_bytes(&mut self, buffer: &mut [u8]) -> Result<u32, Stop> {
        let mut length = 0;
        for slot in buffer {
            let Some(byte) = self.console.read(Reader::byte)? else { break };
            *slot = byte;
            length += 1;
            if byte == b'\n' {
                break;
            }
        }
        Ok(length)
    }

    /// A generator that was never seeded is seeded with its number, so that runs can be repeated.
    fn generator(&mut self, number: u32) -> Result<&mut Random, FaultKind> {
        if self.generators.len() > MAX_GENERATORS {
            return Err(FaultKind::OutOfMemory);
        }
        Ok(self.generators.entry(number).or_insert_with(|| Random::new(number.cast_signed())))
    }
}
