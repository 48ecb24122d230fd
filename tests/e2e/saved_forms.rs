//! Files as people really save them give the same results as clean ones.

use crate::examples::{Example, examples};
use crate::support::Scratch;

fn saved_forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let utf16 =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let windows = text.replace('\n', "\r\n");
    vec![
        ("UTF-8 with a BOM", format!("\u{feff}{text}").into()),
        ("GBK", encoding_rs::GBK.encode(&windows).0.into()),
        ("UTF-16LE with a BOM", utf16(&format!("\u{feff}{windows}"), u16::to_le_bytes)),
        ("UTF-16BE with a BOM", utf16(&format!("\u{feff}{text}"), u16::to_be_bytes)),
        ("UTF-16LE", utf16(text, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&windows, u16::to_be_bytes)),
        ("CRLF", windows.clone().into()),
        ("lone CR", text.replace('\n', "\r").into()),
        ("tabs", text.replace("\n    ", "\n\t").into()),
        ("no final newline", text.trim_end().into()),
        ("Ctrl-Z", format!("{windows}\x1a").into()),
    ]
}

#[test]
fn programs_and_their_input() {
    let scratch = Scratch::new();
    for Example { path, input, output } in examples() {
        let mut text = std::fs::read_to_string(&path).unwrap();
        if text.starts_with('/') {
            text.insert_str(0, "// 编译原理：第一次作业\n");
        }
        let config = std::fs::read(path.with_file_name("c0.toml")).unwrap_or_default();
        scratch.write("我的 作业/c0.toml", config);
        for ((form, program), (_, input)) in saved_forms(&text).into_iter().zip(saved_forms(&input))
        {
            scratch.write("我的 作业/testfile.txt", program).write("input", input);
            for via in ["mips", "ir"] {
                let ran = scratch
                    .run(&format!("c0 run -O0 --via {via} '我的 作业/testfile.txt' < input"));
                assert_eq!(
                    (&*ran.stdout, &*ran.stderr),
                    (&*output, ""),
                    "{} as {form}",
                    path.display()
                );
            }
        }
    }
}

#[test]
fn artifacts_and_assembly() {
    let scratch = Scratch::new();
    scratch.write("a.c1", "/* 你好 */ void main(void) { output(6 * 7); }\n");
    let stages = ["c0lex a.c1", "c0parse", "c0sema", "c0ir", "c0mips"];
    for (done, emit) in [
        (1, "--emit text"),
        (1, "--emit json"),
        (2, "--emit json"),
        (3, "--emit json"),
        (4, "--emit text"),
        (4, "--emit json"),
        (5, ""),
    ] {
        for (form, bytes) in
            saved_forms(&scratch.ok(&format!("{} {emit}", stages[..done].join(" | "))))
        {
            let rest: String = stages[done..].iter().map(|stage| format!(" | {stage}")).collect();
            let ran =
                scratch.write("saved", bytes).run(&format!("cat saved{rest} > p.s && c0sim p.s"));
            assert_eq!(
                (&*ran.stdout, &*ran.stderr),
                ("42\n", ""),
                "{} {emit} as {form}",
                stages[done - 1]
            );
        }
    }
}

#[test]
fn columns_count_characters_in_any_encoding() {
    let scratch = Scratch::new();
    for (form, bytes) in saved_forms("void main(void) {\n/* 中文 */ output(x);\n}\n") {
        let ran = scratch.write("a.c1", bytes).run("c0 check a.c1");
        assert!(ran.status == 1 && ran.stderr.contains("a.c1:2:17"), "{form}: {}", ran.stderr);
    }
}
