//! The rules of an `.mly` file: ocamlyacc's, and all that menhir (Pottier and Régis-Gianas) adds.
//!
//! They are [`read`] into [`Definition`]s. Then [`instances`] makes a copy of each rule with
//! parameters for each use of it, and [`inlining`] writes out the `%inline` ones where they are used.

mod inlining;
mod instances;
mod read;

use super::tokens::Tokens;
use crate::grammar::reader::draft::{Draft, Word};
use crate::host_language::Host;
use crate::source::{Result, Span};

/// Rules that behave as those of menhir's standard library.
const LIBRARY: &str = include_str!("library.mly");

#[derive(Clone)]
struct Definition {
    name: Word,
    parameters: Vec<String>,
    is_inline: bool,
    branches: Vec<Branch>,
}

#[derive(Clone, Default)]
struct Branch {
    /// Each with the name by which the action knows it.
    symbols: Vec<(Option<String>, Use)>,
    prec: Option<Word>,
    action: Option<String>,
    span: Span,
}

#[derive(Clone)]
enum Use {
    /// `name` or `name(arguments)`. `x?` is `option(x)`.
    Named { name: Word, arguments: Vec<Use>, span: Span },
    /// Branches in place of an argument.
    Anonymous(Vec<Branch>),
}

/// Reads up to the second `%%`, or to the end. Tells whether ocamlyacc would refuse the rules.
pub(super) fn section(tokens: &mut Tokens, draft: &mut Draft) -> Result<bool> {
    let own = read::definitions(tokens, draft)?;
    let library = read::definitions(&mut Tokens::new(LIBRARY, Host::OCaml), &mut Draft::default());
    let rules = instances::of(&own, &library.expect("the library is well formed"), draft)?;
    let is_named = |branch: &Branch| branch.symbols.iter().any(|(name, _)| name.is_some());
    let has_names = own.iter().flat_map(|definition| &definition.branches).any(is_named);
    inlining::write_out(&rules, draft)?;
    Ok(has_names || !draft.expansions.is_empty())
}
