//! Timing a command, and printing a row.

use std::fs::{self, File};
use std::process::{Command, Stdio};
use std::time::Instant;

pub const WHILST: &str = env!("CARGO_BIN_EXE_whilst");

pub fn in_project(path: &str) -> String {
    format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))
}

pub struct Cost {
    pub seconds: f64,
    pub megabytes: f64,
    pub output: String,
}

impl Cost {
    /// `0.50 (1.00 s against 2.00 s)`
    pub fn share_of(&self, peer: &Cost) -> String {
        let ratio = self.seconds / peer.seconds;
        format!("{ratio:.2} ({:.2} s against {:.2} s)", self.seconds, peer.seconds)
    }
}

/// A folder in which the commands run.
pub struct Bench(tempfile::TempDir);

impl Bench {
    pub fn new() -> Bench {
        Bench(tempfile::tempdir().unwrap())
    }

    pub fn file(&self, name: &str, text: &str) -> String {
        let path = self.0.path().join(name);
        fs::write(&path, text).unwrap();
        path.to_str().unwrap().into()
    }

    /// The fastest of three runs, or of fewer if they are long.
    pub fn cost(&self, command: &[&str], input: &str) -> Cost {
        const ENOUGH_SECONDS: f64 = 10.0;
        let input = self.file("input", input);
        let output = self.file("output", "");
        let memory = self.file("memory", "");
        let mut times: Vec<f64> = Vec::new();
        while times.len() < 3 && times.iter().sum::<f64>() < ENOUGH_SECONDS {
            let mut under_time = Command::new("time");
            under_time
                .args(["--quiet", "-f", "%M", "-o", &memory])
                .args(command)
                .current_dir(&self.0);
            under_time.stdin(File::open(&input).unwrap());
            under_time.stdout(File::create(&output).unwrap());
            under_time.stderr(Stdio::piped());

            let start = Instant::now();
            let ran = under_time.output().expect("GNU time should be installed");
            times.push(start.elapsed().as_secs_f64());

            let errors = String::from_utf8_lossy(&ran.stderr);
            let is_no_match = ran.status.code() == Some(1) && errors.is_empty();
            assert!(ran.status.success() || is_no_match, "{command:?}: {errors}");
        }
        let kilobytes: f64 = fs::read_to_string(memory).unwrap().trim().parse().unwrap();
        Cost {
            seconds: times.into_iter().fold(f64::MAX, f64::min),
            megabytes: kilobytes / 1024.0,
            output: fs::read_to_string(output).unwrap(),
        }
    }

    pub fn ours(&self, arguments: &[&str], input: &str) -> Cost {
        self.cost(&[&[WHILST], arguments].concat(), input)
    }
}

pub fn row(work: &str, target: &str, measured: &str, is_met: bool) {
    println!("| {work} | {target} | {measured} | {} |", if is_met { "yes" } else { "**no**" });
}

/// A row for our time as a share of a peer's.
pub fn beside(work: &str, peer_name: &str, most: f64, ours: &Cost, peer: &Cost) {
    let target = format!("at most {most} × {peer_name}");
    row(work, &target, &ours.share_of(peer), ours.seconds <= most * peer.seconds);
}

/// A row for what ten times the input costs.
pub fn tenfold(work: &str, small: &Cost, large: &Cost) {
    let time = large.seconds / small.seconds;
    let memory = large.megabytes / small.megabytes;
    let measured = format!(
        "time × {time:.1}, memory × {memory:.1} ({:.2} s, {:.0} MB)",
        large.seconds, large.megabytes
    );
    row(work, "at most × 12", &measured, time <= 12.0 && memory <= 12.0);
}
