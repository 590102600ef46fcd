#include "source/drop.h"
#include "support/support.h"

/* Item 0 of each list is the first mesh's alone, item 1 is shared, and item 2 is the second's.
 * Nothing uses material 3, and the clip moves each morph. */
static lmb_source make_pair(void) {
    static const char *const names[] = {"own", "shared", "other", "spare"};
    static const lmb_part parts[] = {{.material = 0}, {.material = 1}, {.material = 2}};
    static const lmb_source_shape shapes[] = {{.morph = 0}, {.morph = 1}, {.morph = 2}};
    lmb_source source = lmb_source_make("pair", NULL, NULL);
    lmb_source_clip *clip = lmb_source_add_clip(&source, "talk");
    for (int i = 0; i < LMB_COUNT_OF(names); i++) {
        lmb_source_add_material(&source, names[i])->occlusion_texture = i;
        assert_true(lmb_source_add_texture(&source, names[i]) &&
                    lmb_source_add_morph(&source, names[i]) &&
                    lmb_source_add_track(&source, clip, i,
                                         (lmb_curve){LMB_CHANNEL_MORPH_WEIGHT, .key_count = i}));
    }
    for (int i = 0; i < 2; i++) {
        lmb_source_mesh *mesh = lmb_source_add_mesh(&source, names[2 * i]);
        mesh->part_count = mesh->shape_count = 2;
        mesh->parts = parts + i;
        mesh->shapes = shapes + i;
    }
    return source;
}

static void a_mesh_takes_only_its_own_with_it(void **state) {
    (void)state;
    lmb_source source = make_pair();
    assert_true(lmb_source_drop_meshes(&source, (const bool[8]){true}));
    assert_true(source.mesh_count == 1 && source.material_count == 3 && source.morph_count == 3 &&
                source.texture_count == 3 && source.clips->track_count == 3);
    for (int i = 0; i < 2; i++) {
        const char *name = i == 0 ? "shared" : "other";
        const lmb_source_material *material = &source.materials[source.meshes->parts[i].material];
        assert_string_equal(material->name, name);
        assert_string_equal(source.textures[material->occlusion_texture].name, name);
        assert_string_equal(source.morphs[source.meshes->shapes[i].morph].name, name);
        assert_string_equal(source.morphs[source.clips->tracks[i].target].name, name);
        assert_int_equal(source.clips->tracks[i].curve.key_count, i + 1);
    }
    lmb_source_release(&source);
}

static void later_clips_move_up(void **state) {
    (void)state;
    lmb_source source = make_pair();
    assert_true(lmb_source_add_clip(&source, "walk") && lmb_source_add_clip(&source, "added"));
    source.first_added_clip = 2;
    lmb_source_drop_clip(&source, 0);
    assert_int_equal(source.clip_count, 2);
    assert_string_equal(source.clips[0].name, "walk");
    assert_string_equal(source.clips[source.first_added_clip].name, "added");
    lmb_source_release(&source);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_mesh_takes_only_its_own_with_it),
        cmocka_unit_test(later_clips_move_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
