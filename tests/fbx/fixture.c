#include "fbx/fixture.h"

#include "formats/shortage.h"
#include "source/evaluate.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const fbx_form forms[] = {{"text", 0, false, false},
                                 {"binary", 7400, false, false},
                                 {"wide and deflated", 7500, true, false},
                                 {"big-endian", 7700, true, true}};
static const fbx_form *form = forms;

lmb_source loaded;
lmb_error load_error;
warning_log load_warnings;
fbx_scene loaded_scene;
static lmb_import_desc load_desc = {.warn = collect_warning, .context = &load_warnings};

int run_in_every_form(const struct CMUnitTest *tests, size_t count) {
    int failures = 0;
    for (form = forms; form < forms + LMB_COUNT_OF(forms); form++) {
        print_message("As %s:\n", form->name);
        failures += _cmocka_run_group_tests(form->name, tests, count, NULL, NULL);
    }
    form = forms;
    lmb_source_release(&loaded);
    return failures;
}

bool is_text_form(void) {
    return form->version == 0;
}

lmb_buffer make_fbx(fbx_parts parts) {
    lmb_buffer text = {0};
    lmb_buffer_format(
        &text,
        "; FBX 7.4.0 project file\n"
        "GlobalSettings: {\n" PROPERTIES(
            P("UnitScaleFactor", "100") "%s") "}\n"
                                              "Objects: {\n%s}\nConnections: {\n%s}\n%s",
        parts.settings ? parts.settings : "", parts.objects ? parts.objects : "",
        parts.links ? parts.links : "", parts.rest ? parts.rest : "");
    if (form->version == 0) {
        return text;
    }
    const lmb_buffer binary = make_binary_fbx(lmb_buffer_bytes(&text), form);
    lmb_buffer_release(&text);
    return binary;
}

/* Returns a copy with nothing after its end. */
static lmb_bytes start_loading(lmb_bytes bytes, const lmb_allocator *allocator) {
    static const char *path;
    lmb_source_release(&loaded);
    path = path ? path : scratch_path("model.fbx");
    load_desc.allocator = allocator ? *allocator : (lmb_allocator){0};
    load_error = (lmb_error){0};
    load_warnings = (warning_log){0};
    loaded = lmb_source_for_import(path, &load_desc, &load_error);
    return (lmb_bytes){lmb_arena_copy(&loaded.arena, bytes.data, bytes.size, 1), bytes.size};
}

bool try_load_bytes(lmb_bytes bytes, const lmb_allocator *allocator) {
    bytes = start_loading(bytes, allocator);
    return bytes.data && lmb_read_source(&loaded, bytes, &load_desc, false);
}

bool try_load_text(const char *text) {
    return try_load_bytes((lmb_bytes){(const uint8_t *)text, strlen(text)}, NULL);
}

bool try_parse_bytes(lmb_bytes bytes) {
    static fbx_file file;
    bytes = start_loading(bytes, NULL);
    file = (fbx_file){.source = &loaded, .arena = &loaded.arena};
    loaded_scene = (fbx_scene){.file = &file, .source = &loaded};
    return lmb_fbx_parse(&file, bytes);
}

void load_scene(fbx_parts parts) {
    lmb_buffer file = make_fbx(parts);
    assert_true(try_parse_bytes(lmb_buffer_bytes(&file)) && lmb_fbx_read_scene(&loaded_scene));
    lmb_buffer_release(&file);
}

void load_fbx_once(fbx_parts parts) {
    lmb_buffer file = make_fbx(parts);
    if (!try_load_bytes(lmb_buffer_bytes(&file), NULL)) {
        fail_msg("%s", load_error.message);
    }
    lmb_buffer_release(&file);
}

static bool read_bytes(lmb_source *source, const lmb_import_desc *desc, const void *bytes) {
    return lmb_read_source(source, *(const lmb_bytes *)bytes, desc, false);
}

static bool try_load(fbx_parts parts) {
    lmb_buffer file = make_fbx(parts);
    const lmb_bytes bytes = lmb_buffer_bytes(&file);
    const bool ok = try_load_bytes(bytes, NULL);
    if (ok && is_text_form() && bytes.size <= SMALL_FILE_BYTES) {
        assert_job_can_run_out(read_bytes, &bytes, loaded.path, NULL);
    }
    lmb_buffer_release(&file);
    return ok;
}

