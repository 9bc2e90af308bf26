//! The 5% and 1% points of the Kruskal-Wallis H for three groups of up to five, as Kruskal and Wallis (1952) tabled
//! them. `permstat table kruskal-wallis --sizes 3:5,3:5,3:5` prints the same.
#![allow(clippy::print_stdout, reason = "this is a program")]

use permstat::exact::kruskal_wallis;

fn main() -> permstat::Result<()> {
    println!("sizes       5%   level      1%   level");
    for first in 3..=5 {
        for (second, third) in (3..=first).flat_map(|second| (3..=second).map(move |third| (second, third))) {
            let null = kruskal_wallis(&[first, second, third])?;
            let cell = |alpha| match null.critical_value(alpha) {
                Some(critical) => {
                    format!("{:8.3}  {:.4}", critical.value, critical.attained_level.probability().value())
                }
                None => format!("{:>8}{:8}", "-", ""),
            };
            println!("{first} {second} {third} {}{}", cell(0.05), cell(0.01));
        }
    }
    Ok(())
}
