//! Labels. Each gets a number when it is first seen, and an address when it is defined.
//!
//! A label belongs to its file, unless `.globl` or `.extern` shares it with the others.

use c0core::diagnostic::closest;
use c0core::{Diagnostic, Span};
use rustc_hash::FxHashMap;

use super::token::Token;
use super::{Failed, defined_twice, fail, suggest};
use crate::codes;
use crate::layout::{DATA_START, text_index};
use crate::program::{Item, Mode, TextLabel};

/// Each suggestion looks at every label, so only the first few errors get one.
const MAX_SUGGESTIONS: usize = 20;

#[derive(Clone, Copy, Debug)]
pub struct SymbolId(u32);

/// A use of a label.
#[derive(Clone, Copy, Debug)]
pub struct Reference {
    symbol: SymbolId,
    pub offset: i32,
    pub span: Span,
}

struct Symbol<'a> {
    name: &'a str,
    address: Option<u32>,
    /// Its definition, or its first use as long as it has none.
    span: Span,
}

struct Global {
    address: u32,
    span: Span,
}

#[derive(Default)]
pub struct Symbols<'a> {
    /// The labels of the present file.
    ids: FxHashMap<(&'a str, u32), SymbolId>,
    symbols: Vec<Symbol<'a>>,
    /// What `.globl` has named in the present file.
    pub exports: Vec<Token<'a>>,
    globals: FxHashMap<&'a str, Global>,
}

impl<'a> Symbols<'a> {
    pub fn refer(&mut self, name: &Token<'a>, offset: i32) -> Reference {
        let symbol = *self.ids.entry((name.text, name.scope)).or_insert_with(|| {
            self.symbols.push(Symbol { name: name.text, address: None, span: name.span });
            SymbolId(self.symbols.len() as u32 - 1)
        });
        Reference { symbol, offset, span: name.span }
    }

    pub fn define(&mut self, name: &Token<'a>, address: u32) -> Result<SymbolId, Failed> {
        let id = self.refer(name, 0).symbol;
        let symbol = &mut self.symbols[id.0 as usize];
        if symbol.address.is_some() {
            return Err(defined_twice(name, symbol.span));
        }
        (symbol.address, symbol.span) = (Some(address), name.span);
        Ok(id)
    }

    pub fn define_global(&mut self, name: &Token<'a>, address: u32) {
        self.globals.insert(name.text, Global { address, span: name.span });
    }

    pub fn global(&self, name: &str) -> Option<u32> {
        self.globals.get(name).map(|global| global.address)
    }

    fn local(&self, name: &Token<'a>) -> Option<u32> {
        self.symbols[self.ids.get(&(name.text, name.scope))?.0 as usize].address
    }

    pub fn is_defined(&self, name: &Token<'a>) -> bool {
        self.local(name).or_else(|| self.global(name.text)).is_some()
    }

    /// Shares the labels that `.globl` has named, and forgets the names of the rest.
    pub fn end_file(&mut self, mode: Mode, diagnostics: &mut Vec<Diagnostic>) {
        for name in std::mem::take(&mut self.exports) {
            diagnostics.extend(self.export(&name, mode).err().map(|error| *error));
        }
        self.ids.clear();
    }

    fn export(&mut self, name: &Token<'a>, mode: Mode) -> Result<(), Failed> {
        let (code, problem) = match (self.local(name), self.globals.get(name.text)) {
            (Some(address), None) => {
                if name.scope == 0 {
                    self.define_global(name, address);
                }
                return Ok(());
            }
            (Some(address), Some(first)) if first.address != address => {
                return Err(defined_twice(name, first.span));
            }
            _ if mode == Mode::Lenient => return Ok(()),
            (Some(_), Some(_)) => (codes::DEFINED_TWICE, "for the second time"),
            (None, _) => (codes::UNDEFINED_LABEL, "but this file does not define it"),
        };
        Err(fail(code, name.span, format!("`.globl` names `{}`, {problem}", name.text)))
    }

    pub fn move_to(&mut self, id: SymbolId, address: u32) {
        self.symbols[id.0 as usize].address = Some(address);
    }

    pub fn resolve(&self, reference: Reference) -> Option<u32> {
        let symbol = &self.symbols[reference.symbol.0 as usize];
        let address = symbol.address.or_else(|| self.global(symbol.name))?;
        Some(address.wrapping_add_signed(reference.offset))
    }

    /// One error for each label among `references` that is not defined, at its first use.
    pub fn undefined(&self, references: impl Iterator<Item = Reference>) -> Vec<Diagnostic> {
        let mut missing: Vec<_> = references.filter(|&used| self.resolve(used).is_none()).collect();
        missing.sort_by_key(|used| (used.symbol.0, used.span.start));
        missing.dedup_by_key(|used| used.symbol.0);
        let report = |(count, used): (usize, Reference)| {
            let name = self.symbols[used.symbol.0 as usize].name;
            let defined = self.symbols.iter().filter(|symbol| symbol.address.is_some());
            let similar = (count < MAX_SUGGESTIONS)
                .then(|| closest(name, defined.map(|symbol| symbol.name)))
                .flatten();
            let message = format!("the label `{name}` is not defined");
            suggest(Diagnostic::error(codes::UNDEFINED_LABEL, used.span, message), similar)
        };
        missing.into_iter().enumerate().map(report).collect()
    }

    /// `end` is that of all data.
    pub fn items(&self, end: u32) -> Vec<Item> {
        let start = |symbol: &Symbol<'a>| {
            Some((symbol.address.filter(|&it| it >= DATA_START)?, symbol.name))
        };
        let mut starts: Vec<_> = self.symbols.iter().filter_map(start).collect();
        starts.sort();
        let item = |&(start, name): &(u32, &str)| {
            let next = starts.get(starts.partition_point(|other| other.0 <= start));
            Item { name: name.to_owned(), bytes: start..next.map_or(end.max(start), |next| next.0) }
        };
        starts.iter().map(item).collect()
    }

    pub fn text_labels(mut self) -> Vec<TextLabel> {
        self.symbols.sort_by_key(|symbol| (symbol.address, symbol.span.start));
        let label = |symbol: &Symbol| {
            let address = symbol.address.filter(|&address| address < DATA_START)?;
            Some(TextLabel { name: symbol.name.to_owned(), index: text_index(address) })
        };
        self.symbols.iter().filter_map(label).collect()
    }
}
