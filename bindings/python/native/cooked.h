/* The functions of limber._native that work on a cooked model. limber/_native.pyi lists them. */
#ifndef LMB_PYTHON_COOKED_H
#define LMB_PYTHON_COOKED_H

#include "common.h"

#include "limber/model.h"

extern PyMethodDef py_cooked_functions[];

/* The object that owns the model from now on, even if this fails. */
PyObject *py_own_model(lmb_model *model);

#endif
