//! The symbol table as Beihang's judge lists it: `SCOPE NAME TYPE`, scope by scope.

use c0artifacts::ast::*;
use c0core::{Dialect, Feature, Name};

/// The listing of a valid program. It has neither `main` nor the predeclared functions.
pub fn buaa_listing(program: &Program, dialect: Dialect) -> String {
    let mut lister = Lister { dialect, scopes: Vec::new() };
    let globals = lister.open();
    lister.contents(globals, &program.declarations, &program.statements);
    lister.scopes.concat()
}

struct Lister {
    dialect: Dialect,
    /// The lines of each scope, in the order in which the scopes open.
    scopes: Vec<String>,
}

impl Lister {
    fn open(&mut self) -> usize {
        self.scopes.push(String::new());
        self.scopes.len() - 1
    }

    fn add(&mut self, scope: usize, name: Name, storage: Storage, ty: Type, shape: &str) {
        let capitalized = |word: &str| {
            word.get(..1).map_or(String::new(), |first| first.to_uppercase() + word[1..].trim())
        };
        let (storage, ty) = (capitalized(storage.prefix()), capitalized(ty.keyword()));
        self.scopes[scope] += &format!("{} {name} {storage}{ty}{shape}\n", scope + 1);
    }

    fn contents(&mut self, scope: usize, declarations: &[Declaration], statements: &[Statement]) {
        declarations.iter().for_each(|declaration| self.declaration(scope, declaration));
        statements.iter().for_each(|statement| self.statement(scope, statement));
    }

    fn declaration(&mut self, scope: usize, declaration: &Declaration) {
        let &Declaration { name, ty, .. } = declaration;
        let is_array = match &declaration.kind {
            DeclarationKind::Function { parameters, body } => {
                if scope > 0 || !self.dialect.is_same_word(&name, self.dialect.spelling("main")) {
                    self.add(scope, name, Storage::Variable, ty, "Func");
                }
                return self.function(parameters, body);
            }
            DeclarationKind::Prototype { .. } => return,
            DeclarationKind::Const { .. } => false,
            DeclarationKind::Variable { dimensions, .. } => !dimensions.is_empty(),
            DeclarationKind::Object { sizes, .. } => !sizes.is_empty(),
        };
        self.add(scope, name, declaration.storage(), ty, if is_array { "Array" } else { "" });
    }

    fn function(&mut self, parameters: &[Parameter], body: &Block) {
        let scope = self.open();
        for &Parameter { kind, name, ty, .. } in parameters {
            let (storage, shape) = match kind {
                ParameterKind::Variable => (Storage::Variable, ""),
                ParameterKind::Const => (Storage::Const, ""),
                ParameterKind::Array | ParameterKind::Rows { .. } => (Storage::Variable, "Array"),
                ParameterKind::Function => (Storage::Variable, "Func"),
            };
            self.add(scope, name, storage, ty, shape);
        }
        self.contents(scope, &body.declarations, &body.statements);
    }

    fn statement(&mut self, scope: usize, statement: &Statement) {
        use StatementKind::*;
        match &statement.kind {
            Declare { declaration } => self.declaration(scope, declaration),
            Block(block) => {
                let inner = self.open();
                self.contents(inner, &block.declarations, &block.statements);
            }
            If { then, otherwise, .. } => {
                [then]
                    .into_iter()
                    .chain(otherwise)
                    .for_each(|branch| self.statement(scope, branch));
            }
            While { body, .. } | Do { body, .. } | Repeat { body, .. } | For { body, .. } => {
                self.statement(scope, body)
            }
            Switch { cases, .. } => cases.iter().for_each(|case| match &case.body.kind {
                // The tree keeps a list of statements as a block, but it has no braces.
                Block(list) if self.dialect.has(Feature::CaseLists) => {
                    self.contents(scope, &list.declarations, &list.statements);
                }
                _ => self.statement(scope, &case.body),
            }),
            Empty
            | Expression { .. }
            | Break
            | Continue
            | Return { .. }
            | Read { .. }
            | Print { .. } => {}
        }
    }
}
