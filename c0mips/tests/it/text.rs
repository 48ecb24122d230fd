//! What the file says, beside what it does: strings, labels, comments and origins.

use c0core::Source;

use crate::{LEVELS, agrees_everywhere, assembly, on_spim, parse, simulate};

#[test]
fn a_text_may_hold_any_bytes() {
    let all: String = (0..=255).chain([0, 0, 65, 0]).map(|byte| format!("\\x{byte:02x}")).collect();
    let text = format!(
        r#"function void main()
        (write, "{all}", _, _)
        (write, "", _, _)
        (write, "\\n \\\" li $t0, 99999 # 'x'\n", _, _)"#
    );
    let bytes: String = (0..=255_u8).chain([0, 0, 65, 0]).map(char::from).collect();
    assert_eq!(agrees_everywhere(&text, ""), bytes + "\\n \\\" li $t0, 99999 # 'x'\n");
}

#[test]
fn names_never_clash() {
    let text = "global int add = 1\nglobal int add.1 = 2\nglobal int L0 = 3
        function void b()\n(write, add, _, _)\nfunction void b.1()\n(write, add.1, _, _)
        function void main.1()\n(write, L0, _, _)
        function void main()\n(call, b, 0, _)\n(call, b.1, 0, _)\n(call, main.1, 0, _)";
    assert_eq!(agrees_everywhere(text, ""), "123");
}

#[test]
fn no_source_line_breaks_out_of_its_comment() {
    let hostile =
        format!("print(\"全\u{85}syscall\u{c}syscall\u{2028}\0\r\\\"); {}", "x".repeat(500));
    for level in LEVELS {
        let program = parse("function void main()\n#1|\n(write, 7, _, _)", level);
        let text = c0mips::generate(&program, &Source::new("a.c0", &hostile));
        assert!(text.contains("\n# 1: print(\"? syscall syscall ? \\\"); xxx"), "{text}");
        assert!(text.lines().all(|line| line.len() < 120));
        assert_eq!(simulate(&text, "").output, b"7");
        assert!(on_spim(&text, "").is_none_or(|(output, _)| output == b"7"));
    }
}

#[test]
fn each_line_knows_its_quadruple() {
    let text = "function void main()\n#4|\n(read, _, _, n)\n#5|\n(*, n, n, t)\n(write, t, _, _)";
    for level in LEVELS {
        let listing = c0mips::generate_listing(&parse(text, level), &Source::default());
        assert_eq!(listing.text, assembly(text, level));
        assert_eq!(listing.origins.len(), listing.text.lines().count());
        let origin = |start: &str| {
            let line = listing.text.lines().position(|line| line.starts_with(start)).unwrap();
            listing.origins[line].map(|origin| (origin.quad, origin.span.line))
        };
        assert_eq!(
            [origin("main:"), origin("\tsyscall"), origin("\tmul")],
            [None, Some((0, 4)), Some((1, 5))]
        );
    }
}
