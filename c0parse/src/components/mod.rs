//! The parser's output for Beihang's judge: each token, and each grammar component as it ends.
//!
//! The judge's grammar cuts a program up more finely than the tree does. So once the parser has
//! accepted the tokens, a lister follows that grammar over them, with no need to check anything.

mod extended;
mod sysy;

use c0artifacts::tokens::TokenKind::{self, *};
use c0artifacts::tokens::listing::push_buaa_line_in;
use c0artifacts::tokens::{Token, Tokens};
use c0core::diagnostic::has_errors;
use c0core::dialect::Topic;
use c0core::{Diagnostic, Dialect, Family, Name};
use rustc_hash::FxHashSet;

use crate::parser::Parser;

/// Fails unless the judge's grammar names every component that a program of this dialect may have.
pub fn check_listable(dialect: Dialect) -> Result<(), std::string::String> {
    let may_change = match (dialect.family(), dialect.lang().sysy_year()) {
        (Family::Extended, _) => extended::may_change,
        (_, Some(_)) => sysy::may_change,
        _ => {
            let years = "c0-2019, c0-2020, c0-ext and buaa-2021 to buaa-2026";
            return Err(format!(
                "the judge's listing of components is for {years}, not {}",
                dialect.lang()
            ));
        }
    };
    let mut changes = dialect.extensions().into_iter().filter_map(|extension| extension.switch());
    match changes.find(|&(it, is_on)| {
        !may_change(it, is_on) && Topic::Tokens.features().all(|other| other != it)
    }) {
        Some((feature, _)) => {
            Err(format!("the judge's listing has no components for a change of `{feature}`"))
        }
        None => Ok(()),
    }
}

/// The judge's listing of a program in extended C0 or in SysY. It is empty if there are errors.
pub fn buaa_listing(tokens: &Tokens, dialect: Dialect) -> (std::string::String, Vec<Diagnostic>) {
    let mut parser = Parser::new(&tokens.tokens, dialect);
    parser.program();
    let is_listed = check_listable(dialect).is_ok() && !parser.recovery.has_gaps();
    let kinds = std::mem::take(&mut parser.kinds);
    let diagnostics = parser.finish();
    let mut lister = Lister {
        tokens: &tokens.tokens,
        kinds: &kinds,
        dialect,
        void_functions: <_>::default(),
        out: <_>::default(),
    };
    match dialect.family() {
        _ if !is_listed || has_errors(&diagnostics) => {}
        Family::SysY => lister.comp_unit(),
        _ => lister.program(),
    }
    (lister.out, diagnostics)
}

struct Lister<'a> {
    /// The tokens that are still to be listed, and their kinds as the parser took them.
    tokens: &'a [Token],
    kinds: &'a [TokenKind],
    dialect: Dialect,
    void_functions: FxHashSet<Name>,
    out: std::string::String,
}

impl Lister<'_> {
    /// {"[" rule "]"}
    fn brackets(&mut self, rule: fn(&mut Self) -> &mut Self) -> &mut Self {
        while self.eat(&[LeftBracket]) {
            rule(self).copy(1);
        }
        self
    }

    /// rule {separator rule}
    fn chain(
        &mut self,
        separators: &[TokenKind],
        rule: impl Fn(&mut Self) -> &mut Self,
    ) -> &mut Self {
        while rule(self).eat(separators) {}
        self
    }

    /// [opener rule]
    fn after(&mut self, openers: &[TokenKind], rule: fn(&mut Self) -> &mut Self) -> &mut Self {
        if self.eat(openers) { rule(self) } else { self }
    }

    fn eat(&mut self, kinds: &[TokenKind]) -> bool {
        let is_there = kinds.contains(&self.kinds[0]);
        self.copy(is_there.into());
        is_there
    }

    fn copy_up_to(&mut self, kind: TokenKind) -> &mut Self {
        self.copy(self.kinds.iter().take_while(|&&other| other != kind).count())
    }

    /// Lists the next so many tokens.
    fn copy(&mut self, count: usize) -> &mut Self {
        self.tokens[..count]
            .iter()
            .for_each(|token| push_buaa_line_in(self.dialect, &mut self.out, token));
        (self.tokens, self.kinds) = (&self.tokens[count..], &self.kinds[count..]);
        self
    }

    fn end(&mut self, component: &str) -> &mut Self {
        self.out.extend(["<", component, ">\n"]);
        self
    }

    fn end_if(&mut self, is_wanted: bool, component: &str) -> &mut Self {
        if is_wanted { self.end(component) } else { self }
    }
}
