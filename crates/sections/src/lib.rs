//! Cross-section analysis of reinforced and prestressed concrete.
