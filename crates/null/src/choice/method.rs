//! The ways of obtaining a p-value.

/// How a p-value is obtained. A procedure's documentation says which it offers.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
#[non_exhaustive]
pub enum Method {
    /// Exact where that takes about a second, else the best that is affordable. The result names the choice.
    #[default]
    Auto,
    /// Counts every arrangement.
    Exact,
    /// Counts random arrangements, and the observed one.
    Resample,
    /// Fits a curve to the exact permutation moments.
    Moments,
    /// Uses the large-sample or normal-theory law.
    Asymptotic,
    /// The saddlepoint approximation, which keeps its relative accuracy far into the tail.
    Saddlepoint,
    /// Adaptive multilevel splitting, which estimates a tiny p-value of any statistic.
    Splitting,
    /// An inequality in place of the null distribution.
    Bound,
    /// Samples with replacement.
    Bootstrap,
    /// Student's t law, for distance correlation in high dimensions.
    StudentT,
    /// A weighted sum of chi-squares, for distance correlation, and for Hoeffding's test with ties.
    Spectral,
    /// The delta method, for a ratio of means.
    Delta,
    /// Assumes gamma data.
    Gamma,
    /// No p-value: a penalised fit by the alternating direction method of multipliers.
    Admm,
    /// No p-value: the statistic and the estimates alone.
    None,
}

permstat_core::named!(Method, "method", {
    Auto => "auto",
    Exact => "exact",
    Resample => "resample",
    Moments => "moments",
    Asymptotic => "asymptotic",
    Saddlepoint => "saddlepoint",
    Splitting => "splitting",
    Bound => "bound",
    Bootstrap => "bootstrap",
    StudentT => "t",
    Spectral => "spectral",
    Delta => "delta",
    Gamma => "gamma",
    Admm => "admm",
    None => "none",
});

impl Method {
    /// The error for a procedure that does not have this method, or not with its other settings.
    pub fn not_offered(self) -> permstat_core::Error {
        permstat_core::Error::setting("method", format!("{self} is not offered for this test"))
    }
}
