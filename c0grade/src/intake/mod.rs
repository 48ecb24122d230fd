//! Submissions as they arrive: folders and archives, alone or in a course site's download.

mod download;
mod opening;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use download::Upload;
use opening::{entries, is_hidden};
use tempfile::TempDir;

use crate::archive::{self, Allowance};
use crate::journal::digest;
use crate::results::{Student, Verdict};
use crate::sandbox::scratch_folder;

/// The most that the archive of a whole class may hold.
const CLASS_MEBIBYTES: u64 = 8192;
const CLASS_FILES: u64 = 1_000_000;

/// A shorter number in a name is more likely that of the assignment than a student's id.
pub const MIN_ID_LENGTH: usize = 4;

#[derive(Clone, Default)]
pub struct Submission {
    pub name: String,
    /// Its folder as the user can name it; `None` for the current one, and for one that was unpacked.
    pub folder: Option<PathBuf>,
    /// The canonical path of its folder.
    pub home: PathBuf,
    /// For one that was unpacked, a number that changes when its archives do.
    pub stamp: Option<u64>,
    /// Why it cannot be run.
    pub problem: Option<(Verdict, String)>,
    /// Whose it is, as far as a course site or a roster says.
    pub student: Option<Student>,
    /// The names that the student gave to what they handed in.
    pub file_names: Vec<String>,
    pub is_late: bool,
}

/// Finds submissions. What it unpacks lasts as long as it does.
pub struct Intake {
    /// The user's commands. A folder that they name is no mere wrapping.
    commands: String,
    scratch: Option<TempDir>,
    places: usize,
    pub notes: Vec<String>,
}

impl Intake {
    pub fn new(commands: String) -> Self {
        Intake { commands, scratch: None, places: 0, notes: Vec::new() }
    }

    /// The current folder is taken as it is.
    pub fn single(&mut self, path: Option<&Path>) -> Result<Submission, String> {
        let cannot_read = |path: &Path, error| format!("cannot read {}: {error}", path.display());
        let Some(path) = path else {
            let home = fs::canonicalize(".").map_err(|error| cannot_read(".".as_ref(), error))?;
            return Ok(Submission { name: name_of(&home), home, ..Submission::default() });
        };
        let real = fs::canonicalize(path).map_err(|error| cannot_read(path, error))?;
        let name = name_of(if path.file_name().is_some() { path } else { &real });
        let name = archive::split_name(&name).filter(|_| path.is_file()).map_or(&*name, |it| it.0);
        self.open(Upload::whole(name, path))
    }

    /// The submissions in a folder or an archive, by name. `is_foreign` tells what else lies there.
    pub fn class(
        &mut self,
        class: &Path,
        is_foreign: &dyn Fn(&Path) -> bool,
    ) -> Result<Vec<Submission>, String> {
        let cannot_read = |error| format!("cannot read {}: {error}", class.display());
        let folder = if class.is_file() { self.unpack_class(class)? } else { class.to_owned() };
        let mut paths = entries(&folder).map_err(cannot_read)?;
        paths.retain(|path| !is_hidden(path) && !is_foreign(path));
        let (mut uploads, mut others) = download::sort_out(paths);
        // No one command could run files with different names, but a recipe can.
        let is_program =
            |path: &mut PathBuf| self.commands.is_empty() && crate::recipe::is_source(path);
        uploads.extend(
            others
                .extract_if(.., is_program)
                .map(|path| Upload::whole(&name_of(&path.with_extension("")), &path)),
        );
        if !others.is_empty() {
            let names: Vec<_> = others.iter().map(|path| name_of(path)).collect();
            self.notes.push(format!(
                "not graded, since a submission is a folder or an archive: {}",
                names.join(", ")
            ));
        }
        let mut submissions: Vec<_> =
            uploads.into_iter().map(|it| self.open(it)).collect::<Result<_, _>>()?;
        for submission in submissions.iter_mut().filter(|_| class.is_file()) {
            (submission.folder, submission.stamp) = (None, Some(stamp([class])));
        }
        tell_apart(&mut submissions);
        Ok(submissions)
    }

    fn unpack_class(&mut self, class: &Path) -> Result<PathBuf, String> {
        let mut folder = self.new_place()?;
        let unpacked = Allowance::new(CLASS_MEBIBYTES, CLASS_FILES).unpack(class, &folder);
        unpacked.map_err(|error| format!("cannot open {}: {error}", class.display()))?;
        while let Some(inner) =
            opening::only_folder(&folder).filter(|it| download::holds_a_class(it))
        {
            folder = inner;
        }
        Ok(folder)
    }

    fn new_place(&mut self) -> Result<PathBuf, String> {
        if self.scratch.is_none() {
            self.scratch = Some(
                scratch_folder()
                    .map_err(|why| format!("cannot make a folder to unpack in: {why}"))?,
            );
        }
        self.places += 1;
        Ok(self.scratch.iter().map(|it| it.path().join(self.places.to_string())).collect())
    }
}

/// Sorts them by name, and gives namesakes their ids.
pub fn tell_apart(submissions: &mut [Submission]) {
    let mut counts: BTreeMap<String, usize> = BTreeMap::new();
    // File systems that ignore case would mix up their feedback.
    submissions.iter().for_each(|it| *counts.entry(it.name.to_lowercase()).or_default() += 1);
    for (position, submission) in submissions.iter_mut().enumerate() {
        if counts[&submission.name.to_lowercase()] > 1 {
            let id = submission
                .student
                .iter()
                .flat_map(|it| [&it.moodle_id, &it.canvas_id])
                .find(|id| !id.is_empty());
            submission.name += &format!(" ({})", id.cloned().unwrap_or((position + 1).to_string()));
        }
    }
    submissions.sort_by(|left, right| left.name.cmp(&right.name));
}

fn stamp<'a>(files: impl IntoIterator<Item = &'a Path>) -> u64 {
    let facts = |path: &Path| fs::metadata(path).ok().map(|it| (it.len(), it.modified().ok()));
    digest(files.into_iter().map(facts).collect::<Vec<_>>())
}

fn name_of(path: &Path) -> String {
    // `unzip` keeps the bytes of a name in GBK.
    c0core::encoding::decode(path.file_name().unwrap_or_default().as_encoded_bytes()).into_owned()
}
