//! The flags with which the driver's commands name a program and say how to compile it.

use std::path::PathBuf;

use c0artifacts::quads;
use c0core::cli::{Failure, InputFile, LanguageArgs};
use c0core::limits::MAX_SOURCE_BYTES;
use c0core::{Artifact, Dialect, Source, Weights};
use c0lex::Audience;
use c0pipe::swap::SwapArgs;
use c0pipe::{Product, Stage};

#[derive(clap::Args)]
pub struct ProgramArgs {
    /// The program, or - for the standard input
    pub file: PathBuf,
    #[command(flatten)]
    language: LanguageArgs,
}

/// What `c0 run` and `c0 build` start from.
pub enum Start {
    Source(Source, Dialect),
    Quadruples(Artifact<quads::Program>),
}

impl ProgramArgs {
    pub fn load(&self, audience: Audience) -> Result<(Source, Dialect), Failure> {
        let source = InputFile::read_source(Some(&self.file))?;
        refuse_assembly(&source)?;
        let dialect = self.dialect(audience, &source)?;
        Ok((source, dialect))
    }

    fn dialect(&self, audience: Audience, source: &Source) -> Result<Dialect, Failure> {
        c0lex::choose_dialect_by(
            c0pipe::diagnose,
            audience,
            &self.language,
            Some(&self.file),
            source,
        )
    }

    /// Like `load`, but the file may also hold quadruples.
    pub fn load_start(&self) -> Result<Start, Failure> {
        let file = InputFile::read(Some(&self.file), MAX_SOURCE_BYTES)?;
        let source = Source::decode(file.name(), &file.bytes);
        if is_artifact(&file.bytes, source.text()) {
            let artifact = Artifact::read(&file.bytes)
                .map_err(|error| format!("{}: {}", file.name(), error.explain("c0")))?;
            return Ok(Start::Quadruples(artifact));
        }
        refuse_assembly(&source)?;
        let dialect = self.dialect(Audience::Anyone, &source)?;
        Ok(Start::Source(source, dialect))
    }
}

/// The dialect for a command that has no program to tell it from.
pub fn named_dialect(language: &LanguageArgs) -> Result<Dialect, Failure> {
    let dialect = language.settle(None)?.dialect()?;
    Ok(dialect.ok_or("name the language with --lang; `c0 langs` lists them".to_owned())?)
}

impl Start {
    /// Those of its language.
    pub fn weights(&self) -> Weights {
        match self {
            Start::Source(_, dialect) => Weights::of(*dialect),
            Start::Quadruples(artifact) => artifact.dialect.map(Weights::of).unwrap_or_default(),
        }
    }
}

/// By its ending, or by a line that no source program has.
pub fn is_assembly(source: &Source) -> bool {
    let starts_with_directive =
        |line: &str| matches!(line.split_whitespace().next(), Some(".text" | ".data" | ".globl"));
    [".s", ".asm"].iter().any(|ending| source.name().ends_with(ending))
        && source.text().contains('$')
        || source
            .text()
            .lines()
            .find(|line| !line.trim().is_empty() && !line.trim_start().starts_with('#'))
            .is_some_and(starts_with_directive)
}

fn refuse_assembly(source: &Source) -> Result<(), Failure> {
    let name = source.name();
    if is_assembly(source) {
        Err(format!("{name} is assembly: run it with `c0sim {name}`").into())
    } else {
        Ok(())
    }
}

/// No program of any dialect starts the way that an artifact does.
fn is_artifact(bytes: &[u8], text: &str) -> bool {
    const OPENINGS: [&str; 3] = ["function ", "global ", "level "];
    let first_line =
        text.lines().map(str::trim_start).find(|line| !line.is_empty() && !line.starts_with('#'));
    c0core::artifact::is_marked(bytes, text)
        || first_line.is_some_and(|line| OPENINGS.iter().any(|opening| line.starts_with(opening)))
}

#[derive(clap::Args)]
pub struct CompileArgs {
    /// How hard to optimise: 0 is a plain translation, 1 keeps the code small, 2 is fastest
    /// [default: 2, or 0 with --swap mips]
    #[arg(short = 'O', value_name = "LEVEL", overrides_with = "level")]
    #[arg(value_parser = clap::value_parser!(u8).range(0..=2))]
    level: Option<u8>,
    #[command(flatten)]
    pub swap: SwapArgs,
    /// The file with the program's input. Or json, text or bin, which is the same as --feed
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
}

impl CompileArgs {
    /// The file that `--input` names. A form goes to `--feed`, since `c0grade` calls that `--input`.
    pub fn input_file(&mut self) -> Option<PathBuf> {
        let path = self.input.clone()?;
        match clap::ValueEnum::from_str(&path.to_string_lossy(), false) {
            Ok(form) if !path.is_file() => self.swap.feed = form,
            _ => return Some(path),
        }
        None
    }

    /// The program's whole input: what `--input` names, or else the `.in` file beside it.
    pub fn whole_input(&mut self, program: &ProgramArgs) -> Result<Vec<u8>, Failure> {
        let beside = Some(program.file.with_extension("in")).filter(|path| path.is_file());
        let read =
            |path: PathBuf| InputFile::read(Some(&path), MAX_SOURCE_BYTES).map(|file| file.bytes);
        Ok(self.input_file().or(beside).map(read).transpose()?.unwrap_or_default())
    }

    /// For a command that shows the code, where the plain translation is the one to read.
    pub fn prefer_plain(&mut self) {
        self.level.get_or_insert(0);
    }

    /// Unless asked otherwise, a student's code generator gets what `c0grade` gives it. Optimised
    /// quadruples would hide some of its faults, and hold operations that it need not know.
    pub fn level(&self) -> u8 {
        self.level.unwrap_or(if self.swap.of(Stage::Mips).is_some() { 0 } else { 2 })
    }

    pub fn quadruples(
        &self,
        start: Start,
        weights: Weights,
    ) -> Result<(quads::Program, Source), Failure> {
        match (start, self.swap.swaps.is_empty()) {
            (Start::Quadruples(_), false) => {
                Err("--swap needs a source program, not quadruples".to_owned().into())
            }
            (Start::Quadruples(artifact), true) => {
                Ok((c0pipe::optimize_for(weights, artifact.payload, self.level()), artifact.source))
            }
            (Start::Source(source, dialect), true) => {
                let plain = c0pipe::lower(&source, dialect, 0).accept(&source)?;
                Ok((c0pipe::optimize_for(weights, plain, self.level()), source))
            }
            (Start::Source(source, dialect), false) => {
                match self.swap.run_through(Stage::Opt, &source, dialect, self.level())? {
                    Product::Quads(program) => Ok((program, source)),
                    _ => unreachable!("opt gives quadruples"),
                }
            }
        }
    }

    pub fn assembly(&self, start: Start, weights: Weights) -> Result<Source, Failure> {
        let (text, source) = match start {
            Start::Source(source, dialect) if !self.swap.swaps.is_empty() => {
                match self.swap.run_through(Stage::Mips, &source, dialect, self.level())? {
                    Product::Assembly(text) => (text, source),
                    _ => unreachable!("mips gives assembly"),
                }
            }
            _ => {
                let (program, source) = self.quadruples(start, weights)?;
                (c0pipe::generate_for(weights, &program, &source), source)
            }
        };
        Ok(Source::new(format!("{}.s", source.name()), text))
    }
}
