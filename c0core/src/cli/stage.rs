//! The flags and the input and output of a stage in the pipe.

use std::io::IsTerminal;
use std::path::PathBuf;

use super::files::{named_file, write_stdout};
use super::{Emit, Failure, InputFile, LanguageArgs, write_output};
use crate::Dialect;
use crate::artifact::{Artifact, Form, Payload, ReadError, binary, json};
use crate::limits::MAX_ARTIFACT_BYTES;

/// The flags that every stage takes. Each adds an `--emit` with its own choices.
#[derive(Clone, Debug, clap::Args)]
pub struct StageArgs {
    /// The file to read; the standard input if it is missing or -
    pub input: Option<PathBuf>,
    /// Write to FILE instead of the standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub language: LanguageArgs,
    /// Print the JSON Schema of this stage's artifact and stop
    #[arg(long)]
    pub schema: bool,
}

impl StageArgs {
    /// Reads and validates the input of the stage named `tool`.
    pub fn read<T: Payload>(&self, tool: &str) -> Result<Artifact<T>, Failure> {
        if named_file(self.input.as_deref()).is_none() && std::io::stdin().is_terminal() {
            let (wanted, producer) = (T::KIND.noun(), T::KIND.producer());
            return Err(format!(
                "{tool} reads {wanted}: name a file, or pipe in the output of {producer}"
            )
            .into());
        }
        let (mut input, mut rest) = InputFile::open(self.input.as_deref())?;
        input.fill(&mut rest, binary::MAGIC.len())?;
        let read = if input.bytes == binary::MAGIC {
            binary::read(&mut rest)
        } else {
            input.read_rest(&mut rest, MAX_ARTIFACT_BYTES)?;
            // What is wrong with the user's choice matters only if the envelope has no dialect.
            Artifact::read_in(&input.bytes, self.complete(None).ok().flatten())
        };
        let mut artifact = read.map_err(|error| match error {
            ReadError::Empty if input.path.is_none() && stdin_is_pipe() => Failure::Rejected,
            _ if input.path.is_none() => error.explain(tool).into(),
            _ => format!("{}: {}", input.name(), error.explain(tool)).into(),
        })?;
        artifact.dialect = self.complete(artifact.dialect)?;
        Ok(artifact)
    }

    /// Writes an artifact in `form`, or in the form that suits the destination.
    pub fn write<T: Payload>(
        &self,
        artifact: &Artifact<T>,
        form: Option<Form>,
    ) -> Result<(), Failure> {
        let to_stdout = named_file(self.output.as_deref()).is_none();
        let to_terminal = to_stdout && std::io::stdout().is_terminal();
        match form.unwrap_or(if to_terminal { Form::Text } else { Form::Bin }) {
            Form::Bin if to_stdout => write_stdout(|stdout| {
                binary::write(&artifact.payload, artifact.dialect, &artifact.source, stdout)
            }),
            form => self.write_bytes(&artifact.to_bytes(form)),
        }
    }

    /// Writes an artifact in the form that `emit` names, or else what `list` makes of it.
    pub fn write_or_list<T: Payload>(
        &self,
        artifact: &Artifact<T>,
        emit: Option<Emit>,
        list: impl FnOnce(&T) -> String,
    ) -> Result<(), Failure> {
        match emit {
            Some(Emit::Artifact(form)) => self.write(artifact, Some(form)),
            Some(Emit::Listing(_)) => self.write_bytes(list(&artifact.payload).as_bytes()),
            None => self.write(artifact, None),
        }
    }

    pub fn write_schema<T: Payload>(&self) -> Result<(), Failure> {
        self.write_bytes(json::schema::<T>().as_bytes())
    }

    pub fn write_bytes(&self, bytes: &[u8]) -> Result<(), Failure> {
        write_output(self.output.as_deref(), bytes)
    }

    /// The envelope's dialect with the flags' extensions, or the user's choice if it has none.
    fn complete(&self, enveloped: Option<Dialect>) -> Result<Option<Dialect>, Failure> {
        match (enveloped, self.language.lang) {
            (None, _) => self.language.settle(self.input.as_deref())?.dialect(),
            (Some(dialect), Some(lang)) if dialect.lang() != lang => {
                Err(format!("the artifact is {}, but --lang says {lang}", dialect.lang()).into())
            }
            (Some(dialect), _) => Ok(Some(dialect.with(&self.language.with)?)),
        }
    }
}

/// An empty pipe means that an earlier stage has failed, and has said why.
#[cfg(unix)]
fn stdin_is_pipe() -> bool {
    use std::os::fd::AsFd;
    use std::os::unix::fs::FileTypeExt;
    let metadata = std::io::stdin()
        .as_fd()
        .try_clone_to_owned()
        .and_then(|stdin| std::fs::File::from(stdin).metadata());
    metadata
        .is_ok_and(|metadata| metadata.file_type().is_fifo() || metadata.file_type().is_socket())
}

#[cfg(not(unix))]
fn stdin_is_pipe() -> bool {
    true
}
