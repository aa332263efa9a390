//! What no reader here decodes, through an `ffmpeg` on the path.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::{self, Path};
use std::process::{Child, ChildStdout, Command, Stdio};

use super::au;
use super::decoder::{Decoder, Fault, Layout};
use crate::formats::Cause;

const BLOCK_SAMPLES: usize = 1 << 14;
/// The kinds of file that ffmpeg may take it for. Playlists and scripts are not among them, since they name
/// other files and addresses.
const DEMUXERS: &str = "aa,aac,ac3,aiff,amr,ape,asf,au,avi,caf,dsf,dts,dtshd,eac3,flac,flv,gsm,iff,ircam,libopenmpt,\
    loas,matroska,mlp,mov,mp3,mpc,mpc8,mpeg,mpegts,mxf,nistsphere,nut,ogg,oma,rm,shn,tak,truehd,tta,voc,w64,wav,wv,xwma";

pub(super) struct Ffmpeg {
    /// The file, as an address that no name can turn into an option or another protocol.
    address: OsString,
    run: Run,
    /// The first block, read early to know that there is one.
    first_block: Option<Vec<Vec<f32>>>,
    has_complained: bool,
}

impl Ffmpeg {
    /// `None` if there is no ffmpeg to start.
    pub fn open(path: &Path) -> Option<Result<Self, Cause>> {
        let mut address = OsString::from("file:");
        address.push(path::absolute(path).ok()?);
        let opened = Run::start(&address, 0.0).and_then(|run| {
            let (mut ffmpeg, mut block) =
                (Self { address, run, first_block: None, has_complained: false }, Vec::new());
            ffmpeg.first_block = ffmpeg.read(&mut block)?.then_some(block);
            ffmpeg.first_block.is_some().then_some(ffmpeg).ok_or(Cause::NotMusic)
        });
        let is_missing = matches!(&opened, Err(Cause::Io(error)) if error.kind() == io::ErrorKind::NotFound);
        (!is_missing).then_some(opened)
    }
}

impl Decoder for Ffmpeg {
    fn layout(&self) -> Layout {
        self.run.layout
    }

    fn read(&mut self, block: &mut Vec<Vec<f32>>) -> Result<bool, Cause> {
        if let Some(first) = self.first_block.take() {
            *block = first;
            return Ok(true);
        }
        let (channels, mut bytes) = (self.run.layout.channels, Vec::new());
        let wanted_bytes = 4 * channels * BLOCK_SAMPLES.div_ceil(channels);
        self.run.output.by_ref().take(wanted_bytes as u64).read_to_end(&mut bytes)?;
        let frames = bytes.as_chunks::<4>().0.chunks_exact(channels);
        let channel = |index: usize| frames.clone().map(|frame| f32::from_be_bytes(frame[index])).collect();
        *block = (0..channels).map(channel).collect();
        if block[0].is_empty() {
            self.has_complained =
                !self.run.child.wait()?.success() || self.run.complaints.metadata()?.len() > 0;
        }
        Ok(!block[0].is_empty())
    }

    fn seek(&mut self, frame: u64) -> Result<u64, Cause> {
        self.run = Run::start(&self.address, frame as f64 / f64::from(self.run.layout.sample_rate_hz))?;
        self.first_block = None;
        Ok(frame)
    }

    fn fault(&self) -> Option<Fault> {
        self.has_complained.then_some(Fault::Ffmpeg)
    }
}

/// One process, which writes an AU file of floats. It is ended when this is dropped.
struct Run {
    child: Child,
    output: BufReader<ChildStdout>,
    /// A file, since a pipe that nobody reads would fill and stop it.
    complaints: File,
    layout: Layout,
}

impl Run {
    fn start(address: &OsString, seconds: f64) -> Result<Self, Cause> {
        let complaints = tempfile::tempfile().map_err(io::Error::other)?;
        let mut command = Command::new("ffmpeg");
        command.args([
            "-nostdin",
            "-loglevel",
            "error",
            "-protocol_whitelist",
            "file",
            "-format_whitelist",
            DEMUXERS,
        ]);
        if seconds > 0.0 {
            command.args(["-ss", &format!("{seconds:.6}")]);
        }
        command.arg("-i").arg(address);
        command.args(["-map", "0:a:0", "-map_metadata", "-1", "-codec:a", "pcm_f32be", "-f", "au", "pipe:1"]);
        let mut child =
            command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(complaints.try_clone()?).spawn()?;
        let output = BufReader::new(child.stdout.take().ok_or(Cause::NotMusic)?);
        let mut run = Self { child, output, complaints, layout: Layout::default() };

        let mut header = [0; au::HEADER_BYTES];
        let header = run.output.read_exact(&mut header).ok().and_then(|()| au::Header::parse(&header));
        let header = header
            .filter(|header| header.channels > 0 && header.sample_rate_hz > 0)
            .ok_or(Cause::NotMusic)?;
        let remarks_bytes = header.offset.saturating_sub(au::HEADER_BYTES as u64);
        io::copy(&mut run.output.by_ref().take(remarks_bytes), &mut io::sink())?;
        (run.layout.sample_rate_hz, run.layout.channels) = (header.sample_rate_hz, header.channels);
        Ok(run)
    }
}

impl Drop for Run {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
