//! What the watcher knows of each value beside the value itself.

use crate::layout::STACK_END;

/// Below this the stack is not watched, which bounds the memory that watching takes.
pub const WATCHED_STACK_START: u32 = STACK_END - (32 << 20);
const PAGE_WORDS: usize = 1024;

#[derive(Clone, Copy, Default)]
pub struct Shadow {
    /// The instruction that last wrote this register or word.
    pub writer: u32,
    /// If the value is not to be trusted: the number of the flaw that it stems from, from 1.
    pub flaw: u32,
    /// The first instruction that did more with a flawed value than to move it, from 1.
    pub first_use: u32,
    pub pointer: Pointer,
}

/// What an address was derived from.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Pointer(u32);

#[derive(Clone, Copy, Default)]
pub struct Word {
    pub shadow: Shadow,
    /// In the stack: the call through whose frame it was written. Calls count from 1.
    pub owner: u32,
    pub owner_depth: u32,
    /// The call that had a value here, when a call that it made wrote over it.
    pub victim: u32,
    /// Whether it lies below where its owner's `$sp` started, and so goes when that returns.
    pub is_local: bool,
}

impl Pointer {
    pub const NONE: Pointer = Pointer(0);
    /// From several things at once, so nothing can be said of it.
    const WILD: Pointer = Pointer(1);
    const ITEM: u32 = 1 << 30;
    const FRAME: u32 = 1 << 31;

    pub fn to_item(item: usize) -> Pointer {
        Pointer(Pointer::ITEM | item as u32)
    }

    pub fn to_frame(depth: usize) -> Pointer {
        Pointer(Pointer::FRAME | depth as u32)
    }

    pub fn item(self) -> Option<usize> {
        (self.0 & Pointer::ITEM != 0).then_some((self.0 & !Pointer::ITEM) as usize)
    }

    pub fn depth(self) -> Option<usize> {
        (self.0 & Pointer::FRAME != 0).then_some((self.0 & !Pointer::FRAME) as usize)
    }

    pub fn plus(self, other: Pointer) -> Pointer {
        if self == Pointer::NONE || other == Pointer::NONE {
            Pointer(self.0 | other.0)
        } else {
            Pointer::WILD
        }
    }

    pub fn minus(self, other: Pointer) -> Pointer {
        if other == Pointer::NONE { self } else { Pointer::WILD }
    }

    /// For the result of any other operation on it.
    pub fn spoilt(self) -> Pointer {
        Pointer::NONE.minus(self)
    }
}

/// Pages that were never written hold the default.
pub struct Words(Vec<Option<Box<[Word; PAGE_WORDS]>>>);

impl Words {
    pub fn new() -> Words {
        Words(vec![None; 1 << 20])
    }

    #[inline]
    pub fn get(&self, address: u32) -> Option<&Word> {
        Some(&self.0[address as usize >> 12].as_ref()?[address as usize / 4 % PAGE_WORDS])
    }

    /// The next address that may have a shadow: a page that was never written is passed over.
    pub fn next_kept(&self, address: u32) -> u32 {
        let last_byte = if self.get(address).is_some() { 3 } else { 4 * PAGE_WORDS as u32 - 1 };
        (address | last_byte).saturating_add(1)
    }

    #[inline]
    pub fn get_mut(&mut self, address: u32) -> &mut Word {
        let page = self.0[address as usize >> 12].get_or_insert_with(blank_page);
        &mut page[address as usize / 4 % PAGE_WORDS]
    }
}

#[cold]
fn blank_page() -> Box<[Word; PAGE_WORDS]> {
    Box::new([Word::default(); PAGE_WORDS])
}
