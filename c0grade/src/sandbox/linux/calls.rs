//! The system calls that a command may not make: those that reach outside and that Landlock does
//! not see. Landlock itself stops signals, and all that needs the right to trace a process.

use std::collections::BTreeMap;

use libc::c_long;
use seccompiler::SeccompCmpArgLen::{Dword, Qword};
use seccompiler::SeccompCmpOp::{MaskedEq, Ne};
use seccompiler::{
    BackendError, BpfProgram, SeccompAction, SeccompCondition, SeccompFilter, SeccompRule,
    sock_filter,
};

/// Programs such as `cp` take this error as a reason to go on without the feature.
const REFUSAL: u32 = libc::EOPNOTSUPP as u32;

/// A ring could make any of the other calls unseen.
const SOCKETS: &[c_long] =
    &[libc::SYS_socket, libc::SYS_connect, libc::SYS_bind, libc::SYS_io_uring_setup];

/// Places that all of a user's processes share, and where one case could leave a note for the next.
/// Forbidding only the calls that look them up would not do, since their numbers can be guessed.
const SHARED_PLACES: &[c_long] = &[
    libc::SYS_shmget,
    libc::SYS_shmat,
    libc::SYS_shmctl,
    libc::SYS_msgget,
    libc::SYS_msgsnd,
    libc::SYS_msgrcv,
    libc::SYS_msgctl,
    libc::SYS_semget,
    libc::SYS_semop,
    libc::SYS_semtimedop,
    libc::SYS_semctl,
    libc::SYS_mq_open,
    libc::SYS_mq_unlink,
    libc::SYS_add_key,
    libc::SYS_request_key,
    libc::SYS_keyctl,
    libc::SYS_setxattr,
    libc::SYS_lsetxattr,
    libc::SYS_fsetxattr,
];

/// These change the process that their first argument names, where 0 is the caller.
const SCHEDULING: &[c_long] = &[
    libc::SYS_sched_setaffinity,
    libc::SYS_sched_setattr,
    libc::SYS_sched_setparam,
    libc::SYS_sched_setscheduler,
];

/// These take a kind of target and then its number. Each is given with its kind for one process.
const PRIORITIES: [(c_long, u64); 2] = [(libc::SYS_setpriority, 0), (libc::SYS_ioprio_set, 1)];

/// Binds this thread and all that it starts.
pub fn forbid() -> seccompiler::Result<()> {
    let filter = SeccompFilter::new(
        refusals()?.into_iter().map(|(call, rules)| (call as _, rules)).collect(),
        SeccompAction::Allow,
        SeccompAction::Errno(REFUSAL),
        std::env::consts::ARCH.try_into()?,
    )?;
    seccompiler::apply_filter(&[refusal_of_x32(), BpfProgram::try_from(filter)?].concat())
}

/// A call is refused if all the conditions of one of its rules hold, or if it has no rules.
fn refusals() -> Result<BTreeMap<c_long, Vec<SeccompRule>>, BackendError> {
    let is_not = |argument, value| SeccompCondition::new(argument, Dword, Ne, value);
    let when = |condition| SeccompRule::new(vec![condition]);
    let mut calls: BTreeMap<_, _> =
        SOCKETS.iter().chain(SHARED_PLACES).map(|&call| (call, Vec::new())).collect();
    for &call in SCHEDULING {
        calls.insert(call, vec![when(is_not(0, 0)?)?]);
    }
    for (call, one_process) in PRIORITIES {
        calls.insert(call, vec![when(is_not(0, one_process)?)?, when(is_not(1, 0)?)?]);
    }
    let gives_new_limit = SeccompCondition::new(2, Qword, Ne, 0)?;
    calls
        .insert(libc::SYS_prlimit64, vec![SeccompRule::new(vec![is_not(0, 0)?, gives_new_limit])?]);

    // Node and Rust talk to their children through connected pairs, which reach only each other.
    // A pair for datagrams can send to any address, and so can a raw one.
    const TYPE_BITS: u64 = 0xf;
    let mut pairs = vec![when(is_not(0, libc::AF_UNIX as u64)?)?];
    for kind in [libc::SOCK_DGRAM, libc::SOCK_RAW] {
        pairs.push(when(SeccompCondition::new(1, Dword, MaskedEq(TYPE_BITS), kind as u64)?)?);
    }
    calls.insert(libc::SYS_socketpair, pairs);
    Ok(calls)
}

/// An x86-64 kernel may offer every call again under a second number, which has one more bit set.
fn refusal_of_x32() -> BpfProgram {
    use libc::{BPF_ABS, BPF_JGE, BPF_JMP, BPF_LD, BPF_RET, BPF_W, SECCOMP_RET_ERRNO};
    const X32_BIT: u32 = 1 << 30;
    const OFFSET_OF_NUMBER: u32 = 0;
    let step =
        |code: u32, k, skip_if_not| sock_filter { code: code as u16, jt: 0, jf: skip_if_not, k };
    vec![
        step(BPF_LD | BPF_W | BPF_ABS, OFFSET_OF_NUMBER, 0),
        step(BPF_JMP | BPF_JGE, X32_BIT, 1),
        step(BPF_RET, SECCOMP_RET_ERRNO | REFUSAL, 0),
    ]
}
