//! The built-in examples, in the order of a course.

use crate::grammar::lr::Method;
use crate::present::subject::Subject;
use crate::regex::simplify::Simp;
use crate::timeline::settings::Settings;
use crate::workspace::{Document, Workspace};

/// A name and a text. A text with no file name is a line, as on the command line.
type Text = (&'static str, &'static str);

pub(crate) struct Example {
    pub name: &'static str,
    pub title: &'static str,
    pub watch_for: &'static str,
    subject: Subject,
    /// The main text, the input, and any lexer.
    texts: &'static [Text],
    /// The key of the stage at which it opens.
    pub stage: char,
    adjust: fn(&mut Settings),
}

macro_rules! file {
    ($name:literal) => {
        ($name, include_str!(concat!("../progs/", $name)))
    };
}

macro_rules! examples {
    ($($name:literal $title:literal, $subject:ident $texts:expr, $stage:literal $(with $field:ident = $value:expr)?, $watch_for:literal;)*) => {
        &[$(Example {
            name: $name,
            title: $title,
            watch_for: $watch_for,
            subject: Subject::$subject,
            texts: &$texts,
            stage: $stage,
            adjust: |_settings| { $(if let Settings::$subject(own) = _settings { own.$field = $value })? },
        }),*]
    };
}

/// The example that opens when no file is given.
pub(crate) const FIRST: &str = "fib";

