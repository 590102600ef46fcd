#define _POSIX_C_SOURCE 200809L

#include "output/output.h"

#include "base/error.h"
#include "base/maths.h"
#include "output/ffmpeg.h"
#include "output/png_file.h"
#include "output/worker.h"

enum {
    SOUND_BLOCK = 4096 /* pairs of samples */
};

typedef struct writer {
    const lmb_output_desc *desc;
    lmb_output_kind kind;
    int sample_count, picture_count; /* pictures are the palette's samples, then the frames */
    int drawn_count;
    uint8_t *pixels[2]; /* one is drawn while the other is encoded */
    uint64_t stamps[2];
    lmb_ffmpeg *ffmpeg; /* NULL for PNG */
    lmb_worker worker;
    atomic_bool cancelled;

    /* The worker's own while it is busy. */
    int encoded_picture;
    lmb_error encoding_error;
} writer;

static int frame_of(const writer *self, int picture) {
    const int64_t frames = self->desc->frame_count;
    return self->desc->first_frame +
           (picture < self->sample_count
                ? (int)((2 * picture + 1) * frames / (2 * self->sample_count))
                : picture - self->sample_count);
}

static bool encode(void *context) {
    writer *self = context;
    const lmb_output_desc *desc = self->desc;
    const uint8_t *pixels = self->pixels[self->encoded_picture % 2];
    if (self->ffmpeg) {
        return lmb_ffmpeg_write(self->ffmpeg, pixels, &self->encoding_error);
    }
    char path[LMB_MAX_PATH];
    if (!lmb_output_frame_path(desc->path, frame_of(self, self->encoded_picture), path)) {
        return lmb_fail(&self->encoding_error, LMB_ERROR_FILE, "%.200s...: the name is too long",
                        desc->path);
    }
    return lmb_write_png(path, pixels, desc->width, desc->height,
                         self->stamps[self->encoded_picture % 2], &self->cancelled,
                         &self->encoding_error);
}

static bool drain(void *context) {
    writer *self = context;
    return lmb_ffmpeg_drain(self->ffmpeg, &self->encoding_error);
}

static bool may_proceed(writer *self) {
    const lmb_output_desc *desc = self->desc;
    const float done = (float)self->drawn_count / (float)self->picture_count;
    self->cancelled = self->cancelled || (desc->proceed && !desc->proceed(desc->context, done));
    return !self->cancelled;
}

/* A signal that cancels may well have ended ffmpeg first, so a failure asks once more. */
static bool await_worker(writer *self, lmb_error *error) {
    while (may_proceed(self) && lmb_worker_stays_busy(&self->worker, 100)) {
    }
    if (!may_proceed(self)) {
        return lmb_fail(error, LMB_ERROR_FILE, "%s: interrupted before it was finished",
                        self->desc->path);
    }
    return !self->worker.failed ||
           lmb_fail(error, self->encoding_error.code, "%s", self->encoding_error.message);
}

static bool write_pictures(writer *self, lmb_error *error) {
    const lmb_output_desc *desc = self->desc;
    for (int picture = 0; picture < self->picture_count; picture++) {
        if (!desc->draw(desc->context, frame_of(self, picture), self->pixels[picture % 2], error)) {
            return false;
        }
        if (desc->stamp && !self->ffmpeg) {
            self->stamps[picture % 2] = desc->stamp(desc->context, frame_of(self, picture));
        }
        self->drawn_count++;
        if (!await_worker(self, error)) {
            return false;
        }
        self->encoded_picture = picture;
        lmb_worker_begin(&self->worker, encode, self);
    }
    if (self->ffmpeg && await_worker(self, error)) {
        lmb_worker_begin(&self->worker, drain, self);
    }
    return await_worker(self, error);
}

static bool write_with_worker(writer *self, lmb_error *error) {
    if (!lmb_worker_start(&self->worker)) {
        return lmb_fail(error, LMB_ERROR_MEMORY, "%s: cannot start a thread", self->desc->path);
    }
    const bool written = write_pictures(self, error);
    if (!written && self->ffmpeg) {
        lmb_ffmpeg_kill(self->ffmpeg); /* frees the worker, which may be waiting for it */
    }
    lmb_worker_stop(&self->worker);
    return written;
}

/* It is counted from frame 0, and not added up, so the sound cannot drift from the picture. */
static int64_t sample_of(const lmb_output_desc *desc, int frame) {
    return llround((double)frame * desc->sound_rate / (double)desc->frame_rate);
}

