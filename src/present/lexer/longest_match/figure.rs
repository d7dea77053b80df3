//! The longest-match table for an export.

use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::present::regex::terms::{Style, char_text};
use crate::source::Result;
use crate::timeline::lexing::Attempt;

/// An export has at most so many columns, with so many characters in a cell.
const EXPORTED_READS: usize = 40;
const EXPORTED_LENGTH: usize = 40;

/// The table for the whole of the current match, with a column for each character read.
pub(super) fn figure(attempt: &Attempt, glyphs: Glyphs) -> Result<Figure> {
    let reads = attempt.all_reads();
    let reads = &reads[..reads.len().min(EXPORTED_READS)];
    let characters: Vec<String> = reads.iter().map(|read| char_text(read.by, glyphs)).collect();
    let mut heading = vec!["rule"];
    heading.extend(characters.iter().map(String::as_str));

    let entry = attempt.entry();
    let row = |rule| {
        let mut cells = vec![entry.rule(rule).name.clone()];
        for read in reads {
            let r = attempt.derivative(read, rule);
            let style = Style::folded(attempt.lex.lexer.names(), EXPORTED_LENGTH, glyphs);
            let mut cell: String = style.regex_into(r);
            if r.nullable() {
                cell.push_str(" ✓");
            }
            cells.push(cell);
        }
        cells
    };
    let title = "Longest match (✓ is nullable, 0 is zeroable)";
    Figure::table(title, &heading, entry.rule_ids().map(row))
}
