//! What every stage promises about its input, its output and its failures.

use crate::support::Scratch;

const PIPE: &str = "c0parse | c0sema | c0ir | c0opt | c0mips";
const TOOLS: [&str; 10] =
    ["c0", "c0lex", "c0parse", "c0sema", "c0ir", "c0opt", "c0mips", "c0sim", "c0dfa", "c0grade"];

#[test]
fn a_failure_is_reported_once() {
    let scratch = Scratch::new();
    for program in ["void main() { ? }", "void main() { printf(1) }", "void main() { printf(x); }"]
    {
        let ran = scratch.write("bad.c0", program).run(&format!("c0lex bad.c0 | {PIPE}"));
        assert_eq!(
            (ran.status, &*ran.stdout, ran.stderr.matches("error").count()),
            (1, "", 1),
            "{}",
            ran.stderr
        );
    }
}

#[test]
fn a_missing_stage_is_named() {
    let scratch = Scratch::with_examples();
    let cases = [
        ("c0lex examples/primes.c0 | c0sema", "c0sema needs an AST and got tokens: add c0parse"),
        (
            "c0lex examples/primes.c0 --emit json | c0mips",
            "c0mips needs quadruples and got tokens: add c0parse | c0sema | c0ir",
        ),
        (
            "c0lex examples/primes.c0 | c0parse --emit text | c0sema",
            "cannot be read back: use `c0parse --emit json`",
        ),
        ("c0parse examples/primes.c0", "c0parse needs tokens and got source text: add c0lex"),
        ("c0sema /dev/null", "the artifact is empty"),
    ];
    for (script, message) in cases {
        let ran = scratch.run(script);
        assert!(ran.status == 2 && ran.stderr.contains(message), "{script}: {ran:?}");
    }
}

#[test]
fn a_cut_artifact_is_refused() {
    let scratch = Scratch::with_examples();
    for form in ["bin", "json"] {
        let ran = scratch.run(&format!(
            "c0lex examples/primes.c0 | c0parse --emit {form} > ast; head -c 700 ast | c0sema"
        ));
        assert!(ran.status == 2 && ran.stderr.contains("cut short"), "{ran:?}");
    }
}

#[test]
fn a_closed_pipe_is_a_quiet_exit() {
    let scratch = Scratch::new();
    scratch.write("big.c0", format!("void main() {{\n{}}}\n", "printf(1);\n".repeat(20_000)));
    scratch.write("endless.c0", "void main() { while (1) printf(1); }");
    for script in [
        "c0lex big.c0 --emit text",
        "c0 build -O0 big.c0",
        "c0 run endless.c0",
        "c0 run --via ir endless.c0",
    ] {
        let ran = scratch.run(&format!("{script} | head -1"));
        assert_eq!((ran.status, ran.stdout.lines().count(), &*ran.stderr), (0, 1, ""), "{script}");
    }
}

#[test]
fn a_binary_stream_may_be_long_or_cut_off_by_its_reader() {
    let scratch = Scratch::new();
    scratch.ok("c0 gen --lang c1 --seed 1 --lines 10000 -o big.c1; c0 build -O0 big.c1 -o a.s");
    scratch.ok("c0lex big.c1 | c0parse | c0sema | c0ir | c0mips | cmp - a.s");
    let ran = scratch.run("c0lex big.c1 | c0parse | head -c 4 | tail -c 3");
    assert_eq!((ran.status, &*ran.stdout, &*ran.stderr), (0, "C0A", ""));
}

#[test]
fn a_failure_harms_no_file() {
    let scratch = Scratch::new();
    scratch
        .write("out.s", "old")
        .write("bad.c0", "void main() { x = 1; }")
        .write("good.c0", "void main() { printf(1); }");
    assert_eq!(scratch.run("c0 build bad.c0 -o out.s").status, 1);
    // With a size limit of 0, every write fails as it would on a full disk.
    let full = scratch.run("trap '' XFSZ; ulimit -f 0; c0 build good.c0 -o out.s");
    assert!(full.status == 2 && full.stderr.contains("cannot write out.s"), "{full:?}");
    for script in [
        "c0 build good.c0 -o missing/out.s",
        "c0 build good.c0 -o .",
        "c0 build good.c0 -o ./good.c0",
        "c0lex good.c0 -o good.c0",
    ] {
        assert_eq!(scratch.run(script).status, 2, "{script}");
    }
    assert_eq!(
        scratch.ok("ls -A; cat out.s good.c0"),
        "bad.c0\ngood.c0\nout.s\noldvoid main() { printf(1); }"
    );
}

#[test]
fn every_tool_has_a_version_and_an_example() {
    let scratch = Scratch::new();
    for tool in TOOLS {
        assert_eq!(
            scratch.ok(&format!("{tool} --version")),
            format!("{tool} {}\n", env!("CARGO_PKG_VERSION"))
        );
        assert!(scratch.ok(&format!("{tool} --help")).contains("Example"), "{tool}");
    }
}

#[test]
fn every_artifact_has_a_schema() {
    let scratch = Scratch::new();
    for (tool, field) in [
        ("c0lex", "tokens"),
        ("c0parse", "declarations"),
        ("c0sema", "symbols"),
        ("c0ir", "functions"),
        ("c0opt", "functions"),
    ] {
        let schema: serde_json::Value =
            serde_json::from_str(&scratch.ok(&format!("{tool} --schema"))).unwrap();
        assert_eq!(schema["properties"][field]["type"], "array", "{tool}");
    }
}

#[test]
fn colour_follows_the_environment() {
    let scratch = Scratch::new();
    scratch.write("bad.c0", "void main() { x = 1; }");
    let coloured = |prefix: &str| {
        scratch.run(&format!("env -u NO_COLOR {prefix} c0 check bad.c0")).stderr.contains('\x1b')
    };
    assert_eq!(
        [coloured(""), coloured("CLICOLOR_FORCE=1"), coloured("CLICOLOR_FORCE=1 NO_COLOR=1")],
        [false, true, false]
    );
}
