/* PNG, JPEG, BMP and TGA, through a private copy of stb whose symbols cannot clash with a user's.
 *
 * stb passes no context to its allocator, and does not survive every failure. So each use of it
 * runs in a guard, which it finds through a thread-local pointer. The guard owns all of stb's
 * blocks, and a failed allocation or assertion jumps straight back to it. */
#include "formats/image/stb.h"

#include "formats/image/blocks.h"
#include "formats/image/jpeg.h"

#include <setjmp.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

typedef enum outcome {
    FINISHED,
    DAMAGED,
    OUT_OF_MEMORY
} outcome;

/* Stands one cache line before what stb is given. */
typedef struct block {
    struct block *next;
    size_t size;
} block;

typedef struct guard {
    lmb_arena *arena;
    size_t largest_block; /* a sound file asks for no more */
    block *blocks;
    outcome outcome;
    jmp_buf escape;
} guard;

static _Thread_local guard *current;

static _Noreturn void escape(outcome why) {
    current->outcome = why;
    longjmp(current->escape, 1);
}

/* Zeroed, so that a damaged image gives the same pixels every time. */
static void *guarded_allocate(size_t size) {
    if (size > current->largest_block) {
        escape(DAMAGED);
    }
    block *added = lmb_allocate(current->arena->allocator, LMB_ALIGNMENT + size);
    if (!added) {
        escape(OUT_OF_MEMORY);
    }
    *added = (block){current->blocks, size};
    current->blocks = added;
    return memset((uint8_t *)added + LMB_ALIGNMENT, 0, size);
}

static void guarded_release(void *memory) {
    for (block **link = &current->blocks; *link; link = &(*link)->next) {
        block *found = *link;
        if ((uint8_t *)found + LMB_ALIGNMENT == memory) {
            *link = found->next;
            lmb_release(found);
            return;
        }
    }
}

static void *guarded_resize(void *memory, size_t size) {
    void *moved = guarded_allocate(size);
    if (memory) {
        const size_t old_size = ((const block *)((uint8_t *)memory - LMB_ALIGNMENT))->size;
        memcpy(moved, memory, old_size < size ? old_size : size);
        guarded_release(memory);
    }
    return moved;
}

static void *allocate_for_zlib(void *context, unsigned count, unsigned size) {
    (void)context;
    return guarded_allocate((size_t)count * size);
}

static void release_for_zlib(void *context, void *memory) {
    (void)context;
    guarded_release(memory);
}

/* zlib packs smaller than stb's own deflate. */
static uint8_t *deflate_for_stb(uint8_t *data, int size, int *packed_size, int quality) {
    (void)quality;
    z_stream stream = {.zalloc = allocate_for_zlib, .zfree = release_for_zlib};
    if (deflateInit(&stream, Z_DEFAULT_COMPRESSION) != Z_OK) {
        escape(OUT_OF_MEMORY);
    }
    stream.next_in = data;
    stream.avail_in = (unsigned)size;
    stream.avail_out = (unsigned)deflateBound(&stream, stream.avail_in);
    uint8_t *packed = stream.next_out = guarded_allocate(stream.avail_out);
    deflate(&stream, Z_FINISH); /* cannot fail, with room for the bound */
    deflateEnd(&stream);
    *packed_size = (int)stream.total_out;
    return packed;
}

#define STBI_ONLY_PNG
#define STBI_ONLY_JPEG
#define STBI_ONLY_BMP
#define STBI_ONLY_TGA
#define STBI_NO_STDIO
#define STBI_NO_LINEAR
#define STBI_NO_FAILURE_STRINGS
#define STBI_MALLOC guarded_allocate
#define STBI_REALLOC guarded_resize
#define STBI_FREE guarded_release
#define STBI_ASSERT(condition) ((condition) ? (void)0 : escape(DAMAGED))
#define STBI_WRITE_NO_STDIO
#define STBIW_MALLOC guarded_allocate
#define STBIW_REALLOC guarded_resize
#define STBIW_FREE guarded_release
#define STBIW_ASSERT STBI_ASSERT
#define STBIW_ZLIB_COMPRESS deflate_for_stb
#ifndef __clang_analyzer__ /* which is for our code */
#define STB_IMAGE_STATIC
#define STB_IMAGE_IMPLEMENTATION
#define STB_IMAGE_WRITE_STATIC
#define STB_IMAGE_WRITE_IMPLEMENTATION
#endif
#ifdef __GNUC__
/* If a PNG's first IDAT is empty, stb copies no bytes to NULL. These compilers may then assume that
 * the pointer is not NULL. */
static inline void *copy_if_any(void *to, const void *from, size_t size) {
    return size > 0 ? memcpy(to, from, size) : to;
}
#undef memcpy
#define memcpy copy_if_any /* NOLINT(readability-identifier-naming) */
#endif
#include <stb_image.h>
#undef memcpy
#include <stb_image_write.h>

static outcome run_guarded(guard *own, void (*work)(void *context), void *context) {
    guard *const outer = current; /* the caller's allocator may itself be importing */
    current = own;
    if (setjmp(own->escape) == 0) {
        work(context);
    }
    while (own->blocks) {
        guarded_release((uint8_t *)own->blocks + LMB_ALIGNMENT);
    }
    current = outer;
    if (own->outcome == OUT_OF_MEMORY) {
        const char *subject = own->arena->subject;
        lmb_set_error(own->arena->error, LMB_ERROR_MEMORY, "%s: out of memory",
                      subject ? subject : "image");
    }
    return own->outcome;
}

