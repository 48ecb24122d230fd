//! The layout of Lex files, and what is understood of their actions.

use c0dfa::{Fault, Outcome, Spec};

use crate::{errors, tokens};

const CALCULATOR: &str = include_str!("../../../examples/lexers/calculator.l");

fn warnings(text: &str) -> Vec<String> {
    Spec::read(text).unwrap().warnings.into_iter().map(|warning| warning.message).collect()
}

#[test]
fn a_whole_file_with_either_line_end() {
    for spec in [CALCULATOR.to_owned(), CALCULATOR.replace('\n', "\r\n")] {
        let expected = "LET:Let NAME:x '=':= FUNCTION:f '(':( NUMBER:12 ')':) ';':; LET:var";
        assert_eq!(tokens(&spec, "Let x = /* a * b\n*/ f (12);var"), expected);
        assert_eq!(warnings(&spec), [""; 0]);
    }
}

#[test]
fn code_and_comments_hide_nothing_and_add_nothing() {
    let spec = r#"/* a comment
%x NOT_DECLARED */
%top{
#include <stdio.h>
}
%{
int depth; /* a b */
%}
 int indented;
%e 2000
%%
  int local;
%{
  depth = 0;
%}
a   { puts("}"); putchar('}'); /* } return NO;
      */ // don't {
      return A; }
  /* between
rules */
b   %{ return B;
    %}
  c
<INITIAL>
{
  d   ECHO;
}
%%
e return E;
"#;
    assert_eq!(tokens(spec, "abcde"), "A:a B:b ?:e");
    assert_eq!(tokens("%%\n  \";\" SCO\n  a A", "a;"), "A:a SCO:;");
}

#[test]
fn the_name_comes_from_the_return() {
    let cases = [
        ("return(IF);", "IF"),
        ("{ count(); return (int) (IF); }", "IF"),
        ("return ';';", "';'"),
        ("return *yytext;", "'x'"),
        ("return yy::parser::token::IF;", "IF"),
        ("return yy::parser::make_IF(LOCATION);", "IF"),
        ("return make_token(yytext, IF);", "IF"),
        ("return lookup(yytext);", "lookup"),
        ("return BEGIN;", "BEGIN"),
        ("{ return IF; return ELSE; }", "IF"),
        ("GIVE(IF);", "IF"),
        ("BEGIN", "BEGIN"),
    ];
    for (action, kind) in cases {
        let spec = format!(
            "%{{\n#define GIVE(kind) do {{ \\\n log(); return kind; }} while (0)\n%}}\n%%\nx {action}"
        );
        assert_eq!(tokens(&spec, "x"), format!("{kind}:x"), "{action}");
        assert_eq!(warnings(&spec), [""; 0], "{action}");
    }
}

#[test]
fn actions_that_steer_are_named() {
    let cases = [
        ("{ while (input() != 10); }", "`input()` steers the scan, and is not followed"),
        ("yyless(1);", "`yyless()` steers the scan, and is not followed"),
        ("{ n++; REJECT; }", "`REJECT` steers the scan, and is not followed"),
        (
            "{ if (--n == 0) BEGIN(S); }",
            "this conditional `BEGIN` steers the scan, and is not followed",
        ),
        (
            "{ if (n) { n--; } else { BEGIN S; } }",
            "this conditional `BEGIN` steers the scan, and is not followed",
        ),
        (
            "{ if (n) return X; BEGIN S; }",
            "this conditional `BEGIN` steers the scan, and is not followed",
        ),
        (
            "BEGIN(saved);",
            "`saved` is not a declared start condition, so this `BEGIN` is not followed",
        ),
        ("comment();", "`comment()` steers the scan through `input()`, and is not followed"),
        ("return kind_of(input());", "`input()` steers the scan, and is not followed"),
        ("return 0;", "this `return` ends the scan, and is not followed"),
        (
            "{ if (n) return A; else return B; }",
            "C code chooses this token's kind, which is taken to be `B`",
        ),
    ];
    let file = |action| {
        format!(
            "%x S\n%%\nx {action}\n<<EOF>> yyterminate();\n%%\nint next() {{ return input(); }}\nvoid comment(void) {{ next(); }}"
        )
    };
    for (action, expected) in cases {
        assert_eq!(warnings(&file(action)), [expected]);
    }
    for action in
        ["{ for (;n;) { n--; } BEGIN(S); }", "{ input = file->input(); puts(\"REJECT\"); }"]
    {
        assert_eq!(warnings(&file(action)), [""; 0]);
    }
}

