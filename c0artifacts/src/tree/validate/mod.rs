//! Checks everything that `c0ir` relies on, since the tree may come from a student's stage.
//!
//! One walk, in the order in which the program is written, tracks whether each symbol is yet to be
//! declared, in scope, or past its scope. An error is `Err` with the line, and the function in
//! case the tree came without lines.

mod expressions;
mod statements;

use c0core::Span;
use c0core::limits::MAX_DATA_BYTES;

use super::methods::element_count;
use super::{
    Block, Declaration, DeclarationKind, Element, Expr, ExprKind, Program, Symbol, SymbolId,
    SymbolKind, Type,
};

type Checked<T = ()> = Result<T, String>;

pub fn validate(program: &Program) -> Checked {
    let mut checker = Checker {
        program,
        lives: vec![Life::Undeclared; program.symbols.len()],
        context: Context::default(),
    };
    program.declarations.iter().try_for_each(|declaration| checker.declaration(declaration))?;
    checker.statements(&program.statements)?;
    if let Some(main) = program.main {
        checker.main(main).map_err(|why| format!("`main`: {why}"))?;
    }
    match checker.lives.iter().position(|&life| life == Life::Undeclared) {
        Some(id) => Err(format!("symbol {id}, `{}`, is never declared", program.symbols[id].name)),
        None => checker.all_defined(),
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Life {
    Undeclared,
    /// A function that has had its prototype, and no definition yet.
    Promised,
    InScope,
    Ended,
}

struct Checker<'a> {
    program: &'a Program,
    lives: Vec<Life>,
    context: Context<'a>,
}

/// What is known of the function being checked, or of the top level.
#[derive(Clone, Copy, Default)]
struct Context<'a> {
    function: Option<&'a Symbol>,
    can_break: bool,
    can_continue: bool,
    data_bytes: u64,
}

impl<'a> Checker<'a> {
    #[cold]
    fn fault<T>(&self, span: Span, why: &str) -> Checked<T> {
        let line = if span.line == 0 { String::new() } else { format!("line {}, ", span.line) };
        Err(match self.context.function {
            Some(function) => format!("{line}in `{}`: {why}", function.name),
            None => format!("{line}at the top level: {why}"),
        })
    }

    fn require(&self, holds: bool, span: Span, why: &str) -> Checked {
        if holds { Ok(()) } else { self.fault(span, why) }
    }

    #[cold]
    fn symbol_fault<T>(&self, id: SymbolId, span: Span, why: &str) -> Checked<T> {
        self.fault(span, &format!("symbol {}, `{}`, {why}", id.0, self.program[id].name))
    }

    fn life(&self, id: SymbolId, span: Span) -> Checked<Life> {
        match self.lives.get(id.0 as usize) {
            Some(&life) => Ok(life),
            None => self.fault(span, &format!("there is no symbol {}", id.0)),
        }
    }

