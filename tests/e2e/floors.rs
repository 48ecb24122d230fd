//! Holds the crates to the floors that docs/architecture.md describes.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

const STAGES: &str = "c0lex c0parse c0sema c0ir c0opt c0mips c0sim";
/// From the ground up. A crate may depend only on those of lower floors.
const FLOORS: [&str; 7] =
    ["c0core", "c0artifacts c0dfa", STAGES, "c0pipe", "c0gen", "c0grade c0explore", "c0 c0play"];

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
        "tree --offline --no-default-features -p c0play -p c0gen --edges normal --format {p}/{f}",
    );
    assert!(tree.contains("c0sim"), "{tree}");
    for unwanted in ["clap", "threads", "memmap", "tempfile", "rustix"] {
        assert!(!tree.contains(unwanted), "{unwanted} is in\n{tree}");
    }
}

/// The words that follow `crate::` in a file, or in the files of a folder.
fn imports(path: &Path) -> BTreeSet<String> {
    if let Ok(folder) = fs::read_dir(path) {
        return folder.flat_map(|entry| imports(&entry.unwrap().path())).collect();
    }
    let word =
        |rest: &str| rest.chars().take_while(|&it| it.is_alphabetic() || it == '_').collect();
    fs::read_to_string(path).unwrap().split("crate::").skip(1).map(word).collect()
}

#[test]
fn the_modules_of_the_largest_crates_import_in_no_circle() {
    for source in ["c0opt/src", "c0grade/src"] {
        let folder = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(source)).unwrap();
        let mut left: BTreeMap<String, _> = (folder.map(|entry| entry.unwrap().path()))
            .map(|path| (path.file_stem().unwrap().display().to_string(), imports(&path)))
            .collect();
        while !left.is_empty() {
            let is_free =
                |name: &&String| left[*name].iter().all(|it| it == *name || !left.contains_key(it));
            let free = left.keys().find(is_free).cloned();
            left.remove(&free.unwrap_or_else(|| panic!("a circle in {source}: {left:#?}")));
        }
    }
}
