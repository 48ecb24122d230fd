use c0artifacts::quads::{Operand, Program};
use c0core::artifact::Payload;

use crate::{parse, run};

#[track_caller]
fn flatten_and_run(text: &str, output: &str) -> Program {
    let nested = parse(text);
    assert_eq!(run(&nested, ""), output);
    let flat = c0artifacts::quads::flatten(nested);
    flat.validate().unwrap();
    let operands = || {
        flat.functions.iter().flat_map(|function| &function.quads).flat_map(|quad| quad.operands())
    };
    assert!(
        flat.functions.iter().all(|function| function.parent.is_none())
            && !operands().any(|each| matches!(each, Operand::Outer(..)))
    );
    assert_eq!(run(&flat, ""), output);
    flat
}

#[test]
fn a_closure_keeps_the_frame_that_made_it() {
    let text = "function void outer(int n, void before())
            (j==, n, 3, done)
            (+, n, 1, t1)
            (param, t1, _, _)
            (param, show, _, _)
            (call, outer, 2, _)
            (return, _, _, _)
        done:
            (call, show, 0, _)
        function void show() in outer
            (write, n, _, _)
            (call, before, 0, _)
        function void stop()
            (write, \".\", _, _)
        function void main()
            (param, 1, _, _)
            (param, stop, _, _)
            (call, outer, 2, _)";
    flatten_and_run(text, "321.");
}

#[test]
fn links_reach_scalars_and_arrays_at_any_depth() {
    let text = "function void first(double a[])
            (load, a, 1, x)
            var double x
            (write, x, _, _)
        function void main()
            var int count
            var double sum
            var double reals[2]
            var char letters[2]
            (=, 0, _, count)
            (=, 0.25, _, sum)
            (call, middle, 0, _)
            (write, count, _, _)
            (load, letters, 1, t1)
            (writechar, t1, _, _)
        function void bump() in main
            (+, count, 1, count)
        function void middle() in main
            (call, inner, 0, _)
        function void inner() in middle
            (call, bump, 0, _)
            (store, sum, count, reals)
            (store, 'z', count, letters)
            (copyif, 9, 0, count)
            (param, reals, _, _)
            (call, first, 1, _)";
    flatten_and_run(text, "0.2500001z");
}

#[test]
fn a_function_that_needs_no_environment_pays_for_none() {
    let text = "function void main()\n(call, alone, 0, _)\nfunction void alone() in main\n(write, 1, _, _)";
    assert!(flatten_and_run(text, "1").functions.iter().all(|function| function.locals.is_empty()));
}
