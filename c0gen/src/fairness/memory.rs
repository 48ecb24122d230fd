//! The variables of a running program, in which a value that was never set is missing.

use c0artifacts::quads::evaluate::Number;
use c0artifacts::tree::{Block, SymbolId};
use rustc_hash::FxHashMap;

use super::order::History;

/// A symbol in one activation.
#[derive(Clone, Copy)]
pub struct Home {
    pub frame: usize,
    pub symbol: SymbolId,
    /// Where the row that was passed starts.
    pub offset: i32,
}

#[derive(Default)]
pub struct Cell {
    pub value: Option<Number>,
    pub history: History,
}

pub enum Binding<'a> {
    Cells {
        /// The elements that have been touched. A scalar has only the element 0.
        touched: FxHashMap<i32, Cell>,
        /// Whether the language says that the others are 0.
        is_zeroed: bool,
    },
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

impl Binding<'_> {
    /// Storage whose first elements have these values.
    pub fn holding(values: impl IntoIterator<Item = Number>) -> Self {
        Binding::Cells { touched: cells((0..).zip(values)), is_zeroed: false }
    }

    /// Storage that has these elements, and is 0 elsewhere.
    pub fn zeroed(elements: impl IntoIterator<Item = (i32, Number)>) -> Self {
        Binding::Cells { touched: cells(elements), is_zeroed: true }
    }
}

fn cells(elements: impl IntoIterator<Item = (i32, Number)>) -> FxHashMap<i32, Cell> {
    let cell = |(index, value)| (index, Cell { value: Some(value), ..Cell::default() });
    elements.into_iter().map(cell).collect()
}

impl<'a> Memory<'a> {
    pub fn new() -> Self {
        Memory(vec![Frame::default()])
    }

    pub fn bind(&mut self, symbol: SymbolId, binding: Binding<'a>) {
        self.0.last_mut().expect("the globals stay").bindings.insert(symbol, binding);
    }

    /// A static variable lives among the globals, from the first time that it is reached.
    pub fn bind_once(&mut self, symbol: SymbolId, binding: Binding<'a>) {
        self.0[0].bindings.entry(symbol).or_insert(binding);
    }

    /// Whether it is 0 until it is set, as a global is.
    pub fn starts_at_zero(&self, home: Home) -> bool {
        home.frame == 0
            || matches!(
                self.0[home.frame].bindings[&home.symbol],
                Binding::Cells { is_zeroed: true, .. }
            )
    }

    /// What a name stands for in the running function.
    pub fn find(&self, symbol: SymbolId) -> Option<Home> {
        let mut frames = std::iter::successors(Some(self.0.len() - 1), |&it| self.0[it].parent);
        frames.find_map(|frame| match self.0[frame].bindings.get(&symbol)? {
            Binding::Alias(home) => Some(*home),
            _ => Some(Home { frame, symbol, offset: 0 }),
        })
    }

    pub fn cell(&mut self, home: Home, index: i32) -> Option<&mut Cell> {
        match self.0[home.frame].bindings.get_mut(&home.symbol)? {
            Binding::Cells { touched, .. } => {
                Some(touched.entry(index.wrapping_add(home.offset)).or_default())
            }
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
