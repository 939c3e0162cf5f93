//! `ferrocrete predict` as a user meets it.

use std::{
    fs,
    process::{Command, Output},
};

use super::assert_fails;

const TABLE: &str = "specimen,b_mm,d_mm,a_mm,As_mm2,fc_MPa,V_test_kN
=Träger,200,250.5,750,1200,30.5,75
B2,200,250,900,1200,28,70
";

fn predict(table: impl AsRef<[u8]>) -> Output {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("my beams.csv");
    fs::write(&path, table).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_ferrocrete"));
    command.args(["predict", "beams-slender", "--refine", "0.25", "--step-scale", "5"]);
    command.arg(path).output().unwrap()
}

/// The cells of one column of the output.
fn column(output: &Output, name: &str) -> Vec<String> {
    let text = String::from_utf8_lossy(&output.stdout);
    let mut rows = text.lines().map(|line| line.split(','));
    let index = rows.next().unwrap().position(|own| own == name).unwrap();
    rows.map(|mut cells| cells.nth(index).unwrap().to_owned()).collect()
}

#[test]
fn a_table_gives_the_same_predictions_however_it_was_saved() {
    let plain = predict(TABLE);
    assert!(plain.status.success(), "{plain:?}");
    assert_eq!(column(&plain, "specimen"), ["'=Träger", "B2"]);
    let first = |name| column(&plain, name)[0].parse::<f64>().unwrap();
    assert!((first("ratio") * first("predicted") - 75.0).abs() < 1e-9);
    assert!(String::from_utf8_lossy(&plain.stderr).contains("on 2 rows: mean"));

    // A German spreadsheet, with a title, units and a total, and without the measurements.
    let saved = predict(
        b"Tr\xe4ger ohne B\xfcgel;;\r\n\r\nSpecimen;fc;b;d;a;As\r\n;N/mm\xb2;mm;mm;mm;mm\xb2\r\n\
          =Tr\xe4ger;30,5;200;250,5;750;1.200\r\nB2;28;200;250;900;1.200\r\nSumme;58,5;400;;;\r\n",
    );
    assert_fails(&saved, 0, "my beams.csv:7: the row sums up others");
    assert_fails(&saved, 0, "was read as windows-1252");
    for name in ["specimen", "predicted", "steps"] {
        assert_eq!(column(&saved, name), column(&plain, name));
    }
}

#[test]
fn a_bad_row_is_named_and_the_others_are_analysed() {
    for (cell, cause) in [("NaN", "finite number"), ("-200", "`b_mm`"), ("0.2", "`b_mm`")] {
        let output = predict(TABLE.replacen("200", cell, 1));
        assert_fails(&output, 2, "my beams.csv:2: ");
        assert_fails(&output, 2, cause);
        assert_eq!(column(&output, "predicted").iter().position(|cell| !cell.is_empty()), Some(1));
    }
}

#[test]
fn a_bad_table_is_refused_before_any_analysis() {
    let (header, rows) = TABLE.split_once('\n').unwrap();
    for (table, cause) in [
        (TABLE.replace("d_mm", "depth"), "lacks `d_mm`"),
        (format!("{header}\n,m,m,m,m2,MPa,kN\n{rows}"), "`b_mm` is given in m;"),
        (header.into(), "no rows"),
        ("PK\x03\x04".into(), "workbook"),
    ] {
        let output = predict(table);
        assert_fails(&output, 2, cause);
        assert!(output.stdout.is_empty());
    }
}
