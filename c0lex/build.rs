//! Turns each built-in language's rules into a σ-DFA, so that no tool builds one when it starts.

#![allow(dead_code, reason = "the modules are the libraries', and this uses a part of them")]

#[path = "../c0core/src/dialect/built_in.rs"]
mod built_in;
#[path = "../c0core/src/dialect/catalogue.rs"]
mod catalogue;
#[path = "../c0artifacts/src/tokens/kind.rs"]
mod kind;
#[path = "src/lookalikes.rs"]
mod lookalikes;
#[path = "../c0core/src/dialect/relations.rs"]
mod relations;
#[path = "src/rules/mod.rs"]
mod rules;
#[path = "../c0core/src/dialect/vocabulary.rs"]
mod vocabulary;

use std::collections::BTreeSet;
use std::path::PathBuf;

use c0dfa::{Spec, Tables};
use catalogue::{Feature, Features};
use kind::{LOGIC_SYMBOLS, TokenKind};
use rules::Lexicon;

fn main() {
    let lexicon = |it: Features| Lexicon::new(it, it.tokens(Features::NONE), |usual| usual);
    let lexicons = built_in::DEFINITIONS.map(Features::in_effect).map(lexicon);
    let all = lexicons.into_iter().chain([Lexicon::any()]);
    let texts: BTreeSet<_> = all.map(|lexicon| rules::patterns(&lexicon.rules())).collect();
    let entry = |text: String| {
        let spec = Spec::read(&text).expect("the rules are well formed");
        format!(
            "({text:?}, {}),\n",
            Tables::build(&spec).expect("the automaton is small").to_rust()
        )
    };
    let (count, entries) = (texts.len(), texts.into_iter().map(entry).collect::<String>());
    let folder = PathBuf::from(std::env::var_os("OUT_DIR").expect("Cargo sets it"));
    std::fs::write(
        folder.join("tables.rs"),
        format!("static PREBUILT: [(&str, Tables); {count}] = [{entries}];"),
    )
    .expect("the build folder is writable");
    println!("cargo::rerun-if-changed=build.rs");
}
