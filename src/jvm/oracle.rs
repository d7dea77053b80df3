//! For tests: the real assembler and the real JVM.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

/// Assembles `NAME.j` for each name. Jasmin exits with 0 even after an error, so callers look for
/// the class files.
pub(crate) fn jasmin(folder: &Path, names: impl Iterator<Item = String>) {
    Command::new("jasmin")
        .args(names.map(|name| name + ".j"))
        .current_dir(folder)
        .output()
        .expect("jasmin should be installed");
}

/// The output of a class, whether it ended well, and its error output.
pub(crate) fn java(folder: &Path, class: &str, input: &str) -> (String, bool, String) {
    let mut child = Command::new("java")
        .args(["-Xint", "-Xshare:auto", "-Dfile.encoding=UTF-8", "-Dstdout.encoding=UTF-8"])
        .args(["-cp", ".", class])
        .current_dir(folder)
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

/// Loading a class verifies it.
const LINKER: &str = "
public class Linker {
    public static void main(String[] names) {
        for (String name : names) {
            try {
                Class.forName(name);
                System.out.println(true);
            } catch (Throwable refused) {
                System.out.println(false);
            }
        }
    }
}";

/// For each class, whether it is there and the real verifier accepts it.
pub(crate) fn accepted(folder: &Path, classes: &[String]) -> Vec<bool> {
    harness(folder, "Linker", LINKER, classes).lines().map(|line| line == "true").collect()
}

/// Runs the main method of each class, and then prints `@` and what became of it.
const RUNNER: &str = r#"
public class Runner {
    public static void main(String[] names) {
        for (String name : names) {
            try {
                Class.forName(name).getMethod("main", String[].class).invoke(null, (Object) new String[0]);
                System.out.println("@0");
            } catch (java.lang.reflect.InvocationTargetException threw) {
                System.out.println("@1");
            } catch (Throwable refused) {
                System.out.println("@2");
            }
        }
    }
}"#;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fate {
    Ended,
    Threw,
    Refused,
}

/// For each class, what becomes of it on a real JVM and what it prints there.
pub(crate) fn fates(folder: &Path, classes: &[String]) -> Vec<(Fate, String)> {
    let mut fates = Vec::new();
    let mut output = String::new();
    for line in harness(folder, "Runner", RUNNER, classes).split_inclusive('\n') {
        match line.trim_end().strip_prefix('@').and_then(|code| code.parse::<usize>().ok()) {
            Some(code) => fates.push((
                [Fate::Ended, Fate::Threw, Fate::Refused][code],
                std::mem::take(&mut output),
            )),
            None => output += line,
        }
    }
    fates
}

/// Compiles `NAME.java`, with all the tables for a debugger.
pub(crate) fn javac(folder: &Path, name: &str, text: &str) {
    let file = format!("{name}.java");
    fs::write(folder.join(&file), text).unwrap();
    let compiled = Command::new("javac")
        .args(["-g", "-encoding", "UTF-8", &file])
        .current_dir(folder)
        .status();
    assert!(compiled.expect("javac should be installed").success());
}

fn harness(folder: &Path, name: &str, text: &str, classes: &[String]) -> String {
    javac(folder, name, text);
    let ran =
        Command::new("java").args(["-cp", ".", name]).args(classes).current_dir(folder).output();
    String::from_utf8(ran.unwrap().stdout).unwrap()
}
