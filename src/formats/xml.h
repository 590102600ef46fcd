/* XML as a tree that remembers where each part is in the text. */
#ifndef LMB_FORMATS_XML_H
#define LMB_FORMATS_XML_H

#include "base/text.h"
#include "formats/text_place.h"

enum {
    LMB_MAX_XML_DEPTH = 16
};

/* Offsets are in bytes, and each end is just past what it ends. */
typedef struct lmb_xml_attribute {
    const char *name, *value;
    size_t start;
    size_t value_start, value_end; /* inside the quotes */
} lmb_xml_attribute;

typedef struct lmb_xml_element {
    const char *name;
    lmb_xml_attribute *attributes;
    int attribute_count;
    lmb_text text;              /* terminated; empty unless it is a leaf of a document */
    size_t start, tag_end, end; /* the last two are the same for <a/> */
    struct lmb_xml_element *parent, *first_child, *last_child, *next;
} lmb_xml_element;

typedef struct lmb_xml_fault {
    const char *cause; /* NULL if memory ran out */
    size_t offset;
    const lmb_xml_element *root; /* as far as it was read, or NULL */
} lmb_xml_fault;

/* Reads UTF-8, whatever the text declares. Entities of its own and text between elements are
 * refused. Returns the root, or NULL. */
const lmb_xml_element *lmb_xml_parse(lmb_arena *arena, lmb_text text, lmb_xml_fault *fault);

/* The same for what a program wrote. Elements may hold text and nest to any depth, whatever follows
 * the root is ignored, and the slips that exporters make are forgiven: a bare "&", a "<" in an
 * attribute, a control character, "--" in a comment, and space before the declaration. `text`
 * becomes the text that the offsets count in, which has the same lines. */
const lmb_xml_element *lmb_xml_parse_document(lmb_arena *arena, lmb_text *text,
                                              lmb_xml_fault *fault);

/* NULL if there is none. */
const lmb_xml_attribute *lmb_xml_find(const lmb_xml_element *element, const char *name);

bool lmb_xml_is(const lmb_xml_element *element, const char *name);
int lmb_xml_count(const lmb_xml_element *parent, const char *child_name);

/* The element that starts next in the text, at any depth, or NULL. */
const lmb_xml_element *lmb_xml_following(const lmb_xml_element *element);

#endif
