//! Runs the programs that tests compare with.

use std::fs;
use std::process::Command;

/// What a shell script prints, in a folder with these files.
pub(crate) fn printed_by(script: &str, files: &[(&str, &str)]) -> String {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let ran = Command::new("sh")
        .args(["-ec", script])
        .env("LC_ALL", "C")
        .current_dir(&folder)
        .output()
        .unwrap();
    assert!(ran.status.success(), "{}", String::from_utf8_lossy(&ran.stderr));
    String::from_utf8_lossy(&ran.stdout).trim().into()
}
