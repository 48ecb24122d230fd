//! The bytes of all arrays: the globals first, then those of each frame.

use std::ops::Range;

use c0core::limits::MAX_DATA_BYTES;

use super::{Array, FaultKind};
use crate::quads::Element;
use crate::quads::evaluate::Number;

/// The address of the first byte, far from 0 so that a small int is never a valid address.
const BASE: u32 = 0x1000_0000;

/// Room for the largest globals and, beside them, the largest frame and then some.
const MAX_BYTES: usize = 3 * MAX_DATA_BYTES as usize;

pub struct Memory {
    bytes: Vec<u8>,
    /// Which bytes have been stored, if anyone wants to know.
    stored: Option<Vec<bool>>,
}

impl Memory {
    pub fn new(track_stores: bool) -> Self {
        Memory { bytes: Vec::new(), stored: track_stores.then(Vec::new) }
    }

    /// The present size, to give to [`Memory::resize`] when a frame's arrays are done with.
    pub fn mark(&self) -> usize {
        self.bytes.len()
    }

    pub fn resize(&mut self, size: usize) {
        self.bytes.resize(size, 0);
        if let Some(stored) = &mut self.stored {
            stored.resize(size, false);
        }
    }

    pub fn allocate(&mut self, element: Element, length: u32) -> Result<Array, FaultKind> {
        let start = self.bytes.len().next_multiple_of(Element::Double.size() as usize);
        let end = start + length as usize * element.size() as usize;
        if end > MAX_BYTES {
            return Err(FaultKind::StackOverflow);
        }
        self.resize(end);
        Ok(Array { element, address: BASE + start as u32, length })
    }

    pub fn clear(&mut self, array: Array) {
        let start = (array.address - BASE) as usize;
        let range = start..start + array.length as usize * array.element.size() as usize;
        self.bytes[range.clone()].fill(0);
        self.note_stored(range);
    }

    #[inline]
    pub fn load(&self, address: u32, element: Element) -> Result<Number, FaultKind> {
        let range = self.range(address, element)?;
        if self.stored.as_ref().is_some_and(|stored| !stored[range.start]) {
            return Err(FaultKind::Unset("an array's element".to_owned()));
        }
        let bytes = &self.bytes[range];
        Ok(match element {
            Element::Char => Number::Int(bytes[0].into()),
            Element::Int => Number::Int(i32::from_le_bytes(sized(bytes))),
            Element::Float => Number::Float(f32::from_le_bytes(sized(bytes))),
            Element::Double => Number::Double(f64::from_le_bytes(sized(bytes))),
        })
    }

    #[inline]
    pub fn store(
        &mut self,
        address: u32,
        element: Element,
        value: Number,
    ) -> Result<(), FaultKind> {
        let range = self.range(address, element)?;
        let bytes = &mut self.bytes[range.clone()];
        match value {
            Number::Int(value) if element == Element::Char => bytes[0] = value as u8,
            Number::Int(value) => bytes.copy_from_slice(&value.to_le_bytes()),
            Number::Float(value) => bytes.copy_from_slice(&value.to_le_bytes()),
            Number::Double(value) => bytes.copy_from_slice(&value.to_le_bytes()),
        }
        self.note_stored(range);
        Ok(())
    }

    fn note_stored(&mut self, range: Range<usize>) {
        if let Some(stored) = &mut self.stored {
            stored[range].fill(true);
        }
    }

    fn range(&self, address: u32, element: Element) -> Result<Range<usize>, FaultKind> {
        let start = address.wrapping_sub(BASE) as usize;
        let end = start + element.size() as usize;
        if end <= self.bytes.len() && address.is_multiple_of(element.size()) {
            Ok(start..end)
        } else {
            Err(FaultKind::WildAddress(address))
        }
    }
}

fn sized<const N: usize>(bytes: &[u8]) -> [u8; N] {
    bytes.try_into().expect("the range has the element's size")
}
