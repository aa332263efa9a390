//! The memory and threads that this process is using, as Linux accounts for them.

/// Heap memory in use, whether or not it has been touched. The plugin allocates from the same heap.
pub fn heap_bytes() -> f64 {
    // SAFETY: it takes nothing, and only reads the allocator's counters.
    let heap = unsafe { libc::mallinfo2() };
    (heap.uordblks + heap.hblkhd) as f64
}

pub fn threads() -> usize {
    std::fs::read_dir("/proc/self/task").unwrap().count()
}
