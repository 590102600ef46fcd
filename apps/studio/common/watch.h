/* Noticing that files have changed on disk. */
#ifndef LMB_STUDIO_WATCH_H
#define LMB_STUDIO_WATCH_H

typedef struct studio_watch studio_watch;

/* Calls `changed` once a writer has gone quiet, for deletions and the program's own writes too. It
 * may free the watch. `paths` ends with NULL, and its files need not exist yet. */
studio_watch *studio_watch_new(const char *const *paths, void (*changed)(void *context),
                               void *context);

/* NULL is allowed. */
void studio_watch_free(studio_watch *watch);

#endif
