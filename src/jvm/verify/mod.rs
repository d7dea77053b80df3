//! The bytecode verifier: data flow over types (JVM specification, §4.10.2, "Verification by
//! Type Inference").
//!
//! A *frame* gives a type to each local and to each value on the stack. A method is run with
//! frames in place of values, along all its paths at once. Its typing is the least solution of
//!
//! ```text
//! before(0)  ⊒  the parameters in the first locals, the others unusable, and an empty stack
//! before(j)  ⊒  transfer(i, before(i))        for each instruction j that may follow i
//! before(h)  ⊒  the locals of before(i), and the exception, for each handler h that guards i
//! ```
//!
//! where `⊒` says that each type is the other or lies above it. The method is refused if an
//! instruction finds types that it cannot take, if two stacks that meet cannot be merged, or if
//! a path runs off the end or over a `.limit`.
//!
//! The solution is found by working off the instructions whose frame has changed. That ends,
//! as a merge only moves a type upwards, and there are few steps up.
//!
//! | File | Job |
//! |---|---|
//! | `frame`, `locals` | frames, and their merge |
//! | `transfer`, `members` | what an instruction does to a frame |
//! | `flow` | which instructions may follow which |
//! | `mistakes` | the wording of each refusal |
//! | `whole` | which refusals stop a program, and which are warnings |

mod flow;
mod frame;
mod locals;
mod members;
mod mistakes;
mod transfer;
mod whole;

use std::collections::BTreeSet;

use super::descriptor::THROWABLE;
use super::program::Program;
use super::types::Type;
use super::{Instruction, Method, Operand};
use crate::source::{self, progress};
use flow::Flow;
pub(crate) use frame::{Frame, Typing};
pub(crate) use mistakes::Requirement;
use mistakes::{Mistake, Mistakes};
use transfer::Transfer;
pub(crate) use whole::{Refusal, Verified, refusal, verify};

/// Verifies one method, and gives its types.
pub(crate) fn check(program: &Program, method: usize) -> source::Result<Typing> {
    let mut typing = Typing::default();
    infer(program, method, &mut typing).map_err(|mistake| mistake.problem)?;
    Ok(typing)
}

/// After a mistake, `typing` holds what was found before it.
fn infer(program: &Program, number: usize, typing: &mut Typing) -> Result<(), Mistake> {
    let method = program.method(number);
    let unit = program.unit_of(number);
    let flow = Flow::of(method);
    let mistakes = Mistakes { method, source: &unit.text };
    *typing = Typing::new(used_slots(method), method.code.len());
    if method.is_abstract {
        return Ok(());
    }
    if typing.locals_needed() > method.locals {
        return Err(mistakes.too_few_locals(typing.locals_needed()));
    }
    check_shape(&flow, program)?;

    typing.frames[0] = Some(typing.first_frame(method.argument_types(&unit.class.name)));
    let result = method.signature().result.as_ref().map(Type::from);
    let transfer =
        Transfer { program, class: &unit.class, flow: &flow, mistakes, result: result.as_ref() };
    solve(&transfer, typing)
}

/// What is asked of all the code, whether a path reaches it or not.
fn check_shape(flow: &Flow, program: &Program) -> Result<(), Mistake> {
    let method = flow.method;
    if method.code.is_empty() {
        return Err(mistakes::off_the_end(method.span));
    }
    if let Some(jump) = flow.jump_to_the_end() {
        return Err(mistakes::off_the_end(method.code[jump].span));
    }
    for instruction in &method.code {
        if let Operand::Switch(switch) = &instruction.operand
            && !switch.cases.is_sorted_by(|above, below| above.0 < below.0)
        {
            return Err(mistakes::unsorted_cases(instruction.span));
        }
    }
    for handler in &method.handlers {
        if handler.using.at == method.code.len() {
            return Err(mistakes::off_the_end(handler.span));
        }
        if handler.from.at >= handler.to.at {
            return Err(mistakes::bad_handler(handler, "guards no instruction"));
        }
        if !Type::Class(handler.class.clone()).fits(&Type::class(THROWABLE), program) {
            return Err(mistakes::bad_handler(handler, "names a class that is no Throwable"));
        }
    }
    Ok(())
}

/// The locals that hold an argument or that an instruction names, in order.
fn used_slots(method: &Method) -> Vec<u16> {
    let mut slots: BTreeSet<u16> = (0..method.argument_slots() as u16).collect();
    slots.extend(method.code.iter().flat_map(Instruction::slots));
    slots.into_iter().collect()
}

/// Carries the frame of the first instruction along every path, until no frame changes.
fn solve(transfer: &Transfer, typing: &mut Typing) -> Result<(), Mistake> {
    let Transfer { flow, mistakes, program, .. } = *transfer;
    let method = flow.method;
    // For the messages: from where each instruction was first reached, and the first overflow,
    // which is told only at the end, when the limit that would do is known.
    let mut first_arrival = vec![None; method.code.len()];
    let mut first_overflow = None;

    let mut changed = BTreeSet::from([0]);
    let mut rounds = 0;
    while let Some(at) = changed.pop_first() {
        progress::tick("verifying", rounds, None)?;
        rounds += 1;

        let before = typing.frames[at].clone().expect("only a reached instruction is run");
        let after = transfer.frame_after(at, before.clone(), typing)?;
        let depth = after.depth().max(before.depth());
        typing.deepest = typing.deepest.max(depth);
        if depth > method.stack && first_overflow.is_none() {
            first_overflow = Some((at, depth));
        }

        let mut ways: Vec<(usize, Frame)> =
            flow.successors(at).map(|next| (next, after.clone())).collect();
        for handler in flow.handlers(at) {
            ways.push((
                handler.using.at,
                typing.catching(&before, Type::Class(handler.class.clone())),
            ));
        }
        for (next, arriving) in ways {
            if next == method.code.len() {
                return Err(mistakes::off_the_end(method.code[at].span));
            }
            let Some(known) = &typing.frames[next] else {
                typing.frames[next] = Some(arriving);
                first_arrival[next] = Some(at);
                changed.insert(next);
                continue;
            };
            let merged = known
                .merged(&arriving, &mut typing.stacks, program)
                .map_err(|clash| mistakes.clash(clash, next, at, first_arrival[next]))?;
            if !merged.is_same(known) {
                typing.frames[next] = Some(merged);
                changed.insert(next);
            }
        }
    }

    match first_overflow {
        Some((at, depth)) => Err(mistakes.overflow(at, depth, typing.deepest)),
        None => Ok(()),
    }
}
