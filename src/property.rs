//! How property tests are run: from a fixed seed, so that a failure always comes back.

use proptest::test_runner::{Config, RngSeed};

/// For `#![proptest_config(…)]`. `WHILST_FUZZ=50` runs fifty times as many cases.
pub(crate) fn seeded(cases: u32) -> Config {
    let times = std::env::var("WHILST_FUZZ").ok().and_then(|times| times.parse().ok());
    Config {
        cases: cases * times.unwrap_or(1),
        rng_seed: RngSeed::Fixed(0),
        failure_persistence: None,
        ..Config::default()
    }
}
