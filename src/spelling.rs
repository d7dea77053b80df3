//! Guesses what a misspelt word was meant to be, for "did you mean" hints.

/// The candidate that `word` is most likely a misspelling of.
pub(crate) fn closest<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let word: String = word.to_lowercase().chars().take(64).collect();
    let scored = candidates
        .into_iter()
        .map(|known| (strsim::osa_distance(&word, &known.to_lowercase()), known));
    let (distance, best) = scored.min_by_key(|&(distance, _)| distance)?;
    (distance <= (word.len() / 3).clamp(1, 3)).then_some(best)
}
