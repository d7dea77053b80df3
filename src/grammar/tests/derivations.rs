//! Derivations against plain rewriting, and trees against the parser that precedence makes.

use num_bigint::BigUint;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::table;
use crate::grammar::derivation::{Derivations, Picks};
use crate::grammar::facts::Facts;
use crate::grammar::lr::Method;
use crate::grammar::lr::replay::objection;
use crate::grammar::oracle::{all_inputs, grammar, grammars};
use crate::grammar::sets::Sets;
use crate::grammar::trace::{Choices, Trace};
use crate::grammar::tree::{Side, Tree, TreeNode};
use crate::grammar::{Grammar, Symbol, Terminal};
use crate::parser::chart::{ChartParser, Pruning};
use crate::property::seeded;

/// The first trees of an input. Each is checked to be found again under its own number.
fn trees(grammar: &Grammar, input: &[Terminal], most: u8) -> Vec<Tree> {
    let sets = Sets::of(grammar).unwrap();
    let parser = ChartParser::new(grammar.clone(), &sets, &Facts::of(grammar, &sets));
    let parse = parser.parse(grammar.start(), input, Pruning::ByLookahead).unwrap();
    let Some(root) = parse.root() else { return Vec::new() };
    let count = parse.forest.count(root).unwrap();
    let mut trees = Vec::new();
    for index in (0..most).map(BigUint::from) {
        if count.to_string() == index.to_string() {
            break;
        }
        let tree = parse.forest.tree(grammar, root, &count, &index).unwrap();
        let found = parse.forest.index_of(grammar, root, &count, &tree, Tree::ROOT).unwrap();
        assert_eq!(found, Some(index));
        trees.push(tree);
    }
    trees
}

/// Rewrites a row of nodes as the picks say, and holds each step's context to that row.
fn check_derivation(tree: &Tree, input: &[Terminal], side: Side, picks: &Picks) {
    let derivations = Derivations::of(tree.clone(), picks);
    let symbols = |nodes: &[TreeNode]| -> Vec<Symbol> {
        nodes.iter().map(|&node| tree[node].symbol).collect()
    };
    let mut form = vec![Tree::ROOT];
    for step in 0..derivations.steps() {
        let mut places: Vec<usize> =
            (0..form.len()).filter(|&at| tree[form[at]].rule.is_some()).collect();
        if side == Side::Right {
            places.reverse();
        }
        let place = places[picks.get(&(side, step)).unwrap_or(&0) % places.len()];
        let expansion = derivations.expansion(side, step);
        assert_eq!((expansion.node, expansion.options as usize), (form[place], places.len()));
        for most in [1, 99] {
            let context = derivations.context(side, step, input, most);
            assert!(
                context.before.into_iter().eq(symbols(&form[..place]).into_iter().rev().take(most))
            );
            assert!(
                context.after.into_iter().eq(symbols(&form[place + 1..]).into_iter().take(most))
            );
        }
        form.splice(place..=place, tree.children(expansion.node).iter().copied());
    }
    assert!(symbols(&form).into_iter().eq(input.iter().copied().map(Symbol::T)));
}

const OPERATORS: [&str; 3] = ["+", "*", "<"];

/// Brackets `n op n op …` by its loosest operator, as a school book does. Each operator has a
/// level of its own, in order. `None` if one that does not group stands twice in a row.
fn bracketed(operators: &[usize], directives: &[&str]) -> Option<String> {
    let Some(&loosest) = operators.iter().min() else { return Some("n".into()) };
    let first = operators.iter().position(|&other| other == loosest)?;
    let last = operators.iter().rposition(|&other| other == loosest)?;
    let cut = match directives[loosest] {
        "%left" => last,
        "%nonassoc" if first != last => return None,
        _ => first,
    };
    let left = bracketed(&operators[..cut], directives)?;
    let right = bracketed(&operators[cut + 1..], directives)?;
    Some(format!("({left}{}{right})", OPERATORS[loosest]))
}

fn text(grammar: &Grammar, tree: &Tree, node: TreeNode) -> String {
    let parts: String =
        tree.children(node).iter().map(|&child| text(grammar, tree, child)).collect();
    match tree.children(node).len() {
        0 => grammar.name(tree[node].symbol).into(),
        1 => parts,
        _ => format!("({parts})"),
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_derivation_in_any_order_has_the_forms_of_plain_rewriting(
        sample in grammars(),
        passed_over in vec(0..3usize, 0..8),
    ) {
        for input in all_inputs(&sample.grammar, 3) {
            for tree in trees(&sample.grammar, &input, 4) {
                for side in [Side::Left, Side::Right] {
                    let picks = passed_over.iter().enumerate().map(|(step, &pick)| ((side, step), pick));
                    check_derivation(&tree, &input, side, &picks.collect());
                }
            }
        }
    }

    #[test]
    fn a_tree_meets_no_objection_just_if_the_parser_builds_it(sample in grammars()) {
        let grammar = grammar(&format!("%left a ;; %right b ;; {}", sample.text));
        let table = table(&grammar, Method::Lalr);
        for input in all_inputs(&grammar, 3) {
            let trace = Trace::bottom_up(&grammar, &table, &input, &Choices::new()).unwrap();
            let built: Vec<_> = trace.steps.iter().filter_map(|step| step.action.rule()).collect();
            for tree in trees(&grammar, &input, 6) {
                let own: Vec<_> = tree.bottom_up().filter_map(|node| tree[node].rule).collect();
                let is_built = trace.is_accepted() && own == built;
                prop_assert_eq!(objection(&grammar, &table, &tree, &input).is_none(), is_built);
            }
        }
    }

    #[test]
    fn the_declarations_leave_only_the_tree_that_a_school_book_gives(
        directives in vec(select(&["%left", "%right", "%nonassoc"][..]), 3),
        operators in vec(0..3usize, 0..5),
    ) {
        let mut source = String::new();
        for (directive, operator) in directives.iter().zip(OPERATORS) {
            source += &[directive, " ", operator, " ;; "].concat();
        }
        let grammar = grammar(&(source + "E -> E + E | E * E | E < E | n"));
        let names = operators.iter().flat_map(|&operator| [OPERATORS[operator], "n"]);
        let names = std::iter::once("n").chain(names);
        let input: Vec<Terminal> = names.map(|name| grammar.terminal_named(name).unwrap()).collect();
        let table = table(&grammar, Method::Lalr);
        let mut left = trees(&grammar, &input, 14);
        left.retain(|tree| objection(&grammar, &table, tree, &input).is_none());
        let left: Vec<String> = left.iter().map(|tree| text(&grammar, tree, Tree::ROOT)).collect();
        prop_assert_eq!(left, Vec::from_iter(bracketed(&operators, &directives)));
    }
}
