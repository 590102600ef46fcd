/* Which elements and attributes a script has: for checking one, for completion, for a panel of
 * properties, and for docs/movie.xsd, which tests/movie/test_schema.c writes from it. */
#ifndef LMB_MOVIE_GRAMMAR_H
#define LMB_MOVIE_GRAMMAR_H

#include "formats/xml.h"

typedef enum lmb_value_kind {
    LMB_VALUE_NUMBER,
    LMB_VALUE_COUNT, /* a whole number, from 1 */
    LMB_VALUE_TIME,  /* seconds, or a cue with or without an offset: "hit+0.5" */
    LMB_VALUE_FADES, /* seconds in and out: one number for both, or two */
    LMB_VALUE_POINT,
    LMB_VALUE_POINTS,
    LMB_VALUE_SIZES, /* one number for all three axes, or three */
    LMB_VALUE_PICTURE_SIZE,
    LMB_VALUE_COLOR,
    LMB_VALUE_FLAG, /* "true" or "false" */
    LMB_VALUE_CHOICE,
    LMB_VALUE_TEXT,
    LMB_VALUE_FONT,

    /* Paths. The first two may be built in. */
    LMB_VALUE_MODEL,
    LMB_VALUE_SOUND,
    LMB_VALUE_FILE,

    /* Names in the model of the role or prop that the element is in. */
    LMB_VALUE_CLIP,
    LMB_VALUE_JOINT,
    LMB_VALUE_MORPH,
    LMB_VALUE_MESH,

    /* Names in the script. */
    LMB_VALUE_PROP,
    LMB_VALUE_TARGET /* a role, a crowd, a prop, "role.joint" or a point */
} lmb_value_kind;

typedef struct lmb_attribute_rule {
    const char *name;
    lmb_value_kind kind;
    bool is_required;
    const char *fallback; /* as it would be written; NULL if it is worked out, or there is none */
    const char *help;
    const char *const *choices; /* of LMB_VALUE_CHOICE */
} lmb_attribute_rule;

typedef enum lmb_element_kind {
    LMB_ELEMENT_OTHER,
    LMB_ELEMENT_ACTION, /* takes its turn in a role's time */
    LMB_ELEMENT_MARK    /* happens at a time, and holds nothing up */
} lmb_element_kind;

typedef struct lmb_element_rule {
    const char *name;
    const char *help;
    const char *example; /* attributes that a new one may start with; "" stands for a name */
    const lmb_attribute_rule *attributes;
    int attribute_count;
    lmb_element_kind kind;
    const char *const *children;
    const char *parent; /* the one that this rule is for, or NULL for any other */
} lmb_element_rule;

/* NULL if there is no such element. `parent_name` may be NULL. */
const lmb_element_rule *lmb_rule_for(const char *name, const char *parent_name);

/* The same for an element in its place. Every element of a movie that has loaded has a rule. */
static inline const lmb_element_rule *lmb_rule_of(const lmb_xml_element *element) {
    return lmb_rule_for(element->name, element->parent ? element->parent->name : NULL);
}

/* NULL if the element has no such attribute. */
const lmb_attribute_rule *lmb_attribute_rule_for(const lmb_element_rule *rule, const char *name);

/* Whether an element may have only one of these two different attributes. */
bool lmb_are_rivals(const lmb_element_rule *rule, const char *one, const char *other);

/* Whether a value of LMB_VALUE_FONT names a file, and not a family. */
bool lmb_is_font_path(const char *font);

/* These, like every list of names here, end with NULL. */
extern const char *const lmb_built_in_models[];
extern const char *const lmb_built_in_sounds[];

/* The name's place in such a list, or -1. */
int lmb_find_word(const char *const *words, const char *name);

#endif
