#include "base/path.h"

#include "base/text.h"

#include <string.h>

static bool is_slash(char letter) {
    return letter == '/' || letter == '\\';
}

const char *lmb_path_name(const char *path) {
    const char *name = path + strlen(path);
    while (name > path && !is_slash(name[-1])) {
        name--;
    }
    return name;
}

const char *lmb_path_extension(const char *path) {
    const char *name = lmb_path_name(path);
    const char *dot = strrchr(name, '.');
    return dot ? dot : name + strlen(name);
}

bool lmb_path_has_extension(const char *path, const char *extension) {
    return lmb_equal_ignoring_case(lmb_path_extension(path), extension);
}

char *lmb_path_stem(lmb_arena *arena, const char *path) {
    const char *name = lmb_path_name(path);
    return lmb_decode_name(arena, name, (size_t)(lmb_path_extension(path) - name));
}

char *lmb_path_with_extension(lmb_arena *arena, const char *path, const char *extension) {
    const size_t length = (size_t)(lmb_path_extension(path) - path);
    char *changed = LMB_NEW(arena, char, length + strlen(extension) + 1);
    if (changed) {
        memcpy(changed, path, length);
        memcpy(changed + length, extension, strlen(extension) + 1);
    }
    return changed;
}

char *lmb_path_beside(lmb_arena *arena, const char *path, const char *relative) {
    const bool is_absolute =
        is_slash(relative[0]) || (relative[0] && relative[1] == ':' && is_slash(relative[2]));
    const size_t folder_length = is_absolute ? 0 : (size_t)(lmb_path_name(path) - path);
    char *joined = LMB_NEW(arena, char, folder_length + strlen(relative) + 1);
    if (!joined) {
        return NULL;
    }
    memcpy(joined, path, folder_length);
    for (char *out = joined + folder_length; *relative; relative++) {
        *out++ = (char)(is_slash(*relative) ? '/' : *relative);
    }
    return joined;
}
