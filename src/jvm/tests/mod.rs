//! Listings that are read, verified and run.

mod assemblers;
mod class_files;
mod random;
mod typed;

use std::fs;

use super::descriptor::Primitive::{Byte, Char, Short};
use super::load::{self, Nowhere};
use super::machine::Jvm;
use super::opcode::{Effect, Opcode, Sort};
use super::{MAIN_DESCRIPTOR, oracle};
use crate::machine::{Halt, Machine, Tape, outcome};
use crate::source::{Problem, Result, Source};

const SIEVE: &str = include_str!("../../../progs/sieve.j");

fn load(text: &str) -> Result<Jvm> {
    Jvm::new(load::load(&Source::new("t.j", text), &Nowhere)?)
}

/// Why a run on this input stops.
fn failure(jvm: &Jvm, input: &str) -> Problem {
    let mut tape = Tape { input: input.into(), closed: true, ..Tape::default() };
    jvm.advance(&mut jvm.start(), u64::MAX, None, &mut tape).unwrap_err()
}

/// A class whose main method has these lines, parted by `,` and starting on line 5.
fn with_main(body: &str) -> String {
    let body = body.replace(", ", "\n");
    format!(
        ".class public t\n.super java/lang/Object\n.method public static main{MAIN_DESCRIPTOR}\n\
         .limit stack 8\n{body}\n.end method\n"
    )
}

#[test]
fn arrays_recursion_and_a_package() {
    let expected = "2\n3\n5\n7\n11\n13\n17\n19\n12\n";
    assert_eq!(outcome(&load(SIEVE).unwrap(), ""), (expected.into(), true));
}

/// A single step never runs a group of instructions as one.
#[test]
fn a_run_of_any_length_ends_where_single_steps_do() {
    let jvm = load(SIEVE).unwrap();
    let mut tape = Tape::default();
    let mut stepped = jvm.start();
    for fuel in 1.. {
        let halt = jvm.advance(&mut stepped, 1, None, &mut tape).unwrap();
        let mut run = jvm.start();
        assert_eq!(jvm.advance(&mut run, fuel, None, &mut tape).unwrap(), halt);
        assert!(run == stepped, "after {fuel} steps");
        if halt == Halt::Finished {
            break;
        }
    }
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
        ("ldc 1", 5, "runs off the end"),
        ("iadd2, return", 5, "did you mean `iadd`"),
        ("// note, return", 5, "a comment begins with `;`"),
        ("getstatic java/lang/System/out Ljava/io/PrintStream", 5, "ends with `;`"),
        ("fconst_1, iconst_1, iadd, return", 7, "`fadd` does that for a float"),
        ("dconst_1, pop, return", 6, "half of a long or a double"),
        ("lconst_1, iconst_1, swap, return", 7, "half of a long or a double"),
        (".limit locals 3, lconst_1, lstore_1, iload_2, return", 8, "holds half of a long"),
        (
            ".limit locals 3, lconst_1, lstore_1, iconst_1, istore_2, lload_1, return",
            10,
            "lost its second slot",
        ),
        (".limit locals 2, dconst_1, dstore_1, return", 7, "needs `.limit locals 3`"),
        (
            "new java/lang/Object, invokevirtual java/lang/Object/hashCode()I, return",
            6,
            "has not had its `<init>`",
        ),
        (
            "fconst_1, invokestatic java/lang/Math/abs(I)I, return",
            6,
            "goes by its descriptor, `(I)I`",
        ),
        ("iconst_1, newarray float, iconst_0, iaload, return", 8, "an array of ints"),
        ("ldc \"s\", athrow", 6, "needs a Throwable"),
        ("iconst_1, lookupswitch, 2 : L, 1 : L, default : L, L:, return", 6, "not in rising order"),
        (".catch java/lang/String from A to B using B, A:, nop, B:, return", 5, "no Throwable"),
        ("astore_11, return", 5, "write `astore 11`"),
    ] {
        let message = load(&with_main(body)).err().expect(body).to_string();
        assert!(message.starts_with(&format!("t.j:{line}:")), "{body}\n{message}");
        assert!(message.contains(cause), "{body}\n{message}");
    }
}

