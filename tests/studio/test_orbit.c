/* The camera that both windows share, and the geometry of its pixels. */
#include "common/orbit.h"
#include "support/support.h"

static studio_orbit random_orbit(test_random *random) {
    const lmb_vec3 target = random_vec3(random, -5, 5);
    const lmb_vec3 back =
        lmb_direction_from_angles(random_float(random, -3, 3), random_float(random, -1.4F, 1.4F));
    const lmb_vec3 eye = lmb_vec3_add(target, lmb_vec3_scale(back, random_float(random, 1, 9)));
    const studio_orbit orbit = studio_orbit_from_camera(&(lmb_camera){eye, target, 0.6F});
    assert_vec3_near(studio_orbit_camera(&orbit, 1.5F).eye, eye, 1e-4);
    return orbit;
}

static studio_lens lens_of(const studio_orbit *orbit, lmb_vec2 size) {
    const lmb_camera camera = studio_orbit_camera(orbit, size.x / size.y);
    return studio_lens_of(&camera, size);
}

static lmb_vec2 random_size(test_random *random) {
    return (lmb_vec2){random_float(random, 300, 900), random_float(random, 300, 900)};
}

static void pixels_run_right_and_down(void **state) {
    (void)state;
    const lmb_camera camera = {{0, 0, 2}, {0, 0, 0}, LMB_PI / 2};
    const studio_lens lens = studio_lens_of(&camera, (lmb_vec2){400, 200});
    lmb_vec2 pixel;
    assert_true(studio_lens_project(&lens, vec3(1, 1, 0), &pixel));
    assert_near(pixel.x, 250, 1e-3);
    assert_near(pixel.y, 50, 1e-3);
    assert_false(studio_lens_project(&lens, vec3(1, 1, 3), &pixel));
}

static void a_ray_stays_under_its_pixel(void **state) {
    (void)state;
    test_random random = {1};
    for (int i = 0; i < 200; i++) {
        const studio_orbit orbit = random_orbit(&random);
        const studio_lens lens = lens_of(&orbit, random_size(&random));
        const lmb_vec2 pixel = {random_float(&random, 0, 300), random_float(&random, 0, 300)};
        const studio_ray ray = studio_lens_ray(&lens, pixel);
        assert_near(lmb_vec3_length(ray.direction), 1, 1e-5);
        lmb_vec2 back;
        assert_true(studio_lens_project(
            &lens, lmb_vec3_add(ray.origin, lmb_vec3_scale(ray.direction, 7)), &back));
        assert_near(hypotf(back.x - pixel.x, back.y - pixel.y), 0, 0.01);
    }
}

static void panning_keeps_the_target_under_the_pointer(void **state) {
    (void)state;
    test_random random = {2};
    for (int i = 0; i < 200; i++) {
        studio_orbit orbit = random_orbit(&random);
        const lmb_vec3 held = orbit.target;
        const lmb_vec2 size = random_size(&random);
        const float side = lmb_min(size.x, size.y);
        studio_orbit_pan(&orbit, (lmb_vec2){30 / side, -70 / side});
        const studio_lens lens = lens_of(&orbit, size);
        lmb_vec2 pixel;
        assert_true(studio_lens_project(&lens, held, &pixel));
        assert_near(pixel.x, size.x / 2 + 30, 0.02);
        assert_near(pixel.y, size.y / 2 - 70, 0.02);
    }
}

static void a_framed_box_fills_a_picture_of_any_shape(void **state) {
    (void)state;
    test_random random = {3};
    for (int i = 0; i < 200; i++) {
        studio_orbit orbit = random_orbit(&random);
        const lmb_box box = {random_vec3(&random, -3, -1), random_vec3(&random, 0, 4)};
        studio_orbit_frame(&orbit, box);
        const lmb_vec2 size = i % 2 ? random_size(&random) : (lmb_vec2){500, 500};
        const studio_lens lens = lens_of(&orbit, size);
        float furthest = 0; /* from the middle, as a share of the way to the edge */
        for (int corner = 0; corner < 8; corner++) {
            const lmb_vec3 point = {corner & 1 ? box.max.x : box.min.x,
                                    corner & 2 ? box.max.y : box.min.y,
                                    corner & 4 ? box.max.z : box.min.z};
            lmb_vec2 pixel;
            assert_true(studio_lens_project(&lens, point, &pixel));
            furthest = lmb_max(furthest, fabsf(2 * pixel.x / size.x - 1));
            furthest = lmb_max(furthest, fabsf(2 * pixel.y / size.y - 1));
        }
        assert_true(furthest <= 1.02F && (i % 2 || furthest > 0.9F));
    }
}

static void the_camera_cannot_be_lost(void **state) {
    (void)state;
    studio_orbit orbit = studio_orbit_from_camera(&(lmb_camera){{0, 0, 2}, {0, 0, 0}, 1});
    studio_orbit_frame(&orbit, LMB_BOX_EMPTY);
    assert_near(orbit.distance, 2, 0);
    studio_orbit_rotate(&orbit, (lmb_vec2){0, 50});
    assert_true(studio_orbit_camera(&orbit, 1).eye.z > 0); /* not over the top */
    studio_orbit_zoom(&orbit, 1e6F);
    assert_near(orbit.distance, 200, 1e-3);
    studio_orbit_zoom(&orbit, -1e6F);
    assert_near(orbit.distance, 0.02, 1e-6);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pixels_run_right_and_down),
        cmocka_unit_test(a_ray_stays_under_its_pixel),
        cmocka_unit_test(panning_keeps_the_target_under_the_pointer),
        cmocka_unit_test(a_framed_box_fills_a_picture_of_any_shape),
        cmocka_unit_test(the_camera_cannot_be_lost),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
