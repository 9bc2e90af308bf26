//! The options that go into an [`Inference`](permstat::null::Inference).

use permstat::null::Method;
use permstat::{Alternative, TwoSided};

use super::{Flag, Flags, Spec, parse};

/// The alternative.
pub(crate) const ALTERNATIVE: Flag<Alternative> =
    Flag::choice("alternative", "The alternative hypothesis [default: two-sided]", Alternative::WORDS);
/// The alternative of a test that looks for an increase unless told otherwise.
pub(crate) const ALTERNATIVE_GREATER: Flag<Alternative> =
    ALTERNATIVE.help("The alternative hypothesis; greater is an increase along the order [default: greater]");
/// The same, for a test that has no two-sided form.
pub(crate) const ONE_SIDED: Flag<Alternative> = ALTERNATIVE_GREATER.without(&["two-sided"]);
/// The alternative of a test that has no other.
pub(crate) const UPPER_TAIL: Flag<Alternative> = Flag::choice(
    "alternative",
    "Large values are extreme, so the test has only this alternative",
    &[("greater", Alternative::Greater)],
);
/// The two-sided rule.
pub(crate) const TWO_SIDED: Flag<TwoSided> = Flag::choice(
    "two-sided",
    "The two-sided rule: as far from the null mean, twice the smaller tail, or no more probable [default: distance]",
    TwoSided::WORDS,
);
/// The alternative and the two-sided rule.
pub(crate) const SIDES: &[&dyn Flags] = &[&ALTERNATIVE, &TWO_SIDED];
/// The same, for a test that never has the probabilities of single values.
pub(crate) const SIDES_WITHOUT_LIKELIHOOD: &[&dyn Flags] = &[&ALTERNATIVE, &TWO_SIDED.without(&["likelihood"])];
/// The level of intervals.
pub(crate) const CONFIDENCE: Flag<f64> =
    Flag::number("confidence", "The level of intervals [default: 0.95]").value_name("LEVEL");
/// The usual adjustments, which are read through the inference. [`Flag::adjust`] offers more.
pub(crate) const ADJUST: Flag<()> = Flag::adjust("Adjusts the rows' p-values for multiple testing", &[]);
/// The number of resamples. A method that samples brings it.
pub(crate) const RESAMPLES: Flag<u64> = Flag::new(
    "resamples",
    "The number of resamples [default: 9999; auto takes more or fewer by their cost], or the population of splitting",
    "N",
    parse::count,
);
/// The seed. A method that samples brings it.
pub(crate) const SEED: Flag<u64> =
    Flag::new("seed", "The seed; it gives the same result on any number of threads [default: 1]", "N", parse::count);
/// For a procedure that samples although none of its methods does, as for a bootstrap interval.
pub(crate) const SAMPLING: &[&dyn Flags] = &[&RESAMPLES, &SEED];
/// Asks for a fraction of any size. The exact method brings it.
pub(crate) const FRACTION: Flag<bool> =
    Flag::switch("fraction", "Gives an exact p-value as a fraction, however large its terms");
/// The method, by name. Its words are the procedure's [`offered`] methods.
pub(crate) const METHOD: Flag<String> =
    Flag::label("method", "How the p-value is obtained").default("auto").value_name("NAME");
/// For a procedure whose statistic needs the arrangements, so that it cannot be had alone.
pub(crate) const METHOD_WITHOUT_NONE: Flag<String> = METHOD.without(&["none"]);

/// The exact, sampled and large-sample methods.
pub(crate) const USUAL_METHODS: &[Method] = &[Method::Exact, Method::Resample, Method::Asymptotic];
/// The usual methods, and splitting, which every shape has.
pub(crate) const SHAPE_METHODS: &[Method] = &[Method::Exact, Method::Resample, Method::Asymptotic, Method::Splitting];
/// The methods that any statistic has.
pub(crate) const PERMUTATION_METHODS: &[Method] = &[Method::Exact, Method::Resample];
/// All the methods of a linear statistic, or of a sum of squares of such.
pub(crate) const LINEAR_METHODS: &[Method] =
    &[Method::Exact, Method::Resample, Method::Moments, Method::Asymptotic, Method::Saddlepoint, Method::Splitting];

/// The declared `methods`, between `auto` and `none`.
pub(crate) fn offered(methods: &[Method]) -> impl Iterator<Item = Method> {
    let own = methods.iter().copied().filter(|method| !matches!(method, Method::Auto | Method::None));
    [Method::Auto].into_iter().chain(own).chain([Method::None])
}

/// Appends the flags that `methods` need.
pub(super) fn implied_by(methods: &[Method], specs: &mut Vec<Spec>) {
    if !methods.is_empty() {
        METHOD.list(specs);
    }
    if methods.iter().any(|method| matches!(method, Method::Resample | Method::Splitting | Method::Bootstrap)) {
        SAMPLING.list(specs);
    }
    if methods.contains(&Method::Exact) {
        FRACTION.list(specs);
    }
}
