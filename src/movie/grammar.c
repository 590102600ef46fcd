/* Which elements and attributes there are. docs/movie.xsd says the same for editors. */
#include "movie/reading.h"

#include <stdio.h>
#include <string.h>

#define NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})
#define NONE ((const char *const[]){NULL})
#define ACTIONS "move", "turn", "play", "wait", "repeat"
#define MOUNTED "light", "fire", "smoke", "rain"
#define PARTICLES NAMES("at", "joint", "scale", "count", "color")
#define CASTING                                                                                    \
    "name", "model", "at", "heading", "scale", "color", "clip", "idle", "faces", "route", "map"

typedef struct rule {
    const char *name;
    const char *const *attributes, *const *children;
} rule;

static const rule rules[] = {
    {"movie", NAMES("size", "fps", "seconds"),
     NAMES("role", "crowd", "prop", "camera", "sun", "sky", "fog", "terrain", "trees", "mirror",
           MOUNTED)},
    {"route", NONE, NAMES(ACTIONS)},
    {"role", NAMES(CASTING), NAMES(ACTIONS, "look", "clips", "prop", MOUNTED)},
    {"crowd", NAMES(CASTING, "count", "columns", "spacing", "scatter", "stagger", "variety"),
     NAMES(ACTIONS, "clips")},
    {"clips", NAMES("file"), NONE},
    {"move", NAMES("to", "via", "forward", "seconds", "speed", "clip", "fade"), NONE},
    {"turn", NAMES("by", "to", "toward", "seconds", "clip", "fade"), NONE},
    {"play", NAMES("clip", "seconds", "times", "rate", "fade"), NONE},
    {"wait", NAMES("seconds", "clip", "fade"), NONE},
    {"look", NAMES("at", "joint"), NONE},
    {"repeat", NAMES("times"), NAMES(ACTIONS, "look")},
    {"prop", NAMES("name", "model", "at", "heading", "pitch", "roll", "scale", "color", "joint"),
     NONE},
    {"camera",
     NAMES("start", "at", "look", "follow", "orbit", "angle", "pitch", "distance", "speed", "fov"),
     NAMES("key")},
    {"key", NAMES("time", "at", "look", "fov"), NONE},
    {"sun", NAMES("heading", "pitch", "color", "strength", "softness"), NONE},
    {"sky", NAMES("clouds", "right", "left", "up", "down", "front", "back"), NONE},
    {"fog", NAMES("distance", "color"), NONE},
    {"terrain", NAMES("map", "size", "height", "seed", "color", "image", "tile"), NONE},
    {"trees", NAMES("count", "at", "clearing", "radius", "height", "kind", "image", "seed"), NONE},
    {"mirror", NAMES("at", "heading", "width", "height", "color"), NONE},
    {"light", NAMES("at", "joint", "color", "strength", "reach"), NONE},
    {"fire", PARTICLES, NONE},
    {"smoke", PARTICLES, NONE},
    {"rain", PARTICLES, NONE},
};

/* NULL if there is none. */
static const rule *rule_for(const char *name) {
    for (int i = 0; i < LMB_COUNT_OF(rules); i++) {
        if (strcmp(rules[i].name, name) == 0) {
            return &rules[i];
        }
    }
    return NULL;
}

static bool check_name(const lmb_reading *reading, const lmb_xml_element *owner, const char *what,
                       const char *name, size_t offset, const char *const *allowed) {
    lmb_suggestion suggestion = {.typed = name};
    char list[256] = "";
    for (int i = 0; allowed[i]; i++) {
        if (strcmp(allowed[i], name) == 0) {
            return true;
        }
    }
    for (int i = 0; allowed[i]; i++) {
        const size_t length = strlen(list);
        snprintf(list + length, sizeof list - length, "%s%s", i > 0 ? ", " : "", allowed[i]);
        lmb_suggest(&suggestion, allowed[i]);
    }
    if (suggestion.best) {
        lmb_set_fault(reading, offset, "<%s> has no %s \"%.80s\"; did you mean \"%s\"?",
                      owner->name, what, name, suggestion.best);
    } else {
        lmb_set_fault(reading, offset, "<%s> has no %s \"%.80s\"; it takes %s", owner->name, what,
                      name, *list ? list : "none");
    }
    return false;
}

/* These tell an editor where the schema is. */
static bool is_for_editors(const char *name) {
    return strncmp(name, "xmlns", 5) == 0 || strncmp(name, "xsi:", 4) == 0;
}

static bool check_element(const lmb_reading *reading, const lmb_xml_element *element) {
    const lmb_xml_element *parent = element->parent;
    if (parent && !check_name(reading, parent, "element", element->name, element->start,
                              rule_for(parent->name)->children)) {
        return false;
    }
    for (int i = 0; i < element->attribute_count; i++) {
        const lmb_xml_attribute *attribute = &element->attributes[i];
        if (!is_for_editors(attribute->name) &&
            !check_name(reading, element, "attribute", attribute->name, attribute->start,
                        rule_for(element->name)->attributes)) {
            return false;
        }
    }
    return true;
}

const lmb_xml_element *lmb_read_tree(const lmb_reading *reading, const char *root_name) {
    if (!lmb_is_markup(reading->text)) {
        lmb_set_fault(
            reading, 0,
            "a script starts with <%s>; one of ModelEditor's goes in a role's route=", root_name);
        return NULL;
    }
    lmb_xml_fault fault;
    const lmb_xml_element *root = lmb_xml_parse(reading->arena, reading->text, &fault);
    /* Of another kind of XML, that is all that needs saying. */
    const lmb_xml_element *first = root ? root : fault.root;
    if (first && !lmb_xml_is(first, root_name)) {
        lmb_set_fault(reading, first->start, "this must start with <%s>, not <%.80s>", root_name,
                      first->name);
        return NULL;
    }
    if (!root) {
        lmb_set_fault(reading, fault.offset, "%s", fault.cause ? fault.cause : "out of memory");
        return NULL;
    }
    for (const lmb_xml_element *element = root; element; element = lmb_xml_following(element)) {
        if (!check_element(reading, element)) {
            return NULL;
        }
    }
    return root;
}
