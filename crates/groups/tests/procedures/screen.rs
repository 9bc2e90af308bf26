//! The rank screen against single tests, its layouts against each other, and `auto` against counting.

use permstat_groups::*;
use permstat_resample::Stream;

const ALTERNATIVES: [Alternative; 3] = [Alternative::TwoSided, Alternative::Greater, Alternative::Less];

type Screen = Outcome<RankScreenDetails, RankScreenRow>;

fn shuffled_groups(sizes: &[usize], stream: &mut Stream) -> Grouping {
    let mut codes = Grouping::from_sizes(sizes).codes().to_vec();
    stream.shuffle(&mut codes);
    Grouping::from_codes(codes, ["a", "b", "c", "d"].iter().take(sizes.len())).unwrap()
}

/// Features of all kinds, one after another: untied, constant, with gaps, and with zeros below, among or above the rest.
fn untidy(features: usize, n: usize, stream: &mut Stream) -> Vec<f64> {
    let mut value = |feature: usize| match (feature % 7, stream.below(12) as f64) {
        (0, _) => f64::from(stream.uniform() as f32),
        (1, _) => (feature % 2) as f64,
        (2, draw) => (draw - 7.0).max(0.0),
        (3, draw) => (draw - 4.0).min(0.0),
        (4, draw) => (draw / 2.0 - 3.0).trunc(),
        (5, ..3.0) | (6, ..9.0) => f64::NAN,
        (_, draw) => draw % 4.0 - 1.0,
    };
    (0..features * n).map(|at| value(at / n)).collect()
}

fn screen(values: &[f64], grouping: &Grouping, control: Option<&str>, inference: &Inference) -> Screen {
    let matrix = FeatureMatrix::dense_by_feature(values, grouping.n()).unwrap();
    let screen = RankScreen::new(&matrix, grouping);
    control.iter().fold(screen, |screen, control| screen.control(control)).test(inference).unwrap()
}

#[track_caller]
fn assert_close(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-11 * expected.abs(), "{found} is not {expected}");
}

#[test]
fn each_row_is_the_single_test() {
    let mut untested = 0;
    for (seed, sizes) in (0..).zip([&[5, 9][..], &[6, 3, 8], &[2, 7, 1, 9]]) {
        let mut stream = Stream::new(20, seed);
        let grouping = shuffled_groups(sizes, &mut stream);
        let values = untidy(28, grouping.n(), &mut stream);
        let inferences = [Inference::exact(), Inference::asymptotic()];
        let inferences = inferences.iter().flat_map(|by| ALTERNATIVES.map(|side| by.clone().alternative(side)));
        for (inference, control) in inferences.flat_map(|inference| [(inference.clone(), None), (inference, Some("b"))])
        {
            for row in screen(&values, &grouping, control, &inference).rows() {
                let details = row.details();
                let feature = values.chunks(grouping.n()).nth(details.feature.parse::<usize>().unwrap() - 1).unwrap();
                let sample = |is_in: &dyn Fn(&str) -> bool| -> Vec<f64> {
                    let labelled = feature.iter().zip(grouping.codes()).filter(|(value, _)| !value.is_nan());
                    labelled.filter(|&(_, &code)| is_in(&grouping.labels()[code])).map(|(&value, _)| value).collect()
                };
                let x = sample(&|label| label == details.group);
                let y = sample(&|label| control.map_or(label != details.group, |control| label == control));
                assert_eq!(details.n, x.len() + y.len());
                if x.is_empty() || y.is_empty() {
                    assert!(row.p_value().is_err() && row.p_adjusted().is_err() && row.statistic().is_err());
                    untested += 1;
                    continue;
                }
                for (values, mean, share) in
                    [(&x, details.mean, details.nonzero_share), (&y, details.other_mean, details.other_nonzero_share)]
                {
                    assert_close(mean, values.iter().sum::<f64>() / values.len() as f64);
                    assert_close(
                        share,
                        values.iter().filter(|&&value| value != 0.0).count() as f64 / values.len() as f64,
                    );
                }
                match MannWhitney::new(&x, &y).test(&inference) {
                    Err(Error::Constant { .. }) => {
                        assert_eq!((row.p_value().unwrap().value(), row.estimate(), details.z), (1.0, Ok(0.5), 0.0));
                    }
                    single => {
                        let single = single.unwrap();
                        assert_eq!(row.statistic(), single.statistic());
                        assert_close(row.estimate().unwrap(), single.statistic().unwrap() / (x.len() * y.len()) as f64);
                        assert_close(details.z, single.details().z);
                        assert_close(row.p_value().unwrap().value(), single.p_value().unwrap().value());
                        assert_eq!(row.p_value().unwrap().fraction(), single.p_value().unwrap().fraction());
                    }
                }
            }
        }
    }
    assert!(untested > 0);
}

