//! Exporting the stage on show, in the format that the name of the file asks for.

use std::path::{Path, PathBuf};

use ratatui::buffer::Buffer;

use super::frame;
use crate::files;
use crate::present::export::{self, Format};
use crate::present::stage::Product;
use crate::source::{Problem, Result};
use crate::tui::draw::svg;
use crate::tui::state::App;
use crate::tui::state::prompt::Purpose;
use crate::tui::theme::Slot;

/// In the order in which Tab offers them.
const EXTENSIONS: [(&str, Format); 5] = [
    ("tex", Format::Latex),
    ("dot", Format::Dot),
    ("svg", Format::Svg),
    ("json", Format::Json),
    ("txt", Format::Text),
];

/// The figures of this stage, or for SVG the screen.
pub(crate) fn exported(app: &mut App, format: Format) -> Result<String> {
    if format == Format::Svg {
        return Ok(picture(app));
    }
    let figures = app.stage().figures(app.at.step, app.glyphs)?;
    export::write(&figures, format, app.glyphs)
}

/// The screen, less any notice.
fn picture(app: &mut App) -> String {
    let mut buffer = Buffer::empty(app.area);
    let notice = app.notice.take();
    frame::render(app, &mut buffer);
    app.notice = notice;
    svg::picture(&buffer, app.themes.style(Slot::Canvas))
}

pub(super) fn ask_for_path(app: &mut App) {
    let product = app.stage().product(app.at.step);
    if let Ok(Some(product)) = product {
        return app.ask(Purpose::Export, product.file_name);
    }
    let stem = app.stage().name().to_lowercase().replace(' ', "-");
    app.ask(Purpose::Export, &format!("{stem}.tex"));
}

fn extension_index(path: &Path) -> Option<usize> {
    let own = files::extension(path);
    EXTENSIONS.iter().position(|&(extension, _)| extension == own)
}

pub(super) fn with_next_extension(path: &Path) -> PathBuf {
    let next = extension_index(path).map_or(0, |index| (index + 1) % EXTENSIONS.len());
    let (extension, _) = EXTENSIONS[next];
    path.with_extension(extension)
}

pub(super) fn write(app: &mut App, path: &Path) -> Result<()> {
    files::write(path, content_for(app, path)?.as_bytes())?;
    app.say(format!("Wrote {}.", path.display()));
    Ok(())
}

fn content_for(app: &mut App, path: &Path) -> Result<String> {
    if let Some(index) = extension_index(path) {
        let (_, format) = EXTENSIONS[index];
        return exported(app, format);
    }
    match app.stage().product(app.at.step)? {
        Some(Product { file_name, text })
            if files::extension(path) == files::extension(Path::new(file_name)) =>
        {
            text
        }
        _ => Err(Problem::new("the name must end in .tex, .dot, .svg, .json or .txt")),
    }
}
