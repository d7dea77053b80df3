//! For tests: the real assembler and the real JVM.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

/// Assembles `NAME.j` for each name. Jasmin exits with 0 after an error, so callers look for the class files.
pub(crate) fn jasmin(folder: &Path, names: impl Iterator<Item = String>) {
    Command::new("jasmin")
        .args(names.map(|name| name + ".j"))
        .current_dir(folder)
        .output()
        .expect("jasmin should be installed");
}

/// The output of a class, whether it ended well, and its error output.
pub(crate) fn java(folder: &Path, class: &str, input: &str) -> (String, bool, String) {
    let mut command = Command::new("java");
    command
        .args([
            "-Xint",
            "-Xshare:auto",
            "-Dfile.encoding=UTF-8",
            "-Dstdout.encoding=UTF-8",
            "-cp",
            ".",
            class,
        ])
        .current_dir(folder);
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .expect("java should be installed");
    // A program that reads nothing may be gone before its input is written.
    child.stdin.take().unwrap().write_all(input.as_bytes()).ok();
    let ran = child.wait_with_output().unwrap();
    (
        String::from_utf8(ran.stdout).unwrap(),
        ran.status.success(),
        String::from_utf8_lossy(&ran.stderr).into(),
    )
}
