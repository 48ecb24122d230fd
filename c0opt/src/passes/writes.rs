//! Merges the writes of constants that follow one another in a block into one write of a text.

use c0core::{Name, rewrite};

use crate::ssa::{Body, Kind, Value, World};

pub fn run(body: &mut Body, _: &World) -> bool {
    for block in body.blocks.ids() {
        let (mut run, mut text) = (Vec::new(), String::new());
        let mut merged = Vec::new();
        for position in 0..=body[block].insts.len() {
            let inst = body[block].insts.get(position).copied();
            if let Some(inst) = inst.filter(|&inst| append_output(body, inst, &mut text)) {
                run.push(inst);
            } else if inst.is_none_or(|inst| body[inst].kind.is_io() || body[inst].kind.is_call()) {
                if let [first, rest @ ..] = &run[..]
                    && !rest.is_empty()
                {
                    body.rewrite(*first, Kind::WriteText(Name::new(&text)), &[]);
                    rewrite!("text");
                    merged.extend_from_slice(rest);
                }
                run.clear();
                text.clear();
            }
        }
        let mut merged = merged.into_iter().peekable();
        body.retain_insts(block, |_, inst| merged.next_if_eq(&inst).is_none());
    }
    // Only constants have lost uses.
    false
}

/// Adds what an instruction writes to `text`, if that is constant. A text ends at a byte of 0.
fn append_output(body: &Body, inst: Value, text: &mut String) -> bool {
    let number = body[inst].args.first().and_then(|&arg| body.as_int(arg));
    match (body[inst].kind, number) {
        (Kind::WriteText(more), _) if !more.contains('\0') => text.push_str(&more),
        (Kind::Write, Some(number)) => text.push_str(&number.to_string()),
        (Kind::WriteChar, Some(number)) if number as u8 != 0 => text.push(char::from(number as u8)),
        _ => return false,
    }
    true
}
