//! Neighbours from files and from coordinates.

use crate::reading::gzipped;
use crate::{Folder, assert_near, gist};

const STRIP: &str = "0 6 strip id\n1 1\n2\n2 2\n1 3\n3 2\n2 4\n4 2\n3 5\n5 2\n4 6\n6 1\n5\n";
const SHUFFLED: &str = "id,y\n5,9\n1,1\n3,5\n2,2\n6,12\n4,6\n";
const MORAN: &str = "moran data --y y --neighbors map";

#[test]
fn a_header_that_names_a_column_makes_it_the_id() {
    let expected = Folder::with(SHUFFLED).and("map", STRIP).quietly(&format!("{MORAN} --id id"));
    assert_near(&expected["statistic"], 0.6986564299424185, 1e-12);
    let links: String = (1..6).map(|id| format!("{id} {next} 1\n{next} {id} 1\n", next = id + 1)).collect();
    for map in [STRIP, &STRIP.replace("strip id", "\"the strip\" ID"), &format!("1 6 strip id\n{links}")] {
        assert_eq!(Folder::with(SHUFFLED).and("map", map).quietly(MORAN), expected);
    }
    assert_eq!(
        Folder::with(SHUFFLED.replace(',', ".0,").replace("id.0", "id")).and("map", STRIP).quietly(MORAN),
        expected
    );

    Folder::with(SHUFFLED.replace("id", "plot")).and("map", STRIP).notes(MORAN, "match the rows in order");
    let unsorted = format!("6\n{}1 1\n2\n", &STRIP[STRIP.find("2 2\n").unwrap()..]);
    Folder::with(SHUFFLED).and("map", unsorted).warns(MORAN, "not in the order of their numbers");
    Folder::with(SHUFFLED.replace("6,12", "7,12")).and("map", STRIP).refuses(MORAN, 1, &["no id '6'", "--id"]);
}

#[test]
fn where_keeps_the_links_among_its_rows() {
    let shorter = STRIP.replace("0 6", "0 5").replace("5 2\n4 6\n6 1\n5\n", "5 1\n4\n");
    let expected = gist(&Folder::with(SHUFFLED.replace("6,12\n", "")).and("map", shorter).json(MORAN));
    assert_eq!(gist(&Folder::with(SHUFFLED).and("map", STRIP).json(&format!("{MORAN} --where id!=6"))), expected);
    let in_order = Folder::with("plot,y\n1,1\n2,2\n3,5\n4,6\n5,9\n6,NA\n").and("map", STRIP);
    assert_eq!(gist(&in_order.json(&format!("{MORAN} --where plot!=6"))), expected);
}

#[test]
fn degrees_are_not_taken_silently_for_a_plane() {
    let folder = Folder::with("lon,lat,y\n10,70,1\n12,70,2\n10,71.5,9\n12,71.5,10\n10,73,20\n12,73,22\n");
    let call = "moran data --y y --coordinates lon,lat";
    assert_near(&folder.warns(&format!("{call} --nearest 1"), "--geographic")["statistic"], 0.05, 0.005);
    // The pairs along a parallel are 65 to 76.1 km apart, and those along a meridian 167 km.
    for neighbors in ["--nearest 1", "--within 76.1", "--within 166"] {
        assert_near(&folder.quietly(&format!("{call} --geographic {neighbors}"))["statistic"], 1144.0 / 1162.0, 1e-12);
    }
    for neighbors in ["--within 76", "--within 167"] {
        assert!(
            folder.json(&format!("{call} --geographic {neighbors}"))["statistic"]
                != folder.json(&format!("{call} --geographic --nearest 1"))["statistic"]
        );
    }
    folder.refuses(
        "moran data --y y --coordinates lat,lon --geographic --nearest 1",
        2,
        &["longitude first", "lon,lat"],
    );
    let metres = Folder::with("lon,lat,y\n1000,7000,1\n1200,7001,2\n1000,7150,9\n1210,7160,10\n");
    metres.quietly(&format!("{call} --nearest 1"));
    metres.refuses(&format!("{call} --nearest 1 --geographic"), 1, &["the longitude of location 1"]);
}

#[test]
fn distances_are_not_taken_silently_for_weights() {
    let links = [(1, 2, 1), (1, 3, 10), (2, 1, 1), (2, 3, 9), (3, 4, 1), (3, 2, 9)];
    let with = |of_distance: fn(f64) -> f64| {
        let mirrored = links.iter().flat_map(|&(from, to, value)| [(from, to, value), (7 - from, 7 - to, value)]);
        let lines: String =
            mirrored.map(|(from, to, value)| format!("{from} {to} {}\n", of_distance(value.into()))).collect();
        Folder::with(SHUFFLED).and("map", format!("0 6 pairs id\n{lines}"))
    };
    with(|distance| distance).warns(MORAN, "--transform binary");
    with(|distance| distance).quietly(&format!("{MORAN} --transform binary"));
    with(f64::recip).quietly(MORAN);
}

#[test]
fn a_line_without_end_is_refused() {
    let megabyte = gzipped(&vec![b'1'; 1 << 20]);
    let map = [gzipped(b"6\n1 1\n"), megabyte.repeat(65)].concat();
    Folder::with(SHUFFLED).and("map", map).refuses(MORAN, 1, &["line 3", "64 MB"]);
}
