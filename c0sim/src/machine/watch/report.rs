//! What a watched run has found, in words.

use c0core::{Diagnostic, Source};

use super::calls::Call;
use crate::fault::{on_line, statement_span};
use crate::instruction::Op;
use crate::origin::Origins;
use crate::register::{self, RA, Register};
use crate::{Outcome, Program, codes};

/// Why a value cannot be trusted. Each number is that of an instruction.
#[derive(Clone, Copy)]
pub enum Flaw {
    UnsetRegister(Register),
    UnsetSlot {
        load: usize,
    },
    /// A call has stored into its caller's frame.
    Overwritten {
        store: usize,
        load: usize,
    },
    Changed {
        register: Register,
        writer: usize,
        site: usize,
        entry: usize,
    },
}

pub enum Harm {
    Flawed {
        flaw: Flaw,
        first_use: usize,
    },
    /// `writer` gave `$ra` its value, `slot` saved the right one, and `stack_writer` left `$sp` wrong.
    WrongReturn {
        writer: usize,
        address: u32,
        slot: Option<usize>,
        stack_writer: Option<usize>,
    },
    StackMoved {
        writer: usize,
        by: i32,
    },
    Outside {
        item: usize,
        address: u32,
    },
}

pub struct Finding {
    pub harm: Harm,
    /// The instruction that was refused.
    pub pc: usize,
}

/// A run that was watched.
#[non_exhaustive]
pub struct Watched {
    /// If something was found, it ends with a fault that says no more.
    pub outcome: Outcome,
    finding: Option<Finding>,
    /// The calls in progress at the end, innermost first: where each started, and the line that made it.
    calls: Vec<(usize, u32)>,
}

impl Watched {
    pub(super) fn new(
        program: &Program,
        outcome: Outcome,
        finding: Option<Finding>,
        calls: &[Call],
    ) -> Self {
        let calls = calls[1..]
            .iter()
            .rev()
            .map(|call| (call.entry, program.written[call.site].line))
            .collect();
        Watched { outcome, finding, calls }
    }

    /// The calls in progress at the end, as lines of help.
    pub fn call_stack(&self, program: &Program, assembly: &Source) -> Vec<String> {
        let origins = Origins::read(assembly);
        c0core::diagnostic::call_stack(&self.calls, |&(entry, line)| {
            let source = origins.of(line).line.map(|it| format!(" (source line {})", it.number));
            format!(
                "in `{}`, called from line {line}{}",
                program.name_at(entry),
                source.unwrap_or_default()
            )
        })
    }

    /// What was found, to be shown against `assembly`.
    pub fn finding(&self, program: &Program, assembly: &Source) -> Option<Diagnostic> {
        let Finding { harm, pc } = self.finding.as_ref()?;
        let line = |pc: usize| program.written[pc].line;
        let span = |pc: usize| statement_span(assembly, line(pc));
        let error = |code, pc, message: String| on_line(code, assembly, line(pc), message);
        let also = |error: Diagnostic, pc: usize, text: &str| {
            if span(pc) == error.span() { error } else { error.related(span(pc), text) }
        };
        let loaded = |load: usize| register::name(program.code[load].dest);
        let mut found = match *harm {
            Harm::Flawed { flaw, first_use } => {
                let found = match flaw {
                    Flaw::UnsetRegister(RA) if program.code[*pc].op == Op::JumpRegister => {
                        error(codes::NEVER_SET, first_use, "`$ra` was never set".to_owned())
                            .help("nothing calls `main`: end it with `li $v0, 10` and `syscall`")
                    }
                    Flaw::UnsetRegister(it) => error(
                        codes::NEVER_SET,
                        first_use,
                        format!("`{}` is used, but was never set", register::name(it)),
                    ),
                    Flaw::UnsetSlot { load } => error(
                        codes::NEVER_SET,
                        load,
                        format!(
                            "`{}` is loaded from a stack slot that was never set",
                            loaded(load)
                        ),
                    ),
                    Flaw::Overwritten { store, load } => {
                        let message = format!(
                            "`{}` is loaded from a stack slot that a call has overwritten",
                            loaded(load)
                        );
                        let found = error(codes::OUTSIDE_ITEM, load, message)
                            .help("is each frame as large as what it holds?");
                        also(
                            found,
                            store,
                            "this store is outside its own frame, or the slot is outside the caller's",
                        )
                    }
                    Flaw::Changed { register, writer, site, entry } => {
                        let (name, callee) = (register::name(register), program.name_at(entry));
                        let found = error(
                            codes::CHANGED_BY_CALL,
                            first_use,
                            format!("`{name}` is used after `{callee}` has changed it"),
                        );
                        also(
                            also(found, writer, "changed here, and not restored"),
                            site,
                            "during this call",
                        )
                    }
                };
                also(found, *pc, "the value first matters here")
            }
            Harm::WrongReturn { writer, address, slot, stack_writer } => {
                let message =
                    format!("this does not return to the caller: `$ra` holds {address:#010x}");
                let how = match program.code[writer].op {
                    Op::Jump | Op::JumpRegister => {
                        "this call has overwritten `$ra`, which was not restored"
                    }
                    Op::Lw => "`$ra` was loaded here, from a slot that does not hold it",
                    _ => "`$ra` got that value here",
                };
                let others = [
                    (slot, "it was saved here"),
                    (stack_writer, "and this has left `$sp` at another place"),
                ];
                let found = also(error(codes::WRONG_RETURN, *pc, message), writer, how);
                others.into_iter().fold(found, |found, (pc, text)| {
                    pc.into_iter().fold(found, |found, pc| also(found, pc, text))
                })
            }
            Harm::StackMoved { writer, by } => {
                let message = format!(
                    "`$sp` is {} bytes {} than at the call",
                    by.unsigned_abs(),
                    if by < 0 { "lower" } else { "higher" }
                );
                also(
                    error(codes::STACK_NOT_RESTORED, *pc, message),
                    writer,
                    "`$sp` was last set here",
                )
            }
            Harm::Outside { item, address } => {
                let (name, bytes) = (&program.items[item].name, &program.items[item].bytes);
                let message = format!(
                    "this stores at byte {} of `{name}`, which has {}",
                    address.wrapping_sub(bytes.start) as i32,
                    bytes.len()
                );
                let hit = program.items.iter().find(|other| other.bytes.contains(&address));
                let base = register::name(program.code[*pc].left);
                error(codes::OUTSIDE_ITEM, *pc, message).label(match hit {
                    Some(other) => format!("`{base}` leads into `{}`", other.name),
                    None => format!("`{base}` leads outside the data"),
                })
            }
        };
        found.help.extend(self.call_stack(program, assembly));
        Some(found)
    }
}
