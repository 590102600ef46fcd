#define _GNU_SOURCE /* for pipe2() and environ */

#include "output/ffmpeg.h"

#include "base/assert.h"
#include "base/error.h"
#include "base/memory.h"
#include "output/name.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

/* ---- The command ---- */

typedef struct command {
    char options[1024];
    char output[LMB_MAX_PATH + 8];
    char *words[64];
} command;

/* A palette from every frame would keep them all in memory until the last. */
static void describe_gif(char *text, size_t size, int samples) {
    snprintf(text, size,
             "-filter_complex split[a][b];[a]trim=end_frame=%d,palettegen[palette];"
             "[b]trim=start_frame=%d,setpts=PTS-STARTPTS[film];"
             "[film][palette]paletteuse=dither=bayer:bayer_scale=4:diff_mode=rectangle -f gif",
             samples, samples);
}

/* Video keeps colour for pairs of pixels, so an odd side repeats its last. Players guess the colour
 * space from the size unless they are told. From 7.1 on, ffmpeg takes the tags from the frames and
 * not from the encoder's options, so a filter sets them. */
static void describe_video(char *text, size_t size, const lmb_ffmpeg_desc *desc) {
    const int odd_x = desc->width % 2;
    const int odd_y = desc->height % 2;
    char padding[96];
    snprintf(padding, sizeof padding, "pad=iw+%d:ih+%d,fillborders=right=%d:bottom=%d:mode=smear,",
             odd_x, odd_y, odd_x, odd_y);
    snprintf(
        text, size,
        "-vf %sscale=out_color_matrix=bt709:flags=area+accurate_rnd,format=yuv420p,"
        "setparams=colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1:range=tv %s",
        odd_x || odd_y ? padding : "",
        lmb_output_kind_of(desc->path) == LMB_OUTPUT_MP4
            ? "-c:v libx264 -preset veryfast -crf 17 -movflags +faststart -f mp4"
            : "-c:v libvpx-vp9 -crf 22 -b:v 0 -deadline realtime -cpu-used 6 -row-mt 1 -f webm");
}

/* Only our own text is split into words. "file:" keeps the name from being taken for an option or
 * an address. */
static void make_command(command *line, const lmb_ffmpeg_desc *desc, const char *path) {
    char encoding[512];
    if (lmb_output_kind_of(desc->path) == LMB_OUTPUT_GIF) {
        describe_gif(encoding, sizeof encoding, desc->sample_count);
    } else {
        describe_video(encoding, sizeof encoding, desc);
    }
    snprintf(line->options, sizeof line->options,
             "ffmpeg -loglevel error -xerror -y -f rawvideo -pixel_format rgb0 -video_size %dx%d "
             "-framerate %ld/1000 -i pipe:0 %s",
             desc->width, desc->height, lroundf(desc->frame_rate * 1000), encoding);
    snprintf(line->output, sizeof line->output, "file:%s", path);
    int count = 0;
    char *rest = NULL;
    for (char *word = strtok_r(line->options, " ", &rest); word;
         word = strtok_r(NULL, " ", &rest)) {
        LMB_ASSERT(count + 2 < LMB_COUNT_OF(line->words));
        line->words[count++] = word;
    }
    line->words[count] = line->output;
    line->words[count + 1] = NULL;
}

/* ---- The process ---- */

static void close_pipe(int *end) {
    if (*end >= 0) {
        close(*end);
    }
    *end = -1;
}

/* Returns 0, or why it failed. */
static int spawn(lmb_ffmpeg *ffmpeg, char *const *words) {
    int frames[2] = {-1, -1};
    int messages[2] = {-1, -1};
    posix_spawn_file_actions_t actions;
    int cause = pipe2(frames, O_CLOEXEC) == 0 && pipe2(messages, O_CLOEXEC) == 0
                    ? posix_spawn_file_actions_init(&actions)
                    : errno;
    if (!cause) {
        const bool joined =
            posix_spawn_file_actions_adddup2(&actions, frames[0], STDIN_FILENO) == 0 &&
            posix_spawn_file_actions_adddup2(&actions, messages[1], STDOUT_FILENO) == 0 &&
            posix_spawn_file_actions_adddup2(&actions, messages[1], STDERR_FILENO) == 0;
        cause = joined ? posix_spawnp(&ffmpeg->process, words[0], &actions, NULL, words, environ)
                       : ENOMEM;
        posix_spawn_file_actions_destroy(&actions);
    }
    close_pipe(&frames[0]);
    close_pipe(&messages[1]);
    ffmpeg->frames = frames[1];
    ffmpeg->messages = messages[0];
    return cause;
}

static void close_pipes(lmb_ffmpeg *ffmpeg) {
    close_pipe(&ffmpeg->frames);
    close_pipe(&ffmpeg->messages);
}

