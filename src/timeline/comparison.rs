//! Two patterns, automata or grammars, and a shortest string on which they differ.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::automaton::{AutomatonTimeline, Given, Kind};
use super::parsing::Trees;
use super::settings::ComparisonSettings;
use crate::automata::compare::{Comparison, compare};
use crate::automata::recogniser::{Recogniser, START};
use crate::grammar::bounded::{ByLength, Trie, Tries, Word};
use crate::grammar::facts::Facts;
use crate::grammar::reader::{self, Read};
use crate::grammar::sets::Sets;
use crate::grammar::{Grammar, TerminalInfo};
use crate::parser::chart::ChartParser;
use crate::parser::sentence::Sentence;
use crate::regex::compare::Side;
use crate::regex::syntax::read_pattern;
use crate::regex::{Alphabet, CharSet};
use crate::source::escape::cite;
use crate::source::{Problem, Result, Source, limits};

/// What one of the two texts holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sort {
    Pattern,
    Automaton,
    Grammar,
}

pub(crate) enum Verdict {
    /// With the number of pairs of states that strings lead to.
    Equal(usize),
    /// They have the same sentences of up to so many terminals.
    NoneFound(usize),
    /// With the side that accepts the witness.
    Differ(Side),
}

/// One side, with what it makes of the witness.
pub(crate) enum Contestant {
    Regular(Box<AutomatonTimeline>),
    Grammar(Box<ParsedWitness>),
}

pub(crate) struct ParsedWitness {
    pub parser: ChartParser,
    pub sentence: Sentence,
    pub trees: Trees,
}

pub(crate) struct ComparisonTimeline {
    pub sources: [Rc<Source>; 2],
    pub contestants: [Contestant; 2],
    pub verdict: Verdict,
    /// With blanks between the terminals, if both are grammars. Empty unless they differ.
    pub witness: String,
    pub warnings: Vec<Problem>,
}

enum Language {
    Regular(Given),
    ContextFree(Box<Grammar>),
}

impl ComparisonTimeline {
    pub fn new(sources: [Rc<Source>; 2], settings: ComparisonSettings) -> Result<Self> {
        limits::COMPARED_LENGTH.check(settings.length)?;
        let mut warnings = Vec::new();
        let first = Language::read(&sources[0], settings.sorts[0], settings, &mut warnings)?;
        let second = Language::read(&sources[1], settings.sorts[1], settings, &mut warnings)?;
        let (verdict, words) = match (&first, &second) {
            (Language::Regular(one), Language::Regular(other)) => {
                match compare(&mut *one.recogniser(), &mut *other.recogniser())? {
                    Comparison::Equal(pairs) => (Verdict::Equal(pairs), Vec::new()),
                    Comparison::Differ(text, side) => (Verdict::Differ(side), vec![text]),
                }
            }
            _ => by_length([&first, &second], settings.length)?,
        };
        let contestants = [first.tried_on(&words)?, second.tried_on(&words)?];
        let are_grammars = settings.sorts == [Sort::Grammar; 2];
        let witness = words.join(if are_grammars { " " } else { "" });
        Ok(ComparisonTimeline { sources, contestants, verdict, witness, warnings })
    }
}

impl Language {
    fn read(
        source: &Rc<Source>,
        sort: Sort,
        settings: ComparisonSettings,
        warnings: &mut Vec<Problem>,
    ) -> Result<Language> {
        let (language, own) = match sort {
            Sort::Pattern => {
                let pattern = read_pattern(source, "", settings.syntax)?;
                (Language::Regular(Given::Pattern(pattern.regex)), pattern.warnings)
            }
            Sort::Automaton => {
                let reading = crate::automata::reader::read(source)?;
                (Language::Regular(Given::Own(Rc::new(reading.nfa))), reading.warnings)
            }
            Sort::Grammar => {
                let reading = reader::read(source, None)?;
                let Read::ContextFree(grammar) = reading.grammar else {
                    let problem = Problem::new("only a context-free grammar can be compared");
                    return Err(problem.within(source));
                };
                (Language::ContextFree(Box::new(grammar)), reading.account.warnings)
            }
        };
        warnings.extend(own);
        Ok(language)
    }

