//! Makes a submission ready to run: finds its commands if none are given, and builds a copy of it.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::Plan;
use crate::intake::Submission;
use crate::journal::digest;
use crate::judge::{abnormal_ending, with_stderr};
use crate::recipe::{self, Executables};
use crate::results::{ChosenRecipe, Feedback, Verdict};
use crate::sandbox::{
    Access, Ending, Job, Limits, Sandbox, copy_with_time, hand_over, is_scratch, was_refused_a_move,
};

const BUILD_MEMORY: u64 = 4 << 30;
const BUILD_OUTPUT: u64 = 1 << 30;

#[derive(Default)]
pub struct Built {
    /// What was found out, if the plan has no commands.
    pub recipe: Option<ChosenRecipe>,
    pub command: Option<String>,
    /// Whether it is to run in the copy.
    pub is_copied: bool,
    /// Why it cannot be run.
    pub failure: Option<(Verdict, Feedback)>,
}

/// `access.home` is a place for the copy, so that what was handed in stays as it is.
pub fn build(
    plan: &Plan,
    submission: &Submission,
    sandbox: &mut Sandbox,
    access: &Access,
) -> io::Result<Built> {
    let mut built = Built::default();
    let fail = |built, verdict, message| {
        Ok(Built { failure: Some((verdict, Feedback { message, ..Feedback::default() })), ..built })
    };
    if let Some((verdict, why)) = submission.problem.clone() {
        return fail(built, verdict, why);
    }
    let (mut build, stems) = (plan.build.clone(), likely_stems(plan));
    if plan.finds_commands() {
        let found = match recipe::find(&submission.home, &stems) {
            Ok(found) => found,
            Err(why) => return fail(built, Verdict::Unreadable, why),
        };
        built.recipe =
            Some(ChosenRecipe { kind: found.kind.to_owned(), build: found.build.clone() });
        (build, built.command) = (found.build, found.command);
        if let Some(tool) = found.tools.iter().find(|tool| !recipe::is_installed(tool)) {
            return fail(
                built,
                Verdict::GraderFault,
                format!("it needs `{tool}`, which is not installed"),
            );
        }
    }
    // Another user could not get at the original.
    built.is_copied = build.is_some() || access.user.is_some();
    if built.is_copied
        && let Err(error) = copy(&submission.home, access)
    {
        return fail(
            built,
            Verdict::GraderFault,
            format!("the submission cannot be copied: {error}"),
        );
    }
    let Some(build) = build else { return Ok(built) };
    let before = (plan.finds_commands() && built.command.is_none())
        .then(|| Executables::under(&access.home));
    built.failure =
        run(plan, &build, submission, sandbox, access)?.map(|it| (Verdict::BuildFailed, it));
    match before.filter(|_| built.failure.is_none()).map(|it| it.made_since(&access.home, &stems)) {
        Some(Ok(command)) => built.command = Some(command),
        Some(Err(why)) => return fail(built, Verdict::Unreadable, why),
        None => {}
    }
    Ok(built)
}

/// What the file at which a program starts is likely to be called: as the stage's starter, or as in the course.
fn likely_stems(plan: &Plan) -> Vec<&'static str> {
    let own = match &plan.rules[..] {
        [only] => crate::init::starter_stem(only.stage),
        _ => crate::init::starter_stem(crate::exam::Stages::All),
    };
    vec![own, "compiler", "main", "__main__"]
}

/// Says why the build has failed, if it has.
fn run(
    plan: &Plan,
    build: &str,
    submission: &Submission,
    sandbox: &mut Sandbox,
    access: &Access,
) -> io::Result<Option<Feedback>> {
    let limits = Limits { time: plan.build_time, memory: BUILD_MEMORY, output: BUILD_OUTPUT };
    let job = Job {
        command: build.to_owned(),
        access: Access { in_home: true, ..access.clone() },
        limits,
        variables: Vec::new(),
        files: Vec::new(),
        answer_file: None,
        stdin: Vec::new(),
    };
    let ran = sandbox.run(&job)?;
    let why = match ran.ending {
        Ending::Exited(0) => return Ok(None),
        _ if !access.all_files
            && was_refused_a_move(&ran)
            && fs::remove_dir_all(&access.home).is_ok() =>
        {
            copy(&submission.home, access)?;
            return run(
                plan,
                build,
                submission,
                sandbox,
                &Access { all_files: true, ..access.clone() },
            );
        }
        Ending::Exited(status) => format!("it exits with status {status}"),
        _ => abnormal_ending(&ran, limits).map(|(_, why)| why).unwrap_or_default(),
    };
    Ok(Some(Feedback {
        message: format!("`{build}` has failed: {why}"),
        details: with_stderr("", &ran),
        ..Feedback::default()
    }))
}

fn copy(home: &Path, access: &Access) -> io::Result<()> {
    fs::create_dir(&access.home)?;
    hand_over(&access.home, access)?;
    for (path, metadata) in contents(home, &access.secrets) {
        let (original, copy) = (home.join(&path), access.home.join(&path));
        match metadata.file_type() {
            kind if kind.is_dir() => fs::create_dir(&copy)?,
            kind if kind.is_file() => copy_with_time(&original, &copy)?,
            #[cfg(unix)]
            kind if kind.is_symlink() => {
                std::os::unix::fs::symlink(fs::read_link(original)?, &copy)?
            }
            _ => continue,
        }
        hand_over(&copy, access)?;
    }
    Ok(())
}

/// A number that changes when any of a submission's files does.
pub fn fingerprint(submission: &Submission, secrets: &[PathBuf]) -> u64 {
    let stamp = |(path, metadata): (PathBuf, fs::Metadata)| {
        (!metadata.is_dir()).then(|| (path, metadata.len(), metadata.modified().ok()))
    };
    let of_files = || {
        digest(
            contents(&submission.home, secrets).into_iter().filter_map(stamp).collect::<Vec<_>>(),
        )
    };
    submission.stamp.unwrap_or_else(of_files)
}

/// The relative paths of all that a folder holds but secrets, parents first. No link is followed.
fn contents(home: &Path, secrets: &[PathBuf]) -> Vec<(PathBuf, fs::Metadata)> {
    let (mut found, mut unvisited) = (Vec::new(), vec![PathBuf::new()]);
    while let Some(folder) = unvisited.pop() {
        for entry in fs::read_dir(home.join(&folder)).into_iter().flatten().flatten() {
            let path = folder.join(entry.file_name());
            if let Ok(metadata) = entry.metadata()
                && secrets.binary_search(&home.join(&path)).is_err()
                && !is_scratch(&entry.file_name())
            {
                unvisited.extend(metadata.is_dir().then(|| path.clone()));
                found.push((path, metadata));
            }
        }
    }
    found.sort_by(|left, right| left.0.cmp(&right.0));
    found
}
