//! Lists the files of `suites/`, so that the built-in suites travel inside the program.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=suites");
    let variable = |name| PathBuf::from(env::var_os(name).expect("cargo sets it"));
    let mut table = String::from("&[\n");
    for folder in sorted_entries(&variable("CARGO_MANIFEST_DIR").join("suites"))? {
        for file in sorted_entries(&folder)? {
            let [dialect, name] = [&folder, &file].map(|path| path.file_name().unwrap_or_default());
            table += &format!(
                "File {{ dialect: {dialect:?}, name: {name:?}, bytes: include_bytes!({file:?}) }},\n"
            );
        }
    }
    fs::write(variable("OUT_DIR").join("suites.rs"), table + "]")
}

fn sorted_entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    if !folder.is_dir() {
        return Ok(Vec::new());
    }
    let mut paths =
        fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}
