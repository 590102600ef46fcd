/* The list of chunks: what a newer limber may add to it, and each way in which it can be damaged.
 */
#include "rig.h"

#include "formats/formats.h"
#include "formats/limber/limber.h"
#include "model/chunks.h"
#include "model/model.h"

#include <stdlib.h>
#include <string.h>

/* A copy of the good file, to change. */
typedef struct draft {
    lmb_header *header;
    size_t size;
} draft;

static lmb_chunk_record *chunk_of(draft file, const char *tag) {
    const lmb_chunk_record *found = lmb_find_chunk((const uint8_t *)file.header, tag);
    assert_non_null(found);
    return &file.header->chunks[found - file.header->chunks];
}

/* With room for one more in the list, and 64 more bytes before the closing zeros. */
static draft draft_of(const lmb_model *model) {
    const lmb_header *old = (const lmb_header *)model->bytes;
    const size_t first = old->chunks[0].offset;
    const draft file = {calloc(model->size + 128, 1), model->size + 128};
    assert_non_null(file.header);
    memcpy(file.header, old, first);
    memcpy((uint8_t *)file.header + first + 64, model->bytes + first, model->size - first);
    file.header->preamble.size = (uint32_t)file.size;
    for (uint32_t i = 0; i < old->chunk_count; i++) {
        file.header->chunks[i].offset += 64;
    }
    return file;
}

static lmb_chunk_record *add_chunk(draft file, const char *tag, lmb_chunk_mark mark) {
    lmb_chunk_record *chunk = &file.header->chunks[file.header->chunk_count++];
    *chunk = (lmb_chunk_record){.mark = mark, .offset = (uint32_t)file.size - 128, .size = 61};
    memcpy(chunk->tag, tag, sizeof chunk->tag);
    return chunk;
}

static lmb_model *open_draft(draft file, lmb_error *error) {
    lmb_model_seal((uint8_t *)file.header, file.size);
    lmb_model *model = lmb_model_open_copy(file.header, file.size, "hero", NULL, error);
    free(file.header);
    return model;
}

static void expect_refusal(draft file, lmb_status code, const char *cause) {
    lmb_error error = {0};
    assert_null(open_draft(file, &error));
    assert_int_equal(error.code, code);
    assert_contains(error.message, "hero: ");
    assert_contains(error.message, cause);
}

static void expect_same_sections(const lmb_model *a, const lmb_model *b) {
    assert_non_null(b);
#define SAME(type, name, tag, mark)                                                                \
    assert_int_equal(a->sections.counts.name, b->sections.counts.name);                            \
    assert_memory_equal(a->sections.name, b->sections.name,                                        \
                        (size_t)a->sections.counts.name * sizeof(type));
    LMB_SECTIONS(SAME)
}

static void tags_differ_and_only_sections_with_items_are_listed(void **state) {
    const lmb_model *model = *state;
    uint32_t listed = 0;
#define TAG(type, name, tag, mark) {tag, model->sections.counts.name},
    const struct {
        const char *tag;
        int count;
    } all[] = {LMB_SECTIONS(TAG)};
    for (int i = 0; i < LMB_COUNT_OF(all); i++) {
        assert_int_equal(strlen(all[i].tag), 4);
        assert_int_equal(lmb_find_chunk(model->bytes, all[i].tag) != NULL, all[i].count > 0);
        listed += all[i].count > 0;
        for (int other = 0; other < i; other++) {
            assert_string_not_equal(all[i].tag, all[other].tag);
        }
    }
    assert_int_equal(((const lmb_header *)model->bytes)->chunk_count, listed);
    assert_null(lmb_find_chunk(model->bytes, "PIXL"));
}

static void chunks_may_come_in_any_order(void **state) {
    const draft file = draft_of(*state);
    lmb_chunk_record *chunks = file.header->chunks;
    for (uint32_t low = 0, high = file.header->chunk_count - 1; low < high; low++, high--) {
        const lmb_chunk_record moved = chunks[low];
        chunks[low] = chunks[high];
        chunks[high] = moved;
    }
    lmb_model *model = open_draft(file, NULL);
    expect_same_sections(*state, model);
    lmb_model_destroy(model);
}

static void keep_warning(void *context, const char *message) {
    lmb_set_error(context, LMB_OK, "%s", message);
}

