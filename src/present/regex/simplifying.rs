//! The sheet for simplifying a derivative: each use of a rule, from the inside out.

use super::clauses::{simplification_equation, undoing_function};
use super::names::{derivative_name, term_name};
use super::sheet::{Extent, Page, Sheet};
use super::shorthand::Shorthand;
use super::terms::Style;
use crate::present::kit::sign::Sign;
use crate::present::kit::text::{Line, Role, styled};
use crate::present::kit::working::Working;
use crate::regex::chain::Derivation;
use crate::regex::simplify::{Rewrite, Rule, Simp};
use crate::source::escape::{counted, grouped};

/// An outline shows at most so many rewrites.
const OUTLINED_REWRITES: usize = 5;
/// What undoes the rewrite of a list of branches.
pub(super) const TO_ITS_OLD_PLACE: &str = "moving the branch back to its old place";
/// The blanks between two columns.
const GAP: usize = 3;

/// The derivative of the link before `link`, made simpler.
pub(super) fn simplification(step: &Derivation, link: usize, simp: Simp, page: Page) -> Sheet {
    let raw_name = derivative_name(step.by, link - 1, page.glyphs);
    let head = styled![Heading term_name(link), Heading " = ", Rule "simp ", Faint "("]
        .then(raw_name)
        .and(Role::Faint, ")");
    let why = format!(
        "Both match the same strings, and {} constructors become {}.",
        grouped(step.raw.size()),
        grouped(step.simplified.term.size())
    );
    let beside = |rewrite: &Rewrite| styled![Faint "by ", Rule equations(&rewrite.rules, page)];
    rewriting(step, simp, page, (head, &why), beside)
}

/// r1 made simpler, with the function that undoes each rewrite.
pub(super) fn of_pattern(simp: Simp, page: Page) -> Sheet {
    let raw = page.pattern;
    let step = Derivation { from: raw, by: char::default(), raw, simplified: simp.apply(raw) };
    let head = styled![Rule "simp ", Heading term_name(0)];
    let why = "An aside: the chain derives r1 as typed, so that v1 needs no rectifying.";
    let beside = |rewrite: &Rewrite| styled![Faint "undone by ", Rule page.letters.rule(undoing_function(&rewrite.rules).unwrap_or(TO_ITS_OLD_PLACE))];
    let sheet = rewriting(&step, simp, page, (head, why), beside);
    let inner = Sign::new(
        &page.letters.rule("f(v)"),
        page.letters.rule("v, with the parts further in undone"),
    );
    Sheet { working: sheet.working.keyed([inner]), ..sheet }
}

/// `head` names the result, and `beside` gives what stands beside each rewrite.
fn rewriting(
    step: &Derivation,
    simp: Simp,
    page: Page,
    (head, why): (Line, &str),
    beside: impl Fn(&Rewrite) -> Line,
) -> Sheet {
    let rewrites = simp.rewrites(step.raw);
    let simple = step.simplified.term;
    let sheet = |extent, most: usize| {
        let is_outline = extent == Extent::Outline;
        let shown = &rewrites[..most.min(rewrites.len())];
        let shorthand = shorthand(step, shown.iter(), extent, page);
        let style = shorthand.style();
        let mut rows =
            in_columns(shown.iter().map(|own| (rewritten(own, style), beside(own))), page);
        if rewrites.len() > shown.len() {
            rows.push(styled![Faint format!("and {} more", rewrites.len() - shown.len())]);
        }
        let mut sides = vec![head.clone()];
        let result = style.regex(simple).line();
        if !is_outline {
            sides.extend([styled![Rule "simp "].then(style.argument(step.raw).line()), result]);
        } else if page.has_room_for(&result) {
            sides.push(result);
        } else {
            sides.push(styled![Faint "a term with ", Faint counted(simple.size(), "constructor")]);
        }
        let mut rules: Vec<Rule> = shown.iter().flat_map(|own| own.rules.clone()).collect();
        if rules.is_empty() {
            rules.extend(step.simplified.rules());
        }
        let working = Working::new(equations(&rules, page), "", why).keyed(shorthand.signs());
        Sheet {
            title: ("Simplifications", "from the inside out, wherever that part occurs"),
            rows,
            working: Working { here: page.equation(sides), ..working },
        }
    };
    page.fitted(step.raw.size(), |extent| {
        if extent < Extent::Outline {
            return sheet(extent, rewrites.len());
        }
        let mut sheets = (2..=OUTLINED_REWRITES).rev().map(|most| sheet(extent, most));
        sheets.find(|sheet| page.holds(sheet)).unwrap_or_else(|| sheet(extent, 1))
    })
}

pub(super) fn shorthand<'a, 'r>(
    step: &Derivation,
    rewrites: impl Iterator<Item = &'r Rewrite>,
    extent: Extent,
    page: Page<'a>,
) -> Shorthand<'a> {
    let mut shorthand = page.shorthand();
    match extent {
        Extent::Everything | Extent::Exact => {}
        Extent::Named | Extent::Shallow => {
            shorthand.name_repeated(page.pattern, &[step.raw, step.simplified.term]);
        }
        Extent::Outline => {
            for rewrite in rewrites {
                shorthand.name_rewritten(rewrite);
            }
        }
    }
    shorthand
}

/// Each rule once.
pub(super) fn equations(rules: &[Rule], page: Page) -> String {
    let mut equations: Vec<String> = Vec::new();
    for &rule in rules {
        let equation = page.letters.rule(simplification_equation(rule));
        if !equations.contains(&equation) {
            equations.push(equation);
        }
    }
    equations.join(",   ")
}

/// `0 + b = b`.
pub(super) fn rewritten(rewrite: &Rewrite, style: Style) -> Line {
    let before = style.definition(rewrite.before).line();
    before.and(Role::Heading, " = ").then(style.regex(rewrite.after).line())
}

/// The second cells stand under each other, in those rows that have room for it.
pub(super) fn in_columns(cells: impl Iterator<Item = (Line, Line)>, page: Page) -> Vec<Line> {
    let cells: Vec<(Line, Line)> = cells.collect();
    let width = |line: &Line| line.width(page.glyphs);
    let fits = |column: usize, second: &Line| column + GAP + width(second) <= page.row_width();
    let fitting = cells.iter().filter(|(first, second)| fits(width(first), second));
    let column = fitting.map(|(first, _)| width(first)).max().unwrap_or(0);
    let mut rows = Vec::new();
    for (first, second) in cells {
        let first = if fits(column, &second) { first.padded(column, page.glyphs) } else { first };
        rows.push(first.then(Line::blanks(GAP)).then(second));
    }
    rows
}
