//! Zips and tarballs, as students and course sites make them.

use std::fs::{self, File};
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};

use c0core::encoding;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Zip,
    Tar,
    TarGz,
    /// Such as RAR: known to be an archive, and no more.
    Other,
}

const ENDINGS: [(&str, Format); 8] = [
    (".zip", Format::Zip),
    (".tar", Format::Tar),
    (".tar.gz", Format::TarGz),
    (".tgz", Format::TarGz),
    (".rar", Format::Other),
    (".7z", Format::Other),
    (".tar.xz", Format::Other),
    (".tar.bz2", Format::Other),
];

/// What file managers leave behind.
const LITTER: [&str; 4] = ["__MACOSX", ".DS_Store", "Thumbs.db", "desktop.ini"];

/// How much more may be unpacked.
pub struct Allowance {
    mebibytes: u64,
    files: u64,
    used_bytes: u64,
    used_files: u64,
}

/// One plain file of an archive. Its path is relative, and stays below the archive's folder.
pub struct Member<'a> {
    pub path: PathBuf,
    #[cfg_attr(not(unix), expect(dead_code, reason = "Windows goes by the ending"))]
    pub is_executable: bool,
    pub content: &'a mut dyn Read,
}

/// The name without its ending, if that is an archive's.
pub fn split_name(name: &str) -> Option<(&str, Format)> {
    ENDINGS.into_iter().find_map(|(ending, format)| {
        let (stem, own) = name.split_at_checked(name.len().checked_sub(ending.len())?)?;
        own.eq_ignore_ascii_case(ending).then_some((stem, format))
    })
}

pub fn is_archive(path: &Path) -> bool {
    split_name(&path.to_string_lossy()).is_some() && path.is_file()
}

pub fn is_litter(name: &str) -> bool {
    LITTER.contains(&name) || name.starts_with("._")
}

impl Allowance {
    pub fn new(mebibytes: u64, files: u64) -> Self {
        Allowance { mebibytes, files, used_bytes: 0, used_files: 0 }
    }

    /// Shows each plain file to `visit`. Links are left out, since they may lead anywhere.
    pub fn read(
        &mut self,
        mut file: impl Read + Seek,
        visit: &mut dyn FnMut(Member) -> io::Result<()>,
    ) -> io::Result<()> {
        match format_by_content(&mut file)? {
            Format::Zip => {
                let mut zip = zip::ZipArchive::new(io::BufReader::new(file))?;
                for index in 0..zip.len() {
                    let mut entry = zip.by_index(index)?;
                    let (name, mode) = (entry.name_raw().to_vec(), entry.unix_mode().unwrap_or(0));
                    if !entry.is_symlink() && !name.ends_with(b"/") {
                        self.offer(&name, mode, &mut entry, visit)?;
                    }
                }
                Ok(())
            }
            Format::TarGz => self.read_tar(flate2::read::MultiGzDecoder::new(file), visit),
            Format::Tar => self.read_tar(file, visit),
            Format::Other => Err(io::Error::other("it is neither a zip nor a tar.gz")),
        }
    }

    /// Writes an archive's files below `folder`.
    pub fn unpack(&mut self, archive: &Path, folder: &Path) -> io::Result<()> {
        fs::create_dir_all(folder)?;
        self.read(File::open(archive)?, &mut |member| {
            let path = folder.join(member.path);
            fs::create_dir_all(path.parent().unwrap_or(folder))?;
            let mut options = File::options();
            #[cfg(unix)]
            std::os::unix::fs::OpenOptionsExt::mode(
                &mut options,
                if member.is_executable { 0o755 } else { 0o644 },
            );
            let mut file = options.write(true).create(true).truncate(true).open(path)?;
            io::copy(member.content, &mut file).map(drop)
        })
    }

