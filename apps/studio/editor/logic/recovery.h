/* Autosaves: copies of unsaved text, which outlast a crash. A studio holds a lock on each of its
 * copies, and the system lets go of that however the studio ends: so one that can be locked is an
 * orphan. */
#ifndef LMB_EDITOR_RECOVERY_H
#define LMB_EDITOR_RECOVERY_H

#include <glib.h>
#include <stdbool.h>

typedef struct editor_autosave {
    char *file;
    int lock;
    char *script_path, *text; /* these three are for a copy that was claimed */
    bool is_untitled;
} editor_autosave;

/* limber/unsaved, in the XDG state folder. Free it with g_free(). */
char *editor_recovery_folder(void);

/* NULL if the folder cannot be written. */
editor_autosave *editor_autosave_create(const char *folder);

bool editor_autosave_write(const editor_autosave *copy, const char *script_path, bool is_untitled,
                           const char *text);

/* Removes it from the disk, and frees it. NULL is allowed. */
void editor_autosave_discard(editor_autosave *copy);

/* Frees it, and leaves it to be claimed again. NULL is allowed. */
void editor_autosave_release(editor_autosave *copy);

/* The copies whose studios have ended, which are now the caller's. The array releases them. */
GPtrArray *editor_claim_autosaves(const char *folder);

#endif
