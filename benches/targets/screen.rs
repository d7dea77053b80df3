//! The full screen, through a pseudo-terminal. Memory and processor time come from Linux's `/proc`.

use std::fs;
use std::time::{Duration, Instant};

use crate::inputs;
use crate::measure::{Bench, Cost, WHILST, in_project, row, tenfold};
use crate::terminal::Session;

const COLUMNS_AND_ROWS: (u16, u16) = (200, 50);
const STAGES: [&str; 7] = ["Derive", "Inject", "Tokens", "Parse", "Run", "Compile", "JVM"];

// Keys.
const FIRST_STEP: &str = "g";
const LAST_STEP: &str = "\x1b[F";
const FORWARD: &str = "l";
const BACK: &str = "h";
const ENTER: &str = "\r";

/// Every frame ends by hiding the cursor.
const END_OF_FRAME: &[u8] = b"\x1b[?25l";

/// With the seconds to its first frame.
fn start(arguments: &[&str]) -> (Session, f64) {
    let begun = Instant::now();
    let mut session = Session::start(&[&[WHILST], arguments].concat(), &[], COLUMNS_AND_ROWS);
    let drawn = session.until(|screen| screen.contents().contains("q quit"));
    // The rest of the first frame must not be taken for the answer to a key.
    session.output.recv_timeout(Duration::from_millis(50)).ok();
    (session, (drawn - begun).as_secs_f64())
}

impl Session {
    /// The seconds from a key to the last byte of its frame.
    fn press(&mut self, key: &str) -> f64 {
        let pressed = Instant::now();
        self.send(key);
        let mut frame = Vec::new();
        loop {
            let (arrived, bytes) = self.output.recv().unwrap();
            frame.extend(bytes);
            if frame.ends_with(END_OF_FRAME) {
                self.model.process(&frame);
                return (arrived - pressed).as_secs_f64();
            }
        }
    }

    fn wait_until_quiet(&mut self) {
        while let Ok((_, bytes)) = self.output.recv_timeout(Duration::from_millis(20)) {
            self.model.process(&bytes);
        }
    }

    fn process_file(&self, name: &str) -> String {
        fs::read_to_string(format!("/proc/{}/{name}", self.child.process_id().unwrap())).unwrap()
    }

    fn peak_megabytes(&self) -> f64 {
        let status = self.process_file("status");
        let (_, kilobytes) = status.split_once("VmHWM:").unwrap();
        first_number(kilobytes) / 1024.0
    }

    fn processor_milliseconds(&self) -> f64 {
        let nanoseconds = first_number(&self.process_file("schedstat"));
        nanoseconds / 1e6
    }
}

fn first_number(text: &str) -> f64 {
    text.split_whitespace().next().unwrap().parse().unwrap()
}

/// The milliseconds within which 99 in 100 of these times lie.
fn percentile_99(mut seconds: Vec<f64>) -> f64 {
    seconds.sort_by(f64::total_cmp);
    seconds[seconds.len() * 99 / 100] * 1000.0
}

/// Takes 100 steps there and back from each end of each stage, and gives the worst percentile.
fn slowest_stage(session: &mut Session) -> f64 {
    let mut slowest: f64 = 0.0;
    for stage in 1..=STAGES.len() {
        session.press(&stage.to_string());
        if session.model.screen().contents().contains("has no steps") {
            continue;
        }
        let mut times = Vec::new();
        for (end, keys) in [(FIRST_STEP, [FORWARD, BACK]), (LAST_STEP, [BACK, FORWARD])] {
            session.press(end);
            for key in keys {
                for _ in 0..100 {
                    times.push(session.press(key));
                }
            }
        }
        slowest = slowest.max(percentile_99(times));
    }
    slowest
}

fn program_of_a_thousand_lines() -> String {
    let mut bytes = 15_000;
    loop {
        let text = inputs::program(bytes);
        if text.lines().count() >= 1000 {
            return text;
        }
        bytes += 100;
    }
}

