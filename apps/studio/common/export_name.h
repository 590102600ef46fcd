/* The names of exported files. */
#ifndef LMB_STUDIO_EXPORT_NAME_H
#define LMB_STUDIO_EXPORT_NAME_H

#include <stdbool.h>

/* The name to offer for what is made of `source`, as UTF-8 and with no folder: "hero-walk.mp4" for
 * "a/hero.fbx", "walk" and "mp4". It is never the source's own. `clip` may be NULL. Free it with
 * g_free(). */
char *studio_export_name(const char *source, const char *clip, const char *extension);

/* Why a still, or else a film, cannot be written to `path`; or NULL if it can. */
const char *studio_export_objection(const char *path, bool is_still);

#endif
