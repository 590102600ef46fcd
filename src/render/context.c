#include "render/context.h"

#include "base/error.h"
#include "base/memory.h"

#include <epoxy/egl.h>
#include <epoxy/gl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_DEVICES = 32
};

struct lmb_context {
    EGLDisplay display;
    EGLContext handle;
};

/* ---- The context that is current ---- */

static const char *gl_string(GLenum name) {
    const char *text = (const char *)glGetString(name);
    return text ? text : "";
}

bool lmb_gl_is_software(void) {
    static const char *const names[] = {"llvmpipe", "softpipe", "SwiftShader"};
    for (int i = 0; i < LMB_COUNT_OF(names); i++) {
        if (strstr(gl_string(GL_RENDERER), names[i])) {
            return true;
        }
    }
    return false;
}

void lmb_gl_describe(char *text, size_t size) {
    snprintf(text, size, "%s, %s, with OpenGL %s", gl_string(GL_RENDERER),
             lmb_gl_is_software() ? "in software" : "on a GPU", gl_string(GL_VERSION));
}

/* ---- Choosing a device ---- */

static void stop(lmb_context *context) {
    if (context->handle) {
        eglMakeCurrent(context->display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
        eglDestroyContext(context->display, context->handle);
    }
    *context = (lmb_context){0};
}

/* Makes a context current on one of a platform's displays. On failure it has no handle. */
static lmb_context start(EGLenum platform, void *native_display) {
    static const EGLint attributes[][2] = {
        {EGL_CONTEXT_MAJOR_VERSION, 3},
        {EGL_CONTEXT_MINOR_VERSION, 3},
        {EGL_CONTEXT_OPENGL_PROFILE_MASK, EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT},
        {EGL_NONE, EGL_NONE},
    };
    lmb_context context = {.display = eglGetPlatformDisplayEXT(platform, native_display, NULL)};
    if (context.display && eglInitialize(context.display, NULL, NULL) &&
        eglBindAPI(EGL_OPENGL_API)) {
        context.handle = eglCreateContext(context.display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT,
                                          (const EGLint *)attributes);
    }
    if (context.handle &&
        !eglMakeCurrent(context.display, EGL_NO_SURFACE, EGL_NO_SURFACE, context.handle)) {
        stop(&context);
    }
    return context;
}

static bool has_extension(const char *name) {
    return epoxy_has_egl() && epoxy_has_egl_extension(EGL_NO_DISPLAY, name);
}

/* Mesa's default device: the one that DRI_PRIME names, or any GPU, or else software. */
static lmb_context start_surfaceless(void) {
    return has_extension("EGL_MESA_platform_surfaceless")
               ? start(EGL_PLATFORM_SURFACELESS_MESA, NULL)
               : (lmb_context){0};
}

/* The first device of that kind that works. NVIDIA's driver offers nothing but devices. */
static lmb_context start_on_device(bool in_software) {
    EGLDeviceEXT devices[MOST_DEVICES];
    EGLint count = 0;
    if (!has_extension("EGL_EXT_platform_device") ||
        !eglQueryDevicesEXT(MOST_DEVICES, devices, &count)) {
        count = 0;
    }
    lmb_context context = {0};
    for (int i = 0; i < count && !context.handle; i++) {
        const char *extensions = eglQueryDeviceStringEXT(devices[i], EGL_EXTENSIONS);
        if (epoxy_extension_in_string(extensions, "EGL_MESA_device_software") == in_software) {
            context = start(EGL_PLATFORM_DEVICE_EXT, devices[i]);
        }
        /* Mesa falls back to software on a GPU that it has no driver for. */
        if (context.handle && !in_software && lmb_gl_is_software()) {
            stop(&context);
        }
    }
    return context;
}

/* Mesa's own switch, which other drivers would not heed. */
static bool wants_software(void) {
    const char *value = getenv("LIBGL_ALWAYS_SOFTWARE");
    return value && (strcmp(value, "1") == 0 || strcmp(value, "true") == 0);
}

static lmb_context start_on_best_device(void) {
    lmb_context usual = start_surfaceless();
    if (!wants_software() && (!usual.handle || lmb_gl_is_software())) {
        const lmb_context on_gpu = start_on_device(false);
        if (on_gpu.handle) {
            stop(&usual);
            return on_gpu;
        }
    }
    return usual.handle ? usual : start_on_device(true);
}

/* ---- The context ---- */

lmb_context *lmb_context_create(lmb_error *error) {
    lmb_context *context = lmb_allocate(NULL, sizeof *context);
    if (!context) {
        lmb_set_error(error, LMB_ERROR_MEMORY, "not enough memory to start OpenGL");
        return NULL;
    }
    *context = start_on_best_device();
    if (!context->handle) {
        lmb_set_error(error, LMB_ERROR_UNSUPPORTED,
                      "cannot start OpenGL 3.3 through EGL: install a graphics driver, or Mesa's "
                      "software one (libegl1 and libgl1-mesa-dri on Debian)");
        lmb_context_destroy(context);
        return NULL;
    }
    lmb_context_bind(context);
    return context;
}

void lmb_context_bind(const lmb_context *context) {
    if (context && eglGetCurrentContext() != context->handle) {
        eglMakeCurrent(context->display, EGL_NO_SURFACE, EGL_NO_SURFACE, context->handle);
    }
}

/* The display stays open: the whole process shares it, and EGL does not count its users. */
void lmb_context_destroy(lmb_context *context) {
    if (context) {
        stop(context);
    }
    lmb_release(context);
}
