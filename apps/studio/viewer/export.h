/* Writing what the character window shows, or the character itself. */
#ifndef LMB_STUDIO_VIEWER_EXPORT_H
#define LMB_STUDIO_VIEWER_EXPORT_H

#include "viewer/window.h"

typedef enum viewer_export_kind {
    VIEWER_EXPORT_STILL,
    VIEWER_EXPORT_FILM,
    VIEWER_EXPORT_GLB,
    VIEWER_EXPORT_LIMBER
} viewer_export_kind;

/* Asks where, and then writes it. */
void viewer_export(viewer_window *self, viewer_export_kind kind);

GtkWidget *viewer_export_size_row(viewer_window *self);

#endif
