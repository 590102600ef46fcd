#include "formats/md5/md5.h"

#include "base/path.h"
#include "formats/md5/animation.h"
#include "formats/md5/mesh.h"

#include <limits.h>

enum {
    VERSION = 10
};

static bool start(lmb_reader *reader, const char *path, lmb_bytes bytes, lmb_scanner *scan) {
    const lmb_syntax syntax = {.comment = "//", .has_brackets = true};
    if (!lmb_scan_start(scan, syntax, path, bytes, reader->scratch)) {
        return false;
    }
    lmb_scan_expect(scan, "MD5Version");
    const int version = lmb_scan_int(scan, 0, INT_MAX, "the version");
    if (version != VERSION) {
        lmb_scan_set_error(scan, LMB_ERROR_UNSUPPORTED,
                           "this is MD5 version %d, and only version %d is read", version, VERSION);
    }
    if (lmb_scan_accept(scan, "commandline")) {
        lmb_scan_quoted(scan);
        lmb_scan_rest(scan); /* which may hold quotes of its own */
    }
    return !scan->failed;
}

static bool read_animation_beside(lmb_reader *reader) {
    const char *path = lmb_path_with_extension(reader->scratch, reader->source->path, ".md5anim");
    if (!path) {
        return false;
    }
    lmb_bytes bytes;
    const lmb_lookup lookup = lmb_open_beside(reader, lmb_path_name(path), &bytes);
    if (lookup != LMB_LOOKUP_FOUND) {
        return lookup == LMB_LOOKUP_MISSING;
    }
    lmb_scanner scan;
    return start(reader, path, bytes, &scan) && lmb_md5_read_animation(reader, &scan);
}

bool lmb_read_md5(lmb_reader *reader) {
    lmb_scanner scan;
    reader->source->is_unitless = true;
    if (!start(reader, reader->source->path, reader->bytes, &scan)) {
        return false;
    }
    if (lmb_text_is(lmb_scan_peek(&scan), "numFrames")) {
        return lmb_md5_read_animation(reader, &scan);
    }
    return lmb_md5_read_mesh(reader, &scan) && read_animation_beside(reader);
}
