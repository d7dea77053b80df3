//! The characters that may be drawn. Text is written with our usual signs, and is spelt in ASCII
//! only where it is measured or put out, as `→` takes one column and `->` two.

use std::borrow::Cow;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Glyphs {
    #[default]
    Unicode,
    Ascii,
}

impl Glyphs {
    pub fn spell(self, text: &str) -> Cow<'_, str> {
        if self == Glyphs::Unicode || text.is_ascii() {
            Cow::Borrowed(text)
        } else {
            Cow::Owned(to_ascii(text))
        }
    }
}

fn to_ascii(text: &str) -> String {
    let mut out = String::new();
    for c in text.chars() {
        match ascii_form(c) {
            Some(form) => out.push_str(form),
            None if c.is_ascii() => out.push(c),
            None => out.extend(c.escape_unicode()),
        }
    }
    out
}

/// How one of our own signs is spelt.
fn ascii_form(sign: char) -> Option<&'static str> {
    Some(match sign {
        '─' | '–' => "-",
        '│' => "|",
        '╭' | '╮' | '╰' | '╯' | '├' | '┤' | '┬' | '┴' | '┼' => "+",
        '▶' | '›' | '↪' => ">",
        '◀' | '‹' => "<",
        '▼' => "v",
        '▲' => "^",
        '•' | '·' | '┄' | '┌' | '┐' | '└' | '┘' => ".",
        '┆' => ":",
        '●' | '█' | '▇' | '▆' | '▅' => "#",
        '▄' | '▃' | '▂' | '▁' => "_",
        '✓' => "+",
        '✗' | '×' => "x",
        '∘' => "o",
        '␣' => "_",
        '…' => "~",
        '⁺' => "^+",
        '→' => "->",
        '←' => "<-",
        '↑' => "Up",
        '↓' => "Down",
        '⇒' => "=>",
        '↦' => "|->",
        'ε' => "eps",
        '∅' => "{}",
        '∪' => "U",
        '∈' => "in",
        '∉' => "not in",
        '⊆' => "<=",
        'α' => "alpha",
        'β' => "beta",
        'γ' => "gamma",
        'δ' => "delta",
        'λ' => "\\",
        _ => return None,
    })
}
