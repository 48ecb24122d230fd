//! The predeclared functions. They have no symbols: each call becomes a node of its own kind.

use c0artifacts::ast;
use c0artifacts::tree::{Expr, ExprKind, Library, Type};
use c0core::{Dialect, Feature, Name};

use super::calls::Call;
use super::conversions::Destination;
use super::scopes::{Meaning, Scopes};
use super::{Analyzer, collect_all};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    /// Gives the next input value of this type.
    Input(Type),
    /// Gives the next byte of the input, as a `char`.
    Byte,
    Library(Library),
    /// Only a statement can be a call of these.
    Command(Command),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    /// Writes its argument as this type, and a newline.
    Output(Type),
    /// Writes its argument, of the first type, as the second.
    Put(Type, Type),
    Format,
    /// Does nothing.
    Timer,
}

pub fn declare_all(scopes: &mut Scopes, dialect: Dialect) {
    for usual in dialect.features().functions() {
        let (name, meaning) = (Name::new(dialect.spelling(usual)), builtin(usual, dialect));
        scopes.declare(name, Meaning::Builtin(meaning)).expect("their names differ");
    }
}

fn builtin(usual: &str, dialect: Dialect) -> Builtin {
    use Type::*;
    match usual {
        // MARS reads a whole line for each number, and this input has several on one.
        "getint" if dialect.features().has_any(&[Feature::SysyLibrary, Feature::WordInput]) => {
            Builtin::Library(Library::Getint)
        }
        "input" | "getint" | "get_int" => Builtin::Input(Int),
        "inputChar" => Builtin::Input(Char),
        "inputFloat" => Builtin::Input(Float),
        "inputDouble" => Builtin::Input(Double),
        "getchar" | "get_char" => Builtin::Byte,
        "getch" => Builtin::Library(Library::Getch),
        "getfloat" => Builtin::Library(Library::Getfloat),
        "getarray" => Builtin::Library(Library::Getarray),
        "getfarray" => Builtin::Library(Library::Getfarray),
        "get_string" => Builtin::Library(Library::GetString),
        "putfloat" => Builtin::Library(Library::Putfloat),
        "putarray" => Builtin::Library(Library::Putarray),
        "putfarray" => Builtin::Library(Library::Putfarray),
        "put_string" => Builtin::Library(Library::PutString),
        "output" => Builtin::Command(Command::Output(Int)),
        "outputChar" => Builtin::Command(Command::Output(Char)),
        "outputFloat" => Builtin::Command(Command::Output(Float)),
        "outputDouble" => Builtin::Command(Command::Output(Double)),
        "putint" | "put_int" => Builtin::Command(Command::Put(Int, Int)),
        "putch" => Builtin::Command(Command::Put(Int, Char)),
        "put_char" => Builtin::Command(Command::Put(Char, Char)),
        "putf" => Builtin::Command(Command::Format),
        "starttime" | "stoptime" => Builtin::Command(Command::Timer),
        _ => unreachable!("`{usual}` is in the vocabulary, and must mean something"),
    }
}

impl Analyzer {
    pub(super) fn call_builtin(&mut self, builtin: Builtin, call: Call) -> Option<Expr> {
        let function = match builtin {
            Builtin::Input(ty) => {
                self.check_count(call, 0, None)?;
                return Some(Expr { kind: ExprKind::Input, ty, span: call.span });
            }
            Builtin::Byte => Library::Getch,
            Builtin::Library(function) => function,
            Builtin::Command(_) => {
                self.check_loosely(call.arguments);
                return self.void_value(call, None);
            }
        };
        self.check_count(call, function.parameters().len(), None)?;
        let pairs = call.arguments.iter().zip(function.parameters());
        let arguments = collect_all(pairs.map(|(written, &(ty, is_array))| match is_array {
            true => self.array_argument(written, ty, &[], None, call.span),
            false => self.builtin_argument(written, ty, call),
        }));
        let kind = ExprKind::Library { function, arguments: arguments?.into() };
        let value = Expr { kind, ty: function.result(), span: call.span };
        Some(if builtin == Builtin::Byte { value.converted(Type::Char) } else { value })
    }

    pub(super) fn builtin_argument(
        &mut self,
        written: &ast::Expr,
        ty: Type,
        call: Call,
    ) -> Option<Expr> {
        let value = self.value(written)?;
        Some(self.fit(value, ty, Destination::Argument { parameter: None, call: call.span }))
    }
}
