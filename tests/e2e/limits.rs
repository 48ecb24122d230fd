//! Programs far beyond real use work, and what lies past the limits is refused, in bounded memory.

use c0core::limits::{MAX_DIAGNOSTICS, MAX_NESTING, MAX_TOKENS};

use crate::support::Scratch;

const CAP: &str = "ulimit -v 4000000";
const JSON_PIPE: &str =
    "c0lex a.c1 --emit json | c0parse --emit json | c0sema --emit json | c0ir --emit json";

#[track_caller]
fn prints(body: &str, output: &str) {
    let scratch = Scratch::new();
    scratch.write("a.c1", format!("int a[1]; int f(int n) {{ return n; }} void main(void) {{ int x; x = input(); {body} }}"));
    let piped = format!("{CAP}; {JSON_PIPE} | c0mips > a.s && echo 1 | c0sim a.s");
    for script in [&*piped, &format!("{CAP}; echo 1 | c0 run a.c1")] {
        assert_eq!(scratch.ok(script), output, "{script}");
    }
}

#[test]
fn a_sum_of_5000_terms() {
    prints(&format!("output(x{});", " + x".repeat(4999)), "5000\n");
}

#[test]
fn expressions_1000_deep() {
    for (open, close, output) in
        [("(x + ", ")", "1001\n"), ("f(", ")", "1\n"), ("a[0 * ", "]", "0\n")]
    {
        prints(&format!("output({}x{});", open.repeat(1000), close.repeat(1000)), output);
    }
}

#[test]
fn statements_1000_deep() {
    for (open, close) in [
        ("{ int y; ", "}"),
        ("if (x > 0) ", ""),
        ("if (x == 0) ; else ", ""),
        ("while (x) { ", " x = 0; }"),
    ] {
        prints(&format!("{}output(x);{}", open.repeat(1000), close.repeat(1000)), "1\n");
    }
}

#[test]
fn a_tree_just_within_the_limit() {
    let terms = MAX_NESTING - 10;
    prints(&format!("output(x{});", " + x".repeat(terms - 1)), &format!("{terms}\n"));
}

#[test]
fn a_file_of_200000_lines() {
    let scratch = Scratch::new();
    scratch.write(
        "a.c1",
        format!("void main(void) {{ int x;\n{}output(x); }}\n", "x = 1;\n".repeat(200_000)),
    );
    assert_eq!(scratch.ok(&format!("{CAP}; {JSON_PIPE} | c0mips > a.s && c0sim a.s")), "1\n");
}

#[test]
fn a_million_of_anything_open_is_refused() {
    let scratch = Scratch::new();
    for opening in ["(", "{", "1 + ", "if (1) ", "a["] {
        let ran = scratch
            .write("a.c1", format!("void main(void) {{ {}", opening.repeat(1_000_000)))
            .run(&format!("{CAP}; c0 build a.c1"));
        assert!(
            ran.status == 1 && ran.stderr.contains("E0214") && ran.stderr.len() < 10_000,
            "{opening}: {:.300}",
            ran.stderr
        );
    }
}

#[test]
fn an_artifact_with_a_huge_depth_or_length_is_refused() {
    let scratch = Scratch::new();
    scratch.write("deep.json", r#"{"declarations": [{"value": "#.repeat(1_000_000));
    scratch.write("a.c1", "void main(void) {}").ok("c0lex a.c1 | c0parse > ast.bin");
    let mut bytes = std::fs::read(scratch.path("ast.bin")).unwrap();
    let name = bytes.windows(4).position(|window| window == b"a.c1").unwrap();
    // This is the highest byte of the name's length.
    bytes[name - 1] = 0x7f;
    scratch.write("long.bin", bytes);
    for (file, message) in [("deep.json", "nested more than"), ("long.bin", "beyond the limit")] {
        let ran = scratch.run(&format!("{CAP}; c0sema {file}"));
        assert!(ran.status == 2 && ran.stderr.contains(message), "{ran:?}");
    }
}

#[test]
fn a_huge_length_at_every_level_is_refused() {
    let scratch = Scratch::new();
    scratch.write("a.ql", "print 1");
    scratch.ok("c0lex a.ql | c0parse > ast.bin");
    let bytes = std::fs::read(scratch.path("ast.bin")).unwrap();
    let source = bytes.windows(7).position(|window| window == b"print 1").unwrap();
    // No declarations, and countless statements, of which the first is a block like this one.
    let block = [&0u64.to_le_bytes()[..], &u64::MAX.to_le_bytes(), &2u32.to_le_bytes()].concat();
    scratch.write("deep.bin", [&bytes[..source + 7], &block.repeat(100_000)].concat());
    let ran = scratch.run(&format!("{CAP}; c0sema deep.bin"));
    assert!(ran.status == 2 && ran.stderr.contains("nested more than"), "{ran:?}");
}

#[test]
fn too_many_tokens_are_one_error() {
    let scratch = Scratch::new();
    scratch.write("a.c1", format!("void main(void) {{\n{}}}", ";".repeat(MAX_TOKENS)));
    let ran = scratch.run(&format!("{CAP}; c0 build a.c1"));
    assert_eq!((ran.status, ran.stderr.matches("error[").count()), (1, 1), "{ran:?}");
    assert!(ran.stderr.contains("E0111]: the program has more than 5000000 tokens"), "{ran:?}");
}

#[test]
fn only_so_many_errors_are_kept() {
    let scratch = Scratch::new();
    scratch.write("a.c1", format!("void main(void) {{ {}}}", "x;\n".repeat(2 * MAX_DIAGNOSTICS)));
    let ran = scratch.run("c0 build a.c1");
    assert!(ran.status == 1 && ran.stderr.ends_with("... and 9900 more\n"), "{:.300}", ran.stderr);
}

#[test]
fn endless_input_is_refused() {
    let ran = Scratch::new().run(&format!("{CAP}; c0lex --lang c1 /dev/zero"));
    assert!(ran.status == 2 && ran.stderr.contains("larger than the limit of 64 MiB"), "{ran:?}");
}
