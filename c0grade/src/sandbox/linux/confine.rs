//! What the kernel is asked to forbid.
//!
//! Landlock can only allow, and an interpreter may be installed anywhere. So "all but the secrets"
//! is spelt out: each folder on the way to a secret is opened up entry by entry, and every entry
//! that leads to no secret is allowed whole.

use std::collections::BTreeSet;
use std::io;
use std::path::{Path, PathBuf};

use landlock::{
    ABI, Access as _, AccessFs, AccessNet, BitFlags, CompatLevel, Compatible, Ruleset, RulesetAttr,
    RulesetCreated, RulesetCreatedAttr, Scope, path_beneath_rules,
};
use rustix::thread::{self, CapabilitySet};
use seccompiler::{BpfProgram, SeccompAction, SeccompFilter};

use crate::sandbox::{Access, is_scratch};

/// The newest set of rights that we know. An older kernel enforces as much of it as it can.
const RIGHTS: ABI = ABI::V6;

/// The rest of `/dev` is closed: a disk's device would give away every file.
const DEVICES: [&str; 5] = ["/dev/null", "/dev/zero", "/dev/full", "/dev/random", "/dev/urandom"];

/// Landlock stops TCP only, and does not see the places where one case could leave a note for the next.
const FORBIDDEN_CALLS: [libc::c_long; 11] = [
    libc::SYS_socket,
    libc::SYS_io_uring_setup,
    libc::SYS_shmget,
    libc::SYS_msgget,
    libc::SYS_semget,
    libc::SYS_mq_open,
    libc::SYS_add_key,
    libc::SYS_keyctl,
    libc::SYS_setxattr,
    libc::SYS_lsetxattr,
    libc::SYS_fsetxattr,
];

/// What is not contained on this system.
pub fn gaps(confined: bool) -> Vec<&'static str> {
    if !confined {
        return vec![
            "the sandbox is off: a stage can read the suite's answers, write anywhere and use the network",
        ];
    }
    let strictly = || Ruleset::default().set_compatibility(CompatLevel::HardRequirement);
    let has =
        |abi| strictly().handle_access(AccessFs::from_all(abi)).and_then(Ruleset::create).is_ok();
    let mut gaps = Vec::new();
    if !has(ABI::V1) {
        gaps.push("this system has no Landlock: a stage can read the suite's answers, write anywhere and kill your processes");
    } else if !has(ABI::V3) {
        gaps.push(
            "this kernel's Landlock is old: a stage can empty your files and kill your processes",
        );
    } else if strictly().scope(Scope::Signal).is_err() {
        gaps.push("this kernel's Landlock is old: a stage can kill your processes");
    }
    // A filter binds only the thread that applies it.
    if !std::thread::spawn(forbid_calls).join().is_ok_and(|outcome| outcome.is_ok()) {
        gaps.push("this system has no seccomp filters: a stage can use the network");
    }
    gaps
}

/// Gives up, for this thread and all that it starts, what neither a warden nor a stage needs.
pub fn give_up_privileges() -> io::Result<()> {
    thread::set_no_new_privs(true)?;
    // Root keeps only its way past file modes, without which it could not run other users' files.
    let mut sets = thread::capabilities(None)?;
    for set in [&mut sets.effective, &mut sets.permitted, &mut sets.inheritable] {
        *set &= CapabilitySet::DAC_OVERRIDE;
    }
    thread::set_capabilities(None, sets)?;
    // Where this cannot be had, `gaps` has told the user.
    let _ = forbid_calls();
    Ok(())
}

fn forbid_calls() -> seccompiler::Result<()> {
    // Programs such as `cp` take this error as a reason to go on without the feature.
    let refusal = SeccompAction::Errno(libc::EOPNOTSUPP as u32);
    let calls = FORBIDDEN_CALLS.iter().map(|&call| (call as _, Vec::new())).collect();
    let filter = SeccompFilter::new(
        calls,
        SeccompAction::Allow,
        refusal,
        std::env::consts::ARCH.try_into()?,
    )?;
    seccompiler::apply_filter(&BpfProgram::try_from(filter)?)
}

/// The rules for a command that may write under `scratch`.
pub fn rules(access: &Access, scratch: &Path) -> io::Result<RulesetCreated> {
    let read: BitFlags<AccessFs> = AccessFs::ReadFile | AccessFs::Execute;
    let write = AccessFs::from_all(RIGHTS) & !(AccessFs::MakeChar | AccessFs::MakeBlock);
    let writable = [Some(scratch), access.in_home.then_some(&*access.home)];
    let build = || {
        Ruleset::default()
            .handle_access(AccessFs::from_all(RIGHTS))?
            .handle_access(AccessNet::from_all(RIGHTS))?
            .scope(Scope::from_all(RIGHTS))?
            .create()?
            // Listing cannot be allowed for a folder without those below it, and Python needs it.
            .add_rules(path_beneath_rules(["/"], AccessFs::ReadDir))?
            .add_rules(path_beneath_rules(readable(access, scratch), read))?
            .add_rules(path_beneath_rules(DEVICES, AccessFs::from_file(RIGHTS)))?
            .add_rules(path_beneath_rules(writable.into_iter().flatten(), write))
    };
    build().map_err(io::Error::other)
}

/// Files and folders that together hold everything but the secrets.
fn readable(access: &Access, scratch: &Path) -> Vec<PathBuf> {
    let secrets: BTreeSet<&Path> =
        access.secrets.iter().map(PathBuf::as_path).chain([scratch, Path::new("/dev")]).collect();
    let on_the_way: BTreeSet<&Path> =
        secrets.iter().flat_map(|secret| secret.ancestors().skip(1)).collect();
    let mut allowed = Vec::new();
    let mut unvisited = BTreeSet::from([PathBuf::from("/"), access.home.clone()]);
    while let Some(path) = unvisited.pop_first() {
        if !on_the_way.contains(&*path) {
            allowed.push(path);
            continue;
        }
        for entry in std::fs::read_dir(&path).into_iter().flatten().flatten() {
            // A rule for a link would apply to its target, which has its own rule if it deserves one.
            let is_link = entry.file_type().is_ok_and(|kind| kind.is_symlink());
            if !is_link && !is_scratch(&entry.file_name()) && !secrets.contains(&*entry.path()) {
                unvisited.insert(entry.path());
            }
        }
    }
    allowed
}
