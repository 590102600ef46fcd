#include "robustness/use.h"

#include "base/table.h"
#include "limber/limber.h"
#include "support/support.h"

#include <stdlib.h>
#include <string.h>

/* Keeps the compiler from leaving out the reads. */
static volatile uint64_t seen;

static void assert_index(long index, long count) {
    assert_true(index >= 0 && index < count);
}

static void use_skeleton(const lmb_model *model, const lmb_model_info *info) {
    for (int i = 0; i < info->joint_count; i++) {
        const lmb_joint joint = lmb_model_joint(model, i);
        assert_index(joint.parent + 1, i + 1);
        seen = strlen(joint.name);
    }
    for (int i = 0; i < info->bind_count; i++) {
        assert_index(lmb_model_bind(model, i).joint, info->joint_count);
    }
    for (int i = 0; i < info->morph_count; i++) {
        seen = strlen(lmb_model_morph(model, i).name);
    }
}

static void use_surfaces(const lmb_model *model, const lmb_model_info *info) {
    for (int i = 0; i < info->part_count; i++) {
        const lmb_part part = lmb_model_part(model, i);
        assert_index(part.material, info->material_count);
        for (int at = 0; at < part.index_count; at++) {
            assert_index(lmb_model_indices(model)[part.first_index + at], info->vertex_count);
        }
    }
    for (int i = 0; i < info->material_count; i++) {
        const lmb_material material = lmb_model_material(model, i);
        assert_index(material.color_texture + 1, info->texture_count + 1);
        assert_index(material.normal_texture + 1, info->texture_count + 1);
        assert_index(material.emission_texture + 1, info->texture_count + 1);
    }
    for (int i = 0; i < info->texture_count; i++) {
        const lmb_texture texture = lmb_model_texture(model, i);
        seen = lmb_hash(texture.pixels, texture.size, 0);
    }
    for (int i = 0; i < info->vertex_count; i++) {
        lmb_influence heaviest = {0};
        lmb_model_influences(model, i, &heaviest, 1);
        assert_index(heaviest.bind, info->bind_count);
    }
}

/* Exactly the size, so that a sanitizer sees a single byte too many. */
static void *allocate(int count, size_t item_size) {
    void *memory = malloc(count > 0 ? (size_t)count * item_size : 1);
    assert_non_null(memory);
    return memory;
}

static void use_body(const lmb_model *model, const lmb_model_info *info) {
    const int foot_count = lmb_model_body(model).foot_count;
    for (int i = 0; i < foot_count; i++) {
        assert_index(lmb_model_foot(model, i).ankle, info->joint_count);
        assert_index(lmb_model_foot(model, i).toes + 1, info->joint_count + 1);
    }
    assert_index(lmb_model_find_role(model, "left_hand") + 1, info->joint_count + 1);
    for (int i = 0; i < info->clip_count; i++) {
        int count = 0;
        const lmb_contact *contacts = lmb_clip_contacts(lmb_model_clip(model, i), &count);
        for (int k = 0; k < count; k++) {
            assert_index(contacts[k].foot, foot_count);
        }
    }
}

static void use_events(const lmb_model *model, const lmb_clip *clip) {
    int count = 0;
    const lmb_event *events = lmb_clip_events(clip, &count);
    for (int i = 0; i < count; i++) {
        assert_non_null(lmb_model_event_name(model, events[i].id));
    }
}

static void swing(const lmb_model *model, lmb_pose *pose) {
    lmb_springs *springs = lmb_springs_create(model, NULL, NULL);
    const int count = lmb_springs_state_floats(springs);
    float *state = memset(allocate(count, sizeof *state), 0, (size_t)count * sizeof *state);
    for (int step = 0; step < 2; step++) {
        lmb_springs_apply(springs, pose, (lmb_movement){0}, state, 0.03F);
    }
    free(state);
    lmb_springs_destroy(springs);
}

