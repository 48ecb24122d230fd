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

use super::{calls, shared_memory};
use crate::sandbox::{Access, Run, is_scratch};

/// The newest set of rights that we know. An older kernel enforces as much of it as it can.
const RIGHTS: ABI = ABI::V6;

/// The rest of `/dev` is closed: a disk's device would give away every file.
const DEVICES: [&str; 5] = ["/dev/null", "/dev/zero", "/dev/full", "/dev/random", "/dev/urandom"];

/// Root keeps only its way past file modes, without which it could not run other users' files.
pub const FOR_A_STAGE: CapabilitySet = CapabilitySet::DAC_OVERRIDE;
/// A warden may also start a command as another user, and must clean up after it.
const FOR_A_WARDEN: CapabilitySet = FOR_A_STAGE
    .union(CapabilitySet::SETUID)
    .union(CapabilitySet::SETGID)
    .union(CapabilitySet::CHOWN)
    .union(CapabilitySet::FOWNER)
    .union(CapabilitySet::KILL);

/// What programs say of `EXDEV`.
const REFUSED_MOVE_SIGNS: [&str; 3] = ["cross-device link", "EXDEV", "os error 18)"];

/// What the kernel cannot be asked to forbid on this system.
pub fn gaps() -> Vec<&'static str> {
    let mut gaps = Vec::new();
    if !has_landlock(ABI::V1) {
        gaps.push("this system has no Landlock: a stage can read the suite's answers, write anywhere, and kill or trace your processes");
    } else if !has_landlock(ABI::V3) {
        gaps.push(
            "this kernel's Landlock is old: a stage can empty your files and kill your processes",
        );
    } else if strictly().scope(Scope::Signal).is_err() {
        gaps.push("this kernel's Landlock is old: a stage can kill your processes");
    }
    if forbids_every_move() {
        gaps.push("this kernel's Landlock lets no stage rename a file into another folder; a build that fails for that is run again without Landlock, and can then read the suite's answers and write anywhere");
    }
    // A filter binds only the thread that applies it.
    if !std::thread::spawn(calls::forbid).join().is_ok_and(|outcome| outcome.is_ok()) {
        gaps.push("this system has no seccomp filters: a stage can use the network, and change the limits and priorities of your processes");
    }
    gaps
}

/// Whether a command seems to have failed only because Landlock is too old to let it move a file.
pub fn was_refused_a_move(run: &Run) -> bool {
    forbids_every_move() && REFUSED_MOVE_SIGNS.iter().any(|sign| run.stderr.contains(sign))
}

/// The first Landlock has no right to move a file between folders, so no rule can allow that.
fn forbids_every_move() -> bool {
    has_landlock(ABI::V1) && !has_landlock(ABI::V2)
}

fn has_landlock(abi: ABI) -> bool {
    strictly().handle_access(AccessFs::from_all(abi)).and_then(Ruleset::create).is_ok()
}

fn strictly() -> Ruleset {
    Ruleset::default().set_compatibility(CompatLevel::HardRequirement)
}

/// Gives up, for this thread and all that it starts, what neither a warden nor a stage needs.
pub fn give_up_privileges() -> io::Result<()> {
    thread::set_no_new_privs(true)?;
    keep_capabilities(FOR_A_WARDEN)?;
    // Where this cannot be had, `gaps` has told the user.
    let _ = calls::forbid();
    // Whoever started the grader may have left it a socket or a file, which no rule would close.
    // SAFETY: this closes nothing here; it only keeps descriptors from the programs that we start.
    unsafe { libc::syscall(libc::SYS_close_range, 3, u32::MAX, libc::CLOSE_RANGE_CLOEXEC) };
    Ok(())
}

pub fn keep_capabilities(kept: CapabilitySet) -> io::Result<()> {
    let mut sets = thread::capabilities(None)?;
    for set in [&mut sets.effective, &mut sets.permitted, &mut sets.inheritable] {
        *set &= kept;
    }
    Ok(thread::set_capabilities(None, sets)?)
}

/// For a process with one thread. It loses every capability by this.
pub fn become_user(user: u32) -> io::Result<()> {
    thread::set_thread_groups(&[])?;
    thread::set_thread_gid(thread::Gid::from_raw(user))?;
    Ok(thread::set_thread_uid(thread::Uid::from_raw(user))?)
}

/// The rules for a command that may write under `scratch`.
pub fn rules(access: &Access, scratch: &Path, may_use_shm: bool) -> io::Result<RulesetCreated> {
    let read: BitFlags<AccessFs> = AccessFs::ReadFile | AccessFs::Execute;
    let write = AccessFs::from_all(RIGHTS) & !(AccessFs::MakeChar | AccessFs::MakeBlock);
    let shm = may_use_shm.then_some(Path::new(shared_memory::FOLDER));
    let writable = [Some(scratch), access.in_home.then_some(&*access.home), shm];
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
