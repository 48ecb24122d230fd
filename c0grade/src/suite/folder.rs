//! Reads a suite from a folder.

use std::path::{Path, PathBuf};

use c0core::cli::{Failure, LanguageArgs};
use c0core::{Dialect, Family, Lang, Source};
use c0lex::Audience;

use super::config::assign;
use super::files::{Files, canonical};
use super::official::{self, ScoreRule};
use super::{Case, Config, Origin, Suite, Text, Trial, TrialFiles, trial_files};

const CONFIG_FILE: &str = "suite.toml";

struct Loader {
    language: LanguageArgs,
    audience: Audience,
    cases: Vec<Case>,
    files: Files,
    /// The folders that have been read, so that links cannot lead round in a circle.
    visited: Vec<PathBuf>,
}

pub(super) fn load(
    path: &Path,
    flags: &LanguageArgs,
    audience: Audience,
) -> Result<Suite, Failure> {
    let mut files = Files::default();
    let is_folder = files.is_folder(path)?;
    if !is_folder {
        files.text(path)?;
    }
    let is_config = !is_folder && path.extension().is_some_and(|ending| ending == "toml");
    let folder = if is_folder { path } else { path.parent().unwrap_or(Path::new("")) };
    let config_path = if is_config { path.to_owned() } else { folder.join(CONFIG_FILE) };
    let in_config = |why: String| format!("{}: {why}", config_path.display());

    let mut loader =
        Loader { language: flags.clone(), audience, cases: Vec::new(), files, visited: Vec::new() };
    let mut config = Config::default();
    if is_config || loader.files.names_in(folder)?.iter().any(|name| name == CONFIG_FILE) {
        config = Config::parse(&loader.read(&config_path)?.content).map_err(in_config)?;
    }
    loader.language = flags.clone().or(config.language);
    // One program of a suite with groups must still be hidden if its group is.
    let whole_folder = is_folder || is_config || !config.groups.is_empty();
    if whole_folder {
        loader.visit(folder, "")?;
    } else {
        let names = loader.files.names_in(folder)?;
        loader.add(folder, "", &path.file_name().unwrap_or_default().to_string_lossy(), &names)?;
    }
    assign(&mut config.groups, &mut loader.cases).map_err(in_config)?;
    if !is_folder && !is_config {
        loader.cases.retain(|case| case.program.origin == Origin::File(path.to_owned()));
    }
    if loader.cases.is_empty() {
        return Err(format!(
            "{} holds no programs: their names end in .c0, .c1, .ql or .sy, or are like testfile1.txt",
            path.display()
        )
        .into());
    }
    let name = path.file_name().unwrap_or(path.as_os_str());
    Ok(Suite {
        title: config.title.unwrap_or_else(|| name.to_string_lossy().into_owned()),
        options: config.options,
        commands: config.commands,
        groups: config.groups,
        cases: loader.cases,
        folder: canonical(folder).ok().filter(|folder| whole_folder && folder.is_dir()),
        files: loader.files.read,
    })
}

impl Loader {
    /// Adds the programs in and below `folder`, with `prefix` before their names.
    fn visit(&mut self, folder: &Path, prefix: &str) -> Result<(), Failure> {
        let identity = canonical(folder).unwrap_or_else(|_| folder.to_owned());
        if self.visited.contains(&identity) {
            return Ok(());
        }
        self.visited.push(identity);
        let names = self.files.names_in(folder)?;
        let is_one_case = official::is_one_case(
            &folder.file_name().unwrap_or_default().to_string_lossy(),
            &names,
        );
        for name in names.iter().filter(|name| !name.starts_with('.')) {
            if self.files.is_folder(&folder.join(name))? {
                self.visit(
                    &folder.join(name),
                    &format!("{prefix}{}/", name.trim_end_matches(".zip")),
                )?;
            } else if is_program(name) || is_one_case && name == official::PROGRAM_FILE {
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
        let dialect = self.dialect(&path, &program, names)?;
        let mut trials = Vec::new();
        for TrialFiles { input, output } in official::trial(file, names)
            .map_or_else(|| trial_files(stem, names), |trial| vec![trial])
        {
            let mut read =
                |name: Option<String>| name.map(|name| self.read(&folder.join(name))).transpose();
            trials.push(Trial { input: read(input)?, output: read(output)? });
        }
        // `a.c0` and `a.ql` may stand side by side.
        let is_taken = self.cases.last().is_some_and(|last| last.name == format!("{prefix}{stem}"));
        let name = format!("{prefix}{}", if is_taken { file } else { stem });
        let mut case = Case::new(&name, dialect, program, trials);
        if file == official::PROGRAM_FILE && !prefix.is_empty() {
            case.name = prefix.trim_end_matches('/').to_owned();
        }
        if file == official::PROGRAM_FILE
            && official::is_one_case(case.name.rsplit('/').next().unwrap_or_default(), names)
        {
            self.complete(&mut case, folder, names)?;
        }
        self.cases.push(case);
        Ok(())
    }

    /// Adds what else the folder of one official case holds.
    fn complete(
        &mut self,
        case: &mut Case,
        folder: &Path,
        names: &[String],
    ) -> Result<(), Failure> {
        for (name, path) in names.iter().map(|name| (name.as_str(), folder.join(name))) {
            if official::LISTING_FILES.contains(&name) || name == "error.txt" {
                case.listings.push(self.read(&path)?);
            } else if name == official::CONFIG_FILE {
                let rule = ScoreRule::parse(&self.read(&path)?.content);
                case.rule = rule.map_err(|why| format!("{}: {why}", path.display()))?;
            }
        }
        Ok(())
    }

    /// The dialect of a program, with the extensions that a `.with` file beside it names.
    fn dialect(
        &mut self,
        path: &Path,
        program: &Text,
        names: &[String],
    ) -> Result<Dialect, Failure> {
        let (mut flags, with_path) = (self.language.clone(), path.with_extension("with"));
        if names.iter().any(|name| with_path.ends_with(name)) {
            for word in self.read(&with_path)?.content.replace(',', " ").split_whitespace() {
                flags
                    .with
                    .push(word.parse().map_err(|why| format!("{}: {why}", with_path.display()))?);
            }
        }
        // A zip's `c0.toml` is that of the folder that the zip is in.
        let on_disk = path.ancestors().find(|it| it.exists()).unwrap_or(Path::new("."));
        let (language, source) = (
            flags.settle(Some(on_disk))?,
            Source::new(path.display().to_string(), &program.content),
        );
        let dialect = match language.dialect()? {
            Some(dialect) => return Ok(dialect),
            None => c0lex::choose_dialect_by(
                c0pipe::diagnose,
                self.audience,
                &flags,
                Some(path),
                &source,
            )?,
        };
        // Few programs show their year, and the years' judges differ.
        if self.audience == Audience::Judge && dialect.family() == Family::SysY {
            return Err(format!(
                "{} is SysY: name its year, as in --lang buaa-2025",
                path.display()
            )
            .into());
        }
        Ok(dialect)
    }

    fn read(&mut self, path: &Path) -> Result<Text, Failure> {
        Ok(Text { content: self.files.text(path)?, origin: Origin::File(path.to_owned()) })
    }
}

fn is_program(name: &str) -> bool {
    let has_ending =
        |ending: &str| Lang::BUILT_IN.iter().any(|lang| lang.file_endings().contains(&ending));
    official::number(name).is_some()
        || name.rsplit_once('.').is_some_and(|(_, ending)| has_ending(ending))
}
