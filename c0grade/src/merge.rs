//! Joins the JSON reports of a sharded run.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use c0core::cli::{Failure, InputFile};
use c0core::limits::MAX_ARTIFACT_BYTES;

use crate::results::{Results, SubmissionResult};

/// The results of the whole run. Every shard must be there, once, so that no case is silently lost.
pub fn merge(paths: &[PathBuf]) -> Result<Results, Failure> {
    let parts = paths.iter().map(|path| read(path)).collect::<Result<Vec<_>, _>>()?;
    check_complete(paths, &parts)?;
    let mut whole =
        Results { shard: None, notes: Vec::new(), submissions: Vec::new(), ..parts[0].clone() };
    let mut by_name: BTreeMap<String, SubmissionResult> = BTreeMap::new();
    for part in parts {
        let notes: Vec<_> =
            part.notes.into_iter().filter(|note| !whole.notes.contains(note)).collect();
        whole.notes.extend(notes);
        for submission in part.submissions {
            match by_name.get_mut(&submission.name) {
                Some(known) => join(known, submission),
                None => drop(by_name.insert(submission.name.clone(), submission)),
            }
        }
    }
    whole.submissions = by_name.into_values().collect();
    crate::score::score(&mut whole);
    Ok(whole)
}

fn join(known: &mut SubmissionResult, more: SubmissionResult) {
    known.build_failure = known.build_failure.take().or(more.build_failure);
    for (stage, more) in known.stages.iter_mut().zip(more.stages) {
        stage.cases.extend(more.cases);
        stage.cases.sort_by_key(|case| case.number);
    }
}

pub fn read(path: &Path) -> Result<Results, Failure> {
    let input = InputFile::read(Some(path), MAX_ARTIFACT_BYTES)?;
    Ok(serde_json::from_slice(&input.bytes)
        .map_err(|why| format!("{} is not a report of `c0grade --json`: {why}", input.name()))?)
}

fn check_complete(paths: &[PathBuf], parts: &[Results]) -> Result<(), String> {
    let place = |part: &Results| part.shard.map_or((1, 1), |shard| (shard.index, shard.count));
    let (_, count) = place(&parts[0]);
    let mut seen = BTreeMap::new();
    for (path, part) in paths.iter().zip(parts) {
        if part.fingerprint != parts[0].fingerprint || place(part).1 != count {
            return Err(format!(
                "{} and {} are not shards of one run: the suite, the class or the flags differ",
                paths[0].display(),
                path.display()
            ));
        } else if let Some(twin) = seen.insert(place(part).0, path) {
            return Err(format!("{} and {} are the same shard", twin.display(), path.display()));
        }
    }
    (1..=count)
        .find(|index| !seen.contains_key(index))
        .map_or(Ok(()), |index| Err(format!("shard {index}/{count} is missing")))
}
