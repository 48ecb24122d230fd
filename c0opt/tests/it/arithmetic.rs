//! Every arithmetic rewrite, at the edges of its own conditions, against the interpreter. Each test
//! also fails if a rewrite of the modules that it is about never fires.

use std::collections::BTreeSet;

use c0core::{Weights, census};
use c0opt::optimize_for;

use crate::{assert_same_behaviour, parse};

const MIN: i32 = i32::MIN;
const MAX: i32 = i32::MAX;

/// Quadruples that leave a result in `r`, apart by `;`. `C` and `D` stand for constants.
const IDENTITIES: &str = "
    OP x C r
    OP C x r
    OP x x r
    OP x C t; OP t D r
    - C x t; + t D r
    - x y t; + t y r
    - C x t; + t y r
    - C y t; - x t r
    + x C t; + x D u; - t u r
    + x y t; - t y r
    - x y t; - x t r
    + x y t; - x t r
    - x y t; - C t r
    << 1 y t; * x t r
    + x y t; * x x v; - y v u; - t u r
    / x C t; * t D r
    / x y t; * y t r
    address a C t; address a D u; - t u r
    address a C t; address a D u; == t u r
    convert C _ f; convert D _ g; * f g f; < f g r
    TEST x C r
    TEST C x r
    TEST x x r
    TEST x y t; == t C r
    TEST x y t; != t C r
    % x C t; == t D r
    & x C t; != t D r
    >> x C t; & t D t; == t 0 r
    + x C t; + x D u; TEST t u r
    - x y t; TEST t x r
    = x _ r; copyif y C r
    = x _ r; copyif x y r
    TEST x y t; = C _ r; copyif D t r
    TEST x y t; + x C r; copyif x t r
    = 0 _ r; jTEST x C @; = 1 _ r
    = 0 _ r; jTEST C x @; = 1 _ r
    = 0 _ r; j< x C @; j>= x D @; write x _ _
    = 0 _ r; j>= x D @; j< x C @; write x _ _
    = 0 _ r; j< x C @; j>= x y @; write x _ _
    = 0 _ r; jTEST x y @; + x C t; j< t y @; write x _ _
    = 0 _ r; jTEST x y @; + y C t; j== x t @; write x _ _
    = 0 _ r; >> x 1 u; >> y 1 v; jTEST u v @; + u C t; j< t v @; write x _ _
    = 0 _ r; >> x C t; >> y D u; >> y 1 v; + t u t; j< t v @; write x _ _
    = 0 _ r; >> x C t; >> y D u; >> y 1 v; + t u t; j> t v @; write x _ _";
const OPERATIONS: &str = "+ - * / % mulhi mulhiu << >> >>> & | ^";
const TESTS: &str = "< <= > >= == != <u";
const CONSTANTS: [i32; 14] = [MIN, MIN + 1, -2, -1, 0, 1, 2, 4, 15, 16, 31, 32, MAX - 1, MAX];

#[rustfmt::skip]
const DIVISORS: [i32; 22] = [
    2, 3, 4, 5, 6, 7, 10, 15, 24, 255, 256, 641, 1000, 65536, 65537, 1_000_000_007, 1 << 30, MAX,
    -3, -8, -1, MIN,
];

/// Runs quadruples at both levels, in a loop over each `x`, and that for each `y`.
#[track_caller]
fn compare(quads: &str, xs: &BTreeSet<i32>, ys: &[i32]) {
    compare_for(Weights::default(), quads, xs, ys);
}

#[track_caller]
fn compare_for(weights: Weights, quads: &str, xs: &BTreeSet<i32>, ys: &[i32]) {
    let powers = Vec::from_iter((0..31).map(|bits| (1 << bits).to_string())).join(", ");
    let program = parse(&format!(
        "global int a[4]\nglobal int powers[31] = {powers}\nfunction void main()\ntemp double f\ntemp double g
        (read, _, _, y)\n(read, _, _, n)\ntop:\n(read, _, _, x)\n{quads}(-, n, 1, n)\n(j>, n, 0, top)"
    ));
    let listed: String = xs.iter().map(|x| format!(" {x}")).collect();
    for result in [1, 2].map(|level| optimize_for(weights, program.clone(), level)) {
        for y in ys {
            assert_same_behaviour(&program, &result, &format!("{y} {}{listed}", xs.len()));
        }
    }
}

fn with_neighbours(numbers: impl IntoIterator<Item = i32>) -> BTreeSet<i32> {
    numbers.into_iter().flat_map(|it| [-1, 0, 1].map(|step| it.wrapping_add(step))).collect()
}

#[track_caller]
fn assert_all_fired(modules: &[&str]) {
    let mut silent = census::take();
    silent.retain(|name, times| *times == 0 && modules.iter().any(|module| name.contains(module)));
    assert!(silent.is_empty(), "{silent:#?}");
}

