//! Checks that a tree from outside has a shape that some dialect's parser could have made.
//!
//! The types allow more than the grammars do, such as a string as an operand. `c0sema` relies on
//! what is checked here, and decides everything else.

use c0core::limits::MAX_NESTING;
use c0core::{Name, Span};

use super::{
    BinaryOp, Block, Declaration, DeclarationKind, Expr, ExprKind, Parameter, ParameterKind,
    Program, Statement, StatementKind,
};

/// The largest character, which is one byte.
const MAX_CHARACTER: char = '\u{ff}';

/// What is wrong, and the way from there up to the root.
struct Fault {
    why: String,
    line: u32,
    path: Vec<String>,
}

type Checked = Result<(), Box<Fault>>;

/// What may stand in a place, beyond an ordinary expression.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Value,
    Printed,
    Argument,
    Initializer,
    Target,
    Label,
}

pub fn program(program: &Program) -> Result<(), String> {
    const MAX_STEPS: usize = 24;
    let Err(fault) = Level(0).items(&program.declarations, &program.statements) else {
        return Ok(());
    };
    let steps: Vec<_> = fault.path.iter().take(MAX_STEPS).rev().map(String::as_str).collect();
    let elided = if fault.path.len() > MAX_STEPS { "..." } else { "" };
    let line = if fault.line == 0 { String::new() } else { format!(", from line {}", fault.line) };
    Err(format!("at {elided}{}{line}: {}", steps.join("."), fault.why))
}

#[cold]
fn fault(span: Span, why: impl Into<String>) -> Checked {
    Err(Box::new(Fault { why: why.into(), line: span.line, path: Vec::new() }))
}

/// Adds a step to the path of a fault.
fn at(step: impl ToString, checked: Checked) -> Checked {
    checked.map_err(|mut fault| {
        fault.path.push(step.to_string());
        fault
    })
}

fn each<T>(field: &str, list: &[T], check: impl Fn(&T) -> Checked) -> Checked {
    let mut members = list.iter().enumerate();
    members.try_for_each(|(index, member)| at(format_args!("{field}[{index}]"), check(member)))
}

fn name(name: Name, span: Span) -> Checked {
    if crate::tokens::is_name(&name) {
        return Ok(());
    }
    fault(span, format!("{:?} is not a name", name.chars().take(40).collect::<String>()))
}

/// The number of nodes above the one being checked.
#[derive(Clone, Copy)]
struct Level(usize);

impl Level {
    fn below(self, span: Span) -> Result<Level, Box<Fault>> {
        if self.0 >= MAX_NESTING {
            fault(span, format!("the tree is nested more than {MAX_NESTING} deep"))?;
        }
        Ok(Level(self.0 + 1))
    }

    fn items(self, declarations: &[Declaration], statements: &[Statement]) -> Checked {
        each("declarations", declarations, |declaration| self.declaration(declaration))?;
        each("statements", statements, |statement| self.statement(statement))
    }

    fn block(self, block: &Block) -> Checked {
        self.items(&block.declarations, &block.statements)
    }

    fn declaration(self, declaration: &Declaration) -> Checked {
        let below = self.below(declaration.span)?;
        name(declaration.name, declaration.span)?;
        match &declaration.kind {
            DeclarationKind::Const { value } | DeclarationKind::Variable { value, .. } => {
                below.optional("value", value.as_ref(), Role::Initializer)
            }
            DeclarationKind::Object { sizes, value, .. } => {
                below.list("sizes", sizes, Role::Value)?;
                below.optional("value", value.as_ref(), Role::Initializer)
            }
            DeclarationKind::Function { parameters, body } => {
                each("parameters", parameters, |parameter| below.parameter(parameter, false))?;
                at("body", below.block(body))
            }
            DeclarationKind::Prototype { parameters } => {
                each("parameters", parameters, |parameter| below.parameter(parameter, true))
            }
        }
    }

    fn parameter(self, parameter: &Parameter, may_be_unnamed: bool) -> Checked {
        if !may_be_unnamed || !parameter.name.is_empty() {
            name(parameter.name, parameter.span)?;
        }
        match parameter.kind {
            ParameterKind::Rows { sizes } if sizes.get().is_empty() => {
                fault(parameter.span, "`rows` needs sizes; without any it is an `array`")
            }
            ParameterKind::Rows { sizes } => self.list("sizes", sizes.get(), Role::Value),
            _ => Ok(()),
        }
    }