#[test]
fn rows_are_labelled_and_adjusted_by_comparison() {
    let mut stream = Stream::new(21, 0);
    let grouping = shuffled_groups(&[6, 7, 8], &mut stream);
    let values = untidy(5, 21, &mut stream);
    for (control, labels) in
        [(None, &["1: a vs rest", "1: b vs rest", "1: c vs rest"][..]), (Some("b"), &["1: a vs b", "1: c vs b"])]
    {
        let outcome = screen(&values, &grouping, control, &Inference::default());
        for (comparison, label) in labels.iter().enumerate() {
            let family: Vec<_> = outcome.rows().iter().skip(comparison).step_by(labels.len()).collect();
            let raw: Vec<f64> = family.iter().map(|row| row.p_value().unwrap().value()).collect();
            let adjusted: Vec<f64> = family.iter().map(|row| row.p_adjusted().unwrap()).collect();
            assert_eq!((family[0].label(), adjusted), (*label, Adjustment::BenjaminiHochberg.apply(&raw).unwrap()));
        }
    }
}

/// The starts, indices and values of the `lines`, each in a random order and with some of its zeros stored.
fn compressed(lines: &[Vec<f64>], stream: &mut Stream) -> (Vec<i64>, Vec<i32>, Vec<f32>) {
    let mut starts = vec![0];
    let mut entries = Vec::new();
    for line in lines {
        let mut own: Vec<_> = (0..).zip(line).filter(|&(_, &value)| value != 0.0 || stream.below(5) == 0).collect();
        stream.shuffle(&mut own);
        entries.extend(own.into_iter().map(|(index, &value)| (index, value as f32)));
        starts.push(entries.len() as i64);
    }
    let (indices, values) = entries.into_iter().unzip();
    (starts, indices, values)
}

#[test]
fn layouts_and_batches_change_nothing() {
    const FEATURES: usize = 37;
    let mut stream = Stream::new(22, 0);
    let grouping = shuffled_groups(&[9, 60, 31], &mut stream);
    let n = grouping.n();
    let values = untidy(FEATURES, n, &mut stream);
    let features: Vec<Vec<f64>> = values.chunks(n).map(<[f64]>::to_vec).collect();
    let samples: Vec<Vec<f64>> = (0..n).map(|at| features.iter().map(|feature| feature[at]).collect()).collect();
    let by_sample = samples.concat();
    let columns = compressed(&features, &mut stream);
    let rows = compressed(&samples, &mut stream);
    let matrices = [
        FeatureMatrix::dense_by_sample(&by_sample, FEATURES),
        FeatureMatrix::sparse_by_feature(&columns.0, &columns.1, &columns.2, n),
        FeatureMatrix::sparse_by_sample(&rows.0, &rows.1, &rows.2, FEATURES),
    ];

    let inference = Inference::default();
    // As text, in which NaN equals itself.
    let expected = format!("{:?}", screen(&values, &grouping, None, &inference));
    for matrix in matrices {
        assert_eq!(format!("{:?}", RankScreen::new(&matrix.unwrap(), &grouping).test(&inference).unwrap()), expected);
    }
    let mut batches = RankScreen::from_grouping(&grouping).stream(&inference).unwrap();
    for batch in values.chunks(5 * n) {
        batches.push(&FeatureMatrix::dense_by_feature(batch, n).unwrap()).unwrap();
    }
    assert_eq!(format!("{:?}", batches.finish().unwrap()), expected);
}

