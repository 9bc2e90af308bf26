use permstat_resample::Stream;

use super::*;
use crate::{DataDepth, Inference, Variables};

fn depths(rows: &[Vec<f64>], depth: Depth) -> Vec<f64> {
    let points = Variables::from_rows(rows).unwrap();
    let outcome = DataDepth::new(&points).depth(depth).estimate(&Inference::default()).unwrap();
    outcome.rows().iter().map(|row| row.details().depth).collect()
}

/// Points of a small grid, so that many coincide or are collinear.
fn grid_points(seed: u64, dimension: usize) -> Vec<Vec<f64>> {
    let mut stream = Stream::new(seed, 0);
    (0..9).map(|_| (0..dimension).map(|_| stream.below(4) as f64).collect()).collect()
}

#[test]
fn halfspace_depth_is_the_least_over_all_directions() {
    for (seed, dimension) in (0..12).zip([1, 2, 3].into_iter().cycle()) {
        let (points, mut stream) = (grid_points(seed, dimension), Stream::new(seed, 1));
        let directions: Vec<Vec<f64>> =
            (0..20_000).map(|_| (0..dimension).map(|_| stream.uniform() - 0.5).collect()).collect();
        for (center, depth) in points.iter().zip(depths(&points, Depth::Halfspace)) {
            let is_beyond = |point: &[f64], direction: &[f64]| {
                (0..dimension).map(|i| (point[i] - center[i]) * direction[i]).sum::<f64>() >= 0.0
            };
            let least = directions
                .iter()
                .map(|direction| points.iter().filter(|point| is_beyond(point, direction)).count())
                .min();
            assert_eq!(Some((depth * 9.0).round() as usize), least, "{points:?}");
        }
    }
}

#[test]
fn the_sweep_counts_the_triangles_that_hold_a_point() {
    for seed in 0..20 {
        let points = grid_points(seed, 2);
        for (center, depth) in points.iter().zip(depths(&points, Depth::Simplicial)) {
            let holds = |corners: [usize; 3]| {
                let vectors = corners.map(|corner| [0, 1].map(|i| (points[corner][i] - center[i]) as i128)).concat();
                halfspaces::most_on_one_side(&vectors, 2) < 3
            };
            let triangles = (0..9).flat_map(|a| (0..a).flat_map(move |b| (0..b).map(move |c| [a, b, c])));
            assert_eq!(
                (depth * 84.0).round() as usize,
                triangles.filter(|&corners| holds(corners)).count(),
                "{points:?}"
            );
        }
    }
}

#[test]
fn huge_coordinates_change_no_depth() {
    let points = grid_points(1, 4);
    let stretched: Vec<Vec<f64>> =
        points.iter().map(|point| point.iter().map(|x| x * 99_999_999_999_973.0).collect()).collect();
    assert_eq!(depths(&points, Depth::Simplicial), depths(&stretched, Depth::Simplicial));
}
