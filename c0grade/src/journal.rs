//! The record from which an interrupted run resumes: a line of JSON for each case as it finishes.
//!
//! Each line has a key that digests all that its verdict depends on: the settings, the case and the
//! submission's files. So a line is either still true or never looked up.

use std::collections::HashMap;
use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use crate::results::Judgement;

const HEADING: &str = "c0grade journal\n";

pub struct Journal {
    path: PathBuf,
    file: File,
    known: HashMap<u64, Judgement>,
}

/// The same number for the same value, in every run of this build.
pub fn digest(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

impl Journal {
    pub fn open(path: &Path) -> io::Result<Journal> {
        let mut file = File::options().read(true).append(true).create(true).open(path)?;
        if let Err(fs::TryLockError::WouldBlock) = file.try_lock() {
            return Err(io::Error::other("another run is using it"));
        }
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes)?;
        if !bytes.is_empty() && !bytes.starts_with(HEADING.as_bytes()) {
            return Err(io::Error::other("the file holds something else"));
        }
        // A line that a crash has cut short is skipped, and closed so that it spoils no other.
        file.write_all(if bytes.is_empty() { HEADING } else { "\n" }.as_bytes())?;
        let known = bytes
            .split(|&byte| byte == b'\n')
            .filter_map(|line| serde_json::from_slice(line).ok())
            .collect();
        Ok(Journal { path: path.to_owned(), file, known })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn get(&self, key: u64) -> Option<&Judgement> {
        self.known.get(&key)
    }

    /// One write to a file that is open for appending, so threads need no lock.
    pub fn record(&self, key: u64, judgement: &Judgement) -> io::Result<()> {
        (&self.file).write_all((serde_json::to_string(&(key, judgement))? + "\n").as_bytes())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::results::Verdict;

    #[test]
    fn survives_a_line_that_was_cut_short() {
        let folder = tempfile::tempdir().unwrap();
        let (path, judgement) =
            (folder.path().join("journal"), Judgement::failed(Verdict::Crash, "why", ""));
        let journal = Journal::open(&path).unwrap();
        journal.record(u64::MAX, &judgement).unwrap();
        (&journal.file).write_all(b"[2,{\"verd").unwrap();
        journal.file.unlock().unwrap();
        let journal = Journal::open(&path).unwrap();
        journal.record(3, &judgement).unwrap();
        assert_eq!(Journal::open(&path).err().unwrap().to_string(), "another run is using it");
        journal.file.unlock().unwrap();
        let journal = Journal::open(&path).unwrap();
        assert_eq!(
            [u64::MAX, 2, 3].map(|key| journal.get(key)),
            [Some(&judgement), None, Some(&judgement)]
        );
    }

    #[test]
    fn leaves_another_file_alone() {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(file.path(), "grades").unwrap();
        assert!(Journal::open(file.path()).is_err());
        assert_eq!(fs::read(file.path()).unwrap(), b"grades");
    }
}
