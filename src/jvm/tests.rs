use std::fs;
use std::process::Command;
use std::rc::Rc;

use fastrand::Rng;

use super::layout::Pool;
use super::machine::Jvm;
use super::oracle::{jasmin, java};
use super::*;
use crate::lang::Newline;
use crate::lang::interpret::Interpreter;
use crate::lang::oracle::{compiled, examples, parsed, random_program};
use crate::machine::{Machine, Tape, outcome};
use crate::source::{Result, Source};

const SIEVE: &str = include_str!("../../progs/sieve.j");

fn load(text: &str) -> Result<Jvm> {
    let source = Source::new("t.j", text);
    let load = || {
        let class = jasmin::read(text)?;
        let verified = verify::verify(&class, &source)?;
        Ok(Jvm::new(Rc::new(class), verified))
    };
    load().map_err(|problem: crate::source::Problem| problem.within(&source))
}

/// A class whose main method has these lines, parted by `,` and starting on line 5.
fn with_main(body: &str) -> String {
    format!(
        ".class public t\n.super java/lang/Object\n.method public static main{MAIN_DESCRIPTOR}\n.limit stack 8\n{}\n.end method\n",
        body.replace(", ", "\n")
    )
}

/// Programs that compile without a warning, among them some with far jumps and with many locals and constants.
fn programs(seed: u64, count: usize) -> Vec<(String, &'static str)> {
    let many: String =
        (0..300).map(|n| format!("v{n} := {}; write \"s{n}\"; write v{n};", n * 1000)).collect();
    let far = format!(
        "x := 0; for i := 1 to 3 do if i != 2 || x < 0 then {{ {} }} else write x; write x",
        "x += 1;".repeat(6000)
    );
    let mut rng = Rng::with_seed(seed);
    let random = std::iter::repeat_with(|| random_program(&mut rng))
        .filter(|(text, _)| compiled(text, "t").warnings.is_empty());
    examples().into_iter().chain([(many, ""), (far, "")]).chain(random.take(count)).collect()
}

fn interpreted(text: &str, input: &str) -> (String, bool) {
    outcome(&Interpreter::new(parsed(text).unwrap().1, Newline::Auto), input)
}

#[test]
fn the_machine_and_the_text_read_back_agree_with_the_interpreter() {
    for (text, input) in programs(14, 300) {
        let (compiled, expected) = (compiled(&text, "t"), interpreted(&text, input));
        let machine = compiled.machine(&Source::new("t", &*text)).unwrap();
        assert_eq!(outcome(&machine, input), expected, "{text}");
        assert_eq!(
            outcome(&load(&jasmin::write(&compiled.class)).unwrap(), input),
            expected,
            "{text}"
        );
        krakatau2::assemble(&krakatau::write(&compiled.class), Default::default())
            .unwrap_or_else(|error| panic!("{error:?}"));
        if expected.1 {
            fn statements<M: Machine>(machine: &M, input: &str) -> u64 {
                let mut state = machine.start();
                machine
                    .advance(
                        &mut state,
                        u64::MAX,
                        None,
                        &mut Tape { input: input.into(), closed: true, ..Tape::default() },
                    )
                    .unwrap();
                M::clock(&state).statements
            }
            assert_eq!(
                statements(&machine, input),
                statements(&Interpreter::new(parsed(&text).unwrap().1, Newline::Auto), input),
                "{text}"
            );
        }
    }
}

#[test]
fn arrays_recursion_and_a_package() {
    assert_eq!(
        outcome(&load(SIEVE).unwrap(), ""),
        ("2\n3\n5\n7\n11\n13\n17\n19\n12\n".into(), true)
    );
}

