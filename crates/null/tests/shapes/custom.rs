use permstat_null::{Alternative, Custom, Inference, PValue, ReferenceSet, Sides, Test, TwoSided};

fn first_sum<'a>(values: &'a [f64], labels: &[usize]) -> Custom<'a> {
    Custom::new(ReferenceSet::labels(labels), |labels| {
        values.iter().zip(labels).map(|(value, &label)| value * (1 - label) as f64).sum()
    })
}

fn p_value(shape: &Custom, inference: Inference) -> PValue {
    Test::new(shape, Sides::Both).run(&inference).unwrap().p_value().unwrap().clone()
}

#[test]
fn rounding_hides_no_tie_at_any_scale() {
    for scale in [1.0, 1e-20, 1e20] {
        let values = [0.1, 0.2, 0.3, 0.0].map(|value| value * scale);
        let exact = p_value(&first_sum(&values, &[0, 0, 1, 1]), Inference::exact().alternative(Alternative::Greater));
        assert_eq!(exact.fraction().unwrap().to_string(), "2/3");
    }
}

#[test]
fn a_sampled_centre_keeps_the_mirror_tie() {
    let shape = first_sum(&[1.0, 2.0, 3.0, 4.0, 5.0], &[0, 0, 1, 1, 1]);
    for seed in 0..8 {
        assert!((p_value(&shape, Inference::resample(4000).seed(seed)).value() - 0.2).abs() < 0.03);
    }
}

#[test]
fn the_two_sided_rules_differ_on_a_skewed_law() {
    let shape = first_sum(&[9.0, 3.0, 0.0, 1.0, 2.0], &[0, 0, 1, 1, 1]);
    assert_eq!(p_value(&shape, Inference::exact()).value(), 0.1);
    assert_eq!(p_value(&shape, Inference::exact().two_sided(TwoSided::Doubled)).value(), 0.2);
    let sampled = p_value(&shape, Inference::resample(20_000));
    assert!((sampled.value() - 0.1).abs() < 4.0 * sampled.standard_error().unwrap());
}
