#define _POSIX_C_SOURCE 200809L

#include "output/sound_file.h"

#include "base/error.h"
#include "base/file.h"
#include "output/process.h"
#include "output/sound_length.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* These hold their own samples, where a playlist would name other files. */
static const char FORMATS[] = "wav,w64,aiff,caf,au,flac,ogg,mp3,aac,mov,matroska";

/* More channels are mixed down. One goes to both sides in full, where ffmpeg would take 3 dB off.
 */
static const char TO_STEREO[] = "aformat=channel_layouts=mono|stereo,pan=stereo|FL=FL+FC|FR=FR+FC";

static void *note_size(void *size, size_t its_size) {
    *(size_t *)size = its_size;
    return NULL;
}

/* First it fails as reading any other file would, without reading all of it. */
static bool check_file(const char *path, lmb_error *error) {
    size_t size = SIZE_MAX;
    lmb_read_file(path, note_size, &size, error);
    return size != SIZE_MAX && (!lmb_sound_is_cut_short(path, size) ||
                                lmb_fail(error, LMB_ERROR_DAMAGED, "%s: is cut short", path));
}

static void collect(lmb_process *ffmpeg, size_t most_bytes, lmb_buffer *samples) {
    while ((ffmpeg->extra >= 0 || ffmpeg->messages >= 0) && samples->size <= most_bytes &&
           !samples->failed) {
        struct pollfd pipes[] = {{ffmpeg->extra, POLLIN, 0}, {ffmpeg->messages, POLLIN, 0}};
        poll(pipes, 2, -1);
        if (pipes[1].revents) {
            lmb_process_listen(ffmpeg);
        }
        if (pipes[0].revents) {
            uint8_t block[1 << 16];
            const ssize_t size = read(ffmpeg->extra, block, sizeof block);
            if (size > 0) {
                lmb_buffer_append(samples, block, (size_t)size);
            } else if (size == 0 || errno != EINTR) {
                lmb_close_pipe(&ffmpeg->extra);
            }
        }
    }
}

/* Its first line, without the file's name or the address of the part that speaks. */
static const char *cause_in(char *said, const char *input) {
    said[strcspn(said, "\r\n")] = 0;
    const char *bracket = said[0] == '[' ? strstr(said, "] ") : NULL;
    const size_t length = strlen(input);
    if (strncmp(said, input, length) == 0 && strncmp(said + length, ": ", 2) == 0) {
        return said + length + 2;
    }
    return bracket ? bracket + 2 : said;
}

bool lmb_read_sound(const char *path, int rate, int most_seconds, lmb_buffer *samples,
                    lmb_error *error) {
    char
        input[LMB_MAX_PATH + 8]; /* "file:" keeps it from being taken for an option or an address */
    char options[384];
    snprintf(input, sizeof input, "file:%s", path);
    snprintf(options, sizeof options,
             "ffmpeg -nostdin -loglevel error -protocol_whitelist file -format_whitelist %s "
             "-i @ -map 0:a:0 -af %s -ar %d -f s16le pipe:3",
             FORMATS, TO_STEREO, rate);
    char *words[LMB_MAX_WORDS];
    lmb_split_words(options, input, words);
    if (!check_file(path, error)) {
        return false;
    }
    lmb_process ffmpeg;
    const char *cause = lmb_process_start(&ffmpeg, words, true);
    if (cause) {
        return lmb_fail(error, LMB_ERROR_FILE,
                        "%s: sounds need ffmpeg, which cannot be started (%s); install it", path,
                        cause);
    }
    const size_t pair_bytes = 2 * sizeof(int16_t);
    const size_t most_bytes = (size_t)most_seconds * (size_t)rate * pair_bytes;
    collect(&ffmpeg, most_bytes, samples);
    const int status = lmb_process_reap(&ffmpeg);
    if (samples->failed) {
        return lmb_fail(error, LMB_ERROR_MEMORY, "%s: out of memory", path);
    }
    if (samples->size > most_bytes) {
        return lmb_fail(error, LMB_ERROR_LIMIT, "%s: a sound is limited to %d seconds", path,
                        most_seconds);
    }
    if (status != 0 || ffmpeg.said[0]) {
        return lmb_fail(error, LMB_ERROR_DAMAGED,
                        "%s: is damaged, or is not a sound file (ffmpeg: %s)", path,
                        cause_in(ffmpeg.said, input));
    }
    return samples->size >= pair_bytes ||
           lmb_fail(error, LMB_ERROR_DAMAGED, "%s: holds no sound", path);
}
