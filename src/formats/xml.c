#include "formats/xml.h"

#include "base/buffer.h"
#include "formats/xml_advice.h"
#include "formats/xml_mend.h"

#include <expat.h>
#include <string.h>

/* Expat 2.9 deprecates the calls whose results can overflow. */
#if XML_MAJOR_VERSION > 2 || XML_MINOR_VERSION >= 9
#define XML_GetCurrentByteIndex XML_GetCurrentByteIndex64
#define XML_GetCurrentByteCount XML_GetCurrentByteCount64
#endif

static const char SPACES[] = " \t\r\n";

enum {
    PIECE_BYTES = 16 << 20 /* expat copies what it is given */
};

typedef struct parsing {
    XML_Parser parser;
    lmb_arena *arena;
    lmb_text text;
    lmb_xml_element *root, *open;
    int depth;
    bool is_document;
    lmb_buffer content; /* the text since the last tag */
    bool stopped;       /* expat may call a handler or two more */
    lmb_xml_fault fault;
} parsing;

static size_t offset_of(const parsing *self) {
    const int64_t index = XML_GetCurrentByteIndex(self->parser);
    return index < 0 ? 0 : (size_t)index;
}

static void stop(parsing *self, const char *cause, size_t offset) {
    if (!self->stopped) {
        self->stopped = true;
        self->fault = (lmb_xml_fault){cause, offset, self->root};
        XML_StopParser(self->parser, XML_FALSE);
    }
}

static char *copy(parsing *self, const char *text) {
    char *result = lmb_arena_string(self->arena, text, strlen(text));
    if (!result) {
        stop(self, NULL, 0);
    }
    return result;
}

/* Expat does not say where attributes are, but it has checked the tag, so each scan ends in it. */
static void add_attributes(parsing *self, lmb_xml_element *element, const char **pairs) {
    const char *text = self->text.data;
    size_t at = element->start + 1 + strlen(element->name);
    for (int i = 0; i < element->attribute_count; i++) {
        lmb_xml_attribute *attribute = &element->attributes[i];
        attribute->name = copy(self, pairs[2 * i]);
        attribute->value = copy(self, pairs[2 * i + 1]);
        while (strchr(SPACES, text[at])) {
            at++;
        }
        attribute->start = at;
        while (text[at] != '"' && text[at] != '\'') {
            at++;
        }
        const char quote = text[at++];
        attribute->value_start = at;
        while (text[at] != quote) {
            at++;
        }
        attribute->value_end = at++;
    }
}

static void link_child(lmb_xml_element *parent, lmb_xml_element *child) {
    *(parent->last_child ? &parent->last_child->next : &parent->first_child) = child;
    parent->last_child = child;
    child->parent = parent;
}

static void open_element(void *context, const char *name, const char **pairs) {
    parsing *self = context;
    self->content.size = 0;
    if (++self->depth > LMB_MAX_XML_DEPTH && !self->is_document) {
        stop(self, "elements are nested past the limit of 16", offset_of(self));
        return;
    }
    const int count = XML_GetSpecifiedAttributeCount(self->parser) / 2;
    lmb_xml_element *element = LMB_NEW(self->arena, lmb_xml_element, 1);
    lmb_xml_attribute *attributes = LMB_NEW(self->arena, lmb_xml_attribute, count);
    const char *own_name = copy(self, name);
    if (!element || !attributes || !own_name) {
        stop(self, NULL, 0);
        return;
    }
    *element =
        (lmb_xml_element){own_name, attributes, count, .text = {"", 0}, .start = offset_of(self)};
    element->tag_end = element->start + (size_t)XML_GetCurrentByteCount(self->parser);
    add_attributes(self, element, pairs);
    if (self->open) {
        link_child(self->open, element);
    } else {
        self->root = element;
    }
    self->open = element;
}

static void keep_text(parsing *self, lmb_xml_element *leaf) {
    const lmb_buffer *content = &self->content;
    const char *kept = lmb_arena_string(self->arena, (const char *)content->data, content->size);
    if (!kept || content->failed) {
        stop(self, NULL, 0);
        return;
    }
    leaf->text = (lmb_text){kept, content->size};
}

static void close_element(void *context, const char *name) {
    parsing *self = context;
    (void)name;
    if (!self->stopped) {
        const size_t length = (size_t)XML_GetCurrentByteCount(self->parser);
        self->open->end = length > 0 ? offset_of(self) + length : self->open->tag_end;
        if (!self->open->first_child && (self->content.size > 0 || self->content.failed)) {
            keep_text(self, self->open);
        }
        self->open = self->open->parent;
        self->depth--;
    }
}

