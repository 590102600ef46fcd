#include "base/path.h"

#include "base/system.h"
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

/* The length of what no backward step can leave: "/", "//", "C:/", "C:" or a scheme such as
 * "pak://". */
static size_t root_length(const char *path) {
    const size_t word = strcspn(path, ":/\\");
    const bool has_scheme = path[word] == ':' && (word == 1 || is_slash(path[word + 1]));
    const size_t start = has_scheme ? word + 1 : 0;
    return start + strspn(path + start, "/\\");
}

static bool is_backward_step(const char *part) {
    return part[0] == '.' && part[1] == '.' && (!part[2] || is_slash(part[2]));
}

void lmb_path_normalise(char *path) {
    for (char *at = strchr(path, '\\'); at; at = strchr(at, '\\')) {
        *at = '/';
    }
    char *const start = path + root_length(path);
    char *kept = start; /* the end of the backward steps that lead out of a relative path */
    char *out = start;
    for (const char *part = start; *part; part += strspn(part, "/")) {
        const size_t length = strcspn(part, "/");
        const bool goes_back = is_backward_step(part);
        if (goes_back && (out > kept || start > path)) {
            while (out > kept && *--out != '/') {
            }
        } else if (length != 1 || *part != '.') {
            if (out > start) {
                *out++ = '/';
            }
            memmove(out, part, length);
            out += length;
            kept = goes_back ? out : kept;
        }
        part += length;
    }
    *out = '\0';
}

bool lmb_path_starts_with_folder(const char *path, const char *folder) {
    const size_t length = strlen(folder);
    return length > 0 && strncmp(path, folder, length) == 0 &&
           (!path[length] || path[length] == '/' || folder[length - 1] == '/');
}

static bool copy_normalised(const char *path, char copy[LMB_MAX_PATH]) {
    const bool fits = snprintf(copy, LMB_MAX_PATH, "%s", path) < LMB_MAX_PATH;
    lmb_path_normalise(copy);
    return fits;
}

bool lmb_path_is_within(const char *folder, const char *path) {
    char base[LMB_MAX_PATH];
    char full[LMB_MAX_PATH];
    if (!*folder || !copy_normalised(folder, base) || !copy_normalised(path, full)) {
        return false;
    }
    if (!*base) {
        return root_length(full) == 0 && !is_backward_step(full);
    }
    /* "../../a" starts with "..", and is not within it. */
    const char *rest = lmb_path_starts_with_folder(full, base) ? full + strlen(base) : NULL;
    return rest && !is_backward_step(rest + strspn(rest, "/"));
}
