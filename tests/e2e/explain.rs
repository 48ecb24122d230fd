//! Every error code is explained, and the programs in its explanation do what it says.

use crate::markdown::{Fenced, fenced_blocks, files_under};
use crate::support::{Scratch, project_root};

/// The command that would show a diagnostic about the file `input`.
fn command_for(code: &str, language: &str) -> String {
    let flags = || language.parse::<c0core::Dialect>().unwrap().flags().join(" ");
    match language {
        "mips" if code >= "E0531" => "c0sim input --check".to_owned(),
        "mips" => "c0sim input --max-steps 200000000".to_owned(),
        "lex" => "c0dfa check input".to_owned(),
        "quads" => "echo 'void main() {}' | c0 run - -O0 --via ir --swap ir='cat input'".to_owned(),
        _ if code.starts_with("E04") => {
            format!("c0 run input -O0 --via ir --max-steps 50000000 {}", flags())
        }
        _ => format!("c0 check input {}", flags()),
    }
}

#[test]
fn each_wrong_program_gives_its_code_and_each_right_one_nothing() {
    let (scratch, mut failures, mut programs) = (Scratch::new(), Vec::new(), 0);
    for page in files_under(&project_root().join("docs/errors")) {
        for entry in std::fs::read_to_string(page)
            .unwrap()
            .split("\n## ")
            .filter(|entry| entry.starts_with("E0"))
        {
            let code = &entry[..5];
            for Fenced { info, text } in fenced_blocks(entry) {
                let Some((language, verdict)) = info.split_once(' ') else { continue };
                let ran = scratch.write("input", text).run(&command_for(code, language));
                let as_promised = match verdict {
                    "wrong" => ran.stderr.contains(&format!("[{code}]")),
                    _ => ran.status == 0 && ran.stderr.is_empty(),
                };
                failures
                    .extend((!as_promised).then(|| format!("{code}, {verdict}: {}", ran.stderr)));
                programs += 1;
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!(programs > 100, "only {programs} programs were found");
}

#[test]
fn every_code_in_the_tools_is_explained() {
    let listed = Scratch::new().ok("c0 explain");
    for tool in ["c0lex", "c0parse", "c0sema", "c0ir", "c0sim", "c0dfa"] {
        for file in files_under(&project_root().join(tool).join("src")) {
            let text = std::fs::read_to_string(&file).unwrap();
            for code in text
                .match_indices("\"E0")
                .filter_map(|(at, _)| text.get(at + 1..at + 7)?.strip_suffix('"'))
            {
                assert!(
                    listed.contains(&format!("{code}: ")),
                    "{code} of {} is not explained",
                    file.display()
                );
            }
        }
    }
}

#[test]
fn an_explanation_has_both_programs() {
    let scratch = Scratch::new();
    let text = scratch.ok("c0 explain e0401");
    assert!(
        text.starts_with("E0401: Division by 0\n")
            && text.contains("\n\nWrong (c0-ext):\n\n    void main() {"),
        "{text}"
    );
    assert!(text.contains("\n\nRight (c0-ext):\n") && !text.contains("```"), "{text}");
    assert_eq!(scratch.run("c0 explain E9999").status, 2);
}
