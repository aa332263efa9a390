//! Runs a test in a process of its own, where it can count threads and memory or choose its display.

use std::process::{Command, Output};

const CHILD: &str = "HARMOSCOPE_TEST_IS_ISOLATED";

/// Runs `body` in a new process that `prepare` sets up, and returns how it ended. In that process, returns `None`.
pub fn spawn<T>(prepare: impl FnOnce(&mut Command) -> T, body: impl FnOnce()) -> Option<Output> {
    if std::env::var_os(CHILD).is_some() {
        body();
        return None;
    }
    // The closure's type is named `host::module::test::{{closure}}`.
    let path: Vec<&str> = std::any::type_name_of_val(&body).split("::").collect();
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.args(["--exact", &path[1..3].join("::"), "--nocapture"]).env(CHILD, "1");
    let _surroundings = prepare(&mut command);
    Some(command.output().unwrap())
}

/// The same, for a body that must pass.
pub fn run<T>(prepare: impl FnOnce(&mut Command) -> T, body: impl FnOnce()) {
    let Some(output) = spawn(prepare, body) else { return };
    let report = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(output.status.success() && report.contains(" 1 passed"), "{}\n{report}", output.status);
}
