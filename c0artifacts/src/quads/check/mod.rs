//! The checker: everything that the interpreter, the optimiser and the back end take for granted.

mod body;

use c0core::Name;
use c0core::limits::{MAX_DATA_BYTES, MAX_NESTING};

use super::{FunctionId, Global, Operand, Program, Shape, Type};

/// The optimiser may move locals into globals and merge frames, and both hold temporaries.
const MAX_STORAGE_BYTES: u64 = 4 * MAX_DATA_BYTES;

/// A broken rule, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Invalid {
    pub function: Option<FunctionId>,
    /// The position of the quadruple in its function.
    pub quad: Option<usize>,
    pub why: String,
}

type Verdict<T = ()> = Result<T, String>;

fn require(holds: bool, why: impl FnOnce() -> String) -> Verdict {
    if holds { Ok(()) } else { Err(why()) }
}

pub fn check(program: &Program) -> Result<(), Invalid> {
    check_program(program).map_err(|why| Invalid { function: None, quad: None, why })?;
    let invalid = |function, quad, why| Invalid { function: Some(function), quad, why };
    for id in program.function_ids() {
        check_signature(program, id).map_err(|why| invalid(id, None, why))?;
    }
    let nesting = program.nesting();
    for id in program.function_ids() {
        require(nesting.depth(id.0) as usize <= MAX_NESTING, || "it is nested too deeply".into())
            .map_err(|why| invalid(id, None, why))?;
        body::check(program, &nesting, id)
            .map_err(|(position, why)| invalid(id, Some(position), why))?;
    }
    Ok(())
}

fn check_program(program: &Program) -> Verdict {
    let main = program.functions.get(program.main.index()).ok_or("there is no function `main`")?;
    require(main.parameter_count == 0 && main.parent.is_none(), || {
        "`main` can have no parameters and no parent".into()
    })?;
    require(program.level <= 2, || format!("there is no optimisation level {}", program.level))?;
    for global in &program.globals {
        check_global(global).map_err(|why| format!("global `{}`: {why}", global.name))?;
    }
    check_storage(program.globals.iter().map(|global| global.shape))
}

fn check_global(global: &Global) -> Verdict {
    check_name(global.name)?;
    let (ty, length) = match global.shape {
        Shape::Scalar(ty) => (ty, 1),
        Shape::Array(element, length) => (element.value_type(), length as usize),
        Shape::ArrayRef(_) | Shape::Closure(_) => {
            return Err("it must be a scalar, or an array with a length".into());
        }
    };
    require(global.values.len() <= length, || {
        format!("it has {} values for {length} places", global.values.len())
    })?;
    let fits = |&value: &Operand| constant_type(value) == Some(ty);
    require(global.values.iter().all(fits), || {
        format!("its values must be {} constants", ty.keyword())
    })
}

fn check_signature(program: &Program, id: FunctionId) -> Verdict {
    let function = &program[id];
    check_name(function.name)?;
    require(function.parent.is_none_or(|parent| parent < id), || {
        "it must come after its parent".into()
    })?;
    require(function.parameter_count as usize <= function.locals.len(), || {
        "it has more parameters than locals".into()
    })?;
    for (position, local) in function.locals.iter().enumerate() {
        local.name.map_or(Ok(()), check_name)?;
        let name = local.name.unwrap_or_default();
        match (local.shape, position < function.parameter_count as usize) {
            (Shape::Array(..), true) => {
                return Err(format!("the array parameter `{name}` can have no length"));
            }
            (Shape::ArrayRef(_), false) => {
                return Err(format!("the array `{name}` needs a length"));
            }
            (Shape::Closure(_), false) => {
                return Err(format!("`{name}` holds a function, which only a parameter can"));
            }
            _ => {}
        }
    }
    check_storage(function.locals.iter().map(|local| local.shape))
}

fn check_name(name: Name) -> Verdict {
    let well_formed = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    require(well_formed && name.starts_with(|first: char| !first.is_ascii_digit()), || {
        format!("{name:?} is not a name")
    })
}

fn check_storage(mut shapes: impl Iterator<Item = Shape>) -> Verdict {
    let total = shapes.try_fold(0, |total, shape| match shape.size() {
        0 => Err("an array needs at least one element".to_owned()),
        size if size > MAX_DATA_BYTES => {
            Err(format!("an array can take at most {} MiB", MAX_DATA_BYTES >> 20))
        }
        size => Ok(total + size),
    })?;
    require(total <= MAX_STORAGE_BYTES, || {
        format!("the variables take more than {} MiB", MAX_STORAGE_BYTES >> 20)
    })
}

fn constant_type(operand: Operand) -> Option<Type> {
    match operand {
        Operand::Int(_) => Some(Type::Int),
        Operand::Float(value) => (value == (value.get() as f32).into()).then_some(Type::Float),
        Operand::Double(_) => Some(Type::Double),
        _ => None,
    }
}
