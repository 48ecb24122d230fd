//! `/dev/shm`, where Python's locks and other named semaphores live.
//!
//! All of a machine's processes share it, so a warden gets one of its own where it can.

use std::ffi::CStr;
use std::os::unix::process::CommandExt;
use std::process::Command;
use std::{fs, io, ptr};

pub const FOLDER: &str = "/dev/shm";

/// Whether another folder in its place would hide nothing that a run may need.
pub fn may_be_covered() -> bool {
    let is_needed = [std::env::current_dir().unwrap_or_default(), std::env::temp_dir()]
        .iter()
        .any(|it| it.starts_with(FOLDER));
    !is_needed
        && fs::read_dir(FOLDER).is_ok_and(|found| found.flatten().all(|it| !it.path().is_dir()))
}

/// Whether opening the common one gives nothing away, as in most containers.
pub fn is_empty() -> bool {
    fs::read_dir(FOLDER).is_ok_and(|mut found| found.next().is_none())
}

/// Only for a warden's own.
pub fn clear() {
    for entry in fs::read_dir(FOLDER).into_iter().flatten().flatten() {
        let _ = fs::remove_file(entry.path()).or_else(|_| fs::remove_dir_all(entry.path()));
    }
}

/// Gives the command its own. It then fails to start if the system allows no namespaces.
pub fn cover(command: &mut Command) {
    let (user, group) = (rustix::process::geteuid().as_raw(), rustix::process::getegid().as_raw());
    let maps = [format!("{user} {user} 1"), format!("{group} {group} 1")];
    let checked = |result| if result < 0 { Err(io::Error::last_os_error()) } else { Ok(result) };
    // SAFETY: the pointers are to live strings, and the descriptor is closed by the `exec`.
    let write = move |path: &CStr, text: &str| unsafe {
        let file = checked(libc::open(path.as_ptr(), libc::O_WRONLY | libc::O_CLOEXEC))?;
        checked(libc::write(file, text.as_ptr().cast(), text.len()) as i32)
    };
    // SAFETY: the pointers are to literals, or null where the call allows that.
    let enter = move || unsafe {
        checked(libc::unshare(
            libc::CLONE_NEWNS | if user == 0 { 0 } else { libc::CLONE_NEWUSER },
        ))?;
        if user != 0 {
            write(c"/proc/self/setgroups", "deny")?;
            write(c"/proc/self/uid_map", &maps[0])?;
            write(c"/proc/self/gid_map", &maps[1])?;
        }
        // Without this, the new mount would show up outside too.
        checked(libc::mount(
            ptr::null(),
            c"/".as_ptr(),
            ptr::null(),
            libc::MS_REC | libc::MS_SLAVE,
            ptr::null(),
        ))?;
        let (kind, options) = (c"tmpfs".as_ptr(), c"size=64m".as_ptr().cast());
        checked(libc::mount(
            kind,
            c"/dev/shm".as_ptr(),
            kind,
            libc::MS_NOSUID | libc::MS_NODEV,
            options,
        ))
        .map(drop)
    };
    // SAFETY: the closure only makes system calls.
    unsafe { command.pre_exec(enter) };
}
