//! The working of each kind of step.

use super::moment::{Moment, Union};
use super::table::{cited, nothing, signs};
use super::wording::{CITED, MOST_PARTS, amount, listed, subtree_sign};
use super::{ACTION, ALTERNATIVE, SEQUENCE};
use crate::parser::stepping::{
    Answer, Application, CallId, Dropped, Pair, Part, Step, Tally, Trial, by_rest, total,
};
use crate::present::kit::sign::Sign;
use crate::present::kit::text::{Line, Role, styled};
use crate::present::kit::working::Working;

/// The columns of the alternative that is named as the next.
const NEXT_ALTERNATIVE: usize = 20;
/// So many rests or callers are named in a sentence.
const MOST_NAMED: usize = 3;
/// So many empty sets are written out in a union.
const MOST_EMPTY_SETS: usize = 4;
/// The columns that a part of a sequence's result has at least.
const NARROWEST_PART: usize = 10;

/// `width` is that of a line of the working.
pub(super) fn working(now: Moment, step: Step, width: usize) -> Working {
    let writer = Writer { now, width };
    let working = match step {
        Step::Call(call) if now.run.recursion(call).round > 1 => writer.next_round(call),
        Step::Call(call) => writer.call(call),
        Step::ComeBack(trial) => writer.coming_back(trial),
        Step::Sequence(trial) => writer.sequence(trial),
        Step::Failure { first, count } => writer.failure(&now.failing(first, count)),
        Step::Return(call) => writer.union(call),
    };
    let round =
        Sign::new("round", "one run; its inner call gets the last round's set, at first {}");
    working.keyed(signs()).keyed([subtree_sign(), round]).keyed(now.say.kind_signs())
}

/// `sentence!["after ", line]` joins words and styled lines.
macro_rules! sentence {
    ($($part:expr),* $(,)?) => {
        $crate::present::kit::text::Line::default()$(.then(
            $crate::present::kit::text::Words::into_line($part, $crate::present::kit::text::Role::Plain)
        ))*
    };
}
pub(crate) use sentence;

struct Writer<'a> {
    now: Moment<'a>,
    width: usize,
}

