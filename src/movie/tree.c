#include "movie/tree.h"

#include "base/assert.h"

#include <stdio.h>
#include <string.h>

enum {
    MOST_ATTRIBUTES = 24
};

static bool refuse_name(const lmb_reading *reading, const lmb_xml_element *owner, const char *what,
                        const char *name, size_t offset, const char *const *allowed) {
    lmb_suggestion suggestion = {.typed = name};
    char list[320] = "";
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

static bool check_attribute(const lmb_reading *reading, const lmb_xml_element *element,
                            const lmb_xml_attribute *attribute) {
    const lmb_element_rule *rule = lmb_rule_of(element);
    if (is_for_editors(attribute->name)) {
        return true;
    }
    for (const lmb_xml_attribute *earlier = element->attributes; earlier < attribute; earlier++) {
        if (lmb_are_rivals(rule, earlier->name, attribute->name)) {
            return lmb_refuse(reading, element, attribute->name,
                              "<%s> takes %s or %s, but not both", element->name, earlier->name,
                              attribute->name);
        }
    }
    if (lmb_attribute_rule_for(rule, attribute->name)) {
        return true;
    }
    const char *allowed[MOST_ATTRIBUTES + 1] = {NULL};
    LMB_ASSERT(rule->attribute_count <= MOST_ATTRIBUTES);
    for (int i = 0; i < rule->attribute_count; i++) {
        allowed[i] = rule->attributes[i].name;
    }
    return refuse_name(reading, element, "attribute", attribute->name, attribute->start, allowed);
}

static bool check_child(const lmb_reading *reading, const lmb_xml_element *parent,
                        const lmb_xml_element *child) {
    const char *const *allowed = lmb_rule_of(parent)->children;
    return lmb_find_word(allowed, child->name) >= 0 ||
           refuse_name(reading, parent, "element", child->name, child->start, allowed);
}

static bool check_element(const lmb_reading *reading, const lmb_xml_element *element) {
    const lmb_xml_element *parent = element->parent;
    const lmb_xml_element *owner = parent; /* a repeat holds only what that could */
    while (owner && lmb_xml_is(owner, "repeat")) {
        owner = owner->parent;
    }
    if (owner && !(check_child(reading, parent, element) && check_child(reading, owner, element))) {
        return false;
    }
    for (int i = 0; i < element->attribute_count; i++) {
        if (!check_attribute(reading, element, &element->attributes[i])) {
            return false;
        }
    }
    const lmb_element_rule *rule = lmb_rule_of(element);
    for (int i = 0; i < rule->attribute_count; i++) {
        if (rule->attributes[i].is_required) {
            lmb_require(reading, element, rule->attributes[i].name);
        }
    }
    return lmb_reading_ok(reading);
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
