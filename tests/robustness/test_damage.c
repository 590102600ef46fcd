/* Every format, cut off, with bytes changed, and with an allocator that fails at each call in turn.
 * An import gives a model that is safe to use or a sentence that names the file, and never leaks.
 *
 * LIMBER_DAMAGE_ROUNDS multiplies the number of changed files, for a longer run. */
#include "base/path.h"
#include "formats/classic/binary.h"
#include "formats/classic/samples.h"
#include "gltf/arm.h"
#include "limber/import.h"
#include "model/model.h"
#include "robustness/use.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_SAMPLES = 32,
    SMALL_FILE_BYTES = 16384,
    CHANGES_OF_A_SMALL_FILE = 1000,
    CHANGES_OF_A_LARGE_FILE = 100
};

/* No file here is worth a thousandth of this. */
static const size_t HUGE_ALLOCATION = (size_t)256 << 20;

/* The file at `path` is damaged, and `model` is imported: the same, or one that refers to it. */
typedef struct sample {
    const char *model, *path;
    lmb_bytes bytes;
} sample;

static sample samples[MOST_SAMPLES];
static int sample_count;

static void add_part(const char *model, const char *path) {
    assert_true(sample_count < MOST_SAMPLES);
    samples[sample_count++] = (sample){model, path, read_whole_file(path)};
}

static const char *add_model(const char *path) {
    add_part(path, path);
    return path;
}

static void add_made(const char *name, lmb_buffer made) {
    add_model(write_scratch(name, made.data, made.size));
    lmb_buffer_release(&made);
}

static void add_converted(const char *from, const char *name) {
    assert_true(lmb_convert(from, scratch_path(name), NULL, NULL));
    add_model(scratch_path(name));
}

static int make_samples(void **state) {
    (void)state;
    const char *texture = write_scratch("red.tga", RED_TGA, sizeof RED_TGA - 1);
    const char *arm = add_model(save_arm("arm.gltf", (arm_desc){.texture = "red.tga"}));
    add_part(arm, texture);
    add_converted(arm, "arm.glb");
    add_converted(arm, "arm.limber");
    add_converted(arm, "arm.m3d");
    add_converted("mannequin", "mannequin.limber");
    add_model(write_scratch_text("arm.bvh", arm_bvh));
#ifdef READS_COLLADA
    add_model(write_scratch_text("arm.dae", arm_dae));
#endif
    add_made("arm.iqm", make_arm_iqm());
    add_made("arm.ms3d", make_arm_ms3d(2));
    add_made("arm.pmx", make_arm_pmx(false));
    const char *md5 = add_model(write_scratch_text("arm.md5mesh", arm_md5mesh));
    add_part(md5, write_scratch_text("arm.md5anim", arm_md5anim));
    const char *obj = add_model(write_scratch_text("arm.obj", arm_obj));
    add_part(obj, write_scratch_text("arm.mtl", arm_mtl));
#ifdef ASSIMP_MODELS
    add_model(ASSIMP_MODELS "/FBX/huesitos.fbx");
    add_model(ASSIMP_MODELS "/FBX/boxWithCompressedCTypeArray.FBX");
    add_model(ASSIMP_MODELS "/FBX/cubes_with_mirroring_and_pivot.fbx");
    add_model(ASSIMP_MODELS "/MD5/SimpleCube.md5mesh");
    add_model(ASSIMP_MODELS "/OBJ/concave_polygon.obj");
    add_model(ASSIMP_MODELS "/OBJ/box_UTF16BE.obj");
#endif
    return 0;
}

typedef struct stand_in {
    const char *path;
    lmb_bytes bytes;
} stand_in;

static bool serve(void *context, const char *path, lmb_file *file) {
    const stand_in *damaged = context;
    const lmb_bytes *bytes = strcmp(path, damaged->path) == 0 ? &damaged->bytes : NULL;
    for (int i = 0; !bytes && i < sample_count; i++) {
        bytes = strcmp(path, samples[i].path) == 0 ? &samples[i].bytes : NULL;
    }
    void *room = bytes ? lmb_file_reserve(file, bytes->size) : NULL;
    if (room) {
        memcpy(room, bytes->data, bytes->size);
    }
    return room != NULL;
}

/* Returns the import's status. `attempt` tells which one went wrong. */
static lmb_status import(const sample *of, lmb_bytes bytes, counting_allocator *memory,
                         long attempt) {
    stand_in damaged = {of->path, bytes};
    const lmb_import_desc desc = {
        .read_file = serve, .context = &damaged, .allocator = allocator_from(memory)};
    lmb_error error = {0};
    lmb_model *model = lmb_import(of->model, &desc, &error);
    if (model) {
        use_model(model);
    }
    lmb_model_destroy(model);
    const bool names_a_file = strstr(error.message, lmb_path_name(of->model)) ||
                              strstr(error.message, lmb_path_name(of->path));
    if (memory->live_bytes > 0 || memory->peak_bytes > HUGE_ALLOCATION ||
        (!model && (error.code == LMB_OK || !names_a_file))) {
        fail_msg("%s, attempt %ld: %zu bytes leaked, %zu at the peak, and \"%s\"", of->path,
                 attempt, memory->live_bytes, memory->peak_bytes, error.message);
    }
    return model ? LMB_OK : error.code;
}

static int change_count(const sample *of) {
    return of->bytes.size <= SMALL_FILE_BYTES ? CHANGES_OF_A_SMALL_FILE : CHANGES_OF_A_LARGE_FILE;
}

