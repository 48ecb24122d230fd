//! Division, remainder and multiplication by constants, at the edges of their operands' ranges.

use c0opt::optimize;

use crate::{assert_same_behaviour, parse};

const CONSTANTS: [i32; 22] = [
    2,
    3,
    4,
    5,
    6,
    7,
    10,
    15,
    24,
    255,
    256,
    641,
    1000,
    65536,
    65537,
    1_000_000_007,
    1 << 30,
    i32::MAX,
    -3,
    -8,
    -1,
    i32::MIN,
];
const RANGES: [(i32, i32); 6] = [
    (i32::MIN, i32::MAX),
    (0, i32::MAX),
    (0, 65535),
    (-65536, 65536),
    (0, 1999),
    (-(1 << 24), 1 << 24),
];

#[test]
fn constant_operands_give_exact_results() {
    for constant in CONSTANTS {
        for (low, high) in RANGES {
            for operations in [&["/"][..], &["%"], &["/", "%", "*"]] {
                let uses: String = operations
                    .iter()
                    .map(|op| {
                        format!(
                            "({op}, x, {constant}, y)\n(write, y, _, _)\n(writechar, 32, _, _)\n"
                        )
                    })
                    .collect();
                let program = parse(&format!(
                    "function void main()\n(read, _, _, n)\ntop:\n(read, _, _, x)\n(j<, x, {low}, next)\n(j>, x, {high}, next)
                    {uses}next:\n(-, n, 1, n)\n(j>, n, 0, top)"
                ));
                let multiples =
                    [low, high].map(|end| end.wrapping_div(constant).wrapping_mul(constant));
                let edges =
                    [0, constant, constant.wrapping_neg(), low, high].into_iter().chain(multiples);
                let values: Vec<String> = edges
                    .flat_map(|edge| [-1, 0, 1].map(|step| edge.wrapping_add(step).to_string()))
                    .collect();
                for level in [1, 2] {
                    assert_same_behaviour(
                        &program,
                        &optimize(program.clone(), level),
                        &format!("{} {}", values.len(), values.join(" ")),
                    );
                }
            }
        }
    }
}
