//! Languages that a course defines, and classes in which each student has their own.

use c0gen::difftest::random_dialect;

use crate::support::Scratch;

const CHOICES: &str = r#"lang = "c0-ext"
[[choice]]
one-of = [{ with = ["do"] }, { with = ["repeat"] }]
[[choice]]
one-of = [{}, { spell = { printf = "write" } }]
"#;

/// The reference as a compiler for one language only, whatever it is told.
fn class() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("choices.toml", CHOICES);
    for student in ["1001", "1002", "1003", "1004"] {
        scratch.ok(&format!("mkdir -p class/{student}; c0 langs --choices choices.toml --student {student} > class/{student}/own"));
    }
    scratch
}

const COMPILER: &str = "--stage all --cmd 'cp own c0.toml; C0_LANG= C0_WITH= c0 build -' --class class --choices choices.toml";

fn rows(report: &str) -> Vec<String> {
    let report: serde_json::Value = serde_json::from_str(report).unwrap();
    let row = |it: &serde_json::Value| {
        format!(
            "{} {} {}",
            it["language"],
            it["score"],
            it["stages"][0]["cases"].as_array().unwrap().len()
        )
    };
    report["submissions"].as_array().unwrap().iter().map(row).collect()
}

#[test]
fn each_student_is_graded_in_their_own_language() {
    let scratch = class();
    scratch.write("suite/plain.c0", "void main() { printf(1); }").write("suite/plain.out", "1\n");
    scratch.write("suite/do.c0", "void main() { do printf(2); while (0) }");
    scratch.write("suite/repeat.c0", "void main() { repeat printf(3); until (1); }");
    scratch.write("suite/reject-do.c0", "void main() { do ; while (0) }");
    let whole = rows(&scratch.ok(&format!("c0grade {COMPILER} suite --json -")));
    // These draws are promised to stay.
    assert_eq!(
        whole,
        [
            r#""--lang c0-ext --with do" 100.0 2"#,
            r#""--lang c0-ext --with repeat" 100.0 3"#,
            r#""--lang c0-ext --with repeat,printf=write" 100.0 3"#,
            r#""--lang c0-ext --with do" 100.0 2"#,
        ]
    );
    let shards = format!(
        "for i in 1 2; do c0grade {COMPILER} suite --shard $i/2 --json $i.json >&2; done; c0grade merge 1.json 2.json --json -"
    );
    assert_eq!(rows(&scratch.ok(&shards)), whole);
}

#[test]
fn a_classmates_compiler_earns_less() {
    let scratch = class();
    let report = scratch.run(&format!(
        "cp class/1001/own own; for s in class/*; do cp own $s; done; c0grade {COMPILER} --json -"
    ));
    let full: Vec<_> = rows(&report.stdout).iter().map(|row| row.contains(" 100.0 ")).collect();
    assert_eq!(full, [true, false, false, true]);
}

/// Each takes a second or two, so the full draw is asked for: `RANDOM_CASES=500`.
#[test]
fn the_reference_gets_full_marks_in_any_language() {
    let count = std::env::var("RANDOM_CASES").map_or(6, |count| count.parse().unwrap());
    for dialect in (0..count).map(random_dialect) {
        let flags = dialect.flags().join(" ");
        let report = Scratch::new().ok(&format!("c0grade --stage all --cmd 'c0 build -' {flags}"));
        assert!(report.contains("100 of 100"), "{report}");
    }
}