static void cut_off_files_do_no_harm(void **state) {
    (void)state;
    for (const sample *of = samples; of < samples + sample_count; of++) {
        const bool states_its_size =
            lmb_path_has_extension(of->path, ".glb") || lmb_path_has_extension(of->path, ".limber");
        const size_t step = of->bytes.size / (size_t)change_count(of) + 1;
        for (size_t size = 0; size < of->bytes.size; size += step) {
            const lmb_status status =
                import(of, (lmb_bytes){of->bytes.data, size}, &(counting_allocator){0}, (long)size);
            assert_true(status != LMB_OK || !states_its_size);
        }
    }
}

/* A changed digit keeps text well formed, and so reaches past the parser. */
static void change_a_digit(test_random *random, uint8_t *bytes, size_t size, size_t at) {
    while (at < size && (bytes[at] < '0' || bytes[at] > '9')) {
        at++;
    }
    if (at < size) {
        bytes[at] = (uint8_t) "0123456789-e"[random_int(random, 12)];
    }
}

static void change_bytes(test_random *random, uint8_t *bytes, size_t size) {
    /* As counts: none, all and the extremes. As floats: NaN, infinity, huge and tiny. */
    static const uint32_t words[] = {0,          0xFFFFFFFF, 0x7FFFFFFF, 0x80000000,
                                     0x7F800000, 0x7F000000, 0x00010000, 1};
    /* Headers and tables come first, so half of the changes go near the start. */
    const int reach = random_int(random, 2) ? (int)size : lmb_min_int((int)size, 2048);
    const size_t at = (size_t)random_int(random, reach);
    switch (random_int(random, 4)) {
    case 0:
        bytes[at] ^= (uint8_t)(1 << random_int(random, 8));
        break;
    case 1:
        bytes[at] = (uint8_t)random_bits(random);
        break;
    case 2:
        if (at / 4 * 4 + 4 <= size) {
            memcpy(bytes + at / 4 * 4, &words[random_int(random, LMB_COUNT_OF(words))], 4);
        }
        break;
    default:
        change_a_digit(random, bytes, size, at);
    }
}

static void changed_bytes_do_no_harm(void **state) {
    (void)state;
    const char *rounds = getenv("LIMBER_DAMAGE_ROUNDS");
    for (const sample *of = samples; of < samples + sample_count; of++) {
        const size_t size = of->bytes.size;
        uint8_t *bytes = lmb_allocate(NULL, size);
        assert_non_null(bytes);
        const long count = change_count(of) * (rounds ? strtol(rounds, NULL, 10) : 1);
        long accepted = 0;
        for (long attempt = 0; attempt < count; attempt++) {
            test_random random = {(uint64_t)attempt};
            memcpy(bytes, of->bytes.data, size);
            for (int left = 1 + random_int(&random, 3); left > 0; left--) {
                change_bytes(&random, bytes, size);
            }
            if (lmb_path_has_extension(of->path, ".limber")) {
                lmb_model_seal(bytes, size); /* or nothing would get past the checksum */
            }
            accepted +=
                import(of, (lmb_bytes){bytes, size}, &(counting_allocator){0}, attempt) == LMB_OK;
        }
        lmb_release(bytes);
        assert_true(accepted > 0); /* otherwise the changes test only the first check */
    }
}

static void an_import_can_run_out_of_memory_at_any_call(void **state) {
    (void)state;
    for (const sample *of = samples; of < samples + sample_count; of++) {
        counting_allocator enough = {0};
        assert_int_equal(import(of, of->bytes, &enough, 0), LMB_OK);
        for (long call = 1; call <= enough.calls && of->model == of->path; call++) {
            const lmb_status status =
                import(of, of->bytes, &(counting_allocator){.failing_call = call}, call);
            if (status != LMB_ERROR_MEMORY) {
                fail_msg("%s: call %ld failed, and the status is %d", of->path, call, status);
            }
        }
    }
}

static void assert_conversion_can_run_out(const char *from, const char *name) {
    const char *output = write_scratch_text(name, "old");
    const char *clips = samples[0].path;
    for (long call = 1;; call++) {
        counting_allocator memory = {.failing_call = call};
        const lmb_import_desc desc = {
            .clip_paths = &clips, .clip_path_count = 1, .allocator = allocator_from(&memory)};
        lmb_error error = {0};
        const bool written = lmb_convert(from, output, &desc, &error);
        assert_int_equal(memory.live_bytes, 0);
        assert_int_equal(written, memory.calls < call);
        if (written) {
            return;
        }
        assert_int_equal(error.code, LMB_ERROR_MEMORY);
        assert_string_equal(read_whole_file(output).data, "old");
    }
}

static void a_conversion_can_run_out_of_memory_at_any_call(void **state) {
    (void)state;
    static const char *const names[] = {"out/arm.limber", "out/arm.glb", "out/arm.m3d",
                                        "out/arm.bvh"};
    for (int i = 0; i < LMB_COUNT_OF(names); i++) {
        assert_conversion_can_run_out(scratch_path("arm.glb"), names[i]);
        assert_conversion_can_run_out(scratch_path("arm.limber"), names[i]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cut_off_files_do_no_harm),
        cmocka_unit_test(changed_bytes_do_no_harm),
        cmocka_unit_test(an_import_can_run_out_of_memory_at_any_call),
        cmocka_unit_test(a_conversion_can_run_out_of_memory_at_any_call),
    };
    return cmocka_run_group_tests(tests, make_samples, NULL);
}
