//! Studies: their examples against the stress block, their journal, and their refusals.