    /// A symbol that is used at `span`.
    fn used(&self, id: SymbolId, span: Span) -> Checked<&'a Symbol> {
        match self.life(id, span)? {
            Life::InScope | Life::Promised => Ok(&self.program[id]),
            Life::Undeclared => self.symbol_fault(id, span, "is used before its declaration"),
            Life::Ended => self.symbol_fault(id, span, "is used outside its scope"),
        }
    }

    fn declare(&mut self, id: SymbolId, span: Span) -> Checked<&'a Symbol> {
        if self.life(id, span)? != Life::Undeclared {
            return self.symbol_fault(id, span, "is declared twice");
        }
        self.lives[id.0 as usize] = Life::InScope;
        let symbol = &self.program[id];
        if symbol.ty == Type::Void && !symbol.kind.is_callable() {
            return self.symbol_fault(id, span, "is `void`, but no function");
        }
        self.context.data_bytes = self.context.data_bytes.saturating_add(symbol.bytes());
        if self.context.data_bytes > MAX_DATA_BYTES {
            let why = format!("takes the variables over {} MiB", MAX_DATA_BYTES >> 20);
            return self.symbol_fault(id, span, &why);
        }
        Ok(symbol)
    }

    fn declaration(&mut self, declaration: &Declaration) -> Checked {
        let &Declaration { symbol: id, span, .. } = declaration;
        let is_global = self.context.function.is_none();
        if self.life(id, span)? == Life::Promised
            && is_global
            && matches!(declaration.kind, DeclarationKind::Function { .. })
        {
            self.lives[id.0 as usize] = Life::Undeclared;
        }
        let symbol = self.declare(id, span)?;
        match (&declaration.kind, &symbol.kind) {
            (DeclarationKind::Prototype, SymbolKind::Function { parameters }) if is_global => {
                self.lives[id.0 as usize] = Life::Promised;
                parameters.iter().try_for_each(|&parameter| self.life(parameter, span).map(drop))
            }
            (DeclarationKind::Initialized { elements }, SymbolKind::Array { .. }) => {
                self.elements(declaration, elements)
            }
            (
                DeclarationKind::Static { elements },
                SymbolKind::Array { .. } | SymbolKind::Variable,
            ) => {
                elements.iter().try_for_each(|element| self.literal(&element.value))?;
                self.elements(declaration, elements)
            }
            (DeclarationKind::Scalar { value }, kind) if kind.is_scalar() => {
                value.iter().try_for_each(|value| self.typed(value, symbol.ty, "an initialiser"))
            }
            (DeclarationKind::Array { values, .. }, SymbolKind::Array { dimensions }) => {
                self.array(declaration, dimensions, values)
            }
            (DeclarationKind::Function { body }, SymbolKind::Function { parameters }) => {
                self.function(symbol, parameters, body)
            }
            _ => self.symbol_fault(id, span, "is of another kind than its declaration"),
        }
    }

    fn array(&self, declaration: &Declaration, dimensions: &[u32], values: &[Expr]) -> Checked {
        let &Declaration { symbol: id, span, .. } = declaration;
        let count = element_count(dimensions);
        if dimensions.is_empty() || count == 0 {
            return self.symbol_fault(id, span, "needs dimensions, all above 0");
        }
        if !values.is_empty() && values.len() as u64 != count {
            let why = format!("has {count} elements, but {} initial values", values.len());
            return self.symbol_fault(id, span, &why);
        }
        values.iter().try_for_each(|value| {
            self.literal(value)?;
            self.typed(value, self.program[id].ty, "an initial value")
        })
    }

    fn literal(&self, value: &Expr) -> Checked {
        let is_literal = matches!(value.kind, ExprKind::Int { .. } | ExprKind::Real { .. });
        self.require(is_literal, value.span, "an array's initial values must be literals")
    }

    fn elements(&self, declaration: &Declaration, elements: &[Element]) -> Checked {
        let (symbol, mut count) = (&self.program[declaration.symbol], 1);
        if let SymbolKind::Array { dimensions } = &symbol.kind {
            self.array(declaration, dimensions, &[])?;
            count = element_count(dimensions);
        }
        let fits = elements.is_sorted_by(|first, second| first.index < second.index)
            && elements.last().is_none_or(|last| u64::from(last.index) < count);
        self.require(fits, declaration.span, "the indices of elements must rise, and be in range")?;
        elements.iter().try_for_each(|it| self.typed(&it.value, symbol.ty, "an initial value"))
    }

    fn all_defined(&self) -> Checked {
        let promised = self.lives.iter().position(|&life| life == Life::Promised);
        promised.map_or(Ok(()), |id| {
            self.symbol_fault(SymbolId(id as u32), Span::UNKNOWN, "has a prototype, but no body")
        })
    }

    fn function(&mut self, function: &'a Symbol, parameters: &[SymbolId], body: &Block) -> Checked {
        let inner = Context { function: Some(function), ..Context::default() };
        let outer = std::mem::replace(&mut self.context, inner);
        for &id in parameters {
            let kind = &self.declare(id, function.span)?.kind;
            if matches!(kind, SymbolKind::Array { .. } | SymbolKind::Function { .. }) {
                let why = "is a parameter, so its kind cannot be `array` or `function`";
                return self.symbol_fault(id, function.span, why);
            }
            if let SymbolKind::RowsParameter { dimensions } = kind
                && (dimensions.is_empty()
                    || !(1..=MAX_DATA_BYTES).contains(&element_count(dimensions)))
            {
                return self.symbol_fault(id, function.span, "needs rows of a size that can exist");
            }
        }
        self.block(body)?;
        self.end_lives(parameters.iter().copied());
        self.context = outer;
        Ok(())
    }

    fn block(&mut self, block: &Block) -> Checked {
        block.declarations.iter().try_for_each(|declaration| self.declaration(declaration))?;
        self.statements(&block.statements)?;
        self.end_lives(block.declarations.iter().map(|declaration| declaration.symbol));
        Ok(())
    }

    fn end_lives(&mut self, ids: impl Iterator<Item = SymbolId>) {
        ids.for_each(|id| self.lives[id.0 as usize] = Life::Ended);
    }

    fn main(&self, id: SymbolId) -> Checked {
        let main = self.used(id, Span::UNKNOWN)?;
        match &main.kind {
            SymbolKind::Function { parameters }
                if parameters.iter().all(|&parameter| self.program[parameter].kind.is_scalar()) =>
            {
                Ok(())
            }
            _ => self.symbol_fault(id, main.span, "is not a function with only scalar parameters"),
        }
    }
}
