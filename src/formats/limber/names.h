#ifndef LMB_FORMATS_LIMBER_NAMES_H
#define LMB_FORMATS_LIMBER_NAMES_H

#include "source/source.h"

/* A copy of a model's name that lives as long as the source, and is sure to be UTF-8. */
char *lmb_uncook_name(lmb_source *source, const char *name);

#endif
