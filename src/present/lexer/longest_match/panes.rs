//! The table of longest match. While the lexer reads, it has each rule before and after the
//! character. When the lexer decides, it has the longest text that each rule matches.

use crate::lexer::{EOF, RuleId, Taken};
use crate::present::kit::pane::{Body, Detail, Pane, Viewport};
use crate::present::kit::source::SourcePane;
use crate::present::kit::text::{Line, Mark, Role, flowed, hanging, styled};
use crate::present::lexer::allowance;
use crate::present::lexer::contest::{Contest, MOST_ROWS};
use crate::present::lexer::notation::whereabouts;
use crate::present::lexer::notation::{Notation, noun};
use crate::present::lexer::table::{TableRow, cell, first_that_fits, table};
use crate::present::regex::terms::Style;
use crate::present::scene::Look;
use crate::source::escape::counted;
use crate::timeline::lexing::Attempt;

/// So many constructors are shown of a derivative that Enter opens.
const OPENED_BUDGET: usize = 2000;

pub(super) fn pane<'a>(attempt: &Attempt<'a>, look: Look<'a>) -> Pane<'a> {
    if let Some(pane) = failed_action(attempt) {
        return pane;
    }
    let notation = Notation { lex: attempt.lex, glyphs: look.glyphs };
    let caption = whereabouts(attempt.entry()).unwrap_or_default();
    let attempt = attempt.clone();
    let ends = if attempt.taken().is_some() { attempt.longest_matches() } else { Vec::new() };
    let contest = contest(&attempt, notation);
    let pane = Pane::new("Longest match", move |view| {
        let allowance = allowance(view, look);
        let body = match (attempt.taken(), &contest) {
            (Some(taken), _) => {
                Decision { attempt: &attempt, notation, taken, ends: &ends }.body(view, allowance)
            }
            (None, Some(contest)) => contest.body(view, allowance),
            (None, None) => Body::note("Nothing is read.", view),
        };
        let opened = attempt.clone();
        body.opening(move |_, width| Some(derivatives(&opened, Viewport { width, ..view })))
    });
    pane.captioned(caption)
}

/// The file of a lexer, if the action that has just fired is the error.
fn failed_action<'a>(attempt: &Attempt<'a>) -> Option<Pane<'a>> {
    attempt.error()?;
    let (source, action) = attempt.lex.lexer.action(attempt.found.entry, attempt.taken()?.rule)?;
    let file = SourcePane { error: Some(action), ..SourcePane::of(source) };
    Some(Pane::new("Lexer", move |view| file.body(Viewport { selection: None, ..view }).unlinked()))
}

/// What the last character read has made of the rules.
fn contest<'a>(attempt: &Attempt<'a>, notation: Notation<'a>) -> Option<Contest<'a>> {
    let (read, earlier) = attempt.reads().split_last()?;
    let entry = attempt.entry();
    let by = notation.character(read.by).marked(Mark::Changed);
    let lead = match earlier.last() {
        Some(before) => {
            let text = notation.text(attempt.found.start, before.end);
            styled![Faint "The lexer has read ", Literal text, Faint ", and reads "]
        }
        None => styled![Faint "The lexer begins a token, and reads "],
    };
    Some(Contest {
        notation,
        by: read.by,
        lead: lead.then(by),
        heads: [noun(entry), "left to match"],
        begun: Vec::new(),
        entry,
        rules: entry.rule_ids().map(|rule| attempt.change(rule)).collect(),

        is_first: earlier.is_empty(),
    })
}

/// What Enter opens: every rule's derivative by what has been read.
fn derivatives(attempt: &Attempt, view: Viewport) -> Detail {
    let style = Style::folded(attempt.lex.lexer.names(), OPENED_BUDGET, view.glyphs);
    let mut lines = Vec::new();
    for rule in attempt.entry().rule_ids() {
        let label = styled![Heading attempt.entry().rule(rule).name, Plain "  "];
        let room = view.width.saturating_sub(label.width(view.glyphs));
        let term = style.definition(attempt.change(rule).after).lines(room, view.glyphs);
        lines.extend(hanging(label, term, view.glyphs));
    }
    Detail { title: "What each rule has left to match".into(), parts: vec![(lines, None)] }
}

/// The step at which a rule wins.
struct Decision<'step, 'a> {
    attempt: &'step Attempt<'a>,
    notation: Notation<'a>,
    taken: Taken,
    /// Where each rule's longest match ends.
    ends: &'step [Option<usize>],
}

impl<'a> Decision<'_, 'a> {
    fn body(&self, view: Viewport, allowance: usize) -> Body<'a> {
        let entry = self.attempt.entry();
        let (mut matching, others): (Vec<RuleId>, Vec<RuleId>) =
            entry.rule_ids().partition(|rule| self.ends[rule.index()].is_some());
        matching.truncate(MOST_ROWS);

        let mut versions = Vec::new();
        if entry.rules.len() <= allowance {
            versions.push(self.lines(entry.rule_ids(), Vec::new(), view));
        }
        let mut counted_others = Vec::new();
        if !others.is_empty() {
            let count = counted(others.len(), &format!("other {}", noun(self.attempt.entry())));
            counted_others.push(styled![Faint count, Faint ": no match"]);
        }
        if (1..=MOST_ROWS).contains(&others.len()) {
            let mut names = vec![styled![Faint "No match:"]];
            names.extend(
                others.iter().map(|&rule| styled![Faint self.notation.rule_name(entry, rule)]),
            );
            versions.push(self.lines(matching.iter().copied(), names, view));
        }
        versions.push(self.lines(matching.iter().copied(), counted_others, view));
        let body = Body::of(first_that_fits(allowance, versions)).whole().showing(Some(0));
        body.keyed(self.notation.signs(entry.regexes().take(MOST_ROWS)))
    }

    fn lines(
        &self,
        rules: impl Iterator<Item = RuleId>,
        rest: Vec<Line>,
        view: Viewport,
    ) -> Vec<Line> {
        let mut rows =
            vec![TableRow::heads(noun(self.attempt.entry()), "pattern", "longest match")];
        rows.extend(rules.map(|rule| self.row(rule)));
        [vec![self.lead()], table(rows, view), flowed(rest, view.width, view.glyphs)].concat()
    }

    /// What has been read, and why no more.
    fn lead(&self) -> Line {
        let Some(read) = self.attempt.reads().last() else {
            return styled![Faint "The lexer has read  nothing"];
        };
        if read.end == self.attempt.found.start {
            return styled![Faint "The lexer has read  eof"];
        }
        let text = self.notation.text(self.attempt.found.start, read.end);
        let ending = if read.by == EOF {
            ", and then the input ends".to_owned()
        } else if read.state.is_none() {
            ", after which every derivative is 0".to_owned()
        } else if read.end == self.attempt.lex.source.text.len() {
            ", up to the end of the input".into()
        } else {
            String::new()
        };
        styled![Faint "The lexer has read ", Literal text, Faint ending]
    }

    fn row(&self, id: RuleId) -> TableRow {
        let rule = self.attempt.entry().rule(id);
        let wins = id == self.taken.rule;
        let start = self.attempt.found.start;
        let matched = match self.ends[id.index()] {
            Some(end) => Line::default().and(Role::Literal, self.notation.text(start, end)),
            None => styled![Faint "none"],
        };
        TableRow {
            label: styled![Plain self.notation.rule_name(self.attempt.entry(), id)]
                .marked_if(wins, Mark::Changed),
            left: self.notation.term(rule.regex),
            right: cell(matched),
            note: if wins { styled![Good "wins"] } else { Line::default() },
        }
    }
}
