//! The files of a submission that may be a part of its program.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use crate::archive::is_litter;
use crate::sandbox::shell::quote;

/// Folders of tests, of libraries and of what builds have made, in lower case.
const OTHER_FOLDERS: &str = "test tests testcase testcases testfile testfiles example examples \
    build out target cmakefiles c0grade-build node_modules venv site-packages __pycache__ doc docs";
const READ_ENDINGS: &str = "java c cc cpp cxx h hpp hh l y rs py js mjs cjs json";
const MAX_READ_BYTES: u64 = 4 << 20;

pub struct SourceFile {
    /// From the submission's folder, with `/`.
    pub path: String,
    /// Empty unless it is a source.
    pub text: String,
    pub is_utf8: bool,
}

pub struct Sources<'a> {
    /// Shallow ones first.
    files: Vec<SourceFile>,
    stems: &'a [&'a str],
}

impl SourceFile {
    pub fn folder(&self) -> &str {
        self.path.rsplit_once('/').map_or(".", |(folder, _)| folder)
    }

    pub fn name(&self) -> &str {
        self.path.rsplit('/').next().unwrap_or_default()
    }

    pub fn stem(&self) -> &str {
        self.name().rsplit_once('.').map_or(self.name(), |(stem, _)| stem)
    }

    pub fn ending(&self) -> &str {
        self.name().rsplit_once('.').map_or("", |(_, ending)| ending)
    }

    /// Its words and signs, outside the comments and literals of a language like C.
    pub fn tokens(&self) -> Vec<&str> {
        let (mut rest, mut tokens) = (self.text.trim_start(), Vec::new());
        let is_word = |it: char| it.is_alphanumeric() || "_.".contains(it);
        while let Some(first) = rest.chars().next() {
            let until = |mark: &str| rest[2..].find(mark).map(|at| at + 2 + mark.len());
            let mut is_escaped = true;
            let mut closes = |it: char| {
                !std::mem::replace(&mut is_escaped, false) && {
                    is_escaped = it == '\\';
                    it == first || it == '\n'
                }
            };
            let (length, is_token) = match first {
                _ if rest.starts_with("//") => (until("\n"), false),
                _ if rest.starts_with("/*") => (until("*/"), false),
                '"' | '\'' => (rest.find(&mut closes).map(|at| at + 1), false),
                _ if is_word(first) => (rest.find(|it| !is_word(it)), true),
                _ => (Some(first.len_utf8()), true),
            };
            let (token, after) = rest.split_at(length.unwrap_or(rest.len()));
            tokens.extend(is_token.then_some(token));
            rest = after.trim_start();
        }
        tokens
    }

    pub fn has_main(&self) -> bool {
        self.tokens()
            .windows(3)
            .any(|it| matches!(it, ["int" | "void" | "signed" | "auto" | "int32_t", "main", "("]))
    }
}

impl<'a> Sources<'a> {
    pub fn read(home: &Path, stems: &'a [&'a str]) -> Self {
        let (mut files, mut unvisited) = (Vec::new(), vec![String::new()]);
        while let Some(folder) = unvisited.pop() {
            for entry in fs::read_dir(home.join(&folder)).into_iter().flatten().flatten() {
                let (Ok(name), Ok(facts)) = (entry.file_name().into_string(), entry.metadata())
                else {
                    continue;
                };
                let (path, lower) = (format!("{folder}{name}"), name.to_lowercase());
                // Below `src`, only tests are set aside: `build` or `out` may be a package there.
                let is_other = lower.starts_with("cmake-build")
                    || OTHER_FOLDERS.split(' ').any(|it| it == lower)
                        && (!folder.contains("src/") || lower.starts_with("test"));
                if name.starts_with('.') || is_litter(&name) {
                    continue;
                } else if facts.is_dir() && !is_other {
                    unvisited.push(path + "/");
                } else if facts.is_file() {
                    let mut file = SourceFile { path, text: String::new(), is_utf8: true };
                    if READ_ENDINGS.split(' ').any(|it| it == file.ending())
                        && facts.len() <= MAX_READ_BYTES
                    {
                        let bytes = fs::read(entry.path()).unwrap_or_default();
                        (file.text, file.is_utf8) = (
                            c0core::encoding::decode(&bytes).into_owned(),
                            str::from_utf8(&bytes).is_ok(),
                        );
                    }
                    files.push(file);
                }
            }
        }
        files.sort_by_cached_key(|file| (file.path.matches('/').count(), file.path.clone()));
        Sources { files, stems }
    }

    pub fn ending_in<'s>(
        &'s self,
        endings: &'s [&str],
    ) -> impl Iterator<Item = &'s SourceFile> + Clone {
        self.files.iter().filter(|file| endings.contains(&file.ending()))
    }

    /// The shallowest file with one of these names.
    pub fn named(&self, names: &[&str]) -> Option<&SourceFile> {
        self.files.iter().find(|file| names.contains(&file.name()))
    }

    /// The lower, the likelier it is that a program with this name is the one to run.
    pub fn likelihood(&self, stem: &str) -> usize {
        // Java's `MyParser` is Python's `my_parser`.
        let plain = |name: &str| name.replace('_', "").to_lowercase();
        self.stems.iter().position(|it| plain(it) == plain(stem)).unwrap_or(usize::MAX)
    }

    pub fn is_likely_entry(&self, file: &SourceFile) -> bool {
        self.likelihood(file.stem()) < usize::MAX
    }

    /// The files as words for the shell, with a pattern for each folder that is taken whole.
    pub fn words_for(&self, chosen: &[&SourceFile]) -> String {
        let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
        chosen.iter().for_each(|file| {
            groups.entry((file.folder(), file.ending())).or_default().push(word(&file.path))
        });
        let words = |((folder, ending), files): ((&str, &str), Vec<String>)| {
            let all =
                self.files.iter().filter(|file| (file.folder(), file.ending()) == (folder, ending));
            match files.len() > 1 && files.len() == all.count() {
                true => format!("{}/*.{ending}", word(folder)),
                false => files.join(" "),
            }
        };
        groups.into_iter().map(words).collect::<Vec<_>>().join(" ")
    }
}

/// A path as a word that neither the shell nor a tool takes for anything else.
pub fn word(path: &str) -> String {
    quote(&format!("{}{path}", if path.starts_with(['-', '@']) { "./" } else { "" })).into_owned()
}
