//! permstat inside another crate: a made-up study of assays, with its data in ndarray and nalgebra.
//!
//! Run it with `cargo run --example embedding --features serde`.
#![allow(clippy::print_stdout, reason = "this is a program")]

use std::error::Error;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use nalgebra::DMatrix;
use ndarray::{Array2, Axis};
use permstat::exact::{self, BigRational};
use permstat::groups::{MannWhitney, MannWhitneyDetails};
use permstat::multivariate::Npc;
use permstat::null::{Custom, Familywise, Shuffler, Sides, Statrs, Test};
use permstat::regression::{Predictors, RobustRegression};
use permstat::resample::Stream;
use permstat::{Grouping, Inference, Limits, NullCache, Outcome, Part, ReferenceSet, Variables, decimals};
use rand::{Rng, RngExt, SeedableRng};
use statrs::distribution::{DiscreteCDF, Gumbel};

type Result<T = ()> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

/// The first half of the subjects are treated.
const SUBJECTS: usize = 20;
const ASSAYS: usize = 500;

/// The treatment raises so many of the assays, which come first.
const RAISED: usize = 3;

fn main() -> Result {
    // Any generator of rand would do. A `Stream` is one.
    let mut rng = Stream::seed_from_u64(2024);
    let readings = Array2::from_shape_fn((SUBJECTS, ASSAYS), |(subject, assay)| {
        let is_raised = subject < SUBJECTS / 2 && assay < RAISED;
        (rng.random_range(100..900u16) + if is_raised { 700 } else { 0 }) as f32 / 10.0
    });
    screen(&readings)?;

    let first_assays = DMatrix::from_vec(SUBJECTS, 6, decimals(readings.t().iter().take(6 * SUBJECTS))?);
    confirm_on_workers(&first_assays, &mut rng)?;
    test_own_statistic(&first_assays, &mut rng)?;
    plan_next_study(&mut rng)?;
    give_up(&first_assays)
}

/// Many small tests on `f32` data, and one of them stored.
fn screen(readings: &Array2<f32>) -> Result {
    let cheap = Inference::exact().cache(&NullCache::new()).intervals(false);
    let mut found = Vec::new();
    for (assay, column) in readings.axis_iter(Axis(1)).enumerate() {
        let values = decimals(column)?;
        let (treated, control) = values.split_at(SUBJECTS / 2);
        if MannWhitney::new(treated, control).test(&cheap)?.p_value()? < 0.05 / ASSAYS as f64 {
            found.push((assay, values));
        }
    }
    println!("raised: {:?}", found.iter().map(|(assay, _)| assay).collect::<Vec<_>>());

    // Settings come from a file, or from words. A one-sided interval has an infinite end, which is kept.
    let settings: Inference = serde_json::from_str(r#"{"method": "exact", "confidence": 0.9}"#)?;
    let (_, values) = found.first().ok_or("nothing was found")?;
    let (treated, control) = values.split_at(SUBJECTS / 2);
    let outcome = MannWhitney::new(treated, control).test(&settings.alternative("greater".parse()?))?;
    let loaded: Outcome<MannWhitneyDetails> = serde_json::from_str(&serde_json::to_string(&outcome)?)?;
    assert_eq!(loaded, outcome);
    let fraction = loaded.p_value()?.fraction().ok_or("an exact test of twenty values has a fraction")?;
    println!("{loaded}one arrangement in {} is as extreme\n", BigRational::from(fraction).recip().round());
    Ok(())
}

/// The resamples of one procedure, drawn by workers that share nothing but text with the caller.
fn confirm_on_workers(assays: &DMatrix<f64>, rng: &mut impl Rng) -> Result {
    let responses = Variables::column_major(assays.as_slice(), assays.ncols())?;
    let arms = Grouping::from_sizes(&[SUBJECTS / 2; 2]);
    let npc = Npc::new(&responses, &arms).combine("max".parse()?).familywise(Familywise::MaxT);
    let run = |inference: &Inference| npc.test(inference);
    let inference = Inference::resample(9_999).seed_from(rng);

    let work = |range| -> Result<String> { Ok(serde_json::to_string(&inference.part(range, run)?)?) };
    let replies = thread::scope(|scope| {
        [0..4_000, 4_000..9_999].map(|range| scope.spawn(move || work(range))).map(|worker| worker.join())
    });
    let mut parts: Vec<Part> = Vec::new();
    for reply in replies {
        parts.push(serde_json::from_str(&reply.map_err(|_| "a worker died")??)?);
    }
    let outcome = inference.combine(&parts, run)?;
    assert_eq!(outcome, run(&inference)?);
    println!("{outcome}");
    Ok(())
}

/// The largest gap between the arms over all assays, by resamples and by a limit law from statrs.
fn test_own_statistic(assays: &DMatrix<f64>, rng: &mut impl Rng) -> Result {
    let largest_gap = |arms: &[usize]| {
        let signs = DMatrix::from_fn(1, SUBJECTS, |_, subject| if arms[subject] == 0 { 1.0 } else { -1.0 });
        (signs * assays).amax()
    };
    let set = ReferenceSet::labels(Grouping::from_sizes(&[SUBJECTS / 2; 2]).codes());

    // A Gumbel law with the mean and the variance of some arrangements, drawn by our own generator.
    let mut shuffler = Shuffler::new(&set);
    let pilot = ndarray::Array1::from_shape_fn(500, |_| largest_gap(shuffler.draw_with(rng)));
    let scale = pilot.std(1.0) * 6f64.sqrt() / std::f64::consts::PI;
    let gumbel = Gumbel::new(pilot.mean().unwrap_or(0.0) - std::f64::consts::EULER_GAMMA * scale, scale)?;

    let shape = Custom::new(set.clone(), largest_gap);
    let test = Test::new(&shape, Sides::Upper).asymptotic(shape.observed(), Statrs::new(gumbel));
    for inference in [Inference::resample(9_999), Inference::asymptotic()] {
        println!("largest gap: p = {}", test.run(&inference)?.p_value()?);
    }
    Ok(())
}

/// An exact null distribution under the traits of statrs and rand.
fn plan_next_study(rng: &mut impl Rng) -> Result {
    let null = exact::wilcoxon_signed_rank(15)?;
    let simulated: Vec<f64> = rng.sample_iter(&null).take(5).collect();
    let critical = null.whole_valued()?.inverse_cdf(0.975) + 1;
    println!("with 15 pairs, V must reach {critical}; chance gives values such as {simulated:?}");
    Ok(())
}

/// A fit that the user has given up on.
fn give_up(assays: &DMatrix<f64>) -> Result {
    let has_pressed_stop = Arc::new(AtomicBool::new(false));
    let watched = Arc::clone(&has_pressed_stop);
    let limits = Limits::default().watch(move |_| {
        if watched.load(Ordering::Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    has_pressed_stop.store(true, Ordering::Relaxed);

    let response = decimals(assays.column(0).iter())?;
    let predictors = Predictors::new().numeric("subject", decimals(1..=SUBJECTS)?);
    let fit = RobustRegression::new(&predictors, &response).fit(&Inference::default().limits(limits));
    assert_eq!(fit.err(), Some(permstat::Error::Cancelled));
    Ok(())
}

#[test]
fn it_runs() -> Result {
    main()
}
