//! The marks of one assignment or of several, by student, as a sheet and as Moodle and Canvas import them.

use super::csv::sheet;
use super::points;
use crate::results::{Results, Student};

pub struct Gradebook {
    /// Each with its title and its full score.
    assignments: Vec<(String, f64)>,
    rows: Vec<Row>,
}

struct Row {
    student: Student,
    /// For each assignment, the marks of the student's submissions.
    marks: Vec<Vec<Option<f64>>>,
}

impl Gradebook {
    /// Each report comes with its column's title.
    pub fn of(reports: &[(String, &Results)]) -> Result<Gradebook, String> {
        let mut rows: Vec<Row> = Vec::new();
        for (column, (_, results)) in reports.iter().enumerate() {
            for submission in &results.submissions {
                let by_name = || Student { id: submission.name.clone(), ..Student::default() };
                let student = submission.student.clone().unwrap_or_else(by_name);
                let known = rows
                    .iter()
                    .position(|row| is_same(&row.student, &student, !row.marks[column].is_empty()));
                let is_only_named = |it: &Student| it.key() == it.name && it.canvas_id.is_empty();
                if reports.len() > 1
                    && known.is_none()
                    && is_only_named(&student)
                    && rows.iter().any(|row| row.student.name == student.name)
                {
                    return Err(format!(
                        "several students are named {}: grade each assignment with --roster",
                        student.name
                    ));
                }
                let row = match known {
                    Some(known) => &mut rows[known],
                    None => rows.push_mut(Row { student, marks: vec![Vec::new(); reports.len()] }),
                };
                row.marks[column].push(submission.mark());
            }
        }
        rows.sort_by(|left, right| left.student.cmp(&right.student));
        Ok(Gradebook {
            assignments: reports
                .iter()
                .map(|(title, results)| (title.clone(), results.max_score))
                .collect(),
            rows,
        })
    }

    /// Those whose mark is left empty for some assignment.
    pub fn unmarked(&self) -> Vec<&str> {
        self.rows
            .iter()
            .filter(|row| row.cells().any(|cell| cell.is_empty()))
            .map(|row| row.student.key())
            .collect()
    }

    pub fn sheet(&self) -> String {
        let heading =
            owned(&["id", "name"]).chain(self.titles()).chain(owned(&["total"])).collect();
        let line = |row: &Row| {
            // Of the marks as they are shown, so that the row adds up.
            let total = row
                .cells()
                .filter_map(|cell| cell.parse::<f64>().ok())
                .fold(0.0, |sum, it| sum + it);
            owned(&[&row.student.id, &row.student.name])
                .chain(row.cells())
                .chain([points(total)])
                .collect()
        };
        sheet(std::iter::once(heading).chain(self.rows.iter().map(line)))
    }

    /// An assignment's grading worksheet if only that can name everybody, and else a sheet for the gradebook.
    pub fn for_moodle(&self) -> Result<String, String> {
        let has_handle =
            |it: &Student| [&it.id, &it.email, &it.login].iter().any(|handle| !handle.is_empty());
        let students = || self.rows.iter().map(|row| &row.student);
        if self.assignments.len() == 1 && students().all(|it| !it.moodle_id.is_empty()) {
            let heading =
                owned(&["Identifier", "Full name", "Grade", "Last modified (grade)"]).collect();
            let line = |row: &Row| {
                let participant = format!("Participant {}", row.student.moodle_id);
                owned(&[&participant, &row.student.name])
                    .chain(row.cells())
                    .chain(owned(&[""]))
                    .collect()
            };
            return Ok(sheet(std::iter::once(heading).chain(self.rows.iter().map(line))));
        } else if !students().any(has_handle) {
            return Err(
                "Moodle needs each student's id or email address: grade with --roster".to_owned()
            );
        }
        // Moodle refuses the whole file for one row that it cannot place.
        let heading = owned(&["ID number", "Email address", "Username", "Full name"])
            .chain(self.titles())
            .collect();
        let line = |row: &Row| {
            let Student { id, email, login, name, .. } = &row.student;
            owned(&[id, email, login, name]).chain(row.cells()).collect()
        };
        Ok(sheet(
            std::iter::once(heading)
                .chain(self.listed().filter(|row| has_handle(&row.student)).map(line)),
        ))
    }

    pub fn for_canvas(&self) -> String {
        let heading = owned(&["Student", "ID", "SIS User ID", "SIS Login ID", "Section"])
            .chain(self.titles())
            .collect();
        let possible = owned(&["Points Possible", "", "", "", ""])
            .chain(self.assignments.iter().map(|it| points(it.1)))
            .collect();
        let line = |row: &Row| {
            let Student { name, canvas_id, id, login, section, .. } = &row.student;
            owned(&[if name.is_empty() { id } else { name }, canvas_id, id, login, section])
                .chain(row.cells())
                .collect()
        };
        sheet([heading, possible].into_iter().chain(self.listed().map(line)))
    }

    /// Beside the students of a roster, a submission that has only a name is nobody whom a site knows.
    fn listed(&self) -> impl Iterator<Item = &Row> {
        let is_bare =
            |row: &Row| row.student == Student { id: row.student.id.clone(), ..Student::default() };
        let are_all_bare = self.rows.iter().all(is_bare);
        self.rows.iter().filter(move |row| are_all_bare || !is_bare(row))
    }

    fn titles(&self) -> impl Iterator<Item = String> {
        self.assignments.iter().map(|(title, _)| title.clone())
    }
}

impl Row {
    /// Empty where there is no submission's row, no mark, or more than one.
    fn cells(&self) -> impl Iterator<Item = String> {
        self.marks
            .iter()
            .map(|marks| if let [Some(mark)] = marks[..] { points(mark) } else { String::new() })
    }
}

/// The surest id that both have decides. Namesakes in one assignment are two students.
fn is_same(known: &Student, other: &Student, in_one_assignment: bool) -> bool {
    let ids =
        |it: &'_ Student| [it.id.clone(), it.canvas_id.clone(), it.email.clone(), it.login.clone()];
    match ids(known)
        .into_iter()
        .zip(ids(other))
        .find(|(left, right)| !left.is_empty() && !right.is_empty())
    {
        Some((left, right)) => left == right,
        None if in_one_assignment => known == other,
        None => !known.name.is_empty() && known.name == other.name,
    }
}

fn owned(cells: &[&str]) -> impl Iterator<Item = String> + use<> {
    cells.iter().map(|&cell| cell.to_owned()).collect::<Vec<_>>().into_iter()
}
