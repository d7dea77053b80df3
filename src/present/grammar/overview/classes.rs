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
/// This leaves a small screen room for a grammar.
const CLASSES_WIDTH: usize = 50;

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
    let mut why = String::from("One clash is enough for a no. Stage 5 builds each table in full.");
    if !grammar.declarations.is_empty() {
        why += " Precedence does not count here.";
    }
    let rule = "a grammar is in a method's class if no cell of its table has two entries";
    let working = Working { here, ..Working::new(rule, "", why) }.keyed(grammar.signs());
    let classes = Pane::new("Classes", move |view| body(timeline, &answers, view))
        .wide(CLASSES_WIDTH)
        .active(true);
    Ok(Scene::new(arranged!(Beside: rules_pane(grammar, None).extra(), classes), working))
}

fn body<'a>(timeline: &GrammarTimeline, answers: &[Answer], view: Viewport) -> Body<'a> {
    let grammar = timeline.grammar();
    let glyphs = view.glyphs;
    let width = view.width.saturating_sub(METHOD_WIDTH + ANSWER_WIDTH);
    let mut lines = Vec::new();
    let mut above: Vec<Line> = Vec::new();
    for (method, &answer) in Method::ALL.into_iter().zip(answers) {
        let (word, reasons) = match answer {
            Answer::Yes => {
                (styled![Good "yes"], vec![styled![Faint merit(timeline, method, answers)]])
            }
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
        let wrapped = reasons.into_iter().flat_map(|line| line.wrapped_under(1, width, glyphs));
        lines.extend(hanging(label, wrapped.collect(), glyphs));
    }
    Body::of(lines)
}

/// Why the table of `method` has no conflict, by what it adds to the method before it.
fn merit(timeline: &GrammarTimeline, method: Method, answers: &[Answer]) -> String {
    let weaker = match method {
        Method::Ll1 => return "no token picks two rules of one nonterminal".into(),
        Method::Lr0 => return "a state that can reduce can do nothing else".into(),
        Method::Slr => Method::Lr0,
        Method::Lalr => Method::Slr,
        Method::Lr1 => Method::Lalr,
    };
    let Obstacle { terminal, items } = match answers[weaker as usize] {
        Answer::Yes => {
            return format!("because every {} grammar is {}", weaker.name(), method.name());
        }
        Answer::No(obstacle) => obstacle,
        Answer::Unknown => return "its table has no conflict".into(),
    };
    let grammar = timeline.grammar();
    let token = grammar.in_a_sentence(terminal);
    let is_ruled_out = |item: &Item| {
        let follow = timeline.sets.follow(grammar.rule(item.rule).lhs);
        grammar.next_symbol(*item).is_none() && !follow.contains(terminal.index())
    };
    match (method, items.into_iter().find(is_ruled_out)) {
        (Method::Slr, Some(item)) => {
            let follow =
                grammar.terminals_line(timeline.sets.follow(grammar.rule(item.rule).lhs)).plain();
            format!(
                "it does not reduce there, as FOLLOW({}) = {follow} has no {token}; nor does another clash stay",
                grammar.written_lhs(item.rule)
            )
        }
        (Method::Lr1, _) => "it keeps apart the states that LALR(1) merges".into(),
        _ => "it reduces only before tokens that can follow in that very state".into(),
    }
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
    let choice = styled![Plain "with ", Literal grammar.in_a_sentence(terminal)];
    let mut lines = vec![choice.and(Role::Plain, " next, it could:")];
    lines.extend(items.map(demand));
    lines
}
