//! The table of calls at one step of an expression.

use std::iter::successors;

use super::wording::Wording;
use crate::parser::expression::Form;
use crate::present::grammar::combinators::table::{Columns, INDENT, Outcome, Table};
use crate::present::kit::pane::{Pane, Viewport};
use crate::present::kit::text::styled;
use crate::source::escape::counted;
use crate::timeline::expression::{Pair, Step};

/// So many callers of the step's call are shown.
const MOST_CALLERS: usize = 4;
/// So many of the calls that one parser has made are shown.
const MOST_CALLEES: usize = 20;
/// The columns that the calls and the input take at most.
const WIDEST_CALL: usize = 30;
const WIDEST_INPUT: usize = 24;
/// The columns that a part adds to a result, with its brackets and comma.
const COLUMNS_A_PART: usize = 3;

pub(super) fn pane(say: Wording<'_>, step: Step) -> Pane<'_> {
    let timeline = say.timeline;
    let input = timeline.input.len().min(WIDEST_INPUT);
    let wanted = Columns {
        call: (timeline.source.text.len() + INDENT).clamp("parse_all".len(), WIDEST_CALL),
        input,
        result: input + COLUMNS_A_PART * timeline.expression.parts.len(),
    };
    let body = move |view: Viewport| {
        let columns = wanted.within(view.width);
        let mut calls = Calls { say, columns, table: Table::default(), depth: 0 };
        match step {
            Step::Call(call) => calls.add_beginning(call),
            Step::Return(call) => calls.add_return(call),
            Step::ParseAll => calls.add_parse_all(),
        }
        calls.table.body(columns, view)
    };
    Pane::new("Calls", body).active(true)
}

struct Calls<'a> {
    say: Wording<'a>,
    columns: Columns,
    table: Table,
    /// Of the next call to be added.
    depth: usize,
}

impl Calls<'_> {
    fn set(&self, set: &[Pair]) -> Outcome {
        self.say.set(set, self.columns.result, self.columns.input)
    }

    fn add(&mut self, call: usize, outcome: Outcome) {
        let call = &self.say.timeline.calls[call];
        let input = self.say.rest(call.start, self.columns.input);
        self.table.add(self.depth, self.say.parser(call.part), input, outcome);
    }

    fn add_finished(&mut self, call: usize) {
        self.add(call, self.set(&self.say.timeline.calls[call].set));
    }

    /// The callers that wait for `call`, each with the calls that it has finished.
    fn add_callers(&mut self, call: usize) {
        let calls = &self.say.timeline.calls;
        let link = |callee: usize| Some((calls[callee].caller?, callee));
        let links = successors(link(call), |&(caller, _)| link(caller));
        let links: Vec<(usize, usize)> = links.take(MOST_CALLERS).collect();
        for &(caller, callee) in links.iter().rev() {
            self.add(caller, Outcome::Open);
            self.depth += 1;
            let finished = calls[caller].callees.iter().take_while(|&&own| own != callee);
            for &own in finished.take(MOST_CALLEES) {
                // The first part's rests are the inputs of the second.
                let is_open = callee == call && own == calls[caller].callees[0];
                match calls[own].set.len() {
                    size if size <= 1 || is_open => self.add_finished(own),
                    size => self.add(own, Outcome::note(counted(size, "result"))),
                }
            }
        }
        self.table.need_the_rest();
    }

    fn add_beginning(&mut self, call: usize) {
        self.add_callers(call);
        self.add(call, Outcome::Open);
        self.table.point_at_last();
        let (p, q, second) = match *self.say.timeline.form(call) {
            Form::Alternative(p, q) => (p, q, "to be called second"),
            Form::Sequence(p, q) => (p, q, "to be called on each rest"),
            Form::Text(_) | Form::OneOf(_) => return,
        };
        self.table.add_below(
            self.depth + 1,
            self.say.parser(p),
            Outcome::note("to be called first"),
        );
        self.table.add_below(self.depth + 1, self.say.parser(q), Outcome::note(second));
    }

    fn add_return(&mut self, call: usize) {
        let own = &self.say.timeline.calls[call];
        self.add_callers(call);
        if own.callees.is_empty() {
            self.add_finished(call);
            self.table.point_at_last();
            return;
        }
        self.add(call, Outcome::Open);
        self.depth += 1;
        for &callee in own.callees.iter().take(MOST_CALLEES) {
            self.add_finished(callee);
        }
        if own.callees.len() > MOST_CALLEES {
            let more = styled![Faint format!("and {} more", own.callees.len() - MOST_CALLEES)];
            self.table.add_below(self.depth, more, Outcome::Open);
        }
        self.table.add_below(self.depth, styled![Plain "returns"], self.set(&own.set));
        self.table.point_at_last();
    }

    fn add_parse_all(&mut self) {
        let timeline = self.say.timeline;
        self.table.need_the_rest();
        let input = self.say.rest(0, self.columns.input);
        self.table.add(0, styled![Name "parse_all"], input, Outcome::Open);
        self.depth = 1;
        self.add_finished(0);
        let kept: Vec<Pair> =
            timeline.complete.iter().map(|value| (value.clone(), timeline.input.len())).collect();
        self.table.add_below(1, styled![Plain "keeps"], self.set(&kept));
        self.table.point_at_last();
    }
}
