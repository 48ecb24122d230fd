//! Tells whose each submission is. Where that is in doubt it says so, and does not guess.

use super::plain;
use crate::intake::{MIN_ID_LENGTH, Submission, tell_apart};
use crate::results::{Student, Verdict};

/// Gives submissions their students, and adds one for each student who has none. Gives notes.
pub fn enrol(roster: &[Student], submissions: &mut Vec<Submission>) -> Vec<String> {
    let owners: Vec<_> = submissions.iter().map(|submission| owner(roster, submission)).collect();
    let (mut notes, mut strangers) = (Vec::new(), Vec::new());
    for (submission, owner) in submissions.iter_mut().zip(&owners) {
        match owner {
            Some(owner) => {
                submission.student = Some(joined(&roster[*owner], submission.student.take()))
            }
            None => strangers.push(submission.name.clone()),
        }
    }
    for (position, student) in roster.iter().enumerate() {
        let own = submissions.iter().zip(&owners).filter(|(_, owner)| **owner == Some(position));
        let names: Vec<_> = own.map(|(submission, _)| submission.name.as_str()).collect();
        if names.len() > 1 {
            notes.push(format!(
                "{} has several submissions, and gets no mark until one is left: {}",
                student.key(),
                names.join(", ")
            ));
        } else if names.is_empty() {
            let problem = match strangers.is_empty() {
                true => (Verdict::Missing, "nothing was handed in"),
                false => (
                    Verdict::Unreadable,
                    "nothing was found, but a submission that fits no student may be theirs",
                ),
            };
            submissions.push(Submission {
                name: student.key().to_owned(),
                student: Some(student.clone()),
                problem: Some((problem.0, problem.1.to_owned())),
                ..Submission::default()
            });
        }
    }
    if !strangers.is_empty() {
        notes.push(format!(
            "these fit no one student of the roster; put the id into their names, or add them to it: {}",
            strangers.join(", ")
        ));
    }
    tell_apart(submissions);
    notes
}

/// The surest kind of evidence narrows the roster down, and each further kind narrows what is left.
fn owner(roster: &[Student], submission: &Submission) -> Option<usize> {
    let site = submission.student.clone().unwrap_or_default();
    let label = if site.name.is_empty() { &submission.name } else { &site.name };
    let is_same = |left: &str, right: &str| !left.is_empty() && left == right;
    let differs = |left: &str, right: &str| !left.is_empty() && !right.is_empty() && left != right;
    let tests: [&dyn Fn(&Student) -> bool; 5] = [
        &|it| is_same(&it.canvas_id, &site.canvas_id) || is_same(&it.moodle_id, &site.moodle_id),
        &|it| handles(it).any(|handle| is_same(&bare(handle), &bare(label))),
        &|it| names_id(label, it),
        &|it| is_name_of(label, it),
        // A student can call a file anything, so this comes last.
        &|it| submission.file_names.iter().any(|name| names_id(name, it)),
    ];
    let mut left: Vec<usize> = (0..roster.len()).collect();
    left.retain(|&at| {
        !differs(&roster[at].canvas_id, &site.canvas_id)
            && !differs(&roster[at].moodle_id, &site.moodle_id)
    });
    for test in tests {
        match left.iter().copied().filter(|&at| test(&roster[at])).collect::<Vec<_>>() {
            fitting if fitting.len() == 1 => return Some(fitting[0]),
            fitting if !fitting.is_empty() => left = fitting,
            _ => {}
        }
    }
    None
}

fn handles(student: &Student) -> impl Iterator<Item = &str> {
    [
        &*student.id,
        &student.login,
        &student.email,
        student.email.split('@').next().unwrap_or_default(),
    ]
    .into_iter()
}

/// A spreadsheet drops the zeros before a number.
fn bare(id: &str) -> String {
    id.trim().trim_start_matches('0').to_lowercase()
}

/// Whether a student's id or login is a word of `text`, as in `lab2_20371001李伟`.
fn names_id(text: &str, student: &Student) -> bool {
    let words = text
        .split(|it: char| !it.is_ascii_alphanumeric())
        .chain(text.split(|it: char| !it.is_ascii_digit()));
    words.filter(|word| word.len() >= MIN_ID_LENGTH).any(|word| {
        [&student.id, &student.login]
            .iter()
            .any(|id| !bare(id).is_empty() && bare(id) == bare(word))
    })
}

/// The family name may stand first or last.
fn is_name_of(text: &str, student: &Student) -> bool {
    let parts: Vec<_> = student.name.split([' ', ',']).map(plain).collect();
    let text = plain(text);
    !text.is_empty()
        && (0..parts.len()).any(|cut| parts[cut..].concat() + &parts[..cut].concat() == text)
}

/// The roster's entry, with the numbers that the site's download has added.
fn joined(listed: &Student, site: Option<Student>) -> Student {
    let (mut student, site) = (listed.clone(), site.unwrap_or_default());
    for (own, other) in
        [(&mut student.canvas_id, site.canvas_id), (&mut student.moodle_id, site.moodle_id)]
    {
        if own.is_empty() {
            *own = other;
        }
    }
    student
}

#[cfg(test)]
mod tests {
    use super::*;

    fn owner_of(name: &str, file: &str) -> Option<usize> {
        let roster = [("01001", "Li, Wei"), ("10011", "王芳"), ("1003", "王芳")]
            .map(|(id, name)| Student { id: id.into(), name: name.into(), ..Student::default() });
        owner(
            &roster,
            &Submission {
                name: name.into(),
                file_names: vec![file.into()],
                ..Submission::default()
            },
        )
    }

    #[test]
    fn an_id_or_a_name_tells_the_owner() {
        let names = ["1001", "lab2_10011王芳", "Wei Li", "liwei", "100", "100111"];
        assert_eq!(
            names.map(|name| owner_of(name, "")),
            [Some(0), Some(1), Some(0), Some(0), None, None]
        );
    }

    #[test]
    fn a_files_name_decides_only_what_is_open() {
        assert_eq!(owner_of("王芳", "hw.zip"), None);
        assert_eq!(owner_of("王芳", "1003.zip"), Some(2));
        assert_eq!(owner_of("王芳", "01001.zip"), None);
        assert_eq!(owner_of("Wei Li", "1003.zip"), Some(0));
    }
}
