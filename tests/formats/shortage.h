/* Running out of memory at each allocation in turn.
 *
 * An arena's chunks would hide most of a reader's allocations from the allocator. So programs that
 * use this are linked with an arena in which every allocation is a block of its own. */
#ifndef LMB_TESTS_FORMATS_SHORTAGE_H
#define LMB_TESTS_FORMATS_SHORTAGE_H

#include "formats/formats.h"
#include "import/gather.h"
#include "support/support.h"

/* The time for all the failures grows with the square of the work, so helpers that try them on
 * every file stop at this size. */
enum {
    SMALL_FILE_BYTES = 8192
};

bool is_small_file(const char *path);

/* Does some work with `source`, which is empty at first, and reports through it. */
typedef bool source_job(lmb_source *source, const lmb_import_desc *desc, const void *context);

/* Whichever call to the allocator fails, the job must fail with LMB_ERROR_MEMORY and a message that
 * says so, and must leak nothing. It must also be able to run out of work, as in allowance.h.
 * `desc` may be NULL. */
void assert_job_can_run_out(source_job *job, const void *context, const char *path,
                            const lmb_import_desc *desc);

/* For a job that writes: the content of `full`, allocating and reporting as `empty` does. */
lmb_source lend_to(const lmb_source *empty, const lmb_source *full);

/* For the job of lmb_import_source(). */
void assert_import_can_run_out(const char *path, const lmb_bytes *bytes,
                               const lmb_import_desc *desc);

/* For the job of writing a file in the format of its extension. */
void assert_writing_can_run_out(const lmb_source *source, const char *path);

#endif
