//! Input and output, in whichever way a language has them.

use c0artifacts::ast::{Expr, ExprKind, Statement, StatementKind, Type};
use c0core::Dialect;
use c0core::Feature::*;

use crate::build;
use crate::print::can_quote;

/// A call of a predeclared function, by its usual name.
fn call(dialect: Dialect, usual: &str, arguments: Vec<Expr>) -> Expr {
    build::call(dialect.spelling(usual).into(), arguments)
}

/// How the names of the `io-functions` for a type end.
pub fn suffix(ty: Type) -> &'static str {
    match ty {
        Type::Char => "Char",
        Type::Float => "Float",
        Type::Double => "Double",
        Type::Int | Type::Bool | Type::Void => "",
    }
}

fn has_print_statement(dialect: Dialect) -> bool {
    dialect.features().has_any(&[Printf, Print, BarePrint, FormatPrintf])
}

/// A `char` as an `int`, for a language that does not take the one for the other.
pub fn widened(dialect: Dialect, character: Expr) -> Expr {
    if dialect.has(ExactTypes) {
        return build::cast(Type::Int, character);
    }
    if dialect.has(Mixing) { build::parenthesized(character) } else { character }
}

pub fn can_write(dialect: Dialect, ty: Type) -> bool {
    !ty.is_floating()
        || has_print_statement(dialect)
        || dialect.has(IoFunctions)
        || dialect.has(SysyLibrary) && dialect.has(Float)
}

/// Writes the text, if the language has a statement for that, and the values. Then it ends the
/// line if it can.
pub fn write(dialect: Dialect, text: Option<String>, values: Vec<(Expr, Type)>) -> Vec<Statement> {
    let print = |items| build::statement(StatementKind::Print { items });
    if dialect.has(FormatPrintf) {
        let slot = |(_, ty): &(Expr, Type)| match ty {
            Type::Char => "%c",
            _ if ty.is_floating() => "%f",
            _ => "%d",
        };
        let slots: Vec<_> = values.iter().map(slot).collect();
        let ending = if can_quote(dialect, '"', '\n') { "\n" } else { " " };
        let format = build::string(text.unwrap_or_default() + &slots.join(" ") + ending);
        return vec![print(
            [format].into_iter().chain(values.into_iter().map(|it| it.0)).collect(),
        )];
    }
    if !has_print_statement(dialect) {
        let calls = values.into_iter().flat_map(|(value, ty)| calls_that_write(dialect, value, ty));
        return calls.map(build::evaluate).collect();
    }
    let runs_on = dialect.has(Printf) && !dialect.has(PrintfNewline) && dialect.has(Strings);
    let text = text.or_else(|| runs_on.then(|| " ".to_owned())).map(build::string);
    let items: Vec<_> = text.into_iter().chain(values.into_iter().map(|it| it.0)).collect();
    if dialect.has(BarePrint) {
        items.into_iter().map(|it| print(vec![it])).collect()
    } else {
        vec![print(items)]
    }
}

fn calls_that_write(dialect: Dialect, value: Expr, ty: Type) -> Vec<Expr> {
    let put = |usual: &str, value| call(dialect, usual, vec![value]);
    if dialect.has(IoFunctions) {
        return vec![put(&format!("output{}", suffix(ty)), value)];
    }
    let line_feed = build::int('\n' as i32);
    if dialect.has(SysyLibrary) {
        let first = match ty {
            Type::Char => put("putch", widened(dialect, value)),
            _ => put(if ty.is_floating() { "putfloat" } else { "putint" }, value),
        };
        return vec![first, put("putch", line_feed)];
    }
    let ending = match dialect.has(Char) {
        true if can_quote(dialect, '\'', '\n') => Some(build::expr(ExprKind::Char { value: '\n' })),
        true if dialect.has(Casts) => Some(build::cast(Type::Char, line_feed)),
        has_char => (has_char && !dialect.has(Mixing)).then_some(line_feed),
    };
    let first = put(if ty == Type::Char { "put_char" } else { "put_int" }, value);
    [first].into_iter().chain(ending.map(|ending| put("put_char", ending))).collect()
}

fn has_read_statement(dialect: Dialect) -> bool {
    dialect.features().has_any(&[Scanf, Scan, BareInput])
}

/// Whether it can read a value of this type after any white space.
pub fn can_read(dialect: Dialect, ty: Type) -> bool {
    match ty {
        Type::Int => true,
        Type::Bool | Type::Void => false,
        _ => {
            has_read_statement(dialect)
                || dialect.has(IoFunctions)
                || dialect.has(SysyLibrary) && ty == Type::Float
        }
    }
}

/// Reads into targets of type `ty`. Only `scanf-list` allows several.
pub fn read(dialect: Dialect, mut targets: Vec<Expr>, ty: Type) -> Statement {
    match reader(dialect, ty) {
        Some(call) => build::assign(targets.remove(0), call),
        None => build::statement(StatementKind::Read { targets }),
    }
}

/// The call that gives the next value, if the language reads by calls.
pub fn reader(dialect: Dialect, ty: Type) -> Option<Expr> {
    let usual = match ty {
        _ if has_read_statement(dialect) => return None,
        _ if dialect.has(IoFunctions) => &format!("input{}", suffix(ty)),
        _ if dialect.has(GetPut) => "get_int",
        Type::Float => "getfloat",
        _ => "getint",
    };
    Some(call(dialect, usual, Vec::new()))
}
