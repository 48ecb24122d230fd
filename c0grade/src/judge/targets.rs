//! Judges the course's other two targets: LLVM IR, and PCODE that the compiler runs itself.
//!
//! Unlike assembly, these run as real processes, so they stay in the sandbox and under its limits.

use std::path::MAIN_SEPARATOR;

use c0artifacts::quads;
use c0core::encoding;

use super::{Failed, Sitting, abnormal_ending, failed, with_stderr};
use crate::exam::Behaviour;
use crate::exam::course::{Target, interprets_apart};
use crate::exam::execute::{Execution, Work};
use crate::recipe::{PROGRAM, is_installed};
use crate::results::{Judgement, Verdict};
use crate::sandbox::{Ending, Job, Run, Sandbox};

/// The library functions of every year. It is also what `c0grade show` prints for this name.
pub const LLVM_RUNTIME: &str = include_str!("runtime.ll");
pub const LLVM_RUNTIME_FILE: &str = "c0grade-runtime.ll";
pub const PCODE_RESULT_FILE: &str = "pcoderesult.txt";

impl Sitting<'_> {
    pub(super) fn runs_while_compiling(&self) -> bool {
        self.target == Target::Pcode && !interprets_apart(self.question.case.dialect)
    }

    pub(super) fn judge_other_target(
        &self,
        sandbox: &mut Sandbox,
        compilation: &Run,
        reference: Option<&quads::Program>,
        behaviours: &[Behaviour],
    ) -> Result<Judgement, Failed> {
        self.judge_trials(
            sandbox,
            reference,
            behaviours,
            |sandbox, expected| {
                let is_first = std::ptr::eq(expected, &behaviours[0]);
                let run = match self.runs_while_compiling() && is_first {
                    true => compilation.clone(),
                    false => self.run_program(sandbox, compilation, &expected.input)?,
                };
                let output = run
                    .output
                    .into_iter()
                    .map(char::from)
                    .filter(|&it| it != '\r' || expected.output.contains('\r'));
                Ok(Execution {
                    output: output.collect(),
                    ending: Ok(expected.status),
                    work: Work::Quads(0),
                })
            },
            &|_| String::new(),
        )?;
        Ok(Judgement { is_unranked: true, ..Judgement::new(Verdict::Passed) })
    }

    /// The line that runs what the compiler has written.
    pub(super) fn runner(&self) -> Result<String, Failed> {
        Ok(match self.target {
            Target::Llvm => llvm_runner(self.answer_file()).ok_or_else(|| {
                failed(
                    Verdict::GraderFault,
                    "LLVM IR needs `lli` or `clang`, and neither is installed",
                    "",
                )
            })?,
            _ if self.runs_while_compiling() => self.command.to_owned(),
            _ => format!("{} --interp", self.command.trim_end()),
        })
    }

    fn run_program(
        &self,
        sandbox: &mut Sandbox,
        compilation: &Run,
        input: &str,
    ) -> Result<Run, Failed> {
        let mut job = Job { command: self.runner()?, stdin: input.into(), ..self.job() };
        // With no shell in between, a signal cannot be taken for a result of `main`.
        if cfg!(unix) && self.target == Target::Llvm {
            let start = job.command.rfind("&& ").map_or(0, |at| at + "&& ".len());
            job.command.insert_str(start, "exec ");
        }
        if !self.runs_while_compiling() {
            job.files = vec![(
                self.answer_file().to_owned(),
                encoding::decode(&compilation.output).into_owned(),
            )];
        }
        job.answer_file = (self.target == Target::Pcode).then(|| PCODE_RESULT_FILE.to_owned());
        job.files.extend(
            (self.target == Target::Llvm)
                .then(|| (LLVM_RUNTIME_FILE.to_owned(), LLVM_RUNTIME.to_owned())),
        );
        let run = sandbox.run(&job).map_err(|error| {
            failed(Verdict::GraderFault, format!("the code could not be run: {error}"), "")
        })?;
        let (verdict, message) = match (run.ending, abnormal_ending(&run, job.limits)) {
            (ending, Some((verdict, why))) if ending.is_limit() => {
                (verdict, format!("your code fails when it runs: {why}"))
            }
            _ if run.answered => return Ok(run),
            _ if self.target == Target::Pcode => {
                (Verdict::MalformedArtifact, format!("it has not written {PCODE_RESULT_FILE}"))
            }
            (Ending::Signalled(_), Some((_, why))) => {
                (Verdict::WrongAnswer, format!("your code fails when it runs: {why}"))
            }
            // The status is `main`'s result, and the program itself cannot write to stderr.
            (Ending::Exited(1..), _) if !run.stderr.trim().is_empty() => {
                (Verdict::MalformedArtifact, "LLVM refuses the IR".to_owned())
            }
            _ => return Ok(run),
        };
        Err(failed(verdict, message, with_stderr("", &run)))
    }
}

/// Debian and Ubuntu may have only names such as `lli-14`.
fn llvm_runner(file: &str) -> Option<String> {
    const VERSIONS: std::ops::Range<u32> = 10..40;
    let find = |tool: &str| {
        [tool.to_owned()]
            .into_iter()
            .chain(VERSIONS.map(|it| format!("{tool}-{it}")))
            .find(|name| is_installed(name))
    };
    let compiled = |clang| {
        format!(
            "{clang} -w -x ir {file} {LLVM_RUNTIME_FILE} -o {PROGRAM} && .{MAIN_SEPARATOR}{PROGRAM}"
        )
    };
    find("lli")
        .map(|lli| format!("{lli} -extra-module {LLVM_RUNTIME_FILE} {file}"))
        .or_else(|| find("clang").map(compiled))
}
