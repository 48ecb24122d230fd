//! What optimised code costs, in cycles for each turn of a loop or each call.

use crate::{agrees_everywhere, assembly, lines, simulate};

/// The cycles that each unit of the input adds.
#[track_caller]
fn cycles_per_unit(text: &str) -> f64 {
    agrees_everywhere(text, "7");
    let assembly = assembly(text, 2);
    (simulate(&assembly, "20").cycles - simulate(&assembly, "10").cycles) / 10.0
}

/// The cycles of `body` in a loop that counts `n` down. `before` and `after` stand around the loop.
#[track_caller]
fn cycles_in_loop(declarations: &str, before: &str, body: &str, after: &str) -> f64 {
    const COUNTING: f64 = 2.5;
    let text = format!(
        "{declarations}\nfunction void main()\n(read, _, _, n)\n(=, 1, _, s)\n{before}
        top:\n{body}\n(-, n, 1, n)\n(j>, n, 0, top)\n(write, s, _, _)\n{after}"
    );
    cycles_per_unit(&text) - COUNTING
}

fn cycles_of(body: &str) -> f64 {
    cycles_in_loop("", "", body, "")
}

#[test]
fn constants_are_made_outside_the_loop() {
    assert_eq!(cycles_of("(+, s, 1000000, s)\n(^, s, 7000000, s)"), 2.0);
}

#[test]
fn an_element_costs_one_addition_however_far_its_array_is() {
    let arrays = "global int near[100]\nglobal int middle[30000]\nglobal int far[40000]";
    let body =
        "(<<, n, 2, i)\n(address, near, 8, a)\n(+, a, i, p)\n(peek, p, 4, t)\n(poke, t, i, far)";
    assert_eq!(cycles_in_loop(arrays, "", body, ""), 1.0 + 3.0 + 3.0);
}

#[test]
fn one_division_gives_quotient_and_remainder() {
    assert_eq!(
        cycles_of("(/, n, 7, q)\n(*, q, q, q)\n(%, n, 7, r)\n(+, q, r, s)"),
        12.0 + 3.0 + 1.0
    );
}

#[test]
fn products_add_up_in_lo() {
    let body = "(*, s, n, a)\n(*, n, n, b)\n(-, a, b, c)\n(*, s, s, d)\n(+, c, d, e)\n(*, n, 7, f)\n(+, e, f, s)";
    assert_eq!(cycles_of(body), 4.0 * 3.0 + 1.0);
}

#[test]
fn both_arms_of_a_choice_run_without_a_jump() {
    let body = "(&, n, 1, t)\n(j==, t, 0, even)\n(+, s, 3, s)\n(j, _, _, done)\neven:\n(^, s, n, s)\ndone:";
    assert_eq!(cycles_of(body), 1.0 + 1.5 + 1.0);
}

#[test]
fn values_that_a_loop_does_not_use_make_room_for_those_that_it_does() {
    let before = lines(0..60, |index| format!("(+, n, {index}, v{index})"));
    let body = lines(0..25, |index| format!("(+, v{index}, s, v{index})"));
    let after = lines(0..60, |index| format!("(write, v{index}, _, _)"));
    assert_eq!(cycles_in_loop("", &before, &body, &after), 25.0);
}

#[test]
fn a_call_saves_nothing_and_a_global_stays_in_a_register() {
    let callee = "global int total\nfunction void add(int x)\n(+, total, x, total)";
    let body = "(param, n, _, _)\n(call, add, 1, _)\n(+, s, n, s)";
    assert_eq!(cycles_in_loop(callee, "", body, "(write, total, _, _)"), 1.5 + 1.0 + 1.5 + 1.0);
}

#[test]
fn a_call_before_a_return_is_a_jump() {
    let text = "function int even(int n)\n(j==, n, 0, yes)\n(-, n, 1, m)\n(param, m, _, _)\n(call, odd, 1, r)\n(return, r, _, _)\nyes:\n(return, 1, _, _)
        function int odd(int n)\n(j==, n, 0, no)\n(-, n, 1, m)\n(param, m, _, _)\n(call, even, 1, r)\n(return, r, _, _)\nno:\n(return, 0, _, _)
        function void main()\n(read, _, _, n)\n(param, n, _, _)\n(call, even, 1, r)\n(write, r, _, _)";
    assert_eq!(cycles_per_unit(text), 1.5 + 1.0 + 1.5);
}

#[test]
fn recursion_saves_only_the_return_address() {
    let text = "function int sum(int n, int k)\n(j==, n, 0, base)\n(-, n, 1, m)\n(param, m, _, _)\n(param, k, _, _)\n(call, sum, 2, r)
        (+, r, n, r)\n(+, r, k, r)\n(return, r, _, _)\nbase:\n(return, 0, _, _)
        function void main()\n(read, _, _, n)\n(param, n, _, _)\n(param, 5, _, _)\n(call, sum, 2, r)\n(write, r, _, _)";
    let (jumps, frame, arithmetic) = (3.0 * 1.5, 2.0 * (1.0 + 2.0), 4.0);
    assert_eq!(cycles_per_unit(text), jumps + frame + arithmetic);
}

#[test]
fn a_run_of_system_calls_sets_its_number_once() {
    assert_eq!(
        cycles_of("(writechar, 65, _, _)\n(writechar, 65, _, _)\n(writechar, 66, _, _)"),
        3.0 + 3.0
    );
}

#[test]
fn a_table_jumps_straight_into_its_cases() {
    let body = "(&, n, 1, i)\n(table, i, 2, _)\n(entry, _, _, zero)\n(entry, _, _, one)
        zero:\n(=, -70000, _, s)\n(j, _, _, done)\none:\n(=, -5, _, s)\n(*, s, n, s)\ndone:";
    let (dispatch, zero, one) = (1.0 + 3.5, 2.0, 3.0);
    assert_eq!(cycles_of(body), dispatch + (zero + one) / 2.0);
}

#[test]
fn rounding_a_positive_quotient_costs_a_branch() {
    let body = "(mulhi, n, 1431655766, high)\n(>>>, n, 31, sign)\n(+, high, sign, q)\n(+, s, q, s)";
    assert_eq!(cycles_of(body), 4.0 + 1.5 + 1.0);
}

#[test]
fn a_call_through_an_address_destroys_only_what_its_callees_do() {
    let callee = "global int total\nfunction void add(int x)\n(+, total, x, total)";
    let body = "(param, n, _, _)\n(call, f, 1, _)\n(+, s, n, s)";
    let cycles = cycles_in_loop(callee, "(address, add, 0, f)", body, "(write, total, _, _)");
    assert_eq!(cycles, 1.5 + 1.0 + 1.5 + 1.0);
}

#[test]
fn a_copied_block_reads_the_constant_of_its_own_path() {
    let body = "(&, n, 1, t)\n(j==, t, 0, even)\n(=, 3, _, k)\n(j, _, _, done)\neven:\n(=, 5, _, k)\ndone:\n(+, s, k, s)";
    assert_eq!(cycles_of(body), 1.0 + 1.5 + 1.0);
}
