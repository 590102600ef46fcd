/* The XML and the archive around a scene, the limits, and real files. */
#include "base/buffer.h"
#include "base/limits.h"
#include "fixture.h"
#include "formats/inflate.h"

#include <stdio.h>
#include <string.h>

static void the_slips_of_exporters_are_forgiven(void **state) {
    (void)state;
    static const char *const slips[][2] = {
        {"<?xml", "\n <?xml"},
        {"encoding='utf-8'", "encoding='ISO-8859-1'"},
        {"</COLLADA>", "</COLLADA>\x1A rubbish"},
        {"<asset>", "<asset><title>R&D \x01 &amp; &#65;<![CDATA[ a & <b ]]></title>"},
        {"<asset>", "<!-- a -- b & ' --><asset>"},
        {"id='body'", "id='body' name=\"<it's me>\""},
        {"1 1 0 0 2.5", "1 1 0 <!-- tip --> 0 2,5"},
        {"<scene>...</scene>", ""},
        {"source='#uvs'", "source='#u%76s'"},
        {"<source id='times'>", "<source id='uvs'/><source id='times'>"},
    };
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(slips); i++) {
        read_collada(&file, ARM_WITH(slips[i][0], slips[i][1]));
        assert_arm_is_bent(&file);
    }
    read_collada_hard(&file, ARM_WITH("id='paint'", "id='paint' name='a&b<c &lt;'"));
    assert_string_equal(file.source.materials->name, "a&b<c <");
    read_model(&file, write_scratch_text("known by its content.xml", arm_dae));
    assert_arm_is_bent(&file);
    finish(&file);
}

static void says_why_a_document_is_refused(void **state) {
    (void)state;
    assert_refused("a.dae", "Dear reader", "line 1: this is not XML");
    assert_refused("a.dae", "<html></html>", "<html> is not <COLLADA>");
    assert_refused("a.dae", ARM_WITH("</mesh>", "</mash>"), "line 13: this is not XML: mismatched");
    assert_refused("a.dae", ARM_WITH("</scene>\n</COLLADA>", "</sce"), "the file is cut off");
    assert_refused("a.dae", "<!DOCTYPE COLLADA [<!ENTITY a 'b'>]><COLLADA/>",
                   "may not declare entities");
    assert_refused_as(LMB_ERROR_UNSUPPORTED, "a.dae", "<COLLADA/>", "has no <visual_scene>");
    assert_refused_as(LMB_ERROR_UNSUPPORTED, "a.dae", "<COLLADA><visual_scene/></COLLADA>",
                      "holds no faces and no skeleton");
}

static void assert_over_limit(lmb_buffer *text, const char *message_part) {
    const lmb_bytes bytes = lmb_buffer_bytes(text);
    reading file = {.bytes = &bytes};
    assert_fails(try_reading(&file, "big.dae"), &file.error, LMB_ERROR_LIMIT, message_part);
    assert_true(file.memory.peak_bytes < (size_t)200 << 20);
    finish(&file);
    lmb_buffer_release(text);
}

static void a_small_file_cannot_ask_for_endless_work(void **state) {
    (void)state;
    lmb_buffer doubling = {0};
    lmb_buffer_text(&doubling, "<COLLADA><visual_scene>");
    for (int i = 0; i < 40; i++) {
        lmb_buffer_format(
            &doubling,
            "<node id='n%d'><instance_node url='#n%d'/><instance_node url='#n%d'/></node>", i,
            i + 1, i + 1);
    }
    lmb_buffer_text(&doubling, "<node id='n40'/></visual_scene></COLLADA>");
    assert_over_limit(&doubling, "limit of 65535 joints");

    lmb_buffer spinning = {0};
    lmb_buffer_text(&spinning, ARM_WITH(">0 0.5<", ">0 30000<", ">0 90<", ">0 1e9<"));
    assert_over_limit(&spinning, "more work than the limit");
}

/* ---- Archives ---- */

static void put(lmb_buffer *out, size_t value, int bytes) {
    for (int i = 0; i < bytes; i++) {
        lmb_buffer_append(out, &(uint8_t){(uint8_t)(i < 4 ? value >> 8 * i : 0)}, 1);
    }
}

typedef struct archive {
    lmb_buffer files, directory;
    size_t count;
    size_t extra, comment; /* in bytes, for each file */
} archive;

