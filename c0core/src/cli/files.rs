//! Reading a tool's input, and writing its output without ever leaving half a file.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use super::Failure;
use crate::Source;
use crate::limits::MAX_SOURCE_BYTES;

/// The whole of a file, or of the standard input.
pub struct InputFile {
    /// `None` for the standard input.
    pub path: Option<PathBuf>,
    pub bytes: Vec<u8>,
}

impl InputFile {
    /// Reads `path`, or the standard input if it is missing or `-`, up to `limit` bytes.
    pub fn read(path: Option<&Path>, limit: usize) -> Result<Self, Failure> {
        let (mut input, mut rest) = InputFile::open(path)?;
        input.read_rest(&mut rest, limit)?;
        Ok(input)
    }

    /// Gives it with no bytes yet, and the stream that they come from.
    pub(super) fn open(path: Option<&Path>) -> Result<(Self, Box<dyn Read>), Failure> {
        let input = InputFile { path: named_file(path).map(Path::to_owned), bytes: Vec::new() };
        let stream: Box<dyn Read> = match &input.path {
            Some(path) => Box::new(File::open(path).map_err(|error| input.unreadable(error))?),
            None => Box::new(io::stdin().lock()),
        };
        Ok((input, stream))
    }

    /// Reads until it holds `length` bytes, or the stream ends.
    pub(super) fn fill(&mut self, stream: &mut dyn Read, length: usize) -> Result<(), Failure> {
        let wanted = (length - self.bytes.len()) as u64;
        let outcome = stream.take(wanted).read_to_end(&mut self.bytes);
        outcome.map(drop).map_err(|error| self.unreadable(error))
    }

    pub(super) fn read_rest(&mut self, stream: &mut dyn Read, limit: usize) -> Result<(), Failure> {
        let metadata = self.path.as_ref().and_then(|path| path.metadata().ok());
        let size = metadata.map_or(0, |metadata| metadata.len());
        if size <= limit as u64 {
            self.bytes.reserve(size as usize + 1);
            self.fill(stream, limit + 1)?;
        }
        if size.max(self.bytes.len() as u64) > limit as u64 {
            let name = self.name();
            return Err(format!("{name} is larger than the limit of {} MiB", limit >> 20).into());
        }
        Ok(())
    }

    fn unreadable(&self, error: io::Error) -> Failure {
        format!("cannot read {}: {error}", self.name()).into()
    }

    /// Reads and decodes a text file.
    pub fn read_source(path: Option<&Path>) -> Result<Source, Failure> {
        let input = InputFile::read(path, MAX_SOURCE_BYTES)?;
        Ok(Source::decode(input.name(), &input.bytes))
    }

    /// Its name in messages.
    pub fn name(&self) -> String {
        self.path.as_ref().map_or("<stdin>".to_owned(), |path| path.display().to_string())
    }
}

/// The path, unless it stands for a standard stream.
pub(super) fn named_file(path: Option<&Path>) -> Option<&Path> {
    path.filter(|path| *path != Path::new("-"))
}

/// A slip such as `-o prog.c0` must not cost anyone their program.
pub fn refuse_to_overwrite(source: Option<&Path>, output: Option<&Path>) -> Result<(), Failure> {
    let [source, output] = [source, output]
        .map(|path| fs::canonicalize(named_file(path)?).ok().filter(|path| path.is_file()));
    match source.filter(|source| Some(source) == output.as_ref()) {
        Some(path) => Err(format!(
            "the output would replace the source, {}: choose another name",
            path.display()
        )
        .into()),
        None => Ok(()),
    }
}

/// Writes to `path`, or to the standard output if it is missing or `-`.
pub fn write_output(path: Option<&Path>, bytes: &[u8]) -> Result<(), Failure> {
    match named_file(path) {
        Some(path) => write_file(path, bytes)
            .map_err(|error| format!("cannot write {}: {error}", path.display()).into()),
        None => write_stdout(|stdout| stdout.write_all(bytes)),
    }
}

/// Lends the standard output to `write`.
pub(super) fn write_stdout(
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Failure> {
    let mut stdout = io::stdout().lock();
    // With a roomier pipe, writer and reader wait for each other less. Any other output refuses.
    #[cfg(target_os = "linux")]
    rustix::pipe::fcntl_setpipe_size(&stdout, 1 << 20).ok();
    write(&mut stdout).and_then(|()| stdout.flush()).map_err(Failure::writing_stdout)
}

/// Replaces a file in one step: afterwards it holds either all of `bytes` or what it held before.
pub fn write_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if let Some(existing) = &existing {
        // Opening it shows whether we may write to it. A device or a pipe cannot be replaced.
        let mut file = File::options().write(true).open(path)?;
        if !existing.is_file() {
            return file.write_all(bytes);
        }
    }
    // Through a symbolic link, it is the target that gets replaced.
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().ok_or(io::ErrorKind::IsADirectory)?;
    // Unlike tempfile's default, `create_new` gives the permissions of an ordinary new file.
    let mut draft =
        tempfile::Builder::new().prefix(".c0-").make_in(folder, |path| File::create_new(path))?;
    draft.as_file_mut().write_all(bytes)?;
    if let Some(existing) = existing {
        draft.as_file().set_permissions(existing.permissions())?;
    }
    draft.persist(&path).map(drop).map_err(|error| error.error)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn replaces_a_file_and_leaves_nothing_beside_it() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out.s");
        write_file(&path, b"old and long").unwrap();
        write_file(&path, b"new").unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"new");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
        assert!(write_file(folder.path(), b"x").is_err());
        assert!(write_file(&folder.path().join("missing/out.s"), b"x").is_err());
    }

    #[cfg(unix)]
    #[test]
    fn writes_through_a_link() {
        let folder = tempfile::tempdir().unwrap();
        let (target, link) = (folder.path().join("target"), folder.path().join("link"));
        fs::write(&target, "old").unwrap();
        std::os::unix::fs::symlink(&target, &link).unwrap();
        write_file(&link, b"new").unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read(&target).unwrap(), b"new");
    }

    #[test]
    fn refuses_a_file_over_the_limit() {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(file.path(), vec![0; (1 << 20) + 1]).unwrap();
        let Err(Failure::Trouble(message)) = InputFile::read(Some(file.path()), 1 << 20) else {
            panic!("accepted")
        };
        assert!(message.ends_with("is larger than the limit of 1 MiB"), "{message}");
    }
}
