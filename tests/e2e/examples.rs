//! Every example gives its output by every route.

use std::path::PathBuf;

use crate::markdown::files_under;
use crate::support::{Scratch, have, project_root};

pub struct Example {
    pub path: PathBuf,
    pub input: String,
    pub output: String,
}

pub fn examples() -> Vec<Example> {
    let is_program = |path: &PathBuf| {
        path.extension()
            .is_some_and(|ending| ["c0", "c1", "ql"].iter().any(|known| ending == *known))
    };
    let example = |path: PathBuf| {
        let output = std::fs::read_to_string(path.with_extension("out")).ok()?;
        Some(Example {
            input: std::fs::read_to_string(path.with_extension("in")).unwrap_or_default(),
            output,
            path,
        })
    };
    let examples: Vec<_> = files_under(&project_root().join("examples"))
        .into_iter()
        .filter(is_program)
        .filter_map(example)
        .collect();
    assert!(examples.len() >= 6, "there is an example of each dialect");
    examples
}

/// Runs each script with `$1` set to each example, whose input is in the file `input`.
fn each_gives_its_output(scripts: &[&str]) {
    let scratch = Scratch::new();
    for Example { path, input, output } in examples() {
        for script in scripts {
            let ran = scratch
                .write("input", &input)
                .run(&format!("set -- '{}'; {script}", path.display()));
            assert_eq!(
                (ran.status, &*ran.stdout, &*ran.stderr),
                (0, &*output, ""),
                "{}: {script}",
                path.display()
            );
        }
    }
}

#[test]
fn with_the_driver() {
    each_gives_its_output(&[
        "for level in 0 1 2; do c0 run -O$level \"$1\" < input > out$level; done; cmp out0 out1 && cmp out0 out2 && cat out0",
    ]);
    each_gives_its_output(&[
        "c0 run --via ir -O0 \"$1\" < input",
        "c0 run --via ir \"$1\" < input",
    ]);
}

#[test]
fn through_the_pipe_in_every_form() {
    each_gives_its_output(&[
        "c0lex \"$1\" | c0parse | c0sema | c0ir | c0mips > p.s && c0sim p.s < input",
        "c0lex \"$1\" --emit text | c0parse | c0sema | c0ir --emit text | c0opt --emit text | c0mips > p.s && c0sim p.s < input",
    ]);
}

#[test]
fn on_spim() {
    if have(&["spim"]) {
        let script = |level| {
            format!(
                "c0 build -O{level} \"$1\" -o p.s && spim -file p.s < input | sed '1,/^Loaded:/d'"
            )
        };
        each_gives_its_output(&[&script(0), &script(2)]);
    }
}

#[test]
fn the_driver_and_the_pipe_give_the_same_bytes() {
    let scratch = Scratch::new();
    for Example { path, .. } in examples() {
        for (level, form) in [(0, "bin"), (0, "json"), (1, "bin"), (2, "bin"), (2, "json")] {
            let optimize = if level == 0 {
                "cat".to_owned()
            } else {
                format!("c0opt -O{level} --emit {form}")
            };
            let front = format!(
                "c0lex '{}' --emit {form} | c0parse --emit {form} | c0sema --emit {form}",
                path.display()
            );
            let piped = scratch.ok(&format!("{front} | c0ir --emit {form} | {optimize} | c0mips"));
            assert_eq!(
                piped,
                scratch.ok(&format!("c0 build -O{level} '{}'", path.display())),
                "{} as {form}",
                path.display()
            );
        }
    }
}
