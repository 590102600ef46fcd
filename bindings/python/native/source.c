#include "source.h"

#include "cooked.h"
#include "limber/edit.h"
#include "listener.h"

#include <string.h>

static const char CAPSULE[] = "limber.source";

enum {
    MOST_JOINTS = 1 << 24 /* far past the library's limit; it keeps the sizes from overflowing */
};

/* What a source's capsule holds. A call's arguments keep the capsule alive while it runs. */
typedef struct holder {
    lmb_source *source;
    py_listener listener;

    /* Python makes threads take turns. These two, which the interpreter's lock guards, catch what
     * it cannot: a callback that uses the source in the middle of a change. */
    int reader_count;
    bool is_changing;
} holder;

static void destroy_holder(PyObject *capsule) {
    holder *held = PyCapsule_GetPointer(capsule, CAPSULE);
    lmb_source_destroy(held->source);
    PyMem_Free(held);
}

static bool refuse_as_busy(void) {
    PyErr_SetString(PyExc_RuntimeError, "the model cannot be used while limber is working on it");
    return false;
}

/* The next two are converters for PyArg_ParseTuple(). */
static int to_holder(PyObject *capsule, void *result) {
    holder *held = PyCapsule_GetPointer(capsule, CAPSULE);
    *(holder **)result = held;
    return held && (!held->is_changing || refuse_as_busy());
}

static int to_text_or_null(PyObject *object, void *result) {
    *(char **)result = NULL;
    return object == Py_None || PyBytes_AsStringAndSize(object, result, NULL) == 0;
}

static bool claim(holder *held) {
    if (held->is_changing || held->reader_count > 0) {
        return refuse_as_busy();
    }
    held->is_changing = true;
    return true;
}

static bool begin_change(holder *held, PyObject *callbacks) {
    if (!claim(held)) {
        return false;
    }
    if (!py_begin_work(&held->listener, callbacks)) {
        held->is_changing = false;
        return false;
    }
    return true;
}

static bool end_change(holder *held, bool done, const lmb_error *error) {
    done = py_end_work(&held->listener, done, error);
    held->is_changing = false;
    return done;
}

static PyObject *none_if(bool done) {
    return done ? Py_BuildValue("") : NULL;
}

/* ---- Opening ---- */

/* Where a character or its clips come from: the file of that name, its bytes, or frames. */
typedef struct content {
    const char *name;
    char *bytes;
    Py_ssize_t size;
    lmb_frames_desc frames;
    lmb_joint *joints; /* the frames', for the caller to free */
} content;

static bool refuse_size(void) {
    PyErr_SetString(PyExc_ValueError, "an array is not of the size that the skeleton needs");
    return false;
}

static bool read_joint(PyObject *tuple, lmb_joint *joint) {
    const char *rest = NULL;
    Py_ssize_t size = 0;
    int kind = 0;
    if (!PyArg_ParseTuple(tuple, "yiiy#", &joint->name, &joint->parent, &kind, &rest, &size) ||
        (size != sizeof joint->rest && !refuse_size())) {
        return false;
    }
    joint->kind = (lmb_joint_kind)kind;
    memcpy(&joint->rest, rest, sizeof joint->rest);
    return true;
}

static bool read_frames(PyObject *tuple, content *given) {
    lmb_frames_desc *frames = &given->frames;
    PyObject *joints = NULL;
    Py_ssize_t sizes[2] = {0};
    if (!PyArg_ParseTuple(tuple, "O!ify#z#", &PyTuple_Type, &joints, &frames->frame_count,
                          &frames->frame_rate, &frames->rotations, &sizes[0], &frames->translations,
                          &sizes[1])) {
        return false;
    }
    const size_t count = (size_t)PyTuple_Size(joints);
    const uint64_t keys = (uint64_t)count * (unsigned)frames->frame_count;
    if (count > MOST_JOINTS || (uint64_t)sizes[0] != keys * sizeof(lmb_quat) ||
        (frames->translations && (uint64_t)sizes[1] != keys * sizeof(lmb_vec3))) {
        return refuse_size();
    }
    frames->name = given->name;
    frames->joint_count = (int)count;
    frames->joints = given->joints = PyMem_Malloc(count * sizeof *given->joints);
    if (!given->joints) {
        PyErr_NoMemory();
        return false;
    }
    bool is_read = true;
    for (int i = 0; is_read && i < frames->joint_count; i++) {
        is_read = read_joint(PyTuple_GetItem(joints, i), &given->joints[i]);
    }
    return is_read;
}

