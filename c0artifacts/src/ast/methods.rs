//! Small questions about the nodes of the tree.

use super::*;

impl Declaration {
    /// Stands for a declaration that the parser could not read, so that its name is not missed.
    #[doc(hidden)]
    pub fn unreadable(name: Name, span: Span) -> Self {
        let value = Some(Expr { kind: ExprKind::Error, span });
        let kind = DeclarationKind::Variable { dimensions: Vec::new(), value };
        Declaration { kind, name, ty: Type::Int, name_span: span, span }
    }

    /// Whether it is a function's definition or its prototype.
    pub fn is_function(&self) -> bool {
        matches!(self.kind, DeclarationKind::Function { .. } | DeclarationKind::Prototype { .. })
    }

    /// The value of a constant, or the initialiser of a variable.
    pub fn value(&self) -> Option<&Expr> {
        match &self.kind {
            DeclarationKind::Const { value }
            | DeclarationKind::Variable { value, .. }
            | DeclarationKind::Object { value, .. } => value.as_ref(),
            DeclarationKind::Function { .. } | DeclarationKind::Prototype { .. } => None,
        }
    }

    pub fn storage(&self) -> Storage {
        match self.kind {
            DeclarationKind::Const { .. } => Storage::Const,
            DeclarationKind::Object { storage, .. } => storage,
            _ => Storage::Variable,
        }
    }
}

impl Storage {
    /// Its keyword and a blank, if it has one.
    pub fn prefix(self) -> &'static str {
        ["", "const ", "static "][self as usize]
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
        ["void", "char", "int", "float", "double", "bool"][self as usize]
    }

    pub fn is_floating(self) -> bool {
        matches!(self, Type::Float | Type::Double)
    }
}
