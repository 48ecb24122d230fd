//! The tree for people: as indented text, and as a Graphviz graph. Both show the same outline.

use std::fmt::{Display, Write};

use c0core::artifact::text::Writer;
use c0core::artifact::{Kind, Payload};
use schemars::{JsonSchema, Schema, SchemaGenerator};

use super::{
    Block, Case, Declaration, DeclarationKind, Expr, ExprKind, Parameter, ParameterKind, Program,
    Statement, StatementKind,
};

impl Payload for Program {
    const KIND: Kind = Kind::Ast;

    fn validate(&self) -> Result<(), String> {
        super::validate::program(self)
    }

    fn write_text(&self, out: &mut Writer) {
        write_text(self, out);
    }

    fn schema(generator: &mut SchemaGenerator) -> Schema {
        Program::json_schema(generator)
    }
}

/// One node of the outline.
struct Row<'a> {
    depth: usize,
    /// What it is to its parent, where its position does not say; or empty.
    role: &'a str,
    label: &'a str,
    /// The source line of a declaration or a statement; otherwise 0.
    line: u32,
}

fn write_text(program: &Program, out: &mut Writer) {
    /// Indenting a deep tree in full would make its size quadratic.
    const MAX_INDENT: usize = 40;
    let mut last_line = 0;
    walk(program, &mut |Row { depth, role, label, line }| {
        if line > last_line {
            last_line = line;
            out.quote_line(line);
        }
        write!(out, "{:width$}", "", width = 2 * depth.min(MAX_INDENT));
        if depth > MAX_INDENT {
            write!(out, "[{depth}] ");
        }
        writeln!(out, "{role}{}{label}", if role.is_empty() { "" } else { ": " });
    });
}

/// The tree in Graphviz's DOT language.
pub fn to_dot(program: &Program) -> String {
    let mut out =
        String::from("digraph ast {\n  ordering=out;\n  node [shape=box, fontname=monospace];\n");
    let (mut ancestors, mut count) = (Vec::new(), 0);
    walk(program, &mut |Row { depth, role, label, .. }| {
        let label = c0core::escape::dot(label);
        ancestors.truncate(depth);
        let edge = match (ancestors.last(), role) {
            (None, _) => String::new(),
            (Some(parent), "") => format!(" n{parent} -> n{count};"),
            (Some(parent), _) => format!(" n{parent} -> n{count} [label=\"{role}\"];"),
        };
        writeln!(out, "  n{count} [label=\"{label}\"];{edge}").expect("a string accepts any text");
        ancestors.push(count);
        count += 1;
    });
    out + "}\n"
}

fn walk(program: &Program, show: &mut dyn FnMut(Row)) {
    Outline { depth: 0, show }.node("", "program", 0, |outline| {
        outline.items(&program.declarations, &program.statements);
    });
}

struct Outline<'a> {
    depth: usize,
    show: &'a mut dyn FnMut(Row),
}

