//! The memory that a process may use, and refusals for the lack of it.

mod machine;

use std::{fmt, sync::OnceLock};

use ferrocrete_elements::CellShape;

use crate::error::Problem;

/// The bytes that this process may use, if the operating system tells.
pub(crate) fn of_machine() -> Option<u64> {
    static LIMIT: OnceLock<Option<u64>> = OnceLock::new();
    /// The addresses that the C library sets aside for the heap of each thread.
    const ARENA: u64 = 64 << 20;
    *LIMIT.get_or_init(|| {
        let threads = std::thread::available_parallelism().map_or(1, |count| count.get() as u64);
        let reserved = ARENA * (threads.min(8) + 2);
        machine::limit(&|path| std::fs::read_to_string(path).ok(), reserved)
    })
}

/// Refuses to generate cells that the machine cannot even hold.
pub(crate) fn check_mesh(cells: f64, shape: CellShape) -> Result<(), Problem> {
    // The cell with its nodes, and the tables that merge them.
    let need = cells * (100.0 + 30.0 * shape.node_count() as f64);
    match of_machine().filter(|&limit| need > limit as f64) {
        Some(limit) => Err(format!(
            "the {cells} cells of the patch alone need about {} of memory, but this process may \
             use only {}",
            Bytes(need),
            Bytes(limit as f64)
        )),
        None => Ok(()),
    }
}

/// An amount of memory, as messages give it.
pub(crate) struct Bytes(pub(crate) f64);

impl fmt::Display for Bytes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            ..1e9 => write!(f, "{:.0} MB", self.0 / 1e6),
            _ => write!(f, "{:.1} GB", self.0 / 1e9),
        }
    }
}
