//! The names that the assemblers keep for themselves, and a class name that is none of them.

use crate::jvm::opcode::{Opcode, Takes};

/// The name becomes that of a file again, and file systems allow 255 bytes.
const LONGEST_NAME: usize = 200;

/// The words that Jasmin or Krakatau would not take as a name, besides those of instructions.
const RESERVED: &str = "from method to is using default public private protected static final \
    synchronized volatile transient native interface abstract strictfp annotation enum super \
    bridge varargs strict synthetic module open transitive mandated static_phase \
    stack field signature offset locals use inner outer class visible invisible visibleparam \
    invisibleparam fpstrict wide breakpoint";

/// Other names of instructions, which Jasmin takes too.
const ALIASES: [(&str, &str); 4] = [
    ("invokenonvirtual", "invokespecial"),
    ("int2byte", "i2b"),
    ("int2char", "i2c"),
    ("int2short", "i2s"),
];

/// The instruction with this name. Jasmin 2.4 writes `wide istore` as `istore_w`.
pub(super) fn opcode_named(name: &str) -> Option<&'static Opcode> {
    let usual = ALIASES.iter().find(|alias| alias.0 == name).map_or(name, |alias| alias.1);
    let narrow = || {
        Opcode::named(name.strip_suffix("_w")?)
            .filter(|own| matches!(own.takes, Takes::Slot | Takes::Increment))
    };
    Opcode::named(usual).or_else(narrow)
}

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

pub(super) fn is_reserved(name: &str) -> bool {
    opcode_named(name).is_some() || RESERVED.split_whitespace().any(|word| word == name)
}