#[test]
fn auto_is_within_a_tenth_of_exact() {
    let mut smallest = 0.0f64;
    let mut approximated = 0;
    for seed in 0..12 {
        let mut stream = Stream::new(23, seed);
        let sizes = [[2, 40, 1500], [12, 300, 700], [25, 20, 30]][seed as usize % 3];
        let grouping = shuffled_groups(&sizes, &mut stream);
        let n = grouping.n();
        let mut values = Vec::new();
        for feature in 0..10 {
            // So many samples are not 0, and as many again of the first group at most, which also have higher values.
            let rate = (1 + stream.below(24)) as f64 / n as f64;
            let effect = stream.uniform() * f64::from(feature % 3 > 0);
            values.extend(grouping.codes().iter().map(|&code| {
                let lift = if code == 0 { effect } else { 0.0 };
                let level = stream.uniform() + lift * stream.uniform();
                match (stream.uniform() < rate + lift, feature % 5) {
                    (false, _) => 0.0,
                    (true, 0) => level,
                    (true, 1) => (1.0 / (2.05 - level)).powi(2).ceil(),
                    (true, 2) => level - 0.4,
                    (true, 3) => 1.0,
                    (true, _) => (8.0 * level).round() - 2.0,
                }
            }));
        }
        for (alternative, control) in ALTERNATIVES.into_iter().zip([None, None, Some("c")]) {
            let inference = Inference::default().alternative(alternative);
            let auto = screen(&values, &grouping, control, &inference);
            let exact = screen(&values, &grouping, control, &inference.method(Method::Exact));
            assert!(auto.warnings().is_empty());
            for (auto, exact) in auto.rows().iter().zip(exact.rows()) {
                let [found, expected] = [auto, exact].map(|row| row.p_value().unwrap());
                assert!(
                    (found.ln() - expected.ln()).exp_m1().abs() < 0.1,
                    "{seed}, {}: {found}, {expected}",
                    auto.label()
                );
                smallest = smallest.min(expected.log10());
                approximated += usize::from(found.method() == Method::Saddlepoint);
            }
        }
    }
    assert!(smallest < -15.0 && approximated > 700, "{smallest}, {approximated}");
}

#[test]
fn auto_follows_dense_features_to_the_end_of_their_range() {
    let grouping = Grouping::from_sizes(&[30, 45]);
    let mut stream = Stream::new(24, 0);
    for (shift, levels) in
        [0.0, 0.3, 0.6, 0.85, 0.95, 1.0].into_iter().flat_map(|shift| [1e9, 12.0, 3.0].map(|n| (shift, n)))
    {
        let value = |&code: &usize| ((stream.uniform() + shift * code as f64) * levels).floor() + 1.0;
        let values: Vec<f64> = grouping.codes().iter().map(value).collect();
        let [found, expected] = [Inference::default(), Inference::exact()]
            .map(|inference| screen(&values, &grouping, None, &inference).rows()[0].p_value().unwrap().ln());
        assert!((found - expected).exp_m1().abs() < 0.1, "{shift}, {levels}: {found}, {expected}");
    }
}

#[test]
fn sparse_noise_gives_no_more_small_p_values_than_chance() {
    const FEATURES: usize = 4000;
    let mut stream = Stream::new(25, 0);
    let grouping = shuffled_groups(&[15, 40, 120, 2825], &mut stream);
    let mut samples: Vec<usize> = (0..grouping.n()).collect();
    let mut starts = vec![0];
    let mut indices = Vec::new();
    for feature in 0..FEATURES {
        indices.extend_from_slice(stream.choose(&mut samples, 3 + feature % 60));
        starts.push(indices.len());
    }
    let values: Vec<f64> = indices.iter().map(|_| 1.0 + stream.uniform()).collect();
    let matrix = FeatureMatrix::sparse_by_feature(&starts, &indices, &values, grouping.n()).unwrap();
    let [auto, normal] = [Inference::default(), Inference::asymptotic()].map(|inference| {
        let outcome = RankScreen::new(&matrix, &grouping).test(&inference).unwrap();
        [1e-3, 1e-4, 1e-5].map(|level| outcome.rows().iter().filter(|row| row.p_value().unwrap() < level).count())
    });
    // Of 16,000 rows 16, 1.6 and 0.16 are expected at most. A Poisson count passes these limits once in a thousand times.
    assert!(auto[0] <= 30 && auto[1] <= 7 && auto[2] <= 2, "{auto:?}");
    assert!(normal[2] > 20, "{normal:?}");
}

