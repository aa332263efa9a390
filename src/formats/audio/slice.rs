//! A range of a file's bytes, which stands for a file of its own.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use symphonia::core::io::MediaSource;

const BUFFER_BYTES: usize = 1 << 16;

/// Offsets count from the start of the range. Slices of one file share its handle, and each has its own place.
pub(crate) struct Slice {
    file: Arc<Mutex<File>>,
    range: Range<u64>,
    position: u64,
    buffer: Vec<u8>,
    buffer_offset: u64,
}

impl Slice {
    pub fn open(path: &Path) -> io::Result<Self> {
        let file = File::open(path)?;
        let range = 0..file.metadata()?.len();
        Ok(Self {
            file: Arc::new(Mutex::new(file)),
            range,
            position: 0,
            buffer: Vec::new(),
            buffer_offset: 0,
        })
    }

    pub fn len(&self) -> u64 {
        self.range.end - self.range.start
    }

    /// As much of `range` as there is.
    pub fn part(&self, range: Range<u64>) -> Self {
        let [start, end] =
            [range.start, range.end.max(range.start)].map(|at| self.range.start + at.min(self.len()));
        Self { file: self.file.clone(), range: start..end, position: 0, buffer: Vec::new(), buffer_offset: 0 }
    }

    pub fn whole(&self) -> Self {
        self.part(0..self.len())
    }

    /// `count` bytes from `offset`, or fewer at the end.
    pub fn at(&mut self, offset: u64, count: usize) -> io::Result<&[u8]> {
        let left = usize::try_from(self.len().saturating_sub(offset)).unwrap_or(usize::MAX);
        let count = count.min(left);
        if count == 0 {
            return Ok(&[]);
        }
        if offset < self.buffer_offset
            || offset + count as u64 > self.buffer_offset + self.buffer.len() as u64
        {
            let mut buffer = std::mem::take(&mut self.buffer);
            buffer.resize(count.max(BUFFER_BYTES).min(left), 0);
            let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
            file.seek(SeekFrom::Start(self.range.start + offset))?;
            file.read_exact(&mut buffer)?;
            (self.buffer, self.buffer_offset) = (buffer, offset);
        }
        Ok(&self.buffer[(offset - self.buffer_offset) as usize..][..count])
    }

    /// The offset of each `signature`, but for those after the first `most`.
    pub fn find_all(&mut self, signature: &[u8], most: usize) -> io::Result<Vec<u64>> {
        let mut found = Vec::new();
        for offset in (0..self.len()).step_by(BUFFER_BYTES) {
            let bytes = self.at(offset, BUFFER_BYTES + signature.len() - 1)?;
            found.extend(memchr::memmem::find_iter(bytes, signature).map(|at| offset + at as u64));
            found.truncate(most);
        }
        Ok(found)
    }
}

impl Read for Slice {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let bytes = self.at(self.position, into.len())?;
        let count = bytes.len();
        into[..count].copy_from_slice(bytes);
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for Slice {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(offset) => Some(offset),
            SeekFrom::Current(by) => self.position.checked_add_signed(by),
            SeekFrom::End(by) => self.len().checked_add_signed(by),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}

impl MediaSource for Slice {
    fn is_seekable(&self) -> bool {
        true
    }

    fn byte_len(&self) -> Option<u64> {
        Some(self.len())
    }
}

/// The order of a number's bytes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Order {
    Little,
    Big,
}

impl Order {
    /// The number in `count` bytes from `at`, if they are there.
    pub fn number(self, bytes: &[u8], at: usize, count: usize) -> Option<u64> {
        let (bytes, push) = (bytes.get(at..at + count)?.iter(), |value, &byte| value << 8 | u64::from(byte));
        Some(if self == Self::Big { bytes.fold(0, push) } else { bytes.rev().fold(0, push) })
    }
}