static bool feed_sound(void *context) {
    const writer *self = context;
    const lmb_output_desc *desc = self->desc;
    const int64_t end = sample_of(desc, desc->first_frame + desc->frame_count);
    bool is_fed = true;
    for (int64_t at = sample_of(desc, desc->first_frame); at < end && is_fed; at += SOUND_BLOCK) {
        float stereo[2 * SOUND_BLOCK];
        const int count = end - at < SOUND_BLOCK ? (int)(end - at) : SOUND_BLOCK;
        desc->mix(desc->context, at, count, stereo);
        is_fed = lmb_ffmpeg_write_sound(self->ffmpeg, stereo, count);
    }
    lmb_ffmpeg_end_sound(self->ffmpeg);
    return is_fed;
}

static bool write_with_sound(writer *self, lmb_error *error) {
    lmb_worker feeder;
    if (!lmb_worker_start(&feeder)) {
        return lmb_fail(error, LMB_ERROR_MEMORY, "%s: cannot start a thread", self->desc->path);
    }
    lmb_worker_begin(&feeder, feed_sound, self);
    const bool written = write_with_worker(self, error);
    if (!written) {
        lmb_ffmpeg_kill(self->ffmpeg);
    }
    lmb_worker_stop(&feeder);
    return written;
}

static bool write_film(writer *self, lmb_error *error) {
    lmb_ffmpeg ffmpeg;
    const bool has_sound = self->desc->mix && self->kind != LMB_OUTPUT_GIF;
    const lmb_ffmpeg_desc desc = {self->desc->path,   self->desc->width,
                                  self->desc->height, self->desc->frame_rate,
                                  self->sample_count, has_sound ? self->desc->sound_rate : 0};
    if (!lmb_ffmpeg_start(&ffmpeg, &desc, error)) {
        return false;
    }
    self->ffmpeg = &ffmpeg;
    const bool written = has_sound ? write_with_sound(self, error) : write_with_worker(self, error);
    self->ffmpeg = NULL;
    if (!written) {
        lmb_ffmpeg_abandon(&ffmpeg);
    }
    return written && lmb_ffmpeg_finish(&ffmpeg, error);
}

static bool check(const lmb_output_desc *desc, lmb_output_kind kind, lmb_error *error) {
    if (kind == LMB_OUTPUT_UNKNOWN) {
        return lmb_fail(error, LMB_ERROR_UNSUPPORTED,
                        "%s: the name must end in .png, .mp4, .webm or .gif", desc->path);
    }
    if (lmb_min_int(desc->width, desc->height) < 1 ||
        lmb_max_int(desc->width, desc->height) > LMB_MAX_PICTURE_SIDE) {
        return lmb_fail(error, LMB_ERROR_LIMIT, "%s: a picture has 1 to %d pixels a side",
                        desc->path, LMB_MAX_PICTURE_SIDE);
    }
    const bool has_rate = desc->frame_rate >= 0.001F && desc->frame_rate <= 1000;
    return kind == LMB_OUTPUT_STILL || (desc->frame_count > 0 && has_rate) ||
           lmb_fail(error, LMB_ERROR_ARGUMENT, "%s: a film needs frames and a frame rate",
                    desc->path);
}

bool lmb_output_write(const lmb_output_desc *desc, lmb_error *error) {
    writer self = {.desc = desc, .kind = lmb_output_kind_of(desc->path)};
    if (!check(desc, self.kind, error)) {
        return false;
    }
    const int frames = self.kind == LMB_OUTPUT_STILL ? 1 : desc->frame_count;
    if (self.kind == LMB_OUTPUT_GIF) {
        self.sample_count = lmb_min_int(frames, lmb_min_int(4 + frames / 16, 48));
    }
    self.picture_count = self.sample_count + frames;

    const size_t size = 4 * (size_t)desc->width * (size_t)desc->height;
    self.pixels[0] = lmb_allocate(NULL, 2 * size);
    if (!self.pixels[0]) {
        return lmb_fail(error, LMB_ERROR_MEMORY, "%s: not enough memory", desc->path);
    }
    self.pixels[1] = self.pixels[0] + size;
    const bool is_png = self.kind == LMB_OUTPUT_STILL || self.kind == LMB_OUTPUT_FRAMES;
    const bool written = is_png ? write_with_worker(&self, error) : write_film(&self, error);
    lmb_release(self.pixels[0]);
    return written;
}
