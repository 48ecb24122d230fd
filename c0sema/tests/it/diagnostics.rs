//! What the analysis says of wrong programs: every independent error, and nothing else.

use c0core::diagnostic::{Color, render};
use c0core::{Diagnostic, Source};

use crate::analyze;

/// Checks all the diagnostics. Each is its code, with `W` for `E` in a warning, then the text under
/// its caret, then the judge's letter in brackets if it has one.
#[track_caller]
fn check(dialect: &str, text: &str, expected: &[&str]) {
    let describe = |diagnostic: &Diagnostic| {
        let severity = if diagnostic.is_error() { 'E' } else { 'W' };
        let letter = diagnostic.course.map(|mark| format!(" [{}]", mark.letter));
        let (number, under_caret) = (&diagnostic.code.0[1..], &text[diagnostic.span().range()]);
        format!("{severity}{number} {under_caret}{}", letter.unwrap_or_default())
    };
    assert_eq!(analyze(dialect, text).1.iter().map(describe).collect::<Vec<_>>(), expected);
}

#[track_caller]
fn check_advice(dialect: &str, text: &str, advice: &str) {
    let shown = render(&analyze(dialect, text).1, &Source::new("test", text), Color::Plain);
    assert!(shown.contains(advice), "{shown}");
}

#[test]
fn a_scope_declares_each_name_once() {
    check("c0-ext", "void f(int a) { int a; } void main() { int f; }", &["E0301 a [b]"]);
    check("c0-ext", "int a, A; void main() {}", &[]);
    check("c0-2020", "int a, A; void main() {}", &["E0301 A [b]"]);
    check("c1", "int input; void main() {}", &["E0301 input [b]"]);
}

#[test]
fn a_wrong_declaration_silences_the_uses_of_its_name() {
    check("c0-2020", "int f; void f() {} void main() { f(); f = 1; }", &["E0301 f [b]"]);
    check("c0-base", "void main() { void a; a = a + 1; }", &["E0303 a"]);
    check("c1", "void f(void a[]) {} int v[1]; void main() { f(v); }", &["E0303 a"]);
    check("c1", "int v[0]; void main() { v[0] = 1; }", &["E0304 v"]);
    check("c0-base", "const int k; void main() { print(k); }", &["E0306 k"]);
}

#[test]
fn independent_errors_are_all_found() {
    let source = "void main() {\nif (a <\nb)\nc[\nd] =\nf(\ng); }";
    let expected = ["a", "b", "c", "d", "f", "g"].map(|name| format!("E0302 {name} [c]"));
    check("c0-2020", source, &expected.each_ref().map(String::as_str));
    check("c0-2020", "void main() { x = y; }", &["E0302 x [c]", "E0302 y"]);
}

#[test]
fn an_unknown_value_fits_anywhere() {
    check("c0-2020", "void f(char c) {} void main() { f(x); }", &["E0302 x [c]"]);
    check("c0-2020", "char f() { return (x + 1); } void main() {}", &["E0302 x [c]"]);
    check("c1", "int v[1]; void main() { f(v, main()); }", &["E0302 f [c]"]);
}

#[test]
fn what_the_parser_reported_is_not_reported_again() {
    check("c0-2020", "int f() { return (); } void main() { return (); }", &[]);
    check("c0-2020", "void f(int a) {} void main() { f(1 + ); }", &[]);
    check("c0-2020", "const int k = 'a'; void main() { int m[1][1] = {1}; printf(k); }", &[]);
    check("c0-ext", "void start() {}", &[]);
}

#[test]
fn undeclared_names_get_advice() {
    check_advice("c0-ext", "int total; void main() { totl = 1; }", "did you mean `total`?");
    check_advice("c0-ext", "int total; void main() { Total = 1; }", "--with caseless");
    check_advice("c1", "void main() { outptu(1); }", "did you mean `output`?");
    check_advice("c0-base", "void main() { printf(1); }", "--lang c0-ext");
    check_advice("c0-base", "void main() { g(); } void g() {}", "after its use");
    check_advice("c1", "void main() { { int a; } a; }", "a scope that has ended");
    check_advice("c0-base", "void f() {} void main() { int f; f(); }", "hides a function");
}

#[test]
fn mixing_warns_unless_the_dialect_is_strict() {
    let source = "int v[200]; int f(int n) {\nreturn ('r'); }
        void main() { char c; c = 1; f('e'); v['i'] = 1; if ('f' < 'g') ;
        switch (c) { case 2: ; default: ; } }";
    let places = ["'r'", "1", "'e'", "'i'", "'f'", "2"];
    let warnings = places.map(|place| format!("W0319 {place}"));
    check("c0-ext", source, &warnings.each_ref().map(String::as_str));
    let errors = [
        "E0319 'r' [h]",
        "E0319 1",
        "E0319 'e' [e]",
        "E0319 'i' [i]",
        "E0319 'f' [f]",
        "E0319 2 [o]",
    ];
    check("c0-ext+strict", source, &errors);
    check("c0-2020", source, &errors);
    check_advice("c0-ext+strict", source, "--without strict");
    check("c1", "int f(char c) { if (c < 'a') c = 1; return c; } void main() { f(1); }", &[]);
}

#[test]
fn the_judge_gets_the_line_of_the_call() {
    let (_, found) = analyze("c0-2020", "void f(int a, int b) {} void main() {\nf(\n'a',\n'b'); }");
    let marks: Vec<_> = found.iter().map(|one| one.course.map(|mark| mark.line)).collect();
    assert_eq!(marks, [Some(2), None]);
}