bool lmb_ffmpeg_start(lmb_ffmpeg *ffmpeg, const lmb_ffmpeg_desc *desc, lmb_error *error) {
    *ffmpeg = (lmb_ffmpeg){.frame_size = 4 * (size_t)desc->width * (size_t)desc->height};
    if (!lmb_draft_begin(&ffmpeg->draft, desc->path, error)) {
        return false;
    }
    command line;
    make_command(&line, desc, ffmpeg->draft.path);
    const int cause = spawn(ffmpeg, line.words);
    if (cause) {
        close_pipes(ffmpeg);
        lmb_draft_discard(&ffmpeg->draft);
        return lmb_fail(error, LMB_ERROR_FILE,
                        "%s: films need ffmpeg, which cannot be started (%s); install it, or write "
                        "frames as frame-%%04d.png",
                        desc->path, cause == ENOENT ? "it is not on the PATH" : strerror(cause));
    }
    fcntl(ffmpeg->frames, F_SETFL, O_NONBLOCK);
#ifdef F_SETPIPE_SZ
    fcntl(ffmpeg->frames, F_SETPIPE_SZ, 1 << 20); /* fewer switches between the two processes */
#endif
    return true;
}

/* Reads some of its messages, so that it never waits for us while we wait for it. */
static void listen_to(lmb_ffmpeg *ffmpeg) {
    char text[4096];
    const ssize_t size = read(ffmpeg->messages, text, sizeof text);
    if (size <= 0) {
        close_pipe(&ffmpeg->messages);
        return;
    }
    const size_t length = strlen(ffmpeg->said);
    snprintf(ffmpeg->said + length, sizeof ffmpeg->said - length, "%.*s", (int)size, text);
}

/* Waits for its end, but leaves it unreaped, so that lmb_ffmpeg_kill() cannot hit a stranger. */
static siginfo_t await_end(lmb_ffmpeg *ffmpeg) {
    close_pipe(&ffmpeg->frames);
    while (ffmpeg->messages >= 0) {
        listen_to(ffmpeg);
    }
    siginfo_t end = {0};
    waitid(P_PID, (id_t)ffmpeg->process, &end, WEXITED | WNOWAIT);
    return end;
}

static bool fail_after(lmb_ffmpeg *ffmpeg, const siginfo_t *end, lmb_error *error) {
    const char *path = ffmpeg->draft.final_path;
    ffmpeg->said[strcspn(ffmpeg->said, "\r\n")] = 0;
    if (end->si_code == CLD_KILLED || end->si_code == CLD_DUMPED) {
        return lmb_fail(error, LMB_ERROR_FILE, "%s: ffmpeg died before the film was finished: %s",
                        path, strsignal(end->si_status));
    }
    return ffmpeg->said[0]
               ? lmb_fail(error, LMB_ERROR_FILE, "%s: ffmpeg failed: %s", path, ffmpeg->said)
               : lmb_fail(error, LMB_ERROR_FILE,
                          "%s: ffmpeg stopped with status %d before the film was finished", path,
                          end->si_status);
}

bool lmb_ffmpeg_write(lmb_ffmpeg *ffmpeg, const uint8_t *rgba, lmb_error *error) {
    for (size_t sent = 0; sent < ffmpeg->frame_size;) {
        struct pollfd pipes[] = {{ffmpeg->frames, POLLOUT, 0}, {ffmpeg->messages, POLLIN, 0}};
        poll(pipes, 2, -1);
        if (pipes[1].revents) {
            listen_to(ffmpeg);
        }
        const ssize_t size = write(ffmpeg->frames, rgba + sent, ffmpeg->frame_size - sent);
        if (size < 0 && errno != EAGAIN) {
            const siginfo_t end = await_end(ffmpeg);
            return fail_after(ffmpeg, &end, error);
        }
        sent += size < 0 ? 0 : (size_t)size;
    }
    return true;
}

bool lmb_ffmpeg_drain(lmb_ffmpeg *ffmpeg, lmb_error *error) {
    const siginfo_t end = await_end(ffmpeg);
    struct stat film;
    const bool has_film = stat(ffmpeg->draft.path, &film) == 0 && film.st_size > 0;
    /* A program that ignores SIGCHLD learns no status, and goes by the messages. */
    const bool succeeded = end.si_pid ? end.si_status == 0 : !ffmpeg->said[0];
    return (succeeded && has_film) || fail_after(ffmpeg, &end, error);
}

void lmb_ffmpeg_kill(const lmb_ffmpeg *ffmpeg) {
    kill(ffmpeg->process, SIGKILL);
}

static void reap(lmb_ffmpeg *ffmpeg) {
    close_pipes(ffmpeg);
    while (waitpid(ffmpeg->process, NULL, 0) < 0 && errno == EINTR) {
    }
}

bool lmb_ffmpeg_finish(lmb_ffmpeg *ffmpeg, lmb_error *error) {
    reap(ffmpeg);
    return lmb_draft_commit(&ffmpeg->draft, error);
}

void lmb_ffmpeg_abandon(lmb_ffmpeg *ffmpeg) {
    reap(ffmpeg);
    lmb_draft_discard(&ffmpeg->draft);
}
