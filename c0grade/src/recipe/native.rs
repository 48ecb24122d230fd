//! C, C++ and Rust: by the submission's own build system, or straight from the sources.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::sources::{SourceFile, Sources, word};
use super::{OUTPUT_FOLDER, Recipe, entry, is_installed};

pub const ENDINGS: &[&str] = &["c", "cc", "cpp", "cxx", "l", "y"];
const COMPILED_ENDINGS: &[&str] = &["c", "cc", "cpp", "cxx"];
const HEADER_ENDINGS: &[&str] = &["h", "hpp", "hh"];
pub const PROGRAM: &str = if cfg!(windows) { "c0grade-program.exe" } else { "c0grade-program" };

pub fn find(sources: &Sources) -> Result<Recipe, String> {
    let has_only_c = sources.ending_in(ENDINGS).all(|file| file.ending() == "c");
    let compilers = if has_only_c { ["gcc", "clang"] } else { ["g++", "clang++"] };
    let compiler = compilers.into_iter().find(|it| is_installed(it)).unwrap_or(compilers[0]);
    let by = |kind, tool, build| {
        Ok(Recipe { kind, tools: vec![tool, compiler], build: Some(build), command: None })
    };
    // CMake writes Makefiles, which work only on the machine where it ran.
    if let Some(list) = sources.named(&["CMakeLists.txt"]) {
        let configure = format!(
            "cmake -S {} -B {OUTPUT_FOLDER} -DCMAKE_BUILD_TYPE=Release",
            word(list.folder())
        );
        return by("CMake", "cmake", format!("{configure} && cmake --build {OUTPUT_FOLDER}"));
    } else if let Some(makefile) = sources.named(&["Makefile", "makefile", "GNUmakefile"]) {
        // What was built on the student's machine may be stale, or for another system.
        return by("Make", "make", format!("make -B -C {}", word(makefile.folder())));
    }
    from_sources(sources)
}

pub fn find_cargo(sources: &Sources) -> Result<Recipe, String> {
    if let Some(manifest) = sources.named(&["Cargo.toml"]) {
        let build = format!(
            "cargo build --release --offline --manifest-path {} --target-dir {OUTPUT_FOLDER}",
            word(&manifest.path)
        );
        return Ok(Recipe {
            kind: "Cargo",
            tools: vec!["cargo"],
            build: Some(build),
            command: None,
        });
    }
    let main = entry(
        sources,
        sources.ending_in(&["rs"]).filter(|file| file.text.contains("fn main(")).collect(),
        "`fn main`",
    )?;
    Ok(compiled("Rust", "rustc", format!("-O --edition 2021 -o {PROGRAM} {}", word(&main.path))))
}

fn from_sources(sources: &Sources) -> Result<Recipe, String> {
    let all = sources.ending_in(COMPILED_ENDINGS);
    let lines =
        all.clone().chain(sources.ending_in(HEADER_ENDINGS)).flat_map(|file| file.text.lines());
    let includes =
        lines.filter(|line| line.trim_start().starts_with('#') && line.contains("include"));
    let included: BTreeSet<_> =
        includes.filter_map(|line| line.split('"').nth(1)?.rsplit('/').next()).collect();
    let (mut mains, mut files): (Vec<&SourceFile>, Vec<_>) =
        all.filter(|file| !included.contains(file.name())).partition(|file| file.has_main());
    // Beside a program in C++, one in C is a test.
    if mains.iter().any(|file| file.ending() != "c") {
        mains.retain(|file| file.ending() != "c");
    }
    files.push(entry(sources, mains, "a `main` function")?);
    let folders: BTreeSet<_> = sources.ending_in(HEADER_ENDINGS).map(SourceFile::folder).collect();
    let search = |folder: &&str| {
        format!(" {} {}", if folder.ends_with("include") { "-I" } else { "-iquote" }, word(folder))
    };
    let rest = format!(
        "-O2 -w -iquote .{} -o {PROGRAM} {} -lm",
        folders.iter().filter(|&&it| it != ".").map(search).collect::<String>(),
        sources.words_for(&files)
    );
    let installed = |names: [&'static str; 2]| {
        names.into_iter().find(|it| is_installed(it)).unwrap_or(names[0])
    };
    Ok(match files.iter().all(|file| file.ending() == "c") {
        true => compiled("C", installed(["gcc", "clang"]), rest),
        false => compiled("C++", installed(["g++", "clang++"]), format!("-std=gnu++17 {rest}")),
    })
}

fn compiled(kind: &'static str, tool: &'static str, arguments: String) -> Recipe {
    let command = Path::new(".").join(PROGRAM).display().to_string();
    Recipe {
        kind,
        tools: vec![tool],
        build: Some(format!("{tool} {arguments}")),
        command: Some(command),
    }
}

/// The programs in a folder, with their times: those that change in a build are what it makes.
pub struct Executables(BTreeMap<PathBuf, Option<SystemTime>>);

impl Executables {
    pub fn under(home: &Path) -> Self {
        // What CMake and Cargo make along the way.
        const SCAFFOLDS: [&str; 4] = ["CMakeFiles", "deps", "incremental", ".git"];
        let (mut found, mut unvisited) = (BTreeMap::new(), vec![PathBuf::from(".")]);
        while let Some(folder) = unvisited.pop() {
            for entry in fs::read_dir(home.join(&folder)).into_iter().flatten().flatten() {
                let (path, Ok(facts)) = (folder.join(entry.file_name()), entry.metadata()) else {
                    continue;
                };
                if facts.is_dir()
                    && !SCAFFOLDS.iter().any(|it| path.ends_with(it))
                    && !path.ends_with("release/build")
                {
                    unvisited.push(path);
                } else if facts.is_file() && is_program(&path, &facts) {
                    found.insert(path, facts.modified().ok());
                }
            }
        }
        Executables(found)
    }

    /// The command for the program that has been made since these were found.
    pub fn made_since(&self, home: &Path, stems: &[&str]) -> Result<String, String> {
        let mut made = Executables::under(home).0;
        made.retain(|path, time| self.0.get(path) != Some(time));
        let stem =
            |path: &Path| path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
        let rank = |path: &Path| {
            (
                stems.iter().position(|it| *it == stem(path)).unwrap_or(usize::MAX),
                stem(path).contains("test"),
            )
        };
        let best = made.keys().map(|path| rank(path)).min().ok_or("the build makes no program")?;
        let names: Vec<_> = made
            .keys()
            .filter(|path| rank(path) == best)
            .map(|path| word(&path.to_string_lossy()))
            .collect();
        match &names[..] {
            [only] => Ok(only.clone()),
            _ => Err(format!("it is not clear which program to run: {}", names.join(" or "))),
        }
    }
}

#[cfg(unix)]
fn is_program(path: &Path, facts: &fs::Metadata) -> bool {
    let is_library = [".so", ".dylib"]
        .iter()
        .any(|it| path.file_name().unwrap_or_default().to_string_lossy().contains(it));
    std::os::unix::fs::PermissionsExt::mode(&facts.permissions()) & 0o100 != 0 && !is_library
}

#[cfg(not(unix))]
fn is_program(path: &Path, _: &fs::Metadata) -> bool {
    path.extension().is_some_and(|ending| ending == "exe")
}
