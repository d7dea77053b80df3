//! Warnings about rules that are well formed, but hardly what their author meant.

use super::rule::Rule;
use super::scanner::Dfa;
use crate::source::Problem;
use crate::source::escape::cite;

/// A warning is not worth a wait, so the search for a text on which a rule wins gives up here.
const STATES_TO_TRY: usize = 5_000;

/// Warns of rules that match the empty string, and of rules that can never win.
pub(super) fn about_token_rules(rules: &[Rule]) -> Vec<Problem> {
    let mut warnings = Vec::new();
    for (rule, may_win) in rules.iter().zip(may_win(rules)) {
        if rule.regex.nullable() {
            warnings.push(matches_empty(rule));
        }
        if !may_win {
            warnings.push(never_wins(rule));
        }
    }
    warnings
}

/// Warns of ocamllex clauses that can never win. There, an empty match can win too.
pub(super) fn about_clauses(clauses: &[Rule]) -> Vec<Problem> {
    let mut warnings = Vec::new();
    for (clause, may_win) in clauses.iter().zip(may_win(clauses)) {
        if !may_win && !clause.regex.nullable() {
            warnings.push(never_wins(clause));
        }
    }
    warnings
}

/// For each rule, whether it wins on some text. All get the benefit of the doubt if that is
/// too hard to find out.
fn may_win(rules: &[Rule]) -> Vec<bool> {
    search_for_winners(rules).unwrap_or_else(|| vec![true; rules.len()])
}

/// Goes through the DFA breadth first, until each rule has been seen to win or no state is left.
fn search_for_winners(rules: &[Rule]) -> Option<Vec<bool>> {
    let mut dfa = Dfa::new(rules.iter().map(|rule| rule.regex));
    let samples = dfa.sample_chars();
    let mut wins = vec![false; rules.len()];
    let mut unexplored = Some(dfa.start());
    while let Some(state) = unexplored
        && wins.contains(&false)
    {
        for &c in &samples {
            if let Some(next) = dfa.next(state, c).ok()?
                && let Some(rule) = dfa.winner(next)
            {
                wins[rule.index()] = true;
            }
        }
        if dfa.state_count() > STATES_TO_TRY {
            return None;
        }
        unexplored = dfa.made_after(state);
    }
    Some(wins)
}

fn matches_empty(rule: &Rule) -> Problem {
    Problem::warning(rule.span, format!("{} matches the empty string", cite(&rule.name)))
        .hint("an empty match never makes a token; did you mean `+` for `*`?")
}

fn never_wins(rule: &Rule) -> Problem {
    Problem::warning(rule.span, format!("{} can never win", cite(&rule.name)))
        .hint("earlier rules match every text that it matches; move it above them")
}
