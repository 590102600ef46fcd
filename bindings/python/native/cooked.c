#include "cooked.h"

#include "limber/body.h"
#include "limber/mesh.h"
#include "limber/skin.h"

#include <string.h>

static const char CAPSULE[] = "limber.model";

static void destroy_model(PyObject *capsule) {
    lmb_model_destroy(PyCapsule_GetPointer(capsule, CAPSULE));
}

PyObject *py_own_model(lmb_model *model) {
    PyObject *capsule = PyCapsule_New(model, CAPSULE, destroy_model);
    if (!capsule) {
        lmb_model_destroy(model);
    }
    return capsule;
}

/* A converter for PyArg_ParseTuple(). A model never changes, so threads need not take turns. */
static int to_model(PyObject *capsule, void *result) {
    const lmb_model *model = PyCapsule_GetPointer(capsule, CAPSULE);
    *(const lmb_model **)result = model;
    return model != NULL;
}

/* ---- The meshes ---- */

static PyObject *mesh_item(const void *model, int index) {
    const lmb_mesh mesh = lmb_model_mesh(model, index);
    return Py_BuildValue("(sii)", mesh.name, mesh.first_vertex, mesh.vertex_count);
}

static PyObject *part_item(const void *model, int index) {
    const lmb_part part = lmb_model_part(model, index);
    const lmb_vec4 color = lmb_model_material(model, part.material).color;
    return Py_BuildValue("(ii(ddd))", part.first_index, part.index_count, (double)color.x,
                         (double)color.y, (double)color.z);
}

static PyObject *surface(PyObject *Py_UNUSED(module), PyObject *capsule) {
    const lmb_model *model = NULL;
    if (!to_model(capsule, &model)) {
        return NULL;
    }
    const lmb_model_info info = lmb_model_describe(model);
    PyObject *meshes = py_list_of(mesh_item, model, info.mesh_count);
    PyObject *parts = meshes ? py_list_of(part_item, model, info.part_count) : NULL;
    const size_t indices = (size_t)info.index_count * sizeof(uint32_t);
    const size_t uvs = (size_t)info.vertex_count * sizeof(lmb_vec2);
    return Py_BuildValue("(iNNy#y#)", info.vertex_count, meshes, parts, lmb_model_indices(model),
                         (Py_ssize_t)indices, lmb_model_uvs(model), (Py_ssize_t)uvs);
}

static PyObject *bind_item(const void *model, int index) {
    const lmb_bind bind = lmb_model_bind(model, index);
    return Py_BuildValue("(iy#)", bind.joint, &bind.joint_from_mesh,
                         (Py_ssize_t)sizeof(lmb_matrix));
}

static PyObject *binds(PyObject *Py_UNUSED(module), PyObject *capsule) {
    const lmb_model *model = NULL;
    return to_model(capsule, &model)
               ? py_list_of(bind_item, model, lmb_model_describe(model).bind_count)
               : NULL;
}

/* A row for each vertex, padded with zeros to the most influences that any has. */
static PyObject *influences(PyObject *Py_UNUSED(module), PyObject *capsule) {
    const lmb_model *model = NULL;
    if (!to_model(capsule, &model)) {
        return NULL;
    }
    const int vertex_count = lmb_model_describe(model).vertex_count;
    int most = 1;
    PyThreadState *thread = PyEval_SaveThread();
    for (int i = 0; i < vertex_count; i++) {
        const int count = lmb_model_influences(model, i, NULL, 0);
        most = count > most ? count : most;
    }
    PyEval_RestoreThread(thread);
    const size_t row_size = (size_t)most * sizeof(lmb_influence);
    void *data = NULL;
    PyObject *array = py_new_array((size_t)vertex_count, row_size, &data);
    thread = PyEval_SaveThread();
    for (int i = 0; array && i < vertex_count; i++) {
        lmb_model_influences(model, i, memset((char *)data + (size_t)i * row_size, 0, row_size),
                             most);
    }
    PyEval_RestoreThread(thread);
    return Py_BuildValue("(iN)", most, array);
}

/* ---- Skinning ---- */

typedef struct skinning {
    const lmb_model *model;
    lmb_model_info info;
    int time_count;
    const lmb_matrix *model_from_joint; /* for each time, like the weights; NULL for mesh space */
    const float *morph_weights;
    int gives_normals;
} skinning;

