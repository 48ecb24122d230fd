//! `c0grade init`: a starter for a stage, and the command that grades it.
//!
//! The starters are the files of `starters/`, fitted to a dialect in two ways. A word such as
//! `@LANG@` is replaced. The lines between the comments `only: CONDITION` and `end` are kept only
//! for a language that [meets](Dialect::meets) it; such stretches may nest.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use c0artifacts::tokens::{TokenKind, has_token};
use c0core::cli::{Failure, LanguageArgs, write_output};
use c0core::{Dialect, Feature};
use c0lex::Audience;
use c0pipe::Stage;

use crate::exam::Stages::{self, All, One};
use crate::sandbox::shell::{self, quote};
use crate::suite;

#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  c0grade init --stage lex --in c --lang c1 lab1")]
pub struct InitArgs {
    /// Where to write it; made if need be [default: the current folder]
    folder: Option<PathBuf>,
    /// The stage that you will write
    #[arg(long)]
    stage: Stages,
    /// The language that you will write it in
    #[arg(long = "in", value_name = "LANGUAGE", default_value = "python")]
    written_in: Implementation,
    #[command(flatten)]
    language: LanguageArgs,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Implementation {
    /// Python 3.10 or later, for any stage
    Python,
    /// C, for a lexer
    C,
    /// Java 17 or later, for any stage
    Java,
    /// C++17 or later, for any stage
    #[value(alias = "c++")]
    Cpp,
}

#[derive(Clone, Copy)]
struct Starter {
    name: &'static str,
    template: &'static str,
}

macro_rules! starter {
    ($name:literal) => {
        Starter { name: $name, template: include_str!(concat!("../starters/", $name)) }
    };
}

/// The starters of every stage in one language.
struct Kit {
    /// For each stage, in the order of [`Stage`]: its program, and then its other files.
    stages: [&'static [Starter]; 6],
    /// Joins all the stages but the optimiser.
    compiler: Starter,
    /// What every program needs.
    shared: &'static [Starter],
}

const C_LEXER: Starter = starter!("my_lexer.c");

const PYTHON: Kit = Kit {
    stages: [
        &[starter!("my_lexer.py")],
        &[starter!("my_parser.py")],
        &[starter!("my_sema.py")],
        &[starter!("my_ir.py")],
        &[starter!("my_opt.py")],
        &[starter!("my_mips.py")],
    ],
    compiler: starter!("my_compiler.py"),
    shared: &[],
};

const JAVA: Kit = Kit {
    stages: [
        &[starter!("MyLexer.java")],
        &[starter!("MyParser.java")],
        &[starter!("MySema.java")],
        &[starter!("MyIr.java")],
        &[starter!("MyOpt.java")],
        &[starter!("MyMips.java")],
    ],
    compiler: starter!("Compiler.java"),
    shared: &[starter!("Json.java"), starter!("Stage.java")],
};

/// A program has one `main`, so each stage is a header, which a whole compiler can include too.
const CPP: Kit = Kit {
    stages: [
        &[starter!("my_lexer.cpp"), starter!("my_lexer.hpp")],
        &[starter!("my_parser.cpp"), starter!("my_parser.hpp")],
        &[starter!("my_sema.cpp"), starter!("my_sema.hpp")],
        &[starter!("my_ir.cpp"), starter!("my_ir.hpp")],
        &[starter!("my_opt.cpp"), starter!("my_opt.hpp")],
        &[starter!("my_mips.cpp"), starter!("my_mips.hpp")],
    ],
    compiler: starter!("my_compiler.cpp"),
    shared: &[starter!("json.hpp"), starter!("stage.hpp")],
};

impl Kit {
    /// The program, and then the files that it needs.
    fn starters(&self, stages: Stages) -> Vec<Starter> {
        let mut starters = Vec::new();
        match stages {
            One(stage) => starters.extend_from_slice(self.stages[stage as usize]),
            All => {
                starters.push(self.compiler);
                for stage in [Stage::Lex, Stage::Parse, Stage::Sema, Stage::Ir, Stage::Mips] {
                    starters.extend_from_slice(self.stages[stage as usize]);
                }
            }
        }
        starters.extend_from_slice(self.shared);
        starters
    }
}

pub fn run(args: &InitArgs) -> Result<(), Failure> {
    let dialect = suite::settled_dialect(&args.language, Audience::Anyone)?;
    let starters = args.starters()?;
    let folder = args.folder.as_deref().unwrap_or(Path::new(""));
    fs::create_dir_all(folder)
        .map_err(|error| format!("cannot make the folder {}: {error}", folder.display()))?;
    let mut report = String::new();
    for (index, starter) in starters.iter().enumerate() {
        let path = folder.join(starter.name);
        let shown = path.display();
        match write_new(&path, &fit(starter.template, dialect)) {
            Ok(()) => report += &format!("wrote {shown}\n"),
            Err(error) if error.kind() != io::ErrorKind::AlreadyExists => {
                return Err(format!("cannot write {shown}: {error}").into());
            }
            Err(_) if index == 0 => {
                return Err(format!("{shown} exists already; name another folder").into());
            }
            // Stages share files, and a whole compiler builds on those that are already written.
            Err(_) => report += &format!("kept {shown}\n"),
        }
    }
    let command = args.grading_command(starters[0].name, dialect);
    report += &format!("Each TODO marks what is left to do. To grade it:\n  {command}\n");
    write_output(None, report.as_bytes())
}

impl InitArgs {
    fn starters(&self) -> Result<Vec<Starter>, String> {
        match (self.written_in, self.stage) {
            (Implementation::Python, stages) => Ok(PYTHON.starters(stages)),
            (Implementation::Java, stages) => Ok(JAVA.starters(stages)),
            (Implementation::Cpp, stages) => Ok(CPP.starters(stages)),
            (Implementation::C, One(Stage::Lex)) => Ok(vec![C_LEXER]),
            (Implementation::C, _) => Err("only --stage lex has a starter in C; every stage has \
                one in python, java and cpp. c0grade itself grades a stage in any language"
                .to_owned()),
        }
    }

