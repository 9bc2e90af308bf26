//! Procedures that need only an order take text and infinities, and none relies silently on an order that it guessed.

use serde_json::Value;

use crate::{Folder, gist};

/// Every call whose p-values depend on `y`, `y2` and `y3` through their order alone.
const BY_ORDER: [&str; 39] = [
    "mann-whitney --y y --group two",
    "van-elteren --y y --group two --block half",
    "fligner-wolfe --y y --group three",
    "kruskal-wallis --y y --group three",
    "kruskal-wallis --columns y,y2",
    "rust-fligner --y y --group three --method asymptotic",
    "anova --y y --group three --variant edf",
    "two-sample --y y --group two --scores midrank",
    "jonckheere --y y --group three",
    "spearman-trend --y y --group three --method asymptotic",
    "mack-wolfe --y y --group three --peak 2",
    "alvo-umbrella --y y --group three --peak 2",
    "hettmansperger-norton --y y --group three",
    "steel-dwass --y y --group three --method asymptotic",
    "hayter-stone --y y --group three --method asymptotic",
    "nemenyi --y y --group three",
    "dunn --y y --group three",
    "friedman --raters y,y2,y3",
    "page --y y --group three --block set",
    "kendall-tau --x y2 --y y",
    "kendall-tau --x y2 --y y --count n",
    "mann-kendall --y y",
    "goodman-kruskal-gamma --x y2 --y y",
    "somers-d --x y2 --y y",
    "spearman --x y2 --y y",
    "hoeffding --x y2 --y y --method asymptotic",
    "partial-tau --x y2 --y y --covariates y3",
    "rank-biserial --y y --group two",
    "whitfield --y y --group two",
    "kendall-w --raters y,y2,y3 --method asymptotic",
    "footrule --x y2 --y y",
    "kendall-u --raters y,y2,y3 --method resample --resamples 99",
    "rank-total --raters y,y2,y3",
    "ridit --y y --group two",
    "freeman-theta --y y --x two",
    "ordinal-dominance --y y --group two",
    "rank-manova --y y,y2 --group two",
    "stochastic-order --y y,y2 --group two --variant dietz",
    "partially-sequential --y y --group two --successes 2",
];

/// Twelve rows of a scale with five `grades`.
fn graded(grades: [&str; 5]) -> Folder {
    let responses = [[2, 0, 1], [0, 1, 3], [1, 1, 2], [3, 2, 0], [1, 3, 2], [2, 2, 4]];
    let responses = responses.into_iter().chain([[4, 3, 1], [3, 4, 3], [2, 0, 4], [4, 4, 0], [0, 3, 2], [3, 2, 3]]);
    let line = |(row, responses): (usize, [usize; 3])| {
        let cells = responses.map(|grade| grades[grade]).join(",");
        format!("{cells},{},{},{},{},{}\n", row / 6, 1 + row % 3, row % 2, row / 3, 3 + row % 4)
    };
    Folder::with(format!("y,y2,y3,two,three,half,set,n\n{}", responses.enumerate().map(line).collect::<String>()))
}

fn p_values(result: &Value) -> Vec<Value> {
    let rows = result["rows"].as_array().into_iter().flatten().flat_map(|row| [&row["p_value"], &row["p_adjusted"]]);
    let found: Vec<Value> = rows.chain([&result["p_value"]]).cloned().collect();
    assert!(found.iter().any(Value::is_number));
    found
}

#[test]
fn text_in_order_and_infinities_have_their_ranks() {
    let numbers = graded(["1", "2", "3", "4", "5"]);
    let uneven = graded(["-70", "0.25", "0.5", "9", "1000"]);
    let infinite = graded(["-Inf", "0.25", "0.5", "9", "inf"]);
    let text = graded(["none", "few", "2", "many", "all"]);
    for call in BY_ORDER.map(|call| call.replacen(' ', " data ", 1)) {
        let expected = p_values(&numbers.json(&call));
        assert_eq!(p_values(&uneven.json(&call)), expected, "{call} needs more than an order");
        assert_eq!(p_values(&infinite.json(&call)), expected, "{call}");
        assert_eq!(p_values(&text.json(&format!("{call} --order none,few,2,many,all"))), expected, "{call}");
        text.refuses(&call, 1, &["--order"]);
    }
    for call in ["anova data --y y --group two", "alvo-umbrella data --y y --group three --block half"] {
        infinite.refuses(call, 1, &["'-Inf' is not a finite number"]);
        text.refuses(&format!("{call} --order none,few,2,many,all"), 1, &["is not a number"]);
    }
}

