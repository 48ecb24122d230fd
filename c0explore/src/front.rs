//! The rows of the tokens and of the symbol tables.

use c0artifacts::tokens::{Token, TokenKind, Tokens};
use c0artifacts::tree::{
    Block, Declaration, DeclarationKind, Program, Statement, StatementKind, SymbolId, SymbolKind,
};

use crate::row::{Places, Row, Style};

pub fn token_rows(tokens: &Tokens, places: &Places) -> Vec<Row> {
    let row = |token: &Token| {
        let style = match token.kind {
            TokenKind::Invalid => Style::Fault,
            kind if kind.is_keyword() => Style::Keyword,
            kind if kind.is_literal() => Style::Literal,
            _ => Style::Plain,
        };
        let note = match token.kind.spelling() {
            None => token.kind.name(),
            Some(_) if token.kind.is_keyword() => "keyword",
            Some(_) => "",
        };
        Row { note: note.to_owned(), ..Row::new(&*token.text, style, places.of(token.span)) }
    };
    tokens.tokens.iter().map(row).collect()
}

/// The table of each scope, with those of inner scopes indented in it.
pub fn symbol_rows(program: &Program, places: &Places) -> Vec<Row> {
    let mut tables = Tables { program, places, rows: Vec::new() };
    tables.scope(&[], &program.declarations, &program.statements, 0);
    tables.rows
}

struct Tables<'a> {
    program: &'a Program,
    places: &'a Places<'a>,
    rows: Vec<Row>,
}

impl Tables<'_> {
    fn scope(
        &mut self,
        parameters: &[SymbolId],
        declarations: &[Declaration],
        statements: &[Statement],
        depth: u32,
    ) {
        parameters.iter().for_each(|&id| self.symbol(id, "parameter ", depth));
        for declaration in declarations.iter().filter(|it| it.kind != DeclarationKind::Prototype) {
            self.symbol(declaration.symbol, "", depth);
            if let (DeclarationKind::Function { body }, SymbolKind::Function { parameters }) =
                (&declaration.kind, &self.program[declaration.symbol].kind)
            {
                self.scope(parameters, &body.declarations, &body.statements, depth + 1);
            }
        }
        statements.iter().for_each(|statement| self.statement(statement, depth));
    }

    fn symbol(&mut self, id: SymbolId, role: &str, depth: u32) {
        let symbol = &self.program[id];
        let style = if symbol.kind.is_callable() { Style::Label } else { Style::Plain };
        let note = format!("{role}{}", self.program.signature(id));
        self.rows.push(Row {
            note,
            depth,
            symbol: Some(id.0),
            ..Row::new(&*symbol.name, style, self.places.of(symbol.span))
        });
    }

    fn statement(&mut self, statement: &Statement, depth: u32) {
        match &statement.kind {
            StatementKind::Block(Block { declarations, statements, .. }) => {
                if !declarations.is_empty() {
                    let title = format!("block, line {}", statement.span.line);
                    self.rows.push(Row {
                        depth,
                        ..Row::new(title, Style::Comment, self.places.of(statement.span))
                    });
                }
                self.scope(
                    &[],
                    declarations,
                    statements,
                    depth + u32::from(!declarations.is_empty()),
                );
            }
            StatementKind::Declare { declaration } => self.symbol(declaration.symbol, "", depth),
            StatementKind::If { then, otherwise, .. } => {
                std::iter::once(then)
                    .chain(otherwise)
                    .for_each(|branch| self.statement(branch, depth));
            }
            StatementKind::While { body, .. }
            | StatementKind::Do { body, .. }
            | StatementKind::For { body, .. } => self.statement(body, depth),
            StatementKind::Switch { cases, .. } => {
                cases.iter().for_each(|case| self.statement(&case.body, depth))
            }
            _ => {}
        }
    }
}
