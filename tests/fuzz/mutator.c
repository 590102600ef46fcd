/* Changed bytes seldom leave a text well formed, so they seldom get past its parser. Half of the
 * changes to a text are therefore of whole numbers and whole lines. Bytes that are put into a
 * binary file move all that follows, so half of the changes to one are of a number in its place. */
#include "harness.h"

#include <math.h>
#include <string.h>

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t capacity);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity, unsigned seed);

typedef struct mutant {
    uint8_t *data;
    size_t size, capacity;
    uint64_t random;
} mutant;

typedef struct span {
    size_t start, end;
} span;

static size_t pick(mutant *own, size_t count) {
    own->random = own->random * 6364136223846793005U + 1442695040888963407U;
    return (size_t)(own->random >> 33) % count;
}

static void replace(mutant *own, span old, const void *bytes, size_t size) {
    if (own->size - (old.end - old.start) + size <= own->capacity) {
        memmove(own->data + old.start + size, own->data + old.end, own->size - old.end);
        memcpy(own->data + old.start, bytes, size);
        own->size = own->size - (old.end - old.start) + size;
    }
}

static bool is_in_number(uint8_t byte) {
    return (byte >= '0' && byte <= '9') || byte == '.' || byte == '-';
}

static bool is_in_line(uint8_t byte) {
    return byte != '\n';
}

/* The run of such bytes at or after a random place. */
static span pick_run(mutant *own, bool (*belongs)(uint8_t byte)) {
    span run = {pick(own, own->size), 0};
    while (run.start < own->size && !belongs(own->data[run.start])) {
        run.start++;
    }
    for (run.end = run.start; run.end < own->size && belongs(own->data[run.end]);) {
        run.end++;
    }
    while (run.start > 0 && belongs(own->data[run.start - 1])) {
        run.start--;
    }
    return run;
}

static void change_number(mutant *own) {
    static const char *const numbers[] = {
        "0",     "0",     "1",    "-1",    "2",      "3",      "0.5",        "90",        "-90",
        "180",   "0.001", "1e-6", "1e-20", "1e-38",  "1e-44",  "1e-300",     "255",       "1000",
        "21600", "65536", "1e19", "3e38",  "100000", "-99999", "2147483647", "4294967295"};
    const char *number = numbers[pick(own, LMB_COUNT_OF(numbers))];
    replace(own, pick_run(own, is_in_number), number, strlen(number));
}

static void copy_line(mutant *own) {
    uint8_t copy[1024];
    const span line = pick_run(own, is_in_line);
    const size_t length = line.end - line.start;
    const size_t to = pick_run(own, is_in_line).start;
    if (length < sizeof copy) {
        memcpy(copy, own->data + line.start, length);
        copy[length] = '\n';
        replace(own, (span){to, to}, copy, length + 1);
    }
}

/* Most formats keep their numbers at multiples of four bytes. */
static void change_word(mutant *own) {
    static const float floats[] = {0, 1, -1, 1e-44F, 1e-20F, 1e-6F, 36000, 1e19F, 3e38F, NAN};
    static const int32_t steps[] = {-64, -16, -4, -2, -1, 1, 2, 4, 16, 64};
    static const int32_t edges[] = {-1, 0, 1, 2, 3, 4, 16, 255, 65535, 65536, INT32_MAX, INT32_MIN};
    const size_t start = pick(own, own->size - 3) & (pick(own, 4) ? ~(size_t)3 : ~(size_t)0);
    uint32_t word = 0;
    memcpy(&word, own->data + start, sizeof word);
    const size_t choice = pick(own, 3);
    if (choice == 0) {
        memcpy(&word, &floats[pick(own, LMB_COUNT_OF(floats))], sizeof word);
    } else if (choice == 1) {
        word += (uint32_t)steps[pick(own, LMB_COUNT_OF(steps))];
    } else {
        word = (uint32_t)edges[pick(own, LMB_COUNT_OF(edges))];
    }
    memcpy(own->data + start, &word, sizeof word);
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity, unsigned seed) {
    mutant own = {data, size, capacity, seed};
    const size_t choice = pick(&own, 10);
    if (size < 4 || choice >= 5) {
        return LLVMFuzzerMutate(data, size, capacity);
    }
    if (memchr(data, 0, size)) {
        change_word(&own);
    } else if (choice == 0) {
        copy_line(&own);
    } else if (choice == 1) {
        replace(&own, pick_run(&own, is_in_line), "", 0);
    } else {
        change_number(&own);
    }
    return own.size;
}
