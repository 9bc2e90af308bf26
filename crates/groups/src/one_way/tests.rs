use permstat_core::{Grouping, Groups, ReferenceSet};
use permstat_null::{Custom, Inference, Sides, Test};
use permstat_resample::Stream;

use super::*;

/// The exact p-value of a statistic that is computed afresh for every assignment.
fn brute_force(set: ReferenceSet, statistic: impl Fn(&Grouping) -> f64 + Clone + Sync + Send) -> f64 {
    let shape = Custom::new(set, move |labels| statistic(&Grouping::from_codes(labels.to_vec(), 0..3).unwrap()));
    Test::new(&shape, Sides::Upper).run(&Inference::exact()).unwrap().p_value().unwrap().value()
}

#[test]
fn exact_p_values_match_brute_force_on_tied_data() {
    let grouping = Grouping::from_codes(vec![0, 1, 2, 0, 1, 2, 0, 1], 0..3).unwrap();
    let (blocks, none) = (Grouping::from_sizes(&[3, 5]), Inference::default().method(crate::Method::None));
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
