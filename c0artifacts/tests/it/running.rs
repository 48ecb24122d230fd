use c0artifacts::quads::interpret::Options;

use crate::{parse, run, run_with};

fn run_main(body: &str, input: &str) -> String {
    run(
        &parse(&format!(
            "global int a[3] = 5, 6\nglobal char s[2]\nfunction void main()\n#9|\n{body}"
        )),
        input,
    )
}

#[test]
fn recursion_keeps_each_frames_locals() {
    let text = "function int factorial(int n)
            (j<=, n, 1, base)
            (-, n, 1, t1)
            (param, t1, _, _)
            (call, factorial, 1, t2)
            (*, n, t2, t3)
            (return, t3, _, _)
        base:
            (return, 1, _, _)
        function void main()
            (read, _, _, n)
            (param, n, _, _)
            (call, factorial, 1, t1)
            (write, t1, _, _)";
    assert_eq!(run(&parse(text), "13"), "1932053504");
}

#[test]
fn arrays_and_addresses_share_memory() {
    assert_eq!(
        run_main(
            "(address, a, 8, p)\n(poke, 7, 0, p)\n(load, a, 2, x)\n(peek, p, -4, y)\n(write, x, _, _)\n(write, y, _, _)",
            ""
        ),
        "76"
    );
    assert_eq!(run_main("(store, 321, 1, s)\n(peekbyte, s, 1, c)\n(writechar, c, _, _)", ""), "A");
    assert_eq!(run_main("(clear, _, _, a)\n(load, a, 0, x)\n(write, x, _, _)", ""), "0");
}

#[test]
fn tables_and_conditional_copies_select() {
    let table = "(read, _, _, i)\n(table, i, 2, _)\n(entry, _, _, zero)\n(entry, _, _, one)\nzero:\n(write, 0, _, _)\none:\n(exit, 4, _, _)";
    assert_eq!(
        (run_main(table, "0"), run_main(table, "1")),
        ("0[status 4]".into(), "[status 4]".into())
    );
    assert_eq!(
        run_main(
            "(=, 1, _, x)\n(copyif, 2, 0, x)\n(write, x, _, _)\n(copyunless, 3, 0, x)\n(write, x, _, _)",
            ""
        ),
        "13"
    );
}

#[test]
fn each_fault_names_its_line() {
    let cases = [
        ("(write, 1, _, _)\n(/, 1, 0, x)", "1[line 9: division by 0]"),
        ("(load, a, 3, x)", "[line 9: index 3 is out of range: the length is 3]"),
        ("(store, 1, -1, s)", "[line 9: index -1 is out of range: the length is 2]"),
        ("(bound, 2, 2, _)", "[line 9: index 2 is out of range: the length is 2]"),
        (
            "(readchar, _, _, c)",
            "[line 9: the program reads a character, but its input has run out]",
        ),
        ("(convert, 3e9, _, x)", "[line 9: 3000000000.000000 is outside the range of an int]"),
        ("var int x\n(=, x, _, t1)\n(+, t1, 1, x)", "[line 9: `x` is read before it has a value]"),
        (
            "(peek, 0, 4, x)",
            "[line 9: the address 0x00000004 is outside the program, or misaligned]",
        ),
        ("(call, main, 0, _)", "[line 9: stack overflow: calls are nested too deeply]"),
    ];
    for (body, ending) in cases {
        assert_eq!(run_main(body, ""), ending);
    }
}

#[test]
fn a_call_through_a_parameter_must_fit() {
    let text = "function void takes_int(int n)
        function void apply(void g())
            (param, 1.5f, _, _)
            (call, g, 1, _)
        function void main()
            (param, takes_int, _, _)
            (call, apply, 1, _)";
    assert_eq!(
        run(&parse(text), ""),
        "[line 0: this call does not fit `takes_int`, the function that it reaches]"
    );
}

#[test]
fn limits_stop_a_runaway() {
    let program = parse("function void main()\nagain:\n(write, 7, _, _)\n(j, _, _, again)");
    assert_eq!(
        run_with(&program, "", Options { max_steps: 4, ..Options::default() }),
        "77[line 0: the program is still running after 4 steps]"
    );
    assert_eq!(
        run_with(&program, "", Options { max_output_bytes: 3, ..Options::default() }),
        "777[line 0: the program writes more than 3 bytes]"
    );
}

#[test]
fn an_unset_element_is_0_unless_forbidden() {
    let program = parse(
        "function void main()\nvar int a[2]\n(store, 1, 0, a)\n(load, a, 1, x)\n(write, x, _, _)",
    );
    assert_eq!(run(&program, ""), "0");
    let strict = Options { forbid_unset_elements: true, ..Options::default() };
    assert_eq!(
        run_with(&program, "", strict),
        "[line 0: an array's element is read before it has a value]"
    );
}

#[test]
fn large_frames_count_against_the_step_limit() {
    let program = parse(
        "function void f()\nvar int a[1000000]\nfunction void main()\n(call, f, 0, _)\n(write, 1, _, _)",
    );
    let ending = run_with(&program, "", Options { max_steps: 100, ..Options::default() });
    assert_eq!(ending, "[line 0: the program is still running after 100 steps]");
}
