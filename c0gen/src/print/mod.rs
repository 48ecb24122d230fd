//! Writes an AST as source text, with the spellings, parentheses and braces that its dialect needs.

mod declaration;
mod expression;
mod spelling;
mod statement;

use c0artifacts::ast::*;
use c0core::{Dialect, Feature, Source};
pub use declaration::declaration_lines;
use fastrand::Rng;
pub use spelling::can_quote;
pub use statement::line_count;

use crate::Rigor;

const INDENT: &str = "    ";

/// The text of a program. Literals that come from `source` keep their spelling.
pub fn plain(program: &Program, dialect: Dialect, source: &Source) -> String {
    Printer::new(dialect, source, Style::Plain).program(program)
}

/// The same, but with the optional spelling that `feature` allows, wherever there is room for it.
pub fn showing(feature: Feature, program: &Program, dialect: Dialect, source: &Source) -> String {
    Printer::new(dialect, source, Style::Showing(feature)).program(program)
}

/// The text with comments, and with the other spellings that the dialect has, to exercise a lexer.
pub fn varied(program: &Program, dialect: Dialect, seed: u64, rigor: Rigor) -> String {
    let (source, style) = (&Source::default(), Style::Varied(Rng::with_seed(seed)));
    Printer { rigor, ..Printer::new(dialect, source, style) }.program(program)
}

/// Which way to take where a thing can be written in several.
#[derive(PartialEq)]
enum Style {
    Plain,
    Showing(Feature),
    Varied(Rng),
}

struct Printer<'a> {
    dialect: Dialect,
    source: &'a Source,
    style: Style,
    /// A fair text has no literal of 2147483648 or more.
    rigor: Rigor,
    /// All that two signs might start, if they touched.
    long_signs: Vec<&'static str>,
    out: String,
    /// Where the last token starts.
    last: usize,
    depth: usize,
}

impl<'a> Printer<'a> {
    fn new(dialect: Dialect, source: &'a Source, style: Style) -> Self {
        let spelt = dialect.tokens().map(|usual| dialect.spelling(usual));
        let is_long_sign = |text: &&str| text.len() > 1 && !text.starts_with(char::is_alphanumeric);
        let long_signs = spelt.filter(is_long_sign).collect();
        let (rigor, out) = (Rigor::Pedantic, String::new());
        Printer { dialect, source, style, rigor, long_signs, out, last: 0, depth: 0 }
    }

    fn program(mut self, program: &Program) -> String {
        self.contents(&program.declarations, &program.statements);
        self.out.push('\n');
        self.out
    }

    fn has(&self, feature: Feature) -> bool {
        self.dialect.has(feature)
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
            self.put_if(position > 0, ", ");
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
        self.declarations(declarations);
        for (position, statement) in statements.iter().enumerate() {
            self.put_if(position > 0 && self.has(Feature::Separators), ";");
            self.new_line();
            self.statement(statement);
        }
    }

    /// `[1][2]`, or QL's `[1, 2]`.
    fn subscripts<T>(&mut self, items: &[T], print: impl Fn(&mut Self, &T)) {
        for group in items.chunks(if self.has(Feature::CommaSubscripts) { usize::MAX } else { 1 }) {
            self.put("[");
            self.separated(group, &print);
            self.put("]");
        }
    }

    fn maybe_comment(&mut self) {
        const COMMENTS: [&str; 5] =
            [" // note", " /* note */", " /** a * b / c **/", " // /* \"open", " /* // 'x */"];
        let comment = COMMENTS[self.out.len() % COMMENTS.len()];
        if self.fancies(Feature::Comments, 40)
            || self.fancies(Feature::BlockComments, 24) && comment.starts_with(" /*")
        {
            self.out.push_str(comment);
        }
    }
}
