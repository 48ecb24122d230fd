//! The worked examples of the lecture that teaches the σ-DFA.

use c0dfa::study::equivalence::{Verdict, compare};
use c0dfa::study::trace;

use crate::{NUMBERS, NUMBERS_TABLE, lexer, tokens};

/// Checks the number of minimal states, and then scans with one more rule, which skips blanks and
/// the lecture's end marker.
#[track_caller]
fn example(spec: &str, states: usize, cases: &[(&str, &str)]) {
    assert_eq!(lexer(spec).dfa.state_count(), states);
    for (input, expected) in cases {
        assert_eq!(tokens(&format!("{spec}\n[ \\n#] -"), input), *expected);
    }
}

/// Rules for words that match themselves, from `text NAME` pairs.
fn literals(pairs: &str) -> String {
    let words: Vec<_> = pairs.split(' ').collect();
    words.chunks(2).map(|pair| format!("\"{}\" {}\n", pair[0], pair[1])).collect()
}

#[test]
fn signed_numbers() {
    let spec = literals("* MUL ( LPA ) RPA + ADD") + r"(\+|-)?[0-9]+ NUM";
    example(&spec, 7, &[("234 * (11 +-22)", "NUM:234 MUL:* LPA:( NUM:11 ADD:+ NUM:-22 RPA:)")]);
}

#[test]
fn a_fragment_of_c() {
    let spec = literals(
        "while WHILE <= LE < LT += AAS ++ AAA + ADD = ASG ( LPA ) RPA [ LBK ] RBK { LBR } RBR ; SCO",
    ) + "[[:alpha:]_][[:alnum:]_]* ID\n[-+]?[0-9]+ NUM\n\\/\\*([^*]*\\*+[^*/])*[^*]*\\*+\\/ -";
    let expected = "WHILE:while LPA:( ID:i LE:<= NUM:100 RPA:) LBR:{ ID:s AAS:+= ID:a LBK:[ ID:i RBK:] SCO:; ID:i AAA:++ SCO:; RBR:}";
    example(&spec, 26, &[("while (i <= 100) {\n s += a[i]; /* a sum */\n i++;\n}", expected)]);
}

#[test]
fn the_longest_prefix_wins_and_then_the_first_rule() {
    let with_sign = |sign: &str| {
        format!(
            "d [0-9]\n%%\nreturn RETURN\n[[:alpha:]_][[:alnum:]_]* ID\n\\+ ADD\n{sign}{{d}}+ NUM\n{sign}({{d}}*\\.{{d}}+|{{d}}+\\.) FLO"
        )
    };
    let shared = [
        ("return21", "ID:return21"),
        ("21return", "NUM:21 RETURN:return"),
        ("+N15.07", "ADD:+ ID:N15 FLO:.07"),
    ];
    example(
        &with_sign("[-+]?"),
        13,
        &[&shared[..], &[("2+3", "NUM:2 NUM:+3"), ("+15.07", "FLO:+15.07")]].concat(),
    );
    example(
        &with_sign(""),
        12,
        &[&shared[..], &[("2+3", "NUM:2 ADD:+ NUM:3"), ("+15.07", "ADD:+ FLO:15.07")]].concat(),
    );
}

#[test]
fn unsigned_integers_and_fractions() {
    let cases =
        [("12+1.2#", "UDI:12 ADD:+ UDF:1.2"), ("100#0.1#", "UDI:100 UDF:0.1"), (".", "?:.")];
    example("\\+ ADD\n[0-9]+ UDI\n[0-9]+\\.|[0-9]*\\.[0-9]+ UDF", 5, &cases);
}

#[test]
fn numbers_without_needless_zeros() {
    let decimal = "whole 0|[1-9][0-9]*\ntail [0-9]*[1-9]\n%%\n{whole} UDI\n{whole}\\.0?|{whole}?\\.{tail} UDF";
    let cases = [
        ("0 0.5 1.0 1.", "UDI:0 UDF:0.5 UDF:1.0 UDF:1."),
        (".0", "?:. UDI:0"),
        ("1.00 1.50", "UDF:1.0 UDI:0 UDF:1.5 UDI:0"),
        ("007", "UDI:0 UDI:0 UDI:7"),
    ];
    example(decimal, 6, &cases);
    let binary = "whole 0|1[01]*\n%%\n{whole} UBN\n{whole}\\.|{whole}?\\.[01]*1|\\.0 UBF";
    example(
        binary,
        6,
        &[("101 0. .0 10.011", "UBN:101 UBF:0. UBF:.0 UBF:10.011"), ("1.0", "UBF:1. UBN:0")],
    );
}

