//! Points of the plane, sorted by their direction from a centre.

use std::cmp::Ordering;

/// A vector of the plane, in whole steps.
pub(crate) type Offset = [i128; 2];

/// Positive if `b` is less than half a turn anticlockwise from `a`. It is exact for any coordinates.
pub(crate) fn turn(a: Offset, b: Offset) -> Ordering {
    match (a[0].checked_mul(b[1]), a[1].checked_mul(b[0])) {
        (Some(left), Some(right)) => left.cmp(&right),
        _ => (num_bigint::BigInt::from(a[0]) * b[1]).cmp(&(num_bigint::BigInt::from(a[1]) * b[0])),
    }
}

/// Orders nonzero vectors by their angle in [0, 2π) from the first axis.
pub(crate) fn by_angle(a: Offset, b: Offset) -> Ordering {
    let is_below = |[x, y]: Offset| (y, x) < (0, 0);
    is_below(a).cmp(&is_below(b)).then_with(|| turn(b, a))
}

/// The points that differ from a centre, in order of their angle about it.
#[derive(Debug)]
pub(super) struct Fan {
    order: Vec<u32>,
    /// For each place in the order, the end of the run that starts there and spans less than half a turn. The run may
    /// wrap round, and then ends beyond the length of the order.
    ends: Vec<u32>,
}

impl Fan {
    /// From each point less the centre.
    pub(super) fn new(offsets: &[Offset]) -> Self {
        let mut order: Vec<u32> =
            (0..offsets.len() as u32).filter(|&point| offsets[point as usize] != [0, 0]).collect();
        order.sort_unstable_by(|&a, &b| by_angle(offsets[a as usize], offsets[b as usize]));
        let count = order.len();
        let mut end = 0;
        let at = |place: usize| offsets[order[place % count] as usize];
        let end_from = |start: usize| {
            let is_within =
                |place| turn(at(start), at(place)).is_gt() || (place < count && by_angle(at(start), at(place)).is_eq());
            end = (end.max(start + 1)..start + count).find(|&place| !is_within(place)).unwrap_or(start + count);
            end as u32
        };
        let ends = (0..count).map(end_from).collect();
        Self { order, ends }
    }

    /// For each point of the `group`, how many of its later points lie within half a turn. So every subset that fits
    /// in an open half-plane is counted once, at its first point. `before` is scratch space.
    pub(super) fn followers(&self, labels: &[usize], group: usize, before: &mut Vec<u32>, mut visit: impl FnMut(u32)) {
        before.clear();
        before.push(0);
        for &point in self.order.iter().chain(&self.order) {
            before.push(before[before.len() - 1] + u32::from(labels[point as usize] == group));
        }
        for (place, &end) in self.ends.iter().enumerate().filter(|&(place, _)| before[place + 1] > before[place]) {
            visit(before[end as usize] - before[place + 1]);
        }
    }
}