static const void *keep(const void *bytes, size_t size) {
    const void *kept = lmb_arena_copy(current->arena, bytes, size, 1);
    if (!kept) {
        escape(OUT_OF_MEMORY);
    }
    return kept;
}

/* ---- Decoding ---- */

/* From memory, stb would take what a file lacks to be zeros. */
typedef struct stream {
    lmb_bytes left;
    bool ran_out;
} stream;

static size_t advance(stream *from, int wanted) {
    const size_t size = (size_t)wanted < from->left.size ? (size_t)wanted : from->left.size;
    from->left = (lmb_bytes){from->left.data + size, from->left.size - size};
    return size;
}

static int read_stream(void *context, char *data, int wanted) {
    stream *from = context;
    const uint8_t *start = from->left.data;
    const size_t size = advance(from, wanted);
    from->ran_out |= size == 0 && wanted > 0;
    memcpy(data, start, size);
    return (int)size;
}

static void skip_stream(void *context, int wanted) {
    advance(context, wanted);
}

static int stream_has_ended(void *context) {
    return ((const stream *)context)->left.size == 0;
}

/* The best that each kind can compress. */
static size_t most_pixels_per_byte(lmb_image_kind kind) {
    return kind == LMB_IMAGE_PNG    ? 8 * 1032 /* a bit for each, then deflate */
           : kind == LMB_IMAGE_JPEG ? 8 * 64   /* a bit for each block */
           : kind == LMB_IMAGE_BMP  ? 8
                                    : 64; /* TGA: two bytes for a run of 128 */
}

/* Many programs save a TGA's unused alpha as zeros. */
static void fill_unused_alpha(uint8_t *pixels, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (pixels[4 * i + 3] != 0) {
            return;
        }
    }
    for (size_t i = 0; i < count; i++) {
        pixels[4 * i + 3] = 255;
    }
}

static void decode(void *context) {
    static const stbi_io_callbacks callbacks = {read_stream, skip_stream, stream_has_ended};
    lmb_image_job *job = context;
    const lmb_image_kind kind = lmb_image_kind_of(job->file);
    int width = 0;
    int height = 0;
    int channels = 0;
    if (!stbi_info_from_memory(job->file.data, (int)job->file.size, &width, &height, &channels)) {
        job->fault = kind == LMB_IMAGE_OTHER ? "is not a PNG, JPEG, TGA, BMP, DDS or WebP image"
                                             : "is damaged, or of a rare kind";
        return;
    }
    job->is_grey = channels < 3;
    if (!lmb_image_accept_size(job, width, llabs(height))) { /* negative in a top-down BMP */
        return;
    }
    const size_t count = (size_t)job->image.width * (size_t)job->image.height;
    if (count / most_pixels_per_byte(kind) > job->file.size) {
        job->fault = "is cut off";
        return;
    }
    /* Twice 8 bytes a pixel as a buffer doubles, with room for JPEG's margins. */
    current->largest_block +=
        16 * (size_t)(job->image.width + 32) * (size_t)(job->image.height + 32);
    stream from = {.left = job->file};
    uint8_t *pixels = stbi_load_from_callbacks(&callbacks, &from, &width, &height, NULL, 4);
    if (!pixels || from.ran_out || width != job->image.width || height != job->image.height) {
        job->fault = from.ran_out ? "is cut off" : "is damaged";
        return;
    }
    if (kind == LMB_IMAGE_OTHER) {
        fill_unused_alpha(pixels, count);
    }
    job->image.level_count = 1;
    job->image.size = 4 * count;
    job->image.pixels = keep(pixels, job->image.size);
}

/* stb allows padding before the first marker. A TGA's second byte is 0 or 1. */
static bool may_be_jpeg(lmb_bytes file) {
    return file.size >= 2 && file.data[0] == 0xFF && file.data[1] > 1;
}

bool lmb_decode_with_stb(lmb_image_job *job) {
    job->fault = may_be_jpeg(job->file) ? lmb_jpeg_fault(job->file) : NULL;
    if (job->fault) {
        return true;
    }
    guard own = {.arena = job->arena, .largest_block = 2 * job->file.size + ((size_t)1 << 20)};
    const outcome result = run_guarded(&own, decode, job);
    if (result == DAMAGED) {
        job->fault = "is damaged";
    }
    return result != OUT_OF_MEMORY;
}

/* ---- Encoding ---- */

typedef struct png_job {
    const uint8_t *pixels;
    int width, height;
    lmb_bytes png;
} png_job;

/* stb hands over the whole file at once. */
static void keep_png(void *context, void *bytes, int size) {
    ((png_job *)context)->png = (lmb_bytes){keep(bytes, (size_t)size), (size_t)size};
}

static void encode(void *context) {
    png_job *job = context;
    stbi_write_png_to_func(keep_png, job, job->width, job->height, 4, job->pixels, 0);
}

bool lmb_encode_png(lmb_arena *arena, const lmb_source_image *texture, lmb_bytes *png) {
    lmb_arena scratch = lmb_arena_like(arena);
    png_job job = {lmb_texture_rgba(&scratch, texture), texture->width, texture->height, {0}};
    guard own = {.arena = arena, .largest_block = SIZE_MAX / 2};
    const bool encoded = job.pixels && run_guarded(&own, encode, &job) == FINISHED;
    lmb_arena_release(&scratch);
    *png = job.png;
    return encoded;
}
