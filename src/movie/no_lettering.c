/* lettering.h for a build without Pango. Nothing can be created, so the rest is never reached. */
#include "movie/lettering.h"

#include "base/error.h"

lmb_lettering *lmb_lettering_create(lmb_error *error) {
    lmb_set_error(
        error, LMB_ERROR_UNSUPPORTED,
        "titles need Pango, which this build lacks; install libpango1.0-dev and build again");
    return NULL;
}

void lmb_lettering_destroy(lmb_lettering *lettering) {
    (void)lettering;
}

int lmb_lettering_add_font(lmb_lettering *lettering, const char *name, lmb_error *error) {
    (void)lettering, (void)name, (void)error;
    return -1;
}

int lmb_lettering_add_font_file(lmb_lettering *lettering, const char *path, lmb_error *error) {
    return lmb_lettering_add_font(lettering, path, error);
}

int lmb_lettering_set(lmb_lettering *lettering, const lmb_text_block *block) {
    (void)lettering, (void)block;
    return 0;
}

uint32_t lmb_lettering_missing(lmb_lettering *lettering) {
    (void)lettering;
    return 0;
}

void lmb_lettering_draw(lmb_lettering *lettering, const lmb_text_mask *mask, int left, int top) {
    (void)lettering, (void)mask, (void)left, (void)top;
}
