/* What the pointer does on the timeline: scrubbing, selecting, dragging blocks, and dropping. */
#ifndef LMB_EDITOR_SHEET_POINTER_H
#define LMB_EDITOR_SHEET_POINTER_H

#include "window.h"

void sheet_listen(editor *self);

#endif
