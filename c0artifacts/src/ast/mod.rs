//! The abstract syntax tree, in which all dialects meet.
//!
//! It records what was written, and leaves what that means to `c0sema`: names are unresolved, and
//! nothing has a type yet.

mod methods;
mod operators;
mod outline;
mod validate;

use c0core::limits::{nested, nested_list};
use c0core::real::Real;
use c0core::{Name, Span};
#[doc(hidden)]
pub use operators::Rank;
pub use operators::{BinaryOp, UnaryOp};
pub(crate) use outline::parameter_label;
pub use outline::to_dot;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Deserializer, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Program {
    pub declarations: Vec<Declaration>,
    /// The top-level statements, which only QL has.
    #[serde(default)]
    pub statements: Vec<Statement>,
}

/// A type's keyword.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Type {
    Void,
    Char,
    Int,
    Float,
    Double,
    Bool,
}

/// The declaration of one name: `int a, b;` makes two.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Declaration {
    #[serde(deserialize_with = "nested")]
    #[schemars(flatten)]
    pub kind: DeclarationKind,
    pub name: Name,
    /// The type of a variable, of an array's elements, or of a function's result.
    #[serde(rename = "type")]
    pub ty: Type,
    #[serde(default)]
    pub name_span: Span,
    #[serde(default)]
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[schemars(tag = "kind")]
pub enum DeclarationKind {
    Const {
        /// Basic C0's grammar lets it be missing, and leaves that error to `c0sema`.
        value: Option<Expr>,
    },
    Variable {
        /// The size of each dimension, if it is an array.
        #[serde(default)]
        dimensions: Vec<i32>,
        value: Option<Expr>,
    },
    Function {
        #[serde(default)]
        parameters: Vec<Parameter>,
        body: Block,
    },
    /// A function's header alone. Its parameters may have empty names.
    Prototype {
        #[serde(default)]
        parameters: Vec<Parameter>,
    },
    /// What is more than a `const` or a `variable` can say: a static variable, a constant array, or
    /// any array of a language in which sizes are expressions.
    Object {
        #[serde(default)]
        storage: Storage,
        #[serde(default, deserialize_with = "nested_list")]
        sizes: Box<[Expr]>,
        value: Option<Expr>,
    },
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Storage {
    #[default]
    Variable,
    Const,
    Static,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Parameter {
    #[serde(default)]
    #[schemars(schema_with = "parameter_kinds")]
    pub kind: ParameterKind,
    #[serde(default)]
    pub name: Name,
    #[serde(rename = "type")]
    pub ty: Type,
    /// The place of its name.
    #[serde(default)]
    pub span: Span,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum ParameterKind {
    /// `int a`
    #[default]
    Variable,
    /// `const int a`
    Const,
    /// `int a[]`
    Array,
    /// `int a()`
    Function,
    /// `int a[][3]`, with the sizes after the first.
    Rows { sizes: RowSizes },
}

fn parameter_kinds(_: &mut SchemaGenerator) -> Schema {
    json_schema!({
        "enum": ["variable", "const", "array", "function", "rows"],
        "description": "With `rows`, the field `sizes` lists the sizes after the first.",
    })
}

/// Expressions that are kept for the life of the process, like names, so that a kind is `Copy`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, JsonSchema)]
pub struct RowSizes(&'static [Expr]);

impl Eq for RowSizes {}

impl RowSizes {
    pub fn get(self) -> &'static [Expr] {
        self.0
    }
}

impl From<Vec<Expr>> for RowSizes {
    fn from(sizes: Vec<Expr>) -> Self {
        RowSizes(Box::leak(sizes.into_boxed_slice()))
    }
}

impl<'de> Deserialize<'de> for RowSizes {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        nested_list::<Expr, _, _>(deserializer)
    }
}

/// What stands between braces.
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

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[schemars(tag = "kind")]
pub enum StatementKind {
    /// A lone `;`.
    Empty,
    /// An assignment, a call or, in C1, any expression.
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
    Switch {
        value: Box<Expr>,
        #[serde(deserialize_with = "nested_list")]
        cases: Vec<Case>,
    },
    Break,
    Continue,
    Return {
        value: Option<Expr>,
    },
    /// `scanf`, `scan`, or QL's `input`.
    Read {
        targets: Vec<Expr>,
    },
    /// `printf` or `print`.
    Print {
        items: Vec<Expr>,
    },
    /// It goes on until its condition holds.
    Repeat {
        body: Box<Statement>,
        condition: Box<Expr>,
    },
    /// A declaration after the first statement of its block.
    Declare {
        declaration: Box<Declaration>,
    },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Case {
    /// A literal; missing for `default`.
    pub label: Option<Expr>,
    pub body: Statement,
    /// The place of the word `case` or `default`.
    #[serde(default)]
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Expr {
    #[serde(deserialize_with = "nested")]
    #[schemars(flatten)]
    pub kind: ExprKind,
    #[serde(default)]
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[schemars(tag = "kind")]
pub enum ExprKind {
    /// An integer literal, with its sign where the grammar makes that part of the literal.
    Int {
        value: i32,
    },
    /// A floating literal of QL.
    Float {
        value: Real,
    },
    /// A floating literal of the other dialects.
    Double {
        value: Real,
    },
    /// A character literal, with any escape resolved.
    Char {
        value: char,
    },
    /// A string, with any escapes resolved; each character stands for one byte. Only `print` has them.
    String {
        value: String,
    },
    Name {
        name: Name,
    },
    /// An array's element. With no indices it is QL's `a[]`: the whole array, as an argument.
    Index {
        name: Name,
        #[serde(deserialize_with = "nested_list")]
        indices: Box<[Expr]>,
    },
    Call {
        name: Name,
        #[serde(deserialize_with = "nested_list")]
        arguments: Box<[Expr]>,
    },
    /// Parentheses, which matter: in extended C0, `(c)` is an `int`.
    Paren {
        value: Box<Expr>,
    },
    Unary {
        op: UnaryOp,
        operand: Box<Expr>,
    },
    Binary {
        op: BinaryOp,
        left: Box<Expr>,
        right: Box<Expr>,
    },
    /// The target is a name or an index.
    Assign {
        target: Box<Expr>,
        value: Box<Expr>,
    },
    Cast {
        #[serde(rename = "type")]
        ty: Type,
        value: Box<Expr>,
    },
    /// An array's initialiser, `{1, 2}`.
    List {
        #[serde(deserialize_with = "nested_list")]
        items: Vec<Expr>,
    },
    /// Stands for what the parser could not read. It never appears in an artifact.
    #[schemars(skip)]
    Error,
    Bool {
        value: bool,
    },
    /// `target += value` and its kin; `op` is the operator without the `=`.
    Update {
        op: BinaryOp,
        target: Box<Expr>,
        value: Box<Expr>,
    },
    /// `++` if `op` is `+`, and `--` if it is `-`.
    Increment {
        op: BinaryOp,
        target: Box<Expr>,
        #[serde(default)]
        postfix: bool,
    },
}
