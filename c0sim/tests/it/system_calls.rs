use std::cell::RefCell;
use std::io::{self, BufReader, Read, Write};

use c0sim::{Ending, Limits};

use crate::{assemble, output, run, value};

#[test]
fn integers_print_in_every_base() {
    let print = |call| output(&format!("li $a0 -191; li $v0 {call}; syscall"), "");
    let expected = ["-191", "A", "0xffffff41", "11111111111111111111111101000001", "4294967105"];
    assert_eq!([1, 11, 34, 35, 36].map(print), expected);
}

#[test]
fn values_are_read_from_one_line_or_several() {
    let echo = "li $v0 5; syscall; move $a0 $v0; li $v0 1; syscall
        li $v0 12; syscall; move $a0 $v0; li $v0 11; syscall
        li $v0 6; syscall; mov.s $f12 $f0; li $v0 2; syscall";
    assert_eq!(output(echo, "-7\nx\n1e10\n"), "-7x1.0E10");
    assert_eq!(output(echo, " -7 x 1e10"), "-7x1.0E10");
}

#[test]
fn a_string_is_cut_to_its_buffer() {
    let echo = "move $a0 $gp; li $a1 4; li $v0 8; syscall; li $v0 4; syscall; ".repeat(4);
    assert_eq!(output(&echo, "ab\nlonger\n\n"), "ab\nlon\n");
}

#[test]
fn only_the_standard_streams_are_files() {
    let copy =
        "move $a1 $gp; li $a2 9; li $v0 14; syscall; move $a2 $v0; li $a0 1; li $v0 15; syscall";
    assert_eq!(output(copy, "one\ntwo\n"), "one\n");
    let open = ".data; name: .asciiz \"Cargo.toml\"; .text; la $a0 name; li $v0 13; syscall";
    assert_eq!(value(&format!("{open}; move $a0 $v0")), -1);
}

#[test]
fn the_heap_grows_and_keeps_its_content() {
    let allocate = |size| format!("li $a0 {size}; li $v0 9; syscall");
    assert_eq!(value(&format!("{}; {}; move $a0 $v0", allocate(1), allocate(0))), 0x1004_0004);
    let (small, large) = (allocate(4), allocate(50_000_000));
    let text =
        format!("{small}; move $s0 $v0; sw $a0 ($s0); {large}; sw $a0 49999996($v0); lw $a0 ($s0)");
    assert_eq!(value(&text), 4);
}

#[test]
fn a_seed_gives_javas_numbers() {
    assert_eq!(value("li $a1 42; li $v0 40; syscall; li $v0 41; syscall"), -1170105035);
}

#[test]
fn the_status_is_the_programs() {
    let ran = run("li $a0 7; li $v0 17; syscall; li $v0 1; syscall", "");
    assert!(matches!(ran.outcome.ending, Ending::Exit(7)));
    assert_eq!((ran.output.as_str(), ran.outcome.counts.instructions()), ("", 3));
}

/// Answers with whatever has been written to it.
struct Echo<'a>(&'a RefCell<Vec<u8>>);

impl Write for Echo<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Read for Echo<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.take().as_slice().read(buffer)
    }
}

#[test]
fn a_prompt_is_shown_before_the_read() {
    let program = assemble(
        "li $a0 8\nli $v0 1\nsyscall\nli $v0 5\nsyscall\nadd $a0 $v0 1\nli $v0 1\nsyscall",
    );
    let shown = RefCell::default();
    c0sim::run(&program, &mut BufReader::new(Echo(&shown)), &mut Echo(&shown), Limits::default());
    assert_eq!(shown.take(), b"9");
}

#[test]
fn a_full_writer_ends_the_run() {
    let program = assemble("li $v0 1\nagain: syscall\nj again");
    let outcome = c0sim::run(&program, &mut io::empty(), &mut &mut [0; 4][..], Limits::default());
    assert!(matches!(outcome.ending, Ending::OutputFailed(_)));
}
