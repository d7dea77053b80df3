//! The longest-match table: a row a rule, with its derivative by what has been read of the token.

use crate::lexer::ocamllex::EOF;
use crate::lexer::table::Read;
use crate::lexer::{Lexer, Match};
use crate::present::export::Figure;
use crate::present::kit::glyphs::ambient;
use crate::present::kit::text::{Line, Mark, Role, divider, styled};
use crate::present::regex::terms::{Style, char_text};
use crate::present::scene::{Body, Detail, Explanation, POINTER, Pane, Viewport};
use crate::regex::Regex;
use crate::source::escape::{cite, counted, either, excerpt};
use crate::source::{Result, Span, boundary};
use crate::timeline::lexing::{Attempt, LexTimeline};

pub(crate) struct Longest<'a> {
    lex: &'a LexTimeline,
    attempt: Attempt,
}

fn status(r: Regex) -> Line {
    match (r.nullable(), r.zeroable()) {
        (true, _) => styled![Good "nullable"],
        (_, true) => styled![Faint "zeroable"],
        _ => Line::default(),
    }
}

impl<'a> Longest<'a> {
    pub fn at(lex: &'a LexTimeline, step: u64) -> Longest<'a> {
        Longest { lex, attempt: lex.attempt(step as usize) }
    }

    fn name(&self, rule: usize) -> &'a str {
        &self.lex.lexer.entry(self.attempt.found.entry).rules[rule].name
    }

    /// An ocamllex clause goes by its pattern, which needs quotes in a sentence.
    fn name_in_prose(&self, rule: usize) -> String {
        if matches!(self.lex.lexer, Lexer::Ocamllex(_)) {
            cite(self.name(rule))
        } else {
            self.name(rule).into()
        }
    }

    fn rules(&self) -> std::ops::Range<usize> {
        0..self.lex.lexer.entry(self.attempt.found.entry).rules.len()
    }

    fn derivative(&self, read: Option<&Read>, rule: usize) -> Regex {
        let entry = self.attempt.found.entry;
        read.map_or_else(
            || self.lex.lexer.entry(entry).rules[rule].regex,
            |read| self.lex.derivative(entry, read, rule),
        )
    }

    fn text_in_prose(&self, end: usize) -> String {
        match &self.lex.source.text[self.attempt.found.start..end] {
            "" if end == self.lex.source.text.len() => "the end of the file".into(),
            "" => "the empty string".into(),
            text => cite(text),
        }
    }

    /// The read whose derivatives are on show: the latest, or the one that the lexer has backed up to.
    fn shown(&self) -> Option<usize> {
        let reads = self.attempt.reads();
        let taken = self.attempt.found.taken.filter(|_| self.attempt.decided);
        let backed_up = |(rule, end)| {
            reads
                .iter()
                .rposition(|read| read.end == end && self.derivative(Some(read), rule).nullable())
        };
        taken.map_or(reads.len().checked_sub(1), backed_up)
    }

    /// The character just read, or the token just made.
    pub fn span(&self) -> Span {
        let (Match { start, taken, .. }, reads) = (self.attempt.found, self.attempt.reads());
        match (self.attempt.decided, taken) {
            (true, Some((_, end))) => Span::new(start, end),
            (true, None) => self.lex.source.char_span(start),
            _ => Span::new(
                reads.len().checked_sub(2).map_or(start, |before| reads[before].end),
                reads.last().map_or(start, |read| read.end),
            ),
        }
    }

    /// The number of tokens that are finished.
    pub fn tokens_made(&self) -> usize {
        let reached = self
            .attempt
            .found
            .taken
            .filter(|_| self.attempt.decided)
            .map_or(self.attempt.found.start, |taken| taken.1);
        let is_last =
            self.attempt.decided && self.attempt.number + 1 == self.lex.lexing.match_count();
        self.lex.lexing.tokens.partition_point(|token| {
            is_last
                || (token.span.end() <= reached
                    && !(token.span.is_empty() && token.span.start() == reached))
        })
    }

    pub fn is_error(&self) -> bool {
        self.attempt.decided
            && self.attempt.number + 1 == self.lex.lexing.match_count()
            && self.lex.lexing.error.is_some()
    }

