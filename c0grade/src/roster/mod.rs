//! The list of a course's students, as a registry, Moodle or Canvas exports it.

mod matching;
mod table;

use std::path::Path;

use c0core::cli::{Failure, InputFile};
pub use matching::enrol;

use crate::results::Student;

/// The headings are looked for in so many rows, since titles may stand above them.
const HEADING_ROWS: usize = 20;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Column {
    Id,
    Login,
    Email,
    Name,
    GivenName,
    FamilyName,
    Section,
    Participant,
    /// Canvas's own number in its exports, and the student's id elsewhere.
    BareId,
}

/// In lower case, with only letters and digits.
const HEADINGS: [(Column, &str); 9] = [
    (
        Column::Id,
        "studentid idnumber studentnumber studentno sisuserid sid matriculationnumber 学号 學號 学生学号 学生编号",
    ),
    (Column::Login, "username login loginid sisloginid netid userid 用户名 账号"),
    (Column::Email, "email emailaddress mail 邮箱 电子邮箱 电子邮件 电子邮件地址"),
    (Column::Name, "name fullname student studentname 姓名 学生姓名"),
    (Column::GivenName, "firstname givenname 名 名字"),
    (Column::FamilyName, "lastname surname familyname 姓 姓氏"),
    (Column::Section, "section"),
    (Column::Participant, "identifier"),
    (Column::BareId, "id"),
];

/// What stands in rows that are no student's.
const OTHER_ROWS: [&str; 7] =
    ["pointspossible", "teststudent", "studenttest", "total", "合计", "总计", "小计"];

pub fn load(path: &Path) -> Result<Vec<Student>, Failure> {
    let input = InputFile::read(Some(path), c0core::limits::MAX_SOURCE_BYTES)?;
    let students = c0pipe::guarded(|| parse(&input.bytes)).flatten();
    Ok(students.map_err(|why| format!("{}: {why}", path.display()))?)
}

fn parse(bytes: &[u8]) -> Result<Vec<Student>, String> {
    let readings = table::readings(bytes)?;
    let known = |row: &[String]| {
        row.iter().filter_map(|cell| column(cell)).filter(|&it| it != Column::Section).count()
    };
    let starts = readings
        .iter()
        .flat_map(|table| (0..table.len().min(HEADING_ROWS)).map(|row| (row, &table[row..])));
    let best = starts.min_by_key(|(_, rows)| std::cmp::Reverse(known(&rows[0])));
    let Some((above, rows)) = best.filter(|(_, rows)| known(&rows[0]) > 0) else {
        return Err(
            "it has no column of students: head one `Student ID`, `学号`, `Name` or `Email`"
                .to_owned(),
        );
    };
    let columns: Vec<_> = rows[0].iter().map(|cell| column(cell)).collect();
    let mut students: Vec<Student> = Vec::new();
    for (row, number) in rows.iter().zip(above + 1..).filter(|(row, _)| **row != rows[0]) {
        let Some(student) = student(&columns, row) else { continue };
        let id = &student.id;
        if id.contains(['.', ',', 'E', 'e']) && id.replace([',', ' '], "").parse::<f64>().is_ok() {
            return Err(format!(
                "row {number}: the id `{id}` was saved as a number, and may have lost digits; export that column as text"
            ));
        } else if students.contains(&student) {
            continue;
        } else if !id.is_empty() && students.iter().any(|other| other.id == *id) {
            return Err(format!("row {number}: a second student has the id `{id}`"));
        }
        students.push(student);
    }
    if students.is_empty() { Err("it lists no students".to_owned()) } else { Ok(students) }
}

