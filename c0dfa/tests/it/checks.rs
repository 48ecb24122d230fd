//! Overlaps, rules that never win, and equivalence.

use c0dfa::study::equivalence::{Verdict, compare};
use c0dfa::study::overlap::Overlaps;

use crate::{NUMBERS, NUMBERS_TABLE, lexer};

#[test]
fn overlaps_have_shortest_examples() {
    let construction =
        lexer("while|do KEY\n[0-9]+ NUM\n[a-z0-9]{2,} ID\n\\+ ADD").construction.unwrap();
    let found: Vec<_> = Overlaps::find(&construction)
        .iter()
        .map(|overlap| (overlap.winner, overlap.loser, overlap.example))
        .collect();
    assert_eq!(found, [(0, 2, b"do".to_vec()), (1, 2, b"00".to_vec())]);
}

#[test]
fn rules_that_never_win() {
    let spec = "%x S\n%%\n[a-z]+ ID\n[0-9] DIGIT\nif|7 BOTH\n<S>if IF\n\"\" EMPTY\na*1? SOMETIMES";
    let construction = lexer(spec).construction.unwrap();
    let problems = Overlaps::find(&construction).useless_rules(&construction);
    let found: Vec<_> = problems
        .iter()
        .map(|problem| (&spec[problem.range.clone()], problem.help.as_deref().unwrap()))
        .collect();
    assert_eq!(
        found,
        [
            ("if|7", "earlier rules take all that it matches: \"7\" goes to rule 2"),
            ("\"\"", "it matches no text of one byte or more")
        ]
    );
}

/// The string on which two specifications differ.
fn difference(left: &str, right: &str) -> Option<String> {
    match compare([&lexer(left), &lexer(right)]) {
        Verdict::Equal => None,
        Verdict::Different(witness) => Some(String::from_utf8(witness.text).unwrap()),
        other => panic!("{other:?}"),
    }
}

#[test]
fn equal_specifications_in_unlike_words() {
    for (left, right) in [
        ("(a|b)* T", "(a*b*)+ T"),
        ("a* T", "a+ T"),
        ("a A\nb B", "%%\nb return B;\na { return A; }"),
        ("[ab] T", "a T\nb T"),
        ("a$ T", "a/\\n T"),
        ("a+/b+ T", "aa*/b*b T"),
        ("%x S\n%%\na - BEGIN(S)\n<S>b B", "%x UNUSED T\n%%\n<T>b B\na BEGIN(T);\n<UNUSED>c C"),
    ] {
        assert_eq!(difference(left, right), None, "{left}");
    }
}

#[test]
fn differences_are_shortest() {
    for (left, right, witness) in [
        ("if IF\n[a-z]+ ID", "[a-z]+ ID\nif IF", "if"),
        ("a{1,40} T", "a+ T", &"a".repeat(41)[..]),
        ("a A", "a B", "a"),
        ("^a T", "a T", "a"),
        ("a/b T", "ab T", "ab"),
        ("%x S\n%%\na - BEGIN(S)\n<S>bc B", "a -\n", "a"),
        ("a A\n<<EOF>> END", "a A", ""),
        (NUMBERS, &NUMBERS_TABLE.replace("12     11", "12"), "0e-0"),
    ] {
        assert_eq!(difference(left, right).as_deref(), Some(witness), "{left}");
    }
}

#[test]
fn unlike_trailing_contexts_are_never_called_equal() {
    assert!(matches!(compare([&lexer("a+/a*b T"), &lexer("aa?/a*b T")]), Verdict::Undecided(_)));
}
