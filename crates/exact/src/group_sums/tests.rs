use permstat_core::{Grouping, Limits, ReferenceSet};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rustc_hash::FxHashMap;

use super::sum_tables::SumTables;
use super::{JointSums, sweep};
use crate::{Enumeration, Width};

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 60, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn both_engines_count_as_brute_force_does(
        sizes in prop::collection::vec(1usize..3, 2..5),
        scores in prop::collection::vec(-3i64..4, 8),
        strata in 1usize..3,
        symmetric: bool,
    ) {
        let labels = Grouping::from_sizes(&sizes).codes().to_vec();
        let k = sizes.len();
        let scores: Vec<i64> = scores[..labels.len()].iter().map(|score| 3 * score + 1).collect();
        let blocks = Grouping::from_labels((0..labels.len()).map(|place| place % strata));
        let key = |sums: &[i64]| {
            let weight = |group: usize| if symmetric { sizes[group] } else { group + 1 } as i64;
            (0..k).map(|group| (weight(group) * (sums[group] + 50).pow(3)) as u64).sum::<u64>()
        };
        let mut expected = FxHashMap::<u64, u64>::default();
        let set = ReferenceSet::labels(&labels).within(&blocks).unwrap();
        let all = Enumeration::new(&set, 1.0, &Limits::default()).unwrap();
        all.visit(0..all.size(), |labels| {
            let mut sums = vec![0; k];
            labels.iter().zip(&scores).for_each(|(&group, score)| sums[group] += score);
            *expected.entry(key(&sums)).or_default() += 1;
        });
        let stratum = |places: &Vec<usize>| {
            let size = |group| places.iter().filter(|&&place| labels[place] == group).count();
            (places.iter().map(|&place| scores[place]).collect(), (0..k).map(size).collect())
        };
        let sums = JointSums::new(blocks.members().iter().map(stratum).collect()).unwrap();
        let sums = if symmetric { sums.symmetric(None) } else { sums };
        let meter = Limits::default().track("a test", 0.0);
        for cut in 0..=sums.strata.iter().map(|stratum| stratum.blocks.len()).sum() {
            let mut found = sweep::counts::<u64>(&sums, cut, &key, Width::U64, &meter).unwrap();
            found.retain(|_, count| *count > 0);
            prop_assert_eq!(&found, &expected);
        }
        if strata == 1 {
            let tables = SumTables::new(&sums.strata[0], sums.unit);
            let found = tables.counts(&tables.recursion(&Limits::default()).unwrap(), &key, &meter).unwrap();
            prop_assert_eq!(found, expected.into_iter().map(|(key, count)| (key, count.into())).collect());
        }
    }
}
