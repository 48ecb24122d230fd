//! The files of a suite. A zip counts as a folder, so `tests.zip/A/in.txt` is a path like any other.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use c0core::Source;
use c0core::cli::{Failure, InputFile};

use crate::archive::{Allowance, split_name};

/// The most that the zips of one suite may hold together, once they are unpacked.
const MAX_MEBIBYTES: u64 = 1024;
const MAX_FILES: u64 = 1_000_000;

pub struct Files {
    /// What the zips that have been opened hold.
    unpacked: BTreeMap<PathBuf, Vec<u8>>,
    allowance: Allowance,
    opened: BTreeSet<PathBuf>,
    /// The canonical path of every real file that has been read.
    pub read: Vec<PathBuf>,
}

impl Default for Files {
    fn default() -> Self {
        let (unpacked, opened, read) = Default::default();
        Files { unpacked, allowance: Allowance::new(MAX_MEBIBYTES, MAX_FILES), opened, read }
    }
}

impl Files {
    pub fn is_folder(&mut self, path: &Path) -> Result<bool, Failure> {
        self.open_zips_on(path)?;
        Ok(self.below(path).any(|it| it != Path::new("")) || Path::new(".").join(path).is_dir())
    }

    /// Sorted.
    pub fn names_in(&mut self, folder: &Path) -> Result<Vec<String>, Failure> {
        self.open_zips_on(folder)?;
        let mut names: BTreeSet<_> =
            self.below(folder).filter_map(|it| Some(it.iter().next()?.to_owned())).collect();
        if names.is_empty() && !self.opened.contains(folder) {
            let entries =
                fs::read_dir(canonical(folder)?).map_err(|error| cannot_read(folder, error))?;
            names.extend(entries.flatten().map(|entry| entry.file_name()));
        }
        let mut names: Vec<_> =
            names.iter().map(|name| name.to_string_lossy().into_owned()).collect();
        names.sort();
        Ok(names)
    }

    pub fn text(&mut self, path: &Path) -> Result<String, Failure> {
        self.open_zips_on(path.parent().unwrap_or(path))?;
        if let Some(bytes) = self.unpacked.get(path) {
            return Ok(Source::decode("", bytes).text().to_owned());
        }
        let text = InputFile::read_source(Some(path))?.text().to_owned();
        self.read.push(canonical(path)?);
        Ok(text)
    }

    /// The unpacked files in and below a folder, by their paths from there.
    fn below<'a>(&'a self, folder: &'a Path) -> impl Iterator<Item = &'a Path> {
        let is_in_zip = folder.ancestors().any(|it| self.opened.contains(it));
        let paths = self.unpacked.range(folder.to_owned()..).map(|(path, _)| path);
        paths.map_while(move |path| path.strip_prefix(folder).ok().filter(|_| is_in_zip))
    }

    fn open_zips_on(&mut self, path: &Path) -> Result<(), Failure> {
        let is_zip = |path: &&Path| split_name(&path.to_string_lossy()).is_some();
        for zip in path.ancestors().filter(is_zip).collect::<Vec<_>>().into_iter().rev() {
            let outcome = match self.unpacked.remove(zip) {
                Some(bytes) => self.unpack(zip, std::io::Cursor::new(bytes)),
                None if self.opened.contains(zip) || !zip.is_file() => continue,
                None => {
                    self.read.push(canonical(zip)?);
                    self.unpack(zip, File::open(zip).map_err(|error| cannot_read(zip, error))?)
                }
            };
            outcome.map_err(|error| cannot_read(zip, error))?;
        }
        Ok(())
    }

    fn unpack(&mut self, zip: &Path, file: impl Read + std::io::Seek) -> std::io::Result<()> {
        self.opened.insert(zip.to_owned());
        self.allowance.read(file, &mut |member| {
            member
                .content
                .read_to_end(self.unpacked.entry(zip.join(member.path)).or_default())
                .map(drop)
        })
    }
}

/// Here the empty path is the current folder, which keeps `./` out of the names in feedback.
pub fn canonical(path: &Path) -> Result<PathBuf, Failure> {
    fs::canonicalize(Path::new(".").join(path)).map_err(|error| cannot_read(path, error))
}

fn cannot_read(path: &Path, error: std::io::Error) -> Failure {
    format!("cannot read {}: {error}", path.display()).into()
}
