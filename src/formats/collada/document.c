#include "formats/collada/document.h"

#include "base/number.h"
#include "base/path.h"
#include "formats/scanner.h"
#include "formats/span.h"
#include "formats/uri.h"

#include <limits.h>
#include <math.h>
#include <string.h>

enum {
    FREE_WORK = 1 << 24,
    WORK_PER_BYTE = 64,
    LONGEST_ENCODED_ID = 1024
};

typedef struct dae_link {
    int next;
    int last; /* of the chain, in its first link */
} dae_link;

/* ---- Errors and work ---- */

void lmb_dae_set_error(const dae_document *dae, const dae_element *at, lmb_status code,
                       const char *format, ...) {
    char cause[sizeof dae->scratch->error->message];
    va_list arguments;
    va_start(arguments, format);
    lmb_format_message(cause, sizeof cause, format, arguments);
    va_end(arguments);
    lmb_source_set_error(dae->source, code, "line %d: <%.40s> %s",
                         lmb_place_in_text(dae->text, at->start).line, at->name, cause);
}

bool lmb_dae_spend(dae_document *dae, const dae_element *at, int64_t steps) {
    dae->work_left -= steps;
    return dae->work_left >= 0 ||
           lmb_dae_fail(dae, at, LMB_ERROR_LIMIT,
                        "asks for more work than the limit for a file of this size");
}

/* ---- Indices ---- */

bool lmb_dae_index_add(dae_document *dae, dae_index *index, const void *key, size_t size) {
    const int added = index->count;
    index->firsts.arena = dae->scratch;
    index->links = lmb_arena_grow(dae->scratch, index->links, added, sizeof *index->links);
    const int first = size > 0 ? lmb_table_add(&index->firsts, key, size, added) : added;
    if (!index->links || first < 0) {
        return false;
    }
    index->links[index->count++] = (dae_link){-1, added};
    if (first != added) {
        index->links[index->links[first].last].next = added;
        index->links[first].last = added;
    }
    return true;
}

int lmb_dae_index_first(const dae_index *index, const void *key, size_t size) {
    return size > 0 ? lmb_table_find(&index->firsts, key, size) : -1;
}

int lmb_dae_index_next(dae_document *dae, const dae_index *index, int after) {
    dae->work_left--;
    return index->links[after].next;
}

/* ---- Finding elements ---- */

static const dae_element *first_named(dae_document *dae, const dae_element *at, const char *name) {
    for (; at && !lmb_xml_is(at, name); at = at->next) {
        dae->work_left--;
    }
    dae->work_left--;
    return at;
}

const dae_element *lmb_dae_child(dae_document *dae, const dae_element *parent, const char *name) {
    return parent ? first_named(dae, parent->first_child, name) : NULL;
}

const dae_element *lmb_dae_sibling(dae_document *dae, const dae_element *element) {
    return first_named(dae, element->next, element->name);
}

const dae_element *lmb_dae_search(dae_document *dae, const dae_element *within,
                                  const dae_element *after, const char *name) {
    const dae_element *at = within ? lmb_xml_following(after) : NULL;
    for (; at && at->start < within->end; at = lmb_xml_following(at)) {
        dae->work_left--;
        if (lmb_xml_is(at, name)) {
            return at;
        }
    }
    return NULL;
}

static const dae_element *find_id(dae_document *dae, const dae_element *from, lmb_text id,
                                  const char *name) {
    const dae_element *found = NULL;
    for (int i = lmb_dae_index_first(&dae->ids, id.data, id.length); i >= 0;
         i = lmb_dae_index_next(dae, &dae->ids, i)) {
        const dae_element *element = dae->identified[i];
        if (found && element->start > from->start) {
            break;
        }
        found = !name || lmb_xml_is(element, name) ? element : found;
    }
    return found;
}