/// Each text with `hole` filled in each way.
fn fill(texts: Vec<String>, hole: &str, choices: &[String]) -> Vec<String> {
    let ways = |text: String| match text.contains(hole) {
        true => choices.iter().map(|choice| text.replace(hole, choice)).collect(),
        false => vec![text],
    };
    texts.into_iter().flat_map(ways).collect()
}

/// The quadruples of one line in the style of `IDENTITIES`, unless it divides by 0.
fn spell(line: &str, number: usize) -> Option<String> {
    let quad = |quad: &str| match quad.split_whitespace().collect::<Vec<_>>()[..] {
        ["/" | "%", _, "0", _] | ["/" | "%", _, "x", _] => None,
        ref parts => Some(format!("({})\n", parts.join(", "))),
    };
    let quads: String = line.split(';').map(quad).collect::<Option<_>>()?;
    let whole = quads + "(write, r, _, _)\n@:\n(writechar, 32, _, _)\n";
    Some(whole.replace('@', &format!("L{number}")))
}

fn spell_all(lines: &[String]) -> String {
    lines.iter().enumerate().filter_map(|(number, line)| spell(line, number)).collect()
}

#[test]
fn identities_hold_at_the_ends_of_the_ints() {
    let words = |text: &str| text.split(' ').map(str::to_owned).collect::<Vec<_>>();
    let constants = CONSTANTS.map(|constant| constant.to_string());
    let xs = with_neighbours([MAX, -16, -3, 0, 3, 16, 32, 1 << 15, 1 << 16]);
    let lines = IDENTITIES.lines().skip(1).map(str::to_owned).collect();
    for line in fill(fill(lines, "OP", &words(OPERATIONS)), "TEST", &words(TESTS)) {
        // One jump would decide the next.
        let batch = if line.contains('@') { 1 } else { usize::MAX };
        let lines = fill(fill(vec![line], "C", &constants), "D", &constants);
        for lines in lines.chunks(batch) {
            compare(&spell_all(lines), &xs, &[MIN, -1, 3, MAX]);
        }
    }
    assert_all_fired(&["fold", "bounds", "ranges: proved", "ranges: addend"]);
}

/// The largest dividends of the ranges at which the way to divide by `divisor` changes.
fn limits(divisor: i32) -> BTreeSet<i32> {
    let divisor = i64::from(divisor).abs();
    let exact_up_to = |shift: i32| (1 << (32 + shift)) / (divisor - (1 << (32 + shift)) % divisor);
    let limits = [divisor, 2 * divisor, (1 << 32) / divisor, MAX.into()].into_iter();
    let limits =
        limits.chain((0..3).flat_map(|shift| [0, divisor].map(|it| exact_up_to(shift) + it)));
    let mut limits = with_neighbours(limits.filter_map(|limit| limit.try_into().ok()));
    limits.retain(|&limit| limit > 0);
    limits
}

#[test]
fn constant_operands_give_exact_results() {
    for constant in DIVISORS {
        for high in limits(constant) {
            for low in [0, -high, -high - 1] {
                let guarded = |work: &str| {
                    let work = work.replace('C', &constant.to_string());
                    let work = work.replace('M', &constant.wrapping_sub(1).to_string());
                    format!("j< x {low} @; j> x {high} @; {work}")
                };
                let multiples =
                    [low, high].map(|end| end.wrapping_div(constant).wrapping_mul(constant));
                let xs = with_neighbours([0, constant, low, high].into_iter().chain(multiples));
                // A remainder beside its quotient is done in another way.
                for works in [
                    &["% x C r", "* x C r", "& x C r", "& x M r"][..],
                    &["/ x C r", "% x C r"],
                    &["% x C t; j!= t 0 @; / x C r"],
                ] {
                    let lines: Vec<String> = works.iter().map(|work| guarded(work)).collect();
                    compare(&spell_all(&lines), &xs, &[0]);
                }
            }
        }
    }
    let by_powers =
        ["load powers y t; / x t r", "load powers y t; % x t r", "load powers y t; * x t r"];
    for guard in ["", "j< x 0 @; "] {
        let lines = by_powers.map(|line| format!("{guard}{line}"));
        compare(
            &spell_all(&lines),
            &with_neighbours([MAX, -(1 << 30), -2, 1, 1 << 30]),
            &[0, 1, 2, 29, 30],
        );
    }
    assert_all_fired(&[
        "table of powers",
        "divide",
        "signs",
        "multiply",
        "ranges: mask",
        "ranges: s",
        "ranges: need",
    ]);
}

#[test]
fn small_invariant_divisors_give_exact_results() {
    for largest in [1, 2, 3, 7, 1000, 32767, 32768, 1 << 29] {
        let ys = Vec::from_iter(with_neighbours([1, largest / 2, largest]));
        for high in with_neighbours([1 << 29, (1 << 30) / largest]) {
            for low in [-high, -high - 1] {
                // The divisor is `y` if that lies from 1 to `largest`, and else one of those.
                let line = format!(
                    "< y 1 t; = y _ u; copyif 1 t u; < u {largest} t; = {largest} _ v; copyif u t v;
                    j< x {low} @; j> x {high} @; / x v r"
                );
                let multiples = [low, high].map(|end| end / largest * largest);
                let xs = with_neighbours([0, low, high].into_iter().chain(multiples));
                compare_for(slow_divider(), &spell_all(&[line]), &xs, &ys);
            }
        }
    }
    assert_all_fired(&["reciprocal: small"]);
}

