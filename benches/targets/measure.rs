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

    /// The fastest of three runs, or of fewer if they are long. Exit 1 is a result too: "no match".
    pub fn cost(&self, command: &[&str], input: &str) -> Cost {
        let (input, output, memory) =
            (self.file("input", input), self.file("output", ""), self.file("memory", ""));
        let mut times: Vec<f64> = Vec::new();
        while times.len() < 3 && times.iter().sum::<f64>() < 10.0 {
            let mut timed = Command::new("time");
            timed.args(["--quiet", "-f", "%M", "-o", &memory]).args(command).current_dir(&self.0);
            timed
                .stdin(File::open(&input).unwrap())
                .stdout(File::create(&output).unwrap())
                .stderr(Stdio::piped());
            let (start, ran) =
                (Instant::now(), timed.output().expect("GNU time should be installed"));
            times.push(start.elapsed().as_secs_f64());
            assert!(
                ran.status.success() || (ran.status.code() == Some(1) && ran.stderr.is_empty()),
                "{command:?}: {}",
                String::from_utf8_lossy(&ran.stderr)
            );
        }
        let megabytes = fs::read_to_string(memory).unwrap().trim().parse::<f64>().unwrap() / 1024.0;
        Cost {
            seconds: times.into_iter().fold(f64::MAX, f64::min),
            megabytes,
            output: fs::read_to_string(output).unwrap(),
        }
    }

    pub fn ours(&self, arguments: &[&str], input: &str) -> Cost {
        self.cost(&[&[WHILST], arguments].concat(), input)
    }
}

pub fn row(work: &str, target: &str, measured: String, is_met: bool) {
    println!("| {work} | {target} | {measured} | {} |", if is_met { "yes" } else { "**no**" });
}

/// A row for our time as a share of a peer's.
pub fn beside(work: &str, peer_name: &str, most: f64, ours: &Cost, peer: &Cost) {
    let ratio = ours.seconds / peer.seconds;
    row(
        work,
        &format!("at most {most} × {peer_name}"),
        format!("{ratio:.2} ({:.2} s against {:.2} s)", ours.seconds, peer.seconds),
        ratio <= most,
    );
}

/// A row for what ten times the input costs.
pub fn tenfold(work: &str, small: &Cost, large: &Cost) {
    let (time, memory) = (large.seconds / small.seconds, large.megabytes / small.megabytes);
    let measured = format!(
        "time × {time:.1}, memory × {memory:.1} ({:.2} s, {:.0} MB)",
        large.seconds, large.megabytes
    );
    row(work, "at most × 12", measured, time <= 12.0 && memory <= 12.0);
}
