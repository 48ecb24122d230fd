//! What memory an instruction or a call may read and write.

use std::ops::{BitOr, BitOrAssign};

use super::{Access, Id, Kind, ObjectId, World};

/// A set of objects, of fixed size. In a large program several objects share a bit, which only
/// makes a set seem larger than it is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Places(u128);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Effects {
    pub reads: Places,
    pub writes: Places,
    /// Whether it may read input, write output or stop the program.
    pub observable: bool,
}

impl Places {
    pub fn only(object: ObjectId) -> Places {
        Places(1 << (object.index() % u128::BITS as usize))
    }

    pub fn meets(self, other: Places) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitOr for Places {
    type Output = Places;

    fn bitor(self, other: Places) -> Places {
        Places(self.0 | other.0)
    }
}

impl BitOrAssign for Effects {
    fn bitor_assign(&mut self, other: Effects) {
        self.reads = self.reads | other.reads;
        self.writes = self.writes | other.writes;
        self.observable |= other.observable;
    }
}

impl Effects {
    /// Whether the same arguments always give the same result, and nothing else happens.
    pub fn is_pure(self) -> bool {
        self == Effects::default()
    }

    pub fn touches(self, places: Places) -> bool {
        (self.reads | self.writes).meets(places)
    }
}

impl World {
    pub fn places(&self, access: Access) -> Places {
        access.object.map_or(self.escaped, Places::only)
    }

    pub fn effects_of(&self, kind: Kind) -> Effects {
        match kind {
            Kind::Load(access) => Effects { reads: self.places(access), ..Effects::default() },
            Kind::Store(access) => Effects { writes: self.places(access), ..Effects::default() },
            Kind::Call(callee) => self.effects[callee],
            Kind::CallIndirect(_) => self.indirect_effects,
            _ => Effects { observable: kind.is_io(), ..Effects::default() },
        }
    }

    /// Whether two accesses may be to the same object.
    pub fn may_share_object(&self, a: Access, b: Access) -> bool {
        match (a.object, b.object) {
            (Some(a), Some(b)) => a == b,
            (Some(known), None) | (None, Some(known)) => self.objects[known].escapes,
            (None, None) => true,
        }
    }
}
