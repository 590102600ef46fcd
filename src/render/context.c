#include "render/context.h"

#include "base/error.h"
#include "base/memory.h"

#include <epoxy/egl.h>

struct lmb_context {
    EGLDisplay display;
    EGLContext handle;
};

static bool has_extension(const char *name) {
    return epoxy_has_egl_extension(EGL_NO_DISPLAY, name);
}

static EGLDisplay initialized(EGLDisplay display) {
    return display && eglInitialize(display, NULL, NULL) ? display : EGL_NO_DISPLAY;
}

/* Mesa's drivers offer the surfaceless platform, and NVIDIA's only devices. */
static EGLDisplay open_display(void) {
    if (!epoxy_has_egl()) {
        return EGL_NO_DISPLAY;
    }
    EGLDisplay display = EGL_NO_DISPLAY;
    if (has_extension("EGL_MESA_platform_surfaceless")) {
        display = initialized(eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL));
    }
    EGLDeviceEXT device = NULL;
    EGLint count = 0;
    if (!display && has_extension("EGL_EXT_platform_device") &&
        eglQueryDevicesEXT(1, &device, &count) && count > 0) {
        display = initialized(eglGetPlatformDisplayEXT(EGL_PLATFORM_DEVICE_EXT, device, NULL));
    }
    return display;
}

static bool make_current(lmb_context *context) {
    static const EGLint attributes[][2] = {
        {EGL_CONTEXT_MAJOR_VERSION, 3},
        {EGL_CONTEXT_MINOR_VERSION, 3},
        {EGL_CONTEXT_OPENGL_PROFILE_MASK, EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT},
        {EGL_NONE, EGL_NONE},
    };
    if (!context->display || !eglBindAPI(EGL_OPENGL_API)) {
        return false;
    }
    context->handle = eglCreateContext(context->display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT,
                                       (const EGLint *)attributes);
    return context->handle &&
           eglMakeCurrent(context->display, EGL_NO_SURFACE, EGL_NO_SURFACE, context->handle);
}

lmb_context *lmb_context_create(lmb_error *error) {
    lmb_context *context = lmb_allocate(NULL, sizeof *context);
    if (!context) {
        lmb_set_error(error, LMB_ERROR_MEMORY, "not enough memory to start OpenGL");
        return NULL;
    }
    *context = (lmb_context){.display = open_display()};
    if (!make_current(context)) {
        lmb_set_error(error, LMB_ERROR_UNSUPPORTED,
                      "cannot start OpenGL 3.3 through EGL: install a graphics driver, or Mesa's "
                      "software one (libegl1 and libgl1-mesa-dri on Debian)");
        lmb_context_destroy(context);
        return NULL;
    }
    return context;
}

void lmb_context_bind(const lmb_context *context) {
    if (context && eglGetCurrentContext() != context->handle) {
        eglMakeCurrent(context->display, EGL_NO_SURFACE, EGL_NO_SURFACE, context->handle);
    }
}

/* The display stays open: the whole process shares it, and EGL does not count its users. */
void lmb_context_destroy(lmb_context *context) {
    if (context && context->handle) {
        eglMakeCurrent(context->display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
        eglDestroyContext(context->display, context->handle);
    }
    lmb_release(context);
}
