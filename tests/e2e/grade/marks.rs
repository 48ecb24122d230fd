//! Marks on their way to a gradebook, and the mark for speed.

use super::with_tiny_suite;
use crate::support::Scratch;

const GRADE: &str = "c0grade --stage all --cmd 'sh run' tests";

fn with_class(names: &[&str]) -> Scratch {
    let scratch = with_tiny_suite();
    for (name, compiler) in
        names.iter().zip(["c0 build -", "sed s/two/2/ | c0 build -"].iter().cycle())
    {
        scratch.write(&format!("class/{name}/run"), compiler);
    }
    scratch
}

#[test]
fn moodles_download_goes_back_as_its_worksheet() {
    let scratch =
        with_class(&["Li Wei_31_assignsubmission_file", "Li Wei_32_assignsubmission_file_"]);
    assert_eq!(
        scratch.run(&format!("{GRADE} --class class --moodle -")).stdout,
        "Identifier,Full name,Grade,Last modified (grade)\r\nParticipant 31,Li Wei,70,\r\nParticipant 32,Li Wei,46.66,\r\n"
    );
}

#[test]
fn assignments_join_by_student() {
    let scratch = with_class(&["lab_1001", "Wu Min"]);
    scratch.write(
        "roster.csv",
        "ID number,Name,Email address\n1001,=Li,li@example.org\n1002,Min Wu,\n1003,Absent,\n",
    );
    scratch.run(&format!("{GRADE} --class class --roster roster.csv --json one.json"));
    scratch.run(&format!("mv class/lab_1001 class/1003; {GRADE} --class class --roster roster.csv --points 10 --json two.json"));
    assert_eq!(
        scratch.ok("c0grade gradebook one.json two.json"),
        "id,name,one,two,total\r\n1001,'=Li,70,0,70\r\n1002,Min Wu,46.66,6.66,53.32\r\n1003,Absent,0,10,10\r\n"
    );
    let moodle = scratch.ok("c0grade gradebook one.json two.json --moodle -");
    assert!(moodle.starts_with(
        "ID number,Email address,Username,Full name,one,two\r\n1001,li@example.org,,'=Li,70,0\r\n"
    ));
    let canvas = scratch.ok("c0grade gradebook one.json --canvas -");
    assert!(canvas.starts_with(
        "Student,ID,SIS User ID,SIS Login ID,Section,Lab 5\r\nPoints Possible,,,,,70\r\n"
    ));
}

#[test]
fn a_mark_in_doubt_is_left_empty() {
    let scratch = with_class(&["1001", "1001_again", "stranger", "1002"]);
    scratch.write("roster.csv", "Student ID,Name\n1001,Li\n1002,Wu\n1003,Unseen\n");
    let ran = scratch.run(&format!("{GRADE} --class class --roster roster.csv --moodle -"));
    assert!(ran.stdout.ends_with("1001,,,Li,\r\n1002,,,Wu,46.66\r\n1003,,,Unseen,\r\n"), "{ran:?}");
    assert!(
        ran.stderr.contains("several submissions") && ran.stderr.contains("fit no one student")
    );
}

#[test]
fn a_roster_may_be_a_workbook() {
    let scratch = with_class(&["20371001"]);
    let ran = scratch.run(&format!(
        "{GRADE} --class class --roster \"$PROJECT/tests/e2e/grade/roster.xlsx\" --moodle -"
    ));
    assert!(ran.stdout.ends_with("20371001,,,甲,70\r\n20371002,,,乙,0\r\n"), "{ran:?}");
}

#[test]
fn a_suite_sets_the_mark_for_speed() {
    let scratch = Scratch::new();
    let program = "void main() { int i, s; i = 0; s = 0; while (i < 99) { s = s + i / (2 + 2); i = i + 1; } printf(s); }";
    scratch.write("suite/a.c0", program);
    let score = |mark: &str| {
        scratch.write("suite/suite.toml", format!("lang = 'c0-ext'\nspeed-mark = {mark}"));
        scratch.grade("opt", "c0opt --passes simplify", "suite").score()
    };
    assert_eq!([score("['simplify']"), score("0.999")], [100.0; 2]);
    assert!(50.0 < score("'O2'") && score("'O2'") <= score("'O1'") && score("'O1'") < 100.0);
    assert!(
        scratch.run("c0grade --stage opt --cmd cat --speed-mark fold").stderr.contains("no pass")
    );
}
