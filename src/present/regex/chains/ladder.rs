//! The ladder above the two panes.

use super::*;
use crate::present::kit::glyphs::ambient;
use crate::present::kit::text::Mark;

impl Chains<'_> {
    /// The lecture's picture: derivatives along the top, `mkeps` down, values back along the bottom.
    pub fn ladder(&self, link: usize, injecting: bool, width: usize) -> Vec<Line> {
        let last = self.matching.length();
        let rung = |at: usize, letter: char, reached: bool, current: bool| {
            let line = Line::default()
                .and(if reached { Role::Plain } else { Role::Faint }, numbered(letter, at));
            line.marked_if(current, Mark::Changed)
        };
        let fitting = (width.saturating_sub(14) / (numbered('r', last).len() + 12)).max(1);
        let first = link
            .saturating_sub(fitting / 2 + usize::from(!injecting))
            .min(last.saturating_sub(fitting));
        let lead = styled![Faint if first > 0 { " … " } else { "   " }];
        let (mut top, mut bottom) = (lead.clone(), lead);
        for at in first..=last.min(first + fitting) {
            top = top.then(rung(at, 'r', injecting || at <= link, !injecting && at == link));
            bottom = bottom.then(rung(at, 'v', injecting && at >= link, injecting && at == link));
            if at == last {
                let down = Line::default()
                    .and(if injecting { Role::Rule } else { Role::Faint }, "│ mkeps");
                return vec![
                    top.clone(),
                    Line::default().padded(top.width(ambient()) - 1, ambient()).then(down),
                    bottom,
                ];
            }
            let arrow = |text: String, done: bool| {
                Line::default().and(if done { Role::Rule } else { Role::Faint }, text)
            };
            top = top.then(arrow(
                format!(" ──der {}──▶ ", char_text(self.char_at(at), ambient())),
                injecting || at < link,
            ));
            bottom = bottom.then(arrow(
                format!(" ◀──inj {}── ", char_text(self.char_at(at), ambient())),
                injecting && at >= link,
            ));
        }
        vec![top.and(Role::Faint, "…"), Line::default(), bottom.and(Role::Faint, "…")]
    }
}
