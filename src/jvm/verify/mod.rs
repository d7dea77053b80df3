//! The bytecode verifier: data flow over types (JVM specification, §4.10.2, "Verification by
//! Type Inference").
//!
//! A *frame* gives a type to each local and to each value on the stack. A method is run with
//! frames in place of values, along all its paths at once. Its typing is the least solution of
//!
//! ```text
//! before(0)  ⊒  the parameters in the first locals, the others unusable, and an empty stack
//! before(j)  ⊒  transfer(i, before(i))        for each instruction j that may follow i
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
//! | `frame` | frames, and their merge |
//! | `transfer` | what an instruction does to a frame |
//! | `flow` | which instructions may follow which |
//! | `mistakes` | the wording of each refusal |
//! | `class` | which methods of a class are verified |

mod class;
mod flow;
mod frame;
mod mistakes;
mod transfer;

use std::collections::BTreeSet;

use super::types::Signature;
use super::{Class, Instruction, Method};
use crate::source::{self, Problem, Source, progress};
pub(crate) use class::{Verified, verify};
use flow::Flow;
pub(crate) use frame::{Frame, Typing};
pub(crate) use mistakes::Requirement;
use mistakes::{Mistake, Mistakes};
use transfer::Transfer;

/// Verifies one method, and gives its types.
pub(crate) fn check(class: &Class, method: &Method, source: &Source) -> source::Result<Typing> {
    let mut typing = Typing::default();
    infer(class, method, source, &mut typing).map_err(|mistake| mistake.problem)?;
    Ok(typing)
}

/// A method that is refused, and how far the verifier had come.
pub(crate) struct Refusal {
    /// Its index in the class.
    pub method: usize,
    pub problem: Problem,
    pub broken: Requirement,
    pub typing: Typing,
}

/// The first method whose code breaks a requirement, if there is one.
pub(crate) fn refusal(class: &Class, source: &Source) -> Option<Refusal> {
    for (index, method) in class.methods.iter().enumerate() {
        let mut typing = Typing::default();
        if method.unsupported.is_none()
            && let Err(Mistake { problem, broken }) = infer(class, method, source, &mut typing)
        {
            return Some(Refusal { method: index, problem, broken: broken?, typing });
        }
    }
    None
}

/// After a mistake, `typing` holds what was found before it.
fn infer(
    class: &Class,
    method: &Method,
    source: &Source,
    typing: &mut Typing,
) -> Result<(), Mistake> {
    let Some(signature) = Signature::of(&method.descriptor) else {
        return Err(Problem::at(method.span, "this descriptor is malformed").into());
    };
    let flow = Flow::of(method);
    let mistakes = Mistakes { method, source };
    *typing = Typing::new(used_slots(method, &signature), method.code.len());
    if typing.locals_needed() > method.locals {
        return Err(mistakes.too_few_locals(typing.locals_needed()));
    }
    if method.code.is_empty() {
        return Err(mistakes::off_the_end(method.span));
    }
    if let Some(jump) = flow.jump_to_the_end() {
        return Err(mistakes::off_the_end(method.code[jump].span));
    }

    typing.frames[0] = Some(typing.first_frame(&signature.parameters));
    let transfer = Transfer { class, flow: &flow, mistakes, result: signature.result };
    solve(&transfer, typing)
}

/// The locals that hold a parameter or that an instruction names, in order.
fn used_slots(method: &Method, signature: &Signature) -> Vec<u16> {
    let mut slots: BTreeSet<u16> = (0..signature.parameters.len() as u16).collect();
    slots.extend(method.code.iter().filter_map(Instruction::slot));
    slots.into_iter().collect()
}

/// Carries the frame of the first instruction along every path, until no frame changes.
fn solve(transfer: &Transfer, typing: &mut Typing) -> Result<(), Mistake> {
    let Transfer { flow, mistakes, .. } = *transfer;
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

        let after = transfer.frame_after(at, typing)?;
        typing.deepest = typing.deepest.max(after.depth());
        if after.depth() > method.stack && first_overflow.is_none() {
            first_overflow = Some((at, after.depth()));
        }

        for next in flow.successors(at) {
            if next == method.code.len() {
                return Err(mistakes::off_the_end(method.code[at].span));
            }
            let Some(known) = &typing.frames[next] else {
                typing.frames[next] = Some(after.clone());
                first_arrival[next] = Some(at);
                changed.insert(next);
                continue;
            };
            let merged = known
                .merged(&after, &mut typing.stacks)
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
