//! The test of a whole map.

use permstat_core::{Probability, ReferenceSet, Tolerance, describe};
use permstat_moments::{Curve, Law, MatrixSums, Moments, Normal};
use permstat_null::{Custom, Sides, Test, record};
use permstat_ranks::Ranking;

use crate::local::bound_parts;
use crate::map::{BOUND_WARNING, Index, Map};
use crate::{Error, Inference, Method, Outcome, Result, Weights};

record! {
    /// The other values of a global test. The moments are exact, over all placements of the values.
    pub struct GlobalDetails {
        /// The null mean of the statistic.
        pub mean: f64,
        /// Its null variance.
        pub variance: f64,
        /// Its null skewness.
        pub skewness: f64,
        /// The statistic in standard deviations from its mean; none if it cannot vary.
        pub z: Option<f64>,
        /// The sum of the weights.
        pub s0: f64,
        /// The number of locations without neighbours.
        pub islands: usize,
    }
}

pub(crate) fn test(map: &Map, inference: &Inference) -> Result<Outcome<GlobalDetails>> {
    let request = map.request;
    let n = map.n();
    if request.index == Index::GStar {
        return Err(Error::setting("variant", "g-star is a local statistic"));
    }
    let sum = PairSum::new(map)?;
    let moments = sum.moments();
    let (scale, mean) = match request.index {
        Index::Moran => (n / sum.s0 / map.squares, -1.0 / (n - 1.0)),
        Index::Geary => ((n - 1.0) / (2.0 * sum.s0 * map.squares), 1.0),
        Index::G | Index::GStar => {
            (1.0 / (n * (n - 1.0) * map.mean * map.mean - map.squares), sum.s0 / (n * (n - 1.0)))
        }
    };

    let ranking = Ranking::new(&map.z)?;
    let distinct: Vec<f64> = ranking.tie_blocks().map(|tied| map.z[tied[0] as usize]).collect();
    let codes: Vec<usize> = ranking.codes().iter().map(|&code| code as usize).collect();
    let shape = Custom::with_scratch(ReferenceSet::labels(&codes), || {
        let mut placed = vec![0.0; codes.len()];
        let sum = &sum;
        let distinct = &distinct;
        move |placement: &[usize]| {
            placed.iter_mut().zip(placement).for_each(|(value, &code)| *value = distinct[code]);
            if moments.variance() > 0.0 { sum.deviation(&placed) } else { 0.0 }
        }
    });
    let shape = shape
        .work(4.0 * n + sum.links.links() as f64)
        .center(0.0)
        .tolerance(Tolerance::STATISTIC.of(moments.variance().sqrt()));
    let deviation = shape.observed();
    let bound = |tail| {
        map.check_bound(tail)?;
        let (excess, variance) = bound_parts(map);
        Ok(if variance > 0.0 { Normal.tail(excess / (2.0 * variance).sqrt(), tail) } else { Probability::ONE })
    };
    let test = Test::new(&shape, Sides::Both)
        .asymptotic(moments.z(deviation), Normal)
        .formula(Method::Moments, |tail| Ok(Curve::pearson_iii(&moments).tail_within_support(deviation, tail)))
        .distrust(Method::Asymptotic)
        .prefer(Method::Moments);
    let verdict = if request.index == Index::G { test } else { test.formula(Method::Bound, bound) }.run(inference)?;

    let (owner, symbol) = map.index_name();
    let z = Some(moments.z(deviation)).filter(|z| z.is_finite());
    let variance = scale * scale * moments.variance();
    let details = GlobalDetails {
        mean,
        variance,
        skewness: moments.skewness(),
        z,
        s0: sum.s0,
        islands: request.weights.islands(),
    };
    Ok(Outcome::new(format!("{owner} {symbol} of {}", request.name), map.z.len(), details)
        .with_statistic(symbol, mean + scale * deviation)
        .with_claim(map.claim(verdict.alternative()))
        .with_warning(map.self_link_warning())
        .with_warning(map.order_warning())
        .with_warning((verdict.method() == Method::Bound).then_some(BOUND_WARNING))
        .with_verdict(verdict))
}

/// Σ wᵢⱼ Lᵢⱼ less its null mean. Every index's L is a multiple of zᵢ zⱼ plus terms in one location, whose sum varies
/// only with the differences among the row sums; kept apart so, no offset of the data costs any digits.
struct PairSum<'a> {
    map: &'a Map<'a>,
    links: Weights,
    s0: f64,
    row_excess: Vec<f64>,
}

impl<'a> PairSum<'a> {
    fn new(map: &'a Map<'a>) -> Result<Self> {
        let links = map.request.weights.transformed(map.request.transform).symmetrized();
        let row_sums: Vec<f64> = (0..links.n()).map(|location| links.weights(location).iter().sum()).collect();
        let s0: f64 = row_sums.iter().sum();
        if !(1e-50..1e50).contains(&s0) {
            return Err(Error::data(format!("the weights add up to {s0:e}; rescale them")));
        }
        let beyond_rounding =
            |excess: f64| if excess.abs() > Tolerance::FEW_STEPS.of(s0) / map.n() { excess } else { 0.0 };
        Ok(Self {
            map,
            links,
            s0,
            row_excess: describe::centered(&row_sums).into_iter().map(beyond_rounding).collect(),
        })
    }

    fn deviation(&self, z: &[f64]) -> f64 {
        let mut products = self.s0 * self.map.squares / (self.map.n() * (self.map.n() - 1.0));
        let mut linear = 0.0;
        let mut quadratic = 0.0;
        for (location, (own, excess)) in z.iter().zip(&self.row_excess).enumerate() {
            let links = self.links.neighbors(location).iter().zip(self.links.weights(location));
            products += own * links.map(|(&other, weight)| weight * z[other as usize]).sum::<f64>();
            (linear, quadratic) = (linear + excess * own, quadratic + excess * own * own);
        }
        match self.map.request.index {
            Index::Moran => products,
            Index::Geary => 2.0 * (quadratic - products),
            Index::G | Index::GStar => products + 2.0 * self.map.mean * linear,
        }
    }

    fn moments(&self) -> Moments {
        let z = &self.map.z;
        let links = &self.links;
        let values = match self.map.request.index {
            Index::Geary => MatrixSums::squared_differences(z),
            Index::G if self.row_excess.iter().any(|&excess| excess != 0.0) => {
                MatrixSums::products(&z.iter().map(|z| z + self.map.mean).collect::<Vec<f64>>())
            }
            _ => MatrixSums::products(z),
        };
        Moments::pairwise(
            &MatrixSums::sparse(links.n(), |location| (links.neighbors(location), links.weights(location))),
            &values,
        )
        .centered()
    }
}
