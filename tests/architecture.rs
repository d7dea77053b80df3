//! Holds the imports of the source to the layers of `docs/architecture.md`.

#[path = "common/imports.rs"]
mod imports;

use std::collections::{BTreeMap, BTreeSet};

use imports::{Imports, Module, imports_of_the_crate, paths_in};

/// The row of each module in the page's table of layers, counted from the top.
fn layers() -> BTreeMap<&'static str, usize> {
    let page = include_str!("../docs/architecture.md");
    let table = page.lines().skip_while(|line| !line.starts_with("| Layer |"));
    let mut layers = BTreeMap::new();
    for (depth, row) in table.take_while(|line| line.starts_with('|')).enumerate() {
        let first_cell = row.split('|').nth(1).unwrap();
        for name in first_cell.split('`').skip(1).step_by(2) {
            layers.insert(name, depth);
        }
    }
    layers
}

#[test]
fn no_import_runs_upward() {
    let layers = layers();
    let bottom = *layers.values().max().expect("the page has a table of layers");
    // A module that the table leaves out is there for all, and so can only rest on the bottom.
    let depth = |module: &Module| *layers.get(top_level(module)).unwrap_or(&bottom);
    let mut upward = Vec::new();
    for (module, imported) in &imports_of_the_crate() {
        for other in imported {
            if depth(other) < depth(module) {
                upward.push(format!("{module} imports {other}"));
            }
        }
    }
    assert!(upward.is_empty(), "{upward:#?}");
}

#[test]
fn no_two_modules_of_a_layer_import_each_other() {
    let mut between = Imports::new();
    for (module, imported) in &imports_of_the_crate() {
        let own = top_level(module);
        let others = imported.iter().map(|other| top_level(other)).filter(|&other| other != own);
        between.entry(own.into()).or_default().extend(others.map(String::from));
    }
    assert_eq!(cycle(&between), None);
}

#[test]
fn the_files_of_the_screen_and_the_command_line_form_no_cycle() {
    let mut imports = imports_of_the_crate();
    imports.retain(|module, _| ["tui", "cli"].contains(&top_level(module)));
    assert!(imports["tui::command"].contains("tui::state"));
    assert_eq!(cycle(&imports), None);
}

#[test]
fn the_state_of_the_screen_imports_neither_its_drawing_nor_its_commands() {
    const ORDER: [&str; 5] =
        ["tui::terminal", "tui::command", "tui::draw", "tui::layout", "tui::state"];
    let place = |module: &Module| ORDER.iter().position(|part| module.starts_with(part));
    for (module, imported) in &imports_of_the_crate() {
        for other in imported {
            if let (Some(own), Some(others)) = (place(module), place(other)) {
                assert!(own <= others, "{module} imports {other}");
            }
        }
    }
}

#[test]
fn paths_are_read_from_code_alone_and_a_cycle_is_found() {
    let code = r##"use crate::a::{b, c::{self, D}}; // crate::comment
        fn f<'a>() { super::g('"', "crate::text", r#""crate::raw"#, e::F::<u8>::new()) }"##;
    assert_eq!(
        paths_in(code),
        ["crate::a::b", "crate::a::c::self", "crate::a::c::D", "super::g", "e::F"]
    );
    let ring = [("a", "b"), ("b", "c"), ("c", "b")];
    let ring = ring.map(|(from, to)| (from.into(), BTreeSet::from([to.into()])));
    assert_eq!(cycle(&ring.into()).as_deref(), Some("b → c → b"));
}

fn top_level(module: &str) -> &str {
    module.split_once("::").map_or(module, |(first, _)| first)
}

/// Some modules of which each imports the next, and the last is the first.
fn cycle(imports: &Imports) -> Option<String> {
    let mut cleared = BTreeSet::new();
    imports.keys().find_map(|module| cycle_from(module, imports, &mut Vec::new(), &mut cleared))
}

/// Searches depth first. `way` has led to `module`, and no cycle goes through those `cleared`.
fn cycle_from<'a>(
    module: &'a str,
    imports: &'a Imports,
    way: &mut Vec<&'a str>,
    cleared: &mut BTreeSet<&'a str>,
) -> Option<String> {
    if let Some(start) = way.iter().position(|&earlier| earlier == module) {
        return Some(format!("{} → {module}", way[start..].join(" → ")));
    }
    if cleared.contains(module) {
        return None;
    }
    way.push(module);
    for other in imports.get(module).into_iter().flatten() {
        if let Some(cycle) = cycle_from(other, imports, way, cleared) {
            return Some(cycle);
        }
    }
    way.pop();
    cleared.insert(module);
    None
}
