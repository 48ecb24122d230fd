//! Random quadruples, wilder than any front end writes: jumps into loops, more live values than
//! registers, long argument lists, mutual recursion and calls through addresses.

use fastrand::Rng;

use crate::{agrees, lines};

const FUNCTIONS: usize = 4;
const GLOBALS: usize = 13;
const BINARY: &[&str] = &[
    "+",
    "+",
    "-",
    "*",
    "*",
    "&",
    "|",
    "^",
    "<<",
    ">>",
    ">>>",
    "<",
    "<=",
    ">",
    ">=",
    "==",
    "!=",
    "<u",
    "mulhi",
    "mulhiu",
    "copyif",
    "copyunless",
];
const JUMPS: &[&str] = &["j<", "j<=", "j>", "j>=", "j==", "j!=", "j<u", "j>=u"];
const EDGES: &[i32] =
    &[0, 1, -1, 2, 7, 32767, 32768, -32768, 65535, 65536, 100_000, i32::MAX, i32::MIN];

#[derive(Clone, Copy)]
struct Signature {
    integers: usize,
    doubles: usize,
}

struct Generator {
    random: Rng,
    signatures: Vec<Signature>,
    /// The function in hand, and how many variables and labels it has.
    function: usize,
    variables: Signature,
    labels: usize,
    made_names: usize,
}

impl Generator {
    fn program(seed: u64) -> String {
        let mut random = Rng::with_seed(seed);
        let mut signature = |_| {
            let scale = random.choice([1, 4]).unwrap();
            Signature { integers: random.usize(..=4 * scale), doubles: random.usize(..=3 * scale) }
        };
        let signatures: Vec<_> = (0..FUNCTIONS).map(&mut signature).collect();
        let mut generator = Generator {
            random,
            variables: signatures[0],
            signatures,
            function: 0,
            labels: 0,
            made_names: 0,
        };
        let mut text =
            "global int fuel = 150\nglobal int shared[8]\nglobal double real = 0.5\n".to_owned();
        text += &lines(0..GLOBALS, |index| format!("global int g{index} = {index}"));
        text += &lines(0..FUNCTIONS, |function| generator.function(function));
        text += "function void main()\n";
        for callee in (0..FUNCTIONS).rev() {
            let Signature { integers, doubles } = generator.signatures[callee];
            text += &lines(0..integers, |index| format!("(param, {index}, _, _)"));
            text += &lines(0..doubles, |index| format!("(param, {index}.25, _, _)"));

            text += &format!(
                "(call, f{callee}, {}, t)\n(write, t, _, _)\n(=, 60, _, fuel)\n",
                integers + doubles
            );
        }
        text + &lines(0..GLOBALS, |index| format!("(write, g{index}, _, _)"))
            + "(write, real, _, _)"
    }

    fn function(&mut self, function: usize) -> String {
        let Signature { integers, doubles } = self.signatures[function];
        let extra = self.random.choice([2, 8, 30]).unwrap();
        self.variables = Signature { integers: integers + extra, doubles: doubles + extra / 2 };
        (self.function, self.labels) = (function, self.random.usize(1..10));
        let parameters = (0..integers).map(|index| format!("int v{index}"));
        let parameters: Vec<_> =
            parameters.chain((0..doubles).map(|index| format!("double d{index}"))).collect();
        let mut text = format!("function int f{function}({})\n", parameters.join(", "));
        text += &lines(doubles..self.variables.doubles, |index| format!("var double d{index}"));
        text +=
            &lines(integers..self.variables.integers, |index| format!("(=, {index}, _, v{index})"));
        text +=
            &lines(doubles..self.variables.doubles, |index| format!("(=, {index}.5, _, d{index})"));
        for label in 0..self.labels {
            text += &lines(0..self.random.usize(..8), |_| self.statement());
            text += &format!("{}\nL{label}:\n", self.jump(label));
        }
        text += &lines(0..self.variables.integers, |index| {
            format!("(*, g0, 31, g0)\n(+, g0, v{index}, g0)")
        });
        text += &lines(0..self.variables.doubles, |index| {
            format!("(<, d{index}, real, t)\n(+, g1, t, g1)")
        });
        text + &format!("(return, {}, _, _)", self.integer())
    }

    fn variable(&mut self) -> String {
        match self.random.u8(..8) {
            0 => format!("g{}", self.random.usize(..3 * self.function + 4)),
            _ => format!("v{}", self.random.usize(..self.variables.integers)),
        }
    }

    fn integer(&mut self) -> String {
        if self.random.u8(..4) == 0 {
            self.random.choice(EDGES).unwrap().to_string()
        } else {
            self.variable()
        }
    }

    fn double(&mut self) -> String {
        match self.random.u8(..12) {
            0 => "real".to_owned(),
            _ => format!("d{}", self.random.usize(..self.variables.doubles)),
        }
    }

