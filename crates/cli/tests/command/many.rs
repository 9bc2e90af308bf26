//! One procedure over several responses, pairs and subgroups.

use serde_json::{Value, json};

use crate::{Folder, assert_near, gist, root};

/// In the south, b comes first. The east has one group, k is constant, and one row has no site.
const TRIAL: &str = "site,sex,g,u,v,k\n\
    north,f,a,5.1,2,1\nnorth,m,a,6.3,NA,1\nnorth,f,a,4.8,7,1\nnorth,m,b,4.2,1,1\nnorth,f,b,3.9,3,1\nnorth,m,b,5.0,0,1\n\
    south,f,b,2.0,4,1\nsouth,m,b,2.5,6,1\nsouth,f,a,3.5,5,1\nsouth,m,a,2.2,9,1\nsouth,f,a,4.1,8,1\n\
    east,f,a,1.0,1,1\neast,f,a,2.0,2,1\nNA,f,b,9.9,3,1\n";

fn column(result: &Value, key: &str) -> Value {
    result["rows"].as_array().unwrap().iter().map(|row| row[key].clone()).collect()
}

#[test]
fn subgroups_and_responses_each_get_a_row() {
    let folder = Folder::with(TRIAL);
    let result =
        folder.warns("mann-whitney data --y u:v --group g --by site", "rows 'east: u', 'east: v' could not be");
    assert_eq!(column(&result, "label"), json!(["north: u", "north: v", "south: u", "south: v", "east: u", "east: v"]));
    assert_eq!(column(&result, "n"), json!([6, 5, 5, 5, null, null]));
    assert_eq!((&result["n"], &result["dropped_rows"], &result["adjust"]), (&json!(11), &json!(1), &json!("holm")));
    let south = &result["rows"][2];
    assert_eq!((&south["subgroup"], &south["response"], &south["error"]), (&json!("south"), &json!("u"), &Value::Null));
    folder.notes("mann-whitney data --y u:v --group g --where site=north", "see its n");
    let single = folder.json("mann-whitney data --y u --group g --where site=south --order a,b");
    assert_eq!((gist(south), &south["estimate"]), (gist(&single), &single["estimate"]));
    assert!(result["rows"][4]["error"].as_str().unwrap().contains("2 groups"));
    // Holm's factor for the smallest of four.
    assert_near(&result["rows"][0]["p_adjusted"], 4.0 * 0.2, 1e-12);
}

#[test]
fn several_columns_form_the_subgroups_that_occur() {
    let result = Folder::with(TRIAL).json("wilcoxon-signed-rank data --y u --by site,sex --order south,east,north");
    assert_eq!(column(&result, "label"), json!(["south, f", "south, m", "east, f", "north, f", "north, m"]));
}

#[test]
fn no_direction_flips_between_subgroups() {
    let counts = "site,x,y,n\nn,yes,ill,8\nn,yes,well,2\nn,no,ill,1\nn,no,well,5\ns,no,ill,1\ns,no,well,5\ns,yes,well,2\ns,yes,ill,8\n";
    let result = Folder::with(counts).quietly("odds-ratio data --x x --y y --count n --by site");
    assert_eq!(result["rows"][0]["statistic"], result["rows"][1]["statistic"]);
    assert_near(&result["rows"][1]["statistic"], 20.0, 1e-9);

    // Nor between responses, of which one lacks the first row.
    let result =
        Folder::with("g,u,v\na,5,NA\nb,1,1\nb,2,2\na,6,6\na,7,7\n").json("mann-whitney data --y u,v --group g");
    assert_eq!(column(&result, "statistic"), json!([6.0, 4.0]));

    // Numbers that are spelt in two ways, among labels that are not all numbers.
    let spelt = "site,g,y\nn,2,1\nn,2,2\nn,1,3\nn,1,4\ns,1.0,3\ns,1.0,4\ns,2.0,1\ns,2.0,2\nw,2,1\nw,x,2\n";
    let result =
        Folder::with(spelt).warns("mann-whitney data --y y --group g --by site", "do not all test the same thing");
    assert_eq!(result["rows"][0]["statistic"], result["rows"][1]["statistic"]);
}