/* Deflate's data is zlib's, less two bytes before and four after. */
static void add_file(archive *zip, const char *path, const char *data, size_t size, bool deflates) {
    uint8_t packed[4096];
    uLongf packed_size = sizeof packed;
    assert_int_equal(compress(packed, &packed_size, (const Bytef *)data, size), Z_OK);
    const size_t offset = zip->files.size;
    lmb_buffer_text(&zip->files, "PK\3\4");
    lmb_buffer_append(&zip->directory, "PK\1\2\24\0", 6);
    for (int i = 0; i < 2; i++) {
        lmb_buffer *out = i == 0 ? &zip->files : &zip->directory;
        put(out, 20, 4);
        put(out, deflates ? 8 : 0, 6);
        put(out, crc32(0, (const Bytef *)data, (uInt)size), 4);
        put(out, deflates ? packed_size - 6 : size, 4);
        put(out, size, 4);
        put(out, strlen(path), 2);
        put(out, zip->extra, 2);
        put(out, zip->comment, i == 0 ? 0 : 10);
        put(out, offset, i == 0 ? 0 : 4);
        lmb_buffer_text(out, path);
        put(out, 0, (int)(i == 0 ? zip->extra : zip->extra + zip->comment));
    }
    lmb_buffer_append(&zip->files, deflates ? (const void *)(packed + 2) : data,
                      deflates ? packed_size - 6 : size);
    zip->count++;
}

static lmb_buffer close_archive(archive zip) {
    const size_t offset = zip.files.size;
    lmb_buffer_append(&zip.files, zip.directory.data, zip.directory.size);
    lmb_buffer_append(&zip.files, "PK\5\6\0\0\0\0", 8);
    put(&zip.files, zip.count | zip.count << 16, 4);
    put(&zip.files, zip.directory.size, 4);
    put(&zip.files, offset, 6);
    lmb_buffer_release(&zip.directory);
    return zip.files;
}

static lmb_buffer make_archive(const char *manifest) {
    const char *text = ARM_WITH("<color>1 0.5 0 1</color>", "<texture texture='../Maps/red.tga'/>");
    archive zip = {0};
    add_file(&zip, "__MACOSX/._my arm.dae", "?", 1, false);
    if (manifest) {
        add_file(&zip, "other.dae", "?", 1, false);
        add_file(&zip, "manifest.xml", manifest, strlen(manifest), false);
    }
    add_file(&zip, "models/my arm.dae", text, strlen(text), true);
    add_file(&zip, "old/red.tga", BLUE_TGA, sizeof BLUE_TGA - 1, false);
    add_file(&zip, "maps/red.tga", RED_TGA, sizeof RED_TGA - 1, true);
    return close_archive(zip);
}

static void a_small_archive_cannot_ask_for_a_huge_tree(void **state) {
    (void)state;
    lmb_buffer tags = {0};
    lmb_buffer_text(&tags, "<COLLADA>");
    for (int i = 0; i < 600000; i++) {
        lmb_buffer_text(&tags, "<a/>");
    }
    archive files = {0};
    add_file(&files, "tags.dae", (const char *)tags.data, tags.size, true);
    lmb_buffer zip = close_archive(files);
    lmb_error error;
    assert_fails(lmb_import_memory(zip.data, zip.size, "a.zae", NULL, &error), &error,
                 LMB_ERROR_LIMIT, "\"tags.dae\" has more tags than the limit");
    lmb_buffer_release(&zip);
    lmb_buffer_release(&tags);
}

static void an_archive_holds_the_document_and_its_images(void **state) {
    (void)state;
    static const char *const manifests[] = {NULL, "<dae_root>./models/my%20arm.dae</dae_root>"};
    for (int i = 0; i < LMB_COUNT_OF(manifests); i++) {
        lmb_buffer zip = make_archive(manifests[i]);
        reading file = {0};
        const lmb_source *source =
            read_and_run_out(&file, write_scratch("arm.zae", zip.data, zip.size));
        assert_arm_is_bent(&file);
        assert_memory_equal(source->textures->file.data, RED_TGA, sizeof RED_TGA - 1);
        finish(&file);
        lmb_buffer_release(&zip);
    }
}

/* The checksum leaves no way for a changed byte to change the arm. */
static void a_damaged_archive_is_refused_or_reads_the_same(void **state) {
    (void)state;
    lmb_buffer zip = make_archive(NULL);
    lmb_bytes bytes = lmb_buffer_bytes(&zip);
    reading file = {.bytes = &bytes};
    for (size_t i = 0; i < zip.size; i++) {
        zip.data[i] ^= 0x81;
        if (try_reading(&file, "arm.zae")) {
            assert_arm_is_bent(&file);
        } else {
            assert_contains(file.error.message, "arm.zae: ");
        }
        zip.data[i] ^= 0x81;
    }
    bytes.size--;
    assert_fails(try_reading(&file, "arm.zae"), &file.error, LMB_ERROR_DAMAGED, "is cut off");
    finish(&file);
    lmb_buffer_release(&zip);
}

