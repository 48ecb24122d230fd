//! Which entries of a class's folder belong to which student.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::opening::{entries, is_hidden};
use super::{MIN_ID_LENGTH, name_of};
use crate::archive::{is_archive, split_name};
use crate::results::Student;

/// All that one student has handed in.
pub struct Upload {
    pub name: String,
    pub student: Option<Student>,
    pub is_late: bool,
    /// Each folder or file, with the name that the student gave it.
    pub parts: Vec<(PathBuf, String)>,
}

/// What a course site has put into a name.
#[derive(Debug, PartialEq)]
struct Label {
    student: Student,
    is_late: bool,
    own_name: String,
}

impl Upload {
    pub fn whole(name: &str, path: &Path) -> Self {
        Upload {
            name: name.to_owned(),
            student: None,
            is_late: false,
            parts: vec![(path.to_owned(), name_of(path))],
        }
    }
}

/// The uploads, and the files that are none.
pub fn sort_out(paths: Vec<PathBuf>) -> (Vec<Upload>, Vec<PathBuf>) {
    let (mut uploads, mut others) = (Vec::new(), Vec::new());
    let mut labelled: BTreeMap<Student, Upload> = BTreeMap::new();
    let is_from_canvas = is_from_canvas(&paths);
    for path in paths {
        let name = name_of(&path);
        let label =
            moodle(&name).or_else(|| canvas(&name).filter(|_| is_from_canvas && path.is_file()));
        match (label, split_name(&name)) {
            (Some(Label { student, is_late, own_name }), _) => {
                let upload = Upload {
                    name: student.name.clone(),
                    student: Some(student.clone()),
                    is_late,
                    parts: Vec::new(),
                };
                labelled.entry(student).or_insert(upload).parts.push((path, own_name));
            }
            _ if path.is_dir() => uploads.push(Upload::whole(&name, &path)),
            // The teacher has unpacked it already.
            (_, Some((stem, _))) if path.with_file_name(stem).is_dir() => {}
            (_, Some((stem, _))) => uploads.push(Upload::whole(stem, &path)),
            _ => others.push(path),
        }
    }
    uploads.extend(labelled.into_values());
    (uploads, others)
}

/// Whether the only folder of an archive is a wrapping, and not the only submission.
pub fn holds_a_class(folder: &Path) -> bool {
    const PARTS_OF_A_PROJECT: [&str; 4] = ["src", "include", "lib", "config.json"];
    let mut paths = entries(folder).unwrap_or_default();
    paths.retain(|path| !is_hidden(path));
    let is_project = paths.iter().any(|path| PARTS_OF_A_PROJECT.contains(&&*name_of(path)));
    let (uploads, others) = sort_out(paths);
    let has_id = |path: &&PathBuf| {
        name_of(path).split(|it: char| !it.is_ascii_digit()).any(|it| it.len() >= MIN_ID_LENGTH)
    };
    let with_ids = others.iter().filter(has_id).count();
    moodle(&name_of(folder)).is_none()
        && !is_project
        && uploads.len() + with_ids > others.len() - with_ids
}

/// `Full Name_ID_assignsubmission_file`, as a folder, or before `_` and a file's name.
fn moodle(name: &str) -> Option<Label> {
    let (prefix, rest) = name.split_once("_assignsubmission_")?;
    let (name, id) =
        prefix.rsplit_once('_').filter(|(_, id)| is_number(id)).unwrap_or((prefix, ""));
    Some(Label {
        student: Student { name: name.to_owned(), moodle_id: id.to_owned(), ..Student::default() },
        is_late: false,
        own_name: rest.split_once('_').map_or("", |(_, file)| file).to_owned(),
    })
}

/// `lastfirst_USER_ATTACHMENT_file`, with `LATE` after the name if it was.
fn canvas(name: &str) -> Option<Label> {
    let (name, rest) = name.split_once('_')?;
    let after_late = rest.strip_prefix("LATE_").or(rest.strip_prefix("late_"));
    let [user, attachment, file] =
        after_late.unwrap_or(rest).splitn(3, '_').collect::<Vec<_>>()[..]
    else {
        return None;
    };
    // A file that is handed in again is renamed, as `Compiler-2.java`.
    let original = file.rsplit_once('.').and_then(|(stem, ending)| {
        let (stem, _) =
            stem.rsplit_once('-').filter(|(_, count)| is_number(count) && count.len() <= 2)?;
        Some(format!("{stem}.{ending}"))
    });
    (is_number(user) && is_number(attachment)).then(|| Label {
        student: Student {
            name: name.to_owned(),
            canvas_id: user.to_owned(),
            ..Student::default()
        },
        is_late: after_late.is_some(),
        own_name: original.unwrap_or(file.to_owned()),
    })
}

/// A course's own names, such as `lab_2_20371001_li.zip`, can look like Canvas's. But there each
/// user has one name, and hardly ever several archives.
fn is_from_canvas(paths: &[PathBuf]) -> bool {
    let labelled = paths
        .iter()
        .filter(|path| path.is_file())
        .filter_map(|path| Some((path, canvas(&name_of(path))?)));
    let archives = labelled.clone().filter(|(path, _)| is_archive(path)).count();
    let students: BTreeSet<_> = labelled.map(|(_, label)| label.student).collect();
    let ids: BTreeSet<_> = students.iter().map(|student| &student.canvas_id).collect();
    ids.len() == students.len() && 2 * ids.len() > archives
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sorted_out(names: &[&str]) -> Vec<String> {
        let folder = tempfile::tempdir().unwrap();
        let paths: Vec<_> = names.iter().map(|name| folder.path().join(name)).collect();
        paths.iter().for_each(|path| std::fs::write(path, "").unwrap());
        let describe = |it: Upload| {
            let parts: Vec<_> = it.parts.into_iter().map(|part| part.1).collect();
            format!("{}{}: {}", it.name, if it.is_late { ", late" } else { "" }, parts.join(" "))
        };
        sort_out(paths).0.into_iter().map(describe).collect()
    }

    #[test]
    fn a_sites_files_are_gathered_by_student() {
        let canvas = [
            "liwei_LATE_7_901_Compiler-1.java",
            "liwei_LATE_7_902_My_Lexer.java",
            "liwei_8_903_hw.zip",
        ];
        assert_eq!(
            sorted_out(&canvas),
            ["liwei, late: Compiler.java My_Lexer.java", "liwei: hw.zip"]
        );
        let moodle =
            ["Li Wei_12_assignsubmission_file_a_b.py", "Li Wei_12_assignsubmission_file_c.py"];
        assert_eq!(sorted_out(&moodle), ["Li Wei: a_b.py c.py"]);
    }

    #[test]
    fn names_that_only_look_like_canvas_stay_apart() {
        assert_eq!(sorted_out(&["lab_2_1001_li.zip", "lab_2_1002_wu.zip"]).len(), 2);
        assert_eq!(
            sorted_out(&["li_2026_1001_a.zip", "wu_2026_1002_a.zip"])[0],
            "li_2026_1001_a: li_2026_1001_a.zip"
        );
    }
}
