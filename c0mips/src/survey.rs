//! What must be known about the whole program before any function is translated.

use c0artifacts::quads::{FunctionId, Op, Operand, Program, Quad, Shape, Type};
use c0core::Name;
use c0core::real::Real;
use rustc_hash::FxHashSet;

/// A constant that lives in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Literal {
    Float(Real),
    Double(Real),
    /// Text with no NUL in it.
    Text(Name),
}

#[derive(Default)]
pub struct Survey {
    /// In the order of their first use.
    pub literals: Vec<Literal>,
    known_literals: FxHashSet<Literal>,
    /// Whether some function calls `main` or takes its address, so that `main` has to return.
    pub main_is_called: bool,
    pub reads_characters: bool,
    pub reads_bytes: bool,
    pub uses_floating: bool,
}

impl Survey {
    pub fn of(program: &Program) -> Survey {
        let mut survey = Survey::default();
        let is_floating = |shape: Shape| match shape {
            Shape::Scalar(ty) => ty != Type::Int,
            _ => shape.element().is_some_and(|element| element.value_type() != Type::Int),
        };
        survey.uses_floating = program.globals.iter().any(|global| is_floating(global.shape));
        for function in &program.functions {
            survey.uses_floating |= function.locals.iter().any(|local| is_floating(local.shape));
            function.quads.iter().for_each(|quad| survey.visit(quad, program.main));
        }
        survey
    }

    fn visit(&mut self, quad: &Quad, main: FunctionId) {
        self.reads_characters |= quad.op == Op::ReadChar;
        self.reads_bytes |= quad.op == Op::ReadByte;
        for operand in [&quad.a, &quad.b] {
            match *operand {
                Operand::Function(id) => self.main_is_called |= id == main,
                Operand::Float(value) => self.add(Literal::Float(value)),
                Operand::Double(value) => self.add(Literal::Double(value)),
                Operand::Text(text) => {
                    for piece in pieces(text) {
                        if let Piece::Text(text) = piece {
                            self.add(Literal::Text(text));
                        }
                    }
                }
                _ => {}
            }
        }
    }

    fn add(&mut self, literal: Literal) {
        self.uses_floating |= !matches!(literal, Literal::Text(_));
        if self.known_literals.insert(literal) {
            self.literals.push(literal);
        }
    }
}

/// What one system call can write.
pub enum Piece {
    Text(Name),
    Byte(u8),
}

/// Cuts text at its NULs, which would end a string.
pub fn pieces(text: Name) -> impl Iterator<Item = Piece> {
    text.as_str().split_inclusive('\0').flat_map(|part| {
        let body = part.trim_end_matches('\0');
        let mut characters = body.chars();
        let piece = characters.next().map(|first| match characters.next() {
            None => Piece::Byte(first as u8),
            Some(_) => Piece::Text(Name::new(body)),
        });
        piece.into_iter().chain((body.len() < part.len()).then_some(Piece::Byte(0)))
    })
}
