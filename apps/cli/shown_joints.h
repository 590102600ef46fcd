/* What both forms of `limber info` show: the file's own joints, seen through helpers. */
#ifndef LMB_CLI_SHOWN_JOINTS_H
#define LMB_CLI_SHOWN_JOINTS_H

#include "limber/mesh.h"

typedef struct shown_joint {
    int index;  /* among the joints shown; a helper has that of its nearest shown ancestor */
    int parent; /* likewise, or -1 */
    int depth;
} shown_joint;

/* One for each joint of the model, to be freed with lmb_release(); or NULL. */
shown_joint *cli_shown_joints(const lmb_model *model, int *shown_count);

int cli_triangle_count(const lmb_model *model, lmb_mesh mesh);

#endif
