//! Turns EBNF (Wirth 1977) into plain rules, from the inside out. `N` is a new nonterminal.
//!
//! ```text
//! ( α | β )   becomes   N      with   N → α | β
//! [ α ]       becomes   N      with   N → α | ε
//! { α }       becomes   N      with   N → α N | ε
//! α+          becomes   α N    with   N → α N | ε
//! ```
//!
//! The rules recurse on the right, so that a grammar that was LL(1) stays so.

use rustc_hash::FxHashMap;

use super::expression::{Choice, Item, Nested};
use super::helper_names;
use super::names::Names;
use crate::grammar::action::Code;
use crate::grammar::reader::draft::{Draft, DraftRule, Word};
use crate::grammar::reader::expansion::{Expansion, Form};
use crate::recursion::deeper;
use crate::source::Span;

/// A right side, and where it was typed.
type Side = (Vec<Word>, Span);
/// What a helper stands for: its form, and each word of each side with whether it has quotes.
type Meaning = (Form, Vec<Vec<(String, bool)>>);

#[derive(Default)]
pub(super) struct Expander {
    /// Every name in the file, and those of the helpers so far.
    taken: Names,
    helpers: FxHashMap<Meaning, String>,
    own: Vec<DraftRule>,
    added: Vec<DraftRule>,
    /// The rules of one with a helper are places in `added`, and those of any other in `own`.
    expansions: Vec<Expansion>,
}

impl Expander {
    pub fn new(taken: Names) -> Expander {
        Expander { taken, ..Expander::default() }
    }

    /// The helpers' rules come last, so that the user's keep their numbers.
    pub fn finish(mut self, draft: &mut Draft) {
        let shift = self.own.len();
        for expansion in self.expansions.iter_mut().filter(|own| own.helper.is_some()) {
            expansion.rules = expansion.rules.start + shift..expansion.rules.end + shift;
        }
        draft.rules = self.own;
        draft.rules.extend(self.added);
        draft.expansions = self.expansions;
    }

    pub fn add(&mut self, lhs: &[Word], mut choice: Choice) {
        let is_bare = choice.action.is_none() && choice.prec.is_none();
        if is_bare && let Some(Nested { form, choices, span }) = take_lone_choices(&mut choice) {
            let first = self.own.len();
            for inner in choices {
                deeper(|| self.add(lhs, inner));
            }
            self.expansions.push(Expansion {
                form,
                span,
                helper: None,
                definition: None,
                rules: first..self.own.len(),
            });
            return;
        }
        let mut rhs = Vec::new();
        for item in choice.items {
            let mut symbols = self.item(item, &lhs[0].name);
            // An action counts the items as they were typed.
            if choice.action.is_some() && symbols.len() != 1 {
                symbols = vec![self.helper(
                    Form::Group,
                    vec![(symbols, choice.span)],
                    choice.span,
                    &lhs[0].name,
                )];
            }
            rhs.extend(symbols);
        }
        let action = choice.action.map(|text| Code { text, names: vec![None; rhs.len()] });
        self.own.push(DraftRule {
            lhs: lhs.to_vec(),
            rhs,
            prec: choice.prec,
            action,
            span: choice.span,
        });
    }

    /// `owner` is the left side of the rule in which it stands.
    fn item(&mut self, item: Item, owner: &str) -> Vec<Word> {
        let Nested { form, choices, span } = match item {
            Item::Symbol(word) => return vec![word],
            Item::Nested(nested) => nested,
        };
        let mut sides = deeper(|| self.sides(choices, owner));
        match form {
            Form::Group | Form::Range if sides.len() == 1 => sides.remove(0).0,
            Form::Several => {
                let mut once = match &sides[..] {
                    // A long sequence is named, or each `+` round it would double it.
                    [(only, _)] if only.len() <= 2 => only.clone(),
                    _ => vec![self.helper(Form::Group, sides, span, owner)],
                };
                once.push(self.helper(form, vec![(once.clone(), span)], span, owner));
                once
            }
            _ => vec![self.helper(form, sides, span, owner)],
        }
    }

    fn sides(&mut self, choices: Vec<Choice>, owner: &str) -> Vec<Side> {
        let mut sides = Vec::new();
        for mut choice in choices {
            if let [Item::Nested(Nested { form: Form::Group, .. })] = &choice.items[..] {
                let inner = take_lone_choices(&mut choice).expect("it is a lone group");
                sides.extend(deeper(|| self.sides(inner.choices, owner)));
            } else {
                let words = choice.items.into_iter().flat_map(|item| self.item(item, owner));
                sides.push((words.collect(), choice.span));
            }
        }
        sides
    }

    /// The nonterminal for a shorthand. Equal shorthands share one.
    fn helper(&mut self, form: Form, sides: Vec<Side>, span: Span, owner: &str) -> Word {
        let spelt =
            |(words, _): &Side| words.iter().map(|word| (word.name.clone(), word.quoted)).collect();
        let shape = if form == Form::Several { Form::Repeated } else { form };
        let meaning: Meaning = (shape, sides.iter().map(spelt).collect());
        if let Some(name) = self.helpers.get(&meaning) {
            return Word::bare(name, span);
        }
        let words: Vec<&[Word]> = sides.iter().map(|(words, _)| &words[..]).collect();
        let name = helper_names::fresh(shape, &words, owner, &mut self.taken, self.helpers.len());
        self.helpers.insert(meaning, name.clone());
        let helper = Word::bare(&name, span);

        let first = self.added.len();
        let may_be_empty = matches!(shape, Form::Optional | Form::Repeated);
        for (mut rhs, span) in
            sides.into_iter().filter(|(words, _)| !may_be_empty || !words.is_empty())
        {
            if shape == Form::Repeated {
                rhs.push(helper.clone());
            }
            self.added.push(DraftRule { rhs, ..DraftRule::empty(helper.clone(), span) });
        }
        if may_be_empty {
            self.added.push(DraftRule::empty(helper.clone(), span));
        }
        self.expansions.push(Expansion {
            form,
            span,
            helper: Some(name),
            definition: None,
            rules: first..self.added.len(),
        });
        helper
    }
}

/// A group or a range that is a whole alternative needs no helper.
fn take_lone_choices(choice: &mut Choice) -> Option<Nested> {
    let is_alone = choice.items.len() == 1;
    let is_choice = |item: &mut Item| {
        matches!(item, Item::Nested(Nested { form: Form::Group | Form::Range, .. }))
    };
    match choice.items.pop_if(|item| is_alone && is_choice(item))? {
        Item::Nested(nested) => Some(nested),
        Item::Symbol(_) => None,
    }
}
