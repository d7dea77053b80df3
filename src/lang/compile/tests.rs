//! Compiled programs do what the interpreter does, on our machine and on the real one.

use std::fs;
use std::process::Command;

use krakatau2::AssemblerOptions;
use proptest::prelude::{Strategy, proptest};
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::jvm::layout::Pool;
use crate::jvm::load::{Nowhere, load};
use crate::jvm::machine::Jvm;
use crate::jvm::oracle::{jasmin as run_jasmin, java};
use crate::jvm::{Class, jasmin, krakatau};
use crate::lang::oracle::{compiled, interpreter, tape};
use crate::lang::samples::{Sample, examples, programs};
use crate::machine::{Machine, outcome};
use crate::property::seeded;
use crate::source::Source;

/// A program with many locals and constants, and one with far jumps.
fn large_programs() -> [Sample; 2] {
    let groups: Vec<String> =
        (0..300).map(|n| format!("v{n} := {}; write \"s{n}\"; write v{n};", n * 1000)).collect();
    let long_branch = "x += 1;".repeat(6000);
    let far = format!(
        "x := 0; for i := 1 to 3 do if i != 2 || x < 0 then {{ {long_branch} }} else write x;
         write x"
    );
    [Sample::new(groups.concat(), ""), Sample::new(far, "")]
}

/// Where the compiler warns, the compiled program goes on and the interpreter may stop.
fn programs_without_warnings() -> impl Strategy<Value = Sample> {
    programs().prop_filter("it compiles without a warning", |sample| {
        compiled(&sample.text, "t").warnings.is_empty()
    })
}

/// Programs for the outside tools, which are too slow to start for a failure to be shrunk.
fn drawn_programs(count: u32) -> Vec<Sample> {
    let mut runner = TestRunner::new(seeded(count));
    let strategy = programs_without_warnings();
    (0..count).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
}

fn statements_run<M: Machine>(machine: &M, input: &str) -> u64 {
    let mut state = machine.start();
    machine.advance(&mut state, u64::MAX, None, &mut tape(input)).unwrap();
    M::clock(&state).statements
}

fn read_back(listing: &str) -> Jvm {
    Jvm::new(load(&Source::new("t.j", listing), &Nowhere).unwrap()).unwrap()
}

fn assembled_by_krakatau(class: &Class) -> Vec<u8> {
    let text = krakatau::write(class);
    krakatau2::assemble(&text, AssemblerOptions::default()).unwrap()[0].data.clone()
}

fn assert_agrees_with_the_interpreter(sample: &Sample) {
    let Sample { text, input } = sample;
    let interpreter = interpreter(text);
    let expected = outcome(&interpreter, input);
    let compiled = compiled(text, "t");
    let machine = compiled.machine(&Source::new("t", text.as_str())).unwrap();
    assert_eq!(outcome(&machine, input), expected, "{text}");
    let disassembly = krakatau::disassembled(&assembled_by_krakatau(&compiled.class)).unwrap();
    for listing in [jasmin::write(&compiled.class), krakatau::write(&compiled.class), disassembly] {
        assert_eq!(outcome(&read_back(&listing), input), expected, "{listing}");
    }

    let (_, ends_well) = expected;
    if ends_well {
        assert_eq!(statements_run(&machine, input), statements_run(&interpreter, input), "{text}");
    }
}

