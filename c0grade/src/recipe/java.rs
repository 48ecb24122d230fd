//! Java, compiled by `javac` alone, as Beihang's judge does it.

use super::sources::{Sources, word};
use super::{OUTPUT_FOLDER, Recipe, entry};

pub fn find(sources: &Sources) -> Result<Recipe, String> {
    let mut files: Vec<_> = sources.ending_in(&["java"]).collect();
    files.retain(|file| {
        file.stem() != "module-info" && !file.tokens().iter().any(|it| it.starts_with("org.junit"))
    });
    let main = entry(
        sources,
        files.iter().copied().filter(|file| file.has_main()).collect(),
        "a `main` method",
    )?;
    let tokens = main.tokens();
    let package =
        if let ["package", name, ..] = tokens[..] { format!("{name}.") } else { String::new() };
    // Java would refuse one comment in GBK. Latin-1 reads anything.
    let encoding = if files.iter().all(|file| file.is_utf8) { "UTF-8" } else { "ISO-8859-1" };
    let jars: Vec<_> = sources.ending_in(&["jar"]).map(|jar| jar.path.as_str()).collect();
    let class_path =
        word(&[&[OUTPUT_FOLDER], &jars[..]].concat().join(if cfg!(windows) { ";" } else { ":" }));
    let libraries = if jars.is_empty() { String::new() } else { format!(" -cp {class_path}") };
    Ok(Recipe {
        kind: "Java",
        tools: vec!["javac", "java"],
        build: Some(format!(
            "javac -encoding {encoding}{libraries} -d {OUTPUT_FOLDER} {}",
            sources.words_for(&files)
        )),
        command: Some(format!("java -cp {class_path} {}", word(&(package + main.stem())))),
    })
}
