use num_traits::Pow;
use permstat_core::Region;

use permstat_exact::blocks::{BlockDesign, Likeness, Unanimity};
use permstat_exact::{BigUint, Count, Counting, NullDistribution};
use permstat_exact::{KendallUReferenceSet, footrule, friedman, kendall_u, page, rank_total};

fn orders(k: usize, blocks: usize) -> BigUint {
    BigUint::multinomial(vec![1; k]).pow(blocks)
}

#[track_caller]
fn assert_law(law: permstat_exact::Result<NullDistribution>, total: BigUint, mean: f64, variance: f64) {
    let law = law.unwrap();
    assert_eq!(law.total(), &total);
    assert!((law.mean() - mean).abs() < 1e-10 * mean.max(1.0), "mean {}", law.mean());
    assert!((law.variance() / variance - 1.0).abs() < 1e-10, "variance {}", law.variance());
}

#[test]
fn the_named_laws_have_their_totals_and_moments() {
    for (blocks, items) in [(2, 2), (2, 6), (3, 5), (5, 4), (9, 3), (140, 2)] {
        let m = blocks as f64;
        let k = items as f64;
        let pairs = k * (k - 1.0) / 2.0;
        let judge_pairs = m * (m - 1.0) / 2.0;
        let page_variance = m * (k * k * k - k).powi(2) / (144.0 * (k - 1.0));
        assert_law(page(blocks, items), orders(items, blocks), m * k * (k + 1.0).powi(2) / 4.0, page_variance);
        assert_law(friedman(blocks, items), orders(items, blocks - 1), k - 1.0, 2.0 * (k - 1.0) * (m - 1.0) / m);
        let total = BigUint::from(items).pow(blocks);
        let mean = m * (k + 1.0) / 2.0;
        assert_law(rank_total(blocks, items), total, mean, m * (k * k - 1.0) / 12.0);
        let tau_variance = (2.0 * k + 5.0) / (9.0 * pairs);
        let rankings = kendall_u(blocks, items, KendallUReferenceSet::Permutation);
        assert_law(rankings, orders(items, blocks - 1), 0.0, tau_variance / judge_pairs);
        let coins = kendall_u(blocks, items, KendallUReferenceSet::Uniform);
        assert_law(coins, BigUint::from(1u8) << (blocks * pairs as usize), 0.0, 1.0 / (pairs * judge_pairs));
    }
    for objects in [2, 3, 9, 40] {
        let n = objects as f64;
        let variance = (2.0 * n * n + 7.0) / (5.0 * (n + 1.0) * (n - 1.0).powi(2));
        assert_law(footrule(objects), orders(objects, 1), 0.0, variance);
    }
}

#[test]
fn absurd_sizes_are_refused() {
    for (n, k) in [(usize::MAX, usize::MAX), (3, 40), (1 << 30, 3), (5000, 12)] {
        for law in [page(n, k), friedman(n, k), kendall_u(n, k, KendallUReferenceSet::Permutation)] {
            assert!(law.unwrap_err().is_beyond_reach());
        }
    }
    assert!(footrule(5000).unwrap_err().is_beyond_reach());
    assert!(friedman(1, 3).unwrap_err().is_wrong_call());
}

#[test]
fn on_two_categories_the_engines_coincide() {
    // Two judges differ on an object by 0 or 1, and three on none or two of their pairs.
    for (blocks, pairs) in [(2, 1), (3, 2)] {
        let margins: Vec<_> = (0..blocks).map(|block| vec![(0, 70 + 5 * block), (1, 80 - 5 * block)]).collect();
        let tail = |likeness, bound: i128| {
            let design = BlockDesign::new(margins.clone(), likeness).unwrap();
            design.share(Region::at_least(-bound), &Counting::default()).unwrap().probability().ln()
        };
        assert!((tail(Likeness::Unanimity, 25) / tail(Likeness::Nearness, 25 * pairs) - 1.0).abs() < 1e-12);
    }
}

#[test]
fn the_moments_of_an_overlap_do_not_cancel() {
    let n = 4e12;
    let [mean, variance, third] = Unanimity::of_subsets(n as u64, &[n as u64 / 2; 2]).unwrap().moments();
    assert_eq!((mean, third), (n / 4.0, 0.0));
    assert!((variance / (n * n / (16.0 * (n - 1.0))) - 1.0).abs() < 1e-15);
}
