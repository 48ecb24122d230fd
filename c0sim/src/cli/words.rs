//! MARS's own command line, in which options are bare words among the names of the files.

use std::path::{Path, PathBuf};

use crate::{java, register};

const ASSEMBLY_ENDINGS: [&str; 2] = ["s", "asm"];

#[derive(Default)]
pub struct Words {
    pub files: Vec<PathBuf>,
    /// Whether there is anything but files, which shows that a script expects MARS.
    pub any: bool,
    pub assemble_only: bool,
    pub count_instructions: bool,
    pub messages_to_stderr: bool,
    pub start_at_main: bool,
    pub warnings_are_errors: bool,
    pub assembly_error_status: Option<u8>,
    pub run_error_status: Option<u8>,
    pub step_limit: Option<u64>,
    whole_folder: bool,
}

impl Words {
    pub fn parse(arguments: &[PathBuf]) -> Result<Words, String> {
        let mut words = Words::default();
        let mut rest = arguments.iter();
        while let Some(argument) = rest.next() {
            // A lone argument is the program, even if it is named like a word.
            if arguments.len() > 1 && words.take(argument, &mut rest)? {
                words.any = true;
            } else {
                words.files.push(argument.clone());
            }
        }
        if words.whole_folder {
            words.add_folder()?;
        }
        if words.files.is_empty() {
            words.files.push("-".into());
        }
        Ok(words)
    }

    /// Takes an argument, and tells whether it was a word.
    fn take(
        &mut self,
        argument: &Path,
        rest: &mut std::slice::Iter<PathBuf>,
    ) -> Result<bool, String> {
        let word = argument.to_string_lossy().to_lowercase();
        let status = |prefix| java::decode_integer(word.strip_prefix(prefix)?).map(|n| n as u8);
        let unsupported =
            |what| Err(format!("`{word}` asks MARS for {what}, which c0sim does not have"));
        match word.as_str() {
            "a" => self.assemble_only = true,
            "ic" => self.count_instructions = true,
            "me" => self.messages_to_stderr = true,
            "p" => self.whole_folder = true,
            "sm" => self.start_at_main = true,
            "we" => self.warnings_are_errors = true,
            // There is no banner to leave out, and no register to show in these formats.
            "nc" | "ascii" | "b" | "dec" | "hex" => {}
            "mc" if rest.next().is_some_and(|layout| layout.as_os_str() == "Default") => {}
            "mc" => return unsupported("a memory layout other than `Default`"),
            "d" | "ad" | "da" => return unsupported("debugging output"),
            "db" => return unsupported("delayed branches"),
            "dump" => return unsupported("a dump of memory"),
            "np" | "ne" => return unsupported("a ban on pseudo-instructions"),
            "pa" => return unsupported("arguments to the program"),
            "smc" => return unsupported("code that changes itself"),
            _ if status("ae").is_some() => self.assembly_error_status = status("ae"),
            _ if status("se").is_some() => self.run_error_status = status("se"),
            _ if argument.exists() => return Ok(false),
            _ => match java::decode_integer(&word) {
                Some(steps) => {
                    self.step_limit = u64::try_from(steps).ok().filter(|&steps| steps > 0)
                }
                None if register::parse(&format!("${}", word.trim_start_matches('$')))
                    .is_some() =>
                {
                    return unsupported("a display of registers");
                }
                None => return Ok(false),
            },
        }
        Ok(true)
    }

    /// Adds the other assembly files in the folder of the first.
    fn add_folder(&mut self) -> Result<(), String> {
        let first = self.files.first().ok_or("`p` needs a file, whose folder it assembles")?;
        let folder = first.with_file_name("");
        let entries = Path::new(".").join(&folder).read_dir();
        let entries = entries
            .map_err(|error| format!("cannot list the folder of {}: {error}", first.display()))?;
        let named: Vec<_> = self.files.iter().flat_map(|file| file.canonicalize()).collect();
        let is_new_assembly = |path: &PathBuf| {
            let ending = path.extension().unwrap_or_default();
            ASSEMBLY_ENDINGS.iter().any(|known| ending.eq_ignore_ascii_case(known))
                && path.canonicalize().is_ok_and(|real| real.is_file() && !named.contains(&real))
        };
        let paths = entries.flatten().map(|entry| folder.join(entry.file_name()));
        let mut others: Vec<_> = paths.filter(is_new_assembly).collect();
        others.sort();
        self.files.splice(1..1, others);
        Ok(())
    }
}
