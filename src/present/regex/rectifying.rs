//! The sheet for rectifying a value: the simplifications that it goes through, each with the
//! function that undoes it, and those functions put together.

use super::clauses::undoing_function;
use super::names::{derivative_name, function_name, rectified_name, term_name, value_name};
use super::sheet::{Extent, Page, Sheet};
use super::shorthand::Shorthand;
use super::simplifying::{TO_ITS_OLD_PLACE, equations, in_columns, rewritten, shorthand};
use super::terms::Style;
use crate::present::kit::sign::Sign;
use crate::present::kit::text::{Line, Role, styled};
use crate::present::kit::working::Working;
use crate::regex::chain::Derivation;
use crate::regex::simplify::{Rewrite, Rule, Simp, Turn, Undoing};
use crate::regex::value::{Shape, Value};
use crate::regex::{Kind, alt, one};
use crate::timeline::matching::Injection;

/// An outline shows at most so many rewrites.
const OUTLINED_REWRITES: usize = 3;
/// A way through a sum is written out if it has at most so many `Left`s and `Right`s.
const MOST_TURNS: usize = 4;

/// How much of the value the working follows.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    Whole,
    /// Only the part that the outermost rewrite is undone in.
    Part,
}

struct Rectification<'a> {
    step: &'a Injection,
    /// The link of the value that is rectified.
    later: usize,
    undoings: Vec<Undoing>,
    /// The rewrites in branches that the value does not take.
    bypassed: Vec<Rewrite>,
    page: Page<'a>,
}

/// The value of the link after `link`, made into one for the derivative as it first came.
pub(super) fn rectification(step: &Injection, link: usize, simp: Simp, page: Page) -> Sheet {
    let undoings = simp.undoings(step.derivation.raw, &step.rectified);
    let all = undoings.len();
    let mut bypassed = simp.rewrites(step.derivation.raw);
    bypassed.retain(|rewrite| undoings.iter().all(|undoing| undoing.rewrite != *rewrite));
    let own = Rectification { step, later: link + 1, undoings, bypassed, page };
    page.fitted(step.derivation.raw.size(), |extent| {
        if extent < Extent::Outline {
            return own.sheet(extent, all, Reach::Whole);
        }
        let attempts = [
            (OUTLINED_REWRITES, Reach::Whole),
            (1, Reach::Whole),
            (OUTLINED_REWRITES, Reach::Part),
        ];
        let mut sheets = attempts.into_iter().map(|(most, reach)| own.sheet(extent, most, reach));
        sheets.find(|sheet| page.holds(sheet)).unwrap_or_else(|| own.sheet(extent, 1, Reach::Part))
    })
}

/// Says why a value goes into `inj` as it is, where the derivative has been simplified.
pub(super) fn needless(step: &Injection, link: usize, page: Page) -> Option<Line> {
    const LARGEST_WRITTEN: usize = 30;
    let Derivation { by, raw, ref simplified, .. } = step.derivation;
    if raw == simplified.term {
        return None;
    }
    let mut line = styled![Faint format!("{} needs no rectifying to fit ", value_name(link + 1))]
        .then(derivative_name(by, link, page.glyphs));
    if raw.size() <= LARGEST_WRITTEN {
        line = line.and(Role::Heading, " = ").then(Style::full(page.glyphs).regex(raw).line());
    }
    Some(line)
}

/// Explains any `f3(v3)` by the one of this link.
pub(super) fn function_sign(link: usize) -> Sign {
    Sign::numbered(
        "f",
        &rectified_name(link),
        format!("{} as a value for the unsimplified derivative", value_name(link)),
    )
}

