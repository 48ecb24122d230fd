//! The text form, for people: each scope's symbol table, and the tree with one node to a line.
//!
//! A name is followed by the number of its symbol, as in `total#3`, and an expression by its type.

use std::fmt::{self, Display};

use c0core::Span;
use c0core::artifact::text::Writer;
use c0core::artifact::{Kind, Payload};
use schemars::{JsonSchema, Schema, SchemaGenerator};

use super::{
    Block, Declaration, DeclarationKind, Element, Expr, ExprKind, PrintItem, Program, Statement,
    StatementKind, SymbolId, SymbolKind, Type,
};

/// Deeper nodes state their depth in place of more indentation, which keeps the text linear.
const MAX_INDENT: usize = 60;

impl Payload for Program {
    const KIND: Kind = Kind::Annotated;

    fn validate(&self) -> Result<(), String> {
        super::validate::validate(self)
    }

    fn write_text(&self, out: &mut Writer) {
        let mut printer = Printer { program: self, out, depth: 0, quoted_line: 0 };
        printer.scope(&[], &self.declarations, &self.statements);
        if let Some(main) = self.main {
            printer.line(format_args!("start at {}", printer.name(main)));
        }
    }

    fn schema(generator: &mut SchemaGenerator) -> Schema {
        Self::json_schema(generator)
    }
}

impl Program {
    /// A symbol's kind and type, such as `const int`, `char[3][4]` or `void(int, int[])`.
    pub fn signature(&self, id: SymbolId) -> String {
        let ty = self[id].ty.keyword();
        match &self[id].kind {
            SymbolKind::Const => format!("const {ty}"),
            SymbolKind::Variable => ty.to_owned(),
            SymbolKind::Array { dimensions } => {
                let sizes: Vec<_> = dimensions.iter().map(u32::to_string).collect();
                format!("{ty}[{}]", sizes.join("]["))
            }
            SymbolKind::ArrayParameter => format!("{ty}[]"),
            SymbolKind::RowsParameter { dimensions } => {
                dimensions.iter().fold(format!("{ty}[]"), |text, size| format!("{text}[{size}]"))
            }
            SymbolKind::Function { parameters } => {
                let types: Vec<_> = parameters.iter().map(|&id| self.signature(id)).collect();
                format!("{ty}({})", types.join(", "))
            }
            SymbolKind::FunctionParameter => format!("{ty}(...)"),
        }
    }
}

struct Printer<'a, 'b> {
    program: &'a Program,
    out: &'a mut Writer<'b>,
    depth: usize,
    quoted_line: u32,
}

impl Printer<'_, '_> {
    fn line(&mut self, text: impl Display) {
        write!(self.out, "{:1$}", "", 2 * self.depth.min(MAX_INDENT));
        if self.depth > MAX_INDENT {
            write!(self.out, "[{}] ", self.depth);
        }
        writeln!(self.out, "{text}");
    }

    /// A line, and indented below it whatever `children` writes.
    fn node(&mut self, text: impl Display, children: impl FnOnce(&mut Self)) {
        self.line(text);
        self.depth += 1;
        children(self);
        self.depth -= 1;
    }

