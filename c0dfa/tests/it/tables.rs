//! Transition tables as input.

use c0dfa::Fault;
use c0dfa::study::equivalence::{Verdict, compare};
use c0dfa::study::views::{Diagram, Stage};

use crate::{NUMBERS, errors, lexer, tokens};

#[test]
fn every_layout_reads_alike() {
    let spec = lexer("[0-9]+ NUM\n[,|] SEP");
    for table in [
        "mark state digit [,|]\n->s n p\nNUM *n n .\nSEP *p - -",
        "state  ψ    0-9  ,  |\ns           n    p  p\nn      NUM  n\np      SEP",
        "| state | ψ | digit | , \\| |\n|---|---|---|---|\n| p | SEP | | |\n| → s | | n | p |\n| * n | NUM | n | |",
        "mark,state,[0-9],\",\",|\r\n,>s,n,p,p\r\nNUM,*n,n,,\r\nSEP,*p",
        "标记\t状态\t数字\t[,|]\tother\n\t->s\tn\tp\nNUM\t*n\tn\nSEP\t*p",
    ] {
        assert_eq!(compare([&spec, &lexer(table)]), Verdict::Equal, "{table}");
    }
}

#[test]
fn a_table_scans() {
    assert_eq!(tokens("mark state a other\n->0 1 2\nA *1 1 .\n- *2 . .", "aa?a"), "A:aa A:a");
}

#[test]
fn printed_tables_read_back() {
    for spec in [NUMBERS, "[ \\t]+ -\n\\\\.|[|,#.] 符\n\\\"[^\"]*\\\" STR\n\\\" !open", "a* A"] {
        for stage in [Stage::Dfa, Stage::Minimal] {
            let table = Diagram::new(&lexer(spec), stage).unwrap().to_table();
            assert_eq!(compare([&lexer(spec), &lexer(&table)]), Verdict::Equal, "{table}");
        }
    }
}

#[test]
fn faults_are_located() {
    for (table, place) in [
        ("mark state a\n", "mark"),
        ("mark state a\n->0 7", "7"),
        ("mark state a\n->0 0\nA *0 .", "*0"),
        ("mark state a\n->0 1\n->1 1", "->1"),
        ("mark state a\n->*0 0", "->*0"),
        ("mark state word\n->0 0", "word"),
        ("mark state ε\n->0 0", "ε"),
        ("mark state a\nA 0 0 0", "A 0 0 0"),
        ("mark state [ab] [bc]\n->0 0 1\nA *1 . .", "1"),
    ] {
        assert_eq!(errors(table), [(Fault::Table, place)], "{table}");
    }
}
