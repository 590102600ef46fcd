/* Shows why a take did not load: on its line, and in a bar under the scripts. */
#ifndef LMB_EDITOR_MISTAKES_H
#define LMB_EDITOR_MISTAKES_H

#include "window.h"

GtkWidget *mistakes_bar_new(editor *self);

/* Why the take did not load, without the place. Free it with g_free(). */
char *mistakes_cause(const editor_take *take);

/* NULL says that all is well. */
void mistakes_show(editor *self, const editor_take *take);

#endif