#[test]
fn the_verifier_explains_at_the_line() {
    for (body, line, cause) in [
        ("ldc 1, iadd, return", 6, "stack underflow"),
        (".limit stack 1, ldc 1, ldc 2, ldc 3, return", 7, "needs `.limit stack 3`"),
        ("ldc 1, istore 4, return", 6, "needs `.limit locals 5`"),
        ("L:, ldc 1, goto L", 6, "different stack heights"),
        (
            ".limit locals 2, ldc 1, ifeq L, ldc 1, istore 1, L:, iload 1, return",
            11,
            "lines 6-7, then 11",
        ),
        ("iload 0, return", 5, "read before it is set"),
        ("ldc \"a\", ineg, return", 6, "needs an int on top of the stack, but finds a String"),
        ("ldc 1, ireturn", 6, "returns nothing"),
        ("goto Lost, Last:, return", 5, "did you mean `Last`"),
        ("L:, L:, return", 6, "defined twice"),
        ("ldc 1", 5, "runs off the end"),
        ("iadd2, return", 5, "did you mean `iadd`"),
        ("// note, return", 5, "a comment begins with `;`"),
        ("getstatic java/lang/System/out Ljava/io/PrintStream", 5, "ends with `;`"),
        (
            "return, .end method, .method static <clinit>()V, return",
            7,
            "a static initialiser is not supported",
        ),
        (
            "return, .end method, .method public <init>()V, return",
            7,
            "never calls that of its superclass",
        ),
        ("fconst_1, return", 5, "`fconst_1` is not supported"),
        ("invokestatic java/lang/Math/abs(I)I", 5, "java/lang/Math/abs"),
    ] {
        let message = load(&with_main(body)).err().expect(body).to_string();
        assert!(
            message.starts_with(&format!("t.j:{line}:")) && message.contains(cause),
            "{body}\n{message}"
        );
    }
}

#[test]
fn failures_at_run_time_are_named() {
    let read = "getstatic java/lang/System/in Ljava/io/InputStream;, invokevirtual java/io/InputStream/read()I";
    for (body, cause) in [
        (
            &*format!("L:, {read}, bipush 13, if_icmpne L, return"),
            "keeps reading after the input has ended",
        ),
        ("iconst_1, newarray int, iconst_1, iaload, return", "index 1 is outside"),
        ("aload_0, invokestatic t/main([Ljava/lang/String;)V, return", "call depth limit"),
        ("invokestatic u/f()V, return", "no class `u`"),
    ] {
        let (jvm, mut tape) = (
            load(&with_main(body)).unwrap(),
            Tape { input: "5\n".into(), closed: true, ..Tape::default() },
        );
        assert!(
            jvm.advance(&mut jvm.start(), u64::MAX, None, &mut tape)
                .unwrap_err()
                .message
                .contains(cause),
            "{body}"
        );
    }
}

#[test]
#[ignore = "needs jasmin and java"]
fn the_real_jvm_prints_what_the_interpreter_prints() {
    let [by_jasmin, ours, by_krakatau] = [(); 3].map(|()| tempfile::tempdir().unwrap());
    let programs = programs(15, 40);
    let name = |index: usize| {
        jasmin::class_name(
            ["goto", "2 é", "public", "Loop"].get(index).copied().unwrap_or(&format!("p{index}")),
        )
    };
    for (index, (text, _)) in programs.iter().enumerate() {
        let (class, name) = (compiled(text, &name(index)).class, name(index));
        fs::write(by_jasmin.path().join(format!("{name}.j")), jasmin::write(&class)).unwrap();
        fs::write(
            ours.path().join(format!("{name}.class")),
            krakatau::class_file(&class, &Source::new("t.while", &**text)).unwrap(),
        )
        .unwrap();
        fs::write(
            by_krakatau.path().join(format!("{name}.class")),
            &krakatau2::assemble(&krakatau::write(&class), Default::default()).unwrap()[0].data,
        )
        .unwrap();
    }
    jasmin(by_jasmin.path(), (0..programs.len()).map(name));
    for (index, (text, input)) in programs.iter().enumerate() {
        for folder in [&by_jasmin, &ours, &by_krakatau] {
            let (output, succeeded, errors) = java(folder.path(), &name(index), input);
            assert!(
                succeeded || errors.contains("read:") || errors.contains("ArithmeticException"),
                "{errors}"
            );
            assert_eq!((output, succeeded), interpreted(text, input), "{text}");
        }
    }
}

