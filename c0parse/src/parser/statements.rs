//! Statements in general, and the simple ones: those with no statement inside them.

use c0artifacts::ast::{Expr, ExprKind, Statement, StatementKind};
use c0artifacts::tokens::TokenKind::*;
use c0core::Feature;

use super::Parser;

impl Parser<'_> {
    /// statement = if | while | do | repeat | for | switch | block | [simple] ";"
    ///
    /// With `separators`, a simple statement has no `;` of its own, and is never empty.
    pub fn statement(&mut self) -> Statement {
        let start = self.span();
        let kind = self.inside(|parser| parser.until_read(Self::statement_here));
        Statement { kind, span: self.span_from(start) }
    }

    /// `None` means that recovery has changed or skipped some tokens, and it is worth trying again.
    fn statement_here(&mut self) -> Option<StatementKind> {
        Some(match self.kind() {
            Ident => self.unless_keyword(|parser| parser.simple(Self::action))?,
            If => self.if_statement(),
            While => self.while_statement(),
            Do => self.do_statement(),
            Repeat => self.repeat_statement(),
            For => self.for_statement(),
            Switch => self.switch_statement(),
            LeftBrace if !self.is_stray_brace(self.position) => StatementKind::Block(self.block()),
            Semicolon if !self.has(Feature::Separators) => {
                self.bump();
                StatementKind::Empty
            }
            Return => self.simple(Self::return_statement),
            Break | Continue => self.simple(Self::jump),
            Scanf | Scan | Input if self.has_transfer() => self.simple(Self::read),
            Printf | Print if self.has_transfer() => self.simple(Self::print),
            _ if self.at_increment()
                || self.has(Feature::ExpressionStatements)
                    && self.starts_expression(self.position) =>
            {
                self.simple(Self::action)
            }
            _ => return self.skip_to_statement().then(|| StatementKind::unreadable(self.span())),
        })
    }

    /// simple = action | return | jump | read | print
    fn simple(&mut self, parse: impl FnOnce(&mut Self) -> StatementKind) -> StatementKind {
        let (start, first, faults) = (self.span(), self.position, self.faults());
        let statement = parse(self);
        match self.has(Feature::Separators) {
            true => self.skip_to_separator(),
            false => self.semicolon(),
        }
        if self.faults() == faults { statement } else { self.wrong_statement(start, first) }
    }

    /// action = update | call «expression-statements: | expression»
    fn action(&mut self) -> StatementKind {
        let value = if self.has(Feature::ExpressionStatements) {
            let left = self.plain_expression();
            if self.is_target(&left) { self.assignment_to(left, Self::assigned) } else { left }
        } else {
            self.update(true, Self::assigned)
        };
        StatementKind::Expression { value }
    }

    /// update = place "=" value «increment: | increment»
    ///
    /// If it `may_call`, it may be a call instead, or with `bare-functions` a lone name.
    pub fn update(&mut self, may_call: bool, value: fn(&mut Self) -> Expr) -> Expr {
        if may_call && self.ahead(1) == LeftParen {
            return self.call();
        }
        let target = self.place_or_increment();
        match target.kind {
            ExprKind::Increment { .. } => target,
            ExprKind::Name { .. } if may_call && self.is_bare_call() => target,
            _ => self.assignment_to(target, value),
        }
    }

    fn is_bare_call(&self) -> bool {
        self.has(Feature::BareFunctions) && !self.is_assignment(self.kind())
    }

    /// assigned = expression «getint-statement: | ("getint" | "getchar") "(" ")"»
    fn assigned(&mut self) -> Expr {
        if !matches!(self.kind(), Getint | Getchar) || !self.has_keyword(self.kind()) {
            return self.expression();
        }
        let name = self.dialect.spelling(self.kind().name()).into();
        let start = self.bump();
        self.enclosed(LeftParen, |_| ());
        self.leaf(ExprKind::Call { name, arguments: Box::default() }, start)
    }

    /// Whether the language has the statement of input or output whose keyword stands here.
    fn has_transfer(&self) -> bool {
        self.features.has_any(match self.kind() {
            Scanf => &[Feature::Scanf],
            Scan => &[Feature::Scan],
            Input => &[Feature::BareInput],
            Printf => &[Feature::Printf, Feature::FormatPrintf],
            _ => &[Feature::Print, Feature::BarePrint],
        })
    }

    /// read = ("scanf" | "scan") "(" variable «scanf-list: {"," variable}» ")" | "input" place
    fn read(&mut self) -> StatementKind {
        self.bump();
        let targets = match self.has(Feature::BareInput) {
            true => vec![self.place()],
            false => self.enclosed(LeftParen, |parser| parser.list(Self::variable)),
        };
        if let Some(second) = targets.get(1) {
            self.require(Feature::ScanfList, second.span, "statement that reads several variables");
        }
        StatementKind::Read { targets }
    }

    /// print = «printf: "printf" "(" (STRING ["," expression] | expression) ")"»
    /// print = «format-printf: "printf" "(" STRING {"," expression} ")"»
    /// print = «print: "print" "(" [item {"," item}] ")"» «bare-print: "print" item»
    fn print(&mut self) -> StatementKind {
        self.bump();
        let items = if self.has(Feature::BarePrint) {
            vec![self.print_item()]
        } else if self.has(Feature::Print) {
            self.enclosed(LeftParen, |parser| parser.optional_list(Self::print_item))
        } else {
            self.enclosed(LeftParen, Self::printf_items)
        };
        StatementKind::Print { items }
    }

    fn printf_items(&mut self) -> Vec<Expr> {
        let (has_string, is_format) = (self.at(String), self.has(Feature::FormatPrintf));
        let mut items =
            vec![if has_string || !is_format { self.print_item() } else { self.missing_format() }];
        while has_string && (is_format || items.len() == 1) && self.eat(Comma) {
            items.push(self.expression());
        }
        if self.at(Comma) {
            self.surplus_item();
        }
        items
    }

    /// item = STRING | expression
    fn print_item(&mut self) -> Expr {
        if self.at(String) { self.literal() } else { self.expression() }
    }
}
