/* A contact sheet: one picture, with evenly spaced moments of each clip side by side. */
#ifndef LMB_CLI_SHEET_H
#define LMB_CLI_SHEET_H

#include "console.h"
#include "scene/portrait.h"

enum {
    CLI_MAX_MOMENTS = 1000
};

typedef struct cli_sheet {
    const char *path;
    const lmb_clip *const *clips; /* of the portrait's model */
    int clip_count;
    int moment_count;            /* of each clip; 0 for the default */
    int cell_width, cell_height; /* 0 for the default, which shrinks if the sheet is too large */
    lmb_portrait_desc portrait;  /* but for its motion and its aspect */
} cli_sheet;

/* Reports what goes wrong. */
cli_status cli_write_sheet(const cli_sheet *sheet);

#endif