    fn read_tar(
        &mut self,
        file: impl Read,
        visit: &mut dyn FnMut(Member) -> io::Result<()>,
    ) -> io::Result<()> {
        // What is skipped must be bounded too. A file's header and padding take up to this much.
        const OVERHEAD: u64 = 4096;
        let mut file = file.take((self.mebibytes << 20) + self.files * OVERHEAD);
        for entry in tar::Archive::new(&mut file).entries()? {
            let mut entry = entry?;
            let (name, mode) =
                (entry.path_bytes().into_owned(), entry.header().mode().unwrap_or(0));
            if entry.header().entry_type().is_file() {
                self.offer(&name, mode, &mut entry, visit)?;
            }
        }
        if file.limit() == 0 { Err(self.exceeded()) } else { Ok(()) }
    }

    fn offer(
        &mut self,
        name: &[u8],
        mode: u32,
        content: &mut dyn Read,
        visit: &mut dyn FnMut(Member) -> io::Result<()>,
    ) -> io::Result<()> {
        // Windows writes names in GBK, and sometimes with backslashes.
        let name = encoding::decode(name).replace('\\', "/");
        let parts: Vec<_> = name.split('/').filter(|part| !matches!(*part, "" | ".")).collect();
        if parts.contains(&"..") || cfg!(windows) && name.contains(':') {
            return Err(io::Error::other(format!("the path `{name}` leads out of it")));
        } else if parts.is_empty()
            || name.ends_with('/')
            || parts.iter().any(|part| is_litter(part))
        {
            return Ok(());
        }
        let room = (self.mebibytes << 20).saturating_sub(self.used_bytes) + 1;
        let mut content = content.take(room);
        visit(Member {
            path: parts.iter().collect(),
            is_executable: mode & 0o111 != 0,
            content: &mut content,
        })?;
        self.used_bytes += room - content.limit();
        self.used_files += 1;
        if content.limit() == 0 || self.used_files > self.files {
            Err(self.exceeded())
        } else {
            Ok(())
        }
    }

    fn exceeded(&self) -> io::Error {
        io::Error::other(format!(
            "it holds more than {} MiB or {} files",
            self.mebibytes, self.files
        ))
    }
}

/// An ending is often just a name that somebody typed.
fn format_by_content(file: &mut (impl Read + Seek)) -> io::Result<Format> {
    const TAR_MARK: std::ops::Range<usize> = 257..262;
    let mut start = Vec::new();
    file.by_ref().take(TAR_MARK.end as u64).read_to_end(&mut start)?;
    file.rewind()?;
    Ok(match start[..] {
        _ if start.get(TAR_MARK) == Some(b"ustar") => Format::Tar,
        [b'P', b'K', ..] => Format::Zip,
        [0x1f, 0x8b, ..] => Format::TarGz,
        _ => Format::Other,
    })
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    fn paths_in(
        members: &[(&str, usize)],
        mut allowance: Allowance,
    ) -> Result<Vec<PathBuf>, String> {
        let mut zip = zip::ZipWriter::new(io::Cursor::new(Vec::new()));
        for &(name, size) in members {
            zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
            zip.write_all(&vec![0; size]).unwrap();
        }
        let (mut file, mut paths) = (zip.finish().unwrap(), Vec::new());
        file.rewind().unwrap();
        let outcome = allowance.read(file, &mut |member| {
            paths.push(member.path);
            io::copy(member.content, &mut io::sink()).map(drop)
        });
        outcome.map(|()| paths).map_err(|why| why.to_string())
    }

    #[test]
    fn every_path_stays_inside() {
        let members = [("/etc/a", 1), (r"b\c", 1), ("__MACOSX/d", 1), ("e/._f", 1)];
        assert_eq!(
            paths_in(&members, Allowance::new(1, 9)).unwrap(),
            ["etc/a", "b/c"].map(PathBuf::from)
        );
        for name in ["../a", r"a\..\..\b"] {
            assert!(
                paths_in(&[(name, 1)], Allowance::new(1, 9)).unwrap_err().contains("leads out")
            );
        }
    }

    #[test]
    fn it_stops_at_its_allowance() {
        assert!(paths_in(&[("a", 1 << 19), ("b", 1 << 19)], Allowance::new(1, 2)).is_ok());
        assert!(paths_in(&[("a", 1 << 19), ("b", (1 << 19) + 1)], Allowance::new(1, 2)).is_err());
        assert!(paths_in(&[("a", 0), ("b", 0), ("c", 0)], Allowance::new(1, 2)).is_err());
    }
}
