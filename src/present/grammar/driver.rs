//! The table-driven parse: stack, input and action, the cell in use, and the forest growing.

use super::symbols::TreeView;
use super::*;
use crate::grammar::Terminal;
use crate::grammar::trace::{Move, Trace};
use crate::grammar::tree::{Tree, TreeNode};
use crate::parser::sentence::Sentence;
use crate::present::kit::glyphs::ambient;
use crate::present::scene::Row;

/// The stack and the input are shown this many symbols deep.
const DEPTH: usize = 30;

#[derive(Clone, Copy)]
struct Drive<'a> {
    view: &'a GrammarView,
    trace: &'a Trace,
    sentence: &'a Sentence,
}

impl<'a> Drive<'a> {
    fn grammar(&self) -> &'a Grammar {
        self.view.grammar()
    }

    fn is_top_down(&self) -> bool {
        self.view.method() == Method::Ll1
    }

    fn next(&self, step: usize) -> Terminal {
        self.sentence
            .terminals
            .get(self.trace.steps[step].position as usize)
            .copied()
            .unwrap_or(self.grammar().end())
    }

    fn top_symbol(&self, step: usize) -> Option<Symbol> {
        Some(self.trace.tree[self.trace.stack(step).next()?.node?].symbol)
    }

    /// From the bottom to the top. The handle of a reduction is underlined.
    fn stack(&self, step: usize, underline: bool) -> Line {
        let handle = if let (Move::Reduce(rule), true) = (self.trace.steps[step].action, underline)
        {
            self.grammar().rule(rule).rhs.len()
        } else {
            0
        };
        let frame = |(depth, frame): (usize, crate::grammar::trace::Frame)| match (
            frame.node.map(|node| self.grammar().symbol_line(self.trace.tree[node].symbol)),
            self.is_top_down(),
        ) {
            _ if depth == DEPTH => styled![Faint "…"],
            (symbol, true) => symbol.unwrap_or(styled![Faint "$"]),
            (symbol, false) => symbol
                .map(|symbol| symbol.marked_if(depth < handle, Mark::Linked).and(Role::Plain, " "))
                .unwrap_or_default()
                .and(Role::Faint, frame.state.0.to_string()),
        };
        Line::joined(
            self.trace
                .stack(step)
                .take(DEPTH + 1)
                .enumerate()
                .map(frame)
                .collect::<Vec<_>>()
                .into_iter()
                .rev(),
            " ",
        )
    }

    fn input(&self, step: usize) -> Line {
        let first = self.trace.steps[step].position as usize;
        let token = |at: usize| match self.sentence.terminals.get(at) {
            _ if at == first + DEPTH => styled![Faint "…"],
            Some(&terminal) if terminal == self.grammar().foreign() => {
                styled![Bad self.sentence.text(at)]
            }
            Some(&terminal) => self.grammar().symbol_line(Symbol::T(terminal)),
            None => styled![Faint "$"],
        };
        Line::joined((first..=self.sentence.len().min(first + DEPTH)).map(token), " ")
    }

    fn action(&self, action: Move) -> Line {
        match action {
            Move::Shift(state) => styled![Plain format!("shift {}", state.0)],
            Move::Reduce(rule) => styled![Keyword "reduce "].then(self.grammar().rule_line(rule)),
            Move::Predict(rule) => styled![Keyword "predict "].then(self.grammar().rule_line(rule)),
            Move::Match => styled![Plain "match"],
            Move::Accept => styled![Good "accept"],
            Move::Error => styled![Bad "error"],
            Move::Endless => styled![Bad "stop"],
        }
    }

    /// While predicting, the configuration after the step is listed too, with its action left open.
    fn steps_pane(self, step: usize, predicting: bool) -> Pane<'a> {
        Pane::new("Parse", move |view| {
            let width = view.width.saturating_sub(POINTER + 4);
            let rules = self.grammar().own_rules();
            let longest = (rules.len() <= 100).then(|| {
                rules.map(|rule| self.action(Move::Predict(rule)).width(ambient()) + 2).max()
            });
            let rest = width - longest.flatten().unwrap_or(width).min(width * 2 / 5);
            let input = self.input(0).width(ambient()).max(5).min(rest / 2);
            let stack = rest - input;
            let columns = move |[left, middle, right]: [Line; 3]| {
                without_bottom(left, stack)
                    .padded(stack + 2, ambient())
                    .then(middle.clipped(input, ambient()).right_aligned(input, ambient()))
                    .and(Role::Plain, "  ")
                    .then(right)
            };
            let row = move |at: usize| {
                let own = self.trace.steps[at];
                let action = if at > step {
                    styled![Faint "?"]
                } else {
                    styled![Bad if own.options > 1 { "! " } else { "" }]
                        .then(self.action(own.action).marked_if(at == step, Mark::Changed))
                };
                Row::from(columns([self.stack(at, at <= step), self.input(at), action]))
                    .at(self.sentence.span(own.position as usize))
            };
            let header = vec![Line::default().padded(POINTER, ambient()).then(columns(
                ["stack", "input", "action"].map(|heading| styled![Heading heading]),
            ))];
            Body {
                header,
                ..Body::new((step + 1 + usize::from(predicting)).min(self.trace.steps.len()), row)
                    .pointing(Some(step))
            }
        })
    }

    fn table_pane(self, step: usize) -> Pane<'a> {
        let column = Some(self.next(step))
            .filter(|&next| next != self.grammar().foreign())
            .map(|next| self.view.column_of(Symbol::T(next)));
        let body = move |view| -> Result<Body<'a>> {
            Ok(if self.is_top_down() {
                self.view
                    .ll_grid(usize::MAX)?
                    .at(self
                        .top_symbol(step)
                        .and_then(Symbol::nonterminal)
                        .map(|name| (name.index(), column)))
                    .body(view)
            } else {
                self.view
                    .lr_grid(&self.view.timeline.lr()?.table, None)
                    .at(self.trace.stack(step).next().map(|top| (top.state.index(), column)))
                    .body(view)
            })
        };
        Pane::new("Table", move |view| {
            body(view).unwrap_or_else(|problem| Body::problem(&problem, view))
        })
        .captioned(self.view.method().name())
    }

    fn tree_view(&self) -> TreeView<'a> {
        TreeView { grammar: self.grammar(), sentence: self.sentence, tree: &self.trace.tree }
    }

    /// The trees on the stack after the step, or for a top-down parser the one tree as far as it is predicted.
    fn forest_pane(self, step: usize) -> Pane<'a> {
        Pane::new("Forest", move |view| {
            let (tree, own, after) = (
                &self.trace.tree,
                self.trace.steps[step],
                (step + 1).min(self.trace.steps.len() - 1),
            );
            let top = |step: usize| self.trace.stack(step).next().and_then(|frame| frame.node);
            let (roots, fresh): (Vec<TreeNode>, _) = if self.is_top_down() {
                (
                    vec![if own.tree_size < 300 {
                        Tree::ROOT
                    } else {
                        top(step).unwrap_or(Tree::ROOT)
                    }],
                    top(step),
                )
            } else {
                (
                    self.trace
                        .stack(after)
                        .take(8)
                        .filter_map(|frame| frame.node)
                        .collect::<Vec<_>>()
                        .into_iter()
                        .rev()
                        .collect(),
                    top(after),
                )
            };
            let is_open = |node: TreeNode| match tree.children(node).first() {
                _ if !self.is_top_down() => Some(node) == fresh || tree[node].tokens.len() < 12,
                Some(first) => first.0 < own.tree_size,
                None => {
                    tree[node].tokens.end <= self.trace.steps[after].position
                        && !self.trace.stack(after).take(300).any(|frame| frame.node == Some(node))
                }
            };
            Rc::new(self.tree_view().diagram(roots, 300, |node| {
                (is_open(node), if Some(node) == fresh { Mark::Changed } else { Mark::None })
            }))
            .body(view, false)
        })
        .captioned("after this step")
    }

    fn explain(&self, step: usize) -> Result<Explanation> {
        let (grammar, own, next) = (self.grammar(), self.trace.steps[step], self.next(step));
        let token = if next == grammar.foreign() {
            self.sentence.text(own.position as usize).into()
        } else {
            grammar.written(Symbol::T(next))
        };
        let (state, top) = (
            self.trace.stack(step).next().map(|top| top.state),
            self.top_symbol(step).map_or("$".into(), |symbol| grammar.written(symbol)),
        );
        let cell = state
            .filter(|_| !self.is_top_down())
            .map(|state| Ok(self.view.timeline.lr()?.table.cell(grammar, state, next)))
            .transpose()?;
        let place = if self.is_top_down() {
            format!("M[{top}, {token}]")
        } else {
            format!("ACTION[{}, {token}]", state.map_or(0, |state| state.0))
        };
        let why = match own.action {
            Move::Accept => {
                return Ok(Explanation::verdict(
                    true,
                    "accept",
                    "The input is used up, and what is left is one tree for the start symbol.",
                ));
            }
            Move::Endless => {
                let why = format!(
                    "It is back where it was without having read `{token}`, so it would go round for ever; a conflict, a cycle or left recursion leads it there."
                );
                return Ok(Explanation::verdict(false, "the parser is stopped", why));
            }
            Move::Error => {
                return Ok(self.explain_error(
                    step,
                    &place,
                    &token,
                    cell.as_ref().and_then(|cell| self.view.settlement_text(cell, next)),
                ));
            }
            _ if own.options > 1 => {
                let default = if self.view.timeline.settings.choices.contains_key(&step) {
                    "this is your choice"
                } else if self.is_top_down() {
                    "the earlier rule is taken"
                } else {
                    "yacc's rule is to shift, or else to take the earlier rule"
                };
                format!(
                    "A conflict: the cell holds {} actions, and {default}. Press v to take another.",
                    own.options
                )
            }
            _ if cell.as_ref().is_some_and(|cell| !cell.settled.is_empty()) => {
                cell.and_then(|cell| self.view.settlement_text(&cell, next)).unwrap_or_default()
            }
            Move::Shift(state) => {
                format!(
                    "`{token}` moves from the input onto the stack, with state {} on top of it.",
                    state.0
                )
            }
            Move::Reduce(rule) => {
                let goto = self.trace.stack(step + 1).next().map_or(0, |top| top.state.0);
                let handle = if grammar.rule(rule).rhs.is_empty() {
                    "Nothing is popped, and an empty"
                } else {
                    "The underlined handle is popped, and"
                };
                format!(
                    "{handle} {} is pushed; GOTO of the state below gives {goto}.",
                    grammar.written(Symbol::N(grammar.rule(rule).lhs))
                )
            }
            Move::Predict(_) => format!(
                "{top} is on top and `{token}` comes next, so {top} is replaced by this right side, with its first symbol on top."
            ),
            Move::Match => {
                return Ok(Explanation::new(
                    format!("match {token}"),
                    "The terminal on top of the stack is the next token, so both are removed.",
                ));
            }
        };
        Ok(Explanation::styled(styled![Rule place, Rule " = "].then(self.action(own.action)), why))
    }

    fn explain_error(
        &self,
        step: usize,
        place: &str,
        token: &str,
        settlement: Option<String>,
    ) -> Explanation {
        let is_sentence = self
            .view
            .parsing()
            .and_then(|parsing| parsing.trees())
            .is_ok_and(|trees| trees.parse.root().is_some());
        let is_settled = settlement.is_some();
        let why = match self.view.parsing().and_then(|parsing| parsing.rejection()) {
            _ if is_sentence => settlement.unwrap_or(
                "The input is in the language, but an earlier conflict or precedence led the parser astray.".into(),
            ),
            Ok(Some(problem)) => format!("The input is {}.", problem.message),
            _ => String::new(),
        };
        let rule = match self.top_symbol(step) {
            Some(top @ Symbol::T(_)) if self.is_top_down() => {
                format!("{} is on top, but {token} comes next", self.grammar().written(top))
            }
            None if self.is_top_down() => format!("the stack is used up, but {token} comes next"),
            _ if is_settled => format!("{place} = error"),
            _ => format!("{place} is empty"),
        };
        Explanation::verdict(false, &rule, why)
    }
}

