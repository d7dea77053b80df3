//! No input is known to cause a panic, so this test runs itself in a pseudo-terminal and makes one.
#![cfg(unix)]

#[path = "../../../tests/common/terminal.rs"]
#[expect(dead_code, reason = "this test types nothing")]
mod terminal;

use crate::source::Problem;
use terminal::Session;

#[test]
fn the_terminal_is_restored_before_a_panic_is_reported() {
    const INSIDE: &str = "WHILST_TEST_INSIDE";
    if std::env::var_os(INSIDE).is_some() {
        crate::tui::run::<Problem>(super::themes(), |_| panic!("on purpose")).unwrap();
    }
    let program = std::env::current_exe().unwrap();
    let name = "the_terminal_is_restored_before_a_panic";
    let command = [program.to_str().unwrap(), name, "--nocapture"];
    let mut session = Session::start(&command, &[(INSIDE, "1"), ("RUST_BACKTRACE", "0")], (80, 60));
    session.expect("on purpose").child.wait().unwrap();
    let screen = session.model.screen();
    assert!(String::from_utf8_lossy(&session.written).contains("\x1b[?1049h"));
    assert!(!screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste());
    assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
    assert!(!session.is_raw());
}
