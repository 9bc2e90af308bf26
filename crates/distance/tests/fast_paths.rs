//! Each fast path against the same distances given by a function, which has none.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

use permstat_resample::Stream;

use permstat_distance::*;

fn values(stream: &mut Stream, n: usize, levels: usize) -> Vec<f64> {
    (0..n).map(|_| stream.below(levels) as f64 / 10.0).collect()
}

fn groups(stream: &mut Stream, sizes: &[usize]) -> Grouping {
    let mut codes = Grouping::from_sizes(sizes).codes().to_vec();
    stream.shuffle(&mut codes);
    Grouping::from_codes(codes, 0..sizes.len()).unwrap()
}

fn opaque<'a>(distances: &'a Distances) -> Distances<'a> {
    Distances::from_fn(distances.n(), |i, j| distances.get(i, j).unwrap()).unwrap()
}

#[track_caller]
fn assert_alike<D, R>(first: Result<Outcome<D, R>>, second: Result<Outcome<D, R>>) {
    let (first, second) = (first.unwrap(), second.unwrap());
    let (a, b) = (first.statistic().unwrap(), second.statistic().unwrap());
    assert!((a - b).abs() <= 1e-9 * a.abs().max(1e-3), "{a} against {b}");
    let (p, q) = (first.p_value().unwrap().value(), second.p_value().unwrap().value());
    assert!((p - q).abs() <= 1e-7 * p, "{p} against {q}");
}

#[test]
fn a_line_gives_what_the_matrix_does() {
    for (case, levels) in (0..).zip([3, 1000]) {
        let (stream, inference) = (&mut Stream::new(1, case), Inference::resample(60));
        let [x, y, z] = [(); 3].map(|()| Distances::from_values(&values(stream, 420, levels)).unwrap());
        let (plain_x, plain_y, groups) = (opaque(&x), opaque(&y), groups(stream, &[100, 150, 170]));
        for variant in [DcorVariant::Biased, DcorVariant::Unbiased] {
            let test = |dcor: Dcor| dcor.variant(variant).test(&inference);
            assert_alike(test(Dcor::new(&x, &y)), test(Dcor::new(&plain_x, &plain_y)));
            assert_alike(test(Dcor::from_groups(&y, &groups)), test(Dcor::from_groups(&plain_y, &groups)));
        }
        let partial = |x| Dcor::new(x, &y).covariates(&z).test(&Inference::asymptotic());
        assert_alike(partial(&x), partial(&plain_x));
        assert_alike(Energy::new(&x, &groups).test(&inference), Energy::new(&plain_x, &groups).test(&inference));
        assert_alike(Mrpp::new(&x, &groups).test(&inference), Mrpp::new(&plain_x, &groups).test(&inference));
    }
}

#[test]
fn centroids_give_what_the_matrix_does() {
    let (stream, inference) = (&mut Stream::new(2, 0), Inference::resample(200));
    let variables = Variables::row_major(values(stream, 600, 4), 2).unwrap();
    let (distances, groups) = (Distances::new(&variables, Metric::Euclidean).unwrap(), groups(stream, &[90, 100, 110]));
    assert_alike(
        Permanova::new(&distances, &groups).test(&inference),
        Permanova::new(&opaque(&distances), &groups).test(&inference),
    );
}

#[test]
fn a_table_gives_what_its_observations_do() {
    let stream = &mut Stream::new(3, 0);
    let (rows, columns) = (groups(stream, &[2, 3, 4]), groups(stream, &[5, 3, 1]));
    let table = Table::cross(&[&rows, &columns], None).unwrap();
    let [x, y] = [&rows, &columns].map(|factor| Distances::from_categories(&[factor]).unwrap());
    for method in [Method::Exact, Method::Moments, Method::Asymptotic, Method::StudentT, Method::Spectral] {
        for variant in [DcorVariant::Biased, DcorVariant::Unbiased] {
            let test = |dcor: Dcor| dcor.variant(variant).test(&Inference::default().method(method));
            assert_alike(test(Dcor::from_table(&table)), test(Dcor::new(&opaque(&x), &opaque(&y))));
            assert_alike(test(Dcor::from_table(&table)), test(Dcor::new(&x, &y)));
        }
    }
}

#[test]
fn neither_offset_nor_scale_matters() {
    let stream = &mut Stream::new(4, 0);
    let (x, y, groups) = (values(stream, 8, 30), values(stream, 8, 30), groups(stream, &[3, 5]));
    let (original, y) = (Distances::from_values(&x).unwrap(), Distances::from_values(&y).unwrap());
    let exact = Inference::exact();
    for (offset, scale) in [(1e9, 1.0), (0.0, 1e-9), (0.0, 1e-300), (0.0, -5e307)] {
        let moved = Distances::from_values(&x.iter().map(|x| offset + scale * x).collect::<Vec<_>>()).unwrap();
        assert_alike(Dcor::new(&original, &y).test(&exact), Dcor::new(&moved, &y).test(&exact));
        assert_alike(Mantel::new(&original, &y).test(&exact), Mantel::new(&moved, &y).test(&exact));
        assert_alike(Anosim::new(&original, &groups).test(&exact), Anosim::new(&moved, &groups).test(&exact));
        assert_alike(Permanova::new(&original, &groups).test(&exact), Permanova::new(&moved, &groups).test(&exact));
    }
}

