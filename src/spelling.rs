//! Guesses what a misspelt word was meant to be, for "did you mean" hints.

/// Comparing takes time in proportion to the length, so a longer word is cut.
const LONGEST_WORD: usize = 64;
const LETTERS_A_SLIP: usize = 3;
const MOST_SLIPS: usize = 3;

/// The candidate that `word` is most likely a misspelling of.
pub(crate) fn closest<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let word: String = word.to_lowercase().chars().take(LONGEST_WORD).collect();
    let scored = candidates
        .into_iter()
        .map(|known| (strsim::osa_distance(&word, &known.to_lowercase()), known));
    let (distance, best) = scored.min_by_key(|&(distance, _)| distance)?;
    let allowed = (word.len() / LETTERS_A_SLIP).clamp(1, MOST_SLIPS);
    if distance <= allowed { Some(best) } else { None }
}
