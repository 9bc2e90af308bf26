//! Files as other programs write them.

use crate::reading::gzipped;
use crate::{Folder, assert_near, gist};

const TWO: &str = "two-sample data --y y --group g";
const CLEAN: &str = "id,y,g\ns1,1,a\ns2,2,a\ns3,3,b\ns4,5,b\n";
const MEMBERS: &str = "id,g\nsite 1,x\nsite 2,x\nsite 3,y\nsite 4,y\n";
const SQUARE: &str =
    "id,site 1,site 2,site 3,site 4\nsite 1,0,1.5,4,5\nsite 2,1.5,0,3.5,6\nsite 3,4,3.5,0,2\nsite 4,5,6,2,0\n";
const PERMANOVA: &str = "permanova data --distances --data members --group g";

#[test]
fn only_columns_in_use_decide_the_decimal_mark() {
    let survey = Folder::with("pets,y,g\n\"1,3\",\"45,000\",a\n2,900,a\n1,\"61,000\",b\n");
    survey.refuses(TWO, 1, &["'45,000' is ambiguous", "--decimal"]);
    survey.refuses(&format!("{TWO} --where 'pets=\"1,3\",1'"), 1, &["ambiguous"]);
    assert_eq!(survey.json(&format!("{TWO} --decimal point"))["statistic"], -38050.0);

    let addresses = Folder::with("ip,y,g\n192.168.100.201,1.250,a\n10.0.0.1,2,b\n");
    assert_eq!(addresses.json(TWO)["statistic"], -0.75);
    assert_eq!(addresses.json("two-sample data --y y --group ip")["statistic"], -0.75);
    assert_eq!(Folder::with("x;y\n2,5;1,250\n3;1\n").json("one-sample data --x x --y y")["estimate"], 1.625);

    let screen = |matrix: &str| {
        Folder::with(matrix).and("samples", "id,y\na,1\nb,2\nc,4\n").json("mcc data --data samples --y y")
    };
    let rows = ",1.250,3,2.125\n";
    let [labelled, plain] = ["1.234.567", "one"].map(|label| screen(&format!("id,a,b,c\n{label}{rows}")));
    assert_eq!(labelled["rows"][0]["statistic"], plain["rows"][0]["statistic"]);
}

#[test]
fn the_further_header_rows_of_qualtrics_are_passed_over() {
    let rows = &CLEAN["id,y,g\n".len()..];
    let questions = "Response ID,\"How many, in all?\",Which arm?\n";
    let ids = "\"{\"\"ImportId\"\":\"\"_recordId\"\"}\",\"{\"\"ImportId\"\":\"\"QID1\"\"}\",\"{\"\"ImportId\"\":\"\"QID2\"\"}\"\n";
    for subheaders in [format!("{questions}{ids}"), questions.to_owned()] {
        let folder = Folder::with(format!("ResponseId,y,g\n{subheaders}{rows}"));
        assert_eq!(folder.notes(TWO, "Qualtrics"), Folder::with(CLEAN).json(TWO));
    }
}

