#include "edits.h"

#include "base/buffer.h"
#include "limber/edit.h"

#include <string.h>

static cli_status edit(lmb_source *source, const char *option, const char *value) {
    lmb_error error;
    if (strcmp(option, "--recipe") == 0) {
        return lmb_edit_recipe(source, value, &error) ? CLI_SUCCESS : cli_report(&error);
    }
    if (lmb_edit_text(source, option + 2, value, &error)) {
        return CLI_SUCCESS;
    }
    return error.code == LMB_ERROR_DAMAGED ? cli_bad_usage("--%s", error.message)
                                           : cli_fail("%s: %s", option, error.message);
}

/* Several --clips are one list, since each alone would drop what the others name. */
static cli_status keep_clips(const cli_arguments *arguments, lmb_source *source,
                             const char *option) {
    lmb_buffer list = {0};
    int at = 0;
    int count = 0;
    for (const char *value; (value = cli_next_value(arguments, option, &at)); count++) {
        lmb_buffer_format(&list, "%s%s", count > 0 ? "," : "", value);
    }
    lmb_buffer_extend(&list, 1);
    const cli_status status = list.failed ? cli_fail("out of memory")
                              : count > 0 ? edit(source, option, (const char *)list.data)
                                          : CLI_SUCCESS;
    lmb_buffer_release(&list);
    return status;
}

cli_status cli_edit_source(const cli_arguments *arguments, lmb_source *source) {
    cli_status status = CLI_SUCCESS;
    for (int i = 0; status == CLI_SUCCESS && cli_edit_option(i); i++) {
        const char *option = cli_edit_option(i);
        if (strcmp(option, "--clips") == 0) {
            status = keep_clips(arguments, source, option);
            continue;
        }
        int at = 0;
        for (const char *value;
             status == CLI_SUCCESS && (value = cli_next_value(arguments, option, &at));) {
            status = edit(source, option, value);
        }
    }
    return status;
}
