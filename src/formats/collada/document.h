/* The elements of a Collada file: finding them, and saying where they are.
 *
 * Each function that finds an element gives NULL if there is none, and takes NULL for the element
 * to search from, so that a path of several steps is checked once. */
#ifndef LMB_FORMATS_COLLADA_DOCUMENT_H
#define LMB_FORMATS_COLLADA_DOCUMENT_H

#include "base/table.h"
#include "formats/collada/zip.h"
#include "formats/reader.h"
#include "formats/xml.h"

typedef lmb_xml_element dae_element;

/* From a key to any number of indices, each of which is added once, and in order from 0. */
typedef struct dae_index {
    lmb_table firsts;
    struct dae_link *links;
    int count;
} dae_index;

typedef struct dae_document {
    lmb_reader *reader;
    lmb_source *source;
    lmb_arena *scratch;
    lmb_zip archive; /* with no entries for a plain file */
    lmb_text text;
    const dae_element *root;

    dae_index ids; /* which should be unique, and often are not */
    const dae_element **identified;

    lmb_table arrays_by_element; /* those that have been parsed: see arrays.h */
    struct dae_array *arrays;

    /* References let a small file ask for endless work, so steps are counted against its size. */
    int64_t work_left;
} dae_document;

/* Parses the file, or the document in it if it is an archive. */
bool lmb_dae_open(dae_document *dae, lmb_reader *reader);

/* Puts the element's line and name before the message. The two macros are false. */
void lmb_dae_set_error(const dae_document *dae, const dae_element *at, lmb_status code,
                       const char *format, ...) LMB_PRINTF(4, 5);
#define lmb_dae_fail(...) (lmb_dae_set_error(__VA_ARGS__), lmb_false())
#define lmb_dae_damaged(dae, at, ...) lmb_dae_fail(dae, at, LMB_ERROR_DAMAGED, __VA_ARGS__)

/* Fails if the file has had its share of work. Searches count their own steps but cannot fail, so a
 * loop that searches calls this each time round. */
bool lmb_dae_spend(dae_document *dae, const dae_element *at, int64_t steps);

/* An empty key adds the index under none. The key is not copied. */
bool lmb_dae_index_add(dae_document *dae, dae_index *index, const void *key, size_t size);

/* Both give -1 when there are no more. */
int lmb_dae_index_first(const dae_index *index, const void *key, size_t size);
int lmb_dae_index_next(dae_document *dae, const dae_index *index, int after);

/* Where an element starts tells it from all others, and so is its key in a table. */
#define DAE_KEY(element) &(element)->start, sizeof(element)->start

const dae_element *lmb_dae_child(dae_document *dae, const dae_element *parent, const char *name);

/* The next sibling of the same name. */
const dae_element *lmb_dae_sibling(dae_document *dae, const dae_element *element);

#define DAE_FOR_EACH(each, dae, parent, name)                                                      \
    for (const dae_element *(each) = lmb_dae_child(dae, parent, name); (each);                     \
         (each) = lmb_dae_sibling(dae, each))

/* The first element of that name, at any depth in `within`, that starts after `after`. */
const dae_element *lmb_dae_search(dae_document *dae, const dae_element *within,
                                  const dae_element *after, const char *name);

static inline const dae_element *lmb_dae_descendant(dae_document *dae, const dae_element *within,
                                                    const char *name) {
    return lmb_dae_search(dae, within, within, name);
}

#define DAE_FOR_EACH_DESCENDANT(each, dae, within, name)                                           \
    for (const dae_element *(each) = lmb_dae_descendant(dae, within, name); (each);                \
         (each) = lmb_dae_search(dae, within, each, name))

/* The element of that name, or of any if `name` is NULL, with the id that `url` gives: "#id", or
 * the id alone. Of several, it is the last that comes before `from`. */
const dae_element *lmb_dae_find(dae_document *dae, const dae_element *from, lmb_text url,
                                const char *name);

/* The same for the URL in an attribute. */
const dae_element *lmb_dae_follow(dae_document *dae, const dae_element *from, const char *attribute,
                                  const char *name);

/* The first <input> in `parent` with that semantic. */
const dae_element *lmb_dae_input(dae_document *dae, const dae_element *parent,
                                 const char *semantic);

/* "" if there is no such attribute, or no element. */
const char *lmb_dae_attribute(const dae_element *element, const char *name);
lmb_text lmb_dae_attribute_text(const dae_element *element, const char *name);
bool lmb_dae_attribute_is(const dae_element *element, const char *name, const char *value);

/* A copy of its name, or else its id, in the source's arena; NULL if memory ran out. */
const char *lmb_dae_copy_name(dae_document *dae, const dae_element *element);

/* An element's text without the space around it. */
lmb_text lmb_dae_text(const dae_element *element);

/* The finite number that the text starts with, or else `fallback`. */
double lmb_dae_number(lmb_text text, double fallback);

/* An attribute that must be a count, if it is there. If not, `value` is left. */
bool lmb_dae_count(dae_document *dae, const dae_element *element, const char *name, int *value);

/* The path that a URL of a file stands for, in the scratch arena; NULL if memory ran out. */
const char *lmb_dae_file_path(dae_document *dae, lmb_text url);

#endif
