#include "source/retarget/mapping.h"

#include "base/path.h"
#include "base/text.h"
#include "source/retarget/map_section.h"

#include <stdio.h>
#include <string.h>

enum {
    CHAIN_NAME_SIZE = 16
};

/* ---- As a joint map ---- */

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
    } else if (!*name || !is_printable(name) || lmb_find_mapped_joint(source, name) != joint) {
        lmb_buffer_format(out, "@%d", lmb_count_own_joints(source, joint));
    } else {
        const bool needs_quotes = strpbrk(name, "#@") || strstr(name, "\xC2\xA0") || *name == ' ' ||
                                  name[strlen(name) - 1] == ' ' ||
                                  lmb_equal_ignoring_case(name, "none");
        lmb_buffer_format(out, needs_quotes ? "\"%s\"" : "%s", name);
    }
}

/* The spine and the neck follow from the roles at their ends, so they are only remarked on. */
static void write_remark(lmb_buffer *out, const lmb_source *source, const int32_t *joints,
                         int count, const char *title) {
    for (int i = 0; i < count && joints[i] >= 0; i++) {
        lmb_buffer_text(out, i == 0 ? title : ", ");
        write_joint(out, source, joints[i]);
    }
    lmb_buffer_text(out, count > 0 && joints[0] >= 0 ? "\n" : "");
}

/* A finger's later joints follow from its first, and a hand need have no fingers. */
static bool goes_without_saying(const lmb_topology *topology, const lmb_roles *roles, int role) {
    const int link = lmb_role_on_left(role) - LMB_ROLE_FINGER;
    if (link < 0) {
        return false;
    }
    const int before = link % LMB_FINGER_ROLES ? roles->joints[role - 1] : LMB_NO_JOINT;
    return roles->joints[role] == (before < 0 ? before : topology->joints[before].main_child);
}

static void write_heading(lmb_buffer *out, const lmb_source *source, bool is_clip_file) {
    const char *file = lmb_path_name(source->path);
    if (is_clip_file && is_printable(file)) {
        lmb_buffer_format(out, strpbrk(file, " #") ? "[clips \"%s\"]\n" : "[clips %s]\n", file);
    } else {
        lmb_buffer_text(out, is_clip_file ? "[clips]\n" : "[model]\n");
    }
}

static void write_roles(lmb_buffer *out, const lmb_topology *topology, const lmb_roles *roles) {
    const lmb_source *source = topology->source;
    for (int role = 0; role < LMB_ROLE_COUNT; role++) {
        const int joint = roles->joints[role];
        const char *name = lmb_role_name(role);
        if (role == LMB_ROLE_SPINE) {
            write_remark(out, source, &roles->joints[role], LMB_SPINE_ROLES, "# spine: ");
        } else if (role == LMB_ROLE_NECK) {
            write_remark(out, source, &roles->joints[role], LMB_NECK_ROLES, "# neck: ");
        } else if (name && !goes_without_saying(topology, roles, role)) {
            lmb_buffer_format(out, "%s = ", name);
            write_joint(out, source, joint);
            lmb_buffer_text(out, "\n");
        }
    }
}

/* An animal's chains, by number. Returns NULL after the last. */
static const lmb_chain *chain_of(const lmb_animal *animal, int index, char name[CHAIN_NAME_SIZE]) {
    static const char *const middle[] = {"trunk", "neck", "tail"};
    if (index < 3) {
        snprintf(name, CHAIN_NAME_SIZE, "%s", middle[index]);
        return index == 0 ? &animal->trunk : index == 1 ? &animal->neck : &animal->tail;
    }
    const bool is_leg = index - 3 < animal->leg_count;
    const int limb = is_leg ? index - 3 : index - 3 - animal->leg_count;
    snprintf(name, CHAIN_NAME_SIZE, "%s_%s_%c", limb % 2 ? "right" : "left",
             is_leg ? "leg" : "wing", '1' + limb / 2);
    return is_leg ? &animal->legs[limb] : limb < animal->wing_count ? &animal->wings[limb] : NULL;
}

