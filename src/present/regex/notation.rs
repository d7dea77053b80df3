//! The signs of the lecture's notation that a pattern calls for, and the step that introduces them.

use std::mem::discriminant;

use rustc_hash::FxHashSet;

use super::letters::Letters;
use super::sheet::{Extent, Page, Sheet};
use super::terms::quoted;
use crate::present::kit::sign::Sign;
use crate::present::kit::text::{Line, Role, styled};
use crate::present::kit::working::Working;
use crate::regex::syntax::Syntax;
use crate::regex::{Kind, Regex};
use crate::source::escape::{counted, excerpt};

/// So many characters are shown of the string and of the pattern as typed.
const LONGEST_STRING: usize = 24;
const LONGEST_TYPED: usize = 60;

/// The different parts of a term.
fn parts(whole: Regex) -> Vec<Regex> {
    let mut seen = FxHashSet::default();
    let mut parts = Vec::new();
    let mut pending = vec![whole];
    while let Some(part) = pending.pop() {
        if seen.insert(part) {
            parts.push(part);
            pending.extend(part.kind().parts().rev());
        }
    }
    parts
}

/// What goes beyond the six basic constructors. The user's own `?` or `~` calls for no key.
pub(super) fn signs(pattern: Regex, syntax: Syntax, letters: &Letters) -> Vec<Sign> {
    let mut signs = Vec::new();
    let mut kinds = FxHashSet::default();
    for part in parts(pattern) {
        let kind = part.kind();
        if !matches!(kind, Kind::Set(_)) && !kinds.insert(discriminant(&kind)) {
            continue;
        }
        let (cue, example, meaning) = match kind {
            Kind::Plus(_) if syntax == Syntax::Ere => ("⁺", "r⁺", "one or more r, typed r+"),
            Kind::Plus(_) => ("⁺", "r⁺", "one or more r"),
            Kind::Opt(_) => ("?", "r?", "r or nothing, like r + 1"),
            Kind::Repeat(..) => ("{", "r{n,m}", "n to m rounds of r"),
            Kind::Not(_) => ("~", "~r", "any string that r does not match"),
            Kind::Rec(..) => (": ", "(name: r)", "r, recorded under that name"),
            Kind::Set(set) if set.as_single() == Some('1') => {
                ("'1'", "'1'", "the character of Char(1); a bare 1 matches \"\", and 0 nothing")
            }
            Kind::Set(set) if set.is_all() => ("ALL", "ALL", "any character"),
            Kind::Set(set) if set.is_empty() || set.contains('\0') => {
                ("[^", "[^…]", "any character but these")
            }
            _ => continue,
        };
        let sign = Sign::new(cue, letters.rule(meaning)).shown_as(letters.rule(example));
        if !signs.contains(&sign) {
            signs.push(sign);
        }
    }
    signs
}

/// The pattern as it was typed and as it was read, and what is to be done with it.
pub(super) fn introduction(typed: &str, syntax: Syntax, string: &str, page: Page) -> Sheet {
    let rule = "r matches a string x … y if der y (… (der x r)) is nullable";
    let length = string.chars().take(LONGEST_STRING + 1).count();
    let string = quoted(string.chars(), LONGEST_STRING, page.glyphs);
    let here = match length {
        0 => format!("r1 matches {string} if r1 itself is nullable"),
        _ => format!("r1 matches {string} if it is nullable once derived by each character"),
    };
    let why = "A derivative is what is left to match once a character has been read.";
    let signs = [
        Sign::new("nullable", "matches the empty string"),
        Sign::new("nullable", "the empty string").shown_as("1"),
        Sign::new("nullable", "no string at all").shown_as("0"),
    ];
    let notation = match syntax {
        Syntax::Ere => "is grep's notation. The lecture writes + for |, and · between parts:",
        Syntax::Math => "is the lecture's notation, with + for `or` and · for `then`:",
    };
    page.fitted(page.pattern.size(), |extent| {
        let mut shorthand = page.shorthand();
        if extent == Extent::Outline {
            shorthand.name_parts(page.pattern);
        }
        let term = shorthand.style().regex(page.pattern).line();
        let size = format!("which has {}", counted(page.pattern.size(), "constructor"));
        let rows = vec![
            styled![Faint "typed as  ", Literal excerpt(typed, LONGEST_TYPED)],
            styled![Faint "This "].then(Line::prose(Role::Faint, notation)),
            styled![Faint "read as   ", Heading "r1 = "].then(term),
            Line::blanks("read as   ".len()).and(Role::Faint, size),
        ];
        let working = Working::new(page.letters.rule(rule), &here, why);
        let working = working.keyed(signs.clone()).keyed(shorthand.signs());
        Sheet { title: ("Pattern", ""), rows, working }
    })
}
