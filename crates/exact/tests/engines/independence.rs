use permstat_core::{Limits, ReferenceSet};

use permstat_exact::independence::*;
use permstat_exact::{Counting, Enumeration, hoeffding, samara_randles};

/// The quadrants of each observation, by comparing every pair.
fn quadrants(x: &[usize], y: &[usize]) -> Vec<Quadrants> {
    let place = |values: &[usize], i: usize, among: &dyn Fn(usize) -> bool| {
        let count = |holds: fn(&usize, &usize) -> bool| {
            (0..x.len()).filter(|&j| among(j) && holds(&values[j], &values[i])).count() as u32
        };
        Place::new(count(usize::lt), count(usize::eq))
    };
    let around = |i| {
        let among = [place(y, i, &|j| x[j] < x[i]), place(y, i, &|j| x[j] == x[i])];
        Quadrants::new(x.len() as u32, [place(x, i, &|_| true), place(y, i, &|_| true)], among)
    };
    (0..x.len()).map(around).collect()
}

fn codes(sizes: &[u64]) -> Vec<usize> {
    (0..).zip(sizes).flat_map(|(code, &size)| vec![code; size as usize]).collect()
}

#[test]
fn the_recursion_agrees_with_enumeration() {
    let margins: [&[u64]; 5] = [&[1; 7], &[2, 1, 3, 1], &[1, 6], &[3, 4], &[1, 2, 1, 1, 2]];
    let studentized = |quadrants: &Quadrants| StudentizedTau::term(7, quadrants.net_concordance());
    let terms: [&(dyn Fn(&Quadrants) -> i128 + Sync); 3] =
        [&Quadrants::hoeffding, &Quadrants::blum_kiefer_rosenblatt, &studentized];
    for (x, y) in margins.iter().flat_map(|x| margins.map(|y| (x, y))) {
        let x_codes = codes(x);
        let set = ReferenceSet::labels(&codes(y));
        let all = Enumeration::new(&set, 1.0, &Limits::default()).unwrap();
        for term in terms {
            let mut sums = Vec::new();
            all.visit(0..all.size(), |y| {
                sums.push(quadrants(&x_codes, y).iter().map(term).sum::<i128>());
            });
            for &threshold in sums.iter().step_by(sums.len() / 5) {
                let law = QuadrantSum::new(x, y, term).unwrap();
                let share = law.share(&|sum| sum >= threshold, &Counting::default()).unwrap();
                let hits = sums.iter().filter(|&&sum| sum >= threshold).count() as u64;
                assert_eq!(share, permstat_exact::Share::new(&hits, &all.size()), "{x:?} {y:?}");
            }
        }
    }
}

#[test]
fn hoeffding_has_its_theoretical_moments() {
    for n in 5..=10 {
        let moment = |power| -> f64 {
            let atoms = hoeffding(n).unwrap().atoms().collect::<Vec<_>>();
            atoms.iter().map(|atom| atom.mass.value() * (30.0 * atom.value).powi(power)).sum()
        };
        let n = n as f64;
        let variance = 2.0 * (n * n + 5.0 * n - 32.0) / (9.0 * n * (n - 1.0) * (n - 3.0) * (n - 4.0));
        assert!(moment(1).abs() < 1e-12 && (moment(2) - variance).abs() < 1e-12);
    }
}

#[test]
fn samara_randles_is_symmetric_with_infinite_ends() {
    let law = samara_randles(7).unwrap();
    assert_eq!(*law.total(), 5040u32.into());
    assert_eq!(law.values()[0], f64::NEG_INFINITY);
    assert_eq!(law.map(|z| -z).unwrap(), law);
}

#[test]
fn sizes_out_of_range_are_refused() {
    assert!(hoeffding(4).unwrap_err().is_wrong_call());
    for n in [40, 64, usize::MAX] {
        assert!(hoeffding(n).unwrap_err().is_beyond_reach());
    }
}
