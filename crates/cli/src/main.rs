//! The `ferrocrete` command line.

fn main() {}
