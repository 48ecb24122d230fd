//! Reduction on the AST: coarse edits first, since each success spares many finer trials.

use c0artifacts::ast::{DeclarationKind, Program};
use c0core::{Dialect, Feature, Name, Source};

use super::{Judge, edits, names};
use crate::print;
use crate::walk::{self, Part};

pub struct TreeReducer<'a, 'b> {
    pub judge: &'a mut Judge<'b>,
    pub dialect: Dialect,
    /// The text that the tree's spans refer to.
    pub source: Source,
    /// The tree of the judge's best text.
    pub program: Program,
}

impl TreeReducer<'_, '_> {
    pub fn run(mut self) {
        if self.dialect.has(Feature::Caseless) {
            self.attempt(|program| {
                walk::names(program, |name| *name = name.to_lowercase()[..].into())
            });
        }
        loop {
            let before = self.judge.successes;
            self.delete_unused();
            self.delete_statements();
            self.simplify_statements();
            self.replace_names();
            self.simplify_expressions();
            self.simplify_functions();
            if self.judge.successes == before {
                return;
            }
        }
    }

    /// Keeps an edit if the program is then smaller and still fails.
    fn attempt(&mut self, edit: impl FnOnce(&mut Program)) -> bool {
        let mut candidate = self.program.clone();
        edit(&mut candidate);
        let is_kept = self.judge.improves(print::plain(&candidate, self.dialect, &self.source));
        if is_kept {
            self.program = candidate;
        }
        is_kept
    }

    fn main(&self) -> Name {
        self.dialect.spelling("main").into()
    }

    fn delete_unused(&mut self) {
        let main = self.main();
        self.attempt(|program| names::delete_unused(program, main));
    }

    /// Deletes runs of statements from each list: all of it, its halves, its quarters and so on.
    fn delete_statements(&mut self) {
        let mut place = 0;
        while let Some(mut length) = nth_list(&mut self.program, place, |list| list.len()) {
            let (mut size, before) = (length, length);
            while size > 0 {
                // Later statements go first, as nothing depends on them.
                let mut end = length;
                while end > 0 {
                    let run = end.saturating_sub(size)..end;
                    end = run.start;
                    let delete = |list: &mut Vec<_>| drop(list.drain(run.clone()));
                    if self.attempt(|program| _ = nth_list(program, place, delete)) {
                        length -= run.len();
                    }
                }
                size = if size > 1 { size.div_ceil(2).min(length) } else { 0 };
            }
            if length < before {
                self.delete_unused();
            }
            place += 1;
        }
    }

    fn simplify_statements(&mut self) {
        let (mut place, dialect) = (0, self.dialect);
        while let Some(statement) = nth_statement(&mut self.program, place, |it| it.clone()) {
            let is_simplified =
                edits::simpler_statements(statement, dialect).into_iter().any(|simpler| {
                    self.attempt(|program| {
                        nth_statement(program, place, |statement| *statement = simpler);
                        edits::flatten(program);
                    })
                });
            place += usize::from(!is_simplified);
        }
    }

    fn simplify_expressions(&mut self) {
        let mut place = 0;
        while let Some(expr) = nth_expr(&mut self.program, place, |it| it.clone()) {
            let is_simplified = edits::simpler_expressions(expr).into_iter().any(|simpler| {
                self.attempt(|program| _ = nth_expr(program, place, |expr| *expr = simpler))
            });
            place += usize::from(!is_simplified);
        }
    }

    fn replace_names(&mut self) {
        self.delete_unused();
        let main = self.main();
        for declaration in names::declarations(&mut self.program, main) {
            for stand_in in names::stand_ins(&mut self.program, &declaration) {
                if self.attempt(|program| names::replace(program, declaration.name, &stand_in)) {
                    break;
                }
            }
        }
    }

    fn simplify_functions(&mut self) {
        let main = self.main();
        self.attempt(|program| names::make_main_void(program, main));
        for function in names::declarations(&mut self.program, main) {
            if let DeclarationKind::Function { parameters, .. } = &function.kind
                && !self.attempt(|program| names::inline(program, &function, main))
            {
                for position in (0..parameters.len()).rev() {
                    self.attempt(|program| {
                        names::delete_parameter(program, function.name, position)
                    });
                }
            }
        }
    }
}

/// Defines a function that applies `action` to the part of one kind that comes at `place` in a walk.
macro_rules! nth_part {
    ($name:ident, $kind:ident, $type:ty) => {
        fn $name<T>(
            program: &mut Program,
            place: usize,
            action: impl FnOnce(&mut $type) -> T,
        ) -> Option<T> {
            let (mut places, mut action, mut result) = (0.., Some(action), None);
            walk::program(program, &mut |part| {
                if let Part::$kind(part) = part
                    && places.next() == Some(place)
                {
                    result = action.take().map(|action| action(part));
                }
            });
            result
        }
    };
}

nth_part!(nth_list, Statements, Vec<c0artifacts::ast::Statement>);
nth_part!(nth_statement, Statement, c0artifacts::ast::Statement);
nth_part!(nth_expr, Expr, c0artifacts::ast::Expr);
