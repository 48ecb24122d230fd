//! Reads a suite from a folder.

use std::fs;
use std::path::{Path, PathBuf};

use c0core::cli::{Failure, InputFile, LanguageArgs};
use c0core::{Dialect, Lang, Source};
use c0lex::Audience;

use super::config::assign;
use super::{Case, Config, Origin, Suite, Text, Trial, TrialFiles, trial_files};

const CONFIG_FILE: &str = "suite.toml";

struct Loader {
    language: LanguageArgs,
    audience: Audience,
    cases: Vec<Case>,
    files: Vec<PathBuf>,
    /// The folders that have been read, so that links cannot lead round in a circle.
    visited: Vec<PathBuf>,
}

pub(super) fn load(
    path: &Path,
    flags: &LanguageArgs,
    audience: Audience,
) -> Result<Suite, Failure> {
    let is_folder = canonical(path)?.is_dir();
    let is_config = !is_folder && path.extension().is_some_and(|ending| ending == "toml");
    let folder = if is_folder { path } else { path.parent().unwrap_or(Path::new("")) };
    let config_path = if is_config { path.to_owned() } else { folder.join(CONFIG_FILE) };
    let in_config = |why: String| format!("{}: {why}", config_path.display());

    let mut loader = Loader {
        language: flags.clone(),
        audience,
        cases: Vec::new(),
        files: Vec::new(),
        visited: Vec::new(),
    };
    let mut config = Config::default();
    if config_path.is_file() {
        config = Config::parse(&loader.read(&config_path)?.content).map_err(in_config)?;
    }
    if flags.lang.is_none() || config.lang.is_none_or(|lang| flags.lang == Some(lang)) {
        loader.language.lang = flags.lang.or(config.lang);
        loader.language.with.extend(&config.with);
    }
    // One program of a suite with groups must still be hidden if its group is.
    let whole_folder = is_folder || is_config || !config.groups.is_empty();
    if whole_folder {
        loader.visit(folder, "")?;
    } else {
        loader.add(
            folder,
            "",
            &path.file_name().unwrap_or_default().to_string_lossy(),
            &file_names(folder)?,
        )?;
    }
    assign(&mut config.groups, &mut loader.cases).map_err(in_config)?;
    if !is_folder && !is_config {
        loader.cases.retain(|case| case.program.origin == Origin::File(path.to_owned()));
    }
    if loader.cases.is_empty() {
        return Err(format!(
            "{} holds no programs: their names end in .c0, .c1 or .ql, or are like testfile1.txt",
            path.display()
        )
        .into());
    }
    Ok(Suite {
        title: config.title.unwrap_or_else(|| path.display().to_string()),
        options: config.options,
        groups: config.groups,
        cases: loader.cases,
        folder: whole_folder.then_some(canonical(folder)?),
        files: loader.files,
    })
}

impl Loader {
    /// Adds the programs in and below `folder`, with `prefix` before their names.
    fn visit(&mut self, folder: &Path, prefix: &str) -> Result<(), Failure> {
        let identity = canonical(folder)?;
        if self.visited.contains(&identity) {
            return Ok(());
        }
        self.visited.push(identity);
        let names = file_names(folder)?;
        for name in names.iter().filter(|name| !name.starts_with('.')) {
            if folder.join(name).is_dir() {
                self.visit(&folder.join(name), &format!("{prefix}{name}/"))?;
            } else if is_program(name) {
                self.add(folder, prefix, name, &names)?;
            }
        }
        Ok(())
    }

    fn add(
        &mut self,
        folder: &Path,
        prefix: &str,
        file: &str,
        names: &[String],
    ) -> Result<(), Failure> {
        let stem = file.rsplit_once('.').map_or(file, |(stem, _)| stem);
        let path = folder.join(file);
        let program = self.read(&path)?;
        let dialect = self.dialect(&path, &program)?;
        let mut trials = Vec::new();
        for TrialFiles { input, output } in
            course_trial(file, names).map_or_else(|| trial_files(stem, names), |trial| vec![trial])
        {
            let mut read =
                |name: Option<String>| name.map(|name| self.read(&folder.join(name))).transpose();
            trials.push(Trial { input: read(input)?, output: read(output)? });
        }
        // `a.c0` and `a.ql` may stand side by side.
        let is_taken = self.cases.last().is_some_and(|last| last.name == format!("{prefix}{stem}"));
        let name = format!("{prefix}{}", if is_taken { file } else { stem });
        self.cases.push(Case { name, dialect, program, trials, group: 0 });
        Ok(())
    }

    /// The dialect of a program, with the extensions that a `.with` file beside it names.
    fn dialect(&mut self, path: &Path, program: &Text) -> Result<Dialect, Failure> {
        let (mut language, with_path) = (self.language.clone(), path.with_extension("with"));
        if with_path.is_file() {
            for word in self.read(&with_path)?.content.replace(',', " ").split_whitespace() {
                language
                    .with
                    .push(word.parse().map_err(|why| format!("{}: {why}", with_path.display()))?);
            }
        }
        c0lex::choose_dialect_for(
            self.audience,
            &language,
            Some(path),
            &Source::new(path.display().to_string(), &program.content),
        )
    }

    fn read(&mut self, path: &Path) -> Result<Text, Failure> {
        let content = InputFile::read_source(Some(path))?.text().to_owned();
        self.files.push(canonical(path)?);
        Ok(Text { content, origin: Origin::File(path.to_owned()) })
    }
}

fn is_program(name: &str) -> bool {
    let has_ending =
        |ending: &str| Lang::ALL.iter().any(|lang| lang.file_endings().contains(&ending));
    course_number(name).is_some()
        || name.rsplit_once('.').is_some_and(|(_, ending)| has_ending(ending))
}

/// The `7` of `testfile7.txt`. A bare `testfile.txt` is what a student tries things out in.
fn course_number(name: &str) -> Option<&str> {
    name.strip_prefix("testfile")?.strip_suffix(".txt").filter(|number| !number.is_empty())
}

/// The course hands out `testfile7.txt` with `input7.txt` and `output7.txt`, or `error7.txt`.
fn course_trial(file: &str, names: &[String]) -> Option<TrialFiles> {
    let number = course_number(file)?;
    let existing =
        |kind| Some(format!("{kind}{number}.txt")).filter(|name| names.binary_search(name).is_ok());
    let output = existing("output").or_else(|| existing("error"));
    Some(TrialFiles { input: existing("input"), output })
}

fn file_names(folder: &Path) -> Result<Vec<String>, Failure> {
    let entries = fs::read_dir(canonical(folder)?)
        .map_err(|error| format!("cannot read {}: {error}", folder.display()))?;
    let mut names: Vec<_> =
        entries.flatten().map(|entry| entry.file_name().to_string_lossy().into_owned()).collect();
    names.sort();
    Ok(names)
}

/// Here the empty path is the current folder, which keeps `./` out of the names in feedback.
fn canonical(path: &Path) -> Result<PathBuf, Failure> {
    Ok(fs::canonicalize(Path::new(".").join(path))
        .map_err(|error| format!("cannot read {}: {error}", path.display()))?)
}
