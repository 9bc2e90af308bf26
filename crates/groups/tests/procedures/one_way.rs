use permstat_core::{Grouping, Groups, ReferenceSet};
use permstat_null::{Custom, Inference, Sides, Test};
use permstat_resample::Stream;

use permstat_groups::*;

/// The exact p-value of a statistic that is computed afresh for every assignment.
fn brute_force(set: ReferenceSet, statistic: impl Fn(&Grouping) -> f64 + Clone + Sync + Send) -> f64 {
    let shape = Custom::new(set, move |labels| statistic(&Grouping::from_codes(labels.to_vec(), 0..3).unwrap()));
    Test::new(&shape, Sides::Upper).run(&Inference::exact()).unwrap().p_value().unwrap().value()
}

#[test]
fn exact_p_values_match_brute_force_on_tied_data() {
    let grouping = Grouping::from_codes(vec![0, 1, 2, 0, 1, 2, 0, 1], 0..3).unwrap();
    let (blocks, none) = (Grouping::from_sizes(&[3, 5]), Inference::default().method(permstat_groups::Method::None));
    for seed in 0..5 {
        let mut values = [0.1, 0.1, 0.2, 0.3, 0.3, 0.3, 0.7, 1.5];
        Stream::new(seed, 0).shuffle(&mut values);
        let (groups, set) = (Groups::new(&values, &grouping).unwrap(), ReferenceSet::labels(grouping.codes()));

        let h = |grouping: &Grouping| {
            KruskalWallis::new(&Groups::new(&values, grouping).unwrap()).test(&none).unwrap().statistic().unwrap()
        };
        let found = KruskalWallis::new(&groups).test(&Inference::exact()).unwrap();
        assert_eq!(found.p_value().unwrap().value(), brute_force(set.clone(), h));

        let f = |grouping: &Grouping| {
            let groups = Groups::new(&values, grouping).unwrap();
            Anova::new(&groups).blocks(&blocks).test(&none).unwrap().statistic().unwrap()
        };
        let found = Anova::new(&groups).blocks(&blocks).test(&Inference::exact()).unwrap();
        assert_eq!(found.p_value().unwrap().value(), brute_force(set.within(&blocks).unwrap(), f));
    }
}

#[test]
fn degenerate_groups() {
    let flat = Groups::from_samples([[1.0, 1.0], [2.0, 2.0]]).unwrap();
    let outcome = Anova::new(&flat).test(&Inference::exact()).unwrap();
    assert_eq!((outcome.statistic().unwrap(), outcome.p_value().unwrap().value()), (f64::INFINITY, 1.0 / 3.0));
    assert!(RustFligner::new(&flat).test(&Inference::exact()).unwrap_err().to_string().contains("overlap"));

    let constant = Groups::from_samples([[1.0, 1.0], [1.0, 1.0]]).unwrap();
    assert_eq!(Anova::new(&constant).test(&Inference::default()).unwrap().p_value().unwrap().value(), 1.0);
    assert!(KruskalWallis::new(&constant).test(&Inference::default()).is_err());
}

/// The residual sum of squares of `values` on the indicators of some `factors`, and their rank, by Gram-Schmidt.
fn least_squares(values: &[f64], factors: &[&[usize]]) -> (f64, usize) {
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let rest_of = |mut column: Vec<f64>, basis: &[Vec<f64>]| {
        for vector in basis {
            let slope = dot(&column, vector) / dot(vector, vector);
            column.iter_mut().zip(vector).for_each(|(entry, along)| *entry -= slope * along);
        }
        column
    };
    let mut basis = Vec::new();
    for codes in factors {
        for level in 0..=*codes.iter().max().unwrap() {
            let rest = rest_of(codes.iter().map(|&code| f64::from(code == level)).collect(), &basis);
            basis.extend((dot(&rest, &rest) > 1e-9).then_some(rest));
        }
    }
    let residuals = rest_of(values.to_vec(), &basis);
    (dot(&residuals, &residuals), basis.len())
}

#[test]
fn uneven_blocks_give_the_least_squares_f() {
    // Two groups; a group of one; two sets that share no block; a block of one; many groups for the rows.
    let designs: [(&[usize], &[usize]); 5] = [
        (&[0, 0, 0, 1, 0, 1, 1, 1], &[4, 4]),
        (&[0, 0, 1, 2, 0, 1, 1, 1], &[4, 4]),
        (&[0, 2, 2, 1, 3, 3, 1], &[3, 4]),
        (&[0, 1, 1, 2, 1, 2, 0, 0], &[3, 1, 4]),
        (&[0, 1, 2, 2, 3, 4, 4, 5, 6, 6, 0], &[3, 3, 3, 2]),
    ];
    for (seed, &(codes, sizes)) in (0..15).zip(designs.iter().cycle()) {
        let grouping = Grouping::from_labels(codes);
        let blocks = Grouping::from_sizes(sizes);
        let mut stream = Stream::new(seed, 0);
        let values: Vec<f64> = codes.iter().map(|_| stream.below(3 + seed as usize) as f64 / 10.0).collect();
        let (total, _) = least_squares(&values, &[blocks.codes()]);
        let (residual, rank) = least_squares(&values, &[blocks.codes(), codes]);
        let df = [rank - sizes.len(), codes.len() - rank];

        let groups = Groups::new(&values, &grouping).unwrap();
        let found = Anova::new(&groups).blocks(&blocks).test(&Inference::exact()).unwrap();
        assert_eq!([found.details().df1, found.details().df2], df.map(Some));
        let unexplained = 1.0 / (1.0 + found.statistic().unwrap() * df[0] as f64 / df[1] as f64);
        assert!((unexplained - residual / total).abs() < 1e-12, "seed {seed}");

        let set = ReferenceSet::labels(codes).within(&blocks).unwrap();
        let shape = Custom::new(set, |labels| least_squares(&values, &[blocks.codes(), labels]).0).tolerance(1e-12);
        let expected = Test::new(&shape, Sides::Lower).run(&Inference::exact()).unwrap();
        assert_eq!(found.p_value().unwrap().value(), expected.p_value().unwrap().value(), "seed {seed}");
    }
}

#[test]
fn constant_cells_in_uneven_blocks() {
    let grouping = Grouping::from_labels([0, 0, 1, 0, 1, 1, 1]);
    let blocks = Grouping::from_sizes(&[3, 4]);
    let f = |values: [f64; 7]| {
        let groups = Groups::new(&values, &grouping).unwrap();
        let outcome = Anova::new(&groups).blocks(&blocks).test(&Inference::exact()).unwrap();
        (outcome.statistic().unwrap(), outcome.p_value().unwrap().value())
    };
    assert_eq!(f([0.1, 0.1, 0.4, 5.1, 5.4, 5.4, 5.4]), (f64::INFINITY, 1.0 / 12.0));
    assert_eq!(f([0.1, 0.1, 0.1, 5.4, 5.4, 5.4, 5.4]), (0.0, 1.0));
}
