//! Turns a chain of tests of one value against constants into a jump table, or else a binary search.

use c0core::rewrite;

use crate::fold::Cursor;
use crate::ssa::{Binary, Block, Body, Cfg, Edge, Exit, Table, Test, Value, World};

/// A table takes about as long as three or four tests, which is half of this many.
const MIN_CASES: usize = 6;
const MAX_ENTRIES_PER_CASE: i64 = 6;
/// A table that would start this near 0 starts there, and so needs no subtraction.
const MAX_PADDING: i32 = 4;

struct Case {
    number: i32,
    edge: Edge,
}

pub fn run(body: &mut Body, _: &World) -> bool {
    let (cfg, uses) = (Cfg::new(body), body.use_counts());
    let mut is_taken = Table::filled(body.blocks.len(), false);
    let mut changed = false;
    for &head in cfg.order() {
        let Some((subject, _)) = case_test(body, head).filter(|_| !is_taken[head]) else {
            continue;
        };
        let (mut cases, mut block) = (Vec::new(), head);
        while let Some((_, number)) = case_test(body, block) {
            is_taken[block] = true;
            cases.push(Case { number, edge: body[block].edges[0].clone() });
            let next = body[block].edges[1].target;
            let only_tests = body[next].params.is_empty()
                && body[next]
                    .insts
                    .iter()
                    .all(|&inst| body[next].exit == Exit::Branch(inst) && uses[inst] == 1);
            if cfg.incoming(next).len() > 1
                || !only_tests
                || case_test(body, next).is_none_or(|test| test.0 != subject)
            {
                break;
            }
            block = next;
        }
        cases.sort_by_key(|case| case.number);
        cases.dedup_by_key(|case| case.number);
        if cases.len() >= MIN_CASES {
            let default = body[block].edges[1].clone();
            dispatch(body, head, subject, &cases, &default);
            changed = true;
        }
    }
    changed
}

fn case_test(body: &Body, block: Block) -> Option<(Value, i32)> {
    let (Test::Equal, subject, number) = body.branch_test(block)? else { return None };
    Some((subject, body.as_int(number)?))
}

/// Ends `block` with the choice among sorted cases.
fn dispatch(body: &mut Body, mut block: Block, subject: Value, cases: &[Case], default: &Edge) {
    if cases.len() < MIN_CASES {
        for case in cases {
            let (condition, next) = (
                Cursor::at(body, block).test_by(Test::Equal, subject, case.number),
                body.add_block(block),
            );
            body[block].branch(condition, case.edge.clone(), Edge::to(next));
            block = next;
        }
        return body[block].jump(default.clone());
    }
    let (lowest, highest) = (cases[0].number, cases[cases.len() - 1].number);
    if i64::from(highest) - i64::from(lowest) < MAX_ENTRIES_PER_CASE * cases.len() as i64 {
        rewrite!("table");
        let first = if (0..=MAX_PADDING).contains(&lowest) { 0 } else { lowest };
        let table = body.add_block(block);
        let mut cursor = Cursor::at(body, block);
        let index = cursor.binary_by(Binary::Subtract, subject, first);
        let is_listed = cursor.test_by(Test::Below, index, highest - first + 1);
        body[block].branch(is_listed, Edge::to(table), default.clone());
        body[table].exit = Exit::Table(index);
        body[table].edges = (first..=highest).map(|_| default.clone()).collect();
        cases
            .iter()
            .for_each(|case| body[table].edges[(case.number - first) as usize] = case.edge.clone());
        return;
    }
    rewrite!("binary search");
    let (lower, upper) = cases.split_at(cases.len() / 2);
    let [below, above] = [(); 2].map(|()| body.add_block(block));
    let is_lower = Cursor::at(body, block).test_by(Test::Less, subject, upper[0].number);
    body[block].branch(is_lower, Edge::to(below), Edge::to(above));
    dispatch(body, below, subject, lower, default);
    dispatch(body, above, subject, upper, default);
}