#[test]
fn an_estimate_beside_infinities_is_finite_or_infinite() {
    let call = "mann-whitney data --y y --group g";
    let few = Folder::with("y,g\n-Inf,a\n0.3,a\n1.1,a\n-0.4,a\n0.8,a\n1.4,b\n2.2,b\n0.9,b\n1.9,b\n2.7,b\n");
    let result = few.json(call);
    assert!(result["estimate"] == -1.6 && result["conf_low"].is_null() && result["conf_high"] == -0.3, "{result}");
    assert!(Folder::with("y,g\n1,a\n2,a\nInf,b\nInf,b\n3,b\n").run(call).out.contains("a minus b = -inf"));
    Folder::with("y,g\n1e999,a\n2,b\n").refuses(call, 1, &["'1e999'"]);
    Folder::with("y,g\n1e70,a\nInf,b\n").refuses(call, 1, &["infinities"]);

    let pairs = |text: &str| {
        gist(&Folder::with(format!("x,y\n3,1\n2,5\n{text}")).json("wilcoxon-signed-rank data --x x --y y"))
    };
    assert_eq!(pairs("Inf,2\nInf,-Inf\n7,Inf\nInf,Inf\n"), pairs("99,0\n99,0\n0,99\n0,0\n"));
}

#[test]
fn each_order_applies_to_the_columns_that_it_lists() {
    let folder = Folder::with("y,g\nsome,high\nnone,low\nsome,mid\nmarked,high\nnone,mid\nnone,low\n");
    let expected = Folder::with("y,g\n2,3\n1,1\n2,2\n3,3\n1,2\n1,1\n").quietly("jonckheere data --y y --group g");
    let call = "jonckheere data --y y --group g";
    for orders in [
        "low,mid,high --order none,some,marked",
        "none,some,marked --order low,mid,high",
        "none,some,marked,low,mid,high",
    ] {
        assert_eq!(gist(&folder.quietly(&format!("{call} --order {orders}"))), gist(&expected));
    }
    folder.refuses(&format!("{call} --order none,some"), 2, &["'marked' of y is not listed"]);
    folder.refuses(&format!("{call} --order none,some,marked --order low,high"), 2, &["'mid' of g is not listed"]);
    folder.refuses(&format!("{call} --order none,some,marked --order a,b"), 2, &["'a,b' does not list"]);

    // The order of numbered groups is not that of a response with the same numbers.
    let numbered = Folder::with("y,g\n1,1\n1,1\n2,2\n2,2\n");
    assert_eq!(numbered.json("mann-whitney data --y y --group g --order 2,1")["statistic"], 4.0);
}

#[test]
fn a_judgment_rank_is_a_number_or_listed() {
    let text =
        "y,g,set,r\n1,c,1,low\n2,t,1,high\n3,t,2,low\n5,c,2,high\n4,c,3,low\n7,t,3,high\n8,t,4,low\n6,c,4,high\n";
    let call = "orrd-rank-sum data --y y --group g --block set --rank r";
    Folder::with(text).refuses(call, 1, &["line 2", "'low'", "--order"]);
    let numbered = Folder::with(text.replace("low", "1").replace("high", "2"));
    assert_eq!(Folder::with(text).json(&format!("{call} --order low,high")), numbered.json(call));
}

#[test]
fn an_order_of_first_appearance_is_printed_where_the_result_depends_on_it() {
    let rows: String =
        (0..12).map(|row| format!("{},{},{}\n", row * 5 % 13, ["mid", "low", "high"][row % 3], row / 3)).collect();
    let folder = Folder::with(format!("y,g,b\n{rows}"));
    for procedure in [
        "jonckheere",
        "spearman-trend --resamples 99",
        "page --block b",
        "mack-wolfe --peak low",
        "alvo-umbrella --peak low",
        "hettmansperger-norton",
        "npc-umbrella --resamples 99",
        "stochastic-order",
        "abelson-tukey",
        "hayter-stone",
        "fligner-wolfe",
        "jaspen",
        "spjotvoll --contrast -1,0,1",
        "mann-whitney --where g!=high --alternative less",
    ] {
        let call = format!("{procedure} data --y y --group g");
        folder.warns(&call, "the order of 'g', which was taken from first appearance as 'mid', 'low'");
        assert!(!folder.run(&format!("{call} --order low,mid,high")).err.contains("first appearance"), "{call}");
    }
    folder.warns("goodness-of-fit data --y g --expected 1,2,1", "first appearance");
    for procedure in
        ["kruskal-wallis", "friedman --block b", "dunn", "fligner-wolfe --control low", "mann-whitney --where g!=high"]
    {
        folder.quietly(&format!("{procedure} data --y y --group g"));
    }

    let dated = Folder::with("y,g\n5,2024-03-01\n6,2024-03-01\n1,2023-12-01\n2,2023-12-01\n3,2024-01-15\n");
    assert_eq!(dated.quietly("jonckheere data --y y --group g")["statistic"], 8.0);
}

#[test]
fn weighted_kappa_says_what_it_assumes_of_the_grades() {
    let call = "cohen-kappa data --raters a,b --weights quadratic";
    let text = "a,b\n2,1\n1,1\n5,5\n2,5\n2,2\n";
    let closed = Folder::with(text).warns(call, "closes up");
    assert_eq!(closed, Folder::with(text.replace('5', "3")).quietly(call));
    assert_ne!(gist(&closed), gist(&Folder::with(text).quietly(&format!("{call} --order 1,2,3,4,5"))));

    let words = Folder::with(text.replace('1', "low").replace('2', "mid").replace('5', "high"));
    words.warns(call, "first appearance as 'mid', 'low', 'high'");
    words.quietly("cohen-kappa data --raters a,b");
}
