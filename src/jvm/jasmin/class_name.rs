//! Makes the name of a class from that of a file.

use crate::jvm::opcode::{Opcode, is_other_instruction};

/// The name becomes that of a file again, and file systems allow 255 bytes.
const LONGEST_NAME: usize = 200;

/// The words that Jasmin or Krakatau would not take as a name, besides those of instructions.
const RESERVED: &str = "from method to is using default public private protected static final \
    synchronized volatile transient native interface abstract strictfp annotation enum super \
    bridge varargs strict synthetic module open transitive mandated static_phase";

/// A name for the class of a file with this stem, which both assemblers and `java` take.
pub(crate) fn class_name(stem: &str) -> String {
    let tamed = |c: char| if c.is_ascii_alphanumeric() { c } else { '_' };
    let name: String = stem.chars().take(LONGEST_NAME).map(tamed).collect();
    if name.is_empty() || name.starts_with(|c: char| c.is_ascii_digit()) {
        format!("_{name}")
    } else if is_reserved(&name) {
        format!("{name}_")
    } else {
        name
    }
}

fn is_reserved(name: &str) -> bool {
    Opcode::named(name).is_some()
        || is_other_instruction(name)
        || RESERVED.split(' ').any(|word| word == name)
}
