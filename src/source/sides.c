#include "source/sides.h"

#include "base/table.h"
#include "source/words.h"

#include <string.h>

/* Each left is followed by its right, and longer words come first. The last two are Japanese and
 * Chinese.
 */
static const char *const SIDES[] = {"Left", "Right", "left",         "right",       "LEFT", "RIGHT",
                                    "Lf",   "Rt",    "lf",           "rt",          "L",    "R",
                                    "l",    "r",     "\xE5\xB7\xA6", "\xE5\x8F\xB3"};

size_t lmb_read_side(const char *word, int *side) {
    for (int i = 0; i < LMB_COUNT_OF(SIDES); i++) {
        const size_t length = strlen(SIDES[i]);
        if (strncmp(word, SIDES[i], length) == 0 && (length > 2 || !word[length])) {
            *side = i % 2 == 0 ? 1 : -1;
            return length;
        }
    }
    return 0;
}

/* The last two are guesses, which are good only if the name for the other side exists. */
typedef enum side_spelling {
    WHOLE_WORD,
    START_OF_WORD, /* "lfemur", "LF_paw" */
    END_OF_WORD,   /* "handl", "paw_FL" */
    SPELLING_COUNT
} side_spelling;

static bool fits_spelling(const char *name, const char *at, size_t length, side_spelling spelling) {
    const bool starts = lmb_is_word_boundary(name, at);
    const bool ends = lmb_is_word_boundary(name, at + length);
    if (spelling == WHOLE_WORD) {
        return starts && ends;
    }
    return spelling == START_OF_WORD ? starts : ends;
}

/* The index of the side that is written at `at`, or -1. */
static int side_at(const char *name, const char *at, side_spelling spelling) {
    for (int side = 0; side < LMB_COUNT_OF(SIDES); side++) {
        const size_t length = strlen(SIDES[side]);
        const bool is_guess = spelling != WHOLE_WORD;
        if (!(is_guess && length == 2) && strncmp(at, SIDES[side], length) == 0 &&
            fits_spelling(name, at, length, spelling)) {
            return side;
        }
    }
    return -1;
}

/* Swaps each side, or only the one that is written at `only`. */
static bool swap(const char *name, side_spelling spelling, const char *only, char *swapped) {
    size_t length = 0;
    bool has_side = false;
    for (const char *at = name; *at;) {
        const int side = !only || at == only ? side_at(name, at, spelling) : -1;
        const char *piece = side < 0 ? at : SIDES[side ^ 1];
        const size_t size = side < 0 ? 1 : strlen(piece);
        if (length + size >= LMB_SIDED_NAME_SIZE) {
            return false;
        }
        memcpy(swapped + length, piece, size);
        length += size;
        at += side < 0 ? 1 : strlen(SIDES[side]);
        has_side |= side >= 0;
    }
    swapped[length] = '\0';
    return has_side;
}

bool lmb_swap_sides(const char *name, char swapped[LMB_SIDED_NAME_SIZE]) {
    return swap(name, WHOLE_WORD, NULL, swapped);
}

typedef struct pairing {
    const char *const *names;
    lmb_table first_of_name;
    int *next_of_name; /* or -1 */
    int *partners;
} pairing;

static bool pair_with(const pairing *work, int item, const char *name) {
    int other = lmb_table_find(&work->first_of_name, name, strlen(name));
    while (other >= 0 && work->partners[other] != other) {
        other = work->next_of_name[other];
    }
    if (other >= 0) {
        work->partners[item] = other;
        work->partners[other] = item;
    }
    return other >= 0;
}

/* All the sides at once, as in "L_eyeLookLeft"; or else any one, since "R" may also be "Rig". */
static void pair_name(const pairing *work, int item, side_spelling spelling) {
    const char *name = work->names[item];
    char swapped[LMB_SIDED_NAME_SIZE];
    if (strlen(name) >= sizeof swapped || !swap(name, spelling, NULL, swapped) ||
        pair_with(work, item, swapped)) {
        return;
    }
    for (const char *at = name; *at; at++) {
        if (side_at(name, at, spelling) >= 0 && swap(name, spelling, at, swapped) &&
            pair_with(work, item, swapped)) {
            return;
        }
    }
}

int *lmb_pair_names(const char *const *names, int count, lmb_arena *arena) {
    pairing work = {
        names, {.arena = arena}, LMB_NEW(arena, int, count), LMB_NEW(arena, int, count)};
    int *last_of_name = LMB_NEW(arena, int, count);
    if (!work.next_of_name || !work.partners || !last_of_name) {
        return NULL;
    }
    for (int i = 0; i < count; i++) {
        const int first = lmb_table_add(&work.first_of_name, names[i], strlen(names[i]), i);
        if (first < 0) {
            return NULL;
        }
        work.next_of_name[first == i ? i : last_of_name[first]] = i;
        work.next_of_name[i] = -1;
        work.partners[i] = last_of_name[first] = i;
    }
    for (side_spelling spelling = 0; spelling < SPELLING_COUNT; spelling++) {
        for (int i = 0; i < count; i++) {
            if (work.partners[i] == i) {
                pair_name(&work, i, spelling);
            }
        }
    }
    return work.partners;
}
