#include "cooked.h"
#include "source.h"

PyMODINIT_FUNC PyInit__native(void); /* NOLINT(readability-identifier-naming): Python's choice */

PyMODINIT_FUNC PyInit__native(void) {
    static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "limber._native",
                                     .m_size = -1, .m_methods = py_source_functions};
    PyObject *module = PyModule_Create(&definition);
    if (module && (PyModule_AddFunctions(module, py_cooked_functions) != 0 ||
                   PyModule_AddStringConstant(module, "VERSION", LMB_VERSION) != 0 ||
                   !py_add_failure(module))) {
        Py_CLEAR(module);
    }
    return module;
}
