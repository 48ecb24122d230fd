//! The line for the shell that gives a stage the same input as the grader did, and runs its code.

use std::path::Path;

use c0core::artifact::Form;
use c0pipe::shell::variables;

use super::targets::PCODE_RESULT_FILE;
use super::{LLVM_RUNTIME_FILE, Sitting};
use crate::exam::course::Target;
use crate::exam::{Behaviour, Convention};
use crate::results::Feedback;
use crate::sandbox::COURSE_FILES;
use crate::sandbox::shell::{isolated, printing_file, printing_lines, quote};
use crate::suite::{Origin, Text, Trial};

/// For a student, a file of the suite is spelt out if it has at most so many bytes.
const MAX_SPELT_BYTES: usize = 2000;

/// The line for the teacher, in the current folder; or for the student, who has only their own.
struct Line<'a> {
    sitting: &'a Sitting<'a>,
    folder: Option<&'a Path>,
    is_for_student: bool,
}

impl Sitting<'_> {
    /// With a trial, the line goes on to run the code that the stage writes.
    pub(super) fn add_reproduction(
        &self,
        feedback: &mut Feedback,
        trial: Option<(&Trial, &Behaviour)>,
    ) {
        let line =
            |folder, is_for_student| Line { sitting: self, folder, is_for_student }.whole(trial);
        let (teachers, students) = (line(self.folder, false), line(None, true));
        feedback.reproduce_at_home = Some(students).filter(|it| *it != teachers);
        feedback.reproduce = Some(teachers);
    }
}

impl<'a> std::ops::Deref for Line<'a> {
    type Target = Sitting<'a>;

    fn deref(&self) -> &Sitting<'a> {
        self.sitting
    }
}

