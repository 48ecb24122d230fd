//! The program's memory: two regions, for the data and for the stack.
//!
//! Each is an anonymous mapping, whose pages cost nothing until they are touched. Both start small
//! and move to a larger mapping when they must, so that many runs fit in one address space.

use memmap2::MmapMut;

use crate::layout::{DATA_END, DATA_START, FREE_DATA_END, HEAP_START, STACK_END};
use crate::{FaultKind, Program};

const PAGE_BYTES: usize = 4096;
const FIRST_STACK_BYTES: u64 = 1 << 20;
const STACK_GROWTH: u64 = 32;
const MAX_STACK_BYTES: u64 = 1 << 30;

/// Its start and its length are multiples of the page size.
pub struct Region {
    pub start: u32,
    pub bytes: MmapMut,
}

impl Region {
    fn new(start: u32, end: u32) -> Result<Self, FaultKind> {
        let bytes = MmapMut::map_anon((end - start) as usize).or(Err(FaultKind::OutOfMemory))?;
        Ok(Region { start, bytes })
    }

    fn end(&self) -> u32 {
        self.start + self.bytes.len() as u32
    }

    fn grow(&mut self, start: u32, end: u32) -> Result<(), FaultKind> {
        let mut grown = Region::new(start, end)?;
        let pages = grown.bytes[(self.start - start) as usize..].chunks_mut(PAGE_BYTES);
        for (new, old) in pages.zip(self.bytes.chunks(PAGE_BYTES)) {
            if old != [0; PAGE_BYTES] {
                new.copy_from_slice(old);
            }
        }
        *self = grown;
        Ok(())
    }
}

pub struct Memory {
    /// The data and the stack, at the indices below.
    pub regions: [Region; 2],
    heap_end: u32,
    stack_limit: u64,
}

pub const DATA: usize = 0;
pub const STACK: usize = 1;

/// The only region that could hold `address`: the stack has the second GiB to itself.
#[inline]
fn region_of(address: u32) -> usize {
    (address >> 30 & 1) as usize
}

fn whole_pages(bytes: u32) -> u32 {
    bytes.next_multiple_of(PAGE_BYTES as u32)
}

impl Memory {
    pub fn new(program: &Program, stack_limit: u64) -> Result<Self, FaultKind> {
        let stack_limit = stack_limit.clamp(FIRST_STACK_BYTES, MAX_STACK_BYTES);
        let mut data = Region::new(DATA_START, whole_pages(program.data_end.max(FREE_DATA_END)))?;
        for chunk in &program.data {
            let room = &mut data.bytes[(chunk.address - DATA_START) as usize..];
            for copy in room.chunks_exact_mut(chunk.bytes.len()).take(chunk.repeat as usize) {
                copy.copy_from_slice(&chunk.bytes);
            }
        }
        let stack = Region::new(STACK_END - FIRST_STACK_BYTES as u32, STACK_END)?;
        let heap_end = program.data_end.next_multiple_of(8).max(HEAP_START);
        Ok(Memory { regions: [data, stack], heap_end, stack_limit })
    }

    /// The `N` bytes at `address`, which must be a multiple of `N`.
    #[inline]
    pub fn at<const N: usize>(&mut self, address: u32) -> Result<&mut [u8; N], FaultKind> {
        let region = &self.regions[region_of(address)];
        let mut offset = address.wrapping_sub(region.start) as usize;
        if !offset.is_multiple_of(N) || offset >= region.bytes.len() {
            offset = self.reach(address, N)?;
        }
        let (cells, _) = self.regions[region_of(address)].bytes.as_chunks_mut();
        Ok(&mut cells[offset / N])
    }

    /// Grows the stack to hold `address` and gives its offset there, or says what is wrong with it.
    #[cold]
    fn reach(&mut self, address: u32, size: usize) -> Result<usize, FaultKind> {
        let depth = u64::from(STACK_END.wrapping_sub(address));
        let in_stack = (1..=self.stack_limit).contains(&depth);
        if !in_stack && !(DATA_START..self.regions[DATA].end()).contains(&address) {
            return Err(FaultKind::WildAddress(address));
        }
        if !(address as usize).is_multiple_of(size) {
            return Err(FaultKind::Misaligned { address, size });
        }
        let stack = &mut self.regions[STACK];
        let wanted = (stack.bytes.len() as u64 * STACK_GROWTH).max(2 * depth);
        stack.grow(STACK_END - whole_pages(wanted.min(self.stack_limit) as u32), STACK_END)?;
        Ok((address - stack.start) as usize)
    }

    /// A wild address is a stack overflow if the stack pointer has led the program to it.
    pub fn blame_stack(&self, fault: FaultKind, stack_pointer: u32) -> FaultKind {
        const REACH: u32 = 1 << 16;
        let below_stack = self.regions[DATA].end()..STACK_END - self.stack_limit as u32;
        match fault {
            FaultKind::WildAddress(address)
                if below_stack.contains(&address) && address + REACH >= stack_pointer =>
            {
                FaultKind::StackOverflow(self.stack_limit)
            }
            fault => fault,
        }
    }

    /// Takes `size` bytes from the heap, and gives their address.
    pub fn allocate(&mut self, size: u32) -> Result<u32, FaultKind> {
        let address = self.heap_end;
        let end = address.checked_add(size).filter(|&end| end <= DATA_END);
        self.heap_end = end.ok_or(FaultKind::OutOfMemory)?.next_multiple_of(4);
        let data = &mut self.regions[DATA];
        if self.heap_end > data.end() {
            let doubled = DATA_START + 2 * whole_pages(self.heap_end - DATA_START);
            data.grow(DATA_START, doubled.min(DATA_END))?;
        }
        Ok(address)
    }

    /// Everything from `address` to the end of its region.
    fn rest_from(&mut self, address: u32) -> Result<&mut [u8], FaultKind> {
        self.at::<1>(address)?;
        let region = &mut self.regions[region_of(address)];
        Ok(&mut region.bytes[(address - region.start) as usize..])
    }

    pub fn bytes(&mut self, address: u32, length: usize) -> Result<&mut [u8], FaultKind> {
        let rest = self.rest_from(address)?;
        let end = address + rest.len() as u32;
        rest.get_mut(..length).ok_or(FaultKind::WildAddress(end))
    }

    /// The bytes from `address` up to the first zero.
    pub fn string(&mut self, address: u32) -> Result<&[u8], FaultKind> {
        let rest = self.rest_from(address)?;
        let end = address + rest.len() as u32;
        let length = rest.iter().position(|&byte| byte == 0).ok_or(FaultKind::WildAddress(end))?;
        Ok(&rest[..length])
    }
}
