//! A statistic of your own gets the p-values that the built-in ones get: exact, resampled, and split.
#![allow(clippy::print_stdout, reason = "this is a program")]

use permstat::null::{Custom, Sides, Test};
use permstat::{Inference, Method, ReferenceSet};

fn main() -> permstat::Result<()> {
    // Do the days with a symptom (1) come in streaks? Count the neighbouring days that are alike.
    let alike = |days: &[usize]| days.windows(2).filter(|pair| pair[0] == pair[1]).count() as f64;
    let diary =
        |text: &str| ReferenceSet::labels(&text.bytes().map(|day| usize::from(day == b'1')).collect::<Vec<_>>());

    let short = Custom::new(diary("00011110000001110000"), alike);
    for inference in [Inference::exact(), Inference::resample(99_999).seed(7)] {
        println!("20 days: p = {}", Test::new(&short, Sides::Upper).run(&inference)?.p_value()?);
    }

    // Here no resample would ever reach the observed value.
    let long = Custom::new(diary(&"00000000001111111111".repeat(4)), alike);
    let splitting = Inference::default().method(Method::Splitting);
    println!("80 days: p = {}", Test::new(&long, Sides::Upper).run(&splitting)?.p_value()?);
    Ok(())
}
