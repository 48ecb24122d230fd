//! The zip that Gradescope takes as an autograder: this very program, a suite, and two scripts.

use std::fs;
use std::io::{self, Cursor, Write};
use std::path::{Path, PathBuf};

use c0core::cli::{Failure, write_output};
use zip::write::SimpleFileOptions;

use crate::sandbox::shell::quote;
use crate::suite::Suite;

const SETUP: &str = include_str!("setup.sh");
const RUN: &str = include_str!("run_autograder");
const SUITE_FOLDER: &str = "tests";

/// `flags` say how to grade. `path` is the suite as the user has named it.
pub fn write(
    zip: &Path,
    mut flags: Vec<String>,
    path: Option<&Path>,
    suite: &Suite,
) -> Result<(), Failure> {
    if !cfg!(all(target_os = "linux", target_arch = "x86_64")) {
        return Err("the zip holds this program, and Gradescope runs Linux on x86-64: write it there, as under WSL".to_owned().into());
    }
    let mut build = || -> io::Result<Vec<u8>> {
        let mut files = vec![("c0grade".to_owned(), fs::read(std::env::current_exe()?)?)];
        if let Some(path) = path {
            // Under its own name, which is its title unless it has another.
            let real = fs::canonicalize(path)?;
            let folder = if real.is_dir() { &real } else { real.parent().unwrap_or(&real) };
            let home = Path::new(SUITE_FOLDER).join(folder.file_name().unwrap_or_default());
            // A folder of its own may hold a checker too.
            let originals = if suite.folder.is_some() {
                files_under(folder, zip)?
            } else {
                suite.files.clone()
            };
            for original in originals {
                let name = home.join(original.strip_prefix(folder).map_err(io::Error::other)?);
                files.push((name.to_string_lossy().into_owned(), fs::read(original)?));
            }
            flags.push(
                home.join(real.strip_prefix(folder).unwrap_or(&real))
                    .to_string_lossy()
                    .into_owned(),
            );
        }
        let words: Vec<_> = flags.iter().map(|flag| quote(flag)).collect();
        files.extend(
            [
                ("setup.sh", SETUP.to_owned()),
                ("run_autograder", RUN.replace("@FLAGS@", &words.join(" "))),
            ]
            .map(|(name, text)| (name.to_owned(), text.replace('\r', "").into_bytes())),
        );
        let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
        for (name, bytes) in files {
            writer.start_file(
                name,
                SimpleFileOptions::default().unix_permissions(0o755).compression_level(Some(1)),
            )?;
            writer.write_all(&bytes)?;
        }
        Ok(writer.finish()?.into_inner())
    };
    write_output(
        Some(zip),
        &build().map_err(|error| format!("cannot pack the autograder: {error}"))?,
    )
}

/// Without hidden folders such as `.git`, and without an earlier `zip`.
fn files_under(folder: &Path, zip: &Path) -> io::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b".")) {
            continue;
        } else if path.is_dir() {
            files.extend(files_under(&path, zip)?);
        } else if path.is_file() && fs::canonicalize(zip).ok().is_none_or(|zip| zip != path) {
            files.push(path);
        }
    }
    Ok(files)
}
