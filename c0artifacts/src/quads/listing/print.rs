//! Writes a listing as text.

use std::fmt;

use c0core::artifact::text::Writer;
use rustc_hash::FxHashSet;

use super::{ListedFunction, ListedOperand, ListedQuad, ListedVariable, Listing, VariableKind};
use crate::quads::Op;
use crate::tree::Type;

pub fn write(listing: &Listing, out: &mut Writer) {
    if listing.level > 0 {
        writeln!(out, "level {}", listing.level);
    }
    for global in &listing.globals {
        writeln!(out, "global {global}");
    }
    let mut line = 0;
    let mut quote = |out: &mut Writer, next: u32| {
        if std::mem::replace(&mut line, next) != next {
            out.quote_line(next);
        }
    };
    for function in &listing.functions {
        out.push("\n");
        quote(out, function.span.line);
        writeln!(out, "{function}");
        for local in function.declared_locals() {
            writeln!(out, "    {} {local}", if local.is_temporary() { "temp" } else { "var" });
        }
        for quad in &function.quads {
            quote(out, quad.span.line);
            writeln!(out, "{}{quad}", if quad.op == Op::Label { "" } else { "    " });
        }
    }
}

impl ListedFunction {
    /// The locals that the text form declares: all but the `int` temporaries that it assigns, and
    /// temporaries that it never mentions.
    pub fn declared_locals(&self) -> impl Iterator<Item = &ListedVariable> {
        let name =
            |operand| if let Some(ListedOperand::Name(name)) = operand { Some(name) } else { None };
        let assigns = |quad: &&ListedQuad| !quad.op.is_store();
        let assigned: FxHashSet<_> =
            self.quads.iter().filter(assigns).filter_map(|quad| name(quad.result)).collect();
        let mentioned: FxHashSet<_> = self
            .quads
            .iter()
            .flat_map(|quad| [quad.a, quad.b, quad.result])
            .filter_map(name)
            .collect();
        self.locals.iter().filter(move |local| {
            let implied = local.ty == Type::Int
                && local.kind == VariableKind::Scalar
                && assigned.contains(&local.name);
            !local.is_temporary() || (mentioned.contains(&local.name) && !implied)
        })
    }
}

/// The function's first line.
impl fmt::Display for ListedFunction {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "function {} {}(", self.ty.keyword(), self.name)?;
        write_list(f, &self.parameters)?;
        f.write_str(")")?;
        self.parent.map_or(Ok(()), |parent| write!(f, " in {parent}"))
    }
}

impl fmt::Display for ListedVariable {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} {}", self.ty.keyword(), self.name)?;
        match (self.kind, self.length) {
            (_, Some(length)) => write!(f, "[{length}]")?,
            (VariableKind::Array, None) => f.write_str("[]")?,
            (VariableKind::Function, None) => f.write_str("()")?,
            (VariableKind::Scalar, None) => {}
        }
        self.values
            .as_ref()
            .map_or(Ok(()), |values| f.write_str(" = ").and_then(|()| write_list(f, values)))
    }
}

impl fmt::Display for ListedQuad {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let (Op::Label, None, None, Some(label)) = (self.op, self.a, self.b, self.result) {
            return write!(f, "{label}:");
        }
        write!(f, "({}", self.op.name())?;
        for operand in [self.a, self.b, self.result] {
            match operand {
                Some(operand) => write!(f, ", {operand}")?,
                None => f.write_str(", _")?,
            }
        }
        f.write_str(")")
    }
}

fn write_list(f: &mut fmt::Formatter, items: &[impl fmt::Display]) -> fmt::Result {
    items
        .iter()
        .enumerate()
        .try_for_each(|(index, item)| write!(f, "{}{item}", if index == 0 { "" } else { ", " }))
}