#[test]
fn what_is_no_matrix_or_no_screen_is_refused() {
    let grouping = Grouping::from_sizes(&[2, 1]);
    let refusal = |matrix: Result<FeatureMatrix>| {
        matrix
            .and_then(|matrix| RankScreen::new(&matrix, &grouping).test(&Inference::default()))
            .unwrap_err()
            .to_string()
    };
    let values = [1.0, 2.0];
    for (matrix, cause) in [
        (FeatureMatrix::dense_by_feature(&values, 3), "cannot be shared equally"),
        (FeatureMatrix::dense_by_feature(&values, 0), "samples"),
        (FeatureMatrix::dense_by_feature(&values, 2), "has 2"),
        (FeatureMatrix::dense_by_feature(&values[..0], 3), "features"),
        (FeatureMatrix::dense_by_sample(&values, 0), "features"),
        (FeatureMatrix::dense_by_feature(&[0.0, f64::INFINITY, 1.0], 3), "observation 2 of feature 1 is inf"),
        (FeatureMatrix::sparse_by_feature(&[0, 3], &[0, 1], &values, 3), "starts"),
        (FeatureMatrix::sparse_by_feature(&[2, 1], &[0, 1], &values, 3), "starts"),
        (FeatureMatrix::sparse_by_feature(&[-1, 2], &[0, 1], &values, 3), "starts"),
        (FeatureMatrix::sparse_by_feature(&[0; 0], &[0, 1], &values, 3), "starts"),
        (FeatureMatrix::sparse_by_feature(&[0, 1], &[0], &values, 3), "one for each index"),
        (FeatureMatrix::sparse_by_feature(&[0, 2], &[0, 3], &values, 3), "not one of its 3 samples"),
        (FeatureMatrix::sparse_by_feature(&[0, 2], &[-1, 1], &values, 3), "not one of its 3 samples"),
        (FeatureMatrix::sparse_by_feature(&[0, 2], &[1, 1], &values, 3), "two entries for feature 1 of sample 2"),
        (FeatureMatrix::sparse_by_feature(&[0, 2], &[0, 1], &values, usize::MAX), "the most is"),
        (FeatureMatrix::sparse_by_sample(&[0, 0, 0, 2], &[1, 1], &values, 2), "two entries for feature 2 of sample 3"),
        (FeatureMatrix::sparse_by_sample(&[0, 0, 0, 2], &[0, 2], &values, 2), "not one of its 2 features"),
        (FeatureMatrix::sparse_by_sample(&[0, 0, 0, 2], &[0, 1], &values, usize::MAX), "memory"),
        (FeatureMatrix::dense_by_feature(&values, 1).and_then(|matrix| matrix.named(["a"])), "one for each feature"),
    ] {
        let refusal = refusal(matrix);
        assert!(refusal.contains(cause), "{refusal} lacks {cause}");
    }

    let screen = RankScreen::from_grouping(&grouping);
    assert!(screen.clone().control("9").stream(&Inference::default()).unwrap_err().is_wrong_call());
    for inference in [Inference::resample(99), Inference::default().two_sided(TwoSided::Doubled)] {
        assert!(screen.stream(&inference).unwrap_err().is_wrong_call());
    }
    assert!(screen.stream(&Inference::default()).unwrap().reserve(1 << 40).unwrap_err().is_beyond_reach());
}
