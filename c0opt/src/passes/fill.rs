//! Fills an array of chars a word at a time.
//!
//! A loop that only stores one invariant byte at `array[i]` gets two loops in front of it: one that
//! stores bytes until the address is aligned, and one that stores words while more than four bytes
//! are left. The original loop stores the last few.

use c0artifacts::quads::{Comparison, Element, Type};
use c0core::rewrite;

use crate::analysis::induction::CountedLoop;
use crate::analysis::{Linear, LoopShape, Loops, Term};
use crate::fold::Cursor;
use crate::ssa::{Access, Binary, Block, Body, Edge, Heat, Kind, Test, Value, World};

/// Shorter fills are left to the original loop.
const MIN_BYTES: i32 = 24;
const WORD: i32 = 4;

struct Fill {
    shape: LoopShape,
    counted: CountedLoop,
    access: Access,
    /// The address for a counter of 0.
    base: Linear,
    byte: Value,
}

pub fn run(body: &mut Body, _: &World) -> bool {
    let (cfg, loops) = Loops::prepare(body);
    let fills: Vec<Fill> =
        loops.shapes(&cfg).filter_map(|shape| Fill::find(body, &loops, shape)).collect();
    fills.iter().for_each(|fill| fill.widen(body));
    !fills.is_empty()
}

impl Fill {
    fn find(body: &Body, loops: &Loops, shape: LoopShape) -> Option<Fill> {
        let block = &body[shape.header];
        if shape.latch() != shape.header || block.params.len() != 1 || block.heat != Heat::Unknown {
            return None;
        }
        let mut effects = block.insts.iter().copied().filter(|&inst| body[inst].kind.has_effect());
        let (store, None) = (effects.next()?, effects.next()) else { return None };
        let Kind::Store(access @ Access { element: Element::Char, .. }) = body[store].kind else {
            return None;
        };
        let counted = CountedLoop::find(body, loops, shape)?;
        let (address, byte, index) =
            (Linear::address(body, store), body[store].args[1], counted.counter.param);
        let base = address.without(|value| value == index);
        let is_plain = matches!(counted.comparison, Comparison::Less | Comparison::LessEqual)
            && !counted.is_unsigned
            && (counted.offset, body.as_int(counted.counter.step)) == (0, Some(1))
            && address.terms.contains(&Term { value: index, factor: 1 });
        let mut operands = base.terms.iter().map(|term| term.value).chain([byte]);
        (is_plain && operands.all(|value| loops.is_invariant(body, shape.id, value)))
            .then_some(Fill { shape, counted, access, base, byte })
    }

    fn widen(&self, body: &mut Body) {
        rewrite!("by words");
        let (preheader, skip) = (self.shape.preheader(), body[self.shape.entry].clone());
        let CountedLoop { counter, limit, .. } = self.counted;
        let [align, bytes, prepare, words, finish] =
            [(); 5].map(|()| body.add_block(self.shape.header));
        let mut cursor = Cursor::at(body, preheader);
        let (base, length, least) = (
            cursor.linear(&self.base),
            cursor.binary(Binary::Subtract, limit, counter.start),
            cursor.int(MIN_BYTES),
        );
        let conditions =
            [cursor.test(Test::Less, counter.start, limit), cursor.test(Test::Less, least, length)];
        let first = cursor.binary(Binary::Add, base, counter.start);
        body.guard(preheader, &conditions, Edge::passing(align, first), &skip);

        let address = body.add_param(align, Type::Int);
        let mut cursor = Cursor::at(body, align);
        let misalignment = cursor.binary_by(Binary::And, address, WORD - 1);
        body[align].branch(misalignment, Edge::to(bytes), Edge::to(prepare));
        let next = self.store(body, bytes, Element::Char, [address, self.byte]);
        body[bytes].jump(Edge::passing(align, next));

        let mut cursor = Cursor::at(body, prepare);
        let byte = cursor.binary_by(Binary::And, self.byte, 0xff);
        let word = cursor.binary_by(Binary::Multiply, byte, 0x0101_0101);
        let end = cursor.binary(Binary::Add, base, limit);
        let last = cursor.binary_by(Binary::Subtract, end, 1);
        let stop = cursor.binary_by(Binary::And, last, -WORD);
        body[prepare].jump(Edge::passing(words, address));

        let address = body.add_param(words, Type::Int);
        let next = self.store(body, words, Element::Int, [address, word]);
        let is_done = Cursor::at(body, words).test(Test::Equal, next, stop);
        body[words].branch(is_done, Edge::to(finish), Edge::passing(words, next));
        let index = Cursor::at(body, finish).binary(Binary::Subtract, stop, base);
        body[finish].jump(Edge::passing(self.shape.header, index));
        body[self.shape.header].heat = Heat::Brief;
    }

    /// Stores a value at an address, and gives the address after it.
    fn store(&self, body: &mut Body, block: Block, element: Element, args: [Value; 2]) -> Value {
        let mut cursor = Cursor::at(body, block);
        cursor.append(Kind::Store(Access { element, offset: 0, ..self.access }), Type::Int, &args);
        cursor.binary_by(Binary::Add, args[0], element.size() as i32)
    }
}
