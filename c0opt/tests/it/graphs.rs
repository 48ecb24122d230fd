//! Random jumps, as a student's stage might write them: cycles with several ways in, code that
//! nothing reaches, tables. They go through both levels, and through the passes in random orders.

use c0opt::{PASSES, optimize, run_passes};
use fastrand::Rng;

use crate::{assert_same_behaviour, case_count, parse};

const VARIABLES: [&str; 5] = ["a", "b", "c", "d", "g"];
const OPERATIONS: [&str; 10] = ["+", "+", "-", "*", "&", "^", ">>", "<", "==", "<u"];
const JUMPS: [&str; 7] = ["j<", "j<=", "j>", "j>=", "j==", "j!=", "j<u"];
const CONSTANTS: [i32; 9] = [0, 1, 1, -1, 2, 3, 8, i32::MAX, i32::MIN];

fn operand(rng: &mut Rng) -> String {
    if rng.bool() {
        rng.choice(VARIABLES).unwrap().to_owned()
    } else {
        rng.choice(CONSTANTS).unwrap().to_string()
    }
}

fn statement(rng: &mut Rng, labels: u32) -> String {
    let (target, source, other) =
        (rng.choice(VARIABLES).unwrap(), rng.choice(VARIABLES).unwrap(), operand(rng));
    let [label, second] = [(); 2].map(|()| rng.u32(..labels));
    match rng.u32(..16) {
        0..=2 => format!("({}, {source}, {other}, {target})", rng.choice(OPERATIONS).unwrap()),
        3..=4 => format!("(+, {target}, {}, {target})", rng.i32(-2..3)),
        5 => format!("(=, {other}, _, {target})"),
        6 => {
            format!("({}, {source}, {}, {target})", rng.choice(["/", "%"]).unwrap(), rng.i32(2..9))
        }
        7 => format!("(&, {other}, 7, i)\n(load, array, i, {target})"),
        8 => format!("(&, {other}, 7, i)\n(store, {source}, i, array)"),
        9 => format!("(copyif, {other}, {source}, {target})"),
        10 => format!("(write, {source}, _, _)\n(writechar, 32, _, _)"),
        11 => format!(
            "(&, {source}, 1, i)\n(table, i, 2, _)\n(entry, _, _, L{label})\n(entry, _, _, L{second})"
        ),
        _ => format!("({}, {source}, {other}, L{label})", rng.choice(JUMPS).unwrap()),
    }
}

/// Every label uses up fuel, so that the program ends.
fn program(rng: &mut Rng) -> String {
    let mut text =
        "global int g\nglobal int array[8] = 3, 1, 4\nfunction void main()\n(read, _, _, fuel)\n"
            .to_owned();
    text += "(read, _, _, a)\n(read, _, _, b)\n(=, 0, _, c)\n(=, 5, _, d)\n";
    let labels = rng.u32(1..7);
    for label in 0..labels {
        text += &format!("L{label}:\n(-, fuel, 1, fuel)\n(j<, fuel, 0, end)\n");
        (0..rng.u32(1..7)).for_each(|_| text += &(statement(rng, labels) + "\n"));
    }
    text + "end:\n" + &VARIABLES.map(|name| format!("(write, {name}, _, _)\n")).concat()
}

#[test]
fn random_jumps_keep_their_meaning() {
    for seed in 0..case_count() {
        let mut rng = Rng::with_seed(seed);
        let program = parse(&program(&mut rng));
        let shuffled: Vec<_> = (0..20).map(|_| *rng.choice(PASSES).unwrap()).collect();
        let results = [
            optimize(program.clone(), 1),
            optimize(program.clone(), 2),
            run_passes(program.clone(), 2, &shuffled, None),
        ];
        for input in ["40 3 9", "25 -7 2147483647", "60 0 -1"] {
            results.iter().for_each(|result| assert_same_behaviour(&program, result, input));
        }
    }
}
