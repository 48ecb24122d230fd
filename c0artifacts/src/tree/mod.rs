//! The annotated AST: the program with every name resolved, every type known, and every rule of
//! its dialect spelt out, so that no later stage asks which dialect it is compiling.

#[doc(hidden)]
pub mod evaluate;
mod library;
mod methods;
mod text;
mod validate;

use c0core::limits::{nested, nested_list};
use c0core::real::Real;
use c0core::{Name, Span};
pub use library::Library;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub use crate::ast::{BinaryOp, Type};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Program {
    /// The symbols of all scopes. A scope's own table is its parameters and its declarations.
    pub symbols: Vec<Symbol>,
    /// The global scope. Its initialisers run first, in order.
    pub declarations: Vec<Declaration>,
    /// QL's top-level statements, which run next. A `return` among them ends the program.
    #[serde(default)]
    pub statements: Vec<Statement>,
    /// The function that runs last, with 0 for each of its parameters; QL has none.
    pub main: Option<SymbolId>,
}

/// A position in the list of symbols, from 0.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize, JsonSchema,
)]
pub struct SymbolId(pub u32);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Symbol {
    #[schemars(flatten)]
    pub kind: SymbolKind,
    pub name: Name,
    /// The type of a variable, of an array's elements, or of a function's result.
    #[serde(rename = "type")]
    pub ty: Type,
    /// The place of its name in its declaration.
    #[serde(default)]
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[schemars(tag = "kind")]
pub enum SymbolKind {
    /// A scalar that nothing may assign, be it declared or a parameter.
    Const,
    /// Any other scalar, be it declared or a parameter.
    Variable,
    /// Row-major storage.
    Array {
        dimensions: Vec<u32>,
    },
    /// An array passed by reference. It takes one index.
    ArrayParameter,
    Function {
        parameters: Vec<SymbolId>,
    },
    /// A function passed with its environment.
    FunctionParameter,
    /// An array of several dimensions, passed by reference. These are its sizes after the first.
    RowsParameter {
        dimensions: Vec<u32>,
    },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Declaration {
    #[serde(deserialize_with = "nested")]
    #[schemars(flatten)]
    pub kind: DeclarationKind,
    pub symbol: SymbolId,
    #[serde(default)]
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[schemars(tag = "kind")]
pub enum DeclarationKind {
    /// A `const` or a variable. It is 0 until it gets its `value`, which can see it.
    Scalar { value: Option<Expr> },
    Array {
        /// Literals for all its elements, row by row, or none.
        #[serde(default)]
        values: Vec<Expr>,
        /// Whether it is set to 0 each time its block is entered. Globals start at 0 anyway.
        #[serde(default)]
        cleared: bool,
    },
    /// A valued function that runs off the end of its body gives 0.
    Function { body: Block },
    /// Makes a global function known. A later `function` with the same symbol defines it.
    Prototype,
    /// An array that gets these elements, and 0 for the rest, each time its declaration is reached.
    Initialized {
        #[serde(deserialize_with = "nested_list")]
        elements: Vec<Element>,
    },
    /// A scalar or an array that is set once, before the program starts: to these literals, and 0.
    Static {
        #[serde(default, deserialize_with = "nested_list")]
        elements: Vec<Element>,
    },
}

/// One initial value. A list of them goes by rising index.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Element {
    /// Its position in row-major storage; 0 for a scalar.
    pub index: u32,
    pub value: Expr,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Block {
    #[serde(default, deserialize_with = "nested_list")]
    pub declarations: Vec<Declaration>,
    #[serde(deserialize_with = "nested_list")]
    pub statements: Vec<Statement>,
    /// The place of the closing brace.
    #[serde(default)]
    pub end_span: Span,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Statement {
    #[serde(deserialize_with = "nested")]
    #[schemars(flatten)]
    pub kind: StatementKind,
    #[serde(default)]
    pub span: Span,
}

/// A condition may have any type but `void`, and holds when it is not 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[schemars(tag = "kind")]
pub enum StatementKind {
    Empty,
    Expression {
        value: Expr,
    },
    Block(Block),
    If {
        condition: Box<Expr>,
        then: Box<Statement>,
        #[serde(rename = "else")]
        otherwise: Option<Box<Statement>>,
    },
    While {
        condition: Box<Expr>,
        body: Box<Statement>,
    },
    Do {
        body: Box<Statement>,
        condition: Box<Expr>,
    },
    For {
        #[serde(default)]
        init: Box<[Expr]>,
        condition: Option<Box<Expr>>,
        #[serde(default)]
        step: Box<[Expr]>,
        body: Box<Statement>,
    },
    /// The value is an `int` or a `char`.
    Switch {
        value: Box<Expr>,
        #[serde(deserialize_with = "nested_list")]
        cases: Vec<Case>,
        /// Whether a case runs on into the next.
        #[serde(default)]
        falls_through: bool,
    },
    /// Leaves the innermost loop or switch.
    Break,
    Continue,
    /// The value has the function's type. With no value, a valued function gives 0. At the top
    /// level the value has any type but `void`, and is evaluated and dropped.
    Return {
        value: Option<Expr>,
    },
    /// Reads a value of each target's type into it. A target is a name or an index.
    Read {
        targets: Vec<Expr>,
    },
    /// Writes each item before it evaluates the next, and adds nothing: the dialect's separators
    /// and newline are among the items. A `char` is written as a character.
    Print {
        items: Vec<PrintItem>,
    },
    /// A declaration among the statements of a block. Its name is visible to the block's end.
    Declare {
        declaration: Box<Declaration>,
    },
    /// Like `print`, but it evaluates all its items before it writes the first.
    Format {
        items: Vec<PrintItem>,
    },
    /// Stops the program, with the low 8 bits of an `int` as its exit status.
    Exit {
        value: Expr,
    },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[schemars(tag = "kind")]
pub enum PrintItem {
    /// Each character stands for one byte.
    Text {
        text: Name,
    },
    Value {
        value: Expr,
    },
    /// The elements of an array of `char`, up to the first that is 0.
    Characters {
        array: Expr,
    },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Case {
    /// Missing for `default`.
    pub label: Option<i32>,
    pub body: Statement,
    #[serde(default)]
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Expr {
    #[serde(deserialize_with = "nested")]
    #[schemars(flatten)]
    pub kind: ExprKind,
    /// For a whole array or a function as an argument, the type of its elements or of its result.
    #[serde(rename = "type")]
    pub ty: Type,
    #[serde(default)]
    pub span: Span,
}

/// Operands are evaluated from left to right.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[schemars(tag = "kind")]
pub enum ExprKind {
    /// A literal of type `int`, the code of a `char`, or the 0 or 1 of a `bool`.
    Int { value: i32 },
    /// A literal of type `float` or `double`.
    Real { value: Real },
    /// A scalar's value. As an argument it may also be a whole array, or a function.
    Name { symbol: SymbolId },
    /// An array's element; the indices are `int`.
    Index {
        symbol: SymbolId,
        #[serde(deserialize_with = "nested_list")]
        indices: Box<[Expr]>,
        /// Whether a negative index stops the program, as in C1.
        #[serde(default)]
        checked: bool,
    },
    /// The arguments have their parameters' types, unless the call is through a parameter.
    Call {
        symbol: SymbolId,
        #[serde(deserialize_with = "nested_list")]
        arguments: Box<[Expr]>,
    },
    /// The next input value of this expression's type: C1's `input()`.
    Input,
    /// The operand has this expression's type, which is not `char`.
    Negate { operand: Box<Expr> },
    /// 1 if the operand is 0, and 0 otherwise.
    Not { operand: Box<Expr> },
    /// The operands of arithmetic or a comparison have one type, which is not `char`. Those of `&&`
    /// and `||` are conditions. Comparisons, `&&` and `||` give the `int` 0 or 1.
    Binary { op: BinaryOp, left: Box<Expr>, right: Box<Expr> },
    /// The target is a name or an index, and the value has its type.
    Assign { target: Box<Expr>, value: Box<Expr> },
    /// The operand, converted to this expression's type. A floating value goes to `char` by way
    /// of `int`, and any value but 0 goes to the `bool` 1.
    Convert { operand: Box<Expr> },
    /// `target = target op value`, with the target's indices evaluated once. The operation is in
    /// the value's type. If it is `postfix`, the result is what the target held before.
    Update {
        op: BinaryOp,
        target: Box<Expr>,
        value: Box<Expr>,
        #[serde(default)]
        postfix: bool,
    },
    /// A part of an array, as an argument: it has fewer indices than the array has dimensions.
    Row {
        symbol: SymbolId,
        #[serde(deserialize_with = "nested_list")]
        indices: Box<[Expr]>,
        #[serde(default)]
        checked: bool,
    },
    /// A call of a predeclared function that is more than an `input` or a `print`.
    Library {
        function: Library,
        #[serde(default, deserialize_with = "nested_list")]
        arguments: Box<[Expr]>,
    },
}
