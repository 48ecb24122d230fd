//! Whole programs.
//!
//! A program is a row of sections, which share only the input. Each has its globals, its functions,
//! and a driver that calls them all and prints the globals. The last driver is the main function,
//! which calls the others. As a section's size is bounded, generating and running take time in
//! proportion to the lines.

use c0artifacts::ast::*;
use c0core::{Feature, Name};

use super::Generator;
use super::declare::Declared;
use super::scope::{Access, Callable, Frame, Scalar, Scope};
use super::value::Slot;
use crate::print::line_count;
use crate::{build, port};

pub const INPUT_NAME: &str = "seven";
const SECTION_LINES: usize = 500;
/// The steps that one statement of a driver may take.
const STATEMENT_BUDGET: u64 = 2500;
/// After so many lines, a driver prints its variables and goes on with new ones.
const CHAPTER_LINES: usize = 150;

impl Generator {
    pub(super) fn program(mut self) -> Program {
        let lines = self.options.lines;
        let mut declarations = vec![build::variable(self.input_name(), Type::Int, None)];
        self.frame = Frame::new(1, 0);
        let mut main = build::block(Vec::new(), self.first_read());
        let reading = std::mem::take(&mut self.frame.spares);

        let mut left = lines;
        while !self.options.one_function && left > SECTION_LINES * 3 / 2 {
            let first = declarations.len();
            let body = self.section(SECTION_LINES, SECTION_LINES * 3 / 4, &mut declarations);
            let name = self.fresh_name("part");
            declarations.push(build::procedure(name, Type::Void, body));
            main.statements.push(build::evaluate(build::call(name, Vec::new())));
            left = left.saturating_sub(self.printed_lines(&declarations[first..]) + 1);
        }
        let function_lines =
            if self.options.one_function { (left / 10).min(100) } else { left * 3 / 5 };
        let last = self.section(left, function_lines, &mut declarations);
        main.declarations = last.declarations;
        main.declarations.extend(reading);
        main.statements.extend(last.statements);
        self.assemble(declarations, main)
    }

    /// Puts the parts in the order that the dialect asks for.
    fn assemble(&mut self, mut declarations: Vec<Declaration>, mut main: Block) -> Program {
        if self.uses_digest {
            declarations.insert(0, self.digest_function());
        }
        let is_void = self.has(Feature::VoidMain)
            || !self.has(Feature::IntMain) && !self.is_same_as_c() && self.dice.percent(40);
        if !is_void {
            let has_status = self.has(Feature::ExitStatus) && self.dice.percent(50);
            let status = if has_status { self.input.clone().times(40).expr } else { build::int(0) };
            main.statements.push(build::give_back(Some(status)));
        }
        if self.has(Feature::Prototypes) {
            self.postpone_definitions(&mut declarations);
        }
        let (name, ty) =
            (self.options.dialect.spelling("main"), if is_void { Type::Void } else { Type::Int });
        declarations.push(build::procedure(name.into(), ty, main));
        let mut program = Program { declarations, statements: Vec::new() };
        port::arrange(&mut program, self.options.dialect);
        program
    }

    /// Moves some functions to the end, and leaves their prototypes.
    fn postpone_definitions(&mut self, declarations: &mut Vec<Declaration>) {
        for place in 0..declarations.len() {
            if let DeclarationKind::Function { parameters, .. } = &declarations[place].kind
                && self.dice.percent(40)
            {
                let kind = DeclarationKind::Prototype { parameters: parameters.clone() };
                let kind = std::mem::replace(&mut declarations[place].kind, kind);
                declarations.push(Declaration { kind, ..declarations[place] });
            }
        }
    }

    fn input_name(&self) -> Name {
        port::legal_name(self.options.dialect, INPUT_NAME)
    }

    /// Adds a section's globals and functions to `declarations`, and gives the body of its driver.
    fn section(
        &mut self,
        lines: usize,
        function_lines: usize,
        declarations: &mut Vec<Declaration>,
    ) -> Block {
        let first = declarations.len();
        let mut globals = self.globals(function_lines);
        declarations.append(&mut globals.block.declarations);
        declarations.append(&mut self.frame.spares);

        let mut written = 0;
        while written + 4 < function_lines {
            let usual = self.mix.function_lines;
            let size = self.dice.count(usual / 3, usual * 2).min(function_lines - written);
            let function = self.function(size);
            written += self.printed_lines(std::slice::from_ref(&function));
            declarations.push(function);
        }
        let left = lines.saturating_sub(self.printed_lines(&declarations[first..]));
        self.driver(globals, left)
    }