#[test]
fn comments_and_the_types_of_qiime_are_passed_over() {
    let expected = Folder::with(CLEAN).json(TWO);
    let tabbed = CLEAN.replace(',', "\t");
    for text in [
        tabbed.replace("g\n", "g\n#q2:types\tnumeric\tcategorical\n"),
        tabbed.replace("id", "#SampleID").replace("g\n", "g\n# sampled in the spring\n# by boat\n"),
        tabbed.replace("id", "sample-id").replace("s3", "#s9\t9\ta\n#\ns3"),
        CLEAN.replace("s3", "# checked, twice, by hand, in 2024\n# again,,\ns3"),
        CLEAN.replace(',', " ").replace("s3", "# May 2024\ns3"),
    ] {
        assert_eq!(Folder::with(&text).notes(TWO, "passed over"), expected, "{text}");
    }
    for text in [CLEAN.replace('s', "#"), CLEAN.replace('s', "#s"), CLEAN.replace("s2", "#N/A")] {
        assert_eq!(Folder::with(&text).quietly(TWO), expected, "{text}");
    }
    assert_eq!(Folder::with(CLEAN.replace("s2", "#s2")).warns(TWO, "line 3: the row begins with #"), expected);

    let short = CLEAN.replace('\n', ",note\n").replace("s2,2,a,note", "#s2,2,a");
    assert_eq!(Folder::with(short).warns(TWO, "line 3: the row begins with #"), expected);

    let screen = |matrix: &str| Folder::with(matrix).and("samples", CLEAN).quietly("mcc data --data samples --y y");
    let table = "#OTU ID\ts1\ts2\ts3\ts4\none\t1\t0\t4\t2\ntwo\t3\t3\t0\t1\n";
    assert_eq!(screen(&format!("# from a biom file\n{}", table.replace("two", "# rare\ntwo"))), screen(table));
}

#[test]
fn rows_that_sum_up_the_others_get_a_warning() {
    let call = "wilcoxon-signed-rank data --x a --y b";
    let summary = "Mean,2.5,6.75\nSD,1.29,1.71\nSEM,0.65,0.85\nN,4,4\n";
    for subjects in ["1,1,5\n2,2,6\n3,3,7\n4,4,9\n", "Ann,1,5\nBo,2,6\nCy,3,7\nDi,4,9\n"] {
        Folder::with(format!("subject,a,b\n{subjects}{summary}"))
            .warns(call, "line 6: the rows 'Mean', 'SD', 'SEM', 'N'");
    }
    Folder::with("id,a,b\n1,1,5\nMean:,1,5\n2,2,6\n3,3,7\n4,4,9\n5,1,2\n").warns(call, "line 3: the row 'Mean:'");
    Folder::with("state,a,b\nND,1,5\nNE,2,6\nSD,3,7\n").quietly(call);
    Folder::with("rated,a,b\naverage,1,5\ngood,2,6\npoor,3,7\naverage,4,9\n").quietly(call);

    for call in ["mcc data --data samples --y y", "dcor-screen data --data samples --y y"] {
        let matrix = Folder::with("gene,s1,s2,s3,s4\nMAX,1,0,4,2\ntwo,3,3,0,1\nTotal,4,3,4,3\n").and("samples", CLEAN);
        matrix.warns(call, "the row 'Total' counts as data");
    }
}

#[test]
fn a_matrix_of_features_without_their_labels_gets_a_warning() {
    let folder = Folder::with("s1,s2,s3,s4\n1,0,4,2\n3,3,0,1\n").and("samples", CLEAN);
    folder.warns("mcc data --data samples --y y", "'s1' is a sample in --data");
}

#[test]
fn a_name_over_several_columns_is_refused() {
    let prism = Folder::with(",Control,,,Treated,,\nDay 1,1.2,1.4,1.1,3.4,3.6,3.1\nDay 2,2.2,2.4,2.1,4.4,4.6,4.1\n");
    for roles in [
        "two-sample --columns Control,Treated",
        "two-sample --columns Control:Treated",
        "one-sample --x Control --y Treated",
    ] {
        prism.refuses(
            &format!("{roles} data --skip 0"),
            1,
            &["columns 3 to 4 after 'Control'", "6 to 7 after 'Treated'"],
        );
    }
    prism.warns("one-sample data --y Treated --skip 0", "columns 6 to 7");
}