    fn over<'e>(&mut self, text: impl Display, operands: impl IntoIterator<Item = &'e Expr>) {
        self.node(text, |this| operands.into_iter().for_each(|operand| this.expression(operand)));
    }

    fn part(&mut self, text: impl Display, statement: &Statement) {
        self.node(text, |this| this.statement(statement));
    }

    fn quote(&mut self, span: Span) {
        if span.line > self.quoted_line && !self.out.source().text().is_empty() {
            self.quoted_line = span.line;
            self.out.quote_line(span.line);
        }
    }

    fn name(&self, id: SymbolId) -> impl Display + use<> {
        let name = self.program[id].name;
        fmt::from_fn(move |f| write!(f, "{}#{}", name.escape_debug(), id.0))
    }

    fn scope(&mut self, parameters: &[SymbolId], declarations: &[Declaration], body: &[Statement]) {
        if !parameters.is_empty() || !declarations.is_empty() {
            self.node("symbols", |this| {
                parameters.iter().for_each(|&id| this.symbol(id, "parameter "));
                declarations.iter().for_each(|declaration| this.symbol(declaration.symbol, ""));
            });
        }
        declarations.iter().for_each(|declaration| self.declaration(declaration));
        body.iter().for_each(|statement| self.statement(statement));
    }

    fn block(&mut self, parameters: &[SymbolId], block: &Block) {
        self.scope(parameters, &block.declarations, &block.statements);
    }

    fn symbol(&mut self, id: SymbolId, role: &str) {
        self.line(format_args!("{}: {role}{}", self.name(id), self.program.signature(id)));
    }

    fn declaration(&mut self, declaration: &Declaration) {
        let (program, name) = (self.program, self.name(declaration.symbol));
        let values = match (&declaration.kind, &program[declaration.symbol].kind) {
            (DeclarationKind::Function { body }, SymbolKind::Function { parameters }) => {
                self.quote(declaration.span);
                return self
                    .node(format_args!("function {name}"), |this| this.block(parameters, body));
            }
            (DeclarationKind::Array { values, cleared: true }, _) if values.is_empty() => {
                self.quote(declaration.span);
                return self.line(format_args!("clear {name}"));
            }
            (DeclarationKind::Array { values, .. }, _) if !values.is_empty() => values,
            (DeclarationKind::Scalar { value: Some(value) }, _) => std::slice::from_ref(value),
            (DeclarationKind::Initialized { elements }, _) => {
                return self.elements("initialise", declaration, elements);
            }
            (DeclarationKind::Static { elements }, _) => {
                return self.elements("initialise once", declaration, elements);
            }
            // The symbol table has said it all.
            _ => return,
        };
        self.quote(declaration.span);
        self.over(format_args!("initialise {name}"), values);
    }

    fn elements(&mut self, verb: &str, declaration: &Declaration, elements: &[Element]) {
        self.quote(declaration.span);
        self.node(format_args!("{verb} {}", self.name(declaration.symbol)), |this| {
            elements.iter().for_each(|it| this.over(format_args!("at {}", it.index), [&it.value]));
        });
    }

    fn items(&mut self, word: &str, items: &[PrintItem]) {
        self.node(word, |this| {
            for item in items {
                match item {
                    PrintItem::Text { text } => this.line(format_args!("{text:?}")),
                    PrintItem::Value { value } => this.expression(value),
                    PrintItem::Characters { array } => this.over("characters", [array]),
                }
            }
        });
    }

    fn statement(&mut self, statement: &Statement) {
        self.quote(statement.span);
        match &statement.kind {
            StatementKind::Empty => self.line("empty"),
            StatementKind::Expression { value } => self.expression(value),
            StatementKind::Block(block) => self.node("block", |this| this.block(&[], block)),
            StatementKind::If { condition, then, otherwise } => self.node("if", |this| {
                this.expression(condition);
                this.part("then", then);
                otherwise.iter().for_each(|branch| this.part("else", branch));
            }),
            StatementKind::While { condition, body } => self.node("while", |this| {
                this.expression(condition);
                this.part("body", body);
            }),
            StatementKind::Do { body, condition } => self.node("do", |this| {
                this.part("body", body);
                this.expression(condition);
            }),
            StatementKind::For { init, condition, step, body } => self.node("for", |this| {
                this.over("init", init);
                this.over("condition", condition.as_deref());
                this.over("step", step);
                this.part("body", body);
            }),
            StatementKind::Switch { value, cases, falls_through } => {
                let word = if *falls_through { "switch, falling through" } else { "switch" };
                self.node(word, |this| {
                    this.expression(value);
                    for case in cases {
                        this.quote(case.span);
                        match case.label {
                            Some(label) => this.part(format_args!("case {label}"), &case.body),
                            None => this.part("default", &case.body),
                        }
                    }
                });
            }
            StatementKind::Break => self.line("break"),
            StatementKind::Continue => self.line("continue"),
            StatementKind::Return { value } => self.over("return", value),
            StatementKind::Read { targets } => self.over("read", targets),
            StatementKind::Print { items } => self.items("print", items),
            StatementKind::Format { items } => self.items("format", items),
            StatementKind::Declare { declaration } => {
                self.scope(&[], std::slice::from_ref(declaration), &[])
            }
            StatementKind::Exit { value } => self.over("exit", [value]),
        }
    }

    fn expression(&mut self, expr: &Expr) {
        let ty = expr.ty.keyword();
        match &expr.kind {
            &ExprKind::Int { value } if expr.ty == Type::Char => {
                self.line(format_args!("{:?}: char", char::from(value as u8)));
            }
            ExprKind::Int { value } => self.line(format_args!("{value}: {ty}")),
            ExprKind::Real { value } if expr.ty == Type::Float => {
                self.line(format_args!("{:?}: float", value.get() as f32));
            }
            ExprKind::Real { value } => self.line(format_args!("{value:?}: {ty}")),
            &ExprKind::Name { symbol } if self.program[symbol].kind.is_scalar() => {
                self.line(format_args!("{}: {ty}", self.name(symbol)));
            }
            &ExprKind::Name { symbol } => {
                let whole = if self.program[symbol].kind.is_callable() { "(...)" } else { "[]" };
                self.line(format_args!("{}: {ty}{whole}", self.name(symbol)));
            }
            &ExprKind::Index { symbol, ref indices, checked } => {
                let word = if checked { "checked index" } else { "index" };
                self.over(format_args!("{word} {}: {ty}", self.name(symbol)), indices);
            }
            &ExprKind::Call { symbol, ref arguments } => {
                self.over(format_args!("call {}: {ty}", self.name(symbol)), arguments);
            }
            ExprKind::Input => self.line(format_args!("input: {ty}")),
            ExprKind::Negate { operand } => self.over(format_args!("negate: {ty}"), [&**operand]),
            ExprKind::Not { operand } => self.over(format_args!("not: {ty}"), [&**operand]),
            ExprKind::Binary { op, left, right } => {
                self.over(format_args!("{}: {ty}", op.symbol()), [&**left, right]);
            }
            ExprKind::Assign { target, value } => {
                self.over(format_args!("assign: {ty}"), [&**target, value]);
            }
            ExprKind::Convert { operand } => self.over(format_args!("convert: {ty}"), [&**operand]),
            ExprKind::Update { op, target, value, postfix } => {
                let word = if *postfix { "postfix " } else { "" };
                self.over(format_args!("{word}{}=: {ty}", op.symbol()), [&**target, value]);
            }
            &ExprKind::Row { symbol, ref indices, .. } => {
                self.over(format_args!("row {}: {ty}[]", self.name(symbol)), indices);
            }
            ExprKind::Library { function, arguments } => {
                self.over(format_args!("library {}: {ty}", function.name()), arguments);
            }
        }
    }
}
