/* The functions of limber._native that work on a source. limber/_native.pyi lists them. */
#ifndef LMB_PYTHON_SOURCE_H
#define LMB_PYTHON_SOURCE_H

#include "common.h"

extern PyMethodDef py_source_functions[];

#endif
