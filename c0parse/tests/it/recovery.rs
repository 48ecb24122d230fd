//! One error for each mistake, with the flag that would remove it.

use crate::parse;

/// The diagnostics as `LINE CODE`, in the order of their lines.
fn errors(dialect: &str, text: &str) -> String {
    let mut found: Vec<_> =
        parse(dialect, text).1.iter().map(|error| (error.span().line, error.code)).collect();
    found.sort();
    found.iter().map(|(line, code)| format!("{line} {code}")).collect::<Vec<_>>().join(", ")
}

/// Puts each mistake on line 2 of a program, and an independent one on line 3.
#[track_caller]
fn check_each(dialect: &str, mistakes: &[(&str, &str)]) {
    for (mistake, code) in mistakes {
        let text = match dialect {
            "ql" => format!("int f(int a;) {{ a = 1;\n{mistake};\na = a + ;\nreturn a }};\nf(1,)"),
            _ => format!("void main() {{ int a; a = 1;\n{mistake}\na = a + ;\nreturn;\n}}"),
        };
        assert_eq!(errors(dialect, &text), format!("2 {code}, 3 E0201"), "{mistake}");
    }
}

#[test]
fn extended_c0_goes_on_after_each_mistake() {
    check_each(
        "c0-ext",
        &[
            ("a = 1", "E0202"),
            ("a = (1 + 2;", "E0203"),
            ("a = b[1 + 2;", "E0203"),
            ("a = 1 2 3;", "E0201"),
            ("a = f(1 2, 3);", "E0201"),
            ("a = * 2;", "E0201"),
            ("a++;", "E0209"),
            ("a += 2;", "E0209"),
            ("a == 2;", "E0209"),
            ("a = a * -a;", "E0210"),
            ("if (a = 1) { a = 2; }", "E0209"),
            ("if (0 < a < 9) a = 2;", "E0210"),
            ("if a > 1 { a = 2; }", "E0201"),
            ("if (a > 1 { a = 2; }", "E0203"),
            ("if (a > 1)) a = 2;", "E0201"),
            ("whlie (a > 1) { a = 2; }", "E0206"),
            ("pritnf(\"a\", a);", "E0206"),
            ("int b;", "E0205"),
            ("printf(a, a, a);", "E0201"),
            ("scanf(a[1]);", "E0201"),
            ("switch (a) { case 1: a = 1; a = 2; a = 3; case 2: ; }", "E0211"),
            ("switch (a) { case 1: case 2: ; }", "E0211"),
            ("switch (a) { default: ; }", "E0211"),
            ("switch (a) { case a: ; }", "E0201"),
            ("a = {1, 2};", "E0201"),
            ("a = 1 } + 2;", "E0201"),
        ],
    );
}

#[test]
fn the_other_families_go_on_too() {
    check_each(
        "c0-base",
        &[("a = a = 1;", "E0209"), ("print(- -a);", "E0210"), ("else a = 1;", "E0201")],
    );
    check_each("c0-2019", &[("switch (a) { case 1: ; }", "E0109")]);
    check_each(
        "c1",
        &[
            ("a = -1;", "E0210"),
            ("1 = a;", "E0209"),
            ("v[0 = 1;", "E0203"),
            ("a = 1 && 2 && 3;", "E0210"),
        ],
    );
    check_each(
        "ql",
        &[
            ("a = 1 < 2", "E0210"),
            ("if (a) print 1; else print 2", "E0201"),
            ("a = 1 print a", "E0202"),
            ("a = m[1][2]", "E0201"),
            ("{ }", "E0201"),
        ],
    );
}

#[test]
fn a_lexical_error_brings_no_syntax_error() {
    check_each(
        "c0-ext",
        &[
            ("a = 7 % 2;", "E0101"),
            ("printf(\"open);", "E0106"),
            ("a = 'b;", "E0108"),
            ("a = '';", "E0108"),
            ("a = 1；", "E0102"),
            ("printf(“a”);", "E0102"),
            ("if (a ＜= 1) a = 2;", "E0102"),
            ("if (a < 1 && a > 2) a = 2;", "E0109"),
            ("a = 1.5; ", "E0109"),
            ("a = 1; // it's 好", "E0109"),
            ("a = 99999999999;", "E0104"),
        ],
    );
    assert_eq!(errors("c1", "void main(void) {\n/* open }"), "2 E0105");
}

