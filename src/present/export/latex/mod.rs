//! A whole document for pdflatex. Each figure stands between two comment lines, ready to be
//! lifted out.

mod automaton;
mod escape;
mod table;
mod tikz;

use super::{Content, Figure};
use escape::escaped;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[landscape,margin=15mm]{geometry}
\usepackage{array,longtable,tikz}
\usetikzlibrary{automata}
\pagestyle{empty}
\setlength{\parindent}{0pt}
\begin{document}
";

pub(super) fn document(figures: &[Figure]) -> String {
    let sections: String = figures.iter().map(section).collect();
    format!("{PREAMBLE}{sections}\n\\end{{document}}\n")
}

fn section(figure: &Figure) -> String {
    let body = match &figure.content {
        Content::Table { heading, rows } => Some(table::Table::new(heading, rows).set()),
        Content::Tree(diagram) => tikz::tree(diagram),
        Content::Graph(graph) => automaton::picture(graph),
    };
    let body = body.as_deref().unwrap_or("Too large to draw on a page; export it as DOT.\n");
    let heading = format!("\\subsection*{{\\normalfont\\ttfamily {}}}", escaped(&figure.title));
    format!("\n{heading}\n% figure begins\n{body}% figure ends\n")
}