static void an_unknown_optional_chunk_is_skipped_and_named_when_converting(void **state) {
    const draft file = draft_of(*state);
    add_chunk(file, "Hair", LMB_OPTIONAL);
    lmb_model *model = open_draft(file, NULL);
    expect_same_sections(*state, model);

    lmb_error warning = {0};
    lmb_source source = lmb_source_make("hero.limber", NULL, NULL);
    source.warn = keep_warning;
    source.warn_context = &warning;
    assert_true(lmb_read_source(&source, (lmb_bytes){model->bytes, model->size},
                                &(lmb_import_desc){0}, false));
    assert_contains(warning.message, "chunk \"Hair\"");
    lmb_source_release(&source);
    lmb_model_destroy(model);
}

static void an_unknown_required_chunk_is_refused_by_name(void **state) {
    const draft file = draft_of(*state);
    add_chunk(file, "Hair", LMB_REQUIRED);
    expect_refusal(file, LMB_ERROR_UNSUPPORTED, "needs the chunk \"Hair\"");
}

/* Changes a fresh draft, in which `chunk` is the one with the parents. */
#define EXPECT_DAMAGE(change, cause)                                                               \
    {                                                                                              \
        const draft file = draft_of(*state);                                                       \
        lmb_chunk_record *chunk = chunk_of(file, "PRNT");                                          \
        (void)chunk;                                                                               \
        change;                                                                                    \
        expect_refusal(file, LMB_ERROR_DAMAGED, cause);                                            \
    }

static void chunks_lie_within_the_file(void **state) {
    const char *const outside = "the chunk \"PRNT\" lies outside the file";
    EXPECT_DAMAGE(chunk->offset += 4, outside)
    EXPECT_DAMAGE(chunk->offset = 0, outside)
    EXPECT_DAMAGE(chunk->offset = 128, outside) /* within the list */
    EXPECT_DAMAGE(chunk->offset = UINT32_MAX - 63, outside)
    EXPECT_DAMAGE(chunk->size = UINT32_MAX - 3, outside)
    EXPECT_DAMAGE(chunk->size = (uint32_t)file.size - chunk->offset - 60, outside)
    EXPECT_DAMAGE(add_chunk(file, "Hair", LMB_OPTIONAL)->size = 65, "\"Hair\" lies outside")
    EXPECT_DAMAGE(file.header->chunk_count = 1U << 28, "list of 268435456 chunks lies outside")
}

static void the_list_makes_sense(void **state) {
    EXPECT_DAMAGE(chunk->size -= 1, "\"PRNT\" ends within an item")
    EXPECT_DAMAGE(chunk->mark = 2, "\"PRNT\" is marked neither required nor optional")
    EXPECT_DAMAGE(add_chunk(file, "PRNT", LMB_OPTIONAL), "\"PRNT\" is listed twice")
    EXPECT_DAMAGE(add_chunk(file, "\033[2J", LMB_OPTIONAL), "tag is not text")
    EXPECT_DAMAGE(add_chunk(file, "caf\351", LMB_REQUIRED), "tag is not text")
    EXPECT_DAMAGE(file.header->chunk_count = 0, "names are not terminated")
    EXPECT_DAMAGE(chunk->size -= 4, "the skeleton's counts do not agree")
}

/* The sanitizers are the judges of what still opens. */
static void a_file_without_any_one_chunk_is_refused_or_harmless(void **state) {
    const lmb_model *whole = *state;
    const uint32_t count = ((const lmb_header *)whole->bytes)->chunk_count;
    for (uint32_t i = 0; i < count; i++) {
        const draft file = draft_of(whole);
        const lmb_chunk_record removed = file.header->chunks[i];
        file.header->chunks[i] = file.header->chunks[--file.header->chunk_count];
        lmb_error error = {0};
        lmb_model *model = open_draft(file, &error);
        assert_true(model || (removed.mark == LMB_REQUIRED && error.code == LMB_ERROR_DAMAGED));
        if (model) {
            posed playing = posed_make(model);
            posed_skin(&playing, LMB_SKINNING_AS_SAVED);
            posed_release(&playing);
        }
        lmb_model_destroy(model);
    }
}

