//! The rule and the reason for each line that the compiler emits.

use crate::lang::compile::{Compiled, LabelKind, Scheme, if_icmp};
use crate::lang::operators::Comparison;
use crate::present::kit::explanation::Explanation;
use crate::present::program::interpreter::FOR;
use crate::source::escape::counted;

const OR: &str = "compile(b1 || b2, L) = compile(b1, N); goto T; N: compile(b2, L); T:";
const READ: &str = "compile(read x) = invokestatic read; istore E(x)";
const IF: &str = "compile(if b then s) = compile(b, End); compile(s); End:";
const IF_ELSE: &str =
    "compile(if b then s1 else s2) = compile(b, Else); s1; goto End; Else: s2; End:";
const WHILE: &str = "compile(while b do s) = Begin: compile(b, End); compile(s); goto Begin; End:";

pub(super) fn heading() -> Explanation {
    Explanation::new(
        "compile(program) = a class with the program as its main method",
        "Three helper methods do the reading and writing; Enter shows them.",
    )
}

pub(super) fn limits(compiled: &Compiled) -> Explanation {
    if let Some(problem) = &compiled.refusal {
        return Explanation::problem(problem);
    }
    let stack = counted(compiled.main().stack, "value");
    let locals = counted(compiled.main().locals, "local");
    Explanation::new(
        ".limit stack and .limit locals are computed from the code",
        format!("No path needs more than {stack} on the stack, and the frame has {locals}."),
    )
}

/// `text` cites the piece of the program that the line comes from.
pub(super) fn line(scheme: Scheme, text: &str) -> Explanation {
    let by = |rule: &str, why: &str| Explanation::new(rule, why);
    match scheme {
        Scheme::StartAtZero => by(
            "ldc 0; istore E(x)",
            &format!(
                "{text} may be read before it is assigned, and the JVM's verifier would refuse that."
            ),
        ),
        Scheme::Number => by("compile(n) = ldc n", "A number is pushed onto the stack."),
        Scheme::Variable => by(
            "compile(x) = iload E(x)",
            &format!("The value of {text} is pushed from the local that holds it."),
        ),
        Scheme::Negate => by(
            "compile(-a) = compile(a); ineg",
            "The operand is on the stack, so it can be negated.",
        ),
        Scheme::Binary => by(
            "compile(a1 op a2) = compile(a1); compile(a2); iop",
            &format!("Both operands of {text} are on the stack, so the operator comes last."),
        ),
        Scheme::Compare(comparison) => compare(comparison),
        Scheme::False => by(
            "compile(false, L) = goto L",
            "A condition jumps when it is false, and this one always is.",
        ),
        Scheme::SkipRight => by(OR, "The left side held, so the right side is skipped."),
        Scheme::Assign => by(
            "compile(x := a) = compile(a); istore E(x)",
            "The value is on the stack, and is popped into the variable's local.",
        ),
        Scheme::ReadCall => by(READ, "The helper leaves the number that it reads on the stack."),
        Scheme::ReadStore => by(READ, "The number is popped into the variable's local."),
        Scheme::Write => by(
            "compile(write a) = compile(a); invokestatic write",
            "The value is on the stack, where the helper takes it as its argument.",
        ),
        Scheme::WriteText => by(
            "compile(write \"s\") = ldc \"s\"; invokestatic writes",
            "A string is pushed from the constant pool and has a helper of its own.",
        ),
        Scheme::SkipElse => {
            by(IF_ELSE, "After the `then` branch, the `else` branch must be skipped.")
        }
        Scheme::Repeat => by(WHILE, "After the body, the loop goes back to its test."),
        Scheme::ForStart => {
            by(FOR, "The counter gets its first value, and the rest is compiled as a `while`.")
        }
        Scheme::ForNext => by(FOR, "This is a part of `i := i + 1`, which ends each round."),
        Scheme::Break => by(
            "compile(break) = goto End",
            "It jumps to the end of the innermost loop, or returns if there is none.",
        ),
        Scheme::FarJump => by(
            "if_not L; goto_w Far; L:",
            "A conditional jump reaches only 32 KiB, so it is turned round to skip a `goto_w`.",
        ),
        Scheme::End => by("return", "A method must not run off its end."),
        Scheme::Label(kind) => label(kind),
    }
}

fn compare(comparison: Comparison) -> Explanation {
    let sign = comparison.sign();
    let opposite = comparison.opposite().sign();
    let jump = if_icmp(comparison.opposite()).name;
    Explanation::new(
        format!("compile(a1 {sign} a2, L) = compile(a1); compile(a2); {jump} L"),
        format!("A condition jumps when it is false, so `{sign}` becomes a jump on `{opposite}`."),
    )
}

fn label(kind: LabelKind) -> Explanation {
    let (rule, why) = match kind {
        LabelKind::OrNext => (OR, "The right side is tried only if the left was false."),
        LabelKind::OrTrue => (OR, "Here one of the sides has held."),
        LabelKind::IfEnd => (IF, "A false condition jumps here, past the branch."),
        LabelKind::Else => (IF_ELSE, "A false condition jumps here."),
        LabelKind::IfElseEnd => (IF_ELSE, "Both branches meet again here."),
        LabelKind::LoopBegin => {
            (WHILE, "Each round comes back here, to a label that is fresh from the counter.")
        }
        LabelKind::LoopEnd => (WHILE, "A false condition jumps here, and so does `break`."),
    };
    Explanation::new(rule, why)
}