    fn statement(self, statement: &Statement) -> Checked {
        let below = self.below(statement.span)?;
        match &statement.kind {
            StatementKind::Empty | StatementKind::Break | StatementKind::Continue => Ok(()),
            StatementKind::Expression { value } => below.value("value", value),
            StatementKind::Block(block) => below.block(block),
            StatementKind::If { condition, then, otherwise } => {
                below.value("condition", condition)?;
                at("then", below.statement(then))?;
                otherwise.iter().try_for_each(|otherwise| at("else", below.statement(otherwise)))
            }
            StatementKind::Declare { declaration } if declaration.is_function() => {
                fault(statement.span, "a function cannot be declared among statements")
            }
            StatementKind::Declare { declaration } => {
                at("declaration", below.declaration(declaration))
            }
            StatementKind::While { condition, body }
            | StatementKind::Do { body, condition }
            | StatementKind::Repeat { body, condition } => {
                below.value("condition", condition)?;
                at("body", below.statement(body))
            }
            StatementKind::For { init, condition, step, body } => {
                below.list("init", init, Role::Value)?;
                below.optional("condition", condition.as_deref(), Role::Value)?;
                below.list("step", step, Role::Value)?;
                at("body", below.statement(body))
            }
            StatementKind::Switch { value, cases } => {
                below.value("value", value)?;
                each("cases", cases, |case| {
                    below.optional("label", case.label.as_ref(), Role::Label)?;
                    at("body", below.statement(&case.body))
                })
            }
            StatementKind::Return { value } => below.optional("value", value.as_ref(), Role::Value),
            StatementKind::Read { targets } => below.list("targets", targets, Role::Target),
            StatementKind::Print { items } => below.list("items", items, Role::Printed),
        }
    }

    fn value(self, field: &str, value: &Expr) -> Checked {
        at(field, self.expression(value, Role::Value))
    }

    fn optional(self, field: &str, value: Option<&Expr>, role: Role) -> Checked {
        value.map_or(Ok(()), |value| at(field, self.expression(value, role)))
    }

    fn list(self, field: &str, list: &[Expr], role: Role) -> Checked {
        each(field, list, |member| self.expression(member, role))
    }

    fn expression(self, expression: &Expr, role: Role) -> Checked {
        let span = expression.span;
        let below = self.below(span)?;
        if let Some(why) = objection(expression, role) {
            return fault(span, why);
        }
        match &expression.kind {
            ExprKind::Name { name: used } => name(*used, span),
            ExprKind::Index { name: array, indices } => {
                name(*array, span)?;
                below.list("indices", indices, Role::Value)
            }
            ExprKind::Call { name: callee, arguments } => {
                name(*callee, span)?;
                below.list("arguments", arguments, Role::Argument)
            }
            ExprKind::Paren { value } | ExprKind::Cast { value, .. } => below.value("value", value),
            ExprKind::Unary { operand, .. } => below.value("operand", operand),
            ExprKind::Binary { left, right, .. } => {
                below.value("left", left)?;
                below.value("right", right)
            }
            ExprKind::Increment { target, .. } => {
                at("target", below.expression(target, Role::Target))
            }
            ExprKind::Assign { target, value } | ExprKind::Update { target, value, .. } => {
                at("target", below.expression(target, Role::Target))?;
                below.value("value", value)
            }
            ExprKind::List { items } => below.list("items", items, Role::Initializer),
            _ => Ok(()),
        }
    }
}

/// Why this node cannot stand in this role, whatever its children.
fn objection(expression: &Expr, role: Role) -> Option<&'static str> {
    Some(match (&expression.kind, role) {
        (ExprKind::Error, _) => "an `error` node cannot be in an artifact",
        (_, Role::Target) if !expression.is_place() => {
            "a target is a `name`, or an `index` with indices"
        }
        (ExprKind::Char { value }, _) if *value > MAX_CHARACTER => "a character is one byte",
        (ExprKind::Int { .. } | ExprKind::Char { .. }, _) => return None,
        (_, Role::Label) => "a label is an `int` or a `char`, with any sign in its value",
        (ExprKind::String { value }, Role::Printed | Role::Argument | Role::Initializer) => {
            return value
                .chars()
                .any(|character| character > MAX_CHARACTER)
                .then_some("each character is one byte");
        }
        (ExprKind::String { .. }, _) => {
            "a `string` can only be an item of a `print`, an argument or an initialiser"
        }
        (ExprKind::Update { op, .. }, _) if !op.is_arithmetic() => {
            "an `update` takes an arithmetic operator"
        }
        (ExprKind::Increment { op, .. }, _)
            if !matches!(op, BinaryOp::Add | BinaryOp::Subtract) =>
        {
            "an `increment` takes `+` or `-`"
        }
        (ExprKind::List { .. }, role) if role != Role::Initializer => {
            "a `list` can only be the value of a variable"
        }
        (ExprKind::Index { indices, .. }, role) if indices.is_empty() && role != Role::Argument => {
            "an `index` without indices can only be an argument"
        }
        _ => return None,
    })
}