fn student(columns: &[Option<Column>], row: &[String]) -> Option<Student> {
    let has = |wanted| columns.contains(&Some(wanted));
    let cell = |wanted| {
        columns
            .iter()
            .position(|&it| it == Some(wanted))
            .and_then(|at| row.get(at))
            .cloned()
            .unwrap_or_default()
    };
    let is_canvas = has(Column::BareId) && has(Column::Section) && has(Column::Login);
    let participant = cell(Column::Participant);
    let moodle_id = participant.strip_prefix("Participant").map(str::trim);
    let others =
        [Column::Id, Column::BareId, Column::Participant].into_iter().filter(|&it| match it {
            Column::BareId => !is_canvas,
            Column::Participant => moodle_id.is_none(),
            _ => true,
        });
    let student = Student {
        name: match cell(Column::Name) {
            name if name.is_empty() => {
                format!("{} {}", cell(Column::GivenName), cell(Column::FamilyName))
                    .trim()
                    .to_owned()
            }
            name => name,
        },
        id: others.into_iter().find(|&it| has(it)).map(cell).unwrap_or_default(),
        login: cell(Column::Login),
        email: cell(Column::Email),
        section: cell(Column::Section),
        canvas_id: if is_canvas { cell(Column::BareId) } else { String::new() },
        moodle_id: moodle_id.unwrap_or_default().to_owned(),
    };
    // A remark below the table fills one cell, which is no id.
    let is_remark = columns.iter().flatten().count() > 1
        && row.iter().filter(|cell| !cell.is_empty()).count() == 1
        && !student.key().chars().all(|it| it.is_ascii_digit())
        && row.first().is_some_and(|cell| {
            cell.contains([':', '：', '#']) || columns[0] != Some(Column::Name)
        });
    let is_other =
        [&student.name, &student.id].iter().any(|cell| OTHER_ROWS.contains(&&*plain(cell)));
    Some(student).filter(|it| !it.key().is_empty() && !is_other && !is_remark)
}

fn column(heading: &str) -> Option<Column> {
    // A heading may be given in two languages, or have a remark in brackets.
    let parts = heading.split(['(', '（', '/', '\n']).take(1).chain([heading]).map(plain);
    parts
        .into_iter()
        .find_map(|part| HEADINGS.iter().find(|it| it.1.split(' ').any(|name| name == part)))
        .map(|it| it.0)
}

/// In lower case, with only letters and digits.
fn plain(text: &str) -> String {
    text.chars().filter(|it| it.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Result<Vec<String>, String> {
        let describe = |it: Student| [it.id, it.name, it.canvas_id, it.moodle_id].join("|");
        Ok(parse(text.as_bytes())?.into_iter().map(describe).collect())
    }

    #[test]
    fn a_registrys_sheet_has_titles_and_remarks() {
        let sheet = "编译原理 选课名单;;\r\n;;\r\n序号;学 号;姓名\r\n1;=\"00123\";李伟\r\n\r\n2;124.0; 王芳 \r\n制表人：教务处;;\r\n;合计;2\r\n";
        assert_eq!(read(sheet).unwrap(), ["00123|李伟||", "124|王芳||"]);
    }

    #[test]
    fn the_sites_exports_keep_their_own_ids() {
        let canvas = "Student,ID,SIS User ID,SIS Login ID,Section,Lab (7)\n    Points Possible,,,,,10\n\"Li, Wei\",7,1001,lw,A,\n";
        assert_eq!(read(canvas).unwrap(), ["1001|Li, Wei|7|"]);
        assert_eq!(
            read("Identifier,Full name,Grade\nParticipant 12,Wei Li,\n").unwrap(),
            ["|Wei Li||12"]
        );
        assert_eq!(
            read("First name,Last name,ID number\nWei,Li,1001\n").unwrap(),
            ["1001|Wei Li||"]
        );
    }

    #[test]
    fn a_doubtful_id_is_refused() {
        assert!(read("ID,Name\n2.0371E+11,Li\n").unwrap_err().contains("row 2"));
        assert!(read("ID,Name\n1,Li\n1,Wu\n").unwrap_err().contains("a second student"));
        assert!(read("1001,Li\n").unwrap_err().contains("no column"));
    }
}
