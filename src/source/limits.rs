//! Every limit in one place. `docs/limits.md` lists them for users.

use super::escape::grouped;
use super::{Problem, Result};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Limit {
    pub name: &'static str,
    pub most: usize,
    unit: &'static str,
    hint: &'static str,
}

impl Limit {
    pub fn check(self, amount: usize) -> Result<()> {
        if amount > self.most { Err(self.exceeded()) } else { Ok(()) }
    }

    pub fn exceeded(self) -> Problem {
        let message =
            format!("over the {} limit of {} {}", self.name, grouped(self.most), self.unit);
        Problem::new(message).hint(self.hint)
    }
}

/// Each entry is `CONSTANT = most, "name", "unit", "hint";`.
macro_rules! limits {
    ($($constant:ident = $most:expr, $name:literal, $unit:literal, $hint:literal;)*) => {
        $(
            pub(crate) const $constant: Limit =
                Limit { name: $name, most: $most, unit: $unit, hint: $hint };
        )*

        #[cfg(test)]
        const ALL: &[Limit] = &[$($constant),*];
    };
}

limits! {
    SOURCE_SIZE = 64 << 20, "source size", "bytes", "split the file";
    SCREEN_SOURCE_SIZE = 4 << 20, "full-screen source size", "bytes",
        "the printing commands, such as `whilst run`, take files of up to 64 MiB";
    NESTING = 5_000, "nesting", "levels",
        "take out some brackets or blocks; length alone is not limited";
    REPETITION = 100_000, "repetition count", "rounds",
        "use `*` or `+` where the exact count does not matter";
    DERIVATIVE_SIZE = 1_000_000, "derivative size", "constructors",
        "full simplification keeps derivatives smallest: use --simp full, or s on screen";
    TERMS = 6_000_000, "stored terms", "distinct terms",
        "try a shorter string or smaller repetition counts";
    AUTOMATON_STATES = 250_000, "automaton size", "states",
        "try a smaller pattern or method; `whilst regex` matches without building an automaton";
    AUTOMATON_CELLS = 100_000_000, "automaton memory", "table cells and set members",
        "try a smaller pattern or method; `whilst regex` matches without building an automaton";
    WRITTEN_EDGES = 1_000_000, "automaton file", "edges", "try a smaller automaton";
    ELIMINATED_STATES = 500, "state elimination", "states", "try a smaller automaton";
    ELIMINATION = 2_000_000, "eliminated pattern", "constructors on all edges",
        "a pattern can be exponentially larger than its automaton";
    COMPARED_LENGTH = 100, "compared length", "terminals", "try a smaller --length";
    COMPARISON = 10_000_000, "comparison memory", "branches of sets of sentences",
        "try a smaller --length";
    FOREST_NODES = 5_000_000, "parse forest", "nodes",
        "try a shorter input, or a less ambiguous grammar";
    COMBINATORS = 1_000_000, "combinator memory", "calls and results", "try a shorter input";
    SEQUENCE_PAIRS = 5_000, "combinator sequence", "results of one part", "try a shorter input";
    EXPRESSION_SIZE = 2_000, "combinator expression", "parsers", "write it as a grammar";
    TREE_NODES = 2_000_000, "tree size", "nodes beyond its tokens' share",
        "ask for an earlier tree";
    TREE_NUMBER = 100_000, "infinite set", "trees",
        "the trees come smallest first, and go on for ever";
    GRAMMAR_RULES = 20_000, "grammar size", "rules or terminals", "split the grammar";
    GRAMMAR_SYMBOLS = 200_000, "grammar length", "symbols and alternatives", "split the grammar";
    SENTENCE = 5_000_000, "sentence length", "tokens",
        "try a shorter input; WHILE has no such limit without --ambiguous";
    SEARCH_STEPS = 200_000, "derivation search", "sentential forms", "try a shorter input";
    LEXER_CALLS = 100_000, "lexer call", "rules waiting for a result, or steps that read nothing",
        "look for a rule or a loop that goes on without reading a character";
    LEXER_CODE = 1_000_000, "lexer code", "tokens of OCaml or C, with macros written out",
        "move the code that gives no token to another file";
    EXPANSION = 100, "menhir expansion", "levels of parameters",
        "look for a rule that uses itself with a larger argument";
    PRINTED_SIZE = 256 << 20, "printed size", "bytes",
        "try a shorter input; the full screen shows any step, and `regex --quiet` the verdict";
    KEPT_OUTPUT = 64 << 20, "full-screen output", "bytes", "`whilst run` prints any amount";
    METHOD_SIZE = 65_535, "JVM method size", "bytes",
        "the JVM cannot load a longer method; `whilst run` has no such limit";
    STRING_CONSTANT = 65_535, "JVM string constant", "bytes", "write the text in several parts";
    CONSTANT_POOL = 60_000, "JVM constant pool", "entries",
        "use fewer distinct constants and names";
    CLASSES = 1_000, "program size", "classes", "try a smaller program";
    CALL_DEPTH = 20_000, "call depth", "frames",
        "a real JVM throws StackOverflowError; does the recursion have a base case?";
    MACHINE_MEMORY = 64 << 20, "machine memory", "ints in objects or in frames",
        "the built-in machine never frees an object or an array";
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manual_states_every_limit() {
        let manual = include_str!("../../docs/limits.md");
        for limit in ALL {
            let row = format!("| {} | {} ", limit.name, grouped(limit.most));
            assert!(manual.contains(&row), "docs/limits.md lacks {row}");
        }
    }
}
