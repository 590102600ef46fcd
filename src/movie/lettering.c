#include "movie/lettering.h"

#include "base/assert.h"
#include "base/error.h"
#include "base/memory.h"
#include "base/spelling.h"
#include "base/text.h"

#include <fontconfig/fontconfig.h>
#include <pango/pangofc-fontmap.h>
#include <pango/pangoft2.h>

#ifdef LMB_SANITIZE
/* Fontconfig points to what it keeps by offsets, which LeakSanitizer cannot follow.
 * NOLINTBEGIN(*-reserved-identifier,cert-dcl*,readability-identifier-naming) */
const char *__lsan_default_suppressions(void);
const char *__lsan_default_options(void);

const char *__lsan_default_suppressions(void) {
    return "leak:libfontconfig.so\n";
}

const char *__lsan_default_options(void) {
    return "print_suppressions=0";
}
/* NOLINTEND(*-reserved-identifier,cert-dcl*,readability-identifier-naming) */
#endif

#define OWN_CONFIG "limber-config"

struct lmb_lettering {
    PangoFontMap *map;
    GPtrArray *fonts;    /* of PangoFontDescription */
    PangoLayout *layout; /* NULL until a text is set */
};

/* A desktop's own settings would make the frames of two machines differ. A mask has no colours. */
static void overrule_desktop(FcPattern *pattern, gpointer unused) {
    static const struct {
        const char *name;
        FcBool value;
    } settings[] = {{FC_ANTIALIAS, FcTrue},
                    {FC_HINTING, FcFalse},
                    {FC_EMBEDDED_BITMAP, FcFalse},
                    {FC_COLOR, FcFalse}};
    (void)unused;
    for (int i = 0; i < LMB_COUNT_OF(settings); i++) {
        FcPatternDel(pattern, settings[i].name);
        FcPatternAddBool(pattern, settings[i].name, settings[i].value);
    }
}

static void free_font(gpointer font) {
    pango_font_description_free(font);
}

lmb_lettering *lmb_lettering_create(lmb_error *error) {
    lmb_lettering *self = lmb_allocate(NULL, sizeof *self);
    if (!self) {
        lmb_set_error(error, LMB_ERROR_MEMORY, "out of memory");
        return NULL;
    }
    *self = (lmb_lettering){pango_ft2_font_map_new(),
                            .fonts = g_ptr_array_new_with_free_func(free_font)};
    pango_fc_font_map_set_default_substitute(PANGO_FC_FONT_MAP(self->map), overrule_desktop, NULL,
                                             NULL);
    return self;
}

void lmb_lettering_destroy(lmb_lettering *lettering) {
    if (!lettering) {
        return;
    }
    g_clear_object(&lettering->layout);
    g_ptr_array_unref(lettering->fonts);
    /* Never pango_fc_font_map_shutdown(), which frees tables that Pango's sorting threads still
     * read. Each of those holds the map, so whoever lets go last frees it. */
    g_object_unref(lettering->map);
    lmb_release(lettering);
}

/* ---- Fonts ---- */

static bool has_outlines(const FcPattern *font) {
    FcBool has = FcFalse;
    return FcPatternGetBool(font, FC_OUTLINE, 0, &has) == FcResultMatch && has;
}

static int keep_font(const lmb_lettering *self, PangoFontDescription *font) {
    g_ptr_array_add(self->fonts, font);
    return (int)self->fonts->len - 1;
}

/* Fontconfig would take any other font for one that is missing, and say nothing. */
static bool check_family(const lmb_lettering *self, const char *family, lmb_error *error) {
    PangoFontFamily **families = NULL;
    int count = 0;
    pango_font_map_list_families(self->map, &families, &count);
    lmb_suggestion suggestion = {.typed = family};
    bool is_known = lmb_equal_ignoring_case(family, "sans-serif");
    for (int i = 0; i < count && !is_known; i++) {
        const char *name = pango_font_family_get_name(families[i]);
        is_known = lmb_equal_ignoring_case(name, family);
        lmb_suggest(&suggestion, name);
    }
    if (!is_known && suggestion.best) {
        lmb_set_error(error, LMB_ERROR_FILE, "there is no font \"%.80s\"; did you mean \"%s\"?",
                      family, suggestion.best);
    } else if (!is_known) {
        lmb_set_error(error, LMB_ERROR_FILE,
                      "there is no font \"%.80s\"; `fc-list : family` lists this machine's",
                      family);
    }
    g_free((void *)families);
    return is_known;
}

int lmb_lettering_add_font(lmb_lettering *lettering, const char *name, lmb_error *error) {
    /* A family's own name may end as a style or a size does: "Times New Roman", "Exo 2". */
    const bool is_family = check_family(lettering, name, NULL);
    PangoFontDescription *font = pango_font_description_from_string(is_family ? "" : name);
    if (is_family || !pango_font_description_get_family(font)) {
        pango_font_description_set_family(font, is_family ? name : "sans-serif");
    }
    const int index = keep_font(lettering, font);
    return check_family(lettering, pango_font_description_get_family(font), error) ? index : -1;
}

