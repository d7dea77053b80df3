//! Descriptors, such as `(I)V`, in the key.

use crate::jvm::types::java_names;
use crate::jvm::{Instruction, Operand};
use crate::present::kit::sign::Sign;

/// The sign for the descriptor of the method or field that an instruction names.
pub(super) fn sign(instruction: &Instruction) -> Option<Sign> {
    match &instruction.operand {
        Operand::Method(method) => {
            let (parameters, result) = method.descriptor.strip_prefix('(')?.split_once(')')?;
            let meaning = format!("takes {}, returns {}", listed(parameters), listed(result));
            Some(Sign::new(&method.descriptor, meaning))
        }
        Operand::Field(field) => {
            let meaning = format!("the field's type, {}", listed(&field.descriptor));
            Some(Sign::new(&field.descriptor, meaning))
        }
        _ => None,
    }
}

fn listed(descriptors: &str) -> String {
    let names = java_names(descriptors);
    if names.is_empty() { "nothing".into() } else { names.join(" and ") }
}
