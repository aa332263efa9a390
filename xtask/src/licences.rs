//! Gathers the licence of everything that a release holds besides our own code: crates, fonts and training data.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use cargo_metadata::{CargoOpt, MetadataCommand, Package};

use crate::shell;

/// What the name of a file with terms or credits contains, in upper case.
const NOTICE_NAMES: [&str; 7] = ["LICENSE", "LICENCE", "COPYING", "COPYRIGHT", "NOTICE", "OFL", "CREDITS"];

/// Each text once, under the names of all that it applies to, in the build for `target` or else for this system.
pub fn notices(target: Option<&str>) -> Result<String> {
    let mut users: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for path in notice_files(Path::new("assets"))? {
        users.entry(read(&path)?).or_default().push(path.display().to_string());
    }
    for package in linked_crates(target)? {
        let licence =
            package.license.as_deref().with_context(|| format!("{} has no licence", package.name))?;
        let folder = package.manifest_path.parent().context("a crate has no folder")?;
        let mut texts =
            notice_files(folder.as_ref())?.iter().map(|path| read(path)).collect::<Result<Vec<_>>>()?;
        if texts.is_empty() {
            texts = standard_texts(licence);
        }
        ensure!(
            !texts.is_empty(),
            "{} has no licence text, and {licence} is not a standard one",
            package.name
        );
        let mut title = format!("{} {} ({licence})", package.name, package.version);
        for credit in package.authors.iter().chain(&package.repository) {
            write!(title, ", {credit}")?;
        }
        texts.into_iter().for_each(|text| users.entry(text).or_default().push(title.clone()));
    }
    let mut notices = "Harmoscope contains the works below. The source of each crate is published under its \
        name and version in Rust's package registry.\n"
        .to_owned();
    for (text, names) in users {
        write!(notices, "\n{}\n{}\n\n{text}\n", "=".repeat(80), names.join("\n"))?;
    }
    Ok(notices)
}

/// The crates in the build, but for our own.
fn linked_crates(target: Option<&str>) -> Result<Vec<Package>> {
    let mut tree = shell::cargo();
    tree.args(["tree", "--edges", "normal,no-proc-macro", "--prefix", "none", "--features", "audio-unit"]);
    let tree = shell::output(tree.args(target.iter().flat_map(|target| ["--target", target])))?;
    let linked: BTreeSet<Vec<&str>> = tree.lines().map(|line| line.split(' ').take(2).collect()).collect();
    let mut packages = MetadataCommand::new().features(CargoOpt::AllFeatures).exec()?.packages;
    packages
        .retain(|it| it.source.is_some() && linked.contains(&vec![&it.name, &*format!("v{}", it.version)]));
    Ok(packages)
}

/// For a crate that names its licences but leaves their texts out.
fn standard_texts(expression: &str) -> Vec<String> {
    let names = expression.split([' ', '/', '(', ')']);
    names.filter_map(spdx::license_id).map(|licence| licence.text().trim().to_owned()).collect()
}

fn notice_files(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).with_context(|| format!("cannot list {}", folder.display()))? {
        let path = entry?.path();
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_uppercase();
        if path.is_dir() {
            files.extend(notice_files(&path)?);
        } else if !name.ends_with(".RS") && NOTICE_NAMES.iter().any(|notice| name.contains(notice)) {
            files.push(path);
        }
    }
    files.sort();
    Ok(files)
}

fn read(path: &Path) -> Result<String> {
    let bytes = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
    Ok(String::from_utf8_lossy(&bytes).trim().replace("\r\n", "\n"))
}
