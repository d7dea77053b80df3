//! The rule and the reason for a step of longest match.

use crate::lexer::table::Read;
use crate::lexer::{EOF, Lexer, Preference, RuleId, Taken};
use crate::present::kit::explanation::Explanation;
use crate::present::kit::glyphs::Glyphs;
use crate::present::regex::terms::char_text;
use crate::source::escape::{cite, counted, either, excerpt};
use crate::timeline::lexing::{Attempt, Ground};

/// How many characters of an ocamllex action are quoted.
const ACTION_LENGTH: usize = 36;

pub(super) fn step(attempt: &Attempt, glyphs: Glyphs) -> Explanation {
    if let Some(problem) = attempt.error() {
        return Explanation::problem(problem);
    }
    if let Some(read) = attempt.just_read() {
        let rule = format!("each rule r becomes der {} r", char_text(read.by, glyphs));
        return Explanation::new(rule, after_reading(attempt, read));
    }
    match attempt.taken() {
        Some(taken) => decision(attempt, taken),
        None => Explanation::new(
            "the input has ended",
            "No clause matches the end of the file, so lexing stops here.",
        ),
    }
}

fn after_reading(attempt: &Attempt, read: &Read) -> String {
    if read.state.is_none() {
        return "Every rule is now zeroable, so there is no point in reading on.".into();
    }
    if let Some(accepted) = read.accepted
        && accepted.read + 1 == attempt.reads().len()
    {
        let name = rule_name(attempt, accepted.rule);
        let text = text_up_to(attempt, read.end);
        let prospect = if read.by == EOF || attempt.entry().preference == Preference::Shortest {
            "is the match"
        } else {
            "could be the token, unless a longer one turns up"
        };
        return format!("{name} is nullable, so {text} {prospect}.");
    }
    let alive = counted(attempt.alive_after(read).len(), "rule");
    format!("No rule is nullable here, but {alive} may still match if the lexer reads on.")
}

fn decision(attempt: &Attempt, taken: Taken) -> Explanation {
    let ground = attempt.ground(taken);
    let rule = match ground {
        Ground::BacksOff { .. } => "longest match and the POSIX value part ways".into(),
        Ground::Priority { .. } => decided_by("priority", attempt, taken),
        Ground::Longer { .. } | Ground::Shortest | Ground::Unrivalled => {
            decided_by("length", attempt, taken)
        }
    };
    Explanation::new(rule, reason(ground, attempt, taken))
}

/// All that the lexer does at a decision: it backs up, decides, and runs an action.
fn decided_by(criterion: &str, attempt: &Attempt, taken: Taken) -> String {
    let backing_up = match attempt.read_beyond(taken) {
        0 => String::new(),
        count => format!("back up {}; ", counted(count, "character")),
    };
    let action = match &attempt.lex.lexer {
        Lexer::Ocamllex(spec) => {
            let code = spec.action_text(attempt.found.entry, taken.rule);
            format!(", then {{ {} }}", excerpt(&code, ACTION_LENGTH))
        }
        Lexer::Rules(_) => String::new(),
    };
    format!("{backing_up}{criterion} decides{action}")
}

fn reason(ground: Ground, attempt: &Attempt, taken: Taken) -> String {
    let name = rule_name(attempt, taken.rule);
    let text = text_up_to(attempt, taken.end);
    match ground {
        Ground::BacksOff { longest_end } => format!(
            "Longest match would take {} and get stuck later; \
             the POSIX value takes {text}, so that the rest can match.",
            text_up_to(attempt, longest_end)
        ),
        Ground::Priority { rivals } => {
            let names: Vec<String> = rivals.iter().map(|&rule| rule_name(attempt, rule)).collect();
            let rivals = either(&names);
            format!("{rivals} would match {text} too, but {name} comes first in the rules.")
        }
        Ground::Longer { than } => {
            let rival = rule_name(attempt, than.rule);
            let shorter = text_up_to(attempt, than.end);
            format!("{rival} matches only {shorter}, and {name} matches the longer {text}.")
        }
        Ground::Shortest => {
            format!("This rule takes the shortest match, which is {text}, by {name}.")
        }
        Ground::Unrivalled => {
            format!("The longest match here is {text}, and only {name} matches it.")
        }
    }
}

/// An ocamllex clause goes by its pattern, which needs quotes in a sentence.
fn rule_name(attempt: &Attempt, rule: RuleId) -> String {
    let name = &attempt.entry().rule(rule).name;
    match attempt.lex.lexer {
        Lexer::Ocamllex(_) => cite(name),
        Lexer::Rules(_) => name.clone(),
    }
}

/// The text from the start of the match, as a sentence names it.
fn text_up_to(attempt: &Attempt, end: usize) -> String {
    let whole = &attempt.lex.source.text;
    match &whole[attempt.found.start..end] {
        "" if end == whole.len() => "the end of the file".into(),
        "" => "the empty string".into(),
        text => cite(text),
    }
}
