/* The two forms of `limber info`. Both show the file's own joints, and see through helpers. */
#ifndef LMB_CLI_INFO_H
#define LMB_CLI_INFO_H

#include "character.h"
#include "limber/mesh.h"

/* Both return false if memory ran out. */
bool cli_print_info(const cli_character *character);
bool cli_print_info_json(const cli_character *character);

typedef struct shown_joint {
    int index;  /* among the joints shown; a helper has that of its nearest shown ancestor */
    int parent; /* likewise, or -1 */
    int depth;
} shown_joint;

/* One for each joint of the model, to be freed with lmb_release(); or NULL. */
shown_joint *cli_shown_joints(const lmb_model *model, int *shown_count);

int cli_triangle_count(const lmb_model *model, lmb_mesh mesh);

/* Fails if there are warnings and --strict was given. */
cli_status cli_check_strict(const cli_arguments *arguments, int warning_count);

#endif
