//! A whole document for pdflatex. Each figure stands between two comment lines, ready to be lifted out.

use std::fmt::Write;

use super::{Content, Figure};
use crate::present::kit::diagram::{Diagram, MOST_DRAWN};
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::graph::Graph;
use crate::present::kit::text::Mark;
use crate::source::escape::{excerpt, grouped};

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[landscape,margin=15mm]{geometry}
\usepackage{array,longtable,tikz}
\usetikzlibrary{automata}
\pagestyle{empty}
\setlength{\parindent}{0pt}
\begin{document}
";

/// TeX's memory and its largest length bound what can be set.
const MOST_CELL_CHARS: usize = 1500;
const MOST_CHARS: usize = 2_000_000;
const MOST_STATES: usize = 60;
/// The characters of typewriter type that fit across the page.
const PAGE_CHARS: usize = 130;

pub(super) fn document(figures: &[Figure]) -> String {
    let mut out = String::from(PREAMBLE);
    for figure in figures {
        let body = match &figure.content {
            Content::Table { heading, rows } => tables(heading, rows),
            Content::Tree(diagram) if diagram.nodes.len() <= MOST_DRAWN => tree(diagram),
            Content::Graph(graph)
                if graph.states.len() <= MOST_STATES && graph.edges.len() <= 10 * MOST_STATES =>
            {
                automaton(graph)
            }
            _ => "Too large to draw on a page; export it as DOT.\n".into(),
        };
        write!(
            out,
            "\n\\subsection*{{\\normalfont\\ttfamily {}}}\n% figure begins\n{body}% figure ends\n",
            escaped(&figure.title)
        )
        .ok();
    }
    out + "\n\\end{document}\n"
}

/// For typewriter type, which has every ASCII character at its own code.
fn escaped(text: &str) -> String {
    let (mut out, mut unbroken) = (String::new(), 0);
    for c in excerpt(text, MOST_CELL_CHARS).chars() {
        let math = [
            ('·', "cdot"),
            ('ε', "varepsilon"),
            ('ϵ', "epsilon"),
            ('λ', "lambda"),
            ('α', "alpha"),
            ('β', "beta"),
            ('∅', "emptyset"),
            ('→', "rightarrow"),
            ('⇒', "Rightarrow"),
            ('•', "bullet"),
            ('…', "ldots"),
            ('×', "times"),
            ('‹', "langle"),
            ('›', "rangle"),
            ('✓', "surd"),
            ('✗', "times"),
        ];
        match (c, math.iter().find(|known| known.0 == c)) {
            (_, Some((_, command))) => write!(out, "$\\{command}$"),
            ('⁺', _) => write!(out, "$^+$"),
            (' ', _) => write!(out, "\\ "),
            // A `[` or `*` at the start of a row would be taken for an argument of `\\`, and `` ` `` makes ligatures.
            (
                '#' | '$' | '%' | '&' | '\\' | '^' | '_' | '{' | '}' | '~' | '[' | ']' | '*' | '`',
                _,
            ) => {
                write!(out, "{{\\char{}}}", c as u32)
            }
            ('À'..='ÿ', _) if !"ÐðÞþ÷".contains(c) => write!(out, "{c}"),
            _ if c.is_ascii() => write!(out, "{c}"),
            _ => write!(out, "{{\\char92}}u{{\\char123}}{:x}{{\\char125}}", c as u32),
        }
        .ok();
        unbroken = if c == ' ' { 0 } else { unbroken + 1 };
        out.extend((unbroken % 24 == 23).then_some("\\allowbreak{}"));
    }
    out
}

/// A table too wide for the page is cut into several, each with the first column.
fn tables(heading: &[String], rows: &[Vec<String>]) -> String {
    let count = rows.iter().map(Vec::len).max().unwrap_or(0).max(heading.len()).max(1);
    let widest = |column: usize| {
        rows.iter()
            .filter_map(|row| row.get(column))
            .chain(heading.get(column))
            .map(|cell| cell.chars().count())
            .max()
    };
    let cap = if count <= 5 { PAGE_CHARS } else { 30 };
    let widths: Vec<usize> =
        (0..count).map(|column| widest(column).unwrap_or(0).min(cap) + 3).collect();
    let mut parts = vec![vec![0]];
    for column in 1..count {
        let last = parts.len() - 1;
        let used: usize = parts[last].iter().map(|&column| widths[column]).sum();
        if count > 5 && used + widths[column] > PAGE_CHARS {
            parts.push(vec![0, column])
        } else {
            parts[last].push(column)
        }
    }
    let room = MOST_CHARS / parts.len();
    parts.iter().map(|columns| table(heading, rows, columns, &widths, room)).collect()
}

