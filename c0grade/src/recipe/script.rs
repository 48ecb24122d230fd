//! Python and Node, which need no build.

use super::sources::{SourceFile, Sources, word};
use super::{Recipe, entry};

pub const NODE_ENDINGS: &[&str] = &["js", "mjs", "cjs"];

pub fn find_python(sources: &Sources) -> Result<Recipe, String> {
    let files: Vec<_> =
        sources.ending_in(&["py"]).filter(|file| !file.stem().starts_with("test")).collect();
    let main = start_among(sources, &files, |file| file.text.contains("__main__"))?;
    // A module of a package must be started as one, or it could not import its neighbours.
    let is_in_package = main.folder() != "."
        && (main.text.contains("from .") || main.text.contains(&format!("from {}", main.folder())));
    let module = main.path.trim_end_matches(".py").replace('/', ".");
    let argument = if is_in_package { format!("-m {}", word(&module)) } else { word(&main.path) };
    Ok(run_by("Python", crate::sandbox::shell::PYTHON, &argument))
}

pub fn find_node(sources: &Sources) -> Result<Recipe, String> {
    let files: Vec<_> = sources.ending_in(NODE_ENDINGS).collect();
    let declared = sources.named(&["package.json"]).and_then(|package| {
        let config: serde_json::Value = serde_json::from_str(&package.text).ok()?;
        let path = format!("{}/{}", package.folder(), config["main"].as_str()?).replace("./", "");
        files.iter().copied().find(|file| file.path == path)
    });
    let main =
        declared.map_or_else(|| start_among(sources, &files, |file| file.stem() == "index"), Ok)?;
    Ok(run_by("Node", "node", &word(&main.path)))
}

/// Any script could be run, so those that look like a start come first.
fn start_among<'a>(
    sources: &Sources,
    files: &[&'a SourceFile],
    looks_like_one: fn(&SourceFile) -> bool,
) -> Result<&'a SourceFile, String> {
    let is_imported = |file: &SourceFile| {
        let marks = ["import ", "from ", "from .", "'./", "\"./"]
            .map(|mark| format!("{mark}{}", file.stem()));
        files.iter().any(|other| {
            other.path != file.path && marks.iter().any(|mark| other.text.contains(mark))
        })
    };
    let mut candidates = files.to_vec();
    let tests: [&dyn Fn(&SourceFile) -> bool; 3] = [
        &|file| sources.is_likely_entry(file) || looks_like_one(file),
        &|file| {
            sources.likelihood(file.stem()) == 0 && file.stem().starts_with("my_")
                || !is_imported(file)
        },
        &|file| !file.stem().starts_with("__init__"),
    ];
    for test in tests {
        if candidates.iter().any(|file| test(file)) {
            candidates.retain(|file| test(file));
        }
    }
    entry(sources, candidates, "a program")
}

fn run_by(kind: &'static str, tool: &'static str, argument: &str) -> Recipe {
    Recipe { kind, tools: vec![tool], build: None, command: Some(format!("{tool} {argument}")) }
}
