//! The working of each step of the compiler.

use super::Listing;
use super::equation::{Equation, Equations, Part};
use crate::jvm::{self, Operand};
use crate::lang::ast::{AExp, BExp, Stmt, StmtId, Var, Written};
use crate::lang::compile::{Label, LabelKind, Scheme};
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::sign::Sign;
use crate::present::kit::text::{Line, Mark, Role, styled};
use crate::present::kit::working::Working;
use crate::present::program::rule_words::apart_from;
use crate::source::escape::{cite, counted};

/// The first step names this many variables.
const NAMED_SLOTS: usize = 4;

impl Listing<'_> {
    pub fn working(&self, step: usize, glyphs: Glyphs) -> Working {
        let working = match self.emission.line_at(step) {
            Some(line) => self.line_working(line, self.compiled.schemes[step - 1], glyphs),
            None if step == 0 => self.slots_working(),
            None => self.limits_working(),
        };
        working.keyed([Sign::new("++", "followed by")])
    }

    fn slots_working(&self) -> Working {
        let names = &self.program.variables;
        let slot = |(slot, name): (usize, &String)| styled![Plain "slot(", Name name, Plain format!(") = {slot}")];
        let mut here = Line::joined(names.iter().enumerate().take(NAMED_SLOTS).map(slot), ",  ");
        match names.len() {
            0 => here.push(Role::Plain, "the program has no variable, so no slot is given out"),
            1..=NAMED_SLOTS => {}
            _ => here.push(Role::Plain, ",  and so on"),
        }
        Working::new(
            apart_from(
                self.program,
                "slot(var) numbers the variables from 0, in the order of first mention",
            ),
            here,
            "The program becomes the method main, and each variable a numbered local.",
        )
    }

    fn limits_working(&self) -> Working {
        if let Some(refusal) = &self.compiled.refusal {
            let rule =
                "the JVM takes a class only if it assigns what it reads, and is not too large";
            return Working::new(rule, &refusal.message, "So there is no class to run.")
                .stopped_by(refusal);
        }
        let main = self.compiled.main();
        let why = if self.program.variables.is_empty() {
            "There is no variable, but main needs a slot for its argument."
        } else {
            "The JVM sizes the frame of main by these two numbers."
        };
        Working::new(
            "locals = the number of slots;  stack = the most values ever on it",
            format!(
                "locals = {}, for {}",
                main.locals,
                counted(self.program.variables.len(), "variable")
            ),
            why,
        )
        .then(format!(
            "stack = {}, first reached on the marked line; no other line has more",
            main.stack
        ))
    }

    fn line_working(&self, line: jvm::Line, scheme: Scheme, glyphs: Glyphs) -> Working {
        let emitted = self.text_of(line).plain();
        let equations =
            Equations { program: self.program, class: &self.compiled.class.name, glyphs };
        let Some(Equation { rule, left, right }) = equations.of(scheme) else {
            return Working::new(
                "if_cond Far  becomes  if_not_cond Near ++ goto_w Far ++ Near:",
                styled![Plain emitted]
                    .marked(Mark::Changed)
                    .and(Role::Plain, " is one of the three"),
                "A conditional jump reaches only 32 KiB, so it is turned round to skip a `goto_w`.",
            );
        };
        let parts = right.into_iter().map(|part| match part {
            Part::Code(code) => code,
            Part::Own(own) => {
                // A `goto` that has to reach far is a `goto_w`.
                let is_emitted = own == emitted.replacen("goto_w ", "goto ", 1);
                styled![Plain own].marked_if(is_emitted, Mark::Changed)
            }
        });
        let here = left.and(Role::Plain, " = ").then(Line::joined(parts, " ++ "));
        let jumping =
            Sign::new("compile", "code that jumps to the label if the condition is false")
                .shown_as(apart_from(self.program, "compile(cond, Label)"));
        let has_condition = matches!(
            scheme,
            Scheme::Test { .. } | Scheme::Or { .. } | Scheme::If { .. } | Scheme::Loop { .. }
        );
        let working =
            Working::new(apart_from(self.program, &rule), here, self.reason(line, scheme));
        if has_condition { working.keyed([jumping]) } else { working }
    }

    fn reason(&self, line: jvm::Line, scheme: Scheme) -> String {
        if let jvm::Line::Label(index) = line {
            return self.reason_for_label(&self.compiled.main().labels[index].name, scheme);
        }
        match scheme {
            Scheme::StartAtZero(variable) => format!(
                "{} may be read before it is assigned, which the JVM would refuse.",
                self.name(variable)
            ),
            Scheme::Expression(id) => match self.program[id].kind {
                AExp::Num(_) if self.is_implied(line) => {
                    "`for` adds 1 to its counter after each round, and the 1 is pushed.".into()
                }
                AExp::Num(_) => "A number is pushed onto the stack.".into(),
                AExp::Var(variable) => {
                    let name = self.name(variable);
                    let slot = variable.index();
                    match self.counter_use(line) {
                        Some(purpose) => {
                            format!("{purpose}, so {name} is pushed from slot {slot}.")
                        }
                        None => format!("{name} is in slot {slot}, and is pushed from there."),
                    }
                }
                AExp::Neg(_) => "The line before leaves the operand on the stack.".into(),
                AExp::Binary(..) if self.is_implied(line) => {
                    "`for` adds 1 to its counter after each round; both are on the stack.".into()
                }
                AExp::Binary(..) => "The lines before leave both operands on the stack.".into(),
            },
            Scheme::Test { condition, if_false } => match self.program[condition].kind {
                // The counter of a `for` stands before the text of its test.
                BExp::Compare(_, counter, _)
                    if self.program[counter].span.start()
                        < self.program[condition].span.start() =>
                {
                    "`for` goes on while its counter is <= the bound, so it leaves the loop on `>`."
                        .into()
                }
                BExp::Compare(comparison, ..) => format!(
                    "The code jumps {} when `{}` is false, that is on `{}`.",
                    whither(if_false),
                    comparison.sign(),
                    comparison.opposite().sign()
                ),
                _ => format!(
                    "A false condition jumps {}, and this one always is.",
                    whither(if_false)
                ),
            },
            Scheme::Or { .. } => {
                "This is reached if the left side held, so the right is skipped.".into()
            }
            Scheme::Simple(id) => self.reason_for_simple(id, line),
            Scheme::If { .. } => {
                "The `then` branch is done, and must jump over the `else` branch.".into()
            }
            Scheme::Loop { .. } => "The body is done, and the loop goes back to its test.".into(),
            Scheme::Break(Some(_)) => "The label will be placed just after the loop.".into(),
            Scheme::Break(None) => "There is no loop to leave, so the program ends.".into(),
            Scheme::End => {
                "Every statement is compiled, and a method must not run off its end.".into()
            }
            Scheme::FarJump => unreachable!("a far jump has no equation"),
        }
    }

    fn reason_for_simple(&self, id: StmtId, line: jvm::Line) -> String {
        let node = &self.program[id];
        let is_call =
            self.instruction(line).is_some_and(|own| matches!(own.operand, Operand::Method(_)));
        let popped = |variable: Var| {
            format!("is popped into {}, slot {}", self.name(variable), variable.index())
        };
        match node.kind {
            Stmt::Assign { variable, written, .. } => match written {
                Written::Plain => format!("The value on the stack {}.", popped(variable)),
                Written::Update => format!(
                    "{} is short for this. The value {}.",
                    cite(self.source.slice(node.span)),
                    popped(variable)
                ),
                Written::ForStart => {
                    format!("`for` first sets its counter: the value {}.", popped(variable))
                }
                Written::ForNext => {
                    format!("`for` adds 1 after each round; the result {}.", popped(variable))
                }
            },
            Stmt::Read(_) if is_call => {
                "The helper method `read` leaves the number on the stack.".into()
            }
            Stmt::Read(variable) => format!("The number that was read {}.", popped(variable)),
            Stmt::Write(_) => "The helper method `write` pops the value and prints it.".into(),
            _ if is_call => "The helper method `writes` pops the string and prints it.".into(),
            _ => "The string is pushed, as the argument of the call that follows.".into(),
        }
    }

    fn reason_for_label(&self, name: &str, scheme: Scheme) -> String {
        let is = |label: Label| *label.name() == *name;
        let reason = match scheme {
            Scheme::Or { next, .. } if is(next) => {
                "The right side is tried here, if the left was false."
            }
            Scheme::Or { .. } => "The code comes here when either side of `||` is true.",
            Scheme::If { otherwise: Some(label), .. } if is(label) => {
                "A false condition jumps here, to the `else` branch."
            }
            Scheme::If { otherwise: Some(_), .. } => "Both branches are done, and meet again here.",
            Scheme::If { .. } => "The branch is done. A false condition jumps here, past it.",
            Scheme::Loop { begin, .. } if is(begin) => "Each round comes back here.",
            Scheme::Loop { .. } => "The loop is done. A false condition jumps here.",
            _ => unreachable!("no other scheme places a label"),
        };
        match scheme {
            Scheme::Loop { stmt, .. } if matches!(self.program[stmt].kind, Stmt::For { .. }) => {
                format!("`for` is compiled as this `while`. {reason}")
            }
            _ => reason.into(),
        }
    }

    fn name(&self, variable: Var) -> String {
        cite(&self.program[variable])
    }

    /// Why a `for` loads its counter at this line, if that is what the line does.
    fn counter_use(&self, line: jvm::Line) -> Option<&'static str> {
        let jvm::Line::Instruction(index) = line else { return None };
        if !self.is_implied(line) {
            return None;
        }
        // The increment goes on with an implied 1, and the test with the bound that was typed.
        Some(if self.is_implied(jvm::Line::Instruction(index + 1)) {
            "After its body, `for` adds 1 to its counter"
        } else {
            "Before each round, `for` compares its counter with the bound"
        })
    }

    /// Is it code for the `i <= …` or the `i + 1` of a `for`, which stand nowhere in the text?
    fn is_implied(&self, line: jvm::Line) -> bool {
        let Some(instruction) = self.instruction(line) else { return false };
        let counters = &self.emission.counters;
        let begun = counters.partition_point(|span| span.start() <= instruction.span.start());
        counters[..begun].last().is_some_and(|span| span.contains(instruction.span))
    }
}

fn whither(label: Label) -> &'static str {
    match label.kind {
        LabelKind::OrNext => "to the next side of `||`",
        LabelKind::Else => "to the `else` branch",
        LabelKind::LoopEnd => "out of the loop",
        LabelKind::IfEnd => "past the branch",
        LabelKind::OrTrue | LabelKind::IfElseEnd | LabelKind::LoopBegin => {
            unreachable!("no false condition leads there")
        }
    }
}