const dae_element *lmb_dae_find(dae_document *dae, const dae_element *from, lmb_text url,
                                const char *name) {
    const size_t mark = url.length > 0 && url.data[0] == '#';
    const lmb_text id = {url.data + mark, url.length - mark};
    dae->work_left -= (int64_t)(id.length / 16);
    const dae_element *found = from ? find_id(dae, from, id, name) : NULL;
    if (found || !from || id.length > LONGEST_ENCODED_ID) {
        return found;
    }
    char decoded[LONGEST_ENCODED_ID];
    const size_t length = lmb_decode_percents(id, (uint8_t *)decoded);
    return length < id.length ? find_id(dae, from, (lmb_text){decoded, length}, name) : NULL;
}

const dae_element *lmb_dae_follow(dae_document *dae, const dae_element *from, const char *attribute,
                                  const char *name) {
    return lmb_dae_find(dae, from, lmb_dae_attribute_text(from, attribute), name);
}

const dae_element *lmb_dae_input(dae_document *dae, const dae_element *parent,
                                 const char *semantic) {
    DAE_FOR_EACH (input, dae, parent, "input") {
        if (lmb_dae_attribute_is(input, "semantic", semantic)) {
            return input;
        }
    }
    return NULL;
}

/* ---- Attributes and text ---- */

const char *lmb_dae_attribute(const dae_element *element, const char *name) {
    const lmb_xml_attribute *attribute = element ? lmb_xml_find(element, name) : NULL;
    return attribute ? attribute->value : "";
}

lmb_text lmb_dae_attribute_text(const dae_element *element, const char *name) {
    return lmb_text_of(lmb_dae_attribute(element, name));
}

bool lmb_dae_attribute_is(const dae_element *element, const char *name, const char *value) {
    return strcmp(lmb_dae_attribute(element, name), value) == 0;
}

const char *lmb_dae_copy_name(dae_document *dae, const dae_element *element) {
    const char *name = lmb_dae_attribute(element, "name");
    name = *name ? name : lmb_dae_attribute(element, "id");
    dae->work_left -= (int64_t)strlen(name);
    return lmb_arena_string(&dae->source->arena, name, strlen(name));
}

static lmb_text trimmed(lmb_text text) {
    while (text.length > 0 && (uint8_t)text.data[0] <= ' ') {
        text = (lmb_text){text.data + 1, text.length - 1};
    }
    while (text.length > 0 && (uint8_t)text.data[text.length - 1] <= ' ') {
        text.length--;
    }
    return text;
}

lmb_text lmb_dae_text(const dae_element *element) {
    return element ? trimmed(element->text) : (lmb_text){"", 0};
}

double lmb_dae_number(lmb_text text, double fallback) {
    text = trimmed(text);
    double value = 0;
    const bool is_number = lmb_parse_point_or_comma(text.data, text.data + text.length, &value);
    return is_number && lmb_fits_float(value) ? value : fallback;
}

bool lmb_dae_count(dae_document *dae, const dae_element *element, const char *name, int *value) {
    const char *written = lmb_dae_attribute(element, name);
    const lmb_text text = trimmed(lmb_text_of(written));
    if (text.length == 0) {
        return true;
    }
    int64_t count = 0;
    const char *end = text.data + text.length;
    if (lmb_parse_integer(text.data, end, &count) != end || count < 0 || count >= INT_MAX) {
        return lmb_dae_damaged(dae, element, "has \"%.40s\" as its %s, which is not a count",
                               written, name);
    }
    *value = (int)count;
    return true;
}

const char *lmb_dae_file_path(dae_document *dae, lmb_text url) {
    char *path = LMB_NEW(dae->scratch, char, url.length + 1);
    if (!path) {
        return NULL;
    }
    dae->work_left -= (int64_t)url.length;
    lmb_decode_percents(url, (uint8_t *)path);
    path += strncmp(path, "file://", 7) == 0 ? 7 : strncmp(path, "file:", 5) == 0 ? 5 : 0;
    return path + (path[0] == '/' && path[1] != '\0' && path[2] == ':'); /* "/C:/" */
}

/* ---- Opening ---- */

