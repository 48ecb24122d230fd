//! Declarations of data and of functions.

use c0artifacts::ast::*;
use c0core::{Dialect, Feature};

use super::{Printer, Style, line_count};

/// About how many lines the declarations take in a [`varied`](super::varied) program.
pub fn declaration_lines(declarations: &[Declaration], dialect: Dialect) -> usize {
    let lines = |group: &[Declaration]| match &group[0].kind {
        DeclarationKind::Function { body, .. } => {
            2 + declaration_lines(&body.declarations, dialect) + line_count(&body.statements)
        }
        _ => 1,
    };
    declarations.chunk_by(|first, second| share_a_line(first, second, dialect)).map(lines).sum()
}

/// Whether two neighbours are written as `int a, b;`.
fn share_a_line(first: &Declaration, second: &Declaration, dialect: Dialect) -> bool {
    // With `literal-values`, Beihang's grammar gives an initialised variable a definition of its own.
    let may_share = |it: &Declaration| {
        !it.is_function()
            && (it.value().is_none()
                || it.storage() == Storage::Const
                || !dialect.has(Feature::LiteralValues))
    };
    dialect.has(Feature::NameLists)
        && may_share(first)
        && may_share(second)
        && (first.ty, first.storage()) == (second.ty, second.storage())
        // Breaking at some names keeps the lists short.
        && !second.name.ends_with(['0', '3', '6', 'd', 'g'])
}

impl Printer<'_> {
    pub(super) fn declarations(&mut self, declarations: &[Declaration]) {
        let dialect = self.dialect;
        let has_lists = matches!(self.style, Style::Varied(_) | Style::Showing(Feature::NameLists));
        for group in declarations.chunk_by(|a, b| has_lists && share_a_line(a, b, dialect)) {
            self.new_line();
            self.definition(group);
        }
    }

    pub(super) fn definition(&mut self, group: &[Declaration]) {
        self.put(group[0].storage().prefix());
        self.put(group[0].ty.keyword());
        self.put(" ");
        self.separated(group, Self::declarator);
        let has_body = matches!(group[0].kind, DeclarationKind::Function { .. });
        self.put_if(!has_body || self.has(Feature::Separators), ";");
    }

    fn declarator(&mut self, declaration: &Declaration) {
        self.word(&declaration.name);
        match &declaration.kind {
            DeclarationKind::Const { .. } => {}
            DeclarationKind::Variable { dimensions, .. } => {
                self.subscripts(dimensions, |printer, size| printer.token(&size.to_string()));
            }
            DeclarationKind::Object { sizes, .. } => self.subscripts(sizes, Self::expression),
            DeclarationKind::Prototype { parameters } => self.parameters(parameters),
            DeclarationKind::Function { parameters, body } => {
                if !parameters.is_empty() || !self.may_be_bare(declaration.name) {
                    self.parameters(parameters);
                }
                self.put(" ");
                self.block(body);
            }
        }
        if let Some(value) = declaration.value() {
            self.put(" = ");
            if self.has(Feature::LiteralValues) {
                self.constant(value)
            } else {
                self.expression(value)
            }
        }
    }

    fn parameters(&mut self, parameters: &[Parameter]) {
        let is_terminated = self.has(Feature::TerminatedLists);
        self.put("(");
        if parameters.is_empty() && self.has(Feature::VoidParameters) {
            let is_empty = self.style == Style::Showing(Feature::RequiredVoid) || self.one_in(3);
            self.put_if(!is_empty || self.has(Feature::RequiredVoid), "void");
        }
        for (position, parameter) in parameters.iter().enumerate() {
            self.put_if(position > 0, if is_terminated { " " } else { ", " });
            self.put_if(parameter.kind == ParameterKind::Const, "const ");
            self.put(parameter.ty.keyword());
            if !parameter.name.is_empty() {
                self.put(" ");
                self.word(&parameter.name);
            }
            match parameter.kind {
                ParameterKind::Variable | ParameterKind::Const => {}
                ParameterKind::Array => self.put("[ ]"),
                ParameterKind::Function => self.put("( )"),
                ParameterKind::Rows { sizes } => {
                    self.put("[ ]");
                    self.subscripts(sizes.get(), Self::expression);
                }
            }
            self.put_if(is_terminated, ";");
        }
        self.put(")");
    }
}