#[test]
#[ignore = "needs jasmin and java"]
fn every_instruction_does_what_it_does_on_the_real_jvm() {
    let print = |descriptor| {
        format!(
            "getstatic java/lang/System/out Ljava/io/PrintStream;, swap, invokevirtual java/io/PrintStream/println({descriptor})V, "
        )
    };
    let mut body = String::from(".limit locals 4, ");
    for (number, name) in opcode::Opcode::names().enumerate() {
        use opcode::{Effect, Sort};
        let (effect, int) = (opcode::Opcode::named(name).unwrap().effect, print("I"));
        for (a, b) in [(-70_001, 35), (200, 200), (0, -1)] {
            let outcome = format!(
                "{name} L{number}_{b}_, ldc \"no\", {}L{number}_{b}_:, ",
                print("Ljava/lang/String;")
            )
            .replace('-', "m");
            let reference = |value: i32| {
                if value == 0 { "aconst_null".into() } else { format!("ldc \"{value}\"") }
            };
            body += &match effect {
                Effect::Push(Some(_)) => format!("{name}, {int}"),
                Effect::Binary(_) => format!("ldc {a}, sipush {b}, {name}, {int}"),
                Effect::Unary(_) => {
                    format!("ldc_w {a}, {name}, istore_3, iinc 3 {b}, iload_3, {int}")
                }
                Effect::Shuffle(taken, order) => {
                    format!(
                        "bipush 1, ldc 2, ldc 3, ldc 4, {name}, {}",
                        int.repeat(4 - taken as usize + order.len())
                    )
                }
                Effect::IfZero(Sort::Int, _) => format!("ldc {a}, {outcome}"),
                Effect::IfCompare(Sort::Int, _) => format!("ldc {a}, ldc {b}, {outcome}"),
                Effect::IfZero(..) => format!("{}, {outcome}", reference(a)),
                Effect::IfCompare(..) => format!("{}, {}, {outcome}", reference(a), reference(b)),
                _ => String::new(),
            };
        }
    }
    let text = with_main(&format!("{body}ldc 955, {}ldc 1, {}return", print("C"), print("Z")));
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("t.j"), &text).unwrap();
    jasmin(folder.path(), ["t".to_owned()].into_iter());
    let (output, succeeded, errors) = java(folder.path(), "t", "");
    assert!(succeeded, "{errors}");
    assert_eq!(outcome(&load(&text).unwrap(), ""), (output, true));
}

#[test]
#[ignore = "needs javap"]
fn offsets_and_bytes_are_those_of_the_class_file() {
    let folder = tempfile::tempdir().unwrap();
    for (text, _) in programs(16, 3).iter().rev().take(5) {
        let class = compiled(text, "t").class;
        let (file, pool) = (
            krakatau::class_file(&class, &Source::new("t.while", &**text)).unwrap(),
            Pool::of(&class),
        );
        fs::write(folder.path().join("t.class"), &file).unwrap();
        let listing = String::from_utf8(
            Command::new("javap")
                .args(["-c", "-l", "t"])
                .current_dir(&folder)
                .output()
                .unwrap()
                .stdout,
        )
        .unwrap();
        let mut listed = listing.lines().filter_map(|line| {
            line.trim()
                .split_once(": ")
                .and_then(|(offset, rest)| Some((offset.parse::<usize>().ok()?, rest)))
        });
        for method in &class.methods {
            let (offsets, mut bytes) = (pool.offsets(method), Vec::new());
            for (index, (instruction, target)) in
                method.code.iter().zip(method.targets()).enumerate()
            {
                let (offset, rest) = listed.next().unwrap();
                assert!(
                    offset == offsets[index] && rest.starts_with(instruction.opcode.name),
                    "{offset}: {rest}"
                );
                bytes.extend(
                    pool.bytes(
                        instruction,
                        offsets[target.unwrap_or(index)] as i32 - offset as i32,
                    ),
                );
            }
            assert!(memchr::memmem::find(&file, &bytes).is_some());
        }
        let first_variable = &class.methods[3].variables[&0];
        assert!(
            listing.contains("line 1: 0")
                && listing.lines().any(|line| line.split_whitespace().skip(2).eq([
                    "0",
                    first_variable,
                    "I"
                ]))
        );
    }
}

