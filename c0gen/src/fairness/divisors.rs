//! Finds the divisions by 0 that a compiler meets when it folds constants.

use c0artifacts::quads::evaluate::Number;
use c0artifacts::tree::*;
use rustc_hash::FxHashMap;

use super::arithmetic;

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
                _ => {}
            }
        }
        statements.iter().for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, statement: &Statement) {
        match &statement.kind {
            StatementKind::Empty | StatementKind::Break | StatementKind::Continue => {}
            StatementKind::Expression { value } => self.search([value]),
            StatementKind::Return { value } => self.search(value),
            StatementKind::Read { targets } => self.search(targets),
            StatementKind::Print { items } => self.search(items.iter().filter_map(|it| match it {
                PrintItem::Value { value } => Some(value),
                PrintItem::Text { .. } => None,
            })),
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

    /// Searches all of an expression, and gives its value if it is constant.
    fn fold(&mut self, expr: &Expr) -> Option<Number> {
        match &expr.kind {
            ExprKind::Int { value } => return Some(Number::Int(*value)),
            ExprKind::Real { value } => {
                return arithmetic::convert(Number::Double(value.get()), expr.ty);
            }
            ExprKind::Name { symbol } => return self.constants.get(symbol).copied(),
            ExprKind::Negate { operand }
            | ExprKind::Not { operand }
            | ExprKind::Convert { operand } => return arithmetic::unary(expr, self.fold(operand)?),
            ExprKind::Binary { op, left, right } => {
                let (left, right) = (self.fold(left), self.fold(right));
                if *op == BinaryOp::Divide && !arithmetic::holds(right?) {
                    self.line.get_or_insert(expr.span.line);
                }
                return arithmetic::binary(*op, left?, right?);
            }
            ExprKind::Index { indices: parts, .. } | ExprKind::Call { arguments: parts, .. } => {
                self.search(parts)
            }
            ExprKind::Assign { target, value } => self.search([&**target, value]),
            ExprKind::Input => {}
        }
        None
    }
}
