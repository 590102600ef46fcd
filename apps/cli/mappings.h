/* What retargeting made of each file's skeleton and clips, as `limber info` shows it. */
#ifndef LMB_CLI_MAPPINGS_H
#define LMB_CLI_MAPPINGS_H

#include "base/buffer.h"
#include "limber/source.h"

/* If memory runs out, both are marked as failed. */
typedef struct cli_mappings {
    lmb_buffer text;      /* a joint map that is safe to print; empty if there is nothing to show */
    lmb_buffer json;      /* the items of a list, each after a line break */
    lmb_buffer qualities; /* an lmb_clip_quality for each clip */
} cli_mappings;

void cli_describe_mappings(lmb_source *source, cli_mappings *mappings);
void cli_release_mappings(cli_mappings *mappings);

lmb_clip_quality cli_clip_quality(const cli_mappings *mappings, int clip);

#endif