    fn statement(&mut self) -> String {
        let (a, b, result) = (self.integer(), self.integer(), self.variable());
        let (x, y, z) = (self.double(), self.double(), self.double());
        match self.random.u8(..20) {
            0 | 1 => format!("(=, {a}, _, {result})"),
            2 => format!("(=, {x}, _, {y})\n(=, {z}, _, {x})"),
            3 => format!(
                "({}, {x}, 1.5, {z})\n(-, {z}, {y}, {x})",
                self.random.choice(["+", "*", "/"]).unwrap()
            ),
            4 => format!("(convert, {a}, _, {x})\n(copyif, {y}, {b}, {z})"),
            5 => format!("(|, {b}, 1, t)\n(/, {a}, t, u)\n(%, {a}, t, {result})\n(^, u, g2, g2)"),
            6 => format!("(&, {a}, 7, t)\n(store, {b}, t, shared)\n(load, shared, 3, {result})"),
            7 => format!(
                "(&, {a}, 28, t)\n(address, shared, 0, p)\n(+, p, t, p)\n(peek, p, 0, {result})"
            ),
            8 => format!("(write, {a}, _, _)"),
            9 => lines(0..self.random.usize(2..6), |_| self.product(&result)),
            10 | 11 => self.call(&result),
            12 => format!("(>>, {a}, 31, {0})\n(-, {result}, {0}, {result})", self.fresh()),
            13 => {
                let (high, sign) = (self.fresh(), self.fresh());
                format!(
                    "(mulhi, {a}, {b}, {high})\n(>>>, {a}, 31, {sign})\n(+, {high}, {sign}, {result})"
                )
            }
            _ => format!("({}, {a}, {b}, {result})", self.random.choice(BINARY).unwrap()),
        }
    }

    fn product(&mut self, sum: &str) -> String {
        let terms = self.random.choice([
            format!("+, {sum}, t"),
            format!("-, {sum}, t"),
            format!("-, t, {sum}"),
        ]);
        format!("(*, {}, {}, t)\n({}, {sum})", self.integer(), self.integer(), terms.unwrap())
    }

    fn call(&mut self, result: &str) -> String {
        let highest = if self.random.u8(..16) == 0 { FUNCTIONS - 1 } else { self.function };
        let callee = self.random.usize(..=highest);
        let Signature { integers, doubles } = self.signatures[callee];
        let passes_on = callee == self.function && self.random.bool();
        let mut arguments = lines(0..integers, |index| match index {
            0 if passes_on => "(param, u, _, _)".to_owned(),
            _ => format!(
                "(param, {}, _, _)",
                if passes_on { format!("v{index}") } else { self.integer() }
            ),
        });
        arguments += &lines(0..doubles, |_| format!("(param, {}, _, _)", self.double()));
        let count = integers + doubles;
        let form = self.random.u8(..16);
        self.with_fuel(match form {
            0 => format!(
                "(address, f{callee}, 0, t)\n{arguments}(param, 9, _, _)\n(call, t, {}, {result})",
                count + 1
            ),
            1 | 2 => format!("{arguments}(call, f{callee}, {count}, t)\n(return, t, _, _)"),
            _ => format!("{arguments}(call, f{callee}, {count}, {result})"),
        })
    }

    fn fresh(&mut self) -> String {
        self.made_names += 1;
        format!("fresh{}", self.made_names)
    }

    /// Code that runs only so many times, which is why every program ends.
    fn with_fuel(&mut self, code: String) -> String {
        let skip = self.fresh();
        format!("(j<=, fuel, 0, {skip})\n(-, fuel, 1, fuel)\n(-, v0, 3, u)\n{code}\n{skip}:")
    }

    /// A jump from just before label `next`.
    fn jump(&mut self, next: usize) -> String {
        let (a, b, op) = (self.integer(), self.integer(), self.random.choice(JUMPS).unwrap());
        let [ahead, other] = [(); 2].map(|()| self.random.usize(next..self.labels));
        let anywhere = self.random.usize(..self.labels);
        match self.random.u8(..8) {
            0 => format!("(j, _, _, L{ahead})"),
            1 => {
                format!("(&, {a}, 1, t)\n(table, t, 3, _)\n")
                    + &lines([ahead, other, ahead], |to| format!("(entry, _, _, L{to})"))
            }
            2 => format!("(j<=, {}, {}, L{ahead})", self.double(), self.double()),
            3..6 => self.with_fuel(format!("({op}, {a}, {b}, L{anywhere})")),
            _ => format!("({op}, {a}, {b}, L{ahead})"),
        }
    }
}

/// `C0MIPS_RANDOM_PROGRAMS=5000 cargo test -p c0mips random` searches further.
#[test]
fn random_quadruples_run_as_the_interpreter_does() {
    let count = std::env::var("C0MIPS_RANDOM_PROGRAMS").map_or(100, |count| count.parse().unwrap());
    for seed in 0..count {
        agrees(&Generator::program(seed), "", seed % 16 == 0);
    }
}
