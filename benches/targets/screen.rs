//! The full screen, through a pseudo-terminal of 200×50. Memory and processor time come from Linux's `/proc`.

use std::time::{Duration, Instant};

use crate::inputs;
use crate::measure::{Bench, Cost, WHILST, in_project, row, tenfold};
use crate::terminal::Session;

const END: &str = "\x1b[F";
/// Every frame ends by hiding the cursor.
const END_OF_FRAME: &[u8] = b"\x1b[?25l";

/// With the seconds to its first frame.
fn start(arguments: &[&str]) -> (Session, f64) {
    let (begun, mut session) =
        (Instant::now(), Session::start(&[&[WHILST], arguments].concat(), &[], (200, 50)));
    let drawn = session.until(|screen| screen.contents().contains("q quit"));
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

    fn process_file(&self, name: &str) -> String {
        std::fs::read_to_string(format!("/proc/{}/{name}", self.child.process_id().unwrap()))
            .unwrap()
    }

    fn peak_megabytes(&self) -> f64 {
        let status = self.process_file("status");
        status
            .split("VmHWM:")
            .nth(1)
            .unwrap()
            .split_whitespace()
            .next()
            .unwrap()
            .parse::<f64>()
            .unwrap()
            / 1024.0
    }

    fn processor_milliseconds(&self) -> f64 {
        self.process_file("schedstat").split(' ').next().unwrap().parse::<f64>().unwrap() / 1e6
    }
}

fn percentile_99(mut seconds: Vec<f64>) -> f64 {
    seconds.sort_by(f64::total_cmp);
    seconds[seconds.len() * 99 / 100] * 1000.0
}

/// For each stage that the program has, 100 steps forward and back from its start, and as many from its end.
fn step_times(session: &mut Session) -> Vec<f64> {
    let mut stages = Vec::new();
    for stage in 1..=7 {
        session.press(&stage.to_string());
        if session.model.screen().contents().contains("has no steps") {
            continue;
        }
        let mut times = Vec::new();
        for (end, keys) in [("g", ["l", "h"]), (END, ["h", "l"])] {
            session.press(end);
            times.extend(keys.into_iter().flat_map(|key| [key; 100]).map(|key| session.press(key)));
        }
        stages.push(percentile_99(times));
    }
    stages
}

pub fn frames(bench: &Bench) {
    let thousand_lines = (15_000..)
        .step_by(100)
        .map(inputs::program)
        .find(|text| text.lines().count() >= 1000)
        .unwrap();
    let (mut session, seconds) = start(&[&bench.file("lines.while", &thousand_lines)]);
    row(
        "first frame, 1,000 lines",
        "50 ms",
        format!("{:.0} ms", seconds * 1000.0),
        seconds <= 0.05,
    );
    let worst = |stages: &[f64]| stages.iter().copied().fold(0.0, f64::max);
    let medium = worst(&step_times(&mut session));
    let small =
        worst(&step_times(&mut start(&[&bench.file("small.while", &inputs::program(1000))]).0));
    let (mut session, seconds) = start(&[&bench.file("large.while", &inputs::program(1_000_000))]);
    let megabytes = session.peak_megabytes();
    row(
        "first frame, 1 MB",
        "1 s and 300 MB",
        format!("{seconds:.2} s, {megabytes:.0} MB"),
        seconds <= 1.0 && megabytes <= 300.0,
    );
    let large = worst(&step_times(&mut session));
    let measured = format!("1 KB {small:.1} ms, 1,000 lines {medium:.1} ms, 1 MB {large:.1} ms");
    row(
        "key to frame, 99 in 100, slowest stage",
        "8 ms",
        measured,
        worst(&[small, medium, large]) <= 8.0,
    );
    row(
        "the same, 1 MB against 1 KB",
        "at most × 2",
        format!("× {:.2}", large / small),
        large <= 2.0 * small,
    );

    let before = session.processor_milliseconds();
    let is_quiet = session.output.recv_timeout(Duration::from_secs(5)).is_err();
    let used = session.processor_milliseconds() - before;
    row(
        "idle for 5 s",
        "no redraws, no CPU",
        format!("{} redraws, {used:.1} ms of CPU", if is_quiet { "no" } else { "some" }),
        is_quiet && used < 5.0,
    );
}

pub fn long_run(bench: &Bench) {
    let program = in_project("progs/loops.while");
    let (run, mut session) = (
        bench.ours(&["run", &program], "1000"),
        start(&[&program, "--input", "1000", "--stage", "run"]).0,
    );
    let seconds = session.press(END);
    session.expect("1000000000");
    row(
        "10⁹ rounds on screen: End",
        "at most 3 × `run`",
        format!("{:.2} ({seconds:.1} s against {:.1} s)", seconds / run.seconds, run.seconds),
        seconds <= 3.0 * run.seconds,
    );
    let mut rng = fastrand::Rng::with_seed(3);
    let jump_and_back = |_| {
        session.send(&format!(":{}", rng.u64(2..3_000_000_000))).expect("Go to step");
        while session
            .output
            .recv_timeout(Duration::from_millis(20))
            .map(|(_, bytes)| session.model.process(&bytes))
            .is_ok()
        {}
        [session.press("\r"), session.press("h")]
    };
    let (slowest, megabytes) =
        (percentile_99((0..100).flat_map(jump_and_back).collect()), session.peak_megabytes());
    row(
        "a jump or a step back anywhere in it",
        "8 ms and 300 MB",
        format!("{slowest:.1} ms, {megabytes:.0} MB"),
        slowest <= 8.0 && megabytes <= 300.0,
    );
}

pub fn scaling(bench: &Bench) {
    for (stage, bytes) in ["Derive", "Inject", "Tokens", "Parse", "Run", "Compile", "JVM"]
        .map(|stage| (stage, if stage == "JVM" { 10_000 } else { 400_000 }))
    {
        let cost = |bytes| {
            let file = bench.file("t.while", &inputs::program(bytes));
            let runs = (0..3).map(|_| start(&[&file, "--stage", stage, "--step", "end"])).map(
                |(session, seconds)| Cost {
                    seconds,
                    megabytes: session.peak_megabytes(),
                    output: String::new(),
                },
            );
            runs.min_by(|a, b| a.seconds.total_cmp(&b.seconds)).unwrap()
        };
        tenfold(
            &format!("open at the end of {stage}, {} to {} KB", bytes / 1000, bytes / 100),
            &cost(bytes),
            &cost(10 * bytes),
        );
    }
}
