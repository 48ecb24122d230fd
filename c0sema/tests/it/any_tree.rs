//! A student's parser may put any node anywhere, under any dialect. Whatever the analysis accepts
//! must still be a valid tree.

use c0artifacts::ast::*;
use c0core::artifact::Payload;
use c0core::{Dialect, Lang, Name, Span};
use c0sema::codes;

struct Generator(fastrand::Rng);

impl Generator {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.0.usize(..choices.len())]
    }

    fn several<T>(&mut self, most: usize, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.0.usize(..=most)).map(|_| make(self)).collect()
    }

    fn maybe<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> Option<T> {
        self.0.bool().then(|| make(self))
    }

    fn name(&mut self) -> Name {
        self.pick(&["a", "a", "b", "b", "A", "main", "output"]).into()
    }

    fn ty(&mut self) -> Type {
        self.pick(&[Type::Int, Type::Int, Type::Char, Type::Float, Type::Double, Type::Void])
    }

    fn expr(&mut self, depth: u32) -> Expr {
        let child = |this: &mut Self| this.expr(depth - 1);
        let kind = match self.0.u32(..if depth == 0 { 8 } else { 16 }) {
            0 | 1 => ExprKind::Int { value: self.pick(&[0, 1, -1, 300]) },
            2 => ExprKind::Float { value: 0.1.into() },
            3 => ExprKind::Char { value: self.pick(&['a', 'ÿ', '€']) },
            4 => ExprKind::String { value: self.pick(&["", "ÿ", "€"]).to_owned() },
            5 => ExprKind::Error,
            6 | 7 => ExprKind::Name { name: self.name() },
            8 => ExprKind::Index { name: self.name(), indices: self.several(2, child).into() },
            9 => ExprKind::Call { name: self.name(), arguments: self.several(2, child).into() },
            10 => ExprKind::Paren { value: child(self).into() },
            11 => {
                let op = self.pick(&[UnaryOp::Plus, UnaryOp::Minus, UnaryOp::Not]);
                ExprKind::Unary { op, operand: child(self).into() }
            }
            12 => {
                let op = self.pick(&[BinaryOp::Add, BinaryOp::Less, BinaryOp::And]);
                ExprKind::Binary { op, left: child(self).into(), right: child(self).into() }
            }
            13 => ExprKind::Assign { target: child(self).into(), value: child(self).into() },
            14 => ExprKind::Cast { ty: self.ty(), value: child(self).into() },
            _ => ExprKind::List { items: self.several(2, child) },
        };
        Expr { kind, span: Span::UNKNOWN }
    }

    fn statement(&mut self, depth: u32) -> Statement {
        let expr = |this: &mut Self| this.expr(2);
        let child = |this: &mut Self| Box::new(this.statement(depth - 1));
        let kind = match self.0.u32(..if depth == 0 { 6 } else { 12 }) {
            0 => StatementKind::Break,
            1 => StatementKind::Continue,
            2 => StatementKind::Expression { value: expr(self) },
            3 => StatementKind::Return { value: self.maybe(expr) },
            4 => StatementKind::Read { targets: self.several(1, expr) },
            5 => StatementKind::Print { items: self.several(2, expr) },
            6 => StatementKind::Block(self.block(depth - 1)),
            7 => {
                let (condition, then) = (expr(self).into(), child(self));
                StatementKind::If { condition, then, otherwise: self.maybe(child) }
            }
            8 => StatementKind::While { condition: expr(self).into(), body: child(self) },
            9 => StatementKind::Do { condition: expr(self).into(), body: child(self) },
            10 => StatementKind::For {
                init: self.several(1, expr).into(),
                condition: self.maybe(expr).map(Box::new),
                step: self.several(1, expr).into(),
                body: child(self),
            },
            _ => {
                let case = |this: &mut Self| Case {
                    label: this.maybe(|this| this.expr(0)),
                    body: *child(this),
                    span: Span::UNKNOWN,
                };
                StatementKind::Switch { value: expr(self).into(), cases: self.several(2, case) }
            }
        };
        Statement { kind, span: Span::UNKNOWN }
    }

    fn block(&mut self, depth: u32) -> Block {
        let declarations = self.several(2, |this| this.declaration(depth));
        let statements = self.several(1, |this| this.statement(depth));
        Block { declarations, statements, end_span: Span::UNKNOWN }
    }

    fn parameter(&mut self) -> Parameter {
        use ParameterKind::*;
        let kind = self.pick(&[Variable, Const, Array, Function]);
        Parameter { kind, name: self.name(), ty: self.ty(), span: Span::UNKNOWN }
    }

    fn declaration(&mut self, depth: u32) -> Declaration {
        let value = self.maybe(|this| this.expr(2));
        let kind = match self.0.u32(..if depth == 0 { 3 } else { 5 }) {
            0 => DeclarationKind::Const { value },
            1 | 2 => {
                let dimensions = self.several(2, |this| this.pick(&[1, 1, 2, 2, 0, -1]));
                DeclarationKind::Variable { dimensions, value }
            }
            _ => DeclarationKind::Function {
                parameters: self.several(2, Self::parameter),
                body: self.block(depth - 1),
            },
        };
        let (name, ty) = (self.name(), self.ty());
        Declaration { kind, name, ty, name_span: Span::UNKNOWN, span: Span::UNKNOWN }
    }

    fn program(&mut self) -> Program {
        let Block { mut declarations, statements, .. } = self.block(2);
        let parameters = self.maybe(|this| this.several(1, Self::parameter)).unwrap_or_default();
        let kind = DeclarationKind::Function { parameters, body: self.block(1) };
        declarations.push(Declaration { kind, name: "main".into(), ..self.declaration(0) });
        Program { declarations, statements }
    }
}

#[test]
fn any_ast_gives_a_valid_tree() {
    let mut generator = Generator(fastrand::Rng::with_seed(1));
    let (mut accepted, mut impossible) = (0, 0);
    for _ in 0..20_000 {
        let program = generator.program();
        for lang in Lang::ALL {
            let (tree, diagnostics) = c0sema::analyze(&program, Dialect::new(lang));
            assert_eq!(tree.validate(), Ok(()), "{lang}: {program:#?}");
            accepted += usize::from(!tree.symbols.is_empty());
            impossible +=
                diagnostics.iter().filter(|one| one.code == codes::IMPOSSIBLE_TREE).count();
        }
    }
    assert!(accepted > 1_000 && impossible > 1_000, "{accepted}, {impossible}");
}