#[test]
fn numbers_ascend_although_another_subgroup_has_a_word() {
    let doses = "site,dose,y\nn,10,5\nn,10,6\nn,0,1\nn,0,2\nn,5,3\nn,5,4\ns,placebo,1\ns,10,4\ns,5,2\n";
    let folder = Folder::with(doses);
    let result = folder.json("jonckheere data --y y --group dose --by site");
    assert_eq!(gist(&result["rows"][0]), gist(&folder.json("jonckheere data --y y --group dose --where site=n")));
}

#[test]
fn rows_whose_labels_do_not_go_together_are_warned_of() {
    let folder = Folder::with(
        "site,arm,e1,e2,e3,colour\nn,t,yes,no,No,r\nn,t,yes,yes,Yes,p\nn,c,no,no,No,w\n\
         s,t,no,yes,Yes,r\ns,c,yes,no,No,p\ns,c,no,yes,Yes,r\n",
    );
    folder.warns("phi data --x arm --y e1,e2", "'e1' and 'e2' have the same labels in different orders");
    folder.quietly("phi data --x arm --y e1,e2 --order yes,no");
    folder.warns("phi data --x arm --y e1,e3 --order yes,no", "in row 'e3', no --order lists 'No', 'Yes'");
    folder.warns("goodness-of-fit data --y colour --by site", "'colour' has 'r', 'p', 'w' in row 'n', but 'r', 'p' in");
}

#[test]
fn a_list_leaves_out_the_columns_of_other_roles() {
    let folder = Folder::with(TRIAL);
    let result = folder.notes("mann-whitney data --y g:v --group g --where site=north", "'g' has another role");
    assert_eq!(column(&result, "label"), json!(["u", "v"]));
    assert_eq!(column(&folder.json("pearson data --x u --y u,v"), "label"), json!(["v"]));
    folder.warns("pearson data --x u,v --y u,v", "both ways round");
    folder.refuses("mann-whitney data --y sex,g --group g --by sex", 2, &["--y", "another role"]);
}

#[test]
fn several_raters_in_x_and_y_are_still_one_kappa() {
    let folder = Folder::with("a,b,c\n1,1,1\n2,2,1\n1,2,1\n2,2,2\n1,1,2\n");
    assert_eq!(
        gist(&folder.json("cohen-kappa data --x a --y b,c")),
        gist(&folder.json("cohen-kappa data --raters a:c"))
    );
    assert_eq!(column(&folder.json("cohen-kappa data --x a:c"), "label"), json!(["b vs a", "c vs a", "c vs b"]));
}

#[test]
fn pairs_are_formed_within_x_or_with_y() {
    let folder = Folder::with(TRIAL);
    let result = folder.json("spearman data --x u:k");
    assert_eq!(column(&result, "label"), json!(["v vs u", "k vs u", "k vs v"]));
    assert_eq!(gist(&result["rows"][0]), gist(&folder.json("spearman data --x u --y v")));
    assert_eq!(column(&folder.json("pearson data --x u,v --y v,k"), "label"), json!(["v vs u", "k vs u", "k vs v"]));
    assert_eq!(column(&folder.json("pearson data --x u --y v,k"), "label"), json!(["v", "k"]));
    let statistics = folder.json("pearson data --x u,v --method none");
    assert!(statistics["rows"][0]["statistic"].is_number() && statistics["rows"][0]["p_value"].is_null());
}

#[test]
fn a_second_file_or_wide_data_can_be_split() {
    let folder = Folder::with("id,u,v\n1,1,9\n2,2,7\n3,3,8\n4,4,1\n5,8,2\n6,6,3\n7,7,4\n8,5,6\n")
        .and("labels", "id,g,site\n8,b,s\n7,b,s\n6,a,s\n5,a,s\n4,b,n\n3,b,n\n2,a,n\n1,a,n\n");
    let result = folder.json("mann-whitney data --data labels --y u,v --group g --by site");
    assert_eq!(column(&result, "statistic"), json!([0.0, 3.0, 3.0, 0.0]));
    let wide = Folder::with("site,a,b\nn,1,3\nn,2,4\ns,5,1\ns,6,\n").json("mann-whitney data --columns a,b --by site");
    assert_eq!(column(&wide, "statistic"), json!([0.0, 2.0]));
}