fn table(
    heading: &[String],
    rows: &[Vec<String>],
    columns: &[usize],
    widths: &[usize],
    room: usize,
) -> String {
    let fair = PAGE_CHARS / columns.len();
    let (narrow, wide): (Vec<usize>, Vec<usize>) =
        columns.iter().map(|&column| widths[column]).partition(|&width| width <= fair);
    let spare = PAGE_CHARS.saturating_sub(narrow.iter().sum());
    let specifier = |&column: &usize| match widths[column] {
        width if width > fair && wide.iter().sum::<usize>() > spare => format!(
            ">{{\\raggedright\\arraybackslash}}p{{{:.1}em}}",
            (spare / wide.len()).saturating_sub(3).max(4) as f32 * 0.525
        ),
        _ => "l".into(),
    };
    let line = |row: &[String]| {
        columns
            .iter()
            .map(|&column| row.get(column).map(|cell| escaped(cell)).unwrap_or_default())
            .collect::<Vec<_>>()
            .join(" & ")
            + " \\\\\n"
    };
    let mut out = format!(
        "{{\\ttfamily\n\\begin{{longtable}}[l]{{{}}}\n",
        columns.iter().map(specifier).collect::<String>()
    );
    if !heading.is_empty() {
        // The heading is set before the rows, and without a hidden row of their widest cells only a second run aligns it.
        let widest = |column: usize| {
            rows.iter().filter_map(|row| row.get(column)).max_by_key(|cell| cell.chars().count())
        };
        let sample: Vec<String> = (0..heading.len())
            .map(|column| {
                columns
                    .contains(&column)
                    .then(|| widest(column))
                    .flatten()
                    .cloned()
                    .unwrap_or_default()
            })
            .collect();
        out += &format!(
            "{}\\kill\n{}\\hline\\endhead\n",
            line(&sample).trim_end_matches(['\\', '\n']),
            line(heading)
        );
    }
    for (index, row) in rows.iter().enumerate() {
        if out.len() > room {
            out += &line(&[format!("… and {} more rows", grouped(rows.len() - index))]);
            break;
        }
        out += &line(row);
    }
    out + "\\end{longtable}}\n"
}

/// A picture of this size in centimetres, shrunk to the page if need be.
fn picture(width: f32, height: f32, options: &str, body: &str) -> String {
    let scale = (24.0 / width).min(15.0 / height).clamp(0.02, 1.0);
    format!(
        "\\begin{{tikzpicture}}[scale={scale:.2}, transform shape, font=\\ttfamily{options}]\n{body}\\end{{tikzpicture}}\n"
    )
}

fn tree(diagram: &Diagram) -> String {
    let (columns, mut body) = (diagram.columns(Glyphs::Unicode), String::new());
    let (widest, deepest) = (
        columns.iter().max().map_or(0.0, |&column| column as f32),
        diagram.nodes.iter().map(|node| node.depth).max().unwrap_or(0) as f32,
    );
    // TeX has no length above 575 cm.
    let (across, down) =
        (0.25f32.min(500.0 / widest.max(1.0)), 1.0f32.min(500.0 / deepest.max(1.0)));
    for (index, node) in diagram.nodes.iter().enumerate() {
        let frame = if node.label.mark == Mark::Changed { "[draw]" } else { "" };
        let (x, y) = (columns[index] as f32 * across, node.depth as f32 * -down);
        writeln!(
            body,
            "  \\node{frame} (n{index}) at ({x:.2}, {y:.2}) {{{}}};",
            escaped(&excerpt(&node.label.text, 30))
        )
        .ok();
        body.extend(
            diagram.parent(index).map(|parent| format!("  \\draw (n{parent}) -- (n{index});\n")),
        );
    }
    picture(widest * across + 2.0, deepest * down + 1.0, "", &body)
}

/// The states stand in a row. Edges arch over it going forward, and under it going back.
fn automaton(graph: &Graph) -> String {
    const APART: f32 = 2.2;
    let mut body = String::new();
    for (index, state) in graph.states.iter().enumerate() {
        let styles = [(index == 0, ", initial"), (state.accepting, ", accepting")]
            .map(|(applies, style)| if applies { style } else { "" })
            .concat();
        writeln!(
            body,
            "  \\node[state{styles}] (n{index}) at ({:.1}, 0) {{{}}};",
            index as f32 * APART,
            escaped(&state.name)
        )
        .ok();
    }
    for edge in &graph.edges {
        let (from, to, label) = (edge.from, edge.to, escaped(&excerpt(&edge.label, 30)));
        // TikZ's `bend` squares the distance, which overflows TeX's lengths on a long edge.
        let (pull, side) =
            ((to as f32 - from as f32) * APART * 0.28, if to > from { "above" } else { "below" });
        match to as isize - from as isize {
            0 => writeln!(body, "  \\path[->] (n{from}) edge[loop above] node {{{label}}} (n{to});"),
            1 => writeln!(body, "  \\draw[->] (n{from}) -- node[above] {{{label}}} (n{to});"),
            _ => writeln!(
                body,
                "  \\draw[->] (n{from}) .. controls +({pull:.1}, {pull:.1}) and +({:.1}, {pull:.1}) .. node[{side}] {{{label}}} (n{to});",
                -pull
            ),
        }
        .ok();
    }
    let width = graph.states.len() as f32 * APART + 1.0;
    picture(width, width / 2.0, ", >=stealth, initial text={}", &body)
}