void load_fbx(fbx_parts parts) {
    if (!try_load(parts)) {
        fail_msg("%s", load_error.message);
    }
}

void assert_refused(fbx_parts parts, lmb_status code, const char *cause) {
    assert_false(try_load(parts));
    assert_contains(load_error.message, cause);
    assert_contains(load_error.message, form->version ? "model.fbx: byte " : "model.fbx: line ");
    assert_int_equal(load_error.code, code);
}

int joint_named(const lmb_source *source, const char *name) {
    for (int i = 0; i < source->joint_count; i++) {
        if (strcmp(source->joints[i].name, name) == 0) {
            return i;
        }
    }
    fail_msg("no joint is called %s", name);
    return 0;
}

lmb_vec3 point_of(const char *joint, lmb_vec3 point, float seconds) {
    const int index = joint_named(&loaded, joint);
    assert_true(seconds == REST || loaded.clip_count > 0);
    lmb_transform *locals = LMB_NEW(&loaded.arena, lmb_transform, loaded.joint_count);
    lmb_matrix *matrices = LMB_NEW(&loaded.arena, lmb_matrix, loaded.joint_count);
    lmb_source_sample(&loaded, seconds == REST ? NULL : loaded.clips, seconds, locals, NULL);
    lmb_source_joint_matrices(&loaded, locals, matrices);
    return lmb_matrix_point(&matrices[index], point);
}

lmb_vec3 corner_at(int mesh_index, int corner, float seconds) {
    const lmb_source_mesh *mesh = &loaded.meshes[mesh_index];
    lmb_transform *locals = LMB_NEW(&loaded.arena, lmb_transform, loaded.joint_count);
    lmb_matrix *matrices = LMB_NEW(&loaded.arena, lmb_matrix, loaded.joint_count);
    float *weights = LMB_NEW(&loaded.arena, float, loaded.morph_count);
    lmb_source_sample(&loaded, seconds == REST ? NULL : loaded.clips, seconds, locals, weights);
    lmb_source_joint_matrices(&loaded, locals, matrices);
    const uint32_t vertex = mesh->indices[corner];
    lmb_vec3 point = mesh->positions[vertex];
    for (const lmb_source_shape *shape = mesh->shapes;
         shape && shape < mesh->shapes + mesh->shape_count; shape++) {
        for (int i = 0; i < shape->count; i++) {
            const float weight = shape->vertices[i] == vertex ? weights[shape->morph] : 0;
            point = lmb_vec3_add(point, lmb_vec3_scale(shape->positions[i], weight));
        }
    }
    const lmb_matrix matrix = lmb_source_vertex_matrix(mesh, (int)vertex, matrices);
    return lmb_matrix_point(&matrix, point);
}

float x_at(float seconds) {
    return point_of("a", vec3(0, 0, 0), seconds).x;
}

void load_curve(const char *keys) {
    char objects[2000];
    snprintf(objects, sizeof objects, LIST(BONE(1, "a", ""), TAKE, CURVE(5, "%s")), keys);
    load_fbx((fbx_parts){.objects = objects,
                         .links = TAKE_LINKS DRIVE(5, 91, 1, "Lcl Translation", "X")});
}

const char *formatted(const char *format, ...) {
    static char texts[16][4000];
    static int calls;
    char *text = texts[calls++ % LMB_COUNT_OF(texts)];
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(text, sizeof *texts, format, arguments);
    va_end(arguments);
    assert_in_range(length, 0, sizeof *texts - 1);
    return text;
}

int read_list(const char *list, double numbers[MOST_LISTED]) {
    int count = 0;
    for (char *end = NULL; *list; list = end + (*end == ',')) {
        assert_true(count < MOST_LISTED);
        numbers[count++] = strtod(list, &end);
    }
    return count;
}

const char *keys_at(const char *seconds, const char *values, const char *flags,
                    const char *numbers) {
    double times[MOST_LISTED];
    char ticks[24 * MOST_LISTED] = "";
    const int count = read_list(seconds, times);
    for (int i = 0; i < count; i++) {
        snprintf(ticks + strlen(ticks), 24, "%lld,", llround(times[i] * 46186158000.0));
    }
    return formatted(KEYS("%s", "%s", "%s", "%s"), ticks, values, flags, numbers);
}