/// A stack cut to `width` between two entries, as half of a state's number would be another state.
fn without_bottom(stack: Line, width: usize) -> Line {
    if stack.width(ambient()) <= width {
        return stack;
    }
    let top = stack.clipped_left(width, ambient()).split_at(1, ambient()).1;
    let partial =
        top.plain().split_once(' ').map_or(0, |(first, _)| styled![Plain first].width(ambient()));
    styled![Faint "…"].then(top.split_at(partial, ambient()).1)
}

impl GrammarView {
    fn drive(&self) -> Result<Drive<'_>> {
        Ok(Drive { view: self, sentence: &self.parsing()?.sentence, trace: self.timeline.trace()? })
    }

    pub(super) fn driver<'a>(&'a self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let drive = self.drive()?;
        let (own, steps) =
            (drive.trace.steps[step], drive.steps_pane(step, look.predicting).active(true));
        let span = drive.sentence.span(own.position as usize);
        let is_text = drive.sentence.source.line_count() > 1;
        let layout = if look.is_roomy() {
            let lower = split!(Beside: Size::Share(1) => drive.table_pane(step), Size::Share(1) => drive.forest_pane(step));
            Layout::Stacked(vec![
                self.input_pane(None, look)?,
                (Size::Share(2), steps.into()),
                (Size::Share(3), lower),
            ])
        } else {
            let left = if is_text {
                split!(Stacked: Size::Share(1) => self.input_pane(None, look)?.1, Size::Share(1) => drive.table_pane(step))
            } else {
                drive.table_pane(step).into()
            };
            let lower =
                split!(Beside: Size::Share(1) => left, Size::Share(1) => drive.forest_pane(step));
            split!(Stacked: Size::Fixed((look.height * 3 / 10).max(5)) => steps, Size::Share(1) => lower)
        };
        let rule = if let Move::Reduce(rule) | Move::Predict(rule) = own.action {
            Some(rule)
        } else {
            None
        };
        Ok(Scene::new(self.beside_rules(rule, layout, look), drive.explain(step)?)
            .about(Some(span)))
    }

    pub(super) fn ask_action(&self, step: usize) -> Option<Question> {
        let (drive, grammar) = (self.drive().ok()?, self.grammar());
        let text = |action| {
            if matches!(action, Move::Shift(_)) {
                "shift".into()
            } else {
                drive.action(action).plain()
            }
        };
        let (top, right) = (drive.top_symbol(step), drive.trace.steps[step].action);
        let others: Vec<Move> = if drive.is_top_down() {
            top.and_then(Symbol::nonterminal)
                .into_iter()
                .flat_map(|name| grammar.rules_of(name))
                .take(3)
                .map(|&rule| Move::Predict(rule))
                .chain([Move::Match])
                .collect()
        } else {
            let plausible = grammar.own_rules().filter(|&rule| {
                grammar.rule(rule).rhs.last().is_none_or(|&last| Some(last) == top)
            });
            std::iter::once(Move::Shift(crate::grammar::lr::LrState(0)))
                .chain(plausible.take(2).map(Move::Reduce))
                .collect()
        };
        Some(Question::choice(
            "What does the parser do next?",
            text(right),
            others.into_iter().chain([Move::Accept, Move::Error]).map(text),
        ))
    }

    pub(super) fn trace_figure(&self) -> Result<Figure> {
        let drive = self.drive()?;
        let row = |step: usize| {
            vec![
                drive.stack(step, false).plain(),
                drive.input(step).plain(),
                drive.action(drive.trace.steps[step].action).plain(),
            ]
        };
        Figure::table(
            format!("{} parse", self.method().name()),
            &["stack", "input", "action"],
            (0..drive.trace.steps.len()).map(row),
        )
    }

    /// Why the table-driven parser gave up, if it did.
    pub(super) fn driver_failure(&self) -> Result<Option<String>> {
        let drive = self.drive()?;
        let last = drive.trace.steps.len() - 1;
        (drive.trace.steps[last].action != Move::Accept)
            .then(|| {
                drive
                    .explain(last)
                    .map(|said| format!("{}. {}", said.rule.plain(), said.why.plain()))
            })
            .transpose()
    }

    pub(super) fn driven_tree(&self) -> Result<Option<Figure>> {
        let drive = self.drive()?;
        let last = drive.trace.steps.len() - 1;
        let root = if drive.is_top_down() {
            Some(Tree::ROOT)
        } else {
            drive.trace.stack(last).next().and_then(|top| top.node)
        };
        Ok(root
            .filter(|_| drive.trace.steps[last].action == Move::Accept)
            .map(|root| Figure::tree("The parser's tree", drive.tree_view().whole(root))))
    }
}
