//! A command's processes on Windows, held in a job object: they are measured and killed together.

use std::io;
use std::os::windows::io::{AsRawHandle, FromRawHandle, OwnedHandle};
use std::os::windows::process::CommandExt;
use std::process::{Child, Command};
use std::ptr::{null, null_mut};
use std::time::{Duration, Instant};

use windows_sys::Win32::Foundation::{ERROR_MORE_DATA, HANDLE, NTSTATUS};
use windows_sys::Win32::System::JobObjects::{
    AssignProcessToJobObject, CreateJobObjectW, JOB_OBJECT_LIMIT_ACTIVE_PROCESS,
    JOB_OBJECT_LIMIT_DIE_ON_UNHANDLED_EXCEPTION, JOB_OBJECT_LIMIT_JOB_MEMORY,
    JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE, JOBOBJECT_EXTENDED_LIMIT_INFORMATION,
    JobObjectBasicProcessIdList, JobObjectExtendedLimitInformation, QueryInformationJobObject,
    SetInformationJobObject, TerminateJobObject,
};
use windows_sys::Win32::System::ProcessStatus::{K32GetProcessMemoryInfo, PROCESS_MEMORY_COUNTERS};
use windows_sys::Win32::System::Threading::{
    CREATE_NEW_PROCESS_GROUP, CREATE_SUSPENDED, OpenProcess, PROCESS_QUERY_LIMITED_INFORMATION,
    PROCESS_SYNCHRONIZE, WaitForSingleObject,
};
use windows_sys::core::BOOL;

use super::{Ending, Limits, MAX_PROCESSES};

/// The limit is on resident memory, as on Linux, and is checked from outside. The job's own limit
/// is on committed memory, of which runtimes take far more than they touch, so it is only a backstop.
const COMMIT_SLACK: u64 = 2 << 30;
/// The backstop for [`MAX_PROCESSES`].
const MOST_MEMBERS: usize = 2 * MAX_PROCESSES;
/// How long killed processes may take to let go of their files.
const DYING_TIME: Duration = Duration::from_secs(5);
/// The statuses of processes that the system has ended.
const EXCEPTIONS: std::ops::Range<u32> = 0xC000_0000..0xC100_0000;

// `ResumeThread` needs a handle that `Child` does not lend.
#[link(name = "ntdll", kind = "raw-dylib")]
unsafe extern "system" {
    fn NtResumeProcess(process: HANDLE) -> NTSTATUS;
}

pub(super) struct Family {
    /// Closing it kills the members, so none outlives the grader.
    job: OwnedHandle,
    head: Child,
    memory_limit: u64,
    peak_memory: u64,
}

/// `JOBOBJECT_BASIC_PROCESS_ID_LIST`, with room for the list.
#[repr(C)]
struct MemberList {
    assigned: u32,
    listed: u32,
    ids: [usize; MOST_MEMBERS],
}

impl Family {
    pub fn start(mut command: Command, limits: Limits) -> io::Result<Self> {
        let job = new_job(limits)?;
        // It must be in the job before it can have a child. In a group of its own it gets no Ctrl-C,
        // whose effect would be taken for a verdict.
        let mut head =
            command.creation_flags(CREATE_SUSPENDED | CREATE_NEW_PROCESS_GROUP).spawn()?;
        admit(&job, &head).inspect_err(|_| drop(head.kill()))?;
        Ok(Family { job, head, memory_limit: limits.memory, peak_memory: 0 })
    }

    /// How the command has ended, or which limit it has passed.
    pub fn ending(&mut self) -> io::Result<Option<Ending>> {
        let members = self.members()?;
        let usages = members.iter().filter_map(memory_of);
        let (together, most) = usages.fold((0, 0), |(together, most), usage| {
            (together + usage.WorkingSetSize, usage.PeakWorkingSetSize.max(most))
        });
        self.peak_memory = self.peak_memory.max(together.max(most) as u64);
        if members.len() > MAX_PROCESSES {
            return Ok(Some(Ending::ProcessLimit));
        } else if self.peak_memory > self.memory_limit {
            return Ok(Some(Ending::MemoryLimit));
        }
        Ok(self.head.try_wait()?.and_then(|status| status.code()).map(|code| {
            match EXCEPTIONS.contains(&code.cast_unsigned()) {
                true => Ending::Signalled(code),
                false => Ending::Exited(code),
            }
        }))
    }

