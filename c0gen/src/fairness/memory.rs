//! The variables of a running program, in which a value that was never set is missing.

use c0artifacts::quads::evaluate::Number;
use c0artifacts::tree::{Block, SymbolId};
use rustc_hash::FxHashMap;

use super::order::History;

/// A symbol in one activation.
#[derive(Clone, Copy)]
pub struct Home {
    frame: usize,
    pub symbol: SymbolId,
}

#[derive(Default)]
pub struct Cell {
    pub value: Option<Number>,
    pub history: History,
}

pub enum Binding<'a> {
    /// The elements that have been touched. A scalar has only the element 0.
    Cells(FxHashMap<i32, Cell>),
    Function(&'a Block),
    /// An array or a function that was passed as an argument.
    Alias(Home),
}

#[derive(Default)]
struct Frame<'a> {
    /// The activation of the enclosing function.
    parent: Option<usize>,
    bindings: FxHashMap<SymbolId, Binding<'a>>,
}

/// The globals, then a frame for each running call.
pub struct Memory<'a>(Vec<Frame<'a>>);

impl Home {
    pub fn is_global(self) -> bool {
        self.frame == 0
    }
}

impl Binding<'_> {
    /// Storage whose first elements have these values.
    pub fn holding(values: impl IntoIterator<Item = Number>) -> Self {
        let cell = |value| Cell { value: Some(value), ..Cell::default() };
        Binding::Cells((0..).zip(values.into_iter().map(cell)).collect())
    }
}

impl<'a> Memory<'a> {
    pub fn new() -> Self {
        Memory(vec![Frame::default()])
    }

    pub fn bind(&mut self, symbol: SymbolId, binding: Binding<'a>) {
        self.0.last_mut().expect("the globals stay").bindings.insert(symbol, binding);
    }

    /// What a name stands for in the running function.
    pub fn find(&self, symbol: SymbolId) -> Option<Home> {
        let mut frames = std::iter::successors(Some(self.0.len() - 1), |&it| self.0[it].parent);
        frames.find_map(|frame| match self.0[frame].bindings.get(&symbol)? {
            Binding::Alias(home) => Some(*home),
            _ => Some(Home { frame, symbol }),
        })
    }

    pub fn cell(&mut self, home: Home, index: i32) -> Option<&mut Cell> {
        match self.0[home.frame].bindings.get_mut(&home.symbol)? {
            Binding::Cells(cells) => Some(cells.entry(index).or_default()),
            _ => None,
        }
    }

    /// Starts an activation of a function, and gives its body.
    pub fn enter(&mut self, function: Home) -> Option<&'a Block> {
        let Binding::Function(body) = self.0[function.frame].bindings[&function.symbol] else {
            return None;
        };
        self.0.push(Frame { parent: Some(function.frame), ..Frame::default() });
        Some(body)
    }

    pub fn leave(&mut self) {
        self.0.pop();
    }
}
