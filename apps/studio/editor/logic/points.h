/* Numbers and points, as they are written in a script. */
#ifndef LMB_EDITOR_POINTS_H
#define LMB_EDITOR_POINTS_H

#include "patch.h"

/* How many decimals a place deserves: centimetres for people, and more for what is small. */
int editor_decimals(const lmb_movie *movie);

/* Where an element of that text starts, with Y above the ground. What is carried is where its
 * carrier is. */
lmb_vec3 editor_start_point(lmb_text text, const lmb_xml_element *element);

/* Whether a target is spelled as a point, and not as a name. */
bool editor_is_point(const char *target);

/* With a decimal point in any locale, and no zeros at the end. Free these with g_free(). */
char *editor_write_number(double value, int decimals);
char *editor_write_point(lmb_vec3 point, int decimals);

/* The points of one attribute, each as its own text, so that those which are left alone keep their
 * digits and spacing. The attribute must be valid, or absent. */
typedef struct editor_points {
    const lmb_xml_element *element;
    const char *name;
    GPtrArray *pieces;
    int decimals;
} editor_points;

editor_points editor_points_read(lmb_text text, const lmb_xml_element *element, const char *name,
                                 int decimals);
void editor_points_clear(editor_points *points);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(editor_points, editor_points_clear)

int editor_points_count(const editor_points *points);
lmb_vec3 editor_points_get(const editor_points *points, int index);

/* A number that does not change stays as it was written. */
void editor_points_move(editor_points *points, int index, lmb_vec3 to);

/* `written` is the text of one point. */
void editor_points_insert(editor_points *points, int index, const char *written);

/* Returns the text of the point. Free it with g_free(). */
char *editor_points_take(editor_points *points, int index);

/* Sets the attribute, or removes it if no point is left. */
void editor_points_write(const editor_points *points, editor_patch *patch);

#endif
