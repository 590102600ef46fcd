/* Which joints retargeting takes for which parts of a body, as `limber info` shows it. */
#ifndef LMB_CLI_MAPPINGS_H
#define LMB_CLI_MAPPINGS_H

#include "base/buffer.h"
#include "limber/source.h"

/* If memory runs out, both are marked as failed. */
typedef struct cli_mappings {
    lmb_buffer text; /* a joint map that is safe to print; empty if there is nothing to show */
    lmb_buffer json; /* the items of a list, each after a line break */
} cli_mappings;

void cli_describe_mappings(const lmb_source *source, cli_mappings *mappings);

#endif
