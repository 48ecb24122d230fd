//! Choosing the dialect.

use std::path::Path;

use c0core::Source;
use c0core::cli::{Failure, LanguageArgs};
use c0lex::{Audience, choose_dialect, choose_dialect_for, guess_dialect};

use crate::lex;

fn choose(file: &str, with: &str, text: &str) -> String {
    let flags = LanguageArgs {
        lang: None,
        with: with.split_terminator(',').map(|name| name.parse().unwrap()).collect(),
    };
    match choose_dialect(&flags, Some(Path::new(file)), &Source::new(file, text)) {
        Ok(dialect) => dialect.to_string(),
        Err(Failure::Trouble(message)) => message,
        Err(other) => panic!("{other:?}"),
    }
}

#[test]
fn the_ending_comes_before_the_content() {
    let text = "void main() { printf(1); }";
    let chosen = ["a.c1", "a.CM", "a.cminus", "a.ql", "a.c0"].map(|file| choose(file, "", text));
    assert_eq!(chosen, ["c1", "c1", "c1", "ql", "c0-ext"]);
    assert_eq!(choose("a.c0", "", ""), "c0-ext");
}

#[test]
fn the_content_tells_the_family_in_spite_of_mistakes() {
    let cases = [
        ("c0-ext", "void main() { printf(1); }"),
        ("c0-ext", "int main(void) { // hi\n int a = 0x1; printf(\"open); }"),
        ("c0-ext", "void print(int output) { printf(output); } void main() { print(1); }"),
        ("c0-base", "void main() { print(1); }"),
        ("c0-base", "int a[2]; void main() { scan(a) }"),
        ("c0-base", "const int k = 1; int main() { return k; }"),
        ("c1", "void main() { const int a, b; output(-1); }"),
        ("c1", "int printf(int a) { return a; } void main(void) { printf(1); }"),
        ("c1", "int main() { int a; { int b; a = b = 1; } }"),
        ("ql", "print 1"),
        ("ql", "print (1)"),
        ("ql", "int a; a = 1"),
        ("ql", "int main() { print(1); return 0; }; main()"),
        ("ql", "int f(int a, int b) { return a } input x"),
    ];
    for (wanted, text) in cases {
        assert_eq!(choose("testfile.txt", "", text), wanted, "{text}");
    }
}

#[test]
fn one_foreign_construct_is_a_slip_and_two_are_a_year() {
    let choose = |body| choose("a.c0", "", &format!("void main() {{ {body} printf(1); }}"));
    assert_eq!(choose("if (1 < 2) ; else ;"), "c0-ext");
    assert_eq!(choose("do if (1) ; else ; while (0)"), "c0-2019");
    assert_eq!(choose("int a = 1; if (a < 2) ; else ;"), "c0-2020");
    assert_eq!(choose("int a = 1; if (a) ; else ;"), "c0-ext");
    assert_eq!(choose("int a； a = 1; if (a < 2) ; else ;"), "c0-ext");
    assert_eq!(choose("int do, else; do = else;"), "c0-ext");
}

#[test]
fn the_judges_format_means_a_year() {
    for (body, wanted) in
        [("if (1) ; else ;", "c0-2019"), ("switch (1) { case 1: ; default: ; }", "c0-2020")]
    {
        let source = Source::new("testfile.txt", format!("void main() {{ {body} printf(1); }}"));
        let chosen = choose_dialect_for(Audience::Judge, &LanguageArgs::default(), None, &source);
        assert_eq!(chosen.unwrap().to_string(), wanted);
    }
}

#[test]
fn extensions_go_with_the_language_that_is_found() {
    assert_eq!(choose("a.c0", "char", "void main() { char c; }"), "c0-base+char");
    assert_eq!(
        choose("a.c0", "else,for", "void main() { for (;;) if (1) ; else printf(1); }"),
        "c0-ext+else+for"
    );
    assert_eq!(choose("a.c1", "for", ""), "c1+for");
}

#[test]
fn where_it_cannot_be_told_the_message_names_the_flag() {
    for text in ["", "Dear all, see you at 10.", "void main() { printf(1); scan(a); }"] {
        let message = choose("notes.txt", "", text);
        assert!(
            message.starts_with("cannot tell the language of notes.txt")
                && message.contains("--lang"),
            "{message}"
        );
    }
}

#[test]
fn tokens_tell_their_dialect_too() {
    let cases = [
        ("c0-ext", "void main() {}"),
        ("c0-ext+else", "void main() { if (1) ; else ; }"),
        ("c0-base", "void main() { print(1); }"),
        ("c1", "void main() { output(input()); }"),
        ("ql", "int a; input a"),
    ];
    for (name, text) in cases {
        let guessed =
            guess_dialect(Audience::Anyone, &LanguageArgs::default(), None, &lex(name, text).0);
        assert_eq!(guessed.unwrap().to_string(), name);
    }
}
