//! A writable copy of a command's home folder, which is put back as it was after each run.
//!
//! Copying for every run would be slow, and a layered file system needs privileges. So the copy is
//! kept, and only what a run has touched is made again. What is too large to copy is a link to the
//! original, and so is read-only where commands are confined. What cannot be linked is copied all the same.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use tempfile::TempDir;

use super::folder::{COURSE_FILES, is_scratch, scratch_folder};
use super::links::{Linkable, link};
use super::{Access, hand_over};

/// Each entry costs a few microseconds in every run.
const MAX_ENTRIES: usize = 1000;
const MAX_BYTES: u64 = 64 << 20;
/// Folders that are large, and that no stage writes to.
const LINKED_FOLDERS: [&str; 3] = [".git", "node_modules", "target"];
const WORK_FOLDER: &str = "work";

pub(super) struct View {
    pub access: Access,
    /// All that the command may write to. It has the copy, and temporary files.
    root: TempDir,
    /// By their paths in the copy, parents first.
    entries: BTreeMap<PathBuf, Entry>,
    /// The size of the files that are copied.
    pub bytes: u64,
}

struct Entry {
    kind: Kind,
    /// As it was when it was made.
    stamp: Option<Stamp>,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Folder,
    Copy,
    Link,
}

/// What a change to a file cannot leave as it was.
#[derive(PartialEq)]
struct Stamp {
    kind: fs::FileType,
    permissions: fs::Permissions,
    /// For a file: its length, its time, and the time that its owner cannot set.
    content: Option<(u64, Option<SystemTime>, (i64, i64))>,
}

impl View {
    pub fn new(access: &Access) -> io::Result<View> {
        let mut view = View {
            access: access.clone(),
            root: scratch_folder()?,
            entries: BTreeMap::new(),
            bytes: 0,
        };
        hand_over(view.root(), access)?;
        if !access.in_home {
            view.survey()?;
        }
        view.restore().map(|()| view)
    }

    pub fn root(&self) -> &Path {
        self.root.path()
    }

    /// Where the command starts.
    pub fn work(&self) -> PathBuf {
        if self.access.in_home { self.access.home.clone() } else { self.root().join(WORK_FOLDER) }
    }

    /// Leaves nothing of one run for the next to find.
    pub fn restore(&mut self) -> io::Result<()> {
        let (mut intact, mut unvisited) = (BTreeSet::new(), vec![PathBuf::new()]);
        while let Some(folder) = unvisited.pop() {
            for found in fs::read_dir(self.root().join(&folder))? {
                let found = found?;
                let (path, facts) = (folder.join(found.file_name()), found.metadata()?);
                if self
                    .entries
                    .get(&path)
                    .is_some_and(|entry| entry.stamp == Some(Stamp::of(&facts)))
                {
                    unvisited.extend(facts.is_dir().then(|| path.clone()));
                    intact.insert(path);
                } else if facts.is_dir() {
                    fs::remove_dir_all(found.path())?;
                } else {
                    fs::remove_file(found.path())?;
                }
            }
        }
        for (path, entry) in self.entries.iter_mut().filter(|(path, _)| !intact.contains(*path)) {
            let twin = self.root.path().join(path);
            let original = self.access.home.join(path.strip_prefix(WORK_FOLDER).unwrap_or(path));
            match entry.kind {
                Kind::Folder => fs::create_dir(&twin)?,
                Kind::Copy if copy_with_time(&original, &twin).is_ok() => {}
                // A file that cannot be read is refused to the command too, if it asks.
                _ if link(&original, &twin).is_err() => continue,
                _ => {}
            }
            hand_over(&twin, &self.access)?;
            entry.stamp = Some(Stamp::of(&twin.symlink_metadata()?));
        }
        Ok(())
    }