impl Rectification<'_> {
    /// With the `most` outermost rewrites.
    fn sheet(&self, extent: Extent, most: usize, reach: Reach) -> Sheet {
        let Rectification { step, later, page, .. } = *self;
        let shown = &self.undoings[..most.min(self.undoings.len())];
        let shorthand = self.shorthand(extent, shown, reach);
        let style = shorthand.style();
        let raw_name = derivative_name(step.derivation.by, later - 1, page.glyphs);

        let mut rows = Vec::new();
        if extent < Extent::Shallow {
            let raw = style.regex(step.derivation.raw).line();
            rows.push(raw_name.clone().and(Role::Heading, " = ").then(raw));
            let simple = style.regex(step.derivation.simplified.term).line();
            rows.push(styled![Heading term_name(later), Heading " = "].then(simple));
        }
        // The rewrites need not spell out again what the row above has named.
        let stand_ins = shorthand.with_name(step.derivation.simplified.term, term_name(later));
        let brief =
            if rows.is_empty() { style } else { Style { stand_ins: Some(&stand_ins), ..style } };
        let cells = shown.iter().enumerate().map(|(index, undoing)| {
            let in_its_sum = self.within_outer(index);
            let lead = match undoing.depth {
                0 if undoing.rewrite.after == step.derivation.simplified.term => "",
                0 => "in one part, ",
                _ if in_its_sum.is_some() => "before that, ",
                _ => "earlier, in one part, ",
            };
            let rewrite = Line::blanks(2 * undoing.depth).and(Role::Faint, lead);
            (
                rewrite.then(rewritten(in_its_sum.as_ref().unwrap_or(&undoing.rewrite), brief)),
                styled![Faint "undone by ", Rule self.name_of(index), Rule self.undone_by(index)],
            )
        });
        rows.extend(in_columns(cells, page));
        if extent < Extent::Shallow && !self.bypassed.is_empty() {
            let rules: Vec<Rule> = self.bypassed.iter().flat_map(|own| own.rules.clone()).collect();
            rows.push(styled![Faint "in branches that the value does not take:  ", Faint equations(&rules, page)]);
        }
        if self.undoings.len() > shown.len() {
            rows.push(styled![Faint format!("and {} more", self.undoings.len() - shown.len())]);
        }

        let why = format!(
            "{} is a value for {}, and inj needs one for {}, unsimplified.",
            value_name(later),
            term_name(later),
            raw_name.plain()
        );
        let inner = |applied: &str, meaning: &str| {
            Sign::new(&page.letters.rule(applied), page.letters.rule(meaning))
        };
        let mut signs = vec![
            inner("f(v)", "the function that undoes the indented rows")
                .shown_as(page.letters.rule("f")),
            function_sign(later),
        ];
        if let Some(one) = shown.iter().find_map(rectified_one) {
            let meaning = format!(
                "{}, the value for what was simplified to 1",
                style.value(one).line().plain()
            );
            signs.push(Sign::new(&page.letters.rule("g(Empty)"), meaning));
        }
        let working = Working::new(self.rule(), "", why).keyed(shorthand.signs()).keyed(signs);
        Sheet {
            title: ("Undoing", "the simplifications on the value's path, from the last back"),
            rows,
            working: Working { here: self.instance(style, reach), ..working },
        }
    }

    fn shorthand(&self, extent: Extent, shown: &[Undoing], reach: Reach) -> Shorthand<'_> {
        let Injection { derivation, later, rectified } = self.step;
        let rewrites = shown.iter().map(|undoing| &undoing.rewrite);
        let mut shorthand = shorthand(derivation, rewrites, extent, self.page);
        match (reach, shown.first().map(|outermost| outermost.value.shape())) {
            (Reach::Whole, _) if extent >= Extent::Named => shorthand.name_kept(later, rectified),
            (Reach::Part, Some(Shape::Left(inner) | Shape::Right(inner))) => {
                shorthand.name_value(inner);
            }
            (Reach::Part, Some(Shape::Seq(first, second))) => {
                shorthand.name_value(first);
                shorthand.name_value(second);
            }
            _ => {}
        }
        shorthand
    }

    fn rule(&self) -> String {
        let Some(outermost) = self.undoings.first() else {
            return self.page.letters.rule("f makes a value v for simp r into a value f(v) for r");
        };
        let equation = equations(&outermost.rewrite.rules, self.page);
        format!("{equation}  is undone by  {}", self.undone_by(0))
    }

    fn instance(&self, style: Style, reach: Reach) -> Vec<Line> {
        let Injection { later, rectified, .. } = self.step;
        let function = function_name(self.later);
        let applied = |v: Line| styled![Rule function, Faint "("].then(v).and(Role::Faint, ")");
        let head = applied(styled![Heading value_name(self.later)]);
        if reach == Reach::Part {
            let Some(Undoing { rewrite, value, .. }) = self.undoings.first() else {
                return vec![head.and(Role::Faint, " differs only deep inside")];
            };
            let part = style.argument(rewrite.before).line();
            let start = styled![Faint "in "].then(head).and(Role::Faint, ", the part for ");
            return vec![start.then(part).and(Role::Faint, " is ").then(style.value(value).line())];
        }
        let lambda = style.rectification(later, rectified, self.page.letters);
        let sides = [head, applied(style.value(later).line()), style.value(rectified).line()];
        let mut lines = vec![styled![Rule function, Heading " = "].then(lambda)];
        lines.extend(self.page.equation(sides));
        lines
    }

    /// The rewrite that an indented row has prepared.
    fn outer(&self, index: usize) -> Option<&Undoing> {
        self.undoings[..index].iter().rfind(|outer| outer.depth < self.undoings[index].depth)
    }

    /// An indented rewrite with the rest of its sum round it, if it makes the whole of one side.
    fn within_outer(&self, index: usize) -> Option<Rewrite> {
        let own = &self.undoings[index].rewrite;
        let outer = self.outer(index)?;
        let before = match (outer.rewrite.before.kind(), outer.value.shape()) {
            (Kind::Alt(left, right), Shape::Left(_)) if left == own.after => alt(own.before, right),
            (Kind::Alt(left, right), Shape::Right(_)) if right == own.after => {
                alt(left, own.before)
            }
            _ => return None,
        };
        Some(Rewrite { before, after: outer.rewrite.before, ..own.clone() })
    }

    /// `f = ` or `g = `, if the row above calls this row's function by that letter.
    fn name_of(&self, index: usize) -> String {
        let own = &self.undoings[index];
        let Some(outer) = self.outer(index) else { return String::new() };
        if undoing_function(&own.rewrite.rules).is_none()
            || undoing_function(&outer.rewrite.rules).is_none()
        {
            return String::new();
        }
        let name = match own.rewrite.after {
            after
                if after == one()
                    && outer.rewrite.after != one()
                    && rectified_one(outer).is_some() =>
            {
                "g = "
            }
            after if after == outer.rewrite.after && after != one() => "f = ",
            _ => "",
        };
        self.page.letters.rule(name)
    }

    /// The function for one rewrite. It calls `f` only if there is something to undo further in.
    fn undone_by(&self, index: usize) -> String {
        let Undoing { rewrite, depth, .. } = &self.undoings[index];
        let Some(mut function) = undoing_function(&rewrite.rules).map(String::from) else {
            return self.page.letters.rule(&moving_back(&self.undoings[index]));
        };
        let dropped = dropped_one(&self.undoings[index]);
        if rectified_one(&self.undoings[index]).is_some() {
            function = function.replace("Empty", "g(Empty)");
        }
        // Those rewrites that made the 1 change nothing in `v`.
        let further_in = self.undoings[index + 1..].iter().take_while(|next| next.depth > *depth);
        let mut parts = further_in.filter(|next| next.depth == depth + 1);
        if parts
            .any(|part| dropped.is_none() || part.rewrite.after != one() || rewrite.after == one())
        {
            self.page.letters.rule(&function)
        } else {
            self.page.letters.rule(&function.replace("f(v)", "v"))
        }
    }
}

/// `Right(Left(v)) → Left(Right(v))`, for the branch that the value takes.
fn moving_back(undoing: &Undoing) -> String {
    let written = |turns: &[Turn]| {
        turns.iter().rfold("v".to_owned(), |inner, turn| format!("{turn:?}({inner})"))
    };
    match undoing.turns() {
        Some([after, before]) if after == before => "λv. v, as this branch has not moved".into(),
        Some([after, before]) if after.len().max(before.len()) <= MOST_TURNS => {
            format!("turning {} into {}", written(&after), written(&before))
        }
        _ => TO_ITS_OLD_PLACE.into(),
    }
}

/// The value for the 1 that a rewrite has dropped from a sequence.
fn dropped_one(undoing: &Undoing) -> Option<&Value> {
    match (&undoing.rewrite.rules[..], undoing.value.shape()) {
        ([Rule::OneTimes], Shape::Seq(one, _)) | ([Rule::TimesOne], Shape::Seq(_, one)) => {
            Some(one)
        }
        _ => None,
    }
}

/// The same, if that 1 has itself come of a simplification.
fn rectified_one(undoing: &Undoing) -> Option<&Value> {
    dropped_one(undoing).filter(|one| !matches!(one.shape(), Shape::Empty))
}
