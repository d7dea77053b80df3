//! Finds the type of a C parser's numbers, which decides what `7 / 2` is.

use crate::grammar::action::Numbers;
use crate::source::cursor::is_name_char;

/// A line with one of these may name the type of some value.
const TYPING: [&str; 5] = ["YYSTYPE", "api.value.type", "%token", "%type", "%nterm"];

/// `declarations` are all that stands before the first `%%`.
pub(super) fn numbers(declarations: &str) -> Numbers {
    let union = declarations.split_once("%union").and_then(|(_, rest)| rest.split('}').next());
    let lines = declarations.lines().filter(|line| TYPING.iter().any(|word| line.contains(word)));
    let words: Vec<&str> =
        lines.chain(union).flat_map(|text| text.split(|c| !is_name_char(c))).collect();
    let has = |types: &[&str]| words.iter().any(|word| types.contains(word));
    match (has(&["double", "float"]), has(&["int", "long", "short"])) {
        (true, true) => Numbers::Mixed,
        (true, false) => Numbers::Double,
        (false, _) if has(&["long"]) => Numbers::Long,
        (false, _) => Numbers::Int,
    }
}
