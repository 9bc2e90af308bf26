use permstat_core::{Grouping, ReferenceSet, Scaled, Tail};
use permstat_exact::Counting;
use permstat_resample::Resampling;

use permstat_null::{Custom, GroupSums, Shape};

const VALUES: [f64; 10] = [0.1, 0.2, 0.3, 0.0, 0.3, 1.4, 0.9, 0.5, 0.2, 1.1];

fn squares(sums: [f64; 3], sizes: &[usize]) -> f64 {
    sums.iter().zip(sizes).map(|(sum, &size)| sum * sum / size as f64).sum()
}

#[test]
fn every_method_agrees_with_brute_force() {
    let groups = Grouping::from_sizes(&[3, 4, 3]);
    let statistic = |labels: &[usize]| {
        let mut sums = [0.0; 3];
        labels.iter().zip(VALUES).for_each(|(&group, value)| sums[group] += value);
        squares(sums, groups.sizes())
    };
    let given = |sums: &[i64]| squares([0, 1, 2].map(|group| sums[group] as f64), groups.sizes());
    let exact = Scaled::new(&VALUES).unwrap();
    let rounded = Scaled::rounded(&VALUES.map(|value| value * 2f64.sqrt())).unwrap();
    for (strata, tail) in [(1, Tail::Upper), (2, Tail::Upper), (3, Tail::Lower)] {
        let blocks = Grouping::from_labels((0..10).map(|place| place % strata));
        let set = ReferenceSet::labels(groups.codes()).within(&blocks).unwrap();
        let expected = Custom::new(set, statistic).exact(tail, &Counting::default()).unwrap();
        for shape in [
            GroupSums::between(&exact, &groups),
            GroupSums::between(&rounded, &groups),
            GroupSums::new(&exact, &groups, given),
        ] {
            let shape = shape.unwrap().within(&blocks).unwrap();
            assert_eq!(shape.exact(tail, &Counting::default()).unwrap(), expected);
            let tally = shape.resample(tail, &Resampling::new(20_000)).unwrap();
            assert!((tally.p_value().value() - expected.value()).abs() < 4.0 * tally.standard_error());
        }
    }
}

#[test]
fn a_seed_s_tally_never_changes() {
    let shape = GroupSums::between(&Scaled::new(&VALUES).unwrap(), &Grouping::from_sizes(&[3, 4, 3]));
    assert_eq!(shape.unwrap().resample(Tail::Upper, &Resampling::new(1000).seed(7)).unwrap().hits(), 510);
}
