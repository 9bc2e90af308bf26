//! The formulas against enumeration.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

use permstat_moments::*;

const X: [f64; 7] = [0.3, 1.0, 1.0, 2.5, 4.0, -1.0, 9.0];
const Y: [f64; 7] = [5.0, 5.0, 6.5, 7.0, 3.0, 12.0, 5.5];

fn orders(n: usize) -> Vec<Vec<usize>> {
    let inserted = |orders: Vec<Vec<usize>>, item: usize| {
        orders
            .iter()
            .flat_map(|order| (0..=item).map(move |at| [&order[..at], &[item], &order[at..]].concat()))
            .collect()
    };
    (0..n).fold(vec![Vec::new()], inserted)
}

#[track_caller]
fn assert_moments(formula: Moments, values: impl Iterator<Item = f64>) {
    let sums = PowerSums::of(&values.collect::<Vec<f64>>());
    let counted = Moments::new(sums.mean, sums.second / sums.n, sums.third / sums.n).with_fourth(sums.fourth / sums.n);
    let parts = |moments: Moments| {
        [Some(moments.mean()), Some(moments.variance()), Some(moments.skewness()), moments.excess_kurtosis()]
    };
    for (a, b) in parts(formula).into_iter().zip(parts(counted)).filter_map(|(a, b)| a.zip(b)) {
        assert!((a - b).abs() <= 1e-9 * b.abs().max(1.0), "{formula:?} against {counted:?}");
    }
}

#[test]
fn linear_moments_hold_at_every_size() {
    for n in 1..7 {
        let formula = Moments::linear(&PowerSums::of(&X[..=n]).without(X[n]), &PowerSums::of(&Y[..n]));
        assert_moments(formula, orders(n).iter().map(|order| (0..n).map(|i| X[i] * Y[order[i]]).sum()));
    }
    assert_moments(
        Moments::sign_flips(X),
        (0..128).map(|signs| (0..7).map(|i| if signs >> i & 1 == 1 { -X[i] } else { X[i] }).sum()),
    );
}

#[test]
fn pairwise_moments_hold_for_every_form_of_matrix() {
    for n in 4..=7 {
        let distance = |i: usize, j: usize| (X[i] - X[j]).abs();
        let link = |i: usize, j: usize| if i != j && (i + j) % 3 != 1 { (i * j + 1) as f64 } else { 0.0 };
        let links: Vec<(Vec<u32>, Vec<f64>)> =
            (0..n).map(|i| (0..n).map(|j| (j as u32, link(i, j))).filter(|link| link.1 > 0.0).unzip()).collect();
        type Entry<'a> = &'a dyn Fn(usize, usize) -> f64;
        let forms: [(MatrixSums, Entry); 5] = [
            (MatrixSums::dense(n, distance), &distance),
            (MatrixSums::within_groups(&[3, n - 3], &[2.0, 0.5]), &|i, j| {
                if i.max(j) < 3 { 2.0 } else { 0.5 * f64::from(i.min(j) >= 3) }
            }),
            (MatrixSums::sparse(n, |i| (&links[i].0, &links[i].1)), &link),
            (MatrixSums::products(&Y[..n]), &|i, j| Y[i] * Y[j]),
            (MatrixSums::squared_differences(&Y[..n]), &|i, j| (Y[i] - Y[j]).powi(2)),
        ];
        for ((a_sums, a), (b_sums, b)) in forms.iter().zip(forms.iter().cycle().skip(2)) {
            let sum = |order: &Vec<usize>| {
                (0..n).flat_map(|i| (0..i).map(move |j| 2.0 * a(i, j) * b(order[i], order[j]))).sum()
            };
            assert_moments(Moments::pairwise(a_sums, b_sums), orders(n).iter().map(sum));
        }
    }
}

#[test]
fn a_large_dense_matrix_is_cubed_in_bands() {
    let values: Vec<f64> = (0..300).map(|i| f64::from(i * i % 37)).collect();
    let groups = MatrixSums::within_groups(&[100, 120, 80], &[1.0, 2.0, 3.0]);
    let dense = Moments::pairwise(&MatrixSums::dense(300, |i, j| (values[i] - values[j]).powi(2)), &groups);
    assert!(
        (dense.skewness() - Moments::pairwise(&MatrixSums::squared_differences(&values), &groups).skewness()).abs()
            < 1e-9
    );
}

