//! Random typed listings, and mutations of them, beside a real JVM.

use std::fs;

use fastrand::Rng;

use super::load;
use super::typed::{Maker, NAME};
use crate::jvm::opcode::{Effect, Opcode, Takes};
use crate::jvm::oracle::{self, Fate};
use crate::machine::{Halt, Machine, Tape, outcome};

const PROGRAMS: u64 = 150;
const MUTANTS_OF_EACH: u64 = 6;

/// Changes one instruction.
fn mutated(listing: &str, seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let mut lines: Vec<&str> = listing.lines().collect();
    let code: Vec<usize> = (0..lines.len()).filter(|&line| lines[line].starts_with(' ')).collect();
    let at = code[rng.usize(..code.len())];
    let is_spare = |own: &&Opcode| own.takes == Takes::Nothing && own.effect != Effect::Lacking;
    let spares: Vec<&Opcode> = Opcode::all().filter(is_spare).collect();
    // A jump that is moved could make a loop.
    let movable: Vec<&str> = code
        .iter()
        .map(|&line| lines[line])
        .filter(|line| !line.contains(" L") || line.contains('/'))
        .collect();
    let alike: Vec<&Opcode> =
        spares.iter().copied().filter(|own| lines[at][1..].starts_with(&own.name[..1])).collect();
    match rng.usize(..6) {
        0 => drop(lines.remove(at)),
        1 => lines.insert(at, spares[rng.usize(..spares.len())].name),
        2 => lines[at] = movable[rng.usize(..movable.len())],
        3 if lines[at + 1].starts_with(' ') => lines.swap(at, at + 1),
        _ => lines[at] = rng.choice(alike).map_or("nop", |own| own.name),
    }
    lines.join("\n") + "\n"
}

fn listings(programs: u64) -> Vec<(String, String)> {
    let mut all = Vec::new();
    for seed in 0..programs {
        let listing = Maker::listing(seed);
        all.extend(
            (0..MUTANTS_OF_EACH).map(|round| mutated(&listing, seed * MUTANTS_OF_EACH + round)),
        );
        all.push(listing);
    }
    let named = |(number, listing): (usize, String)| {
        (format!("m{number}"), listing.replace(NAME, &format!("m{number}")))
    };
    all.into_iter().enumerate().map(named).collect()
}

/// Up to version 18, Java prints some doubles with more digits than they need.
fn normalised(output: &str) -> Vec<String> {
    let line = |line: &str| match line.parse::<f64>() {
        Ok(real) if line.contains('E') => format!("{real:e}"),
        _ => line.into(),
    };
    output.lines().map(line).collect()
}

fn own_fate(listing: &str) -> (Fate, String) {
    match load(listing) {
        Ok(jvm) if jvm.verified.faults.is_empty() => {
            let (output, has_ended_well) = outcome(&jvm, "");
            (if has_ended_well { Fate::Ended } else { Fate::Threw }, output)
        }
        _ => (Fate::Refused, String::new()),
    }
}

#[test]
#[ignore = "needs jasmin, java and javac"]
fn random_listings_run_or_are_refused_as_on_the_real_jvm() {
    let folder = tempfile::tempdir().unwrap();
    let listings = listings(PROGRAMS);
    for (name, listing) in &listings {
        fs::write(folder.path().join(format!("{name}.j")), listing).unwrap();
    }
    let names: Vec<String> = listings.iter().map(|(name, _)| name.clone()).collect();
    oracle::jasmin(folder.path(), names.iter().cloned());
    let fates = oracle::fates(folder.path(), &names);
    assert_eq!(fates.len(), listings.len());
    for fate in [Fate::Ended, Fate::Threw, Fate::Refused] {
        assert!(
            fates.iter().filter(|own| own.0 == fate).count() >= fates.len() / 25,
            "{fate:?} is common"
        );
    }
    for ((_, listing), (fate, output)) in listings.iter().zip(fates) {
        let (own, own_output) = own_fate(listing);
        let refusal = load(listing).err().map(|problem| problem.to_string());
        assert_eq!(
            (own, normalised(&own_output)),
            (fate, normalised(&output)),
            "{refusal:?}\n{listing}"
        );
    }
}

/// A copy is what stepping back starts from, so it must share nothing that is then written.
#[test]
fn a_copy_of_a_state_goes_on_as_the_state_did() {
    for (_, listing) in listings(10) {
        let Ok(jvm) = load(&listing) else { continue };
        let mut tape = Tape::default();
        let mut states = vec![jvm.start()];
        loop {
            let mut next = states[states.len() - 1].clone();
            if jvm.advance(&mut next, 1, None, &mut tape).ok() != Some(Halt::OutOfFuel) {
                break;
            }
            states.push(next);
        }
        for (steps, kept) in states.iter().enumerate().step_by(7) {
            let mut again = jvm.start();
            jvm.advance(&mut again, steps as u64, None, &mut tape).unwrap();
            assert!(again == *kept, "after {steps} steps of\n{listing}");
        }
    }
}
