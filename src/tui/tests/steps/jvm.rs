//! The JVM on programs and listings that are not in the gallery.

use super::super::open;
use super::assert_checkable;
use super::checks::faults;
use crate::present::stage::LAST_STEP;
use crate::present::subject::Subject;
use crate::present::view::Position;
use crate::tui::layout::arrange;
use crate::tui::state::App;

const OUT: &str = "getstatic java/lang/System/out Ljava/io/PrintStream;";
const READ: &str = "getstatic java/lang/System/in Ljava/io/InputStream;, invokevirtual java/io/InputStream/read()I";
const FACTORIAL: &str = ".end method, .method public static fact(I)I, .limit stack 3, .limit locals 1, \
    iload_0 ; n, ifgt More, iconst_1, ireturn, More:, iload_0, iload_0, iconst_1, isub, \
    invokestatic t/fact(I)I, imul, ireturn";

/// A class whose main method has these lines, parted by `,`.
fn listing(body: &str, input: &str) -> App {
    let text = format!(
        ".class public t\n.super java/lang/Object\n\
         .method public static main([Ljava/lang/String;)V\n.limit stack 6\n.limit locals 4\n\
         {}\n.end method\n",
        body.replace(", ", "\n")
    );
    open(Subject::Listing, "t.j", &text, input)
}

fn program(text: &str, input: &str) -> App {
    let mut app = open(Subject::Program, "t.while", text, input);
    app.press("7");
    app
}

#[test]
fn every_step_of_a_listing_can_be_checked() {
    let print = "invokevirtual java/io/PrintStream/println";
    let bodies = [
        format!("{OUT}, iconst_4, invokestatic t/fact(I)I, {print}(I)V, return, {FACTORIAL}"),
        format!("{READ}, istore_1, {OUT}, iload_1, bipush 32, isub, {print}(C)V, return"),
        format!(
            "{OUT}, ldc \"a rather long greeting for a narrow pane\", {print}(Ljava/lang/String;)V, return"
        ),
        "ldc -2147483648, ldc -1, dup2, idiv, dup_x2, pop, ixor, swap, iushr, i2b, nop, return"
            .into(),
        "bipush 90, newarray int, dup, bipush 70, ldc 123456, iastore, bipush 90, iaload, return"
            .into(),
        format!(
            "aconst_null, ifnull Far, {}Far:, iconst_1, iconst_0, irem, return",
            "nop, ".repeat(40)
        ),
        "ldc2_w 5000000000, dup2, lmul, l2f, fconst_2, fdiv, f2d, dstore_1, dload_1, dconst_1, dcmpg, \
         lookupswitch, -1 : A, 1 : B, default : A, A:, nop, B:, return".into(),
        "new java/util/Scanner, dup, getstatic java/lang/System/in Ljava/io/InputStream;, \
             invokespecial java/util/Scanner/<init>(Ljava/io/InputStream;)V, astore_1, \
             .catch all from A to B using B, A:, aload_1, invokevirtual java/util/Scanner/nextInt()I, return, \
             B:, instanceof java/lang/Error, putstatic t/n I, iconst_2, iconst_3, multianewarray [[C 2, \
             iconst_1, aaload, checkcast [C, return, .end method, .field static n I, \
             .method static <clinit>()V, iconst_3, putstatic t/n I, return".into(),
    ];
    assert_checkable(bodies.iter().map(|body| ("listing", listing(body, "q"))));
}

#[test]
fn every_refusal_of_the_verifier_can_be_checked() {
    let far_clash = format!("Top:, iconst_1, {}goto Top", "nop, ".repeat(40));
    let bodies = [
        "iconst_1, iadd, return",
        "iconst_1, dup, dup2, dup2, dup, return",
        "iconst_1, istore 9, return",
        "ldc \"a\", ineg, return",
        "iconst_1, ireturn",
        "iconst_1",
        "iload_2, return",
        "aconst_null, astore_1, iload_1, return",
        "iconst_1, invokevirtual java/lang/System/exit(I)V, return",
        "dconst_1, pop, return",
        "new java/lang/Object, athrow",
        &far_clash,
    ];
    assert_checkable(bodies.map(|body| ("refusal", listing(body, ""))));
    listing(&far_clash, "")
        .shows("all paths to an instruction")
        .shows("goto Top")
        .shows("iconst_1");
}

