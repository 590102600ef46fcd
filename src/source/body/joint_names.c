#include "source/body/joint_names.h"

#include "base/maths.h"
#include "base/memory.h"
#include "base/text.h"
#include "source/sides.h"
#include "source/words.h"

#include <string.h>

static bool is_listed(const char *word, size_t length, const char *list) {
    for (const char *entry = list, *at = list; *at; at++) {
        if (*at == ' ') {
            if ((size_t)(at - entry) == length && memcmp(entry, word, length) == 0) {
                return true;
            }
            entry = at + 1;
        }
    }
    return false;
}

static void add_word(lmb_joint_name *name, const char *word, size_t length) {
    const size_t side_length = lmb_read_side(word, &name->side);
    word += side_length;
    length -= side_length;
    name->is_deforming |= is_listed(word, length, "def ");
    name->is_twist |= is_listed(word, length, "twist roll ");
    name->is_control |= name->is_twist || is_listed(word, length,
                                                    "ik fk pole target ctrl control mch vis tweak "
                                                    "socket attach weapon metacarpal carpal palm ");
    const size_t used = strlen(name->letters);
    if (length == 0 || is_listed(word, length, "def jnt joint bone bind bn bend base m c ") ||
        name->word_count == LMB_NAME_WORDS || used + length > LMB_NAME_LETTERS) {
        return;
    }
    name->starts[name->word_count++] = (uint8_t)used;
    name->number = LMB_NO_NUMBER;
    memcpy(name->letters + used, word, length);
}

/* ---- English ---- */

static bool is_digit(char letter) {
    return letter >= '0' && letter <= '9';
}

static size_t read_word(lmb_joint_name *name, const char *at) {
    size_t length = 1;
    while (!lmb_is_word_boundary(at, at + length)) {
        length++;
    }
    char word[LMB_NAME_LETTERS + 1];
    const size_t kept = length < LMB_NAME_LETTERS ? length : LMB_NAME_LETTERS;
    for (size_t i = 0; i < kept; i++) {
        word[i] = lmb_lower(at[i]);
    }
    word[kept] = 0;
    add_word(name, word, kept);
    return length;
}

static void add_number(lmb_joint_name *name, int number) {
    name->number = name->number == LMB_NO_NUMBER ? number : name->number;
}

static size_t read_number(lmb_joint_name *name, const char *at) {
    int number = 0;
    size_t length = 0;
    for (; is_digit(at[length]); length++) {
        number = lmb_min_int(10 * number + at[length] - '0', 9999);
    }
    add_number(name, number);
    return length;
}

/* ---- Japanese, as MikuMikuDance names its standard bones ---- */

/* Of two that start alike, the longer is first. */
static const struct {
    const char *japanese, *english;
} MMD_WORDS[] = {
    {"下半身", "pelvis"}, {"上半身", "spine"},    {"首", "neck"},        {"頭", "head"},
    {"肩", "shoulder"},   {"腕", "arm"},          {"ひじ", "elbow"},     {"肘", "elbow"},
    {"手首", "wrist"},    {"足首", "ankle"},      {"足先EX", "toe"},     {"足", "thigh"},
    {"ひざ", "knee"},     {"膝", "knee"},         {"つま先", "toe"},     {"親指", "thumb"},
    {"人指", "index"},    {"人差指", "index"},    {"中指", "middle"},    {"薬指", "ring"},
    {"小指", "little"},   {"捩", "twist"},        {"ＩＫ", "ik"},        {"先", "tip"},
    {"親", "ctrl"},       {"キャンセル", "ctrl"}, {"ダミー", "control"}, {"尻尾", "tail"},
};

/* Bytes that start no such word are passed over, one at a time. */
static size_t read_japanese(lmb_joint_name *name, const char *at) {
    const size_t side_length = lmb_read_side(at, &name->side);
    if (side_length > 0) {
        return side_length;
    }
    for (int i = 0; i < LMB_COUNT_OF(MMD_WORDS); i++) {
        const size_t length = strlen(MMD_WORDS[i].japanese);
        if (strncmp(at, MMD_WORDS[i].japanese, length) == 0) {
            add_word(name, MMD_WORDS[i].english, strlen(MMD_WORDS[i].english));
            /* A leg is there twice: the one whose names end in D only follows the other. */
            const bool is_double = at[length] == 'D' && !at[length + 1];
            name->is_control |= is_double;
            return length + is_double;
        }
    }
    const bool is_wide_digit =
        strncmp(at, "\xEF\xBC", 2) == 0 && (uint8_t)at[2] >= 0x90 && (uint8_t)at[2] <= 0x99;
    if (is_wide_digit) {
        add_number(name, (uint8_t)at[2] - 0x90);
    }
    return 1;
}

lmb_joint_name lmb_read_joint_name(const char *text) {
    lmb_joint_name name = {.number = LMB_NO_NUMBER};
    for (const char *at = lmb_bare_joint_name(text); *at;) {
        at += is_digit(*at)          ? read_number(&name, at)
              : lmb_is_letter(*at)   ? read_word(&name, at)
              : (uint8_t)*at >= 0xE0 ? read_japanese(&name, at)
                                     : 1;
    }
    return name;
}

bool lmb_name_ends_with(const lmb_joint_name *name, const char *list) {
    const size_t length = strlen(name->letters);
    for (int i = 0; i < name->word_count && !name->is_control; i++) {
        if (is_listed(name->letters + name->starts[i], length - name->starts[i], list)) {
            return true;
        }
    }
    return false;
}

bool lmb_name_has_word(const lmb_joint_name *name, const char *list) {
    for (int i = 0; i < name->word_count; i++) {
        const size_t end = i + 1 < name->word_count ? name->starts[i + 1] : strlen(name->letters);
        if (is_listed(name->letters + name->starts[i], end - name->starts[i], list)) {
            return true;
        }
    }
    return false;
}
