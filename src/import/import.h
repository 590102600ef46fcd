#ifndef LMB_IMPORT_IMPORT_H
#define LMB_IMPORT_IMPORT_H

#include "limber/import.h"
#include "source/source.h"

/* Gets the context of the import's description. */
typedef void lmb_inspect_fn(void *context, const lmb_source *source);

/* lmb_import(), for programs that report more than a model remembers. `inspect` sees the source
 * just before it is cooked; a .limber file that is used as it is has none. */
lmb_model *lmb_import_inspected(const char *path, const lmb_import_desc *desc,
                                lmb_inspect_fn *inspect, lmb_error *error);

#endif
