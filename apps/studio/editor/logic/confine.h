/* The folder of --only-from, which holds for all the windows of a studio. */
#ifndef LMB_EDITOR_CONFINE_H
#define LMB_EDITOR_CONFINE_H

#include "limber/base.h"

/* Call it before any other thread starts. NULL lifts the limit. */
void editor_confine_to(const char *folder);

/* Its absolute path, or NULL. */
const char *editor_only_from(void);

/* Whether a file may be read, or a folder listed. `error` may be NULL. */
bool editor_may_open(const char *path, lmb_error *error);

#endif