static void a_version_is_read_as_its_own_kind_of_header(void **state) {
    draft file = draft_of(*state);
    file.header->preamble.version = 0;
    expect_refusal(file, LMB_ERROR_UNSUPPORTED, "version 0");
    file = draft_of(*state);
    file.header->preamble.version = 1;
    expect_refusal(file, LMB_ERROR_DAMAGED, "lies outside the file");
    file = draft_of(*state);
    file.header->preamble.version = 1;
    file.size = file.header->preamble.size = 320;
    memset((uint8_t *)file.header + file.size - LMB_TAIL_BYTES, 0, LMB_TAIL_BYTES);
    expect_refusal(file, LMB_ERROR_DAMAGED, "its header lies outside the file");
}

static void the_first_kinds_of_chunk_and_any_printable_tag_keep_to_the_same_rules(void **state) {
    EXPECT_DAMAGE(add_chunk(file, "STRS", LMB_OPTIONAL), "\"STRS\" is listed twice")
    EXPECT_DAMAGE(chunk_of(file, "JNTS")->size -= 1, "\"JNTS\" ends within an item")
    EXPECT_DAMAGE(add_chunk(file, " ~~ ", LMB_OPTIONAL)->size = 65, "\" ~~ \" lies outside")
    assert_true(lmb_chunk_is_known(&(lmb_chunk_record){.tag = {'S', 'T', 'R', 'S'}}));
}

/* The header is 108 bytes, and 16 for each chunk. */
static void a_short_file_has_room_for_its_header_and_its_closing_zeros(void **state) {
    const lmb_model *model = *state;
    lmb_error error = {0};
    assert_fails(lmb_model_load_memory(model->bytes, 171, NULL, &error), &error, LMB_ERROR_DAMAGED,
                 "cut off after 171 bytes");
    assert_fails(lmb_model_load_memory(model->bytes, 172, NULL, &error), &error, LMB_ERROR_DAMAGED,
                 "cut off after 172 of its");
    draft file = draft_of(model);
    file.header->chunk_count = 2;
    file.size = file.header->preamble.size = 192;
    memset((uint8_t *)file.header + 128, 0, LMB_TAIL_BYTES);
    expect_refusal(file, LMB_ERROR_DAMAGED, "its list of 2 chunks lies outside");
}

static void only_unknown_chunks_are_warned_of_wherever_they_are_listed(void **state) {
    const draft file = draft_of(*state);
    const lmb_chunk_record unknown = *add_chunk(file, "Hair", LMB_OPTIONAL);
    file.header->chunks[file.header->chunk_count - 1] = file.header->chunks[0];
    file.header->chunks[0] = unknown;
    lmb_model *models[] = {lmb_model_load(STORED_FOLDER "/version-1.limber", NULL, NULL),
                           open_draft(file, NULL)};
    for (int i = 0; i < LMB_COUNT_OF(models); i++) {
        warning_log log = {0};
        assert_non_null(models[i]);
        lmb_warn_of_unknown_chunks(
            &(lmb_source){.path = "hero", .warn = collect_warning, .warn_context = &log},
            models[i]);
        assert_int_equal(log.count, i);
        lmb_model_destroy(models[i]);
    }
}

static int set_up(void **state) {
    lmb_source source = make_full_rig();
    *state = cook_rig(&source, 1e-3F);
    lmb_source_release(&source);
    return 0;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tags_differ_and_only_sections_with_items_are_listed),
        cmocka_unit_test(chunks_may_come_in_any_order),
        cmocka_unit_test(an_unknown_optional_chunk_is_skipped_and_named_when_converting),
        cmocka_unit_test(an_unknown_required_chunk_is_refused_by_name),
        cmocka_unit_test(chunks_lie_within_the_file),
        cmocka_unit_test(the_list_makes_sense),
        cmocka_unit_test(a_file_without_any_one_chunk_is_refused_or_harmless),
        cmocka_unit_test(a_version_is_read_as_its_own_kind_of_header),
        cmocka_unit_test(the_first_kinds_of_chunk_and_any_printable_tag_keep_to_the_same_rules),
        cmocka_unit_test(a_short_file_has_room_for_its_header_and_its_closing_zeros),
        cmocka_unit_test(only_unknown_chunks_are_warned_of_wherever_they_are_listed),
    };
    return cmocka_run_group_tests(tests, set_up, destroy_model);
}
