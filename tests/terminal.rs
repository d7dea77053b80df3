//! The full screen in a real pseudo-terminal.
#![cfg(unix)]

#[path = "common/terminal.rs"]
mod terminal;

use std::fs;
use std::process::Command;
use std::time::Duration;

use terminal::{BACKGROUND, Session};

const WHILST: &str = env!("CARGO_BIN_EXE_whilst");
const RIGHT: &str = "\x1b[C";
const END: &str = "\x1b[F";
const ESCAPE: &str = "\x1b";
const CTRL_C: &str = "\x03";
const CTRL_S: &str = "\x13";
const CTRL_Z: &str = "\x1a";

fn start(arguments: &[&str], variables: &[(&str, &str)]) -> Session {
    Session::start(&[&[WHILST], arguments].concat(), variables, (80, 24))
}

impl Session {
    fn signal(&mut self, name: &str) -> &mut Session {
        let kill = format!("kill -{name} {}", self.child.process_id().unwrap());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        self
    }

    /// Waits for the screen to be given back.
    fn restored(&mut self) -> &mut Session {
        self.until(|screen| {
            !screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste()
        });
        assert_eq!(self.model.screen().mouse_protocol_mode(), vt100::MouseProtocolMode::None);
        self
    }

    fn exit_code(&mut self) -> u32 {
        let code = self.restored().child.wait().unwrap().exit_code();
        assert!(!self.is_raw());
        code
    }

    fn cells(&self, wanted: fn(&vt100::Cell) -> bool) -> String {
        let screen = self.model.screen();
        (0..24)
            .flat_map(|row| (0..80).filter_map(move |column| screen.cell(row, column)))
            .filter(|cell| wanted(cell))
            .map(vt100::Cell::contents)
            .collect()
    }
}

#[test]
fn it_starts_steps_resizes_and_quits() {
    let mut session = start(&[], &[]);
    session.expect("step 1/").send(&RIGHT.repeat(3)).expect("step 4/");
    assert!(session.is_raw());
    assert!(session.model.screen().alternate_screen());
    assert!(!session.model.screen().contents().contains("Jasmin"));
    session.model.screen_mut().set_size(48.try_into().unwrap(), 160.try_into().unwrap());
    session
        .terminal
        .resize(portable_pty::PtySize { rows: 48, cols: 160, ..Default::default() })
        .unwrap();
    assert_eq!(session.expect("Jasmin").send("q").exit_code(), 0);
}

#[test]
fn the_terminal_is_restored_after_ctrl_c_and_signals() {
    assert_eq!(start(&[], &[]).expect("step 1/").send(CTRL_C).exit_code(), 0);
    // 128 and the number of the signal.
    assert_eq!(start(&[], &[]).expect("step 1/").signal("TERM").exit_code(), 143);
    assert_eq!(start(&[], &[]).expect("step 1/").signal("HUP").exit_code(), 129);
}

#[test]
#[ignore = "needs bash"]
fn ctrl_z_stops_the_job_even_if_that_is_a_script() {
    for command in [WHILST.into(), format!("sh -c '{WHILST}; true'")] {
        let mut shell = Session::start(
            &["bash", "--norc", "-i"],
            &[("PS1", "ready> "), ("HISTFILE", "")],
            (80, 24),
        );
        shell.expect("ready>").send(&format!("{command}\n")).expect("step 1/");
        shell.send(CTRL_Z).expect("Stopped").send("fg\n").expect("step 1/");
        shell.send("l").expect("step 2/").send("q").expect("Stopped");
    }
}

#[test]
fn ctrl_z_does_nothing_where_no_shell_could_resume() {
    assert_eq!(
        start(&[], &[])
            .expect("step 1/")
            .send(CTRL_Z)
            .send("l")
            .expect("step 2/")
            .send("q")
            .exit_code(),
        0
    );
}

#[test]
fn the_answer_about_the_background_is_never_taken_for_keys() {
    let in_pieces = [(BACKGROUND, "\x1b]11;rgb:ffff/ff|ff/dddd\x1b\\")];
    let mut session = start(&[], &in_pieces);
    session.expect("step 1/").send("l").expect("step 2/");
    assert!(!session.model.screen().contents().contains("Edit"));

    let script = format!("{WHILST} --stage jvn; read rest; echo \"left [$rest]\"");
    Session::start(&["sh", "-c", &script], &in_pieces, (80, 24))
        .expect("no stage")
        .send("\n")
        .expect("left []");
}

#[test]
fn a_dumb_terminal_gets_one_line() {
    let mut session = start(&[], &[("TERM", "dumb")]);
    assert!(!session.expect("--format").written.contains(&b'\x1b'));
    assert_eq!(session.exit_code(), 2);
}

