//! `asm!`, which is dynasm's x86-64 assembly with a few names of our own.
//!
//! | Name | Meaning |
//! |---|---|
//! | `Rd(host)`, `Rq(host)` | From dynasm: 32 or 64 bits of the host register in a variable |
//! | `mips(register)` | A MIPS register, whether it is pinned to a host register or at its home |
//! | `->interpreter` | The exit that hands the present instruction to the interpreter |
//! | `file`, `jumps`, `fuel` | Host registers for the register file and for the meter's fields |
//!
//! `rax`, `rcx`, `rdx` and `xmm0` are scratch.

/// Appends instructions, with `;` before each, to an `Emitter`.
macro_rules! asm {
    ($e:ident; $($code:tt)*) => { asm!($e [] $($code)*) };
    // The brackets collect the tokens of one instruction.
    ($e:ident [$($line:tt)*] $(; $($rest:tt)*)?) => {{
        instruction!($e; $($line)*);
        $(asm!($e; $($rest)*);)?
    }};
    ($e:ident [$($line:tt)*] $next:tt $($rest:tt)*) => { asm!($e [$($line)* $next] $($rest)*) };
}

macro_rules! instruction {
    ($e:ident; $op:ident mips($register:expr), $($source:tt)*) => {
        match $e.host($register) {
            Some(host) => instruction!($e; $op Rd(host), $($source)*),
            None => instruction!($e; $op DWORD [file + home($register)], $($source)*),
        }
    };
    ($e:ident; $op:ident $dest:ident $(($choice:expr))?, mips($register:expr)) => {
        match $e.host($register) {
            Some(host) => instruction!($e; $op $dest $(($choice))?, Rd(host)),
            None => instruction!($e; $op $dest $(($choice))?, DWORD [file + home($register)]),
        }
    };
    ($e:ident; $jump:ident ->interpreter) => {{
        let exit = $e.exit();
        instruction!($e; $jump =>exit)
    }};
    ($e:ident; $($line:tt)*) => {
        dynasmrt::dynasm!($e.x86; .alias file, rbx; .alias jumps, rbp; .alias fuel, r15; $($line)*)
    };
}