#[test]
fn matrices_and_neighbours_are_read_once_and_cut_as_by_where() {
    let places = [0.0f64, 1.0, 4.0, 6.5, 2.0, 3.5, 9.0, 7.0, 0.5, 8.0];
    let header: String = (0..10).map(|at| format!(",p{at}")).collect();
    let line =
        |at: usize| format!("p{at}{}\n", places.map(|other| format!(",{}", (other - places[at]).abs())).concat());
    let plots = (0..10).rev().map(|at| format!("p{at},{},{},{}\n", at % 2, at / 5, at * at % 7));
    let links = (0..10).map(|at| format!("p{at} 2\np{} p{}\n", (at + 1) % 10, (at + 9) % 10));
    let folder = Folder::with(format!("{header}\n{}", (0..10).map(line).collect::<String>()))
        .and("plots", format!("plot,g,half,y\n{}", plots.collect::<String>()))
        .and("ring", format!("0 10 ring plot\n{}", links.collect::<String>()));
    for call in [
        "permanova data --distances --data plots --group g",
        "mantel data --distances --data plots --y y",
        "mantel plots --x y --y-distances data",
        "moran plots --y y --neighbors ring",
    ] {
        let result = folder.json(&format!("{call} --by half"));
        for half in 0..2 {
            assert_eq!(
                gist(&result["rows"][half]),
                gist(&folder.json(&format!("{call} --where half={half}"))),
                "{call}"
            );
        }
    }
}

#[test]
fn a_warning_names_its_rows_unless_it_is_about_all() {
    let folder = Folder::with(TRIAL);
    let result = folder.json("mann-whitney data --y u,v --group g --alternative less");
    let warnings = result["warnings"].as_array().unwrap();
    assert!(warnings[0].as_str().unwrap().starts_with("the result depends on the order"), "{warnings:?}");
    assert!(result["rows"][1]["warning"].as_str().unwrap().contains("depends on the order"));
    let lost = Folder::with("g,u,v\na,1,1\na,2,2\nb,3,3\nb,4,4\nc,5,NA\n");
    lost.warns("kruskal-wallis data --y u,v --group g", "in row 'v', 'c' in column 'g' has no complete row");
}

#[test]
fn every_format_has_the_rows_and_the_plot_their_intervals() {
    let folder = Folder::with(TRIAL);
    let call = "mann-whitney data --y u:k --group g";
    for format in ["text", "csv", "tsv", "markdown", "latex"] {
        let out = folder.run(&format!("{call} --format {format}")).out;
        assert!(out.contains("adjusted") && out.contains("all values of k are equal"), "{out}");
        assert_eq!(out.contains("response,") || out.contains("response\t"), format.ends_with("sv"), "{out}");
    }
    assert_eq!(folder.run(&format!("{call} --plot rows.svg")).status, 0);
    assert!(folder.read("rows.svg").contains("95% confidence intervals"));
}

#[test]
fn what_cannot_be_repeated_is_a_wrong_call() {
    let folder = Folder::with(TRIAL).and("table", std::fs::read(root().join("fixtures/data/commuting.csv")).unwrap());
    folder.refuses("mann-whitney data --y u --group g --adjust bh", 2, &["--adjust", "several tests"]);
    folder.refuses("kruskal-wallis data --y u --group site --adjust bh", 2, &["--adjust"]);
    folder.refuses("mann-whitney data --y u,v --group g --method exact --seed 3", 2, &["--seed"]);
    folder.refuses("mann-whitney data --y u,v --group g --method none --adjust bh", 2, &["--adjust"]);
    folder.refuses("mann-whitney data --y u,v --group g --order p,q", 2, &["--order"]);
    folder.refuses("mann-whitney data --y u,v", 2, &["--group", "required"]);
    folder.refuses("chi-square table --table --by site", 2, &["--by", "--table"]);
    folder.refuses("permanova data --y u,v --group g --pairwise --by sex", 2, &["--by", "--pairwise"]);
    folder.refuses("npc data --y u,v --group g --adjust maxt --by sex", 2, &["--adjust", "within one test"]);
    folder.refuses("mcc data --x u,k --y v --by sex", 2, &["--by", "several"]);
    folder.refuses("mcc data --x u,k --y v --by sex --method none", 2, &["--by", "several"]);
    folder.refuses("dunn data --y u,v --group site", 2, &["takes one column"]);
    folder.refuses("mann-whitney data --y k --group g --by sex", 1, &["no row could be tested; for 'f'"]);
}
