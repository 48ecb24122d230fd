//! Random counted loops over arrays, of the shapes that the loop passes look for, with limits up to
//! the ends of the ints. An input on which the original faults, or runs on and on, is passed over.

use c0artifacts::quads::Program;
use c0artifacts::quads::interpret::{self, Options};
use c0opt::{PASSES, optimize, passes_of, run_passes};
use fastrand::Rng;

use crate::{assert_same_behaviour, case_count, parse};

const COUNTERS: [&str; 3] = ["i", "j", "k"];
const INPUTS: [&str; 3] = ["n", "m", "d"];
const VALUES: [&str; 4] = ["x", "y", "top", "g"];
const ARRAYS: [&str; 5] = ["a", "a", "b", "p", "s"];
const EXTREMES: [i32; 6] = [i32::MIN, i32::MIN + 5, i32::MAX, i32::MAX - 5, (1 << 30) + 3, -1];

struct Writer {
    rng: Rng,
    text: String,
    labels: u32,
}

impl Writer {
    fn pick(&mut self, choices: &[&str]) -> String {
        self.rng.choice(choices).unwrap().to_string()
    }

    fn label(&mut self) -> String {
        self.labels += 1;
        format!("L{}", self.labels)
    }

    fn line(&mut self, line: String) {
        self.text += &(line + "\n");
    }

    /// A constant, an input or the counter of one of the `depth` loops around.
    fn bound(&mut self, depth: usize) -> String {
        match self.rng.u32(..5) {
            0 if depth > 0 => self.pick(&COUNTERS[..depth]),
            0 | 1 => self.pick(&["0", "0", "1", "2", "5", "40"]),
            _ => self.pick(&INPUTS),
        }
    }

    /// Leaves an index in `at`, and sometimes checks it as C1 does.
    fn index(&mut self, depth: usize) {
        let (counter, other) = (COUNTERS[depth - 1], self.bound(depth - 1));
        let line = match self.rng.u32(..9) {
            0 => format!("(+, {counter}, {other}, at)"),
            1 => format!("(-, 70, {counter}, at)"),
            2 => format!("(*, {counter}, 2, at)"),
            3 => format!("(=, {other}, _, at)"),
            4 => "(=, top, _, at)\n(+, top, 1, top)".to_owned(),
            _ => format!("(+, {counter}, {}, at)", self.pick(&["0", "0", "0", "1", "-1"])),
        };
        self.line(line);
        if self.rng.u32(..4) == 0 {
            self.line("(j<, at, 0, fail)".to_owned());
        }
    }

    fn statement(&mut self, depth: usize, end: &str) {
        let (counter, array) = (COUNTERS[depth - 1], self.pick(&ARRAYS));
        let (value, bound) = (self.pick(&VALUES), self.bound(depth - 1));
        let jump = self.pick(&["j<", "j<=", "j>", "j>=", "j==", "j!="]);
        let kind = self.rng.u32(..16);
        if kind < 7 {
            self.index(depth);
        }
        let line = match kind {
            0..=1 => format!("(load, {array}, at, x)\n(+, y, x, y)"),
            2 => format!("(store, {value}, at, {array})"),
            3 => format!("(store, {bound}, at, s)"),
            4 => "(load, s, at, e)\n(+, sum, e, sum)\n(%, sum, 97, sum)".to_owned(),
            5 => format!("(load, {array}, at, x)\n({jump}, x, 4, {end})"),
            6 => format!("(load, {array}, at, x)\n(*, x, 3, x)\n(store, x, at, {array})"),
            7 => format!("(/, {bound}, {}, e)\n(+, y, e, y)", self.pick(&["2", "8", "7"])),
            8 => format!("(&, d, 7, e)\n(+, e, 1, e)\n(/, {counter}, e, e)\n(-, g, e, g)"),
            9 => format!("(=, {bound}, _, flag)"),
            10 if depth < COUNTERS.len() => return self.counted_loop(depth),
            10 | 11 => format!("(*, y, 5, y)\n(+, y, {counter}, y)"),
            _ => {
                let (skip, offset) = (self.label(), self.pick(&["0", "0", "1", "-1", "m"]));
                let tested = if kind == 12 { &value } else { counter };
                self.line(format!("(+, {tested}, {offset}, e)\n({jump}, e, {bound}, {skip})"));
                self.statement(depth, end);
                format!("{skip}:")
            }
        };
        self.line(line);
    }

