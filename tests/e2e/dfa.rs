//! The `c0dfa` command, and the C scanners that it generates.

use crate::support::{Scratch, have};

const WORDS: &str = "if IF\n[a-z]+ ID\n[0-9]+ NUM\n[ \\n]+ -\n\\\"[^\"]* !unclosed string\n";
const STRICT_CC: &str = "cc -std=c99 -pedantic -Wall -Wextra -Werror -O1";

#[test]
fn scan_reports_errors_and_goes_on() {
    let scratch = Scratch::new();
    let ran = scratch
        .write("words.lex", WORDS)
        .write("input", "if 1\n中?x \"y")
        .run("c0dfa scan words.lex input");
    assert_eq!((ran.status, &*ran.stdout), (1, "(IF,if)\n(NUM,1)\n(ID,x)\n"));
    assert!(
        ran.stderr.contains("error[E0610]: no rule matches \"中?\"\n --> input:2:1"),
        "{}",
        ran.stderr
    );
    assert!(ran.stderr.contains("error[E0610]: unclosed string\n --> input:2:5"), "{}", ran.stderr);
    assert_eq!(scratch.ok("printf 'if 1?' | c0dfa scan words.lex --emit rules"), "1\n4\n3\n0\n");
    assert_eq!(
        scratch.ok("printf 'a b?' | c0dfa scan words.lex --emit counts"),
        "0 1\n1 0\n2 2\n3 0\n4 1\n5 0\n"
    );
}

#[test]
fn files_as_saved() {
    // The bytes are 表 and 如果 in GBK.
    let scratch = Scratch::new();
    scratch
        .write(
            "gbk.l",
            b"/* \xb1\xed */\r\n%%\r\n\"\xc8\xe7\xb9\xfb\" {\r\n return IF;\r\n}\r\n\\n ;\r\n",
        )
        .write("gbk", b"\xc8\xe7\xb9\xfb\r\n")
        .write("utf8", "\u{feff}如果\n");
    assert_eq!(
        scratch.ok("c0dfa scan gbk.l gbk && c0dfa scan gbk.l utf8"),
        "(IF,如果)\n(IF,如果)\n"
    );
    assert_eq!(scratch.ok("c0dfa scan gbk.l gbk --emit rules"), "1\n0\n2\n");
}

#[test]
fn exit_statuses() {
    let scratch = Scratch::new();
    scratch
        .write("words.lex", WORDS)
        .write("late.lex", "[a-z]+ ID\nif IF\n")
        .write("bad.lex", "a A\n(b B\n")
        .write("long.lex", "a{600} A");
    for (command, status, message) in [
        (
            "check words.lex",
            0,
            "words.lex:2:1: rule 2 (ID) overlaps rule 1 (IF), which wins \"if\"",
        ),
        ("check late.lex", 1, "warning[E0608]: rule 2 can never win"),
        ("table late.lex", 0, "warning[E0608]"),
        ("table bad.lex", 1, "bad.lex:2:1"),
        ("table missing.lex", 2, "cannot read missing.lex"),
        ("svg long.lex", 2, "601 states are too many to draw"),
        ("scan -", 2, "cannot both be the standard input"),
        ("equiv words.lex words.lex", 0, "equal"),
        (
            "equiv words.lex late.lex",
            1,
            "different on \" \"\n  words.lex: -\n  late.lex: not a token\n",
        ),
    ] {
        let ran = scratch.run(&format!("c0dfa {command} 2>&1"));
        assert!(ran.status == status && ran.stdout.contains(message), "{command}: {ran:?}");
    }
    assert_eq!(
        scratch.ok("seq 200000 > many && c0dfa scan words.lex many 2>&1 | head -1"),
        "(NUM,1)\n"
    );
}

#[test]
fn a_generated_scanner_prints_tokens_and_errors() {
    if !have(&["cc"]) {
        return;
    }
    let scratch = Scratch::new();
    let spec = "%x C\n%%\n[a-z]+ ID\n[-+] return *yytext;\n\"中\" ??/\"\\\n[ \\n] -\n# - BEGIN(C)\n<C>.|\\n -\n<C><<EOF>> !\"%s\" is open\n";
    scratch.write("spec.l", spec).write("input", "\u{feff}a +\r\n中 b é?c\r\n#x");
    let ran = scratch.run(&format!(
        "c0dfa generate spec.l -o scanner.c && {STRICT_CC} scanner.c && ./a.out input"
    ));
    assert_eq!(
        ran.stdout, "1:1 ID a\n1:3 '+' +\n2:1 ??/\"\\ 中\n2:3 ID b\n2:7 ID c\n",
        "{}",
        ran.stderr
    );
    let errors = "input:2:5: error: no rule matches byte 0xc3\ninput:2:6: error: no rule matches `?`\ninput:3:3: error: \"%s\" is open\n";
    assert_eq!((ran.status, &*ran.stderr), (1, errors));
}

/// A scanner that forgot its back-ups would take 10¹¹ steps on each run of letters.
#[test]
fn a_generated_scanner_finishes_long_back_ups() {
    if !have(&["cc"]) {
        return;
    }
    let scratch = Scratch::new();
    scratch
        .write("spec.l", "a A\na*b B\n(x|x*z)/x*y X\n")
        .write("input", "a".repeat(500_000) + &"x".repeat(500_000) + "y");
    let counted = scratch.ok(&format!("c0dfa generate spec.l -o scanner.c && {STRICT_CC} scanner.c && ./a.out --rules input | uniq -c"));
    assert_eq!(
        counted.split_whitespace().collect::<Vec<_>>(),
        ["500000", "1", "500000", "3", "1", "0"]
    );
}

#[test]
fn scanners_generated_from_the_dialects_get_full_marks() {
    if !have(&["cc"]) {
        return;
    }
    let scratch = Scratch::new();
    for lang in ["c0-ext", "c0-base", "c0-2019", "c0-2020", "c1", "ql"] {
        scratch.ok(&format!("c0lex --print-spec --lang {lang} | c0dfa generate - -o scanner.c && cc -o scanner scanner.c"));
        scratch.ok(&format!("c0grade --stage lex --lang {lang} --cmd ./scanner"));
    }
}

#[test]
fn what_would_be_misread_draws_a_warning() {
    let scratch = Scratch::new();
    for (spec, warning) in [
        ("ID [a-z]+\nNUM [0-9]+\n", "write the pattern first: `[a-z]+ ID`"),
        ("%option caseless\n%%\n[A-t] A\n", "write a range for each case"),
        ("%option caseless\n%%\n[[:^lower:]] A\n", "matches every byte"),
    ] {
        let ran = scratch.write("a.l", spec).run("c0dfa check a.l");
        assert!(ran.stderr.contains(warning) && ran.stderr.matches("[E0").count() == 1, "{ran:?}");
    }
    scratch.write("a.l", "#line 1 \"a.l\"\n%%\n#line 3\n[a-z]+ return ID;\n");
    let ran = scratch.run("echo 'ab#' | c0dfa trace a.l");
    assert!(
        ran.status == 0 && ran.stdout.ends_with("#   ab       2      1        ID\n(ID,ab)\n"),
        "{ran:?}"
    );
}
