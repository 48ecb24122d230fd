//! SysY, with the formats and the cycles of its judges.

use crate::support::Scratch;

/// What a pipe prints for a program, with `, ` for each line end.
fn listed(year: u16, program: &str, pipe: &str) -> String {
    let said = Scratch::new()
        .write("a.sy", program)
        .run(&format!("export C0_LANG=buaa-{year}; {pipe}"))
        .stdout;
    said.trim_end().replace('\n', ", ")
}

fn errors(year: u16, program: &str) -> String {
    listed(year, program, "c0 check --errors buaa a.sy")
}

#[test]
fn tokens_keep_their_quotes_and_take_their_years_codes() {
    let tokens = |year| listed(year, "char getint 'a' \"%d\\n\"", "c0lex --emit buaa a.sy");
    assert_eq!(tokens(2024), r#"CHARTK char, GETINTTK getint, CHRCON 'a', STRCON "%d\n""#);
    assert_eq!(tokens(2026), r#"CHARTK char, IDENFR getint, CHARCON 'a', STRCON "%d\n""#);
}

#[test]
fn components_end_as_in_the_left_recursive_grammar() {
    let components = |year, body: &str| {
        let all =
            listed(year, &format!("int main() {{ {body} }}"), "c0lex a.sy | c0parse --emit buaa");
        let inner = all.split_once("LBRACE {, ").unwrap().1.to_owned();
        inner.strip_suffix(", RBRACE }, <Block>, <MainFuncDef>, <CompUnit>").unwrap().to_owned()
    };
    let one = "INTCON 1, <Number>, <PrimaryExp>, <UnaryExp>, <MulExp>, <AddExp>";
    assert_eq!(
        components(2021, "a + 1;"),
        format!(
            "IDENFR a, <LVal>, <PrimaryExp>, <UnaryExp>, <MulExp>, <AddExp>, PLUS +, {one}, <Exp>, SEMICN ;, <Stmt>"
        )
    );
    assert!(
        components(2023, "int a = {1};")
            .contains("<Exp>, <InitVal>, RBRACE }, <InitVal>, <VarDef>")
    );
    assert!(components(2024, "int a = {1};").contains("<Exp>, RBRACE }, <InitVal>, <VarDef>"));
    assert!(components(2024, "f('c');").contains("<Character>, <PrimaryExp>"));
    assert_eq!(components(2025, "for (a = 1, b = 1;;);").matches("<ForStmt>").count(), 1);
    assert!(components(2026, "switch (1) { case 'c': ; default: }")
        .ends_with("CHARCON 'c', <Number>, COLON :, SEMICN ;, <Stmt>, <CaseStmt>, DEFAULTTK default, COLON :, <CaseStmt>, RBRACE }, <Stmt>"));
}

#[test]
fn symbols_go_by_scope() {
    let program = "const int k[1] = {1};\nchar f(int a, char s[]) { { } { static int n; } return s[a]; }\n\
                   int main() { switch (1) { case 1: { char c; } } int late; return 0; }";
    assert_eq!(
        listed(2026, program, "c0lex a.sy | c0parse | c0sema --emit buaa"),
        "1 k ConstIntArray, 1 f CharFunc, 2 a Int, 2 s CharArray, 4 n StaticInt, 5 late Int, 6 c Char"
    );
}

#[test]
fn each_line_gets_its_letter() {
    let program = "const int k = 1, k = 2;\nvoid f(int a[) {\n  return 1;\n}\nint g(int a {\n  x = 1;\n  f();\n  f(a);\n  \
                   k = 1;\n  a = 1\n  10 + a\n  printf(\"%d\");\n  break;\n  a = (a;\n}\nint main() { return 0; }\n";
    let program = program.replace("k = 1, k = 2", "k = 1; int y, y");
    assert_eq!(
        errors(2022, &program),
        "1 b, 2 k, 3 f, 5 j, 6 c, 7 d, 8 e, 9 h, 10 i, 11 i, 12 l, 13 m, 14 j, 15 g"
    );
}

#[test]
fn the_letters_follow_the_year() {
    let program = "int main() {\n  printf(\"#\");\n  if (1 & 1) ;\n  return 0;\n}\n";
    assert_eq!([2023, 2024].map(|year| errors(year, program)), ["2 a", "3 a"]);
    let program = "int f(char c) { return 0; }\nint main() {\n  char c = 65;\n  f(1, c + 1);\n  c[0] = c;\n  return 0;\n}\n";
    assert_eq!([2024, 2026].map(|year| errors(year, program)), ["4 d", "3 e, 4 d, 5 e"]);
}

#[test]
fn what_c_lets_pass_is_a_warning() {
    let program = "int none[0], m[2][3];\nint f(int p[][2]) { return p[1][0]; }\n\
                   int main() { m[0][2] = 7; const int c = m[0][2]; printf(\"%d %d\", c, f(m)); return 0; }";
    let ran = Scratch::new().write("a.sy", program).run("c0 run --lang buaa-2023 a.sy");
    assert_eq!((ran.stdout.as_str(), ran.stderr.matches("warning[").count()), ("7 7", 3));
}

#[test]
fn the_edition_is_told_from_the_program() {
    let scratch = Scratch::new();
    for (body, lang) in [
        ("putint(1);", "sysy"),
        ("printf(\"a\");", "buaa-2026"),
        ("for (;;) printf(\"a\");", "buaa-2025"),
        ("int a[1][1]; while (0) printf(\"a\");", "buaa-2022"),
    ] {
        scratch.write("a.sy", format!("int main() {{ {body} return 0; }}"));
        assert!(scratch.ok("c0lex --emit json a.sy").contains(&format!("\"{lang}\"")), "{body}");
    }
}

#[test]
fn mains_result_is_the_status_only_in_sysy() {
    let scratch = Scratch::new();
    scratch.write("a.sy", "int main() { return 300; }");
    assert_eq!(
        ["sysy", "buaa-2021"].map(|lang| scratch.run(&format!("c0 run --lang {lang} a.sy")).status),
        [44, 0]
    );
}

#[test]
fn a_huge_array_makes_no_huge_assembly() {
    let scratch = Scratch::new();
    scratch.write("a.sy", "int a[30000010] = {5}, b[5000][5000];\nint main() { int c[1000000] = {1}; b[4999][4999] = 2; return a[0] + a[getint()] + b[4999][4999] + c[999999]; }");
    for level in ["-O0", "-O2"] {
        assert!(scratch.ok(&format!("c0 build {level} a.sy")).len() < 20_000);
        assert_eq!(scratch.run(&format!("echo 30000009 | c0 run {level} a.sy")).status, 7);
    }
}

#[test]
fn cycles_are_those_of_the_year() {
    let scratch = Scratch::new();
    scratch.write("a.s", "li $t0, 7\ndiv $t0, $t0\nmult $t0, $t0\nsw $t0, ($sp)\nj end\nend:\n");
    let cycles = |flags: &str| {
        scratch.ok(&format!("c0sim a.s --stats {flags} 2>&1 | grep -m1 cycles | tr -s ' '"))
    };
    assert_eq!(
        ["", "--cost 2022", "--cost 2024"].map(cycles),
        ["cycles (2020) 17.5\n", "cycles (2022) 58.2\n", "cycles (2024) 61\n"]
    );
    scratch.write("c0.toml", "lang = 'buaa-2025'").ok("c0sim a.s --stats-file");
    assert!(
        scratch.read("InstructionStatistics.txt").ends_with("Others (1.0): 1\nFinal Cycle: 26.0\n")
    );
    assert_eq!(scratch.run("c0sim a.s --cost 1999").status, 2);
}

#[test]
fn the_optimiser_goes_by_the_years_weights() {
    let scratch = Scratch::new();
    scratch.write(
        "a.sy",
        "int main() { int a; a = getint(); printf(\"%d\", a % 1000003); return 0; }",
    );
    let divides = |flags: &str| scratch.ok(&format!("c0 build a.sy {flags}")).contains("\tdiv");
    assert_eq!(["--lang buaa-2021", "--lang buaa-2021 --cost 2020"].map(divides), [false, true]);
}
