//! What programs mean at the points where compilers most often differ.

use crate::support::Scratch;

#[track_caller]
fn prints(flags: &str, program: &str, output: &str) {
    let scratch = Scratch::new();
    scratch.write("program", program);
    for route in ["-O0 --via ir", "-O0", "-O1", "-O2"] {
        let ran = scratch.run(&format!("c0 run program --lang {flags} {route}"));
        assert_eq!(
            ran.stdout.split_whitespace().collect::<Vec<_>>().join(" "),
            output,
            "{route}: {}",
            ran.stderr
        );
    }
}

#[test]
fn operands_are_read_before_later_ones_change_them() {
    let program = "int g; int a[3];
        int bump(void) { g = g + 1; return g; }
        int pair(int x, int y) { return 10 * x + y; }
        void main(void) {
            int i;
            output(g + bump());
            output(pair(g, bump()));
            g = 0; a[g] = bump(); output(a[0]);
            output(i + (i = 5) + i);
            output(pair(i = 1, i = 2));
            a[i] = i = 7; output(a[2]);
        }";
    prints("c1", program, "1 12 1 10 12 7");
}

#[test]
fn a_nested_function_may_change_an_operand() {
    prints(
        "ql",
        "int f(int n;) { int twice() { n = 2 * n; return n }; return n + twice() + n }; print f(1,)",
        "5",
    );
}

#[test]
fn comparisons_with_a_nan_are_false() {
    let program = "void main(void) {
            double nan; nan = nan / nan;
            if (nan < 1) output(1); else output(0);
            if (nan >= 1) output(1); else output(0);
            output(nan != nan); output((nan <= nan) || (nan == nan));
            if (nan) outputDouble(nan);
        }";
    prints("c1", program, "0 0 1 0 nan");
}

#[test]
fn locals_start_at_0_on_every_entry_even_in_their_own_initialiser() {
    let program = "int g = 2; int h = g * g;
        int main(int unused) { int i = unused; while (i < 2) { int x = x + h; int y; print(x, y); y = 9; i = i + 1; } }";
    prints("c0-base --with block-scopes", program, "4 0 4 0");
}

#[test]
fn cases_fall_through_and_continue_reaches_the_step() {
    let program = "void main() { int i;
            for (i = 0; i < 4; i = i + 1) { switch (i) { case 0: print(0); case 1: break; default: continue; case 3: print(3); } print(9); }
        }";
    prints("c0-base --with for,switch", program, "0 9 9 3 9");
}

#[test]
fn conversions_to_char_go_through_int() {
    prints(
        "c0-base --with char,double",
        "void main() { double d = 321.9; char c = d; print(c, (char)-191, (int)-d); }",
        "A A -321",
    );
}

#[test]
fn a_negative_subscript_stops_c1_before_the_right_side_runs() {
    let program = "int a[2]; int noisy(void) { output(1); return 1; } void main(void) { a[0 - 1] = noisy(); }";
    prints("c1", program, "negative index exception");
    assert_eq!(Scratch::new().write("a.c1", program).run("c0 run a.c1").status, 3);
}