    fn globals(&mut self, function_lines: usize) -> Declared {
        (self.scope, self.frame) = (Scope::default(), Frame::new(0, STATEMENT_BUDGET));
        let input = Scalar {
            name: self.input_name(),
            slot: self.input.slot(),
            access: Access::Fixed,
            level: 0,
        };
        // Initialisers run before the input has been read.
        if !self.computes_initializers() {
            self.scope.add(input);
        }
        let count = self.dice.count(1, 2) + (function_lines / 40).min(7);
        let globals = self.declare(count, &[]);
        self.scope.add(input);
        if function_lines > 100 {
            let counter = self.hold(Slot::INT);
            self.release(&counter);
        }
        self.global_counters = std::mem::take(&mut self.frame.idle);
        globals
    }

    fn driver(&mut self, mut globals: Declared, lines: usize) -> Block {
        let mut pending = self.scope.functions.clone();
        pending.reverse();
        self.frame = Frame { runs_once: true, ..Frame::new(1, STATEMENT_BUDGET) };
        let mut body = build::block(Vec::new(), std::mem::take(&mut globals.block.statements));
        let closing = globals.scalars.len() + 5 * globals.arrays.len();
        let mut left = lines.saturating_sub(line_count(&body.statements) + closing);
        // With `top-level-statements` the main function's variables stand beside the globals, and so cannot hide them.
        let taken: Vec<Name> = self.scope.scalars.iter().map(|scalar| scalar.name).collect();
        loop {
            let outside = self.scope.clone();
            let chapter = self.chapter(left.min(CHAPTER_LINES), &taken, &mut pending);
            self.scope = outside;
            left = left.saturating_sub(
                self.printed_lines(&chapter.declarations) + line_count(&chapter.statements),
            );
            body.declarations.extend(chapter.declarations);
            body.statements.extend(chapter.statements);
            if left < 10 {
                break;
            }
        }
        body.statements.extend(self.print_all(&globals));
        body.declarations.append(&mut self.frame.spares);
        body
    }

    /// Variables, statements that use them and make the `pending` calls, and their values printed.
    fn chapter(&mut self, lines: usize, taken: &[Name], pending: &mut Vec<Callable>) -> Block {
        let is_crowded = lines > 60 && self.wants_pressure();
        let count = if is_crowded { lines / 6 } else { self.dice.count(1, 2 + lines / 20) };
        // Its initialisers run before any statement: before the input is read, or a global is set.
        self.frame.declares_globals = self.has(Feature::TopLevelStatements);
        let outside = self.computes_initializers().then(|| std::mem::take(&mut self.scope));
        (self.frame.runs_once, self.frame.spent) = (outside.is_none(), 0);
        let mut locals = self.declare(count, taken);
        if let Some(outside) = outside {
            let inner = std::mem::replace(&mut self.scope, outside);
            self.scope.scalars.extend(inner.scalars);
            self.scope.arrays.extend(inner.arrays);
            self.scope.tables.extend(inner.tables);
        }
        (self.frame.runs_once, self.frame.declares_globals) = (true, false);
        let mut written = 3 * count + line_count(&locals.block.statements) / 2;
        while written < lines || !pending.is_empty() {
            self.frame.spent = 0;
            let is_call = written + 3 * pending.len() >= lines || self.dice.percent(40);
            let next = match pending.pop_if(|_| is_call) {
                Some(function) => self.show_call(&function),
                None => self.statement(lines.saturating_sub(written)),
            };
            written += line_count(&next);
            locals.block.statements.extend(next);
        }
        let shown = self.print_all(&locals);
        locals.block.statements.extend(shown);
        locals.block
    }

    /// Calls a function once or twice, and prints its results.
    fn show_call(&mut self, function: &Callable) -> Vec<Statement> {
        let times = self.dice.count(1, 2);
        let show = |_| match self.call(function, 1) {
            call if function.is_void() => vec![build::evaluate(call.expr)],
            // What it prints could come before or after a string in the same statement.
            call if self.is_fair() && !function.is_pure => {
                let result = self.hold(call.slot());
                self.release(&result);
                [vec![build::assign(result.expr.clone(), call.expr)], self.print(vec![result])]
                    .concat()
            }
            call => self.print(vec![call]),
        };
        (0..times).flat_map(show).collect()
    }

    fn printed_lines(&self, declarations: &[Declaration]) -> usize {
        crate::print::declaration_lines(declarations, self.options.dialect)
    }
}
