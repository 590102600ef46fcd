#include "movie/recording.h"

#include "base/error.h"
#include "base/memory.h"

#ifdef LMB_HAS_OUTPUT
#include "output/sound_file.h"

bool lmb_read_recording(const char *path, lmb_recording *recording, lmb_error *error) {
    lmb_buffer samples = {0};
    if (!lmb_read_sound(path, LMB_SOUND_RATE, LMB_MAX_SOUND_SECONDS, &samples, error)) {
        lmb_buffer_release(&samples);
        return false;
    }
    *recording =
        (lmb_recording){(void *)samples.data, (int64_t)(samples.size / (2 * sizeof(int16_t)))};
    return true;
}
#else
bool lmb_read_recording(const char *path, lmb_recording *recording, lmb_error *error) {
    (void)recording;
    return lmb_fail(error, LMB_ERROR_UNSUPPORTED,
                    "%s: this build makes no films, and reads no sound", path);
}
#endif

void lmb_recording_release(lmb_recording *recording) {
    lmb_release(recording->samples);
    *recording = (lmb_recording){0};
}
