//! Looks up the names of a listing, to give a checked program.

use c0core::Name;
use rustc_hash::FxHashMap;

use super::scopes::Scopes;
use super::{ListedFunction, ListedOperand, ListedQuad, ListedVariable, Listing, VariableKind};
use crate::quads::{
    Element, Function, FunctionId, Global, GlobalId, Invalid, Label, LocalId, Op, Operand, Program,
    Quad, Shape, Type, check,
};

pub fn resolve(listing: &Listing) -> Result<Program, Invalid> {
    let invalid = |why| Invalid { function: None, quad: None, why };
    let mut scopes = global_scope(listing).map_err(invalid)?;
    let Some(Operand::Function(main)) = scopes.get("main".into()) else {
        return Err(invalid("there is no function `main`".to_owned()));
    };
    let globals = listing.globals.iter().map(global).collect::<Result<_, _>>().map_err(invalid)?;
    let mut functions = Vec::new();
    for (index, listed) in listing.functions.iter().enumerate() {
        let id = FunctionId::new(index);
        functions.push(signature(listed, id, &scopes).map_err(|why| Invalid {
            function: Some(id),
            quad: None,
            why,
        })?);
    }
    let mut program = Program { globals, functions, main, level: listing.level };
    let nesting = program.nesting();
    for &index in nesting.preorder() {
        scopes.open_at(nesting.depth(index));
        let function = &mut program.functions[index as usize];
        let mut resolver = Resolver {
            id: FunctionId(index),
            function,
            scopes: &mut scopes,
            own: FxHashMap::default(),
        };
        resolver.body(&listing.functions[index as usize])?;
    }
    check(&program)?;
    Ok(program)
}

fn global_scope(listing: &Listing) -> Result<Scopes<Operand>, String> {
    let globals = listing
        .globals
        .iter()
        .zip(0..)
        .map(|(global, index)| (global.name, Operand::Global(GlobalId(index))));
    let functions = listing
        .functions
        .iter()
        .zip(0..)
        .map(|(function, index)| (function.name, Operand::Function(FunctionId(index))));
    let mut scopes = Scopes::new();
    for (name, operand) in globals.chain(functions) {
        if scopes.insert(name, operand).is_some() {
            return Err(declared_twice(name));
        }
    }
    Ok(scopes)
}

fn declared_twice(name: Name) -> String {
    format!("`{name}` is declared twice; tell the two apart with a suffix, such as `{name}.1`")
}

fn global(listed: &ListedVariable) -> Result<Global, String> {
    let values =
        listed.values.iter().flatten().map(|&value| constant(value).unwrap_or(Operand::None));
    Ok(Global {
        name: without_suffix(listed.name),
        shape: shape(listed)?,
        values: values.collect(),
    })
}

/// The function without its body.
fn signature(
    listed: &ListedFunction,
    id: FunctionId,
    scopes: &Scopes<Operand>,
) -> Result<Function, String> {
    let parent = listed.parent.map(|name| match scopes.get(name) {
        Some(Operand::Function(parent)) if parent < id => Ok(parent),
        _ => Err(format!("its parent, `{name}`, must be a function that stands before it")),
    });
    Ok(Function {
        name: without_suffix(listed.name),
        parent: parent.transpose()?,
        result: Type::of(listed.ty),
        parameter_count: listed.parameters.len() as u32,
        locals: Vec::new(),
        quads: Vec::new(),
        span: listed.span,
    })
}

fn shape(listed: &ListedVariable) -> Result<Shape, String> {
    match (listed.kind, Element::of(listed.ty), listed.length) {
        (VariableKind::Function, ..) => Ok(Shape::Closure(Type::of(listed.ty))),
        (_, None, _) => Err(format!("`{}` cannot be void", listed.name)),
        (_, Some(element), Some(length)) => Ok(Shape::Array(element, length)),
        (VariableKind::Array, Some(element), None) => Ok(Shape::ArrayRef(element)),
        (VariableKind::Scalar, Some(element), None) => Ok(Shape::Scalar(element.value_type())),
    }
}