    fn tried_on(self, words: &[String]) -> Result<Contestant> {
        let grammar = match self {
            Language::Regular(given) => {
                let text = Source::new("witness", words.concat());
                return Ok(Contestant::Regular(Box::new(AutomatonTimeline::new(
                    given,
                    &text,
                    Kind::Min,
                ))));
            }
            Language::ContextFree(grammar) => *grammar,
        };
        let sets = Sets::of(&grammar)?;
        let facts = Facts::of(&grammar, &sets);
        let sentence = Sentence::of_words(&grammar, words);
        let parser = ChartParser::new(grammar, &sets, &facts);
        let trees = Trees::of(&parser, parser.grammar.start(), &sentence)?;
        Ok(Contestant::Grammar(Box::new(ParsedWitness { parser, sentence, trees })))
    }
}

/// The sentences of one side, a length at a time.
enum Sentences<'a> {
    OfGrammar(ByLength<'a>),
    Regular(Box<dyn Recogniser + 'a>, FxHashMap<(usize, usize), Trie>),
}

fn by_length(languages: [&Language; 2], longest: usize) -> Result<(Verdict, Vec<String>)> {
    let mut tries = Tries::default();
    let mut sides = Vec::new();
    for language in languages {
        sides.push(match language {
            Language::ContextFree(grammar) => {
                Sentences::OfGrammar(ByLength::new(grammar, &mut tries)?)
            }
            Language::Regular(given) => {
                Sentences::Regular(given.recogniser(), FxHashMap::default())
            }
        });
    }
    let letters = match languages {
        [Language::Regular(given), Language::ContextFree(grammar)]
        | [Language::ContextFree(grammar), Language::Regular(given)] => {
            letters(&given.alphabet(), grammar, &mut tries)?
        }
        _ => Vec::new(),
    };
    for length in 0..=longest {
        let mut sets = [Trie::EMPTY; 2];
        for (set, side) in sets.iter_mut().zip(&mut sides) {
            let found = match side {
                Sentences::OfGrammar(sentences) => sentences.next(&mut tries),
                Sentences::Regular(dfa, known) => {
                    Spelling { dfa: &mut **dfa, letters: &letters, known, tries: &mut tries }
                        .strings(START, length)
                }
            };
            *set = found.map_err(|problem| match length.checked_sub(1) {
                Some(shorter) => problem.hint(format!("they agree up to --length {shorter}")),
                None => problem,
            })?;
        }
        if sets[0] != sets[1] {
            let (words, is_first) = tries.telling_sentence(sets);
            return Ok((Verdict::Differ(if is_first { Side::First } else { Side::Second }), words));
        }
    }
    Ok((Verdict::NoneFound(longest), Vec::new()))
}

/// The grammar's terminals, and one of each class of other characters, in the order of their words.
fn letters(alphabet: &Alphabet, grammar: &Grammar, tries: &mut Tries) -> Result<Vec<(Word, char)>> {
    let mut terminals = Vec::new();
    for name in grammar.own_terminals().iter().map(TerminalInfo::bare_name) {
        let Ok(c) = name.parse() else {
            let problem = Problem::new(format!("the terminal {} is not one character", cite(name)));
            return Err(
                problem.hint("only then can a grammar be compared with a pattern or an automaton")
            );
        };
        terminals.push(CharSet::single(c));
    }
    let classes: Vec<&CharSet> = terminals.iter().chain(&alphabet.classes).collect();
    let common = Alphabet::new(&classes);
    let samples = (0..common.len()).map(|class| common.sample(class));
    let mut letters: Vec<_> = samples.map(|c| (tries.word(&c.to_string()), c)).collect();
    letters.sort_unstable();
    Ok(letters)
}

/// Makes the set of an automaton's strings of one length.
struct Spelling<'s> {
    dfa: &'s mut dyn Recogniser,
    letters: &'s [(Word, char)],
    known: &'s mut FxHashMap<(usize, usize), Trie>,
    tries: &'s mut Tries,
}

impl Spelling<'_> {
    fn strings(&mut self, state: usize, length: usize) -> Result<Trie> {
        if length == 0 || self.dfa.is_dead(state) {
            return Ok(if self.dfa.accepts(state) { Trie::END } else { Trie::EMPTY });
        }
        if let Some(&known) = self.known.get(&(state, length)) {
            return Ok(known);
        }
        let mut branches = Vec::new();
        for &(word, c) in self.letters {
            let next = self.dfa.next(state, c)?;
            branches.push((word, self.strings(next, length - 1)?));
        }
        let set = self.tries.node(branches)?;
        self.known.insert((state, length), set);
        limits::COMPARISON.check(self.known.len())?;
        Ok(set)
    }
}
