#include "formats/texture_search.h"

#include "base/file.h"
#include "base/path.h"

#include <stdio.h>
#include <string.h>

/* Paths with more folders than this are tried whole, and by their last few. */
enum {
    MOST_FOLDERS = 4
};

static lmb_lookup try_tails(const lmb_reader *reader, const char *path, lmb_bytes *bytes) {
    lmb_lookup lookup = lmb_open_beside(reader, path, bytes);
    int folders = 0;
    for (const char *at = path; *at; at++) {
        folders += *at == '/' || *at == '\\';
    }
    for (const char *at = strpbrk(path, "/\\"); at && lookup == LMB_LOOKUP_MISSING;
         at = strpbrk(at + 1, "/\\")) {
        if (--folders <= MOST_FOLDERS) {
            lookup = lmb_open_beside(reader, at + 1, bytes);
        }
    }
    return lookup;
}

/* `name` has no folder. The FBX SDK unpacks a model's textures to "<model>.fbm". */
static lmb_lookup try_usual_folders(const lmb_reader *reader, const char *name, lmb_bytes *bytes) {
    static const char *const folders[] = {"textures/", "texture/",     "tex/",
                                          "images/",   "../textures/", "../"};
    const char *model = lmb_path_name(reader->source->path);
    char path[LMB_MAX_PATH];
    snprintf(path, sizeof path, "%.*s.fbm/%s", (int)(lmb_path_extension(model) - model), model,
             name);
    lmb_lookup lookup = lmb_open_beside(reader, path, bytes);
    for (int i = 0; i < LMB_COUNT_OF(folders) && lookup == LMB_LOOKUP_MISSING; i++) {
        snprintf(path, sizeof path, "%s%s", folders[i], name);
        lookup = lmb_open_beside(reader, path, bytes);
    }
    return lookup;
}

static lmb_lookup try_everywhere(const lmb_reader *reader, const char *path, lmb_bytes *bytes) {
    const lmb_lookup lookup = try_tails(reader, path, bytes);
    return lookup == LMB_LOOKUP_MISSING ? try_usual_folders(reader, lmb_path_name(path), bytes)
                                        : lookup;
}

lmb_lookup lmb_look_for_texture(const lmb_reader *reader, const char *written_path,
                                lmb_bytes *bytes) {
    static const char *const extensions[] = {".png", ".jpg", ".tga", ".dds", ".jpeg", ".bmp"};
    if (reader->clips_only || !*lmb_path_name(written_path) ||
        strlen(written_path) >= LMB_MAX_PATH / 2) {
        return LMB_LOOKUP_MISSING;
    }
    lmb_lookup lookup = try_everywhere(reader, written_path, bytes);
    const int stem_length = (int)(lmb_path_extension(written_path) - written_path);
    for (int i = 0; i < LMB_COUNT_OF(extensions) && lookup == LMB_LOOKUP_MISSING; i++) {
        char path[LMB_MAX_PATH];
        snprintf(path, sizeof path, "%.*s%s", stem_length, written_path, extensions[i]);
        lookup = try_everywhere(reader, path, bytes);
    }
    return lookup;
}

static void warn_of_missing(const lmb_reader *reader, const char *written_path) {
    const char *only_from = reader->desc->only_from;
    if (only_from) {
        lmb_source_warn(reader->source, "texture-missing",
                        "texture \"%s\" is missing, or outside \"%s\", so a plain colour is used",
                        written_path, only_from);
    } else {
        lmb_source_warn(reader->source, "texture-missing",
                        "texture \"%s\" was not found, so a plain colour is used", written_path);
    }
}

bool lmb_find_texture_file(const lmb_reader *reader, const char *written_path,
                           lmb_source_texture *texture) {
    const lmb_lookup lookup = lmb_look_for_texture(reader, written_path, &texture->file);
    if (lookup == LMB_LOOKUP_MISSING && !reader->clips_only) {
        warn_of_missing(reader, written_path);
    }
    return lookup != LMB_LOOKUP_FAILED;
}
