//! Every arithmetic rewrite, at the edges of its own conditions, against the interpreter. Each test
//! also fails if a rewrite of the modules that it is about never fires.

use std::collections::BTreeSet;

use c0core::census;
use c0opt::optimize;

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
    let program = parse(&format!(
        "global int a[4]\nfunction void main()\ntemp double f\ntemp double g
        (read, _, _, y)\n(read, _, _, n)\ntop:\n(read, _, _, x)\n{quads}(-, n, 1, n)\n(j>, n, 0, top)"
    ));
    let listed: String = xs.iter().map(|x| format!(" {x}")).collect();
    for result in [1, 2].map(|level| optimize(program.clone(), level)) {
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
    assert_all_fired(&["divide", "signs", "multiply", "ranges: mask", "ranges: s", "ranges: need"]);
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
                compare(&spell_all(&[line]), &xs, &ys);
            }
        }
    }
    assert_all_fired(&["reciprocal"]);
}