fn slow_divider() -> Weights {
    Weights::of_year(2021).unwrap()
}

#[test]
fn any_invariant_divisor_gives_exact_results() {
    let mut ys = with_neighbours(DIVISORS.into_iter().chain([1 << 16, 1 << 29, -(1 << 30)]));
    ys.remove(&0);
    for y in ys {
        let multiples = [MIN, MAX].map(|end| end.wrapping_div(y).wrapping_mul(y));
        let xs = with_neighbours([0, y, y.wrapping_neg(), MAX].into_iter().chain(multiples));
        for line in ["/ x y r", "% x y r", "j< x 0 @; / x y r", "j< y 1 @; / x y r"] {
            compare_for(slow_divider(), &spell_all(&[line.to_owned()]), &xs, &[y]);
        }
    }
    // The reciprocal of 0 is found too, before a loop that never uses it.
    let guarded = spell_all(&["j< x 1 @; / x y r".to_owned()]);
    compare_for(slow_divider(), &guarded, &BTreeSet::from([0]), &[0]);
    assert_all_fired(&["reciprocal: full", "reciprocal: remainder"]);
}

#[test]
fn remainders_of_sums_are_exact_however_far_out() {
    for divisor in [3, 1000, 1_000_000_007, (1 << 30) + 1, MAX, -7, MIN] {
        let ends = [0, divisor, divisor.wrapping_mul(2), divisor.wrapping_neg(), MAX];
        for line in
            ["% x C t; + t y t; % t C r", "% x y t; + t 1 t; % t y r", "% x y t; + t y t; % t y r"]
        {
            let quads = spell_all(&[line.replace('C', &divisor.to_string())]);
            let mut ys = with_neighbours(ends);
            ys.remove(&0);
            compare_for(slow_divider(), &quads, &with_neighbours(ends), &Vec::from_iter(ys));
        }
    }
    assert_all_fired(&["remainders: subtraction"]);
}

/// A loop that does `work` while `i` goes from `x` by `step`, and passes `test` against `x + y`.
fn stepping(work: &str, step: i32, test: &str) -> String {
    let quads = |line: &str| -> String {
        let quad = |quad: &str| Vec::from_iter(quad.split_whitespace()).join(", ");
        line.split(';').map(|it| format!("({})\n", quad(it))).collect()
    };
    let start = quads("= x _ i; + x y end; = x _ p; = n _ q");
    let end =
        quads(&format!("+ i {step} i; j{test} i end again; write p _ _; write q _ _; write i _ _"));
    format!("{start}again:\n{}{end}", quads(work))
}

#[test]
fn leaps_and_stepped_products_agree_with_the_loop() {
    let works = [
        "+ p i p; + q y q",
        "+ p q p; - q 3 q",
        "* p 2 p; / q 2 q",
        "* q 65536 q; / p 16 p",
        ">> p 1 p; >> q 31 q",
        "+ p q p; + q p q; + q y q",
        "* i y t; ^ p t p; + i 1 t; * t y t; ^ q t q",
        "+ i y t; * t i t; ^ p t p",
    ];
    for work in works {
        for (step, tests) in [(1, "< <= !="), (2, "< <="), (3, "<"), (-1, "> >= !="), (-7, ">")] {
            for test in tests.split(' ') {
                for distance in [0, 1, 2, 3, 8, 9, 31, 32, 33, 34, 65, 66, 4097, 4098] {
                    let y = distance * i32::signum(step);
                    // A limit at the very end of the ints, if the counter stops there too.
                    let end = if step > 0 { MAX - step + 1 } else { MIN - step - 1 };
                    let is_endless = test == "!=" && distance == 0;
                    let slack = if test.contains('=') || distance == 0 { step } else { 0 };
                    let xs = [0, -5, 77_777, end - y - slack, !end];
                    if !is_endless {
                        let weights = Weights::of_year(2025).unwrap();
                        compare_for(weights, &stepping(work, step, test), &xs.into(), &[y]);
                    }
                }
            }
        }
    }
    assert_all_fired(&["recurrences", "passes::products"]);
}

#[test]
fn remainders_of_counters_start_again_in_time() {
    for divisor in [3, 7, 1000, MAX] {
        let work = format!("% i {divisor} t; * p 3 p; + p t p; - i 1 t; % t {divisor} t; + q t q");
        let quads = format!(
            "(j<, x, 1, skip)\n(j>, x, {}, skip)\n{}skip:\n",
            MAX - 9,
            stepping(&work, 1, "<")
        );
        compare(&quads, &with_neighbours([0, divisor - 3, MAX - 9]), &[1, 9]);
    }
    assert_all_fired(&["remainders: counter"]);
}
