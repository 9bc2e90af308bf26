//! `cargo xtask pin PROCEDURE ARGUMENTS`: records what a call prints, which `cargo test` then holds it to.

use std::fs::{self, OpenOptions};
use std::io::Write;

use serde_json::Value;

use crate::{Result, permstat, root};

pub(crate) fn run(arguments: &[String]) -> Result {
    let words: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let procedure = permstat_catalogue::procedures()
        .find(|procedure| words.first() == Some(&procedure.name))
        .ok_or("pin takes a call: the name of a procedure, a file in fixtures/data, and flags")?;
    if words.iter().any(|word| word.contains([' ', '\'', '"'])) {
        return Err("a pinned call has no spaces or quotes within an argument".into());
    }
    let place_of_value = |flag| words.iter().position(|word| *word == flag).map(|place| place + 1);
    let method = place_of_value("--method").and_then(|place| words.get(place));
    if !procedure.methods.is_empty() && method.is_none_or(|method| *method == "auto") {
        return Err("name a --method: what auto chooses is not promised".into());
    }

    let result = printed(&words)?;
    if let Some(place) = place_of_value("--seed") {
        let other_seed = words[place].parse::<u64>()?.wrapping_add(1).to_string();
        let mut reseeded = words.clone();
        reseeded[place] = &other_seed;
        let mut other = printed(&reseeded)?;
        if let Some(seed) = other.get_mut("seed") {
            *seed = result["seed"].clone();
        }
        if other == result {
            return Err("the next seed gives the same result, so the pin would not notice another sampler; \
                        take data with a p-value further from 0 and 1, or more resamples"
                .into());
        }
    }

    // A file for each procedure, which is only appended to.
    let path = format!("fixtures/pins/{}.jsonl", procedure.name);
    let file = root().join(&path);
    let start = format!("{{\"call\":{},", Value::from(words.join(" ")));
    if file.exists() && fs::read_to_string(&file)?.lines().any(|line| line.starts_with(&start)) {
        return Err(format!("{path} has this call already, and a pin is never rewritten").into());
    }
    writeln!(OpenOptions::new().create(true).append(true).open(file)?, "{start}\"result\":{result}}}")?;
    println!("added to {path}");
    Ok(())
}

/// The JSON of a call, less the warnings, whose wording is not promised.
fn printed(words: &[&str]) -> Result<Value> {
    let text = permstat(&root().join("fixtures/data"), words.iter().copied().chain(["--json"]))?;
    let mut result: serde_json::Map<String, Value> = serde_json::from_str(&text)?;
    result.remove("warnings");
    Ok(result.into())
}
