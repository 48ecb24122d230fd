//! Translates one function. Its scalar locals become variables, which `variables::rename` removes.

use c0artifacts::quads::{
    Element, Function, Label, LocalId, Op, Operand, Program, Quad, Shape, Type,
};
use c0core::limits::MAX_DATA_BYTES;

use super::{StaticRoom, scalar_type};
use crate::fold::Cursor;
use crate::ssa::{
    Access, BasicBlock, Binary, Block, Body, Edge, Exit, Id, Interval, Kind, Object, ObjectId,
    Storage, Test, Value, Values, World, variables,
};

/// `room` is there if the function is never active twice, so that its arrays may be static.
pub fn translate(
    program: &Program,
    body: &mut Body,
    world: &mut World,
    mut room: Option<&mut StaticRoom>,
) {
    let function = &program[body.id];
    let locals = function.locals.iter().map(|local| {
        let object = matches!(local.shape, Shape::Array(..)).then(|| {
            let is_static = room.as_mut().is_some_and(|room| room.take(local.shape));
            let storage = if is_static { Storage::Static } else { Storage::Frame };
            world.objects.push(Object::new(local.name, local.shape, storage))
        });
        Local { object, ..Local::default() }
    });
    let locals = locals.collect();
    body.blocks.push(BasicBlock { span: function.span, ..BasicBlock::default() });
    let translator = Translator {
        program,
        function,
        world,
        cursor: Cursor::at(body, Block::ENTRY),
        locals,
        labels: Vec::new(),
        assignments: Vec::new(),
        arguments: Values::new(),
        table: Block::ENTRY,
    };
    translator.translate();
    variables::rename(body);
}

#[derive(Clone, Copy, Default)]
struct Local {
    /// For an array.
    object: Option<ObjectId>,
    /// Made once some block reads the local before assigning it. Most temporaries need none.
    variable: Option<Value>,
    /// Its value, while this block is being translated.
    current: Option<(Block, Value)>,
}

struct Assignment {
    block: Block,
    local: LocalId,
    value: Value,
}

struct Translator<'a> {
    program: &'a Program,
    function: &'a Function,
    world: &'a mut World,
    cursor: Cursor<'a>,
    locals: Vec<Local>,
    labels: Vec<Option<Block>>,
    /// Put at the ends of their blocks once it is known which locals need variables.
    assignments: Vec<Assignment>,
    /// Of the coming call.
    arguments: Values,
    /// The block that the latest table ends.
    table: Block,
}