#[test]
fn keywords_come_before_identifiers() {
    let cases = [("while whilex if i else1", "KEY:while ID:whilex KEY:if ID:i ID:else1")];
    example("if|else|while KEY\n[a-z][0-9a-z]* ID", 10, &cases);
}

#[test]
fn six_languages_in_seventeen_states() {
    let spec = |flo: &str, id: &str| {
        format!(
            "whole 0|[1-9][0-9]*\nnum [-+]?{{whole}}\nexp [eE]{{num}}\npoint [-+]?({{whole}}?\\.(0|[0-9]*[1-9])|{{whole}}\\.)\n%%\n\
             \\+ ADD\n\\+\\+ AAA\n{{num}} NUM\n{flo} FLO\nif IF\n{id} ID"
        )
    };
    let shared = ("if ifx +++1 1.5e3 1e5", "IF:if ID:ifx AAA:++ NUM:+1 FLO:1.5e3 FLO:1e5");
    let as_tabled = spec("{point}{exp}?|{num}{exp}", "[[:alpha:]][[:alnum:]]*");
    example(&as_tabled, 17, &[shared, ("1.5 007 12ab", "FLO:1.5 NUM:0 NUM:0 NUM:7 NUM:12 ID:ab")]);
    let as_defined = spec("({point}|{num}){exp}", "[[:alnum:]]+");
    example(&as_defined, 22, &[shared, ("1.5 007 12ab", "NUM:1 ?:. NUM:5 ID:007 ID:12ab")]);

    let table = "\
L    Q        i   f   \\+  0   [1-9]  a-zA-Z  [eE]  .  \\-
     >01479a  28      5a  b   d      8             c  a
ID   *28          38      8   8      8
ID   *8                   8   8      8
IF   *38                  8   8      8
ADD  *5a              6   b   d                    c
AAA  *6
     a                    b   d                    c
NUM  *b                                      hi    e
NUM  *d                   d   d              hi    e
     c                    fg  fg
FLO  *e                   fg  fg             hi
FLO  *fg                  f   fg             hi
     f                    f   fg
     hi               i   k   j                       i
     i                    k   j
FLO  *k
FLO  *j                   j   j
";
    assert_eq!(compare([&lexer(&as_tabled), &lexer(table)]), Verdict::Equal);
}

#[test]
fn the_scanner_of_thirteen_states() {
    let cases = [
        ("+123.45e-7#", "FLO:+123.45e-7"),
        ("+123.45e-#", "FLO:+123.45 ID:e ?:-"),
        ("12e;+.x", "NUM:12 ID:e SCO:; ADD:+ ?:. ID:x"),
        ("x+=+1;y++", "ID:x AAS:+= NUM:+1 SCO:; ID:y AAA:++"),
        ("2+3 21return", "NUM:2 NUM:+3 NUM:21 ID:return"),
    ];
    example(NUMBERS, 13, &cases);
    assert_eq!(compare([&lexer(NUMBERS), &lexer(NUMBERS_TABLE)]), Verdict::Equal);
}

#[test]
fn the_trace_of_a_float() {
    let expected = "\
state  ch  textval      index  lastloc  lastkind
0      +   +            0      0        ERR
4      1   +1           1      0        ADD
1      2   +12          2      1        NUM
1      3   +123         3      2        NUM
1      .   +123.        4      3        NUM
9      4   +123.4       5      4        FLO
9      5   +123.45      6      5        FLO
9      e   +123.45e     7      6        FLO
10     -   +123.45e-    8      6        FLO
11     7   +123.45e-7   9      6        FLO
12     #   +123.45e-7#  10     9        FLO
⊥      #   +123.45e-7#  10     9        FLO
";
    assert_eq!(trace::steps(&lexer(NUMBERS_TABLE), 0, b"+123.45e-7#"), expected);
    // Built from the rules, the automaton has the same steps under other state numbers.
    let without_states = |trace: &str| -> Vec<String> {
        trace.lines().map(|row| row.chars().skip("state".len()).collect()).collect()
    };
    assert_eq!(
        without_states(&trace::steps(&lexer(NUMBERS), 0, b"+123.45e-7#")),
        without_states(expected)
    );
}