    fn grading_command(&self, program: &str, dialect: Dialect) -> String {
        // Without `./`, `cd` would take `-x` for a flag, and might search `CDPATH`.
        let enter = |folder| shell::entering(&Path::new(".").join(folder));
        let mut steps = Vec::from_iter(self.folder.as_ref().map(enter));
        let command = match self.written_in {
            Implementation::Python => format!("{} {program}", shell::PYTHON),
            Implementation::C => {
                let executable = program.trim_end_matches(".c");
                let compiler = if cfg!(windows) { "gcc" } else { "cc" };
                steps.push(format!("{compiler} -o {executable} {program}"));
                Path::new(".").join(executable).display().to_string()
            }
            Implementation::Java => {
                // Without `-cp`, a `CLASSPATH` would hide the files beside the program.
                steps.push(format!("javac -encoding UTF-8 -cp . -d build {program}"));
                format!("java -cp build {}", program.trim_end_matches(".java"))
            }
            Implementation::Cpp => {
                let executable = program.trim_end_matches(".cpp");
                steps.push(format!("g++ -std=c++17 -o {executable} {program}"));
                Path::new(".").join(executable).display().to_string()
            }
        };
        let (stage, flags) = (self.stage.name(), dialect.flags().join(" "));
        steps.push(format!("c0grade --stage {stage} --cmd {} {flags}", quote(&command)));
        steps.join(" && ")
    }
}

/// Makes a file that does not exist yet, whole or not at all.
fn write_new(path: &Path, text: &str) -> io::Result<()> {
    File::create_new(path)?.write_all(text.as_bytes()).inspect_err(|_| {
        // The error that is worth reporting is the first.
        let _ = fs::remove_file(path);
    })
}

fn fit(template: &str, dialect: Dialect) -> String {
    let kinds = TokenKind::ALL.iter().filter(|&&kind| has_token(dialect, kind));
    let tokens: Vec<_> = kinds
        .filter_map(|kind| kind.spelling())
        .map(|usual| (dialect.spelling(usual), usual))
        .collect();
    let spellings = |are_words: bool| {
        let texts = tokens.iter().map(|token| token.0);
        texts
            .filter(|text| text.starts_with(char::is_alphabetic) == are_words)
            .collect::<Vec<_>>()
            .join(" ")
    };
    let respelt: Vec<_> = tokens
        .iter()
        .filter(|(own, usual)| own != usual)
        .map(|(own, usual)| format!("{own} {usual}"))
        .collect();
    let ends_lines = !dialect.has(Feature::Printf) || dialect.has(Feature::PrintfNewline);
    let writer = ["output", "putint", "put_int"]
        .into_iter()
        .find(|name| dialect.known_names().any(|it| it == *name));
    let page = if dialect.is_of_version_1() {
        format!("docs/languages/{}.md", dialect.lang())
    } else {
        "`c0 grammar`".to_owned()
    };
    select_lines(template, dialect)
        .replace("@LANG@", &suite::short_name(dialect))
        .replace("@PAGE@", &page)
        .replace("@FLAGS@", &dialect.flags().join(" "))
        .replace("@MAIN@", dialect.spelling("main"))
        .replace("@WRITER@", dialect.spelling(writer.unwrap_or_default()))
        .replace("@LINE_END@", if ends_lines { r"\n" } else { "" })
        .replace("@KEYWORDS@", &spellings(true))
        .replace("@PUNCTUATORS@", &spellings(false))
        .replace("@RESPELT@", &respelt.join(" "))
}

fn select_lines(template: &str, dialect: Dialect) -> String {
    let mut text = String::new();
    // For each stretch that is open, whether it is for this language.
    let mut stretches = Vec::new();
    for line in template.lines() {
        match line.split_whitespace().collect::<Vec<_>>().as_slice() {
            ["#" | "//", "only:", terms @ ..] => stretches.push(dialect.meets(&terms.join(" "))),
            ["#" | "//", "end"] => drop(stretches.pop()),
            _ if stretches.contains(&false) => {}
            _ => text.extend([line, "\n"]),
        }
    }
    text
}

/// The name of a stage's starter, without its ending.
pub fn starter_stem(stage: Stages) -> &'static str {
    PYTHON.starters(stage)[0].name.trim_end_matches(".py")
}

#[cfg(test)]
mod tests {
    use c0core::Lang;

