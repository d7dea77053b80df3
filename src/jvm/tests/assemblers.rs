//! Listings on which the real assemblers are lenient, strict or surprising. The answers are those
//! of Jasmin 2.4.

use super::{load, print, with_main};
use crate::jvm::jasmin::class_name;
use crate::machine::outcome;

/// What it prints, and its warnings.
fn run(text: &str) -> (String, String) {
    let jvm = load(text).unwrap_or_else(|problem| panic!("{problem}"));
    let (output, has_ended_well) = outcome(&jvm, "");
    assert!(has_ended_well, "{text}");
    (output, jvm.verified.warnings.iter().map(ToString::to_string).collect())
}

#[test]
fn what_jasmin_takes_runs_as_it_does_there() {
    let (int, text) = (print("I"), print("Ljava/lang/String;"));
    let out = "getstatic java/lang/System/out Ljava/io/PrintStream;";
    let character =
        |code: u32| format!("{out}, ldc {code}, invokevirtual java/io/PrintStream/print(C)V, ");
    let double = |written| {
        format!("{out}, ldc2_w {written}, invokevirtual java/io/PrintStream/println(D)V, return")
    };
    for (body, printed, warning) in [
        (format!("ldc \"a\nb\", {text}return"), "a\nb\n", ""),
        (format!("goto L, L:, ldc 1, {int}L:, ldc 2, {int}return"), "2\n", "defined twice"),
        (
            format!(
                "invokestatic t/f()B, {int}return, .end method, .method static f()B, ldc 200, ireturn"
            ),
            "-56\n",
            "",
        ),
        (format!("{}{}return", character(0xd83d), character(0xde00)), "😀", ""),
        (format!("ldc 3000000000, {int}return"), "-1294967296\n", "does not fit an int"),
        (format!("ldc 1, istore_w 0, iinc_w 0 3, iload_w 0, {int}return"), "4\n", ""),
        (double("0.1"), "0.10000000149011612\n", "as a float first"),
        (double("0.1d"), "0.1\n", ""),
        (double("1.0e300"), "1.0E300\n", ""),
    ] {
        let (output, warnings) = run(&with_main(&body));
        assert_eq!(output, printed, "{body}");
        assert!(
            warnings.contains(warning) && warnings.is_empty() == warning.is_empty(),
            "{warnings}"
        );
    }
}

#[test]
fn what_the_real_tools_refuse_runs_with_a_warning() {
    let constructor =
        |body| with_main(&format!("return, .end method, .method public <init>()V, {body}"));
    let changed = |old, new| with_main("return").replace(old, new);
    for (text, warning) in [
        (changed("public static", "static"), "not public"),
        (changed(".super java/lang/Object", ""), "no `.super`"),
        (changed(".class public", ".class pubic"), "did you mean `public`?"),
        (changed("public t", "public do-nothing"), "as the name of a class"),
        (with_main("goto pop, pop:, return"), "`pop` as a label"),
        (with_main("default:, return"), "`default` as a label"),
        (with_main("goto 1_end, 1_end:, return"), "`1_end` as a label"),
        (constructor("aload_0, invokespecial java/lang/Object/<init>()V"), "runs off the end"),
        (constructor("return"), "never calls that of its superclass"),
        (
            with_main("return, .end method, .method static f()V, iadd, return"),
            "a real JVM refuses the whole class",
        ),
    ] {
        let (_, warnings) = run(&text);
        assert!(warnings.contains(warning), "{text}{warnings}");
    }
}

#[test]
fn no_class_is_given_a_name_that_jasmin_keeps() {
    let words = "stack field signature offset locals use inner outer class visible invisible fpstrict iload_w iinc_w";
    for word in words.split(' ') {
        assert_eq!(class_name(word), format!("{word}_"));
    }
}
