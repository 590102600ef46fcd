/* The sidebar's page for a graph: its parameters and triggers as controls, and its states lit. */
#ifndef LMB_STUDIO_GRAPH_PAGE_H
#define LMB_STUDIO_GRAPH_PAGE_H

#include "viewer/window.h"

GtkWidget *viewer_graph_page_new(viewer_window *self);
void viewer_graph_page_fill(viewer_window *self);
void viewer_graph_page_refresh(viewer_window *self);

#endif
