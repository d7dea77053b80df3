//! Panes side by side and one above another.

use super::pane::Pane;

#[derive(Clone, Copy)]
pub(crate) enum Size {
    /// So many columns or lines, with the border.
    Fixed(usize),
    Share(u16),
}

pub(crate) enum Layout<'a> {
    Pane(Pane<'a>),
    Beside(Vec<(Size, Layout<'a>)>),
    Stacked(Vec<(Size, Layout<'a>)>),
}

impl<'a> From<Pane<'a>> for Layout<'a> {
    fn from(pane: Pane<'a>) -> Layout<'a> {
        Layout::Pane(pane)
    }
}

/// `split!(Beside: Size::Share(1) => left, Size::Fixed(9) => right)` makes a [`Layout`].
macro_rules! split {
    ($direction:ident: $($size:expr => $part:expr),* $(,)?) => {
        $crate::present::kit::layout::Layout::$direction(vec![$(($size, $part.into())),*])
    };
}
pub(crate) use split;