#[test]
fn a_step_passes_over_a_helper_and_a_step_back_undoes_it() {
    let mut app = program("read a; write a + 1", "41");
    app.shows(r#"reads "41\n" from the input, and pushes 41"#).shows("Enter steps in");
    let mut visited = Vec::new();
    while app.has_next_step() {
        visited.push(app.at);
        app.press("→");
    }
    assert_eq!(visited.len(), 7);
    for at in visited.into_iter().rev() {
        assert_eq!(app.press("←").at, at);
    }
}

#[test]
fn enter_steps_into_a_helper_and_a_step_back_retraces_it() {
    let mut app = program("write 7", "");
    app.press("→ Enter").shows("write(7) runs").press("→×3").shows("ends write");
    app.press("→").shows("ends main").press("←").shows("ends write");
    app.press("←×4").shows("Enter steps in").press("→ ←").shows("Enter steps in");
    program("read a", "1").press("Enter →").shows("pushes 49 '1'");
}

#[test]
fn the_call_of_read_waits_for_input() {
    let mut app = program("a := 1; read b; write b", "");
    app.press("→×2").shows("waits for input").shows("Input:");
    app.press("6 Enter").shows("and pushes 6").press("→").shows("b = 6");
    program("a := 1; read b", "").press("End").shows("read()I").press("←").shows("pops 1 into");
}

#[test]
fn a_helper_that_fails_says_so_at_its_call() {
    let mut app = program("read a", "x");
    app.shows("not an integer").press("→").shows("System.exit(1)").press("←");
    assert_eq!(app.at.step, 0);
}

#[test]
fn predict_mode_asks_for_the_stack_and_for_where_a_jump_leads() {
    let mut app = listing("iconst_5, iconst_1, isub, ifle End, nop, End:, return", "");
    app.press("P →").shows("`iconst_1` is next").type_in("1 5").press("Enter").shows("Not quite");
    app.press("→").type_in("4").press("Enter").shows("Right");
    app.press("→").shows("return at End").type_in("nop").press("Enter").shows("Right");
}

#[test]
fn the_verdict_of_a_test_is_where_the_machine_goes() {
    for test in ["eq", "ne", "lt", "ge", "gt", "le"] {
        for left in 0..3 {
            let body = format!("ldc {left}, ldc 1, if_icmp{test} End, nop, End:, return");
            let mut app = listing(&body, "");
            let says_it_jumps = app.press("→×2").screen(120, 36).contains("so it jumps");
            app.press("→").shows(if says_it_jumps { "ends main" } else { "nop leaves" });
        }
    }
}

#[test]
fn every_step_of_a_compiled_program_can_be_checked() {
    let programs = [
        ("read x; read y; while x != y do if x > y then x := x - y else y := y - x", "12 8"),
        ("read n; s := 0; for i := 1 upto n do s := s + i * (i - (1 + (2 - i))); write s", "+3"),
        ("a_long_name_for_a_local := 2147483647; write a_long_name_for_a_local + 1", ""),
        ("write \"some words that are longer than a pane\"; write 7 % (3 - 3)", ""),
        ("read x", "-x"),
        ("read x", ""),
    ];
    for (text, input) in programs {
        let mut app = program(text, input);
        app.resize(80, 24);
        let last = app.reach(Position { step: LAST_STEP, ..app.at }).unwrap().unwrap();
        for step in 0..=last {
            app.at.step = step;
            let found = faults(&app, &arrange(&app).unwrap());
            assert!(found.is_empty(), "{found:?}\n{}", app.screen(80, 24));
        }
    }
}

#[test]
fn a_compiled_jump_says_what_it_is_for() {
    let mut app = program("i := 0; while i < 1 do i := i + 1", "");
    app.press("→×4").shows("The source's test is 0 < 1, which holds");
    app.press("→×5").shows("goes back to its test").press("→×3").shows("1 < 1, which fails");
}

#[test]
fn an_exception_is_followed_to_its_handler_and_back() {
    let mut app =
        open(Subject::Listing, "account.j", include_str!("../../../../progs/account.j"), "");
    app.press("End ←×5")
        .shows("athrow, inside change, throws IllegalStateException #2")
        .shows("change has no such handler");
    app.shows("using Catch").shows("balance = 2.5").press("←×25").shows("balance = 0.0");
}