#[test]
fn returns_match_their_function() {
    let source = "int f() { return; }\nint g() {}\nvoid main() { return (1); }";
    check("c0-ext", source, &["W0321 return;", "W0322 }", "E0320 return (1); [g]"]);
    check("c0-2019", source, &["E0321 return; [h]", "E0322 } [h]", "E0320 return (1); [g]"]);
    check("c0-base", source, &["E0321 return; [h]", "W0322 }", "E0320 return (1); [g]"]);
    check("c0-2019", "int f() { if (1) return (1); } void main() {}", &["W0322 }"]);
}

#[test]
fn running_off_the_end_follows_the_control_flow() {
    let bodies = [
        ("if (n) return 1; else return 2;", false),
        ("if (n) return 1;", true),
        ("{ return 1; } n = 2;", false),
        ("while (n) return 1;", true),
        ("while (1) if (n) return 1;", false),
        ("for (;;) if (n) return 1; else break;", true),
        ("for (;;) { while (n) break; switch (n) { case 1: break; } if (n) return 1; }", false),
        ("do return 1; while (n);", false),
        ("do { switch (n) { case 1: continue; } return 1; } while (n);", true),
        ("switch (n) { case 1: ; default: return 1; }", false),
        ("switch (n) { case 1: break; default: return 1; }", true),
        ("switch (n) { default: return 1; case 1: ; }", true),
        ("switch (n) { case 1: return 1; }", true),
    ];
    for (body, warns) in bodies {
        let (_, found) = analyze("c0-base+do+for+switch", &format!("int main(int n) {{ {body} }}"));
        assert_eq!(found.len(), usize::from(warns), "{body}");
    }
    let source = "int f() { switch (1) { case 1: ; default: return (1); } } void main() {}";
    check("c0-ext", source, &["W0322 }"]);
}

#[test]
fn literal_subscripts_are_checked_in_each_dimension() {
    let source = "int v[2]; void main() { v[1] = v[2] + v[-1] + v[1 + 1]; }";
    check("c0-ext+strict", source, &["E0314 2", "E0314 -1"]);
    check("c0-2020", source, &["W0314 2", "W0314 -1"]);
    check("ql", "int m[2, 5]; print m[1, 4] + m[4, 1]", &["W0314 4"]);
}

#[test]
fn names_are_used_as_what_they_are() {
    let source = "int v[2]; int a; void main() { v; main; a[0]; a(); v = 1; 1 + main(); }";
    let expected = ["E0310 v", "E0310 main", "E0312 a[0]", "E0316 a()", "E0315 v", "E0311 main()"];
    check("c1", source, &expected);
    check("c0-base", "void main(const int k) { k = 1;\nscan(k); }", &["E0315 k [j]"; 2]);
    check("ql", "int m[2, 2]; print m[0]", &["E0313 m[0]"]);
}

#[test]
fn arguments_fit_their_parameters() {
    check("c0-2020", "void f(int a) {} void main() { f('a', 2); }", &["E0317 f('a', 2) [d]"]);
    let source = "void f(int a[]) {} int v[2]; char s[2]; void main() { f(v[0]); f(s); f((v)); }";
    check("c1", source, &["E0318 v[0]", "E0318 s", "E0318 (v)"]);
    let head = "int v[2]; float g() { return 1 }; void f(int a[]; int h();) { print 1 };";
    check("ql", &format!("{head} f(v, g(),)"), &["E0318 v", "E0318 g()"]);
    check("ql", &format!("{head} f(v[], g,)"), &["E0318 g"]);
}

#[test]
fn initialisers_have_the_exact_shape_and_type() {
    let source = "int m[2][2] = {{1}, {2, 'c'}};\nchar c = 1; void main() {}";
    check("c0-2020", source, &["E0307 {1} [n]", "E0308 'c' [o]", "E0308 1 [o]"]);
    check("c0-base+char", "char c = 1; void main() {}", &[]);
}

#[test]
fn memory_is_limited_for_an_array_the_globals_and_a_function() {
    check("c1", "double v[33554432]; void main() { char s[268435456]; }", &[]);
    check("c1", "double v[33554433]; int a; void main() {}", &["E0305 v"]);
    check("c1", "double v[33554432]; int a; int b; void main() {}", &["E0305 a"]);
    check("c1", "void main() { { int v[40000000]; } { int w[40000000]; } }", &["E0305 w"]);
    check("ql", "int m[65536, 65536, 65536, 65536]; print 1", &["E0305 m"]);
}

#[test]
fn main_is_where_its_dialect_wants_it() {
    check("c0-base", "int main(int a) { return a; } void late() {}", &[]);
    check("c0-base", "int main;", &["E0309 main"]);
    check("c1", "void main(int a) {} int late;", &["E0309 a", "E0309 late"]);
    check_advice("c1", "void mian() {}", "did you mean `main`?");
    check("ql", "int main; print main", &[]);
}

#[test]
fn switches_and_jumps_are_checked() {
    let source = "void main() { switch (.5) { case 'a': ; case 97: ; default: ; default: ; } }";
    check("c0-base+switch+char+double", source, &["E0324 .5", "E0323 97", "E0323 default"]);
    let source = "void main() { break; switch (1) { case 1: continue; } }";
    check("c0-base+for+switch", source, &["E0325 break;", "E0325 continue;"]);
    let source = "void main() { switch (1) { case 1: while (1) break; } }";
    check("c0-base+do+switch", source, &[]);
    check_advice("c0-base+switch", source, "--with switch,break");
}
