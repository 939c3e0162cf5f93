//! The calls into MUMPS, through `shim.c`.
#![allow(unsafe_code, reason = "MUMPS is a Fortran library with an interface in C")]

use std::{ffi::c_void, marker::PhantomData, ptr::NonNull};

use serde::{Deserialize, Serialize};

use crate::World;

unsafe extern "C" {
    fn ferrocrete_mumps_new(symmetry: i32) -> *mut c_void;
    fn ferrocrete_mumps_call(
        instance: *mut c_void,
        job: i32,
        margin: i32,
        size: i32,
        entries: i64,
        rows: *mut i32,
        columns: *mut i32,
        values: *mut f64,
        vector: *mut f64,
        report: *mut [i32; 3],
    );
    fn ferrocrete_mumps_free(instance: *mut c_void);
}

/// MUMPS's `SYM`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Symmetry {
    General = 0,
    PositiveDefinite = 1,
}

/// MUMPS's `JOB`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Job {
    Analyse = 1,
    Factorise = 2,
    Solve = 3,
}

/// The places of a matrix's entries, counted from 1. It is empty except on rank 0.
#[derive(Debug, Default)]
pub(super) struct Pattern {
    pub(super) size: usize,
    pub(super) rows: Vec<i32>,
    pub(super) columns: Vec<i32>,
}

/// What MUMPS says of a job, on every rank.
#[derive(Debug, Clone, Copy)]
pub(super) struct Report {
    /// `INFOG(1)`, which is negative after an error.
    pub(super) status: i32,
    /// `INFOG(2)`.
    pub(super) detail: i32,
    /// `INFOG(12)`, which has this meaning for a symmetric matrix.
    pub(super) negative_pivots: i32,
}

/// One matrix in MUMPS. Every rank must create it, call it and drop it in the same order.
///
/// It borrows the world, which is bound to one thread: MPI runs for as long as the instance
/// lives, and no other thread calls either.
#[derive(Debug)]
pub(super) struct Instance<'a> {
    handle: NonNull<c_void>,
    pattern: Pattern,
    values: Vec<f64>,
    world: PhantomData<&'a World>,
}

impl<'a> Instance<'a> {
    pub(super) fn new(_: &'a World, symmetry: Symmetry, pattern: Pattern) -> Self {
        assert!(pattern.rows.len() == pattern.columns.len() && pattern.size <= i32::MAX as usize);
        // SAFETY: MPI is running, on this thread, and the call takes no pointer.
        let handle = unsafe { ferrocrete_mumps_new(symmetry as i32) };
        let handle = NonNull::new(handle).expect("there is memory for the structure of MUMPS");
        Self { handle, values: vec![0.0; pattern.rows.len()], pattern, world: PhantomData }
    }

    /// Takes a value for each place of the pattern.
    pub(super) fn set_values(&mut self, values: Vec<f64>) {
        assert_eq!(values.len(), self.values.len());
        self.values = values;
    }

    /// Does a job, with `margin` per cent more workspace than MUMPS estimates. To solve, `vector`
    /// has the right-hand side, and gets the solution.
    pub(super) fn call(&mut self, job: Job, margin: i32, vector: &mut [f64]) -> Report {
        let Self { handle, pattern: Pattern { size, rows, columns }, values, .. } = self;
        assert!(job != Job::Solve || vector.len() == *size);
        let mut report = [0; 3];
        // SAFETY: The handle is live. The three arrays have as many entries as is said, and the
        // vector, which only a solution touches, has `size`: the assertions in this file see to
        // both. All are borrowed exclusively, and the shim forgets them before it returns. MUMPS
        // itself skips indices that are out of range, and refuses jobs out of order.
        unsafe {
            ferrocrete_mumps_call(
                handle.as_ptr(),
                job as i32,
                margin,
                *size as i32,
                values.len() as i64,
                rows.as_mut_ptr(),
                columns.as_mut_ptr(),
                values.as_mut_ptr(),
                vector.as_mut_ptr(),
                &raw mut report,
            );
        }
        let [status, detail, negative_pivots] = report;
        Report { status, detail, negative_pivots }
    }
}

impl Drop for Instance<'_> {
    fn drop(&mut self) {
        // Freeing needs every rank, and after a panic the others would never come.
        if !std::thread::panicking() {
            // SAFETY: The handle is live, and is not used again.
            unsafe { ferrocrete_mumps_free(self.handle.as_ptr()) }
        }
    }
}
