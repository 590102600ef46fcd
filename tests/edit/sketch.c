#include "sketch.h"

#include "source/evaluate.h"

const sketch_joint STILT[] = {{"a", -1, .offset = {0, 1, 0}}, {"b", 0, .offset = {0, -1, 0}}, {0}};

const sketch_joint BIPED[] = {{"a", -1, .offset = {0, 1, 0}},
                              {"LeftFoot", 0, .offset = {1, -1, 0}},
                              {"RightFoot", 0, .offset = {-1, -1, 0}},
                              {"ball", -1, .kind = LMB_JOINT_NODE},
                              {0}};

lmb_source_clip *make_sketch(sketch *figure, const sketch_joint *joints, float seconds) {
    *figure = (sketch){0};
    figure->allocator = allocator_from(&figure->counter);
    figure->source = lmb_source_make("sketch", &figure->allocator, &figure->error);
    figure->scratch = lmb_arena_like(&figure->source.arena);
    lmb_source *source = &figure->source;
    source->warn_with_code = collect_coded_warning;
    source->warn_context = &figure->warnings;
    for (; joints->name; joints++) {
        lmb_source_joint *joint = lmb_source_add_joint(source, joints->name);
        assert_non_null(joint);
        joint->parent = joints->parent;
        joint->kind = joints->kind;
        joint->rest.translation = joints->offset;
    }
    assert_non_null(lmb_source_add_morph(source, "smile"));
    lmb_source_clip *clip = lmb_source_add_clip(source, "take");
    assert_non_null(clip);
    clip->seconds = seconds;
    return clip;
}

void release_sketch(sketch *figure) {
    lmb_arena_release(&figure->scratch);
    lmb_source_release(&figure->source);
    assert_int_equal(figure->counter.live_bytes, 0);
}

void add_curve(sketch *figure, int target, lmb_curve curve) {
    lmb_source *source = &figure->source;
    assert_true(
        lmb_source_copy_track(source, &source->clips[source->clip_count - 1], target, curve));
}

void add_keys(sketch *figure, int target, lmb_channel channel, int count, const float *times,
              const void *values) {
    add_curve(figure, target, (lmb_curve){channel, LMB_INTERPOLATION_LINEAR, count, times, values});
}

void add_slide(sketch *figure, int joint, lmb_vec3 way) {
    const lmb_vec3 start = figure->source.joints[joint].rest.translation;
    add_keys(figure, joint, LMB_CHANNEL_TRANSLATION, 2,
             (float[]){0, figure->source.clips[0].seconds},
             (lmb_vec3[]){start, lmb_vec3_add(start, way)});
}

void add_triangle(sketch *figure) {
    static const lmb_vec3 positions[] = {{0, 0.9F, 0}, {1, 0, 0}, {-1, 0, 0.5F}};
    static const lmb_vec3 normals[] = {{0, 0, 1}, {0, 0, 1}, {0, 0, 1}};
    static const uint32_t indices[] = {0, 1, 2};
    static const lmb_part part = {.index_count = 3, .material = -1};
    static const lmb_bind binds[] = {
        {.joint = 0, .joint_from_mesh = {{{1, 0, 0, 0}, {0, 1, 0, -1}, {0, 0, 1, 0}}}},
        {.joint = 1, .joint_from_mesh = {{{1, 0, 0, -1}, {0, 1, 0, 0}, {0, 0, 1, 0}}}},
        {.joint = 2, .joint_from_mesh = {{{1, 0, 0, 1}, {0, 1, 0, 0}, {0, 0, 1, 0}}}}};
    static const uint32_t starts[] = {0, 1, 3, 6};
    static const lmb_influence influences[] = {{0, 1},    {1, 0.75F},  {0, 0.25F},
                                               {0, 0.5F}, {1, 0.375F}, {2, 0.125F}};
    static const lmb_source_shape shape = {0, 2, indices, positions, NULL, NULL};
    lmb_source_mesh *mesh = lmb_source_add_mesh(&figure->source, "triangle");
    assert_non_null(mesh);
    *mesh = (lmb_source_mesh){"triangle",
                              -1,
                              3,
                              positions,
                              normals,
                              .index_count = 3,
                              .indices = indices,
                              .part_count = 1,
                              .parts = &part,
                              .bind_count = 3,
                              .binds = binds,
                              .influence_starts = starts,
                              .influences = influences,
                              .shape_count = 1,
                              .shapes = &shape};
    /* In blocks of their own, so that a read past the end is seen. */
    lmb_arena *arena = &figure->source.arena;
    mesh->influence_starts = lmb_arena_copy(arena, starts, 1, sizeof starts);
    mesh->influences = lmb_arena_copy(arena, influences, 1, sizeof influences);
    mesh->shapes = lmb_arena_copy(arena, &shape, 1, sizeof shape);
}

lmb_source_mesh *hang_triangle(sketch *figure, int joint) {
    add_triangle(figure);
    lmb_source_mesh *mesh = &figure->source.meshes[figure->source.mesh_count - 1];
    mesh->joint = joint;
    mesh->bind_count = mesh->shape_count = 0;
    mesh->binds = NULL;
    mesh->influence_starts = NULL;
    mesh->influences = NULL;
    return mesh;
}

void add_bones(sketch *figure, int count, int parent, lmb_vec3 offset) {
    for (int i = 0; i < count; i++) {
        lmb_source_joint *joint = lmb_source_add_joint(&figure->source, "");
        assert_non_null(joint);
        joint->parent = parent;
        joint->rest.translation = offset;
    }
}

bool edit_travel(sketch *figure, lmb_travel_edit_fn *edit) {
    lmb_trunk trunk;
    return lmb_find_trunk(&figure->source, &figure->scratch, &trunk) &&
           edit(&figure->source, &trunk, figure->source.clips, &figure->scratch);
}

lmb_matrix joint_at(const sketch *figure, int joint, float seconds) {
    lmb_transform locals[SKETCH_ROOM];
    lmb_matrix matrices[SKETCH_ROOM];
    lmb_source_sample(&figure->source, figure->source.clips, seconds, locals, NULL);
    lmb_source_joint_matrices(&figure->source, locals, matrices);
    return matrices[joint];
}

lmb_vec3 place_at(const sketch *figure, int joint, float seconds) {
    const lmb_matrix matrix = joint_at(figure, joint, seconds);
    return lmb_matrix_column(&matrix, 3);
}
