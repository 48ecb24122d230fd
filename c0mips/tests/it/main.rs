//! Quadruples in text are translated at both levels and run on c0sim, and on SPIM where it differs.

mod cost;
mod limits;
mod operations;
mod random;
mod text;

use std::io::{Seek, Write};
use std::process::Command;

use c0artifacts::quads::Program;
use c0core::Source;

const LEVELS: [u8; 2] = [0, 2];

#[track_caller]
fn parse(text: &str, level: u8) -> Program {
    Program {
        level,
        ..c0artifacts::quads::from_text(text).unwrap_or_else(|why| panic!("{why}\n{text}"))
    }
}

#[track_caller]
fn assembly(text: &str, level: u8) -> String {
    c0mips::generate(&parse(text, level), &Source::default())
}

struct Ran {
    output: Vec<u8>,
    status: u8,
    cycles: f64,
}

#[track_caller]
fn simulate(assembly: &str, input: &str) -> Ran {
    let program = c0sim::assemble(&Source::new("test.s", assembly)).unwrap();
    assert_eq!(program.warnings(), []);
    let mut output = Vec::new();
    let limits = c0sim::Limits { steps: 100_000_000, ..Default::default() };
    let outcome = c0sim::run(&program, &mut input.as_bytes(), &mut output, limits);
    let c0sim::Ending::Exit(status) = outcome.ending else { panic!("{:?}", outcome.ending) };
    Ran { output, status, cycles: outcome.counts.cycles() }
}

/// The output and the status on SPIM, if it is installed. In CI it must be.
fn on_spim(assembly: &str, input: &str) -> Option<(Vec<u8>, u8)> {
    let (file, mut stdin) =
        (tempfile::NamedTempFile::new().unwrap(), tempfile::tempfile().unwrap());
    std::fs::write(file.path(), assembly).unwrap();
    stdin.write_all(input.as_bytes()).and_then(|()| stdin.rewind()).unwrap();
    let sizes = "-stext 4000000 -sdata 8000000 -ldata 16000000 -lstack 16000000 -file".split(' ');
    let Ok(ran) = Command::new("spim").args(sizes).arg(file.path()).stdin(stdin).output() else {
        assert!(std::env::var_os("CI").is_none(), "spim is not installed");
        eprintln!("skipped: spim is not installed");
        return None;
    };
    let after_banner = ran.stdout.splitn(6, |&byte| byte == b'\n').last().unwrap();
    Some((after_banner.to_vec(), ran.status.code().unwrap() as u8))
}

/// Checks both levels against the interpreter, and gives the output.
#[track_caller]
fn agrees(text: &str, input: &str, with_spim: bool) -> String {
    let mut wanted = Vec::new();
    let outcome = c0artifacts::quads::interpret::run(
        &parse(text, 0),
        &mut input.as_bytes(),
        &mut wanted,
        Default::default(),
    );
    let status = outcome.ending.unwrap_or_else(|fault| panic!("{fault:?}\n{text}"));
    let latin1 = |bytes: &[u8]| bytes.iter().map(|&byte| char::from(byte)).collect::<String>();
    c0mips::check_allocation(&parse(text, 2)).unwrap_or_else(|why| panic!("{why}\n{text}"));
    for level in LEVELS {
        let assembly = assembly(text, level);
        let ran = simulate(&assembly, input);
        let spim = with_spim.then(|| on_spim(&assembly, input)).flatten();
        for (name, (output, ended)) in
            [("c0sim", (ran.output, ran.status))].into_iter().chain(Some("spim").zip(spim))
        {
            assert_eq!(
                (latin1(&output), ended),
                (latin1(&wanted), status),
                "{name}, level {level}:\n{text:.20000}"
            );
        }
    }
    latin1(&wanted)
}

#[track_caller]
fn agrees_everywhere(text: &str, input: &str) -> String {
    agrees(text, input, true)
}

/// The lines that `line` makes of each item, joined.
fn lines<T>(items: impl IntoIterator<Item = T>, line: impl FnMut(T) -> String) -> String {
    items.into_iter().map(line).map(|line| line + "\n").collect()
}