/* The counts are the sums of the files' own `count` attributes. */
static void real_files_have_their_triangles_and_clips(void **state) {
    (void)state;
    static const struct {
        const char *name;
        int triangles, clips;
    } files[] = {{"duck.zae", 4212, 0},
                 {"duck_nomanifest.zae", 4212, 0},
                 {"cube_UTF16LE.dae", 12, 0},
                 {"cube_tristrips.dae", 12, 0},
                 {"kwxport_test_vcolors.dae", 12, 0},
                 {"AsXML.xml", 12, 0},
                 {"box_nested_animation.dae", 12, 1},
                 {"anims_with_full_rotations_between_keys.DAE", 64 * 12, 1}};
    if (strstr(ASSIMP_MODELS, "NOTFOUND")) {
        skip();
    }
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(files); i++) {
        char path[1024];
        snprintf(path, sizeof path, "%s/Collada/%s", ASSIMP_MODELS, files[i].name);
        const lmb_source *source = read_model(&file, path);
        int index_count = 0;
        for (int k = 0; k < source->mesh_count; k++) {
            index_count += source->meshes[k].index_count;
        }
        assert_int_equal(index_count, 3 * files[i].triangles);
        assert_int_equal(source->clip_count, files[i].clips);
    }
    finish(&file);
}

/* From a block of just its size, so that a read past its end shows. */
static bool try_opening(reading *file, lmb_zip *zip, const lmb_buffer *bytes) {
    start_reading(file, "a.zae");
    lmb_arena *arena = &file->source.arena;
    const lmb_bytes copy = {lmb_arena_copy(arena, bytes->data, bytes->size, 1), bytes->size};
    return lmb_zip_open(zip, &file->source, copy, arena);
}

static void an_archive_ends_with_its_record_and_up_to_65535_bytes_of_comment(void **state) {
    (void)state;
    assert_true(lmb_is_zip((lmb_bytes){(const uint8_t *)"PK\3\4", 4}));
    assert_false(lmb_is_zip((lmb_bytes){(const uint8_t *)"PK\3\4", 3}));
    static const size_t sizes[] = {21, 22, 22 + 65535, 22 + 65536};
    lmb_buffer bytes = close_archive((archive){0});
    assert_non_null(lmb_buffer_extend(&bytes, 65536));
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(sizes); i++) {
        lmb_zip zip;
        bytes.size = sizes[i];
        assert_int_equal(try_opening(&file, &zip, &bytes), i == 1 || i == 2);
    }
    finish(&file);
    lmb_buffer_release(&bytes);
}

static void a_file_is_found_by_its_path_or_else_by_its_name(void **state) {
    (void)state;
    static const char *const paths[] = {"a/x.png", "b/x.png", "y.png", "c/"};
    static const struct {
        const char *path;
        int entry;
    } cases[] = {{"a/x.png", 0}, {"B/X.PNG", 1}, {"./b/x.png", 1}, {"../.././b/x.png", 1},
                 {"z/x.png", 0}, {"z/y.png", 2}, {"z.png", -1},    {"c/", -1}};
    archive files = {.extra = 3, .comment = 7};
    for (int i = 0; i < LMB_COUNT_OF(paths); i++) {
        add_file(&files, paths[i], paths[i], strlen(paths[i]), i % 2);
    }
    lmb_buffer bytes = close_archive(files);
    reading file = {0};
    lmb_zip zip;
    assert_true(try_opening(&file, &zip, &bytes));
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const lmb_zip_entry *entry = lmb_zip_find(&zip, cases[i].path);
        assert_int_equal(entry ? entry - zip.entries : -1, cases[i].entry);
    }
    for (int i = 0; i < LMB_COUNT_OF(paths); i++) {
        lmb_bytes content;
        assert_true(lmb_zip_unpack(&zip, &zip.entries[i], &file.source.arena, &content));
        assert_int_equal(content.size, strlen(paths[i]));
        assert_memory_equal(content.data, paths[i], content.size);
    }
    finish(&file);
    lmb_buffer_release(&bytes);
}

static lmb_buffer archive_of(const char *text, size_t size) {
    archive files = {0};
    add_file(&files, "a.dae", text, size, true);
    return close_archive(files);
}

