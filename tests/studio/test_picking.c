/* What is under the pointer, in the picture and on the timeline. */
#include "editor/logic/follow.h"
#include "editor/logic/pick.h"
#include "edits.h"

static studio_lens lens_from(lmb_vec3 eye) {
    const lmb_camera camera = {eye, {0, 0, 0}, LMB_PI / 3};
    return studio_lens_of(&camera, (lmb_vec2){800, 600});
}

static lmb_vec2 pixel_of(const studio_lens *lens, lmb_vec3 point) {
    lmb_vec2 pixel;
    assert_true(studio_lens_project(lens, point, &pixel));
    return pixel;
}

static void finds_the_ground(void **state) {
    (void)state;
    const lmb_terrain none = {0};
    const studio_ray ray = {{0, 4, 0}, {0.6F, -0.8F, 0}};
    lmb_vec3 point;
    assert_true(editor_pick_ground(&none, ray, 0, 100, &point));
    assert_vec3_near(point, vec3(3, 0, 0), 1e-4);
    assert_false(editor_pick_ground(&none, ray, 0, 4.9F, &point));
    assert_false(editor_pick_ground(&none, (studio_ray){{0, 4, 0}, {1, 0, 0}}, 0, 100, &point));

    /* A slope of y = x + 10, which a metre above is met where 14 - 0.8 t = 0.6 t + 11. */
    const float heights[] = {0, 20, 0, 20};
    const lmb_terrain slope = {heights, 2, 2, .size = {20, 20}};
    assert_true(editor_pick_ground(&slope, (studio_ray){{0, 14, 0}, ray.direction}, 1, 99, &point));
    assert_vec3_near(point, vec3(0.6F * 3 / 1.4F, 1, 0), 1e-4);
}

static void picks_the_nearest_member(void **state) {
    test_script *s = *state;
    set_script(s, "<movie><crowd name='c' count='1' scatter='0' at='5 0 0'/><role name='r'/>"
                  "<prop name='far' at='0 0 -5' scale='3'/><prop name='room' scale='99'/></movie>");
    const lmb_scene scene = lmb_movie_scene(s->movie, 0);
    const struct {
        lmb_vec3 origin;
        const char *name;
    } cases[] = {{{0, 1, 9}, "r"}, {{0, 2.5F, 9}, "far"}, {{5, 1, 9}, "c"}, {{9, 1, 9}, ""}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const editor_member member =
            editor_pick_member(s->movie, &scene, (studio_ray){cases[i].origin, {0, 0, -1}});
        assert_true(editor_same_member(member, *cases[i].name ? named(s, cases[i].name)
                                                              : (editor_member){0}));
    }
    const lmb_box box = editor_member_box(s->movie, &scene, named(s, "far"));
    assert_vec3_near(box.max, vec3(1.5F, 3, -3.5F), 1e-5);
}

static void picks_handles_and_lines(void **state) {
    test_script *s = *state;
    set_script(s, "<movie><role><move to='4 0 0'/><wait/><move to='4 0 -4'/></role></movie>");
    const lmb_terrain none = {0};
    const studio_lens lens = lens_from(vec3(0, 10, 10));
    g_autoptr(GArray) handles = editor_route_handles(s->movie, 0);
    g_autoptr(GArray) trace = editor_trace_route(s->movie, 0, &none);
    const lmb_vec2 corner = pixel_of(&lens, vec3(4, 0, 0));
    assert_int_equal(editor_pick_handle(handles, &none, &lens, corner, 8), 1);
    assert_int_equal(
        editor_pick_handle(handles, &none, &lens, (lmb_vec2){corner.x + 9, corner.y}, 8), -1);
    assert_int_equal(editor_nearest_handle(handles, vec3(3, 9, -1)), 1);
    editor_trace_point found;
    assert_true(editor_pick_trace(trace, &lens, pixel_of(&lens, vec3(4, 0, -1)), 4, &found));
    assert_int_equal(found.action, 2);
    assert_near(found.share, 0.25, 0.005);
    assert_false(editor_pick_trace(trace, &lens, pixel_of(&lens, vec3(2, 0, -2)), 4, &found));
}

static void follows_an_element_through_edits(void **state) {
    static const char before[] =
        "<movie><role name='a'><wait/><turn by='1'/></role><role name='b'/></movie>";
    static const struct {
        const char *name;
        long index;
        const char *after;
        long new_index; /* or -1 */
    } cases[] = {
        {"role", 1, "<movie><role name='b'/></movie>", 0},
        {"role", 0, "<movie><role name='b'/></movie>", -1},
        {"role", 1, "<movie><role name='a'><wait/><turn by='1'/></role><role name='c'/></movie>",
         1},
        {"turn", 0,
         "<movie fps='9'><role name='a'><wait/><turn by='2'/></role><role name='b'/></movie>", 0},
        {"turn", 0,
         "<movie><role name='a'><turn by='3'/><turn by='4'/><turn by='1'/></role><role "
         "name='b'/></movie>",
         2},
        {"wait", 0, "<movie><role name='a'><turn by='1'/></role><role name='b'/></movie>", -1},
    };
    test_script *s = *state;
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        set_script(s, before);
        const lmb_xml_element *element = nth(s, cases[i].name, (int)cases[i].index);
        lmb_movie *old = g_steal_pointer(&s->movie);
        set_script(s, cases[i].after);
        assert_ptr_equal(editor_follow_element(old, element, s->movie),
                         cases[i].new_index < 0 ? NULL
                                                : nth(s, cases[i].name, (int)cases[i].new_index));
        lmb_movie_destroy(old);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(finds_the_ground),
        cmocka_unit_test(picks_the_nearest_member),
        cmocka_unit_test(picks_handles_and_lines),
        cmocka_unit_test(follows_an_element_through_edits),
    };
    return RUN_SCRIPT_TESTS(tests);
}
