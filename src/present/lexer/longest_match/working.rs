//! The rule, its instance and the reason for a step of longest match.

use crate::lexer::table::Read;
use crate::lexer::{EOF, Lexer, Preference, RuleId, Taken};
use crate::present::kit::sign::Sign;
use crate::present::kit::text::{Line, Role, styled};
use crate::present::kit::working::Working;
use crate::present::lexer::contest::RULES_NAMED;
use crate::present::lexer::notation::{Notation, noun, whereabouts};
use crate::source::escape::{cite, counted, either, excerpt};
use crate::source::{Problem, Span};
use crate::timeline::lexing::{Attempt, Ground};

/// How many characters of an action are quoted.
const ACTION_LENGTH: usize = 100;

pub(super) fn working(attempt: &Attempt, notation: Notation) -> Working {
    let step = Step { attempt, notation };
    if let Some(problem) = attempt.error() {
        return step.error(problem);
    }
    if let Some(read) = attempt.just_read() {
        return step.reading(read);
    }
    match attempt.taken() {
        Some(taken) => step.decision(taken),
        None if attempt.is_dead_end() => step.dead_end(),
        None => Working::new(
            format!("at the end of the input, only a {} for eof can match", noun(attempt.entry())),
            format!("no {} matches eof", noun(attempt.entry())),
            "The whole input has been lexed, so the lexer stops.",
        ),
    }
}

struct Step<'step, 'a> {
    attempt: &'step Attempt<'a>,
    notation: Notation<'a>,
}

impl Step<'_, '_> {
    fn reading(&self, read: &Read) -> Working {
        let noun = noun(self.attempt.entry());
        let rules = || self.attempt.entry().rule_ids();
        let after = |rule: &RuleId| self.attempt.derivative(read, *rule);
        let alive: Vec<RuleId> = rules().filter(|rule| !after(rule).zeroable()).collect();
        let nullable: Vec<RuleId> = rules().filter(|rule| after(rule).nullable()).collect();
        let by = self.notation.character(read.by).plain();
        let text = self.text(read.end);

        let outcome = match nullable[..] {
            _ if alive.is_empty() => "every derivative is 0".into(),
            [] => format!("no {noun} is nullable"),
            [only] => format!("what is left of {} is nullable", self.name(only)),
            [first, second] => {
                format!("{} and {} are nullable", self.name(first), self.name(second))
            }
            _ => format!("{} are nullable", counted(nullable.len(), noun)),
        };
        let best = match self.attempt.accepted() {
            Some(taken) => format!("{} by {}", self.text(taken.end), self.name(taken.rule)),
            None => "none".into(),
        };
        let tie = if nullable.len() > 1 { ", the first of these" } else { "" };
        let why = if alive.is_empty() {
            "Nothing longer can match, so the lexer stops reading.".into()
        } else if self.attempt.reads().len() == self.attempt.all_reads().len() {
            if read.by == EOF || self.attempt.entry().preference == Preference::Longest {
                "The input ends here, so the lexer stops reading.".into()
            } else {
                "This rule takes the shortest match, so the lexer stops reading.".into()
            }
        } else if nullable.is_empty() {
            format!("{text} may still become {}, so the lexer reads on.", self.names(&alive))
        } else {
            "The lexer reads on until all die, in case a longer match follows.".into()
        };
        let rule = if alive.is_empty() {
            "on reading x, each r becomes der x r; if all are 0, the reading stops"
        } else {
            "on reading x, each r becomes der x r; one that is nullable has matched"
        };
        Working::new(rule, styled![Plain format!("after der {by}, {outcome}")], styled![Plain why])
            .then(styled![Plain "match so far: ", Plain best, Plain tie])
    }

    fn decision(&self, taken: Taken) -> Working {
        let ground = self.attempt.ground(taken);
        let noun = noun(self.attempt.entry());
        let rule = match (&ground, self.attempt.entry().preference) {
            (Ground::BacksOff { .. }, _) => {
                "POSIX takes the longest match after which the rest can be lexed".into()
            }
            (_, Preference::Longest) => {
                format!("the longest match wins, and of equally long ones the first {noun}")
            }
            (_, Preference::Shortest) => {
                format!("the shortest match wins, and of equally short ones the first {noun}")
            }
        };
        let mut here = format!("{} wins with {}", self.name(taken.rule), self.text(taken.end));
        if let Some(read) = self.attempt.reads().last()
            && read.end > taken.end
        {
            here =
                format!("{here}; {} will be read again", self.notation.text(taken.end, read.end));
        }
        let working =
            Working::new(rule, styled![Plain here], styled![Plain self.reason(ground, taken)]);
        match self.action(taken) {
            Some(action) => {
                let lexbuf = Sign::new("lexbuf", "the rest of the input");
                working
                    .then(action.and(Role::Plain, self.outcome()))
                    .keyed([lexbuf])
                    .keyed(self.notation.bound_name(self.attempt.entry(), taken.rule))
            }
            None => working,
        }
    }

