#include "formats/fbx/file.h"
#include "formats/text_place.h"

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
    const size_t number =
        file->is_text ? (size_t)lmb_place_in_text(file->content, offset).line : offset;
    lmb_source_set_error(file->source, code, "%s %zu: %s", file->is_text ? "line" : "byte", number,
                         cause);
}

bool lmb_fbx_overspend(fbx_file *file, const fbx_record *place) {
    lmb_fbx_set_error(file, place->name, LMB_ERROR_LIMIT,
                      "asks for more work than the limit for a file of its size");
    file->steps_left = -1;
    return false;
}
