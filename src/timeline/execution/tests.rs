//! A listing loads here exactly if it does on the real JVM, when one of its lines is tampered with.

use std::fs;

use proptest::prelude::{Just, Strategy, any, prop_oneof};
use proptest::sample::{Index, select};
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::load;
use crate::jvm::load::Nowhere;
use crate::jvm::{jasmin, oracle};
use crate::lang::oracle::compiled;
use crate::lang::samples::programs;
use crate::property::seeded;
use crate::source::Source;

const MUTANTS: u32 = 400;

/// Stands for the name of the class, which each mutant needs to have to itself.
const NAME: &str = "NAME";

#[rustfmt::skip]
const SPARE_INSTRUCTIONS: &[&str] = &[
    "pop", "dup", "swap", "iadd", "ldc 1", "ldc \"s\"", "iload 1", "istore 2", "astore 1",
    "aload 0", "iinc 2 1", "return", "ireturn", "arraylength", "aconst_null",
];

#[derive(Clone, Debug)]
enum Mutation {
    Remove,
    Repeat,
    /// By another line of the listing.
    Overwrite(Index),
    Replace(&'static str),
    Insert(&'static str),
}

/// The shipped listing, without its package and its constructor.
fn sieve() -> String {
    let sieve = include_str!("../../../progs/sieve.j");
    let sieve = sieve.replace("sieve.sieve", NAME).replace("sieve/sieve", NAME);
    let header = &sieve[..sieve.find(".method").unwrap()];
    let methods = &sieve[sieve.find(".method public static").unwrap()..];
    [header, methods].concat()
}

fn mutants() -> impl Strategy<Value = String> {
    let listing = prop_oneof![
        Just(sieve()),
        programs().prop_map(|sample| jasmin::write(&compiled(&sample.text, NAME).class)),
    ];
    let mutation = prop_oneof![
        Just(Mutation::Remove),
        Just(Mutation::Repeat),
        any::<Index>().prop_map(Mutation::Overwrite),
        select(SPARE_INSTRUCTIONS).prop_map(Mutation::Replace),
        select(SPARE_INSTRUCTIONS).prop_map(Mutation::Insert),
    ];
    let parts = (listing, any::<Index>(), mutation, 0..4u8);
    parts.prop_map(|(listing, place, mutation, limit)| mutated(&listing, place, &mutation, limit))
}

/// Changes one indented line. If that is a `.limit`, it becomes `limit`.
fn mutated(listing: &str, place: Index, mutation: &Mutation, limit: u8) -> String {
    let mut lines: Vec<String> = listing.lines().map(String::from).collect();
    let indented: Vec<usize> =
        (0..lines.len()).filter(|&line| lines[line].starts_with("    ")).collect();
    let at = *place.get(&indented);
    match *mutation {
        _ if lines[at].contains(".limit") => {
            lines[at] = format!("{}{limit}", lines[at].trim_end_matches(char::is_numeric));
        }
        Mutation::Remove => drop(lines.remove(at)),
        Mutation::Repeat => lines.insert(at, lines[at].clone()),
        Mutation::Overwrite(other) => {
            // A jump from another method would only miss its label.
            let is_movable =
                |line: &&String| ![".limit", "_", "if"].iter().any(|part| line.contains(part));
            let movable: Vec<&String> =
                indented.iter().map(|&line| &lines[line]).filter(is_movable).collect();
            lines[at] = other.get(&movable).as_str().into();
        }
        Mutation::Replace(spare) => lines[at] = spare.into(),
        Mutation::Insert(spare) => lines.insert(at, spare.into()),
    }
    lines.join("\n") + "\n"
}

/// The outside tools are too slow to start for a failure to be shrunk, so all go in one batch.
#[test]
#[ignore = "needs jasmin, java and javac"]
fn the_verifier_agrees_with_the_real_one_on_mutated_listings() {
    let folder = tempfile::tempdir().unwrap();
    let mut runner = TestRunner::new(seeded(MUTANTS));
    let strategy = mutants();
    let names: Vec<String> = (0..MUTANTS).map(|number| format!("m{number}")).collect();
    let mut listings = Vec::new();
    for name in &names {
        let listing = strategy.new_tree(&mut runner).unwrap().current().replace(NAME, name);
        fs::write(folder.path().join(format!("{name}.j")), &listing).unwrap();
        listings.push(listing);
    }
    oracle::jasmin(folder.path(), names.iter().cloned());
    let verdicts = oracle::accepted(folder.path(), &names);

    assert_eq!(verdicts.len(), listings.len());
    let accepted = verdicts.iter().filter(|&&is_accepted| is_accepted).count();
    let refused = verdicts.len() - accepted;
    assert!(accepted.min(refused) >= verdicts.len() / 10, "both verdicts are common");
    for (listing, is_accepted) in listings.iter().zip(verdicts) {
        let refusal = match load(&Source::new("t.j", listing.as_str()), &Nowhere) {
            Ok(jvm) => jvm.verified.faults.into_values().next(),
            Err(problem) => Some(problem),
        };
        let refusal = refusal.map(|problem| problem.to_string());
        assert_eq!(refusal.is_none(), is_accepted, "{refusal:?}\n{listing}");
    }
}