impl Translator<'_> {
    fn translate(mut self) {
        for (index, local) in self.function.parameters().iter().enumerate() {
            let ty = scalar_type(local.shape).unwrap_or(Type::Int);
            let param = self.cursor.body.add_param(Block::ENTRY, ty);
            self.write(Operand::Local(LocalId::new(index)), param);
        }
        for quad in &self.function.quads {
            self.cursor.span = quad.span;
            self.quad(quad);
        }
        let result = self.function.result.map(|ty| self.cursor.body.zero(ty));
        self.end_block(Exit::Return(result), &[]);
        // A local that has no value yet may as well hold 0.
        for variable in self.locals.iter().filter_map(|local| local.variable) {
            let zero = self.cursor.body.zero(self.cursor.body[variable].ty);
            self.cursor.body.assign(Block::ENTRY, variable, zero);
        }
        for Assignment { block, local, value } in self.assignments {
            if let Some(variable) = self.locals[local.index()].variable {
                self.cursor.body.assign(block, variable, value);
            }
        }
    }

    fn quad(&mut self, quad: &Quad) {
        match quad.op {
            Op::Param => {
                let argument = self.read(quad.a);
                self.arguments.push(argument);
            }
            Op::Call => self.call(quad),
            Op::Load | Op::Store | Op::Peek | Op::PeekByte | Op::Poke | Op::PokeByte => {
                self.access(quad)
            }
            Op::Clear => self.clear(quad.result),
            Op::Bound => {
                let limit = if let Operand::Int(limit) = quad.b { limit } else { i32::MAX };
                let index = self.read(quad.a);
                self.assume_index(index, limit);
            }
            Op::Write | Op::WriteChar | Op::ExitWith => self.output(quad),
            op if op == Op::Label || op.ends_flow() || op.is_conditional_jump() => {
                self.control(quad)
            }
            _ => {
                let value = self.compute(quad);
                self.write(quad.result, value);
            }
        }
    }

    fn compute(&mut self, quad: &Quad) -> Value {
        let ty = self.shape(quad.result).and_then(scalar_type).unwrap_or(Type::Int);
        let (kind, operands): (Kind, &[Operand]) = match quad.op {
            Op::Copy => return self.read(quad.a),
            Op::Read => (Kind::Read, &[]),
            Op::ReadChar => (Kind::ReadChar, &[]),
            Op::ReadByte => (Kind::ReadByte, &[]),
            Op::Convert => (Kind::Convert, &[quad.a]),
            Op::Negate if ty == Type::Int => {
                (Kind::Binary(Binary::Subtract), &[Operand::Int(0), quad.a])
            }
            Op::Negate => (Kind::Negate, &[quad.a]),
            Op::ToChar => (Kind::Binary(Binary::And), &[quad.a, Operand::Int(0xff)]),
            Op::CopyIf => (Kind::Select, &[quad.b, quad.a, quad.result]),
            Op::CopyUnless => (Kind::Select, &[quad.b, quad.result, quad.a]),
            Op::Address if quad.b == Operand::None => return self.read(quad.a),
            Op::Address => (Kind::Binary(Binary::Add), &[quad.a, quad.b]),
            op => match Binary::from_op(op) {
                Some(binary) => (Kind::Binary(binary), &[quad.a, quad.b]),
                None => return self.compare(quad),
            },
        };
        let args: Values = operands.iter().map(|&operand| self.read(operand)).collect();
        self.cursor.append(kind, ty, &args)
    }

    /// The test of a comparison or of a conditional jump; for `j>=u`, its opposite.
    fn compare(&mut self, quad: &Quad) -> Value {
        let (a, b) = (self.read(quad.a), self.read(quad.b));
        let comparison = quad.op.comparison().or(quad.op.jump_comparison());
        let (test, args) =
            comparison.map_or((Test::Below, [a, b]), |it| Test::from_comparison(it, a, b));
        self.cursor.append(Kind::Compare(test), Type::Int, &args)
    }

    fn control(&mut self, quad: &Quad) {
        let target = quad.label().map(|label| self.block_of(label));
        match (quad.op, target) {
            (Op::Label, Some(target)) => {
                self.end_block(Exit::Jump, &[target]);
                self.cursor.block = target;
            }
            (Op::Jump, Some(target)) => self.end_flow(Exit::Jump, &[target]),
            (Op::Entry, Some(target)) => self.cursor.body[self.table].edges.push(Edge::to(target)),
            (op, Some(target)) => {
                let (condition, next) = (self.compare(quad), self.new_block());
                let targets = if op == Op::JumpNotBelow { [next, target] } else { [target, next] };
                self.end_block(Exit::Branch(condition), &targets);
                self.cursor.block = next;
            }
            (Op::Table, _) => {
                let index = self.read(quad.a);
                self.table = self.cursor.block;
                self.end_flow(Exit::Table(index), &[]);
            }
            (Op::Return, _) => {
                let result = self.function.result.map(|_| self.read(quad.a));
                self.end_flow(Exit::Return(result), &[]);
            }
            _ => {
                let status = if let Operand::Int(status) = quad.a { status } else { 0 };
                self.end_flow(Exit::Stop(status), &[]);
            }
        }
    }

    fn end_block(&mut self, exit: Exit, targets: &[Block]) {
        let block = &mut self.cursor.body[self.cursor.block];
        block.exit = exit;
        block.edges.extend(targets.iter().copied().map(Edge::to));
        block.span = self.cursor.span;
    }

    /// Ends the block, and starts one that nothing reaches.
    fn end_flow(&mut self, exit: Exit, targets: &[Block]) {
        self.end_block(exit, targets);
        self.cursor.block = self.new_block();
    }

    fn new_block(&mut self) -> Block {
        self.cursor.body.add_block(Block::ENTRY)
    }

    fn block_of(&mut self, label: Label) -> Block {
        self.labels.resize(self.labels.len().max(label.index() + 1), None);
        *self.labels[label.index()].get_or_insert_with(|| self.cursor.body.add_block(Block::ENTRY))
    }

    fn call(&mut self, quad: &Quad) {
        let mut args = std::mem::take(&mut self.arguments);
        let wanted = self.shape(quad.result).and_then(scalar_type);
        let (kind, ty) = if let Operand::Function(callee) = quad.a {
            (Kind::Call(callee), self.program[callee].result)
        } else {
            args.insert(0, self.read(quad.a));
            (Kind::CallIndirect(wanted), wanted)
        };
        let value = self.cursor.append(kind, ty.unwrap_or(Type::Int), &args);
        self.write(quad.result, value);
    }

    fn output(&mut self, quad: &Quad) {
        if let Operand::Text(text) = quad.a {
            self.cursor.append(Kind::WriteText(text), Type::Int, &[]);
        } else {
            let kind = match quad.op {
                Op::Write => Kind::Write,
                Op::WriteChar => Kind::WriteChar,
                _ => Kind::ExitWith,
            };
            let value = self.read(quad.a);
            self.cursor.append(kind, Type::Int, &[value]);
        }
    }

    fn access(&mut self, quad: &Quad) {
        let is_store = quad.op.is_store();
        let (array, scalar) = if is_store { (quad.result, quad.a) } else { (quad.a, quad.result) };
        let mut offset = self.read(quad.b);
        let element = match (quad.op, self.shape(array)) {
            (Op::Load | Op::Store, Some(shape)) => {
                let element = shape.element().unwrap_or(Element::Int);
                let bytes =
                    if let Shape::Array(..) = shape { shape.size() } else { MAX_DATA_BYTES };
                self.assume_index(offset, (bytes / u64::from(element.size())) as i32);
                offset = self.cursor.binary_by(Binary::Multiply, offset, element.size() as i32);
                element
            }
            (Op::PeekByte | Op::PokeByte, _) => Element::Char,
            _ => self.shape(scalar).and_then(scalar_type).map_or(Element::Int, Type::element),
        };
        let object = self.array(array);
        let base = match object {
            Some(object) => self.address(object),
            None => self.read(array),
        };
        let address = self.cursor.binary(Binary::Add, offset, base);
        let access = Access { object, element, offset: 0 };
        let stored = is_store.then(|| self.read(scalar));
        let reference = object.is_none().then_some(base);
        let args: Values = [Some(address), stored, reference].into_iter().flatten().collect();
        if is_store {
            self.cursor.append(Kind::Store(access), Type::Int, &args);
        } else {
            let value = self.cursor.append(Kind::Load(access), element.value_type(), &args);
            self.write(scalar, value);
        }
    }

    fn assume_index(&mut self, index: Value, limit: i32) {
        if limit > 0 && !self.cursor.body.is_constant(index) {
            self.cursor.append(
                Kind::Assume(Interval { low: 0, high: limit - 1 }),
                Type::Int,
                &[index],
            );
        }
    }

    /// Writes the loop that a `clear` stands for, so that the loop passes can work on it.
    fn clear(&mut self, array: Operand) {
        let (Some(object), Some(Shape::Array(element, length))) =
            (self.array(array), self.shape(array))
        else {
            return;
        };
        let (inside, after) = (self.new_block(), self.new_block());
        let (base, first) = (self.address(object), self.cursor.int(0));
        let before = self.cursor.block;
        self.end_block(Exit::Jump, &[inside]);
        self.cursor.body[before].edges[0].args.push(first);
        self.cursor.block = inside;
        let index = self.cursor.body.add_param(inside, Type::Int);
        let offset = self.cursor.binary_by(Binary::Multiply, index, element.size() as i32);
        let address = self.cursor.binary(Binary::Add, offset, base);
        let zero = self.cursor.body.zero(element.value_type());
        let access = Access { object: Some(object), element, offset: 0 };
        self.cursor.append(Kind::Store(access), Type::Int, &[address, zero]);
        let next = self.cursor.binary_by(Binary::Add, index, 1);
        let more = self.cursor.test_by(Test::Less, next, length as i32);
        self.end_block(Exit::Branch(more), &[inside, after]);
        self.cursor.body[inside].edges[0].args.push(next);
        self.cursor.block = after;
    }

    fn shape(&self, operand: Operand) -> Option<Shape> {
        self.program.shape_of(self.function, operand)
    }

    /// The object of an operand that is an array itself, and no reference to one.
    fn array(&self, operand: Operand) -> Option<ObjectId> {
        match (operand, self.shape(operand)?) {
            (Operand::Local(local), _) => self.locals[local.index()].object,
            (Operand::Global(global), Shape::Array(..)) => Some(ObjectId::new(global.index())),
            _ => None,
        }
    }

    fn address(&mut self, object: ObjectId) -> Value {
        self.cursor.body.constant(Kind::Address(object, 0), Type::Int)
    }

    /// The access to a global scalar, and its address.
    fn global(&mut self, index: usize) -> (Access, Value) {
        let object = ObjectId::new(index);
        let element = self.world.objects[object].element();
        (Access { object: Some(object), element, offset: 0 }, self.address(object))
    }

    fn read(&mut self, operand: Operand) -> Value {
        if let Some(object) = self.array(operand) {
            self.world.objects[object].escapes = true;
            return self.address(object);
        }
        match operand {
            Operand::Local(local) => self.read_local(local),
            Operand::Global(global) => {
                let (access, address) = self.global(global.index());
                self.cursor.append(Kind::Load(access), access.element.value_type(), &[address])
            }
            Operand::Function(function) => {
                self.cursor.body.constant(Kind::Code(function), Type::Int)
            }
            _ => self.cursor.body.number(operand).expect("the checker allows only a number here"),
        }
    }

    fn read_local(&mut self, id: LocalId) -> Value {
        let (local, declared) = (&mut self.locals[id.index()], self.function.locals[id.index()]);
        if let Some((_, value)) = local.current.filter(|&(block, _)| block == self.cursor.block) {
            return value;
        }
        let ty = scalar_type(declared.shape).unwrap_or(Type::Int);
        let variable = *local.variable.get_or_insert_with(|| self.cursor.body.add_variable(ty));
        self.cursor.body[variable].name = declared.name;
        let value = self.cursor.append(Kind::Copy, ty, &[variable]);
        local.current = Some((self.cursor.block, value));
        value
    }

    fn write(&mut self, operand: Operand, value: Value) {
        match operand {
            Operand::Local(local) => {
                let (block, inst) = (self.cursor.block, &mut self.cursor.body[value]);
                if inst.name.is_none() && !inst.kind.is_constant() {
                    inst.name = self.function.locals[local.index()].name;
                }
                self.locals[local.index()].current = Some((block, value));
                self.assignments.push(Assignment { block, local, value });
            }
            Operand::Global(global) => {
                let (access, address) = self.global(global.index());
                self.cursor.append(Kind::Store(access), Type::Int, &[address, value]);
            }
            _ => {}
        }
    }
}
