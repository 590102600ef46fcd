#include "speaker.h"

#include <SDL.h>
#include <glib.h>
#include <math.h>

enum {
    BUFFER_SAMPLES = 1024 /* 21 ms, which is less than a frame of most films */
};

struct editor_speaker {
    SDL_AudioDeviceID device;

    /* The device's thread shares these, under its lock. */
    const lmb_movie *movie;
    int64_t first_sample, next_sample;
};

static void fill(void *context, Uint8 *buffer, int bytes) {
    editor_speaker *self = context;
    const int count = bytes / (int)(2 * sizeof(float));
    lmb_movie_mix(self->movie, self->next_sample, count, (float *)(void *)buffer);
    self->next_sample += count;
}

editor_speaker *speaker_open(const char **cause) {
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1"); /* or Ctrl-C would no longer end the studio */
    SDL_SetHint("SDL_AUDIO_DEVICE_APP_NAME", g_get_application_name());
    if (SDL_InitSubSystem(SDL_INIT_AUDIO) != 0) {
        *cause = SDL_GetError();
        return NULL;
    }
    editor_speaker *self = g_new0(editor_speaker, 1);
    const SDL_AudioSpec wanted = {.freq = LMB_SOUND_RATE,
                                  .format = AUDIO_F32SYS,
                                  .channels = 2,
                                  .samples = BUFFER_SAMPLES,
                                  .callback = fill,
                                  .userdata = self};
    self->device = SDL_OpenAudioDevice(NULL, 0, &wanted, NULL, 0);
    if (self->device == 0) {
        *cause = SDL_GetError();
        g_clear_pointer(&self, speaker_close);
    }
    return self;
}

void speaker_close(editor_speaker *speaker) {
    if (speaker) {
        if (speaker->device != 0) {
            SDL_CloseAudioDevice(speaker->device);
        }
        SDL_QuitSubSystem(SDL_INIT_AUDIO);
        g_free(speaker);
    }
}

void speaker_play(editor_speaker *speaker, const lmb_movie *movie, double seconds) {
    SDL_LockAudioDevice(speaker->device);
    speaker->movie = movie;
    speaker->first_sample = speaker->next_sample = llround(seconds * LMB_SOUND_RATE);
    SDL_UnlockAudioDevice(speaker->device);
    SDL_PauseAudioDevice(speaker->device, 0);
}

/* The buffer that was mixed last is still waiting its turn. */
double speaker_seconds(const editor_speaker *speaker) {
    SDL_LockAudioDevice(speaker->device);
    const int64_t heard = MAX(speaker->next_sample - BUFFER_SAMPLES, speaker->first_sample);
    SDL_UnlockAudioDevice(speaker->device);
    return (double)heard / LMB_SOUND_RATE;
}
