#include "source/retarget/joint_map.h"

#include "base/limits.h"
#include "base/number.h"
#include "base/path.h"
#include "base/spelling.h"
#include "base/text.h"

#include <string.h>

enum {
    MAX_ENTRIES = 100000
};

LMB_PRINTF(4, 5)
static void report(lmb_error *error, const char *path, int line, const char *format, ...) {
    char cause[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    lmb_format_message(cause, sizeof cause, format, arguments);
    va_end(arguments);
    lmb_set_error(error, LMB_ERROR_DAMAGED, "%s: line %d: %s", path, line, cause);
}

/* ---- Reading ---- */

typedef struct parser {
    lmb_arena *arena;
    lmb_joint_map *map;
    int line;
    bool is_in_section;
    const char *clip_file;
} parser;

#define FAIL(at, ...) (report((at)->arena->error, (at)->map->path, (at)->line, __VA_ARGS__), false)

/* The bytes of a space, a tab or a no-break space at `text`, or 0. */
static size_t blank_length(const char *text) {
    return *text == ' ' || *text == '\t' ? 1 : strncmp(text, "\xC2\xA0", 2) == 0 ? 2 : 0;
}

static char *trim(char *text) {
    while (blank_length(text)) {
        text += blank_length(text);
    }
    char *end = text;
    for (char *at = text; *at;) {
        const size_t blank = blank_length(at);
        at += blank ? blank : 1;
        end = blank ? end : at;
    }
    *end = 0;
    return text;
}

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
    char *word = trim(line + 1);
    char *file = word + strcspn(word, " \t");
    if (*file) {
        *file = 0;
        file = trim(file + 1);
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

static int find_role(const char *word) {
    for (int role = 0; role < LMB_ROLE_COUNT; role++) {
        char name[LMB_ROLE_NAME_SIZE];
        if (lmb_role_name(role, name) && lmb_equal_ignoring_case(word, name)) {
            return role;
        }
    }
    return -1;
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
    lmb_joint_map_entry entry = {at->line, at->clip_file, find_role(trim(line)), NULL,
                                 LMB_NO_JOINT};
    if (entry.role < 0) {
        return FAIL(at,
                    "\"%.60s\" is no role; those are hips, chest, head, and left_ or right_ with "
                    "thigh, shin, foot, toes, collar, upper_arm, forearm, hand, or thumb, index, "
                    "middle, ring or little with _1 to _3",
                    line);
    }
    if (map->entry_count == MAX_ENTRIES) {
        return FAIL(at, "a joint map has at most %d entries", MAX_ENTRIES);
    }
    map->entries = lmb_arena_grow(at->arena, map->entries, map->entry_count, sizeof entry);
    if (!map->entries || !parse_joint(at, trim(equals + 1), &entry)) {
        return false;
    }
    map->entries[map->entry_count++] = entry;
    return true;
}

bool lmb_parse_joint_map(lmb_arena *arena, const char *path, lmb_bytes bytes, lmb_joint_map *map) {
    *map = (lmb_joint_map){.path = path};
    lmb_text text;
    if (!lmb_decode_text(arena, bytes, &text)) {
        return false;
    }
    char *next = lmb_arena_string(arena, text.data, text.length);
    if (!next) {
        return false;
    }
    const char *end = next + text.length;
    for (parser at = {arena, map, 1, false, NULL}; next < end; at.line++) {
        char *line = next;
        char *stop = line + strcspn(line, "\r\n");
        if (stop < end && !*stop) {
            return FAIL(&at, "this is not a text file");
        }
        next = stop + (stop[0] == '\r' && stop[1] == '\n' ? 2 : stop < end);
        *stop = 0;
        cut_comment(line);
        line = trim(line);
        if (*line && !(*line == '[' ? parse_heading(&at, line) : parse_entry(&at, line))) {
            return false;
        }
    }
    return true;
}

/* ---- Applying ---- */

/* The first joint of that name, or else of that name without a prefix such as "mixamorig:". */
static int find_joint(const lmb_source *source, const char *name) {
    int similar = -1;
    for (int i = 0; i < source->joint_count; i++) {
        const char *own = source->joints[i].name;
        if (source->joints[i].kind == LMB_JOINT_HELPER) {
            continue;
        }
        if (strcmp(own, name) == 0) {
            return i;
        }
        if (similar < 0 && strcmp(lmb_bare_joint_name(own), lmb_bare_joint_name(name)) == 0) {
            similar = i;
        }
    }
    return similar;
}

int lmb_count_own_joints(const lmb_source *source, int end) {
    int count = 0;
    for (int i = 0; i < end; i++) {
        count += source->joints[i].kind != LMB_JOINT_HELPER;
    }
    return count;
}

static int find_own_joint(const lmb_source *source, int index) {
    for (int i = 0; index >= 0 && i < source->joint_count; i++) {
        if (source->joints[i].kind != LMB_JOINT_HELPER && index-- == 0) {
            return i;
        }
    }
    return LMB_NO_JOINT;
}

static bool resolve(const lmb_joint_map *map, const lmb_joint_map_entry *entry,
                    const lmb_source *source, int *joint) {
    lmb_error *error = source->arena.error;
    *joint = entry->name ? find_joint(source, entry->name) : find_own_joint(source, entry->joint);
    if (entry->name && *joint < 0) {
        lmb_suggestion hint = {.typed = lmb_bare_joint_name(entry->name)};
        for (int i = 0; i < source->joint_count; i++) {
            lmb_suggest(&hint, lmb_bare_joint_name(source->joints[i].name));
        }
        report(error, map->path, entry->line, "%s has no joint \"%.80s\"%s%s", source->path,
               entry->name, hint.best ? ", but it has " : "", hint.best ? hint.best : "");
        return false;
    }
    if (entry->joint >= 0 && *joint < 0) {
        report(error, map->path, entry->line, "%s has joints @0 to @%d, and no @%d", source->path,
               lmb_count_own_joints(source, source->joint_count) - 1, entry->joint);
        return false;
    }
    return true;
}

/* Gathers, for each role, the entry of the sections with one heading. */
static bool gather(const lmb_joint_map *map, const char *clip_file, lmb_error *error,
                   const lmb_joint_map_entry *chosen[LMB_ROLE_COUNT]) {
    int lines[LMB_ROLE_COUNT] = {0};
    for (int i = 0; i < map->entry_count; i++) {
        const lmb_joint_map_entry *entry = &map->entries[i];
        if (entry->clip_file && clip_file ? !lmb_equal_ignoring_case(entry->clip_file, clip_file)
                                          : entry->clip_file != clip_file) {
            continue;
        }
        /* Two files of one name, in different folders, give the same section twice. */
        const lmb_joint_map_entry *before = lines[entry->role] ? chosen[entry->role] : entry;
        if (before->joint != entry->joint ||
            strcmp(before->name ? before->name : "", entry->name ? entry->name : "") != 0) {
            report(error, map->path, entry->line, "line %d gives this role another joint",
                   before->line);
            return false;
        }
        lines[entry->role] = entry->line;
        chosen[entry->role] = entry;
    }
    return true;
}

int lmb_apply_joint_map(const lmb_joint_map *map, const lmb_source *source, bool is_clip_file,
                        lmb_humanoid *humanoid) {
    lmb_error *error = source->arena.error;
    const lmb_joint_map_entry *chosen[LMB_ROLE_COUNT] = {0};
    *humanoid = lmb_humanoid_make();
    if (!gather(map, is_clip_file ? "" : NULL, error, chosen) ||
        (is_clip_file && !gather(map, lmb_path_name(source->path), error, chosen))) {
        return -1;
    }
    int count = 0;
    for (int role = 0; role < LMB_ROLE_COUNT; role++) {
        int joint = LMB_NO_JOINT;
        if (!chosen[role]) {
            continue;
        }
        if (!resolve(map, chosen[role], source, &joint)) {
            return -1;
        }
        const int other = joint < 0 ? -1 : lmb_role_of(humanoid, joint);
        if (other >= 0) {
            report(error, map->path, chosen[role]->line, "line %d gives this joint another role",
                   chosen[other]->line);
            return -1;
        }
        humanoid->joints[role] = joint;
        count++;
    }
    return count;
}

/* ---- Writing ---- */

static bool is_printable(const char *text) {
    for (size_t left = strlen(text), size = 0; left > 0; text += size, left -= size) {
        uint32_t code = 0;
        size = lmb_utf8_decode(text, left, &code);
        if (size == 0 || lmb_is_control(code) || code == '"') {
            return false;
        }
    }
    return true;
}

/* A name if that reads back as this joint, and otherwise its index. */
static void write_joint(lmb_buffer *out, const lmb_source *source, int joint) {
    const char *name = joint < 0 ? "" : source->joints[joint].name;
    if (joint < 0) {
        lmb_buffer_text(out, "none");
    } else if (!*name || !is_printable(name) || find_joint(source, name) != joint) {
        lmb_buffer_format(out, "@%d", lmb_count_own_joints(source, joint));
    } else {
        const bool needs_quotes = strpbrk(name, "#@") || strstr(name, "\xC2\xA0") || *name == ' ' ||
                                  name[strlen(name) - 1] == ' ' ||
                                  lmb_equal_ignoring_case(name, "none");
        lmb_buffer_format(out, needs_quotes ? "\"%s\"" : "%s", name);
    }
}

/* The spine and the neck follow from the roles at their ends, so they are only remarked on. */
static void write_remark(lmb_buffer *out, const lmb_source *source, const int *joints, int count,
                         const char *title) {
    for (int i = 0; i < count && joints[i] >= 0; i++) {
        lmb_buffer_text(out, i == 0 ? title : ", ");
        write_joint(out, source, joints[i]);
    }
    lmb_buffer_text(out, joints[0] >= 0 ? "\n" : "");
}

/* A finger's later joints follow from its first, and a hand need have no fingers. */
static bool goes_without_saying(const lmb_survey *survey, const lmb_humanoid *humanoid, int role) {
    const int link = lmb_role_on_left(role) - LMB_ROLE_FINGER;
    if (link < 0) {
        return false;
    }
    const int before = link % LMB_FINGER_ROLES ? humanoid->joints[role - 1] : LMB_NO_JOINT;
    return humanoid->joints[role] == (before < 0 ? before : survey->joints[before].main_child);
}

void lmb_write_joint_map(lmb_buffer *out, const lmb_survey *survey, bool is_clip_file,
                         const lmb_humanoid *humanoid) {
    const lmb_source *source = survey->source;
    const char *file = lmb_path_name(source->path);
    if (is_clip_file && is_printable(file)) {
        lmb_buffer_format(out, strpbrk(file, " #") ? "[clips \"%s\"]\n" : "[clips %s]\n", file);
    } else {
        lmb_buffer_text(out, is_clip_file ? "[clips]\n" : "[model]\n");
    }
    for (int role = 0; role < LMB_ROLE_COUNT; role++) {
        const int joint = humanoid->joints[role];
        char name[LMB_ROLE_NAME_SIZE];
        if (role == LMB_ROLE_SPINE) {
            write_remark(out, source, &humanoid->joints[role], LMB_SPINE_ROLES, "# spine: ");
        } else if (role == LMB_ROLE_NECK) {
            write_remark(out, source, &humanoid->joints[role], LMB_NECK_ROLES, "# neck: ");
        } else if (lmb_role_name(role, name) && !goes_without_saying(survey, humanoid, role)) {
            lmb_buffer_format(out, "%s = ", name);
            write_joint(out, source, joint);
            lmb_buffer_text(out, "\n");
        }
    }
}
