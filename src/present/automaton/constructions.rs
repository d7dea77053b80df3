//! The steps of building: Thompson's fragments, the rows of a DFA, and the splits of minimisation.

use super::*;
use crate::automata::dfa::Construction;
use crate::automata::minimise::Minimisation;
use crate::present::kit::glyphs::ambient;
use crate::present::kit::text::{divider, labelled};
use crate::present::regex::terms::quoted;
use crate::present::scene::{POINTER, Row};
use crate::regex::Kind as Term;
use crate::source::escape::{counted, either};

impl AutomatonView {
    pub(super) fn thompson(&self, step: usize) -> Result<Exhibit<'_>> {
        let nfa = self.timeline.thompson()?;
        let fragment = &nfa.fragments[step.min(nfa.fragments.len() - 1)];
        let (start, accept, new) =
            (fragment.start.index(), fragment.accept.index(), fragment.edges.clone());
        let (rule, why) = match fragment.term.kind() {
            Term::Zero => ("0", "gets two states and no edge, so nothing gets through"),
            Term::One => ("1", "gets an ε-edge, which reads nothing"),
            Term::Set(_) => ("c", "gets two states and an edge that reads the character"),
            Term::Seq(..) => (
                "r1 · r2",
                "needs nothing new: the first part's accepting state is the second part's start",
            ),
            Term::Alt(..) => (
                "r1 + r2",
                "gets ε-edges from a new start into both parts, and out of both to a new accepting state",
            ),
            Term::Star(_) => (
                "r*",
                "gets ε-edges into and out of its body, one back for another round, and one past it for no round",
            ),
            Term::Plus(_) => ("r⁺", "is built like a star, but with no edge past the body"),
            Term::Opt(_) => ("r?", "is built like a star, but with no edge back"),
            Term::Repeat(..) => {
                ("r{n,m}", "is written out as copies of its body, since an automaton cannot count")
            }
            Term::Rec(..) | Term::Not(_) => {
                ("(x: r)", "is just its body, since an automaton records nothing")
            }
        };
        let term = Style::folded(&self.no_names, 14, ambient()).regex(fragment.term).line();
        let explanation = match nfa.unfinished.as_ref().filter(|_| step == nfa.fragments.len()) {
            Some(problem) => Explanation::problem(problem),
            None => Explanation::styled(
                styled![Rule "N(", Rule rule, Rule ")  for  "].then(term),
                format!("This fragment, from state {start} to {accept}, {why}."),
            ),
        };
        let (shape, fresh) = ((accept + 1, new.end, accept), new.clone());
        let table = move |view| {
            self.nfa_grid(nfa, shape, {
                let new = new.clone();
                move |edge| new.contains(&edge)
            })
            .at(Some((start, None)))
            .body(view)
        };
        let picture =
            Picture::of_nfa(nfa, shape.0, shape.1, accept, move |edge| fresh.contains(&edge))
                .with_active([start, accept]);
        Ok(Exhibit {
            name: "NFA",
            picture,
            table: ("Table", Box::new(table)),
            explanation,
            reading: None,
        })
    }

    /// Step 0 has the start state alone; each later one fills in a row.
    fn rows<'a, Meaning>(
        &'a self,
        built: &'a Construction<Meaning>,
        step: usize,
        name: fn(usize) -> String,
        (heading, meaning): (&'static str, impl Fn(&Meaning, usize) -> Line + Copy + 'a),
        rules: [&str; 2],
    ) -> Exhibit<'a> {
        let (dfa, rows) = (&built.dfa, step.min(built.dfa.rows()));
        let (row, picture) = (
            rows.checked_sub(1),
            Picture::of_dfa(dfa, rows, name, move |state, _| state + 1 == step),
        );
        let (count, known) =
            (picture.count, Picture::of_dfa(dfa, rows.saturating_sub(1), name, |_, _| false).count);
        let explanation = match (row, built.unfinished.as_ref().filter(|_| step > rows)) {
            (_, Some(problem)) => Explanation::problem(problem),
            (None, _) => Explanation::styled(
                styled![Rule "state ", Rule name(0), Rule " is ", Rule rules[0], Rule " = "]
                    .then(meaning(&built.meanings[0], 20)),
                "The DFA begins with this one state, and gets a row for each state that turns up.",
            ),
            (Some(row), _) => {
                let fresh: Vec<String> = (known..count).map(name).collect();
                let news = match fresh.len() {
                    0 if rows == dfa.len() => {
                        "leads to no new state, and every state has its row, so the DFA is complete"
                            .into()
                    }
                    0 => "leads only to states that are known already".into(),
                    number => format!(
                        "leads to {}: {}",
                        counted(number, "new state"),
                        either(&fresh).replace(" or ", " and ")
                    ),
                };
                Explanation::new(
                    rules[1].replace('S', &name(row)),
                    format!("The row of {} {news}.", name(row)),
                )
            }
        };
        let table = move |view: Viewport| {
            let last = Box::new(move |state: usize| {
                meaning(&built.meanings[state], view.width / 2)
                    .marked_if(state >= known && step > 0, Mark::Changed)
            });
            self.dfa_grid(dfa, (count, rows), name, Some((heading, last)))
                .at(Some((row.unwrap_or(0), None)))
                .body(view)
        };
        Exhibit {
            name: "DFA",
            picture: picture.with_active([row.unwrap_or(0)]),
            table: ("Table", Box::new(table)),
            explanation,
            reading: None,
        }
    }

    pub(super) fn subsets(&self, step: usize) -> Result<Exhibit<'_>> {
        let meaning = |states: &Vec<NfaState>, _| styled![Number state_set(states)];
        let (built, nfa) = (self.timeline.subsets()?, self.timeline.nfa()?);
        let rules = ["ε-closure({0})", "on each character x, S goes to ε-closure(move(S, x))"];
        let mut exhibit = self.rows(built, step, lettered, ("NFA states", meaning), rules);
        let Some(row) = step.checked_sub(1).filter(|&row| row < built.dfa.rows()) else {
            return Ok(exhibit);
        };
        let working = move |class: usize| {
            let (to, alphabet) =
                (built.dfa.row(DfaState::new(row))[class]?, &self.timeline.alphabet);
            let moved = state_set(&nfa.step(&built.meanings[row], alphabet.sample(class)));
            let label = set_label(&alphabet.classes[class], ambient());
            Some(
                styled![Literal label, Faint ": move ", Number moved, Faint ", closure ", Plain lettered(to.index())],
            )
        };
        let table = exhibit.table.1;
        exhibit.table.1 = Box::new(move |view| {
            let heading = divider(&format!("the row of {}", lettered(row)), view.width, ambient());
            let lines = self
                .columns()
                .into_iter()
                .filter_map(working)
                .flat_map(|line| line.wrapped_under(3, view.width, ambient()));
            let footer: Vec<Line> =
                std::iter::once(heading).chain(lines).take(view.height / 2 + 1).collect();
            Body {
                footer: if (2..=view.height / 2).contains(&footer.len()) {
                    footer
                } else {
                    Vec::new()
                },
                ..table(view)
            }
        });
        Ok(exhibit)
    }

    pub(super) fn derivatives(&self, step: usize) -> Result<Exhibit<'_>> {
        let meaning = |r: &crate::regex::Regex, room| {
            Style::folded(&self.no_names, room, ambient()).regex(*r).line()
        };
        Ok(self.rows(
            self.timeline.derivatives()?,
            step,
            numeral,
            ("derivative", meaning),
            ["the pattern", "on each character x, state S goes to its derivative by x"],
        ))
    }

    pub(super) fn minimise(&self, step: usize) -> Result<Exhibit<'_>> {
        let (dfa, minimisation, name) =
            (self.timeline.dfa(Kind::Dfa)?, self.timeline.minimisation()?, self.namer(Kind::Dfa));
        let Some(split) = minimisation.splits.get(step) else {
            return Ok(self.minimal(minimisation, name));
        };
        let named = move |state: DfaState| {
            if state.index() < dfa.len() { name(state.index()) } else { "dead".into() }
        };
        let (witness, accepter) = minimisation.witness(dfa, step);
        let rejecter = if accepter == split.left { split.stayed } else { split.left };
        let explanation = match split.class {
            None => Explanation::new(
                "accepting states differ from the rest",
                format!(
                    "The empty string tells them apart: {} accepts it, and {} does not.",
                    named(accepter),
                    named(rejecter)
                ),
            ),
            Some(class) => {
                let rule = format!(
                    "states that go to different groups on {} must part",
                    set_label(&dfa.alphabet.classes[class], ambient())
                );
                Explanation::new(
                    rule,
                    format!(
                        "{} tells them apart: it is accepted from {}, but not from {}.",
                        quoted(witness.chars(), 24, ambient()),
                        named(accepter),
                        named(rejecter)
                    ),
                )
            }
        };
        let groups = move |view: Viewport| {
            let mut members = vec![Vec::new(); step + 2];
            (0..=dfa.len())
                .map(DfaState::new)
                .for_each(|state| members[minimisation.group_after(step + 1, state)].push(state));
            let row = move |group: usize| {
                let shown = members[group].iter().take(60).map(|&state| {
                    styled![Plain named(state)]
                        .marked_if([split.left, split.stayed].contains(&state), Mark::Changed)
                });
                let set = styled![Faint "{"]
                    .then(Line::joined(shown, ", "))
                    .and(Role::Faint, if members[group].len() > 60 { ", …}" } else { "}" });
                let note = if group == step + 1 {
                    "  split off"
                } else if group == split.parent {
                    "  what is left"
                } else {
                    ""
                };
                Row {
                    lines: labelled(
                        Line::default(),
                        set.and(Role::Faint, note),
                        view.width.saturating_sub(POINTER),
                        ambient(),
                    ),
                    link: Some(Link::State(members[group][0].index())),
                }
            };
            let note = styled![Faint "A missing move, as on any other character, leads to the dead state."];
            Body {
                footer: note.wrapped(view.width, ambient()),
                ..Body::new(step + 2, row).pointing(Some(step + 1))
            }
        };
        let pair = [split.left.index(), split.stayed.index()];
        let picture = Picture::of_dfa(dfa, dfa.len(), name, move |state, class| {
            pair.contains(&state) && Some(class) == split.class
        });
        let picture = picture.with_active(pair.into_iter().filter(|&state| state < dfa.len()));
        Ok(Exhibit {
            name: "DFA",
            picture,
            table: ("Groups", Box::new(groups)),
            explanation,
            reading: None,
        })
    }

    fn minimal<'a>(
        &'a self,
        minimisation: &'a Minimisation,
        old_name: fn(usize) -> String,
    ) -> Exhibit<'a> {
        let dfa = &minimisation.minimal;
        let table = move |view| {
            let merged = Box::new(move |state: usize| {
                let names = minimisation.merged[state]
                    .iter()
                    .take(20)
                    .map(|old| styled![Plain old_name(old.index())]);
                Line::joined(names, ", ")
            });
            self.dfa_grid(dfa, (dfa.len(), dfa.len()), numeral, Some(("merges", merged))).body(view)
        };
        let why = format!(
            "No string tells apart the states within a group, so each group but the dead one is a state: {} in all.",
            dfa.len()
        );
        let picture = Picture::of_dfa(dfa, dfa.len(), numeral, |_, _| false);
        Exhibit {
            name: "Minimal DFA",
            picture,
            table: ("Table", Box::new(table)),
            explanation: Explanation::new("no group can be split", why),
            reading: None,
        }
    }
}
