//! The optimiser's private form: static single assignment, with parameters on blocks.
//!
//! Every value is defined once, and its definition dominates its uses. Where control merges, the
//! block takes parameters and each edge passes arguments. Arrays and globals are *objects*, which
//! are reached by loads and stores at byte addresses. There are no lists of uses or predecessors
//! to keep up: a pass replaces a value by turning it into a copy, and `simplify` clears up.

mod body;
mod cfg;
pub mod check;
mod edit;
mod effects;
mod inst;
mod interval;
mod provenance;
mod summaries;
mod table;
pub mod variables;

pub use body::{BasicBlock, Body, Edge, EdgeId, Exit, Heat};
use c0artifacts::quads::{Element, FunctionId, Operand, Shape, Type};
use c0core::Name;
pub use cfg::Cfg;
pub use effects::{Effects, Places};
pub use inst::{Access, Binary, Inst, Kind, Test, Values};
pub use interval::Interval;
pub use summaries::{Growing, Summaries};
pub use table::{Block, Id, LoopId, ObjectId, Table, Value};

#[derive(Clone)]
pub struct Module {
    /// A function that has been deleted leaves an empty body, so that numbers stay as they are.
    pub bodies: Table<FunctionId, Body>,
    pub world: World,
}

/// What a pass on one function knows about the rest of the program.
#[derive(Clone)]
pub struct World {
    pub main: FunctionId,
    pub objects: Table<ObjectId, Object>,
    /// The objects that an access to an unknown object may reach.
    pub escaped: Places,
    /// At least what a call of each function does.
    pub effects: Table<FunctionId, Effects>,
    /// At least what a call through an address does.
    pub indirect_effects: Effects,
    /// The types of the parameters and the result of each function, as it was given.
    pub signatures: Table<FunctionId, Signature>,
    pub summaries: Summaries,
    /// 1 or 2. At 1 no pass makes the code much larger.
    pub level: u8,
}

#[derive(Clone)]
pub struct Signature {
    pub parameters: Vec<Type>,
    pub result: Option<Type>,
}

#[derive(Clone, Debug)]
pub struct Object {
    pub name: Option<Name>,
    /// A scalar or an array.
    pub shape: Shape,
    pub storage: Storage,
    /// Constants for its first elements; the rest start at 0.
    pub values: Vec<Operand>,
    /// Whether its address is ever passed on.
    pub escapes: bool,
    /// Whether nothing ever stores to it.
    pub is_constant: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    Global,
    /// A local array of a function that is never active twice, kept among the globals. No program
    /// may rely on what it holds at first.
    Static,
    /// A local array on the stack: each call has its own.
    Frame,
}

impl Module {
    /// The functions that have not been deleted.
    pub fn functions(&self) -> Vec<FunctionId> {
        self.bodies.ids().filter(|&id| !self.bodies[id].is_deleted()).collect()
    }
}

impl World {
    /// Whether a constant is an address that differs from one call to the next.
    pub fn is_in_frame(&self, kind: Kind) -> bool {
        matches!(kind, Kind::Address(id, _) if self.objects[id].storage == Storage::Frame)
    }
}

impl Object {
    pub fn new(name: Option<Name>, shape: Shape, storage: Storage) -> Object {
        Object { name, shape, storage, values: Vec::new(), escapes: false, is_constant: false }
    }

    /// The position of the element at byte `offset`, if there is one and it has this type.
    pub fn index_of(&self, element: Element, offset: i32) -> Option<usize> {
        (element == self.element() && self.holds(element, offset))
            .then(|| offset as usize / element.size() as usize)
    }

    /// What an element holds when the program starts.
    pub fn initial(&self, index: usize) -> Operand {
        match (self.values.get(index), self.element()) {
            (Some(&Operand::Int(number)), Element::Char) => Operand::Int(number & 0xff),
            (value, element) => value.copied().unwrap_or(Operand::zero(element.value_type())),
        }
    }

    pub fn element(&self) -> Element {
        match self.shape {
            Shape::Scalar(ty) => ty.element(),
            shape => shape.element().unwrap_or(Element::Int),
        }
    }

    /// Whether an `element` at byte `offset` is aligned, and lies inside it.
    pub fn holds(&self, element: Element, offset: i32) -> bool {
        let size = u64::from(element.size());
        u64::try_from(offset)
            .is_ok_and(|offset| offset % size == 0 && offset + size <= self.shape.size())
    }
}
