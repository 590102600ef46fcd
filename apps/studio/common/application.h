/* What any window may ask of the application, which alone knows both kinds of window. */
#ifndef LMB_STUDIO_APPLICATION_H
#define LMB_STUDIO_APPLICATION_H

#include <gtk/gtk.h>

#define STUDIO_ID "org.limber.Studio" /* and the name of its icon */

#define STUDIO_NEW_MOVIE "app.new-movie"
#define STUDIO_OPEN_DIALOG "app.open"
#define STUDIO_OPEN_FILES "app.open-files" /* takes their paths */
#define STUDIO_OPEN_MANNEQUIN "app.open-mannequin"
#define STUDIO_OPEN_EXAMPLE "app.open-example" /* takes its name */
#define STUDIO_ABOUT "app.about"
#define STUDIO_QUIT "app.quit" /* asks each window to close */

/* Movies go to the editor, and the rest to the viewer as one character. `paths` ends with NULL. */
void studio_open_files(GtkWindow *from, const char *const *paths);

/* An example movie, built into the program. */
typedef struct studio_example {
    const char *name; /* such as "hello.xml" */
    const char *text;
} studio_example;

/* The list ends with one that has no name. */
const studio_example *studio_examples(void);

/* Such as "Hello". Free it with g_free(). */
char *studio_example_title(const studio_example *example);

#endif
