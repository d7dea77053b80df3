//! Class files: those that whilst writes, damaged ones, and javac's.

use std::collections::BTreeMap;
use std::fs;
use std::rc::Rc;

use fastrand::Rng;

use super::{SIEVE, load};
use crate::jvm::load::ClassPath;
use crate::jvm::machine::Jvm;
use crate::jvm::{jasmin, krakatau, oracle};
use crate::machine::{Machine, Tape, outcome};
use crate::source::{Result, Source};

/// The sieve as a class file. Only static methods are written.
fn sieve() -> Vec<u8> {
    let mut class = jasmin::read(SIEVE).unwrap();
    class.methods.retain(|method| method.is_static);
    krakatau::class_file(&class, &Source::new("sieve.j", SIEVE)).unwrap()
}

#[test]
fn a_class_file_runs_as_its_listing_does() {
    let text = krakatau::disassembled(&sieve()).unwrap();
    assert_eq!(outcome(&load(&text).unwrap(), ""), outcome(&load(SIEVE).unwrap(), ""));
}

#[test]
fn a_damaged_class_file_gets_one_line_or_runs() {
    let whole = sieve();
    for length in 0..whole.len() {
        let message = krakatau::disassembled(&whole[..length]).unwrap_err().to_string();
        assert!(message.contains("class file") && !message.contains('\n'), "{message}");
    }
    let mut rng = Rng::with_seed(0);
    let mut runs = 0;
    for _ in 0..1500 {
        let mut bytes = whole.clone();
        bytes[rng.usize(..whole.len())] = rng.u8(..);
        if let Ok(jvm) = krakatau::disassembled(&bytes).and_then(|text| load(&text)) {
            runs += usize::from(
                jvm.advance(&mut jvm.start(), 5000, None, &mut Tape::default()).is_ok(),
            );
        }
    }
    assert!(runs > 0, "some damage does not matter");
}

/// Disassemblies by class.
struct Compiled(BTreeMap<String, Rc<Source>>);

impl ClassPath for Compiled {
    fn listings(&self, class: &str) -> Result<Vec<Rc<Source>>> {
        Ok(self.0.get(class).cloned().into_iter().collect())
    }

    fn source(&self, _: &str) -> Option<Rc<Source>> {
        None
    }
}

fn assert_runs_as_under_java(name: &str, text: &str, input: &str) {
    let folder = tempfile::tempdir().unwrap();
    oracle::javac(folder.path(), name, text);
    let mut classes = Compiled(BTreeMap::new());
    for entry in fs::read_dir(folder.path()).unwrap() {
        let file = entry.unwrap().file_name().into_string().unwrap();
        if let Some(class) = file.strip_suffix(".class") {
            let text =
                krakatau::disassembled(&fs::read(folder.path().join(&file)).unwrap()).unwrap();
            classes.0.insert(class.into(), Source::new(&file, text));
        }
    }
    let jvm = load::load(&classes.0[name], &classes)
        .and_then(Jvm::new)
        .unwrap_or_else(|problem| panic!("{problem}"));
    assert!(jvm.verified.warnings.is_empty(), "{}", jvm.verified.warnings[0]);
    let mut tape = Tape { input: input.into(), closed: true, ..Tape::default() };
    let ending = jvm
        .advance(&mut jvm.start(), u64::MAX, None, &mut tape)
        .map_err(|problem| problem.to_string());
    let (expected, has_ended_well, errors) = oracle::java(folder.path(), name, input);
    assert!(has_ended_well, "{errors}");
    for (own, real) in tape.output.lines().zip(expected.lines()) {
        assert_eq!(own, real);
    }
    assert_eq!(tape.output, expected, "{ending:?}");
}

#[test]
#[ignore = "needs java and javac"]
fn what_javac_makes_of_the_language_runs_as_under_java() {
    assert_runs_as_under_java("Language", include_str!("Language.java"), "");
}

#[test]
#[ignore = "needs java and javac"]
fn the_library_answers_as_javas_does() {
    assert_runs_as_under_java(
        "Library",
        include_str!("Library.java"),
        "12 x\r\n\n 2.5 TRUE rest é\nlast",
    );
}
