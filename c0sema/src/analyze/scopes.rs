//! The names that are visible at one point of the walk.
//!
//! There is one hash table for all scopes, from a name to its innermost binding, so a look-up
//! takes the same time at any depth. Each binding remembers the one that it hides, and leaving a
//! scope puts those back.

use c0artifacts::tree::SymbolId;
use c0core::Name;
use rustc_hash::FxHashMap;

use super::builtins::Builtin;

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Symbol(SymbolId),
    Builtin(Builtin),
}

#[derive(Clone, Copy, Debug)]
pub struct Binding {
    /// As it was declared.
    pub name: Name,
    pub meaning: Meaning,
    /// Its declaration was wrong, so there is no telling which of its uses are.
    pub broken: bool,
    hides: Option<u32>,
}

/// What [`Scopes::leave`] needs to get back to the enclosing scope.
#[must_use]
pub struct Outer(usize);

#[derive(Default)]
pub struct Scopes {
    caseless: bool,
    /// The bindings of all open scopes, outermost first.
    bindings: Vec<Binding>,
    /// Where the innermost scope starts in `bindings`.
    start: usize,
    /// How many scopes are open inside the global one.
    depth: usize,
    innermost: FxHashMap<Name, u32>,
}

impl Scopes {
    pub fn new(caseless: bool) -> Self {
        Scopes { caseless, ..Scopes::default() }
    }

    pub fn is_global(&self) -> bool {
        self.depth == 0
    }

    pub fn enter(&mut self) -> Outer {
        self.depth += 1;
        Outer(std::mem::replace(&mut self.start, self.bindings.len()))
    }

    pub fn leave(&mut self, outer: Outer) {
        for binding in &self.bindings[self.start..] {
            let key = self.key(binding.name);
            match binding.hides {
                Some(hidden) => self.innermost.insert(key, hidden),
                None => self.innermost.remove(&key),
            };
        }
        self.bindings.truncate(self.start);
        self.start = outer.0;
        self.depth -= 1;
    }

    /// Binds a name in the innermost scope, or gives the binding that it already has there.
    pub fn declare(&mut self, name: Name, meaning: Meaning) -> Result<(), Binding> {
        let position = self.bindings.len() as u32;
        let innermost = self.innermost.entry(self.key(name)).or_insert(position);
        let hides = Some(*innermost).filter(|&earlier| earlier != position);
        if let Some(earlier) = hides.filter(|&earlier| earlier as usize >= self.start) {
            return Err(self.bindings[earlier as usize]);
        }
        *innermost = position;
        self.bindings.push(Binding { name, meaning, broken: false, hides });
        Ok(())
    }

    pub fn find(&self, name: Name) -> Option<&Binding> {
        self.innermost.get(&self.key(name)).map(|&position| &self.bindings[position as usize])
    }

    /// The binding that the innermost one of `name` hides.
    pub fn find_hidden(&self, name: Name) -> Option<&Binding> {
        self.find(name)?.hides.map(|position| &self.bindings[position as usize])
    }

    pub fn mark_broken(&mut self, name: Name) {
        if let Some(&position) = self.innermost.get(&self.key(name)) {
            self.bindings[position as usize].broken = true;
        }
    }

    /// The bindings of all open scopes, innermost first.
    pub fn nearest_first(&self) -> impl Iterator<Item = &Binding> {
        self.bindings.iter().rev()
    }

    /// The one spelling that stands for all spellings of a name.
    pub fn key(&self, name: Name) -> Name {
        if self.caseless && name.bytes().any(|byte| byte.is_ascii_uppercase()) {
            Name::new(&name.to_ascii_lowercase())
        } else {
            name
        }
    }
}
