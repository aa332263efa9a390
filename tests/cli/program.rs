//! Runs the program in a folder of its own.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

pub struct Folder(tempfile::TempDir);

pub struct Run {
    pub status: Option<i32>,
    pub bytes: Vec<u8>,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn with(files: &[(&str, &[u8])]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for (name, bytes) in files {
            fs::create_dir_all(folder.path(name).parent().unwrap()).unwrap();
            fs::write(folder.path(name), bytes).unwrap();
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Every file below `name`, in order.
    pub fn list(&self, name: &str) -> Vec<String> {
        let entries = walkdir::WalkDir::new(self.path(name)).sort_by_file_name().into_iter().flatten();
        let files = entries.filter(|entry| entry.file_type().is_file());
        files
            .map(|file| {
                file.path().strip_prefix(self.path(name)).unwrap().to_str().unwrap().replace('\\', "/")
            })
            .collect()
    }

    /// Runs `harmoscope` with arguments that spaces separate.
    pub fn run(&self, arguments: &str) -> Run {
        let mut command = Command::new(env!("CARGO_BIN_EXE_harmoscope"));
        let output = command.current_dir(self.0.path()).args(arguments.split(' ')).output().unwrap();
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Run {
            status: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
            bytes: output.stdout,
        }
    }

    /// The same, for a call that must succeed.
    pub fn ok(&self, arguments: &str) -> Run {
        let run = self.run(arguments);
        assert_eq!(run.status, Some(0), "{arguments}: {}", run.stderr);
        run
    }
}

/// The rows of a lab file.
pub fn rows(lab: &str) -> Vec<(f64, f64, &str)> {
    let cells = lab.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    cells.map(|cells| (cells[0].parse().unwrap(), cells[1].parse().unwrap(), cells[2])).collect()
}

/// The labels in the middle of the first bars, which last two seconds each.
pub fn bar_labels(lab: &str, bars: u32) -> Vec<&str> {
    let rows = rows(lab);
    let label_at =
        |seconds| rows.iter().find(|row| (row.0..row.1).contains(&seconds)).map_or("none", |row| row.2);
    (0..bars).map(|bar| label_at(f64::from(2 * bar + 1))).collect()
}