#[test]
fn failures_at_run_time_are_named() {
    let read_until_cr = "L:, getstatic java/lang/System/in Ljava/io/InputStream;, \
        invokevirtual java/io/InputStream/read()I, bipush 13, if_icmpne L, return";
    for (body, cause) in [
        (read_until_cr, "keeps reading after the input has ended"),
        ("iconst_1, newarray int, iconst_1, iaload, return", "index 1 is outside"),
        ("aload_0, invokestatic t/main([Ljava/lang/String;)V, return", "call depth limit"),
        ("invokestatic u/f()V, return", "no class `u`"),
        ("lconst_1, lconst_0, lrem, return", "division by zero"),
        (
            "invokestatic java/lang/Math/random()D, return",
            "`java/lang/Math/random()D` is not supported",
        ),
        ("new java/io/File, return", "`java/io/File` is not supported"),
        ("aload_0, monitorenter, return", "`monitorenter` is not supported"),
        ("getstatic t/count I, return", "no such field `count`"),
        ("iconst_1, invokestatic t/main(I)V, return", "no method `main(I)V`"),
        ("aload_0, checkcast java/lang/String, return", "is no `String`"),
        (
            "new java/lang/Error, dup, ldc \"oh\", invokespecial java/lang/Error/<init>(Ljava/lang/String;)V, athrow",
            "nothing catches this Error: oh",
        ),
    ] {
        let problem = failure(&load(&with_main(body)).unwrap(), "5\n");
        assert!(problem.message.contains(cause), "{body}: {problem}");
    }
}

/// Prints the top value as the type with this descriptor.
fn print(descriptor: &str) -> String {
    format!(
        "getstatic java/lang/System/out Ljava/io/PrintStream;, swap, \
         invokevirtual java/io/PrintStream/println({descriptor})V, "
    )
}

/// Lines that run an instruction on `a` and `b`, and print what it did. `label` is fresh.
fn trial(opcode: &Opcode, a: i32, b: i32, label: &str) -> String {
    let name = opcode.name;
    let print_int = print("I");
    let jump = format!("{name} {label}, ldc \"no\", {}{label}:, ", print("Ljava/lang/String;"));
    let reference = |value: i32| match value {
        0 => "aconst_null".into(),
        _ => format!("ldc \"{value}\""),
    };
    match opcode.effect {
        Effect::Push(Some(number)) if number.sort() == Sort::Int => format!("{name}, {print_int}"),
        Effect::Binary(Sort::Int, _) => format!("ldc {a}, sipush {b}, {name}, {print_int}"),
        Effect::Negate(Sort::Int) | Effect::Convert(Sort::Int, Byte | Char | Short) => {
            format!("ldc_w {a}, {name}, istore_3, iinc 3 {b}, iload_3, {print_int}")
        }
        Effect::Shuffle(taken, order) => {
            let print_all = print_int.repeat(4 - usize::from(taken) + order.len());
            format!("bipush 1, ldc 2, ldc 3, ldc 4, {name}, {print_all}")
        }
        Effect::IfZero(Sort::Int, _) => format!("ldc {a}, {jump}"),
        Effect::IfCompare(Sort::Int, _) => format!("ldc {a}, ldc {b}, {jump}"),
        Effect::IfZero(Sort::Reference, _) => format!("{}, {jump}", reference(a)),
        Effect::IfCompare(Sort::Reference, _) => {
            format!("{}, {}, {jump}", reference(a), reference(b))
        }
        _ => String::new(),
    }
}

#[test]
#[ignore = "needs jasmin and java"]
fn every_instruction_for_ints_does_what_it_does_on_the_real_jvm() {
    let mut body = String::from(".limit locals 4, ");
    for opcode in Opcode::all() {
        for (round, (a, b)) in [(-70_001, 35), (200, 200), (0, -1)].into_iter().enumerate() {
            body += &trial(opcode, a, b, &format!("L_{}_{round}", opcode.name));
        }
    }
    let text = with_main(&format!("{body}ldc 955, {}ldc 1, {}return", print("C"), print("Z")));
    assert_runs_as_on_the_real_jvm(&text);
}

fn assert_runs_as_on_the_real_jvm(text: &str) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("t.j"), text).unwrap();
    oracle::jasmin(folder.path(), ["t".to_owned()].into_iter());
    let (output, succeeded, errors) = oracle::java(folder.path(), "t", "");
    assert!(succeeded, "{errors}");
    assert_eq!(outcome(&load(text).unwrap(), ""), (output, true));
}

/// Local 1 is null on both paths, and local 2 is null on one and a string on the other.
const NULLS_MEET: &str = ".limit locals 3, aconst_null, astore_1, aconst_null, astore_2, \
    iconst_0, ifeq L, ldc \"s\", astore_2, L:, ";

fn printing_merged_nulls() -> String {
    let print = print("Ljava/lang/String;");
    with_main(&format!("{NULLS_MEET}aload_1, {print}aload_2, {print}return"))
}

#[test]
fn null_stays_null_where_paths_meet() {
    let jvm = load(&printing_merged_nulls()).unwrap();
    assert_eq!(outcome(&jvm, ""), ("null\nnull\n".into(), true));
}

#[test]
#[ignore = "needs jasmin and java"]
fn null_stays_null_on_the_real_jvm() {
    assert_runs_as_on_the_real_jvm(&printing_merged_nulls());
}