impl Line<'_> {
    fn whole(&self, trial: Option<(&Trial, &Behaviour)>) -> String {
        let (stage, program) = (self.rules.stage, &self.question.case.program);
        let in_folder = |file: &str| self.folder.unwrap_or("".as_ref()).join(file);
        let mut steps = Vec::from_iter(self.build.map(|build| self.in_folder(build)));
        let code_file = match self.rules.convention {
            Convention::Course => {
                let source_file = in_folder(COURSE_FILES[0]);
                steps.push(format!(
                    "{} > {}",
                    self.printing(program),
                    quote(&source_file.to_string_lossy())
                ));
                match trial.filter(|_| self.target != Target::Mips) {
                    Some((trial, behaviour)) => {
                        return [steps, self.other_target(trial, &behaviour.input)]
                            .concat()
                            .join(" && ");
                    }
                    None => steps.push(self.stage_command(&self.full_command())),
                }
                in_folder(self.answer_file())
            }
            Convention::Pipe(form) => {
                let file = if stage.writes_assembly() { "c0grade.s" } else { "c0grade.quads" };
                let redirection =
                    if trial.is_some() { format!(" > {file}") } else { String::new() };
                steps.push(format!(
                    "{} | {}{redirection}",
                    self.input_command(form),
                    self.stage_command(&self.full_command())
                ));
                file.into()
            }
        };
        match trial {
            Some((trial, behaviour)) => {
                steps.push(self.run_command(&code_file, trial, &behaviour.input))
            }
            None if self.rules.convention == Convention::Course => {
                steps.push(printing_file(&code_file))
            }
            None => {}
        }
        steps.join(" && ")
    }

    /// The reference stages, as far as the input of this one.
    fn input_command(&self, form: Form) -> String {
        let case = &self.question.case;
        let mut tools: Vec<String> =
            self.rules.stage.predecessors().iter().map(|stage| stage.tool()).collect();
        let Some(last) = tools.last_mut() else { return self.printing(&case.program) };
        *last += match form {
            Form::Json => " --emit json",
            Form::Text => " --emit text",
            Form::Bin => "",
        };
        let flags = case.dialect.flags().join(" ");
        let start = match &case.program.origin {
            Origin::File(path) if path.is_file() && !self.is_for_student => {
                format!("c0lex {} {flags}", quote(&path.to_string_lossy()))
            }
            _ => format!("{} | c0lex {flags}", self.printing(&case.program)),
        };
        tools.join(" | ").replacen("c0lex", &start, 1)
    }

    /// The steps that compile to LLVM IR or PCODE, and run that.
    fn other_target(&self, trial: &Trial, input: &str) -> Vec<String> {
        let feeding = trial
            .input
            .as_ref()
            .map_or(String::new(), |file| format!("{} | ", self.printing_as(file, input)));
        let runner = self.runner().unwrap_or_default();
        let mut steps = Vec::from_iter(
            (!self.runs_while_compiling()).then(|| self.stage_command(&self.full_command())),
        );
        if self.target == Target::Llvm {
            steps.push(
                self.in_folder(&format!("c0grade show {LLVM_RUNTIME_FILE} > {LLVM_RUNTIME_FILE}")),
            );
            steps.push(feeding + &self.in_folder(&runner));
        } else {
            steps.extend([
                feeding + &self.stage_command(&runner),
                self.in_folder(&printing_file(PCODE_RESULT_FILE.as_ref())),
            ]);
        }
        steps
    }

    fn stage_command(&self, command: &str) -> String {
        let mut settings = variables(self.question.case.dialect);
        settings.retain(|(_, value)| !value.is_empty());
        isolated(command, self.folder, &settings)
    }

    fn in_folder(&self, command: &str) -> String {
        isolated(command, self.folder, &[])
    }

    fn run_command(&self, code_file: &Path, trial: &Trial, input: &str) -> String {
        let code_file = quote(&code_file.to_string_lossy()).into_owned();
        let runner = match (self.rules.stage.writes_assembly(), self.rules.convention) {
            (true, Convention::Course) => "c0sim --mars",
            (true, _) => "c0sim",
            (false, _) => "c0 run -O0 --via ir",
        };
        match &trial.input {
            Some(file) => format!("{} | {runner} {code_file}", self.printing_as(file, input)),
            None => format!("{runner} {code_file}"),
        }
    }

    /// A command that prints a trial's input in the layout that the code was given.
    fn printing_as(&self, file: &Text, given: &str) -> String {
        if file.content.lines().eq(given.lines()) {
            self.printing(file)
        } else if cfg!(unix) && file.content.split_ascii_whitespace().eq(given.lines()) {
            format!("{} | grep -o '[^[:space:]]*'", self.printing(file))
        } else {
            self.printing(&Text { content: given.to_owned(), origin: Origin::Inline })
        }
    }

    /// A command that prints a text.
    fn printing(&self, text: &Text) -> String {
        let dialect = self.question.case.dialect;
        let spelt = || printing_lines(&text.content);
        match &text.origin {
            Origin::File(_) if self.is_for_student && text.content.len() <= MAX_SPELT_BYTES => {
                spelt()
            }
            Origin::File(path) if self.is_for_student => {
                format!(
                    "c0grade show {}",
                    quote(&path.file_name().unwrap_or_default().to_string_lossy())
                )
            }
            Origin::File(path) => {
                // A stage gets UTF-8 with LF, however the file was saved.
                let is_clean =
                    std::fs::read(path).is_ok_and(|bytes| bytes == text.content.as_bytes());
                match is_clean {
                    true => printing_file(path),
                    false => format!("c0grade show {}", quote(&path.to_string_lossy())),
                }
            }
            Origin::BuiltIn(name) if dialect.is_of_version_1() => {
                format!("c0grade show {}", quote(name))
            }
            Origin::BuiltIn(name) => {
                format!("c0grade show {} {}", quote(name), dialect.flags().join(" "))
            }
            Origin::Command(command) => command.clone(),
            Origin::Inline => spelt(),
        }
    }
}
