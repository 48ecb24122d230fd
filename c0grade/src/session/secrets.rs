//! Works out what a submission must not read.

use std::fs;
use std::path::{Path, PathBuf};

use super::Plan;
use crate::sandbox::shell;

/// Kept from every stage, in the user's home folder.
const CREDENTIALS: [&str; 7] =
    [".ssh", ".gnupg", ".aws", ".netrc", ".git-credentials", ".config/gh", ".docker"];

/// The canonical paths of the secrets, sorted.
pub(super) fn secrets(plan: &Plan) -> Vec<PathBuf> {
    let mut folders: Vec<PathBuf> =
        plan.denied.iter().chain(&plan.class).filter_map(|path| canonical(path)).collect();
    if let Some(suite) = &plan.suite.folder {
        // The repository that holds a suite has its answers too.
        folders.extend(
            suite.ancestors().filter_map(|folder| fs::canonicalize(folder.join(".git")).ok()),
        );
        folders.extend(Some(suite.clone()).filter(|suite| !is_needed(plan, suite)));
    }
    if let Some(home) = std::env::home_dir() {
        folders
            .extend(CREDENTIALS.iter().filter_map(|name| fs::canonicalize(home.join(name)).ok()));
    }
    // A file needs an entry of its own if a link has led out of its folder, or a submission lies between.
    let is_covered = |path: &Path| {
        let is_opened = |folder: &PathBuf| {
            plan.submissions.iter().any(|submission| {
                submission.home.starts_with(folder)
                    && path.starts_with(&submission.home)
                    && path != submission.home
            })
        };
        folders.iter().any(|folder| path.starts_with(folder) && !is_opened(folder))
    };
    let classmates = plan
        .submissions
        .iter()
        .filter(|it| plan.class.is_some() && it.folder.is_some())
        .map(|submission| &submission.home);
    let mut secrets: Vec<PathBuf> = plan
        .suite
        .files
        .iter()
        .chain(classmates)
        .filter(|path| !is_covered(path))
        .cloned()
        .collect();
    secrets.extend(folders);
    secrets.extend(reference_tools().filter(|_| plan.closes_tools));
    secrets.sort();
    secrets.dedup();
    secrets
}

/// Those beside this program, and any others on the `PATH`.
fn reference_tools() -> impl Iterator<Item = PathBuf> {
    const TOOLS: [&str; 10] = [
        "c0", "c0lex", "c0parse", "c0sema", "c0ir", "c0opt", "c0mips", "c0sim", "c0dfa", "c0grade",
    ];
    let own = std::env::current_exe().ok().and_then(|path| Some(path.parent()?.to_owned()));
    let folders: Vec<_> =
        std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default()).chain(own).collect();
    folders
        .into_iter()
        .flat_map(|folder| TOOLS.map(|tool| fs::canonicalize(folder.join(tool))))
        .flatten()
        .filter(|path| path.is_file())
}

/// Whether a command names something in the suite's folder; then only the suite's own files can be closed.
fn is_needed(plan: &Plan, suite: &Path) -> bool {
    let mut words =
        plan.rules.iter().flat_map(|rules| &rules.command).flat_map(|it| shell::words(it));
    let is_inside = |path: PathBuf| {
        fs::canonicalize(path).is_ok_and(|path| {
            path.starts_with(suite) && !plan.suite.files.contains(&path) && path.is_file()
        })
    };
    plan.class.is_none()
        && words.any(|word| {
            plan.submissions.iter().any(|submission| is_inside(submission.home.join(word)))
        })
}

/// Also for a file that does not exist yet, such as a report.
fn canonical(path: &Path) -> Option<PathBuf> {
    let in_parent = || {
        Some(fs::canonicalize(Path::new(".").join(path.parent()?)).ok()?.join(path.file_name()?))
    };
    fs::canonicalize(path).ok().or_else(in_parent)
}
