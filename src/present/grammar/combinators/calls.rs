//! The table of calls at one step: the callers that wait, and then the step's own call with the
//! sets that it reads.

use std::iter::successors;

use super::moment::Moment;
use super::table::{Columns, Outcome, Table};
use super::wording::{amount, sequence};
use super::working::sentence;
use crate::parser::stepping::{Answer, Application, CallId, Pair, Step, Trial, total};
use crate::present::kit::text::{Line, Role, styled};

/// So many callers are named above those that are shown.
const CALLERS_NAMED: usize = 5;
/// So many alternatives or applications have a row each.
const MOST_ROWS: usize = 20;
/// Of those that a caller has finished with, so many are shown.
const MOST_FINISHED: usize = 7;
/// If more alternatives than this fail at once, they share a row.
const MOST_FAILING_APART: usize = 3;
/// That row gives so many of their beginnings.
const MOST_BEGINNINGS: usize = 14;

pub(super) struct Calls<'a> {
    now: Moment<'a>,
    columns: Columns,
    table: Table,
    /// Of the next call to be added.
    depth: usize,
}

impl<'a> Calls<'a> {
    pub fn new(now: Moment<'a>, columns: Columns) -> Calls<'a> {
        Calls { now, columns, table: Table::default(), depth: 0 }
    }

    /// The table of `step`, under at most so many of its callers.
    pub fn of_step(mut self, step: Step, callers: usize) -> Table {
        let call = step.call();
        let head = match step {
            Step::ComeBack(trial) => Some(self.now.coming_back(trial).1),
            _ => None,
        };
        let is_first_round = self.now.run.recursion(call).round == 1;
        let begins = self.now.run[call].called_at() == self.now.step && is_first_round;
        self.add_callers(call, callers, head, begins);
        if !matches!(step, Step::Sequence(_) | Step::Failure { .. }) {
            self.table.need_the_rest();
        }
        self.add_call(call);
        match step {
            Step::Call(_) => self.add_plan(call),
            Step::ComeBack(trial) => self.add_coming_back(trial),
            Step::Sequence(trial) => self.add_sequence(trial),
            Step::Failure { first, count } => self.add_failure(&self.now.failing(first, count)),
            Step::Return(_) => self.add_union(call),
        }
        self.table
    }

    /// The table of `parse_all`, which keeps `kept` of what `call` has returned.
    pub fn of_parse_all(mut self, call: CallId, kept: &[Pair]) -> Table {
        self.table.need_the_rest();
        let input = self.input(0);
        self.table.add(0, styled![Name "parse_all"], input, Outcome::Open);
        self.table.add_below(1, self.now.say.name(call), self.set(&self.now.run.set_of(call)));
        self.add_conclusion(1, "so it keeps", self.set(kept));
        self.table
    }

    fn input(&self, start: u32) -> Line {
        self.now.say.rest(start, self.columns.input)
    }

    fn set(&self, set: &[Pair]) -> Outcome {
        self.now.say.set(set, self.columns.result, self.columns.input)
    }

    /// A finished call takes one line.
    fn folded(&self, set: &[Pair]) -> Outcome {
        if set.len() <= 1 { self.set(set) } else { Outcome::note(amount(total(set), "result")) }
    }

    /// Why an alternative has no result: the part at which it stopped, and what that part found.
    fn failure(&self, trial: Trial) -> Outcome {
        let say = self.now.say;
        let applications = self.now.applications(trial);
        let Some(last) = applications.last() else { return self.set(&[]) };
        let parser = say.parser(last.symbol);
        let mut tries = applications.iter().filter(|own| own.part == last.part);
        let before = last.part.checked_sub(1).map(|part| say.parser(say.symbols(trial)[part]));
        let cause = match (last.answer, before) {
            (Answer::CameBack(_), _) => sentence!["the inner ", parser, " gives {}"],
            (Answer::NoToken, None) => sentence![say.found(last.start), " is not ", parser],
            (Answer::NoToken, Some(before)) if tries.nth(1).is_none() => {
                sentence!["after ", before, " comes ", say.found(last.start), ", not ", parser]
            }
            (Answer::NoToken, Some(before)) => sentence!["no ", parser, " after any ", before],
            _ => sentence![parser, " fails"],
        };
        Outcome::Note(styled![Bad "✗ "].then(cause))
    }

    fn add_conclusion(&mut self, depth: usize, verb: &str, outcome: Outcome) {
        self.table.add_below(depth, styled![Plain verb], outcome);
        self.table.point_at_last();
    }

    fn add_call(&mut self, call: CallId) {
        let own = &self.now.run[call];
        let mut outcome = Outcome::Open;
        let recursion = self.now.run.recursion(call);
        if recursion.is_left_recursive(self.now.step) {
            outcome = Outcome::note(format!("round {}", recursion.round));
        }
        self.table.add(self.depth, self.now.say.name(call), self.input(own.start), outcome);
        self.depth += 1;
    }

    /// The step reads all from the row of `head` on. If the call `begins`, it reads the rests that
    /// the call's input is one of.
    fn add_callers(&mut self, call: CallId, most: usize, head: Option<CallId>, begins: bool) {
        let run = self.now.run;
        let link = |callee: CallId| Some((run[callee].caller()?, callee));
        let mut links = successors(link(call), |(caller, _)| link(caller.call));
        let shown: Vec<(Trial, CallId)> = links.by_ref().take(most).collect();
        let mut further: Vec<Line> = links
            .by_ref()
            .take(CALLERS_NAMED)
            .map(|(own, _)| self.now.say.name(own.call))
            .collect();
        if links.next().is_some() {
            further.push(styled![Faint "…"]);
        }
        if !further.is_empty() {
            let names = Line::joined(further, " within ").with_role(Role::Faint);
            self.table.add_below(0, styled![Faint "within "], Outcome::Remark(names));
        }
        for &(caller, callee) in shown.iter().rev() {
            if head == Some(caller.call) {
                self.table.need_the_rest();
            }
            self.add_caller(caller, callee, begins && callee == call);
        }
    }

    fn add_caller(&mut self, caller: Trial, callee: CallId, shows_rests: bool) {
        self.add_call(caller.call);
        let earlier = self.now.run.trials(caller.call).take(caller.alternative as usize);
        let recent = earlier.skip((caller.alternative as usize).saturating_sub(MOST_FINISHED));
        for trial in recent.filter(|&trial| self.now.run.fails_at_once(trial).is_none()) {
            let set = self.now.set_of(trial);
            let outcome = if set.is_empty() { self.failure(trial) } else { self.folded(&set) };
            self.table.add_below(self.depth, self.now.say.alternative(trial), outcome);
        }
        self.add_open_sequence(caller);
        let (applications, part) = self.now.before(callee, caller);
        for application in &applications[applications.len().saturating_sub(MOST_FINISHED)..] {
            let is_read = shows_rests && application.part + 1 == part;
            if is_read {
                self.table.need_the_rest();
            }
            let outcome = self.answer(application, !is_read);
            self.add_application(application, outcome);
        }
    }

    /// An alternative of one part and no action has no row besides that part's.
    fn add_open_sequence(&mut self, trial: Trial) {
        if self.now.say.is_compound(trial) {
            self.table.add_below(self.depth, self.now.say.alternative(trial), Outcome::Open);
            self.depth += 1;
        }
    }

    fn answer(&self, application: &Application, is_folded: bool) -> Outcome {
        let Columns { input, result, .. } = self.columns;
        match (application.answer, self.now.run.answerer(application.answer)) {
            (_, Some(call)) if is_folded => self.folded(&self.now.run.set_of(call)),
            (_, Some(call)) => self.set(&self.now.run.set_of(call)),
            (Answer::Token, _) => self.now.say.token_set(application.start, result, input),
            (Answer::CameBack(_), _) => Outcome::failure("none in round 1"),
            _ => Outcome::failure("no result"),
        }
    }

    fn add_application(&mut self, application: &Application, outcome: Outcome) {
        let mut parser = self.now.say.parser(application.symbol);
        if let Answer::CameBack(call) = application.answer
            && let round @ 2.. = self.now.run.recursion(call).round
        {
            parser.push(Role::Faint, &format!(" of round {}", round - 1));
        }
        self.table.add(self.depth, parser, self.input(application.start), outcome);
    }

    fn add_applications(&mut self, applications: &[Application]) {
        for application in applications.iter().take(MOST_ROWS) {
            self.add_application(application, self.answer(application, false));
        }
        self.add_count_of_more(applications.len());
    }

    fn add_count_of_more(&mut self, all: usize) {
        if all > MOST_ROWS {
            let more = styled![Faint format!("and {} more", all - MOST_ROWS)];
            self.table.add_below(self.depth, more, Outcome::Open);
        }
    }

    /// What a call that begins is going to try.
    fn add_plan(&mut self, call: CallId) {
        self.table.point_at_last();
        self.add_previous_round(call);
        let Moment { run, say, .. } = self.now;
        let hopeful = self.now.hopeful(call);
        let has_a_row_each = run.trials(call).count() - hopeful.len() <= MOST_FAILING_APART;
        let rows: Vec<Trial> = if has_a_row_each { run.trials(call).collect() } else { hopeful };
        for &trial in rows.iter().take(MOST_ROWS) {
            let outcome = match run.fails_at_once(trial) {
                Some(_) => self.failure(trial),
                None => Outcome::note("to be tried"),
            };
            self.table.add_below(self.depth, say.alternative(trial), outcome);
        }
        self.add_count_of_more(rows.len());
        if !has_a_row_each {
            self.add_those_failing_at_once(call);
        }
    }

    fn add_those_failing_at_once(&mut self, call: CallId) {
        let Moment { run, say, .. } = self.now;
        let with_part = |trial| Some((trial, run.fails_at_once(trial)?));
        let failing: Vec<(Trial, usize)> = run.trials(call).filter_map(with_part).collect();
        let mut beginnings = Vec::new();
        for &(trial, part) in &failing {
            let beginning = &say.symbols(trial)[..=part];
            if beginnings.len() <= MOST_BEGINNINGS && !beginnings.contains(&beginning) {
                beginnings.push(beginning);
            }
        }
        let mut lines: Vec<Line> =
            beginnings.iter().map(|beginning| sequence(run.grammar(), beginning)).collect();
        if let Some(last) = lines.get_mut(MOST_BEGINNINGS) {
            *last = styled![Faint "…"];
        }
        let label = styled![Bad "✗ ", Faint "the next tokens rule out the others, which need  "];
        self.table.add_below(self.depth, label, Outcome::Remark(Line::joined(lines, ", ")));
    }

    fn add_previous_round(&mut self, call: CallId) {
        let run = self.now.run;
        if let Some(previous) = run.recursion(call).previous_round() {
            let label = styled![Faint format!("(round {} gave)", run.recursion(previous).round)];
            self.table.add_below(self.depth, label, self.set(&run.set_of(previous)));
        }
    }

    fn add_coming_back(&mut self, trial: Trial) {
        self.add_open_sequence(trial);
        let (mut applications, _) = self.now.coming_back(trial);
        let Some(last) = applications.pop() else { return };
        self.add_applications(&applications);
        self.add_application(&last, Outcome::Note(styled![Warning "the same call again"]));
        self.table.point_at_last();
    }

    fn add_sequence(&mut self, trial: Trial) {
        self.table.need_the_rest();
        self.add_open_sequence(trial);
        self.add_applications(&self.now.applications(trial));
        self.add_conclusion(self.depth, "so the ~ gives", self.set(&self.now.set_of(trial)));
    }

    /// The sequences have all but their last applications in common, and so share their rows.
    fn add_failure(&mut self, trials: &[Trial]) {
        self.table.need_the_rest();
        let alternatives = trials.iter().map(|&trial| self.now.say.alternative(trial));
        let label = Line::joined(alternatives, "  and  ");
        let remark = if trials.len() > 1 { ", which begin alike" } else { "" };
        self.table.add_below(self.depth, label.and(Role::Faint, remark), Outcome::Open);
        self.depth += 1;
        let applications = self.now.applications(trials[0]);
        let part = applications.last().map_or(0, |last| last.part);
        let (passed, failed) =
            applications.split_at(applications.partition_point(|own| own.part < part));
        self.add_applications(passed);
        let mut parsers = self.now.failing_parsers(trials, part);
        if parsers.len() * failed.len() > MOST_FAILING_APART {
            parsers = vec![Line::joined(parsers, " ")];
        }
        for application in failed.iter().take(MOST_ROWS) {
            for parser in &parsers {
                let outcome = self.answer(application, false);
                self.table.add(self.depth, parser.clone(), self.input(application.start), outcome);
            }
        }
        self.add_count_of_more(failed.len());
        let verb = match trials.len() {
            1 => "so the ~ gives",
            2 => "so both give",
            _ => "so they all give",
        };
        self.add_conclusion(self.depth, verb, self.set(&[]));
    }

    fn add_union(&mut self, call: CallId) {
        let mut union = self.now.union(call);
        let all = union.tried.len();
        if all > MOST_FINISHED {
            union.tried.retain(|(_, set)| !set.is_empty());
        }
        // Where every alternative has a row, they stand in the grammar's order.
        let trials = self.now.run.trials(call).count();
        let has_a_row_each = all <= MOST_FINISHED && trials - all <= MOST_FAILING_APART;
        let mut rows: Vec<(Trial, &[Pair])> =
            union.tried.iter().map(|(trial, set)| (*trial, &set[..])).collect();
        if has_a_row_each {
            let failing =
                self.now.run.trials(call).filter(|&own| self.now.run.fails_at_once(own).is_some());
            rows.extend(failing.map(|trial| (trial, &[][..])));
            rows.sort_by_key(|(trial, _)| trial.alternative);
        }
        for &(trial, set) in rows.iter().take(MOST_ROWS) {
            let outcome = if set.is_empty() { self.failure(trial) } else { self.set(set) };
            self.table.add_below(self.depth, self.now.say.alternative(trial), outcome);
        }
        self.add_count_of_more(union.tried.len());
        if union.tried.len() < all {
            let others = styled![Faint format!("{} others", all - union.tried.len())];
            self.table.add_below(self.depth, others, self.set(&[]));
        }
        if !has_a_row_each {
            self.add_those_failing_at_once(call);
        }
        if !union.dropped.is_empty() {
            let dropped = self.set(&union.dropped).struck_out();
            self.table.add_below(self.depth, styled![Plain "drops"], dropped);
        }
        self.add_previous_round(call);
        let recursion = self.now.run.recursion(call);
        let verb = if recursion.is_left_recursive(self.now.step) && self.now.run.has_grown(call) {
            format!("so round {} gives", recursion.round)
        } else {
            format!("so {} returns", self.now.say.name(call).plain())
        };
        self.add_conclusion(self.depth, &verb, self.set(&self.now.run.set_of(call)));
    }
}
