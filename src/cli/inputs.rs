//! Turns the paths on a command line into the files to read.

use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use crate::formats::{Cause, Error, FileKind};

/// In a folder, a file named like this is worth a complaint if it cannot be read.
const MUSIC_EXTENSIONS: &str = "3g2 3ga 3gp 8svx aa aac aax ac3 adts aif aifc aiff alac amr ape asf au avi awb bwf \
    caf dff dsf dts eac3 ec3 f4a f4v flac flv gsm kar m2a m2ts m4a m4b m4p m4r m4v mid midi mka mkv mlp mov mp1 mp2 \
    mp3 mp4 mpa mpc mpeg mpg mpga mxf ofr oga ogg ogv oma opus qt ra rex rf64 rm rmi rmvb rx2 s3m sd2 shn smf snd \
    sph spx tak thd tta vob voc w64 wav wave weba webm wma wmv wv xm";

/// A file to read.
pub(super) struct Input {
    pub path: PathBuf,
    /// Its path below the folder that was named, or its bare name if it was named itself.
    pub relative: PathBuf,
}

/// Each file named, and the music in each folder named, by name. Folders are not searched for hidden
/// files, nor below `skipped_folder`. What cannot be searched is an error in the list.
pub(super) fn find(paths: &[PathBuf], skipped_folder: Option<&Path>) -> Vec<Result<Input, Error>> {
    let skipped_folder = skipped_folder.and_then(|folder| folder.canonicalize().ok());
    let mut found = Vec::new();
    for path in paths {
        if !path.is_dir() {
            found.push(Ok(Input {
                path: path.clone(),
                relative: path.file_name().unwrap_or_default().into(),
            }));
            continue;
        }
        let before = found.len();
        found.extend(walk(path, skipped_folder.as_deref()));
        if found.len() == before {
            found.push(Err(Cause::NoMusicInFolder.at(path)));
        }
    }
    let mut seen = std::collections::HashSet::new();
    found.retain(|input| input.as_ref().map_or(true, |input| seen.insert(input.path.clone())));
    found
}

fn walk(folder: &Path, skipped_folder: Option<&Path>) -> impl Iterator<Item = Result<Input, Error>> {
    let entries = WalkDir::new(folder).follow_links(true).sort_by_file_name().into_iter();
    let searched = entries.filter_entry(move |entry| {
        let hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
        let skipped =
            || entry.file_type().is_dir() && entry.path().canonicalize().ok().as_deref() == skipped_folder;
        entry.depth() == 0 || !(hidden || skipped())
    });
    searched.filter_map(move |entry| match entry {
        Ok(entry) if entry.file_type().is_file() && may_be_music(entry.path()) => {
            let relative = entry.path().strip_prefix(folder).unwrap_or(entry.path()).to_owned();
            Some(Ok(Input { path: entry.into_path(), relative }))
        }
        Ok(_) => None,
        // A link back to a folder above it has no I/O error, and nothing new in it.
        Err(error) => {
            let path = error.path().unwrap_or(folder).to_owned();
            error.into_io_error().map(|error| Err(Cause::Io(error).at(&path)))
        }
    })
}

fn may_be_music(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    MUSIC_EXTENSIONS.split(' ').any(|known| extension.eq_ignore_ascii_case(known))
        || FileKind::of(path).is_ok_and(|kind| kind != FileKind::Unknown)
}
