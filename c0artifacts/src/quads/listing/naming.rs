//! Gives a program's variables, functions and labels the names that a listing shows.

use c0core::Name;
use rustc_hash::FxHashSet;

use super::scopes::Scopes;
use super::{ListedFunction, ListedOperand, ListedQuad, ListedVariable, Listing, VariableKind};
use crate::quads::{Element, Function, Operand, Program, Shape, Type};
use crate::tree::Type as Keyword;

impl Listing {
    /// Lists a program that passes the checker.
    pub fn of(program: &Program) -> Listing {
        let names = Names::of(program);
        let globals =
            program.globals.iter().zip(&names.globals).map(|(global, &name)| ListedVariable {
                values: (!global.values.is_empty()).then(|| {
                    global.values.iter().filter_map(|&value| names.operand(0, value)).collect()
                }),
                ..variable(name, global.shape)
            });
        let functions = program
            .functions
            .iter()
            .enumerate()
            .map(|(index, function)| names.function(index, function));
        Listing { level: program.level, globals: globals.collect(), functions: functions.collect() }
    }
}

struct Names {
    globals: Vec<Name>,
    functions: Vec<Name>,
    /// By function, then by local.
    locals: Vec<Vec<Name>>,
}

impl Names {
    fn of(program: &Program) -> Names {
        let mut taken = Taken(Scopes::new());
        taken.unique("_".into());
        let main = taken.unique("main".into());
        let functions = program
            .function_ids()
            .map(|id| if id == program.main { main } else { taken.unique(program[id].name) })
            .collect();
        let globals = program.globals.iter().map(|global| taken.unique(global.name)).collect();

        let (mut locals, mut temporaries) =
            (vec![Vec::new(); program.functions.len()], Temporaries::new(program));
        let nesting = program.nesting();
        for &index in nesting.preorder() {
            taken.0.open_at(nesting.depth(index));
            locals[index as usize] =
                name_locals(&program.functions[index as usize], &mut taken, &mut temporaries);
        }
        Names { globals, functions, locals }
    }

    fn function(&self, index: usize, function: &Function) -> ListedFunction {
        let mut locals = (function.locals.iter().zip(&self.locals[index])).map(|(local, &name)| {
            ListedVariable {
                temporary: local.name.is_none().then_some(true),
                ..variable(name, local.shape)
            }
        });
        let quads = function.quads.iter().map(|quad| {
            let [a, b, result] = quad.operands().map(|operand| self.operand(index, operand));
            ListedQuad { op: quad.op, a, b, result, span: quad.span }
        });
        ListedFunction {
            name: self.functions[index],
            ty: keyword(function.result.map(Type::element)),
            parent: function.parent.map(|parent| self.functions[parent.index()]),
            span: function.span,
            parameters: locals.by_ref().take(function.parameter_count as usize).collect(),
            locals: locals.collect(),
            quads: quads.collect(),
        }
    }

    fn operand(&self, function: usize, operand: Operand) -> Option<ListedOperand> {
        Some(match operand {
            Operand::None => return None,
            Operand::Int(value) => ListedOperand::Int(value),
            Operand::Float(value) => ListedOperand::Float(value),
            Operand::Double(value) => ListedOperand::Double(value),
            Operand::Text(text) => ListedOperand::Text(text),
            Operand::Local(id) => ListedOperand::Name(self.locals[function][id.index()]),
            Operand::Outer(owner, id) => {
                ListedOperand::Name(self.locals[owner.index()][id.index()])
            }
            Operand::Global(id) => ListedOperand::Name(self.globals[id.index()]),
            Operand::Function(id) => ListedOperand::Name(self.functions[id.index()]),
            Operand::Label(label) => ListedOperand::Name(Name::new(&format!("L{}", label.0 + 1))),
        })
    }
}

/// Temporaries are numbered as they first appear, so that a listing reads `t1`, `t2`, `t3`.
fn name_locals(function: &Function, taken: &mut Taken, temporaries: &mut Temporaries) -> Vec<Name> {
    let mut names: Vec<_> = (function.locals.iter().zip(0..))
        .map(|(local, position)| match (local.name, local.shape) {
            (Some(name), _) => Some(taken.unique(name)),
            (None, Shape::Scalar(_)) if position >= function.parameter_count => None,
            (None, _) => Some(taken.unique("hidden".into())),
        })
        .collect();
    let mentioned = function.quads.iter().flat_map(|quad| quad.operands());
    let mentioned = mentioned.filter_map(|operand| {
        if let Operand::Local(id) = operand { Some(id.index()) } else { None }
    });
    let mut count = 0;
    for index in mentioned.chain(0..names.len()) {
        names[index].get_or_insert_with(|| {
            count += 1;
            temporaries.nth(count)
        });
    }
    names.into_iter().flatten().collect()
}

/// The names in use, each with the last suffix that was given to a namesake.
struct Taken(Scopes<u32>);

impl Taken {
    fn unique(&mut self, name: Name) -> Name {
        let suffix = self.0.get(name).map_or(0, |last| last + 1);
        self.0.insert(name, suffix);
        // No name of the program's own has a dot.
        if suffix == 0 { name } else { Name::new(&format!("{name}.{suffix}")) }
    }
}

/// The names `t1`, `t2` and so on, less any that the program uses itself.
struct Temporaries {
    reserved: FxHashSet<Name>,
    names: Vec<Name>,
    last_number: u32,
}

impl Temporaries {
    fn new(program: &Program) -> Self {
        let locals = program
            .functions
            .iter()
            .flat_map(|function| &function.locals)
            .filter_map(|local| local.name);
        let outer = program
            .globals
            .iter()
            .map(|global| global.name)
            .chain(program.functions.iter().map(|function| function.name));
        Temporaries { reserved: locals.chain(outer).collect(), names: Vec::new(), last_number: 0 }
    }

    /// Counted from 1.
    fn nth(&mut self, count: usize) -> Name {
        while self.names.len() < count {
            self.last_number += 1;
            let name = Name::new(&format!("t{}", self.last_number));
            self.names.extend(Some(name).filter(|name| !self.reserved.contains(name)));
        }
        self.names[count - 1]
    }
}

fn variable(name: Name, shape: Shape) -> ListedVariable {
    let (kind, element, length) = match shape {
        Shape::Scalar(ty) => (VariableKind::Scalar, Some(ty.element()), None),
        Shape::Array(element, length) => (VariableKind::Array, Some(element), Some(length)),
        Shape::ArrayRef(element) => (VariableKind::Array, Some(element), None),
        Shape::Closure(result) => (VariableKind::Function, result.map(Type::element), None),
    };
    ListedVariable { kind, name, ty: keyword(element), length, values: None, temporary: None }
}

fn keyword(element: Option<Element>) -> Keyword {
    match element {
        None => Keyword::Void,
        Some(Element::Char) => Keyword::Char,
        Some(Element::Int) => Keyword::Int,
        Some(Element::Float) => Keyword::Float,
        Some(Element::Double) => Keyword::Double,
    }
}
