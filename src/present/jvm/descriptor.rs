//! Descriptors, such as `(I)V`, in the key.

use crate::jvm::descriptor::{Declared, Signature};
use crate::jvm::{Instruction, Operand};
use crate::present::kit::sign::Sign;

/// The sign for the descriptor that an instruction has.
pub(super) fn sign(instruction: &Instruction) -> Option<Sign> {
    let of_method = |descriptor: &str| {
        let Signature { parameters, result } = Signature::known(descriptor);
        Sign::new(
            descriptor,
            format!("takes {}, returns {}", listed(&parameters), listed(result.as_slice())),
        )
    };
    match &instruction.operand {
        Operand::Method(method) => Some(of_method(&method.descriptor)),
        Operand::Recipe(recipe) => Some(of_method(&recipe.descriptor)),
        Operand::Field(field) => {
            let meaning = format!("the field's type, {}", field.field_type().name());
            Some(Sign::new(&field.descriptor, meaning))
        }
        Operand::Array(class, _) | Operand::Class(class) if class.starts_with('[') => {
            Some(Sign::new(class, Declared::Class(class.clone()).name()))
        }
        _ => None,
    }
}

fn listed(types: &[Declared]) -> String {
    let names: Vec<String> = types.iter().map(Declared::name).collect();
    if names.is_empty() { "nothing".into() } else { names.join(" and ") }
}
