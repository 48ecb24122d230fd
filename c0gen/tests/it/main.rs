//! Seeded tests on generated programs: of the generator, the reducer, and every stage.

mod artifacts;
mod differential;
mod fairness;
mod generator;
mod reducer;

use c0core::Lang;
use c0gen::Options;

/// Programs of several sizes: most in the built-in languages, and some in random ones.
fn cases(seeds: std::ops::Range<u64>) -> impl Iterator<Item = Options> {
    seeds.map(|seed| match seed % 5 {
        4 => c0gen::difftest::case_of_any_language(seed),
        _ => c0gen::difftest::case(seed, Lang::BUILT_IN),
    })
}
