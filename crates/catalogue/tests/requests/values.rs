//! The values of flags.

use permstat_catalogue::declare::parse::{amount, count, labels};

#[test]
fn amounts_take_units() {
    assert_eq!(["12G", "1.5 MB", "2KiB", "3e9"].map(amount), [Ok(12e9), Ok(1.5e6), Ok(2048.0), Ok(3e9)]);
    assert!(["0", "-1G", "G", "nan", "12X"].iter().all(|text| amount(text).is_err()));
}

#[test]
fn counts_are_whole() {
    assert_eq!(["1e6", "1_000", "18446744073709551615"].map(count), [Ok(1_000_000), Ok(1000), Ok(u64::MAX)]);
    assert!(count("1.5").is_err() && count("-1").is_err());
}

#[test]
fn a_quoted_label_keeps_its_comma() {
    assert_eq!(labels("low, \"high, late\",5").unwrap(), ["low", "high, late", "5"]);
}
