//! Links from a copy to its original. On Windows a symbolic link needs a privilege, so a folder
//! gets a junction and a file gets nothing.

use std::io;
use std::path::Path;

pub(super) struct Linkable {
    pub files: bool,
    pub folders: bool,
}

impl Linkable {
    /// What in `home` can be linked to from `scratch`.
    pub fn between(home: &Path, scratch: &Path) -> Linkable {
        if cfg!(unix) {
            return Linkable { files: true, folders: true };
        }
        // Not every file system has junctions, and none leads to another machine.
        let trial = scratch.join("junction");
        let folders = link(home, &trial).is_ok() && trial.is_symlink() && trial.read_dir().is_ok();
        drop(std::fs::remove_dir(trial));
        Linkable { files: false, folders }
    }
}

#[cfg(unix)]
pub(super) fn link(original: &Path, twin: &Path) -> io::Result<()> {
    std::os::unix::fs::symlink(original, twin)
}

#[cfg(windows)]
pub(super) fn link(original: &Path, twin: &Path) -> io::Result<()> {
    match original.is_dir() {
        true => junction::create(dunce::simplified(original), twin),
        false => Err(io::ErrorKind::NotADirectory.into()),
    }
}
