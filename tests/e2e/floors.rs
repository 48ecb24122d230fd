//! Holds the crates to the floors that docs/architecture.md describes.

use std::process::Command;

use serde_json::Value;

const STAGES: &str = "c0lex c0parse c0sema c0ir c0opt c0mips c0sim";
/// From the ground up. A crate may depend only on those of lower floors.
const FLOORS: [&str; 7] =
    ["c0core", "c0artifacts c0dfa", STAGES, "c0pipe", "c0gen", "c0grade c0explore", "c0"];

fn cargo(arguments: &str) -> String {
    let mut command = Command::new(env!("CARGO"));
    command.args(arguments.split(' ')).current_dir(env!("CARGO_MANIFEST_DIR"));
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn floor_of(name: &str) -> Option<usize> {
    FLOORS.iter().position(|floor| floor.split(' ').any(|member| member == name))
}

#[test]
fn each_crate_depends_only_on_lower_floors() {
    let metadata: Value =
        serde_json::from_str(&cargo("metadata --no-deps --format-version 1")).unwrap();
    for package in metadata["packages"].as_array().unwrap() {
        let name = package["name"].as_str().unwrap();
        let floor = floor_of(name).unwrap_or_else(|| panic!("{name} has no floor"));
        // Tests may use any crate to make their inputs.
        for used in
            package["dependencies"].as_array().unwrap().iter().filter(|it| it["kind"] != "dev")
        {
            let used = used["name"].as_str().unwrap();
            assert!(floor_of(used) < Some(floor), "{name} depends on {used}");
        }
    }
}

/// These two use all the other libraries but the grader.
#[test]
fn the_libraries_need_no_command_line_threads_or_mmap() {
    let tree = cargo(
        "tree --offline --no-default-features -p c0explore -p c0gen --edges normal --format {p}/{f}",
    );
    assert!(tree.contains("c0sim"), "{tree}");
    for unwanted in ["clap", "threads", "memmap", "tempfile", "rustix"] {
        assert!(!tree.contains(unwanted), "{unwanted} is in\n{tree}");
    }
}