#[rustfmt::skip]
pub(crate) const EXAMPLES: &[Example] = examples! {
    "derivatives" "Derivatives and values", Regex [("pattern", "abc"), ("string", "abc")], '1' with simp = Simp::None,
        "Three derivatives forward, mkeps, and three injections back.";
    "posix" "The POSIX value", Regex [("pattern", "(a|ab)(c|bc)"), ("string", "abc")], '1' with simp = Simp::Basic,
        "The first part takes the longer ab, though a comes first.";
    "rectification" "Rectification", Regex [("pattern", "a · (b · c) + (b + a)"), ("string", "a")], '1' with simp = Simp::Basic,
        "Simplifying drops a branch, and f puts its Right back.";
    "records" "Records", Regex [("pattern", "(a · (x: b) + a · (y: c))*"), ("string", "abacab")], '1',
        "The environment fills from the right as records become whole.";
    "explosion" "Exploding derivatives", Regex [("pattern", "(a|aa)*"), ("string", "aaaaaaaaaaaaaaaaaaaa")], '1' with simp = Simp::Basic,
        "Basic reaches 103,681 constructors, while full stays at 17.";
    "longest-match" "Longest match", Lexer [file!("lecture.tokens"), ("input", "if2 then 42")], '4',
        "Length makes if2 an identifier, and priority makes then a keyword.";
    "stuck" "Where longest match gets stuck", Lexer [file!("stuck.tokens"), ("input", "abc")], '4',
        "Longest match takes ab and fails; the POSIX value takes a, bc.";
    "automata" "From a pattern to a minimal DFA", Automaton [("pattern", "(a|b)*abb"), ("string", "aabb")], '1',
        "Eleven NFA states become five subsets, and then four.";
    "complement" "Complement by derivatives", Automaton [("pattern", "\"/*\" · ~(ALL* · \"*/\" · ALL*) · \"*/\""), ("string", "/*a*b*/")], '1',
        "Thompson has no fragment for ~, but derivatives make a DFA.";
    "combinators" "Parser combinators", Grammar [file!("catalan.grammar"), ("input", "1111")], '2',
        "Each parser returns a set; at the end, compare the calls with `ones`.";
    "ones" "The same language, unambiguously", Grammar [file!("ones.grammar"), ("input", "1111")], '2',
        "One tree, and memoising saves nothing.";
    "derivations" "Derivations", Grammar [file!("palindromes.grammar"), ("input", "abaaba")], '3',
        "→ builds this tree from the top, a rule a step.";
    "left-recursion" "Left recursion", Grammar [file!("levels.grammar"), ("input", "n - n * n")], '1',
        "The last step of the first stage rewrites the grammar without it.";
    "english" "An ambiguous sentence", Grammar [file!("english.grammar"), ("input", "I shot an elephant in my pajamas")], '3',
        "Who wears the pajamas? The two trees differ on it.";
    "ambiguity" "Ambiguity in WHILE", Program [file!("ambiguous.while"), ("input", "")], '4' with ambiguous = true,
        "Press n: five trees print 11, 11, 13, 15 and 21.";
    "dangling-else" "The dangling else", Program [file!("dangling-else.while"), ("input", "")], '4' with ambiguous = true,
        "Press n: only one of the two trees prints anything.";
    "context" "Not context-free", Grammar [file!("context.grammar"), ("input", "ababaa")], '1',
        "The last rule swaps two symbols, so only a search can find a derivation.";
    "first-follow" "FIRST and FOLLOW", Grammar [file!("nullable.grammar"), ("input", "b d a")], '4' with method = Method::Ll1,
        "Nullable symbols let later terminals show through.";
    "predictive" "Predictive parsing", Grammar [file!("brackets.grammar"), ("input", "(())()")], '5' with method = Method::Ll1,
        "One token of lookahead always picks the rule.";
    "slr" "SLR parsing", Grammar [file!("sums.grammar"), ("input", "Id * Id + Id")], '5' with method = Method::Slr,
        "Eight states, their table, and then the parse.";
    "lalr" "LALR, but not SLR", Grammar [file!("pointers.grammar"), ("input", "* id = id")], '7' with method = Method::Slr,
        "Press m: exact lookaheads remove the conflict.";
    "lr1" "LR(1), but not LALR", Grammar [file!("merged.grammar"), ("input", "a c e")], '7',
        "Merging two states makes the conflicts; m splits them again.";
    "conflicts" "Conflicts", Grammar [file!("ambiguous.grammar"), ("input", "n - n * n")], '6',
        "Press n for a conflict, then v to take the other action.";
    "precedence" "Precedence", Grammar [file!("precedence.grammar"), ("input", "n - n * n")], '6',
        "%left settles all sixteen conflicts, in the cells marked ^.";
    "else-conflict" "The dangling else as a conflict", Grammar [file!("dangling-else.grammar"), ("input", "if a then if x then y else c")], '7',
        "Shifting gives the else to the nearest if.";
    "calc" "A calculator in ocamllex and ocamlyacc", Grammar [file!("calc.mly"), ("input", "-2 ^ 3 + 4"), file!("calc.mll")], '0',
        "The text goes through the lexer, and its tokens through the parser.";
    "tiny" "A small C-like language", Grammar [file!("tiny.mly"), file!("sign.tiny"), file!("tiny.mll")], '0',
        "Nested comments, a keyword table, and one conflict.";
    "fib" "The whole pipeline", Program [file!("fib.while"), ("input", "5")], '1',
        "Hold → to go from the first derivative to the last instruction.";
    "factorial" "The interpreter", Program [file!("factorial.while"), ("input", "")], '5',
        "The last product wraps round at 32 bits.";
    "primes" "Short-circuit conditions", Program [file!("primes.while"), ("input", "12")], '5',
        "The right side of && is tried only if the left holds.";
    "collatz" "Breakpoints", Program [file!("collatz.while"), ("input", "10")], '5',
        "Tab to the source, pick a line, press b, and then c.";
    "loops" "A long run", Program [file!("loops.while"), ("input", "100")], '5',
        "End runs a million rounds, and ← still steps back at once.";
    "failure" "A failure at run time", Program [file!("divide-by-zero.while"), ("input", "")], '5',
        "Every step up to the division works, and the error is the last.";
    "bytecode" "Bytecode", Program [file!("fib.while"), ("input", "3")], '6',
        "Conditions jump when false; 5 and 7 show the same place in the run.";
    "sieve" "A listing of one's own", Listing [file!("sieve.j"), ("input", "")], '7',
        "An array and a recursive method; L steps over a call.";
    "verifier" "What the verifier refuses", Listing [file!("unbalanced.j"), ("input", "")], '7',
        "Each round leaves a value on the stack; press e and take out the dup.";
};

pub(crate) fn find(name: &str) -> Option<&'static Example> {
    EXAMPLES.iter().find(|example| example.name == name || example.texts[0].0 == name)
}

impl Example {
    pub fn workspace(&self) -> Workspace {
        let document = |&(name, text): &Text| {
            if name.contains('.') {
                Document::built_in(name, text)
            } else {
                Document::line(name, Some(text))
            }
        };
        Workspace { subject: self.subject, documents: self.texts.iter().map(document).collect() }
    }

    pub fn settings(&self) -> Settings {
        let mut settings = self.subject.default_settings();
        (self.adjust)(&mut settings);
        settings
    }

    /// The text to start from.
    pub fn main_text(&self) -> &'static str {
        self.texts[0].1
    }
}

/// Any of the built-in files, by its name.
pub(crate) fn file(name: &str) -> Option<&'static str> {
    EXAMPLES
        .iter()
        .flat_map(|example| example.texts)
        .find(|text| text.0 == name && name.contains('.'))
        .map(|text| text.1)
}
