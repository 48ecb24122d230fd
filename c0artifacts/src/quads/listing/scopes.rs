//! A table of names in which an inner scope's entries hide outer ones until it is left.

use c0core::Name;
use rustc_hash::FxHashMap;

pub struct Scopes<V> {
    visible: FxHashMap<Name, V>,
    /// For each open scope, the names that it set and what they hid.
    hidden: Vec<Vec<(Name, Option<V>)>>,
}

impl<V: Copy> Scopes<V> {
    /// The global scope, which is never left.
    pub fn new() -> Self {
        Scopes { visible: FxHashMap::default(), hidden: Vec::new() }
    }

    /// Opens a scope inside the `depth` outermost ones, and leaves any others.
    pub fn open_at(&mut self, depth: u32) {
        for (name, before) in self.hidden.drain(depth as usize..).flatten().rev() {
            match before {
                Some(value) => self.visible.insert(name, value),
                None => self.visible.remove(&name),
            };
        }
        self.hidden.push(Vec::new());
    }

    /// Returns what the name stood for until now.
    pub fn insert(&mut self, name: Name, value: V) -> Option<V> {
        let before = self.visible.insert(name, value);
        if let Some(scope) = self.hidden.last_mut() {
            scope.push((name, before));
        }
        before
    }

    pub fn get(&self, name: Name) -> Option<V> {
        self.visible.get(&name).copied()
    }
}
