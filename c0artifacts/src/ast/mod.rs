//! The abstract syntax tree, in which all dialects meet.
//!
//! It records what was written, and leaves what that means to `c0sema`: names are unresolved, and
//! nothing has a type yet.

mod outline;
mod validate;

use c0core::limits::{nested, nested_list};
use c0core::real::Real;
use c0core::{Name, Span};
pub(crate) use outline::parameter_label;
pub use outline::to_dot;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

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
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Parameter {
    #[serde(default)]
    pub kind: ParameterKind,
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
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
pub enum UnaryOp {
    #[serde(rename = "+")]
    Plus,
    #[serde(rename = "-")]
    Minus,
    #[serde(rename = "!")]
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
pub enum BinaryOp {
    #[serde(rename = "+")]
    Add,
    #[serde(rename = "-")]
    Subtract,
    #[serde(rename = "*")]
    Multiply,
    #[serde(rename = "/")]
    Divide,
    #[serde(rename = "<")]
    Less,
    #[serde(rename = "<=")]
    LessEqual,
    #[serde(rename = ">")]
    Greater,
    #[serde(rename = ">=")]
    GreaterEqual,
    #[serde(rename = "==")]
    Equal,
    #[serde(rename = "!=")]
    NotEqual,
    #[serde(rename = "&&")]
    And,
    #[serde(rename = "||")]
    Or,
}

impl Declaration {
    /// Stands for a declaration that the parser could not read, so that its name is not missed.
    #[doc(hidden)]
    pub fn unreadable(name: Name, span: Span) -> Self {
        let value = Some(Expr { kind: ExprKind::Error, span });
        let kind = DeclarationKind::Variable { dimensions: Vec::new(), value };
        Declaration { kind, name, ty: Type::Int, name_span: span, span }
    }

    pub fn is_function(&self) -> bool {
        matches!(self.kind, DeclarationKind::Function { .. })
    }

    /// The value of a constant, or the initialiser of a variable.
    pub fn value(&self) -> Option<&Expr> {
        match &self.kind {
            DeclarationKind::Const { value } | DeclarationKind::Variable { value, .. } => {
                value.as_ref()
            }
            DeclarationKind::Function { .. } => None,
        }
    }
}

impl StatementKind {
    /// Stands for a statement that the parser could not read.
    #[doc(hidden)]
    pub fn unreadable(span: Span) -> Self {
        StatementKind::Expression { value: Expr { kind: ExprKind::Error, span } }
    }

    #[doc(hidden)]
    pub fn is_unreadable(&self) -> bool {
        matches!(self, StatementKind::Expression { value: Expr { kind: ExprKind::Error, .. } })
    }
}

impl Expr {
    /// Whether it is a name or an array's element, and so may be assigned.
    pub fn is_place(&self) -> bool {
        match &self.kind {
            ExprKind::Index { indices, .. } => !indices.is_empty(),
            kind => matches!(kind, ExprKind::Name { .. }),
        }
    }
}

impl Type {
    pub fn keyword(self) -> &'static str {
        ["void", "char", "int", "float", "double"][self as usize]
    }

    pub fn is_floating(self) -> bool {
        matches!(self, Type::Float | Type::Double)
    }
}

impl UnaryOp {
    pub fn symbol(self) -> &'static str {
        ["+", "-", "!"][self as usize]
    }
}

impl BinaryOp {
    pub fn symbol(self) -> &'static str {
        ["+", "-", "*", "/", "<", "<=", ">", ">=", "==", "!=", "&&", "||"][self as usize]
    }

    pub fn is_arithmetic(self) -> bool {
        matches!(self, Self::Add | Self::Subtract | Self::Multiply | Self::Divide)
    }

    pub fn is_logical(self) -> bool {
        matches!(self, Self::And | Self::Or)
    }

    pub fn is_comparison(self) -> bool {
        !self.is_arithmetic() && !self.is_logical()
    }
}