    pub fn pane(self) -> Pane<'a> {
        let caption = self
            .lex
            .lexer
            .entry(self.attempt.found.entry)
            .name
            .map(|name| format!("rule {name}"))
            .unwrap_or_default();
        let this = std::rc::Rc::new(self);
        Pane::new("Longest match", move |view| this.clone().body(view)).captioned(caption)
    }

    fn header(&self, width: usize) -> Vec<Line> {
        let (reads, start, text) =
            (self.attempt.reads(), self.attempt.found.start, &self.lex.source.text);
        let accepted =
            reads.last().and_then(|read| read.accepted).map(|(read, rule)| (reads[read].end, rule));
        let (marked, end) = (self.span(), reads.last().map_or(start, |read| read.end));
        let part = |from: usize, to: usize| {
            text[boundary(text, to.saturating_sub(200).max(from))..to].replace(' ', "␣")
        };
        let marked_text = if marked.is_empty() && marked.start() == text.len() {
            "eof".into()
        } else {
            part(marked.start(), marked.end())
        };
        let read = styled![Literal part(start, marked.start())]
            .then(styled![Literal marked_text].marked(Mark::Changed));
        let read = read
            .then(styled![Faint part(marked.end().min(end), end)].marked(Mark::Dropped))
            .clipped_left(width.saturating_sub(12), ambient());
        let accepted = accepted.map_or(styled![Faint "nothing yet"], |(end, rule)| {
            styled![Literal part(start, end)]
                .clipped_left(width / 3, ambient())
                .and(Role::Faint, " as ")
                .and(Role::Plain, self.name(rule))
        });
        vec![
            styled![Faint "read      "].then(read),
            styled![Faint "accepted  "].then(accepted),
            match self.shown().filter(|&shown| shown + 1 < reads.len()) {
                Some(_) => divider("each rule's derivative, backed up", width, ambient()),
                None => divider("each rule's derivative", width, ambient()),
            },
        ]
    }

    fn body(self: std::rc::Rc<Self>, view: Viewport) -> Body<'a> {
        let (shown, header) = (self.shown(), self.header(view.width));
        let read = move |this: &Self, back: usize| {
            shown.and_then(|shown| shown.checked_sub(back)).map(|index| this.attempt.reads()[index])
        };
        // Where not all rules fit, those that were dead already make room, and then those that have just died.
        let mut rules: Vec<usize> = self.rules().collect();
        for back in [1, 0] {
            if rules.len() + header.len() > view.height
                && read(&self, back).is_some_and(|read| read.state.is_some())
            {
                rules.retain(|&rule| !self.derivative(read(&self, back).as_ref(), rule).zeroable());
            }
        }
        let hidden = self.rules().len() - rules.len();
        let footer = Vec::from_iter(
            (hidden > 0).then(|| styled![Faint format!("  and {} more, all zeroable", hidden)]),
        );
        let name_width = self
            .rules()
            .map(|rule| styled![Plain self.name(rule)].width(view.glyphs))
            .max()
            .unwrap_or(0)
            .min(view.width / 3);
        let winner = self
            .attempt
            .found
            .taken
            .filter(|_| self.attempt.decided)
            .and_then(|(winner, _)| rules.iter().position(|&rule| rule == winner));
        let (opener, opened) = (self.clone(), rules.clone());
        let open = move |row: usize, width: usize| {
            let r = opener.derivative(read(&opener, 0).as_ref(), opened[row]);
            Some(Detail {
                title: opener.name(opened[row]).into(),
                parts: vec![(
                    Style::folded(opener.lex.lexer.names(), 20_000, view.glyphs)
                        .definition(r)
                        .lines(width, view.glyphs),
                    None,
                )],
            })
        };
        let count = rules.len();
        let row = move |row: usize| {
            let (r, room) = (
                self.derivative(read(&self, 0).as_ref(), rules[row]),
                view.width.saturating_sub(POINTER + name_width + 11),
            );
            let name = Line::default()
                .and(if r.zeroable() { Role::Faint } else { Role::Plain }, self.name(rules[row]))
                .clipped(name_width, view.glyphs);
            let term = Style::folded(self.lex.lexer.names(), room, view.glyphs)
                .regex(r)
                .line()
                .clipped(room, view.glyphs)
                .padded(room + 1, view.glyphs);
            name.marked_if(winner == Some(row), Mark::Changed)
                .padded(name_width + 2, view.glyphs)
                .then(term)
                .then(status(r))
        };
        Body { header, footer, ..Body::new(count, row).pointing(winner).opening(open) }
    }

    pub fn explain(&self) -> Explanation {
        let reads = self.attempt.reads();
        if let Some(problem) = self.lex.lexing.error.as_ref().filter(|_| self.is_error()) {
            return Explanation::problem(problem);
        }
        let (Some(read), false) = (reads.last(), self.attempt.decided) else {
            return self.decision();
        };
        let alive =
            self.rules().filter(|&rule| !self.derivative(Some(read), rule).zeroable()).count();
        let why = match read.accepted {
            _ if read.state.is_none() => {
                "Every rule is now zeroable, so there is no point in reading on.".into()
            }
            Some((at, rule)) if at + 1 == reads.len() => {
                let (name, text) = (self.name_in_prose(rule), self.text_in_prose(read.end));
                let but =
                    if read.by == EOF || self.lex.lexer.entry(self.attempt.found.entry).shortest {
                        "is the match"
                    } else {
                        "could be the token, unless a longer one turns up"
                    };
                format!("{name} is nullable, so {text} {but}.")
            }
            _ => format!(
                "No rule is nullable here, but {} may still match if the lexer reads on.",
                counted(alive, "rule")
            ),
        };
        Explanation::new(
            format!("each rule r becomes der {} r", char_text(read.by, ambient())),
            why,
        )
    }

    fn decision(&self) -> Explanation {
        let reads = self.attempt.reads();
        let Some((rule, end)) = self.attempt.found.taken else {
            return Explanation::new(
                "the input has ended",
                "No clause matches the end of the file, so lexing stops here.",
            );
        };
        let (name, text, shown) = (self.name_in_prose(rule), self.text_in_prose(end), self.shown());
        if let Some(longest) = reads
            .last()
            .and_then(|read| read.accepted)
            .map(|(read, _)| reads[read].end)
            .filter(|&longest| longest != end)
        {
            let why = format!(
                "Longest match would take {} and get stuck later; the POSIX value takes {text}, so that the rest can match.",
                self.text_in_prose(longest)
            );
            return Explanation::new("longest match and the POSIX value part ways", why);
        }
        let nullable_at = |read: usize| {
            self.rules().filter(move |&other| {
                other != rule && self.derivative(Some(&reads[read]), other).nullable()
            })
        };
        let rivals: Vec<String> = shown
            .into_iter()
            .flat_map(nullable_at)
            .map(|other| self.name_in_prose(other))
            .collect();
        let shorter = shown.and_then(|shown| {
            (shown.saturating_sub(50)..shown)
                .rev()
                .find_map(|read| Some((nullable_at(read).next()?, reads[read].end)))
        });
        let (decider, why) = match shorter {
            _ if !rivals.is_empty() => (
                "priority",
                format!(
                    "{} would match {text} too, but {name} comes first in the rules.",
                    either(&rivals)
                ),
            ),
            Some((other, end)) => (
                "length",
                format!(
                    "{} matches only {}, and {name} matches the longer {text}.",
                    self.name_in_prose(other),
                    self.text_in_prose(end)
                ),
            ),
            None if self.lex.lexer.entry(self.attempt.found.entry).shortest => (
                "length",
                format!("This rule takes the shortest match, which is {text}, by {name}."),
            ),
            None => {
                ("length", format!("The longest match here is {text}, and only {name} matches it."))
            }
        };
        let action = match &self.lex.lexer {
            Lexer::Ocamllex(spec) => {
                format!(
                    ", then {{ {} }}",
                    excerpt(&spec.action_text(self.attempt.found.entry, rule), 36)
                )
            }
            Lexer::Rules(_) => String::new(),
        };
        let back = reads.iter().rev().take_while(|read| read.end > end).count();
        let backing = if back > 0 {
            format!("back up {}; ", counted(back, "character"))
        } else {
            String::new()
        };
        Explanation::new(format!("{backing}{decider} decides{action}"), why)
    }

    /// The table for the current token, with a column for each character read.
    pub fn figure(&self) -> Result<Figure> {
        let reads = self.lex.reads(self.attempt.number);
        let reads = &reads[..reads.len().min(40)];
        let heading: Vec<String> = std::iter::once("rule".into())
            .chain(reads.iter().map(|read| char_text(read.by, ambient())))
            .collect();
        let cell = |rule, read| {
            let r = self.derivative(Some(read), rule);
            Style::folded(self.lex.lexer.names(), 40, ambient()).regex_into::<String>(r)
                + if r.nullable() { " ✓" } else { "" }
        };
        let row = |rule| {
            std::iter::once(self.name(rule).into())
                .chain(reads.iter().map(|read| cell(rule, read)))
                .collect()
        };
        Figure::table(
            "Longest match (✓ is nullable, 0 is zeroable)",
            &heading.iter().map(String::as_str).collect::<Vec<_>>(),
            self.rules().map(row),
        )
    }
}
