//! Artifacts and suites that a released version stored still open, whole.
//!
//! `tests/formats/vN/` was written by the first build with format version N, and is never rewritten.

use c0core::artifact::FORMAT_VERSION;

use crate::markdown::files_under;
use crate::support::{Scratch, project_root};

#[test]
fn every_stored_artifact_still_gives_its_programs_output() {
    let scratch = Scratch::new();
    for version in 1..=FORMAT_VERSION {
        let mut opened = 0;
        for path in files_under(&project_root().join(format!("tests/formats/v{version}/artifacts")))
        {
            let rest = match path.file_stem().unwrap().to_str().unwrap() {
                "tokens" => "c0parse | c0sema | c0ir | c0mips",
                "ast" => "c0sema | c0ir | c0mips",
                "annotated" => "c0ir | c0mips",
                "quads" | "optimised" => "c0mips",
                _ => continue,
            };
            let [input, output] =
                ["program.in", "program.out"].map(|name| path.with_file_name(name));
            let script = format!(
                "cat '{}' | {rest} > a.s && c0sim a.s < '{}'",
                path.display(),
                input.display()
            );
            assert_eq!(
                scratch.ok(&script),
                std::fs::read_to_string(output).unwrap(),
                "{}",
                path.display()
            );
            assert!(
                scratch.read("a.s").contains("print"),
                "{} has lost its source",
                path.display()
            );
            opened += 1;
        }
        assert!(opened >= 13, "version {version} needs a sample of each artifact in each form");
    }
}

#[test]
fn every_stored_suite_still_grades() {
    for version in 1..=FORMAT_VERSION {
        let suite = format!("\"$PROJECT/tests/formats/v{version}/suite\"");
        let report = Scratch::new().ok(&format!("c0grade --stage parse --cmd c0parse {suite}"));
        assert!(
            report.contains("40 of 40 points, 3 of 3 cases of Stored")
                && report.contains("exam: 24 of 24"),
            "{report}"
        );
    }
}
