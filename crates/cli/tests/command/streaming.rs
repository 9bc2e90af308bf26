//! A matrix of features by samples, which is read a batch at a time.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::Folder;

const SAMPLES: &str = "sample,y\ne,2.2\na,0.3\nb,1.1\nc,0.8\nd,2.9\nf,4.5\nunused,7\n";
const MATRIX: &str = "feature,a,b,c,d,e,f\none,0,0,1,1,2,2\ntwo,1.5,NA,2,0,1,0\n";
const SCREEN: &str = "mcc data --data samples --y y";

fn folder(matrix: impl AsRef<[u8]>) -> Folder {
    Folder::with(matrix).and("samples", SAMPLES)
}

#[test]
fn a_matrix_gives_the_rows_of_its_columns() {
    let columns = "y,one,two\n0.3,0,1.5\n1.1,0,\n0.8,1,2\n2.9,1,0\n2.2,2,1\n4.5,2,0\n";
    let expected = Folder::with(columns).json("mcc data --x one:two --y y");
    assert_eq!([&expected["rows"][0]["n"], &expected["rows"][1]["n"]], [6, 5]);
    let mut packed = GzEncoder::new(Vec::new(), Compression::fast());
    packed.write_all(MATRIX.as_bytes()).unwrap();
    assert_eq!(folder(packed.finish().unwrap()).json(SCREEN), expected);
    for matrix in [
        MATRIX,
        "\"a\" \"b\" \"c\" \"d\" \"e\" \"f\"\n\"one\" 0 0 1 1 2 2\n\"two\" 1.5 NA 2 0 1 0\n",
        ",feature,a,b,c,d,e,f\n0,one,0,0,1,1,2,2\n1,two,1.5,,2,0,1,0\n",
        "feature;a;b;c;d;e;f\r\n\r\none;0;0;1;1;2;2\r\n;;;;;;\r\ntwo;1,5;;2;0;1;\"0\"",
    ] {
        assert_eq!(folder(matrix).json(SCREEN), expected, "{matrix}");
    }
    assert_eq!(folder(MATRIX.replace("one", "\"o\nne\"")).json(SCREEN)["rows"][0]["label"], "o ne");

    let dropped = Folder::with(columns.replace("0.8", "NA")).json("mcc data --x one:two --y y");
    assert_eq!([&dropped["dropped_rows"], &dropped["rows"][1]["n"]], [1, 4]);
    assert_eq!(Folder::with(MATRIX).and("samples", SAMPLES.replace("0.8", "NA")).json(SCREEN), dropped);
}

#[test]
fn batches_keep_the_order_and_the_line_numbers() {
    let rows: String = (0..9000).map(|at| format!("f{at},{},0,1,{},2,3\n", at % 7, at % 5)).collect();
    let matrix = format!("feature,a,b,c,d,e,f\n{rows}");
    let run = |threads| folder(&matrix).json(&format!("{SCREEN} --method asymptotic --threads {threads}"));
    let result = run(3);
    assert!(result == run(1));
    assert_eq!(result["rows"][8999]["label"], "f8999");
    assert_eq!(result["rows"][8999]["p_value"], result["rows"][8999 % 35]["p_value"]);
    folder(format!("{matrix}last,1,2,x,4,5,6\n")).refuses(SCREEN, 1, &["line 9002", "'c'"]);
}

#[test]
fn a_faulty_matrix_is_named() {
    let with = |row: &str| folder(format!("{MATRIX}{row}\n"));
    assert_eq!(with("short,1,2,4,3").warns(SCREEN, "line 4")["rows"][2]["n"], 4);
    with("long,1,2,3,4,5,6,7").refuses(SCREEN, 1, &["line 4", "8 cells"]);
    with("\"open,1,2,3,4,5,6").refuses(SCREEN, 1, &["line 4", "quote"]);
    folder("feature,a,b,c,d,e,f\n").refuses(SCREEN, 1, &["no rows"]);
    folder(MATRIX.replace(",f\n", ",g\n")).refuses(SCREEN, 1, &["'g'"]);
    folder(MATRIX).refuses(&format!("{SCREEN} --x y"), 2, &["--data"]);
}
