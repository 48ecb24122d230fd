//! `c0 explain`, which prints from the manual's pages on errors.

use c0core::cli::{Failure, write_output};

const PAGES: [&str; 6] = [
    include_str!("../../docs/errors/lexical.md"),
    include_str!("../../docs/errors/syntax.md"),
    include_str!("../../docs/errors/semantic.md"),
    include_str!("../../docs/errors/runtime.md"),
    include_str!("../../docs/errors/assembly.md"),
    include_str!("../../docs/errors/specifications.md"),
];

/// Explain an error's code, with a wrong and a right program
#[derive(clap::Args)]
#[command(after_help = "Example:\n  c0 explain E0301")]
pub struct Args {
    /// The code; without one, all are listed
    code: Option<String>,
}

impl Args {
    pub fn run(self) -> Result<(), Failure> {
        // A Windows checkout may give the pages CRLF line ends, which `lines` takes off.
        let mut entries = PAGES
            .iter()
            .flat_map(|page| page.split("\n## "))
            .filter(|entry| entry.starts_with("E0"));
        let text = match self.code {
            None => entries
                .flat_map(|entry| entry.lines().take(1))
                .map(|title| format!("{title}\n"))
                .collect(),
            Some(code) => {
                let heading = format!("E{:0>4}:", code.trim_start_matches(['E', 'e']));
                let entry = entries.find(|entry| entry.starts_with(&heading));
                plain_text(entry.ok_or_else(|| {
                    format!("there is no error `{code}`; `c0 explain` lists them all")
                })?)
            }
        };
        write_output(None, text.as_bytes())
    }
}

/// Turns each fenced program into a captioned, indented one.
fn plain_text(entry: &str) -> String {
    let (mut text, mut in_program) = (String::new(), false);
    for line in entry.trim_end().lines() {
        let Some(info) = line.strip_prefix("```") else {
            text.extend([if in_program && !line.is_empty() { "    " } else { "" }, line, "\n"]);
            continue;
        };
        in_program = !in_program;
        if let Some((language, verdict)) = info.split_once(' ') {
            let gap = if text.ends_with("\n\n") { "" } else { "\n" };
            text += &format!(
                "{gap}{} ({language}):\n\n",
                if verdict == "wrong" { "Wrong" } else { "Right" }
            );
        }
    }
    text
}
