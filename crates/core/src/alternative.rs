//! Which values of a statistic count as extreme.

/// The direction of the alternative hypothesis.
///
/// Two groups are compared as first minus second, pairs as x minus y, and a row `B vs A` as B minus A. For an
/// ordered alternative or a correlation, `Greater` is an increase along the order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Alternative {
    /// A departure in either direction.
    TwoSided,
    /// A positive difference or association.
    Greater,
    /// A negative difference or association.
    Less,
}

crate::named!(Alternative, "alternative", { TwoSided => "two-sided", Greater => "greater", Less => "less" });

impl Alternative {
    /// The one of three things that goes with this alternative.
    pub fn choose<T>(self, two_sided: T, greater: T, less: T) -> T {
        match self {
            Self::TwoSided => two_sided,
            Self::Greater => greater,
            Self::Less => less,
        }
    }

    /// The tail of a statistic that grows with the effect.
    pub fn tail(self, rule: TwoSided) -> Tail {
        self.choose(Tail::Both(rule), Tail::Upper, Tail::Lower)
    }
}

/// How a two-sided p-value is formed. The rules agree when the null distribution is symmetric and unimodal.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum TwoSided {
    /// All values at least as far from the null mean as the observed one.
    Distance,
    /// Twice the smaller tail, at most 1.
    Doubled,
    /// All values no more probable than the observed one.
    Likelihood,
}

crate::named!(TwoSided, "two-sided", { Distance => "distance", Doubled => "doubled", Likelihood => "likelihood" });

/// The part of a null distribution that a p-value sums. It always includes the observed value.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "kebab-case"))]
pub enum Tail {
    /// The observed value and all above it.
    Upper,
    /// The observed value and all below it.
    Lower,
    /// Both tails, joined by a rule.
    Both(TwoSided),
}

impl Tail {
    /// The same event in terms of the negated statistic.
    #[must_use]
    pub fn mirrored(self) -> Self {
        match self {
            Self::Upper => Self::Lower,
            Self::Lower => Self::Upper,
            both => both,
        }
    }
}
