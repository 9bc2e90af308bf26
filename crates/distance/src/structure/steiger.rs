//! The fit of one common correlation inside the blocks and one outside (Steiger 1980).

use permstat_core::{Error, Limits, Result, Symmetric, check};

use crate::algebra::{Solver, dot};

/// The statistic over n − 3, given the mean correlations `inside` and `outside`.
pub(super) fn misfit(
    correlations: &Symmetric,
    is_inside: &dyn Fn(usize, usize) -> bool,
    [inside, outside]: [f64; 2],
    limits: &Limits,
) -> Result<f64> {
    let observed = correlations.values();
    check::at_least(3, "items", correlations.n())?;
    let pairs: Vec<(usize, usize)> = (0..correlations.n()).flat_map(|i| (0..i).map(move |j| (i, j))).collect();
    let p = |i: usize, j: usize| match is_inside(i, j) {
        _ if i == j => 1.0,
        true => inside,
        false => outside,
    };
    let covariance = |first: usize, second: usize| {
        let ((a, b), (c, d)) = (pairs[first], pairs[second]);
        let ab = p(a, b);
        let cd = p(c, d);
        let ac = p(a, c);
        let ad = p(a, d);
        let bc = p(b, c);
        let bd = p(b, d);
        ac * bd + ad * bc + ab * cd * (ac * ac + ad * ad + bc * bc + bd * bd) / 2.0
            - ab * (ac * ad + bc * bd)
            - cd * (ac * bc + ad * bd)
    };
    if let Some(at) = observed.iter().position(|correlation| correlation.abs() > 1.0 - 1e-12) {
        let second = pairs[at].0 + 1;
        let first = pairs[at].1 + 1;
        return Err(Error::data(format!("items {first} and {second} are perfectly correlated")));
    }
    let improper = || Error::data("the pattern fitted to the correlations is not a valid correlation matrix");
    let solver = Solver::new(pairs.len(), &covariance, limits)?.ok_or_else(improper)?;

    let indicator = |wanted: bool| pairs.iter().map(|&(i, j)| f64::from(is_inside(i, j) == wanted)).collect::<Vec<_>>();
    let ins = indicator(true);
    let outs = indicator(false);
    let by_ins = solver.solve(&ins);
    let by_outs = solver.solve(&outs);
    let a = dot(&by_ins, &ins);
    let b = dot(&by_ins, &outs);
    let c = dot(&by_outs, &outs);
    let u = dot(&by_ins, observed);
    let v = dot(&by_outs, observed);
    let fitted = [(a * v - b * u) / (a * c - b * b), (c * u - b * v) / (a * c - b * b)];
    let residual = |(&(i, j), r): (&(usize, usize), &f64)| {
        (r.atanh() - fitted[usize::from(is_inside(i, j))].atanh()) * (1.0 - p(i, j).powi(2))
    };
    let residuals: Vec<f64> = pairs.iter().zip(observed).map(residual).collect();
    Some(dot(&residuals, &solver.solve(&residuals))).filter(|misfit| misfit.is_finite()).ok_or_else(improper)
}