impl Writer<'_> {
    fn fits(&self, line: &Line, lines: usize) -> bool {
        line.clone().wrapped_under(2, self.width, self.now.say.glyphs).len() <= lines
    }

    /// ``E(`1 + 2`)``
    fn applied(&self, call: CallId) -> Line {
        let say = self.now.say;
        sentence![say.name(call), "(", say.cited_rest(self.now.run[call].start), ")"]
    }

    fn call(&self, call: CallId) -> Working {
        let Moment { run, say, .. } = self.now;
        let hopeful = self.now.hopeful(call);
        let failing = run.trials(call).count() - hopeful.len();
        let term = |&trial: &Trial| match say.symbols(trial).len() {
            0 | 1 => sentence![say.alternative(trial), "(in)"],
            _ => sentence!["(", say.alternative(trial), ")(in)"],
        };
        let terms = Line::joined(hopeful.iter().take(MOST_PARTS).map(term), " ∪ ");
        let mut here = sentence![say.name(call), "(in) = ", terms];
        if hopeful.len() > MOST_PARTS || !self.fits(&here, 2) {
            let count = hopeful.len();
            here = sentence![
                say.name(call),
                format!("(in) = the union of the sets of the {count} alternatives to be tried")
            ];
        }
        let mut input = sentence!["with in = ", say.cited_rest(run[call].start)];
        if failing > 0 {
            here = sentence![here, " ∪ {}"];
            input = sentence![input, "; ✗ = gives {}, as the next tokens show"];
        }
        Working::new(ALTERNATIVE, here, self.why_called(call)).then(input)
    }

    fn why_called(&self, call: CallId) -> Line {
        let Moment { run, say, .. } = self.now;
        let name = say.name(call);
        let Some(caller) = run[call].caller() else {
            return sentence![name, " is the start symbol, so it is called on the whole input."];
        };
        match self.now.before(call, caller) {
            (_, 0) => sentence![
                name.clone(),
                " is called because ",
                say.name(caller.call),
                " is trying an alternative that begins with ",
                name,
                "."
            ],
            (_, part) => {
                sentence![name, " is called on a rest left by ", say.beginning(caller, part), "."]
            }
        }
    }

    fn coming_back(&self, trial: Trial) -> Working {
        let Moment { run, say, .. } = self.now;
        let (_, head) = self.now.coming_back(trial);
        let callers = std::iter::successors(Some(trial.call), |&own| Some(run[own].caller()?.call));
        let mut between: Vec<CallId> = callers.take_while(|&own| own != head).collect();
        between.reverse();
        let mut here = sentence![self.applied(head), " calls "];
        for &call in between.iter().take(MOST_NAMED) {
            here = sentence![here, say.name(call), ", which calls "];
        }
        if between.len() > MOST_NAMED {
            here = sentence![here, "others, the last of which calls "];
        }
        Working::new(
            "left recursion: p(in) calls p(in) before it has read anything",
            sentence![here, self.applied(head)],
            sentence![
                "A plain combinator would never return. This one answers the inner call with {} \
                 for now, and runs ",
                say.name(head),
                " again until its set stops growing.",
            ],
        )
    }

    fn next_round(&self, call: CallId) -> Working {
        let Moment { run, say, .. } = self.now;
        let round = run.recursion(call).round;
        let set = self.now.previous_set(call);
        let before = run
            .recursion(call)
            .previous_round()
            .map_or(Vec::new(), |last| self.now.previous_set(last));
        let before = size(&before);
        let start = sentence![
            format!("round {round} begins; when it calls "),
            self.applied(call),
            " again, that gives "
        ];
        let in_full = say.braced(&set).map(|set| sentence![start.clone(), set]);
        let here = in_full.filter(|line| self.fits(line, 2)).unwrap_or_else(|| {
            sentence![start, format!("round {}'s {}", round - 1, amount(total(&set), "result"))]
        });
        Working::new(
            "left recursion: rerun; the inner call now returns the last round's set",
            here,
            sentence![
                say.name(call),
                format!(" calls itself first. Round {} grew its set from ", round - 1),
                before,
                " to ",
                size(&set),
                ", so it is rerun, until a round adds nothing."
            ],
        )
    }

    fn sequence(&self, trial: Trial) -> Working {
        let say = self.now.say;
        let set = self.now.set_of(trial);
        let first = &set[0];
        if !say.run.grammar().actions.is_empty() {
            return self.action(trial, first, total(&set));
        }
        let part_width = (self.width / first.parts.len()).clamp(NARROWEST_PART, CITED);
        let part = |&part: &Part| match part {
            Part::Token(at) => cited(say.text(at..at + 1, part_width)),
            Part::Returned(id) => cited(say.result(&self.now.run.pair(id), part_width)),
        };
        let mut parts: Vec<Line> = first.parts.iter().take(MOST_PARTS).map(part).collect();
        if first.parts.len() > MOST_PARTS {
            parts.push(styled![Faint "…"]);
        }
        let count = total(&set);
        let here = self.parts_and_rest(parts, first, count);
        let action =
            sentence!["they become the children of one tree for ", say.name(trial.call), ":  "];
        let room = self.width.saturating_sub(action.width(say.glyphs) + 2).max(2 * CITED);
        let action = sentence![action, cited(say.result(first, room))];
        Working::new(SEQUENCE, here, self.why_sequence(trial, first, count)).then(action)
    }

    /// `~` makes pairs, from the left.
    fn parts_and_rest(&self, parts: Vec<Line>, pair: &Pair, count: Tally) -> Line {
        let opening = if count == Tally::ONE { "the parts give " } else { "the first way gives " };
        let paired = parts.into_iter().reduce(|left, right| sentence!["(", left, ", ", right, ")"]);
        let rest = self.now.say.cited_rest(pair.tokens.end);
        sentence![opening, paired.unwrap_or_else(nothing), ", with the rest ", rest]
    }

    /// An alternative returns, in a grammar whose results are values.
    fn action(&self, trial: Trial, first: &Pair, count: Tally) -> Working {
        let run = self.now.run;
        let grammar = run.grammar();
        let parts = run.values_of_parts(first);
        let width = (self.width / 2 / parts.len().max(1)).max(NARROWEST_PART);
        let values = parts.iter().take(MOST_PARTS).map(|part| grammar.value_line(part, width));
        let here = self.parts_and_rest(values.collect(), first, count);
        let why = match count {
            Tally::ONE => sentence!["The action makes the result, and leaves the rest as it is."],
            _ => self.why_sequence(trial, first, count),
        };
        let lines = grammar.action_working(first.rule, &parts, self.width);
        let working = lines.into_iter().fold(Working::new(ACTION, here, why), Working::then);
        working.keyed(grammar.action_sign(first.rule))
    }

    fn why_sequence(&self, trial: Trial, first: &Pair, count: Tally) -> Line {
        let Moment { run, say, .. } = self.now;
        if run.chain_after(first).is_some_and(|chain| run.chain_after(&chain).is_some()) {
            return sentence![
                "The action regroups the operators, so that the leftmost is done first."
            ];
        }
        let applications = self.now.applications(trial);
        if let Some(remark) = self.about_memo(trial, &applications) {
            return remark;
        }
        if count == Tally::ONE {
            return sentence!["Each part reads on from the rest that the part before it has left."];
        }
        let ways = amount(count, "way");
        sentence![
            format!("There are {ways} through the parts, and each gives "),
            say.name(trial.call),
            " a result."
        ]
    }

    /// Says so if the set of some part does not come from a call that `trial` has made.
    fn about_memo(&self, trial: Trial, applications: &[Application]) -> Option<Line> {
        let Moment { run, say, .. } = self.now;
        applications.iter().find_map(|application| match application.answer {
            Answer::CameBack(call) => Some(match run.recursion(call).round {
                1 => sentence![
                    say.name(call),
                    " calls itself first, so it is rerun in rounds until its set stops growing.",
                    " In round 1 the inner call gives {}, as nothing is known yet."
                ],
                round => sentence![
                    say.name(call),
                    " calls itself first, and that call gets the set of round ",
                    format!("{}.", round - 1)
                ],
            }),
            Answer::Returned(call) if run[call].caller() != Some(trial) => {
                Some(
                    sentence![self.applied(call), " was called before, so its set is remembered.",],
                )
            }
            _ => None,
        })
    }

    fn failure(&self, trials: &[Trial]) -> Working {
        let say = self.now.say;
        let applications = self.now.applications(trials[0]);
        let part = applications.last().map_or(0, |last| last.part);
        let parsers = self.now.failing_parsers(trials, part);
        let name = say.name(trials[0].call);
        let subject = match trials.len() {
            1 => "This alternative gives ".into(),
            count => format!("These {count} alternatives give "),
        };
        let last = trials[trials.len() - 1];
        let next =
            self.now.hopeful(last.call).into_iter().find(|own| own.alternative > last.alternative);
        let loss = match next {
            Some(next) => sentence![
                subject,
                name,
                " nothing. Its next one is ",
                say.alternative(next).shortened(NEXT_ALTERNATIVE, say.glyphs),
                "."
            ],
            None => sentence![subject, name, " nothing, and it has no more to try."],
        };
        if part == 0 {
            let input = say.cited_rest(self.now.run[trials[0].call].start);
            let is_inner = applications.iter().any(|own| matches!(own.answer, Answer::CameBack(_)));
            return Working::new(
                "(p ~ q)(in) = {}, if p(in) = {}",
                sentence![
                    if is_inner { "the inner " } else { "" },
                    listed(parsers),
                    "(",
                    input,
                    ") = {}, so no later part is called"
                ],
                self.about_memo(trials[0], &applications).unwrap_or(loss),
            );
        }
        let failed: Vec<&Application> =
            applications.iter().filter(|own| own.part == part).collect();
        let rests = match failed.len() {
            ..=MOST_NAMED => listed(failed.iter().map(|own| say.cited_rest(own.start)).collect()),
            count => sentence![format!("{count} rests")],
        };
        let verb = if parsers.len() == 1 { " fails" } else { " fail" };
        let place = if failed.len() == 1 { " on that" } else { " on each" };
        let beginning = say.beginning(trials[0], part);
        let here = sentence![beginning, " leaves ", rests, "; ", listed(parsers), verb, place];
        Working::new("(p ~ q)(in) = {}, if q fails on every rest that p leaves", here, loss)
    }

    fn union(&self, call: CallId) -> Working {
        let union = self.now.union(call);
        let set = self.now.run.set_of(call);
        let mut rule = sentence![ALTERNATIVE];
        if !union.dropped.is_empty() {
            rule = sentence![rule, ", less the pairs that cannot go on"];
        }
        let mut lines = self.equation(call, &union, &set).into_iter();
        let first = lines.next().unwrap_or_default();
        let why = self.why_union(call, &union, &set);
        lines.fold(Working::new(rule.with_role(Role::Rule), first, why), Working::then)
    }

    /// With the sets themselves if they fit in two lines, or else with their sizes.
    fn equation(&self, call: CallId, union: &Union, set: &[Pair]) -> Vec<Line> {
        let Moment { run, say, .. } = self.now;
        let mut operands: Vec<&[Pair]> = vec![&[]; run.trials(call).count()];
        for (trial, set) in &union.tried {
            operands[trial.alternative as usize] = set;
        }
        let empty = operands.iter().filter(|set| set.is_empty()).count();
        let mut others = Vec::new();
        if empty > MOST_EMPTY_SETS {
            operands.retain(|set| !set.is_empty());
            others.push(sentence![format!("{{}} from each of the {empty} others")]);
        }
        if operands.len() > MOST_PARTS {
            others =
                vec![sentence![format!("{} more sets", run.trials(call).count() - MOST_PARTS)]];
            operands.truncate(MOST_PARTS);
        }
        let written = |word: &dyn Fn(&[Pair]) -> Option<Line>| {
            let mut terms = vec![self.applied(call)];
            let sets = operands.iter().map(|set| word(set)).collect::<Option<Vec<Line>>>()?;
            for (index, term) in sets.into_iter().chain(others.clone()).enumerate() {
                terms.push(sentence![if index == 0 { "= " } else { "∪ " }, term]);
            }
            if !union.dropped.is_empty() {
                terms.push(sentence!["less ", word(&union.dropped)?]);
            }
            terms.push(sentence![if set.is_empty() { "= " } else { "which is " }, size(set)]);
            Some(self.flowed(terms))
        };
        let is_short =
            |lines: &Vec<Line>| lines.len() <= 2 && lines.iter().all(|line| self.fits(line, 1));
        let in_full = written(&|set| say.braced(set)).filter(is_short);
        let counted = || match union.dropped[..] {
            [] => written(&|set| Some(size(set))),
            _ => Some(self.flowed(vec![
                self.applied(call),
                sentence!["keeps ", size(set), ","],
                sentence!["and drops ", size(&union.dropped)],
            ])),
        };
        in_full.or_else(counted).unwrap_or_default()
    }

    /// Terms in lines, none of them broken.
    fn flowed(&self, terms: Vec<Line>) -> Vec<Line> {
        let mut lines: Vec<Line> = Vec::new();
        for term in terms {
            match lines.last_mut() {
                Some(last) if self.fits(&sentence![last.clone(), " ", term.clone()], 1) => {
                    *last = sentence![last.clone(), " ", term];
                }
                Some(_) => lines.push(sentence!["  ", term]),
                None => lines.push(term),
            }
        }
        lines
    }

    fn why_union(&self, call: CallId, union: &Union, set: &[Pair]) -> Line {
        let Moment { run, say, step } = self.now;
        let name = say.name(call);
        let mut reasons = Vec::new();
        if !union.dropped.is_empty() {
            reasons.push(self.why_dropped(call, &union.dropped));
        }
        if !set.is_empty() && run.parsers.is_cyclic(run[call].nonterminal) {
            reasons.push(sentence![
                name.clone(),
                " can derive itself, so each result has endless trees."
            ]);
        }
        if run.recursion(call).is_left_recursive(step) {
            let round = run.recursion(call).round;
            reasons.push(if run.has_grown(call) {
                let given = size(&self.now.previous_set(call));
sentence![name.clone(), " calls itself first, so it is rerun until its set stops growing. It has grown from ", given, format!(", so round {} follows.", round + 1)]
} else {
                sentence![name.clone(), " calls itself first, so it is rerun until its set stops growing. ", format!("Round {round} has added nothing, so it is done.")]
            });
        }
        if !reasons.is_empty() {
            return Line::joined(reasons, " ");
        }
        let next = say.next_token(run[call].start);
        match set {
            [] if union.tried.is_empty() => {
                sentence!["No alternative of ", name, " fits at ", next, ", so it fails."]
            }
            [] => sentence!["No alternative has a result, so ", name, " fails here."],
            [only] if only.count == Tally::ONE => {
                let source = union.tried.iter().find(|(_, set)| !set.is_empty());
                let source = source.map(|&(trial, _)| say.alternative(trial)).unwrap_or_default();
                sentence!["The one result of ", name, " comes from ", source, "."]
            }
            _ if set[0].tokens == set[set.len() - 1].tokens => {
                sentence![name, " has several trees for the same text: it is ambiguous here."]
            }
            _ => sentence![name, " keeps them all, as it cannot know which rest its caller needs."],
        }
    }

    fn why_dropped(&self, call: CallId, dropped: &[Pair]) -> Line {
        let Moment { run, say, .. } = self.now;
        let at_else = dropped.iter().find(|pair| run.why_dropped(pair) == Some(Dropped::NotBefore));
        if let Some(pair) = at_else {
            return sentence![
                say.found(pair.tokens.end),
                " comes next, and belongs to the nearest `if`."
            ];
        }
        let next = by_rest(dropped).take(MOST_NAMED).map(|alike| say.found(alike[0].tokens.end));
        let next = Line::joined(next, " or ");
        match say.followers(call) {
            Some(followers) => sentence![
                "FOLLOW(",
                say.name(call),
                ") has only ",
                followers,
                ", so a result with ",
                next,
                " next is of no use."
            ],
            None => sentence![
                next,
                " is not in FOLLOW(",
                say.name(call),
                "), so such a result is of no use."
            ],
        }
    }
}

/// A set by the number of its results.
fn size(set: &[Pair]) -> Line {
    if set.is_empty() { sentence!["{}"] } else { sentence![amount(total(set), "result")] }
}