/* The offsets are those of PKWARE's APPNOTE, in the file's entry in the directory. */
static void each_field_of_an_entry_is_checked(void **state) {
    (void)state;
    static const struct {
        size_t offset;
        uint8_t added;
        lmb_status code;
        const char *cause;
    } cases[] = {
        {8, 1, LMB_ERROR_UNSUPPORTED, "is encrypted"},
        {10, 4, LMB_ERROR_UNSUPPORTED, "not packed by deflate"},
        {16, 1, LMB_ERROR_DAMAGED, "\"a.dae\" in the archive is damaged"},
        {20, 46 + 5 + 22, LMB_ERROR_UNSUPPORTED, "has no <visual_scene>"}, /* to the very end */
        {20, 46 + 5 + 23, LMB_ERROR_DAMAGED, "in the archive is damaged"},
        {24, 1, LMB_ERROR_DAMAGED, "in the archive is damaged"},
        {27, 1, LMB_ERROR_DAMAGED, "in the archive is damaged"},
        {28, 23, LMB_ERROR_DAMAGED, "directory is damaged"},
        {43, 1, LMB_ERROR_DAMAGED, "in the archive is damaged"}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        lmb_buffer zip = archive_of("<COLLADA/>", 10);
        zip.data[zip.size - (46 + 5 + 22) + cases[i].offset] += cases[i].added;
        const lmb_bytes bytes = lmb_buffer_bytes(&zip);
        reading file = {.bytes = &bytes};
        assert_fails(try_reading(&file, "a.zae"), &file.error, cases[i].code, cases[i].cause);
        assert_true(file.memory.peak_bytes < (size_t)1 << 20);
        finish(&file);
        lmb_buffer_release(&zip);
    }
}

static void all_that_an_archive_unpacks_counts_towards_one_limit(void **state) {
    (void)state;
    lmb_buffer bytes = archive_of("x", 1);
    reading file = {0};
    lmb_zip zip;
    lmb_bytes content;
    assert_true(try_opening(&file, &zip, &bytes));
    zip.unpacked_bytes = LMB_MAX_INFLATED_BYTES - 1;
    assert_true(lmb_zip_unpack(&zip, zip.entries, &file.source.arena, &content));
    assert_fails(lmb_zip_unpack(&zip, zip.entries, &file.source.arena, &content), &file.error,
                 LMB_ERROR_LIMIT, "unpacks to more than the limit of 2000 MB");
    finish(&file);
    lmb_buffer_release(&bytes);
}

/* Each "<" and "=" counts. The archive is filled up to a known size. */
static void a_document_may_have_half_a_million_tags_and_8_for_each_byte(void **state) {
    (void)state;
    const size_t archive_size = 2000;
    for (size_t over = 0; over < 2; over++) {
        const size_t count = (1 << 19) + 8 * archive_size + over - 2;
        lmb_buffer text = {0};
        lmb_buffer_text(&text, "<COLLADA>");
        memset(lmb_buffer_extend(&text, count), '=', count);
        lmb_buffer_text(&text, "</COLLADA>");
        lmb_buffer zip = archive_of((const char *)text.data, text.size);
        assert_non_null(lmb_buffer_extend(&zip, archive_size - zip.size));
        lmb_error error;
        assert_null(lmb_import_memory(zip.data, zip.size, "a.zae", NULL, &error));
        assert_contains(error.message, over ? "more tags than the limit" : "has no <visual_scene>");
        lmb_buffer_release(&zip);
        lmb_buffer_release(&text);
    }
}

static void a_hidden_file_or_an_image_is_not_the_document(void **state) {
    (void)state;
    archive files = {0};
    add_file(&files, "a/.b.dae", arm_dae, strlen(arm_dae), false);
    add_file(&files, "b.tga", arm_dae, strlen(arm_dae), false);
    lmb_buffer zip = close_archive(files);
    lmb_error error;
    assert_fails(lmb_import_memory(zip.data, zip.size, "a.zae", NULL, &error), &error,
                 LMB_ERROR_DAMAGED, "the archive holds no .dae file");
    lmb_buffer_release(&zip);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_slips_of_exporters_are_forgiven),
        cmocka_unit_test(says_why_a_document_is_refused),
        cmocka_unit_test(a_small_file_cannot_ask_for_endless_work),
        cmocka_unit_test(a_small_archive_cannot_ask_for_a_huge_tree),
        cmocka_unit_test(an_archive_holds_the_document_and_its_images),
        cmocka_unit_test(a_damaged_archive_is_refused_or_reads_the_same),
        cmocka_unit_test(real_files_have_their_triangles_and_clips),
        cmocka_unit_test(an_archive_ends_with_its_record_and_up_to_65535_bytes_of_comment),
        cmocka_unit_test(a_file_is_found_by_its_path_or_else_by_its_name),
        cmocka_unit_test(each_field_of_an_entry_is_checked),
        cmocka_unit_test(all_that_an_archive_unpacks_counts_towards_one_limit),
        cmocka_unit_test(a_document_may_have_half_a_million_tags_and_8_for_each_byte),
        cmocka_unit_test(a_hidden_file_or_an_image_is_not_the_document),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
