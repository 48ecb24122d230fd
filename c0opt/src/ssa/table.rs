//! Typed indices, and vectors that only the right kind of index can reach into.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

use c0artifacts::quads::FunctionId;

pub trait Id: Copy {
    fn new(index: usize) -> Self;
    fn index(self) -> usize;
}

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(u32);

        impl Id for $name {
            fn new(index: usize) -> Self {
                $name(index as u32)
            }

            fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids! {
    /// An instruction of one function, and the value that it gives.
    Value;
    /// A basic block of one function.
    Block;
    /// A natural loop of one function.
    LoopId;
    /// An array or a global variable.
    ObjectId;
}

impl Block {
    /// Where every function starts. No edge leads to it.
    pub const ENTRY: Block = Block(0);

    /// Its number, for the algorithms on graphs.
    pub fn node(self) -> u32 {
        self.0
    }

    pub fn from_node(node: u32) -> Block {
        Block(node)
    }
}

impl Id for FunctionId {
    fn new(index: usize) -> Self {
        FunctionId::new(index)
    }

    fn index(self) -> usize {
        FunctionId::index(self)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Table<K, V>(Vec<V>, PhantomData<K>);

impl<K: Id, V> Table<K, V> {
    pub fn filled(len: usize, value: V) -> Self
    where
        V: Clone,
    {
        Table(vec![value; len], PhantomData)
    }

    pub fn push(&mut self, value: V) -> K {
        self.0.push(value);
        K::new(self.0.len() - 1)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = K> + use<K, V> {
        (0..self.0.len()).map(K::new)
    }

    /// The entry of `key`, unless the key was made after the table.
    pub fn get(&self, key: K) -> Option<&V> {
        self.0.get(key.index())
    }

    pub fn values(&self) -> std::slice::Iter<'_, V> {
        self.0.iter()
    }

    pub fn values_mut(&mut self) -> std::slice::IterMut<'_, V> {
        self.0.iter_mut()
    }
}

impl<K, V> Default for Table<K, V> {
    fn default() -> Self {
        Table(Vec::new(), PhantomData)
    }
}

impl<K, V> FromIterator<V> for Table<K, V> {
    fn from_iter<I: IntoIterator<Item = V>>(values: I) -> Self {
        Table(values.into_iter().collect(), PhantomData)
    }
}

impl<K: Id, V> Index<K> for Table<K, V> {
    type Output = V;

    fn index(&self, key: K) -> &V {
        &self.0[key.index()]
    }
}

impl<K: Id, V> IndexMut<K> for Table<K, V> {
    fn index_mut(&mut self, key: K) -> &mut V {
        &mut self.0[key.index()]
    }
}
