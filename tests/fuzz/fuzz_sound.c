/* A libFuzzer target for the headers in which WAV, AIFF, MP3 and Ogg files state their size. */
#include "harness.h"
#include "output/sound_length.h"

void try_input(lmb_bytes input) {
    lmb_sound_is_cut_short(as_file(input), input.size);
}