#[test]
fn padding_long_cells_and_other_names_of_encodings_are_read() {
    let expected = Folder::with(CLEAN).json(TWO);
    let padded =
        [gzipped(&CLEAN.as_bytes()[..9]), vec![0; 3], gzipped(&CLEAN.as_bytes()[9..]), vec![0; 70_000]].concat();
    assert_eq!(Folder::with(padded).quietly(TWO), expected);
    Folder::with([gzipped(CLEAN.as_bytes()), b"\0s5,9,b\n".to_vec()].concat()).refuses(TWO, 1, &["cannot read"]);

    for lines in [300, 30_000] {
        let note = format!("\"{}\"", "a \"\"line\"\"\n".repeat(lines));
        assert_eq!(Folder::with(CLEAN.replace("s1", &note)).quietly(TWO), expected);
    }
    Folder::with("y,g,note\n1,a,\"\n2,a,\"\n3,b,\n5,b,\n")
        .warns(TWO, "line 2: a quote opens here and closes on line 3");

    let japanese = encoding_rs::SHIFT_JIS.encode("y,群\n1,対照\n2,対照\n3,治療\n5,治療\n").0;
    assert_eq!(Folder::with(japanese).quietly("two-sample data --y y --group 群 --encoding cp932"), expected);
    for name in ["utf-8-sig", "UTF-8-BOM", "utf_8", "latin_1"] {
        assert_eq!(Folder::with(format!("\u{FEFF}{CLEAN}")).quietly(&format!("{TWO} --encoding {name}")), expected);
    }
}

#[test]
fn phylip_matrices_are_read() {
    let with = |matrix: &str| Folder::with(matrix).and("members", MEMBERS);
    let expected = with(SQUARE).quietly(PERMANOVA);
    for text in [
        "4\nsite 1\nsite 2\t1.5\nsite 3\t4\t3.5\nsite 4\t5\t6\t2\n",
        "4\nsite 1\t0\nsite 2\t1.5\t0\nsite 3\t4\t3.5\t0\nsite 4\t5\t6\t2\t0\n",
        "    4\nsite 1     0 1.5 4 5\nsite 2     1.5 0 3.5 6\nsite 3     4 3.5 0 2\nsite 4     5 6 2 0\n",
        "4\nsite.1 0 1.5\n 4 5\nsite.2 1.5 0\n 3.5 6\nsite.3 4 3.5\n 0 2\nsite.4 5 6\n 2 0\n",
        "4\nsite.1 1.5 4 5\nsite.2 3.5 6\nsite.3 2\nsite.4\n",
    ] {
        assert_eq!(with(text).quietly(PERMANOVA), expected, "{text}");
    }
    with("4\na\nb 1.5\nc 4\nd 5 6 2\n").refuses(PERMANOVA, 1, &["line 4", "'c' has 1 distances", "should have 2"]);
    with("5\na\nb 1.5\nc 4 3.5\nd 5 6 2\n").refuses(PERMANOVA, 1, &["PHYLIP matrix of 5 rows"]);
    with("4000000000\na\n").refuses(PERMANOVA, 1, &["limit"]);
}

#[test]
fn a_distance_matrix_may_have_rounding_and_for_mantel_negative_entries() {
    let with = |matrix: &str| Folder::with(matrix).and("members", MEMBERS).and("other", SQUARE);
    let expected = gist(&with(SQUARE).json(PERMANOVA));
    for (old, new) in [("1,0,", "1,-3e-8,"), ("1,0,1.5", "1,0,1.50000003")] {
        assert_eq!(gist(&with(&SQUARE.replace(old, new)).quietly(PERMANOVA)), expected);
    }
    with(&SQUARE.replace("1,0,", "1,1e-6,")).refuses(PERMANOVA, 1, &["from itself"]);
    with(&SQUARE.replace("1,0,1.5", "1,0,1.500001")).refuses(PERMANOVA, 1, &["not symmetric"]);

    let lowered = with("id,site 1,site 2,site 3,site 4\nsite 1\nsite 2,-1.5\nsite 3,1,0.5\nsite 4,2,3,-1\n");
    assert_near(&lowered.quietly("mantel data --distances --y-distances other")["statistic"], 1.0, 1e-12);
    lowered.refuses(PERMANOVA, 1, &["not negative"]);
    lowered.refuses("dcor data --distances --y-distances other", 1, &["not negative"]);
}
