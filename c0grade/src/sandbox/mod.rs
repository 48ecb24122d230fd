//! Runs a command that nobody has vetted: in a copy of its folder, under limits, and to the last child.
//!
//! This module knows nothing of compilers. On Linux a small helper process does the work and the
//! kernel confines the command; on Windows only the folder and the limits remain, and elsewhere
//! only the folder and the limits on time and output.

mod folder;
mod links;
#[cfg(target_os = "linux")]
mod linux;
#[cfg(any(test, not(target_os = "linux")))]
mod plain;
pub mod shell;
mod view;
#[cfg(windows)]
mod windows;

use std::path::{Path, PathBuf};
use std::time::Duration;

pub use folder::{COURSE_FILES, SCRATCH_PREFIX, is_scratch, scratch_folder};
#[cfg(target_os = "linux")]
pub use linux::{Sandbox, gaps, serve, was_refused_a_move};
#[cfg(not(target_os = "linux"))]
pub use plain::{Sandbox, gaps, was_refused_a_move};
use serde::{Deserialize, Serialize};
pub use view::copy_with_time;

/// More processes than this at once are taken for a fork bomb.
pub const MAX_PROCESSES: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Limits {
    /// By the wall clock.
    pub time: Duration,
    /// Resident bytes, of all its processes together.
    pub memory: u64,
    /// Bytes written to its streams and its folder.
    pub output: u64,
}

/// What a command may touch.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Access {
    /// The folder whose files the command names by relative paths.
    pub home: PathBuf,
    /// Whether it runs in `home` itself and may write there, as a build does.
    pub in_home: bool,
    /// What it must not read, as canonical paths. `home` is readable even if it lies inside one.
    pub secrets: Vec<PathBuf>,
    /// Whether it may touch every file after all: the last resort after [`was_refused_a_move`].
    pub all_files: bool,
    /// The number of the user that it runs as, if that is not the grader's.
    pub user: Option<u32>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Job {
    /// A line for the shell.
    pub command: String,
    pub access: Access,
    pub limits: Limits,
    pub variables: Vec<(String, String)>,
    /// The names and texts of files to put in its folder.
    pub files: Vec<(String, String)>,
    /// The file in which it answers, if not on its standard output.
    pub answer_file: Option<String>,
    #[serde(skip)]
    pub stdin: Vec<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Ending {
    Exited(i32),
    /// On Windows, the number is the code of an exception.
    Signalled(i32),
    TimeLimit,
    MemoryLimit,
    OutputLimit,
    ProcessLimit,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Run {
    pub ending: Ending,
    /// The names of the processes that outlived it, and had to be killed.
    pub strays: Vec<String>,
    pub time: Duration,
    /// In bytes; 0 where it cannot be measured.
    pub peak_memory: u64,
    /// The start and the end of its error output.
    pub stderr: String,
    /// Whether it wrote the answer file that was asked for.
    pub answered: bool,
    /// Whether it wrote any of the course's answer files, asked for or not.
    pub wrote_course_file: bool,
    /// Whether the kernel kept it from files and from the network.
    pub was_confined: bool,
    /// Its answer file, or else its standard output.
    #[serde(skip)]
    pub output: Vec<u8>,
}

pub fn can_switch_users() -> bool {
    #[cfg(target_os = "linux")]
    return rustix::process::geteuid().is_root();
    #[cfg(not(target_os = "linux"))]
    false
}

/// Makes a file the property of the user that a command runs as.
pub fn hand_over(path: &Path, access: &Access) -> std::io::Result<()> {
    match access.user {
        None => Ok(()),
        #[cfg(unix)]
        Some(user) => std::os::unix::fs::lchown(path, Some(user), Some(user)),
        #[cfg(not(unix))]
        Some(_) => {
            Err(std::io::Error::other(format!("{} cannot change hands here", path.display())))
        }
    }
}

impl Ending {
    /// Whether the command was stopped for taking too much.
    pub fn is_limit(self) -> bool {
        !matches!(self, Ending::Exited(_) | Ending::Signalled(_))
    }
}

impl Run {
    fn new(ending: Ending, time: Duration) -> Self {
        Run {
            ending,
            strays: Vec::new(),
            time,
            peak_memory: 0,
            stderr: String::new(),
            answered: false,
            wrote_course_file: false,
            was_confined: false,
            output: Vec::new(),
        }
    }
}
