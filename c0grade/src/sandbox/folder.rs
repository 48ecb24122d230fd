//! The fresh folder of one run: what is put in before, and what is taken out after.
//!
//! The command starts in an empty folder that has a link to each thing in its author's folder, so
//! `python3 my_parser.py` and `java Main` find their files while all that they write is thrown away.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

use super::{Ending, Job, Run, shell};

/// The files of the course's convention. Stale ones from a run by hand must not be taken for answers.
pub const COURSE_FILES: [&str; 10] = [
    "testfile.txt",
    "output.txt",
    "error.txt",
    "mips.txt",
    "lexer.txt",
    "parser.txt",
    "symbol.txt",
    "llvm_ir.txt",
    "pcode.txt",
    "pcoderesult.txt",
];

/// Starts the name of every scratch folder and journal, so that no command is let into another's.
pub const SCRATCH_PREFIX: &str = ".c0grade-";

/// In a folder with more entries than this, only those that the command mentions get a link.
const MAX_LINKS: usize = 200;

/// Files that a stage may well write again, such as its log, are copied instead of linked.
const REWRITTEN_ENDINGS: [&str; 6] = ["txt", "log", "tmp", "out", "s", "asm"];
const MAX_COPIED_BYTES: u64 = 256 << 10;

/// So much is kept of each end of the error output, and of output that went over its limit.
const EXCERPT_BYTES: u64 = 2048;

/// Variables with these words in their names are kept from the command.
const SECRET_WORDS: [&str; 5] = ["TOKEN", "SECRET", "PASSW", "CREDENTIAL", "_KEY"];

/// A new folder that only its owner can enter, and that no confined command can read.
pub fn scratch_folder() -> io::Result<TempDir> {
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
    builder.prefix(SCRATCH_PREFIX).tempdir_in(fs::canonicalize(std::env::temp_dir())?)
}

pub fn is_scratch(name: &OsStr) -> bool {
    name.as_encoded_bytes().starts_with(SCRATCH_PREFIX.as_bytes())
}

pub(super) struct Folder<'a> {
    job: &'a Job,
    /// All that the command may write to; its temporary files go here.
    root: &'a Path,
    /// Where it starts.
    work: PathBuf,
    /// The streams are files without names, so the command can neither block on them nor swap them.
    stdin: File,
    stdout: File,
    stderr: File,
    /// The bytes that were there before the command started.
    furnished: u64,
}

impl<'a> Folder<'a> {
    /// Furnishes the empty folder `root` for a job.
    pub fn prepare(root: &'a Path, job: &'a Job) -> io::Result<Self> {
        let work = if job.access.in_home { job.access.home.clone() } else { root.join("work") };
        let stream = || tempfile::tempfile_in(root);
        let mut folder = Folder {
            job,
            root,
            work,
            stdin: stream()?,
            stdout: stream()?,
            stderr: stream()?,
            furnished: 0,
        };
        folder.stdin.write_all(&job.stdin)?;
        folder.stdin.rewind()?;
        if !job.access.in_home {
            fs::create_dir(&folder.work)?;
            for (name, text) in &job.files {
                fs::write(folder.work.join(name), text)?;
                folder.furnished += text.len() as u64;
            }
            folder.mirror_home()?;
        }
        Ok(folder)
    }

    pub fn command(&self) -> io::Result<Command> {
        let line = shell::anchor_parent_paths(&self.job.command, &self.job.access.home);
        let mut command = c0pipe::shell::command(&line, None);
        command
            .stdin(self.stdin.try_clone()?)
            .stdout(self.stdout.try_clone()?)
            .stderr(self.stderr.try_clone()?);
        for (name, _) in std::env::vars_os() {
            if SECRET_WORDS.iter().any(|word| name.to_string_lossy().to_uppercase().contains(word))
            {
                command.env_remove(name);
            }
        }
        command.current_dir(&self.work).env("PWD", &self.work).env("PATH", search_path());
        command.env("TMPDIR", self.root).env("XDG_CACHE_HOME", self.root).env("NO_COLOR", "1");
        // pyenv chooses its interpreter by a file in this folder or above it.
        command.env("PYENV_DIR", &self.job.access.home);
        command.envs(self.job.variables.iter().map(|(name, value)| (name, value)));
        Ok(command)
    }

