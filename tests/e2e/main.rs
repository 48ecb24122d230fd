//! Tests that run the built tools as a user would.

mod dfa;
mod dfa_flex;
mod driver;
mod examples;
mod explain;
mod explore;
mod fair;
mod floors;
mod formats;
mod generate;
mod grade;
mod handout;
mod hints;
mod languages;
mod limits;
mod manual;
mod markdown;
mod pipe;
mod saved_forms;
mod simulator;
mod students;
mod suites;
mod support;
mod syntax;
mod sysy;
mod translation;