    /// Kills all that is left, and gives the peak of their memory.
    pub fn finish(mut self) -> io::Result<u64> {
        let members = self.members()?;
        // SAFETY: the handle is open.
        succeeded(unsafe { TerminateJobObject(self.job.as_raw_handle(), 1) })?;
        let deadline = Instant::now() + DYING_TIME;
        for member in members {
            let patience = deadline.saturating_duration_since(Instant::now()).as_millis() as u32;
            // SAFETY: the handle is open.
            unsafe { WaitForSingleObject(member.as_raw_handle(), patience) };
        }
        self.head.wait()?;
        Ok(self.peak_memory)
    }

    fn members(&self) -> io::Result<Vec<OwnedHandle>> {
        let mut list = MemberList { assigned: 0, listed: 0, ids: [0; MOST_MEMBERS] };
        // SAFETY: the handle is open, and `list` has the layout and the size that are stated.
        let outcome = succeeded(unsafe {
            QueryInformationJobObject(
                self.job.as_raw_handle(),
                JobObjectBasicProcessIdList,
                (&raw mut list).cast(),
                size_of_val(&list) as u32,
                null_mut(),
            )
        });
        match outcome {
            Err(error) if error.raw_os_error() != Some(ERROR_MORE_DATA.cast_signed()) => Err(error),
            _ => {
                Ok(list.ids.iter().take(list.listed as usize).filter_map(|&id| open(id)).collect())
            }
        }
    }
}

fn new_job(limits: Limits) -> io::Result<OwnedHandle> {
    // SAFETY: both arguments are optional, and the handle is new.
    let job = unsafe { owned(CreateJobObjectW(null(), null())) }?;
    let mut settings = JOBOBJECT_EXTENDED_LIMIT_INFORMATION::default();
    // Without the second flag, a crash would wait for someone to close a dialog.
    settings.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
        | JOB_OBJECT_LIMIT_DIE_ON_UNHANDLED_EXCEPTION
        | JOB_OBJECT_LIMIT_ACTIVE_PROCESS
        | JOB_OBJECT_LIMIT_JOB_MEMORY;
    settings.BasicLimitInformation.ActiveProcessLimit = MOST_MEMBERS as u32;
    settings.JobMemoryLimit =
        limits.memory.saturating_add(COMMIT_SLACK).try_into().unwrap_or(usize::MAX);
    // SAFETY: the handle is open, and `settings` has the type and the size that are stated.
    succeeded(unsafe {
        SetInformationJobObject(
            job.as_raw_handle(),
            JobObjectExtendedLimitInformation,
            (&raw const settings).cast(),
            size_of_val(&settings) as u32,
        )
    })?;
    Ok(job)
}

/// Puts a suspended process in the job, and lets it run.
fn admit(job: &OwnedHandle, process: &Child) -> io::Result<()> {
    // SAFETY: both handles are open.
    succeeded(unsafe { AssignProcessToJobObject(job.as_raw_handle(), process.as_raw_handle()) })?;
    // SAFETY: the handle is open.
    match unsafe { NtResumeProcess(process.as_raw_handle()) } {
        0.. => Ok(()),
        status => Err(io::Error::other(format!("it cannot be resumed: status {status:#X}"))),
    }
}

/// `None` if the process has gone.
fn open(id: usize) -> Option<OwnedHandle> {
    let rights = PROCESS_QUERY_LIMITED_INFORMATION | PROCESS_SYNCHRONIZE;
    // SAFETY: the call takes no pointers, and the handle is new.
    unsafe { owned(OpenProcess(rights, 0, id as u32)) }.ok()
}

fn memory_of(process: &OwnedHandle) -> Option<PROCESS_MEMORY_COUNTERS> {
    let mut usage = PROCESS_MEMORY_COUNTERS::default();
    let size = size_of_val(&usage) as u32;
    // SAFETY: the handle is open, and `usage` has the size that is stated.
    let outcome = unsafe { K32GetProcessMemoryInfo(process.as_raw_handle(), &raw mut usage, size) };
    succeeded(outcome).ok().map(|()| usage)
}

/// # Safety
///
/// `handle` is null, for a call that has just failed, or else is open and has no other owner.
unsafe fn owned(handle: HANDLE) -> io::Result<OwnedHandle> {
    // SAFETY: the caller vouches for it.
    succeeded((!handle.is_null()).into()).map(|()| unsafe { OwnedHandle::from_raw_handle(handle) })
}

fn succeeded(outcome: BOOL) -> io::Result<()> {
    if outcome == 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
}
