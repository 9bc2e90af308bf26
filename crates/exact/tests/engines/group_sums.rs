use permstat_core::{Alternative, Grouping, Limits, ReferenceSet};

use permstat_exact::group_sums::*;
use permstat_exact::{
    BigUint, Count, Enumeration, NullDistribution, hayter_stone, kruskal_wallis, nemenyi, steel_dwass,
};

fn each_arrangement(set: &ReferenceSet, visit: impl FnMut(&[usize])) {
    let all = Enumeration::new(set, 1.0, &Limits::default()).unwrap();
    all.visit(0..all.size(), visit);
}

fn codes(sizes: &[usize]) -> Vec<usize> {
    Grouping::from_sizes(sizes).codes().to_vec()
}

fn pairwise_by_brute_force(family: &Family, values: &[usize]) -> NullDistribution {
    let mut atoms = Vec::new();
    each_arrangement(&ReferenceSet::labels(&codes(family.sizes())), |labels| {
        let of = |group| (0..labels.len()).filter(move |&place| labels[place] == group).map(|place| values[place]);
        let statistic = |(pair, &(u, v)): (usize, &(usize, usize))| {
            let net: i32 = of(u).flat_map(|x| of(v).map(move |y| y.cmp(&x) as i32)).sum();
            let tied = |x| of(u).chain(of(v)).filter(|&y| x == y).count().pow(2) - 1;
            family.standardized_count(pair, net.into(), of(u).chain(of(v)).map(tied).sum::<usize>() as f64)
        };
        atoms.push((family.largest(family.pairs().iter().enumerate().map(statistic)), 1u8));
    });
    NullDistribution::from_counts(atoms).unwrap()
}

#[test]
fn pairwise_ranks_count_as_brute_force_does() {
    for (control, alternative) in
        [(None, Alternative::TwoSided), (None, Alternative::Greater), (Some(1), Alternative::Less)]
    {
        for ties in [&[1; 12][..], &[2, 1, 4, 1, 1, 3]] {
            let family = Family::new(&[4, 3, 5], control, alternative).unwrap();
            let sizes: Vec<u64> = ties.iter().map(|&size| size as u64).collect();
            let found = family.pairwise_rank_law(&sizes, &Limits::default()).unwrap();
            assert_eq!(found, pairwise_by_brute_force(&family, &codes(ties)));
        }
    }
}

#[test]
fn kruskal_wallis_has_its_theoretical_moments() {
    for sizes in [&[2, 3][..], &[5, 7, 8], &[15, 15, 15], &[2, 3, 4, 4], &[2; 7], &[70, 70]] {
        let law = kruskal_wallis(sizes).unwrap();
        let k = sizes.len() as f64;
        let n = sizes.iter().sum::<usize>() as f64;
        let reciprocals: f64 = sizes.iter().map(|&size| 1.0 / size as f64).sum();
        let variance = 2.0 * (k - 1.0)
            - 1.2 * reciprocals
            - 2.0 * (3.0 * k * k - 6.0 * k + n * (2.0 * k * k - 6.0 * k + 1.0)) / (5.0 * n * (n + 1.0));
        assert_eq!(*law.total(), BigUint::multinomial(sizes.iter().map(|&size| size as u64)));
        assert!((law.mean() - (k - 1.0)).abs() < 1e-10 && (law.variance() - variance).abs() < 1e-10);
    }
}

#[test]
fn the_comparisons_count_every_arrangement() {
    let sizes = [6, 4, 5];
    let total = BigUint::multinomial([6, 4, 5]);
    let laws = [
        steel_dwass(&sizes, None, Alternative::TwoSided),
        hayter_stone(&sizes),
        nemenyi(&sizes, None, Alternative::TwoSided),
        nemenyi(&sizes, Some(2), Alternative::Greater),
    ];
    assert!(laws.iter().all(|law| *law.as_ref().unwrap().total() == total));

    // One pair has the moments of a standardized Mann-Whitney count.
    let pairwise = hayter_stone(&[7, 9]).unwrap();
    let joint = nemenyi(&[8, 8], Some(0), Alternative::Less).unwrap();
    assert!(pairwise.mean().abs() < 1e-12 && (pairwise.variance() - 2.0).abs() < 1e-12);
    assert!(joint.mean().abs() < 1e-12 && (joint.variance() - 64.0 * 17.0 / 3.0).abs() < 1e-9);
}

#[test]
fn sizes_beyond_reach_are_refused() {
    for sizes in [&[100, 100, 100][..], &[8; 8], &[3; 500], &[usize::MAX, 5], &[20_000, 20_000]] {
        assert!(kruskal_wallis(sizes).unwrap_err().is_beyond_reach());
        assert!(hayter_stone(sizes).unwrap_err().is_beyond_reach());
    }
}