#[test]
fn start_conditions() {
    let spec = "%s SHARED\n%x OWN\n%%\ns - BEGIN(SHARED)\no O BEGIN(OWN)\n<SHARED,OWN>a IN\na OUT\nb B\n<*>z BEGIN 0;";
    assert_eq!(tokens(spec, "asaboabza"), "OUT:a IN:a B:b O:o IN:a ?:b OUT:a");
    let nesting = "%x C\n%%\n<*>\"(\" yy_push_state(C);\n<C>\")\" yy_pop_state();\n<C>. ;\n. T";
    assert_eq!(tokens(nesting, "a(b(c)d)e"), "T:a T:e");
}

#[test]
fn end_of_file_rules_are_not_numbered() {
    let spec =
        Spec::read("%x A B\n%%\n<A><<EOF>> !unclosed\na A\n<<EOF>> return END;\nb B").unwrap();
    assert_eq!(spec.rules.len(), 2);
    let at_end: Vec<_> =
        spec.conditions.into_iter().map(|condition| condition.at_end.unwrap()).collect();
    assert_eq!(
        at_end,
        [
            Outcome::Token("END".into()),
            Outcome::Error("unclosed".into()),
            Outcome::Token("END".into())
        ]
    );
}

#[test]
fn faults_of_layout_are_located() {
    let cases = [
        ("", Fault::Layout, ""),
        ("a", Fault::Layout, "a"),
        ("a b C", Fault::Layout, "a b C"),
        ("%{\nint a;\n%%\n", Fault::Layout, "%{"),
        ("%%\na { if (x) {\n}\n", Fault::Layout, "{"),
        ("%%\na |\n", Fault::Layout, "a"),
        ("%x S\n%%\n<S>{\na A\n", Fault::Layout, "<S>{"),
        ("%token A\n%%\n", Fault::Layout, "%token A"),
        ("[a-z] A\n%%\n", Fault::Layout, "[a-z] A"),
        ("/* open\n", Fault::Layout, "/*"),
        ("<S>a A", Fault::Condition, "S"),
        ("<= LE", Fault::Condition, "<"),
        ("%x S S\n%%\n", Fault::Condition, "%x S S"),
    ];
    for (spec, fault, place) in cases {
        assert_eq!(errors(spec), [(fault, place)], "{spec}");
    }
}

#[test]
fn each_fault_is_reported_once() {
    let spec =
        "bad [z-a]\n%%\n(a {\nreturn A;\n}\n{bad} B\n<S>c {\nreturn C;\n}\n{bad}+ D\n{none} E\n";
    assert_eq!(
        errors(spec),
        [
            (Fault::Pattern, "z-a"),
            (Fault::Pattern, "(a"),
            (Fault::Condition, "S"),
            (Fault::Definition, "{none}")
        ]
    );
}

#[test]
fn damaged_files_never_panic() {
    const PIECES: [&str; 22] = [
        "%%\n", "%{", "%}", "{", "}", "(", ")", "[", "\"", "'", "\\", "/*", "\n", " ", "<", "|",
        "中", "(?x:", "return", "\r", "#define", "\t",
    ];
    let mut random = fastrand::Rng::with_seed(1);
    for original in [CALCULATOR, crate::NUMBERS, crate::NUMBERS_TABLE].iter().cycle().take(3000) {
        let mut text = original.to_string();
        for _ in 0..random.usize(1..4) {
            let start = text.floor_char_boundary(random.usize(..=text.len()));
            let end = text.floor_char_boundary(start + random.usize(..4));
            text.replace_range(start..end, PIECES[random.usize(..PIECES.len())]);
        }
        for problem in c0dfa::study::Lexer::read(&text, c0dfa::spec::utf8).err().unwrap_or_default()
        {
            assert!(text.get(problem.range).is_some(), "{text}");
        }
    }
}
