/* All that a menu, a button or a key can ask of the editor. */
#ifndef LMB_EDITOR_ACTIONS_H
#define LMB_EDITOR_ACTIONS_H

#include "window.h"

void actions_add(editor *self);

#endif
