/* What the two halves of limber._native share. The package's Python code is its only caller.
 *
 * Arrays come in as bytes, which no other thread can change, and go out as bytearrays that are
 * sized here. So no mistake in Python can make C read or write out of bounds, and building needs no
 * NumPy. */
#ifndef LMB_PYTHON_COMMON_H
#define LMB_PYTHON_COMMON_H

#define PY_SSIZE_T_CLEAN
#define Py_LIMITED_API 0x03090000 /* one wheel serves Python 3.9 and all that follow */
#include <Python.h>

#include "limber/base.h"

/* Raises limber._native.NativeError(code, message), unless a callback has raised already. Returns
 * NULL.
 */
PyObject *py_raise(const lmb_error *error);

/* Adds that exception to the module. */
bool py_add_failure(PyObject *module);

/* A bytearray of rows x row_size bytes, not yet filled, whose memory `data` gets. */
PyObject *py_new_array(size_t rows, size_t row_size, void **data);

/* The list of item(context, 0) to item(context, count - 1). */
typedef PyObject *py_item_fn(const void *context, int index);
PyObject *py_list_of(py_item_fn *item, const void *context, int count);

/* How many floats `size` bytes hold, or -1 with an exception if an int cannot count them. */
int py_count_floats(Py_ssize_t size);

#endif
