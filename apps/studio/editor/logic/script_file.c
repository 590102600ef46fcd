#define _POSIX_C_SOURCE 200809L

#include "script_file.h"

#include "base/error.h"
#include "base/file.h"
#include "confine.h"
#include "movie/movie.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define MARK "\xEF\xBB\xBF"

/* The line end that all its lines have, unless that is LF. */
static const char *other_line_end(const char *text) {
    int pairs = 0;
    int returns = 0;
    int feeds = 0;
    for (const char *at = text; *at; at++) {
        pairs += at[0] == '\r' && at[1] == '\n';
        returns += *at == '\r';
        feeds += *at == '\n';
    }
    if (returns > 0 && pairs == returns && pairs == feeds) {
        return "\r\n";
    }
    return returns > 0 && feeds == 0 ? "\r" : NULL;
}

static char *replace_all(const char *text, const char *old, const char *with) {
    g_auto(GStrv) parts = g_strsplit(text, old, -1);
    return g_strjoinv(with, parts);
}

static char *as_edited(lmb_bytes bytes, lmb_text decoded, editor_file_style *style) {
    g_autofree char *text = g_strndup(decoded.length > 0 ? decoded.data : "", decoded.length);
    const bool has_mark = g_str_has_prefix((const char *)bytes.data, MARK);
    const char *content = (const char *)bytes.data + (has_mark ? strlen(MARK) : 0);
    *style = (editor_file_style){other_line_end(text), has_mark, !g_str_equal(content, text)};
    g_autofree char *fed = replace_all(text, style->line_end ? style->line_end : "\n", "\n");
    if (!style->was_converted) {
        return g_steal_pointer(&fed);
    }
    g_autoptr(GRegex) declared =
        g_regex_new("\\A(<\\?xml[^>]*encoding\\s*=\\s*[\"'])[^\"']*", 0, 0, NULL);
    return g_regex_replace(declared, fed, -1, 0, "\\1UTF-8", 0, NULL);
}

char *editor_read_script(const char *path, editor_file_style *style, lmb_error *error) {
    lmb_arena arena = {.error = error, .subject = path};
    lmb_bytes bytes;
    lmb_text decoded;
    char *text = NULL;
    if (editor_may_open(path, error) &&
        lmb_load_file(path, LMB_MAX_SCRIPT_BYTES, &arena, &bytes, error) &&
        lmb_decode_text(&arena, bytes, &decoded)) {
        if (decoded.length == 0 || g_utf8_validate_len(decoded.data, decoded.length, NULL)) {
            text = as_edited(bytes, decoded, style);
        } else {
            lmb_set_error(error, LMB_ERROR_DAMAGED, "%s: is not text", path);
        }
    }
    lmb_arena_release(&arena);
    return text;
}

static bool fail_to_write(const char *path, lmb_error *error) {
    return lmb_fail(error, LMB_ERROR_FILE, "%s: cannot write: %s", path, g_strerror(errno));
}

/* Without this, a power cut soon after the rename can leave an empty file. */
static bool flush(const lmb_draft *draft, lmb_error *error) {
    const int file = open(draft->path, O_RDONLY | O_CLOEXEC);
    const bool flushed = (file >= 0 && (fsync(file) == 0 || errno == EINVAL)) ||
                         fail_to_write(draft->final_path, error);
    if (file >= 0) {
        close(file);
    }
    if (!flushed) {
        lmb_draft_discard(draft);
    }
    return flushed;
}

bool editor_write_script(const char *path, const char *text, editor_file_style style,
                         lmb_error *error) {
    g_autofree char *fed = replace_all(text, style.line_end ? "\r\n" : "\n", "\n");
    g_autofree char *ended = replace_all(fed, "\n", style.line_end ? style.line_end : "\n");
    g_autofree char *content = g_strconcat(style.has_mark ? MARK : "", ended, NULL);
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    lmb_draft draft;
    if (!lmb_draft_begin(&draft, path, error)) {
        return false;
    }
    if (exists) {
        /* Not every user may give a file away, nor every file system keep a mode. */
        const int ignored = chown(draft.path, old.st_uid, old.st_gid);
        (void)ignored;
        chmod(draft.path, old.st_mode & 07777);
    }
    return lmb_draft_write(&draft, (lmb_bytes){(const uint8_t *)content, strlen(content)}, error) &&
           flush(&draft, error) && lmb_draft_commit(&draft, error);
}
