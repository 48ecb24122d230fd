//! Tells the ways in which a command can come to grief apart.

use crate::results::Verdict;
use crate::sandbox::{Ending, Limits, MAX_PROCESSES, Run};

/// Python, Java, Node and the sanitisers all exit with status 1 on an uncaught error, just as a
/// stage does to reject a program. What they print gives them away.
const CRASH_SIGNS: [&str; 8] = [
    "Traceback (most recent call last):",
    "  File \"",
    "Exception in thread \"",
    "Error: Could not find or load main class",
    "Node.js v",
    "Unhandled exception.",
    "SUMMARY: AddressSanitizer",
    "\tfrom ",
];

/// What runtimes print when an allocation is refused outright, before any limit is reached.
const MEMORY_SIGNS: [&str; 4] =
    ["MemoryError", "std::bad_alloc", "memory allocation of ", "out of memory"];

/// What programs say when the kernel has refused them a file or a socket, in lower case.
const REFUSAL_SIGNS: [&str; 7] = [
    "permission denied",
    "permissionerror",
    "accessdenied",
    "eacces",
    "operation not supported",
    "operation not permitted",
    "权限不够",
];
const REFUSAL: &str = "the sandbox seems to have refused something: a program may write only in its own folder and in $TMPDIR, \
    has no network, and cannot read the tests or other submissions; the reference tools may be closed to it too\n";

/// The shell reports a child's death by a signal as this plus the signal's number.
const SIGNAL_BASE: i32 = 128;

/// So many lines of each end of the error output are shown.
const STDERR_LINES: usize = 8;
const STDERR_COLUMNS: usize = 200;

/// The verdict and the message, unless the command has exited of its own will.
pub fn abnormal_ending(run: &Run, limits: Limits) -> Option<(Verdict, String)> {
    let mebibytes = |bytes: u64| (bytes as f64 / f64::from(1 << 20) * 1000.0).round() / 1000.0;
    let message = match run.ending {
        Ending::TimeLimit => return Some((Verdict::TimeLimit, format!("it was still running after {} s", limits.time.as_secs_f64()))),
        Ending::MemoryLimit => return Some((Verdict::MemoryLimit, format!("it took more than {} MiB of memory", mebibytes(limits.memory)))),
        Ending::OutputLimit => return Some((Verdict::OutputLimit, format!("it wrote more than {} MiB", mebibytes(limits.output)))),
        Ending::ProcessLimit => return Some((Verdict::StrayProcess, format!("it had more than {MAX_PROCESSES} processes at once"))),
        Ending::Exited(0) => return None,
        Ending::Signalled(code) if cfg!(windows) => died_of(code.cast_unsigned()),
        Ending::Signalled(signal) => killed_by(signal),
        Ending::Exited(status) if cfg!(windows) && is_unknown_to_cmd(status, &run.stderr) => {
            r"the command was not found: cmd wants `\` in a program's path, and double quotes".to_owned()
        }
        Ending::Exited(126) if cfg!(unix) => "the command cannot be run: is it executable?".to_owned(),
        Ending::Exited(127) if cfg!(unix) => "the command was not found: a program in the current folder needs `./` before its name".to_owned(),
        Ending::Exited(status @ 129..=192) if cfg!(unix) => killed_by(status - SIGNAL_BASE),
        Ending::Exited(_) if run.stderr.lines().any(|line| CRASH_SIGNS.iter().any(|sign| line.starts_with(sign))) => {
            "it died of an uncaught error; to reject a program, print a message and exit with status 1".to_owned()
        }
        Ending::Exited(_) => return None,
    };
    Some(match MEMORY_SIGNS.iter().any(|sign| run.stderr.contains(sign)) {
        true => (Verdict::MemoryLimit, "it asked for more memory than it can have".to_owned()),
        false => (Verdict::Crash, message),
    })
}

fn killed_by(signal: i32) -> String {
    let cause = match signal {
        4 => " (an illegal instruction)",
        6 => " (abort, as by a failed assertion or an uncaught exception)",
        8 => " (an arithmetic fault, such as a division by 0)",
        11 => " (a segmentation fault: a wild pointer, or recursion that is too deep)",
        _ => "",
    };
    format!("it was killed by signal {signal}{cause}")
}

/// Windows' counterpart of a signal is an exception that nothing has handled.
fn died_of(exception: u32) -> String {
    let cause = match exception {
        0xC000_0005 => " (an access violation: a wild pointer)",
        0xC000_001D => " (an illegal instruction)",
        0xC000_0094 => " (a division by 0)",
        0xC000_00FD => " (a stack overflow: recursion that is too deep)",
        0xC000_0135 => " (a DLL that it needs was not found)",
        0xC000_0409 => " (abort, as by a failed assertion or an uncaught exception)",
        _ => "",
    };
    format!("it died of exception {exception:#X}{cause}")
}

/// cmd may exit with status 1 for a command that it cannot find, just as a stage that rejects does.
fn is_unknown_to_cmd(status: i32, stderr: &str) -> bool {
    const NOT_FOUND: i32 = 9009;
    const SIGNS: [&str; 2] = ["is not recognized as an internal or external", "不是内部或外部命令"];
    status == NOT_FOUND || SIGNS.iter().any(|sign| stderr.contains(sign))
}

/// `details`, followed by what the command said on its standard error.
pub fn with_stderr(details: &str, run: &Run) -> String {
    let mut lines: Vec<&str> = run.stderr.trim_end().lines().collect();
    if lines.len() > 2 * STDERR_LINES + 1 {
        lines.splice(STDERR_LINES..lines.len() - STDERR_LINES, ["..."]);
    }
    let quoted: String = lines
        .iter()
        .map(|line| format!("  | {}\n", &line[..line.floor_char_boundary(STDERR_COLUMNS)]))
        .collect();
    let separator = if details.is_empty() || details.ends_with('\n') { "" } else { "\n" };
    let said = run.stderr.to_lowercase();
    let was_refused = run.was_confined && REFUSAL_SIGNS.iter().any(|sign| said.contains(sign));
    let (heading, remark) =
        (if quoted.is_empty() { "" } else { "it said:\n" }, if was_refused { REFUSAL } else { "" });
    format!("{details}{separator}{heading}{quoted}{remark}")
}
