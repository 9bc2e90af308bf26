//! The explanatory variables of a regression.

use std::borrow::Cow;

use permstat_core::{Cost, Limits, check};

use crate::{Error, Grouping, Result, Variables};

/// Numeric variables and factors. A factor becomes an indicator, labelled `name=level`, of each level but its first.
///
/// ```
/// use permstat_regression::{Grouping, Predictors};
///
/// let soil = Grouping::from_labels(["clay", "sand", "loam", "clay"]).named("soil");
/// let predictors = Predictors::new().numeric("rain", &[3.0, 5.0, 4.0, 6.0]).factor(&soil);
/// assert_eq!(predictors.labels(), ["rain", "soil=sand", "soil=loam"]);
/// ```
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Predictors<'a> {
    terms: Vec<Term<'a>>,
}

#[derive(Debug, Clone, PartialEq)]
enum Term<'a> {
    Numeric(String, Cow<'a, [f64]>),
    Factor(Grouping),
}

impl<'a> Predictors<'a> {
    /// No predictors yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a numeric variable, borrowed or owned.
    #[must_use]
    pub fn numeric(mut self, name: &str, values: impl Into<Cow<'a, [f64]>>) -> Self {
        self.terms.push(Term::Numeric(name.to_owned(), values.into()));
        self
    }

    /// Adds a factor, under its own name.
    #[must_use]
    pub fn factor(mut self, factor: &Grouping) -> Self {
        self.terms.push(Term::Factor(factor.without_unused()));
        self
    }

    /// The labels of the columns, which are those of the coefficients.
    pub fn labels(&self) -> Vec<String> {
        let of_term = |term: &Term| match term {
            Term::Numeric(name, _) => vec![name.clone()],
            Term::Factor(factor) => {
                factor.labels().iter().skip(1).map(|level| format!("{}={level}", factor.name())).collect()
            }
        };
        self.terms.iter().flat_map(of_term).collect()
    }

    /// These and then `others`.
    pub(crate) fn and<'b>(&'b self, others: Option<&'b Predictors>) -> Predictors<'b> {
        let borrowed = |term: &'b Term| match term {
            Term::Numeric(name, values) => Term::Numeric(name.clone(), Cow::Borrowed(values)),
            Term::Factor(factor) => Term::Factor(factor.clone()),
        };
        Predictors {
            terms: self.terms.iter().chain(others.into_iter().flat_map(|others| &others.terms)).map(borrowed).collect(),
        }
    }

    /// The names and levels without the data, by which later predictors are coded.
    pub(crate) fn layout(&self) -> Layout {
        let levels = |term: &Term| {
            if let Term::Factor(factor) = term { Some(factor.labels().to_vec()) } else { None }
        };
        Layout(self.terms.iter().map(|term| (term.name().to_owned(), levels(term))).collect())
    }

    /// The number of observations of the first predictor.
    pub(crate) fn n(&self) -> Option<usize> {
        self.terms.first().map(|term| match term {
            Term::Numeric(_, values) => values.len(),
            Term::Factor(factor) => factor.n(),
        })
    }

    /// The columns, one after another, for `n` observations.
    pub(crate) fn columns(&self, n: usize, limits: &Limits) -> Result<Vec<f64>> {
        let n_cells = n as f64;
        let width = self.labels().len() as f64;
        limits.admit("the design matrix", Cost::new(2.0 * n_cells * width * width, 40.0 * n_cells * width))?;
        let mut columns = Vec::with_capacity(n * width as usize);
        for term in &self.terms {
            match term {
                Term::Numeric(name, values) => {
                    check::same_length(("the response", n), (name, values.len()))?;
                    check::finite(name, values)?;
                    columns.extend_from_slice(values);
                }
                Term::Factor(factor) => {
                    factor.check(n, 0)?;
                    (1..factor.count())
                        .for_each(|level| columns.extend(factor.codes().iter().map(|&code| f64::from(code == level))));
                }
            }
        }
        Ok(columns)
    }

    /// Fails for a factor with one level, which would silently have no column.
    pub(crate) fn check_levels(&self) -> Result<()> {
        let is_flat = |term: &&Term| matches!(term, Term::Factor(factor) if factor.count() < 2);
        self.terms.iter().find(is_flat).map_or(Ok(()), |term| Err(Error::constant(term.name())))
    }
}

impl Term<'_> {
    fn name(&self) -> &str {
        match self {
            Self::Numeric(name, _) => name,
            Self::Factor(factor) => factor.name(),
        }
    }
}

impl<'a> From<&'a Variables<'_>> for Predictors<'a> {
    fn from(variables: &'a Variables) -> Self {
        variables
            .names()
            .iter()
            .zip(variables.columns())
            .fold(Self::new(), |predictors, (name, values)| predictors.numeric(name, values))
    }
}

/// Each predictor's name, with its levels if it is a factor.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Layout(pub(crate) Vec<(String, Option<Vec<String>>)>);

impl Layout {
    /// The columns of the design besides an intercept. A factor's first level has none.
    pub(crate) fn columns(&self) -> usize {
        self.0.iter().map(|(_, levels)| levels.as_ref().map_or(1, |levels| levels.len().saturating_sub(1))).sum()
    }

    /// The `predictors` of these names, in this order and with these levels.
    pub(crate) fn recode<'a>(&self, predictors: &Predictors<'a>) -> Result<Predictors<'a>> {
        let recoded = |(name, levels): &(String, Option<Vec<String>>)| match (
            predictors.terms.iter().find(|term| term.name() == name),
            levels,
        ) {
            (Some(term @ Term::Numeric(..)), None) => Ok(term.clone()),
            (Some(Term::Factor(factor)), Some(levels)) => {
                match factor.labels().iter().find(|level| !levels.contains(level)) {
                    Some(level) => Err(Error::data(format!("the fit has no level '{level}' of {name}"))),
                    None => factor.in_order(levels).map(Term::Factor),
                }
            }
            _ => Err(Error::data(format!(
                "the fit needs the {} {name}",
                if levels.is_some() { "factor" } else { "numeric predictor" }
            ))),
        };
        Ok(Predictors { terms: self.0.iter().map(recoded).collect::<Result<_>>()? })
    }
}
