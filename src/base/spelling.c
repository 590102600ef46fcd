#include "base/spelling.h"

#include "base/maths.h"
#include "base/text.h"

#include <string.h>

enum {
    LONGEST = 64
};

static bool is_same(char a, char b) {
    return lmb_lower(a) == lmb_lower(b);
}

/* The fewest insertions, deletions, changes and swaps, whatever the letter case. */
static int edit_distance(const char *a, int a_length, const char *b, int b_length) {
    int table[LONGEST + 1][LONGEST + 1];
    for (int i = 0; i <= a_length; i++) {
        for (int j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                table[i][j] = i + j;
                continue;
            }
            int best = table[i - 1][j - 1] + !is_same(a[i - 1], b[j - 1]);
            best = lmb_min_int(best, lmb_min_int(table[i - 1][j], table[i][j - 1]) + 1);
            if (i > 1 && j > 1 && is_same(a[i - 1], b[j - 2]) && is_same(a[i - 2], b[j - 1])) {
                best = lmb_min_int(best, table[i - 2][j - 2] + 1);
            }
            table[i][j] = best;
        }
    }
    return table[a_length][b_length];
}

void lmb_suggest(lmb_suggestion *suggestion, const char *name) {
    const size_t typed_length = strlen(suggestion->typed);
    const size_t length = strlen(name);
    if (typed_length > LONGEST || length > LONGEST) {
        return;
    }
    const int distance = edit_distance(suggestion->typed, (int)typed_length, name, (int)length);
    const int most = lmb_max_int((int)typed_length, (int)length) * 2 / 5;
    if (distance <= lmb_max_int(most, 1) &&
        (!suggestion->best || distance < suggestion->distance)) {
        suggestion->best = name;
        suggestion->distance = distance;
    }
}
