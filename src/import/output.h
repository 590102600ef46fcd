/* From an open source to a model or a file. The rest of it is in limber/source.h. */
#ifndef LMB_IMPORT_OUTPUT_H
#define LMB_IMPORT_OUTPUT_H

#include "limber/base.h"

/* Refuses a name that no writer serves, which is worth knowing before any file is read. */
bool lmb_check_output_path(const char *path, lmb_error *error);

#endif