#[test]
fn a_lex_file() {
    let spec = "digits [0-9]+\n%%\n[ \\t\\n]+ {}\nif {return(IF);}\nthen {return(THEN);}\nelse {return(ELSE);}\n\
                [A-Za-z][A-Za-z0-9]* {yylval=enter();return(ID);}\n\
                {digits}(\\.{digits})?(E[+\\-]?{digits})? {yylval=value();return(NUMBER);}\n\"<\" {yylval=LT;return(RELOP);}";
    let expected = "IF:if ID:x1 RELOP:< NUMBER:3.14E+2 THEN:then ID:iffy ELSE:else NUMBER:2 ID:E";
    example(spec, 20, &[("if x1<3.14E+2 then iffy else 2E", expected)]);
}

#[test]
fn lines_of_ql() {
    let spec = literals("int INT + ADD = ASG += AAS ( LPA ) RPA [ LBK ] RBK ; SCO")
        + "[0-9]+ UDI\n[[:alpha:]][[:alnum:]]* ID";
    example(
        &spec,
        14,
        &[(
            "int x;x+=b[1]++2",
            "INT:int ID:x SCO:; ID:x AAS:+= ID:b LBK:[ UDI:1 RBK:] ADD:+ ADD:+ UDI:2",
        )],
    );

    let spec = literals(
        "int INT void VOID if IF else ELSE while WHILE return RETURN + AOP - AOP * AOP / AOP < ROP == ROP = ASG \
         ( LPA ) RPA [ LBK ] RBK { LBR } RBR , CMA ; SCO",
    ) + "[a-z][0-9a-z]* ID\n[0-9]+ NUM";
    let expected = "IF:if LPA:( ID:n ROP:< NUM:2 RPA:) RETURN:return NUM:1 ELSE:else RETURN:return ID:n AOP:* ID:fact \
                    LPA:( ID:n AOP:- NUM:1 CMA:, RPA:) RBR:} SCO:;";
    example(&spec, 37, &[("if (n<2) return 1 else return n*fact (n-1,)};", expected)]);
}

const HOMEWORK: &str =
    "<udi>→0 | [1-9][0-9]*\n<num> → (\\+ | - | ε)<udi>\n<num> NUM\n∧ AND\n∨ OR\n";

#[test]
fn definitions_in_the_lectures_notation() {
    let plain = "[-+]?(0|[1-9][0-9]*) NUM\n∧ AND\n∨ OR";
    assert_eq!(compare([&lexer(HOMEWORK), &lexer(plain)]), Verdict::Equal);
    assert_eq!(crate::errors("<a>→x<b>\n<a> A"), [(c0dfa::Fault::Definition, "<b>")]);
    // No token is empty, so here it is the letter.
    assert_eq!(tokens("ε EPSILON", "ε"), "EPSILON:ε");
}

#[test]
fn a_wide_character_is_one_column_and_one_step() {
    use c0dfa::study::views::{Diagram, Stage};
    let homework = lexer(HOMEWORK);
    let diagram = Diagram::new(&homework, Stage::Minimal).unwrap();
    let table = diagram.to_table();
    assert!(table.lines().nth(1).unwrap().ends_with("∧  ∨  merges"), "{table}");
    assert_eq!(diagram.state_count(), 6);
    assert_eq!(compare([&homework, &lexer(&table)]), Verdict::Equal);
    let expected = "\
state  ch  textval  index  lastloc  lastkind
0      ∧   ∧        0      0        ERR
4      ∨   ∧∨       1      0        AND
⊥      ∨   ∧∨       1      0        AND
";
    assert_eq!(trace::steps(&homework, 0, "∧∨".as_bytes()), expected);
}
