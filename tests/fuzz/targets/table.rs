//! Any bytes are a table whose numbers are finite, or an error.
#![no_main]

use ferrocrete_io::{input::Text, table::Table};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = Text::decode("table", bytes) else { return };
    for columns in [["b_mm", "fc_MPa"], ["slip", "force"]] {
        let Ok(table) = Table::parse("table", &text.content, &columns) else { continue };
        for row in table.rows() {
            for column in columns {
                match row.number(column) {
                    Ok(number) => assert!(number.is_finite()),
                    Err(error) => assert!(row.blame(error).to_string().contains("table")),
                }
            }
            let _ = row.only(&["name"]).choice("name", &[("A", 1), ("beam", 2)]);
        }
    }
});
