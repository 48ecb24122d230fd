//! Tokens and lexical errors.

use c0core::artifact::Payload;
use c0core::{Lang, Source};
use c0dfa::{Outcome, Scanner, Spec, Tables};

use crate::{dialect, lex, shown};

#[test]
fn each_dialect_has_its_own_tokens() {
    let cases = [
        (
            "c0-ext",
            r#"else main_ main<=-'_' "a\" 21x"#,
            r#"ident:else ident:main_ main <= - character:'_' string:"a\" integer:21 ident:x"#,
        ),
        ("c0-ext+else+comments", "else/**/If// x", "else ident:If"),
        ("c0-ext+caseless", "If ELSE", "if ident:ELSE"),
        ("c0-2019", "do switch", "do ident:switch"),
        ("c0-2020", "Do SWITCH 007:", "ident:Do switch integer:007 :"),
        (
            "c0-base",
            "struct main 0X1fg 0x /*/ */===",
            "struct ident:main integer:0X1f ident:g integer:0 ident:x == =",
        ),
        ("c0-base+char", r#"'\'' "\"\x41""#, r#"character:'\'' string:"\"\x41""#),
        ("c0-base+double", "01e-2 1. .5e", "floating:01e-2 floating:1. floating:.5 ident:e"),
        ("c1", "const ' '&&1.5e3", "ident:const character:' ' && floating:1.5 ident:e3"),
        ("ql", "print∧¬char∨!=!", "print && ! ident:char || != !"),
    ];
    for (name, text, wanted) in cases {
        let (tokens, errors) = lex(name, text);
        assert_eq!((shown(&tokens).as_str(), errors), (wanted, vec![]), "{name}");
    }
}

#[test]
fn tokens_keep_their_text_and_place() {
    let (tokens, _) = lex("ql", "a /* 中\n*/ ∧\n\n  long_name_1 long_name_2");
    let places: Vec<_> = tokens
        .tokens
        .iter()
        .map(|token| (token.text.as_str(), token.span.line, token.span.start))
        .collect();
    assert_eq!(places, [("a", 1, 0), ("∧", 2, 12), ("long_name_1", 4, 19), ("long_name_2", 4, 31)]);
    assert_eq!(&*lex("c0-2020", "IF").0.tokens[0].text, "IF");
}

#[test]
fn the_rule_for_integers_stops_exactly_at_the_limit() {
    const LIMIT: u64 = 1 << 31;
    for place in (0..=10).map(|power| 10_u64.pow(power)) {
        for digit in 0..10 {
            let start = LIMIT / place / 10 * place * 10 + digit * place;
            for value in [start, start + place - 1] {
                assert_eq!(
                    lex("c0-ext", &value.to_string()).1.is_empty(),
                    value <= LIMIT,
                    "{value}"
                );
                assert_eq!(
                    lex("c1", &format!("00{value}")).1.is_empty(),
                    value <= LIMIT,
                    "{value}"
                );
            }
        }
    }
    assert_eq!(lex("c0-base", "0x00ffffffff").1, []);
    assert_eq!(lex("c0-base", "0x100000000").1[0].code.0, "E0104");
}

#[test]
fn each_mistake_is_one_error_on_its_own_text() {
    let cases = [
        ("c0-ext", "a 变量 b", "E0101", "变量", "unexpected character `变` (U+53D8)"),
        ("c0-ext", "a\x07", "E0101", "\x07", "unexpected character U+0007"),
        ("ql", "a | b", "E0101", "|", "unexpected character `|`"),
        (
            "c0-ext",
            "a；",
            "E0102",
            "；",
            "full-width semicolon `；` (U+FF1B) in place of ASCII `;`",
        ),
        (
            "c0-ext",
            "a\u{a0}\u{a0}b",
            "E0102",
            "\u{a0}",
            "no-break space (U+00A0) in place of an ASCII space ` `",
        ),
        (
            "c0-ext",
            "“好”",
            "E0102",
            "“",
            "curly left double quote `“` (U+201C) in place of ASCII `\"`",
        ),
        (
            "c0-ext",
            "\"a”);",
            "E0102",
            "”",
            "curly right double quote `”` (U+201D) in place of ASCII `\"`",
        ),
        ("c1", "‘a’", "E0102", "‘", "curly left single quote `‘` (U+2018) in place of ASCII `'`"),
        ("c0-2019", "00", "E0103", "00", "an integer cannot start with 0"),
        ("c1", "a /* * /", "E0105", "/* * /", "this comment is never closed"),
        ("c0-ext", "\"a\nb", "E0106", "\"a", "this string is not closed on its line"),
        ("c0-ext", "\"a\tb\"", "E0107", "\t", "a string cannot hold U+0009"),
        ("c0-2020", "\"\"", "E0107", "\"\"", "c0-2020 has no empty string"),
        ("c0-base+char", r#""\x5c\\\0""#, "E0107", r"\0", "unknown escape in a string"),
        ("c0-ext", "' '", "E0108", "' '", "invalid character literal"),
        ("c1", r"'\n'", "E0108", r"'\n'", "invalid character literal"),
        ("c0-ext", "'a, b = 'c'", "E0108", "'a", "this character literal is not closed"),
        ("c0-base", "a_b", "E0109", "a_b", "c0-base has no underscores in names"),
        ("c0-base", "a[1]", "E0109", "[", "c0-base has no arrays"),
        ("c1", "!a", "E0109", "!", "c1 has no `!`"),
    ];
    for (name, text, code, place, message) in cases {
        let errors = lex(name, text).1;
        let found: Vec<_> = errors
            .iter()
            .map(|error| (error.code.0, &text[error.span().range()], &*error.message))
            .collect();
        assert_eq!(found, [(code, place, message)]);
        assert_eq!(errors[0].course.unwrap().letter, 'a');
    }
}

#[test]
fn lookalikes_recover_as_their_twins() {
    let (tokens, errors) = lex("c0-ext", "f（a，\u{3000}b【1】）；");
    assert_eq!(shown(&tokens), "ident:f ( ident:a , ident:b [ integer:1 ] ) ;");
    assert_eq!(errors.len(), 7);
}

#[test]
fn the_printed_rules_accept_what_the_lexer_does() {
    const PIECES: [&str; 44] = [
        "if",
        "Else",
        "else",
        "do",
        "switch",
        "x",
        "_",
        "0",
        "0x",
        "7",
        "2147483648",
        "e",
        ".",
        "'",
        "'a'",
        "\"",
        "\"s\"",
        "\\",
        "n",
        "/",
        "*",
        "/*",
        "*/",
        " ",
        " ",
        "\n",
        "\t",
        "<",
        "=",
        "!",
        "&&",
        "|",
        ":",
        "[",
        ";",
        "-",
        "∧",
        "¬",
        "；",
        "“",
        "”",
        "’",
        "中",
        "\u{a0}",
    ];
    let mut random = fastrand::Rng::with_seed(1);
    let extended = ["c0-ext+else+comments+caseless", "c0-base+char+double"];
    for name in Lang::ALL.map(Lang::name).into_iter().chain(extended) {
        let spec = Spec::read(&c0lex::specification(dialect(name))).unwrap();
        let tables = Tables::build(&spec).unwrap();
        for _ in 0..1000 {
            let text: String =
                (0..random.usize(..7)).map(|_| *random.choice(&PIECES).unwrap()).collect();
            let by_rules: Option<Vec<_>> = Scanner::new(&tables, text.as_bytes())
                .filter_map(|found| match found.rule.map(|rule| &spec.rules[rule].outcome) {
                    Some(Outcome::Skip) => None,
                    Some(Outcome::Token(kind)) => {
                        Some(Some((kind.as_str(), &text[found.start..found.end])))
                    }
                    _ => Some(None),
                })
                .collect();
            let source = Source::new("test", &text);
            let (tokens, errors) = c0lex::lex(&source, dialect(name));
            let own =
                tokens.tokens.iter().map(|token| (token.kind.lecture_name(), token.text.as_str()));
            assert_eq!(by_rules, errors.is_empty().then(|| own.collect()), "{name}: {text:?}");
            assert!(errors.iter().all(|error| source.holds(error.span())), "{name}: {text:?}");
            assert!(!errors.is_empty() || tokens.validate().is_ok(), "{name}: {text:?}");
        }
    }
}