#[test]
fn block_moments_hold_with_ties() {
    let values = [vec![0.0f64, 1.0, 4.0], vec![1.0, 2.0, 3.0, 7.0], vec![0.5, 2.0]];
    let counts = [vec![2, 1, 1], vec![1; 4], vec![3, 1]];
    let blocks = [[0.0, 0.0, 1.0, 4.0], [1.0, 2.0, 3.0, 7.0], [0.5, 0.5, 0.5, 2.0]];
    let sums = |cost: fn(f64, f64) -> f64| {
        let sum = move |(p, q): (Vec<usize>, Vec<usize>)| {
            (0..4)
                .map(|i| (blocks[0][i], blocks[1][p[i]], blocks[2][q[i]]))
                .map(|(a, b, c)| cost(a, b) + cost(a, c) + cost(b, c))
                .sum()
        };
        orders(4).into_iter().flat_map(|p| orders(4).into_iter().map(move |q| (p.clone(), q))).map(sum)
    };
    assert_moments(
        Moments::blocks(&counts, |a, b| (values[a.0][a.1] - values[b.0][b.1]).abs()),
        sums(|a, b| (a - b).abs()),
    );
    assert_moments(Moments::block_products(&blocks.map(|block| PowerSums::of(&block))), sums(|a, b| a * b));
}

#[test]
fn a_curve_recovers_the_law_that_its_moments_came_from() {
    // Beta(2, 5), and a chi-square on 4 degrees of freedom.
    let beta = Moments::new(2.0 / 7.0, 10.0 / 392.0, 5.0 / 2058.0).with_fourth(2.88 * (10.0f64 / 392.0).powi(2));
    assert!(
        (Curve::four_moments(&beta).upper_tail(0.9).ln() - Beta::new(2.0, 5.0).unwrap().upper_tail(0.9).ln()).abs()
            < 1e-9
    );
    let mirrored = Curve::pearson_iii(&Moments::new(4.0, 8.0, 32.0).affine(-1.0, 0.0));
    assert!((mirrored.lower_tail(-30.0).ln() - ChiSquare::new(4.0).unwrap().upper_tail(30.0).ln()).abs() < 1e-9);
    assert!(mirrored.upper_tail(0.1).is_zero());
}

#[test]
fn weighted_chi_squares_match_closed_forms() {
    // The difference of two exponentials is Laplace's law.
    let one = WeightedChiSquares::new(&[1.0]).unwrap();
    let laplace = WeightedChiSquares::new(&[0.5, 0.5, -0.5, -0.5]).unwrap();
    for x in [1e-3, 0.5, 1.0, 3.0, 50.0, 5000.0] {
        assert!((one.upper_tail(x).ln() - ChiSquare::new(1.0).unwrap().upper_tail(x).ln()).abs() < 1e-7, "{x}");
        assert!((laplace.lower_tail(-x).ln() + x + 2f64.ln()).abs() < 1e-7, "{x}");
    }
    let many = WeightedChiSquares::new(&[1.0; 400]).unwrap();
    for x in [300.0, 399.0, 410.0, 900.0] {
        assert!((many.upper_tail(x).ln() - ChiSquare::new(400.0).unwrap().upper_tail(x).ln()).abs() < 1e-7, "{x}");
    }
}

#[test]
fn a_huge_gamma_shape_joins_the_series() {
    let [below, above] = [1e6, 1e6 + 1e-6].map(|shape| Gamma::new(shape).unwrap().upper_tail(1e6 + 4000.0).ln());
    assert!((below - above).abs() < 1e-7);
}

#[test]
fn no_law_has_an_ordinary_tail_at_nan() {
    let two_points = Curve::four_moments(&Moments::sign_flips([1.0]));
    let point = Curve::pearson_iii(&Moments::new(1.0, 0.0, 0.0));
    let chi_squares = WeightedChiSquares::new(&[1.0, -2.0]).unwrap();
    let range = limit::steel_dwass(&[9, 9, 9], None, Alternative::TwoSided).unwrap();
    for law in [&two_points as &dyn Law, &point, &chi_squares, &BlumKieferRosenblatt::new(), &range] {
        assert_eq!([law.lower_tail(f64::NAN), law.upper_tail(f64::NAN)], [Probability::ONE; 2]);
    }
}
