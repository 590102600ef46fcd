/* Shows editor_complete()'s proposals in a script's view, as it is typed in. */
#ifndef LMB_EDITOR_PROPOSALS_H
#define LMB_EDITOR_PROPOSALS_H

#include "window.h"

void proposals_attach(editor_script *script);

#endif
