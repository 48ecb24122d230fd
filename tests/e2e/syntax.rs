//! `c0lex` and `c0parse` as tools: other people's lexers, rules and formats.

use crate::support::{Scratch, have};

const PROGRAM: &str =
    "int a[2];\nvoid main() {\n  if (a[1] <= 'c') printf(\"x, y) \", -1);\n  else ;\n}\n";

#[test]
fn a_course_listing_drops_into_the_pipe_with_no_dialect() {
    let scratch = Scratch::new();
    scratch.write("a.c0", PROGRAM);
    let tree = scratch.ok("c0lex --with else a.c0 | c0parse --emit dot");
    assert!(tree.contains("[label=\"binary <=\"]"), "{tree}");
    for form in ["buaa", "pairs", "text", "json"] {
        assert_eq!(
            scratch.ok(&format!("c0lex --with else --emit {form} a.c0 | c0parse --emit dot")),
            tree
        );
    }
}

#[test]
fn text_tokens_give_the_same_diagnostics_as_binary_ones() {
    let scratch = Scratch::new();
    scratch.write("a.c1", "void main(void) {\n  /* 中 */ output(1 2);\n}\n");
    let [binary, text] =
        ["bin", "text"].map(|form| scratch.run(&format!("c0lex --emit {form} a.c1 | c0parse")));
    assert!(binary.stderr.contains("a.c1:2:20"), "{}", binary.stderr);
    assert_eq!((text.status, text.stderr), (1, binary.stderr));
}

#[test]
fn a_scanner_generated_from_the_printed_rules_is_a_lexer() {
    if !have(&["gcc"]) {
        return;
    }
    let scratch = Scratch::new();
    scratch.write("a.c0", PROGRAM);
    scratch.ok("c0lex --lang c0-2019 --print-spec > rules && c0dfa generate rules > scan.c && gcc -o scan scan.c");
    assert_eq!(
        scratch.ok("./scan < a.c0 | c0parse --lang c0-2019 --emit buaa"),
        scratch.ok("c0lex --lang c0-2019 a.c0 | c0parse --emit buaa")
    );
    for wrong in ["01", "2147483649", "'?'", "\"open", "a % b", "// c"] {
        assert_eq!(scratch.write("wrong.c0", wrong).run("./scan < wrong.c0").status, 1, "{wrong}");
    }
}

#[test]
fn a_lex_file_replaces_the_dialects_rules() {
    let scratch = Scratch::new();
    scratch.write(
        "mine.l",
        "%%\nshow return PRINT;\n[0-9]+ return NUM;\n[-+*] return yytext[0];\n[a-z]+ return WORD;\n[ \\n] ;\n%%\n",
    );
    let scan =
        |text: &str| scratch.write("a.ql", text).run("c0lex --spec mine.l --emit pairs a.ql");
    assert_eq!(scan("show 6 * 7\n").stdout, "(PRINT,_)\n(NUM,6)\n(AOP,*)\n(NUM,7)\n");
    let unmatched = scan("show 中");
    assert_eq!((unmatched.status, unmatched.stderr.matches("error[E0101]").count()), (1, 1));
    let misnamed = scan("show x");
    assert_eq!(misnamed.status, 2);
    assert!(misnamed.stderr.contains("a.ql:1:6: the rule for WORD matched"), "{}", misnamed.stderr);
    scratch.write("rules", "[a-z]+ ID\n[0-9]+ !no numbers here\n");
    let refused = scratch.run("printf a1 | c0lex --spec rules --lang ql");
    assert!(
        refused.status == 1 && refused.stderr.contains("E0110]: no numbers here"),
        "{refused:?}"
    );
    assert_eq!(scratch.write("rules", "[a ID\n").run("c0lex --spec rules a.ql").status, 2);
}

#[test]
fn misuse_is_status_2_and_harms_nothing() {
    let scratch = Scratch::new();
    scratch.write("a.ql", "print 1");
    for (command, advice) in [
        ("c0lex a.ql -o a.ql", "would replace the source"),
        ("c0lex --print-spec", "needs --lang"),
        ("c0lex a.ql | c0parse --emit buaa", "is for c0-2019"),
    ] {
        let ran = scratch.run(command);
        assert!(ran.status == 2 && ran.stderr.contains(advice), "{command}: {ran:?}");
    }
    assert_eq!(scratch.read("a.ql"), "print 1");
}