static void write_chains(lmb_buffer *out, const lmb_body *body) {
    lmb_buffer_text(out, "body = animal\n");
    char name[CHAIN_NAME_SIZE];
    for (int i = 0; chain_of(body->animal, i, name); i++) {
        const lmb_chain *chain = chain_of(body->animal, i, name);
        char title[CHAIN_NAME_SIZE + 4];
        snprintf(title, sizeof title, "# %s: ", name);
        write_remark(out, body->topology.source, chain->joints, chain->count, title);
    }
}

static const char *keep(lmb_arena *arena, const char *text) {
    return lmb_arena_string(arena, text, strlen(text));
}

static const char *write_section(lmb_source *character, const lmb_body *body, bool is_clip_file) {
    lmb_buffer text = {.allocator = character->arena.allocator};
    if (lmb_kind_of(body) != LMB_BODY_NONE) {
        write_heading(&text, body->topology.source, is_clip_file);
    }
    if (body->animal) {
        write_chains(&text, body);
    } else if (lmb_kind_of(body) == LMB_BODY_HUMANOID) {
        write_roles(&text, &body->topology, &body->record.roles);
    }
    lmb_buffer_extend(&text, 1);
    const bool is_whole =
        !text.failed || lmb_source_fail(character, LMB_ERROR_MEMORY, "out of memory");
    const char *section = is_whole ? keep(&character->arena, (const char *)text.data) : NULL;
    lmb_buffer_release(&text);
    return section;
}

/* ---- As a list ---- */

typedef struct joint_list {
    lmb_arena *arena;
    const lmb_source *source;
    int count;
    lmb_mapped_joint *joints;
} joint_list;

static bool list_joint(joint_list *list, const char *role, int joint) {
    const lmb_mapped_joint item = {keep(list->arena, role),
                                   keep(list->arena, list->source->joints[joint].name),
                                   lmb_count_own_joints(list->source, joint)};
    list->joints = item.role && item.name
                       ? lmb_arena_grow(list->arena, list->joints, list->count, sizeof item)
                       : NULL;
    if (list->joints) {
        list->joints[list->count++] = item;
    }
    return list->joints != NULL;
}

static bool list_joints(joint_list *list, const lmb_body *body) {
    char name[CHAIN_NAME_SIZE];
    bool ok = true;
    for (int i = 0; body->animal && chain_of(body->animal, i, name); i++) {
        const lmb_chain *chain = chain_of(body->animal, i, name);
        for (int link = 0; ok && link < chain->count; link++) {
            ok = list_joint(list, name, chain->joints[link]);
        }
    }
    for (int role = 0; ok && lmb_kind_of(body) == LMB_BODY_HUMANOID && role < LMB_ROLE_COUNT;
         role++) {
        const char *part = lmb_role_name(role)     ? lmb_role_name(role)
                           : role < LMB_ROLE_CHEST ? "spine"
                                                   : "neck";
        ok = !lmb_has_role(&body->record.roles, role) ||
             list_joint(list, part, body->record.roles.joints[role]);
    }
    return ok;
}

bool lmb_add_mapping(lmb_source *character, const lmb_body *body, lmb_mapping_use use) {
    lmb_arena *arena = &character->arena;
    joint_list list = {arena, body->topology.source, 0, NULL};
    if (!list_joints(&list, body)) {
        return false;
    }
    const lmb_mapping mapping = {keep(arena, list.source->path),
                                 use,
                                 lmb_kind_of(body),
                                 write_section(character, body, use != LMB_MAPPING_MODEL),
                                 list.count,
                                 list.joints};
    lmb_mapping *mappings =
        mapping.path && mapping.joint_map
            ? lmb_arena_grow(arena, character->mapping_count > 0 ? character->mappings : NULL,
                             character->mapping_count, sizeof mapping)
            : NULL;
    if (mappings) {
        mappings[character->mapping_count++] = mapping;
        character->mappings = mappings;
    }
    return mappings != NULL;
}
