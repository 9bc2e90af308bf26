//! The convex hull of a growing set of points in the plane.

use super::fan::{Offset, turn};

#[derive(Debug, Default)]
pub(super) struct Hull {
    /// Anticlockwise.
    corners: Vec<Offset>,
}

impl Hull {
    /// Andrew's monotone chain, over the old corners and the new `points`.
    pub(super) fn extend(&mut self, points: impl Iterator<Item = Offset>) {
        let mut sorted: Vec<Offset> = self.corners.drain(..).chain(points).collect();
        sorted.sort_unstable();
        sorted.dedup();
        if sorted.len() < 3 {
            self.corners = sorted;
            return;
        }
        self.corners = chain(sorted.iter());
        self.corners.extend(chain(sorted.iter().rev()));
    }

    /// In square steps.
    pub(super) fn area(&self) -> f64 {
        let triangle = |edge: &[Offset]| {
            let a = from(self.corners[0], edge[0]);
            let b = from(self.corners[0], edge[1]);
            (a[0] * b[1] - a[1] * b[0]) as f64 / 2.0
        };
        self.corners.windows(2).map(triangle).sum::<f64>() + 0.0
    }
}

/// The corners at which a walk through the `points` turns left, but for the last.
fn chain<'a>(points: impl Iterator<Item = &'a Offset>) -> Vec<Offset> {
    let mut chain: Vec<Offset> = Vec::new();
    for &point in points {
        while let [.., before, last] = chain[..]
            && turn(from(before, last), from(before, point)).is_le()
        {
            chain.pop();
        }
        chain.push(point);
    }
    chain.pop();
    chain
}

fn from(origin: Offset, point: Offset) -> Offset {
    [point[0] - origin[0], point[1] - origin[1]]
}
