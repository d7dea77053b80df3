//! The first strings of a regular language: the shortest first, and those of one length in order.

use rustc_hash::{FxHashMap, FxHashSet};

use super::recogniser::{Recogniser, START};
use crate::source::Result;

const WANTED: usize = 8;
const LONGEST: usize = 40;
/// The search gives up after so many moves, as the list is only an illustration.
const MOST_MOVES: usize = 5_000;

pub(crate) struct FirstStrings {
    pub strings: Vec<String>,
    /// Is it known that there are no others?
    pub is_all: bool,
}

/// For each state that some string of one length leads to, the live state that each class leads to.
type Layer = FxHashMap<usize, Vec<Option<usize>>>;

pub(crate) fn first_strings(dfa: &mut dyn Recogniser) -> Result<FirstStrings> {
    let alphabet = dfa.alphabet().clone();
    let mut letters: Vec<(char, usize)> = Vec::new();
    for (class, chars) in alphabet.classes.iter().enumerate() {
        letters.extend(chars.readable().take(WANTED + 1).map(|c| (c, class)));
    }
    letters.sort_unstable();

    let mut strings = Vec::new();
    let mut layers: Vec<Layer> = Vec::new();
    let mut states = FxHashSet::from_iter([START]);
    let mut moves = 0;
    while !states.is_empty() && strings.len() <= WANTED {
        let accepting = states.iter().copied().filter(|&state| dfa.accepts(state)).collect();
        spell(
            &layers,
            &hopeful(&layers, accepting),
            &letters,
            (START, String::new()),
            &mut strings,
        );
        moves += states.len() * alphabet.len();
        if layers.len() == LONGEST || moves > MOST_MOVES {
            break;
        }
        let mut layer = Layer::default();
        for state in states {
            for class in 0..alphabet.len() {
                let next = dfa.next(state, alphabet.sample(class))?;
                layer.entry(state).or_default().push(if dfa.is_dead(next) {
                    None
                } else {
                    Some(next)
                });
            }
        }
        states = layer.values().flatten().flatten().copied().collect();
        layers.push(layer);
    }
    let is_all = states.is_empty() && strings.len() <= WANTED;
    strings.truncate(WANTED);
    Ok(FirstStrings { strings, is_all })
}

/// For each layer, and then for the end, the states from which one of `accepting` is reached there.
fn hopeful(layers: &[Layer], accepting: FxHashSet<usize>) -> Vec<FxHashSet<usize>> {
    let mut hopeful = vec![accepting];
    for layer in layers.iter().rev() {
        let leads_on =
            |row: &[Option<usize>]| row.iter().flatten().any(|to| hopeful[0].contains(to));
        let own = layer.iter().filter(|(_, row)| leads_on(row)).map(|(&state, _)| state).collect();
        hopeful.insert(0, own);
    }
    hopeful
}

/// Adds the strings that go on from `text` through all the layers, until there are enough.
fn spell(
    layers: &[Layer],
    hopeful: &[FxHashSet<usize>],
    letters: &[(char, usize)],
    (state, text): (usize, String),
    strings: &mut Vec<String>,
) {
    if strings.len() > WANTED || !hopeful[0].contains(&state) {
        return;
    }
    let Some((layer, later)) = layers.split_first() else { return strings.push(text) };
    for &(c, class) in letters {
        if let Some(next) = layer[&state][class] {
            spell(later, &hopeful[1..], letters, (next, format!("{text}{c}")), strings);
        }
    }
}
