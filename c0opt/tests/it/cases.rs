//! Runs the cases in `tests/passes/`, which has a file for each pass. A case is
//!
//! ```text
//! === what it shows
//! passes: rotate,hoist
//! inputs: 0 | 3 4
//! the quadruples
//! ---
//! what those passes make of them
//! ```
//!
//! The result must be that text. It must also behave as the original does on each input, and so must
//! the results of both levels. With `UPDATE_CASES=1`, results are written to the files, to be reviewed.

use std::fs;
use std::path::PathBuf;

use c0opt::{PASSES, Pass, optimize, optimize_observed, run_passes};

use crate::{assert_same_behaviour, parse};

fn file_of(pass: &Pass) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "tests/passes", &format!("{}.txt", pass.name)].iter().collect()
}

/// Gives the case with its true result.
fn run_case(case: &str) -> String {
    let given = case.split("---\n").next().unwrap();
    let [_title, passes, inputs, text] = given.splitn(4, '\n').collect::<Vec<_>>()[..] else {
        panic!("{case}")
    };
    let find = |name: &str| *PASSES.iter().find(|pass| pass.name == name).expect(name);
    let passes: Vec<&Pass> =
        passes.strip_prefix("passes: ").unwrap().split(',').map(find).collect();
    let program = parse(text);
    let result = run_passes(program.clone(), 2, &passes, None);
    let fastest = optimize(program.clone(), 2);
    for optimised in
        [&result, &optimize(program.clone(), 1), &fastest, &optimize(fastest.clone(), 2)]
    {
        for input in inputs.strip_prefix("inputs:").unwrap().split('|') {
            assert_same_behaviour(&program, optimised, input);
        }
    }
    format!(
        "=== {given}---\n{}\n",
        c0artifacts::quads::to_text(&c0artifacts::quads::Program { level: 0, ..result })
    )
}

#[test]
fn every_pass_does_what_its_cases_show() {
    for pass in PASSES {
        let stored = fs::read_to_string(file_of(pass)).expect(pass.name);
        let found: String = stored.split("=== ").skip(1).map(run_case).collect();
        if std::env::var_os("UPDATE_CASES").is_some() {
            fs::write(file_of(pass), found).unwrap();
        } else {
            assert!(!found.is_empty() && found == stored, "{} now gives\n{found}", pass.name);
        }
    }
}

#[test]
fn an_observer_sees_a_working_program_after_each_pass() {
    let program = parse(
        "global int a[8]
        function void main()
            (read, _, _, n)
            (=, 0, _, i)
        top:
            (j>=, i, n, end)
            (store, i, i, a)
            (+, i, 1, i)
            (j, _, _, top)
        end:
            (load, a, 3, x)
            (write, x, _, _)",
    );
    let mut seen = Vec::new();
    let result = optimize_observed(program.clone(), 2, &mut |pass, so_far| {
        assert_same_behaviour(&program, so_far, "6");
        seen.push(pass.name);
    });
    assert_eq!(seen, c0opt::passes_of(2).iter().map(|pass| pass.name).collect::<Vec<_>>());
    assert_eq!((result.level, &result), (2, &optimize(program.clone(), 2)));
    assert_eq!(optimize(program.clone(), 0), program);
}