static void free_config(gpointer config) {
    FcConfigDestroy(config);
}

/* The map's own list of fonts, to which files can be added. NULL if memory runs out. */
static FcConfig *own_config(PangoFcFontMap *map) {
    FcConfig *config = g_object_get_data(G_OBJECT(map), OWN_CONFIG);
    if (!config && (config = FcInitLoadConfigAndFonts()) != NULL) {
        pango_fc_font_map_set_config(map, config);
        g_object_set_data_full(G_OBJECT(map), OWN_CONFIG, config, free_config);
        /* Before 1.54, a map never gives back the reference that it takes. */
        if (pango_version() < PANGO_VERSION_ENCODE(1, 54, 0)) {
            FcConfigDestroy(config);
        }
    }
    return config;
}

int lmb_lettering_add_font_file(lmb_lettering *lettering, const char *path, lmb_error *error) {
    LMB_ASSERT(!lettering->layout); /* a change of fonts is as unsafe as a shutdown, once sorting */
    PangoFcFontMap *map = PANGO_FC_FONT_MAP(lettering->map);
    FcConfig *config = own_config(map);
    int face_count = 0;
    FcPattern *pattern = FcFreeTypeQuery((const FcChar8 *)path, 0, NULL, &face_count);
    int index = -1;
    if (pattern && has_outlines(pattern) && config &&
        FcConfigAppFontAddFile(config, (const FcChar8 *)path)) {
        pango_fc_font_map_config_changed(map);
        index = keep_font(lettering, pango_fc_font_description_from_pattern(pattern, FALSE));
    } else {
        lmb_set_error(error, LMB_ERROR_DAMAGED, "%s: is damaged, or is not a font", path);
    }
    if (pattern) {
        FcPatternDestroy(pattern);
    }
    return index;
}

/* ---- Text ---- */

static PangoLayout *make_layout(PangoFontMap *map) {
    PangoContext *context = pango_font_map_create_context(map);
    pango_context_set_language(context, pango_language_from_string("en")); /* not the locale's */
    PangoLayout *layout = pango_layout_new(context);
    g_object_unref(context);
    pango_layout_set_alignment(layout, PANGO_ALIGN_CENTER);
    pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);
    return layout;
}

int lmb_lettering_set(lmb_lettering *lettering, const lmb_text_block *block) {
    lettering->layout = lettering->layout ? lettering->layout : make_layout(lettering->map);
    PangoFontDescription *font = g_ptr_array_index(lettering->fonts, (guint)block->font);
    pango_font_description_set_absolute_size(font,
                                             (double)MAX(block->size_pixels, 1) * PANGO_SCALE);
    pango_layout_set_font_description(lettering->layout, font);
    pango_layout_set_width(lettering->layout, block->width * PANGO_SCALE);
    pango_layout_set_text(lettering->layout, block->text, -1);
    int height = 0;
    pango_layout_get_pixel_size(lettering->layout, NULL, &height);
    return height;
}

/* A font of colour emoji has bitmaps, which would be drawn at their own size. */
static uint32_t missing_in_run(const char *text, const PangoLayoutRun *run) {
    for (int i = 0; i < run->glyphs->num_glyphs; i++) {
        const PangoGlyph glyph = run->glyphs->glyphs[i].glyph;
        if (glyph & PANGO_GLYPH_UNKNOWN_FLAG) {
            return glyph & ~PANGO_GLYPH_UNKNOWN_FLAG;
        }
    }
    PangoFont *font = run->item->analysis.font;
    const bool is_drawn = font && has_outlines(pango_fc_font_get_pattern(PANGO_FC_FONT(font)));
    return is_drawn ? 0 : g_utf8_get_char(text + run->item->offset);
}

uint32_t lmb_lettering_missing(lmb_lettering *lettering) {
    uint32_t missing = 0;
    PangoLayoutIter *at = pango_layout_get_iter(lettering->layout);
    do {
        const PangoLayoutRun *run = pango_layout_iter_get_run_readonly(at);
        missing = run ? missing_in_run(pango_layout_get_text(lettering->layout), run) : 0;
    } while (missing == 0 && pango_layout_iter_next_run(at));
    pango_layout_iter_free(at);
    return missing;
}

void lmb_lettering_draw(lmb_lettering *lettering, const lmb_text_mask *mask, int left, int top) {
    FT_Bitmap bitmap = {.rows = (unsigned)mask->height,
                        .width = (unsigned)mask->width,
                        .pitch = mask->width,
                        .buffer = mask->coverage,
                        .num_grays = 256,
                        .pixel_mode = FT_PIXEL_MODE_GRAY};
    pango_ft2_render_layout(&bitmap, lettering->layout, left, top);
}
