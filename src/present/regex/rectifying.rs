//! The sheet for rectifying a value: the simplifications that it goes through, each with the
//! function that undoes it, and those functions put together.

use super::clauses::undoing_function;
use super::names::{derivative_name, function_name, rectified_name, term_name, value_name};
use super::sheet::{Extent, Page, Sheet};
use super::shorthand::Shorthand;
use super::simplifying::{equations, in_columns, rewritten, shorthand};
use super::terms::{StandIns, Style};
use crate::present::kit::sign::Sign;
use crate::present::kit::text::{Line, Role, styled};
use crate::present::kit::working::Working;
use crate::regex::simplify::{Simp, Undoing};
use crate::regex::value::{Kept, Shape, Value, kept};
use crate::timeline::matching::Injection;

/// The value of the link after `link`, made into one for the derivative as it first came.
pub(super) fn rectification(step: &Injection, link: usize, simp: Simp, page: Page) -> Sheet {
    let Injection { derivation, later, rectified } = step;
    let undoings = simp.undoings(derivation.raw, rectified);
    let function = function_name(link + 1);
    let raw_name = derivative_name(derivation.by, link, page.glyphs);
    let why = format!(
        "{} is a value for {}, but inj needs one for the unsimplified {}.",
        value_name(link + 1),
        term_name(link + 1),
        raw_name.plain()
    );
    let rule = match undoings.first() {
        Some(outermost) => {
            let equation = equations(&outermost.rewrite.rules, page);
            format!("{equation}  is undone by  {}", undone_by(&undoings, 0, page))
        }
        None => page.letters.rule("a value v for simp r is rectified to a value f(v) for r"),
    };
    page.fitted(derivation.raw.size(), |extent| {
        let is_outline = extent == Extent::Outline;
        let most = if extent >= Extent::Shallow { 1 } else { undoings.len() };
        let shown = &undoings[..most.min(undoings.len())];
        let rewrites = shown.iter().map(|undoing| &undoing.rewrite);
        let mut shorthand = shorthand(derivation, rewrites, extent, page);
        if is_outline {
            shown.iter().for_each(|undoing| name_inside(&mut shorthand, &undoing.value));
        } else if extent >= Extent::Named {
            shorthand.name_kept(later, rectified);
        }
        let style = shorthand.style();

        let mut rows = Vec::new();
        if !is_outline {
            let raw = style.regex(derivation.raw).line();
            rows.push(raw_name.clone().and(Role::Heading, " = ").then(raw));
            let simple = style.regex(derivation.simplified.term).line();
            rows.push(styled![Heading term_name(link + 1), Heading " = "].then(simple));
        }
        let cells = shown.iter().enumerate().map(|(index, undoing)| {
            let rewrite = Line::blanks(2 * undoing.depth).then(rewritten(&undoing.rewrite, style));
            (rewrite, styled![Faint "undone by ", Rule undone_by(&undoings, index, page)])
        });
        rows.extend(in_columns(cells, page));

        let applied = |v: Line| styled![Rule function, Faint "("].then(v).and(Role::Faint, ")");
        let head = applied(styled![Heading value_name(link + 1)]);
        let here = match shown.first() {
            Some(outermost) if is_outline => {
                let place =
                    styled![Faint " gives "].then(style.argument(outermost.rewrite.before).line());
                let value = style.value(&outermost.value).line();
                vec![head.then(place).and(Role::Faint, " the value ").then(value)]
            }
            None if is_outline => {
                vec![head.and(Role::Faint, " is a value for ").then(raw_name.clone())]
            }
            _ => {
                let sides =
                    [head, applied(style.value(later).line()), style.value(rectified).line()];
                let definition = styled![Rule function, Heading " = "].then(lambda(step, page));
                [vec![definition], page.equation(sides)].concat()
            }
        };
        let working = Working::new(&rule, "", &why)
            .keyed(shorthand.signs())
            .keyed([inner_sign(page), function_sign(link + 1)]);
        Sheet {
            title: ("Undoing", "each simplification on the value's path; its other parts stay"),
            rows,
            working: Working { here, ..working },
        }
    })
}

/// Leaves only the outermost constructor of a value.
fn name_inside(shorthand: &mut Shorthand, value: &Value) {
    match value.shape() {
        Shape::Left(inner) | Shape::Right(inner) => shorthand.name_value(inner),
        Shape::Seq(first, second) => {
            shorthand.name_value(first);
            shorthand.name_value(second);
        }
        _ => {}
    }
}

/// The function for one rewrite. It calls `f` only if there is something to undo further in.
fn undone_by(undoings: &[Undoing], index: usize, page: Page) -> String {
    let Undoing { rewrite, depth, .. } = &undoings[index];
    let function = undoing_function(&rewrite.rules);
    if undoings.get(index + 1).is_some_and(|next| next.depth > *depth) {
        page.letters.rule(function)
    } else {
        page.letters.rule(&function.replace("f(v)", "v"))
    }
}

fn inner_sign(page: Page) -> Sign {
    let call = page.letters.rule("f(v)");
    Sign::new(&call, page.letters.rule("v with the rows below undone"))
}

/// Explains any `f3` by the one of this link.
pub(super) fn function_sign(link: usize) -> Sign {
    let meaning = format!("{}, rectified", value_name(link));
    Sign::numbered("f", &rectified_name(link), meaning)
}

/// The whole rectification as one function, for values of the form that this one has. What it hands
/// on untouched becomes a variable.
fn lambda(step: &Injection, page: Page) -> Line {
    let argument = page.letters.letter("v");
    let mut variables = StandIns::default();
    for part in kept(&step.later, &step.rectified) {
        let Kept::Value(value) = part else { continue };
        let name = if value.is(&step.later) {
            argument.into()
        } else {
            format!("{}{}", page.letters.letter("w"), "'".repeat(variables.values.len()))
        };
        variables.values.push((value, name));
    }
    let shorthand = page.shorthand();
    let style = Style { stand_ins: Some(&variables), ..shorthand.style() };
    let lambda =
        styled![Rule "λ", Name argument, Rule ". "].then(style.value(&step.rectified).line());
    if variables.of_value(&step.later).is_some() {
        return lambda;
    }
    lambda
        .then(styled![Faint ", if ", Name argument, Faint " is "])
        .then(style.value(&step.later).line())
}
