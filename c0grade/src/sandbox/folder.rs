//! The folder of one run: what is put in before, and what is taken out after.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::process::Command;

use c0core::encoding;
use tempfile::TempDir;

use super::view::View;
use super::{Ending, Job, Run, hand_over, shell};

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

/// The share of the memory limit that a runtime's heap may take. The rest is for its own needs.
const HEAP_SHARE: f64 = 0.65;
/// Java reads options from this variable, and says on its error output that it has.
const JAVA_OPTIONS: &str = "JAVA_TOOL_OPTIONS";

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
    /// Where it gets its files and leaves its answer: `work`, or the folder that it enters first.
    desk: PathBuf,
    /// The streams are files without names, so the command can neither block on them nor swap them.
    stdin: File,
    stdout: File,
    stderr: File,
    /// The bytes that were there before the command started.
    furnished: u64,
}

impl<'a> Folder<'a> {
    pub fn prepare(view: &'a View, job: &'a Job) -> io::Result<Self> {
        let (root, work) = (view.root(), view.work());
        let entered =
            shell::entered_folder(&job.command).and_then(|it| work.join(it).canonicalize().ok());
        let desk =
            entered.filter(|it| it.starts_with(&work) && it.is_dir()).unwrap_or(work.clone());
        let stream = || -> io::Result<File> {
            // Windows may keep the name of an open file, which in `root` would count as output.
            if cfg!(windows) {
                return tempfile::tempfile();
            }
            let file = tempfile::NamedTempFile::new_in(root)?;
            hand_over(file.path(), &job.access).map(|()| file.into_file())
        };
        let (stdin, stderr) = (stream()?, stream()?);
        // A build answers nothing, and some compilers complain on their standard output.
        let stdout = if job.access.in_home { stderr.try_clone()? } else { stream()? };
        let mut folder =
            Folder { job, root, work, desk, stdin, stdout, stderr, furnished: view.bytes };
        folder.stdin.write_all(&job.stdin)?;
        folder.stdin.rewind()?;
        if job.answer_file.is_some() && folder.desk != folder.work {
            COURSE_FILES.iter().for_each(|name| drop(fs::remove_file(folder.desk.join(name))));
        }
        for (name, text) in &job.files {
            let path = folder.desk.join(name);
            // What is there may be a link to the original.
            drop(fs::remove_file(&path));
            File::create_new(&path)?.write_all(text.as_bytes())?;
            hand_over(&path, &job.access)?;
            folder.furnished += text.len() as u64;
        }
        Ok(folder)
    }

    pub fn command(&self) -> io::Result<Command> {
        let line = match self.desk == self.work {
            true => shell::anchor_parent_paths(&self.job.command, &self.job.access.home),
            false => self.job.command.clone(),
        };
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
        // cmd, like many programs, refuses the `\\?\` that starts a canonical path on Windows.
        let [root, work, home] =
            [self.root, &self.work, &self.job.access.home].map(dunce::simplified);
        command.current_dir(work).env("PWD", work).env("PATH", search_path());
        command.env("TMPDIR", root).env("XDG_CACHE_HOME", root).env("NO_COLOR", "1");
        if cfg!(windows) {
            command.env("TEMP", root).env("TMP", root);
        }
        // pyenv chooses its interpreter by a file in this folder or above it.
        command.env("PYENV_DIR", home);
        command.envs(self.job.access.user.map(|_| ("HOME", root)));
        self.fit_runtimes(&mut command);
        command.envs(self.job.variables.iter().map(|(name, value)| (name, value)));
        Ok(command)
    }

    /// Java and Node size their heaps by the machine, and would let garbage pile up past the limit.
    fn fit_runtimes(&self, command: &mut Command) {
        let heap = ((self.job.limits.memory as f64 * HEAP_SHARE) as u64 >> 20).max(8);
        let root = dunce::simplified(self.root).display();
        let mut java = format!("-XX:-UsePerfData -Djava.io.tmpdir=\"{root}\"");
        let mut node = String::new();
        // A build's limit may be more than the machine has.
        if !self.job.access.in_home {
            (java, node) = (format!("{java} -Xmx{heap}m"), format!("--max-old-space-size={heap}"));
        }
        for (name, ours) in [(JAVA_OPTIONS, java), ("NODE_OPTIONS", node)] {
            command.env(name, format!("{ours} {}", std::env::var(name).unwrap_or_default()));
        }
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
                        // A listing on Windows has a file's length as of when it was last closed.
                        let facts =
                            if cfg!(windows) { entry.path().metadata() } else { entry.metadata() };
                        total += facts.map_or(0, |facts| facts.len())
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
            path.symlink_metadata().is_ok_and(|metadata| metadata.is_file())
                && (cfg!(windows) || path.canonicalize().is_ok_and(|real| real == *path))
        };
        let answer_path = self.job.answer_file.as_ref().map(|name| self.desk.join(name));
        let answer = answer_path.filter(is_plain_file).and_then(|path| File::open(path).ok());
        run.answered = answer.is_some();
        run.wrote_course_file =
            COURSE_FILES[1..].iter().any(|name| is_plain_file(&self.desk.join(name)));
        let wanted = if run.ending.is_limit() { EXCERPT_BYTES } else { self.job.limits.output };
        self.stdout.rewind()?;
        answer.as_ref().unwrap_or(&self.stdout).take(wanted).read_to_end(&mut run.output)?;
        let stderr = both_ends(&mut self.stderr)?;
        let notice = format!("Picked up {JAVA_OPTIONS}");
        run.stderr =
            stderr.split_inclusive('\n').filter(|line| !line.starts_with(&notice)).collect();
        for folder in [&self.work, &self.job.access.home] {
            let prefix = format!("{}{MAIN_SEPARATOR}", dunce::simplified(folder).display());
            run.stderr = run.stderr.replace(&prefix, "");
        }
        Ok(run)
    }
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
    Ok(match cfg!(windows) {
        // Lines end in CRLF, and each program has its own idea of the encoding.
        true => bytes.split_inclusive(|&byte| byte == b'\n').map(encoding::decode).collect(),
        false => String::from_utf8_lossy(&bytes).into_owned(),
    })
}