static void skin_each_time(const skinning *work, lmb_matrix *model_from_mesh, float *out) {
    const lmb_model_info *info = &work->info;
    for (size_t i = 0; i < (size_t)work->time_count; i++, out += 3 * (size_t)info->vertex_count) {
        lmb_skin_desc desc = {.morph_weights = work->morph_weights + i * (size_t)info->morph_count};
        *(work->gives_normals ? &desc.normals : &desc.positions) = out;
        if (work->model_from_joint) {
            lmb_skin_matrices(work->model, work->model_from_joint + i * (size_t)info->joint_count,
                              model_from_mesh);
            desc.matrices = model_from_mesh;
        }
        lmb_skin(work->model, &desc);
    }
}

static PyObject *skin(PyObject *Py_UNUSED(module), PyObject *arguments) {
    skinning work = {0};
    Py_ssize_t sizes[2] = {0};
    if (!PyArg_ParseTuple(arguments, "O&iz#y#p", to_model, &work.model, &work.time_count,
                          &work.model_from_joint, &sizes[0], &work.morph_weights, &sizes[1],
                          &work.gives_normals)) {
        return NULL;
    }
    work.info = lmb_model_describe(work.model);
    const uint64_t times = (unsigned)work.time_count;
    if (work.time_count < 0 ||
        (uint64_t)sizes[1] != times * (unsigned)work.info.morph_count * sizeof(float) ||
        (work.model_from_joint &&
         (uint64_t)sizes[0] != times * (unsigned)work.info.joint_count * sizeof(lmb_matrix))) {
        PyErr_SetString(PyExc_ValueError, "the poses are not those of this model");
        return NULL;
    }
    lmb_matrix *model_from_mesh = PyMem_Malloc((size_t)work.info.bind_count * sizeof(lmb_matrix));
    void *data = NULL;
    PyObject *array = model_from_mesh
                          ? py_new_array((size_t)work.time_count,
                                         (size_t)work.info.vertex_count * sizeof(lmb_vec3), &data)
                          : PyErr_NoMemory();
    if (array && work.info.vertex_count > 0) {
        PyThreadState *thread = PyEval_SaveThread();
        skin_each_time(&work, model_from_mesh, data);
        PyEval_RestoreThread(thread);
    }
    PyMem_Free(model_from_mesh);
    return array;
}

/* ---- The body ---- */

static PyObject *foot_item(const void *model, int index) {
    return PyLong_FromLong(lmb_model_foot(model, index).ankle);
}

static PyObject *body(PyObject *Py_UNUSED(module), PyObject *capsule) {
    const lmb_model *model = NULL;
    if (!to_model(capsule, &model)) {
        return NULL;
    }
    const lmb_body_info info = lmb_model_body(model);
    return Py_BuildValue("(N(ddd))", py_list_of(foot_item, model, info.foot_count),
                         (double)info.front.x, (double)info.front.y, (double)info.front.z);
}

static PyObject *find_joint(PyObject *Py_UNUSED(module), PyObject *arguments) {
    const lmb_model *model = NULL;
    const char *name = NULL;
    if (!PyArg_ParseTuple(arguments, "O&s", to_model, &model, &name)) {
        return NULL;
    }
    const int joint = lmb_model_find_joint(model, name);
    return PyLong_FromLong(joint >= 0 ? joint : lmb_model_find_role(model, name));
}

static PyObject *contacts(PyObject *Py_UNUSED(module), PyObject *arguments) {
    const lmb_model *model = NULL;
    int index = 0;
    const float *times = NULL;
    Py_ssize_t size = 0;
    if (!PyArg_ParseTuple(arguments, "O&iy#", to_model, &model, &index, &times, &size)) {
        return NULL;
    }
    const lmb_clip *clip = lmb_model_clip(model, index);
    const int feet = lmb_model_body(model).foot_count;
    const size_t time_count = (size_t)size / sizeof *times;
    void *data = NULL;
    PyObject *array = py_new_array(time_count, (size_t)feet, &data);
    uint8_t *is_planted = data;
    PyThreadState *thread = PyEval_SaveThread();
    for (size_t i = 0; array && i < time_count; i++) {
        for (int foot = 0; foot < feet; foot++) {
            *is_planted++ = lmb_clip_is_planted(clip, foot, times[i]);
        }
    }
    PyEval_RestoreThread(thread);
    return array;
}

PyMethodDef py_cooked_functions[] = {
    {"surface", surface, METH_O, NULL},
    {"binds", binds, METH_O, NULL},
    {"influences", influences, METH_O, NULL},
    {"skin", skin, METH_VARARGS, NULL},
    {"body", body, METH_O, NULL},
    {"find_joint", find_joint, METH_VARARGS, NULL},
    {"contacts", contacts, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};