#[test]
fn data_without_variance_give_p_of_one() {
    let groups = Grouping::from_sizes(&[3, 4]);
    let [equal, all_but_one, other] =
        [[0.3; 7], [0.3, 0.3, 0.3, 0.7, 0.3, 0.3, 0.3], [1.0, 5.0, 2.0, 8.0, 3.0, 0.0, 7.0]]
            .map(|values| Distances::from_values(&values).unwrap());
    for inference in [Inference::exact(), Inference::resample(50), Inference::moments()] {
        let p_values = [
            Permanova::new(&equal, &groups).test(&inference).unwrap().p_value().cloned(),
            Anosim::new(&equal, &groups).test(&inference).unwrap().p_value().cloned(),
            Energy::new(&equal, &groups).kernel(Kernel::Gaussian).test(&inference).unwrap().p_value().cloned(),
            Mrpp::new(&all_but_one, &groups).test(&inference).unwrap().p_value().cloned(),
            Dcor::new(&all_but_one, &other).variant(DcorVariant::Unbiased).test(&inference).unwrap().p_value().cloned(),
            Dcor::new(&other, &other).covariates(&other).test(&inference).unwrap().p_value().cloned(),
        ];
        assert_eq!(p_values.map(|p_value| p_value.unwrap().value()), [1.0; 6]);
    }
}

#[test]
fn a_pair_is_tested_on_its_own_observations() {
    let (y, inference) = ([1.0, 9.0, 4.0, 2.0, 7.0, 3.0, 0.5, 8.0, 6.0], Inference::exact());
    let (all, groups) = (Distances::from_values(&y).unwrap(), Grouping::from_labels("abcabcabc".chars()));
    let (two, pair) =
        (Distances::from_values(&[1.0, 4.0, 2.0, 3.0, 0.5, 6.0]).unwrap(), Grouping::from_labels("acacac".chars()));
    let alone = Anosim::new(&two, &pair).test(&inference).unwrap();
    for distances in [&all, &opaque(&all)] {
        let outcome = Anosim::new(distances, &groups).pairwise(true).test(&inference).unwrap();
        let row = outcome.row("c vs a").unwrap();
        assert_eq!((row.statistic(), row.p_value()), (alone.statistic(), alone.p_value()));
        assert!(row.p_adjusted().unwrap() > row.p_value().unwrap().value());
    }
}

#[test]
fn a_partial_mantel_test_samples_its_exact_law() {
    let stream = &mut Stream::new(5, 0);
    let [x, y, z] = [(); 3].map(|()| Distances::from_values(&values(stream, 6, 50)).unwrap());
    for variant in [MantelVariant::Pearson, MantelVariant::Spearman, MantelVariant::Kendall] {
        let p_value = |inference| {
            Mantel::new(&x, &y).covariates(&z).variant(variant).test(&inference).unwrap().p_value().cloned()
        };
        let (exact, sampled) = (p_value(Inference::exact()).unwrap(), p_value(Inference::resample(4000)).unwrap());
        assert!((exact.value() - sampled.value()).abs() < 4.0 * sampled.standard_error().unwrap());
    }
}

#[test]
fn a_matrix_that_will_not_fit_is_refused_and_a_statistic_needs_none() {
    let variables = Variables::row_major(values(&mut Stream::new(6, 0), 2400, 1000), 2).unwrap();
    let distances = Distances::new(&variables, Metric::Manhattan).unwrap();
    let test = |inference: Inference| {
        Dcor::new(&distances, &distances).test(&inference.limits(Limits::default().max_memory(1e6)))
    };
    assert!(test(Inference::resample(9)).unwrap_err().is_beyond_reach());
    assert!((test(Inference::asymptotic()).unwrap().statistic().unwrap() - 1.0).abs() < 1e-12);
}

#[test]
fn a_faulty_matrix_or_row_is_named() {
    let message = |values: [f64; 4]| Distances::from_square(&values[..], &["a", "b"]).unwrap_err().to_string();
    assert!(message([0.0, 1.0, 2.0, 0.0]).contains("row 'a', column 'b' is 1, but row 'b', column 'a' is 2"));
    assert!(message([0.0, 1.0, 1.0, 3.0]).contains("'b' from itself"));
    assert!(message([0.0, -1.0, -1.0, 0.0]).contains("between 'a' and 'b' is -1"));
    let sites = Variables::from_rows(&[[1.0, 2.0], [0.0, 0.0]]).unwrap();
    assert!(
        Distances::labelled(&sites, Metric::BrayCurtis, &["a", "b"])
            .unwrap_err()
            .to_string()
            .starts_with("row b is empty")
    );
    assert!(Distances::from_condensed(&[1.0, 2.0][..]).is_err());
    let condensed = Distances::from_condensed(&[1.0, 2.0, 3.0, 12.0, 13.0, 23.0][..]).unwrap();
    assert_eq!([condensed.get(0, 3), condensed.get(3, 2), condensed.get(4, 0)], [Some(3.0), Some(23.0), None]);
}
