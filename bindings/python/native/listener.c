#include "listener.h"

#include <math.h>
#include <string.h>
#include <time.h>

/* Taking the lock can cost 5 ms while another thread computes, so it is not done often. */
static const double SECONDS_BETWEEN_REPORTS = 0.1;

static double now(void) {
    struct timespec time = {0};
    timespec_get(&time, TIME_UTC);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

static void note_result(py_listener *listener, PyObject *result) {
    listener->has_raised = !result;
    Py_XDECREF(result);
}

static void hear_warning(void *context, const char *code, const char *message) {
    py_listener *listener = context;
    if (listener->thread && !listener->has_raised) {
        PyEval_RestoreThread(listener->thread);
        note_result(listener,
                    PyObject_CallMethod(listener->warnings, "append", "((ss))", code, message));
        listener->thread = PyEval_SaveThread();
    }
}

/* A file's name need not be UTF-8. */
static PyObject *call_progress(PyObject *function, const lmb_progress *progress) {
    return PyObject_CallFunction(
        function, "sNd", progress->step,
        PyUnicode_DecodeUTF8(progress->subject, (Py_ssize_t)strlen(progress->subject), "replace"),
        (double)progress->fraction);
}

static bool hear_progress(void *context, const lmb_progress *progress) {
    py_listener *listener = context;
    if (!listener->thread) {
        return true;
    }
    const bool is_watched = listener->progress != Py_None;
    const bool is_due = fabs(now() - listener->seconds) >= SECONDS_BETWEEN_REPORTS ||
                        (is_watched && strcmp(progress->step, listener->step) != 0);
    if (is_due && !listener->has_raised) {
        PyEval_RestoreThread(listener->thread);
        listener->has_raised = PyErr_CheckSignals() != 0;
        if (is_watched && !listener->has_raised) {
            note_result(listener, call_progress(listener->progress, progress));
        }
        listener->thread = PyEval_SaveThread();
        listener->step = progress->step;
        listener->seconds = now();
    }
    return !listener->has_raised;
}

lmb_import_desc py_listening_desc(py_listener *listener) {
    return (lmb_import_desc){
        .warn_with_code = hear_warning, .progress = hear_progress, .context = listener};
}

bool py_begin_work(py_listener *listener, PyObject *callbacks) {
    *listener = (py_listener){.step = "", .seconds = now()};
    if (!PyArg_ParseTuple(callbacks, "OO", &listener->warnings, &listener->progress)) {
        return false;
    }
    listener->thread = PyEval_SaveThread();
    return true;
}

bool py_end_work(py_listener *listener, bool done, const lmb_error *error) {
    PyEval_RestoreThread(listener->thread);
    listener->thread = NULL;
    if (!done) {
        py_raise(error);
    }
    return done && !listener->has_raised;
}
