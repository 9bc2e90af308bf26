use permstat_core::{Table, Tail};
use permstat_exact::Counting;
use permstat_resample::Resampling;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use permstat_null::Shape;
use permstat_null::*;

const DIVERGENCES: [Divergence; 6] = [
    Divergence::Improbability,
    Divergence::Pearson,
    Divergence::Zelterman,
    Divergence::LikelihoodRatio,
    Divergence::FreemanTukey,
    Divergence::CressieRead(2.0 / 3.0),
];

proptest! {
    #![proptest_config(ProptestConfig { cases: 48, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..Default::default() })]

    #[test]
    fn integer_keys_order_tables_as_the_statistic_does(rows in 2..4usize, columns in 2..4usize, counts in prop::collection::vec(0..5u64, 9)) {
        let table = Table::new(&[rows, columns], counts[..rows * columns].to_vec())?;
        let (expected, counting) = (Divergence::expected(&table), Counting::default());
        for divergence in DIVERGENCES {
            let plain = FixedMargins::custom(&table, |counts| divergence.between(counts, &expected));
            let network = FixedMargins::divergence(&table, divergence);
            prop_assert_eq!(network.exact(Tail::Upper, &counting)?, plain.exact(Tail::Upper, &counting)?);
        }
    }
}

#[test]
fn sampling_agrees_with_counting() {
    let small = Table::from_rows(&[[9, 4, 3], [4, 8, 5]]).unwrap();
    let billions = Table::from_rows(&[[1_000_030_000, 2_000_000_000], [3_000_000_000, 6_000_000_000]]).unwrap();
    for divergence in DIVERGENCES {
        let shapes: [&dyn Shape; 3] = [
            &FixedMargins::divergence(&small, divergence),
            &FixedMargins::divergence(&billions, divergence),
            &Multinomial::new(&[9, 4, 12, 3], &[0.2, 0.25, 0.4, 0.15], divergence).unwrap(),
        ];
        for (number, shape) in shapes.iter().enumerate() {
            if number == 1 && divergence == Divergence::FreemanTukey {
                continue;
            }
            let exact = shape.exact(Tail::Upper, &Counting::default()).unwrap().value();
            let tally = shape.resample(Tail::Upper, &Resampling::new(5000)).unwrap();
            assert!((tally.p_value().value() - exact).abs() < 4.0 * tally.standard_error(), "{divergence:?}");
        }
    }
}
