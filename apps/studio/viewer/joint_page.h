/* The tree of joints, and the transform of the one that is picked. */
#ifndef LMB_STUDIO_VIEWER_JOINT_PAGE_H
#define LMB_STUDIO_VIEWER_JOINT_PAGE_H

#include "viewer/window.h"

GtkWidget *viewer_joints_new(viewer_window *self);
void viewer_joints_fill(viewer_window *self);
void viewer_joints_refresh(viewer_window *self);

#endif
