//! Seeded tests on generated programs: of the generator, the reducer, and every stage.

mod artifacts;
mod differential;
mod fairness;
mod generator;
mod reducer;

use c0core::Lang;
use c0gen::Options;

/// Programs of all dialects and several sizes.
fn cases(seeds: std::ops::Range<u64>) -> impl Iterator<Item = Options> {
    seeds.map(|seed| c0gen::difftest::case(seed, &Lang::ALL))
}
