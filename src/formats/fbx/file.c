#include "formats/fbx/file.h"

void lmb_fbx_set_error(const fbx_file *file, const char *place, lmb_status code, const char *format,
                       ...) {
    if (file->steps_left < 0) {
        return; /* whatever seems wrong now is the effect of searches that were cut short */
    }
    char cause[400];
    va_list arguments;
    va_start(arguments, format);
    lmb_format_message(cause, sizeof cause, format, arguments);
    va_end(arguments);
    const size_t offset = (size_t)(place - file->content.data);
    size_t line = 1;
    for (size_t i = 0; file->is_text && i < offset; i++) {
        const char *at = file->content.data + i;
        line += *at == '\n' || (*at == '\r' && (i + 1 == file->content.length || at[1] != '\n'));
    }
    lmb_source_set_error(file->source, code, "%s %zu: %s", file->is_text ? "line" : "byte",
                         file->is_text ? line : offset, cause);
}

bool lmb_fbx_overspend(fbx_file *file, const fbx_record *place) {
    lmb_fbx_set_error(file, place->name, LMB_ERROR_LIMIT,
                      "asks for more work than the limit for a file of its size");
    file->steps_left = -1;
    return false;
}