#[test]
fn the_examples_agree_with_the_interpreter() {
    for sample in examples().iter().chain(&large_programs()) {
        assert_agrees_with_the_interpreter(sample);
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_program_agrees_with_the_interpreter(sample in programs_without_warnings()) {
        assert_agrees_with_the_interpreter(&sample);
    }
}

#[test]
fn the_compiler_refuses_or_warns_of_unset_variables() {
    assert!(compiled("write x", "t").refusal.unwrap().message.contains("assigned nowhere"));
    let warnings = |text| compiled(text, "t").warnings.len();
    assert_eq!(warnings("read c; if c > 0 then x := 1; write x; write x"), 1);
    assert_eq!(warnings("read c; while c > 0 do { x := 1; c -= 1 }; write x"), 1);
    assert_eq!(warnings("read c; if c > 0 then x := 1 else read x; write x"), 0);
    assert_eq!(warnings("while true do { read x; if x > 0 then break }; write x"), 0);
}

#[test]
fn the_listing_follows_the_scheme_of_the_course() {
    let program = "x := 1; while x < 10 do if x == 2 then x := -x else write x";
    let text = jasmin::write(&compiled(program, "t").class);
    let main: Vec<String> = text[text.find("main(").unwrap()..]
        .lines()
        .skip(1)
        .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect();
    let expected = "\
        .limit locals 1|.limit stack 2|\
        ldc 1|istore 0 ; x|\
        Loop_begin_0:|iload 0 ; x|ldc 10|if_icmpge Loop_end_1|\
        iload 0 ; x|ldc 2|if_icmpne If_else_2|\
        iload 0 ; x|ineg|istore 0 ; x|goto If_end_3|\
        If_else_2:|iload 0 ; x|invokestatic t/write(I)V|\
        If_end_3:|goto Loop_begin_0|\
        Loop_end_1:|return|.end method";
    assert_eq!(main.join("|"), expected);
}

/// The first few are made from names that the assembler or the JVM would refuse.
fn class_name(index: usize) -> String {
    match ["goto", "2 é", "public", "Loop"].get(index) {
        Some(awkward) => jasmin::class_name(awkward),
        None => format!("p{index}"),
    }
}

#[test]
#[ignore = "needs jasmin and java"]
fn the_real_jvm_prints_what_the_interpreter_prints() {
    let by_jasmin = tempfile::tempdir().unwrap();
    let by_us = tempfile::tempdir().unwrap();
    let by_krakatau = tempfile::tempdir().unwrap();
    let samples = [examples(), large_programs().into(), drawn_programs(40)].concat();
    for (index, Sample { text, .. }) in samples.iter().enumerate() {
        let name = class_name(index);
        let class = compiled(text, &name).class;
        let file = krakatau::class_file(&class, &Source::new("t.while", text.as_str())).unwrap();
        let file_name = format!("{name}.class");
        fs::write(by_jasmin.path().join(format!("{name}.j")), jasmin::write(&class)).unwrap();
        fs::write(by_us.path().join(&file_name), file).unwrap();
        fs::write(by_krakatau.path().join(&file_name), assembled_by_krakatau(&class)).unwrap();
    }
    run_jasmin(by_jasmin.path(), (0..samples.len()).map(class_name));

    for (index, Sample { text, input }) in samples.iter().enumerate() {
        for folder in [&by_jasmin, &by_us, &by_krakatau] {
            let (output, succeeded, errors) = java(folder.path(), &class_name(index), input);
            let is_foreseen = errors.contains("read:") || errors.contains("ArithmeticException");
            assert!(succeeded || is_foreseen, "{errors}");
            assert_eq!((output, succeeded), outcome(&interpreter(text), input), "{text}");
        }
    }
}

fn javap(file: &[u8]) -> String {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("t.class"), file).unwrap();
    let ran = Command::new("javap").args(["-c", "-l", "t"]).current_dir(&folder).output();
    String::from_utf8(ran.unwrap().stdout).unwrap()
}

/// The offset and the rest of a line such as `12: iload_0`.
fn listed_instruction(line: &str) -> Option<(usize, &str)> {
    let (offset, rest) = line.trim().split_once(": ")?;
    Some((offset.parse().ok()?, rest))
}

#[test]
#[ignore = "needs javap"]
fn offsets_and_bytes_are_those_of_the_class_file() {
    for Sample { text, .. } in large_programs().into_iter().chain(drawn_programs(3)) {
        let compiled = compiled(&text, "t");
        let class = &compiled.class;
        let file = krakatau::class_file(class, &Source::new("t.while", text)).unwrap();
        let pool = Pool::of(class);
        let listing = javap(&file);
        let mut listed = listing.lines().filter_map(listed_instruction);
        for method in &class.methods {
            let offsets = pool.offsets(method);
            let targets = method.targets();
            let mut bytes = Vec::new();
            for (index, instruction) in method.code.iter().enumerate() {
                let (offset, rest) = listed.next().unwrap();
                assert_eq!(offset, offsets[index], "{rest}");
                assert!(rest.starts_with(instruction.opcode.name), "{offset}: {rest}");
                let distance = |&target: &usize| offsets[target] as i32 - offset as i32;
                let distances: Vec<i32> = targets[index].iter().map(distance).collect();
                bytes.extend(pool.bytes(instruction, offset, &distances));
            }
            assert!(memchr::memmem::find(&file, &bytes).is_some());
        }

        // A row of the table of locals holds a start, a length, a slot, a name and a type.
        let first_local = ["0", &compiled.main().variables[&0], "I"];
        assert!(listing.lines().any(|line| line.split_whitespace().skip(2).eq(first_local)));
        assert!(listing.contains("line 1: 0"));
    }
}
