/* A Direct3D 11 player for .limber files, on limber::runtime alone. This file is its window. */
#include "options.h"
#include "painter.h"

#include <math.h>
#include <stdio.h>

#define FADE_SECONDS 0.3F
#define LONGEST_STEP_SECONDS 0.25F

typedef struct application {
    show show;
    device device;
    painter *painter;
    HWND window;
} application;

static void set_title(const application *app) {
    const show *s = &app->show;
    const lmb_clip *clip = lmb_model_clip(s->model, s->now.clip);
    char subject[256];
    if (s->has_crowd) {
        snprintf(subject, sizeof subject, "a crowd of %d", s->crowd_count);
    } else {
        snprintf(subject, sizeof subject, "%s", clip ? lmb_clip_describe(clip).name : "rest pose");
    }
    char title[320];
    WCHAR wide[ARRAYSIZE(title)];
    snprintf(title, sizeof title, "limber: %s, speed %.2f%s", subject, (double)s->speed,
             s->is_paused ? ", paused" : "");
    MultiByteToWideChar(CP_UTF8, 0, title, -1, wide, ARRAYSIZE(wide));
    SetWindowTextW(app->window, wide);
}

static void press(application *app, WPARAM key) {
    show *s = &app->show;
    lmb_error error;
    switch (key) {
    case VK_LEFT:
    case VK_RIGHT:
        /* While paused, a fade would never get anywhere. */
        show_play(s, s->now.clip + (key == VK_RIGHT ? 1 : -1), s->is_paused ? 0 : FADE_SECONDS);
        break;
    case VK_UP:
    case VK_DOWN:
        s->speed = fminf(fmaxf(s->speed + (key == VK_UP ? 0.25F : -0.25F), 0.25F), 4);
        break;
    case VK_SPACE:
        s->is_paused = !s->is_paused;
        break;
    case 'A':
    case 'D':
        s->turn_radians += key == 'D' ? 0.1F : -0.1F;
        break;
    case 'B':
        s->has_bones = !s->has_bones;
        break;
    case 'W':
        s->has_wireframe = !s->has_wireframe;
        break;
    case 'C':
        if (!show_crowd(s, !s->has_crowd, &error)) {
            fprintf(stderr, "limber-d3d11: %s\n", error.message);
        }
        break;
    case VK_ESCAPE:
        PostQuitMessage(0);
        break;
    default:
        break;
    }
    set_title(app);
}

static LRESULT CALLBACK handle_message(HWND window, UINT message, WPARAM first, LPARAM second) {
    if (message == WM_CLOSE) {
        PostQuitMessage(0);
        return 0;
    }
    return DefWindowProcW(window, message, first, second);
}

static HWND open_window(int width, int height) {
    const WNDCLASSW kind = {.lpfnWndProc = handle_message,
                            .hInstance = GetModuleHandleW(NULL),
                            .hCursor = LoadCursor(NULL, IDC_ARROW),
                            .lpszClassName = L"limber"};
    RECT frame = {0, 0, width, height};
    AdjustWindowRect(&frame, WS_OVERLAPPEDWINDOW, FALSE);
    RegisterClassW(&kind);
    return CreateWindowW(kind.lpszClassName, L"limber", WS_OVERLAPPEDWINDOW | WS_VISIBLE,
                         CW_USEDEFAULT, CW_USEDEFAULT, frame.right - frame.left,
                         frame.bottom - frame.top, NULL, NULL, kind.hInstance, NULL);
}

/* Returns false when it is time to quit. */
static bool take_messages(application *app) {
    MSG message;
    while (PeekMessageW(&message, NULL, 0, 0, PM_REMOVE)) {
        if (message.message == WM_QUIT) {
            return false;
        }
        if (message.message == WM_KEYDOWN) {
            press(app, message.wParam);
        }
        DispatchMessageW(&message);
    }
    return true;
}

static double now_seconds(void) {
    LARGE_INTEGER ticks;
    LARGE_INTEGER ticks_per_second;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&ticks_per_second);
    return (double)ticks.QuadPart / (double)ticks_per_second.QuadPart;
}

static bool draw_in_window(application *app) {
    device *d = &app->device;
    RECT area;
    if (!GetClientRect(app->window, &area) || area.right <= 0 || area.bottom <= 0) {
        return WaitMessage(); /* minimised */
    }
    const bool fits = area.right == d->width && area.bottom == d->height;
    return (fits || device_resize(d, area.right, area.bottom)) && painter_draw(app->painter) &&
           device_present(d);
}

static void play(application *app) {
    set_title(app);
    double last = now_seconds();
    while (take_messages(app) && draw_in_window(app)) {
        const double now = now_seconds();
        show_advance(&app->show, fminf((float)(now - last), LONGEST_STEP_SECONDS));
        last = now;
    }
}

static bool run(application *app, const options *o, lmb_error *error) {
    if (!set_up_show(&app->show, o, error)) {
        return false;
    }
    app->window = o->frame_path ? NULL : open_window(o->width, o->height);
    if (!o->frame_path && !app->window) {
        *error = (lmb_error){LMB_ERROR_UNSUPPORTED, "cannot open a window"};
        return false;
    }
    if (device_open(&app->device, app->window, o->width, o->height)) {
        app->painter = painter_create(&app->device, &app->show);
    }
    if (app->painter && app->window) {
        play(app);
    } else if (app->painter && painter_draw(app->painter)) {
        device_save_frame(&app->device, o->frame_path);
    }
    *error = app->device.error;
    return device_is_ok(&app->device);
}

int main(int argc, char **argv) {
    options o;
    if (!parse_options(&o, argc, argv)) {
        return 2;
    }
    if (o.wants_help) {
        fputs(usage, stdout);
        return 0;
    }
    application app = {0};
    lmb_error error = {0};
    const bool ok = run(&app, &o, &error);
    if (!ok) {
        fprintf(stderr, "limber-d3d11: %s\n", error.message);
    }
    painter_destroy(app.painter);
    device_close(&app.device);
    show_close(&app.show);
    return ok ? 0 : 1;
}
