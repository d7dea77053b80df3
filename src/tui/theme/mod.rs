//! The theme in force: one of those built in, under what the user's own file overrides.

pub(super) mod colour;
mod file;

use std::path::Path;

use ratatui::style::Style;

use crate::files;
use crate::present::kit::text::{Mark, Piece, Role};
use crate::source::escape::cite;
use crate::source::{Problem, Result, Source, limits};
use colour::Depth;
pub(crate) use file::Slot;
use file::{Styles, parse};

#[derive(Clone, Copy)]
enum BuiltIn {
    Dark,
    Light,
    Projector,
    ColourBlind,
    Mono,
}

impl BuiltIn {
    const ALL: [BuiltIn; 5] =
        [BuiltIn::Dark, BuiltIn::Light, BuiltIn::Projector, BuiltIn::ColourBlind, BuiltIn::Mono];

    fn name(self) -> &'static str {
        match self {
            BuiltIn::Dark => "dark",
            BuiltIn::Light => "light",
            BuiltIn::Projector => "projector",
            BuiltIn::ColourBlind => "colour-blind",
            BuiltIn::Mono => "mono",
        }
    }

    fn styles(self) -> Styles {
        let text = match self {
            BuiltIn::Dark => include_str!("../../../themes/dark.toml"),
            BuiltIn::Light => include_str!("../../../themes/light.toml"),
            BuiltIn::Projector => include_str!("../../../themes/projector.toml"),
            BuiltIn::ColourBlind => include_str!("../../../themes/colour-blind.toml"),
            BuiltIn::Mono => include_str!("../../../themes/mono.toml"),
        };
        parse(&Source::new("", text)).expect("the built-in themes are well formed")
    }

    fn called(name: &str) -> Option<BuiltIn> {
        let name = name.replace("color", "colour");
        BuiltIn::ALL.into_iter().find(|theme| theme.name() == name)
    }

    fn next(self) -> BuiltIn {
        BuiltIn::ALL[(self as usize + 1) % BuiltIn::ALL.len()]
    }
}

/// That of the terminal.
#[derive(Clone, Copy)]
pub(crate) enum Background {
    Dark,
    Light,
}

impl Background {
    /// The variable `COLORFGBG` ends in the index of a basic colour, of which two are light.
    fn from_colorfgbg(value: &str) -> Background {
        match value.rsplit(';').next() {
            Some("7" | "15") => Background::Light,
            _ => Background::Dark,
        }
    }

    fn theme(self) -> BuiltIn {
        match self {
            Background::Dark => BuiltIn::Dark,
            Background::Light => BuiltIn::Light,
        }
    }
}

pub(crate) struct Themes {
    base: BuiltIn,
    /// A user's file, which overrides only what it names.
    own: Styles,
    /// Whether the terminal may still choose between dark and light.
    is_automatic: bool,
    no_colour: bool,
    pub depth: Depth,
    /// The base with the user's own laid over it.
    styles: Styles,
}

impl Themes {
    /// `choice` is the name of a built-in theme or the path of a file, and `variable` reads the
    /// environment.
    pub fn new(choice: Option<&str>, variable: impl Fn(&str) -> Option<String>) -> Result<Themes> {
        let variable = |name| variable(name).unwrap_or_default();
        let named = choice.and_then(BuiltIn::called);
        let own = match choice {
            Some(path) if named.is_none() => read_own(path)?,
            _ => Styles::new(),
        };
        let no_colour = !variable("NO_COLOR").is_empty();
        let base = named.unwrap_or(Background::from_colorfgbg(&variable("COLORFGBG")).theme());
        let mut themes = Themes {
            base,
            own,
            is_automatic: named.is_none() && !no_colour,
            no_colour,
            depth: Depth::of_terminal(&variable("COLORTERM"), &variable("TERM")),
            styles: Styles::new(),
        };
        themes.choose(base);
        Ok(themes)
    }

    fn choose(&mut self, base: BuiltIn) {
        // With no colour, a cell that has one loses its bold and reverse too, so only mono will do.
        self.base = if self.no_colour { BuiltIn::Mono } else { base };
        self.styles = self.base.styles();
        for (&slot, &own) in &self.own {
            let own = if self.no_colour { Style { fg: None, bg: None, ..own } } else { own };
            let style = self.styles.entry(slot).or_default();
            *style = style.patch(own);
        }
    }

    /// Gives the name of the new theme.
    pub fn switch_to_next(&mut self) -> &'static str {
        self.is_automatic = false;
        self.choose(self.base.next());
        if self.no_colour { "mono, as NO_COLOR is set" } else { self.base.name() }
    }

    pub fn is_automatic(&self) -> bool {
        self.is_automatic
    }

    /// Follows the terminal, unless the user has chosen.
    pub fn suit(&mut self, background: Background) {
        if self.is_automatic {
            self.choose(background.theme());
        }
    }

    pub fn style(&self, slot: Slot) -> Style {
        self.styles.get(&slot).copied().unwrap_or_default()
    }

    pub fn of_piece(&self, piece: &Piece) -> Style {
        let role = match piece.role {
            Role::Plain => return self.of_mark(piece.mark),
            Role::Faint | Role::Cut => Slot::Faint,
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

fn read_own(path: &str) -> Result<Styles> {
    if !Path::new(path).exists() {
        let names = BuiltIn::ALL.map(BuiltIn::name).join(", ");
        let problem = Problem::new(format!("there is no theme or file {}", cite(path)));
        return Err(problem.hint(format!("the themes are {names}")));
    }
    let origin = files::Origin { path: Path::new(path), charset: None };
    let source = files::read(origin, limits::SCREEN_SOURCE_SIZE)?.source;
    parse(&source)
}

#[cfg(test)]
mod tests {
    use ratatui::style::{Color, Modifier};

    use super::*;

    #[test]
    fn every_theme_marks_without_colour_alone() {
        for name in BuiltIn::ALL.map(BuiltIn::name) {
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
        theme.choose(BuiltIn::Dark);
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
