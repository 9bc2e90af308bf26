//! The traits of rand.

use std::collections::HashMap;

use permstat::exact::{BigUint, NullDistribution};
use permstat::resample::{Shuffler, Stream};
use permstat::{Inference, ReferenceSet};
use rand::{Rng, RngExt, SeedableRng};
use rand_pcg::Pcg32;

#[test]
fn a_stream_gives_its_own_bits() {
    let mut own = Stream::new(7, 3);
    let mut generator = Stream::from_seed((3u128 << 64 | 7).to_le_bytes());
    let mut bytes = [0; 8];
    generator.fill_bytes(&mut bytes);
    assert_eq!([u64::from_le_bytes(bytes), generator.next_u64()], [own.bits(), own.bits()]);
    assert_eq!(Stream::seed_from_u64(7).next_u64(), Stream::new(7, 0).bits());
}

#[test]
fn a_generator_seeds_an_inference() {
    let seed = |state| Inference::default().seed_from(&mut Pcg32::seed_from_u64(state)).settings().seed;
    assert!(seed(1) == seed(1) && seed(1) != seed(2));
}

#[test]
fn a_generator_draws_every_arrangement_equally_often() {
    let set = ReferenceSet::labels(&[0, 0, 1, 2]);
    let mut counts = HashMap::new();
    for arrangement in Pcg32::seed_from_u64(1).sample_iter(Shuffler::new(&set)).take(12_000) {
        *counts.entry(arrangement).or_insert(0) += 1;
    }
    assert!(counts.len() == 12 && counts.values().all(|count| (880..1120).contains(count)), "{counts:?}");
}

#[test]
fn a_null_distribution_is_drawn_in_its_proportions_at_any_total() {
    for unit in [BigUint::from(1u8), BigUint::from(3u8).pow(200)] {
        let counts = [(-1.0, 1u8), (0.5, 2), (7.0, 5)].map(|(value, count)| (value, &unit * count));
        let null = NullDistribution::from_counts(counts).unwrap();
        let drawn: Vec<f64> = Pcg32::seed_from_u64(2).sample_iter(&null).take(16_000).collect();
        for (value, expected) in [(-1.0, 2_000), (0.5, 4_000), (7.0, 10_000)] {
            assert!(drawn.iter().filter(|&&drawn| drawn == value).count().abs_diff(expected) < 250);
        }
    }
}
