//! The TOML file of a theme, which gives a style to each slot.

use std::collections::BTreeMap;
use std::rc::Rc;

use ratatui::style::{Color, Modifier, Style};
use serde::Deserialize;

use crate::source::escape::{cite, excerpt};
use crate::source::{Problem, Result, Source, Span, boundary};

/// A message of the TOML reader may quote any amount of the file.
const LONGEST_MESSAGE: usize = 400;

/// What a theme can name: the roles of text, its marks, and the parts round the panes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Slot {
    Plain,
    Faint,
    Heading,
    Keyword,
    Name,
    Number,
    Literal,
    Operator,
    Comment,
    Rule,
    Good,
    Warning,
    Bad,
    Changed,
    Linked,
    Dropped,
    Wrong,
    Cursor,
    Border,
    Focus,
    Tab,
    Key,
    /// Stands in for the terminal's own colours in an exported picture.
    Canvas,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "String")]
struct Colour(Color);

impl TryFrom<String> for Colour {
    type Error = String;

    fn try_from(text: String) -> std::result::Result<Colour, String> {
        let parsed = if text == "default" { Ok(Color::Reset) } else { text.parse() };
        parsed.map(Colour).map_err(|_| {
            format!(
                "{} is no colour; write \"#rrggbb\", a name such as \"red\", or \"default\"",
                cite(&text)
            )
        })
    }
}

#[derive(Clone, Copy, Default, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a style such as { fg = \"red\", bold = true }")]
struct Entry {
    fg: Option<Colour>,
    bg: Option<Colour>,
    bold: Option<bool>,
    dim: Option<bool>,
    italic: Option<bool>,
    underline: Option<bool>,
    reverse: Option<bool>,
    strike: Option<bool>,
}

impl Entry {
    fn style(self) -> Style {
        let flags = [
            (self.bold, Modifier::BOLD),
            (self.dim, Modifier::DIM),
            (self.italic, Modifier::ITALIC),
            (self.underline, Modifier::UNDERLINED),
            (self.reverse, Modifier::REVERSED),
            (self.strike, Modifier::CROSSED_OUT),
        ];
        let mut style = Style::new();
        style.fg = self.fg.map(|Colour(colour)| colour);
        style.bg = self.bg.map(|Colour(colour)| colour);
        for (wanted, flag) in flags {
            match wanted {
                Some(true) => style = style.add_modifier(flag),
                Some(false) => style = style.remove_modifier(flag),
                None => {}
            }
        }
        style
    }
}

pub(super) type Styles = BTreeMap<Slot, Style>;

pub(super) fn parse(source: &Rc<Source>) -> Result<Styles> {
    let entries: BTreeMap<Slot, Entry> = toml::from_str(&source.text).map_err(|error| {
        let range = error.span().unwrap_or_default();
        let start = boundary(&source.text, range.start);
        let end = boundary(&source.text, range.end);
        let message = error.message().replace("unknown variant", "unknown role");
        Problem::at(Span::new(start, end), excerpt(&message, LONGEST_MESSAGE)).within(source)
    })?;
    Ok(entries.into_iter().map(|(slot, entry)| (slot, entry.style())).collect())
}
