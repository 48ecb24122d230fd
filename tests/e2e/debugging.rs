//! Finding the fault in code: `c0 run --check`, `c0 debug`, and the grader's search for the cause.

use crate::support::Scratch;

const SQUARES: &str = "int total;
int square(int n) { return (n * n); }
void main() {
    int i, a[3];
    while (i < 3) {
        a[i] = square(i + 1);
        total = total + a[i];
        i = i + 1;
    }
    printf(total);
}
";

fn debug(flags: &str, commands: &str) -> String {
    let scratch = Scratch::new();
    scratch.write("a.c0", SQUARES).write("commands", commands.replace("; ", "\n"));
    scratch.ok(&format!("c0 debug a.c0 {flags} < commands"))
}

/// The pieces stand in `text` in this order.
#[track_caller]
fn assert_in_order(text: &str, pieces: &[&str]) {
    pieces.iter().fold(text, |rest, piece| {
        rest.split_once(piece).unwrap_or_else(|| panic!("no `{piece}` at its place in\n{text}")).1
    });
}

#[test]
fn quadruples_are_stepped_both_ways() {
    let commands = "break square; continue; continue; print n; backtrace; finish; delete; \
        watch total; continue; print a; reverse-continue; print total; delete; continue; who total";
    let expected = [
        "n = 2\n",
        "square, at line",
        "main, at line",
        "total changes from 1 to 5",
        "a = {1, 4, ",
        "total = 1\n",
        "14\nthe program has",
        "-> total = 14",
    ];
    assert_in_order(&debug("--via ir", commands), &expected);
}

#[test]
fn assembly_is_stepped_both_ways() {
    let commands =
        "b square; c; c; p $a0; fin; p $v0; d; rn; p $a0; c; x/1 0x10000000; who total; why";
    let expected =
        ["$a0 = 2\n", "$v0 = 4\n", "jal f_square", "$a0 = 2\n", "0x10000000  14\n", "sw $t"];
    assert_in_order(&debug("", commands), &expected);
}

#[test]
fn a_wrong_command_is_explained_and_changes_nothing() {
    let said = debug("", "jump; p nobody; b nowhere; step many; x/4; p i[; rs; p 1(; list 99999");
    let expected =
        ["no command `jump`", "no `nobody`", "no code at", "no count", "the start of the run"];
    assert_in_order(&said, &expected);
}

#[test]
fn a_run_does_not_hide_a_fault() {
    let scratch = Scratch::new();
    scratch.write("a.c0", "int a[3];\nvoid set(int i) { a[i] = 1; }\nvoid main() { int n;\n scanf(n); set(n); printf(5 / n); }");
    for (input, code, output) in [("0", "E0401", ""), ("3", "E0402", "1\n")] {
        let warned = scratch.run(&format!("echo {input} | c0 run a.c0"));
        assert!(warned.status == 0 && warned.stdout.ends_with(output), "{warned:?}");
        assert!(warned.stderr.starts_with(&format!("warning[{code}]")), "{warned:?}");
        let stopped = scratch.run(&format!("echo {input} | c0 run --check a.c0"));
        assert!(stopped.status == 3 && stopped.stdout.is_empty(), "{stopped:?}");
        assert_eq!(stopped.stderr.contains("called from line 4, in `main`"), input == "3");
    }
    let sound = scratch.run("echo 2 > two; c0 run a.c0 --input two; c0 run --check a.c0 < two");
    assert_eq!((&*sound.stdout, &*sound.stderr), ("2\n2\n", ""));
}

#[test]
fn a_fault_of_assembly_gets_its_calls_and_its_cause() {
    let scratch = Scratch::new();
    scratch.write("a.s", "jal f\nli $v0, 10\nsyscall\nf: lw $t0, 0($zero)\n");
    assert_in_order(&scratch.run("c0sim a.s").stderr, &["a.s:4:", "in `f`, called from line 1"]);
    scratch.write("a.s", "jal f\nli $v0, 10\nsyscall\nf: jal g\njr $ra\ng: jr $ra\n");
    let stderr = scratch.run("c0sim a.s --max-steps 1000").stderr;
    assert_in_order(&stderr, &["E0528", "the likely cause", "overwritten `$ra`"]);
    assert!(!stderr.contains("endless loop"), "{stderr}");
}

#[test]
fn the_grader_shows_the_line_that_is_wrong() {
    let scratch = Scratch::with_examples();
    scratch.link_python();
    scratch.write("suite/a.c0", SQUARES);
    for (stage, file, edit, expected) in [
        ("mips", "codegen", r#"s/"[*]": "mul"/"*": "addu"/"#, ["stores 2", "addu $t0, $t0, $t1"]),
        ("mips", "codegen", "s/lw $ra, 4/lw $ra, 8/", ["the likely cause", "lw $ra, 8($fp)"]),
        ("ir", "quads", r#"s/"<": ">="/"<": ">"/"#, ["first parts", "(j>, t1, 3,"]),
    ] {
        let report = scratch.run(&format!(
            "sed '{edit}' examples/students/{file}.py > wrong.py
             c0grade --stage {stage} --lang c0-ext --cmd './python wrong.py' suite"
        ));
        assert_in_order(&report.stdout, &expected);
    }
}
