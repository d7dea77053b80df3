//! The methods whose tables have no conflict, and for each other method two items that clash.

use crate::grammar::conflict::Obstacle;
use crate::grammar::lr::Method;
use crate::grammar::{Grammar, Item};
use crate::present::grammar::panes::rules_pane;
use crate::present::kit::layout::arranged;
use crate::present::kit::pane::{Body, Pane, Viewport};
use crate::present::kit::text::{Line, Role, hanging, styled};
use crate::present::kit::working::Working;
use crate::present::scene::Scene;
use crate::source::Result;
use crate::timeline::grammar::GrammarTimeline;
use crate::timeline::settled;

/// The widths of the columns of methods and of answers.
const METHOD_WIDTH: usize = 9;
const ANSWER_WIDTH: usize = 5;

#[derive(Clone, Copy)]
enum Answer {
    Yes,
    No(Obstacle),
    /// The table is over a limit.
    Unknown,
}

pub(super) fn scene(timeline: &GrammarTimeline) -> Result<Scene<'_>> {
    let grammar = timeline.grammar();
    let mut answers = Vec::new();
    let mut within = Vec::new();
    let mut outside = Vec::new();
    for method in Method::ALL {
        answers.push(match settled(timeline.obstacle(method))? {
            Ok(None) => {
                within.push(method.name());
                Answer::Yes
            }
            Ok(Some(obstacle)) => {
                outside.push(method.name());
                Answer::No(obstacle)
            }
            Err(_) => Answer::Unknown,
        });
    }
    let mut here = Vec::new();
    for (verb, methods, link) in [("is", within, " and "), ("is not", outside, " or ")] {
        if !methods.is_empty() {
            here.push(styled![Plain format!("the grammar {verb} {}", methods.join(link))]);
        }
    }
    if here.is_empty() {
        here.push(styled![Plain "every table is too large to build"]);
    }
    let mut why = String::from("Press 5 to see a table built, and there m for another method.");
    if !grammar.declarations.is_empty() {
        why += " Precedence does not count here.";
    }
    let rule = "a grammar is in a method's class if the next token always decides";
    let working = Working { here, ..Working::new(rule, "", why) }.keyed(grammar.signs());
    let classes = Pane::new("Classes", move |view| body(grammar, &answers, view)).active(true);
    Ok(Scene::new(arranged!(Beside: rules_pane(grammar, None).extra(), classes), working))
}

fn body<'a>(grammar: &Grammar, answers: &[Answer], view: Viewport) -> Body<'a> {
    let glyphs = view.glyphs;
    let width = view.width.saturating_sub(METHOD_WIDTH + ANSWER_WIDTH);
    let mut lines = Vec::new();
    let mut above: Vec<Line> = Vec::new();
    for (method, &answer) in Method::ALL.into_iter().zip(answers) {
        let (word, reasons) = match answer {
            Answer::Yes => (styled![Good "yes"], vec![styled![Faint "its table has no conflict"]]),
            Answer::No(obstacle) => (styled![Bad "no"], clash(grammar, method, obstacle)),
            Answer::Unknown => {
                (styled![Warning "?"], vec![styled![Faint "its table is too large"]])
            }
        };
        let is_repeated = reasons.len() > 1 && reasons == above;
        above.clone_from(&reasons);
        let reasons =
            if is_repeated { vec![styled![Faint "for the same reason"]] } else { reasons };
        let label = styled![Heading method.name()].padded(METHOD_WIDTH, glyphs);
        let label = label.then(word.padded(ANSWER_WIDTH, glyphs));
        let wrapped = reasons.into_iter().flat_map(|line| line.wrapped_under(4, width, glyphs));
        lines.extend(hanging(label, wrapped.collect(), glyphs));
    }
    Body::of(lines)
}

fn clash(grammar: &Grammar, method: Method, Obstacle { terminal, items }: Obstacle) -> Vec<Line> {
    let demand = |item: Item| match grammar.next_symbol(item) {
        _ if method == Method::Ll1 => styled![Faint "use    "].then(grammar.rule_line(item.rule)),
        Some(_) => styled![Faint "shift  "].then(grammar.item_line(item)),
        None if grammar.is_added(item.rule) => {
            styled![Faint "accept "].then(grammar.item_line(item))
        }
        None => styled![Faint "reduce "].then(grammar.item_line(item)),
    };
    let choice = styled![Plain "with "].then(grammar.quoted_line(terminal));
    let mut lines = vec![choice.and(Role::Plain, " next, it could do either:")];
    lines.extend(items.map(demand));
    lines
}
