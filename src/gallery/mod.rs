//! The built-in examples.

mod example;
mod lexing;
mod parsing;
mod running;

use std::sync::LazyLock;

pub(crate) use example::Example;
use example::Text;

/// In the order of a course.
pub(crate) static EXAMPLES: LazyLock<Vec<&Example>> = LazyLock::new(|| {
    [lexing::EXAMPLES, parsing::EXAMPLES, running::EXAMPLES].into_iter().flatten().collect()
});

/// The example that opens when nothing is given.
pub(crate) const FIRST: &str = "countdown";

/// The example that is meant by flags with no file, as in `whilst --input 10 --stage run`.
pub(crate) const SCRIPTED: &str = "fib";

/// An example by its own name, or by that of its main text.
pub(crate) fn find(name: &str) -> Option<&'static Example> {
    EXAMPLES.iter().copied().find(|example| example.name == name || example.main.name() == name)
}

/// The content of any of the built-in files.
pub(crate) fn file(wanted: &str) -> Option<&'static str> {
    for example in EXAMPLES.iter() {
        for text in [example.main, example.input].into_iter().chain(example.rules) {
            if let Text::File { name, content } = text
                && name == wanted
            {
                return Some(content);
            }
        }
    }
    None
}
