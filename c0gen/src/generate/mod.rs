//! Makes a random program that is right by construction, as an AST of any dialect.
//!
//! Nothing is run to find out whether the program is sound. Three kinds of bookkeeping see to it:
//!
//! - **No faults.** Every expression carries the [range](range::Range) of its values, and every
//!   variable has one that all assignments keep to. A subscript, a divisor or a floating value on
//!   its way to an `int` is adjusted until its range is safe. A name comes into scope only after
//!   the statements that give it a value.
//! - **It ends.** A loop's counter and a recursive function's fuel are assigned by nothing else.
//! - **It ends soon.** Each function has a budget of steps, and each statement is charged as often
//!   as it can run. A loop or a call is made only if what is left can pay for it.
//!
//! A [fair](Rigor::Fair) program also sets every local before it reads it, has no effect in an
//! operand beside one that the effect could change, and divides by no constant 0.

mod array;
mod bits;
mod branch;
mod call;
mod condition;
mod convert;
mod declare;
mod dice;
mod expression;
mod function;
mod idioms;
mod initializer;
mod literal;
mod loop_forms;
mod loops;
mod mix;
mod program;
mod range;
mod scope;
mod statement;
mod transfer;
mod value;

use c0artifacts::ast::{Program, Type};
use c0core::{Family, Feature, Lang};
use dice::Dice;
use mix::Mix;
use range::Range;
use scope::{Frame, Scalar, Scope};
use value::{Slot, Value};

use crate::options::{AsC, INPUT_VALUE, Options, Rigor};
use crate::port;

pub fn program(options: Options, rigor: Rigor) -> Program {
    let mut dice = Dice::new(options.seed);
    let generator = Generator {
        options,
        rigor,
        mix: Mix::new(&mut dice),
        dice,
        scope: Scope::default(),
        frame: Frame::default(),
        input: Slot::int(Range::exactly(INPUT_VALUE))
            .named(port::legal_name(options.dialect, program::INPUT_NAME)),
        reads_left: options.reads.saturating_sub(1) as u64,
        global_counters: Vec::new(),
        names: 0,
        subscript_nesting: 0,
        uses_digest: false,
    };
    generator.program()
}

struct Generator {
    options: Options,
    rigor: Rigor,
    dice: Dice,
    mix: Mix,
    scope: Scope,
    frame: Frame,
    /// The global that holds the first value read: we know it, and a compiler does not.
    input: Value,
    /// The values that may still be read, after that first one.
    reads_left: u64,
    /// Spare globals, each of which one function may take for a loop counter.
    global_counters: Vec<Scalar>,
    /// How many names have been made up.
    names: u32,
    subscript_nesting: u32,
    uses_digest: bool,
}

impl Generator {
    fn family(&self) -> Family {
        self.options.dialect.family()
    }

    fn has(&self, feature: Feature) -> bool {
        self.options.dialect.has(feature)
    }

    fn has_signs(&self) -> bool {
        self.has(Feature::Signs) || self.has(Feature::LeadingSign)
    }

    fn has_logic(&self) -> bool {
        self.has(Feature::Logic) || self.has(Feature::AndOr)
    }

    fn is_same_as_c(&self) -> bool {
        matches!(self.family(), Family::C1 | Family::SysY) && self.options.as_c == AsC::Same
    }

    /// Whether any `int` may be stored in a `char`. Beihang's SysY tests keep to ASCII.
    fn converts_to_char(&self) -> bool {
        !self.has(Feature::Mixing)
            && !self.has(Feature::ExactTypes)
            && !self.keeps_beihangs_promises()
    }

    /// Beihang promises its students more about its SysY tests than the language says.
    fn keeps_beihangs_promises(&self) -> bool {
        self.is_fair() && self.family() == Family::SysY && self.options.dialect.lang() != Lang::SysY
    }

    fn is_fair(&self) -> bool {
        self.rigor == Rigor::Fair
    }

    /// Whether locals start at 0 and operands go from left to right, which C and the courses
    /// leave open.
    fn may_rely_on_our_rules(&self) -> bool {
        !self.is_fair() && !self.is_same_as_c()
    }

    fn has_floating(&self) -> bool {
        self.has(Feature::Float) || self.has(Feature::Double)
    }

    /// One of the dialect's floating types.
    fn floating_type(&mut self) -> Option<Type> {
        match (self.has(Feature::Float), self.has(Feature::Double)) {
            (true, true) => Some(self.dice.pick(&[Type::Float, Type::Double])),
            (true, false) => Some(Type::Float),
            (false, has_double) => has_double.then_some(Type::Double),
        }
    }

    fn wants_floating(&mut self) -> bool {
        self.floating_type().is_some() && self.dice.percent(self.mix.floats)
    }

    fn wants_pressure(&mut self) -> bool {
        self.dice.percent(self.mix.pressure)
    }

    fn operands_may_have_effects(&self) -> bool {
        !self.frame.position.is_quiet && self.may_rely_on_our_rules()
    }

    /// Makes something that has no effect, and so can be written twice.
    fn quietly<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> T {
        let was_quiet = std::mem::replace(&mut self.frame.position.is_quiet, true);
        let made = make(self);
        self.frame.position.is_quiet = was_quiet;
        made
    }
}
