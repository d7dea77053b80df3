//! Any text as LaTeX, for typewriter type, which has every ASCII character at its own code.

use crate::source::escape::excerpt;

/// TeX's memory bounds what one cell can hold.
const MOST_CHARS: usize = 1500;
/// A word may be broken after every so many characters, so that it stays on the page.
const LONGEST_UNBROKEN: usize = 24;

pub(super) fn escaped(text: &str) -> String {
    let mut out = String::new();
    let mut unbroken = 0;
    for c in excerpt(text, MOST_CHARS).chars() {
        out += &character(c);
        unbroken = if c == ' ' { 0 } else { unbroken + 1 };
        if unbroken % LONGEST_UNBROKEN == LONGEST_UNBROKEN - 1 {
            out += "\\allowbreak{}";
        }
    }
    out
}

fn character(c: char) -> String {
    if let Some(formula) = in_math(c) {
        return format!("${formula}$");
    }
    match c {
        ' ' => "\\ ".into(),
        '#' | '$' | '%' | '&' | '\\' | '^' | '_' | '{' | '}' | '~' => by_code(c),
        // At the start of a row these would be taken for an argument of `\\`.
        '[' | ']' | '*' => by_code(c),
        // It makes ligatures.
        '`' => by_code(c),
        // The default font encoding lacks these five.
        'À'..='ÿ' if !"ÐðÞþ÷".contains(c) => c.into(),
        _ if c.is_ascii() => c.into(),
        _ => format!("{}u{}{:x}{}", by_code('\\'), by_code('{'), u32::from(c), by_code('}')),
    }
}

fn by_code(c: char) -> String {
    format!("{{\\char{}}}", u32::from(c))
}

fn in_math(c: char) -> Option<&'static str> {
    Some(match c {
        '·' => r"\cdot",
        'ε' => r"\varepsilon",
        'ϵ' => r"\epsilon",
        'λ' => r"\lambda",
        'α' => r"\alpha",
        'β' => r"\beta",
        '∅' => r"\emptyset",
        '→' => r"\rightarrow",
        '⇒' => r"\Rightarrow",
        '•' => r"\bullet",
        '…' => r"\ldots",
        '×' | '✗' => r"\times",
        '‹' => r"\langle",
        '›' => r"\rangle",
        '✓' => r"\surd",
        '⁺' => "^+",
        _ => return None,
    })
}
