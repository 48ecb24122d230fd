//! Finds the divisions by 0 that a compiler meets when it folds constants.

use c0artifacts::quads::evaluate::Number;
use c0artifacts::tree::*;
use rustc_hash::FxHashMap;

/// The line of the first one.
pub fn first_zero(program: &Program) -> Option<u32> {
    let mut folder = Folder { program, constants: FxHashMap::default(), line: None };
    folder.contents(&program.declarations, &program.statements);
    folder.line
}

struct Folder<'a> {
    program: &'a Program,
    constants: FxHashMap<SymbolId, Number>,
    line: Option<u32>,
}

impl Folder<'_> {
    fn contents(&mut self, declarations: &[Declaration], statements: &[Statement]) {
        for Declaration { kind, symbol, .. } in declarations {
            match kind {
                DeclarationKind::Scalar { value: Some(value) } => {
                    let is_const = self.program[*symbol].kind == SymbolKind::Const;
                    let value = self.fold(value).filter(|_| is_const);
                    self.constants.extend(value.map(|value| (*symbol, value)));
                }
                DeclarationKind::Function { body } => {
                    self.contents(&body.declarations, &body.statements)
                }
                DeclarationKind::Initialized { elements } => {
                    self.search(elements.iter().map(|it| &it.value))
                }
                _ => {}
            }
        }
        statements.iter().for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, statement: &Statement) {
        match &statement.kind {
            StatementKind::Empty | StatementKind::Break | StatementKind::Continue => {}
            StatementKind::Expression { value } | StatementKind::Exit { value } => {
                self.search([value])
            }
            StatementKind::Return { value } => self.search(value),
            StatementKind::Read { targets } => self.search(targets),
            StatementKind::Print { items } | StatementKind::Format { items } => {
                self.search(items.iter().filter_map(PrintItem::operand))
            }
            StatementKind::Declare { declaration } => {
                self.contents(std::slice::from_ref(declaration), &[])
            }
            StatementKind::Block(block) => self.contents(&block.declarations, &block.statements),
            StatementKind::If { condition, then, otherwise } => {
                self.search([&**condition]);
                [then].into_iter().chain(otherwise).for_each(|branch| self.statement(branch));
            }
            StatementKind::While { condition, body } | StatementKind::Do { body, condition } => {
                self.search([&**condition]);
                self.statement(body);
            }
            StatementKind::For { init, condition, step, body } => {
                self.search(init.iter().chain(condition.as_deref()).chain(step));
                self.statement(body);
            }
            StatementKind::Switch { value, cases, .. } => {
                self.search([&**value]);
                cases.iter().for_each(|case| self.statement(&case.body));
            }
        }
    }

    fn search<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) {
        exprs.into_iter().for_each(|expr| _ = self.fold(expr));
    }

    fn right_operand(&mut self, op: BinaryOp, operand: &Expr, whole: &Expr) -> Option<Number> {
        let value = self.fold(operand)?;
        if matches!(op, BinaryOp::Divide | BinaryOp::Remainder) && !evaluate::holds(value) {
            self.line.get_or_insert(whole.span.line);
        }
        Some(value)
    }

    /// Searches all of an expression, and gives its value if it is constant.
    fn fold(&mut self, expr: &Expr) -> Option<Number> {
        match &expr.kind {
            ExprKind::Int { value } => return Some(Number::Int(*value)),
            ExprKind::Real { value } => {
                return evaluate::convert(Number::Double(value.get()), expr.ty);
            }
            ExprKind::Name { symbol } => return self.constants.get(symbol).copied(),
            ExprKind::Negate { operand }
            | ExprKind::Not { operand }
            | ExprKind::Convert { operand } => return evaluate::unary(expr, self.fold(operand)?),
            ExprKind::Binary { op, left, right } => {
                let (left, right) = (self.fold(left), self.right_operand(*op, right, expr));
                return evaluate::binary(*op, left?, right?);
            }
            ExprKind::Update { op, target, value, .. } => {
                self.fold(target);
                self.right_operand(*op, value, expr);
            }
            ExprKind::Index { indices: parts, .. }
            | ExprKind::Row { indices: parts, .. }
            | ExprKind::Call { arguments: parts, .. }
            | ExprKind::Library { arguments: parts, .. } => self.search(parts),
            ExprKind::Assign { target, value } => self.search([&**target, value]),
            ExprKind::Input => {}
        }
        None
    }
}
