//! A jump reaches only 32 KiB, and `goto_w` is the one instruction that goes further.
//!
//! ```text
//! goto L        becomes    goto_w L
//! if_cond L     becomes    if_not_cond Near; goto_w L; Near:
//! ```

use std::mem;
use std::rc::Rc;

use super::listing::Scheme;
use crate::jvm::layout::{Pool, opposite};
use crate::jvm::opcode::Opcode;
use crate::jvm::{Instruction, Label, Line, Method, Operand};
use crate::source::limits;

/// Lengthening one jump can put the goal of another out of reach, so it goes on until none is.
pub(super) fn lengthen(method: &mut Method, schemes: &mut Vec<Scheme>, pool: &Pool) {
    while method.code.len() <= limits::METHOD_SIZE.most {
        let far = pool.far_jumps(method);
        if far.is_empty() {
            break;
        }
        lengthen_these(method, schemes, &far);
    }
}

/// `far` has the indices of the jumps, in order.
fn lengthen_these(method: &mut Method, schemes: &mut Vec<Scheme>, far: &[usize]) {
    let goto_w = Opcode::named("goto_w").expect("it is in the table");
    let old = method.clone();
    method.code.clear();
    method.labels.clear();
    for (line, scheme) in old.lines().zip(mem::take(schemes)) {
        match line {
            Line::Label(index) => {
                method.labels.push(Label { at: method.code.len(), ..old.labels[index].clone() });
                schemes.push(scheme);
            }
            Line::Instruction(index) if far.binary_search(&index).is_err() => {
                method.code.push(old.code[index].clone());
                schemes.push(scheme);
            }
            Line::Instruction(index) => {
                let jump = &old.code[index];
                let far_jump = Instruction { opcode: goto_w, ..jump.clone() };
                let Some(turned) = opposite(jump.opcode) else {
                    method.code.push(far_jump);
                    schemes.push(scheme);
                    continue;
                };
                let near: Rc<str> =
                    format!("Near_{}", old.labels.len() + method.labels.len()).into();
                let operand = Operand::Label(near.clone());
                method.code.push(Instruction { opcode: turned, operand, ..jump.clone() });
                method.code.push(far_jump);
                method.labels.push(Label { name: near, at: method.code.len(), span: jump.span });
                schemes.extend([Scheme::FarJump; 3]);
            }
        }
    }
}
