//! Multinomial coefficients by look-up, in each type of count.

use std::f64::consts::E;

use permstat_core::combinatorics::ln_factorial;
use permstat_core::{Meter, Result};

use crate::{BigUint, Count, Counting, Wide, Width};

/// Up to this n, n!/(n/e)ⁿ and all the smaller factorials on that scale are normal doubles.
const DOUBLE_FACTORIALS: u64 = 1500;

/// The multinomial coefficients of up to some number of observations.
pub(super) enum Multinomials<C> {
    /// Row n of Pascal's triangle, as far as is needed and at most to its middle.
    Binomials(Vec<Vec<C>>),
    /// n!/sⁿ for some scale s, and its reciprocal.
    Factorials(Vec<C>, Vec<C>),
}

impl<C: Weight> Multinomials<C> {
    /// For up to `total` observations, of which all but `minority` are in one class.
    pub(super) fn new(total: u64, minority: u64, steps: f64, meter: &Meter) -> Result<Self> {
        let length = if C::IS_EXACT { minority.min(total / 2) as f64 + 3.0 } else { 2.0 };
        let entries = total as f64 * length;
        meter.hold(entries * 8.0 * steps.max(2.0))?;
        meter.advance(entries * (steps + 10.0))?;
        Ok(C::multinomials(total, minority))
    }

    /// The number of ways to split `total` observations into classes of the sizes `parts`.
    #[inline]
    pub(super) fn of(&self, total: u64, parts: &[u64]) -> C {
        match self {
            Self::Factorials(factorials, reciprocals) => parts
                .iter()
                .fold(factorials[total as usize].clone(), |ways, &part| ways.times(&reciprocals[part as usize])),
            Self::Binomials(triangle) => {
                let mut left = total;
                parts.iter().fold(C::one(), |ways, &part| {
                    let row = &triangle[left as usize];
                    left -= part;
                    ways.times(&row[part.min(left) as usize])
                })
            }
        }
    }
}

/// A count in which tables are weighed.
pub(super) trait Weight: Count {
    const IS_EXACT: bool = true;

    fn multinomials(total: u64, minority: u64) -> Multinomials<Self> {
        let mut triangle = vec![vec![Self::one()]];
        for n in 1..=total as usize {
            let above = |k: usize| &triangle[n - 1][k.min(n - 1 - k)];
            let entry = |k: usize| if k == 0 { Self::one() } else { Self::total([above(k - 1), above(k)]) };
            triangle.push((0..=(n / 2).min(minority as usize)).map(entry).collect());
        }
        Multinomials::Binomials(triangle)
    }
}

impl Weight for u128 {}

impl Weight for BigUint {}

impl Weight for f64 {
    const IS_EXACT: bool = false;

    fn multinomials(total: u64, _: u64) -> Multinomials<Self> {
        // On this scale the factorials fall to about exp(−total/e) and rise again to about 1. A coefficient has as
        // many factors above as below, so the scale cancels.
        let scale = (total as f64 / E).max(1.0);
        let factorials = running_products(total, |n| n as f64 / scale);
        let reciprocals = factorials.iter().map(|factorial| factorial.recip()).collect();
        Multinomials::Factorials(factorials, reciprocals)
    }
}

impl Weight for Wide {
    const IS_EXACT: bool = false;

    fn multinomials(total: u64, _: u64) -> Multinomials<Self> {
        let factorials = running_products(total, |n| Self::new(n as f64));
        let reciprocals = factorials.iter().map(|&factorial| Self::ONE / factorial).collect();
        Multinomials::Factorials(factorials, reciprocals)
    }
}

/// The products of `factor`(1), …, `factor`(n) for n from 0 to `last`.
pub(super) fn running_products<C: Count>(last: u64, factor: impl Fn(u64) -> C) -> Vec<C> {
    let mut products = vec![C::one()];
    for n in 1..=last {
        products.push(products[n as usize - 1].times(&factor(n)));
    }
    products
}

/// The logarithm of the number of ways to split observations into classes of the sizes `parts`.
pub(super) fn ln_multinomial(parts: &[u64]) -> f64 {
    ln_factorial(parts.iter().sum()) - parts.iter().map(|&part| ln_factorial(part)).sum::<f64>()
}

/// The type for weights of `total` observations that add up to exp(`ln_weight`), and the steps of one operation.
pub(super) fn width(counting: &Counting, ln_weight: f64, total: u64) -> (Width, f64) {
    let width = match counting.width(ln_weight) {
        Width::U64 => Width::U128,
        Width::Double if total > DOUBLE_FACTORIALS => Width::Wide,
        width => width,
    };
    let steps = if let Width::Big { words } = width {
        40.0 + (words * words) as f64 / 4.0
    } else {
        width.cost(1.0, 0.0).work()
    };
    (width, steps)
}

/// As [`with_counts!`](crate::with_counts), over the types that are a [`Weight`].
macro_rules! with_weights {
    ($width:expr, $function:ident($($argument:expr),*)) => {
        match $width {
            $crate::Width::U64 | $crate::Width::U128 => $function::<u128>($($argument),*),
            $crate::Width::Double => $function::<f64>($($argument),*),
            $crate::Width::Wide => $function::<$crate::Wide>($($argument),*),
            $crate::Width::Big { .. } => $function::<$crate::BigUint>($($argument),*),
        }
    };
}
pub(super) use with_weights;
