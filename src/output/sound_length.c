#include "output/sound_length.h"

#include <stdint.h>
#include <stdio.h>
#include <string.h>

/* A program that writes to a pipe cannot know the size, and states one near 2^31 or 2^32. */
#define UNKNOWN_SIZE 0x7F000000U

enum {
    HEAD_BYTES = 64,
    ID3_HEADER_BYTES = 10,
    OGG_HEADER_BYTES = 27,
    SLACK_BYTES = 16 /* by which careless writers miscount */
};

/* What is past the end reads as zeros. */
static void read_at(FILE *file, size_t offset, uint8_t *bytes, size_t count) {
    const size_t got = fseek(file, (long)offset, SEEK_SET) == 0 ? fread(bytes, 1, count, file) : 0;
    memset(bytes + got, 0, count - got);
}

static size_t big_endian(const uint8_t *bytes, int bits_each) {
    size_t number = 0;
    for (int i = 0; i < 4; i++) {
        number = number << bits_each | bytes[i];
    }
    return number;
}

/* Each page has a table of the sizes of its segments. Returns where the last one should end. */
static size_t ogg_size(FILE *file, size_t size) {
    size_t end = 0;
    while (end < size) {
        uint8_t page[OGG_HEADER_BYTES + 255];
        read_at(file, end, page, sizeof page);
        if (memcmp(page, "OggS", 4) != 0) {
            break;
        }
        const int count = page[OGG_HEADER_BYTES - 1];
        end += OGG_HEADER_BYTES + (size_t)count;
        for (int i = 0; i < count; i++) {
            end += page[OGG_HEADER_BYTES + i];
        }
    }
    return end;
}

/* Most encoders put a Xing header in the first frame: its name, flags, and then as those say, the
 * number of frames and of bytes. */
static size_t mp3_size(FILE *file, const uint8_t *head) {
    const size_t tag = memcmp(head, "ID3", 3) == 0 ? ID3_HEADER_BYTES + big_endian(head + 6, 7) : 0;
    uint8_t frame[HEAD_BYTES];
    read_at(file, tag, frame, sizeof frame);
    for (const uint8_t *at = frame; frame[0] == 0xFF && at + 16 <= frame + sizeof frame; at++) {
        if ((memcmp(at, "Xing", 4) == 0 || memcmp(at, "Info", 4) == 0) && (at[7] & 3) == 3) {
            return big_endian(at + 12, 8);
        }
    }
    return 0;
}

static size_t stated_size(FILE *file, size_t size) {
    uint8_t head[HEAD_BYTES];
    read_at(file, 0, head, sizeof head);
    if (memcmp(head, "RIFF", 4) == 0) {
        return 8 + big_endian((const uint8_t[]){head[7], head[6], head[5], head[4]}, 8);
    }
    if (memcmp(head, "FORM", 4) == 0) {
        return 8 + big_endian(head + 4, 8);
    }
    return memcmp(head, "OggS", 4) == 0 ? ogg_size(file, size) : mp3_size(file, head);
}

bool lmb_sound_is_cut_short(const char *path, size_t size) {
    FILE *file = fopen(path, "rb");
    if (!file) {
        return false;
    }
    const size_t stated = stated_size(file, size);
    fclose(file);
    return stated > size + SLACK_BYTES && stated < UNKNOWN_SIZE;
}