    /// Whether the command has written more than it may.
    pub fn overflows(&self) -> bool {
        let length = |file: &File| file.metadata().map_or(0, |metadata| metadata.len());
        let mut total = length(&self.stdout) + length(&self.stderr);
        let limit = self.job.limits.output.saturating_add(self.furnished);
        let mut unvisited = vec![self.root.to_owned()];
        while total <= limit
            && let Some(folder) = unvisited.pop()
        {
            for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
                match entry.file_type() {
                    Ok(kind) if kind.is_dir() => unvisited.push(entry.path()),
                    Ok(kind) if kind.is_file() => {
                        total += entry.metadata().map_or(0, |metadata| metadata.len())
                    }
                    _ => {}
                }
            }
        }
        total > limit || length(&self.stdout).max(length(&self.stderr)) > self.job.limits.output
    }

    /// Adds what the command wrote to the account of its run. None of its processes may be alive.
    pub fn collect(mut self, mut run: Run) -> io::Result<Run> {
        if self.overflows() {
            run.ending = Ending::OutputLimit;
        }
        // A link could lead to a secret, and a named pipe would block for ever.
        let is_plain_file = |path: &PathBuf| {
            !self.work.is_symlink()
                && path.symlink_metadata().is_ok_and(|metadata| metadata.is_file())
        };
        let answer_path = self.job.answer_file.as_ref().map(|name| self.work.join(name));
        let answer = answer_path.filter(is_plain_file).and_then(|path| File::open(path).ok());
        run.answered = answer.is_some();
        run.wrote_course_file =
            COURSE_FILES[1..].iter().any(|name| is_plain_file(&self.work.join(name)));
        let wanted = if run.ending.is_limit() { EXCERPT_BYTES } else { self.job.limits.output };
        self.stdout.rewind()?;
        answer.as_ref().unwrap_or(&self.stdout).take(wanted).read_to_end(&mut run.output)?;
        run.stderr = both_ends(&mut self.stderr)?.replace(&format!("{}/", self.work.display()), "");
        Ok(run)
    }

    fn mirror_home(&mut self) -> io::Result<()> {
        let access = &self.job.access;
        let entries: Vec<_> = fs::read_dir(&access.home)?.flatten().collect();
        let is_crowded = entries.len() > MAX_LINKS;
        for entry in entries {
            let (file_name, original) = (entry.file_name(), entry.path());
            let name = file_name.to_string_lossy();
            let is_reserved = COURSE_FILES.contains(&&*name)
                || name == c0core::cli::CONFIG_FILE
                || self.job.files.iter().any(|(given, _)| *given == name);
            let is_secret =
                access.secrets.binary_search(&original).is_ok() || is_scratch(&file_name);
            if is_reserved || is_secret || (is_crowded && !self.job.command.contains(&*name)) {
                continue;
            }
            let twin = self.work.join(&file_name);
            match is_rewritten(&entry).then(|| fs::copy(&original, &twin)) {
                Some(Ok(bytes)) => self.furnished += bytes,
                _ => link(&original, &twin)?,
            }
        }
        Ok(())
    }
}

fn is_rewritten(entry: &fs::DirEntry) -> bool {
    let has_ending = entry
        .path()
        .extension()
        .is_some_and(|ending| REWRITTEN_ENDINGS.iter().any(|known| ending == *known));
    has_ending
        && entry.file_name() != "a.out"
        && entry
            .metadata()
            .is_ok_and(|metadata| metadata.is_file() && metadata.len() <= MAX_COPIED_BYTES)
}

#[cfg(unix)]
fn link(original: &Path, twin: &Path) -> io::Result<()> {
    std::os::unix::fs::symlink(original, twin)
}

/// Making links needs a privilege on Windows.
#[cfg(not(unix))]
fn link(original: &Path, twin: &Path) -> io::Result<()> {
    if original.is_file() { fs::copy(original, twin).map(drop) } else { Ok(()) }
}

/// The user's `PATH`, then the folder of the reference tools.
fn search_path() -> OsString {
    let inherited = std::env::var_os("PATH").unwrap_or_default();
    let tools = std::env::current_exe().ok().and_then(|path| Some(path.parent()?.to_owned()));
    std::env::join_paths(std::env::split_paths(&inherited).chain(tools)).unwrap_or(inherited)
}

/// A compiler says the most in its first lines, and a stack trace in its last.
fn both_ends(file: &mut File) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    if file.metadata()?.len() > 2 * EXCERPT_BYTES {
        file.take(EXCERPT_BYTES).read_to_end(&mut bytes)?;
        bytes.extend(b"\n...\n");
        file.seek(SeekFrom::End(-(EXCERPT_BYTES as i64)))?;
    }
    file.take(2 * EXCERPT_BYTES).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
