//! A submission's results as its student may see them: with nothing of the teacher's machine.

use std::path::{MAIN_SEPARATOR, Path};

use crate::results::{Feedback, SubmissionResult};

/// Folders that every machine has.
const SYSTEM_FOLDERS: [&str; 6] = ["/usr/", "/bin/", "/lib", "/dev/", "/etc/", "/proc/"];

pub(super) fn view(submission: &SubmissionResult) -> SubmissionResult {
    let mut view = submission.clone();
    let cases = view.stages.iter_mut().flat_map(|stage| &mut stage.cases);
    for feedback in
        cases.filter_map(|case| case.judgement.feedback.as_mut()).chain(&mut view.build_failure)
    {
        let Feedback { message, details, reproduce, reproduce_at_home } = feedback;
        *reproduce = reproduce_at_home.take().or(reproduce.take());
        [message, details]
            .into_iter()
            .chain(reproduce)
            .for_each(|text| *text = without_paths(text));
    }
    view.stages.iter_mut().for_each(|stage| stage.command = without_paths(&stage.command));
    view
}

/// Takes from each absolute path the folders that exist on this machine, and what the sandbox had there.
fn without_paths(text: &str) -> String {
    let (mut kept, mut rest) = (String::new(), text);
    while let Some(start) = rest.find(MAIN_SEPARATOR) {
        let (before, path) = rest.split_at(start);
        kept += before;
        let drive = drive_of_root(&kept);
        let line = path.lines().next().unwrap_or_default();
        let folders = line.match_indices(MAIN_SEPARATOR).skip(1).map(|(at, _)| &path[..=at]);
        let is_ours = |folder: &&str| {
            !folder.ends_with("//")
                && (Path::new(&[drive.unwrap_or_default(), folder].concat()).is_dir()
                    || folder.contains(crate::sandbox::SCRATCH_PREFIX) && !folder.contains(' '))
        };
        let own = folders.take_while(is_ours).last().filter(|it| {
            drive.is_some() && !SYSTEM_FOLDERS.iter().any(|system| it.starts_with(system))
        });
        match own {
            Some(_) => kept.truncate(kept.len() - drive.map_or(0, str::len)),
            None => kept.push(MAIN_SEPARATOR),
        }
        rest = &path[own.map_or(1, str::len)..];
    }
    kept + rest
}

/// The drive, empty outside Windows, if a separator after this text is the root of an absolute path.
fn drive_of_root(before: &str) -> Option<&str> {
    let start = match cfg!(windows) {
        true => before.strip_suffix(':')?.strip_suffix(|it: char| it.is_ascii_alphabetic())?,
        false => before,
    };
    let is_within_word = start.ends_with(|it: char| it.is_alphanumeric() || "._-*/".contains(it));
    (!is_within_word).then(|| &before[start.len()..])
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn only_this_machines_folders_go() {
        let folder = tempfile::Builder::new().prefix("my class").tempdir().unwrap();
        let text =
            format!("sh '{}/run.sh' /usr/bin/env a /b/c // src/x.c", folder.path().display());
        assert_eq!(without_paths(&text), "sh 'run.sh' /usr/bin/env a /b/c // src/x.c");
    }
}
