use std::collections::BTreeSet;

use permstat::exact::Enumeration;
use permstat::{Alternative, Error, Grouping, Inference, Limits, Method};

use super::{Design, OwnTest};

/// The indexes of every distinct arrangement.
fn all_indexes(design: &Design) -> Vec<Vec<usize>> {
    let all = Enumeration::new(&design.distinct.set, 1.0, &Limits::default()).unwrap();
    let mut rows = Vec::new();
    all.visit(0..all.size(), |arrangement| design.distinct.push(arrangement, &mut rows));
    rows.chunks(design.places()).map(<[usize]>::to_vec).collect()
}

#[test]
fn every_place_keeps_its_block() {
    let blocks = [0, 1, 1, 0, 2, 1, 0, 2];
    let design = Design::new("independent", &[3, 2, 3], Some(&Grouping::from_labels(blocks))).unwrap();
    let rows = all_indexes(&design);
    assert_eq!(rows.iter().collect::<BTreeSet<_>>().len(), 6 * 3 * 2);
    assert!(rows.contains(&(0..8).collect()));
    for row in rows {
        assert_eq!(row.iter().collect::<BTreeSet<_>>().len(), 8);
        assert!(row.iter().zip(blocks).all(|(&index, block)| blocks[index] == block));
    }
}

#[test]
fn each_type_has_scipy_s_number_of_arrangements() {
    let count = |kind, sizes: &[usize]| all_indexes(&Design::new(kind, sizes, None).unwrap()).len();
    assert_eq!([count("independent", &[2, 3]), count("pairings", &[3]), count("pairings", &[3, 3])], [10, 6, 36]);
    assert_eq!([count("samples", &[4]), count("samples", &[4, 4]), count("samples", &[2, 2, 2])], [16, 16, 36]);
}

#[test]
fn no_result_depends_on_the_batch() {
    let design = Design::new("independent", &[6, 7], None).unwrap();
    let statistic = |indexes: Vec<usize>| Ok(indexes.chunks(13).map(|row| (row[0] * row[1] + row[2]) as f64).collect());
    for inference in [Inference::exact(), Inference::resample(500).alternative(Alternative::Less)] {
        let [small, large] =
            [7, 1000].map(|batch| OwnTest::new(&design, &statistic, "t").at_most(batch).test(&inference).unwrap());
        assert_eq!((small.outcome, small.null_distribution), (large.outcome, large.null_distribution));
    }
}

#[test]
fn an_error_of_the_statistic_ends_every_method() {
    let design = Design::new("samples", &[12], None).unwrap();
    let statistic = |indexes: Vec<usize>| match indexes.chunks(12).any(|row| row[..7].iter().all(|&index| index >= 12))
    {
        true => Err(Error::data("too many flips")),
        false => Ok(indexes.chunks(12).map(|row| row.iter().sum::<usize>() as f64).collect()),
    };
    for method in [Method::Exact, Method::Resample, Method::Splitting] {
        let result = OwnTest::new(&design, &statistic, "t").test(&Inference::default().method(method));
        assert_eq!(result.unwrap_err(), Error::data("too many flips"));
    }
}
