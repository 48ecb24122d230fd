//! The rules for each quadruple: which operands it takes, of which types, and what stands beside it.

use super::{Verdict, constant_type, require};
use crate::graph::Forest;
use crate::quads::{Function, FunctionId, Op, Operand, Program, Quad, Shape, Type};

/// An error has the position of the first quadruple that breaks a rule.
pub fn check(program: &Program, nesting: &Forest, id: FunctionId) -> Result<(), (usize, String)> {
    let function = &program[id];
    let labels = function.quads.iter().filter(|quad| quad.op == Op::Label).count();
    let mut checker =
        Checker { program, nesting, id, function, placed: vec![false; labels], entries_due: 0 };
    (0..function.quads.len())
        .try_for_each(|position| checker.quad(position).map_err(|why| (position, why)))
}

/// An operand, with the name of its place for messages.
#[derive(Clone, Copy)]
struct Place(&'static str, Operand);

struct Checker<'a> {
    program: &'a Program,
    nesting: &'a Forest,
    id: FunctionId,
    function: &'a Function,
    /// Which labels have been met.
    placed: Vec<bool>,
    /// How many more entries the last table needs.
    entries_due: usize,
}

impl Checker<'_> {
    fn quad(&mut self, position: usize) -> Verdict {
        let quad = &self.function.quads[position];
        quad.operands().into_iter().try_for_each(|operand| self.visible(operand))?;
        let places = [Place("a", quad.a), Place("b", quad.b), Place("the result", quad.result)];
        match quad.op {
            Op::Label | Op::Jump | Op::Entry | Op::Table | Op::Return | Op::Exit => {
                self.control(quad.op, places, position)
            }
            Op::Param | Op::Call => self.call(quad.op, places, position),
            Op::Load | Op::Store | Op::Clear | Op::Bound | Op::Address => {
                self.array_access(quad.op, places)
            }
            Op::Peek | Op::PeekByte | Op::Poke | Op::PokeByte => {
                self.memory_access(quad.op, places)
            }
            Op::Read | Op::ReadChar | Op::ReadByte | Op::Write | Op::WriteChar | Op::ExitWith => {
                self.input_output(quad.op, places)
            }
            _ => self.arithmetic(quad.op, places),
        }
    }

    fn arithmetic(&self, op: Op, [a, b, result]: [Place; 3]) -> Verdict {
        let ty = self.scalar(a)?;
        match op {
            Op::Copy | Op::Negate => unused(b).and(self.target(result, ty)),
            Op::ToChar => {
                self.typed(a, Type::Int).and(unused(b)).and(self.target(result, Type::Int))
            }
            Op::Convert => {
                let to = self.scalar(result)?;
                require(to != ty, || format!("a and the result are both {}: use =", ty.keyword()))?;
                unused(b).and(self.target(result, to))
            }
            Op::CopyIf | Op::CopyUnless => self.typed(b, Type::Int).and(self.target(result, ty)),
            Op::Add | Op::Subtract | Op::Multiply | Op::Divide => {
                self.typed(b, ty).and(self.target(result, ty))
            }
            _ => {
                let on_any_type = op.comparison().or(op.jump_comparison()).is_some();
                self.typed(a, if on_any_type { ty } else { Type::Int })?;
                self.typed(b, ty)?;
                if op.is_conditional_jump() {
                    label(result)
                } else {
                    self.target(result, Type::Int)
                }
            }
        }
    }

    fn control(&mut self, op: Op, [a, b, result]: [Place; 3], position: usize) -> Verdict {
        match (op, a.1, b.1, result.1) {
            (Op::Label, .., Operand::Label(label)) => {
                require(!std::mem::replace(&mut self.placed[label.index()], true), || {
                    "this label is placed twice".into()
                })?;
            }
            (Op::Entry, ..) => {
                self.entries_due =
                    self.entries_due.checked_sub(1).ok_or("an entry must follow its table")?
            }
            (Op::Table, _, count, _) => {
                self.entries_due = self.function.quads[position + 1..]
                    .iter()
                    .take_while(|quad| quad.op == Op::Entry)
                    .count();
                let counted =
                    self.entries_due > 0 && count == Operand::Int(self.entries_due as i32);
                require(counted, || {
                    format!(
                        "b must be the number of entries, at least 1; {} follow",
                        self.entries_due
                    )
                })?;
                return self.typed(a, Type::Int).and(unused(result));
            }
            (Op::Return, ..) => {
                match self.function.result {
                    Some(ty) => self.typed(a, ty)?,
                    None => {
                        require(a.1 == Operand::None, || "a void function returns no value".into())?
                    }
                }
                return unused(b).and(unused(result));
            }
            (Op::Exit, Operand::Int(0..=255), ..) => return unused(b).and(unused(result)),
            (Op::Exit, ..) => return Err("a must be a constant from 0 to 255".into()),
            _ => {}
        }
        label(result).and(unused(a)).and(unused(b))
    }

    fn call(&self, op: Op, [a, b, result]: [Place; 3], position: usize) -> Verdict {
        let quads = &self.function.quads;
        if op == Op::Param {
            let leads_to_call =
                quads.get(position + 1).is_some_and(|next| matches!(next.op, Op::Param | Op::Call));
            require(leads_to_call, || {
                "params must stand directly before their call: compute all the arguments first"
                    .into()
            })?;
            require(self.argument_shape(a.1).is_some(), || {
                "a must be a value, an array or a function".into()
            })?;
            return unused(b).and(unused(result));
        }
        let count = quads[..position].iter().rev().take_while(|quad| quad.op == Op::Param).count();
        require(b.1 == Operand::Int(count as i32), || {
            format!("b must be the number of params directly before the call, {count}")
        })?;
        let returned = match (a.1, self.shape(a.1)) {
            (Operand::Function(callee), _) => {
                self.arguments(&self.program[callee], &quads[position - count..position])?;
                self.program[callee].result
            }
            (_, Some(Shape::Closure(returned))) => returned,
            // Through an address, only the running program can tell what comes back.
            (callee, Some(Shape::Scalar(Type::Int))) if callee.is_variable() => {
                self.program.type_of(self.function, result.1).or(Some(Type::Int))
            }
            _ => return Err("a must be a function".into()),
        };
        match (result.1, returned) {
            (Operand::None, _) => Ok(()),
            (_, Some(ty)) => self.target(result, ty),
            (_, None) => Err("a void function gives no result".into()),
        }
    }

    fn arguments(&self, callee: &Function, params: &[Quad]) -> Verdict {
        let wanted = callee.parameters();
        require(wanted.len() == params.len(), || {
            format!("`{}` takes {} params, not {}", callee.name, wanted.len(), params.len())
        })?;
        for (number, (parameter, param)) in (1..).zip(wanted.iter().zip(params)) {
            let given = self.argument_shape(param.a);
            let by_address = matches!(parameter.shape, Shape::ArrayRef(_))
                && given == Some(Shape::Scalar(Type::Int));
            require(given == Some(parameter.shape) || by_address, || {
                format!(
                    "param {number} must be {}, not {}",
                    describe(Some(parameter.shape)),
                    describe(given)
                )
            })?;
        }
        Ok(())
    }

    fn array_access(&self, op: Op, [a, b, result]: [Place; 3]) -> Verdict {
        match (op, a.1) {
            (Op::Clear, _) => {
                let own = matches!(self.shape(result.1), Some(Shape::Array(..)))
                    && !matches!(result.1, Operand::Outer(..));
                require(own, || {
                    "the result must be a global array or one of this function's own".into()
                })?;
                return unused(a).and(unused(b));
            }
            (Op::Load, _) => self.target(result, self.element_type(a)?),
            (Op::Store, _) => self.typed(a, self.element_type(result)?),
            (Op::Bound, _) => self.typed(a, Type::Int).and(unused(result)),
            (_, Operand::Function(id)) => {
                require(self.program[id].parent.is_none(), || {
                    "a nested function has no address".into()
                })?;
                require(matches!(b.1, Operand::None | Operand::Int(0)), || {
                    "a function's address takes no offset".into()
                })?;
                return self.target(result, Type::Int);
            }
            _ => self.element_type(a).and(self.target(result, Type::Int)),
        }?;
        self.typed(b, Type::Int)
    }

    fn memory_access(&self, op: Op, [a, b, result]: [Place; 3]) -> Verdict {
        let (base, value) = if op.is_store() { (result, a) } else { (a, result) };
        self.element_type(base).map(drop).or_else(|_| self.typed(base, Type::Int))?;
        self.typed(b, Type::Int)?;
        let ty =
            if matches!(op, Op::PeekByte | Op::PokeByte) { Type::Int } else { self.scalar(value)? };
        if op.is_store() { self.typed(value, ty) } else { self.target(value, ty) }
    }

    fn input_output(&self, op: Op, [a, b, result]: [Place; 3]) -> Verdict {
        unused(b)?;
        match (op, a.1) {
            (Op::Read, _) => unused(a).and(self.target(result, self.scalar(result)?)),
            (Op::ReadChar | Op::ReadByte, _) => unused(a).and(self.target(result, Type::Int)),
            (Op::Write, Operand::Text(text)) => {
                require(text.chars().all(|each| each <= '\u{ff}'), || {
                    "each character of a text must be one byte".into()
                })?;
                unused(result)
            }
            (Op::Write, _) => self.scalar(a).and(unused(result)),
            _ => self.typed(a, Type::Int).and(unused(result)),
        }
    }

    /// Whether the operand exists, and this function may name it.
    fn visible(&self, operand: Operand) -> Verdict {
        let encloses = |outer: FunctionId| self.nesting.contains(outer.0, self.id.0);
        let functions = &self.program.functions;
        let (holds, why) = match operand {
            Operand::None | Operand::Int(_) | Operand::Double(_) | Operand::Text(_) => {
                return Ok(());
            }
            Operand::Float(_) => (
                constant_type(operand).is_some(),
                "a float constant has more digits than a float holds",
            ),
            Operand::Local(_) | Operand::Global(_) => {
                (self.shape(operand).is_some(), "it names a variable that does not exist")
            }
            Operand::Outer(owner, local) => {
                let named = self.shape(operand).is_some()
                    && functions[owner.index()].locals[local.index()].name.is_some();
                (
                    named && owner != self.id && encloses(owner),
                    "it names a variable that no enclosing function has",
                )
            }
            Operand::Function(id) => (
                functions.get(id.index()).is_some_and(|callee| callee.parent.is_none_or(encloses)),
                "it names a function that is not in scope",
            ),
            Operand::Label(label) => (
                label.index() < self.placed.len(),
                "its label is never placed, or the labels' numbers have gaps",
            ),
        };
        require(holds, || why.into())
    }

    fn shape(&self, operand: Operand) -> Option<Shape> {
        self.program.shape_of(self.function, operand)
    }

    /// The shape of the parameter that this argument fits.
    fn argument_shape(&self, operand: Operand) -> Option<Shape> {
        match (operand, self.shape(operand)) {
            (Operand::Function(id), _) => Some(Shape::Closure(self.program[id].result)),
            (_, Some(Shape::Array(element, _))) => Some(Shape::ArrayRef(element)),
            (_, shape) => shape,
        }
    }

    fn scalar(&self, Place(place, operand): Place) -> Verdict<Type> {
        self.program
            .type_of(self.function, operand)
            .ok_or_else(|| self.mismatch(Place(place, operand), "a scalar"))
    }

    fn typed(&self, place: Place, ty: Type) -> Verdict {
        require(self.shape(place.1) == Some(Shape::Scalar(ty)), || {
            self.mismatch(place, &describe(Some(Shape::Scalar(ty))))
        })
    }

    fn target(&self, place: Place, ty: Type) -> Verdict {
        require(place.1.is_variable(), || format!("{} must be a variable", place.0))?;
        self.typed(place, ty)
    }

    fn element_type(&self, place: Place) -> Verdict<Type> {
        let element = self.shape(place.1).and_then(Shape::element);
        element.map(|element| element.value_type()).ok_or_else(|| self.mismatch(place, "an array"))
    }

    #[cold]
    fn mismatch(&self, Place(place, operand): Place, wanted: &str) -> String {
        let found = match operand {
            Operand::None => "missing".to_owned(),
            Operand::Text(_) => "a text".to_owned(),
            _ => describe(self.argument_shape(operand)),
        };
        format!("{place} must be {wanted}, but is {found}")
    }
}

fn unused(Place(place, operand): Place) -> Verdict {
    require(operand == Operand::None, || format!("{place} must be left empty"))
}

fn label(Place(place, operand): Place) -> Verdict {
    require(matches!(operand, Operand::Label(_)), || format!("{place} must be a label"))
}

fn describe(shape: Option<Shape>) -> String {
    match shape {
        None => "a label".to_owned(),
        Some(Shape::Scalar(Type::Int)) => "an int".to_owned(),
        Some(Shape::Scalar(ty)) => format!("a {}", ty.keyword()),
        Some(Shape::Array(element, _) | Shape::ArrayRef(element)) => {
            format!("an array of {}", element.keyword())
        }
        Some(Shape::Closure(result)) => {
            format!("a function that returns {}", result.map_or("void", Type::keyword))
        }
    }
}
