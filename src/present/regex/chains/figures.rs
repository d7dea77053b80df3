//! Both chains in full, for an export. A pattern on its own is unfolded, so that it reads back.

use super::Chains;
use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::present::regex::names::{term_name, value_name};
use crate::present::regex::terms::{Style, char_text};
use crate::source::{Result, limits};

/// A term is cut off at this share of all that may be printed.
const TERMS_IN_THE_LIMIT: usize = 8;

impl Chains<'_> {
    pub fn figures(self, glyphs: Glyphs) -> Result<Vec<Figure>> {
        let last = self.matching.reach_end()?;
        let budget = limits::PRINTED_SIZE.most / TERMS_IN_THE_LIMIT;
        let style = self.notation(glyphs).exact_style(budget);

        let rows = (0..=last).map(|link| self.derivative_cells(link, style));
        let heading = ["", "der", "size", "derivative"];
        let mut figures = vec![Figure::table("Derivatives", &heading, rows)?];
        if self.matching.value(last)?.is_some() {
            let rows = (0..=last).rev().map(|link| self.value_cells(link, style));
            figures.push(Figure::fallible_table("Values", &["", "inj", "value"], rows)?);
        }
        Ok(figures)
    }

    fn derivative_cells(self, link: usize, style: Style) -> Vec<String> {
        let r = self.matching.term(link);
        let by = if link == 0 { String::new() } else { self.char_cell(link - 1, style.glyphs) };
        vec![term_name(link), by, r.size().to_string(), style.regex_into(r)]
    }

    fn value_cells(self, link: usize, style: Style) -> Result<Vec<String>> {
        let (value, style) = if self.is_lexer() {
            // A mark, on whatever character, keeps the first token from being summed up.
            (self.matching.value(link)?, style.taking(Some(' ')))
        } else {
            (self.matching.whole_value(link)?, style)
        };
        let value = value.expect("every link of a match has a value");
        Ok(vec![value_name(link), self.char_cell(link, style.glyphs), style.value_into(&value)])
    }

    fn char_cell(self, link: usize, glyphs: Glyphs) -> String {
        self.matching.char_after(link).map_or_else(String::new, |c| char_text(c, glyphs))
    }
}
