//! WHILE, the language of Christian Urban's course "Compilers and Formal Languages".

mod assigned;
pub(crate) mod ast;
pub(crate) mod by_table;
pub(crate) mod compile;
mod fast;
pub(crate) mod flow;
pub(crate) mod inspect;
pub(crate) mod interpret;
mod lower;
mod mistakes;
pub(crate) mod operators;
pub(crate) mod rules;
pub(crate) mod state;
pub(crate) mod syntax;
pub(crate) mod tokens;
pub(crate) mod too_large;

#[cfg(test)]
pub(crate) mod oracle;
#[cfg(test)]
pub(crate) mod samples;
#[cfg(test)]
mod tests;

/// Whether `write` ends its line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Newline {
    /// Unless some string in the program holds `\n`.
    #[default]
    Auto,
    /// After every write.
    Always,
    /// Only where the program writes `\n`.
    Never,
}

impl Newline {
    pub fn ends_lines(self, program: &ast::Program) -> bool {
        match self {
            Newline::Auto => !program.texts.iter().any(|text| text.contains('\n')),
            Newline::Always => true,
            Newline::Never => false,
        }
    }
}
