#include "common.h"

static PyObject *failure;

bool py_add_failure(PyObject *module) {
    failure = failure ? failure : PyErr_NewException("limber._native.NativeError", NULL, NULL);
    return failure && PyObject_SetAttrString(module, "NativeError", failure) == 0;
}

PyObject *py_raise(const lmb_error *error) {
    PyObject *arguments =
        PyErr_Occurred() ? NULL : Py_BuildValue("(is)", (int)error->code, error->message);
    if (arguments) {
        PyErr_SetObject(failure, arguments);
        Py_DECREF(arguments);
    }
    return NULL;
}

PyObject *py_new_array(size_t rows, size_t row_size, void **data) {
    if (row_size > 0 && rows > (size_t)PY_SSIZE_T_MAX / row_size) {
        return PyErr_NoMemory();
    }
    /* In two steps, since some versions of Python mishandle a first allocation that fails. */
    PyObject *array = PyByteArray_FromStringAndSize(NULL, 0);
    if (!array || PyByteArray_Resize(array, (Py_ssize_t)(rows * row_size)) != 0) {
        Py_XDECREF(array);
        return NULL;
    }
    *data = PyByteArray_AsString(array);
    return array;
}

PyObject *py_list_of(py_item_fn *item, const void *context, int count) {
    PyObject *list = PyList_New(count);
    for (int i = 0; list && i < count; i++) {
        PyObject *value = item(context, i);
        if (!value || PyList_SetItem(list, i, value) != 0) {
            Py_CLEAR(list);
        }
    }
    return list;
}

int py_count_floats(Py_ssize_t size) {
    if ((size_t)size / sizeof(float) > INT_MAX) {
        PyErr_SetString(PyExc_OverflowError, "there are too many times for one call");
        return -1;
    }
    return (int)((size_t)size / sizeof(float));
}
