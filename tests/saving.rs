//! No edit is lost, and no file is harmed, in a real pseudo-terminal.
#![cfg(unix)]

#[expect(dead_code, reason = "the other tests use more of it")]
#[path = "common/terminal.rs"]
mod terminal;

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;
use terminal::Session;

const WHILST: &str = env!("CARGO_BIN_EXE_whilst");
const CTRL_C: &str = "\x03";
const CTRL_S: &str = "\x13";
/// The user and the group that own nothing.
const NOBODY: u32 = 65534;

/// A home folder with a program in it.
struct Home {
    folder: TempDir,
    file: PathBuf,
}

impl Home {
    fn with(content: &[u8]) -> Home {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("t.while");
        fs::write(&file, content).unwrap();
        Home { folder, file }
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// `command` ends in the path of whilst.
    fn start(&self, command: &[&str]) -> Session {
        let home = self.folder.path().to_str().unwrap();
        let command = [command, &[self.file.to_str().unwrap()]].concat();
        let mut session =
            Session::start(&command, &[("HOME", home), ("XDG_STATE_HOME", home)], (80, 24));
        session.expect("step 1/");
        session
    }

    /// With a 2 typed at the end of its first line.
    fn edited(&self) -> Session {
        let mut session = self.start(&[WHILST]);
        session.send("e").expect("Edit").send("2").expect("write 12");
        session
    }

    fn is_of_root(&self) -> bool {
        fs::metadata(&self.file).unwrap().uid() == 0
    }
}

fn text(path: &Path) -> String {
    fs::read_to_string(path).unwrap()
}

fn set_mode(path: &Path, mode: u32) {
    fs::set_permissions(path, Permissions::from_mode(mode)).unwrap();
}

#[test]
fn a_read_only_file_is_saved_under_another_name() {
    let home = Home::with(b"write 1");
    set_mode(&home.file, 0o444);
    home.edited().send(CTRL_S).expect("cannot write").expect("Save as:").send("\r").expect("Saved");
    assert_eq!([text(&home.file), text(&home.path("copy-of-t.while"))], ["write 1", "write 12"]);
}

#[test]
fn a_text_that_outgrows_its_encoding_is_saved_in_utf8() {
    let home = Home::with(b"write 1\r\n// caf\xe9 au lait\r\n");
    home.edited().send(" // λ").send(CTRL_S).expect("Save in UTF-8?").send("y").expect("Saved");
    assert_eq!(text(&home.file), "write 12 // λ\r\n// café au lait\r\n");
}

/// Root may write anything, so it runs whilst as nobody. Anyone else takes away their own right.
#[test]
#[ignore = "needs setpriv, if it is run as root"]
fn a_file_that_only_others_may_write_is_not_replaced() {
    let home = Home::with(b"write 1");
    let copy = home.path("program");
    let mut command = vec![WHILST];
    if home.is_of_root() {
        assert!(
            Command::new("cp").args([WHILST, copy.to_str().unwrap()]).status().unwrap().success()
        );
        set_mode(home.folder.path(), 0o777);
        set_mode(&home.file, 0o644);
        command = vec![
            "setpriv",
            "--reuid=65534",
            "--regid=65534",
            "--clear-groups",
            copy.to_str().unwrap(),
        ];
    } else {
        set_mode(&home.file, 0o464);
    }
    home.start(&command).send("e").expect("Edit").send("2").send(CTRL_S).expect("cannot write");
    assert_eq!(text(&home.file), "write 1");
}

#[test]
fn links_and_the_owner_are_kept() {
    let owner = |path: &Path| fs::metadata(path).unwrap().uid();
    let linked = Home::with(b"write 1");
    fs::hard_link(&linked.file, linked.path("twin")).unwrap();
    linked.edited().send(CTRL_S).expect("Saved");
    assert_eq!(text(&linked.path("twin")), "write 12");

    let owned = Home::with(b"write 1");
    chown(&owned.file, owned.is_of_root().then_some(NOBODY), None).unwrap();
    let before = owner(&owned.file);
    owned.edited().send(CTRL_S).expect("Saved");
    assert_eq!((owner(&owned.file), text(&owned.file)), (before, "write 12".into()));

    let link = owned.path("link.j");
    symlink("target.j", &link).unwrap();
    assert!(
        Command::new(WHILST)
            .arg("compile")
            .args([&owned.file, Path::new("-o"), &link])
            .status()
            .unwrap()
            .success()
    );
    assert!(link.is_symlink() && text(&owned.path("target.j")).contains("ldc 12"));
}

#[test]
fn a_deleted_file_is_noticed_and_written_again() {
    let home = Home::with(b"write 1");
    let mut session = home.start(&[WHILST]);
    fs::remove_file(&home.file).unwrap();
    session.expect("deleted").send(CTRL_S).expect("Saved");
    assert_eq!(text(&home.file), "write 1");
}

#[test]
fn typing_replaces_a_suggested_name() {
    let home = Home::with(b"write 1");
    let target = home.path("sub.tex");
    let mut session = home.start(&[WHILST]);
    session.send("x").expect("Export to:").send(target.to_str().unwrap()).send("\r");
    session.until(|screen| !screen.contents().contains("Export to:"));
    assert!(text(&target).contains('\\'));
}

#[test]
fn edits_outlive_a_crash_until_the_user_gives_them_up() {
    let home = Home::with(b"write 1");
    let crash = |session: Session| {
        let kill = format!("kill -KILL {}", session.child.process_id().unwrap());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    };
    crash(home.edited());
    let mut second = home.start(&[WHILST]);
    second
        .expect("Restore them?")
        .send("y")
        .expect("write 12")
        .send(CTRL_C)
        .expect("Lose them?")
        .send("y");
    second.child.wait().unwrap();
    assert_eq!(text(&home.file), "write 1");

    // The e would be no answer to the question, if that were still asked.
    crash(home.edited());
    let mut third = home.start(&[WHILST]);
    third.expect("Restore them?").send("n").expect("q quit");
    crash(third);
    home.edited().send(CTRL_S).expect("Saved");
    fs::write(&home.file, "skip").unwrap();
    home.start(&[WHILST]).send("e").expect("Edit");
}