#[test]
#[ignore = "needs jasmin, java and javac"]
fn the_verifier_agrees_with_the_real_one_on_mutated_listings() {
    const LINKER: &str = "public class Linker { public static void main(String[] names) { for (String name : names) { \
        try { Class.forName(name); System.out.println(true); } catch (Throwable refused) { System.out.println(false); } } } }";
    let spare = [
        "pop",
        "dup",
        "swap",
        "iadd",
        "ldc 1",
        "ldc \"s\"",
        "iload 1",
        "istore 2",
        "astore 1",
        "aload 0",
        "iinc 2 1",
        "return",
        "ireturn",
        "arraylength",
        "aconst_null",
    ];
    let (mut rng, folder, mut verdicts) =
        (Rng::with_seed(17), tempfile::tempdir().unwrap(), Vec::new());
    let sieve = SIEVE.replace("sieve.sieve", "NAME").replace("sieve/sieve", "NAME");
    let sieve = [
        &sieve[..sieve.find(".method").unwrap()],
        &sieve[sieve.find(".method public static").unwrap()..],
    ]
    .concat();
    while verdicts.len() < 400 {
        let valid = if rng.bool() {
            sieve.clone()
        } else {
            jasmin::write(&compiled(&random_program(&mut rng).0, "NAME").class)
        };
        let mut lines: Vec<String> = valid.lines().map(String::from).collect();
        let inside = |rng: &mut Rng| {
            rng.choice(
                (0..lines.len()).filter(|&at| lines[at].starts_with("    ")).collect::<Vec<_>>(),
            )
            .unwrap()
        };
        let (at, other) = (inside(&mut rng), inside(&mut rng));
        match rng.u8(..5) {
            _ if lines[at].contains(".limit") => {
                lines[at] =
                    format!("{}{}", lines[at].trim_end_matches(char::is_numeric), rng.u8(..4))
            }
            0 => drop(lines.remove(at)),
            1 => lines.insert(at, lines[at].clone()),
            2 if !lines[other].contains(".limit")
                && !lines[other].contains('_')
                && !lines[other].contains("if") =>
            {
                lines[at] = lines[other].clone()
            }
            3 => lines[at] = spare[rng.usize(..spare.len())].into(),
            _ => lines.insert(at, spare[rng.usize(..spare.len())].into()),
        }
        let text = lines.join("\n").replace("NAME", &format!("m{}", verdicts.len())) + "\n";
        fs::write(folder.path().join(format!("m{}.j", verdicts.len())), &text).unwrap();
        verdicts.push((load(&text).err(), text));
    }
    let names = || (0..verdicts.len()).map(|index| format!("m{index}"));
    jasmin(folder.path(), names());
    fs::write(folder.path().join("Linker.java"), LINKER).unwrap();
    assert!(
        Command::new("javac").arg("Linker.java").current_dir(&folder).status().unwrap().success()
    );
    let linked = Command::new("java")
        .args(["-cp", ".", "Linker"])
        .args(names())
        .current_dir(&folder)
        .output()
        .unwrap()
        .stdout;
    let linked: Vec<bool> =
        String::from_utf8(linked).unwrap().lines().map(|line| line == "true").collect();
    assert!(
        linked.len() == verdicts.len()
            && (40..360).contains(&linked.iter().filter(|&&accepted| accepted).count())
    );
    for ((refusal, text), accepted) in verdicts.iter().zip(linked) {
        assert_eq!(
            refusal.is_none(),
            accepted,
            "{:?}\n{text}",
            refusal.as_ref().map(ToString::to_string)
        );
    }
}
