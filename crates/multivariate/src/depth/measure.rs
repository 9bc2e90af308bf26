//! The measures of depth.

/// A measure of how central a point z is in a sample of n points in d dimensions.
///
/// The two geometric depths are decided exactly on decimal data. In the plane they take O(n log n) for each point;
/// above it they enumerate, within the limits.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Depth {
    /// 1 / (1 + the squared Mahalanobis distance from the mean).
    #[default]
    Mahalanobis,
    /// The share of the closed simplices on d + 1 of the points that contain z (Liu 1990).
    Simplicial,
    /// The least share of the points in a closed half-space that has z on its boundary (Tukey 1975).
    Halfspace,
}

permstat_core::named!(Depth, "depth", {
    Mahalanobis => "mahalanobis",
    Simplicial => "simplicial",
    Halfspace => "halfspace",
});
