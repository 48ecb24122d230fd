//! The annotated AST to quadruples, by the textbook's syntax-directed translation.

mod arrays;
mod conditions;
mod declarations;
mod expressions;
mod library;
mod statements;
mod updates;

use std::borrow::Borrow;

use c0artifacts::quads::{
    Function, FunctionId, Global, Label, Op, Operand, Program, Quad, Shape, Type,
};
use c0artifacts::tree::{self, SymbolId};
use c0core::Span;
use library::Linked;

/// An unused place in a quadruple.
const UNUSED: Operand = Operand::None;
/// What a program writes before it stops at a negative subscript, and the status that it stops with.
const NEGATIVE_INDEX_TEXT: &str = "negative index exception\n";
const NEGATIVE_INDEX_STATUS: i32 = 3;

/// The globals may be borrowed or owned; see [`lower_owned`](crate::lower_owned).
pub fn program(
    tree: &tree::Program,
    globals: impl Iterator<Item = impl Borrow<tree::Declaration>>,
) -> Program {
    let places = vec![Operand::None; tree.symbols.len()];
    let start = Body::new(None, "main".into(), Span::UNKNOWN);
    let mut lowering = Lowering {
        tree,
        places,
        globals: Vec::new(),
        functions: Vec::new(),
        body: start,
        effects: Effects::default(),
        linked: Linked::default(),
        far_values: Vec::new(),
    };
    globals.for_each(|global| lowering.declaration(global.borrow()));
    lowering.body.function.quads.splice(..0, std::mem::take(&mut lowering.far_values));
    let main = lowering.plain_main().unwrap_or_else(|| lowering.start_function());
    lowering.unify_input();
    Program { globals: lowering.globals, functions: lowering.functions, main, level: 0 }
}

struct Lowering<'a> {
    tree: &'a tree::Program,
    /// What each symbol has become. A local is kept as an `Outer`, which names its function.
    places: Vec<Operand>,
    globals: Vec<Global>,
    /// A function whose body is being translated has an empty stand-in here.
    functions: Vec<Function>,
    /// Where quadruples go. In the global scope, it is the code that runs before `main`.
    body: Body,
    effects: Effects,
    linked: Linked,
    /// Stores that run first of all, for initial values that lie far into a global array.
    far_values: Vec<Quad>,
}

/// A function in the making.
struct Body {
    /// `None` in the global scope.
    id: Option<FunctionId>,
    function: Function,
    label_count: u32,
    /// Where `break` and `continue` go.
    break_label: Option<Label>,
    continue_label: Option<Label>,
    /// Where a negative subscript goes, and the first subscript that may.
    negative_index: Option<(Label, Span)>,
    /// Whether a call may change its locals.
    has_nested_functions: bool,
}

/// Running counts of what has been translated that may change a variable.
#[derive(Clone, Copy, Default)]
struct Effects {
    assignments: u32,
    calls: u32,
}

impl Body {
    fn new(id: Option<FunctionId>, name: c0core::Name, span: Span) -> Self {
        let function = Function {
            name,
            parent: None,
            result: None,
            parameter_count: 0,
            locals: Vec::new(),
            quads: Vec::new(),
            span,
        };
        Body {
            id,
            function,
            label_count: 0,
            break_label: None,
            continue_label: None,
            negative_index: None,
            has_nested_functions: false,
        }
    }
}

impl Lowering<'_> {
    /// The program's own `main`, if the program can simply start there.
    fn plain_main(&self) -> Option<FunctionId> {
        let Operand::Function(main) = self.place(self.tree.main?) else { return None };
        let nothing_before = self.body.function.quads.is_empty() && self.tree.statements.is_empty();
        (nothing_before && self.functions[main.index()].parameter_count == 0).then_some(main)
    }

    /// Completes the code of the global scope: after the initialisers come the statements, then `main`.
    fn start_function(&mut self) -> FunctionId {
        let id = FunctionId::new(self.functions.len());
        self.functions.push(Body::new(None, self.body.function.name, Span::UNKNOWN).function);
        self.body.id = Some(id);
        self.tree.statements.iter().for_each(|statement| self.statement(statement));
        let mut end = self.body.function.quads.last().map_or(Span::UNKNOWN, |quad| quad.span);
        if let Some(symbol) = self.tree.main
            && let Operand::Function(main) = self.place(symbol)
        {
            end = self.tree[symbol].span;
            let zero = |shape| {
                if let Shape::Scalar(ty) = shape { Operand::zero(ty) } else { Operand::Int(0) }
            };
            let parameters = self.functions[main.index()].parameters().iter();
            let zeros: Vec<_> = parameters.map(|parameter| zero(parameter.shape)).collect();
            self.emit_call(Operand::Function(main), &zeros, UNUSED, end);
        }
        self.finish_function(Body::new(None, self.body.function.name, end), end);
        id
    }

    /// Closes the current function, which ends at `end`, and goes on with `enclosing`.
    fn finish_function(&mut self, enclosing: Body, end: Span) {
        if !self.body.function.quads.last().is_some_and(|quad| quad.op.ends_flow()) {
            self.emit_return(None, end);
        }
        if let Some((label, span)) = self.body.negative_index {
            self.place_label(label, span);
            self.emit(Op::Write, Operand::Text(NEGATIVE_INDEX_TEXT.into()), UNUSED, UNUSED, span);
            self.emit(Op::Exit, Operand::Int(NEGATIVE_INDEX_STATUS), UNUSED, UNUSED, span);
        }
        let Body { id, mut function, .. } = std::mem::replace(&mut self.body, enclosing);
        function.renumber_labels();
        self.functions[id.expect("only functions are finished").index()] = function;
    }

    /// How the current function names a symbol.
    fn place(&self, symbol: SymbolId) -> Operand {
        match self.places[symbol.0 as usize] {
            Operand::Outer(owner, local) if Some(owner) == self.body.id => Operand::Local(local),
            place => place,
        }
    }

    fn emit(&mut self, op: Op, a: Operand, b: Operand, result: Operand, span: Span) {
        self.body.function.quads.push(Quad::new(op, a, b, result, span));
    }

    fn emit_call(&mut self, callee: Operand, arguments: &[Operand], result: Operand, span: Span) {
        arguments.iter().for_each(|&value| self.emit(Op::Param, value, UNUSED, UNUSED, span));
        self.emit(Op::Call, callee, Operand::Int(arguments.len() as i32), result, span);
        self.effects.calls += 1;
    }

    /// A function with a result always returns one, and a function without never does.
    fn emit_return(&mut self, value: Option<Operand>, span: Span) {
        let result = self.body.function.result;
        let value = result.map_or(UNUSED, |ty| value.unwrap_or(Operand::zero(ty)));
        self.emit(Op::Return, value, UNUSED, UNUSED, span);
    }

    fn temporary(&mut self, ty: Type) -> Operand {
        Operand::Local(self.body.function.add_local(None, Shape::Scalar(ty)))
    }

    fn new_label(&mut self) -> Label {
        self.body.label_count += 1;
        Label(self.body.label_count - 1)
    }

    fn place_label(&mut self, label: Label, span: Span) {
        self.emit(Op::Label, UNUSED, UNUSED, Operand::Label(label), span);
    }

    fn jump(&mut self, label: Label, span: Span) {
        self.emit(Op::Jump, UNUSED, UNUSED, Operand::Label(label), span);
    }
}

/// The type that holds a value. Validation has seen to it that no value is `void`.
fn value_type(ty: tree::Type) -> Type {
    Type::of(ty).unwrap_or(Type::Int)
}
