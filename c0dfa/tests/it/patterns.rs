//! The syntax of patterns, their faults and their limits.

use c0dfa::Fault;

use crate::{errors, tokens};

#[test]
fn every_form_of_pattern() {
    let cases = [
        (r#""a*\"\n""#, "a*\"\n", r#"T:a*"\n"#),
        (r"\101\x42\0\q", "AB\0q", r"T:AB\x00q"),
        ("[]a-]+", "]-ab", "T:]-a ?:b"),
        ("[^]a]", "]\n", r"?:] T:\n"),
        ("[[:upper:][:digit:]]+[[:^alpha:]]", "A1_", "T:A1_"),
        ("[a-z]{-}[aeiou]{+}[0]", "ba0", "T:b ?:a T:0"),
        ("ab{2,3}", "abbbbab", "T:abbb ?:b ?:a ?:b"),
        ("(ab){2}c{1,}", "ababcc", "T:ababcc"),
        ("(?i:a(?-i:b)[^c])", "AbdAbCAB", "T:Abd ?:A ?:b ?:C ?:A ?:B"),
        ("(?s:.).", "\na\n\n", r"T:\na ?:\n ?:\n"),
        ("(?x: a /* one */\n b+ )(?# two )c", "abbc", "T:abbc"),
        ("^a", "aa\na", r"T:a ?:a ?:\n T:a"),
        ("a$", "aa\na", r"?:a T:a ?:\n ?:a"),
        ("a^$b", "a^$b", "T:a^$b"),
        ("a|b/c", "acbca", "T:a ?:c T:b ?:c ?:a"),
        ("a+/a*b", "aaab", "T:aaa ?:b"),
        ("a*/b", "bab", "?:b T:a ?:b"),
        ("\"中\"+", "中中", "T:中中"),
    ];
    for (pattern, input, expected) in cases {
        assert_eq!(tokens(&format!("{pattern} T"), input), expected, "{pattern}");
    }
}

#[test]
fn definitions_are_groups_that_flags_and_anchors_reach() {
    assert_eq!(tokens("pair {one}b|c\none a\n%%\n(?i:{pair})d T", "ABdCdab"), "T:ABd T:Cd ?:a ?:b");
    assert_eq!(tokens("line ^a+$\n%%\n{line} T", "aa\nba\n"), r"T:aa ?:\n ?:b ?:a ?:\n");
}

#[test]
fn a_definition_that_ends_a_trailing_context_is_no_group() {
    let spec = "either c|d\n%%\na/b{either} T";
    assert_eq!(tokens(spec, "abd ad"), "?:a ?:b ?:d ?:  T:a ?:d");
    let warnings = c0dfa::Spec::read(spec).unwrap().warnings;
    assert!(matches!(&warnings[..], [warning] if &spec[warning.range.clone()] == "{either}"));
    assert_eq!(tokens(&spec.replace("{either}", "({either})"), "abd"), "T:a ?:b ?:d");
}

#[test]
fn faults_are_located() {
    let cases = [
        ("(a T", "(a"),
        ("a) T", ")"),
        ("[a T", "[a T"),
        ("\"a T", "\"a T"),
        ("+ T", "+"),
        ("a||b T", "|"),
        ("[z-a] T", "z-a"),
        ("[[:word:]] T", "[:word:]"),
        ("a{3,2} T", "{3,2"),
        ("{ T", "{"),
        ("a/b/c T", "/"),
        ("(a/b) T", "/"),
        ("a/b$ T", "a/b$"),
        ("(?q:a) T", "q"),
        ("a\\", "\\"),
    ];
    for (rule, place) in cases {
        assert_eq!(errors(rule), [(Fault::Pattern, place)], "{rule}");
    }
    assert_eq!(errors("{a} T"), [(Fault::Definition, "{a}")]);
    assert_eq!(errors("a x{b}\nb {a}\n%%\n{a} T"), [(Fault::Definition, "{a}")]);
    assert_eq!(errors("a x\na y\n%%\n"), [(Fault::Definition, "a")]);
}

#[test]
fn explosions_are_refused_and_blamed() {
    assert_eq!(
        errors("[a-z]+ ID\n[ab]*a[ab]{30} T\n[0-9]+ NUM"),
        [(Fault::TooLarge, "[ab]*a[ab]{30}")]
    );
    let doubling: String =
        (0..40).map(|level| format!("d{} {{d{level}}}{{d{level}}}\n", level + 1)).collect();
    for spec in [
        "((a{999}){999}){999} T".to_owned(),
        "\"\"{99999999999999999999} T".to_owned(),
        "(a?){20000} T".to_owned(),
        "(".repeat(100_000),
        format!("a{} T", "*".repeat(100_000)),
        format!("d0 a\n{doubling}%%\n{{d40}} T"),
    ] {
        assert!(matches!(errors(&spec)[..], [(Fault::TooLarge, _)]), "{spec:.40}");
    }
}