#[test]
fn a_supplied_token_does_not_hide_the_next_line() {
    assert_eq!(errors("c0-ext", "void main() {\na = (1;\nwhlie (a) a = 1;\n}"), "2 E0203, 3 E0206");
}

#[test]
fn a_wrong_brace_is_one_error() {
    let program =
        |body: &str| format!("void f(int a) {{\n{body}\na = 2;\n}}\nvoid main() {{\nf(1)\n}}");
    assert_eq!(errors("c0-base", &program("while (a) { if (a) { a = 1; }")), "4 E0203, 6 E0202");
    assert_eq!(errors("c0-base", &program("while (a) a = 1; }")), "3 E0203, 6 E0202");
    assert_eq!(errors("c0-base", &program("if (a) { a = 1; else { a = 2; }")), "2 E0203, 6 E0202");
    assert_eq!(errors("c0-base", &program("if (a) a = 1; } else { a = 2; }")), "2 E0203, 6 E0202");
    assert_eq!(errors("c0-base", &program("void g() {}")), "2 E0204, 6 E0202");
}

#[test]
fn names_in_an_unreadable_declaration_are_still_declared() {
    let text = "int a b, c[;\nitn d;\ne, f;\nint g(int) {}\nint a;\nh() {}\nvoid mian() {}";
    let names: Vec<_> =
        parse("c0-ext", text).0.declarations.iter().map(|item| item.name.as_str()).collect();
    assert_eq!(names, ["a", "b", "c", "itn", "d", "e", "f", "g", "h", "mian", "main"]);
    assert_eq!(
        errors("c0-ext", text),
        "1 E0201, 2 E0206, 3 E0201, 4 E0201, 5 E0205, 6 E0201, 7 E0207"
    );
}

#[test]
fn an_error_names_the_flag_that_removes_it() {
    let cases = [
        ("c0-ext", "if (1) ; else ;", "--with else"),
        ("c0-ext", "do { } while (1)", "--with do"),
        ("c0-ext", "for (i = 0; i < 1; i = i + 1) ;", "--with for"),
        ("c0-ext", "/* */", "--with comments"),
        ("c0-ext", "INT a;", "--with caseless"),
        ("c0-ext", "While (1) { }", "--with caseless"),
        ("c0-ext", "int a = 1;", "--with initializers"),
        ("c0-ext", "int a[1][2];", "--with matrices"),
        ("c0-ext", "a = 01;", "--with leading-zeros"),
        ("c0-2020", "do { } while (1 < 2)", "--with do"),
        ("c0-2020", "if (1) ;", "--with bare-condition"),
        ("c0-2020", "scanf(a, b);", "--with scanf-list"),
        ("c0-2019", "return 1;", "--without strict"),
        ("c0-base", "char c;", "--with char"),
        ("c0-base", "print('c', \"s\");", "--with char"),
        ("c0-base", "double d = 1e3;", "--with double"),
        ("c0-base", "print((int)1);", "--with casts"),
        ("c0-base", "do ; while (1);", "--with do"),
        ("c0-base", "for (;;) ;", "--with for"),
        ("c0-base", "while (1) break;", "--with break"),
        ("c0-base", "switch (1) { case 1: break; }", "--with switch"),
        ("c0-base", "{ int a; }", "--with block-scopes"),
    ];
    for (dialect, body, flag) in cases {
        let text = format!("void main() {{ {body} }}");
        let diagnostics = parse(dialect, &text).1;
        assert!(!diagnostics.is_empty(), "{body}");
        for error in diagnostics {
            assert!(
                error.help.iter().any(|help| help.contains(&format!("`--lang {dialect} {flag}`"))),
                "{body}: {error:?}"
            );
        }
        let allowing =
            dialect.to_owned() + &flag.replace("--with ", "+").replace("--without ", "+no-");
        assert!(!c0core::diagnostic::has_errors(&parse(&allowing, &text).1), "{body}");
    }
}

#[test]
fn slips_in_ql_are_warnings_unless_it_is_strict() {
    let text = "int f(int a) {\nreturn a;\n};\nprint f(1)";
    for (dialect, is_error) in [("ql", false), ("ql+strict", true)] {
        assert_eq!(errors(dialect, text), "1 E0212, 2 E0212, 4 E0212");
        assert!(parse(dialect, text).1.iter().all(|found| found.is_error() == is_error));
    }
}
