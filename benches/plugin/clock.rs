//! Processor time, as Linux accounts for it.

use std::time::Duration;

/// Processor time of the calling thread. Unlike the wall clock, it leaves out other programs.
pub fn thread_time() -> Duration {
    clock(libc::CLOCK_THREAD_CPUTIME_ID)
}

/// Processor time of all our threads, the plugin's included.
pub fn process_time() -> Duration {
    clock(libc::CLOCK_PROCESS_CPUTIME_ID)
}

/// Processor time of the child processes that have ended.
pub fn children_time() -> Duration {
    // SAFETY: all zeros is a valid `rusage`, and `usage` is a valid place for the result.
    let usage = unsafe {
        let mut usage = std::mem::zeroed();
        assert_eq!(libc::getrusage(libc::RUSAGE_CHILDREN, &mut usage), 0);
        usage
    };
    [usage.ru_utime, usage.ru_stime]
        .iter()
        .map(|it| Duration::new(it.tv_sec as u64, it.tv_usec as u32 * 1000))
        .sum()
}

fn clock(id: libc::clockid_t) -> Duration {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: `time` is a valid place for the result.
    assert_eq!(unsafe { libc::clock_gettime(id, &mut time) }, 0);
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}
