/* The layout of MUMPS's structure changes between its versions, so only C, which has the header of
 * the installed one, touches it. */

#include <dmumps_c.h>
#include <stdint.h>
#include <stdlib.h>

_Static_assert(sizeof(MUMPS_INT) == sizeof(int32_t), "MUMPS must be built with 32-bit integers");

enum { JOB_BEGIN = -1, JOB_END = -2, JOB_SOLVE = 3, USE_COMM_WORLD = -987654 };

/* MUMPS gives its status to every rank, so all of them then leave the instance alone. */
static int has_failed_to_begin(const DMUMPS_STRUC_C *id) {
    return id->job == JOB_BEGIN && id->infog[0] < 0;
}

DMUMPS_STRUC_C *ferrocrete_mumps_new(int32_t symmetry) {
    DMUMPS_STRUC_C *id = calloc(1, sizeof *id);
    if (id == NULL) return NULL;
    id->sym = symmetry;
    id->par = 1; /* Rank 0 takes its share of the work. */
    id->comm_fortran = USE_COMM_WORLD;
    id->job = JOB_BEGIN;
    dmumps_c(id);
    if (id->infog[0] < 0) return id; /* `has_failed_to_begin` holds from here on. */
    /* ICNTL(1) to ICNTL(4): print nothing. */
    id->icntl[0] = id->icntl[1] = id->icntl[2] = -1;
    id->icntl[3] = 0;
    return id;
}

/* `report` gets INFOG(1), INFOG(2) and INFOG(12), and `margin` is ICNTL(14). */
void ferrocrete_mumps_call(DMUMPS_STRUC_C *id, int32_t job, int32_t margin, int32_t size,
                           int64_t entries, int32_t *rows, int32_t *columns, double *values,
                           double *vector, int32_t report[3]) {
    if (has_failed_to_begin(id)) {
        report[0] = id->infog[0];
        report[1] = id->infog[1];
        return;
    }
    id->job = job;
    id->icntl[13] = margin;
    /* The other ranks pass nothing, and must keep the size that MUMPS has told them. */
    if (size > 0) {
        id->n = id->lrhs = size;
        id->nnz = entries;
        id->irn = rows;
        id->jcn = columns;
        id->a = values;
        id->rhs = job == JOB_SOLVE ? vector : NULL;
    }
    dmumps_c(id);
    id->irn = id->jcn = NULL;
    id->a = id->rhs = NULL;
    report[0] = id->infog[0];
    report[1] = id->infog[1];
    report[2] = id->infog[11];
}

void ferrocrete_mumps_free(DMUMPS_STRUC_C *id) {
    if (!has_failed_to_begin(id)) {
        id->job = JOB_END;
        dmumps_c(id);
    }
    free(id);
}
