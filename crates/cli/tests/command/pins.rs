//! The pins in `fixtures/pins`: a call on `fixtures/data` and the JSON that it printed once, a pin to a line.
//!
//! They hold a named method to its results for a seed, and every key to its meaning. Later versions may add keys.

use std::fs;

use permstat::null::Method;
use permstat_catalogue::procedures;
use permstat_cli::capture;
use serde_json::{Value, json};

use crate::{root, words};

/// Leaves room for another order of summation, and none for another random stream.
const RELATIVE_TOLERANCE: f64 = 1e-12;

struct Pin {
    call: String,
    result: Value,
}

impl Pin {
    fn value_of(&self, flag: &str) -> Option<&str> {
        self.call.split(' ').skip_while(|word| *word != flag).nth(1)
    }

    fn is_of(&self, procedure: &str) -> bool {
        self.call.split(' ').next() == Some(procedure)
    }

    fn check(&self) -> Result<(), String> {
        let run = capture(&root().join("fixtures/data"), words(&format!("{} --json", self.call)));
        if run.status != 0 {
            return Err(format!("status {}: {}", run.status, run.err));
        }
        keeps("", &self.result, &serde_json::from_str(&run.out).unwrap())
    }
}

fn pins() -> Vec<Pin> {
    let mut pins = Vec::new();
    for entry in fs::read_dir(root().join("fixtures/pins")).unwrap() {
        for line in fs::read_to_string(entry.unwrap().path()).unwrap().lines() {
            let mut pin: Value = serde_json::from_str(line).unwrap();
            assert!(pin["result"].is_object(), "{line}");
            pins.push(Pin { call: pin["call"].as_str().unwrap().to_owned(), result: pin["result"].take() });
        }
    }
    pins
}

/// Whether `found` has all that is `pinned`. If not, the error names the first path that differs.
fn keeps(path: &str, pinned: &Value, found: &Value) -> Result<(), String> {
    match (pinned, found) {
        (Value::Object(pinned), Value::Object(found)) => pinned.iter().try_for_each(|(key, value)| {
            let path = format!("{path}.{key}");
            keeps(&path, value, found.get(key).ok_or_else(|| format!("{path} is missing"))?)
        }),
        (Value::Array(pinned), Value::Array(found)) if pinned.len() == found.len() => {
            (0..pinned.len()).try_for_each(|row| keeps(&format!("{path}[{row}]"), &pinned[row], &found[row]))
        }
        // An integer must stay one, as a typed reader refuses 3.0 for 3.
        (Value::Number(pinned), Value::Number(found))
            if pinned.is_f64() && is_close(pinned.as_f64().unwrap(), found.as_f64().unwrap()) =>
        {
            Ok(())
        }
        _ if pinned == found => Ok(()),
        _ => Err(format!("{path} is {found}, and was {pinned}")),
    }
}

fn is_close(pinned: f64, found: f64) -> bool {
    (found - pinned).abs() <= RELATIVE_TOLERANCE * pinned.abs()
}

#[test]
fn every_pin_holds() {
    let fault = |pin: &Pin| pin.check().err().map(|fault| format!("{}: {fault}", pin.call));
    let pins = pins();
    let faults: Vec<String> = pins.iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{} of {} pins fail: {faults:#?}", faults.len(), pins.len());
}

#[test]
fn every_way_of_sampling_has_a_pin() {
    let pins = pins();
    let mut missing = Vec::new();
    for procedure in procedures() {
        let seeded: Vec<&Pin> =
            pins.iter().filter(|pin| pin.is_of(procedure.name) && pin.value_of("--seed").is_some()).collect();
        // A procedure can also take a seed for an interval or a fit, without any method that samples.
        if seeded.is_empty() && procedure.specs().iter().any(|spec| spec.name == "seed") {
            missing.push(format!("{} --seed", procedure.name));
        }
        for method in [Method::Resample, Method::Splitting, Method::Bootstrap] {
            let is_pinned = seeded.iter().any(|pin| pin.value_of("--method") == Some(method.name()));
            if procedure.methods.contains(&method) && !is_pinned {
                missing.push(format!("{} --method {} --seed", procedure.name, method.name()));
            }
        }
    }
    assert!(missing.is_empty(), "add a call for each of these with `cargo xtask pin`: {missing:#?}");
}

#[test]
fn a_result_may_gain_keys_and_nothing_else() {
    let pinned = json!({"n": 3, "rows": [{"p_value": 1e-30, "z": null}]});
    let gained = json!({"n": 3, "df": 2, "rows": [{"p_value": 1.000_000_000_000_1e-30, "z": null, "t": 1.5}]});
    assert_eq!(keeps("", &pinned, &gained), Ok(()));
    for (changed, fault) in [
        (json!({"n": 3, "rows": [{"p_value": 1.000_000_000_01e-30, "z": null}]}), ".rows[0].p_value is"),
        (json!({"n": 3, "rows": [{"p_value": 1e-30}]}), ".rows[0].z is missing"),
        (json!({"n": 3, "rows": []}), ".rows is []"),
        (json!({"n": 3.0, "rows": [{"p_value": 1e-30, "z": null}]}), ".n is 3.0"),
    ] {
        assert!(keeps("", &pinned, &changed).is_err_and(|found| found.starts_with(fault)), "{changed}");
    }
}
