//! The table of FIRST and FOLLOW sets, at some moment of their making.

use std::ops::Range;

use crate::grammar::{Nonterminal, Symbol};
use crate::present::grammar::symbols::{MOST_MEMBERS, set_line};
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::pane::{Body, POINTER, Pane, Viewport};
use crate::present::kit::text::{Line, Mark, Role, hanging, styled};
use crate::timeline::grammar::{GrammarTimeline, SetsSoFar};

/// The blanks between two columns.
const GAP: usize = 2;
/// Only so many rows are measured, so that a frame stays cheap.
const ROWS_MEASURED: usize = 30;
const HEADINGS: [&str; 2] = ["FIRST", "FOLLOW"];

#[derive(Clone)]
pub(in crate::present::grammar) struct SetsTable<'a> {
    pub timeline: &'a GrammarTimeline,
    /// The additions that have just been made. Later ones are not shown.
    pub latest: Range<usize>,
}

impl<'a> SetsTable<'a> {
    pub fn finished(timeline: &'a GrammarTimeline) -> SetsTable<'a> {
        let all = timeline.sets.additions.len();
        SetsTable { timeline, latest: all..all }
    }

    /// FIRST and FOLLOW of `name`, each with at most `most` members.
    pub fn sets_of(&self, name: Nonterminal, most: usize) -> [Line; 2] {
        let SetsSoFar { first, follow } = self.timeline.sets_so_far(name, self.latest.end);
        [first, follow].map(|additions| self.set(additions, most))
    }

    /// The members that these additions bring. If there are too many, it is the latest that show.
    pub fn set(&self, additions: &[usize], most: usize) -> Line {
        let hidden = additions.len().saturating_sub(most);
        let mut shown = additions[hidden..].to_vec();
        // As in every other set: in the order of the table's columns, with ε last.
        shown.sort_by_key(|&number| {
            let member = self.timeline.sets.additions[number].member;
            (member.is_none(), member)
        });
        let mut members = Vec::new();
        for number in &shown {
            members
                .push(self.member(*number).marked_if(self.latest.contains(number), Mark::Changed));
        }
        if hidden > 0 {
            members.push(styled![Faint format!("and {hidden} more")]);
        }
        set_line(members)
    }

    pub fn member(&self, addition: usize) -> Line {
        match self.timeline.sets.additions[addition].member {
            Some(terminal) => self.timeline.grammar().quoted_line(terminal),
            None => styled![Number "ε"],
        }
    }

    pub fn pane(self, current: Option<Nonterminal>, glyphs: Glyphs) -> Pane<'a> {
        let [first, follow] = self.finished_widths(glyphs);
        let width = POINTER + self.timeline.grammar().longest_nonterminal() + first + follow;
        let body = move |view| {
            self.clone().body([first, follow], view).pointing(current.map(Nonterminal::index))
        };
        Pane::new("FIRST and FOLLOW", body).wide(width + 2 * GAP)
    }

    /// The widths of the two columns once the sets are complete.
    fn finished_widths(&self, glyphs: Glyphs) -> [usize; 2] {
        let finished = SetsTable::finished(self.timeline);
        let mut widths = HEADINGS.map(str::len);
        for name in self.timeline.grammar().own_nonterminals().take(ROWS_MEASURED) {
            for (width, set) in widths.iter_mut().zip(finished.sets_of(name, MOST_MEMBERS)) {
                *width = set.width(glyphs).max(*width);
            }
        }
        widths
    }

    fn body(self, [first_wants, follow_wants]: [usize; 2], view: Viewport) -> Body<'a> {
        let grammar = self.timeline.grammar();
        let glyphs = view.glyphs;
        let name_width = grammar.longest_nonterminal().min(view.width / 3);
        let margin = POINTER + name_width + GAP;
        let room = view.width.saturating_sub(margin + GAP);
        let first_width = first_wants.min(room.saturating_sub(follow_wants).max(room / 2));
        let is_follow_begun = self.latest.end > self.timeline.sets.additions_to_first();

        let row = move |index: usize| {
            let name = Nonterminal::new(index);
            let [first, follow] = self.sets_of(name, MOST_MEMBERS);
            let first = first.wrapped_under(1, first_width, glyphs);
            let mut follow = follow.wrapped_under(1, room - first_width, glyphs);
            if !is_follow_begun {
                follow.clear();
            }
            let mut lines = Vec::new();
            for at in 0..first.len().max(follow.len()) {
                let left = first.get(at).cloned().unwrap_or_default();
                let right = follow.get(at).cloned().unwrap_or_default();
                lines.push(left.padded(first_width + GAP, glyphs).then(right));
            }
            let label = grammar.symbol_line(Symbol::N(name)).clipped(name_width, glyphs);
            hanging(label.padded(name_width + GAP, glyphs), lines, glyphs)
        };
        let [first, follow] = HEADINGS;
        let heading = Line::blanks(margin)
            .then(styled![Heading first].padded(first_width + GAP, glyphs))
            .and(Role::Heading, follow);
        Body { header: vec![heading], ..Body::new(grammar.own_nonterminals().len(), row) }
    }
}
