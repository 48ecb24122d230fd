//! From what one student has handed in to the folder that holds their work.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::download::Upload;
use super::{Intake, Submission, name_of, stamp};
use crate::archive::{Allowance, is_archive, is_litter, split_name};
use crate::results::Verdict;

/// The most that the archives of one submission may hold together.
const MEBIBYTES: u64 = 512;
const FILES: u64 = 50_000;
/// So many archives may lie one inside the other.
const MAX_DEPTH: usize = 3;

/// A report that lies beside a folder or an archive does not make that a part of something larger.
const PAPER_ENDINGS: [&str; 8] = ["pdf", "doc", "docx", "md", "html", "png", "jpg", "pptx"];

impl Intake {
    /// Fails only for a fault of this machine. One of the submission becomes its `problem`.
    pub(super) fn open(&mut self, upload: Upload) -> Result<Submission, String> {
        let Upload { name, student, is_late, mut parts } = upload;
        // Moodle has a folder for the text that was typed in, beside that for the files.
        if parts.len() > 1 {
            parts.retain(|(path, _)| !name_of(path).contains("_assignsubmission_onlinetext"));
        }
        let mut submission = Submission { name, student, is_late, ..Submission::default() };
        if let [(path, _)] = &parts[..]
            && path.is_dir()
        {
            let folder = self.unwrapped(path.clone());
            let inside = work_in(&folder);
            submission.file_names =
                [path, &folder].into_iter().chain(&inside).map(|it| name_of(it)).collect();
            if !self.is_packed(&inside) {
                match fs::read_dir(&folder).and_then(|_| fs::canonicalize(&folder)) {
                    Ok(home) => (submission.home, submission.folder) = (home, Some(folder)),
                    Err(error) => {
                        submission.problem =
                            Some((Verdict::Unreadable, format!("it cannot be read: {error}")))
                    }
                }
                return Ok(submission);
            }
            parts = inside.into_iter().map(|path| (path.clone(), name_of(&path))).collect();
        }
        submission.file_names.extend(parts.iter().map(|part| part.1.clone()));
        submission.stamp = Some(stamp(parts.iter().map(|part| &*part.0)));
        let place = self.new_place()?;
        match self.gather(parts, place) {
            Ok(home) => submission.home = home,
            Err((_, error)) if error.kind() == io::ErrorKind::StorageFull => {
                return Err(format!("cannot unpack {}: {error}", submission.name));
            }
            Err((name, error)) => {
                submission.problem =
                    Some((Verdict::Unreadable, format!("{name} cannot be opened: {error}")))
            }
        }
        Ok(submission)
    }

    /// Copies files and unpacks archives into `place`. An error comes with the name of its file.
    fn gather(
        &self,
        mut parts: Vec<(PathBuf, String)>,
        mut place: PathBuf,
    ) -> Result<PathBuf, (String, io::Error)> {
        let mut allowance = Allowance::new(MEBIBYTES, FILES);
        for _ in 0..MAX_DEPTH {
            place.push("unpacked");
            let archives = parts.iter().filter(|part| is_archive(&part.0)).count();
            for (path, name) in parts {
                let outcome = fs::create_dir_all(&place).and_then(|()| match split_name(&name) {
                    Some((stem, _)) if archives > 1 => {
                        allowance.unpack(&path, &place.join(format!("{stem}.d")))
                    }
                    Some(_) => allowance.unpack(&path, &place),
                    None if path.is_symlink() => Ok(()),
                    None => fs::copy(&path, place.join(&name)).map(drop),
                });
                outcome.map_err(|error| (name, error))?;
            }
            place = self.unwrapped(place);
            let inside = work_in(&place);
            if !self.is_packed(&inside) {
                break;
            }
            parts = inside.into_iter().map(|path| (path.clone(), name_of(&path))).collect();
        }
        Ok(place)
    }

    fn unwrapped(&self, mut folder: PathBuf) -> PathBuf {
        while let Some(inner) = only_folder(&folder).filter(|it| !self.is_named(it)) {
            folder = inner;
        }
        folder
    }

    fn is_packed(&self, work: &[PathBuf]) -> bool {
        !work.is_empty()
            && work
                .iter()
                .all(|path| is_archive(path) && !path.is_symlink() && !self.is_named(path))
    }

    fn is_named(&self, path: &Path) -> bool {
        let words = self.commands.split(|it: char| !it.is_alphanumeric() && !"_-".contains(it));
        let (name, mut words) = (name_of(path), words);
        let is_one_word = name.chars().all(|it| it.is_alphanumeric() || "_-".contains(it));
        self.commands.contains("*/")
            || if is_one_word {
                words.any(|word| word == name)
            } else {
                self.commands.contains(&name)
            }
    }
}

/// The paths in a folder, sorted, without litter.
pub fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths: Vec<_> = fs::read_dir(folder)?.flatten().map(|entry| entry.path()).collect();
    paths.retain(|path| !is_litter(&name_of(path)));
    paths.sort();
    Ok(paths)
}

pub fn is_hidden(path: &Path) -> bool {
    name_of(path).starts_with('.')
}

/// The folder that is all the work in this one. A link is not followed: it may lead to a classmate.
pub fn only_folder(folder: &Path) -> Option<PathBuf> {
    let [only] = work_in(folder).try_into().ok()?;
    Some(only).filter(|path: &PathBuf| path.is_dir() && !path.is_symlink())
}

fn work_in(folder: &Path) -> Vec<PathBuf> {
    let is_paper = |path: &Path| {
        path.is_file()
            && path
                .extension()
                .is_some_and(|own| PAPER_ENDINGS.iter().any(|it| own.eq_ignore_ascii_case(it)))
    };
    let mut paths = entries(folder).unwrap_or_default();
    paths.retain(|path| !is_hidden(path) && !is_paper(path));
    paths
}
