use super::*;

const COLUMNS: [&str; 2] = ["b_mm", "As_mm2"];

fn table(text: &str) -> Table {
    Table::parse("t.csv", text, &COLUMNS).unwrap()
}

#[test]
fn every_way_of_saving_gives_the_same_cells() {
    for text in [
        "name,b_mm,As_mm2\n\"A, 1\",200.5,1200\n",
        "Beams of 2020\n\nNAME;B_MM;AS_MM2;;\n;;;;\nA, 1;200,5;1.200;;\n\n",
        "sep=|\nAs (mm²)| b [mm] |Name\n1 200|2.005E+02|A, 1",
        "name\tb_mm\tAs_mm2\nA, 1\t200.5\t1,200\nname\tb_mm\tAs_mm2\n",
        "name,b_mm,As_mm2\n\"A, 1\",\"200,5\",1200\n",
        "name;b_mm;As_mm2\n;[mm];-\nA, 1;200.5 mm;１２００\n",
        "name;b;As\n-;mm;mm²\nA, 1;200.5;1200\n",
        "```\n|name|b_mm|As_mm2|\n|---|---|---|\n|A, 1|200.5|1200|\n```\n",
    ] {
        let table = table(text);
        let [row] = table.rows() else { panic!("{text}") };
        let cells = (row.text("name"), row.number("b_mm"), row.number("As_mm2"));
        assert_eq!(cells, ("A, 1", Ok(200.5), Ok(1200.0)), "{text}");
    }
}

#[test]
fn a_bad_row_names_its_line_and_leaves_the_others() {
    let table = table("Title\nb_mm;As_mm2\n\n1.200;3\nabc;3\n;3\n1;2;3\nNaN;3\n\n7;3\n");
    let outcome = |row: &Row| match row.number("b_mm") {
        Ok(number) => number.to_string(),
        Err(error) => row.blame(error).to_string(),
    };
    let expected = [
        "t.csv:4: `b_mm` is 1.200, which can mean 1.2 or 1200",
        "t.csv:5: `b_mm` is abc, which is not a finite number",
        "t.csv:6: `b_mm` is empty",
        "t.csv:7: the row has 3 cells, but the header has 2",
        "t.csv:8: `b_mm` is NaN, which is not a finite number",
        "7",
    ];
    assert_eq!(table.rows().len(), expected.len());
    for (row, start) in table.rows().iter().zip(expected) {
        assert!(outcome(row).starts_with(start), "{}", outcome(row));
    }
}

#[test]
fn a_bad_header_is_named() {
    let message = |text| Table::parse("t.csv", text, &COLUMNS).unwrap_err().to_string();
    assert!(message("b_mm,area\n1,2").ends_with("lacks `As_mm2`"));
    assert!(message("b_mm,As_mm2,B_mm\n1,2,3").ends_with("`B_mm` twice"));
    assert!(message("").contains("no header"));
}

#[test]
fn totals_are_left_out_with_a_warning_but_specimens_of_such_names_stay() {
    let table =
        table("name,b_mm,As_mm2\nmin,1,2\nmax,3,6\nTotal:,4,8\nMean,2,4\nCoV,,\nmean,2,5\n");
    let names: Vec<&str> = table.rows().iter().map(|row| row.text("name")).collect();
    assert_eq!((names, table.warnings().len()), (vec!["min", "max", "mean"], 3));
    assert!(table.warnings()[0].starts_with("t.csv:4: the row sums up"));
}

#[test]
fn other_units_are_refused() {
    let error = Table::parse("t.csv", "b_mm,As_mm2\nmm,cm²\n200,12\n", &COLUMNS).unwrap_err();
    assert!(error.to_string().starts_with("t.csv:2: `As_mm2` is given in cm²"), "{error}");
    let message = |cell: &str| {
        let table = table(&format!("b_mm;As_mm2\n{cell};12\n"));
        table.rows()[0].number("b_mm").unwrap_err().to_string()
    };
    assert_eq!(message("1.2 m"), "`b_mm` is 1.2 m, which is in m; convert it to mm");
    assert!(message("20cm").ends_with("is in cm; convert it to mm"));
    assert!(message("200 yd").ends_with("has `yd` after its number"));
    assert!(message("200mm x 300mm").ends_with("after its number"));
    let error = Table::parse("t.csv", "b (cm),As_mm2\n20,12\n", &COLUMNS).unwrap_err();
    assert!(error.message().ends_with("`b (cm)` in place of `b_mm`; convert it to mm"), "{error}");
}

#[test]
fn a_number_may_have_the_unit_of_its_column() {
    for row in ["200.5mm;1200mm2", "2.005e2mm;1 200 mm²", "200,5 MM;1.200mm^2"] {
        let table = table(&format!("b_mm;As_mm2\n{row}\n"));
        let numbers = COLUMNS.map(|column| table.rows()[0].number(column));
        assert_eq!(numbers, [Ok(200.5), Ok(1200.0)], "{row}");
    }
}

#[test]
fn a_unit_in_a_column_that_names_none_is_not_passed_over() {
    let table = Table::parse("t.csv", "slip,force\nmm,kN\n1,2 kN\n", &["slip", "force"]).unwrap();
    assert_eq!(table.warnings(), ["t.csv:2: `force` is given in kN, and is not converted"]);
    assert!(table.rows()[0].number("force").unwrap_err().to_string().contains("the unit kN"));
}

#[test]
fn a_table_wider_than_a_spreadsheet_is_refused() {
    let names: String = (0..20_000).map(|column| format!(",c{column}")).collect();
    let error = Table::parse("t.csv", &format!("b_mm,As_mm2{names}"), &COLUMNS).unwrap_err();
    assert!(error.message().contains("limit of 16384 columns"));
}
