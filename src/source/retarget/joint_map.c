#include "source/retarget/joint_map.h"

#include "base/limits.h"
#include "base/lines.h"
#include "base/number.h"
#include "base/path.h"
#include "base/text.h"
#include "source/words.h"

#include <math.h>
#include <string.h>

enum {
    MAX_ENTRIES = 100000
};

void lmb_report_map_fault(lmb_error *error, const char *path, int line, const char *format, ...) {
    char cause[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    lmb_format_message(cause, sizeof cause, format, arguments);
    va_end(arguments);
    lmb_set_error(error, LMB_ERROR_DAMAGED, "%s: line %d: %s", path, line, cause);
}

typedef struct parser {
    lmb_arena *arena;
    lmb_joint_map *map;
    int line;
    bool is_in_section;
    const char *clip_file;
} parser;

#define FAIL(at, ...)                                                                              \
    (lmb_report_map_fault((at)->arena->error, (at)->map->path, (at)->line, __VA_ARGS__), false)

static void cut_comment(char *line) {
    bool is_quoted = false;
    for (char *at = line; *at; at++) {
        is_quoted ^= *at == '"';
        if (*at == '#' && !is_quoted && (at == line || at[-1] == ' ' || at[-1] == '\t')) {
            *at = 0;
            return;
        }
    }
}

/* Takes the quotes off, and says whether there were any. */
static bool unquote(char **text) {
    const size_t length = strlen(*text);
    if (length < 2 || **text != '"' || (*text)[length - 1] != '"') {
        return false;
    }
    (*text)[length - 1] = 0;
    ++*text;
    return true;
}

static bool parse_heading(parser *at, char *line) {
    const size_t length = strlen(line);
    if (line[length - 1] != ']') {
        return FAIL(at, "the heading has no ] at its end");
    }
    line[length - 1] = 0;
    char *word = lmb_trim(line + 1);
    char *file = word + strcspn(word, " \t");
    if (*file) {
        *file = 0;
        file = lmb_trim(file + 1);
        unquote(&file);
    }
    const bool is_model = lmb_equal_ignoring_case(word, "model") && !*file;
    if (!is_model && !lmb_equal_ignoring_case(word, "clips")) {
        return FAIL(at, "a heading is [model], [clips] or [clips FILE]");
    }
    at->is_in_section = true;
    at->clip_file = is_model ? NULL : lmb_path_name(file);
    return true;
}

static int find_key(const char *word) {
    static const char *const settings[] = {"use", "body", "reference_file", "reference_clip",
                                           "reference_time"};
    for (int i = 0; i < LMB_COUNT_OF(settings); i++) {
        if (lmb_equal_ignoring_case(word, settings[i])) {
            return LMB_ROLE_COUNT + i;
        }
    }
    return lmb_find_role(word);
}

static bool parse_joint(const parser *at, char *text, lmb_joint_map_entry *entry) {
    const char *end = text + strlen(text);
    int64_t index = 0;
    if (!*text) {
        return FAIL(at, "nothing follows the =; write a joint's name, or none");
    }
    if (*text == '@') {
        if (lmb_parse_integer(text + 1, end, &index) != end || index < 0 ||
            index >= LMB_MAX_JOINTS) {
            return FAIL(at, "%.60s is no joint's index; put a name that starts with @ in quotes",
                        text);
        }
        entry->joint = (int)index;
    } else if (!lmb_equal_ignoring_case(text, "none")) {
        if (!unquote(&text) && *text == '"') {
            return FAIL(at, "the name has no closing quote at its end");
        }
        entry->name = text;
    }
    return true;
}

static bool parse_numbers(const parser *at, char *text, int count, const char *example,
                          lmb_joint_map_entry *entry) {
    unquote(&text);
    const char *end = text + strlen(text);
    const char *next = text;
    for (int i = 0; i < count && next; i++) {
        double number = 0;
        next = lmb_parse_double(next, end, &number);
        const char *after = next;
        while (next && lmb_blank_length(next)) {
            next += lmb_blank_length(next);
        }
        next = fabs(number) <= 1e6 && (next != after || next == end) ? next : NULL;
        entry->numbers[i] = next ? (float)number : 0;
    }
    return next == end || FAIL(at, "expected %s, not \"%.60s\"", example, text);
}

static bool parse_choice(const parser *at, char *text, const char *first, const char *second,
                         lmb_joint_map_entry *entry) {
    unquote(&text);
    entry->choice = lmb_equal_ignoring_case(text, first)    ? 1
                    : lmb_equal_ignoring_case(text, second) ? 2
                                                            : 0;
    return entry->choice != 0 || FAIL(at, "expected %s or %s, not \"%.60s\"", first, second, text);
}

static bool parse_value(const parser *at, char *text, lmb_joint_map_entry *entry) {
    switch (entry->key) {
    case LMB_MAP_USE:
        return at->clip_file ? parse_choice(at, text, "copy", "retarget", entry)
                             : FAIL(at, "use is said of clips, so put it under [clips]");
    case LMB_MAP_BODY:
        return parse_choice(at, text, "humanoid", "animal", entry);
    case LMB_MAP_REFERENCE_FILE:
    case LMB_MAP_REFERENCE_CLIP:
        unquote(&text);
        entry->name = text;
        return *text || FAIL(at, "nothing follows the =");
    case LMB_MAP_REFERENCE_TIME:
        return parse_numbers(at, text, 1, "a time in seconds, such as 0.5", entry);
    case LMB_MAP_OFFSET:
        return parse_numbers(at, text, 3, "degrees about X, Y and Z, such as 0 0 12.5", entry);
    default:
        return parse_joint(at, text, entry);
    }
}

/* The key of a line such as "offset left_hand = 0 0 10" names a role or a joint. */
static bool parse_key(const parser *at, char *text, lmb_joint_map_entry *entry) {
    static const char offset[] = "offset";
    if (lmb_starts_ignoring_case(text, offset) && lmb_blank_length(text + strlen(offset))) {
        entry->key = LMB_MAP_OFFSET;
        return parse_joint(at, lmb_trim(text + strlen(offset)), entry);
    }
    entry->key = find_key(text);
    return entry->key >= 0 ||
           FAIL(at,
                "\"%.60s\" is no role; those are hips, chest, head, and left_ or right_ with "
                "thigh, shin, foot, toes, collar, upper_arm, forearm, hand, or thumb, index, "
                "middle, ring or little with _1 to _3. The other keys are use, body, "
                "reference_file, reference_clip, reference_time and offset ROLE",
                text);
}

static bool parse_entry(const parser *at, char *line) {
    char *equals = strchr(line, '=');
    if (!equals) {
        return FAIL(at, "expected a line such as \"left_hand = Wrist.L\", not \"%.60s\"", line);
    }
    if (!at->is_in_section) {
        return FAIL(at, "put [model] or [clips] above this line, to say whose joint it names");
    }
    *equals = 0;
    lmb_joint_map *map = at->map;
    lmb_joint_map_entry entry = {at->line, at->clip_file, .joint = LMB_NO_JOINT};
    if (!parse_key(at, lmb_trim(line), &entry)) {
        return false;
    }
    if (map->entry_count == MAX_ENTRIES) {
        return FAIL(at, "a joint map has at most %d entries", MAX_ENTRIES);
    }
    map->entries = lmb_arena_grow(at->arena, map->entries, map->entry_count, sizeof entry);
    if (!map->entries || !parse_value(at, lmb_trim(equals + 1), &entry)) {
        return false;
    }
    map->entries[map->entry_count++] = entry;
    return true;
}

bool lmb_parse_joint_map(lmb_arena *arena, const char *path, lmb_bytes bytes, lmb_joint_map *map) {
    *map = (lmb_joint_map){.path = path};
    char *next = lmb_decode_lines(arena, path, bytes);
    if (!next) {
        return false;
    }
    for (parser at = {arena, map, 1, false, NULL}; *next; at.line++) {
        char *line = lmb_take_line(&next);
        cut_comment(line);
        line = lmb_trim(line);
        if (*line && !(*line == '[' ? parse_heading(&at, line) : parse_entry(&at, line))) {
            return false;
        }
    }
    return true;
}