static bool read_content(PyObject *object, content *given) {
    if (PyTuple_Check(object)) {
        return read_frames(object, given);
    }
    return object == Py_None || PyBytes_AsStringAndSize(object, &given->bytes, &given->size) == 0;
}

static PyObject *new_holder(holder **held) {
    *held = PyMem_Malloc(sizeof **held);
    if (!*held) {
        return PyErr_NoMemory();
    }
    **held = (holder){0};
    PyObject *capsule = PyCapsule_New(*held, CAPSULE, destroy_holder);
    if (!capsule) {
        PyMem_Free(*held);
    }
    return capsule;
}

static bool open_content(holder *held, const content *given, const lmb_import_desc *desc) {
    lmb_error error;
    held->source = given->joints  ? lmb_source_open_frames(&given->frames, desc, &error)
                   : given->bytes ? lmb_source_open_memory(given->bytes, (size_t)given->size,
                                                           given->name, desc, &error)
                                  : lmb_source_open(given->name, desc, &error);
    return end_change(held, held->source != NULL, &error);
}

static PyObject *open_source(PyObject *Py_UNUSED(module), PyObject *arguments) {
    holder *held = NULL;
    PyObject *capsule = new_holder(&held);
    if (!capsule) {
        return NULL;
    }
    lmb_import_desc desc = py_listening_desc(&held->listener);
    content given = {0};
    PyObject *object = NULL;
    PyObject *callbacks = NULL;
    if (!PyArg_ParseTuple(arguments, "yOO&O&fO", &given.name, &object, to_text_or_null,
                          &desc.joint_map_path, to_text_or_null, &desc.only_from, &desc.tolerance,
                          &callbacks) ||
        !read_content(object, &given) || !begin_change(held, callbacks) ||
        !open_content(held, &given, &desc)) {
        Py_CLEAR(capsule);
    }
    PyMem_Free(given.joints);
    return capsule;
}

static bool add_content(holder *held, const content *given) {
    lmb_error error;
    const bool added = given->joints ? lmb_source_add_frames(held->source, &given->frames, &error)
                                     : lmb_source_add_clips(held->source, given->name, &error);
    return end_change(held, added, &error);
}

static PyObject *add_clips(PyObject *Py_UNUSED(module), PyObject *arguments) {
    holder *held = NULL;
    content given = {0};
    PyObject *object = NULL;
    PyObject *callbacks = NULL;
    const bool added =
        PyArg_ParseTuple(arguments, "O&yOO", to_holder, &held, &given.name, &object, &callbacks) &&
        read_content(object, &given) && begin_change(held, callbacks) && add_content(held, &given);
    PyMem_Free(given.joints);
    return none_if(added);
}

static PyObject *add_clips_from(PyObject *Py_UNUSED(module), PyObject *arguments) {
    holder *held = NULL;
    holder *other = NULL;
    PyObject *callbacks = NULL;
    if (!PyArg_ParseTuple(arguments, "O&O&O", to_holder, &held, to_holder, &other, &callbacks) ||
        (other != held && !claim(other))) {
        return NULL;
    }
    lmb_error error;
    const bool added =
        begin_change(held, callbacks) &&
        end_change(held, lmb_source_add_clips_from(held->source, other->source, &error), &error);
    if (other != held) {
        other->is_changing = false;
    }
    return none_if(added);
}

/* ---- Reading ---- */

static PyObject *joint_item(const void *source, int index) {
    const lmb_joint joint = lmb_source_joint_info(source, index);
    return Py_BuildValue("(sii)", joint.name, joint.parent, (int)joint.kind);
}

static PyObject *morph_item(const void *source, int index) {
    return PyUnicode_FromString(lmb_source_morph_info(source, index).name);
}

static PyObject *clip_item(const void *source, int index) {
    const lmb_clip_info clip = lmb_source_clip_info(source, index);
    return Py_BuildValue("(sdd)", clip.name, (double)clip.seconds, (double)clip.frame_rate);
}

static PyObject *describe(PyObject *Py_UNUSED(module), PyObject *capsule) {
    holder *held = NULL;
    if (!to_holder(capsule, &held)) {
        return NULL;
    }
    const lmb_source_info info = lmb_source_describe(held->source);
    held->reader_count++; /* making an object can run a finaliser, and so anything */
    PyObject *joints = py_list_of(joint_item, held->source, info.joint_count);
    PyObject *morphs = joints ? py_list_of(morph_item, held->source, info.morph_count) : NULL;
    PyObject *clips = morphs ? py_list_of(clip_item, held->source, info.clip_count) : NULL;
    held->reader_count--;
    return Py_BuildValue("(NNNiii)", joints, morphs, clips, info.first_added_clip, info.mesh_count,
                         (int)info.unitless);
}

