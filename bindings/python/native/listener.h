/* Long calls on a source: they run without the interpreter's lock, and take it back for a moment to
 * pass on a warning, to show progress, or to look for Ctrl-C. */
#ifndef LMB_PYTHON_LISTENER_H
#define LMB_PYTHON_LISTENER_H

#include "common.h"

#include "limber/import.h"

typedef struct py_listener {
    PyObject *warnings;    /* a list, which gets each (code, message) */
    PyObject *progress;    /* a function of (step, subject, fraction), or None */
    PyThreadState *thread; /* NULL while no work is listened to */
    const char *step;      /* that was last reported, and when */
    double seconds;
    bool has_raised;
} py_listener;

/* A desc that reports to the listener, which must stay where it is. */
lmb_import_desc py_listening_desc(py_listener *listener);

/* Lets go of the lock. `callbacks` is (warnings, progress), and must outlive the work. */
bool py_begin_work(py_listener *listener, PyObject *callbacks);

/* Takes the lock back. False if the work was not `done` or a callback raised, with an exception. */
bool py_end_work(py_listener *listener, bool done, const lmb_error *error);

#endif
