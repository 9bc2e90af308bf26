//! The command's reader keeps NaN and infinity from the procedures. A caller of the library can pass them, in a
//! slice or through a data type, and must get an error.

use permstat::association::*;
use permstat::distance::{Distances, KnnDependence};
use permstat::groups::*;
use permstat::null::PAdjust;
use permstat::regression::*;
use permstat::spatial::{Contiguity, Geary, GetisOrd, Moran, Weights};
use permstat::{Error, Grouping, Groups, Inference, Result, Variables};

/// Each call as it is written, with its error if it gives one.
macro_rules! attempted {
    ($($call:expr),* $(,)?) => { vec![$((stringify!($call), $call.err())),*] };
}

fn attempts(x: &[f64], y: &[f64]) -> Result<Vec<(&'static str, Option<Error>)>> {
    let (auto, halves) = (&Inference::default().resamples(19), [Grouping::from_sizes(&[4, 4])]);
    let (map, predictors) = (Weights::grid(2, 4, Contiguity::Rook)?, Predictors::new().numeric("x", x));
    let both = [&x[..4], &y[..4]].concat();
    let bits = [1, 2, 4].map(|bit| Grouping::from_labels((0..8).map(|run| run & bit)));
    Ok(attempted![
        Groups::new(&both, &halves[0]),
        Variables::from_columns(&[x, y]),
        Distances::from_values(&both),
        PAdjust::new(&both).test(auto),
        MannWhitney::new(x, y).test(auto),
        TwoSample::new(x, y).test(auto),
        FastPerm::new(x, y).test(auto),
        OneSample::paired(x, y).test(auto),
        WilcoxonSignedRank::paired(x, y).test(auto),
        PartiallySequential::new(x, y, 2).test(auto),
        Remedian::new(&[&both[..], &[1.0]].concat()).estimate(auto),
        UnreplicatedFactorial::new(&both, &bits).test(auto),
        KendallTau::new(x, y).test(auto),
        GoodmanKruskalGamma::new(x, y).test(auto),
        MannKendall::from_series(&both).test(auto),
        PartialTau::new(x, y, &both).test(auto),
        Spearman::new(x, y).test(auto),
        Pearson::new(x, y).test(auto),
        Hoeffding::new(x, y).test(auto),
        Mcc::new(x, y).test(auto),
        KnnDependence::new(x, y).test(auto),
        Moran::new(&both, &map).test(auto),
        Geary::new(&both, &map).test_locally(auto),
        GetisOrd::new(&both, &map).test(auto),
        Ols::new(&predictors, y).fit(auto),
        RankRegression::new(&predictors, y).fit(auto),
        RobustRegression::new(&predictors, y).fit(auto),
        SignedRankLasso::new(&predictors, y).fit(auto),
        RankGee::new(&predictors, y, &halves[0]).fit(auto),
        RankAnova::new(&both, &halves).fit(auto),
        BifurcatingAr::new(&both[..7]).fit(auto),
    ])
}

const CLEAN: [[f64; 8]; 2] =
    [[0.1, 0.5, 0.2, 0.9, 0.4, 0.7, 0.3, 0.8], [0.6, 0.15, 0.95, 0.35, 0.55, 0.05, 0.75, 0.45]];

/// Otherwise a call could pass the next test by an error that has another cause.
#[test]
fn every_call_accepts_the_clean_data() -> Result<()> {
    let mut refused = attempts(&CLEAN[0], &CLEAN[1])?;
    refused.retain(|(_, error)| error.is_some());
    assert!(refused.is_empty(), "{refused:#?}");
    Ok(())
}

#[test]
fn a_value_that_is_not_finite_is_an_error() -> Result<()> {
    for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        for side in 0..2 {
            let mut data = CLEAN;
            data[side][1] = bad;
            let mut accepted = attempts(&data[0], &data[1])?;
            accepted.retain(|(_, error)| error.is_none());
            assert!(accepted.is_empty(), "with {bad}: {accepted:#?}");
        }
    }
    Ok(())
}
