//! The table of every instance of [`handle`]. The compiler makes an instance only where the source
//! names it, and has no loop over constants, so the table is written out.

use super::execute::{Handler, handle};
use super::op::{Calculation, When};

/// The instance of [`handle`] for an op.
pub(super) fn handler(calculation: Calculation, when: When, a_is_latest: bool) -> Handler {
    let when = When::ALL.iter().position(|&other| other == when).expect("all are listed");
    HANDLERS[calculation as usize][when][usize::from(a_is_latest)]
}

static HANDLERS: [Row; Calculation::ALL.len()] = [
    row::<0>(),
    row::<1>(),
    row::<2>(),
    row::<3>(),
    row::<4>(),
    row::<5>(),
    row::<6>(),
    row::<7>(),
    row::<8>(),
    row::<9>(),
    row::<10>(),
    row::<11>(),
    row::<12>(),
    row::<13>(),
    row::<14>(),
];

/// The handlers of one calculation.
type Row = [[Handler; 2]; When::ALL.len()];

const fn row<const CALCULATION: usize>() -> Row {
    [
        pair::<CALCULATION, 0>(),
        pair::<CALCULATION, 1>(),
        pair::<CALCULATION, 2>(),
        pair::<CALCULATION, 3>(),
        pair::<CALCULATION, 4>(),
        pair::<CALCULATION, 5>(),
        pair::<CALCULATION, 6>(),
        pair::<CALCULATION, 7>(),
    ]
}

const fn pair<const CALCULATION: usize, const WHEN: usize>() -> [Handler; 2] {
    [handle::<CALCULATION, WHEN, false>, handle::<CALCULATION, WHEN, true>]
}
