//! Just enough Markdown to test the manual.

use std::path::{Path, PathBuf};

use crate::support::project_root;

pub struct Fenced {
    pub info: String,
    pub text: String,
}

pub fn fenced_blocks(page: &str) -> Vec<Fenced> {
    let (mut blocks, mut open) = (Vec::new(), None::<Fenced>);
    for line in page.lines() {
        match (line.strip_prefix("```"), &mut open) {
            (Some(info), None) => {
                open = Some(Fenced { info: info.to_owned(), text: String::new() })
            }
            (Some(_), Some(_)) => blocks.extend(open.take()),
            (None, Some(block)) => block.text.extend([line, "\n"]),
            (None, None) => {}
        }
    }
    blocks
}

/// Every file under `folder`, in a fixed order.
pub fn files_under(folder: &Path) -> Vec<PathBuf> {
    let mut entries: Vec<_> =
        std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    entries.sort();
    entries
        .into_iter()
        .flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] })
        .collect()
}

/// The READMEs and everything under `docs/`.
pub fn pages() -> Vec<PathBuf> {
    let readmes = ["README.md", "README.zh-CN.md"].map(|name| project_root().join(name));
    let docs = files_under(&project_root().join("docs"))
        .into_iter()
        .filter(|path| path.extension().is_some_and(|ending| ending == "md"));
    readmes.into_iter().chain(docs).collect()
}