impl Outline<'_> {
    fn node(&mut self, role: &str, label: &str, line: u32, children: impl FnOnce(&mut Self)) {
        (self.show)(Row { depth: self.depth, role, label, line });
        self.depth += 1;
        children(self);
        self.depth -= 1;
    }

    fn items(&mut self, declarations: &[Declaration], statements: &[Statement]) {
        declarations.iter().for_each(|declaration| self.declaration(declaration));
        statements.iter().for_each(|statement| self.statement("", statement));
    }

    fn block(&mut self, block: &Block) {
        self.items(&block.declarations, &block.statements);
    }

    fn declaration(&mut self, declaration: &Declaration) {
        let typed = format!("{} {}", declaration.ty.keyword(), declaration.name);
        let label = match &declaration.kind {
            DeclarationKind::Const { .. } => format!("const {typed}"),
            DeclarationKind::Variable { dimensions, .. } => {
                let sizes: String = dimensions.iter().map(|size| format!("[{size}]")).collect();
                format!("variable {typed}{sizes}")
            }
            DeclarationKind::Object { storage, .. } => {
                format!("object {}{typed}", storage.prefix())
            }
            DeclarationKind::Function { parameters, .. }
            | DeclarationKind::Prototype { parameters } => {
                let has_body = matches!(declaration.kind, DeclarationKind::Function { .. });
                let word = if has_body { "function" } else { "prototype" };
                let parameters: Vec<_> =
                    parameters.iter().map(|it| parameter_label(it, it.name)).collect();
                format!("{word} {typed}({})", parameters.join(", "))
            }
        };
        self.node("", &label, declaration.span.line, |outline| match &declaration.kind {
            DeclarationKind::Function { parameters, body } => {
                outline.row_sizes(parameters);
                outline.block(body);
            }
            DeclarationKind::Prototype { parameters } => outline.row_sizes(parameters),
            DeclarationKind::Object { sizes, value, .. } => {
                outline.expressions("size", sizes);
                outline.expressions("", value);
            }
            _ => outline.expressions("", declaration.value()),
        });
    }

    fn row_sizes(&mut self, parameters: &[Parameter]) {
        for parameter in parameters {
            if let ParameterKind::Rows { sizes } = parameter.kind {
                self.expressions("size", sizes.get());
            }
        }
    }

    fn statement(&mut self, role: &str, statement: &Statement) {
        self.node(role, statement_label(&statement.kind), statement.span.line, |outline| {
            outline.parts_of(&statement.kind);
        });
    }

    fn parts_of(&mut self, statement: &StatementKind) {
        match statement {
            StatementKind::Empty | StatementKind::Break | StatementKind::Continue => {}
            StatementKind::Expression { value } => self.expression("", value),
            StatementKind::Block(block) => self.block(block),
            StatementKind::If { condition, then, otherwise } => {
                self.expression("condition", condition);
                self.statement("then", then);
                otherwise.iter().for_each(|otherwise| self.statement("else", otherwise));
            }
            StatementKind::While { condition, body } => {
                self.expression("condition", condition);
                self.statement("body", body);
            }
            StatementKind::Declare { declaration } => self.declaration(declaration),
            StatementKind::Do { body, condition } | StatementKind::Repeat { body, condition } => {
                self.statement("body", body);
                self.expression("condition", condition);
            }
            StatementKind::For { init, condition, step, body } => {
                self.expressions("init", init);
                self.expressions("condition", condition.as_deref());
                self.expressions("step", step);
                self.statement("body", body);
            }
            StatementKind::Switch { value, cases } => {
                self.expression("", value);
                cases.iter().for_each(|case| self.case(case));
            }
            StatementKind::Return { value } => self.expressions("", value),
            StatementKind::Read { targets: list } | StatementKind::Print { items: list } => {
                self.expressions("", list);
            }
        }
    }

    fn case(&mut self, case: &Case) {
        let label = if case.label.is_some() { "case" } else { "default" };
        self.node("", label, case.span.line, |outline| {
            outline.expressions("label", &case.label);
            outline.statement("body", &case.body);
        });
    }

    fn expressions<'a>(&mut self, role: &str, list: impl IntoIterator<Item = &'a Expr>) {
        list.into_iter().for_each(|expression| self.expression(role, expression));
    }

    fn expression(&mut self, role: &str, expression: &Expr) {
        self.node(role, &expression_label(&expression.kind), 0, |outline| match &expression.kind {
            ExprKind::Index { indices: list, .. } | ExprKind::Call { arguments: list, .. } => {
                outline.expressions("", list);
            }
            ExprKind::List { items } => outline.expressions("", items),
            ExprKind::Paren { value }
            | ExprKind::Cast { value, .. }
            | ExprKind::Increment { target: value, .. }
            | ExprKind::Unary { operand: value, .. } => {
                outline.expression("", value);
            }
            ExprKind::Binary { left, right, .. }
            | ExprKind::Update { target: left, value: right, .. }
            | ExprKind::Assign { target: left, value: right } => {
                outline.expressions("", [&**left, &**right]);
            }
            _ => {}
        });
    }
}

pub fn parameter_label(&Parameter { kind, ty, .. }: &Parameter, name: impl Display) -> String {
    let ty = ty.keyword();
    match kind {
        ParameterKind::Variable => format!("{ty} {name}"),
        ParameterKind::Const => format!("const {ty} {name}"),
        ParameterKind::Array => format!("{ty} {name}[]"),
        ParameterKind::Function => format!("{ty} {name}()"),
        ParameterKind::Rows { sizes } => {
            format!("{ty} {name}[]{}", "[_]".repeat(sizes.get().len()))
        }
    }
}

fn statement_label(statement: &StatementKind) -> &'static str {
    match statement {
        StatementKind::Empty => "empty",
        StatementKind::Expression { .. } => "expression",
        StatementKind::Block(_) => "block",
        StatementKind::If { .. } => "if",
        StatementKind::While { .. } => "while",
        StatementKind::Do { .. } => "do",
        StatementKind::For { .. } => "for",
        StatementKind::Switch { .. } => "switch",
        StatementKind::Break => "break",
        StatementKind::Continue => "continue",
        StatementKind::Return { .. } => "return",
        StatementKind::Read { .. } => "read",
        StatementKind::Print { .. } => "print",
        StatementKind::Repeat { .. } => "repeat",
        StatementKind::Declare { .. } => "declare",
    }
}

fn expression_label(expression: &ExprKind) -> String {
    match expression {
        ExprKind::Int { value } => format!("int {value}"),
        ExprKind::Float { value } => format!("float {:?}", value.get() as f32),
        ExprKind::Double { value } => format!("double {value:?}"),
        ExprKind::Char { value } => format!("char {value:?}"),
        ExprKind::String { value } => format!("string {value:?}"),
        ExprKind::Name { name } => format!("name {name}"),
        ExprKind::Index { name, .. } => format!("index {name}"),
        ExprKind::Call { name, .. } => format!("call {name}"),
        ExprKind::Paren { .. } => "paren".to_owned(),
        ExprKind::Unary { op, .. } => format!("unary {}", op.symbol()),
        ExprKind::Binary { op, .. } => format!("binary {}", op.symbol()),
        ExprKind::Assign { .. } => "assign".to_owned(),
        ExprKind::Cast { ty, .. } => format!("cast {}", ty.keyword()),
        ExprKind::List { .. } => "list".to_owned(),
        ExprKind::Error => "error".to_owned(),
        ExprKind::Bool { value } => format!("bool {value}"),
        ExprKind::Update { op, .. } => format!("update {}=", op.symbol()),
        ExprKind::Increment { op, postfix, .. } => {
            format!("{} {1}{1}", if *postfix { "postfix" } else { "prefix" }, op.symbol())
        }
    }
}