pub fn frames(bench: &Bench) {
    let (mut session, seconds) =
        start(&[&bench.file("lines.while", &program_of_a_thousand_lines())]);
    let measured = format!("{:.0} ms", seconds * 1000.0);
    row("first frame, 1,000 lines", "50 ms", &measured, seconds <= 0.05);
    let medium = slowest_stage(&mut session);

    let (mut session, _) = start(&[&bench.file("small.while", &inputs::program(1000))]);
    let small = slowest_stage(&mut session);

    let (mut session, seconds) = start(&[&bench.file("large.while", &inputs::program(1_000_000))]);
    let megabytes = session.peak_megabytes();
    let measured = format!("{seconds:.2} s, {megabytes:.0} MB");
    row("first frame, 1 MB", "1 s and 300 MB", &measured, seconds <= 1.0 && megabytes <= 300.0);
    let large = slowest_stage(&mut session);

    let measured = format!("1 KB {small:.1} ms, 1,000 lines {medium:.1} ms, 1 MB {large:.1} ms");
    let worst = small.max(medium).max(large);
    row("key to frame, 99 in 100, slowest stage", "8 ms", &measured, worst <= 8.0);
    let growth = large / small;
    row("the same, 1 MB against 1 KB", "at most × 2", &format!("× {growth:.2}"), growth <= 2.0);

    idle(&session);
}

fn idle(session: &Session) {
    let before = session.processor_milliseconds();
    let is_quiet = session.output.recv_timeout(Duration::from_secs(5)).is_err();
    let used = session.processor_milliseconds() - before;
    let redraws = if is_quiet { "no" } else { "some" };
    let measured = format!("{redraws} redraws, {used:.1} ms of CPU");
    row("idle for 5 s", "no redraws, no CPU", &measured, is_quiet && used < 5.0);
}

pub fn long_run(bench: &Bench) {
    /// Each round of the innermost loop is three steps.
    const STEPS: u64 = 3_000_000_000;

    let program = in_project("progs/loops.while");
    let printed = bench.ours(&["run", &program], "1000").seconds;
    let (mut session, _) = start(&[&program, "--input", "1000", "--stage", "run"]);
    let on_screen = session.press(LAST_STEP);
    session.expect("1000000000");
    let ratio = on_screen / printed;
    let measured = format!("{ratio:.2} ({on_screen:.1} s against {printed:.1} s)");
    row("10⁹ rounds on screen: End", "at most 3 × `run`", &measured, ratio <= 3.0);

    let mut rng = fastrand::Rng::with_seed(3);
    let mut times = Vec::new();
    for _ in 0..100 {
        session.send(&format!(":{}", rng.u64(2..STEPS))).expect("Go to step");
        session.wait_until_quiet();
        times.push(session.press(ENTER));
        times.push(session.press(BACK));
    }
    let slowest = percentile_99(times);
    let megabytes = session.peak_megabytes();
    row(
        "a jump or a step back anywhere in it",
        "8 ms and 300 MB",
        &format!("{slowest:.1} ms, {megabytes:.0} MB"),
        slowest <= 8.0 && megabytes <= 300.0,
    );
}

pub fn scaling(bench: &Bench) {
    for stage in STAGES {
        // A method holds only 64 KiB of code.
        let kilobytes = if stage == "JVM" { 10 } else { 400 };
        let small = opening_at_the_end(bench, stage, kilobytes);
        let large = opening_at_the_end(bench, stage, 10 * kilobytes);
        let work = format!("open at the end of {stage}, {kilobytes} to {} KB", 10 * kilobytes);
        tenfold(&work, &small, &large);
        if stage == "Parse" {
            row(
                "its memory at 4 MB",
                "300 MB",
                &format!("{:.0} MB", large.megabytes),
                large.megabytes <= 300.0,
            );
        }
    }
}

fn opening_at_the_end(bench: &Bench, stage: &str, kilobytes: usize) -> Cost {
    let file = bench.file("t.while", &inputs::program(kilobytes * 1000));
    opening(&[&file, "--stage", stage, "--step", "end"])
}

/// What the first frame costs, as the fastest of three.
pub fn opening(arguments: &[&str]) -> Cost {
    let costs = (0..3).map(|_| {
        let (session, seconds) = start(arguments);
        Cost { seconds, megabytes: session.peak_megabytes(), output: String::new() }
    });
    costs.min_by(|a, b| a.seconds.total_cmp(&b.seconds)).unwrap()
}
