//! Lexer rules: their automaton, and the trace of a scan, as `c0dfa` gives them.

use c0core::Source;
use c0core::diagnostic::{Color, render};
use c0dfa::Problem;
use c0dfa::spec::utf8;
use c0dfa::study::Lexer;
use c0dfa::study::problems::{diagnostics, warnings};
use c0dfa::study::scanning::Scan;
use c0dfa::study::views::{Diagram, Stage};
use c0explore::Fault;
use serde::{Deserialize, Serialize};

/// A trace takes a line for each character, and may go over them many times.
const MAX_TRACED_BYTES: usize = 500;

#[derive(Deserialize)]
pub struct Question {
    rules: String,
    text: String,
    stage: Stage,
}

#[derive(Default, Serialize)]
struct Answer {
    /// In the rules.
    faults: Vec<Fault>,
    messages: String,
    /// Empty if there is none, and `remark` then says why.
    svg: String,
    remark: String,
    table: String,
    trace: String,
}

impl Question {
    pub fn answer(self) -> String {
        let (rules, mut answer) = (Source::new("rules", &*self.rules), Answer::default());
        let problems = Lexer::read(rules.text(), utf8)
            .and_then(|lexer| {
                self.show(&lexer, &mut answer).map_err(|problem| vec![problem])?;
                Ok(warnings(&lexer))
            })
            .unwrap_or_else(|errors| errors);
        let found = diagnostics(&rules, &problems);
        answer.messages.insert_str(0, &render(&found, &rules, Color::Plain));
        answer.faults = Fault::all(&found, &rules);
        serde_json::to_string(&answer).expect("it is plain data")
    }

    fn show(&self, lexer: &Lexer, answer: &mut Answer) -> Result<(), Problem> {
        let diagram = Diagram::new(lexer, self.stage);
        answer.table = diagram.as_ref().map(Diagram::to_table).unwrap_or_default();
        match diagram.map_or(Err("a transition table has no NFA".to_owned()), |it| it.draw()) {
            Ok(svg) => answer.svg = svg,
            Err(why) => answer.remark = why,
        }
        let shown = &self.text[..self.text.floor_char_boundary(MAX_TRACED_BYTES)];
        let (text, mut trace) = (Source::new("text", shown), Vec::new());
        let scanned = Scan::new(lexer, &lexer.tables()?, true, &mut trace).pairs(&text);
        let (errors, _) = scanned.expect("a vector takes any bytes");
        answer.messages = render(&errors, &text, Color::Plain);
        if shown.len() < self.text.len() {
            answer.messages += &format!("Only the first {MAX_TRACED_BYTES} bytes are scanned.\n");
        }
        answer.trace = String::from_utf8_lossy(&trace).into_owned();
        Ok(())
    }
}
