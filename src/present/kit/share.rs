//! Shares out lines or columns, as water fills vessels: the lowest level rises first.

/// What one part asks for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Claim {
    /// With less, the step is cut off.
    pub least: usize,
    /// With less, the part scrolls or wraps.
    pub wanted: usize,
    /// It takes no more, however much is to spare.
    pub most: usize,
    /// How many panes it has in a row, each of which is a vessel.
    pub panes: usize,
    /// The step can be checked without it.
    pub is_extra: bool,
}

/// An extra part counts as this many times as full, and so gets less of what is short.
const EXTRA_HANDICAP: usize = 2;

/// The size of each part, which is 0 for an extra one that is left out.
pub(super) fn share(room: usize, claims: &[Claim]) -> Vec<usize> {
    let mut sizes = vec![0; claims.len()];
    let all_extra = claims.iter().all(|claim| claim.is_extra);
    let is_needed = |part: usize| !claims[part].is_extra || (all_extra && part == 0);
    let mut present: Vec<usize> = (0..claims.len()).filter(|&part| is_needed(part)).collect();
    let mut left = room;
    pour(&mut left, &mut sizes, claims, &present, |claim| claim.least);
    for (part, claim) in claims.iter().enumerate() {
        if !is_needed(part) && claim.least <= left {
            sizes[part] = claim.least;
            left -= claim.least;
            present.push(part);
        }
    }
    pour(&mut left, &mut sizes, claims, &present, |claim| claim.wanted);
    pour(&mut left, &mut sizes, claims, &present, |claim| claim.most);
    sizes
}

/// Gives one at a time to the emptiest of `parts` that is below its `brim`.
fn pour(
    left: &mut usize,
    sizes: &mut [usize],
    claims: &[Claim],
    parts: &[usize],
    brim: impl Fn(&Claim) -> usize,
) {
    while *left > 0 {
        let level = |&part: &usize| {
            let handicap = if claims[part].is_extra { EXTRA_HANDICAP } else { 1 };
            sizes[part] * handicap / claims[part].panes.max(1)
        };
        let open = parts.iter().copied().filter(|&part| sizes[part] < brim(&claims[part]));
        let Some(emptiest) = open.min_by_key(level) else { return };
        sizes[emptiest] += 1;
        *left -= 1;
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::property::seeded;

    fn claim() -> impl Strategy<Value = Claim> {
        (1..10usize, 0..40usize, any::<bool>()).prop_map(|(least, more, is_extra)| Claim {
            least,
            wanted: least + more,
            most: usize::MAX,
            panes: 1,
            is_extra,
        })
    }

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn no_part_is_short_while_another_has_room_to_spare(
            room in 0..100usize,
            claims in prop::collection::vec(claim(), 1..5),
        ) {
            let sizes = share(room, &claims);
            prop_assert_eq!(sizes.iter().sum::<usize>(), room);
            let parts = || sizes.iter().zip(&claims).filter(|&(&size, claim)| size > 0 || !claim.is_extra);
            let is_any_short = parts().any(|(&size, claim)| size < claim.wanted);
            let has_any_spare = parts().any(|(&size, claim)| size > claim.wanted);
            prop_assert!(!(is_any_short && has_any_spare));
            let is_any_cut = parts().any(|(&size, claim)| size < claim.least);
            let has_any_more = parts().any(|(&size, claim)| size > claim.least);
            prop_assert!(!(is_any_cut && has_any_more));
        }
    }
}
