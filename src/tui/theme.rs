//! Themes: TOML files that give a style to each role.

use std::collections::BTreeMap;
use std::path::Path;
use std::rc::Rc;

use ratatui::style::{Color, Modifier, Style};
use serde::Deserialize;

use crate::present::kit::text::{Mark, Piece, Role};
use crate::source::escape::cite;
use crate::source::{Problem, Result, Source, Span, boundary, limits};

const BUILT_IN: [(&str, &str); 5] = [
    ("dark", include_str!("../../themes/dark.toml")),
    ("light", include_str!("../../themes/light.toml")),
    ("projector", include_str!("../../themes/projector.toml")),
    ("colour-blind", include_str!("../../themes/colour-blind.toml")),
    ("mono", include_str!("../../themes/mono.toml")),
];
const LIGHT: usize = 1;
const MONO: usize = 4;

/// What a theme can name: the roles of text, its marks, and the parts of the screen round the panes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Slot {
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
        let colours = Style {
            fg: self.fg.map(|colour| colour.0),
            bg: self.bg.map(|colour| colour.0),
            ..Style::new()
        };
        flags.into_iter().fold(colours, |style, (wanted, flag)| match wanted {
            Some(true) => style.add_modifier(flag),
            Some(false) => style.remove_modifier(flag),
            None => style,
        })
    }
}

type Styles = BTreeMap<Slot, Style>;

fn parse(source: &Rc<Source>) -> Result<Styles> {
    let entries: BTreeMap<Slot, Entry> = toml::from_str(&source.text).map_err(|error| {
        let range = error.span().unwrap_or_default();
        let span =
            Span::new(boundary(&source.text, range.start), boundary(&source.text, range.end));
        Problem::at(
            span,
            crate::source::escape::excerpt(
                &error.message().replace("unknown variant", "unknown role"),
                400,
            ),
        )
        .within(source)
    })?;
    Ok(entries.into_iter().map(|(slot, entry)| (slot, entry.style())).collect())
}

/// How many colours the terminal has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Depth {
    Sixteen,
    Indexed,
    Full,
}

pub(crate) struct Themes {
    /// An index into the built-in themes.
    base: usize,
    /// A user's file, which overrides only what it names.
    own: Styles,
    /// Whether the terminal may still choose between dark and light.
    automatic: bool,
    no_colour: bool,
    pub(super) depth: Depth,
    styles: Styles,
}

impl Themes {
    /// `choice` is the name of a built-in theme or the path of a file.
    pub fn new(choice: Option<&str>, variable: impl Fn(&str) -> Option<String>) -> Result<Themes> {
        let variable = |name| variable(name).unwrap_or_default();
        let named = choice.and_then(|choice| {
            BUILT_IN.iter().position(|theme| theme.0 == choice.replace("color", "colour"))
        });
        let own = match choice.filter(|_| named.is_none()) {
            Some(path) if !Path::new(path).exists() => {
                let names = BUILT_IN.map(|theme| theme.0).join(", ");
                return Err(Problem::new(format!("there is no theme or file {}", cite(path)))
                    .hint(format!("the themes are {names}")));
            }
            Some(path) => {
                parse(&crate::files::read(Path::new(path), limits::SCREEN_SOURCE_SIZE)?.0)?
            }
            None => Styles::new(),
        };
        let depth = match (variable("COLORTERM").as_str(), variable("TERM")) {
            ("truecolor" | "24bit", _) => Depth::Full,
            (_, term) if term.contains("256") || term.contains("direct") || term.is_empty() => {
                Depth::Indexed
            }
            _ => Depth::Sixteen,
        };
        let (no_colour, is_light) = (
            !variable("NO_COLOR").is_empty(),
            matches!(variable("COLORFGBG").rsplit(';').next(), Some("7" | "15")),
        );
        let mut themes = Themes {
            base: 0,
            own,
            automatic: named.is_none() && !no_colour,
            no_colour,
            depth,
            styles: Styles::new(),
        };
        themes.choose(named.unwrap_or(usize::from(is_light)));
        Ok(themes)
    }

    /// With no colour, a cell that has one loses its bold and reverse too, so only the mono theme will do.
    fn choose(&mut self, base: usize) {
        self.base = if self.no_colour { MONO } else { base };
        self.styles = parse(&Source::new("", BUILT_IN[self.base].1))
            .expect("the built-in themes are well formed");
        for (&slot, &own) in &self.own {
            let style = self.styles.entry(slot).or_default();
            *style =
                style.patch(if self.no_colour { Style { fg: None, bg: None, ..own } } else { own });
        }
    }