    /// Decides what is copied. Shallow folders come first.
    fn survey(&mut self) -> io::Result<()> {
        let linkable = Linkable::between(&self.access.home, self.root());
        let mut unvisited =
            VecDeque::from([(self.access.home.clone(), PathBuf::from(WORK_FOLDER))]);
        while let Some((original, path)) = unvisited.pop_front() {
            let is_top = original == self.access.home;
            let found: Vec<_> = match fs::read_dir(&original) {
                Ok(found) => found.flatten().collect(),
                Err(error) if is_top => return Err(error),
                Err(_) => continue,
            };
            if linkable.folders && !is_top && self.entries.len() + found.len() > MAX_ENTRIES {
                continue;
            }
            self.entries.insert(path.clone(), Entry { kind: Kind::Folder, stamp: None });
            for entry in found {
                let (name, Ok(facts)) = (entry.file_name(), entry.metadata()) else { continue };
                let is_among = |names: &[&str]| names.iter().any(|it| name == **it);
                let is_reserved =
                    is_top && (is_among(&COURSE_FILES) || is_among(&[c0core::cli::CONFIG_FILE]));
                let is_copied_folder =
                    !is_among(&LINKED_FOLDERS) || !linkable.folders && name != ".git";
                if is_reserved
                    || is_scratch(&name)
                    || self.access.secrets.binary_search(&entry.path()).is_ok()
                {
                    continue;
                } else if facts.is_dir() && is_copied_folder {
                    unvisited.push_back((entry.path(), path.join(&name)));
                }
                let facts = match facts.is_symlink() && !linkable.files {
                    true => entry.path().metadata().unwrap_or(facts),
                    false => facts,
                };
                let has_room =
                    self.bytes + facts.len() <= MAX_BYTES && self.entries.len() <= MAX_ENTRIES;
                let fits = facts.is_file() && (has_room || !linkable.files);
                self.bytes += if fits { facts.len() } else { 0 };
                self.entries.insert(
                    path.join(name),
                    Entry { kind: if fits { Kind::Copy } else { Kind::Link }, stamp: None },
                );
            }
        }
        Ok(())
    }
}

impl Stamp {
    fn of(facts: &fs::Metadata) -> Stamp {
        #[cfg(unix)]
        let changed = {
            use std::os::unix::fs::MetadataExt;
            (facts.ctime(), facts.ctime_nsec())
        };
        #[cfg(not(unix))]
        let changed = (0, 0);
        let content = (!facts.is_dir()).then(|| (facts.len(), facts.modified().ok(), changed));
        Stamp { kind: facts.file_type(), permissions: facts.permissions(), content }
    }
}

/// `make` and Python's caches go by the times.
pub fn copy_with_time(original: &Path, twin: &Path) -> io::Result<()> {
    let mut source = File::open(original)?;
    let (facts, mut copy) = (source.metadata()?, File::create_new(twin)?);
    io::copy(&mut source, &mut copy)?;
    copy.set_modified(facts.modified()?)?;
    copy.set_permissions(facts.permissions())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whatever_a_run_does_is_undone() {
        let home = tempfile::tempdir().unwrap();
        fs::create_dir(home.path().join("log")).unwrap();
        for name in ["log/kept", "log/changed", "removed", "replaced"] {
            fs::write(home.path().join(name), "old").unwrap();
        }
        let mut view =
            View::new(&Access { home: home.path().to_owned(), ..Access::default() }).unwrap();
        let work = view.work();
        for name in ["log/changed", "log/new", "../temporary"] {
            fs::write(work.join(name), "new").unwrap();
        }
        ["removed", "replaced"].iter().for_each(|name| fs::remove_file(work.join(name)).unwrap());
        fs::create_dir(work.join("replaced")).unwrap();
        view.restore().unwrap();
        for name in ["log/kept", "log/changed", "removed", "replaced"] {
            assert_eq!(
                [&work, home.path()].map(|it| fs::read(it.join(name)).unwrap()),
                [b"old"; 2]
            );
        }
        assert!(!work.join("log/new").exists() && !work.join("../temporary").exists());
    }
}
