use permstat_resample::Stream;

use super::*;
use crate::{Arrangements, Inference, ReferenceSet};

/// The sums of four heavily tied variables over the first group.
fn tied_sums(seed: u64) -> impl Partials {
    let mut stream = Stream::new(seed, 0);
    let data: Vec<Vec<f64>> = (0..4).map(|_| (0..11).map(|_| stream.below(4) as f64 / 10.0).collect()).collect();
    PartialsFn::new(4, 50.0, move |labels, sums| {
        for (sum, column) in sums.iter_mut().zip(&data) {
            *sum = column.iter().zip(labels).filter(|&(_, &label)| label == 0).map(|(value, _)| value).sum();
        }
    })
}

fn two_groups() -> ReferenceSet {
    ReferenceSet::labels(&[0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1])
}

#[test]
fn stepping_down_is_closed_testing() {
    let set = two_groups();
    for (seed, inference) in (0..8).zip([Inference::exact(), Inference::resample(700)].iter().cycle()) {
        let (partials, arrangements) = (tied_sums(seed), Arrangements::new(&set, 50.0, inference).unwrap());
        for (combine, step_down) in [(Combine::Max, Familywise::MaxT), (Combine::Tippett, Familywise::MinP)] {
            let by = |familywise| {
                Combination::new(&partials).combine(combine).familywise(familywise).test(&arrangements).unwrap()
            };
            assert_eq!(by(step_down), by(Familywise::Closed));
        }
    }
}

#[test]
fn fisher_s_combination_is_its_definition() {
    let set = two_groups();
    let arrangements = Arrangements::new(&set, 50.0, &Inference::exact()).unwrap();
    for seed in 0..5 {
        let partials = tied_sums(seed);
        let orbits = Orbit::of_each(&partials, &arrangements).unwrap();
        let reaching =
            |orbit: &Orbit, value: f64| orbit.values().iter().filter(|&&other| other > value - 0.01).count() as u64;
        let product =
            |value: &dyn Fn(&Orbit) -> f64| orbits.iter().map(|orbit| reaching(orbit, value(orbit))).product::<u64>();
        let hits =
            (0..462).filter(|&row| product(&|orbit| orbit.values()[row]) <= product(&Orbit::observed)).count() as u64;
        assert_eq!(Combination::new(&partials).test(&arrangements).unwrap().p_value, arrangements.p_value(hits));
        assert_eq!(Orbit::combined(&orbits, Combine::Fisher).hits(), hits);
    }
}
