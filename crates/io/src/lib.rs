//! Model files, mesh import and result files of ferrocrete.