    /// Gives the name of the new theme.
    pub(super) fn next(&mut self) -> &'static str {
        self.automatic = false;
        self.choose((self.base + 1) % BUILT_IN.len());
        if self.no_colour { "mono, as NO_COLOR is set" } else { BUILT_IN[self.base].0 }
    }

    pub(super) fn is_automatic(&self) -> bool {
        self.automatic
    }

    pub(super) fn terminal_is_light(&mut self, is_light: bool) {
        if self.automatic {
            self.choose(if is_light { LIGHT } else { 0 });
        }
    }

    pub(super) fn style(&self, slot: Slot) -> Style {
        self.styles.get(&slot).copied().unwrap_or_default()
    }

    pub(super) fn of_piece(&self, piece: &Piece) -> Style {
        let role = match piece.role {
            Role::Plain => return self.of_mark(piece.mark),
            Role::Faint => Slot::Faint,
            Role::Heading => Slot::Heading,
            Role::Keyword => Slot::Keyword,
            Role::Name => Slot::Name,
            Role::Number => Slot::Number,
            Role::Literal => Slot::Literal,
            Role::Operator => Slot::Operator,
            Role::Comment => Slot::Comment,
            Role::Rule => Slot::Rule,
            Role::Good => Slot::Good,
            Role::Warning => Slot::Warning,
            Role::Bad => Slot::Bad,
            Role::Key => Slot::Key,
            Role::Tab => Slot::Tab,
        };
        self.style(role).patch(self.of_mark(piece.mark))
    }

    fn of_mark(&self, mark: Mark) -> Style {
        match mark {
            Mark::None => Style::new(),
            Mark::Changed => self.style(Slot::Changed),
            Mark::Linked => self.style(Slot::Linked),
            Mark::Dropped => self.style(Slot::Dropped),
            Mark::Wrong => self.style(Slot::Wrong),
        }
    }
}

impl Depth {
    /// The nearest colour that the terminal has.
    pub fn fit(self, colour: Color) -> Color {
        match (self, colour) {
            (Depth::Indexed, Color::Rgb(r, g, b)) => {
                Color::Indexed(anstyle_lossy::rgb_to_xterm(anstyle::RgbColor(r, g, b)).0)
            }
            (Depth::Sixteen, Color::Indexed(16..) | Color::Rgb(..)) => {
                Color::Indexed(rgb(colour).map_or(7, by_hue))
            }
            _ => colour,
        }
    }
}

/// The nearest of sixteen by distance would make every pastel grey, so this keeps the hue instead.
fn by_hue([r, g, b]: [u8; 3]) -> u8 {
    let (low, high) = (r.min(g).min(b), r.max(g).max(b));
    if high - low < 48 {
        return [0, 8, 8, 7, 7, 15][usize::from(high.saturating_sub(36)) / 37];
    }
    let lit = |channel: u8| u8::from(u16::from(channel - low) * 5 > u16::from(high - low) * 2);
    lit(r) + 2 * lit(g) + 4 * lit(b) + if high > 220 { 8 } else { 0 }
}

/// `None` for the terminal's own colour.
pub(super) fn rgb(colour: Color) -> Option<[u8; 3]> {
    use Color::*;
    let named = [
        Black,
        Red,
        Green,
        Yellow,
        Blue,
        Magenta,
        Cyan,
        Gray,
        DarkGray,
        LightRed,
        LightGreen,
        LightYellow,
        LightBlue,
        LightMagenta,
        LightCyan,
        White,
    ];
    let index = match colour {
        Rgb(r, g, b) => return Some([r, g, b]),
        Indexed(index) => index,
        _ => named.iter().position(|&known| known == colour)? as u8,
    };
    let anstyle::RgbColor(r, g, b) =
        anstyle_lossy::xterm_to_rgb(anstyle::Ansi256Color(index), anstyle_lossy::palette::VGA);
    Some([r, g, b])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_theme_marks_without_colour_alone() {
        for (name, _) in BUILT_IN {
            let theme = Themes::new(Some(name), |_| None).unwrap();
            assert!(
                theme.style(Slot::Linked).add_modifier.contains(Modifier::UNDERLINED),
                "{name}"
            );
            assert!(theme.style(Slot::Changed).add_modifier.contains(Modifier::BOLD), "{name}");
        }
    }

    #[test]
    fn a_file_overrides_only_what_it_names_and_a_wrong_one_gets_its_line() {
        let mut theme = Themes::new(None, |_| None).unwrap();
        let before = (theme.style(Slot::Rule), theme.style(Slot::Name));
        theme.own = parse(&Source::new("t", "[rule]\nfg = \"red\"")).unwrap();
        theme.choose(0);
        assert_eq!(
            (theme.style(Slot::Rule), theme.style(Slot::Name)),
            (before.0.fg(Color::Red), before.1)
        );
        for (text, cause) in [
            ("\nrool = {}", "unknown role `rool`"),
            ("\nrule = { fg = \"rde\" }", "is no colour"),
            ("\nrule = { blink = true }", "`blink`"),
            ("\nrule = 3", "a style such as"),
        ] {
            let headline = parse(&Source::new("t", text)).unwrap_err().headline();
            assert!(headline.starts_with("t:2:") && headline.contains(cause), "{headline}");
        }
    }
}
