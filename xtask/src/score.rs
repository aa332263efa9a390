//! Scores the program on every dev set of the corpus, live and in hindsight, and prints one table.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail, ensure};

use crate::{bundle, measure, python, shell, subjects};

const SUBJECTS: &str = "midi/fugue-subjects";
const RECORDINGS: &str = "audio/recorded";
const SETS: [&str; 8] = [
    "audio/songs-dev",
    RECORDINGS,
    "audio/struck-dev",
    "midi/pop-dev",
    "midi/classical-dev",
    "midi/chorales-dev",
    "midi/performed-dev",
    SUBJECTS,
];
/// The scorer's measures in the table's order, each with its decimals.
const MEASURES: [(&str, usize); 15] = [
    ("root", 1),
    ("majmin", 1),
    ("sevenths", 1),
    ("inversions", 1),
    ("changes", 2),
    ("lag_ms", 0),
    ("key", 1),
    ("piece_key", 1),
    ("key_mirex", 1),
    ("numeral", 1),
    ("cadence_f1", 1),
    ("spelling", 1),
    ("beat_f", 1),
    ("downbeat_f", 1),
    ("tempo", 1),
];
const LIVE_METHODS: [&str; 2] = ["network", "profile"];
const MIDI_METHODS: [&str; 2] = ["harman", "three-phase"];

struct Options {
    /// Holds `score.py` and `corpus`.
    shared: PathBuf,
    method: String,
    /// A program to score in place of a fresh release build.
    program: Option<PathBuf>,
    /// Parts of the names of the sets to score. With none, all are.
    filters: Vec<String>,
}

impl Options {
    fn parse(arguments: &[&str]) -> Result<Self> {
        let shared = shell::root().join("../shared");
        let mut options =
            Self { shared, method: LIVE_METHODS[0].to_owned(), program: None, filters: Vec::new() };
        let mut arguments = arguments.iter();
        while let Some(&argument) = arguments.next() {
            let mut value = || arguments.next().copied().with_context(|| format!("{argument} needs a value"));
            match argument {
                "--shared" => options.shared = value()?.into(),
                "--method" => options.method = value()?.to_owned(),
                "--program" => options.program = Some(value()?.into()),
                flag if flag.starts_with('-') => bail!("score has no flag {flag}"),
                filter if SETS.iter().any(|set| set.contains(filter)) => {
                    options.filters.push(filter.to_owned())
                }
                filter => bail!("no set is called {filter}: there are {}", SETS.join(", ")),
            }
        }
        let scorer = options.shared.join("score.py");
        ensure!(
            scorer.is_file(),
            "{} is missing: name the folder of the corpus with --shared DIR",
            scorer.display()
        );
        Ok(options)
    }

    fn wants(&self, set: &str) -> bool {
        let applies = set.starts_with("midi") || !MIDI_METHODS.contains(&self.method.as_str());
        applies && (self.filters.is_empty() || self.filters.iter().any(|filter| set.contains(filter)))
    }
}

pub fn run(arguments: &[&str]) -> Result<()> {
    let options = Options::parse(arguments)?;
    let python = python::environment("score", &[&["numpy", "mir_eval"]])?;
    let program = match &options.program {
        Some(program) => program.clone(),
        None => bundle::release()?.program,
    };
    let modes = if LIVE_METHODS.contains(&options.method.as_str()) {
        &["live", "hindsight"][..]
    } else {
        &["hindsight"]
    };

    let mut rows = Vec::new();
    let mut subjects_line = None;
    for set in SETS.into_iter().filter(|set| options.wants(set)) {
        let references = options.shared.join("corpus").join(set);
        let name = set.rsplit('/').next().unwrap_or(set);
        for &mode in modes {
            eprintln!("Scoring {name}, {mode}");
            let estimates = shell::target().join("score").join(&options.method).join(mode).join(name);
            analyze(&program, &references, &estimates, &options.method, mode == "live")?;
            let mut scorer = Command::new(&python);
            let printed =
                shell::output(scorer.arg(options.shared.join("score.py")).args([&references, &estimates]))?;
            rows.push((format!("{name:15} {mode:9}"), parse_scores(&printed)?));
            if set == SUBJECTS && mode == "live" {
                subjects_line = Some(subjects::count(&references, &estimates)?);
            }
        }
    }
    print!("{}", table(&rows));
    if let Some(line) = subjects_line {
        println!("\n{line}");
    }
    if options.program.is_none() && options.method == LIVE_METHODS[0] && options.wants(RECORDINGS) {
        println!();
        measure::parity(&bundle::release()?, &options.shared.join("corpus").join(RECORDINGS))?;
    }
    Ok(())
}

fn analyze(program: &Path, references: &Path, estimates: &Path, method: &str, live: bool) -> Result<()> {
    if estimates.exists() {
        fs::remove_dir_all(estimates).with_context(|| format!("cannot empty {}", estimates.display()))?;
    }
    let mut command = Command::new(program);
    command
        .arg("analyze")
        .arg(references)
        .args(["--format", "lab", "--method", method, "--out"])
        .arg(estimates);
    shell::run(command.args(live.then_some("--live")).stdout(Stdio::null()))
}

/// Reads the scorer's line of names and values.
fn parse_scores(printed: &str) -> Result<BTreeMap<String, f64>> {
    let words: Vec<_> = printed.split_whitespace().collect();
    let scores = words.chunks(2).map(|pair| Some((pair[0].to_owned(), pair.get(1)?.parse().ok()?)));
    scores.collect::<Option<_>>().with_context(|| format!("cannot read the scorer's output: {printed}"))
}

fn table(rows: &[(String, BTreeMap<String, f64>)]) -> String {
    let measures =
        MEASURES.iter().filter(|(name, _)| rows.iter().any(|(_, scores)| scores.contains_key(*name)));
    let mut lines = vec![format!("{:25}", "set")];
    lines.extend(rows.iter().map(|(heading, _)| heading.clone()));
    for &(name, decimals) in measures {
        let values = rows
            .iter()
            .map(|(_, scores)| scores.get(name).map_or("-".to_owned(), |x| format!("{x:.decimals$}")));
        for (line, cell) in lines.iter_mut().zip([name.to_owned()].into_iter().chain(values)) {
            *line += &format!("  {cell:>width$}", width = name.len().max(5));
        }
    }
    lines.join("\n") + "\n"
}