    fn reason(&self, ground: Ground, taken: Taken) -> String {
        let name = self.name(taken.rule);
        let text = self.text(taken.end);
        match ground {
            Ground::BacksOff { longest_end } => format!(
                "After {} the lexer gets stuck, so it backs off to {text}.",
                self.text(longest_end)
            ),
            Ground::GivesBack { match_end } => {
                format!("It matches {}, and gives back what follows {text}.", self.text(match_end))
            }
            Ground::Priority { rivals } => {
                format!("{} matches {text} too, but {name} comes first.", self.names(&rivals))
            }
            Ground::Longer { than } => {
                format!(
                    "{} matches only the shorter {}.",
                    self.name(than.rule),
                    self.text(than.end)
                )
            }
            Ground::Shortest => "The lexer stops at the first match that it finds.".into(),
            Ground::Unrivalled => format!("No other {} matches here.", noun(self.attempt.entry())),
        }
    }

    /// The action of the rule that has won.
    fn action(&self, taken: Taken) -> Option<Line> {
        let (file, span) = self.attempt.lex.lexer.action(self.attempt.found.entry, taken.rule)?;
        let code = file.slice(span).trim();
        let inside = code.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(code);
        let words: Vec<&str> = inside.split_whitespace().take(ACTION_LENGTH).collect();
        let shown = if span == Span::default() {
            "ECHO;".into()
        } else {
            excerpt(&words.join(" "), ACTION_LENGTH)
        };
        Some(styled![Plain "its action ", Keyword format!("{{ {shown} }}")])
    }

    /// What comes of an action.
    fn outcome(&self) -> String {
        let lexing = &self.attempt.lex.lexing;
        if let Some(token) = self.attempt.new_token()
            && !lexing.kind(token).skipped
        {
            let verb =
                if token.span.start() < self.attempt.found.start { "completes" } else { "gives" };
            return format!(" {verb} the token {}", lexing.kind(token).name);
        }
        let Some(next) = self.attempt.next_entry() else { return " ends the lexing".into() };
        match (&self.attempt.lex.lexer, next.name) {
            (Lexer::Ocamllex(_), Some(name)) => {
                format!(" keeps no result, and calls the lexer named `{name}` on the rest")
            }
            _ => {
                format!(" makes no token; lexing goes on {}", whereabouts(next).unwrap_or_default())
            }
        }
    }

    fn dead_end(&self) -> Working {
        let why = "lex would stop here with an error, but the POSIX value backs off.";
        Working::new(self.rule_of_progress(), styled![Plain self.no_match()], why).failed("Stuck")
    }

    fn error(&self, problem: &Problem) -> Working {
        let why = "Lexing stops here.";
        let Some(taken) = self.attempt.taken() else {
            let here = styled![Plain self.no_match()];
            return Working::new(self.rule_of_progress(), here, why).stopped_by(problem);
        };
        let here = format!("{} wins with {}", self.name(taken.rule), self.text(taken.end));
        Working::new("the action of the clause that wins is run", styled![Plain here], why)
            .then(self.action(taken).unwrap_or_default().and(Role::Plain, " fails"))
            .stopped_by(problem)
    }

    fn rule_of_progress(&self) -> String {
        format!("where a token is to begin, some {} has to match", noun(self.attempt.entry()))
    }

    fn no_match(&self) -> String {
        let Some(read) = self.attempt.reads().last() else { return "nothing is read".into() };
        let noun = noun(self.attempt.entry());
        let text = self.text(read.end);
        // WHILE does not fall back on `/` where a comment is never closed.
        if self.attempt.accepted().is_some() {
            return format!("the input ends after {text}, before that token is complete");
        }
        match read.state {
            None => format!("after {text} every derivative is 0, and no {noun} has matched"),
            Some(_) => format!("the input ends after {text}, where no {noun} is nullable"),
        }
    }

    /// A rule with an action goes by its pattern, which needs quotes in a sentence.
    fn name(&self, rule: RuleId) -> String {
        let name = self.notation.rule_name(self.attempt.entry(), rule);
        match self.attempt.lex.lexer {
            Lexer::Ocamllex(_) | Lexer::Flex(_) => cite(&name),
            Lexer::Rules(_) => name,
        }
    }

    fn names(&self, rules: &[RuleId]) -> String {
        if rules.len() > RULES_NAMED {
            return format!("{} or {} others", self.name(rules[0]), rules.len() - 1);
        }
        either(&rules.iter().map(|&rule| self.name(rule)).collect::<Vec<_>>())
    }

    /// The text from the start of the match.
    fn text(&self, end: usize) -> String {
        let start = self.attempt.found.start;
        if start == self.attempt.lex.source.text.len() {
            return "the end of the input".into();
        }
        self.notation.text(start, end)
    }
}
