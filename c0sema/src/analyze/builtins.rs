//! C1's predeclared functions. They have no symbols: their calls become `Input` and `Print`.

use c0artifacts::tree::Type;
use c0core::Name;

use super::scopes::{Meaning, Scopes};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    /// Gives the next input value of this type.
    Input(Type),
    /// Writes its argument as this type, and a newline.
    Output(Type),
}

const BUILTINS: [(&str, Builtin); 8] = [
    ("input", Builtin::Input(Type::Int)),
    ("inputFloat", Builtin::Input(Type::Float)),
    ("inputDouble", Builtin::Input(Type::Double)),
    ("inputChar", Builtin::Input(Type::Char)),
    ("output", Builtin::Output(Type::Int)),
    ("outputFloat", Builtin::Output(Type::Float)),
    ("outputDouble", Builtin::Output(Type::Double)),
    ("outputChar", Builtin::Output(Type::Char)),
];

pub fn declare_all(scopes: &mut Scopes) {
    for (name, builtin) in BUILTINS {
        scopes.declare(Name::new(name), Meaning::Builtin(builtin)).expect("their names differ");
    }
}

pub fn is_builtin(name: &str) -> bool {
    BUILTINS.iter().any(|&(builtin, _)| builtin == name)
}
