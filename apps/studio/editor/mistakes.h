/* Shows why a take did not load: on its line, and in a bar under the scripts. */
#ifndef LMB_EDITOR_MISTAKES_H
#define LMB_EDITOR_MISTAKES_H

#include "window.h"

GtkWidget *mistakes_bar_new(editor *self);

/* NULL says that all is well. */
void mistakes_show(editor *self, const editor_take *take);

#endif
