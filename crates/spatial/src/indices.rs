//! The three indices of spatial autocorrelation.

use crate::map::{Index, Map, Request};
use crate::{GlobalDetails, Inference, LocalDetails, LocalRow, Outcome, Result, Transform, Weights, global, local};

/// Moran's (1950) I = (n/S₀) Σ wᵢⱼ zᵢ zⱼ / Σ z², where z are the deviations from the mean and S₀ is the sum of the
/// weights; locally Iᵢ = zᵢ Σⱼ wᵢⱼ zⱼ / (Σz²/n) (Anselin 1995).
///
/// Clustering is `Greater`. The default transform is [`Transform::Row`]. See the [crate's example](crate).
#[derive(Debug, Clone)]
pub struct Moran<'a>(Request<'a>);

/// Geary's (1954) C = (n − 1) Σ wᵢⱼ (yᵢ − yⱼ)² / (2 S₀ Σz²); locally Cᵢ = Σⱼ wᵢⱼ (yᵢ − yⱼ)² / (Σz²/n).
///
/// Clustering makes it small, so that is `Less`. The default transform is [`Transform::Row`].
///
/// ```
/// use permstat_spatial::{Alternative, Contiguity, Geary, Inference, Weights};
///
/// let line = Weights::grid(1, 5, Contiguity::Rook)?;
/// let outcome = Geary::new(&[1.0, 2.0, 3.0, 4.0, 5.0], &line).test(&Inference::exact().alternative(Alternative::Less))?;
/// assert_eq!(outcome.p_value()?.value(), 2.0 / 120.0);
/// # Ok::<(), permstat_spatial::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Geary<'a>(Request<'a>);

/// Getis and Ord's (1992) G = Σ wᵢⱼ yᵢ yⱼ / Σ yᵢ yⱼ over i ≠ j, for y ≥ 0; locally Gᵢ = Σⱼ wᵢⱼ yⱼ / Σⱼ yⱼ over j ≠ i.
///
/// A hot spot is `Greater`. The default transform is [`Transform::Binary`].
///
/// ```
/// use permstat_spatial::{Alternative, Contiguity, GetisOrd, Inference, Weights};
///
/// let line = Weights::grid(1, 6, Contiguity::Rook)?;
/// let hot_spots = GetisOrd::new(&[0.0, 1.0, 0.0, 8.0, 7.0, 9.0], &line);
/// let outcome = hot_spots.test_locally(&Inference::exact().alternative(Alternative::Greater))?;
/// assert_eq!(outcome.row("5")?.p_value()?.value(), 0.1);
/// # Ok::<(), permstat_spatial::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct GetisOrd<'a>(Request<'a>);

/// Whether a local [`GetisOrd`] statistic includes the location itself.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum GetisOrdVariant {
    /// It does not.
    #[default]
    G,
    /// It does, with weight 1 before the transform. As in the literature, the moments and the asymptotic p-value then
    /// come from permuting all n values; the other methods give the p-values of G.
    GStar,
}

permstat_core::named!(GetisOrdVariant, "variant", { G => "g", GStar => "g-star" });

impl GetisOrd<'_> {
    /// Sets the local statistic.
    #[must_use]
    pub fn variant(mut self, variant: GetisOrdVariant) -> Self {
        self.0.index = if variant == GetisOrdVariant::GStar { Index::GStar } else { Index::G };
        self
    }
}

macro_rules! index {
    ($name:ident, $index:expr, $transform:expr) => {
        impl<'a> $name<'a> {
            /// For a value at each location of `weights`.
            pub fn new(values: &'a [f64], weights: &'a Weights) -> Self {
                Self(Request { index: $index, values, weights, transform: $transform, name: "y", labels: None })
            }

            /// Sets how the weights are rescaled.
            #[must_use]
            pub fn transform(mut self, transform: Transform) -> Self {
                self.0.transform = transform;
                self
            }

            /// Names the variable in the report.
            #[must_use]
            pub fn name(mut self, name: &'a str) -> Self {
                self.0.name = name;
                self
            }

            /// Labels the locations, which are otherwise numbered from 1.
            #[must_use]
            pub fn labels(mut self, labels: &'a [String]) -> Self {
                self.0.labels = Some(labels);
                self
            }

            /// Tests the whole map, over all placements of the values. Islands stay among them.
            ///
            /// The methods are exact (to about 11 locations), resample, moments (Pearson III), asymptotic, and for Moran
            /// and Geary Kashlak and Yuan's (2020) bound, which is not one. `auto` is exact where it can be, else moments.
            ///
            /// # Errors
            /// There are under four locations or no links, the values are constant or do not suit the index, or the
            /// method is not offered or beyond the limits.
            pub fn test(&self, inference: &Inference) -> Result<Outcome<GlobalDetails>> {
                global::test(&Map::new(&self.0)?, inference)
            }

            /// Tests each location, holding its value and permuting the others. An island has no p-value.
            ///
            /// The methods are as for [`test`](Self::test). `auto` chooses for each row: exact where that is cheap, which
            /// it often is for counts, else moments. Each location has its own random numbers.
            ///
            /// # Errors
            /// As for [`test`](Self::test).
            pub fn test_locally(&self, inference: &Inference) -> Result<Outcome<LocalDetails, LocalRow>> {
                local::test(&Map::new(&self.0)?, inference)
            }
        }
    };
}

index!(Moran, Index::Moran, Transform::Row);
index!(Geary, Index::Geary, Transform::Row);
index!(GetisOrd, Index::G, Transform::Binary);
