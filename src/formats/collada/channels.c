#include "formats/collada/channels.h"

#include "base/number.h"
#include "formats/scanner.h"
#include "formats/span.h"
#include "source/words.h"

#include <string.h>

enum {
    WHOLE = -1,   /* of a member: none is selected */
    UNKNOWN = -2, /* and one that makes no sense */
    MATRIX_SIDE = 4,
    WORK_PER_DRIVER = 64
};

/* Channels of one kind, which get one warning. */
typedef struct tally {
    int count;
    const char *first_target;
} tally;

typedef struct channel_reader {
    dae_document *dae;
    dae_scene *scene;
    const dae_morphs *morphs;
    lmb_table morphs_by_weights;
    dae_drivers *drivers;
    tally unused, approximate, repeating;
} channel_reader;

static void count_in(tally *kind, const dae_element *channel) {
    if (kind->count++ == 0) {
        kind->first_target = lmb_dae_attribute(channel, "target");
    }
}

/* ---- Addresses: "id/sid/sid", and then a member such as ".X" or "(3)(0)" ---- */

typedef struct address {
    const dae_element *element; /* NULL if there is none */
    const dae_element *owner;   /* what the id names */
    int member;
} address;

/* Of a matrix, the first index is the column, as the exporters that write two have it. */
static int parse_member(lmb_text text) {
    static const char *const names[] = {".X", ".Y", ".Z", ".ANGLE"};
    for (int i = 0; i < LMB_COUNT_OF(names); i++) {
        if (lmb_text_is(text, names[i])) {
            return i;
        }
    }
    const char *end = text.data + text.length;
    int member = 0;
    int count = 0;
    for (const char *at = text.data; at < end; at++, count++) {
        int64_t index = 0;
        at = *at == '(' && count < 2 ? lmb_parse_integer(at + 1, end, &index) : NULL;
        if (!at || at == end || *at != ')' || index < 0 || index > UINT16_MAX) {
            return UNKNOWN;
        }
        member += (int)index * (count == 0 ? 1 : MATRIX_SIDE);
    }
    return count == 0 ? WHOLE : member;
}

static bool has_sid(const dae_element *element, lmb_text sid) {
    return sid.length > 0 && lmb_same_text(lmb_dae_attribute_text(element, "sid"), sid);
}

/* A child, or else one further down that is no step of another node's transform. */
static const dae_element *find_sid(dae_document *dae, const dae_element *within, lmb_text sid) {
    for (const dae_element *child = within->first_child; child; child = child->next) {
        dae->work_left--;
        if (has_sid(child, sid)) {
            return child;
        }
    }
    for (const dae_element *at = within->first_child; at && at->start < within->end;
         at = lmb_xml_following(at)) {
        dae->work_left--;
        if (has_sid(at, sid) && (lmb_xml_is(at, "node") || !lmb_xml_is(at->parent, "node"))) {
            return at;
        }
    }
    return NULL;
}

/* One step of an address. With no `within`, it is the first, which is an id. */
static const dae_element *find_step(dae_document *dae, const dae_element *channel,
                                    const dae_element *within, lmb_text name) {
    if (within) {
        return find_sid(dae, within, name);
    }
    const dae_element *node = lmb_dae_find(dae, channel, name, "node");
    return node ? node : lmb_dae_find(dae, channel, name, NULL);
}

/* Names should hold no dots or brackets, but do, so the longest one that exists is taken. */
static address resolve(dae_document *dae, const dae_element *channel) {
    const char *at = lmb_dae_attribute(channel, "target");
    address found = {.member = WHOLE};
    for (const char *slash = strchr(at, '/'); slash; at = slash + 1, slash = strchr(at, '/')) {
        found.element =
            find_step(dae, channel, found.element, (lmb_text){at, (size_t)(slash - at)});
        found.owner = found.owner ? found.owner : found.element;
        if (!found.element || dae->work_left < 0) {
            return (address){.owner = found.owner};
        }
    }
    const dae_element *within = found.element;
    const size_t length = strlen(at);
    found.element = NULL;
    for (size_t cut = length; !found.element && cut > 0 && dae->work_left >= 0; cut--) {
        found.member = parse_member((lmb_text){at + cut, length - cut});
        if (found.member != UNKNOWN) {
            found.element = find_step(dae, channel, within, (lmb_text){at, cut});
        }
    }
    return found;
}

/* ---- Drivers ---- */

static bool add_driver(channel_reader *reader, dae_driver driver) {
    dae_drivers *drivers = reader->drivers;
    drivers->items =
        lmb_arena_grow(reader->dae->scratch, drivers->items, drivers->count, sizeof driver);
    if (!drivers->items) {
        return false;
    }
    drivers->items[drivers->count++] = driver;
    return lmb_dae_spend(reader->dae, driver.channel, WORK_PER_DRIVER);
}

