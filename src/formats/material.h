/* From the materials of older formats to a source's. */
#ifndef LMB_FORMATS_MATERIAL_H
#define LMB_FORMATS_MATERIAL_H

#include "base/table.h"
#include "base/text.h"
#include "formats/reader.h"

/* A colour as it was picked on a screen, in linear light. */
lmb_vec4 lmb_linear_color(lmb_vec3 srgb, float alpha);
lmb_vec3 lmb_screen_color(lmb_vec4 linear);

/* Between a Phong exponent and the roughness that gives a highlight of the same width. */
float lmb_roughness_from_shininess(float exponent);
float lmb_shininess_from_roughness(float roughness);

/* On the screen, for a surface whose file gives it no colour. */
#define LMB_UNSTATED_GREY ((lmb_vec3){0.6F, 0.6F, 0.6F})

/* In older formats a map takes the place of the colour, which is often left dark. So this makes the
 * colour white if the map was found. */
void lmb_use_map_as_color(const lmb_source *source, lmb_source_material *material);

/* Exporters disagree on which way opacity runs, so 0 is solid, like 1. A solid material that has an
 * opacity map is cut out by its colour map's alpha. */
void lmb_set_opacity(lmb_source_material *material, float opacity, bool has_opacity_map);

/* Gives the texture for an image that a model names, and adds and looks for it the first time.
 * `known` keeps the paths seen so far. Fails only for lack of memory. */
bool lmb_use_texture_file(const lmb_reader *reader, lmb_table *known, lmb_text written_path,
                          int *texture);

#endif
