//! What stands under the panes. For a step that is its working, from which it can be checked:
//!
//! ```text
//!  rule  der x (r · s) = (der x r) · s + der x s,  if r is nullable
//!  here  der b (1 · c) = (der b 1) · c + der b c
//!  why   1 matches the empty string, so b may also begin the second part.
//!  key   1 = the empty string
//! ```

use super::glyphs::Glyphs;
use super::sign::{Key, Sign};
use super::text::{Line, Role, Words, broken, hanging, styled};
use crate::source::Problem;

/// The columns before the text of each part.
const MARGIN: usize = " rule  ".len();
/// How much further than its start the rest of a wrapped formula is indented.
const CONTINUATION: usize = 2;

/// The columns that a line of working has on a screen of this width.
pub(crate) fn working_width(screen_width: usize) -> usize {
    screen_width.saturating_sub(MARGIN + 1)
}

#[derive(Clone)]
pub(crate) struct Working {
    /// As the lecture states it, in letters that the screen uses for nothing else.
    pub rule: Line,
    /// A second rule that the first one calls on.
    pub lemma: Option<Line>,
    /// The rule with this step's values.
    pub here: Vec<Line>,
    /// One plain sentence.
    pub why: Line,
    /// The signs that the working or the panes may use.
    pub signs: Vec<Sign>,
}

impl Working {
    pub fn new(rule: impl Words, here: impl Words, why: impl Words) -> Working {
        Working {
            rule: rule.into_line(Role::Rule),
            lemma: None,
            here: vec![here.into_line(Role::Plain)],
            why: why.into_line(Role::Plain),
            signs: Vec::new(),
        }
    }

    pub fn with_lemma(self, lemma: impl Words) -> Working {
        Working { lemma: Some(lemma.into_line(Role::Rule)), ..self }
    }

    /// Rewrites its rules, as to give them other letters.
    pub fn restate(&mut self, rewrite: impl Fn(&str) -> String) {
        for piece in
            std::iter::once(&mut self.rule).chain(&mut self.lemma).flat_map(|line| &mut line.0)
        {
            piece.text = rewrite(&piece.text).into();
        }
    }

    /// Adds a line to the instance.
    pub fn then(mut self, here: impl Words) -> Working {
        self.here.push(here.into_line(Role::Plain));
        self
    }

    pub fn keyed(mut self, signs: impl IntoIterator<Item = Sign>) -> Working {
        self.signs.extend(signs);
        self
    }

    /// Ends a stage with its verdict, such as `Accepted`, before the reason.
    pub fn succeeded(self, verdict: &str) -> Working {
        self.with_verdict(Role::Good, "✓", verdict)
    }

    pub fn failed(self, verdict: &str) -> Working {
        self.with_verdict(Role::Bad, "✗", verdict)
    }

    /// Puts an error, with its place and its hint, before the reason.
    pub fn stopped_by(self, problem: &Problem) -> Working {
        let mut why = styled![Bad "✗ ", Bad problem.headline(), Bad ". "];
        if let Some(hint) = &problem.hint {
            why = why.then(Line::prose(Role::Plain, &format!("Hint: {hint}. ")));
        }
        Working { why: why.then(self.why), ..self }
    }

    fn with_verdict(self, role: Role, sign: &str, verdict: &str) -> Working {
        Working { why: Line::prose(role, &format!("{sign} {verdict}. ")).then(self.why), ..self }
    }

    fn lines(&self, width: usize, glyphs: Glyphs) -> Vec<Line> {
        let width = working_width(width);
        let formula = |line: &Line| formula_lines(line, width, glyphs);
        let rules = std::iter::once(&self.rule).chain(&self.lemma);
        let mut lines = part("rule", rules.flat_map(formula).collect(), glyphs);
        lines.extend(part("here", self.here.iter().flat_map(formula).collect(), glyphs));
        lines.extend(part("why", self.why.clone().wrapped(width, glyphs), glyphs));
        lines
    }
}

/// Broken between its parts, unless that takes more lines than breaking at any blank.
fn formula_lines(formula: &Line, width: usize, glyphs: Glyphs) -> Vec<Line> {
    let filled = formula.clone().wrapped_under(CONTINUATION, width, glyphs);
    if filled.len() == 1 {
        return filled;
    }
    let by_parts = broken(formula, width, glyphs);
    if by_parts.len() <= filled.len() { by_parts } else { filled }
}

fn part(label: &str, lines: Vec<Line>, glyphs: Glyphs) -> Vec<Line> {
    hanging(styled![Faint " ", Faint label].padded(MARGIN, glyphs), lines, glyphs)
}

/// The key, to stand under a working.
pub(crate) fn key_lines(key: &Key, screen_width: usize, glyphs: Glyphs) -> Vec<Line> {
    part("key", key.lines(working_width(screen_width), glyphs), glyphs)
}

/// Words about something that is no step, such as an error, a question or its verdict.
#[derive(Clone, Default)]
pub(crate) struct Remark {
    pub headline: Line,
    pub more: Line,
}

impl Remark {
    pub fn new(headline: impl Words, more: impl Words) -> Remark {
        Remark { headline: headline.into_line(Role::Rule), more: more.into_line(Role::Plain) }
    }

    pub fn good(headline: &str, more: impl Words) -> Remark {
        Remark::new(styled![Good "✓ ", Good headline], more)
    }

    pub fn bad(headline: &str, more: impl Words) -> Remark {
        Remark::new(styled![Bad "✗ ", Bad headline], more)
    }

    pub fn problem(problem: &Problem) -> Remark {
        let hint = problem.hint.as_ref().map(|hint| format!("Hint: {hint}"));
        Remark::bad(&problem.headline(), hint.unwrap_or_default())
    }

    fn lines(&self, width: usize, glyphs: Glyphs) -> Vec<Line> {
        let wrapped = |line: &Line| line.clone().wrapped(width.saturating_sub(2), glyphs);
        let lines = [&self.headline, &self.more].into_iter().flat_map(wrapped);
        lines.map(|line| Line::blanks(1).then(line)).collect()
    }
}

#[derive(Clone)]
pub(crate) enum Commentary {
    Working(Working),
    Remark(Remark),
}

impl From<Working> for Commentary {
    fn from(working: Working) -> Commentary {
        Commentary::Working(working)
    }
}

impl From<Remark> for Commentary {
    fn from(remark: Remark) -> Commentary {
        Commentary::Remark(remark)
    }
}

impl Commentary {
    pub fn lines(&self, screen_width: usize, glyphs: Glyphs) -> Vec<Line> {
        match self {
            Commentary::Working(working) => working.lines(screen_width, glyphs),
            Commentary::Remark(remark) => remark.lines(screen_width, glyphs),
        }
    }

    pub fn signs(&self) -> &[Sign] {
        match self {
            Commentary::Working(working) => &working.signs,
            Commentary::Remark(_) => &[],
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_part_of_a_working_hangs_from_its_label() {
        let working = Working::new("x + y", "1 + 2", "One and two make three, as ever.")
            .then("= 3")
            .succeeded("Done");
        let lines: Vec<String> =
            working.lines(32, Glyphs::Unicode).iter().map(Line::plain).collect();
        let expected = [
            " rule  x + y",
            " here  1 + 2",
            "       = 3",
            " why   ✓ Done. One and two make",
            "       three, as ever.",
        ];
        assert_eq!(lines, expected);
    }
}