static bool drive_joint(channel_reader *reader, int joint, address aim, dae_driver driver) {
    const dae_stack *stack = &reader->scene->nodes[joint].stack;
    reader->dae->work_left -= stack->step_count;
    for (int i = 0; i < stack->step_count; i++) {
        const dae_step *step = &stack->steps[i];
        const int width = driver.curve->width;
        /* One number for a whole rotation can only be its angle. */
        const bool is_angle = step->kind == DAE_ROTATE && aim.member == WHOLE && width == 1;
        const int member = is_angle ? 3 : aim.member;
        const bool fits =
            member == WHOLE ? width == step->value_count : width <= step->value_count - member;
        if (step->element == aim.element && fits) {
            driver.target = joint;
            driver.first_value = step->first_value + (member == WHOLE ? 0 : member);
            driver.is_matrix = step->kind == DAE_MATRIX;
            return add_driver(reader, driver);
        }
    }
    return true;
}

static bool drive_morphs(channel_reader *reader, const dae_morph *morph, int member,
                         dae_driver driver) {
    const int first = member == WHOLE ? 0 : member;
    for (int i = 0; i < driver.curve->width && first + i < morph->target_count; i++) {
        driver.target = reader->dae->source->joint_count + morph->first_morph + first + i;
        driver.first_value = i;
        if (!add_driver(reader, driver)) {
            return false;
        }
    }
    return true;
}

static bool drive(channel_reader *reader, address aim, dae_driver driver) {
    const dae_element *parent = aim.element->parent;
    const dae_element *weights = lmb_xml_is(aim.element, "float_array") ? parent : aim.element;
    const int morph = weights ? lmb_table_find(&reader->morphs_by_weights, DAE_KEY(weights)) : -1;
    if (morph >= 0) {
        return drive_morphs(reader, &reader->morphs->items[morph], aim.member, driver);
    }
    const dae_index *joints = &reader->scene->by_element;
    for (int joint = parent ? lmb_dae_index_first(joints, DAE_KEY(parent)) : -1; joint > 0;
         joint = lmb_dae_index_next(reader->dae, joints, joint)) {
        if (!drive_joint(reader, joint, aim, driver)) {
            return false;
        }
    }
    return true;
}

static bool read_channel(channel_reader *reader, const dae_element *channel) {
    dae_document *dae = reader->dae;
    const address aim = resolve(dae, channel);
    if (aim.owner && (lmb_xml_is(aim.owner, "camera") || lmb_xml_is(aim.owner, "light"))) {
        return true;
    }
    const dae_element *sampler = lmb_dae_follow(dae, channel, "source", "sampler");
    const int before = reader->drivers->count;
    if (aim.element && sampler) {
        dae_curve *curve = LMB_NEW(dae->scratch, dae_curve, 1);
        if (!curve || !lmb_dae_read_curve(dae, sampler, curve) ||
            (curve->key_count > 0 &&
             !drive(reader, aim, (dae_driver){.channel = channel, .curve = curve}))) {
            return false;
        }
        if (curve->key_count == 0) {
            return true;
        }
        if (curve->is_approximate) {
            count_in(&reader->approximate, channel);
        }
        if (curve->repeats) {
            count_in(&reader->repeating, channel);
        }
    }
    if (reader->drivers->count == before) {
        count_in(&reader->unused, channel);
    }
    return true;
}

static void warn_of_losses(const channel_reader *reader) {
    const lmb_source *source = reader->dae->source;
    if (reader->unused.count > 0) {
        lmb_source_warn(
            source, "keys-dropped",
            "%d %s no transform or morph of the scene and so %s left out, such as \"%s\"",
            reader->unused.count,
            lmb_plural(reader->unused.count, "channel drives", "channels drive"),
            lmb_plural(reader->unused.count, "is", "are"), reader->unused.first_target);
    }
    if (reader->approximate.count > 0) {
        lmb_source_warn(source, "feature-not-read",
                        "%d %s played as straight lines between keys, such as \"%s\"; export the "
                        "animation baked",
                        reader->approximate.count,
                        lmb_plural(reader->approximate.count, "curve is", "curves are"),
                        reader->approximate.first_target);
    }
    if (reader->repeating.count > 0) {
        lmb_source_warn(
            source, "feature-not-read", "%d %s on, such as \"%s\"; export the animation baked",
            reader->repeating.count,
            lmb_plural(reader->repeating.count,
                       "curve holds still beyond its keys, where the file has it go",
                       "curves hold still beyond their keys, where the file has them go"),
            reader->repeating.first_target);
    }
}

bool lmb_dae_read_channels(dae_scene *scene, const dae_morphs *morphs, dae_drivers *drivers) {
    dae_document *dae = scene->dae;
    *drivers = (dae_drivers){0};
    channel_reader reader = {.dae = dae,
                             .scene = scene,
                             .morphs = morphs,
                             .morphs_by_weights = {.arena = dae->scratch},
                             .drivers = drivers};
    for (int i = 0; i < (int)morphs->by_element.count; i++) {
        const dae_element *weights = morphs->items[i].weights;
        if (weights && lmb_table_add(&reader.morphs_by_weights, DAE_KEY(weights), i) < 0) {
            return false;
        }
    }
    DAE_FOR_EACH (library, dae, dae->root, "library_animations") {
        DAE_FOR_EACH_DESCENDANT (channel, dae, library, "channel") {
            if (!read_channel(&reader, channel) || !lmb_dae_spend(dae, channel, 1)) {
                return false;
            }
        }
    }
    warn_of_losses(&reader);
    return true;
}
