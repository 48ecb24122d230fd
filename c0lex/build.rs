//! Turns each lexicon's rules into a σ-DFA, so that no tool builds one when it starts.

#![allow(dead_code, reason = "the two modules are the libraries', and this uses a part of them")]

#[path = "../c0artifacts/src/tokens/kind.rs"]
mod kind;
#[path = "src/rules.rs"]
mod rules;

use std::path::PathBuf;

use c0dfa::{Spec, Tables};
use kind::{LOGIC_SYMBOLS, TokenKind};
use rules::Lexicon;

fn main() {
    let tables = Lexicon::ALL.map(|lexicon| {
        // The scanner goes by a rule's number, so one name will do for all of them.
        let rules: String =
            lexicon.rules().into_iter().map(|rule| rule.pattern + " RULE\n").collect();
        let spec = Spec::read(&format!("%%\n{rules}")).expect("the rules are well formed");
        Tables::build(&spec).expect("the automaton is small").to_rust()
    });
    let folder = PathBuf::from(std::env::var_os("OUT_DIR").expect("Cargo sets it"));
    std::fs::write(folder.join("tables.rs"), format!("[{}]", tables.join(",\n")))
        .expect("the build folder is writable");
    println!("cargo::rerun-if-changed=build.rs");
}
