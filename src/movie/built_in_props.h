/* The props that need no file. */
#ifndef LMB_MOVIE_BUILT_IN_PROPS_H
#define LMB_MOVIE_BUILT_IN_PROPS_H

#include "limber/source.h"

/* `name` is "box" or "sword". NULL on failure. */
lmb_source *lmb_open_built_in_prop(const char *name, const lmb_import_desc *desc, lmb_error *error);

#endif