static void play(const lmb_model *model, const lmb_model_info *info) {
    lmb_pose *pose = lmb_pose_create(model, NULL, NULL);
    lmb_matrix *joints = allocate(info->joint_count, sizeof *joints);
    lmb_matrix *skinning = allocate(info->bind_count, sizeof *skinning);
    float *vertices = allocate(info->vertex_count, 10 * sizeof(float));
    assert_non_null(pose);
    for (int i = 0; i < info->clip_count; i++) {
        const lmb_clip *clip = lmb_model_clip(model, i);
        const lmb_clip *mirrored = lmb_clip_mirrored(clip);
        use_events(model, clip);
        if (mirrored) {
            use_events(model, mirrored);
            assert_true(lmb_pose_sample(pose, mirrored, 0.1F, LMB_WRAP_CLAMP));
        }
        for (int quarter = 4; quarter >= 0; quarter--) {
            const float seconds = lmb_clip_describe(clip).seconds * ((float)quarter + 0.5F) / 4;
            assert_true(lmb_pose_sample(pose, clip, seconds, LMB_WRAP_CLAMP));
        }
    }
    if (info->has_springs) {
        swing(model, pose);
    }
    assert_true(lmb_pose_joint_matrices(pose, joints));
    assert_true(lmb_skin_matrices(model, joints, skinning));
    for (int dual = 0; dual < 2 && info->vertex_count > 0; dual++) {
        const lmb_skin_desc desc = {.matrices = skinning,
                                    .morph_weights = lmb_pose_morph_weights(pose),
                                    .method = dual ? LMB_SKINNING_DUAL_QUATERNION : 0,
                                    .positions = vertices,
                                    .normals = vertices + 3,
                                    .tangents = vertices + 6,
                                    .stride = 10 * sizeof(float)};
        assert_true(lmb_skin(model, &desc));
    }
    free(vertices);
    free(skinning);
    free(joints);
    lmb_pose_destroy(pose);
}

/* It takes the graph over. Loading checks a clip's offsets but not its numbers, so a damaged one
 * can make the root's movement NaN. A state with such a movement is rightly refused. */
static void play_graph(const lmb_model *model, lmb_graph *graph, bool may_be_damaged) {
    if (!graph) {
        return;
    }
    lmb_player *player = lmb_player_create(model, &(lmb_player_desc){.graph = graph}, NULL);
    assert_non_null(player);
    const size_t size = lmb_player_save_size(player);
    void *saved = allocate(1, size);
    for (int frame = 0; frame < 4; frame++) {
        for (int i = 0; i < 8; i++) {
            lmb_player_set_parameter(player, i, (float)((frame + i) % 4 - 1));
        }
        lmb_player_trigger(player, frame % 2);
        lmb_player_update(player, 0.3F);
        assert_true(lmb_player_save(player, NULL, saved, size, NULL));
        const lmb_movement movement = lmb_player_movement(player);
        const bool is_finite =
            lmb_all_finite((const float *)&movement, sizeof movement / sizeof(float));
        assert_true(lmb_player_restore(player, NULL, saved, size, NULL) ||
                    (may_be_damaged && !is_finite));
    }
    free(saved);
    lmb_player_destroy(player);
    lmb_graph_destroy(graph);
}

void use_graph(const lmb_model *model) {
    play_graph(model, lmb_graph_create(model, NULL, NULL), false);
}

/* As a pack of clips for itself. */
static void use_as_pack(const lmb_model *model) {
    lmb_binding *binding = lmb_binding_create(model, model, NULL, NULL);
    lmb_pose *pose = lmb_pose_create(model, NULL, NULL);
    lmb_pose_sample(pose, lmb_binding_clip(binding, 0), 0.1F, LMB_WRAP_CLAMP);
    play_graph(model, lmb_graph_create_bound(binding, NULL, NULL), true);
    lmb_pose_destroy(pose);
    lmb_binding_destroy(binding);
}

void use_model(const lmb_model *model) {
    const lmb_model_info info = lmb_model_describe(model);
    use_skeleton(model, &info);
    use_surfaces(model, &info);
    use_body(model, &info);
    play(model, &info);
    play_graph(model, lmb_graph_create(model, NULL, NULL), true);
    use_as_pack(model);
}
