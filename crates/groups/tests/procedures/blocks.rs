use permstat_core::{Grouping, Groups, Variables};
use permstat_null::Inference;

use permstat_groups::{Friedman, Page};

#[test]
fn long_and_wide_data_agree() {
    let wide = Variables::from_rows(&[[1.0, 2.0, 2.0], [5.0, 3.0, 8.0]]).unwrap();
    let treatments = Grouping::from_labels([3, 1, 2, 2, 1, 3]);
    let long = Groups::new(&[8.0, 1.0, 2.0, 3.0, 5.0, 2.0], &treatments).unwrap();
    let (blocks, exact) = (Grouping::from_labels("baabba".chars()), Inference::exact());
    let tests = [Page::new(&wide), Page::from_groups(&long, &blocks)];
    let [wide, long] = tests.map(|page| page.test(&exact).unwrap());
    assert_eq!((wide.details(), wide.p_value()), (long.details(), long.p_value()));
}

#[test]
fn an_incomplete_block_is_named() {
    let blocks = Grouping::from_labels("aabb".chars()).named("site");
    for (treatments, fault) in [("xyxx", "site b has more than one value for x"), ("xyyy", "site b has no value for x")]
    {
        let groups = Groups::new(&[1.0, 2.0, 3.0, 4.0], &Grouping::from_labels(treatments.chars())).unwrap();
        let error = Friedman::from_groups(&groups, &blocks).test(&Inference::default()).unwrap_err();
        assert!(error.to_string().starts_with(fault), "{error}");
    }
}
