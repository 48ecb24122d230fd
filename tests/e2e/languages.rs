//! A course's own language, from its `c0.toml` to its marks.

use c0core::{Feature, Lang};

use crate::support::{Scratch, have, project_root};

const DEFINITION: &str = r#"lang = "c0-ext"
with = ["remainder", "break", "repeat", "logic", "hex"]
without = ["switch"]
[spell]
printf = "write"
"=" = ":="
"==" = "="
"#;

const PROGRAM: &str = r#"void main() {
    int n, switch, printf;
    scanf(n);
    switch := 0; printf := 0x10;
    repeat {
        switch := switch + 1;
        if (n % 2 = 0 && !(n > 99)) n := n / 2;
        if (switch = printf) break;
    } until (n % 2 = 1);
    write("steps: ", switch);
}
"#;

fn course() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("c0.toml", DEFINITION).write("a.c0", PROGRAM);
    scratch
}

#[test]
fn it_runs() {
    assert_eq!(
        course().ok("echo 24 | c0 run a.c0; echo 100 | c0 run -O0 --via ir a.c0"),
        "steps: 3\nsteps: 16\n"
    );
}

#[test]
fn an_artifact_carries_its_definition() {
    let scratch = course();
    for form in ["bin", "json", "text"] {
        let rest = "(cd / && c0parse --emit json | c0sema | c0ir --emit text | c0opt | c0mips)";
        let script = format!("c0lex a.c0 --emit {form} | {rest} > a.s && echo 24 | c0sim a.s");
        assert_eq!(scratch.ok(&script), "steps: 3\n", "{form}");
    }
}

#[test]
fn it_rejects_in_its_own_spelling() {
    let scratch = course();
    for (statement, said) in [
        ("n = 1;", "`=` compares, and `:=` assigns"),
        ("printf(n);", "this language writes `write` for `printf`"),
        ("switch (n) { case 1: ; }", "this language has no `switch`"),
    ] {
        let ran = scratch
            .write("b.c0", format!("void main() {{ int n; {statement} }}"))
            .run("c0 check b.c0");
        assert!(ran.status == 1 && ran.stderr.contains(said), "{statement}: {}", ran.stderr);
    }
}

#[test]
fn it_generates_reduces_and_explores() {
    let scratch = course();
    let reduced =
        scratch.ok("c0 gen --seed 3 -o big.c0 && c0 reduce big.c0 --test 'grep -q until \"$1\"'");
    assert!(reduced.contains("repeat") && reduced.lines().count() < 8, "{reduced}");
    assert!(scratch.ok("c0 explore a.c0 -o a.html >&2 && cat a.html").contains("repeat"));
    assert!(scratch.ok("c0lex --print-spec").contains("\":=\""));
}

#[test]
fn it_grades() {
    let scratch = course();
    let stages = "--stage lex --cmd 'c0lex --emit json -' --stage parse --cmd c0parse --stage sema --cmd c0sema --stage all --cmd 'c0 build -'";
    for suite in ["", "--random 5"] {
        assert!(scratch.ok(&format!("c0grade {stages} {suite}")).contains("total: 100 of 100"));
    }
    let cases = scratch.ok("c0grade show");
    for name in [
        "remainder",
        "break",
        "repeat",
        "logic",
        "hex",
        "reject-switch",
        "reject-bitwise",
        "free-words",
    ] {
        assert!(cases.contains(&format!("features/{name}.c0\n")), "{name}");
    }
    // A compiler that also takes `switch` is for another language.
    let ran = scratch.run("c0grade --stage all --cmd 'c0 build --with switch -' --verbose");
    assert!(
        ran.status == 1 && ran.stdout.contains("wrong answer: all on features/reject-switch\n"),
        "{ran:?}"
    );
}

#[test]
fn a_suite_may_hold_the_definition() {
    let scratch = Scratch::new();
    scratch
        .write("suite/suite.toml", format!("points = 8\n{DEFINITION}"))
        .write("suite/a.c0", PROGRAM);
    scratch.write("suite/a.in", "24\n").write("suite/a.out", "steps: 3\n");
    let report = scratch.ok("c0grade --stage all --cmd 'c0 build -' suite");
    assert!(
        report.contains("8 of 8 points, 1 of 1 cases") && !report.contains("note: key"),
        "{report}"
    );
}

#[test]
fn its_starters_know_its_spellings() {
    if !have(&["cc", "python3"]) {
        return;
    }
    for stage in ["lex --in c", "all"] {
        let scratch = course();
        let command =
            scratch.ok(&format!("c0grade init --stage {stage}")).lines().last().unwrap().to_owned();
        assert!(scratch.ok(&format!("{command} --only smallest")).contains("100 of 100"));
    }
}

#[test]
fn a_clash_is_an_error_in_the_file() {
    let ran =
        course().write("c0.toml", DEFINITION.replace("\"=\" = \":=\"\n", "")).run("c0 run a.c0");
    assert!(
        ran.status == 2 && ran.stderr.contains("c0.toml: `==` and `=` would both be spelt `=`"),
        "{ran:?}"
    );
}

#[test]
fn a_printed_definition_is_the_built_in_one() {
    for lang in Lang::BUILT_IN {
        let scratch = Scratch::new();
        assert!(scratch.ok("c0 langs").contains(lang.name()));
        assert_eq!(
            scratch.ok(&format!("c0 langs {lang} > c0.toml && c0 grammar")),
            Scratch::new().ok(&format!("c0 grammar --lang {lang}"))
        );
    }
}

#[test]
fn c_minus_has_no_more_than_the_book() {
    let scratch = Scratch::new();
    let run =
        |text: &str| scratch.write("a.cm", text).run("echo 12 18 | c0 run --lang c-minus a.cm");
    let gcd = "/* Euclid */ int gcd(int a, int b) { if (b == 0) return a; else return gcd(b, a - a / b * b); }";
    assert_eq!(
        run(&format!("{gcd} void main(void) {{ int x; x = input(); output(gcd(x, input())); }}"))
            .stdout,
        "6\n"
    );
    for wrong in [
        "int x1;",
        "int x_;",
        "// note\n",
        "char c;",
        "void f() {}",
        "int f(void) { return -1; }",
        "int a, b;",
        "void f(void) { 1 && 2; }",
    ] {
        assert_eq!(run(&format!("{wrong} void main(void) {{}}")).status, 1, "{wrong}");
    }
    assert_eq!(run("int main(void) { return 0; }").status, 1);
}

#[test]
fn the_manual_lists_every_feature() {
    let page = std::fs::read_to_string(project_root().join("docs/languages/features.md")).unwrap();
    for feature in Feature::ALL {
        let row = format!("| `{feature}` | {} |", feature.summary().replace('|', "\\|"));
        assert!(page.contains(&row), "{row}");
    }
}
