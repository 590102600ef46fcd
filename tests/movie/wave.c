#include "movie/wave.h"

#include "base/buffer.h"
#include "support/support.h"

static void add_number(lmb_buffer *file, int value, int size) {
    for (int i = 0; i < size; i++) {
        lmb_buffer_append(file, &(uint8_t){(uint8_t)(value >> 8 * i)}, 1);
    }
}

void write_wave(const char *name, int rate, int sample_count) {
    /* Its size, PCM, one channel, samples and bytes a second, and bytes and bits a sample. */
    const int format[][2] = {{16, 4}, {1, 2}, {1, 2}, {rate, 4}, {2 * rate, 4}, {2, 2}, {16, 2}};
    lmb_buffer file = {0};
    lmb_buffer_text(&file, "RIFF");
    add_number(&file, 36 + 2 * sample_count, 4);
    lmb_buffer_text(&file, "WAVEfmt ");
    for (int i = 0; i < LMB_COUNT_OF(format); i++) {
        add_number(&file, format[i][0], format[i][1]);
    }
    lmb_buffer_text(&file, "data");
    add_number(&file, 2 * sample_count, 4);
    for (int i = 0; i < sample_count; i++) {
        add_number(&file, 1 << 14, 2);
    }
    write_scratch(name, file.data, file.size);
    lmb_buffer_release(&file);
}
