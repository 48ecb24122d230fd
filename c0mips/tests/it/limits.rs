//! Programs that outgrow an instruction's fields, or the registers.

use c0core::Source;

use crate::{agrees, agrees_everywhere, lines, parse, simulate};

#[test]
fn large_arrays_and_frames() {
    let arrays = ["near", "far", "further", "own", "own_far"];
    let stores = lines(arrays.iter().zip(1..), |(array, value)| {
        format!("(store, {value}, 9999, {array})\n(store, n, n, {array})")
    });
    let loads = lines(arrays, |array| {
        format!(
            "(load, {array}, 9999, t)\n(write, t, _, _)\n(address, {array}, 0, p)\n(param, p, _, _)\n(call, show, 1, _)"
        )
    });
    let parameters: String = (0..14).map(|index| format!(", int p{index}")).collect();
    let arguments = lines(0..14, |index| format!("(param, {index}, _, _)"));
    let text = format!(
        "global int near[10000]\nglobal int far[20000]\nglobal char further[100001]
        function void show(int list[])\n(peekbyte, list, 0, t)\n(write, t, _, _)
        function void work(int n{parameters})\nvar int own[10000]\nvar int own_far[30001]\nvar double reals[50000]\nvar double d
        (clear, _, _, own)\n(clear, _, _, own_far)\n{stores}(store, 2.5, 49999, reals)
        (j==, n, 0, last)\n(param, 0, _, _)\n{arguments}(call, work, 15, _)\nlast:
        {loads}(load, reals, 49999, d)\n(write, d, _, _)\n(write, p13, _, _)\n(load, own_far, 30000, t)\n(write, t, _, _)
        function void main()\n(param, 9000, _, _)\n{arguments}(call, work, 15, _)"
    );

    assert_eq!(agrees_everywhere(&text, ""), "10203040502.500000130".repeat(2));
}

#[test]
fn branches_reach_across_a_long_loop() {
    let body = "(+, sum, i, sum)\n(^, sum, 5, sum)\n".repeat(8_500);
    let text = format!(
        "function void main()\n(=, 0, _, i)\n(=, 0, _, sum)\ntop:\n(j==, i, 1, next)\n{body}
        next:\n(+, i, 1, i)\n(j<, i, 4, top)\n(write, sum, _, _)"
    );
    agrees_everywhere(&text, "");
}

#[test]
fn thousands_of_values_stay_live_across_thousands_of_blocks() {
    const COUNT: usize = 4500;
    let definitions = lines(0..COUNT, |index| format!("(+, n, {index}, v{index})"));
    let uses = lines(0..COUNT, |index| {
        format!("(j<, n, {index}, L{index})\n(+, sum, v{index}, sum)\nL{index}:")
    });
    let text = format!(
        "function void main()\n(read, _, _, n)\n(=, 0, _, sum)\n{definitions}{uses}(write, sum, _, _)"
    );
    assert_eq!(
        agrees(&text, &COUNT.to_string(), false),
        (COUNT * COUNT + COUNT * (COUNT - 1) / 2).to_string()
    );
}

#[test]
fn a_program_that_is_shared_among_threads_keeps_its_routines_and_origins() {
    let body = "(+, sum, 1, sum)\n".repeat(21_000);
    let text = format!(
        "global int sum\nfunction void other()\n{body}(write, 0.5, _, _)
        function void main()\n{body}{}(call, other, 0, _)\n(write, sum, _, _)",
        "(+, sum, 0, sum)\n".repeat(9)
    );
    let listing = c0mips::generate_listing(&parse(&text, 0), &Source::default());
    assert_eq!(simulate(&listing.text, "").output, b"0.50000042000");
    let call = listing.text.lines().position(|line| line == "\tjal rt_write_double").unwrap();
    assert_eq!(
        listing.origins[call].map(|origin| (origin.function.0, origin.quad)),
        Some((0, 21_000))
    );
}
