//! A program's input and output.

use std::io::{self, BufRead, BufWriter, Write};

use c0core::input::{Input, InputError};

use super::Stop;
use super::reader::{Lines, Reader};
use crate::FaultKind;
use crate::program::Mode;

pub struct Console<'a> {
    input: Box<dyn Reader + 'a>,
    output: BufWriter<&'a mut dyn Write>,
    limit: u64,
    pub printed: u64,
}

impl<'a> Console<'a> {
    pub fn new(
        mode: Mode,
        input: &'a mut dyn BufRead,
        output: &'a mut dyn Write,
        limit: u64,
    ) -> Self {
        let input: Box<dyn Reader> = match mode {
            Mode::Lenient => Box::new(Input::new(input)),
            Mode::Mars => Box::new(Lines::new(input)),
        };
        Console { input, output: BufWriter::new(output), limit, printed: 0 }
    }

    /// Prints as much of `bytes` as the limit allows.
    pub fn print(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        let allowed = (self.limit - self.printed).min(bytes.len() as u64);
        self.output.write_all(&bytes[..allowed as usize]).map_err(Stop::OutputFailed)?;
        self.printed += allowed;
        if allowed < bytes.len() as u64 {
            return Err(FaultKind::OutputLimit(self.limit).into());
        }
        Ok(())
    }

    pub fn read<T>(
        &mut self,
        read: impl FnOnce(&mut (dyn Reader + 'a)) -> Result<T, InputError>,
    ) -> Result<T, Stop> {
        if self.input.may_block() {
            self.flush().map_err(Stop::OutputFailed)?;
        }
        Ok(read(&mut *self.input).map_err(FaultKind::Input)?)
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}
