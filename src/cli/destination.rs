//! Names the results in an output folder, so that none replaces another or an input.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::inputs::Input;
use crate::formats::{self, Cause, Error};

pub(super) struct Destination {
    /// For each input, the path of its results but for their suffix.
    stems: HashMap<PathBuf, PathBuf>,
    /// The inputs, with links resolved.
    protected: HashSet<PathBuf>,
}

impl Destination {
    /// Results mirror the folders that their inputs were found in. Inputs that would still share a name
    /// keep their extensions, or failing that go under their folders' names, or failing that get numbers.
    pub(super) fn new(folder: &Path, inputs: &[&Input]) -> Self {
        let mut names: Vec<PathBuf> = inputs.iter().map(|input| input.relative.with_extension("")).collect();
        let with_extension = |input: &Input| input.relative.clone();
        let under_folder = |input: &Input| top_folder(input).join(input.relative.with_extension(""));
        for rename in [&with_extension as &dyn Fn(&Input) -> PathBuf, &under_folder] {
            let proposed: Vec<_> = inputs.iter().map(|input| rename(input)).collect();
            let (uses, proposed_uses) = (count_uses(&names), count_uses(&proposed));
            for (name, new) in names.iter_mut().zip(proposed) {
                if uses[&folded(name)] > 1 && proposed_uses[&folded(&new)] == 1 {
                    *name = new;
                }
            }
        }

        let reserved = count_uses(&names);
        let mut taken = HashSet::new();
        let stems = inputs.iter().zip(names).map(|(input, plain)| {
            let (mut name, mut number) = (plain.clone(), 1);
            while number > 1 && reserved.contains_key(&folded(&name)) || !taken.insert(folded(&name)) {
                number += 1;
                name = appended(&plain, &format!("-{number}"));
            }
            (input.path.clone(), folder.join(name))
        });
        let protected = inputs.iter().filter_map(|input| input.path.canonicalize().ok()).collect();
        Self { stems: stems.collect(), protected }
    }

    /// Writes the results of `input`, each under its suffix.
    pub(super) fn save(&self, input: &Input, files: &[(&str, Vec<u8>)]) -> Result<(), Error> {
        files.iter().try_for_each(|(suffix, bytes)| {
            let path = appended(&self.stems[&input.path], &format!(".{suffix}"));
            if path.canonicalize().is_ok_and(|existing| self.protected.contains(&existing)) {
                return Err(Cause::IsAnInput.at(&path));
            }
            formats::save(&path, bytes)
        })
    }
}

/// The name of the folder that was searched for `input`, or that holds it.
fn top_folder(input: &Input) -> PathBuf {
    let folder = input.path.ancestors().nth(input.relative.components().count());
    folder.and_then(Path::file_name).unwrap_or_default().into()
}

fn appended(path: &Path, ending: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(ending);
    name.into()
}

/// Many file systems take names that differ only in case for the same.
fn folded(name: &Path) -> String {
    name.to_string_lossy().to_lowercase()
}

fn count_uses(names: &[PathBuf]) -> HashMap<String, usize> {
    let mut uses = HashMap::new();
    for name in names {
        *uses.entry(folded(name)).or_default() += 1;
    }
    uses
}
