//! A newcomer's mistake gets one message, which names the cure.

use crate::support::Scratch;

#[test]
fn the_wrong_tool_for_a_file() {
    let scratch = Scratch::new();
    scratch.write("p.c0", "void main() { printf(1); }").ok("c0 build p.c0 -o p.s");
    let quads = |form: &str| format!("c0lex p.c0 | c0parse | c0sema | c0ir --emit {form} | c0sim");
    for (command, cure) in [
        ("c0 run p.s".to_owned(), "`c0sim p.s`"),
        ("c0sim p.c0".to_owned(), "`c0 run`"),
        ("c0 p.c0".to_owned(), "`c0 run p.c0`"),
        (quads("bin"), "`c0mips`"),
        (quads("text"), "`c0mips`"),
        (quads("json"), "`c0mips`"),
    ] {
        let ran = scratch.run(&command);
        assert!(ran.status != 0 && ran.stderr.contains(cure), "{command}: {ran:?}");
        assert_eq!(ran.stderr.lines().count(), 1, "{command}: {ran:?}");
    }
}

#[test]
fn habits_from_c() {
    for (program, cure) in [
        ("#include <stdio.h>\nvoid main() {}", "leave this line out"),
        ("void main() { int n; scanf(\"%d\", &n); }", "`scanf(n)`"),
        ("void main() { int n; printf(\"%d\\n\", n); }", "has no formats"),
        (
            "void main() {\n  int n;\n  if (n > 1) {\n    n = 2;\n  printf(n);\n}\n",
            "add `}` after line 4",
        ),
    ] {
        for command in ["c0 check a.c0", "c0lex a.c0 | c0parse | c0sema -o a.bin"] {
            let stderr = Scratch::new().write("a.c0", program).run(command).stderr;
            assert!(stderr.contains(cure) && stderr.matches("[E0").count() == 1, "{stderr}");
        }
    }
}

#[test]
fn feed_and_input_work_in_both_tools() {
    let scratch = Scratch::new();
    scratch.write("suite/a.c0", "void main() { printf(1); }");
    let stage = "'tee form | c0parse && ! grep -q artifact.: form'";
    for flag in ["--feed", "--input"] {
        assert_eq!(
            scratch.ok(&format!("c0 run suite/a.c0 {flag} text --swap parse={stage}")),
            "1\n"
        );
        scratch.ok(&format!("c0grade --stage parse {flag} text --cmd {stage} suite"));
    }
}