/// The value of a constant, or else the name to look up.
fn constant(operand: ListedOperand) -> Result<Operand, Name> {
    match operand {
        ListedOperand::Int(value) => Ok(Operand::Int(value)),
        ListedOperand::Float(value) => Ok(Operand::Float(value)),
        ListedOperand::Double(value) => Ok(Operand::Double(value)),
        ListedOperand::Text(text) => Ok(Operand::Text(text)),
        ListedOperand::Name(name) => Err(name),
    }
}

/// What follows a dot only tells namesakes apart.
fn without_suffix(name: Name) -> Name {
    name.split_once('.').map_or(name, |(stem, _)| stem.into())
}

fn names_a_label(op: Op) -> bool {
    matches!(op, Op::Label | Op::Jump | Op::Entry) || op.is_conditional_jump()
}

struct Resolver<'a> {
    id: FunctionId,
    function: &'a mut Function,
    /// Globals, functions, and the variables of enclosing functions.
    scopes: &'a mut Scopes<Operand>,
    own: FxHashMap<Name, LocalId>,
}

impl Resolver<'_> {
    fn body(&mut self, listed: &ListedFunction) -> Result<(), Invalid> {
        let function = Some(self.id);
        for variable in listed.parameters.iter().chain(&listed.locals) {
            self.declare(variable).map_err(|why| Invalid { function, quad: None, why })?;
        }
        let mut labels = FxHashMap::default();
        for quad in &listed.quads {
            let Some(ListedOperand::Name(name)) = quad.result else { continue };
            if quad.op == Op::Label {
                let next = Label::new(labels.len());
                labels.entry(name).or_insert(next);
            } else if !names_a_label(quad.op) && !quad.op.is_store() && self.look_up(name).is_none()
            {
                self.own.insert(name, self.function.add_local(None, Shape::Scalar(Type::Int)));
            }
        }
        for (position, quad) in listed.quads.iter().enumerate() {
            let quad = self.quad(quad, &labels).map_err(|why| Invalid {
                function,
                quad: Some(position),
                why,
            })?;
            self.function.quads.push(quad);
        }
        Ok(())
    }

    fn declare(&mut self, variable: &ListedVariable) -> Result<(), String> {
        if variable.values.is_some() {
            return Err(format!(
                "`{}` is not global, and so can have no values: assign them",
                variable.name
            ));
        }
        let name = (!variable.is_temporary()).then(|| without_suffix(variable.name));
        let id = self.function.add_local(name, shape(variable)?);
        if name.is_some() {
            self.scopes.insert(variable.name, Operand::Outer(self.id, id));
        }
        self.own.insert(variable.name, id).map_or(Ok(()), |_| Err(declared_twice(variable.name)))
    }

    fn quad(&self, quad: &ListedQuad, labels: &FxHashMap<Name, Label>) -> Result<Quad, String> {
        let result = match quad.result {
            Some(ListedOperand::Name(name)) if names_a_label(quad.op) => Operand::Label(
                *labels.get(&name).ok_or_else(|| format!("this function has no label `{name}`"))?,
            ),
            other => self.operand(other)?,
        };
        Ok(Quad::new(quad.op, self.operand(quad.a)?, self.operand(quad.b)?, result, quad.span))
    }

    fn operand(&self, operand: Option<ListedOperand>) -> Result<Operand, String> {
        let unknown =
            |name| format!("`{name}` is not declared, and this function never assigns it");
        operand
            .map_or(Ok(Operand::None), constant)
            .or_else(|name| self.look_up(name).ok_or_else(|| unknown(name)))
    }

    fn look_up(&self, name: Name) -> Option<Operand> {
        if matches!(&*name, "_" | "") {
            return Some(Operand::None);
        }
        self.own.get(&name).map(|&id| Operand::Local(id)).or_else(|| self.scopes.get(name))
    }
}
