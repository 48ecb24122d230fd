//! The manual is true: its commands give the output that it shows, and its links lead somewhere.

use crate::markdown::{fenced_blocks, pages};
use crate::support::{Scratch, have, project_root};

/// Each Chinese guide, and the English one that it translates.
const TWINS: [(&str, &str); 2] = [
    ("docs/students.zh-CN.md", "docs/students.md"),
    ("docs/teachers.zh-CN.md", "docs/teachers.md"),
];

/// Whether `actual` is `expected`, in which a line `...` stands for any lines.
fn lines_match(expected: &[&str], actual: &[&str]) -> bool {
    match expected {
        [] => actual.is_empty(),
        ["...", rest @ ..] => {
            (0..=actual.len()).any(|skipped| lines_match(rest, &actual[skipped..]))
        }
        [line, rest @ ..] => {
            actual.first().is_some_and(|first| first.trim_end() == line.trim_end())
                && lines_match(rest, &actual[1..])
        }
    }
}

#[test]
fn console_blocks_show_what_really_happens() {
    if !have(&["python3", "gcc", "parallel"]) {
        return;
    }
    let (mut commands, mut failures) = (0, Vec::new());
    for page in pages() {
        // A translation has the same commands as its original, so running them once is enough.
        if TWINS.iter().any(|(chinese, _)| page.ends_with(chinese)) {
            continue;
        }
        let scratch = Scratch::with_examples();
        for block in fenced_blocks(&std::fs::read_to_string(&page).unwrap())
            .iter()
            .filter(|block| block.info == "console")
        {
            for step in format!("\n{}", block.text).split("\n$ ").skip(1) {
                let (command, expected) = step.split_once('\n').unwrap_or((step, ""));
                let actual = scratch.run(&format!("exec 2>&1\n{command}")).stdout;
                if !lines_match(
                    &expected.trim_end().lines().collect::<Vec<_>>(),
                    &actual.trim_end().lines().collect::<Vec<_>>(),
                ) {
                    failures.push(format!("{}\n$ {command}\n{actual}", page.display()));
                }
                commands += 1;
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!(commands > 20, "only {commands} commands were found");
}

#[test]
fn chinese_guides_have_the_same_blocks_as_the_english_ones() {
    let blocks = |path: &str| -> Vec<(String, String)> {
        let page = std::fs::read_to_string(project_root().join(path)).expect(path);
        fenced_blocks(&page).into_iter().map(|block| (block.info, block.text)).collect()
    };
    for (chinese, english) in TWINS {
        assert_eq!(blocks(chinese), blocks(english), "{chinese} differs from {english}");
    }
}

#[test]
fn links_lead_to_files() {
    for page in pages() {
        let text = std::fs::read_to_string(&page).unwrap();
        // Code, fenced or not, stands between backquotes.
        let prose: String = text.split('`').step_by(2).collect();
        for target in prose.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next()) {
            let exists = target.starts_with("http") || page.parent().unwrap().join(target).exists();
            assert!(exists, "{} links to {target}", page.display());
        }
    }
}

#[test]
fn the_path_to_read_is_short() {
    const MAX_LINES: usize = 7000;
    let read = |path: &str| std::fs::read_to_string(project_root().join(path)).expect(path);
    // Each file of the path starts a row of a table.
    let page = read("docs/architecture.md");
    let firsts = page.lines().filter_map(|row| row.strip_prefix("| `")?.split('`').next());
    let files: Vec<_> = firsts.filter(|first| first.ends_with(".rs")).collect();
    let lines: usize = files.iter().map(|file| read(file).lines().count()).sum();
    assert!(files.len() > 30 && lines < MAX_LINES, "{lines} lines in {} files", files.len());
}
