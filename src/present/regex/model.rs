//! What the two stages borrow, and the parts of a scene and the export that they share.

use std::cell::OnceCell;
use std::rc::Rc;

use super::chains::Chains;
use super::clauses::{Call, character};
use super::ladder::{Moment, ladder};
use super::letters::Letters;
use super::names::term_name;
use super::sheet::{Page, Sheet};
use super::terms::{Style, quoted};
use super::{calls, notation, pattern, sizes};
use crate::automata::strings::FirstStrings;
use crate::present::export::Figure;
use crate::present::kit::banner::warning_lines;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::layout::{Layout, arranged};
use crate::present::kit::pane::{Body, Pane};
use crate::present::kit::sign::Sign;
use crate::present::kit::text::{Line, Role, broken, styled};
use crate::present::scene::{Look, Scene};
use crate::regex::Names;
use crate::regex::syntax::{Pattern, Syntax, read_pattern};
use crate::source::escape::{excerpt, grouped};
use crate::source::{Result, Source};
use crate::timeline::Lazy;
use crate::timeline::automaton::Given;
use crate::timeline::matching::{Backward, Comparison, Forward, Matching, Mismatch};
use crate::timeline::settings::RegexSettings;

/// A screen with so many lines has the whole ladder and the plot of sizes.
const TALL_SCREEN: usize = 32;
/// On a smaller one, the plot comes once a derivative has grown so large.
const SIZE_FOR_PLOT: usize = 100;
/// The lines of the header and the footer. Predict mode has one more.
const HEADER_AND_FOOTER: usize = 2;
/// So much of the string is repeated in the verdict.
const CITED_LENGTH: usize = 60;
/// So many characters are shown of what would complete the string.
const LONGEST_COMPLETION: usize = 20;

pub(crate) struct Model {
    pub pattern: Pattern,
    pub matching: Matching,
    pub(super) typed: Rc<Source>,
    letters: Letters,
    signs: Vec<Sign>,
    comparison: Comparison,
    /// Only the screen needs the steps.
    forward: OnceCell<Vec<Forward>>,
    backward: OnceCell<Vec<Backward>>,
    strings: Lazy<Option<FirstStrings>>,
}

/// What a stage has to show for one step.
pub(super) struct Exhibit<'a> {
    pub banner: Vec<Line>,
    pub history: Pane<'a>,
    pub tree: Option<Pane<'a>>,
    pub sheet: Sheet,
    /// What Enter takes apart.
    pub call: Option<Call>,
    /// The last link whose size is known.
    pub plotted: Option<usize>,
}

impl Model {
    pub(super) fn new(
        typed: &Rc<Source>,
        text: &Rc<Source>,
        settings: RegexSettings,
    ) -> Result<Model> {
        let pattern = read_pattern(typed, &text.text, settings.syntax)?;
        let matching = Matching::new(pattern.regex, settings.simp, text);
        matching.reach_end()?;
        let letters = Letters::avoiding(&[&typed.text, &text.text]);
        Ok(Model {
            signs: notation::signs(pattern.regex, pattern.syntax, &letters),
            comparison: Comparison::new(pattern.regex, text),
            typed: typed.clone(),
            pattern,
            matching,
            letters,
            forward: OnceCell::new(),
            backward: OnceCell::new(),
            strings: Lazy::default(),
        })
    }

    pub fn first_strings(&self) -> Result<Option<&FirstStrings>> {
        self.strings.get(|| Given::Pattern(self.pattern.regex).first_strings()).map(Option::as_ref)
    }

    pub(super) fn forward(&self) -> Result<&[Forward]> {
        remembered(&self.forward, || self.matching.forward_steps())
    }

    pub(super) fn backward(&self) -> Result<&[Backward]> {
        remembered(&self.backward, || self.matching.backward_steps())
    }

    /// The string with the character after link `at` picked out, the ladder, and any warning.
    pub(super) fn banner(&self, at: Option<usize>, moment: Moment, look: Look) -> Vec<Line> {
        let Look { width, glyphs, .. } = look;
        let span = at.map(|link| self.matching.span(link)).unwrap_or_default();
        let string = pattern::string_around(&self.matching.source, span, width / 4, glyphs);
        let mut place = styled![Faint "   string \""].then(string).and(Role::Faint, "\"");
        if let Some(link) = at {
            let length = grouped(self.matching.length());
            place.push(Role::Faint, &format!(", character {} of {length}", grouped(link + 1)));
        }
        let mut typed = styled![Faint " pattern ", Literal excerpt(&self.typed.text, width)];
        let room = width.saturating_sub(place.width(glyphs) + 1);
        // Below, `+` means `or`, which it does not in grep's notation.
        if self.pattern.syntax == Syntax::Ere
            && self.typed.text.contains('+')
            && self.pattern.regex.size() < width
        {
            let read = typed
                .clone()
                .and(Role::Faint, ", read as ")
                .then(Style::full(glyphs).regex(self.pattern.regex).line());
            if read.width(glyphs) <= room {
                typed = read;
            }
        }
        let mut lines = vec![typed.clipped(room, glyphs).then(place)];
        let [derivatives, mkeps, values] = ladder(&self.matching, moment, width, glyphs);
        match moment {
            _ if look.height >= TALL_SCREEN => lines.extend([derivatives, mkeps, values]),
            Moment::Deriving(_) => lines.push(derivatives),
            Moment::Injecting(_) => lines.push(values),
        }
        lines.extend(warning_lines(&self.pattern.warnings, width, glyphs));
        lines
    }

