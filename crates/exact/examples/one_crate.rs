//! A library that wants one null distribution needs only `permstat-exact`, which builds no random numbers and no
//! linear algebra.
#![allow(clippy::print_stdout, reason = "this is a program")]

fn main() -> permstat_exact::Result<()> {
    let null = permstat_exact::mann_whitney(&[8, 11])?;
    println!("{} arrangements, with mean {} and variance {:.2}", null.total(), null.mean(), null.variance());
    println!("P(W >= 70) = {}", null.upper_tail(70.0));
    if let Some(critical) = null.critical_value(0.025) {
        println!("reject at W >= {}, which has level {}", critical.value, critical.attained_level);
    }
    Ok(())
}
