//! Submissions: finding them, telling whether they have changed, and building them.

use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, io};

use crate::journal::digest;
use crate::judge::{abnormal_ending, with_stderr};
use crate::results::Feedback;
use crate::sandbox::{Access, Ending, Job, Limits, Sandbox, is_scratch, was_refused_a_move};

const BUILD_MEMORY: u64 = 4 << 30;
const BUILD_OUTPUT: u64 = 1 << 30;

#[derive(Clone)]
pub struct Submission {
    pub name: String,
    /// Its folder as the user named it; `None` for the current one.
    pub folder: Option<PathBuf>,
    /// The canonical path of that folder.
    pub home: PathBuf,
}

#[derive(Clone, Debug)]
pub struct Build {
    pub command: String,
    pub time: Duration,
}

impl Submission {
    pub fn single(folder: Option<&Path>) -> Result<Submission, String> {
        let path = folder.unwrap_or(Path::new("."));
        let home = fs::read_dir(path)
            .and_then(|_| fs::canonicalize(path))
            .map_err(|error| format!("cannot read {}: {error}", path.display()))?;
        let name = path
            .file_name()
            .or(home.file_name())
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        Ok(Submission { name, folder: folder.map(Path::to_owned), home })
    }

    /// The folders in `class`, by name, and the names of the files that lie beside them.
    pub fn class(class: &Path) -> Result<(Vec<Submission>, Vec<String>), String> {
        let entries = fs::read_dir(class)
            .map_err(|error| format!("cannot read {}: {error}", class.display()))?;
        let mut names: Vec<_> = entries
            .flatten()
            .map(|entry| entry.file_name())
            .filter(|name| !name.to_string_lossy().starts_with('.'))
            .collect();
        names.sort();
        let (folders, files): (Vec<_>, Vec<_>) =
            names.into_iter().partition(|name| class.join(name).is_dir());
        let submissions = folders
            .iter()
            .map(|name| Submission::single(Some(&class.join(name))))
            .collect::<Result<_, _>>()?;
        Ok((submissions, files.iter().map(|name| name.to_string_lossy().into_owned()).collect()))
    }

    /// A number that changes when any of its files does.
    pub fn fingerprint(&self, secrets: &[PathBuf]) -> u64 {
        let stamp = |(path, metadata): (PathBuf, fs::Metadata)| {
            (!metadata.is_dir()).then(|| (path, metadata.len(), metadata.modified().ok()))
        };
        digest(self.contents(secrets).into_iter().filter_map(stamp).collect::<Vec<_>>())
    }

    /// Builds a copy in the new folder `access.home`, so that what was handed in stays as it is.
    /// The result says why the build has failed, if it has.
    pub fn build(
        &self,
        sandbox: &mut Sandbox,
        build: &Build,
        access: &Access,
    ) -> io::Result<Option<Feedback>> {
        let failure = |why: String, details| {
            Some(Feedback {
                message: format!("`{}` has failed: {why}", build.command),
                details,
                reproduce: None,
            })
        };
        if let Err(error) = self.copy_to(access) {
            return Ok(failure(format!("the submission cannot be copied: {error}"), String::new()));
        }
        let limits = Limits { time: build.time, memory: BUILD_MEMORY, output: BUILD_OUTPUT };
        let job = Job {
            // Some compilers complain on their standard output.
            command: format!("exec >&2\n{}", build.command),
            access: Access { in_home: true, ..access.clone() },
            limits,
            variables: Vec::new(),
            files: Vec::new(),
            answer_file: None,
            stdin: Vec::new(),
        };
        let run = sandbox.run(&job)?;
        if run.ending != Ending::Exited(0)
            && !access.all_files
            && was_refused_a_move(&run)
            && fs::remove_dir_all(&access.home).is_ok()
        {
            return self.build(sandbox, build, &Access { all_files: true, ..access.clone() });
        }
        Ok(match run.ending {
            Ending::Exited(0) => None,
            Ending::Exited(status) => {
                failure(format!("it exits with status {status}"), with_stderr("", &run))
            }
            _ => failure(
                abnormal_ending(&run, limits).map(|(_, why)| why).unwrap_or_default(),
                with_stderr("", &run),
            ),
        })
    }

    fn copy_to(&self, access: &Access) -> io::Result<()> {
        fs::create_dir(&access.home)?;
        for (path, metadata) in self.contents(&access.secrets) {
            let (original, copy) = (self.home.join(&path), access.home.join(&path));
            if metadata.is_dir() {
                fs::create_dir(copy)?;
            } else if metadata.is_file() {
                fs::copy(original, &copy)?;
                // `make` goes by the times.
                fs::File::open(copy)?.set_modified(metadata.modified()?)?;
            } else if metadata.is_symlink() {
                #[cfg(unix)]
                std::os::unix::fs::symlink(fs::read_link(original)?, copy)?;
            }
        }
        Ok(())
    }

    /// The relative paths of all that it holds but secrets, parents first. No link is followed.
    fn contents(&self, secrets: &[PathBuf]) -> Vec<(PathBuf, fs::Metadata)> {
        let (mut found, mut unvisited) = (Vec::new(), vec![PathBuf::new()]);
        while let Some(folder) = unvisited.pop() {
            for entry in fs::read_dir(self.home.join(&folder)).into_iter().flatten().flatten() {
                let path = folder.join(entry.file_name());
                if let Ok(metadata) = entry.metadata()
                    && secrets.binary_search(&self.home.join(&path)).is_err()
                    && !is_scratch(&entry.file_name())
                {
                    unvisited.extend(metadata.is_dir().then(|| path.clone()));
                    found.push((path, metadata));
                }
            }
        }
        found.sort_by(|left, right| left.0.cmp(&right.0));
        found
    }
}
