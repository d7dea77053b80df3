//! The built-in examples.

mod course;
mod example;

pub(crate) use course::EXAMPLES;
pub(crate) use example::Example;
use example::Text;

/// The example that opens when nothing is given.
pub(crate) const FIRST: &str = "countdown";

/// The example that is meant by flags with no file, as in `whilst --input 10 --stage run`.
pub(crate) const SCRIPTED: &str = "fib";

/// An example by its own name, or by that of its main text.
pub(crate) fn find(name: &str) -> Option<&'static Example> {
    EXAMPLES.iter().find(|example| example.name == name || example.main.name() == name)
}

/// The content of any of the built-in files.
pub(crate) fn file(wanted: &str) -> Option<&'static str> {
    for example in EXAMPLES {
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
