//! The default method on thousands of rows, and how its far tails and bounds read.

use permstat::resample::Stream;
use serde_json::Value;

use crate::Folder;

/// So many `rows` of measurements x and y and their grades, in which y follows x and the group by so much `effect`.
fn sample(rows: usize, effect: f64) -> Folder {
    let mut stream = Stream::new(rows as u64, 0);
    let line = |row: usize| {
        let x = stream.uniform() + stream.uniform();
        let y = stream.uniform() + stream.uniform() + effect * (x + (row % 4) as f64 / 4.0);
        format!("{x:.6},{y:.6},{:.0},{:.0},{},{},{}\n", 2.0 * x, 2.0 * y, row % 2, row % 4, row / 4 % 5)
    };
    Folder::with("x,y,grade_x,grade_y,two,four,site\n".to_owned() + &(0..rows).map(line).collect::<String>())
}

fn log10_p(result: &Value) -> f64 {
    result["log10_p"].as_f64().unwrap()
}

#[test]
fn a_far_tail_of_many_rows_has_a_value() {
    let data = sample(6_000, 0.3);
    let calls = [
        "pearson data --x x --y y",
        "van-elteren data --y y --group two --block site",
        "anova data --y y --group four",
        "kendall-tau data --x grade_x --y grade_y",
        "chi-square data --x four --y grade_y",
    ];
    for call in calls {
        let found = data.json(call);
        assert_eq!(found["method"], "saddlepoint", "{call}");
        assert_eq!(found["p_value"], data.json(&format!("{call} --method saddlepoint"))["p_value"]);
        let limit = log10_p(&data.json(&format!("{call} --method asymptotic")));
        assert!(limit < -6.0 && (log10_p(&found) / limit - 1.0).abs() < 0.05, "{call}: {found}");
    }
}

#[test]
fn without_a_refinement_the_approximation_is_called_rough() {
    let data = sample(2_000, 0.3);
    for (call, method) in
        [("ols data --y y --x x,four", "asymptotic"), ("hoeffding data --x grade_x --y grade_y", "spectral")]
    {
        let found = data.warns(&format!("{call} --resamples 999"), "only rough");
        assert_eq!((&found["method"], &found["details"]["resampled_bound"]), (&method.into(), &0.001.into()));
        assert!(found.get("p_is_upper_bound").is_none());
        assert_eq!(found["p_value"], data.json(&format!("{call} --method {method}"))["p_value"]);
    }
}

#[test]
fn the_new_limit_laws_agree_with_resampling() {
    let data = sample(600, 0.06);
    let calls = [
        ("hoeffding data --x grade_x --y grade_y", "spectral", 0.015),
        ("hoeffding data --x grade_x --y y --variant bkr", "spectral", 0.015),
        ("fisher-exact data --x four --y site", "asymptotic", 0.02),
        ("fisher-exact data --x four --y grade_x", "asymptotic", 0.02),
        ("lad data --y y --x x", "asymptotic", 0.06),
    ];
    for (call, method, tolerance) in calls {
        let p_value = |flags: &str| data.json(&format!("{call} {flags}"))["p_value"].as_f64().unwrap();
        let sampled = p_value("--method resample --resamples 4999");
        let limit = p_value(&format!("--method {method}"));
        assert!((limit - sampled).abs() < tolerance, "{call}: {limit} against {sampled}");
    }
    data.refuses("lad data --y grade_y --x x --method asymptotic", 1, &["ties at its median"]);
}

#[test]
fn a_bound_reads_as_one_in_results_and_rows() {
    let data = sample(1_000, 2.0);
    for call in ["npc data --y y,grade_y --group two", "synchronized-anova data --y y,grade_y --factors two,site"] {
        let call = format!("{call} --resamples 999");
        let found = data.json(&call);
        assert_eq!(found["rows"][0]["p_is_upper_bound"], true, "{found}");
        assert!(data.run(&call).out.contains("< 1e-03"));
    }
    let text = data.run("npc data --y y,grade_y --group four --resamples 9999").out;
    assert!(text.contains("n = 1,000, p < 1e-04 (9,999 resamples"), "{text}");
}

#[test]
fn a_report_has_no_infinity_and_no_direction_that_the_test_lacks() {
    let data = sample(1_000, 0.0);
    let text = data.run("anova data --y y --group four --method asymptotic").out;
    assert!(text.contains("arrangements > 1e308") && !text.contains("(greater)"), "{text}");
    assert!(data.run("jonckheere data --y y --group four --method asymptotic").out.contains("(greater)"));
}