    fn counted_loop(&mut self, depth: usize) {
        let (counter, top, end) = (COUNTERS[depth], self.label(), self.label());
        let (start, limit) = (self.bound(depth), self.bound(depth));
        let (exits, steps): (&[&str], &[&str]) = match self.rng.u32(..4) {
            0 => (&["j<=", "j<"], &["-1", "-1", "-2"]),
            _ => (&["j>=", "j>=", "j>", "j=="], &["1", "1", "1", "1", "2", "3", "d"]),
        };
        let (exit, step) = (self.pick(exits), self.pick(steps));
        self.line(format!(
            "(=, {start}, _, {counter})\n{top}:\n({exit}, {counter}, {limit}, {end})"
        ));
        (0..self.rng.u32(1..4)).for_each(|_| self.statement(depth + 1, &end));
        self.line(format!("(+, {counter}, {step}, {counter})\n(j, _, _, {top})\n{end}:"));
        if self.rng.bool() {
            self.line(format!("(write, {counter}, _, _)"));
        }
    }

    fn program(mut self) -> Program {
        self.text += "global int g\nglobal int a[100] = 3, 1, 4, 1, 5, 9, 2, 6\nglobal int b[90]\nglobal char s[100] = 200, 7\n";
        self.text += "function void work(int p[], int n, int m, int d)\n";
        ["x", "y", "top", "sum", "flag"]
            .iter()
            .for_each(|name| self.line(format!("(=, 0, _, {name})")));
        (0..self.rng.u32(1..3)).for_each(|_| self.counted_loop(0));
        ["y", "sum", "flag", "g"]
            .iter()
            .for_each(|name| self.line(format!("(write, {name}, _, _)")));
        self.text += "(return, _, _, _)\nfail:\n(exit, 3, _, _)\nfunction void main()\n";
        INPUTS.iter().for_each(|name| self.line(format!("(read, _, _, {name})")));
        for _ in 0..self.rng.u32(1..3) {
            let array = self.pick(&["a", "b"]);
            self.line(format!("(param, {array}, _, _)\n(param, n, _, _)\n(param, m, _, _)\n(param, d, _, _)\n(call, work, 4, _)"));
        }
        self.text += "(=, 0, _, i)\nnext:\n(load, a, i, x)\n(load, b, i, y)\n(load, s, i, z)\n(write, x, _, _)\n(write, y, _, _)\n(write, z, _, _)\n(+, i, 1, i)\n(j<, i, 90, next)";
        parse(&self.text)
    }
}

fn runs_cleanly(program: &Program, input: &str) -> bool {
    let options = Options { max_steps: 20_000, ..Options::default() };
    interpret::run(program, &mut input.as_bytes(), &mut std::io::sink(), options).ending.is_ok()
}

#[test]
fn random_loops_keep_their_meaning() {
    let (count, mut compared) = (case_count(), 0);
    for seed in 0..count {
        let program =
            Writer { rng: Rng::with_seed(seed), text: String::new(), labels: 0 }.program();
        let mut rng = Rng::with_seed(!seed);
        let mut passes = passes_of(2).to_vec();
        (0..6).for_each(|_| passes.insert(rng.usize(..passes.len()), rng.choice(PASSES).unwrap()));
        let results = [
            optimize(program.clone(), 1),
            optimize(program.clone(), 2),
            run_passes(program.clone(), 2, &passes, None),
        ];
        for _ in 0..8 {
            let mut number =
                || if rng.u32(..5) == 0 { rng.choice(EXTREMES).unwrap() } else { rng.i32(-2..45) };
            let input = format!("{} {} {}", number(), number(), number());
            if runs_cleanly(&program, &input) {
                results.iter().for_each(|result| assert_same_behaviour(&program, result, &input));
                compared += 1;
            }
        }
    }
    assert!(compared > count, "only {compared} runs had no fault");
}
