//! One side of a comparison, as it reads the string on which the two differ.

use super::automata::Automata;
use super::notation::{characters, state_set};
use super::{reach, string, table};
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::graph::{Extent, Plans};
use crate::present::kit::layout::FRAME;
use crate::present::kit::pane::{Body, Pane};
use crate::present::kit::text::{Line, styled};

use crate::present::scene::Look;
use crate::regex::CharSet;
use crate::source::Result;
use crate::timeline::automaton::{AutomatonTimeline, Given, Kind};

/// What the header, the banner, the working and the footer take of the screen.
const LINES_ROUND_PANES: usize = 11;

/// A pattern runs as its minimal DFA, and the user's automaton as it is.
#[derive(Clone, Copy)]
pub(crate) struct Runner<'a> {
    pub timeline: &'a AutomatonTimeline,
    pub plans: &'a Plans,
    /// That of its pane.
    pub name: &'static str,
}

/// How far a run has got.
#[derive(Clone, Copy)]
pub(crate) struct Progress {
    pub read: usize,
    /// Is the last of those characters read in this step?
    pub is_moving: bool,
}

impl<'a> Runner<'a> {
    fn automata(self) -> Automata<'a> {
        Automata::new(self.timeline, None, self.plans)
    }

    pub fn is_own(self) -> bool {
        matches!(self.timeline.given, Given::Own(_))
    }

    /// Its drawing if that fits half the screen, and else its table.
    pub fn pane(self, progress: Progress, look: Look) -> Result<Pane<'a>> {
        let timeline = self.timeline;
        let Progress { read, is_moving } = progress;
        let last = if is_moving { timeline.read(read - 1) } else { None };
        let (picture, table) = if self.is_own() {
            let mut shown = self.automata().nfa(look.glyphs)?;
            if let Some(last) = last {
                let moved = reach::Reach::by_move(
                    shown.nfa,
                    timeline.states_after(read - 1)?,
                    "",
                    last.c,
                    "",
                );
                let closed = reach::Reach::by_closure(shown.nfa, &moved.reached);
                shown = reach::marking(shown, &[&moved, &closed]);
            }
            let picture = shown.picture(timeline.states_after(read)?);
            (picture, Pane::new(self.name, move |view| table::body(shown.grid(timeline), view)))
        } else {
            let mut shown = self.automata().dfa(Kind::Min, look.glyphs)?;
            let mut cell = None;
            if let Some(last) = last
                && let Some(from) = timeline.state_after(read - 1)?
            {
                let class = timeline.alphabet.class_of(last.c);
                shown = shown.marking(&[from], class);
                cell = Some((from.index(), table::column_of(timeline, class)));
            }
            let picture = shown.picture(timeline.state_after(read)?);
            (
                picture,
                Pane::new(self.name, move |view| table::body(shown.grid(timeline).at(cell), view)),
            )
        };
        let width = (look.width / 2).saturating_sub(FRAME);
        let room = Extent { width, height: look.height.saturating_sub(LINES_ROUND_PANES + FRAME) };
        let pane = match self.plans.within(self.name, &picture, room) {
            Some(plan) => picture.whole_pane(self.name, plan),
            None if picture.count() == 0 => {
                Pane::new(self.name, |view| Body::note("It has only the dead state.", view))
            }
            None => table,
        };
        let caption = match self.is_own() {
            true => "",
            false if timeline.state_after(read)?.is_none() => "is now in the dead state",
            false => "as its minimal DFA",
        };
        Ok(pane.wide(width).captioned(caption))
    }

    /// Its state, or its set of states, after so many characters.
    pub fn place(self, read: usize) -> Result<String> {
        if self.is_own() {
            return Ok(state_set(self.timeline.nfa()?, self.timeline.states_after(read)?));
        }
        let naming = self.automata().naming(Kind::Min);
        Ok(self.timeline.state_after(read)?.map_or("dead".into(), |state| naming.name(state)))
    }

    /// The states that the whole string passes, if it is short.
    pub fn path(self, glyphs: Glyphs) -> Result<Option<Line>> {
        if self.timeline.length() > string::LONGEST_PATH {
            return Ok(None);
        }
        string::path(self.timeline, |read| self.place(read), glyphs).map(Some)
    }

    /// `on 'a', q0 goes to q1`, for the character that makes `read`.
    pub fn last_move(self, read: usize, glyphs: Glyphs) -> Result<Line> {
        let c = self.timeline.read(read - 1).expect("that character has been read").c;
        let on = characters(&CharSet::single(c), glyphs);
        let deed = format!(", {} goes to {}", self.place(read - 1)?, self.place(read)?);
        Ok(styled![Plain "on ", Literal on, Plain deed])
    }
}