static bool parse(dae_document *dae, lmb_bytes bytes) {
    if (!lmb_decode_text(dae->scratch, bytes, &dae->text)) {
        return false;
    }
    dae->work_left = FREE_WORK + WORK_PER_BYTE * (int64_t)dae->text.length;
    lmb_xml_fault fault;
    dae->root = lmb_xml_parse_document(dae->scratch, &dae->text, &fault);
    if (dae->root) {
        return true;
    }
    if (!fault.cause) {
        return lmb_source_fail(dae->source, LMB_ERROR_MEMORY, "out of memory");
    }
    const bool is_cut_off =
        fault.root && !memchr(dae->text.data + fault.offset, '>', dae->text.length - fault.offset);
    return lmb_source_fail(dae->source, LMB_ERROR_DAMAGED, "line %d: %s: %s",
                           lmb_place_in_text(dae->text, fault.offset).line,
                           is_cut_off ? "the file is cut off" : "this is not XML", fault.cause);
}

/* An element takes about 100 bytes in the tree, and deflate can pack 250 of them into one. */
static bool check_markup(const dae_document *dae, const lmb_zip_entry *entry, lmb_bytes bytes) {
    int64_t count = 0; /* of tags and attributes */
    for (size_t i = 0; i < bytes.size; i++) {
        count += bytes.data[i] == '<' || bytes.data[i] == '=';
    }
    return count <= (1 << 19) + 8 * (int64_t)dae->reader->bytes.size ||
           lmb_source_fail(dae->source, LMB_ERROR_LIMIT,
                           "\"%s\" has more tags than the limit for an archive of this size",
                           entry->path);
}

static bool parse_entry(dae_document *dae, const lmb_zip_entry *entry) {
    lmb_bytes bytes;
    return lmb_zip_unpack(&dae->archive, entry, dae->scratch, &bytes) &&
           check_markup(dae, entry, bytes) && parse(dae, bytes);
}

/* The manifest names the document. Without one, it is the first .dae file. */
static bool parse_archive(dae_document *dae) {
    lmb_zip *archive = &dae->archive;
    if (!lmb_zip_open(archive, dae->source, dae->reader->bytes, dae->scratch)) {
        return false;
    }
    const lmb_zip_entry *manifest = lmb_zip_find(archive, "manifest.xml");
    const lmb_zip_entry *document = NULL;
    if (manifest) {
        const char *path =
            parse_entry(dae, manifest) ? lmb_dae_file_path(dae, lmb_dae_text(dae->root)) : NULL;
        if (!path) {
            return false;
        }
        document = lmb_zip_find(archive, path);
    }
    for (int i = 0; !document && i < archive->entry_count; i++) {
        const char *path = archive->entries[i].path;
        const bool is_hidden = lmb_path_name(path)[0] == '.'; /* as macOS adds */
        document = lmb_path_has_extension(path, ".dae") && !is_hidden ? &archive->entries[i] : NULL;
    }
    return document
               ? parse_entry(dae, document)
               : lmb_source_fail(dae->source, LMB_ERROR_DAMAGED, "the archive holds no .dae file");
}

static bool index_ids(dae_document *dae) {
    for (const dae_element *at = dae->root; at; at = lmb_xml_following(at)) {
        const char *id = lmb_dae_attribute(at, "id");
        if (!*id) {
            continue;
        }
        dae->identified = lmb_arena_grow(dae->scratch, (void *)dae->identified, dae->ids.count,
                                         sizeof(const dae_element *));
        if (!dae->identified) {
            return false;
        }
        dae->identified[dae->ids.count] = at;
        if (!lmb_dae_index_add(dae, &dae->ids, id, strlen(id))) {
            return false;
        }
    }
    return true;
}

bool lmb_dae_open(dae_document *dae, lmb_reader *reader) {
    *dae = (dae_document){.reader = reader,
                          .source = reader->source,
                          .scratch = reader->scratch,
                          .arrays_by_element = {.arena = reader->scratch}};
    if (!(lmb_is_zip(reader->bytes) ? parse_archive(dae) : parse(dae, reader->bytes))) {
        return false;
    }
    return lmb_xml_is(dae->root, "COLLADA")
               ? index_ids(dae)
               : lmb_dae_damaged(dae, dae->root,
                                 "is not <COLLADA>, which the file must start with");
}