static void gather_text(void *context, const char *text, int length) {
    lmb_buffer_append(&((parsing *)context)->content, text, (size_t)length);
}

static void refuse_text(void *context, const char *text, int length) {
    parsing *self = context;
    for (int i = 0; i < length; i++) {
        if (!strchr(SPACES, text[i])) {
            stop(self, "there is text outside any tag; a comment is written <!-- so -->",
                 offset_of(self) + (size_t)i);
            return;
        }
    }
}

/* Entities can be declared nowhere else. */
static void refuse_definitions(void *context, const char *name, const char *system_id,
                               const char *public_id, int has_subset) {
    (void)name;
    if (system_id || public_id || has_subset) {
        stop(context, "a DOCTYPE may not declare entities or name another file",
             offset_of(context));
    }
}

/* Advice is for what a person typed, and can mend. */
static const char *explain(const parsing *self, enum XML_Error code) {
    if (code == XML_ERROR_NO_MEMORY || self->is_document) {
        return code == XML_ERROR_NO_MEMORY ? NULL : XML_ErrorString(code);
    }
    lmb_xml_slip slip = {code, self->text, .offset = offset_of(self)};
    if (self->open) {
        slip.open_name = self->open->name;
        slip.open_line = lmb_place_in_text(self->text, self->open->start).line;
    }
    return lmb_explain_xml_slip(self->arena, &slip);
}

static void feed(parsing *self) {
    size_t at = 0;
    do {
        const size_t left = self->text.length - at;
        const size_t size = left < PIECE_BYTES ? left : PIECE_BYTES;
        if (XML_Parse(self->parser, self->text.data + at, (int)size, size == left) !=
            XML_STATUS_OK) {
            const enum XML_Error code = XML_GetErrorCode(self->parser);
            if (!self->is_document || !self->root || self->open) {
                stop(self, explain(self, code), offset_of(self));
            }
            return;
        }
        at += size;
    } while (at < self->text.length);
}

static const lmb_xml_element *parse(lmb_arena *arena, lmb_text text, bool is_document,
                                    lmb_xml_fault *fault) {
    parsing self = {.parser = XML_ParserCreate("UTF-8"),
                    .arena = arena,
                    .text = text,
                    .is_document = is_document,
                    .content = {.allocator = arena->allocator}};
    *fault = self.fault;
    if (!self.parser) {
        return NULL;
    }
    XML_SetUserData(self.parser, &self);
    XML_SetElementHandler(self.parser, open_element, close_element);
    XML_SetCharacterDataHandler(self.parser, is_document ? gather_text : refuse_text);
    XML_SetStartDoctypeDeclHandler(self.parser, refuse_definitions);
    /* A zero among the first bytes would have expat read UTF-16 after all. */
    const char *zero = text.length > 0 ? memchr(text.data, 0, text.length) : NULL;
    if (zero) {
        stop(&self, "this is not text", (size_t)(zero - text.data));
    } else {
        feed(&self);
    }
    XML_ParserFree(self.parser);
    lmb_buffer_release(&self.content);
    *fault = self.fault;
    return self.stopped ? NULL : self.root;
}

const lmb_xml_element *lmb_xml_parse(lmb_arena *arena, lmb_text text, lmb_xml_fault *fault) {
    return parse(arena, text, false, fault);
}

const lmb_xml_element *lmb_xml_parse_document(lmb_arena *arena, lmb_text *text,
                                              lmb_xml_fault *fault) {
    const lmb_xml_element *root = parse(arena, *text, true, fault);
    if (root || !fault->cause) {
        return root;
    }
    if (!lmb_mend_xml(arena, text)) {
        fault->cause = NULL;
        return NULL;
    }
    return parse(arena, *text, true, fault);
}

const lmb_xml_attribute *lmb_xml_find(const lmb_xml_element *element, const char *name) {
    for (int i = 0; i < element->attribute_count; i++) {
        if (strcmp(element->attributes[i].name, name) == 0) {
            return &element->attributes[i];
        }
    }
    return NULL;
}

bool lmb_xml_is(const lmb_xml_element *element, const char *name) {
    return strcmp(element->name, name) == 0;
}

int lmb_xml_count(const lmb_xml_element *parent, const char *child_name) {
    int count = 0;
    for (const lmb_xml_element *child = parent->first_child; child; child = child->next) {
        count += lmb_xml_is(child, child_name);
    }
    return count;
}

const lmb_xml_element *lmb_xml_following(const lmb_xml_element *element) {
    if (element->first_child) {
        return element->first_child;
    }
    while (element && !element->next) {
        element = element->parent;
    }
    return element ? element->next : NULL;
}
