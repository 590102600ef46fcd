/* A recipe is a text file with an edit on each line. docs/editing.md describes it. */
#include "limber/edit.h"

#include "base/lines.h"
#include "import/handle.h"

#include <string.h>

/* Each edit looks its names up among all the clips, which the ones before it may have made. */
enum {
    MOST_LINES = 10000
};

static bool is_space(char letter) {
    return letter == ' ' || letter == '\t';
}

/* A remark is a line that starts with '#', or the rest of one from a '#' that stands alone: clips
 * have names such as "Take #2". */
static void cut_off_remark(char *line) {
    char *end = line;
    while (*end && !(*end == '#' &&
                     (end == line || (is_space(end[-1]) && (!end[1] || is_space(end[1])))))) {
        end++;
    }
    *end = '\0';
}

/* A line may be pasted from a command, with its dashes, its "=" and its quotes. */
static bool follow_line(lmb_source *source, char *line, lmb_error *error) {
    line = lmb_trim(line);
    cut_off_remark(line);
    line = lmb_trim(line);
    if (!*line) {
        return true;
    }
    line += strncmp(line, "--", 2) == 0 ? 2 : 0;
    char *end = line;
    while (*end && *end != '=' && !lmb_blank_length(end)) {
        end++;
    }
    char *value = lmb_trim(end + (*end == '='));
    *end = '\0';
    const size_t length = strlen(value);
    if (length >= 2 && (*value == '"' || *value == '\'') && value[length - 1] == *value) {
        value[length - 1] = '\0';
        value++;
    }
    return lmb_edit_text(source, line, value, error);
}

static bool follow(lmb_source *source, const char *path, char *text, lmb_error *error) {
    for (int number = 1; *text; number++) {
        if (number > MOST_LINES) {
            return lmb_fail(error, LMB_ERROR_LIMIT, "%s: has more than the limit of %d lines", path,
                            MOST_LINES);
        }
        lmb_error fault;
        if (!follow_line(source, lmb_take_line(&text), &fault)) {
            return lmb_fail(error, fault.code, "%s: line %d: %s", path, number, fault.message);
        }
    }
    return true;
}

bool lmb_edit_recipe(lmb_source *source, const char *path, lmb_error *error) {
    if (!path) {
        return lmb_fail(error, LMB_ERROR_ARGUMENT, "the recipe's path is NULL");
    }
    const lmb_handle *handle = lmb_handle_of(source, error);
    if (!handle) {
        return false;
    }
    lmb_arena arena = {.allocator = source->arena.allocator, .error = error, .subject = path};
    lmb_bytes bytes;
    char *text = lmb_open_file(&handle->desc, path, &arena, &bytes, error)
                     ? lmb_decode_lines(&arena, path, bytes)
                     : NULL;
    const bool followed = text && follow(source, path, text, error);
    lmb_arena_release(&arena);
    return followed;
}
