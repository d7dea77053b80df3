//! The last step, which keeps the results that have used up the input.

use super::PARSE_ALL;
use super::stage::Combinators;
use super::table::signs;
use super::wording::{Wording, amount, subtree_sign};
use super::working::sentence;
use crate::parser::count::{Calls, Count};
use crate::parser::stepping::{CallId, Pair, Run, Tally, total};
use crate::present::grammar::counts::count_text;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::text::{Line, Role};
use crate::present::kit::working::Working;
use crate::source::Problem;
use crate::source::escape::grouped;
use crate::timeline::parsing::ParseTimeline;

/// The pairs of a call that leave no rest.
pub(super) fn complete_pairs(run: &Run, call: CallId) -> Vec<Pair> {
    let mut set = run.set_of(call);
    set.retain(|pair| pair.tokens.end as usize == run.sentence.len());
    set
}

impl Combinators<'_> {
    /// The working of the last step for an input that has a tree.
    pub fn accepted(self, why: &str, glyphs: Glyphs) -> Working {
        self.parse_all(sentence![why], glyphs).succeeded("Accepted")
    }

    pub fn rejected(self, problem: &Problem, glyphs: Glyphs) -> Working {
        let mut why = Line::prose(Role::Plain, &problem.headline().replace(" rejected:", ""));
        if let Some(hint) = &problem.hint {
            why = sentence![why, format!(". Hint: {hint}")];
        }
        self.parse_all(why, glyphs).failed("Rejected")
    }

    fn parse_all(self, why: Line, glyphs: Glyphs) -> Working {
        let run = self.parsing.run();
        let Some(call) = run.outcome() else {
            let here = "the steps have stopped at a limit, so a faster parser gives the verdict";
            return Working::new(PARSE_ALL, here, why).keyed(signs());
        };
        let say = Wording { run: &run, glyphs };
        let set = run.set_of(call);
        let kept = complete_pairs(&run, call);
        let returned = amount(total(&set), "result");
        let mut here =
            sentence![say.name(call), "(", say.cited_rest(0), format!(") has {returned}")];
        here = match (set.first(), kept.is_empty()) {
            (None, _) => sentence![here, ", so there is none to keep"],
            (Some(longest), true) => {
                sentence![
                    here,
                    ", but even the shortest rest is ",
                    say.cited_rest(longest.tokens.end)
                ]
            }
            (Some(_), false) => {
                let verb = if total(&kept) == Tally::ONE { "leaves" } else { "leave" };
                sentence![here, format!("; {} {verb} ε", amount(total(&kept), "result"))]
            }
        };
        let mut working = Working::new(PARSE_ALL, here, why);
        if run.recursion(call).round > 1 {
            working = working.then(sentence![
                say.name(call),
                " is left-recursive, so it was rerun until its set stopped growing"
            ]);
        }
        working.keyed(signs()).keyed([subtree_sign()])
    }
}

/// How often the parsers of nonterminals are called, in words.
pub(crate) struct CallCounts {
    pub memoised: String,
    pub naive: String,
}

/// `None` if the input is too long for the calls to be counted.
pub(crate) fn call_counts(parsing: &ParseTimeline) -> Option<CallCounts> {
    let Calls { memoised, naive } = parsing.calls()?;
    let naive = match naive {
        Count::Infinite => "no end, as a rule is left-recursive".into(),
        Count::Finite(_) => count_text(naive),
    };
    Some(CallCounts { memoised: grouped(memoised), naive })
}
