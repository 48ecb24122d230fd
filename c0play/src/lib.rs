//! The compiler and the simulator as WebAssembly. `site/` has the page that uses them.
//!
//! A question and its answer are JSON, and pass through one buffer: the page asks for `room`,
//! writes the question there, calls `answer`, and reads that many bytes from `buffer`.

mod lexer;
mod program;

use std::cell::RefCell;

use serde::Deserialize;
use serde_json::json;

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Question {
    Languages,
    Program(program::Question),
    Lexer(lexer::Question),
}

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

#[unsafe(no_mangle)]
pub extern "C" fn room(bytes: usize) -> *mut u8 {
    BUFFER.set(vec![0; bytes]);
    buffer()
}

#[unsafe(no_mangle)]
pub extern "C" fn buffer() -> *mut u8 {
    BUFFER.with_borrow_mut(|bytes| bytes.as_mut_ptr())
}

#[unsafe(no_mangle)]
pub extern "C" fn answer() -> usize {
    BUFFER.set(respond(&BUFFER.take()).into_bytes());
    BUFFER.with_borrow(Vec::len)
}

fn respond(question: &[u8]) -> String {
    let answer = serde_json::from_slice(question).map_err(|error| error.to_string());
    let answer = answer.and_then(|question| match question {
        Question::Languages => Ok(program::languages()),
        Question::Program(question) => question.answer(),
        Question::Lexer(question) => Ok(question.answer()),
    });
    answer.unwrap_or_else(|refusal| json!({ "refusal": refusal }).to_string())
}

#[cfg(test)]
mod tests {
    use serde_json::Value;

    use super::*;

    fn ask(question: Value) -> Value {
        serde_json::from_str(&respond(question.to_string().as_bytes())).unwrap()
    }

    fn program(source: &str, definition: &str, more: Value) -> Value {
        let mut question = json!({ "kind": "program", "source": source, "definition": definition });
        question.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
        ask(question)
    }

    #[test]
    fn a_program_runs_only_when_it_is_given_steps() {
        let (source, own) = (
            "void main() { write(7 % 4); }",
            "lang = 'c0-ext'\nwith = ['remainder']\n[spell]\nprintf = 'write'",
        );
        assert_eq!(program(source, own, json!({}))["run"], Value::Null);
        assert_eq!(program(source, own, json!({ "steps": 100 }))["run"]["output"], "3\n");
        assert_eq!(program(source, "lang = 'c0-ext'", json!({}))["faults"][0]["is_error"], true);
    }

    #[test]
    fn a_wrong_definition_is_refused_with_the_reason() {
        for (definition, reason) in [("", "lang"), ("lang = 'c9'", "c9"), ("lang = ", "line 1")] {
            let answer = program("", definition, json!({}));
            assert!(answer["refusal"].as_str().unwrap().contains(reason), "{answer}");
        }
    }

    #[test]
    fn pasted_assembly_is_judged_by_what_it_prints() {
        let verdict = |number: u8| {
            let text =
                format!("li $a0, {number}\nli $v0, 1\nsyscall\nli $a0, 10\nli $v0, 11\nsyscall");
            let more = json!({ "steps": 100, "stage": "mips", "pasted": text });
            program("void main() { printf(3); }", "lang = 'c0-ext'", more)["swapped"][0]["agrees"]
                .clone()
        };
        assert_eq!([verdict(3), verdict(4)], [true, false]);
    }

    #[test]
    fn lexer_rules_give_an_automaton_and_a_trace() {
        let lexer = |rules| {
            ask(json!({ "kind": "lexer", "rules": rules, "text": "ab?", "stage": "minimal" }))
        };
        let right = lexer("[a-z]+ ID\n");
        let says = |field: &str, words| right[field].as_str().unwrap().contains(words);
        assert!(
            says("table", "2 states") && says("svg", "<svg") && says("trace", "(ID,ab)"),
            "{right}"
        );
        assert!(says("messages", "no rule matches \"?\""), "{right}");
        assert_eq!(lexer("[a-z ID\n")["faults"][0]["is_error"], true);
    }
}