    use super::*;

    #[test]
    fn stretches_nest() {
        let template = "a\n# only: float\nb\n  // only: separators\nc\n  // end\nd\n# end\ne\n";
        assert_eq!(select_lines(template, Lang::Ql.into()), "a\nb\nc\nd\ne\n");
        assert_eq!(select_lines(template, Lang::C1.into()), "a\nb\nd\ne\n");
        assert_eq!(select_lines(template, Lang::C0Base.into()), "a\ne\n");
    }

    #[test]
    fn a_lexer_gets_the_tokens_of_its_dialect() {
        assert_eq!(
            fit("@KEYWORDS@ @PUNCTUATORS@", Dialect::new(Lang::C1)),
            "char double else float if int return void while \
             + - * / < <= > >= == != && || = ; , ( ) [ ] { }\n"
        );
    }

    fn all_starters() -> Vec<Starter> {
        let of_kit = |kit: Kit| [kit.starters(All), kit.starters(One(Stage::Opt))].concat();
        [vec![C_LEXER], of_kit(PYTHON), of_kit(JAVA), of_kit(CPP)].concat()
    }

    #[test]
    fn no_mark_of_a_template_is_left() {
        for &lang in Lang::BUILT_IN {
            for starter in all_starters() {
                let text = fit(starter.template, Dialect::new(lang))
                    .replace("@Override", "")
                    .replace("@SuppressWarnings", "");
                assert!(!text.contains('@') && !text.contains("only:"), "{text}");
                let is_finished =
                    JAVA.shared.iter().chain(CPP.shared).any(|it| it.name == starter.name);
                assert_ne!(text.contains("TODO"), is_finished, "{text}");
            }
        }
    }
}
