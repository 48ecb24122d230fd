//! MARS's default memory map, with more room for data and the stack.

pub const TEXT_START: u32 = 0x0040_0000;
pub const MAX_INSTRUCTIONS: usize = 16 << 20;
pub const MARS_INSTRUCTIONS: usize = 1 << 20;

/// The lowest address of data. `.extern` allocates from here.
pub const DATA_START: u32 = 0x1000_0000;
pub const GLOBAL_POINTER: u32 = 0x1000_8000;
/// Where `.data` starts when it is given no address.
pub const STATIC_START: u32 = 0x1001_0000;
/// Where the heap starts, unless static data reaches further.
pub const HEAP_START: u32 = 0x1004_0000;
/// MARS has no data above this, and lets a program use everything below it without declaring it.
pub const MARS_DATA_END: u32 = 0x1040_0000;
/// Static data and the heap must end here.
pub const DATA_END: u32 = 0x3000_0000;

pub const STACK_POINTER: u32 = 0x7fff_effc;
pub const STACK_END: u32 = 0x8000_0000;
pub const MARS_STACK_BYTES: u64 = 4 << 20;

/// The start and length of the kernel's data and of the devices, which in MARS any program can use.
pub const MARS_SYSTEM_MEMORY: [(u32, u32); 2] = [(0x9000_0000, 4 << 20), (0xffff_0000, 1 << 16)];

/// The address of the instruction with this index.
pub fn text_address(index: usize) -> u32 {
    TEXT_START + 4 * index as u32
}

/// The index of the instruction at `address`. An address that is misaligned, or below the text,
/// gives an index beyond any program, so that one comparison checks everything.
pub fn text_index(address: u32) -> usize {
    address.wrapping_sub(TEXT_START).rotate_right(2) as usize
}
