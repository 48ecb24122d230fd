//! The program's memory: two regions, for the data and for the stack.
//!
//! Each is an anonymous mapping, whose pages cost nothing until they are touched. Both start small
//! and move to a larger mapping when they must, so that many runs fit in one address space.

use crate::layout::{
    DATA_END, DATA_START, HEAP_START, MARS_DATA_END, MARS_STACK_BYTES, MARS_SYSTEM_MEMORY,
    STACK_END,
};
use crate::program::Mode;
use crate::{FaultKind, Program};

const PAGE_BYTES: usize = 4096;
const FIRST_STACK_BYTES: u64 = 1 << 20;
const STACK_GROWTH: u64 = 32;
const MAX_STACK_BYTES: u64 = 1 << 30;

#[cfg(feature = "native")]
type Pages = memmap2::MmapMut;
#[cfg(not(feature = "native"))]
type Pages = Vec<u8>;

fn zeroed(length: usize) -> Option<Pages> {
    #[cfg(feature = "native")]
    return Pages::map_anon(length).ok();
    #[cfg(not(feature = "native"))]
    return Pages::new().try_reserve_exact(length).ok().map(|()| vec![0; length]);
}

/// Its start and its length are multiples of the page size.
pub struct Region {
    pub start: u32,
    pub bytes: Pages,
    /// An access must start within this many of the bytes.
    pub usable: usize,
}

impl Region {
    fn new(start: u32, length: u32) -> Result<Self, FaultKind> {
        let bytes = zeroed(length as usize).ok_or(FaultKind::OutOfMemory)?;
        Ok(Region { start, bytes, usable: length as usize })
    }

    fn stack(length: u64) -> Result<Self, FaultKind> {
        Region::new(STACK_END - length as u32, length as u32)
    }

    fn offset(&self, address: u32) -> usize {
        address.wrapping_sub(self.start) as usize
    }

    fn end(&self) -> u32 {
        self.start + self.bytes.len() as u32
    }

    fn grow(&mut self, start: u32, end: u32) -> Result<(), FaultKind> {
        let mut grown = Region::new(start, end - start)?;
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
    /// What else MARS has. It is so rarely used that only the slow path looks here.
    system_regions: Vec<Region>,
    mode: Mode,
    heap_end: u32,
    stack_limit: u64,
}

pub const DATA: usize = 0;
pub const STACK: usize = 1;

/// The only region that could hold `address`: the stack has the second GiB to itself.
fn region_of(address: u32) -> usize {
    (address >> 30 & 1) as usize
}

fn whole_pages(bytes: u32) -> u32 {
    bytes.next_multiple_of(PAGE_BYTES as u32)
}

impl Memory {
    pub fn new(program: &Program, stack_limit: u64) -> Result<Self, FaultKind> {
        let mut memory = match program.mode {
            Mode::Lenient => Memory::roomy(program.data_end, stack_limit)?,
            Mode::Mars => Memory::of_mars()?,
        };
        for chunk in &program.data {
            let room = &mut memory.regions[DATA].bytes[(chunk.address - DATA_START) as usize..];
            for copy in room.chunks_exact_mut(chunk.bytes.len()).take(chunk.repeat as usize) {
                copy.copy_from_slice(&chunk.bytes);
            }
        }
        Ok(memory)
    }

    fn roomy(data_end: u32, stack_limit: u64) -> Result<Self, FaultKind> {
        let data = Region::new(DATA_START, whole_pages(data_end.max(MARS_DATA_END)) - DATA_START)?;
        Ok(Memory {
            regions: [data, Region::stack(FIRST_STACK_BYTES)?],
            system_regions: Vec::new(),
            mode: Mode::Lenient,
            heap_end: data_end.next_multiple_of(8).max(HEAP_START),
            stack_limit: stack_limit.clamp(FIRST_STACK_BYTES, MAX_STACK_BYTES),
        })
    }

    /// Nothing in it grows, and the heap starts at the same place even if static data lies there.
    fn of_mars() -> Result<Self, FaultKind> {
        let mut stack = Region::stack(MARS_STACK_BYTES)?;
        // MARS's stack ends at the first byte of its top word.
        stack.usable -= 3;
        let system = MARS_SYSTEM_MEMORY.iter().map(|&(start, length)| Region::new(start, length));
        Ok(Memory {
            regions: [Region::new(DATA_START, MARS_DATA_END - DATA_START)?, stack],
            system_regions: system.collect::<Result<_, _>>()?,
            mode: Mode::Mars,
            heap_end: HEAP_START,
            stack_limit: MARS_STACK_BYTES,
        })
    }

    /// The `N` bytes at `address`, which must be a multiple of `N`.
    pub fn at<const N: usize>(&mut self, address: u32) -> Result<&mut [u8; N], FaultKind> {
        let region = &self.regions[region_of(address)];
        let offset = region.offset(address);
        if !offset.is_multiple_of(N) || offset >= region.usable {
            return Ok(&mut self.rest_from(address, N)?.as_chunks_mut().0[0]);
        }
        let (cells, _) = self.regions[region_of(address)].bytes.as_chunks_mut();
        Ok(&mut cells[offset / N])
    }

    /// Everything from `address` to the end of its region, for which the stack may have to grow.
    #[cold]
    fn rest_from(&mut self, address: u32, size: usize) -> Result<&mut [u8], FaultKind> {
        let (stack, depth) = (&mut self.regions[STACK], STACK_END.wrapping_sub(address).into());
        let length = stack.bytes.len() as u64;
        if length < depth && depth <= self.stack_limit {
            let wanted = (length * STACK_GROWTH).max(2 * depth).min(self.stack_limit);
            stack.grow(STACK_END - whole_pages(wanted as u32), STACK_END)?;
        }
        let mut regions = self.regions.iter_mut().chain(&mut self.system_regions);
        let region = regions.find(|region| region.offset(address) < region.usable);
        let region = region.ok_or(FaultKind::WildAddress(address))?;
        let offset = region.offset(address);
        if !offset.is_multiple_of(size) {
            return Err(FaultKind::Misaligned { address, size });
        }
        Ok(&mut region.bytes[offset..])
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
        // MARS never gives away its last word.
        let limit = if self.mode == Mode::Mars { MARS_DATA_END - 4 } else { DATA_END };
        let end = address.checked_add(size).filter(|&end| end <= limit);
        self.heap_end = end.ok_or(FaultKind::OutOfMemory)?.next_multiple_of(4);
        let data = &mut self.regions[DATA];
        if self.heap_end > data.end() {
            let doubled = DATA_START + 2 * whole_pages(self.heap_end - DATA_START);
            data.grow(DATA_START, doubled.min(DATA_END))?;
        }
        Ok(address)
    }

    pub fn bytes(&mut self, address: u32, length: usize) -> Result<&mut [u8], FaultKind> {
        let rest = self.rest_from(address, 1)?;
        let end = address.wrapping_add(rest.len() as u32);
        rest.get_mut(..length).ok_or(FaultKind::WildAddress(end))
    }

    /// The bytes from `address` up to the first zero.
    pub fn string(&mut self, address: u32) -> Result<&[u8], FaultKind> {
        let rest = self.rest_from(address, 1)?;
        let end = address.wrapping_add(rest.len() as u32);
        let length = rest.iter().position(|&byte| byte == 0).ok_or(FaultKind::WildAddress(end))?;
        Ok(&rest[..length])
    }
}
