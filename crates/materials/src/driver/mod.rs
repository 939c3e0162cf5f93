//! One material point under any mix of strain and stress control.
