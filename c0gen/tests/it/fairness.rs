//! The checker of fairness, on both sides of each of its rules, and the generator under it.

use std::collections::BTreeSet;

use c0core::{Dialect, Lang};
use c0gen::fairness::OpenPoint::{self, *};
use c0gen::fairness::check;
use c0gen::{Rigor, reference};

/// Each unfair program depends on `point` alone, and each fair one on nothing.
#[track_caller]
fn assert_divides(dialect: &str, point: OpenPoint, unfair: &[String], fair: &[String]) {
    let dialect: Dialect = dialect.parse().unwrap();
    for (programs, expected) in [(unfair, vec![point]), (fair, vec![])] {
        for text in programs {
            reference::compile(text, dialect).expect(text);
            let found: Vec<_> = check(text, dialect, b"1 2 3").into_keys().collect();
            assert_eq!(found, expected, "{text}");
        }
    }
}

fn c1(body: &str) -> String {
    format!(
        "int g; int v[3];
        int bump(void) {{ g = g + 1; return g; }}
        int peek(void) {{ return g; }}
        int say(void) {{ output(1); return 1; }}
        int poke(int a[]) {{ a[0] = 1; return 1; }}
        int sum(int a, int b) {{ return a + b; }}
        int half(int a) {{ if (a) return 1; }}
        int main(void) {{ int x; int w[2]; {body} }}"
    )
}

fn basic(body: &str) -> String {
    format!("int g; const int zero = 1 - 1; void main() {{ {body} }}")
}

#[test]
fn a_local_must_be_set_on_the_path_that_is_taken() {
    let unfair = [
        "output(x);",
        "if (g) x = 1; output(x);",
        "w[0] = 1; output(w[1]);",
        "while (g < 2) { int y; if (g) output(y); y = 1; g = g + 1; }",
    ];
    let fair = [
        "output(g + v[2]);",
        "if (input()) x = 1; output(x);",
        "poke(w); output(w[0]);",
        "if (g && x) output(1);",
    ];
    assert_divides("c1", UnsetLocal, &unfair.map(c1), &fair.map(c1));
    assert_divides(
        "c0-base+for+switch",
        UnsetLocal,
        &[
            basic("int x = x + 1;"),
            basic("int x; switch (1) { case 1: break; case 2: x = 1; } print(x);"),
            basic("int x; for (g = 0; g < 2; g = g + 1) { continue; x = 1; } print(x);"),
            "void main(int n) { print(n); }".to_owned(),
        ],
        &[
            basic("int x = g, y = x; print(y);"),
            basic("int x; scan(x); print(x);"),
            basic("int x; switch (1) { case 1: ; case 2: x = 1; } print(x);"),
        ],
    );
}

#[test]
fn the_locals_of_ql_are_no_exception() {
    let ql = |body| format!("int g; int f() {{ int x; int a[2]; {body}; return g }}; print f()");
    let unfair = ["print x", "print a[1]", "void p() { print x }; p()"];
    let fair = ["void p() { x = 1 }; void run(void q();) { q() }; run(p(),); print x"];
    assert_divides("ql", UnsetLocal, &unfair.map(ql), &fair.map(ql));
}

#[test]
fn operands_must_not_disturb_each_other() {
    let unfair = [
        "x = g + bump();",
        "x = bump() < peek();",
        "x = (g + 1) * (2 + bump());",
        "x = g + (g = g + 1);",
        "x = say() + say();",
        "x = input() - input();",
        "x = v[0] + poke(v);",
        "v[g] = bump();",
        "x = 0; v[x] = x = 1;",
        "v[0 - 1] = say();",
        "x = say() + v[0 - 1];",
        "v[0 - 1] = 1 / g;",
    ];
    let fair = [
        "x = 1; x = x + bump();",
        "g = bump();",
        "x = g = 2;",
        "x = peek() + peek() * g;",
        "x = v[1] + poke(v);",
        "x = say() + input();",
        "x = bump() && bump();",
        "x = sum(g, bump());",
        "x = v[bump()];",
        "x = v[0 - 1] + v[0 - 2];",
    ];
    assert_divides("c1", Order, &unfair.map(c1), &fair.map(c1));
    let ql = |body| format!("int g; int m[2, 2]; int f() {{ g = 1; return 0 }}; {body}");
    assert_divides("ql", Order, &[ql("print m[g, f()]")], &[ql("print m[1, f()]")]);
}

#[test]
fn only_the_first_item_of_a_print_may_print() {
    let print =
        |items| format!("int say() {{ print(1); return 2; }} void main() {{ print({items}); }}");
    assert_divides("c0-base", Order, &[print("3, say()")], &[print("say(), 3")]);
}

#[test]
fn a_missing_result_must_not_be_used() {
    let fair = ["half(0);", "x = half(1);"];
    assert_divides("c1", MissingResult, &[c1("x = half(0);")], &fair.map(c1));
    let bare = "int f() { return; } void main() { printf(f()); }";
    assert_divides("c0-ext", MissingResult, &[bare.to_owned()], &[]);
}

#[test]
fn no_divisor_may_fold_to_zero() {
    let unreached = |value| basic(&format!("if (g) print({value});"));
    let unfair = ["1 / 0", "g / -(0)", "g / zero", "g / (2 / 3)", "g / (char)256", "1.5 / 0.0"];
    let fair = ["1 / g", "0 / 1", "g / (zero + 1)", "g / 0.5"];
    let dialect = "c0-base+char+double";
    assert_divides(dialect, ZeroDivisor, &unfair.map(unreached), &fair.map(unreached));
}

#[test]
fn a_literal_must_fit_an_int() {
    let print = |value| basic(&format!("print({value});"));
    let unfair = ["-2147483648", "0x80000000", "0XFFFFFFFF"];
    let fair = ["-2147483647 - 1", "0x7fffffff", "\"2147483648\" /* 2147483648 */"];
    assert_divides("c0-base+char", LargeLiteral, &unfair.map(print), &fair.map(print));
    let invalid = check("print 1;\nprint 99999999999", Lang::Ql.into(), b"");
    assert_eq!(invalid, [(LargeLiteral, 2)].into());
}

#[test]
fn deep_calls_are_not_passed_unseen() {
    let ql =
        |n| format!("int f(int n;) {{ if (n) return 1 + f(n - 1,); return 0 }}; print f({n},)");
    assert_divides("ql", DeepCalls, &[ql(90_000)], &[ql(20_000)]);
}

#[test]
fn generated_programs_are_fair_unless_they_are_pedantic() {
    let mut pedantic = BTreeSet::new();
    for options in crate::cases(3000..3900) {
        let input = options.input();
        let findings =
            |rigor| check(&options.generate_with(rigor), options.dialect, input.as_bytes());
        assert_eq!(findings(Rigor::Fair), [].into(), "{}", options.command());
        if options.seed < 3060 {
            pedantic.extend(findings(Rigor::Pedantic).into_keys());
        }
    }
    assert_eq!(pedantic, [UnsetLocal, Order, ZeroDivisor, LargeLiteral].into());
}
