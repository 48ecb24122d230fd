//! Writes an AST as source text, with the parentheses and braces that its dialect needs.

mod expression;
mod spelling;
mod statement;

use c0artifacts::ast::*;
use c0core::{Dialect, Family, Feature, Source};
use fastrand::Rng;
pub use statement::line_count;

use crate::Rigor;

const INDENT: &str = "    ";

/// The text of a program. Literals that come from `source` keep their spelling.
pub fn plain(program: &Program, dialect: Dialect, source: &Source) -> String {
    Printer { dialect, source, variety: None, rigor: Rigor::Pedantic, out: String::new(), depth: 0 }
        .program(program)
}

/// The text with comments, and with the other spellings that the dialect has, to exercise a lexer.
pub fn varied(program: &Program, dialect: Dialect, seed: u64, rigor: Rigor) -> String {
    let (source, variety) = (&Source::default(), Some(Rng::with_seed(seed)));
    Printer { dialect, source, variety, rigor, out: String::new(), depth: 0 }.program(program)
}

/// About how many lines the declarations take in a [`varied`] program.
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
    use DeclarationKind::*;
    let may_share = match (dialect.family(), &first.kind, &second.kind) {
        (Family::C1 | Family::Ql, ..) => false,
        (_, Const { .. }, Const { .. }) => true,
        (_, Variable { value: None, .. }, Variable { value: None, .. }) => true,
        (Family::Basic, Variable { .. }, Variable { .. }) => true,
        _ => false,
    };
    // Breaking at some names keeps the lists short.
    may_share && first.ty == second.ty && !second.name.ends_with(['0', '3', '6'])
}

struct Printer<'a> {
    dialect: Dialect,
    source: &'a Source,
    variety: Option<Rng>,
    /// A fair text has no literal of 2147483648 or more.
    rigor: Rigor,
    out: String,
    depth: usize,
}

impl Printer<'_> {
    fn program(mut self, program: &Program) -> String {
        self.contents(&program.declarations, &program.statements);
        self.out.push('\n');
        self.out
    }

    fn is(&self, family: Family) -> bool {
        self.dialect.family() == family
    }

    fn put(&mut self, text: &str) {
        self.out.push_str(text);
    }

    fn new_line(&mut self) {
        if !self.out.is_empty() {
            self.maybe_comment();
            self.out.push('\n');
        }
        self.out.extend(std::iter::repeat_n(INDENT, self.depth));
    }

    fn separated<T>(&mut self, items: &[T], mut print: impl FnMut(&mut Self, &T)) {
        for (position, item) in items.iter().enumerate() {
            self.put(if position > 0 { ", " } else { "" });
            print(self, item);
        }
    }

    fn braced(&mut self, is_empty: bool, inside: impl FnOnce(&mut Self)) {
        self.put("{");
        self.depth += 1;
        inside(self);
        self.depth -= 1;
        if !is_empty {
            self.new_line();
        }
        self.put("}");
    }

    fn block(&mut self, Block { declarations, statements, .. }: &Block) {
        let is_empty = declarations.is_empty() && statements.is_empty();
        self.braced(is_empty, |printer| printer.contents(declarations, statements));
    }

    fn contents(&mut self, declarations: &[Declaration], statements: &[Statement]) {
        let (dialect, has_lists) = (self.dialect, self.variety.is_some());
        for group in declarations.chunk_by(|a, b| has_lists && share_a_line(a, b, dialect)) {
            self.new_line();
            self.declarations(group);
        }
        for (position, statement) in statements.iter().enumerate() {
            self.put(if position > 0 && self.is(Family::Ql) { ";" } else { "" });
            self.new_line();
            self.statement(statement);
        }
    }

    fn declarations(&mut self, group: &[Declaration]) {
        if let DeclarationKind::Const { .. } = group[0].kind {
            self.word_then("const", " ");
        }
        self.word_then(group[0].ty.keyword(), " ");
        self.separated(group, Self::declarator);
        if self.is(Family::Ql) || !matches!(group[0].kind, DeclarationKind::Function { .. }) {
            self.put(";");
        }
    }

    fn declarator(&mut self, declaration: &Declaration) {
        self.word(&declaration.name);
        let value = match &declaration.kind {
            DeclarationKind::Const { value } => value.as_ref(),
            DeclarationKind::Variable { dimensions, value } => {
                self.subscripts(dimensions, |printer, size| printer.put(&size.to_string()));
                value.as_ref()
            }
            DeclarationKind::Function { parameters, body } => {
                self.parameters(parameters);
                self.block(body);
                None
            }
        };
        if let Some(value) = value {
            self.put(" = ");
            self.expression(value);
        }
    }

    /// `[1][2]`, or QL's `[1, 2]`.
    fn subscripts<T>(&mut self, items: &[T], print: impl Fn(&mut Self, &T)) {
        for group in items.chunks(if self.is(Family::Ql) { usize::MAX } else { 1 }) {
            self.put("[");
            self.separated(group, &print);
            self.put("]");
        }
    }

    fn parameters(&mut self, parameters: &[Parameter]) {
        self.put("(");
        if parameters.is_empty() && self.is(Family::C1) && !self.one_in(3) {
            self.put("void");
        }
        for (position, parameter) in parameters.iter().enumerate() {
            if position > 0 {
                self.put(if self.is(Family::Ql) { " " } else { ", " });
            }
            self.put(if parameter.kind == ParameterKind::Const { "const " } else { "" });
            self.word_then(parameter.ty.keyword(), " ");
            self.word(&parameter.name);
            self.put(match parameter.kind {
                ParameterKind::Variable | ParameterKind::Const => "",
                ParameterKind::Array => "[]",
                ParameterKind::Function => "()",
            });
            self.put(if self.is(Family::Ql) { ";" } else { "" });
        }
        self.put(") ");
    }

    fn maybe_comment(&mut self) {
        const COMMENTS: [&str; 5] =
            [" // note", " /* note */", " /** a * b / c **/", " // /* \"open", " /* // 'x */"];
        if self.dialect.has(Feature::Comments) && self.one_in(40) {
            self.put(COMMENTS[self.out.len() % COMMENTS.len()]);
        }
    }
}
