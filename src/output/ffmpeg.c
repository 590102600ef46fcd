#define _GNU_SOURCE /* for F_SETPIPE_SZ */

#include "output/ffmpeg.h"

#include "base/error.h"
#include "output/name.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

/* ---- The command ---- */

typedef struct command {
    char options[1024];
    char output[LMB_MAX_PATH + 8];
    char *words[LMB_MAX_WORDS];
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
    char sound_input[64] = "";
    const char *sound_encoding = "";
    if (desc->sound_rate > 0) {
        snprintf(sound_input, sizeof sound_input, "-f f32le -ar %d -ac 2 -i pipe:3",
                 desc->sound_rate);
        sound_encoding = lmb_output_kind_of(desc->path) == LMB_OUTPUT_MP4
                             ? "-c:a aac -b:a 192k"
                             : "-c:a libopus -b:a 160k";
    }
    snprintf(line->options, sizeof line->options,
             "ffmpeg -loglevel error -xerror -y -f rawvideo -pixel_format rgb0 -video_size %dx%d "
             "-framerate %ld/1000 -i pipe:0 %s %s %s @",
             desc->width, desc->height, lroundf(desc->frame_rate * 1000), sound_input,
             sound_encoding, encoding);
    snprintf(line->output, sizeof line->output, "file:%s", path);
    lmb_split_words(line->options, line->output, line->words);
}

/* ---- The process ---- */

bool lmb_ffmpeg_start(lmb_ffmpeg *ffmpeg, const lmb_ffmpeg_desc *desc, lmb_error *error) {
    *ffmpeg = (lmb_ffmpeg){.frame_size = 4 * (size_t)desc->width * (size_t)desc->height};
    if (!lmb_draft_begin(&ffmpeg->draft, desc->path, error)) {
        return false;
    }
    command line;
    make_command(&line, desc, ffmpeg->draft.path);
    const char *cause = lmb_process_start(&ffmpeg->process, line.words, false);
    if (cause) {
        lmb_draft_discard(&ffmpeg->draft);
        return lmb_fail(error, LMB_ERROR_FILE,
                        "%s: films need ffmpeg, which cannot be started (%s); install it, or write "
                        "frames as frame-%%04d.png",
                        desc->path, cause);
    }
    fcntl(ffmpeg->process.input, F_SETFL, O_NONBLOCK);
#ifdef F_SETPIPE_SZ
    fcntl(ffmpeg->process.input, F_SETPIPE_SZ,
          1 << 20); /* fewer switches between the two processes */
#endif
    return true;
}

/* Waits for its end, but leaves it unreaped, so that lmb_ffmpeg_kill() cannot hit a stranger. */
static siginfo_t await_end(lmb_ffmpeg *ffmpeg) {
    lmb_close_pipe(&ffmpeg->process.input);
    while (ffmpeg->process.messages >= 0) {
        lmb_process_listen(&ffmpeg->process);
    }
    siginfo_t end = {0};
    waitid(P_PID, (id_t)ffmpeg->process.id, &end, WEXITED | WNOWAIT);
    return end;
}

static bool fail_after(lmb_ffmpeg *ffmpeg, const siginfo_t *end, lmb_error *error) {
    const char *path = ffmpeg->draft.final_path;
    ffmpeg->process.said[strcspn(ffmpeg->process.said, "\r\n")] = 0;
    if (end->si_code == CLD_KILLED || end->si_code == CLD_DUMPED) {
        return lmb_fail(error, LMB_ERROR_FILE, "%s: ffmpeg died before the film was finished: %s",
                        path, strsignal(end->si_status));
    }
    return ffmpeg->process.said[0]
               ? lmb_fail(error, LMB_ERROR_FILE, "%s: ffmpeg failed: %s", path,
                          ffmpeg->process.said)
               : lmb_fail(error, LMB_ERROR_FILE,
                          "%s: ffmpeg stopped with status %d before the film was finished", path,
                          end->si_status);
}

bool lmb_ffmpeg_write(lmb_ffmpeg *ffmpeg, const uint8_t *rgba, lmb_error *error) {
    for (size_t sent = 0; sent < ffmpeg->frame_size;) {
        struct pollfd pipes[] = {{ffmpeg->process.input, POLLOUT, 0},
                                 {ffmpeg->process.messages, POLLIN, 0}};
        poll(pipes, 2, -1);
        if (pipes[1].revents) {
            lmb_process_listen(&ffmpeg->process);
        }
        const ssize_t size = write(ffmpeg->process.input, rgba + sent, ffmpeg->frame_size - sent);
        if (size < 0 && errno != EAGAIN) {
            const siginfo_t end = await_end(ffmpeg);
            return fail_after(ffmpeg, &end, error);
        }
        sent += size < 0 ? 0 : (size_t)size;
    }
    return true;
}

bool lmb_ffmpeg_write_sound(const lmb_ffmpeg *ffmpeg, const float *stereo, int count) {
    const size_t total = 2 * (size_t)count * sizeof *stereo;
    for (size_t sent = 0; sent < total;) {
        const ssize_t size =
            write(ffmpeg->process.extra, (const uint8_t *)stereo + sent, total - sent);
        if (size < 0) {
            return false;
        }
        sent += (size_t)size;
    }
    return true;
}

void lmb_ffmpeg_end_sound(lmb_ffmpeg *ffmpeg) {
    lmb_close_pipe(&ffmpeg->process.extra);
}

bool lmb_ffmpeg_drain(lmb_ffmpeg *ffmpeg, lmb_error *error) {
    const siginfo_t end = await_end(ffmpeg);
    struct stat film;
    const bool has_film = stat(ffmpeg->draft.path, &film) == 0 && film.st_size > 0;
    /* A program that ignores SIGCHLD learns no status, and goes by the messages. */
    const bool succeeded = end.si_pid ? end.si_status == 0 : !ffmpeg->process.said[0];
    return (succeeded && has_film) || fail_after(ffmpeg, &end, error);
}

void lmb_ffmpeg_kill(const lmb_ffmpeg *ffmpeg) {
    kill(ffmpeg->process.id, SIGKILL);
}

bool lmb_ffmpeg_finish(lmb_ffmpeg *ffmpeg, lmb_error *error) {
    lmb_process_reap(&ffmpeg->process);
    return lmb_draft_commit(&ffmpeg->draft, error);
}

void lmb_ffmpeg_abandon(lmb_ffmpeg *ffmpeg) {
    lmb_process_reap(&ffmpeg->process);
    lmb_draft_discard(&ffmpeg->draft);
}
