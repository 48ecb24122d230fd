//! Every operation, on the values where instructions and simulators differ.

use crate::{agrees_everywhere, lines};

const INTEGERS: [i32; 10] = [0, 1, -1, 32767, 32768, -32768, -32769, 65536, i32::MAX, i32::MIN];
const COMPARISONS: [&str; 6] = ["<", "<=", ">", ">=", "==", "!="];

/// Applies each operation to each pair, as variables and with either side a constant.
fn on_all_pairs(ty: &str, values: &[String], result: &str, ops: &[&str]) {
    let mut text = format!("function void main()\nvar {ty} x\nvar {ty} y\nvar {result} r\n");
    for (a, b) in values.iter().flat_map(|a| values.iter().map(move |b| (a.as_str(), b.as_str()))) {
        text += &format!("(=, {a}, _, x)\n(=, {b}, _, y)\n");
        for op in ops.iter().filter(|&&op| b != "0" || !["/", "%"].contains(&op)) {
            for (left, right) in [("x", "y"), ("x", b), (a, "y")] {
                let label = format!("L{}", text.len());
                text += &match op.starts_with('j') {
                    true => format!(
                        "(=, 1, _, r)\n({op}, {left}, {right}, {label})\n(=, 0, _, r)\n{label}:\n"
                    ),
                    false => format!("({op}, {left}, {right}, r)\n"),
                };
                text += "(write, r, _, _)\n(writechar, 32, _, _)\n";
            }
        }
    }
    agrees_everywhere(&text, "");
}

#[test]
fn integer_arithmetic() {
    let ops = ["+", "-", "*", "/", "%", "mulhi", "mulhiu", "<<", ">>", ">>>", "&", "|", "^"];
    on_all_pairs("int", &INTEGERS.map(|value| value.to_string()), "int", &ops);
}

#[test]
fn integer_comparisons() {
    let jumps = ["<u", "j<", "j<=", "j>", "j>=", "j==", "j!=", "j<u", "j>=u"];
    on_all_pairs(
        "int",
        &INTEGERS.map(|value| value.to_string()),
        "int",
        &[&COMPARISONS[..], &jumps].concat(),
    );
}

#[test]
fn floating_arithmetic_and_comparisons() {
    for (ty, suffix) in [("float", "f"), ("double", "")] {
        let values =
            ["0.0", "-0.0", "1.5", "-3.25", "+inf", "+nan"].map(|value| format!("{value}{suffix}"));
        on_all_pairs(ty, &values, ty, &["+", "-", "*", "/"]);
        on_all_pairs(
            ty,
            &values,
            "int",
            &[COMPARISONS, ["j<", "j<=", "j>", "j>=", "j==", "j!="]].concat(),
        );
    }
}

#[test]
fn conversions_truncate_and_round() {
    let text = "function void main()\nvar float f\nvar double d
        (convert, 16777217, _, f)\n(write, f, _, _)\n(convert, 16777217, _, d)\n(write, d, _, _)
        (convert, -2.75, _, i)\n(write, i, _, _)\n(convert, 2.75f, _, i)\n(write, i, _, _)
        (convert, 0.1, _, f)\n(convert, f, _, d)\n(*, d, 1e9, d)\n(neg, d, _, d)\n(write, d, _, _)
        (tochar, -1, _, i)\n(neg, i, _, i)\n(write, i, _, _)";
    assert_eq!(
        agrees_everywhere(text, ""),
        "16777216.00000016777217.000000-22-100000001.490116-255"
    );
}

#[test]
fn doubles_print_as_in_c() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut values =
        vec![0.0, -0.0, 0.0078125, 0.0234375, 0.9999995, 0.9999996, 999_999.999_999_9, 5e-7];
    values.extend([5e-324, 1e22, 2_f64.powi(52) - 0.5, 2_f64.powi(52), 2_f64.powi(31), f64::MAX]);
    for _ in 0..150 {
        let near_tie = (f64::from(random.u32(..3_000_000)) + 0.5) / 1e6;
        values.extend([near_tie, near_tie.next_up(), -near_tie.next_down()]);
        values.push(random.f64() * 2_f64.powi(random.i32(-25..70)));
    }
    let writes = lines(&values, |value| format!("(write, {value:e}, _, _)\n(writechar, 10, _, _)"));
    let output = agrees_everywhere(&format!("function void main()\n{writes}"), "");
    assert_eq!(output, lines(values, |value| format!("{value:.6}")));
}

#[test]
fn characters_and_numbers_mix_in_the_input() {
    let (character, number) =
        ("(readchar, _, _, c)\n(writechar, c, _, _)\n", "(read, _, _, n)\n(write, n, _, _)\n");
    let text = format!(
        "function void main()\nvar float f\nvar double d\n{character}{number}{character}{character}{character}{number}
        (read, _, _, f)\n(write, f, _, _)\n{character}(read, _, _, d)\n(write, d, _, _)"
    );
    assert_eq!(
        agrees_everywhere(&text, "a\n12\n\n \tb c \r\n7\r\n-5\n1.5\nz\n0.25"),
        "a12bc7-51.500000z0.250000"
    );
}

#[test]
fn main_may_recurse_and_stop_with_a_status() {
    let text = "global int depth\nfunction void main()
        (+, depth, 1, depth)\n(=, depth, _, mine)\n(j>, depth, 2, back)\n(call, main, 0, _)
        back:\n(write, mine, _, _)\n(j!=, mine, 1, done)\n(exit, 3, _, _)\n(/, 1, 0, mine)\ndone:";
    assert_eq!(agrees_everywhere(text, ""), "321");
}

#[test]
fn running_off_the_end_gives_zero() {
    let text = "function double real()\nfunction int whole()\nfunction void main()\nvar double d
        (call, real, 0, d)\n(write, d, _, _)\n(call, whole, 0, i)\n(write, i, _, _)";
    assert_eq!(agrees_everywhere(text, ""), "0.0000000");
}