    pub(super) fn page(&self, banner: &[Line], look: Look) -> Page<'_> {
        let taken = HEADER_AND_FOOTER + usize::from(look.predicting) + banner.len();
        Page {
            pattern: self.pattern.regex,
            letters: &self.letters,
            signs: &self.signs,
            width: look.width,
            height: look.height.saturating_sub(taken),
            glyphs: look.glyphs,
        }
    }

    pub(super) fn scene<'a>(&'a self, exhibit: Exhibit<'a>, look: Look) -> Scene<'a> {
        let Exhibit { banner, mut history, tree, sheet, call, plotted } = exhibit;
        let Sheet { title: (name, caption), rows, working } = sheet;
        let page = self.page(&banner, look);
        let opening = move |body: Body<'a>| match call.clone() {
            Some(call) => {
                body.opening(move |_, width| Some(calls::detail(&call, Page { width, ..page })))
            }
            None => body,
        };
        let has_rows = !rows.is_empty();
        // The sheet repeats all that the step needs of the earlier ones.
        history = history.extra().active(!has_rows);
        let mut parts: Vec<Layout> = match tree {
            Some(tree) if look.is_roomy() => {
                vec![arranged!(Beside: history.wide(look.width / 2), tree)]
            }
            _ => vec![history.into()],
        };
        if has_rows {
            let pane = Pane::new(name, move |view| {
                let rows: Vec<_> =
                    rows.iter().map(|row| broken(row, view.width, view.glyphs)).collect();
                opening(
                    Body::new(rows.len(), move |row| rows[row].clone()).showing(Some(0)).whole(),
                )
            });
            parts.push(pane.captioned(caption).active(true).into());
        }
        if let Some(link) = plotted
            && (look.height >= TALL_SCREEN || self.matching.term(link).size() >= SIZE_FOR_PLOT)
        {
            parts.push(sizes::pane(&self.matching, &self.comparison, link).extra().into());
        }
        Scene { banner, ..Scene::new(Layout::Stacked(parts), working) }
    }

    /// Why a string that has been read to its end does not match.
    pub(super) fn mismatch(&self, glyphs: Glyphs) -> String {
        match self.matching.mismatch() {
            Mismatch::EmptyLanguage => "The pattern matches no string at all.".into(),
            Mismatch::DeadEnd { link, by } => format!(
                "After character {link}, {}, nothing could match {}.",
                character(by, Style::full(glyphs)).plain(),
                term_name(link)
            ),
            Mismatch::TooShort { completion: Some(rest) } => format!(
                "The string ends too soon: {} would complete it.",
                quoted(rest.chars(), LONGEST_COMPLETION, glyphs)
            ),
            Mismatch::TooShort { completion: None } => "The string ends too soon.".into(),
        }
    }

    /// The pattern, both chains, the records and the verdict.
    pub fn figures(&self, glyphs: Glyphs) -> Result<Vec<Figure>> {
        let mut figures = vec![pattern::figure(&self.pattern, glyphs)?];
        let chains = Chains { matching: &self.matching, names: &Names::default() };
        figures.extend(chains.figures(glyphs)?);
        let env = self.matching.env()?;
        if !env.is_empty() {
            let rows = env.into_iter().map(|(name, text)| vec![format!("{name}:"), text]);
            figures.push(Figure::table("Environment", &[], rows)?);
        }
        figures.push(Figure::list("Result", [self.verdict(glyphs)])?);
        Ok(figures)
    }

    fn verdict(&self, glyphs: Glyphs) -> String {
        if let Some(problem) = self.matching.error() {
            problem.message.clone()
        } else if self.matching.fails() {
            format!("No match. {}", self.mismatch(glyphs))
        } else {
            format!("\"{}\" matches.", excerpt(&self.matching.source.text, CITED_LENGTH))
        }
    }
}

/// Work that the user has stopped is begun again when it is next asked for.
fn remembered<T>(cell: &OnceCell<Vec<T>>, work: impl FnOnce() -> Result<Vec<T>>) -> Result<&[T]> {
    if let Some(known) = cell.get() {
        return Ok(known);
    }
    let steps = work()?;
    Ok(cell.get_or_init(|| steps))
}