#[test]
fn it_ends_when_its_terminal_goes_away() {
    let pair = portable_pty::native_pty_system().openpty(portable_pty::PtySize::default()).unwrap();
    let mut command = portable_pty::CommandBuilder::new(WHILST);
    // Without a controlling terminal no SIGHUP comes, so the program has to notice for itself.
    command.set_controlling_tty(false);
    command.args(["--theme", "dark"]);
    let mut child = pair.slave.spawn_command(command).unwrap();
    std::io::Read::read_exact(&mut pair.master.try_clone_reader().unwrap(), &mut [0; 500]).unwrap();
    drop(pair);
    let ended = (0..3000).any(|_| {
        std::thread::sleep(Duration::from_millis(10));
        child.try_wait().unwrap().is_some()
    });
    child.kill().ok();
    assert!(ended);
}

#[test]
fn escape_stops_an_endless_run_and_idling_draws_nothing() {
    let file = tempfile::Builder::new().suffix(".while").tempfile().unwrap();
    fs::write(&file, "x := 0; while true do x += 1").unwrap();
    let mut session = start(&[file.path().to_str().unwrap(), "--stage", "run"], &[]);
    session
        .expect("[5 Run]")
        .send(END)
        .expect("Esc stops")
        .send(ESCAPE)
        .expect("Stopped here")
        .send("h")
        .expect("q quit");
    while session.output.recv_timeout(Duration::from_millis(300)).is_ok() {}
    assert!(session.output.recv_timeout(Duration::from_millis(1200)).is_err());
}

#[test]
fn editing_saves_in_the_encoding_found_and_reloading_spares_edits() {
    let file = tempfile::Builder::new().suffix(".while").tempfile().unwrap();
    fs::write(&file, b"write 1\r\n// caf\xe9\r\n").unwrap();
    let mut session = start(&[file.path().to_str().unwrap()], &[]);
    session
        .expect("café")
        .send("e")
        .expect("Edit")
        .send("23")
        .expect("unsaved")
        .send(CTRL_S)
        .expect("Saved");
    assert_eq!(fs::read(&file).unwrap(), b"write 123\r\n// caf\xe9\r\n");
    fs::write(&file, "write 456").unwrap();
    session.expect("Reloaded").expect("write 456").send("7").expect("write 4567");
    fs::write(&file, "skip").unwrap();
    session
        .expect("unsaved edits are kept")
        .send(CTRL_S)
        .expect("Write over it?")
        .send("n")
        .send(CTRL_C)
        .expect("Lose them?")
        .send("y");
    assert_eq!((session.exit_code(), fs::read(&file).unwrap()), (0, b"skip".into()));
}

#[test]
fn the_mouse_picks_a_stage_and_a_token_and_scrolls() {
    let mut session = start(&["progs/fib.while"], &[("NO_COLOR", "1")]);
    let click = |column: u16, row: u16| format!("\x1b[<0;{column};{row}M\x1b[<0;{column};{row}m");
    session
        .expect("step 1/")
        .send(&click(25, 2))
        .expect("[3 Tokens]")
        .send(END)
        .expect("COMMENT")
        .send(&click(5, 5))
        .expect("Esc clear");
    // In the source, and in the list of tokens, which has scrolled to it.
    assert_eq!(session.cells(vt100::Cell::inverse), "}\"}\"");
    let wheel_up = "\x1b[<64;60;14M";
    session.send(&wheel_up.repeat(40)).expect("Rec(str,");
}

#[test]
fn the_selection_is_visible_under_no_color() {
    let mut session = start(&["regex", "abc", "abc", "--step", "3"], &[("NO_COLOR", "1")]);
    session.expect("q quit");
    assert_eq!(session.cells(vt100::Cell::inverse), "ar2");
    assert_eq!(
        session.cells(|cell| cell.fgcolor() != vt100::Color::Default
            || cell.bgcolor() != vt100::Color::Default),
        ""
    );
}

#[test]
fn colours_suit_the_terminal() {
    let mut sixteen = start(&[], &[("TERM", "xterm")]);
    let written = String::from_utf8_lossy(&sixteen.expect("q quit").written).into_owned();
    assert!(written.contains("\x1b[9") && !written.contains("8;5;") && !written.contains("8;2;"));
    let mut light =
        start(&[], &[("COLORTERM", "truecolor"), (BACKGROUND, "\x1b]11;rgb:ffff/ffff/dddd\x1b\\")]);
    let title = light.expect("q quit").model.screen().cell(0, 1).unwrap().fgcolor();
    assert_eq!(title, vt100::Color::Rgb(0x14, 0x57, 0xb8));
}

#[test]
fn a_long_printing_command_shows_progress() {
    Session::start(&[WHILST, "run", "progs/loops.while", "--input", "100000"], &[], (80, 24))
        .expect("steps run: ");
}