/* `what` is the first letter of one of the desc's arrays, or 'w' for the morphs' weights. */
static PyObject *sample(PyObject *Py_UNUSED(module), PyObject *arguments) {
    holder *held = NULL;
    lmb_sample_desc desc = {0};
    Py_ssize_t size = 0;
    int what = 0;
    if (!PyArg_ParseTuple(arguments, "O&iy#C", to_holder, &held, &desc.clip, &desc.times, &size,
                          &what)) {
        return NULL;
    }
    desc.time_count = py_count_floats(size);
    const lmb_source_info info = lmb_source_describe(held->source);
    const size_t joints = (size_t)info.joint_count;
    const size_t row_size = what == 'l'   ? joints * sizeof *desc.locals
                            : what == 'm' ? joints * sizeof *desc.model_from_joint
                            : what == 'p' ? joints * sizeof *desc.positions
                                          : (size_t)info.morph_count * sizeof *desc.morph_weights;
    void *data = NULL;
    PyObject *array =
        desc.time_count < 0 ? NULL : py_new_array((size_t)desc.time_count, row_size, &data);
    if (!array) {
        return NULL;
    }
    desc.locals = what == 'l' ? data : NULL;
    desc.model_from_joint = what == 'm' ? data : NULL;
    desc.positions = what == 'p' ? data : NULL;
    desc.morph_weights = what == 'w' ? data : NULL;
    lmb_error error;
    held->reader_count++;
    PyThreadState *thread = PyEval_SaveThread();
    const bool sampled = lmb_source_sample_clip(held->source, &desc, &error);
    PyEval_RestoreThread(thread);
    held->reader_count--;
    if (!sampled) {
        Py_DECREF(array);
        return py_raise(&error);
    }
    return array;
}

/* ---- Editing, cooking and writing ---- */

static PyObject *edit(PyObject *Py_UNUSED(module), PyObject *arguments) {
    holder *held = NULL;
    const char *name = NULL;
    const char *value = NULL;
    PyObject *callbacks = NULL;
    lmb_error error;
    return none_if(
        PyArg_ParseTuple(arguments, "O&szO", to_holder, &held, &name, &value, &callbacks) &&
        begin_change(held, callbacks) &&
        end_change(held, lmb_edit_text(held->source, name, value, &error), &error));
}

static PyObject *cook(PyObject *Py_UNUSED(module), PyObject *arguments) {
    holder *held = NULL;
    PyObject *callbacks = NULL;
    if (!PyArg_ParseTuple(arguments, "O&O", to_holder, &held, &callbacks) ||
        !begin_change(held, callbacks)) {
        return NULL;
    }
    lmb_error error;
    lmb_model *model =
        lmb_source_cook(held->source, &(lmb_export_desc){.textures = LMB_STORE_NONE}, &error);
    if (!end_change(held, model != NULL, &error)) {
        lmb_model_destroy(model);
        return NULL;
    }
    return py_own_model(model);
}

static PyObject *write_file(PyObject *Py_UNUSED(module), PyObject *arguments) {
    holder *held = NULL;
    const char *path = NULL;
    int textures = 0;
    int compress = 0;
    PyObject *callbacks = NULL;
    if (!PyArg_ParseTuple(arguments, "O&yipO", to_holder, &held, &path, &textures, &compress,
                          &callbacks) ||
        !begin_change(held, callbacks)) {
        return NULL;
    }
    const lmb_export_desc desc = {.textures = (lmb_texture_storage)textures, .compress = compress};
    lmb_error error;
    return none_if(end_change(held, lmb_source_write(held->source, path, &desc, &error), &error));
}

PyMethodDef py_source_functions[] = {
    {"open", open_source, METH_VARARGS, NULL},
    {"add_clips", add_clips, METH_VARARGS, NULL},
    {"add_clips_from", add_clips_from, METH_VARARGS, NULL},
    {"describe", describe, METH_O, NULL},
    {"sample", sample, METH_VARARGS, NULL},
    {"edit", edit, METH_VARARGS, NULL},
    {"cook", cook, METH_VARARGS, NULL},
    {"write", write_file, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};
