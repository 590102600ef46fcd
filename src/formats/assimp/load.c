/* Runs Assimp, with every file that it opens coming through lmb_open_reference(). */
#include "base/path.h"
#include "base/text.h"
#include "formats/assimp/parts.h"
#include "formats/assimp/x_text.h"

#include <assimp/cfileio.h>
#include <assimp/cimport.h>
#include <assimp/config.h>
#include <assimp/postprocess.h>
#include <string.h>

typedef struct file_system {
    lmb_reader *reader;
    lmb_bytes model;
    lmb_table paths;  /* Assimp opens each file several times, also to see whether it is there */
    lmb_bytes *files; /* by path; no data for a missing one */
    bool out_of_memory;
} file_system;

typedef struct open_file {
    struct aiFile calls;
    lmb_bytes bytes;
    size_t at;
} open_file;

static open_file *file_of(struct aiFile *calls) {
    return (open_file *)calls;
}

static size_t read_items(struct aiFile *calls, char *out, size_t item_size, size_t count) {
    open_file *file = file_of(calls);
    const size_t left = item_size > 0 ? (file->bytes.size - file->at) / item_size : 0;
    count = count < left ? count : left;
    if (count > 0) {
        memcpy(out, file->bytes.data + file->at, count * item_size);
    }
    file->at += count * item_size;
    return count;
}

static size_t tell(struct aiFile *calls) {
    return file_of(calls)->at;
}

static size_t measure(struct aiFile *calls) {
    return file_of(calls)->bytes.size;
}

/* A step back arrives as an offset that wraps round. */
static enum aiReturn seek(struct aiFile *calls, size_t offset, enum aiOrigin origin) {
    open_file *file = file_of(calls);
    const size_t from = origin == aiOrigin_CUR   ? file->at
                        : origin == aiOrigin_END ? file->bytes.size
                                                 : 0;
    if (from + offset > file->bytes.size) {
        return aiReturn_FAILURE;
    }
    file->at = from + offset;
    return aiReturn_SUCCESS;
}

/* Fails only for lack of memory. */
static bool find_bytes(file_system *system, const char *path, lmb_bytes *bytes) {
    const lmb_reader *reader = system->reader;
    const int count = (int)system->paths.count;
    const int known = lmb_table_find(&system->paths, path, strlen(path));
    if (known >= 0 || strcmp(path, reader->source->path) == 0) {
        *bytes = known >= 0 ? system->files[known] : system->model;
        return true;
    }
    const lmb_lookup lookup = lmb_open_reference(reader, path, reader->scratch, bytes);
    const char *kept = lmb_arena_string(reader->scratch, path, strlen(path));
    lmb_bytes *files = lmb_arena_grow(reader->scratch, system->files, count, sizeof *files);
    if (!kept || !files || lookup == LMB_LOOKUP_FAILED) {
        return false;
    }
    files[count] = *bytes;
    system->files = files;
    return lmb_table_add(&system->paths, kept, strlen(kept), count) >= 0;
}

static struct aiFile *open_for_assimp(struct aiFileIO *io, const char *path, const char *mode) {
    file_system *system = (file_system *)io->UserData;
    lmb_bytes bytes = {0};
    system->out_of_memory |= mode[0] == 'r' && !find_bytes(system, path, &bytes);
    if (!bytes.data) {
        return NULL;
    }
    open_file *file = LMB_NEW(system->reader->scratch, open_file, 1);
    if (!file) {
        system->out_of_memory = true;
        return NULL;
    }
    file->calls = (struct aiFile){
        .ReadProc = read_items, .TellProc = tell, .FileSizeProc = measure, .SeekProc = seek};
    file->bytes = bytes;
    return &file->calls;
}

static void close_for_assimp(struct aiFileIO *io, struct aiFile *file) {
    (void)io;
    (void)file;
}

bool lmb_assimp_reads(const char *path) {
    const char *extension = lmb_path_extension(path);
    return strlen(extension) > 1 && aiIsExtensionSupported(extension);
}

static void report_failure(const lmb_source *source) {
    const char *cause = aiGetErrorString();
    if (strstr(cause, "bad_alloc")) {
        lmb_source_set_error(source, LMB_ERROR_MEMORY, "out of memory");
    } else if (strstr(cause, "No suitable reader")) {
        lmb_source_set_error(source, LMB_ERROR_DAMAGED, "does not hold what a %s file should",
                             lmb_path_extension(source->path));
    } else {
        lmb_source_set_error(source, LMB_ERROR_DAMAGED, "Assimp cannot read it: %.*s",
                             (int)strcspn(cause, "\r\n"), cause);
    }
}

/* Assimp takes as much of an SMD file as there is. */
static bool closes_last_block(lmb_bytes smd) {
    for (size_t i = smd.size; i >= 3 && smd.size - i < 256; i--) { /* a comment may follow */
        if (memcmp(smd.data + i - 3, "end", 3) == 0) {
            return true;
        }
    }
    return false;
}

/* Few of Assimp's readers know a byte-order mark or UTF-16. Text that has a mark, or whose format
 * is always text, is handed over as plain UTF-8. */
static bool tidy_text(const lmb_reader *reader, lmb_bytes *bytes) {
    const char *path = reader->source->path;
    const bool has_mark = bytes->size >= 3 && (memcmp(bytes->data, "\xEF\xBB\xBF", 3) == 0 ||
                                               memcmp(bytes->data, "\xFF\xFE", 2) == 0 ||
                                               memcmp(bytes->data, "\xFE\xFF", 2) == 0);
    if (has_mark || lmb_path_has_extension(path, ".smd")) {
        lmb_text text;
        if (!lmb_decode_text(reader->scratch, *bytes, &text)) {
            return false;
        }
        *bytes = (lmb_bytes){(const uint8_t *)text.data, text.length};
    }
    if (lmb_path_has_extension(path, ".smd") && !closes_last_block(*bytes)) {
        return lmb_source_fail(reader->source, LMB_ERROR_DAMAGED,
                               "is cut off before its last \"end\"");
    }
    return lmb_mend_x_text(reader->scratch, bytes);
}

const struct aiScene *lmb_assimp_load(lmb_reader *reader) {
    file_system system = {
        .reader = reader, .model = reader->bytes, .paths = {.arena = reader->scratch}};
    if (!tidy_text(reader, &system.model)) {
        return NULL;
    }
    struct aiFileIO io = {open_for_assimp, close_for_assimp, (char *)&system};
    struct aiPropertyStore *options = aiCreatePropertyStore();
    aiSetImportPropertyInteger(options, AI_CONFIG_IMPORT_NO_SKELETON_MESHES, 1);
    /* Assimp's steps for triangles and shared vertices get concave faces and skins wrong. */
    const struct aiScene *scene = aiImportFileExWithProperties(
        reader->source->path, aiProcess_GenUVCoords | aiProcess_TransformUVCoords, &io, options);
    aiReleasePropertyStore(options);
    if (system.out_of_memory) {
        aiReleaseImport(scene);
        lmb_source_set_error(reader->source, LMB_ERROR_MEMORY, "out of memory");
        return NULL;
    }
    if (!scene) {
        report_failure(reader->source);
    }
    return scene;
}
